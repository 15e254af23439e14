"""The dispatcher's board: edits of stops and vehicles, moves by hand, and remedies for the stops that are left out."""

from __future__ import annotations

import dataclasses

from hormiga.formats.routing.edits import Draft
from hormiga.formats.routing.sheets.geography import looks_swapped
from hormiga.formats.routing.sheets.review import NO_CAPACITY, review
from hormiga.page import instance_of, plan_of, routing, routing_of
from hormiga.routing.check import RoutingReport, check
from hormiga.routing.day import locking
from hormiga.routing.editing import reassign
from hormiga.routing.editing import remedies as fitting
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Json, Text, number

_EDITS = (
    *(Draft.set_stop, Draft.set_column, Draft.place_stop, Draft.add_stop, Draft.remove_stop, Draft.swap_axes),
    *(Draft.set_vehicle, Draft.add_vehicle, Draft.remove_vehicle, Draft.drop_matrices),
    *(Draft.add_load, Draft.set_status),
)


def offers(instance: Json) -> list[Json]:
    """The known traps that the instance is in, each with the `id` of its remedy."""
    problem, found = routing_of(instance), []
    if problem.metric == "great-circle" and problem.coordinates is not None and looks_swapped(problem.coordinates):
        en, es = "Latitude and longitude look swapped.", "La latitud y la longitud parecen intercambiadas."
        found.append({"id": "swap", "message": Text(en, es)})
    largest = max((vehicle.capacity for vehicle in problem.fleet if vehicle.count != 0), default=float("inf"))
    heavy = [stop for stop in problem.stops.tolist() if problem.demand[stop] > largest]
    if heavy and not problem.split:
        who, demand = problem.label(heavy[0]), number(problem.demand[heavy[0]])
        en = f"{who} needs {demand}, and the largest vehicle carries {number(largest)}."
        es = f"{who.es} necesita {demand} y el vehículo más grande lleva {number(largest)}."
        found.append({"id": "split", "message": Text(en, es)})
    return found


def edit(instance: Json, plan: Json | None, action: str, arguments: Json) -> Json:
    """One change to the stops or the fleet. Unless `join` is false, a new stop joins the plan if it fits."""
    joins = action == "add_stop" and arguments.pop("join", True)
    problem = routing_of(instance)
    draft = Draft(problem, plan_of(problem, plan) if plan else RoutingPlan())
    {change.__name__: change for change in _EDITS}[action](draft, **arguments)
    problem, routes = draft.finish()
    problem = reviewed(problem)
    if joins and routes.routes:
        faults = check(problem, routes).rank[0]
        best = reassign.choices(problem, routes, problem.size - 1)[0].report
        routes = best.plan if best.rank[0] <= faults else routes
    return {
        "instance": instance_of(problem),
        "plan": plan_document(routes) if routes.routes else None,
        "remarks": draft.remarks,
    }


def move(instance: Json, plan: Json, stops: list[int], origin: int | None, target: Json) -> Json:
    """What taking stops to a `reassign.Target` would do."""
    problem, routes = _freed(instance, plan, stops)
    moved = reassign.move_all(problem, routes, stops, origin, reassign.Target(**target))
    return _outcome(check(problem, routes), moved)


def moves(instance: Json, plan: Json, stops: list[int], origin: int | None) -> list[Json]:
    """Where stops could go, the best first; last, what leaving them out would do."""
    problem, routes = _freed(instance, plan, stops)
    before = check(problem, routes)
    possible = reassign.choices(problem, routes, stops[0], origin, stops[1:])
    possible.append(reassign.move_all(problem, routes, stops, origin, reassign.Target()))
    return [_outcome(before, each) for each in possible if each.report.plan != routes]


def take(instance: Json, plan: Json, stops: list[int], origin: int | None, target: Json, word: str | None) -> Json:
    """Makes a move. With a `word` for nameless vans, locks stops to their new route, or a route to its new order."""
    problem, routes = _freed(instance, plan, stops)
    before, wanted = check(problem, routes), reassign.Target(**target)
    moved = reassign.move_all(problem, routes, stops, origin, wanted)
    routes = RoutingPlan(tuple(route for route in moved.report.plan.routes if route.stops))
    host = next((at for at, route in enumerate(routes.routes) if stops[0] in route.stops), None)
    locked = ""
    if word and host is not None and problem.depots:
        vehicle = routes.routes[host].vehicle
        if problem.fleet[vehicle].sealed or (wanted.route == origin and origin is not None and len(stops) == 1):
            hold: locking.Hold = "route" if problem.fleet[vehicle].sealed else "order"
            (problem, routes), locked = locking.hold_route(problem, routes, host, hold, word), "order"
        elif able := [stop for stop in stops if problem.allowed[vehicle, stop]]:
            (problem, routes), locked = locking.lock_stops(problem, routes, able, word), "stops"
    moved = dataclasses.replace(moved, report=check(problem, routes))
    return _outcome(before, moved) | {"instance": instance_of(problem), "plan": plan_document(routes), "locked": locked}


def _freed(instance: Json, plan: Json, stops: list[int]) -> tuple[RoutingProblem, RoutingPlan]:
    """A person may move what is locked. Only goods that are on board cannot change vans."""
    problem = routing_of(instance)
    routes = plan_of(problem, plan)
    if problem.features & {"locks", "sequence"}:
        ends = [end for stop in stops for end in (stop, int(problem.partner[stop])) if end >= 0]
        problem = locking.unlock_stops(problem, ends)
    return problem, routes


def remedies(instance: Json, plan: Json, stops: list[int]) -> list[list[Json]]:
    """For each of some left-out stops, the changes that would fit it in."""
    problem = routing_of(instance)
    routes = plan_of(problem, plan)
    return [[{"kind": r.kind, "label": r.label} for r in fitting.remedies(problem, routes, stop)] for stop in stops]


def remedy(instance: Json, plan: Json, stop: int, kind: str) -> Json | None:
    """Makes one of those changes, and fits in whatever else it makes room for."""
    problem = routing_of(instance)
    for found in fitting.remedies(problem, plan_of(problem, plan), stop):
        if found.kind == kind:
            routes = fitting.with_others(found.problem, found.plan)
            return {"instance": instance_of(found.problem), "plan": plan_document(routes)}
    return None


def columns(instance: Json) -> Json:
    return routing.columns(routing_of(instance))


def reviewed(problem: RoutingProblem) -> RoutingProblem:
    """Without the doubts that a change has settled. The page asks for a capacity itself."""
    notes = review(problem).notes if problem.fates else problem.notes
    return dataclasses.replace(problem, notes=tuple(note for note in notes if not note.startswith(NO_CAPACITY)))


def plan_document(plan: RoutingPlan) -> Json:
    def visits(route: Route) -> list[Json]:
        if route.quantities is None:
            return [{"index": stop} for stop in route.stops]
        return [{"index": stop, "quantity": amount} for stop, amount in zip(route.stops, route.quantities, strict=True)]

    return {"routes": [{"stops": visits(route), "vehicle": route.vehicle} for route in plan.routes if route.stops]}


def _outcome(before: RoutingReport, moved: reassign.Move) -> Json:
    """`broken` lists the rules that are broken anew, or otherwise than before."""
    after, known = moved.report, {violation.message for violation in before.violations}
    return {
        "target": dataclasses.asdict(moved.target),
        "between": moved.between,
        "change": after.cost - before.cost,
        "broken": [violation.message for violation in after.violations if violation.message not in known],
    }


CALLS = (offers, edit, move, moves, take, remedies, remedy, columns)
