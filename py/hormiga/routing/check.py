"""The routing checker: a plain loop over a plan, which shares no code with any solver."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Text, number

OMISSIONS = frozenset({"missing", "family-short"})  # rules that a partial plan may break


@dataclass(frozen=True)
class Violation:
    rule: str
    message: Text
    route: int | None = None
    stop: int | None = None


@dataclass(frozen=True)
class Visit:
    index: int
    quantity: float
    arrival: float
    start: float


@dataclass(frozen=True)
class RouteReport:
    vehicle: int
    visits: tuple[Visit, ...]
    load: float
    distance: float
    departure: float
    finish: float
    cost: float

    @property
    def duration(self) -> float:
        return self.finish - self.departure


@dataclass(frozen=True)
class RoutingReport:
    """What a plan costs and which rules it breaks. `routes` matches the plan's, empty ones included."""

    plan: RoutingPlan = field(repr=False)
    routes: tuple[RouteReport, ...] = field(repr=False)
    violations: tuple[Violation, ...]
    cost: float
    vehicles: int
    distance: float
    time: float  # the sum of the route durations
    longest: float  # the longest route duration
    profit: float  # prizes earned, less penalties and vehicle costs
    unvisited: tuple[int, ...] = field(repr=False)  # every stop without a visit, rightly or not
    missing: tuple[int, ...] = field(repr=False)  # required stops that are not fully served
    rank: tuple[float, ...] = field(repr=False)  # lower is better under the problem's objective

    @property
    def valid(self) -> bool:
        return not self.violations

    @property
    def partial(self) -> bool:
        """Whether the routes can be driven as they are, and the plan's only fault is to leave stops out."""
        return bool(self.violations) and all(violation.rule in OMISSIONS for violation in self.violations)


def _exceeds(value: float, limit: float) -> bool:
    """Whether a limit is passed by more than floating-point sums can explain."""
    return value > limit + 1e-9 * max(1.0, abs(limit))


def _tidy(value: float) -> float:
    """Drops the noise of floating-point sums, so that 827.3 is not reported as 827.3000000000001."""
    return float(f"{value:.13g}")


def check(problem: RoutingProblem, plan: RoutingPlan) -> RoutingReport:
    violations: list[Violation] = []
    routes = tuple(_drive(problem, route, position, violations) for position, route in enumerate(plan.routes))
    used = [route for route in routes if route.visits]
    for index, count in sorted(Counter(route.vehicle for route in used).items()):
        vehicle = problem.fleet[index]
        if vehicle.count is not None and count > vehicle.count:
            name = f" ({vehicle.name or index + 1})" if len(problem.fleet) > 1 else ""
            en = f"The plan uses {count} vehicles{name}, but there are {vehicle.count}. Merge routes or add vehicles."
            es = f"El plan usa {count} vehículos{name}, pero hay {vehicle.count}. Una rutas o agregue vehículos."
            violations.append(Violation("vehicles", Text(en, es)))
    delivered: dict[int, list[float]] = {}
    for route in used:
        for visit in route.visits:
            delivered.setdefault(visit.index, []).append(visit.quantity)
    missing = _check_stops(problem, delivered, violations)
    short = _check_families(problem, delivered, violations)
    unvisited = [stop for stop in problem.stops.tolist() if stop not in delivered]
    skipped = [stop for stop in unvisited if problem.optional[stop] and problem.family_of[stop] < 0]
    driving = math.fsum(route.cost for route in used)
    penalties = math.fsum(problem.penalty[skipped])
    cost = _tidy(driving + penalties + math.fsum(problem.prize[skipped]))
    longest = _tidy(max((route.duration for route in used), default=0.0))
    first = {"fleet": len(used), "longest": longest}.get(problem.objective, 0)
    return RoutingReport(
        plan=plan,
        routes=routes,
        violations=tuple(violations),
        cost=cost,
        vehicles=len(used),
        distance=_tidy(math.fsum(route.distance for route in used)),
        time=_tidy(math.fsum(route.duration for route in used)),
        longest=longest,
        profit=_tidy(math.fsum(problem.prize[list(delivered)]) - penalties - driving),
        unvisited=tuple(unvisited),
        missing=tuple(missing),
        rank=(sum(v.rule not in OMISSIONS for v in violations), len(missing) + short, first, cost),
    )


