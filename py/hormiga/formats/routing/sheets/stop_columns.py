"""Where a stop is and when it is open, from the several ways that a sheet can say so."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from urllib.parse import unquote

import numpy as np

from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets.geography import parse_angle
from hormiga.formats.tables.cells import Stored, parse_number, parse_time
from hormiga.formats.tables.table import Row, Table
from hormiga.routing.metric import Floats
from hormiga.text import Text

_RANGE = re.compile(r"\s*[-–—]\s*|\s+(?:to|a|hasta)\s+")
_PAIR = re.compile(r"\s*;\s*|,\s+|\s+(?=[-+\d])|(?<=\d),(?=[-+]|\d+\.)")
_DEGREES = r"(-?\d{1,3}\.\d{1,20})"
# In a map's link: the place itself, else the point asked for. The middle of the view (@lat,lon) may be neither.
_PINS = (
    re.compile(rf"!3d{_DEGREES}!4d{_DEGREES}"),
    re.compile(rf"[?&]mlat={_DEGREES}&mlon={_DEGREES}"),
    re.compile(rf"(?:[?&](?:q|query|ll|destination)=|^geo:){_DEGREES},[ +]?{_DEGREES}"),
)


def _derive(table: Table, names: dict[str, str], cells_of: Callable[[Row], tuple[str, ...]]) -> Table:
    """A table of new fields, each reported under the title of the field that `names` says it comes from."""
    header = Row(table.header.line, tuple(table.headers[table.columns[origin]] for origin in names.values()))
    rows = tuple(Row(row.line, cells_of(row)) for row in table.rows)
    return Table(table.sheet, header, rows, {name: at for at, name in enumerate(names)}, table.decimal, table.notes)


def _halves(table: Table, name: str, into: tuple[str, str], separator: re.Pattern[str], example: str) -> Table:
    def split(row: Row) -> tuple[str, ...]:
        cell = row.cell(table.columns[name]).strip("()[]-" if name == "window" else "()[]")
        if name == "coordinates" and (pin := next(filter(None, (each.search(unquote(cell)) for each in _PINS)), None)):
            return pin.groups()
        parts = separator.split(cell[:200]) if cell else ["", ""]
        if len(parts) != 2 or "://" in cell:
            en, es = f"{quoted(cell)} is not understood. Write it like", f"{quoted(cell)} no se entiende. Escriba así:"
            raise table.error(row, name, Text(f"{en} {example}.", f"{es} {example}."))
        return tuple(parts)

    return _derive(table, dict.fromkeys(into, name), split)


def _in_degrees(cell: str) -> str:
    """Degrees never reach a thousand, so each cell's one point or comma is its decimal mark."""
    angle = parse_angle(cell.replace("−", "-"))
    return cell if angle is None else Stored(repr(angle))


def read_coordinates(table: Table, swap: bool, *, required: bool) -> Floats | None:
    """(x, y) or (lon, lat) for each row. They may be lacking only when not `required`."""
    if "coordinates" in table:
        table = _halves(table, "coordinates", ("lat", "lon"), _PAIR, "-25.282, -57.635")
    axes = ("lon", "lat") if "lat" in table and "lon" in table else ("x", "y")
    if not all(axis in table for axis in axes):
        if required:
            raise table.error(table.header, None, _NO_COORDINATES)
        return None
    if "lat" in axes:
        at = [table.columns[axis] for axis in axes]
        table = _derive(table, {a: a for a in axes}, lambda row: tuple(_in_degrees(row.cell(each)) for each in at))
    points = np.array([table.numbers(axis, math.nan, signed=True) for axis in axes]).T
    if blanks := np.argwhere(np.isnan(points)).tolist():
        row, axis = table.rows[blanks[0][0]], axes[blanks[0][1]]
        if required:
            count = int(np.isnan(points).any(axis=1).sum())
            en = f"the coordinate is missing (rows like this: {count}). Fill it in, or remove the row."
            es = f"falta la coordenada (filas así: {count}). Complétela o quite la fila."
            raise table.error(row, axis, Text(en, es))
        en = f"Line {row.line} lacks a coordinate, so the places are drawn from the matrix, not where they are."
        table.note(Text(en, f"A la línea {row.line} le falta una coordenada: los lugares se dibujan según la matriz."))
        return None
    points = np.ascontiguousarray(points[:, ::-1] if swap else points)
    if "lat" in axes:
        _check_degrees(table, points)
    return points


