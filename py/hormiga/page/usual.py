"""What one day hands to the next: the fleet of a depot, and each customer's usual driver."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from hormiga.formats.tables.cells import fold
from hormiga.page import instance_of, plan_of, routing_of
from hormiga.routing.day.vans import changed, named_by_stops
from hormiga.routing.problem import NOWHERE, RoutingProblem
from hormiga.routing.subset import subset
from hormiga.text import InputError, Json

MOST_CUSTOMERS = 5000
MOST_DRIVERS = 50
_SAME_SPOT = 5e-4  # degrees: about 50 m
_SAME_TOWN = 0.3

Drivers = Mapping[str, str]  # by customer


def base_of(problem: RoutingProblem) -> Json:
    """The instance document of the fleet and the places that it names, with one stop so that it is a problem."""
    named = {place for v in problem.fleet for place in (v.depot, v.start, v.end) if place not in (None, NOWHERE)}
    kept = sorted({*problem.depots, *(place for place in named if place is not None), *problem.stops[:1].tolist()})
    return instance_of(subset(replace(problem, notes=(), columns={}, roads={}, start_plan=None), kept))


def load_names(problem: RoutingProblem) -> list[str]:
    """A lone load goes by its column's header."""
    header = next((fate.header for fate in problem.fates if fate.field == "demand"), "")
    return [name or header for name in problem.loads]


def of_same_depot(problem: RoutingProblem, memories: Sequence[Json]) -> Json | None:
    """The first memory whose depot is this problem's or, where routes start at their stops, whose town is."""
    for memory in memories:
        with suppress(InputError):
            base = routing_of(memory["base"])
            if _roams(problem):
                if _roams(base) and _apart(problem, 0, base, 0) < _SAME_TOWN:
                    return memory
            elif base.depots and _twin(problem, base, base.depots[0]) is not None:
                return memory
    return None


def with_fleet(problem: RoutingProblem, memory: Json, same_sheet: bool = False) -> RoutingProblem:
    """The problem with the remembered fleet and its homes; unchanged if that fleet does not suit it."""
    base = routing_of(memory["base"])
    if not same_sheet and [*map(fold, load_names(base))] != [*map(fold, load_names(problem))]:
        return problem  # a capacity in kilograms says nothing of trays
    places = {place: _twin(problem, base, place) for place in base.depots}
    if same_sheet or _roams(problem):
        places |= {old: new for old, new in zip(base.depots, problem.depots, strict=False) if places[old] is None}
    absent = [place for place, twin in places.items() if twin is None]
    places |= {place: problem.size + at for at, place in enumerate(absent)}

    def moved(place: int | None) -> int | None:
        return place if place is None or place == NOWHERE else places[place]

    with suppress(InputError, KeyError):  # a home beside a matrix, or a vehicle that was out on its round
        document = instance_of(problem)
        document["places"] += [memory["base"]["places"][place] for place in absent]
        more = len(problem.loads) - 1
        fleet = tuple(
            replace(
                v, depot=moved(v.depot), start=moved(v.start), end=moved(v.end), more_capacity=v.more_capacity[:more]
            )
            for v in base.fleet
        )
        return replace(routing_of(document) if absent else problem, fleet=fleet)
    return problem


def _roams(problem: RoutingProblem) -> bool:
    return bool((problem.starts == NOWHERE).all())


def _apart(problem: RoutingProblem, place: int, other: RoutingProblem, its: int) -> float:
    if problem.coordinates is None or other.coordinates is None or problem.metric != other.metric:
        return np.inf
    return float(np.abs(problem.coordinates[place, :2] - other.coordinates[its, :2]).max())


def _twin(problem: RoutingProblem, base: RoutingProblem, place: int) -> int | None:
    """Today's depot that is a remembered one. Off the map, where origins are arbitrary, the names agree too."""

    def same(depot: int) -> bool:
        named = fold(problem.ids[depot]) == fold(base.ids[place])
        if problem.coordinates is None and base.coordinates is None:
            return named
        return _apart(problem, depot, base, place) < _SAME_SPOT and (named or problem.metric == "great-circle")

    return next(filter(same, problem.depots), None)


def _customer(problem: RoutingProblem, stop: int) -> str:
    """A stop's name and whereabouts, since ids are often each day's order numbers."""
    point = [] if problem.coordinates is None else problem.coordinates[stop, :2].tolist()
    name = fold(problem.names[stop] or ("" if point else problem.ids[stop]))
    return " ".join([name, *(f"{part:.3f}" for part in point)])


def _names(problem: RoutingProblem, vehicle: int, count: int) -> list[str]:
    """What the vehicles of a type are called one by one. Among several types, one with no name has no drivers."""
    kind = problem.fleet[vehicle]
    if kind.count == 1:
        return [problem.vehicle_name(vehicle)]
    word = kind.name or "Van" * (len(problem.fleet) == 1)
    others = {other.name for other in problem.fleet}
    names = (name for number in range(1, count + len(others) + 1) if (name := f"{word} {number}") not in others)
    return list(names)[:count] if word else []


def drivers(instance: Json, plan: Json, known: Drivers) -> dict[str, str]:
    """`known`, brought up to date with a plan. Among like vehicles, a route goes to the one that knows it best."""
    problem = routing_of(instance)
    routes = [route for route in plan_of(problem, plan).routes if route.stops]
    today: dict[str, str] = {}
    for vehicle, kind in enumerate(problem.fleet):
        own = [[_customer(problem, s) for s in r.stops if problem.is_stop[s]] for r in routes if r.vehicle == vehicle]
        free = _names(problem, vehicle, max(len(own), min(kind.count or 0, MOST_DRIVERS)))
        for customers in sorted(own, key=len, reverse=True)[: len(free)]:
            name = max(free, key=Counter(map(known.get, customers)).__getitem__)
            free.remove(name)
            today |= dict.fromkeys(customers, name)
    earlier = {customer: name for customer, name in known.items() if customer not in today}
    return dict([*today.items(), *earlier.items()][:MOST_CUSTOMERS])


def _usual(problem: RoutingProblem, known: Drivers) -> dict[int, str]:
    """Today's stops that are not yet spoken for, with their usual drivers if those work today."""
    counts = (MOST_DRIVERS if v.count is None else min(v.count, MOST_DRIVERS) for v in problem.fleet)
    working = {name for vehicle, count in enumerate(counts) for name in _names(problem, vehicle, count)}
    free = (stop for stop in problem.stops.tolist() if not problem.vehicle[stop] and not problem.usual[stop])
    return {stop: name for stop in free if (name := known.get(_customer(problem, stop), "")) in working}


def regulars(instance: Json, known: Drivers) -> int:
    """How many of today's stops have a usual driver. With one driver there is nothing to keep."""
    usual = _usual(routing_of(instance), known)
    return len(usual) if len(set(usual.values())) > 1 else 0


def keep_drivers(instance: Json, known: Drivers) -> Json:
    """The instance in which each customer names its usual driver, and each of those has a vehicle of their own."""
    problem = routing_of(instance)
    usual = {stop: (name,) for stop, name in _usual(problem, known).items()}
    return instance_of(named_by_stops(changed(problem, usual=usual)))
