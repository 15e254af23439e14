"""Pickup and delivery with time windows: the formats of Li and Lim (2001) and of Sartori and Buriol (2020)."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from hormiga.formats.parsing.rows import Row, all_rows, is_numeric, number_nodes, numbers, row_of
from hormiga.formats.parsing.source import Source, limit_stops
from hormiga.routing.problem import RoutingProblem, Shipment, VehicleType
from hormiga.routing.roads import CREDIT
from hormiga.text import InputError, Text

_VALUE = r"[ \t]++[-\d.,]++"
_LI_LIM = re.compile(rf"\d++(?:{_VALUE}){{2}}[ \t]*+\n\s*+0(?:{_VALUE}){{8}}[ \t]*+(?:\n|$)", re.ASCII)
_SARTORI = re.compile(r"(?ims)^[ \t]*+SIZE[ \t]*+:.*^[ \t]*+NODES[ \t]*+$")
_COLUMNS = Text(
    "number, two coordinates, demand, opens, closes, service time, pickup, delivery",
    "número, dos coordenadas, demanda, abre, cierra, servicio, recogida, entrega",
)


def recognises(source: Source) -> bool:
    return bool(_LI_LIM.match(source.head) or _SARTORI.search(source.head[:2000]))


def read(source: Source) -> RoutingProblem:
    lines = [row for row in all_rows(source) if row.text.upper() != "EOF"]
    return _li_lim(source.stem, lines) if _LI_LIM.match(source.head) else _sartori(source.stem, lines)


def _li_lim(name: str, lines: list[Row]) -> RoutingProblem:
    header, *table = lines
    count, capacity, speed = header.words
    vehicle = VehicleType(
        count=header.whole(count, 1),
        capacity=header.limit(capacity),
        speed_factor=header.amount(speed) or 1.0,  # some published files have 0 here
    )
    return RoutingProblem(name=name, fleet=(vehicle,), objective="fleet", **_places(table))


def _sartori(name: str, lines: list[Row]) -> RoutingProblem:
    keys: dict[str, Row] = {}
    sections: dict[str, list[Row]] = {}
    for row in lines:
        if row.text.upper() in ("NODES", "EDGES"):
            sections.setdefault(row.text.upper(), [])
        elif sections or is_numeric(row):
            sections.setdefault(next(reversed(sections), ""), []).append(row)
        else:
            key, _, value = row.text.partition(":")
            keys[key.strip().upper()] = Row(row.line, value.strip())
    for part in ("SIZE", "CAPACITY", "NODES", "EDGES"):
        if not (keys.get(part) or sections.get(part)):
            en = f"The file has no {part}. Add it, or check that the file is whole."
            raise InputError(Text(en, f"Al archivo le falta {part}. Agréguelo o revise que esté completo."))
    size, table, times = keys["SIZE"].whole(keys["SIZE"].text, 1), sections["NODES"], numbers(sections["EDGES"])
    if (len(table), len(times)) != (size, size * size):
        raise keys["SIZE"].fault(
            f"SIZE {size} needs {size} NODES and {size * size} EDGES, but there are {len(table)} and {len(times)}. "
            "Check SIZE, and that the file is whole.",
            f"SIZE {size} necesita {size} NODES y {size * size} EDGES, pero hay {len(table)} y {len(times)}. "
            "Revise SIZE y que el archivo esté completo.",
        )
    row_of(sections["EDGES"], int(times.argmin())).amount(f"{times.min():g}")
    places = _places(table)
    return RoutingProblem(
        name=keys["NAME"].text if "NAME" in keys else name,
        metric="great-circle",
        distances=times.reshape(size, size),
        fleet=(VehicleType(capacity=keys["CAPACITY"].limit(keys["CAPACITY"].text)),),
        objective="fleet",
        roads={"credit": str(CREDIT)},
        source={"distance_unit": "min"},
        **places | {"coordinates": places["coordinates"][:, ::-1].copy()},
    )


def _places(table: list[Row]) -> dict[str, Any]:
    limit_stops(len(table) - 1)
    cells = [row.fields(9, _COLUMNS) for row in table]
    positions = number_nodes(table)
    points = [(row.number(words[1]), row.number(words[2])) for row, words in zip(table, cells, strict=True)]
    tasks = [(row, words[3:]) for row, words in zip(table, cells, strict=True)]
    return {"coordinates": np.array(points), "ids": tuple(map(str, positions)), **paired(tasks, positions, (0,))}


def paired(
    tasks: Sequence[tuple[Row, list[str]]], positions: Mapping[int, int], depots: tuple[int, ...]
) -> dict[str, Any]:
    """The problem's fields, from each place's demand, window, service time, and the numbers of its pickup and drop."""
    numbered = list(positions)
    demand = np.array([row.number(words[0]) for row, words in tasks])
    links = [(row.whole(words[4]), row.whole(words[5])) for row, words in tasks]
    shipments: list[Shipment] = []
    for place, ((row, _), (pickup, drop)) in enumerate(zip(tasks, links, strict=True)):
        if place in depots:
            continue
        other = positions.get(pickup or drop, place)
        answer = (numbered[place], 0) if drop else (0, numbered[place])
        if other == place or other in depots or (pickup and drop) or links[other] != answer:
            raise row.fault(
                "a pickup and its delivery must name each other in the last two columns, with 0 in the other one. "
                "Correct the numbers, or check that the file is whole.",
                "una recogida y su entrega deben nombrarse entre sí en las dos últimas columnas, con 0 en la otra. "
                "Corrija los números o revise que el archivo esté completo.",
            )
        if drop:
            if demand[place] < 0 or demand[other] != -demand[place]:
                raise row.fault(
                    f"the pickup's demand is {demand[place]:g} and its delivery's is {demand[other]:g}. "
                    "Give the pickup the amount, and the delivery the same with a minus sign.",
                    f"la demanda de la recogida es {demand[place]:g} y la de su entrega es {demand[other]:g}. "
                    "Dé a la recogida la cantidad, y a la entrega la misma con signo menos.",
                )
            shipments.append(Shipment(place, other, str(len(shipments) + 1)))
    opens, closes = np.array([row.window(*words[1:3]) for row, words in tasks]).T
    service = np.array([row.amount(words[3]) for row, words in tasks])
    return {"demand": np.maximum(demand, 0), "open": opens, "close": closes, "service": service, "shipments": shipments}