_NO_COORDINATES = Text(
    "there are no columns lat and lon, or x and y. Addresses are not looked up, since nothing leaves this device. "
    "Copy each place's coordinates from a map into a column called coordinates (like -25.282, -57.635), say which "
    "columns hold them (--column), or give a distance matrix (--distances).",
    "no hay columnas lat y lon, o x e y. Las direcciones no se buscan, porque nada sale de este dispositivo. "
    "Copie de un mapa las coordenadas de cada lugar a una columna coordenadas (como -25.282, -57.635), indique qué "
    "columnas las tienen (--column) o dé una matriz de distancias (--distances).",
)


def _check_degrees(table: Table, points: Floats) -> None:
    if not (wrong := np.argwhere(np.abs(points) > (180, 90)).tolist()):
        return
    index, axis = wrong[0]
    value, limit = f"{points[index, axis]:.10g}", (180, 90)[axis]
    en, es = "Check its decimal mark.", "Revise su signo decimal."
    if (np.abs(points) <= (90, 180)).all():
        en = "Latitude and longitude look swapped: swap them (--swap)."
        es = "La latitud y la longitud parecen intercambiadas: intercámbielas (--swap)."
    elif (np.abs(points[index]) <= (90, 180)).all():
        en, es = "This row's latitude and longitude look swapped.", "La latitud y la longitud parecen intercambiadas."
    message = Text(f"{value} is outside -{limit} to {limit}. {en}", f"{value} no está entre -{limit} y {limit}. {es}")
    raise table.error(table.rows[index], ("lon", "lat")[axis], message)


def _with_day_fractions(table: Table) -> Table:
    """A time cell that has lost its format is a fraction of a day: 0.354166667 is 8:30."""
    names = [name for name in ("open", "close") if name in table and not table.time_unit(name)]
    days = {cell: parse_number(cell.replace(",", ".")) for name in names for cell in table.texts(name)}
    minutes = {cell: 1440 * day for cell, day in days.items() if day}
    if (
        not minutes
        or min(minutes.values()) >= 1440
        or any(m > 1440 or abs(m - round(m)) > 0.1 for m in minutes.values())
    ):
        return table
    times = {cell: "{:02}:{:02}".format(*divmod(round(value), 60)) for cell, value in minutes.items()}
    cell, time = next(iter(times.items()))
    en = f"Times were read as fractions of a day, as a spreadsheet stores them: {cell} is {time}."
    table.note(Text(en, f"Las horas se leyeron como fracciones de día, como en una hoja de cálculo: {cell} es {time}."))
    at = {name: table.columns[name] for name in ("open", "close") if name in table}
    return _derive(
        table, {n: n for n in at}, lambda row: tuple(times.get(row.cell(c), row.cell(c)) for c in at.values())
    )


def read_windows(table: Table, geographic: bool) -> tuple[list[float], list[float], bool]:
    """When each row opens and closes, and whether those are times of day."""
    if "window" in table:
        table = _halves(table, "window", ("open", "close"), _RANGE, "8:00-12:00")
    if geographic:
        table = _with_day_fractions(table)
    opens, closes = table.times("open", 0.0), table.times("close", math.inf)
    cells = [
        (row, name, row.cell(at))
        for name, at in table.columns.items()
        if name in ("open", "close")
        for row in table.rows
    ]
    timed = any(":" in cell or parse_time(cell) is not None for _, _, cell in cells)
    plain = [
        (row, name, cell, value)
        for row, name, cell in cells
        if (value := parse_number(cell.replace(",", "."))) and not table.time_unit(name)
    ]
    hourly = [entry for entry in plain if entry[3] <= 24]
    if timed and hourly:
        row, name, cell, _ = hourly[0]
        en = f"{cell} could be hours or minutes, since other cells are times of day. Write it like 8:00."
        es = f"{cell} puede ser horas o minutos, ya que otras celdas son horas del día. Escríbalo como 8:00."
        raise table.error(row, name, Text(en, es))
    if plain and (timed or (geographic and (len(hourly) == len(plain) or max(entry[3] for entry in plain) > 1440))):
        row, _, cell, _ = plain[0]
        en = f"Line {row.line}: {cell} was read as minutes after midnight. For a time of day, write it like 8:00."
        es = f"Línea {row.line}: {cell} se leyó como minutos desde la medianoche. Para una hora, escriba 8:00."
        table.note(Text(en, es))
    for row, early, late in zip(table.rows, opens, closes, strict=True):
        if late < early:
            first, last = (row.cell(table.columns[name]) for name in ("open", "close"))
            en = f"closes at {last}, before it opens at {first}. Use the 24-hour clock; 1:00 the next day is 25:00."
            es = f"cierra a las {last}, antes de abrir a las {first}. Use 24 horas; la 1:00 del día siguiente es 25:00."
            raise table.error(row, "close", Text(en, es))
    return opens, closes, geographic or timed or any(table.time_unit(name) for name in ("open", "close"))
