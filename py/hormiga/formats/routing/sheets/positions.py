"""Where each row is, from the several ways that a sheet can say so."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from urllib.parse import unquote

import numpy as np

from hormiga.doubts import Choice
from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets import addresses
from hormiga.formats.routing.sheets.geography import parse_angle
from hormiga.formats.tables.cells import is_blank, parse_number
from hormiga.formats.tables.columns import KEEP, Table
from hormiga.routing.metric import Floats
from hormiga.text import InputError, Text

WAYS = (("lat", "lon"), ("coordinates",), ("x", "y"))

_PAIR = re.compile(r"\s*;\s*|,\s+|\s+(?=[-+\d])|(?<=\d),(?=[-+]|\d+\.)")
_DEGREES = r"(-?\d{1,3}\.\d{1,20})"
# In a map's link: the place itself, else the point asked for. The middle of the view (@lat,lon) may be neither.
_PINS = (
    re.compile(rf"!3d{_DEGREES}!4d{_DEGREES}"),
    re.compile(rf"[?&]mlat={_DEGREES}&mlon={_DEGREES}"),
    re.compile(rf"(?:[?&](?:q|query|ll|destination)=|^geo:){_DEGREES},[ +]?{_DEGREES}"),
)
_WELL_KNOWN_TEXT = re.compile(r"POINT ?\( ?(\S+) (\S+) ?\)", re.IGNORECASE)

NO_COORDINATES = Text(
    "there are no columns lat and lon, x and y, or address. Add them, say which columns hold them (--column), or give "
    "a distance matrix (--distances).",
    "no hay columnas lat y lon, x e y, o dirección. Agréguelas, indique qué columnas las tienen (--column) o dé una "
    "matriz de distancias (--distances).",
)


def way_of(found: Collection[str], prefix: str = "") -> tuple[str, ...]:
    """The keys that give coordinates, if there are any."""
    keys = (tuple(prefix + name for name in way) for way in WAYS)
    return next((way for way in keys if all(key in found for key in way)), ())


def is_plane(table: Table, prefix: str = "") -> bool:
    return way_of(table.columns, prefix) == (f"{prefix}x", f"{prefix}y")


def read_positions(
    table: Table, prefixes: Sequence[str], swap: bool = False, locate: addresses.Locate | None = None
) -> dict[str, Floats]:
    """For each prefix, every row's (x, y) or (lon, lat): NaN where it has none, or a fault."""
    points = {prefix: _coordinates(table, prefix, swap) for prefix in prefixes}
    wanted = [
        (prefix, at, address)
        for prefix in prefixes
        for at, address in enumerate(addresses.addresses_of(table, prefix))
        if address and not is_plane(table, prefix)
        if all(is_blank(table.rows[at].cell(table.columns[key])) for key in way_of(table.columns, prefix))
    ]
    if wanted and locate:
        addresses.place(table, wanted, points, locate)
    return points


def is_given(table: Table, prefix: str) -> list[bool]:
    """By row, whether anything is written about this position."""
    columns = [table.texts(key) for key in (*way_of(table.columns, prefix), f"{prefix}address")]
    return [not all(map(is_blank, cells)) for cells in zip(*columns, strict=True)]


def require(table: Table, prefix: str, points: Floats, rows: Sequence[int]) -> None:
    """A fault for each of `rows` that has no position, unless it has one already."""
    way, named = way_of(table.columns, prefix), {(fault.line, fault.column) for fault in table.faults or ()}
    keys = [key for key in (*way, f"{prefix}address") if key in table]
    written = addresses.addresses_of(table, prefix)
    for at in np.array(rows, dtype=np.intp)[np.isnan(points[list(rows)]).any(axis=1)].tolist():
        row = table.rows[at]
        if any((row.line, table.title(key)) in named for key in keys):
            continue
        if written[at] and not way:
            raise table.error(table.header, f"{prefix}address", addresses.NO_MAP)
        key = next((key for key in keys if is_blank(row.cell(table.columns[key]))), None)
        if way:
            en, es = "the coordinate is missing. Fill it in", "falta la coordenada. Complétela"
        else:
            en, es = "the address is missing. Fill it in", "falta la dirección. Complétela"
        if written[at] and not is_plane(table, prefix):
            en, es = f"{en}, add a street map (--streets),", f"{es}, agregue un mapa de calles (--streets),"
        table.fault(row, key, Text(f"{en} or remove the row.", f"{es} o quite la fila."))


