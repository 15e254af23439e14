"""The vehicles of a VRPLIB file: one value in the header for all, or a section with a row for each."""

from __future__ import annotations

import dataclasses
import math
from itertools import groupby
from typing import Any

from hormiga.formats.parsing.rows import Row, number_nodes
from hormiga.formats.parsing.source import limit_stops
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
    "VEHICLES_MAX_RELOADS": "trips",
}
RELOADS, ALLOWED = LISTS = ("VEHICLES_RELOAD_DEPOT_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION")  # nodes by vehicle

_PAIR = Text("vehicle, value", "vehículo, valor")
_UNLIMITED = 999_999  # as LKH-3 writes DISTANCE

Words = tuple[str, ...]


def site_dependence(document: Document, nodes: Nodes, depots: tuple[int, ...]) -> tuple[tuple[Words, ...], list[Words]]:
    """What each place needs and each vehicle has: a skill for each set of vehicles that some stop is limited to."""
    section = document.first(ALLOWED)
    if section is None:
        return (), []
    rows = _by_vehicle(section, document.whole("VEHICLES") or len(section.rows))
    allowed = [{nodes.find(row, word) for word in row.words[1:]} for row in rows]
    skills: dict[tuple[bool, ...], str] = {}
    needs: list[Words] = []
    for place in range(nodes.size):
        who = tuple(place in places for places in allowed)
        needs.append(() if all(who) or place in depots else (skills.setdefault(who, f"access {len(skills) + 1}"),))
    return tuple(needs), [tuple(skill for who, skill in skills.items() if who[at]) for at in range(len(rows))]


def read_fleet(
    document: Document, nodes: Nodes, depots: tuple[int, ...], is_tour: bool, skills: list[Words]
) -> tuple[VehicleType, ...]:
    def value(field: str, row: Row, word: str) -> Any:
        if field == "depot":
            return nodes.find(row, word)
        if field == "trips":
            return row.whole(word) + 1
        return row.amount(word) if field.endswith("cost") else row.limit(word)

    keys = document.keys
    shared = {field: value(field, keys[key], keys[key].text) for key, field in FIELDS.items() if key in keys}
    common = VehicleType(**{"depot": depots[0] if depots else None, **_length_limit(document), **shared})
    count = document.whole("VEHICLES")
    sections = {field: section for key, field in FIELDS.items() if (section := document.first(f"{key}_SECTION"))}
    reloads = document.first(RELOADS)
    if listed := [*sections.values(), *filter(None, map(document.first, LISTS))]:
        count = count or max(len(section.rows) for section in listed)
        columns = {
            field: [value(field, row, row.fields(2, _PAIR)[1]) for row in _by_vehicle(section, count)]
            for field, section in sections.items()
        }
        homes = _by_vehicle(reloads, count) if reloads else []
        if skills:
            columns["has"] = skills
        if reloads and "trips" not in shared:
            common = dataclasses.replace(common, trips=None)
        limit_stops(count)
        vehicles = [dataclasses.replace(common, **{f: of[at] for f, of in columns.items()}) for at in range(count)]
        return _merged([_reloading(v, row, nodes) for v, row in zip(vehicles, homes, strict=False)] or vehicles)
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


def in_true_units(document: Document, vehicles: tuple[VehicleType, ...]) -> tuple[VehicleType, ...]:
    """The mixed fleets of Pessoa, Sadykov and Uchoa (2018) hold their costs times 100, as whole numbers."""
    comment = document.keys["COMMENT"].text if "COMMENT" in document.keys else ""
    scaled = all(vehicle.distance_cost > 10 and not vehicle.distance_cost % 1 for vehicle in vehicles)
    if document.word("TYPE") != "HFVRP" or "Sadykov" not in comment or not scaled:
        return vehicles
    en = "This family's files hold their costs times 100. They were divided by 100, as in its published values."
    es = "Los archivos de esta familia traen los costos por 100. Se dividieron por 100, como en sus valores publicados."
    document.notes.append(Text(en, es))
    return tuple(
        dataclasses.replace(v, fixed_cost=v.fixed_cost / 100, distance_cost=v.distance_cost / 100) for v in vehicles
    )


def _length_limit(document: Document) -> dict[str, float]:
    """CVRPLIB's DISTANCE limits a route's length with its service times counted in."""
    limit = document.amount("DISTANCE", 0) or math.inf
    if document.first("PICKUP_AND_DELIVERY_SECTION"):
        return {"shift": math.inf if limit == _UNLIMITED else limit}
    has_service = document.amount("SERVICE_TIME", 0) or document.first("SERVICE_TIME_SECTION")
    return {"shift" if has_service else "max_distance": limit}


def _by_vehicle(section: Section, count: int) -> list[Row]:
    positions = number_nodes(section.expect(count, Text("vehicles", "vehículos")))
    return [section.rows[positions[vehicle]] for vehicle in sorted(positions)]


def _reloading(vehicle: VehicleType, row: Row, nodes: Nodes) -> VehicleType:
    depots = {nodes.find(row, word) for word in row.words[1:]}
    if len(depots) > 1:
        raise row.fault(
            "a vehicle can reload at only one depot. Keep one.",
            "un vehículo solo puede recargar en un depósito. Deje uno.",
        )
    if not depots:
        return dataclasses.replace(vehicle, trips=1)
    if depots == {vehicle.depot}:
        return vehicle
    return dataclasses.replace(vehicle, depot=depots.pop(), start=vehicle.depot, end=vehicle.depot)


def _merged(vehicles: list[VehicleType]) -> tuple[VehicleType, ...]:
    """A type for each run of identical vehicles. The order stays, so that route k of a solution is vehicle k's."""
    return tuple(dataclasses.replace(vehicle, count=len(list(run))) for vehicle, run in groupby(vehicles))
