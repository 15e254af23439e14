"""Moving one stop of a plan by hand: where it could go, and what the checker says of each place."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from hormiga.routing.check import RoutingReport, check, check_route
from hormiga.routing.insertion import entries, insertions, route_of
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import NOWHERE, RoutingProblem

_MOST_TRIED = 30  # positions in a route, and routes in a plan
_VISITS_CHECKED = 30_000  # fewer are tried on a large problem, to keep the answer prompt


@dataclass(frozen=True)
class Target:
    """A route of the plan, or a new one for a `vehicle` type. With neither, the stop is left out."""

    route: int | None = None
    vehicle: int | None = None
    position: int | None = None  # among the route's other stops and reloads; None for the best one


@dataclass(frozen=True)
class Move:
    target: Target
    report: RoutingReport  # its routes keep their numbers, so one may be empty
    between: tuple[int, ...]  # the places that the stop is now joined to


def move(problem: RoutingProblem, plan: RoutingPlan, stop: int, origin: int | None, target: Target) -> Move:
    """The plan with route `origin`'s visit to `stop` (by default, its first visit) taken to `target`.

    The other end of a shipment goes with it, unless the stop is only given another position on its own route.
    """
    routes = list(plan.routes)
    holders = [position for position, route in enumerate(routes) if stop in route.stops]
    quantity, other = float(problem.demand[stop]), int(problem.partner[stop])
    if problem.splittable[stop] and holders:  # one share moves, and joins any that the target already has
        moved = origin if origin in holders else holders[0]
        holders = [position for position in holders if position in (moved, target.route)]
        shares = (
            amount for position in holders for place, amount in entries(problem, routes[position]) if place == stop
        )
        quantity = math.fsum(shares)
    stays = target.position is not None and target.route in holders and other in routes[target.route].stops
    for position, route in enumerate(routes):
        leaving = {stop} if position in holders else set()
        routes[position] = without(problem, route, leaving if stays else {*leaving, other}, position != target.route)
    into = target.route
    between: tuple[int, ...] = ()
    if into is None and target.vehicle is not None:
        into = len(routes)
        routes.append(Route((), None, target.vehicle))
    if into is not None:
        route = _best_insertion(problem, routes[into], stop, quantity, target.position)
        routes[into] = route = without(problem, route, set())
        between = _neighbours(problem, route, route.stops.index(stop))
        target = Target(
            target.route, target.vehicle, route.stops.index(stop) if target.position is None else target.position
        )
    return Move(target, check(problem, RoutingPlan(tuple(routes))), between)


def move_all(
    problem: RoutingProblem, plan: RoutingPlan, stops: Sequence[int], origin: int | None, target: Target
) -> Move:
    """Several stops taken to one target: the first as `move` does, and then each other to its best place there."""
    first = moved = move(problem, plan, stops[0], origin, target)
    into = len(plan.routes) if target.route is None and target.vehicle is not None else target.route
    for stop in stops[1:]:
        if into is None or stop not in moved.report.plan.routes[into].stops:
            moved = move(problem, moved.report.plan, stop, None, Target(into))
    return Move(first.target, moved.report, first.between)


def choices(
    problem: RoutingProblem, plan: RoutingPlan, stop: int, origin: int | None = None, others: Sequence[int] = ()
) -> list[Move]:
    """The stop, with any `others`, on each of the nearest routes and on each idle vehicle, the best plan first.

    Where there are too many to try, vehicles that may serve the stop come before those that may not.
    """
    barred = ~problem.allowed[:, stop]
    away = {
        position: (barred[route.vehicle], float(problem.distance(route.stops, stop).min()))
        for position, route in enumerate(plan.routes)
        if route.stops
    }
    used = Counter(plan.routes[position].vehicle for position in away)
    idle = [kind for kind, vehicle in enumerate(problem.fleet) if vehicle.count is None or used[kind] < vehicle.count]
    most = _most(problem.size * (1 + len(others)))
    targets = [Target(route=position) for position in sorted(away, key=away.__getitem__)[:most]]
    targets += [Target(vehicle=kind) for kind in sorted(idle, key=lambda kind: barred[kind])[:most]]
    moves = (move_all(problem, plan, [stop, *others], origin, target) for target in targets)
    return sorted(moves, key=lambda each: each.report.rank)


def without(problem: RoutingProblem, route: Route, stops: set[int], tidy: bool = True) -> Route:
    """A route less some stops and, if `tidy`, less the reloads that then lead to nothing."""
    kept = [entry for entry in entries(problem, route) if entry[0] not in stops]
    if tidy:
        depot = problem.fleet[route.vehicle].depot
        following = [*(place for place, _ in kept[1:]), depot][: len(kept)]
        kept = [entry for entry, after in zip(kept, following, strict=True) if not entry[0] == after == depot]
        if kept and kept[0][0] == depot == problem.starts[route.vehicle]:
            del kept[0]
    return route_of(problem, kept, route.vehicle)


def _most(size: int) -> int:
    return max(3, min(_MOST_TRIED, _VISITS_CHECKED // max(size, 1)))


def _neighbours(problem: RoutingProblem, route: Route, at: int) -> tuple[int, ...]:
    ends = (problem.starts[route.vehicle], problem.ends[route.vehicle])
    first, last = ends if problem.depots else (route.stops[-1], route.stops[0])
    path = [int(first), *route.stops, int(last)]
    return tuple(place for place in (path[at], path[at + 2]) if place not in (NOWHERE, route.stops[at]))


def _best_insertion(problem: RoutingProblem, route: Route, stop: int, quantity: float, at: int | None) -> Route:
    """Of the ways with the shortest detours, the cheapest among those that break the fewest rules."""

    def merit(trial: Route) -> tuple[int, float, int]:
        report, violations = check_route(problem, trial)
        return len(violations), report.cost, len(trial.stops)

    at = None if at is None else min(max(at, 0), len(route.stops))
    ways = 4 if problem.features & {"shipments", "reloads"} else 1
    return min(islice(insertions(problem, route, stop, quantity, at), ways * _most(len(route.stops))), key=merit)