def _require_known(problem: RoutingProblem, route: Route, position: int) -> None:
    """A route that names what the problem does not have belongs to another problem."""
    unknown = [stop for stop in route.stops if not 0 <= stop < problem.size]
    if unknown:
        en = f"visits place {unknown[0]}, but places are numbered 0 to {problem.size - 1}"
        es = f"visita el lugar {unknown[0]}, pero los lugares van de 0 a {problem.size - 1}"
    elif not 0 <= route.vehicle < len(problem.fleet):
        en = f"uses vehicle type {route.vehicle}, but types are numbered 0 to {len(problem.fleet) - 1}"
        es = f"usa el tipo de vehículo {route.vehicle}, pero los tipos van de 0 a {len(problem.fleet) - 1}"
    elif route.quantities is not None and (
        len(route.quantities) != len(route.stops) or not all(map(math.isfinite, route.quantities))
    ):
        en, es = "does not give one finite quantity per visit", "no da una cantidad finita por visita"
    else:
        return
    raise InputError(
        Text(
            f"Route {position + 1} {en}. Check that the plan belongs to this instance.",
            f"La ruta {position + 1} {es}. Compruebe que el plan corresponde a esta instancia.",
        )
    )


def _drive(problem: RoutingProblem, route: Route, position: int, violations: list[Violation]) -> RouteReport:
    """Follows one route, leaving as late as shortens it, and records the rules that it breaks."""
    _require_known(problem, route, position)

    def fault(rule: str, en: str, es: str, stop: int | None = None) -> None:
        who = Text("", "") if stop is None else Text(f", {problem.label(stop)}", f", {problem.label(stop).es}")
        message = Text(f"Route {position + 1}{who}: {en}", f"Ruta {position + 1}{who.es}: {es}")
        violations.append(Violation(rule, message, position, stop))

    stops, vehicle, at = [int(stop) for stop in route.stops], problem.fleet[route.vehicle], problem.moment
    if not stops:
        return RouteReport(route.vehicle, (), 0.0, 0.0, 0.0, 0.0, 0.0)
    home = stops[0] if vehicle.depot is None else vehicle.depot
    path = [home, *stops] if problem.open_routes else [home, *stops, home]
    legs = problem.distance(path[:-1], path[1:]).tolist()
    drives = problem.travel_time(path[:-1], path[1:]).tolist()
    for leg, target in enumerate(path[1:]):
        if math.isinf(legs[leg] + drives[leg]):
            origin = problem.label(path[leg])
            fault("no-road", f"no road leads here from {origin}.", f"no hay camino desde {origin.es}.", target)
            legs[leg] = drives[leg] = 0.0
    opens, closes, services = (values[path[1:]].tolist() for values in (problem.open, problem.close, problem.service))
    if not problem.open_routes:
        opens[-1] = services[-1] = 0.0

    clock = departure = float(problem.open[home])
    waited, slack = 0.0, math.inf
    for target, drive, early, late, service in zip(path[1:], drives, opens, closes, services, strict=True):
        clock += drive
        waited += max(early - clock, 0.0)
        clock = max(clock, early)
        if _exceeds(clock, late):
            en = f"is reached at {at(clock)}, after it closes at {at(late)}."
            fault("window", en, f"se llega a las {at(clock)}, después del cierre a las {at(late)}.", target)
        slack = min(slack, waited + max(late - clock, 0.0))
        clock += service
    clock = departure = departure + min(waited, slack)
    times = []
    for drive, early, service in zip(drives, opens, services, strict=True):
        times.append((clock + drive, max(clock + drive, early)))
        clock = times[-1][1] + service

    quantities = problem.demand[stops].tolist() if route.quantities is None else [float(q) for q in route.quantities]
    load, distance = _tidy(math.fsum(quantities)), _tidy(math.fsum(legs))
    for stop, count in Counter(stops).items():
        if stop in problem.depots:
            fault("depot", "is listed as a stop. Routes leave depots out.", "figura como parada. Omítalo.", stop)
        elif count > 1 and problem.split:
            fault("repeated", "is visited twice by one route.", "una misma ruta la visita dos veces.", stop)
    if _exceeds(load, vehicle.capacity):
        has, limit = number(load), number(vehicle.capacity)
        fault("capacity", f"carries {has}, above the capacity of {limit}.", f"lleva {has}, y la capacidad es {limit}.")
    if _exceeds(clock, departure + vehicle.shift):
        has, limit = at(clock - departure), at(vehicle.shift)
        fault("shift", f"takes {has}, above the working day of {limit}.", f"dura {has}, y la jornada es de {limit}.")
    if _exceeds(distance, vehicle.max_distance):
        has, limit = number(distance), number(vehicle.max_distance)
        fault("max-distance", f"covers {has}, above the limit of {limit}.", f"recorre {has}, y el límite es {limit}.")
    visits = tuple(Visit(stop, amount, *time) for stop, amount, time in zip(stops, quantities, times, strict=False))
    cost = vehicle.fixed_cost + vehicle.distance_cost * distance + vehicle.stop_cost * len(stops)
    return RouteReport(route.vehicle, visits, load, distance, departure, clock, _tidy(cost))


