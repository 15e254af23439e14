"""Which children replace their parents: those that gain most for the variety that they cost."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hormiga.arrays import Indices
from hormiga.routing.search.tour.cities import Cities
from hormiga.routing.search.tour.eax import crossover
from hormiga.routing.search.tour.tours import Tours

CHAMPION = 0  # the tour that takes every gain. It gives no edges, or all would soon be like it
TAKEN = 2  # children that any other tour takes at a time


class Population(Tours):
    """Variety is the entropy of the edges, as in Nagata and Kobayashi."""

    def __init__(self, cities: Cities, champion: Indices, founders: Sequence[Indices]) -> None:
        super().__init__(cities, [champion, *founders])
        self._users = np.zeros(cities.size**2, dtype=np.int16)  # by edge, the tours that have it
        for order in founders:
            self._users[self._edges(order, np.roll(order, 1))] += 1
        share = np.arange(len(founders) + 2) / len(founders)
        self._entropy = np.diff(-share * np.log(np.maximum(share, 1e-300)))  # what an edge's next user adds

    def _edges(self, one: Indices, other: Indices) -> Indices:
        return np.minimum(one, other) * self.cities.size + np.maximum(one, other)

    def crown(self, order: Indices) -> None:
        self.order[CHAMPION], self.position[CHAMPION] = order, np.argsort(order)
        self.length[CHAMPION] = self.cities.length(order)

    def cross(self, takers: Indices, givers: Indices, rng: np.random.Generator) -> bool:
        """Improves each taker with edges of its giver, and says whether any but the champion changed."""
        if not (children := crossover(self, takers, givers, rng)):
            return False
        by_child = np.argsort(children.child, kind="stable")
        child, gain = children.child[by_child], children.gain
        removed, added = self._edges(*children.removed)[by_child], self._edges(*children.added)[by_child]
        loss = self._entropy[np.maximum(self._users[removed] - 1, 0)] - self._entropy[self._users[added]]
        merit = gain / np.maximum(np.bincount(child, loss), 1e-9)
        good = np.flatnonzero(gain > self.cities.noise)
        good = good[np.argsort(-merit[good], kind="stable")]
        bounds, size = np.searchsorted(child, np.arange(len(gain) + 1)).tolist(), self.cities.size
        room = dict.fromkeys(takers.tolist(), TAKEN)
        gone: list[int] = []
        come: list[int] = []
        for index, tour in zip(good.tolist(), children.tour[good].tolist(), strict=True):
            if not room[tour]:
                continue
            own = slice(bounds[index], bounds[index + 1])
            out, into = _net(removed[own].tolist(), added[own].tolist())
            made = self.exchange(tour, [divmod(e, size) for e in out], [divmod(e, size) for e in into], gain[index])
            if made and tour != CHAMPION:
                room[tour] -= 1
                gone += out
                come += into
        if gone:
            np.add.at(self._users, gone, np.int16(-1))
            np.add.at(self._users, come, np.int16(1))
        return bool(gone)


def _net(removed: list[int], added: list[int]) -> tuple[list[int], list[int]]:
    """Without the edges that are on both sides."""
    for edge in set(removed).intersection(added):
        removed.remove(edge)
        added.remove(edge)
    return removed, added
