"""A dispatcher's stops sheet, with the vehicles and matrices that its workbook may also hold."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from hormiga.formats.parsing.source import Source, limit_stops, quoted
from hormiga.formats.routing.osrm import DEFAULT_SPEED
from hormiga.formats.routing.sheets import attachments
from hormiga.formats.routing.sheets.fleet_sheet import find_fleet, with_fleet
from hormiga.formats.routing.sheets.geography import doubts
from hormiga.formats.routing.sheets.matrix_sheet import Kind, read_matrix
from hormiga.formats.routing.sheets.stop_columns import read_coordinates, read_windows
from hormiga.formats.routing.sheets.stop_fields import (
    ADDRESS_HEADERS,
    DEPOT_WORDS,
    FIELDS,
    LABELS,
    PICKUP_WORDS,
    STOP_WORDS,
)
from hormiga.formats.tables.cells import is_ambiguous, parse_flag
from hormiga.formats.tables.table import HEADER_SEARCH_ROWS, Sheet, Table, find_table, fold, read_sheets
from hormiga.routing.metric import Floats
from hormiga.routing.problem import Family, RoutingProblem, VehicleType
from hormiga.text import InputError, Text

OPTIONS = ("columns", "decimal", "sheet", "swap", "distances", "durations")
MOST_PREVIEWED_COLUMNS = 200

Columns = Mapping[str, str | None]

_AMOUNTS = ("x", "y", "demand", "open", "close", "service", "prize", "penalty")
_EXPORTED_PLAN = ("route vehicle order id name arrival", "ruta vehiculo orden id nombre llegada")
_POSITION_FIELDS = ("lat", "lon", "x", "y", "coordinates")


def recognises(source: Source, **options: object) -> bool:
    if source.is_zip or options.get("columns"):
        return True
    sheets = read_sheets(source)
    fields = {**FIELDS, "address": tuple(ADDRESS_HEADERS)}
    return find_table(sheets, fields, lambda found: len(found) >= 2 or _located(found)) is not None or bool(
        options.get("distances") or options.get("durations")
    )


def read(
    source: Source,
    *,
    columns: Columns | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    swap: bool = False,
    distances: bytes | None = None,
    durations: bytes | None = None,
) -> RoutingProblem:
    sheets = read_sheets(source)
    table = find_stops(sheets, columns, decimal, sheet)
    if table is None or not table.rows:
        raise InputError(
            Text(
                "No stops were found. Use a header row with name, lat, lon (or x, y), and below it a row per place.",
                "No se encontraron paradas. Use un encabezado con nombre, lat, lon (o x, y) y una fila por lugar.",
            )
        )
    if not columns and "type" not in table and fold(" ".join(table.headers[:6])) in _EXPORTED_PLAN:
        en = "This is an exported plan, which has no depot. Open its stops first, then check the plan against them."
        raise InputError(
            Text(en, "Es un plan exportado, sin depósito. Abra primero sus paradas y luego revise el plan.")
        )
    table.question_unread({}, LABELS)
    others = _other_sheets(table, sheets)
    depots = _depots(table)
    limit_stops(len(table.rows) - len(depots))
    ids, names = _ids(table), tuple(map(str, table.texts("name")))
    matrices: dict[Kind, Floats] = {}
    files: dict[Kind, bytes | None] = {"distances": distances, "durations": durations}
    for kind, data in files.items():
        if data is not None:
            matrices[kind], notes = attachments.read_matrix_file(data, kind, ids, names, decimal)
        elif kind in others:
            matrices[kind], notes = read_matrix(others[kind], kind, ids, names, decimal)
        else:
            continue
        table.notes += notes
    problem = _problem(table, source.stem, ids, names, depots, matrices, swap)
    if "fleet" in others:
        problem = with_fleet(problem, [others["fleet"]], decimal)
    return attachments.with_notes(problem, *doubts(problem), *attachments.unit_doubts(problem))


def preview(
    source: Source, columns: Columns | None = None, decimal: str | None = None, sheet: str | None = None
) -> dict[str, Any] | None:
    """The columns that were understood and the first rows, also of a sheet that `read` refuses."""
    sheets = read_sheets(source)
    table = find_stops(sheets, columns, decimal, sheet)
    if table is None and sheets and source.json is None:
        first = next((each for each in sheets if each.name == sheet), sheets[0])
        at = max(range(min(len(first.rows), HEADER_SEARCH_ROWS)), key=lambda at: sum(map(bool, first.rows[at].cells)))
        table = Table(first, first.rows[at], first.rows[at + 1 :], {})
    if table is None or not table.rows or len(table.headers) > MOST_PREVIEWED_COLUMNS:
        return None
    if not table.columns and len(table.headers) < 2:
        return None
    doubtful = any(is_ambiguous(cell) for name in table.columns if name in _AMOUNTS for cell in table.texts(name))
    facts = {"sheets": [each.name for each in sheets], "located": _located(table.columns), "doubtful": doubtful}
    width = range(len(table.headers))
    shown = {
        "sheet": table.sheet.name,
        "line": table.header.line,
        "headers": list(table.headers),
        "columns": {name: table.title(name) for name in table.columns},
        "rows": [{"line": row.line, "cells": [row.cell(at)[:80] for at in width]} for row in table.rows[:6]],
        "count": len(table.rows),
    }
    return shown | facts | {"fields": LABELS}


def find_stops(
    sheets: Sequence[Sheet], columns: Columns | None = None, decimal: str | None = None, sheet: str | None = None
) -> Table | None:
    """The table of stops: one with coordinates if there is any, and one called Stops before the others."""
    if sheet is not None:
        known = ", ".join(quoted(each.name) for each in sheets)
        if not (sheets := [each for each in sheets if fold(each.name) == fold(sheet)]):
            en, es = f"There is no sheet {quoted(sheet)}.", f"No hay una hoja {quoted(sheet)}."
            raise InputError(Text(f"{en} Choose one of: {known}.", f"{es} Elija una de: {known}."))
    sheets = sorted(sheets, key=lambda each: {"stops": 0, None: 1}.get(attachments.role_of(each), 2))
    for enough in (_located, bool):
        table = find_table(sheets, FIELDS, enough, columns=columns, decimal=decimal, keys=_POSITION_FIELDS)
        if table:
            _settle_columns(table, columns or {})
            return table
    return None


def _located(found: Collection[str]) -> bool:
    return "coordinates" in found or {"lat", "lon"} <= set(found) or {"x", "y"} <= set(found)


def _settle_columns(table: Table, chosen: Columns) -> None:
    """Frees the columns that others make needless, and names stops by their address when nothing else does."""
    position = next((way for way in (("lat", "lon"), ("coordinates",), ("x", "y")) if all(f in table for f in way)), ())
    needless = [name for name in _POSITION_FIELDS if position and name not in position]
    needless += ["window"] * ("open" in table or "close" in table) + ["visits"] * ("family" not in table)
    for name in needless:
        table.columns.pop(name, None)
    free = [at for at in range(len(table.headers)) if at not in table.columns.values()]
    address = next((at for at in free if fold(table.headers[at]) in ADDRESS_HEADERS), None)
    if address is not None and "name" not in table and "name" not in chosen:
        table.columns["name"] = address


def _other_sheets(table: Table, sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    others: dict[str, Sheet] = {}
    for sheet in sheets:
        if sheet is table.sheet:
            continue
        role = attachments.role_of(sheet)
        if role is None and (fleet := find_fleet([Sheet(sheet.name, sheet.rows[:5])])) and "capacity" in fleet:
            role = "fleet"
        if role and role != "stops" and role not in others:
            others[role] = sheet
        else:
            read, unread = quoted(table.sheet.name), quoted(sheet.name)
            en = f"The stops come from sheet {read}. Sheet {unread} was not read."
            table.note(Text(en, f"Las paradas vienen de la hoja {read}. La hoja {unread} no se leyó."))
    return others


def _ids(table: Table) -> tuple[str, ...]:
    """The id, else the name, else the position; a repeated one is numbered."""
    ids: dict[str, None] = {}
    uses: dict[str, int] = {}
    for index, (key, name) in enumerate(zip(table.texts("id"), table.texts("name"), strict=True)):
        base = candidate = str(key or name or index)
        while candidate in ids:
            uses[base] = uses.get(base, 1) + 1
            candidate = f"{base} ({uses[base]})"
        ids[candidate] = None
    return tuple(ids)


def _depots(table: Table) -> tuple[int, ...]:
    kinds = [fold(cell) for cell in table.texts("type")]
    ticked = "type" in table and not DEPOT_WORDS.isdisjoint(fold(table.headers[table.columns["type"]]).split())
    marked = [bool(parse_flag(kind)) if ticked else not DEPOT_WORDS.isdisjoint(kind.split()) for kind in kinds]
    if not PICKUP_WORDS.isdisjoint(kinds):
        en = "Pickups are planned as deliveries: every quantity counts against the capacity for the whole route."
        table.note(
            Text(en, "Las recogidas se planifican como entregas: toda cantidad ocupa capacidad en toda la ruta.")
        )
    if not (any(marked) and (ticked or set(kinds) <= DEPOT_WORDS | STOP_WORDS)) and "type" in table:
        table.carried.add(table.columns["type"])
    if any(marked):
        return tuple(index for index, is_depot in enumerate(marked) if is_depot)
    first = table.texts("name")[0] or table.texts("id")[0]
    if "type" in table or (first and DEPOT_WORDS.isdisjoint(fold(first).split())):
        who = f", {quoted(first)}," if first else ""
        en = f'The first row{who} is the depot. To choose another, write "depot" beside it in a column called type.'
        es = f'La primera fila{who} es el depósito. Para elegir otro, escriba "depósito" a su lado en una columna tipo.'
        table.note(Text(en, es))
        named = zip(table.rows, table.texts("name"), strict=True)
        if other := next(((row.line, quoted(name)) for row, name in named if fold(name) in DEPOT_WORDS), None):
            en = f"Line {other[0]}, {other[1]}, looks like the depot, but was read as a stop."
            table.note(Text(en, f"La línea {other[0]}, {other[1]}, parece el depósito, pero se leyó como parada."))
    return (0,)


def _problem(
    table: Table,
    name: str,
    ids: tuple[str, ...],
    names: tuple[str, ...],
    depots: tuple[int, ...],
    matrices: Mapping[Kind, Floats],
    swap: bool,
) -> RoutingProblem:
    coordinates = read_coordinates(table, swap, required=not matrices)
    geographic = coordinates is not None and "x" not in table
    distances, durations = matrices.get("distances"), matrices.get("durations")
    if coordinates is None and distances is None:
        distances = durations
        en = "There are only travel times, so they stand for the distances too."
        table.note(Text(en, "Solo hay tiempos de viaje, así que también hacen de distancias."))
    opens, closes, clock = read_windows(table, geographic)
    if clock and not geographic and durations is None:
        en = "Until a speed is given (--speed), one unit of distance takes one minute."
        table.note(Text(en, "Mientras no se indique una velocidad (--speed), una unidad de distancia lleva un minuto."))
    prize, penalty = table.numbers("prize", 0.0), table.numbers("penalty", 0.0)
    if "optional" not in table and any(prize + penalty):
        table.note(
            Text(
                "A stop is required, whatever its prize or penalty, unless it is made optional: in a column called "
                "optional, or all at once (--optional).",
                "Una parada es obligatoria, sea cual sea su premio o penalización, salvo que se marque como opcional: "
                "en una columna opcional, o todas a la vez (--optional).",
            )
        )
    return RoutingProblem(
        name=name,
        coordinates=coordinates,
        metric="great-circle" if geographic else "euclidean",
        distances=distances,
        durations=durations,
        speed=DEFAULT_SPEED if geographic and durations is None else None,
        clock=clock,
        ids=ids,
        names=names,
        depots=depots,
        demand=_demands(table, depots),
        open=np.array(opens),
        close=np.array(closes),
        service=np.array(table.times("service", 0.0)),
        prize=np.array(prize),
        penalty=np.array(penalty),
        optional=np.array(table.flags("optional")),
        families=_families(table, depots),
        fleet=tuple(VehicleType(ids[depot] if len(depots) > 1 else "", depot=depot) for depot in depots),
        columns=table.unused(),
        notes=tuple(table.notes),  # last, since reading a column may add one
    )


def _demands(table: Table, depots: tuple[int, ...]) -> Floats:
    demands = np.array(table.numbers("demand", 0.0))
    for depot in depots:
        if demands[depot]:
            line, amount = table.rows[depot].line, table.texts("demand")[depot]
            en = f"Line {line} is a depot, so its demand of {amount} is not delivered. If it is a stop, add the depot."
            es = f"La línea {line} es un depósito: su demanda de {amount} no se entrega."
            table.note(Text(en, f"{es} Si es una parada, agregue el depósito."))
            demands[depot] = 0
    return demands


def _families(table: Table, depots: tuple[int, ...]) -> tuple[Family, ...]:
    members: dict[str, list[int]] = {}
    quotas: dict[str, int] = {}
    spellings: dict[str, str] = {}
    for index, (cell, visits) in enumerate(zip(table.texts("family"), table.integers("visits", None), strict=True)):
        if not cell or index in depots:
            continue
        name = spellings.setdefault(cell.casefold(), str(cell))
        members.setdefault(name, []).append(index)
        if visits is not None and quotas.setdefault(name, visits) != visits:
            en = f"family {quoted(name)} asks for {visits} visits here and {quotas[name]} above. Give one number."
            es = f"la familia {quoted(name)} pide {visits} visitas aquí y {quotas[name]} arriba. Indique un número."
            raise table.error(table.rows[index], "visits", Text(en, es))
    if len(quotas) < len(members):
        en = "Where a family has no number of visits, only one of its stops is visited."
        table.note(Text(en, "Si una familia no indica su número de visitas, se visita solo una de sus paradas."))
    return tuple(Family(tuple(stops), quotas.get(name, 1), name) for name, stops in members.items())
