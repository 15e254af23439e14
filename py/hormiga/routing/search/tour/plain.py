"""Which problems are one plain tour, and how their plans read as orders of cities."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Indices
from hormiga.routing.check import check
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import NOWHERE, RoutingProblem

STOPS = range(12, 2500)  # the matrix of the largest takes 50 MB

# If one tour keeps these, so does any shorter one, and it costs no more.
_FLEET = {"no-depot", "start-end", "vehicle-limit", "vehicle-costs", "objective-fleet", "durations", "speed-factor"}
_SERVICE = {"status", "serve-most", "priority", "skills", "locks"}
_HARMLESS = _FLEET | _SERVICE | {"capacity", "loads", "max-stops", "max-distance"}
_TIMED = {"shift", "max-driving", "vehicle-hours"}  # the same, where time follows from distance


def is_plain_tour(problem: RoutingProblem) -> bool:
    """Whether the shortest closed tour is the best plan. A limit is known not to bind if the file's order keeps it."""
    harmless = _HARMLESS | _TIMED if problem.durations is None else _HARMLESS
    if len(problem.stops) not in STOPS or problem.features - harmless:
        return False
    if problem.depots and not problem.starts[0] == problem.ends[0] != NOWHERE:
        return False
    if problem.fleet[0].count != 1 and not problem.direct_is_shortest:
        return False  # two routes may be shorter than one
    return check(problem, RoutingPlan((Route(tuple(problem.stops.tolist())),))).valid


class Places:
    """The cities are the vehicle's start, if it has one, and then the stops."""

    def __init__(self, problem: RoutingProblem) -> None:
        self._depots = 1 if problem.depots else 0
        self.of_city = np.concatenate((problem.starts[: self._depots], problem.stops))
        self._city = {place: city for city, place in enumerate(self.of_city.tolist())}

    def plan(self, order: Indices) -> RoutingPlan:
        order = np.roll(order, -int(order.argmin()))[self._depots :]
        return RoutingPlan((Route(tuple(self.of_city[order].tolist())),))

    def order(self, plan: RoutingPlan) -> Indices:
        """Any plan as a tour: its routes in a row without repeats, and then the stops that it lacks."""
        visits = [self._city[stop] for route in plan.routes for stop in route.stops if stop in self._city]
        return np.array(list(dict.fromkeys((*range(self._depots), *visits, *self._city.values()))), dtype=np.intp)
