"""Vehicles for the routes of a plan that does not say which type drives which."""

from __future__ import annotations

import dataclasses
from collections import deque
from collections.abc import Sequence

from hormiga.routing.check import check
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem


def assign_vehicles(problem: RoutingProblem, routes: Sequence[Route], choices: Sequence[list[int]]) -> RoutingPlan:
    """Gives each route one of its `choices`: a cheap one that keeps the rules, within the fleet if that can be done."""
    if any(len(possible) > 1 for possible in choices):
        choices = _suitable(problem, routes, choices)
        chosen: list[int | None] = [None] * len(routes)
        for position, route in enumerate(routes):
            if route.stops:
                _seat(problem, position, choices, chosen)
        choices = [possible if given is None else [given] for given, possible in zip(chosen, choices, strict=True)]
    pairs = zip(routes, choices, strict=True)
    return RoutingPlan(tuple(dataclasses.replace(route, vehicle=possible[0]) for route, possible in pairs))


def _suitable(problem: RoutingProblem, routes: Sequence[Route], choices: Sequence[list[int]]) -> list[list[int]]:
    """Each route's choices that break the fewest rules, cheapest first."""
    faults = [[0] * len(problem.fleet) for _ in routes]
    costs = []  # (types, routes)
    for vehicle in range(len(problem.fleet)):
        report = check(problem, RoutingPlan(tuple(dataclasses.replace(route, vehicle=vehicle) for route in routes)))
        costs.append([route.cost for route in report.routes])
        for violation in report.violations:
            if violation.route is not None:
                faults[violation.route][vehicle] += 1
    suitable = []
    for position, possible in enumerate(choices):
        fewest = min(faults[position][vehicle] for vehicle in possible)
        ranked = sorted((costs[v][position], v) for v in possible if faults[position][v] == fewest)
        suitable.append([vehicle for _, vehicle in ranked])
    return suitable


def _seat(problem: RoutingProblem, newcomer: int, choices: Sequence[list[int]], chosen: list[int | None]) -> None:
    """Finds a vehicle for one more route, moving others along an augmenting path when its own types are used up."""
    wanted_by: dict[int, int] = {}
    queue = deque([newcomer])
    while queue:
        route = queue.popleft()
        for vehicle in choices[route]:
            if vehicle in wanted_by:
                continue
            wanted_by[vehicle] = route
            holders = [other for other, held in enumerate(chosen) if held == vehicle]
            count = problem.fleet[vehicle].count
            if count is None or len(holders) < count:
                freed: int | None = vehicle
                while freed is not None:
                    mover = wanted_by[freed]
                    chosen[mover], freed = freed, chosen[mover]
                return
            queue.extend(holders)
