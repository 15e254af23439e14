"""A dispatcher's work on the page: files that add to the stops, edits, and moving a stop to another route."""

from __future__ import annotations

import base64
import dataclasses
from contextlib import suppress

from hormiga import documents
from hormiga.formats import templates
from hormiga.formats.parsing.source import Source
from hormiga.formats.routing.edits import Draft
from hormiga.formats.routing.sheets import attachments
from hormiga.formats.routing.sheets.fleet_sheet import is_fleet
from hormiga.formats.routing.sheets.geography import looks_swapped
from hormiga.formats.routing.sheets.review import NO_CAPACITY, review
from hormiga.formats.tables.sheets import read_sheets
from hormiga.page import instance_of, plan_of, routing_of
from hormiga.page.importing import inspect, mend
from hormiga.routing.check import RoutingReport, check
from hormiga.routing.editing import reassign
from hormiga.routing.fields import describe_fields
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Json, Text, number

_EDITS = (
    *(Draft.set_stop, Draft.set_column, Draft.place_stop, Draft.add_stop, Draft.remove_stop, Draft.swap_axes),
    *(Draft.set_vehicle, Draft.add_vehicle, Draft.remove_vehicle, Draft.drop_matrices, Draft.add_load),
)


def template(name: str, language: str = "en") -> bytes:
    return templates.template(name, language)


def attach(instance: Json, kind: str, data: str) -> Json:
    """The instance with a file of "distances", "durations" or "fleet"."""
    file: Json = {kind: base64.b64decode(data)}
    return instance_of(_reviewed(attachments.attach(routing_of(instance), **file)))


def identify(instance: Json, data: str) -> list[str]:
    """What a file that is no problem could add to this one: "plan", "distances", "durations" or "fleet"."""
    problem, file = routing_of(instance), base64.b64decode(data)
    readers = {
        ("plan",): lambda: documents.read_plan(problem, file),
        ("distances", "durations"): lambda: attachments.attach(problem, distances=file),
        ("fleet",): lambda: is_fleet(read_sheets(Source(file))),
    }
    for kinds, reader in readers.items():
        with suppress(InputError):
            if reader():
                return list(kinds)
    return []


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
    """One change to the stops or the fleet. A new stop joins the plan where it breaks no rule, if there is a place."""
    problem = routing_of(instance)
    draft = Draft(problem, plan_of(problem, plan) if plan else RoutingPlan())
    {change.__name__: change for change in _EDITS}[action](draft, **arguments)
    problem, routes = draft.finish()
    problem = _reviewed(problem)
    if action == "add_stop" and routes.routes:
        faults = check(problem, routes).rank[0]
        best = reassign.choices(problem, routes, problem.size - 1)[0].report
        routes = best.plan if best.rank[0] <= faults else routes
    return {
        "instance": instance_of(problem),
        "plan": _plan(routes) if routes.routes else None,
        "remarks": draft.remarks,
    }


def move(instance: Json, plan: Json, stop: int, origin: int | None, target: Json) -> Json:
    """What taking a stop to a `reassign.Target` would do."""
    problem = routing_of(instance)
    routes = plan_of(problem, plan)
    return _outcome(check(problem, routes), reassign.move(problem, routes, stop, origin, reassign.Target(**target)))


def moves(instance: Json, plan: Json, stop: int, origin: int | None) -> list[Json]:
    """Where a stop could go, the best first; last, what leaving it out would do."""
    problem: RoutingProblem = routing_of(instance)
    routes = plan_of(problem, plan)
    before = check(problem, routes)
    possible = reassign.choices(problem, routes, stop, origin)
    if stop not in before.unvisited:
        possible.append(reassign.move(problem, routes, stop, origin, reassign.Target()))
    return [_outcome(before, each) for each in possible if each.report.plan != routes]


def _reviewed(problem: RoutingProblem) -> RoutingProblem:
    """Without the doubts that a change has settled. The page asks for a capacity itself."""
    notes = review(problem).notes if problem.fates else problem.notes
    return dataclasses.replace(problem, notes=tuple(note for note in notes if not note.startswith(NO_CAPACITY)))


def _plan(plan: RoutingPlan) -> Json:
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
        "plan": _plan(after.plan),
        "change": after.cost - before.cost,
        "broken": [violation.message for violation in after.violations if violation.message not in known],
    }


CALLS = (template, describe_fields, inspect, mend, attach, identify, offers, edit, move, moves)
