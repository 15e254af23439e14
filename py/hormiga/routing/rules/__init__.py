"""The rules of routing, a file each: how a plan is checked against it, and how it is proved impossible to keep.

They share no code with the solvers. `journey` follows a route, `timetable` times it, and `alone` bounds every route.
"""

from __future__ import annotations

from functools import cache

from hormiga.routing.problem import RoutingProblem
from hormiga.routing.rules import (
    backhauls,
    breaks,
    capacity,
    hours,
    locks,
    max_distance,
    max_driving,
    max_stops,
    on_board,
    reloads,
    roads,
    sequence,
    shift,
    shipments,
    skills,
    visits,
    windows,
)
from hormiga.routing.rules.rule import Rule

# The rules about one route. A vehicle that first fails on a later rule came closer to serving a stop.
RULES = (
    visits.STATUS,
    visits.RULE,
    reloads.PLACE,
    locks.RULE,
    skills.RULE,
    shipments.RULE,
    on_board.RULE,
    sequence.RULE,
    backhauls.RULE,
    capacity.RULE,
    roads.RULE,
    windows.RULE,
    hours.RULE,
    breaks.RULE,
    reloads.RULE,
    shift.RULE,
    max_distance.RULE,
    max_driving.RULE,
    max_stops.RULE,
)


def in_force(problem: RoutingProblem) -> tuple[Rule, ...]:
    return _for_features(problem.features)


@cache
def _for_features(features: frozenset[str]) -> tuple[Rule, ...]:
    return tuple(rule for rule in RULES if not rule.features or not features.isdisjoint(rule.features))
