"""Renumbers a problem's places so that neighbours on the map are neighbours in memory.

A lane reads the distances between places that lie close together. Scattered over a large matrix, each read misses the
processor's caches, which in WebAssembly costs several times the read itself.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hormiga.arrays import Indices
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.subset import subset

WORTH_IT = range(150, 3000)  # places: smaller matrices fit the caches, and larger ones are too large to copy


class Numbering:
    """`problem` is the renumbered one. Plans go `inward` to it, and `outward` to the original."""

    def __init__(self, problem: RoutingProblem) -> None:
        self.problem, self._changed = problem, problem.size in WORTH_IT
        if self._changed:
            self._old = np.concatenate(list(_clusters(problem, np.arange(problem.size)))).tolist()
            self._new = np.argsort(self._old).tolist()
            self.problem = subset(problem, self._old)

    def inward(self, plan: RoutingPlan) -> RoutingPlan:
        return _mapped(plan, self._new) if self._changed else plan

    def outward(self, plan: RoutingPlan) -> RoutingPlan:
        return _mapped(plan, self._old) if self._changed else plan


def _mapped(plan: RoutingPlan, number: list[int]) -> RoutingPlan:
    return RoutingPlan(tuple(Route(tuple(number[s] for s in r.stops), r.quantities, r.vehicle) for r in plan.routes))


def _clusters(problem: RoutingProblem, places: Indices) -> Iterator[Indices]:
    """Halves the places again and again, by which of two distant ones they are nearer to. It needs no coordinates."""
    if len(places) <= 16:
        yield places
        return
    one = np.minimum(problem.distance(places[problem.distance(places[0], places).argmax()], places), 1e16)
    other = np.minimum(problem.distance(places[one.argmax()], places), 1e16)
    for half in np.array_split(places[np.argsort(one - other, kind="stable")], 2):
        yield from _clusters(problem, half)
