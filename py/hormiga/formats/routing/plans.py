"""Routing plans as files: result JSON, CVRPLIB, SINTEF and VROOM solutions, TSPLIB tours and sheets."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from itertools import groupby

from hormiga.formats.parsing.records import Record, as_whole, wrong
from hormiga.formats.parsing.rows import Row, rows
from hormiga.formats.parsing.source import Source, quoted
from hormiga.formats.routing.benchmarks import tsplib
from hormiga.formats.routing.benchmarks.tsplib.document import Document
from hormiga.formats.routing.benchmarks.vroom import plans as vroom
from hormiga.outcome import RoutingOutcome
from hormiga.routing.editing.assign import assign_vehicles
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Json, Text, number

_ROUTE = re.compile(r"(?im)^[ \t]*+(Route|Quantities|Type)[ \t]*+#?[ \t]*+(\d{1,9})[ \t]*+:(.*)")
_FIRST_ROUTE = re.compile(r"(?i)Route[ \t]*+#?[ \t]*+\d++[ \t]*+:[\d \t]*+(?:\n|$)")
_SINTEF = re.compile(r"(?is)Instance name[ \t]*+:.*?\n[ \t]*+Solution[ \t:]*+\n")  # a header, free up to "Solution"
_COST = re.compile(r"(?im)^[ \t]*+Cost[ \t:]++\d")
_TOUR_KEYS = ("NAME", "COMMENT", "TYPE", "DIMENSION", "TOUR_SECTION")
_MOST_LISTED_VEHICLES = 1000  # of a mixed fleet, whose solution has a line for every vehicle


def recognises(source: Source) -> bool:
    """Whether the file is a plan and nothing else."""
    if isinstance(document := source.json, dict):
        return document.get("format") == "hormiga-result" or "routes" in document
    return bool(_FIRST_ROUTE.match(source.head) or _SINTEF.match(source.head)) or tsplib.is_tour(source)


def read(problem: RoutingProblem, source: Source) -> RoutingPlan | None:
    """The plan in a file that is not JSON, or None if it holds none."""
    if tsplib.is_tour(source):
        return _read_tour(problem, source)
    if _ROUTE.search(source.head) or _COST.match(source.head):
        return _read_solution(problem, source)
    from hormiga.formats.routing.sheets import plan_sheet

    return plan_sheet.read(problem, source) if plan_sheet.recognises(source) else None


def from_dict(problem: RoutingProblem, document: Json) -> RoutingPlan:
    """The plan in a result or in VROOM's answer. Of a result's route it needs only the `index` of each stop."""
    top = Record(document)
    listed = [{"stops": route} if isinstance(route, list) else route for route in top.items("routes")]
    records = [Record(route, f"routes[{index}]") for index, route in enumerate(listed)]
    tasks = vroom.task_places(problem)
    choices = [_possible_vehicles(problem, record) for record in records]
    routes = [
        Route(vroom.stops_of(record, tasks, problem.fleet[possible[0]].depot))
        if "steps" in record
        else _route(problem, record, tasks)
        for record, possible in zip(records, choices, strict=True)
    ]
    return assign_vehicles(problem, routes, choices)


def _route(problem: RoutingProblem, record: Record, tasks: vroom.Places) -> Route:
    if "stops" not in record:
        raise wrong(record.at("stops"), None, "a list of stops", "una lista de paradas")
    stops, quantities = [], []
    for position, stop in enumerate(record.items("stops")):
        path = f"{record.at('stops')}[{position}]"
        visit = Record(stop if isinstance(stop, dict) else {"index": as_whole(stop, path)}, path)
        index, last = visit.whole("index"), problem.size - 1
        if problem.source.get("format") == "vroom":  # the first release listed its depots otherwise
            index = tasks.get(("job", visit.text("id")), index)
        if index > last:
            en, es = f"a place of this instance, 0 to {last}", f"un lugar de esta instancia, de 0 a {last}"
            raise wrong(visit.at("index"), index, en, es)
        stops.append(index)
        quantities.append(visit.number("quantity", float(problem.demand[index]), least=-1e15))
    in_full = quantities == problem.demand[stops].tolist() and not problem.split
    for reload in sorted(record.records("reloads"), key=lambda reload: -reload.whole("after")):
        if reload.whole("index") not in problem.depots:
            raise wrong(reload.at("index"), reload.get("index"), "a depot of this instance", "un depósito")
        stops.insert(reload.whole("after"), reload.whole("index"))
        quantities.insert(reload.whole("after"), 0.0)
    return Route(tuple(stops), None if in_full else tuple(quantities))


def _possible_vehicles(problem: RoutingProblem, record: Record) -> list[int]:
    types = range(len(problem.fleet))
    if "steps" in record:
        ids = vroom.vehicle_ids(problem)
        return [index for index in types if str(ids[index]) == record.text("vehicle")] or list(types)
    if "vehicle" in record:
        if record.whole("vehicle") not in types:
            en, es = f"a vehicle type, 0 to {types[-1]}", f"un tipo de vehículo, de 0 a {types[-1]}"
            raise wrong(record.at("vehicle"), record.get("vehicle"), en, es)
        return [record.whole("vehicle")]
    return [index for index in types if problem.fleet[index].depot == record.get("depot")] or list(types)


def _read_solution(problem: RoutingProblem, source: Source) -> RoutingPlan:
    lines: dict[str, dict[int, Row]] = {"route": {}, "quantities": {}, "type": {}}
    in_header = bool(_SINTEF.match(source.head))
    for row in rows(source):
        if in_header:
            in_header = row.text.rstrip(" \t:").lower() != "solution"
        elif match := _ROUTE.match(row.text):
            kind, label = lines[match[1].lower()], int(match[2])
            if label in kind:
                raise row.fault(
                    f"route {label} is given twice. Renumber it.", f"la ruta {label} se repite. Renumérela."
                )
            kind[label] = Row(row.line, match[3])
        elif not row.text[0].isalpha() or re.match(r"(?i)route(?!s)", row.text):
            raise row.fault(
                f'expected a line such as "Route #1: 5 3 8", but found {quoted(row.text)}.',
                f'se esperaba una línea como "Route #1: 5 3 8", pero hay {quoted(row.text)}.',
            )
    routes, choices, numbered = [], [], _numbered_vehicles(problem)
    for label, row in lines["route"].items():
        route = _solution_route(problem, row, lines["quantities"].get(label))
        possible = numbered[label - 1 : label] or list(range(len(problem.fleet)))
        if given := lines["type"].get(label):
            possible = _possible_vehicles(problem, Record({"vehicle": given.whole(given.text.strip())}))
        if route.stops:
            routes.append(route)
            choices.append(possible)
    return assign_vehicles(problem, routes, choices)


def _solution_route(problem: RoutingProblem, row: Row, amounts: Row | None) -> Route:
    stops = [row.whole(word) for word in row.words]
    if unknown := [stop for stop in stops if stop >= problem.size]:
        raise row.fault(
            f"there is no place {unknown[0]}: they count from 0 to {problem.size - 1}. Is this the right instance?",
            f"no existe el lugar {unknown[0]}: van de 0 a {problem.size - 1}. ¿Es esta la instancia correcta?",
        )
    if len(stops) > 1 and stops[0] == stops[-1] and stops[0] in problem.depots:
        stops = stops[1:-1]
    route = Route(tuple(stops))
    if amounts is None:
        return route
    words = amounts.fields(len(stops), Text("a quantity per stop", "una cantidad por parada"))
    return dataclasses.replace(route, quantities=tuple(map(amounts.amount, words)))


def _numbered_vehicles(problem: RoutingProblem) -> list[int]:
    """The type of each vehicle of a mixed fleet, in PyVRP's order; empty when the vehicles cannot be listed."""
    counts = [_MOST_LISTED_VEHICLES + 1 if vehicle.count is None else vehicle.count for vehicle in problem.fleet]
    if len(counts) == 1 or sum(counts) > _MOST_LISTED_VEHICLES:
        return []
    return [index for index, count in enumerate(counts) for _ in range(count)]


