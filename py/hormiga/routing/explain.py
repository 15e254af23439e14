"""Proofs that a routing problem has no plan, each naming the stop and the rule."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from hormiga.routing.metric import Floats
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.text import Text, number

MOST_REASONS = 8
MOST_PLACES_FOR_PATHS = 3000  # shortest paths take quadratic time


def explain(problem: RoutingProblem) -> list[Text]:
    """The reasons why no plan can exist. An empty list proves nothing."""
    reasons = _oversized_quotas(problem)
    required = np.zeros(problem.size, dtype=np.bool_)
    required[problem.stops] = True
    required &= ~problem.optional & (problem.family_of < 0)
    if reasons or not (required.any() or any(family.visits for family in problem.families)):
        return reasons[:MOST_REASONS]
    fleet = [vehicle for vehicle in problem.fleet if vehicle.count != 0]
    if not fleet:
        return [Text("The fleet has no vehicle. Add one.", "La flota no tiene vehículos. Agregue uno.")]
    if problem.depots:
        reasons = _unservable(problem, fleet, required, shortest=False)
        if reasons and not _direct_is_shortest(problem):
            reasons = _unservable(problem, fleet, required, shortest=True)
    reasons = reasons or _small_fleet(problem, fleet, required)
    if (more := len(reasons) - MOST_REASONS) > 0:
        reasons[MOST_REASONS:] = [Text(f"And {more} more.", f"Y {more} más.")]
    return reasons


def _above(value: Floats | float, limit: Floats | float) -> np.ndarray:
    """Beyond any doubt from floating-point sums."""
    return np.asarray(value > limit + 2e-9 * np.maximum(1.0, limit))


def _oversized_quotas(problem: RoutingProblem) -> list[Text]:
    return [
        Text(
            f"Family {family.name or position} needs {family.visits} visits, but has {len(family.members)} members. "
            "Lower its visits, or add members.",
            f"La familia {family.name or position} requiere {family.visits} visitas, pero tiene {len(family.members)} "
            "miembros. Reduzca las visitas o agregue miembros.",
        )
        for position, family in enumerate(problem.families, 1)
        if family.visits > len(family.members)
    ]


def _direct_is_shortest(problem: RoutingProblem) -> bool:
    return problem.distances is None and problem.durations is None and problem.rounding in ("exact", "ceil")


def _reach(problem: RoutingProblem, leg: Callable[[int], Floats], depot: int, stay: Floats, shortest: bool) -> Floats:
    """A lower bound on the way between a depot and each place: the direct leg, or else Dijkstra's shortest path."""
    best = np.array(leg(depot))
    if not shortest:
        return best
    if problem.size > MOST_PLACES_FOR_PATHS:
        return np.zeros(problem.size)
    waiting = np.zeros(problem.size, dtype=np.bool_)
    waiting[problem.stops] = True
    for _ in problem.stops:
        place = int(np.flatnonzero(waiting)[best[waiting].argmin()])
        waiting[place] = False
        best = np.minimum(best, best[place] + stay[place] + leg(place))
    return best


class _Trips:
    """Lower bounds, by place, on any route that serves it from one depot."""

    def __init__(self, problem: RoutingProblem, depot: int, shortest: bool) -> None:
        places, nothing = np.arange(problem.size), np.zeros(problem.size)

        def both_ways(measure: Callable[..., Floats], stay: Floats) -> tuple[Floats, Floats]:
            out = _reach(problem, lambda place: measure(place, places), depot, stay, shortest)
            if problem.open_routes:
                return out, nothing
            return out, _reach(problem, lambda place: measure(places, place), depot, stay, shortest)

        out, back = both_ways(problem.travel_time, problem.service)
        self.distance = sum(both_ways(problem.distance, nothing), nothing)
        self.duration = out + problem.service + back
        self.arrival = problem.open[depot] + out
        self.finish = np.maximum(self.arrival, problem.open) + problem.service + back
        self.closes = math.inf if problem.open_routes else float(problem.close[depot])


def _unservable(problem: RoutingProblem, fleet: list[VehicleType], required: np.ndarray, shortest: bool) -> list[Text]:
    """Stops that no vehicle can serve even alone, and families with too few members that one can."""
    trips = {
        v.depot: _Trips(problem, v.depot, shortest) for v in {v.depot: v for v in fleet}.values() if v.depot is not None
    }
    faults = np.array(
        [_faults(problem, vehicle, trips[vehicle.depot or 0]) for vehicle in fleet]
    )  # (types, rules, places)
    hopeless = np.asarray(faults.any(axis=1).all(axis=0))

    def reason(place: int) -> Text:
        # The vehicle that fails on the latest rule came closest; among equals, the largest.
        rules = faults[:, :, place].argmax(axis=1).tolist()
        closest = max(range(len(fleet)), key=lambda index: (rules[index], fleet[index].capacity))
        vehicle = fleet[closest]
        return _reason(problem, place, rules[closest], vehicle, trips[vehicle.depot or 0])

    reasons = [reason(place) for place in np.flatnonzero(hopeless & required).tolist()]
    for position, family in enumerate(problem.families, 1):
        lost = [member for member in family.members if hopeless[member]]
        if (able := len(family.members) - len(lost)) < family.visits:
            name, example = family.name or position, reason(lost[0])
            en = f"Family {name} needs {family.visits} visits, but only {able} of its members can be served. {example}"
            es = (
                f"La familia {name} requiere {family.visits} visitas, pero solo se puede atender a {able}. {example.es}"
            )
            reasons.append(Text(en, es))
    return reasons


