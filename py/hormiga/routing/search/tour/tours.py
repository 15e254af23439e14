"""Closed tours through the same cities, and the one way to change them: swapping some edges for others."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hormiga.arrays import Indices
from hormiga.routing.search.tour.cities import Cities

Edge = tuple[int, int]


class Tours:
    """`order` is the city at each position and `position` its inverse, both as (tours, cities)."""

    def __init__(self, cities: Cities, orders: Sequence[Indices]) -> None:
        self.cities, self.order = cities, np.array(orders, dtype=np.intp)
        self._count = np.arange(cities.size)
        self.position = np.empty_like(self.order)
        self.position[np.arange(len(orders))[:, None], self.order] = self._count
        self.length = np.array([cities.length(order) for order in orders])

    def __len__(self) -> int:
        return len(self.order)

    def exchange(self, tour: int, removed: Sequence[Edge], added: Sequence[Edge], gain: float) -> bool:
        """Makes a move, unless the tour lacks one of its edges or would fall apart.

        The cut after position `p` has two *ends*: `2p` at its tail and `2p + 1` at its head.
        """
        order, position, last = self.order[tour], self.position[tour], self.cities.size - 1
        loose: dict[int, list[int]] = {}
        cuts = []
        for tail, head in removed:
            cut, following = position.item(tail), position.item(head)
            if cut - following in (1, -last):
                tail, head, cut = head, tail, following
            elif following - cut not in (1, -last):
                return False
            if cut in cuts:
                return False
            cuts.append(cut)
            loose.setdefault(tail, []).append(2 * cut)
            loose.setdefault(head, []).append(2 * cut + 1)
        mate = {}
        for city, other in added:
            one, two = loose[city].pop(), loose[other].pop()
            mate[one], mate[two] = two, one
        cuts.sort()
        pieces, end, final = [], mate[2 * cuts[0]], 2 * cuts[-1] + 1
        while end != final:
            cut = end >> 1
            if end & 1:
                far = cuts[cuts.index(cut) + 1]
                pieces.append(order[cut + 1 : far + 1])
                end = mate[2 * far]
            else:
                far = cuts[cuts.index(cut) - 1]
                pieces.append(order[cut:far:-1])
                end = mate[2 * far + 1]
        if len(pieces) < len(cuts) - 1:
            return False
        changed = slice(cuts[0] + 1, cuts[-1] + 1)
        order[changed] = stretch = np.concatenate(pieces)
        position[stretch] = self._count[changed]
        self.length[tour] -= gain
        return True
