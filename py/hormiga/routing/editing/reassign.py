"""Moving one stop of a plan by hand: where it could go, and what the checker says of each place."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from hormiga.routing.check import RoutingReport, check
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem

_MOST_TRIED = 30  # positions in a route, and routes in a plan
_VISITS_CHECKED = 30_000  # fewer are tried on a large problem, to keep the answer prompt


@dataclass(frozen=True)
class Target:
    """A route of the plan, or a new one for a `vehicle` type. With neither, the stop is left out."""

    route: int | None = None
    vehicle: int | None = None
    position: int | None = None  # among the route's other stops; None for the best one


@dataclass(frozen=True)
class Move:
    target: Target
    report: RoutingReport  # its routes keep their numbers, so one may be empty
    between: tuple[int, ...]  # the places that the stop is now joined to


def move(problem: RoutingProblem, plan: RoutingPlan, stop: int, origin: int | None, target: Target) -> Move:
    """The plan with route `origin`'s visit to `stop` (by default, its first visit) taken to `target`."""
    visits = [
        list(zip(r.stops, r.quantities or problem.demand[list(r.stops)].tolist(), strict=True)) for r in plan.routes
    ]
    vehicles = [route.vehicle for route in plan.routes]
    holders = [position for position, route in enumerate(plan.routes) if stop in route.stops]
    quantity = float(problem.demand[stop])
    if problem.split and holders:  # one share moves, and joins any that the target already has
        moved = origin if origin in holders else holders[0]
        holders = [position for position in holders if position in (moved, target.route)]
        quantity = math.fsum(amount for position in holders for place, amount in visits[position] if place == stop)
    for position in holders:
        visits[position] = [visit for visit in visits[position] if visit[0] != stop]
    into = target.route
    between: tuple[int, ...] = ()
    if into is None and target.vehicle is not None:
        into = len(visits)
        visits.append([])
        vehicles.append(target.vehicle)
    if into is not None:
        at = target.position
        if at is None:
            at = _best_position(problem, visits[into], vehicles[into], (stop, quantity))
        at = min(max(at, 0), len(visits[into]))
        between = _neighbours(problem, visits[into], vehicles[into], at)
        visits[into].insert(at, (stop, quantity))
        target = Target(target.route, target.vehicle, at)
    routes = tuple(_route(problem, *pair) for pair in zip(visits, vehicles, strict=True))
    return Move(target, check(problem, RoutingPlan(routes)), between)


def choices(problem: RoutingProblem, plan: RoutingPlan, stop: int, origin: int | None = None) -> list[Move]:
    """The stop at its best place in each of the nearest routes and in each idle vehicle, the best plan first."""
    away = {
        position: float(problem.distance(route.stops, stop).min())
        for position, route in enumerate(plan.routes)
        if route.stops
    }
    used = Counter(plan.routes[position].vehicle for position in away)
    idle = [kind for kind, vehicle in enumerate(problem.fleet) if vehicle.count is None or used[kind] < vehicle.count]
    most = _most(problem.size)
    targets = [Target(route=position) for position in sorted(away, key=away.__getitem__)[:most]]
    targets += [Target(vehicle=kind) for kind in idle[:most]]
    return sorted((move(problem, plan, stop, origin, target) for target in targets), key=lambda each: each.report.rank)


def _most(size: int) -> int:
    return max(3, min(_MOST_TRIED, _VISITS_CHECKED // max(size, 1)))


def _route(problem: RoutingProblem, visits: list[tuple[int, float]], vehicle: int) -> Route:
    quantities = tuple(amount for _, amount in visits) if problem.split else None
    return Route(tuple(place for place, _ in visits), quantities, vehicle)


def _neighbours(problem: RoutingProblem, visits: list[tuple[int, float]], vehicle: int, at: int) -> tuple[int, ...]:
    stops, depot = [place for place, _ in visits], problem.fleet[vehicle].depot
    path = [*stops[-1:], *stops, *stops[:1]] if depot is None else [depot, *stops, *[depot] * (not problem.open_routes)]
    return tuple(path[at : at + 2])


def _best_position(
    problem: RoutingProblem, visits: list[tuple[int, float]], vehicle: int, visit: tuple[int, float]
) -> int:
    """Of the positions with the shortest detours, the cheapest among those that break the fewest rules."""
    if not visits:
        return 0
    stops, depot = [place for place, _ in visits], problem.fleet[vehicle].depot
    tails = [stops[-1] if depot is None else depot, *stops]
    heads = [*stops, stops[0] if depot is None else depot]
    with np.errstate(invalid="ignore"):  # a missing road on both sides
        detours = problem.distance(tails, visit[0]) + problem.distance(visit[0], heads) - problem.distance(tails, heads)
    if problem.open_routes:
        detours[-1] = problem.distance(stops[-1], visit[0])
    tried = np.argsort(detours, kind="stable")[: _most(len(stops))].tolist()
    candidates = tuple(_route(problem, [*visits[:at], visit, *visits[at:]], vehicle) for at in tried)
    report = check(problem, RoutingPlan(candidates))
    faults = Counter(violation.route for violation in report.violations)
    return int(tried[min(range(len(tried)), key=lambda each: (faults[each], report.routes[each].cost))])