def _coordinates(table: Table, prefix: str, swap: bool) -> Floats:
    way = way_of(table.columns, prefix)
    if not way:
        return np.full((len(table.rows), 2), math.nan)
    if is_plane(table, prefix):
        points = np.array([table.numbers(key, math.nan, signed=True) for key in way]).T
    elif len(way) == 1:
        points = np.array(table.parsed(way[0], _pair, (math.nan, math.nan)))
        lon_first = re.match(r"\W*(lon|lng).*lat", table.title(way[0]), re.IGNORECASE)
        points = points if lon_first else points[:, ::-1]
    else:
        points = np.array([table.parsed(key, _degrees, math.nan) for key in way[::-1]]).T
    points = np.ascontiguousarray(points[:, ::-1] if swap else points)
    if not is_plane(table, prefix):
        _check_degrees(table, way, points)
    return points


def _degrees(cell: str) -> float:
    """Degrees never reach a thousand, so each cell's one point or comma is its decimal mark."""
    angle = parse_angle(cell.replace("−", "-"))
    if angle is None and (angle := parse_number(cell)) is None and (angle := parse_number(cell, ",")) is None:
        en = f"{quoted(cell)} is not a number of degrees. Write it like -25.282 or 25°17'S."
        raise InputError(Text(en, f"{quoted(cell)} no es un número de grados. Escríbalo como -25.282 o 25°17'S."))
    return angle


def _pair(cell: str) -> tuple[float, float]:
    """(lat, lon)"""
    if point := _WELL_KNOWN_TEXT.fullmatch(cell):
        return _degrees(point[2]), _degrees(point[1])
    pin = next(filter(None, (each.search(unquote(cell)) for each in _PINS)), None)
    parts = pin.groups() if pin else _PAIR.split(cell.strip("()[]")[:200])
    if len(parts) != 2 or ("://" in cell and not pin):
        en, es = f"{quoted(cell)} is not understood. Write it like", f"{quoted(cell)} no se entiende. Escriba así:"
        raise InputError(Text(f"{en} -25.282, -57.635.", f"{es} -25.282, -57.635."))
    return _degrees(parts[0]), _degrees(parts[1])


def _check_degrees(table: Table, way: tuple[str, ...], points: Floats) -> None:
    all_swapped = not (np.abs(points) > (90, 180)).any()
    for index, axis in np.argwhere(np.abs(points) > (180, 90)).tolist():
        value, limit = f"{points[index, axis]:.10g}", (180, 90)[axis]
        en, es = "Check its decimal mark.", "Revise su signo decimal."
        if all_swapped:
            en = "Latitude and longitude look swapped: swap them (--swap)."
            es = "La latitud y la longitud parecen intercambiadas: intercámbielas (--swap)."
        elif (np.abs(points[index]) <= (90, 180)).all():
            en = "This row's latitude and longitude look swapped."
            es = "La latitud y la longitud parecen intercambiadas."
        en, es = f"{value} is outside -{limit} to {limit}. {en}", f"{value} no está entre -{limit} y {limit}. {es}"
        table.fault(table.rows[index], way[axis - 1], Text(en, es))
        if all_swapped:
            return


def question_plane(table: Table) -> None:
    """Degrees under x and y would give distances in degrees."""
    axes = [[value for cell in table.texts(axis) if (value := parse_angle(cell)) is not None] for axis in "xy"]
    if not is_plane(table) or not all(axes):
        return
    values = [abs(value) for axis in axes for value in axis]
    fine = all("degrees" in table.shapes(table.columns[axis]) for axis in "xy")
    close = 0 < max(max(axis) - min(axis) for axis in axes) < 1 and 5 < max(values) <= 180  # as one town's are
    if max(values) > 1 and (fine or close):
        x, y = table.title("x"), table.title("y")
        en = f'Columns "{x}" and "{y}" were read as a plane, but look like degrees of longitude and latitude.'
        es = f'Las columnas "{x}" y "{y}" se leyeron como un plano, pero parecen grados de longitud y latitud.'
        choices = [
            Choice(KEEP, {"x": x, "y": y}),
            Choice(Text(f'"{y}" is the latitude', f'"{y}" es la latitud'), {"lon": x, "lat": y}),
            Choice(Text(f'"{x}" is the latitude', f'"{x}" es la latitud'), {"lat": x, "lon": y}),
        ]
        table.doubt("x", Text(en, es), choices)
