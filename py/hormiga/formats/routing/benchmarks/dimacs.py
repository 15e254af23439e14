"""Split deliveries as in the 12th DIMACS challenge: `n Q`, n demands, then n + 1 points with the depot first."""

from __future__ import annotations

import re

import numpy as np

from hormiga.formats.parsing.rows import all_rows, numbers, row_of
from hormiga.formats.parsing.source import Source, limit_stops
from hormiga.routing.problem import RoutingProblem, VehicleType


def recognises(source: Source) -> bool:
    if not re.match(r"\d++\s++\d[\d.,]*+\s++[\d-]", source.head, re.ASCII):
        return False
    first, second, *_ = [line.split() for line in source.head.split("\n") if line.strip()] + [[]]
    if len(first) == 2 and len(second) != 2:
        return True
    return len(first[0]) < 6 and len(source.text.split(maxsplit=300_004)) == 3 * int(first[0]) + 4


def read(source: Source) -> RoutingProblem:
    block = [row for row in all_rows(source) if row.text.upper() != "EOF"]
    count = block[0].whole(block[0].words[0])
    limit_stops(count, block[0].line)
    values, needed = numbers(block), 3 * count + 4
    if len(values) != needed:
        raise row_of(block, needed).fault(
            f"a split-delivery file of {count} customers holds {needed} numbers (the count, the capacity, each demand, "
            f"then x and y for the depot and each customer), but this one has {len(values)}. Check the count.",
            f"un archivo de entregas divididas de {count} clientes tiene {needed} números (la cantidad, la capacidad, "
            f"cada demanda, y x e y del depósito y de cada cliente), pero tiene {len(values)}. Revise la cantidad.",
        )
    for position in np.flatnonzero(values[: count + 2] < 0)[:1].tolist():
        row_of(block, position).amount(f"{values[position]:g}")
    return RoutingProblem(
        name=source.stem,
        coordinates=values[count + 2 :].reshape(-1, 2),
        rounding="round",
        demand=np.concatenate([[0], values[2 : count + 2]]),
        fleet=(VehicleType(capacity=row_of(block, 1).limit(str(values[1]))),),
        split=True,
    )
