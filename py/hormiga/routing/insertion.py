"""Ways to add a stop to a route, the shortest detour first, for the checker to judge."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.routing.plan import Route
from hormiga.routing.problem import NOWHERE, RoutingProblem

Slot = tuple[tuple[int, int], ...]  # the leg and the place of each newcomer

_FAR = 1e16  # stands for a missing road


def insertions(
    problem: RoutingProblem, route: Route, stop: int, quantity: float, at: int | None = None
) -> Iterator[Route]:
    """The route with the stop on each leg, or on leg `at`. A shipment's other end comes too, on the right side.

    Where the vehicle may make one more trip, each way is followed by the same with a reload before or after.
    """
    stops, other = [int(place) for place in route.stops], int(problem.partner[stop])
    other = -1 if other in stops else other
    legs = range(len(stops) + 1) if at is None else [at]
    detour = _detours(problem, route, stop)
    slots: Iterable[Slot]
    if other < 0:
        slots = [((leg, stop),) for leg in sorted(legs, key=detour.__getitem__)]
    else:
        pickup, drop = (stop, other) if problem.is_pickup[stop] else (other, stop)
        both = _detours(problem, route, pickup)[:, None] + _detours(problem, route, drop)  # (pickup's leg, drop's leg)
        np.fill_diagonal(both, _detours(problem, route, pickup, drop))
        firsts, seconds = np.triu_indices(len(both))
        if at is not None:
            wanted = (firsts if stop == pickup else seconds) == at
            firsts, seconds = firsts[wanted], seconds[wanted]
        order = both[firsts, seconds].argsort(kind="stable")
        slots = (((int(firsts[each]), pickup), (int(seconds[each]), drop)) for each in order)
    vehicle = problem.fleet[route.vehicle]
    spare = vehicle.trips is None or sum(place in problem.depots for place in stops) + 1 < vehicle.trips
    away = bool(problem.under_way[route.vehicle])  # then even its first call may be a reload
    amounts = {stop: quantity, other: float(problem.demand[other]), vehicle.depot: 0.0}
    for slot in slots:
        variants: list[Slot] = [slot]
        if spare and (stops or away) and vehicle.depot is not None and other < 0:
            leg = slot[0][0]
            variants += [((leg, vehicle.depot), *slot)] * (leg > 0 or away) + [(*slot, (leg, vehicle.depot))] * (
                leg < len(stops)
            )
        for variant in variants:
            visits = entries(problem, route)
            for leg, place in reversed(variant):
                visits.insert(leg, (place, amounts[place]))
            yield route_of(problem, visits, route.vehicle)


def entries(problem: RoutingProblem, route: Route) -> list[tuple[int, float]]:
    """A route's places, each with its quantity."""
    return list(zip(route.stops, route.quantities or problem.demand[list(route.stops)].tolist(), strict=True))


def route_of(problem: RoutingProblem, visits: list[tuple[int, float]], vehicle: int) -> Route:
    quantities = tuple(amount for _, amount in visits) if problem.split else None
    return Route(tuple(place for place, _ in visits), quantities, vehicle)


def _detours(problem: RoutingProblem, route: Route, first: int, last: int | None = None) -> Floats:
    """The extra distance of putting `first`, and `last` straight after it, on each leg of a route."""
    last = first if last is None else last
    start, end = problem.starts[route.vehicle], problem.ends[route.vehicle]
    if not problem.depots and route.stops:
        start, end = route.stops[-1], route.stops[0]
    path = np.array([start, *route.stops, end], dtype=np.intp)

    def leg(tails: Indices | int, heads: Indices | int) -> Floats:
        length = np.minimum(problem.distance(tails, heads, route.vehicle), _FAR)
        return np.where((tails == NOWHERE) | (heads == NOWHERE), 0.0, length)

    return leg(path[:-1], first) + leg(first, last) + leg(last, path[1:]) - leg(path[:-1], path[1:])
