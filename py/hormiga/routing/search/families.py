"""Changing which members of a family are visited."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, leading
from hormiga.routing.search.neighbours import Neighbours
from hormiga.routing.search.plans import Plans


class _Ranking:
    """Some members of every family of every chain, best first."""

    def __init__(self, plans: Plans, chain: Indices, member: Indices, merit: Floats) -> None:
        self._net = net = plans.net
        group = chain * len(net.quota) + net.family[member]
        self._members = np.append(member[np.lexsort((-merit, group))], net.sink)
        self._count = np.bincount(group, minlength=plans.chains * len(net.quota))
        self._first = np.cumsum(self._count) - self._count

    def draw(self, chain: Indices, stop: Indices, rng: np.random.Generator) -> Indices:
        """For (lanes, slots) stops, a listed member of the same family, most often a good one; else the sink."""
        family = self._net.family[stop]
        group = np.maximum(family, 0) + (chain * len(self._net.quota))[:, None]
        count = self._count[group]
        rank = ((count + 1.0) ** rng.random(stop.shape)).astype(np.intp) - 1
        return self._members[np.where((family >= 0) & (count > 0), self._first[group] + rank, -1)]


class Substitutes:
    """The unvisited members by how cheaply they could come in, and the visited ones by what dropping them saves."""

    def __init__(self, plans: Plans, near: Neighbours, reach: int) -> None:
        net, self._tour = plans.net, plans
        chain, member = np.nonzero(plans.unvisited & (net.family >= 0))
        edge = plans.edge_at.ravel()[near.edges[member, :reach] + (chain * 2 * net.size)[:, None]]
        stop = member[:, None]
        detour = net.distance(plans.node[edge], stop) + net.distance(stop, plans.node[edge + 1]) - plans.leg[edge]
        self.unvisited = _Ranking(plans, chain, member, -np.where(edge > 0, detour, np.inf).min(axis=1))
        at = plans.visits[net.family[plans.node[plans.visits]] >= 0]
        saving = plans.leg[at - 1] + plans.leg[at] - net.distance(plans.node[at - 1], plans.node[at + 1])
        self._visited = _Ranking(plans, plans.chain[plans.route[at]], plans.node[at], saving)

    def newcomers(
        self, chain: Indices, around: Indices, count: int, rng: np.random.Generator
    ) -> tuple[Indices, Indices]:
        """Unvisited members near each lane's seed, and the positions of the members that they would replace."""
        plans, net = self._tour, self._tour.net
        free = (plans.unvisited & (net.family >= 0))[chain[:, None], around]
        coming = leading(around, free, count, net.sink)
        return coming, plans.position[chain[:, None], self._visited.draw(chain, coming, rng)]
