"""What would fit a stop that is left out into the plan: another vehicle, a longer day. The checker tries each one."""

from __future__ import annotations

import dataclasses
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from hormiga.routing.check import RouteReport, Violation, check, check_route
from hormiga.routing.day.vans import changed
from hormiga.routing.insertion import entries, insertions, route_of
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.text import InputError, Json, Text, join, number

_HOSTS = 6  # routes, and kinds of vehicle, that a stop is tried on
_SLOTS = 8  # on each route
_MOST_FITTED = 60  # other stops that are tried once a remedy is taken
_STEP = 15  # minutes, to which a longer day is rounded up
# The kind of remedy for each broken rule. Rules of one kind are mended together.
_KINDS = {
    **dict.fromkeys(("hours", "shift", "max-driving", "closing"), "day"),
    **dict.fromkeys(("depot", "trips"), "trip"),
    **{"max-stops": "stops", "max-distance": "distance", "late": "late", "lock": "unlock"},
}
_ORDER = ("room", "vehicle", "day", "trip", "stops", "distance", "late", "unlock")

Trial = tuple[int | None, Route]  # a route of the plan, or None for a new one, as it would be with the stop


@dataclass(frozen=True)
class Remedy:
    kind: str
    label: Text
    problem: RoutingProblem
    plan: RoutingPlan  # with the stop in it


def remedies(problem: RoutingProblem, plan: RoutingPlan, stop: int) -> list[Remedy]:
    """At most one of each kind, the cheapest. If the stop fits as things are, that alone."""
    best: dict[str, tuple[float, Trial, RouteReport, list[Violation]]] = {}
    used = Counter(route.vehicle for route in plan.routes if route.stops)
    costs: dict[int | None, float] = {None: 0.0}
    for at, route in _trials(problem, plan, stop):
        if at not in costs:
            costs[at] = check_route(problem, plan.routes[at or 0])[0].cost
        report, broken = check_route(problem, route)
        kinds = {_KINDS.get(_rule(problem, violation, stop), "") for violation in broken}
        if at is None and used[route.vehicle] == problem.fleet[route.vehicle].count:
            kinds.add("" if problem.under_way[route.vehicle] else "vehicle")
        kind, extra = min(kinds, default="room"), report.cost - costs[at]
        if len(kinds) <= 1 and kind and (kind not in best or extra < best[kind][0]):
            best[kind] = extra, (at, route), report, broken
    found = []
    for kind in ["room"] if "room" in best else sorted(best, key=_ORDER.index):
        _, trial, report, broken = best[kind]
        if remedy := _remedy(problem, plan, stop, kind, trial, report, broken):
            found.append(remedy)
    if not best.keys() & {"room", "vehicle"} and problem.under_way.any():
        found = [*_from_the_depot(problem, plan, stop), *found]
    return found


def _from_the_depot(problem: RoutingProblem, plan: RoutingPlan, stop: int) -> list[Remedy]:
    """One more vehicle, like one that is on the road, but which sets out from the depot."""
    for index in np.flatnonzero(problem.under_way & problem.allowed[:, stop])[:1].tolist():
        more, route = _one_more(problem, Route((), None, index))
        trial = next(insertions(more, route, stop, float(problem.demand[stop])))
        if not check_route(more, trial)[1]:
            label = Text("Send one more vehicle from the depot", "Enviar otro vehículo desde el depósito")
            return [Remedy("vehicle", label, more, _with(plan, (None, trial)))]
    return []


def with_others(problem: RoutingProblem, plan: RoutingPlan) -> RoutingPlan:
    """The plan with those left-out stops that now fit, the most urgent first. No other stop moves."""
    waiting = sorted(check(problem, plan).missing, key=lambda stop: -problem.priority[stop])
    for stop in waiting[:_MOST_FITTED]:
        if not any(stop in route.stops for route in plan.routes):
            trials = (trial for trial in _trials(problem, plan, stop) if trial[0] is not None)
            if fitting := next((trial for trial in trials if not check_route(problem, trial[1])[1]), None):
                plan = _with(plan, fitting)
    return plan


def _trials(problem: RoutingProblem, plan: RoutingPlan, stop: int) -> Iterator[Trial]:
    """On the nearest routes, also as one more trip, and then alone on each kind of vehicle."""
    able = problem.equipped[:, stop] & [vehicle.count != 0 for vehicle in problem.fleet]
    barred, amount = ~problem.allowed[:, stop], float(problem.demand[stop])
    away = {
        at: (barred[route.vehicle], float(problem.distance(route.stops, stop).min()))
        for at, route in enumerate(plan.routes)
        if route.stops and able[route.vehicle] and stop not in route.stops
    }
    for at in sorted(away, key=away.__getitem__)[:_HOSTS]:
        route = plan.routes[at]
        yield from ((at, trial) for trial in islice(insertions(problem, route, stop, amount), _SLOTS))
        last = len(route.stops)
        yield at, next(insertions(problem, route, stop, amount, last))
        if (depot := problem.fleet[route.vehicle].depot) is not None and problem.partner[stop] < 0:
            yield at, route_of(problem, [*entries(problem, route), (depot, 0.0), (stop, amount)], route.vehicle)
    for vehicle in sorted(able.nonzero()[0].tolist(), key=lambda vehicle: barred[vehicle])[:_HOSTS]:
        yield from ((None, trial) for trial in insertions(problem, Route((), None, vehicle), stop, amount))


def _rule(problem: RoutingProblem, violation: Violation, stop: int) -> str:
    """A depot may stay open, and the stop itself may be asked to wait. Other customers are never made to."""
    if violation.rule != "window":
        return violation.rule
    return "closing" if violation.stop in problem.depots else "late" if violation.stop == stop else ""


