"""The routing fields of a result document."""

from __future__ import annotations

from collections.abc import Iterable

from hormiga.routing.changes import changes
from hormiga.routing.problem import FEATURES, RoutingProblem
from hormiga.routing.report import RouteReport, RoutingReport, Visit
from hormiga.routing.rules import in_force
from hormiga.routing.unserved import unserved

Fields = dict[str, object]


def result_fields(
    problem: RoutingProblem, report: RoutingReport | None, front: tuple[RoutingReport, ...] = ()
) -> Fields:
    """Reasons are `Text`s, still to be put into one language."""
    fields: Fields = {"objective": problem.objective, "rounding": problem.rounding, "serve": problem.serve}
    fields |= {"loads": list(problem.loads), "rules": rules_checked(problem), "routes": [], "unserved": []}
    if report is not None:
        fields |= _plan_fields(problem, report)
        fields["unserved"] = [dict(vars(stop)) for stop in unserved(problem, report)]
        if listed := changes(problem, report):
            fields["changes"] = [dict(vars(change)) for change in listed]
    if front or problem.objective == "pareto":
        fields["front"] = [{"cost": point.cost, **_plan_fields(problem, point)} for point in front]
    if problem.fates:
        fields["columns"] = [fate.to_dict() for fate in problem.fates]
    return fields


def rules_checked(problem: RoutingProblem) -> list[str]:
    """The keys of FEATURES that a plan for this problem is checked against."""
    checked = {feature for rule in in_force(problem) for feature in rule.features}
    checked |= {"vehicle-limit", "families", "split", "loads", "collections", "several-windows", "release"}
    return [feature for feature in FEATURES if feature in checked & problem.features]


def _plan_fields(problem: RoutingProblem, report: RoutingReport) -> Fields:
    totals = {name: getattr(report, name) for name in ("vehicles", "distance", "time", "longest", "profit")}
    routes = [_route_fields(problem, route) for route in report.routes if route.visits]
    return {**totals, "routes": routes, "unvisited": list(report.unvisited), "missing": list(report.missing)}


def _route_fields(problem: RoutingProblem, route: RouteReport) -> Fields:
    """`stops` holds visits to stops only. A reload's or a break's `after` counts those that come before it."""
    names = [rest.name for rest in problem.fleet[route.vehicle].breaks]

    def after(position: int) -> int:
        return position - sum(reload.position < position for reload in route.reloads)

    return {
        "stops": [_visit_fields(problem, visit) for visit in route.visits],
        "vehicle": route.vehicle,
        "depot": problem.fleet[route.vehicle].depot,
        "start": route.start,
        "end": route.end,
        "load": route.load,
        "peak": _amounts(route.peak),
        "on_board": _amounts(route.on_board),
        "distance": route.distance,
        **{name: round(getattr(route, name), 9) for name in ("departure", "finish", "duration", "driving", "waiting")},
        "cost": route.cost,
        "reloads": [_visit_fields(problem, visit) | {"after": after(visit.position)} for visit in route.reloads],
        "breaks": [
            {
                "name": names[rest.index],
                "after": after(rest.position),
                "start": round(rest.start, 9),
                "duration": rest.duration,
                "on_duty": rest.on_duty,
            }
            for rest in route.breaks
        ],
    }


def _visit_fields(problem: RoutingProblem, visit: Visit) -> Fields:
    return {
        "index": visit.index,
        "id": problem.ids[visit.index],
        "quantity": int(visit.quantity) if visit.quantity.is_integer() else visit.quantity,
        "start": round(visit.start, 9),
        "arrival": round(visit.arrival, 9),
        "departure": round(visit.departure, 9),
        "on_board": _amounts(visit.on_board),
    }


def _amounts(amounts: Iterable[float]) -> list[float]:
    return [int(amount) if amount.is_integer() else round(amount, 9) + 0.0 for amount in amounts]