def _faults(problem: RoutingProblem, vehicle: VehicleType, trips: _Trips) -> list[np.ndarray]:
    """In the order of `_reason`."""
    return [
        _above(problem.demand, vehicle.capacity) & (not problem.split),
        np.isinf(trips.distance + trips.duration),
        _above(trips.arrival, problem.close),
        _above(trips.finish, trips.closes),
        _above(trips.duration, vehicle.shift),
        _above(trips.distance, vehicle.max_distance),
    ]


def _reason(problem: RoutingProblem, place: int, rule: int, vehicle: VehicleType, trips: _Trips) -> Text:
    at, who = problem.moment, problem.label(place)
    demand, capacity = number(problem.demand[place]), number(vehicle.capacity)
    closes, arrival, finish = at(problem.close[place]), at(trips.arrival[place]), at(trips.finish[place])
    duration, distance = at(trips.duration[place]), number(round(trips.distance[place], 3))
    limit = number(vehicle.max_distance)
    en, es = (
        (
            f"needs {demand}, but the largest vehicle carries {capacity}. Allow split deliveries, or add capacity.",
            f"pide {demand}, pero el mayor vehículo lleva {capacity}. Divida las entregas o aumente la capacidad.",
        ),
        (
            "no road leads there from the depot and back. Fill in the missing distances and times, or remove the stop.",
            "no hay camino de ida y vuelta desde el depósito. Complete las distancias y tiempos, o quite la parada.",
        ),
        (
            f"closes at {closes}, but the earliest arrival from the depot is {arrival}. "
            "Open the depot earlier, or widen this window.",
            f"cierra a las {closes}, pero desde el depósito no se llega antes de las {arrival}. "
            "Abra antes el depósito o amplíe esta ventana.",
        ),
        (
            f"its vehicle is back at {finish} at the earliest, but the depot closes at {at(trips.closes)}. "
            "Close the depot later, or open this window earlier.",
            f"quien la atienda no vuelve antes de las {finish}, pero el depósito cierra a las {at(trips.closes)}. "
            "Cierre más tarde el depósito o adelante esta ventana.",
        ),
        (
            f"serving it alone takes {duration}, but the working day is {at(vehicle.shift)}. Lengthen the working day.",
            f"atenderla sola lleva {duration}, pero la jornada es de {at(vehicle.shift)}. Alargue la jornada.",
        ),
        (
            f"serving it alone covers {distance}, but a route may cover {limit}. Raise that limit.",
            f"atenderla sola recorre {distance}, pero el límite es {limit}. Aumente ese límite.",
        ),
    )[rule]
    return Text(f"{who}: {en}", f"{who.es}: {es}")


def _small_fleet(problem: RoutingProblem, fleet: list[VehicleType], required: np.ndarray) -> list[Text]:
    if any(vehicle.count is None for vehicle in fleet):
        return []

    def least(values: Floats) -> Floats:
        """The values of the required stops, and the smallest that each family can get by with."""
        chosen = (np.sort(values[list(family.members)])[: family.visits] for family in problem.families)
        return np.concatenate((values[required], *chosen))

    vehicles = sum(vehicle.count or 0 for vehicle in fleet)
    loads, service = least(problem.demand), float(least(problem.service).sum())
    capacity = sum((vehicle.count or 0) * vehicle.capacity for vehicle in fleet)
    working = sum((vehicle.count or 0) * vehicle.shift for vehicle in fleet)
    bulky = int(_above(2 * loads, max(vehicle.capacity for vehicle in fleet)).sum()) * (not problem.split)
    if _above(float(loads.sum()), capacity):
        needed, held = number(float(loads.sum())), number(capacity)
        en = f"the stops need {needed} in all, but it carries {held}. Add vehicles, or raise the capacity."
        es = f"las paradas piden {needed} en total, pero lleva {held}. Agregue vehículos o aumente la capacidad."
    elif bulky > vehicles:
        en = f"{bulky} stops each fill over half a vehicle, and it has {vehicles}. Add vehicles, or allow splitting."
        es = f"{bulky} paradas llenan más de medio vehículo, y tiene {vehicles}. Agregue vehículos o divida entregas."
    elif _above(service, working):
        needed, held = problem.moment(service), problem.moment(working)
        en = f"service alone takes {needed}, but its working days add up to {held}. Add vehicles, or lengthen the day."
        es = f"solo el servicio lleva {needed}, y sus jornadas suman {held}. Agregue vehículos o alargue la jornada."
    else:
        return []
    return [Text(f"The fleet is too small: {en}", f"La flota no alcanza: {es}")]
