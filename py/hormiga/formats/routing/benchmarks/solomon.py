"""Solomon's format for routing with time windows, which Gehring and Homberger's instances share."""

from __future__ import annotations

import re

import numpy as np

from hormiga.formats.parsing.rows import NUMBER, Row, all_rows, is_numeric, number_nodes
from hormiga.formats.parsing.source import Source, limit_stops
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.text import InputError, Text

_VEHICLE = re.compile(r"(?im)^[ \t]*+VEHICLES?(?:[ \t:]*+$|[ \t]+NUMBER)")
_CUSTOMER = re.compile(r"(?im)^[ \t]*+CUST(?:OMERS?[ \t:]*+$|[ \t.]+NO)")
_COLUMNS = Text(
    "number, x, y, demand, ready time, due date, service time", "número, x, y, demanda, apertura, cierre, servicio"
)


def recognises(source: Source) -> bool:
    return bool(_VEHICLE.search(source.head) and _CUSTOMER.search(source.head))


def read(source: Source) -> RoutingProblem:
    lines = all_rows(source)
    fleet_at, table_at = (
        next((at for at, row in enumerate(lines) if heading.match(row.text)), 0) for heading in (_VEHICLE, _CUSTOMER)
    )
    vehicle = _vehicle(lines[fleet_at], lines[fleet_at:table_at])
    table = lines[table_at:]
    while table and _CUSTOMER.match(table[0].text):
        del table[0]
    if table and not is_numeric(table[0]) and not any(map(NUMBER.fullmatch, table[0].words)):
        del table[0]  # column titles in other words
    if table and table[-1].text.upper() == "EOF":
        del table[-1]
    if not table:
        en = "no rows follow CUSTOMER. List the depot first, then each customer."
        raise InputError(Text(en, "no hay filas tras CUSTOMER. Ponga el depósito y los clientes."), lines[-1].line)
    limit_stops(len(table) - 1)
    x, y, demand, opens, closes, service = np.array([_place(row) for row in table]).T
    return RoutingProblem(
        name=lines[fleet_at - 1].text if fleet_at else source.stem,
        coordinates=np.column_stack([x, y]),
        ids=tuple(map(str, number_nodes(table))),
        demand=demand,
        open=opens,
        close=closes,
        service=service,
        fleet=(vehicle,),
    )


def _vehicle(heading: Row, block: list[Row]) -> VehicleType:
    given = [(row, word) for row in block for word in row.words if re.search(r"\d", word)]
    if len(given) != 2:
        raise heading.fault(
            "VEHICLE needs two numbers, NUMBER and CAPACITY, before CUSTOMER. Write both.",
            "VEHICLE necesita dos números, NUMBER y CAPACITY, antes de CUSTOMER. Escriba ambos.",
        )
    if re.search("CAPACITY.*NUMBER", " ".join(row.text for row in block), re.IGNORECASE):
        given.reverse()
    (count_row, count), (capacity_row, capacity) = given
    return VehicleType(count=count_row.whole(count, 1), capacity=capacity_row.limit(capacity))


def _place(row: Row) -> tuple[float, ...]:
    _, x, y, demand, opens, closes, service = row.fields(7, _COLUMNS)
    return row.number(x), row.number(y), row.amount(demand), *row.window(opens, closes), row.amount(service)
