"""A plan for maps and navigators: GeoJSON and GPX 1.1."""

from __future__ import annotations

import json
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from hormiga.formats.routing.exports.itinerary import (
    KINDS,
    Step,
    clock_time,
    is_mapped,
    route_title,
)
from hormiga.formats.routing.exports.records import Record, Records
from hormiga.formats.tables.writing import xml_safe
from hormiga.routing.roads.shapes import route_lines
from hormiga.text import InputError, Json, Text, localise, number

_NOT_SERVED = Text("Not served", "Sin atender")


def geojson(records: Records) -> bytes:
    """A line for each route, then points: the depots, the stops and reloads as they are visited, and the rest."""
    problem, report = records.problem, records.report
    if problem.coordinates is None:
        en = "GeoJSON needs coordinates, and this instance has only a matrix. Export CSV instead."
        raise InputError(Text(en, "GeoJSON necesita coordenadas y esta instancia solo tiene una matriz. Exporte CSV."))
    points = problem.coordinates[:, :2].tolist()

    def feature(shape: str, coordinates: Sequence[object], properties: Record) -> Json:
        return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties}

    features = []
    for position, line in enumerate(route_lines(problem, report.routes)):
        features.append(feature("LineString", line * 2 if len(line) == 1 else line, records.summary(position)))
    for depot in problem.depots:
        properties: Record = {"id": problem.ids[depot], "name": problem.names[depot], "depot": True}
        features.append(feature("Point", points[depot], properties))
    for position in range(len(report.routes)):
        visits = ((step.visit, record) for step, record in records.of_route(position) if step.visit)
        features += [feature("Point", points[visit.index], record) for visit, record in visits]
    features += [feature("Point", points[place], record) for place, record in records.of_unrouted()]
    document = {"type": "FeatureCollection", "name": problem.name, "features": features}
    if not is_mapped(problem):
        document["description"] = "The coordinates are the instance's own x and y, not longitude and latitude."
    if records.credit:
        document["attribution"] = records.credit
    return (json.dumps(document, ensure_ascii=False, allow_nan=False) + "\n").encode()


def gpx(records: Records) -> bytes:
    """Waypoints for the stops, a route through them for each driver, and a track where the roads' shapes are known."""
    problem, report, language = records.problem, records.report, records.language
    if problem.coordinates is None or not is_mapped(problem):
        en = "GPX needs latitudes and longitudes, and this instance has none. Export CSV instead."
        raise InputError(Text(en, "GPX necesita latitudes y longitudes, y esta instancia no las tiene. Exporte CSV."))
    points = problem.coordinates[:, :2].tolist()
    root = Element("gpx", version="1.1", creator="Hormiga", xmlns="http://www.topografix.com/GPX/1/1")
    _described(SubElement(root, "metadata"), problem.name, records.credit)
    placed = [[step for step in itinerary if step.place is not None] for itinerary in records.itineraries]
    titles = []
    for position, route in enumerate(report.routes):
        titles.append(route_title(problem, route, position, language))
        for step in placed[position]:
            if step.order and step.visit:
                name = f"{position + 1}.{step.order} {records.place_name(step.place)}"
                _described(_point(root, "wpt", points[step.visit.index]), name, _description(records, step))
    for stop, reason in records.reasons.items():
        name = f"{localise(_NOT_SERVED, language)}: {records.place_name(stop)}"
        _described(_point(root, "wpt", points[stop]), name, localise(reason, language))
    for title, listed in zip(titles, placed, strict=True):
        element = _described(SubElement(root, "rte"), title)
        for step in listed:
            name = f"{step.order or ''} {records.place_name(step.place)}".strip()
            _described(_point(element, "rtept", points[step.place or 0]), name, _description(records, step))
    for title, route, line in zip(titles, report.routes, route_lines(problem, report.routes), strict=True):
        if len(line) > len(route.path):
            segment = SubElement(_described(SubElement(root, "trk"), title), "trkseg")
            for point in line:
                _point(segment, "trkpt", point)
    indent(root, " ")
    return bytes(tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _point(parent: Element, tag: str, point: Sequence[float]) -> Element:
    return SubElement(parent, tag, lat=f"{point[1]:.7f}", lon=f"{point[0]:.7f}")


def _described(element: Element, name: str, description: str = "") -> Element:
    for tag, text in (("name", name), ("desc", description)):
        if text:
            SubElement(element, tag).text = xml_safe(text)
    return element


def _description(records: Records, step: Step) -> str:
    problem = records.problem
    parts = [clock_time(problem, step.start), localise(KINDS[step.kind], records.language) * (step.kind != "stop")]
    for sign, amounts in (("−", step.unloaded), ("+", step.collected)):
        parts += [f"{sign}{number(a)} {load}".strip() for a, load in zip(amounts, problem.loads, strict=False) if a]
    parts += [
        f"{title}: {cells[step.place or 0]}" for title, cells in problem.columns.items() if cells[step.place or 0]
    ]
    return " · ".join(filter(None, parts))
