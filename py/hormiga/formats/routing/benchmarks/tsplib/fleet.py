"""The vehicles of a VRPLIB file: one value in the header for all, or a section with a row for each."""

from __future__ import annotations

import dataclasses
import math
from itertools import groupby
from typing import Any

from hormiga.formats.parsing.rows import Row, number_nodes
from hormiga.formats.routing.benchmarks.tsplib.document import Document, Section
from hormiga.formats.routing.benchmarks.tsplib.nodes import Nodes
from hormiga.routing.problem import VehicleType
from hormiga.text import Text

# Each is a header key, and with _SECTION a section.
FIELDS = {
    "CAPACITY": "capacity",
    "VEHICLES_DEPOT": "depot",
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "distance_cost",
    "VEHICLES_MAX_DURATION": "shift",
    "VEHICLES_MAX_DISTANCE": "max_distance",
}


def read_fleet(document: Document, nodes: Nodes, depots: tuple[int, ...], is_tour: bool) -> tuple[VehicleType, ...]:
    def value(field: str, row: Row, word: str) -> Any:
        if field == "depot":
            return nodes.find(row, word)
        return row.amount(word) if field.endswith("cost") else row.limit(word)

    keys = document.keys
    shared = {field: value(field, keys[key], keys[key].text) for key, field in FIELDS.items() if key in keys}
    common = VehicleType(**{"depot": depots[0] if depots else None, **_length_limit(document), **shared})
    count = document.whole("VEHICLES")
    sections = {field: section for key, field in FIELDS.items() if (section := document.first(f"{key}_SECTION"))}
    if sections:
        count = count or max(len(section.rows) for section in sections.values())
        columns = {
            field: [value(field, *cell) for cell in _by_vehicle(section, count)] for field, section in sections.items()
        }
        rows = zip(*columns.values(), strict=True)
        return _merged([dataclasses.replace(common, **dict(zip(columns, row, strict=True))) for row in rows])
    if count and document.first("GVRP_SET_SECTION", "MUTUALLY_EXCLUSIVE_GROUP_SECTION"):
        en = f"The fleet is left free, though the file says VEHICLES {count}. Set the vehicles to {count} to limit it."
        es = f"La flota queda libre, aunque el archivo dice VEHICLES {count}. Fije {count} vehículos para limitarla."
        document.notes.append(Text(en, es))
        count = None
    if len(depots) > 1 and "depot" not in shared:
        if count is None:
            return tuple(dataclasses.replace(common, depot=depot) for depot in depots)
        en = "With no VEHICLES_DEPOT_SECTION, every vehicle starts at the first depot."
        document.notes.append(Text(en, "Sin VEHICLES_DEPOT_SECTION, todos los vehículos salen del primer depósito."))
    return (dataclasses.replace(common, count=count or (1 if is_tour else None)),)


def _length_limit(document: Document) -> dict[str, float]:
    """CVRPLIB's DISTANCE limits a route's length with its service times counted in."""
    limit = document.amount("DISTANCE", 0) or math.inf
    has_service = document.amount("SERVICE_TIME", 0) or document.first("SERVICE_TIME_SECTION")
    return {"shift" if has_service else "max_distance": limit}


def _by_vehicle(section: Section, count: int) -> list[tuple[Row, str]]:
    positions = number_nodes(section.expect(count, Text("vehicles", "vehículos")))
    rows = (section.rows[positions[vehicle]] for vehicle in sorted(positions))
    return [(row, row.fields(2, Text("vehicle, value", "vehículo, valor"))[1]) for row in rows]


def _merged(vehicles: list[VehicleType]) -> tuple[VehicleType, ...]:
    """A type for each run of identical vehicles. The order stays, so that route k of a solution is vehicle k's."""
    return tuple(dataclasses.replace(vehicle, count=len(list(run))) for vehicle, run in groupby(vehicles))