def _with(plan: RoutingPlan, trial: Trial) -> RoutingPlan:
    at, route = trial
    routes = [route if position == at else other for position, other in enumerate(plan.routes)]
    return RoutingPlan((*routes, route) if at is None else tuple(routes))


def _remedy(
    problem: RoutingProblem,
    plan: RoutingPlan,
    stop: int,
    kind: str,
    trial: Trial,
    report: RouteReport,
    broken: list[Violation],
) -> Remedy | None:
    at, route = trial
    vehicle, labels = problem.fleet[route.vehicle], []
    name = vehicle.name if vehicle.name or len(problem.fleet) == 1 else problem.vehicle_name(route.vehicle)
    try:
        if kind == "room":
            host = name if vehicle.count == 1 else ""
            en, es = ("a new route", "una ruta nueva") if at is None else (f"route {at + 1}", f"la ruta {at + 1}")
            labels = [Text(f"Put it on {host or en}", f"Ponerla en {host or es}")]
        elif kind == "vehicle":
            problem, route = _one_more(problem, route)
            en, es = (f" like {name}", f" como {name}") if name else ("", "")
            labels = [Text(f"Add a vehicle{en}", f"Agregar un vehículo{es}")]
        for violation in broken:
            problem, label = _mended(problem, report, stop, _rule(problem, violation, stop))
            labels.append(label)
    except InputError:  # the change contradicts another rule
        return None
    who = Text(f" ({name})", f" ({name})") if name and kind in ("day", "trip", "stops", "distance") else ""
    remedy = Remedy(kind, join("", (join("; ", labels), who)), problem, _with(plan, (at, route)))
    return None if check_route(problem, route)[1] else remedy


def _one_more(problem: RoutingProblem, route: Route) -> tuple[RoutingProblem, Route]:
    """A vehicle with a name of its own gets a twin. Otherwise its count goes up."""
    vehicle = problem.fleet[route.vehicle]
    start = None if problem.under_way[route.vehicle] else vehicle.start
    if start == vehicle.start and (vehicle.count != 1 or not vehicle.name):
        return _eased(problem, route.vehicle, count=(vehicle.count or 0) + 1), route
    taken = {each.name for each in problem.fleet}
    name = next(name for n in range(2, len(taken) + 3) if (name := f"{vehicle.name} ({n})") not in taken)
    fleet = (*problem.fleet, dataclasses.replace(vehicle, name=name.strip(), count=1, driver="", start=start))
    return dataclasses.replace(problem, fleet=fleet), dataclasses.replace(route, vehicle=len(problem.fleet))


def _eased(problem: RoutingProblem, index: int, **limit: float) -> RoutingProblem:
    fields: Json = vars(problem.fleet[index]) | limit
    return changed(problem, fleet={index: VehicleType(**fields)})


def _mended(problem: RoutingProblem, report: RouteReport, stop: int, rule: str) -> tuple[RoutingProblem, Text]:
    """The problem with one limit eased as far as the route needs, and the words of the offer."""
    step = _STEP * problem.hour / 60 if problem.clock else 1

    def later(time: float) -> tuple[float, str]:
        rounded = math.ceil(time / step) * step
        return rounded, problem.moment(rounded)

    def eased(field: str, value: float, en: str, es: str) -> tuple[RoutingProblem, Text]:
        return _eased(problem, report.vehicle, **{field: value}), Text(en, es)

    match rule:
        case "hours":
            time, text = later(report.finish)
            return eased("close", time, f"Work until {text}", f"Trabajar hasta las {text}")
        case "shift":
            time, text = later(report.duration)
            return eased("shift", time, f"Lengthen the day to {text}", f"Alargar la jornada a {text}")
        case "max-driving":
            time, text = later(report.driving)
            return eased("max_driving", time, f"Allow {text} of driving", f"Permitir {text} al volante")
        case "max-distance":
            text = number(length := math.ceil(report.distance))
            return eased("max_distance", length, f"Allow a distance of {text}", f"Permitir una distancia de {text}")
        case "max-stops":
            count = len(report.visits)
            return eased("max_stops", count, f"Allow {count} stops", f"Permitir {count} paradas")
        case "depot" | "trips":
            count = len(report.reloads) + 1
            return eased("trips", count, f"Allow {count} trips", f"Permitir {count} viajes")
        case "lock":
            freed = (stop, problem.partner[stop])
            locks = tuple(() if place in freed else names for place, names in enumerate(problem.vehicle))
            return dataclasses.replace(problem, vehicle=locks), Text("Unlock it", "Liberarla")
        case "closing":
            time, text = later(report.finish)
            label = Text(f"Close the depot at {text}", f"Cerrar el depósito a las {text}")
            depots = {report.end, *(visit.index for visit in report.reloads)} - {None}
            return _open_until(problem, depots, time), label
    time, text = later(next(visit.start for visit in report.visits if visit.index == stop))
    return _open_until(problem, {stop}, time), Text(f"Arrive late, by {text}", f"Llegar tarde, hasta las {text}")


def _open_until(problem: RoutingProblem, places: set[int | None], time: float) -> RoutingProblem:
    closes = [max(close, time) if place in places else close for place, close in enumerate(problem.close.tolist())]
    windows = tuple(
        (*spans[:-1], (spans[-1][0], close)) if spans else spans
        for spans, close in zip(problem.window, closes, strict=True)
    )
    return dataclasses.replace(problem, close=np.array(closes), window=windows)
