"""A dispatcher's work on the page: sheets and their columns, edits, and moving a stop to another route."""

from __future__ import annotations

import base64
import dataclasses
from contextlib import suppress
from typing import Any

import numpy as np

from hormiga import formats
from hormiga.formats import templates
from hormiga.formats.parsing.source import Source
from hormiga.formats.routing.edits import Draft
from hormiga.formats.routing.sheets import attachments
from hormiga.formats.routing.sheets.fleet_sheet import is_fleet
from hormiga.formats.routing.sheets.geography import looks_swapped
from hormiga.formats.tables.sheets import read_sheets
from hormiga.page import instance_of, plan_of, problem_of
from hormiga.page.importing import inspect, mend
from hormiga.routing.check import RoutingReport, check
from hormiga.routing.editing import reassign
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Text, number

Document = dict[str, Any]

_EDITS = (
    *(Draft.set_stop, Draft.set_column, Draft.place_stop, Draft.add_stop, Draft.remove_stop, Draft.swap_axes),
    *(Draft.set_vehicle, Draft.add_vehicle, Draft.remove_vehicle, Draft.drop_matrices),
)


def template(name: str, language: str = "en") -> bytes:
    return templates.template(name, language)


def preview(data: str, options: Document | None = None) -> Document | None:
    """What was understood of a stops sheet, even one that cannot be read; None for any other file."""
    seen = inspect(data, "", _sheet_options(options))
    if seen is None or seen["kind"] != "stops":
        return None
    table = seen["tables"][0]
    columns = {key: header for header, key in zip(table["headers"], table["fields"], strict=True) if key}
    facts = {key: seen[key] for key in ("sheets", "located", "doubtful")}
    return table | facts | {"columns": columns, "fields": table["labels"]}


def read(data: str, filename: str, options: Document, instance: Document | None = None) -> Document:
    """A sheet read anew, with matrix files as base64. `instance`'s vehicles and rules are kept, and its roads."""
    files = {key: base64.b64decode(options[key]) for key in ("distances", "durations") if options.get(key)}
    problem = formats.read_problem(base64.b64decode(data), filename, **options | files)
    if instance is not None and (old := problem_of(instance)).depots == problem.depots:
        kept = {key: getattr(old, key) for key in ("fleet", "objective", "split", "open_routes")}
        if problem.speed and old.speed:
            kept["speed"] = old.speed
        unmoved = old.coordinates is not None and np.array_equal(old.coordinates, np.asarray(problem.coordinates))
        if unmoved and problem.distances is None and problem.durations is None:
            kept |= {key: getattr(old, key) for key in ("distances", "durations", "speed", "roads")}
        problem = dataclasses.replace(problem, **kept)
    return instance_of(problem)


def attach(instance: Document, kind: str, data: str) -> Document:
    """The instance with a file of "distances", "durations" or "fleet"."""
    file: dict[str, Any] = {kind: base64.b64decode(data)}
    return instance_of(attachments.attach(problem_of(instance), **file))


def identify(instance: Document, data: str) -> list[str]:
    """What a file that is no problem could add to this one: "plan", "distances", "durations" or "fleet"."""
    problem, file = problem_of(instance), base64.b64decode(data)
    readers = {
        ("plan",): lambda: formats.read_plan(problem, file),
        ("distances", "durations"): lambda: attachments.attach(problem, distances=file),
        ("fleet",): lambda: is_fleet(read_sheets(Source(file))),
    }
    for kinds, reader in readers.items():
        with suppress(InputError):
            if reader():
                return list(kinds)
    return []


def offers(instance: Document) -> list[Document]:
    """The known traps that the instance is in, each with the `id` of its remedy."""
    problem, found = problem_of(instance), []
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


def edit(instance: Document, plan: Document | None, action: str, arguments: Document) -> Document:
    """One change to the stops or the fleet. A new stop joins the plan where it breaks no rule, if there is a place."""
    problem = problem_of(instance)
    draft = Draft(problem, plan_of(problem, plan) if plan else RoutingPlan())
    {change.__name__: change for change in _EDITS}[action](draft, **arguments)
    problem, routes = draft.finish()
    if action == "add_stop" and routes.routes:
        faults = check(problem, routes).rank[0]
        best = reassign.choices(problem, routes, problem.size - 1)[0].report
        routes = best.plan if best.rank[0] <= faults else routes
    return {
        "instance": instance_of(problem),
        "plan": _plan(routes) if routes.routes else None,
        "remarks": draft.remarks,
    }


def move(instance: Document, plan: Document, stop: int, origin: int | None, target: Document) -> Document:
    """What taking a stop to a `reassign.Target` would do."""
    problem = problem_of(instance)
    routes = plan_of(problem, plan)
    return _outcome(check(problem, routes), reassign.move(problem, routes, stop, origin, reassign.Target(**target)))


def moves(instance: Document, plan: Document, stop: int, origin: int | None) -> list[Document]:
    """Where a stop could go, the best first; last, what leaving it out would do."""
    problem: RoutingProblem = problem_of(instance)
    routes = plan_of(problem, plan)
    before = check(problem, routes)
    possible = reassign.choices(problem, routes, stop, origin)
    if stop not in before.unvisited:
        possible.append(reassign.move(problem, routes, stop, origin, reassign.Target()))
    return [_outcome(before, each) for each in possible if each.report.plan != routes]


def _sheet_options(options: Document | None) -> Document:
    return {key: value for key, value in (options or {}).items() if key in ("columns", "decimal", "sheet")}


def _plan(plan: RoutingPlan) -> Document:
    def visits(route: Any) -> list[Document]:
        if route.quantities is None:
            return [{"index": stop} for stop in route.stops]
        return [{"index": stop, "quantity": amount} for stop, amount in zip(route.stops, route.quantities, strict=True)]

    return {"routes": [{"stops": visits(route), "vehicle": route.vehicle} for route in plan.routes if route.stops]}


def _outcome(before: RoutingReport, moved: reassign.Move) -> Document:
    """`broken` lists the rules that are broken anew, or otherwise than before."""
    after, known = moved.report, {violation.message for violation in before.violations}
    return {
        "target": dataclasses.asdict(moved.target),
        "between": moved.between,
        "plan": _plan(after.plan),
        "change": after.cost - before.cost,
        "broken": [violation.message for violation in after.violations if violation.message not in known],
    }


CALLS = (template, inspect, mend, preview, read, attach, identify, offers, edit, move, moves)
