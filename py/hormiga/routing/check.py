"""The routing checker: a plain loop over a plan, which shares no code with any solver."""

from __future__ import annotations

import math

from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import OMISSIONS, RouteReport, RoutingReport, Violation, Visit, tidy
from hormiga.routing.result import result_fields
from hormiga.routing.rules import in_force
from hormiga.routing.rules.families import check_families
from hormiga.routing.rules.fleet_size import check_fleet
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.visits import check_stops
from hormiga.text import InputError, Text

__all__ = ["RouteReport", "RoutingReport", "Violation", "Visit", "check", "check_route", "result_fields"]


def check(problem: RoutingProblem, plan: RoutingPlan) -> RoutingReport:
    checked = [check_route(problem, route, position) for position, route in enumerate(plan.routes)]
    violations = [violation for _, found in checked for violation in found]
    used = [route for route, _ in checked if route.visits]
    check_fleet(problem, used, violations)
    delivered: dict[int, list[float]] = {}
    for route in used:
        for visit in route.visits:
            delivered.setdefault(visit.index, []).append(visit.quantity)
    missing = check_stops(problem, delivered, violations)
    short = check_families(problem, delivered, violations)
    unvisited = [stop for stop in problem.stops.tolist() if stop not in delivered]
    skipped = [stop for stop in unvisited if not problem.required[stop] and problem.family_of[stop] < 0]
    driving = math.fsum(route.cost for route in used)
    penalties = math.fsum(problem.penalty[skipped])
    cost = tidy(driving + penalties + math.fsum(problem.prize[skipped]))
    longest = tidy(max((route.duration for route in used), default=0.0))
    unevenness = sum(len(route.visits) ** 2 for route in used)
    first = {"fleet": len(used), "longest": longest, "even": unevenness}.get(problem.objective, 0)
    visits = ((route.vehicle, visit.index) for route in used for visit in route.visits)
    handovers = math.fsum(problem.handover[visit] for visit in visits) if "usual" in problem.features else 0.0
    priority = (tidy(math.fsum(problem.priority[missing])),) if problem.serve == "most" else ()
    broken = sum(violation.rule not in OMISSIONS for violation in violations)
    return RoutingReport(
        plan=plan,
        routes=tuple(route for route, _ in checked),
        violations=tuple(violations),
        cost=cost,
        vehicles=len(used),
        distance=tidy(math.fsum(route.distance for route in used)),
        time=tidy(math.fsum(route.duration for route in used)),
        longest=longest,
        profit=tidy(math.fsum(problem.prize[list(delivered)]) - penalties - driving),
        unvisited=tuple(unvisited),
        missing=tuple(missing),
        rank=(broken, *priority, len(missing) + short, first, cost + handovers),
    )


def check_route(problem: RoutingProblem, route: Route, position: int = 0) -> tuple[RouteReport, list[Violation]]:
    """One route on its own, and the rules that it breaks whatever the rest of the plan."""
    _require_known(problem, route, position)
    if not len(route.stops):
        return RouteReport(route.vehicle), []
    journey, violations = Journey(problem, route), []
    for rule in in_force(problem):
        for fault in rule.check(journey):
            who = problem.route_name(route.vehicle, position)
            en, es = str(who), who.es
            if fault.stop is not None:
                en, es = f"{en}, {problem.label(fault.stop)}", f"{es}, {problem.label(fault.stop).es}"
            message = Text(f"{en}: {fault.what}", f"{es}: {fault.what.es}")
            violations.append(Violation(rule.name, message, position, fault.stop))
    return journey.report() if journey.stops else RouteReport(route.vehicle), violations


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
