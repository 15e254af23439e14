"""A vehicles sheet: a row for each type of vehicle."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence

from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets.places import Directory
from hormiga.formats.tables.table import Row, Sheet, Table, find_table, is_total
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.text import InputError, Text

FIELDS = {
    "name": ("nombre", "vehicle", "vehículo", "vehicle type", "tipo de vehículo", "type", "tipo", "van", "truck", "id"),
    "count": ("cantidad", "number", "número", "quantity", "qty", "available", "disponibles", "vehicles", "vehículos"),
    "capacity": ("capacidad", "max load", "payload", "carga máxima", "load", "carga"),
    "depot": ("depósito", "almacén", "bodega", "base", "warehouse", "start depot"),
    "fixed_cost": ("costo fijo", "coste fijo", "fixed", "fijo", "cost per day", "daily cost", "costo por día"),
    "distance_cost": (
        *("costo por km", "coste por km", "costo por distancia", "cost per km", "cost/km", "costo/km", "per km"),
        *("cost per distance", "per distance cost", "unit distance cost", "variable cost", "costo variable"),
    ),
    "stop_cost": ("costo por parada", "coste por parada", "cost per stop", "cost per delivery", "pago por entrega"),
    "shift": ("jornada", "turno", "working day", "max duration", "max time", "duración máxima", "hours", "horas"),
    "max_distance": ("distancia máxima", "max km", "km máximos", "range", "autonomía"),
}


def find_fleet(sheets: Sequence[Sheet], decimal: str | None = None) -> Table | None:
    table = find_table(sheets, FIELDS, lambda found: "capacity" in found or len(found) >= 2, decimal=decimal)
    if table:
        table.rows = tuple(row for row in table.rows if not is_total(row))
    return table


def with_fleet(problem: RoutingProblem, sheets: Sequence[Sheet], decimal: str | None = None) -> RoutingProblem:
    """The problem with the vehicles in the first of `sheets` that lists some."""
    try:
        table = find_fleet(sheets, decimal)
        if table is None or not table.rows:
            raise InputError(
                Text(
                    "No vehicles were found. Use a header row such as name, count, capacity, and a row for each type.",
                    "No se encontraron. Use un encabezado como nombre, cantidad, capacidad, y una fila por tipo.",
                )
            )
        fleet = _read(table, problem)
    except InputError as error:
        raise InputError(_about(error.message)) from None
    return dataclasses.replace(problem, fleet=fleet, notes=(*problem.notes, *map(_about, table.notes)))


def _about(message: Text) -> Text:
    return Text(f"Vehicles: {message}", f"Vehículos: {message.es}")


def _read(table: Table, problem: RoutingProblem) -> tuple[VehicleType, ...]:
    places = Directory(problem.ids, problem.names)
    shifts = table.times("shift", math.inf)
    fleet = tuple(
        map(
            VehicleType,
            map(str, table.texts("name")),
            table.integers("count", None if "count" in table else 1),
            table.numbers("capacity", math.inf),
            [
                _depot(table, row, cell, problem, places)
                for row, cell in zip(table.rows, table.texts("depot"), strict=True)
            ],
            table.numbers("fixed_cost", 0.0),
            table.numbers("distance_cost", 1.0),
            table.numbers("stop_cost", 0.0),
            shifts,
            table.numbers("max_distance", math.inf),
        )
    )
    if "count" not in table:
        en = "There is no count column, so each row is one vehicle."
        table.note(Text(en, "No hay columna de cantidad, así que cada fila es un vehículo."))
    if problem.clock and min(shifts) <= 24:
        en = f"A shift of {min(shifts):g} was read as minutes. For hours, write it like 8:00 or 8 h."
        table.note(Text(en, f"Una jornada de {min(shifts):g} se leyó en minutos. Para horas, escriba 8:00 u 8 h."))
    if unused := ", ".join(map(quoted, table.unused())):
        table.note(Text(f"These columns are not used: {unused}.", f"Estas columnas no se usan: {unused}."))
    for depot in sorted(set(problem.depots) - {vehicle.depot for vehicle in fleet})[:3]:
        who = problem.label(depot)
        en, es = "has none. Name it in a depot column.", "no tiene ninguno. Nómbrelo en una columna depósito."
        table.note(Text(f"{who} {en}", f"{who.es} {es}"))
    return fleet


def _depot(table: Table, row: Row, cell: str, problem: RoutingProblem, places: Directory) -> int | None:
    if not cell:
        return problem.depots[0] if problem.depots else None
    found = [place for place in places.find(cell) if place in problem.depots]
    if len(found) != 1:
        known = ", ".join(quoted(problem.ids[depot]) for depot in problem.depots[:10])
        en = f"{quoted(cell)} does not name one depot. Use one of: {known}."
        raise table.error(row, "depot", Text(en, f"{quoted(cell)} no identifica un depósito. Use uno de: {known}."))
    return found[0]
