"""A routing result for people and other tools: CSV, a workbook, GeoJSON, and the drivers' sheets."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from hormiga.formats.routing.exports.driver_sheets import clock_time, route_path, write_driver_sheets
from hormiga.formats.routing.osrm import known_legs
from hormiga.formats.routing.sheets.plan_sheet import vehicle_labels
from hormiga.formats.tables.cells import fold
from hormiga.formats.tables.sheets import Value, write_csv
from hormiga.formats.tables.workbook import write_xlsx
from hormiga.routing.check import RoutingReport, check
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.run import Result
from hormiga.text import InputError, Text, localise

Record = dict[str, Value]

_SPANISH = {
    "route": "ruta",
    "vehicle": "vehículo",
    "order": "orden",
    "id": "id",
    "name": "nombre",
    "arrival": "llegada",
    "start": "inicio",
    "departure": "salida",
    "quantity": "cantidad",
    "open": "abre",
    "close": "cierra",
    "distance": "distancia",
    "lat": "lat",
    "lon": "lon",
    "x": "x",
    "y": "y",
    "depot": "depósito",
    "stops": "paradas",
    "load": "carga",
    "finish": "fin",
    "duration": "duración",
    "cost": "costo",
}
_OWN_TITLES = frozenset(map(fold, (*_SPANISH, *_SPANISH.values())))


def write(result: Result, format: str, language: str = "en") -> bytes:
    """The plan as "csv", "xlsx", "geojson" or "html"."""
    problem, report = result.problem, result.report
    if format not in ("csv", "xlsx", "geojson", "html"):
        choices = "json, sol, csv, xlsx, geojson, html"
        en, es = f'Routes cannot be written as "{format}".', f'Las rutas no se pueden escribir como "{format}".'
        raise InputError(Text(f"{en} Choose one of: {choices}.", f"{es} Elija uno de: {choices}."))
    if report is None:
        raise InputError(Text("There is no plan to export. Solve first.", "No hay plan que exportar. Resuelva antes."))
    if not all(route.stops for route in report.plan.routes):  # so that messages number the routes as the sheets do
        report = check(problem, RoutingPlan(tuple(route for route in report.plan.routes if route.stops)))
    if format == "html":
        return write_driver_sheets(problem, report, language)
    if format == "geojson":
        return _geojson(problem, report)
    stops = _rows([record for _, record in _stop_records(problem, report)], language)
    if format == "csv":
        return write_csv(stops)
    sheets = {Text("Plan", "Plan"): stops, Text("Routes", "Rutas"): _rows(_route_records(problem, report), language)}
    if report.violations:
        title = Text("Broken rules", "Reglas incumplidas")
        sheets[title] = localise([[title], *([violation.message] for violation in report.violations)], language)
    return write_xlsx({localise(title, language): rows for title, rows in sheets.items()})


def _rows(records: list[Record], language: str) -> list[list[Value]]:
    keys = list(records[0]) if records else ["route", "vehicle", "order", "id", "name"]
    titles: list[Value] = [_SPANISH.get(key, key) if language == "es" else key for key in keys]
    return [titles, *([record.get(key) for key in keys] for record in records)]


def _time(problem: RoutingProblem, value: float) -> Value:
    if not math.isfinite(value):
        return None
    return clock_time(problem, value) if problem.clock else round(value, 6)


def _carried(problem: RoutingProblem) -> dict[str, tuple[str, ...]]:
    """The user's own columns, retitled where one could be taken for a column of ours."""
    columns: dict[str, tuple[str, ...]] = {}
    for title, cells in problem.columns.items():
        while fold(re.split(r"[(\[]", title)[0]) in _OWN_TITLES or title in columns:
            title = f"original {title}"
        columns[title] = cells
    return columns


def _stop_records(problem: RoutingProblem, report: RoutingReport) -> Iterator[tuple[int, Record]]:
    """A place and its record for every visit, then for every stop that is left out, which has no route."""
    carried, vehicles = _carried(problem), vehicle_labels(problem)
    windows = "windows" in problem.features

    def record(place: int, **visit: Value) -> tuple[int, Record]:
        fields: Record = dict.fromkeys(("route", "vehicle", "order"))
        fields |= {"id": problem.ids[place], "name": problem.names[place]}
        fields |= dict.fromkeys(("arrival", "start", "departure", "quantity", "distance")) | visit
        if windows:
            fields |= {"open": _time(problem, problem.open[place]), "close": _time(problem, problem.close[place])}
        if problem.coordinates is not None:
            x, y = problem.coordinates[place, :2].tolist()
            fields |= {"lat": y, "lon": x} if problem.metric == "great-circle" else {"x": x, "y": y}
        return place, fields | {title: cells[place] for title, cells in carried.items()}

    for number, route in enumerate(report.routes, 1):
        path = route_path(problem, route)
        legs = problem.distance(path[:-1], path[1:]).tolist()
        for order, (visit, leg) in enumerate(zip(route.visits, legs, strict=False), 1):
            yield record(
                visit.index,
                route=number,
                vehicle=vehicles[route.vehicle] if len(vehicles) > 1 else problem.fleet[0].name,
                order=order,
                arrival=_time(problem, visit.arrival),
                start=_time(problem, visit.start),
                departure=_time(problem, visit.start + float(problem.service[visit.index])),
                quantity=visit.quantity,
                distance=round(leg, 6) if math.isfinite(leg) else None,
            )
    yield from map(record, report.unvisited)


def _route_records(problem: RoutingProblem, report: RoutingReport) -> list[Record]:
    records: list[Record] = []
    for number, route in enumerate(report.routes, 1):
        vehicle = problem.fleet[route.vehicle]
        records.append(
            {
                "route": number,
                "vehicle": vehicle.name,
                "depot": "" if vehicle.depot is None else problem.names[vehicle.depot] or problem.ids[vehicle.depot],
                "stops": len(route.visits),
                "load": route.load,
                "distance": round(route.distance, 6),
                "departure": _time(problem, route.departure),
                "finish": _time(problem, route.finish),
                "duration": _time(problem, route.duration),
                "cost": round(route.cost, 6),
            }
        )
    return records


def _geojson(problem: RoutingProblem, report: RoutingReport) -> bytes:
    if problem.coordinates is None:
        en = "GeoJSON needs coordinates, and this instance has only a matrix. Export CSV instead."
        raise InputError(Text(en, "GeoJSON necesita coordenadas y esta instancia solo tiene una matriz. Exporte CSV."))
    points = [tuple(point) for point in problem.coordinates[:, :2].tolist()]
    roads = known_legs(problem)

    def feature(shape: str, coordinates: Any, properties: Record) -> dict[str, Any]:
        return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties}

    features = []
    for route, summary in zip(report.routes, _route_records(problem, report), strict=True):
        path = [points[place] for place in route_path(problem, route)]
        line = [path[0], *(point for leg in pairwise(path) for point in (*roads.get(leg, ()), leg[1]))]
        features.append(feature("LineString", line, summary))
    for depot in problem.depots:
        properties: Record = {"id": problem.ids[depot], "name": problem.names[depot], "depot": True}
        features.append(feature("Point", points[depot], properties))
    features += [feature("Point", points[place], record) for place, record in _stop_records(problem, report)]
    document = {"type": "FeatureCollection", "name": problem.name, "features": features}
    if problem.metric != "great-circle":
        document["description"] = "The coordinates are the instance's own x and y, not longitude and latitude."
    return (json.dumps(document, ensure_ascii=False, allow_nan=False) + "\n").encode()
