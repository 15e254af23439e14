"""Why each stop that a plan leaves out is not in it, and what would fit it in."""

from __future__ import annotations

from collections import Counter
from itertools import islice

from hormiga.routing.explain import NO_VEHICLE, hopeless
from hormiga.routing.insertion import insertions
from hormiga.routing.plan import Route
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RoutingReport, Unserved
from hormiga.routing.rules import in_force
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault
from hormiga.text import Text, join

_VISITS_CHECKED = 8000  # in all, which keeps the answer prompt on a large problem; each stop gets one try at least
_VISITS_A_TRY = 15  # what a try costs besides its visits
_MOST_TRIES = 120


def unserved(problem: RoutingProblem, report: RoutingReport) -> tuple[Unserved, ...]:
    """The required stops that are not served, and for each visit that a family lacks, one of its members."""
    stops, unvisited = list(report.missing), set(report.unvisited)
    for members, quota in problem.quotas:
        absent = [member for member in members if member in unvisited]
        stops += absent[: max(quota - len(members) + len(absent), 0)]
    if not stops:
        return ()
    length = sum(len(route.visits) for route in report.routes) / max(report.vehicles, 1)
    tries = max(1, min(_MOST_TRIES, int(_VISITS_CHECKED / len(stops) / (length + _VISITS_A_TRY))))
    reasons: dict[int, Text] = {}
    for stop in sorted(stops):
        if why := hopeless(problem).get(stop):
            reasons[stop] = Text(why[0].upper() + why[1:], why.es[0].upper() + why.es[1:])
        else:
            reasons[stop] = reasons.get(int(problem.partner[stop])) or _no_room(problem, report, stop, tries)
    return tuple(Unserved(stop, problem.ids[stop], reason) for stop, reason in reasons.items())


def _no_room(problem: RoutingProblem, report: RoutingReport, stop: int, tries: int) -> Text:
    """Tries the stop on idle vehicles and on the nearest routes, and tells of the try that breaks the fewest rules."""
    driven = {at: route for at, route in enumerate(report.plan.routes) if report.routes[at].visits}
    used = Counter(route.vehicle for route in driven.values())
    able = [index for index, vehicle in enumerate(problem.fleet) if problem.allowed[index, stop] and vehicle.count != 0]
    hosts: list[tuple[int | None, Route]] = [
        (at, route) for at, route in driven.items() if route.vehicle in able and stop not in route.stops
    ]
    places = [place for _, route in hosts for place in route.stops]
    away = dict(zip(places, problem.distance(places, stop).tolist(), strict=True))
    hosts.sort(key=lambda host: min(map(away.__getitem__, host[1].stops)))
    idle = [index for index in able if used[index] != problem.fleet[index].count]
    hosts = [*hosts[: max(1, tries // 8)], *((None, Route((), None, index)) for index in idle[: max(1, tries // 8)])]
    if not hosts:
        return _OWED if able else NO_VEHICLE
    attempts = (
        (_faults(problem, trial), at, trial.vehicle)
        for at, route in hosts
        for trial in islice(insertions(problem, route, stop, float(problem.demand[stop])), max(1, tries // len(hosts)))
    )
    faults, at, vehicle = min(attempts, key=lambda attempt: len(attempt[0]))
    name = problem.vehicle_name(vehicle)
    host = Text(name, name)
    if at is None and not problem.fleet[vehicle].name:
        host = Text(f"vehicle {name}", f"el vehículo {name}")
    elif at is not None and problem.route_name(vehicle, at) != name:
        host = Text(f"route {at + 1}", f"la ruta {at + 1}")
    if not faults:
        en = f"There is room for it on {host}. Move it there, or search for longer."
        return Text(en, f"Hay lugar en {host.es}. Muévala allí o busque más tiempo.")
    what = join(" ", (_sentence(problem, fault) for fault in faults[:2]))
    en, es = (
        f"It does not fit. It comes closest on {host}. {what}",
        f"No cabe. Donde menos falta es en {host.es}. {what.es}",
    )
    if len(faults) == 1:
        return Text(f"{en} {faults[0].remedy} would fit it in.", f"{es} {faults[0].remedy.es} bastaría para incluirla.")
    return Text(f"{en} Add a vehicle, or relax those limits.", f"{es} Agregue un vehículo o relaje esos límites.")


_OWED = Text(
    "It gets only a part of its demand. Add a vehicle, or raise the capacity.",
    "Recibe solo una parte de su demanda. Agregue un vehículo o aumente la capacidad.",
)


def _faults(problem: RoutingProblem, route: Route) -> list[Fault]:
    journey = Journey(problem, route)
    return [fault for rule in in_force(problem) for fault in rule.check(journey)]


def _sentence(problem: RoutingProblem, fault: Fault) -> Text:
    who = Text("The route", "La ruta") if fault.stop is None else join("", (problem.label(fault.stop), ":"))
    return join(" ", (who, fault.what))
