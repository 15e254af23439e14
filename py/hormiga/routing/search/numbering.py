"""Renumbers a problem's places so that neighbours on the map are neighbours in memory.

A lane reads the distances between places that lie close together. Scattered over a large matrix, each read misses the
processor's caches, which in WebAssembly costs several times the read itself.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator

import numpy as np

from hormiga.arrays import Indices
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import BASIC_FEATURES, Family, RoutingProblem

WORTH_IT = range(150, 3000)  # places: smaller matrices fit the caches, and larger ones are too large to copy
PER_PLACE = ("coordinates", "demand", "open", "close", "service", "prize", "penalty", "optional")


class Numbering:
    """`problem` is the renumbered one. Plans go `inward` to it, and `outward` to the original."""

    def __init__(self, problem: RoutingProblem) -> None:
        self.problem, self._changed = (
            problem,
            problem.size in WORTH_IT and problem.features <= BASIC_FEATURES | {"serve-most"},
        )
        if not self._changed:
            return
        old = np.concatenate(list(_clusters(problem, np.arange(problem.size))))
        self._old, self._new = old.tolist(), np.argsort(old).tolist()
        new = self._new
        fields = {name: values[old] for name in PER_PLACE if (values := getattr(problem, name)) is not None}
        for name in ("distances", "durations"):
            if (matrix := getattr(problem, name)) is not None:
                fields[name] = matrix[old][:, old]
        self.problem = dataclasses.replace(
            problem,
            depots=tuple(new[depot] for depot in problem.depots),
            families=tuple(Family(tuple(new[m] for m in family.members), family.visits) for family in problem.families),
            fleet=tuple(v if v.depot is None else dataclasses.replace(v, depot=new[v.depot]) for v in problem.fleet),
            **fields,
        )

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
