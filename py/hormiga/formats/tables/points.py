"""The points of a GeoJSON, KML or GPX file as a sheet: a row for each, with its properties as columns."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from hormiga.formats.parsing.source import Source
from hormiga.formats.tables.cells import Stored, fold
from hormiga.formats.tables.rows import Sheet, collect_rows, tidy
from hormiga.text import InputError, Text

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

Point = dict[str, str]

_POSITION = re.compile("lat|latitude|latitud|lon|lng|long|longitude|longitud|x|y|coordinates")
_DRAWING = re.compile("(marker|stroke|fill|icon|style).*|ele|time|sym|link")
_DAMAGED = Text(
    "This map file cannot be read; it may be damaged. Export it again, as KML, GPX or GeoJSON.",
    "No se puede leer este archivo de mapa; puede estar dañado. Expórtelo de nuevo como KML, GPX o GeoJSON.",
)
_NO_POINTS = Text(
    "This map file has no points, only lines or areas. Mark each stop as a point, and export it again.",
    "Este archivo de mapa no tiene puntos, solo líneas o áreas. Marque cada parada como un punto y expórtelo de nuevo.",
)


def read_points(source: Source) -> Sheet | None:
    """None for any other file. Each point's line is its number in the file."""
    if re.search(r"<(\w+:)?(kml|gpx)[\s>]", source.head):
        found = list(_in_xml(source.text))
    elif isinstance(source.json, dict) and source.json.get("type") in ("FeatureCollection", "Feature", "MultiPoint"):
        found = list(_in_geojson(source.json))
    else:
        return None
    if skipped := found.count(None):
        en = f"Lines, areas and features with no position were left out: {skipped}."
        source.notes.append(Text(en, f"Se omitieron líneas, áreas y elementos sin posición: {skipped}."))
    return _as_sheet([point for point in found if point])


def read_kml(text: str) -> Sheet:
    return _as_sheet([point for point in _in_xml(text) if point])


def _as_sheet(points: Sequence[Point]) -> Sheet:
    if not points:
        raise InputError(_NO_POINTS)
    titles = list(dict.fromkeys(title for point in points for title in point))[:200]
    rows = ((line, [point.get(title, "") for title in titles]) for line, point in enumerate(points, 1))
    return Sheet("", collect_rows([(0, list(titles)), *rows]))


def _point(properties: dict[str, str], lon: str, lat: str) -> Point:
    kept = {
        key: value
        for key, value in properties.items()
        if not (_POSITION.fullmatch(fold(key)) or _DRAWING.fullmatch(key))
    }
    return kept | {"lat": lat, "lon": lon}


def _cell(value: object) -> str:
    if isinstance(value, list):
        return "; ".join("-".join(map(_cell, item)) if isinstance(item, list) else _cell(item) for item in value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(repr(value).removesuffix(".0"))
    return "" if value is None else tidy(value) if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _in_geojson(document: dict[str, object]) -> Iterator[Point | None]:
    single = document if document["type"] == "Feature" else {"geometry": document}
    features = document.get("features") if document["type"] == "FeatureCollection" else [single]
    if not isinstance(features, list) or not all(isinstance(feature, dict) for feature in features):
        raise InputError(_DAMAGED)
    plane = "crs" in document and not re.search("CRS84|4326|4258|4269|4674", json.dumps(document["crs"]))
    for feature in features:
        geometry, properties = feature.get("geometry") or {}, feature.get("properties") or {}
        if not isinstance(geometry, dict) or not isinstance(properties, dict):
            raise InputError(_DAMAGED)
        if geometry and geometry.get("type") not in ("Point", "MultiPoint"):
            yield None
            continue
        cells = {"id": _cell(feature["id"])} if "id" in feature else {}
        cells |= {key: _cell(value) for key, value in properties.items()}
        given = geometry.get("coordinates") or [None, None]  # a feature with no position is a row to mend
        for position in given if geometry.get("type") == "MultiPoint" and isinstance(given, list) else [given]:
            if not isinstance(position, list) or len(position) < 2:
                raise InputError(_DAMAGED)
            point = _point(cells, _cell(position[0]), _cell(position[1]))
            yield {{"lon": "x", "lat": "y"}.get(key, key): cell for key, cell in point.items()} if plane else point


def _in_xml(text: str) -> Iterator[Point | None]:
    from defusedxml import ElementTree

    try:
        root = ElementTree.fromstring(text.strip())
    except (ElementTree.ParseError, ValueError):
        raise InputError(_DAMAGED) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    for mark in root.iter("Placemark"):
        cells = _texts(mark, "name", "description", "address")
        cells |= {each.get("name", ""): tidy(each.findtext("value", "")) for each in mark.iter("Data")}
        cells |= {each.get("name", ""): tidy(each.text or "") for each in mark.iter("SimpleData")}
        position = [part.strip() for part in mark.findtext(".//Point/coordinates", "").split(",")]
        drawn = mark.find(".//coordinates") is not None
        yield _point(cells, *position[:2]) if len(position) > 1 else None if drawn else _point(cells, "", "")
    for mark in root.findall(".//wpt") or root.findall(".//rtept"):
        yield _point(_texts(mark, "name", "type", "cmt", "desc"), mark.get("lon", ""), mark.get("lat", ""))
    yield from (None for _ in root.iter("trk"))


def _texts(element: Element, *tags: str) -> dict[str, str]:
    titles = {"cmt": "comment", "desc": "description"}
    return {titles.get(tag, tag): tidy(text) for tag in tags if (text := element.findtext(tag))}