def _read_tour(problem: RoutingProblem, source: Source) -> RoutingPlan:
    """A tour is a cycle of node numbers that ends at -1. Each return to a depot starts a new route."""
    ids = problem.ids
    is_numbered = all(key.isdecimal() for key in ids) and ids != tuple(map(str, range(problem.size)))
    places = {key if is_numbered else str(place + 1): place for place, key in enumerate(ids)}
    cycles: list[list[int]] = [[]]
    document = Document(source, _TOUR_KEYS)
    section = document.first("TOUR_SECTION")
    # LKH-3 numbers a copy of the depot for each further vehicle, after the last node.
    spare = min((document.whole("DIMENSION") or 0) - problem.size, (problem.fleet[0].count or problem.size) - 1)
    if len(problem.depots) == 1:
        places = {str(problem.size + 1 + copy): problem.depots[0] for copy in range(spare)} | places
    for row, word in section.words() if section else ():
        if word == "-1":
            cycles.append([])
        elif (node := str(row.whole(word))) in places:
            cycles[-1].append(places[node])
        else:
            en, es = "Is this the right instance?", "¿Es esta la instancia correcta?"
            raise row.fault(f"there is no node {node}. {en}", f"no existe el nodo {node}. {es}")
    routes, depots = [], set(problem.depots)
    for cycle in cycles:
        start = next((at for at, place in enumerate(cycle) if place in depots), 0)
        runs = groupby(cycle[start:] + cycle[:start], depots.__contains__)
        routes += [Route(tuple(run)) for at_depot, run in runs if not at_depot]
    return assign_vehicles(problem, routes, [list(range(len(problem.fleet)))] * len(routes))


def write_solution(result: RoutingOutcome) -> bytes:
    """A CVRPLIB solution. Lines of `Quantities` and `Type` add what that format cannot say."""
    problem = result.problem
    if result.plan is None or result.cost is None:
        en = "A .sol file holds a valid plan of routes, and this result has none. Save it as JSON."
        raise InputError(Text(en, "Un .sol guarda un plan de rutas válido, y este resultado no lo tiene. Use JSON."))
    used = [route for route in result.plan.routes if route.stops]
    routes: Sequence[Route | None] = used
    numbered = _numbered_vehicles(problem)
    if numbered:  # route k is vehicle k's, and an idle vehicle has an empty one
        waiting = {index: iter([route for route in used if route.vehicle == index]) for index in set(numbered)}
        routes = [next(waiting[index], None) for index in numbered]
    lines, extras = [], []
    for label, route in enumerate(routes, 1):
        stops = route.stops if route else ()  # a depot among them is a reload
        lines.append(" ".join([f"Route #{label}:", *map(str, stops)]))
        if problem.split and route:
            amounts = route.quantities or (problem.demand * problem.is_stop)[list(stops)].tolist()
            extras.append(" ".join([f"Quantities #{label}:", *(f"{amount:.15g}" for amount in amounts)]))
        if route and len(problem.fleet) > 1 and not numbered:
            extras.append(f"Type #{label}: {route.vehicle}")
    return "\n".join([*lines, *extras, f"Cost {number(result.cost)}", ""]).encode()
