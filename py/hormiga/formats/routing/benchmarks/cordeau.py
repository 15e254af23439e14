"""Cordeau's format, for one depot or several, with or without windows; Belhaiza and others list several a stop."""

from __future__ import annotations

import math
import re

import numpy as np

from hormiga.formats.parsing.rows import Row, all_rows, number_nodes
from hormiga.formats.parsing.source import Source, limit_stops
from hormiga.routing.problem import RoutingProblem, VehicleType, Window
from hormiga.text import Text

_START = re.compile(r"[0-7](?:[ \t]++\d++){3}[ \t]*+\n\s*+[\d.,]++[ \t]++[\d.,]++[ \t]*+\n", re.ASCII)
_SEVERAL_DEPOTS, _WINDOWS = (2, 6), (4, 6)
_COLUMNS = Text("number, x, y, service, demand…", "número, x, y, servicio, demanda…")
_UNSUPPORTED = {1: "PVRP", 3: "SDVRP", 5: "PVRPTW", 7: "SDVRPTW"}


def recognises(source: Source) -> bool:
    return bool(_START.match(source.head))


def read(source: Source) -> RoutingProblem:
    header, *lines = all_rows(source)
    kind, vehicles, customers, depot_count = map(header.whole, header.words)
    if kind in _UNSUPPORTED:
        name = _UNSUPPORTED[kind]
        raise header.fault(
            f"Cordeau's type {kind} ({name}, periodic or site-dependent) is not supported. Use type 0, 2, 4 or 6.",
            f"el tipo {kind} de Cordeau ({name}, periódico o según el sitio) no se admite. Use el tipo 0, 2, 4 o 6.",
        )
    limit_stops(customers, header.line)
    limit_stops(depot_count, header.line)
    several = kind in _SEVERAL_DEPOTS
    depots = tuple(range(customers, customers + depot_count)) if several else (0,)
    limits, table = lines[: len(depots)], lines[len(depots) :]
    if not depots or len(table) != customers + len(depots):
        needed = customers + 2 * len(depots)
        raise header.fault(
            f"{customers} customers and {len(depots)} depots need {needed} more lines, but {len(lines)} follow. "
            "Check the counts, and that the file is whole.",
            f"{customers} clientes y {len(depots)} depósitos necesitan {needed} líneas más, pero siguen {len(lines)}. "
            "Revise las cantidades y que el archivo esté completo.",
        )
    windows = tuple(map(_windows, table)) if kind in _WINDOWS else ()
    x, y, service, demand = np.array([_place(row) for row in table]).T
    return RoutingProblem(
        name=source.stem,
        coordinates=np.column_stack([x, y]),
        ids=tuple(map(str, number_nodes(table))),
        depots=depots,
        demand=demand,
        window=windows,
        service=service,
        fleet=tuple(_vehicle(row, vehicles, depot) for row, depot in zip(limits, depots, strict=True)),
    )


def _vehicle(row: Row, count: int, depot: int) -> VehicleType:
    shift, capacity = row.fields(2, Text("route duration, capacity", "duración de ruta, capacidad"))
    return VehicleType(count=count, capacity=row.limit(capacity), depot=depot, shift=row.amount(shift) or math.inf)


def _place(row: Row) -> tuple[float, ...]:
    """A row is `number x y service demand`, then visit patterns, which say nothing here, then perhaps windows."""
    words = row.words if len(row.words) > 5 else row.fields(5, _COLUMNS)
    return row.number(words[1]), row.number(words[2]), row.amount(words[3]), row.amount(words[4])


def _windows(row: Row) -> tuple[Window, ...]:
    """With several windows, their number stands in the place of the one visit pattern."""
    words = row.words
    patterns = row.whole(words[6]) if len(words) > 6 else 0
    count = row.whole(words[7], 1) if patterns == 1 and len(words) > 7 else 1
    times = row.fields(7 + patterns + 2 * count, _COLUMNS)[7 + patterns :]
    return tuple(map(row.window, times[::2], times[1::2]))