def _check_stops(problem: RoutingProblem, delivered: dict[int, list[float]], violations: list[Violation]) -> list[int]:
    """Checks each stop's visits against its demand, and returns the stops that are owed something."""

    def fault(rule: str, en: str, es: str, stop: int) -> None:
        who = problem.label(stop)
        violations.append(Violation(rule, Text(f"{who}: {en}", f"{who.es}: {es}"), None, stop))

    missing = []
    demands = problem.demand.tolist()
    for stop in problem.stops.tolist():
        amounts, demand = delivered.get(stop, []), demands[stop]
        total = math.fsum(amounts)
        if not amounts:
            if not problem.optional[stop] and problem.family_of[stop] < 0:
                missing.append(stop)
                fault("missing", "is left out.", "queda sin visitar.", stop)
        elif len(amounts) > 1 and not (problem.split and demand > 0):
            count = len(amounts)
            fault("repeated", f"is visited {count} times, not once.", f"se visita {count} veces, no una.", stop)
        elif demand > 0 and min(amounts) <= 0:
            fault("quantity", "a visit delivers nothing.", "una visita no entrega nada.", stop)
        elif _exceeds(total, demand) or _exceeds(demand, total):
            owed = problem.split and total < demand
            missing += [stop] * owed
            en = f"receives {number(total)}, but its demand is {number(demand)}."
            es = f"recibe {number(total)}, pero su demanda es {number(demand)}."
            fault("missing" if owed else "quantity", en, es, stop)
    return missing


def _check_families(problem: RoutingProblem, delivered: dict[int, list[float]], violations: list[Violation]) -> int:
    """Checks each family's quota, and returns the number of visits that are lacking."""
    short = 0
    for position, family in enumerate(problem.families, 1):
        visited = sum(member in delivered for member in family.members)
        if visited != family.visits:
            name = family.name or position
            en = f"Family {name}: {visited} of its members are visited, but exactly {family.visits} must be."
            es = f"Familia {name}: se visitan {visited} de sus miembros, pero deben ser exactamente {family.visits}."
            violations.append(Violation("family-short" if visited < family.visits else "family", Text(en, es)))
            short += max(family.visits - visited, 0)
    return short


def result_fields(
    problem: RoutingProblem, report: RoutingReport | None, front: tuple[RoutingReport, ...] = ()
) -> dict[str, Any]:
    """The routing fields of a result document."""
    fields: dict[str, Any] = {"objective": problem.objective, "rounding": problem.rounding, "routes": []}
    if report is not None:
        fields |= _plan_fields(problem, report)
    if front or problem.objective == "pareto":
        fields["front"] = [{"cost": point.cost, **_plan_fields(problem, point)} for point in front]
    return fields


def _plan_fields(problem: RoutingProblem, report: RoutingReport) -> dict[str, Any]:
    routes = [
        {
            "stops": [
                {
                    "index": visit.index,
                    "id": problem.ids[visit.index],
                    "quantity": int(visit.quantity) if visit.quantity.is_integer() else visit.quantity,
                    "start": round(visit.start, 9),
                    "arrival": round(visit.arrival, 9),
                }
                for visit in route.visits
            ],
            "vehicle": route.vehicle,
            "depot": problem.fleet[route.vehicle].depot,
            "load": route.load,
            "distance": route.distance,
            "departure": round(route.departure, 9),
            "finish": round(route.finish, 9),
            "duration": round(route.duration, 9),
            "cost": route.cost,
        }
        for route in report.routes
        if route.visits
    ]
    totals = {name: getattr(report, name) for name in ("vehicles", "distance", "time", "longest", "profit")}
    return {**totals, "routes": routes, "unvisited": list(report.unvisited), "missing": list(report.missing)}
