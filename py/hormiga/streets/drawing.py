"""A town as lines and labels, ready to be drawn."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.streets.extract import Extract, Lines
from hormiga.streets.geometry import displacement, essential
from hormiga.streets.osm.elements import Tags
from hormiga.streets.ragged import offsets, select

_CLASSES = {
    "highway": "motorway motorway_link trunk trunk_link",
    "main": "primary primary_link secondary secondary_link tertiary tertiary_link",
    "street": "unclassified residential living_street road pedestrian",
    "service": "service track",
    "path": "footway path cycleway steps bridleway",
}
_CLASS_OF = {kind: name for name, kinds in _CLASSES.items() for kind in kinds.split()}
_DETAIL = 1e-5  # degrees, about a metre
_STRAIGHT = 1e-4  # degrees that a street may stray from the line that its name is written on
_LABEL_SPACING = 0.004  # degrees: a name is written once in each square of this size


class Layer(NamedTuple):
    name: str
    starts: Indices
    points: Floats


class Label(NamedTuple):
    text: str
    kind: str  # the name of a layer, or a kind of settlement
    lon: float
    lat: float
    angle: float = 0.0  # degrees anticlockwise from east, between -90 and 90
    length: float = 0.0  # metres of straight line that it may take up


def _class_of(tags: Tags) -> str:
    if "highway" in tags:
        return "" if tags.get("area") == "yes" else _CLASS_OF.get(tags["highway"], "")
    return "ferry" if "route" in tags else "stream" if tags.get("waterway") == "stream" else "river"


def _simple(extract: Extract, lines: Lines, chosen: Indices, detail: float) -> tuple[Indices, Floats]:
    starts, items = select(lines.starts, chosen)
    points = extract.points[lines.nodes[items]]
    kept = essential(points, starts, detail)
    return offsets(kept)[starts], points[kept]


def layers(extract: Extract) -> list[Layer]:
    """From the bottom up. "water" is rings, to be filled together by the even-odd rule; the others are lines."""
    drawn = [Layer("water", *_simple(extract, extract.lakes, np.arange(len(extract.lakes.ids)), _DETAIL))]
    for lines, names in ((extract.waterways, ("stream", "river")), (extract.roads, ("ferry", *reversed(_CLASSES)))):
        classes = np.array(list(map(_class_of, lines.tags)), str)
        drawn += [Layer(name, *_simple(extract, lines, np.flatnonzero(classes == name), _DETAIL)) for name in names]
    return [layer for layer in drawn if len(layer.points)]


def labels(extract: Extract) -> list[Label]:
    """Settlements, and then the names of streets and rivers on their straightest stretches, the longest first."""
    found: dict[tuple[str, float, float], Label] = {}
    for lines in (extract.roads, extract.waterways):
        named = np.flatnonzero([bool("name" in tags and _class_of(tags)) for tags in lines.tags])
        starts, points = _simple(extract, lines, named, _STRAIGHT)
        tail = np.delete(np.arange(len(points)), starts[1:] - 1)
        east, north = displacement(points[tail], points[tail + 1]).T
        length, angle = np.hypot(east, north).round(), ((np.degrees(np.arctan2(north, east)) + 90) % 180 - 90).round(1)
        middle = ((points[tail] + points[tail + 1]) / 2).round(6)
        line = named[np.searchsorted(starts, tail, "right") - 1]
        rows = np.column_stack((line, middle, angle, length))[np.argsort(-length, kind="stable")]
        for at, lon, lat, *lie in rows.tolist():
            tags = lines.tags[int(at)]
            if (key := (tags["name"], lon // _LABEL_SPACING, lat // _LABEL_SPACING)) not in found:
                found[key] = Label(tags["name"], _class_of(tags), lon, lat, *lie)
    towns = [Label(town.names[0], town.kind, town.lon, town.lat) for town in extract.settlements]
    return towns + sorted(found.values(), key=lambda label: -label.length)
