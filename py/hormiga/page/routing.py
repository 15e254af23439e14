"""A routing problem as the page draws it, and as the columns of its tables of stops and vehicles."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator, Sequence

import numpy as np

from hormiga.routing.definition import ALWAYS, PLACE_COLUMNS
from hormiga.routing.fields import STOP_FIELDS, VEHICLE_FIELDS, Field
from hormiga.routing.layout import layout
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Json, Text

Column = tuple[Field, int, Sequence[object]]  # a field, which of the loads or breaks, and its value on each row

_COPIED = (
    *("size", "ids", "names", "depots", "demand", "open", "close", "service", "prize", "penalty", "optional"),
    *("metric", "rounding", "objective", "split", "open_routes", "speed", "clock"),
    *("loads", "hour", "serve", "collections", "starts", "ends"),
)
_ALWAYS_SHOWN = ("name", "count", "capacity")
_DEPOT = Field(
    "depot",
    "switch",
    Text("Depot", "Depósito"),
    Text("Vehicles start, end or reload here.", "Los vehículos salen, terminan o recargan aquí."),
    default=False,
)
_IN_A_TABLE = {  # where a cell holds something else than the instance document does
    "shipment": (Text("Goes to", "Va a"), Text("The stop where its load is dropped.", "Dónde se entrega su carga.")),
    "type": (Text("Pickup or drop", "Recogida o entrega"), Text("Its end of a shipment.", "Su extremo del envío.")),
    "window": (
        Text("Opening hours", "Horario"),
        Text("Several windows: 9:00-13:00; 16:00-19:00.", "Varias ventanas: 9:00-13:00; 16:00-19:00."),
    ),
    "vehicle": (Text("Locked to", "Fijada a"), STOP_FIELDS["vehicle"].meaning),
    "status": (STOP_FIELDS["status"].label, Text("Done, or cancelled.", "Hecha o cancelada.")),
    "priority": (
        STOP_FIELDS["priority"].label,
        Text("0 to 100. If not all fit, the highest go first.", "De 0 a 100. Si no caben todas, van las más altas."),
    ),
    "category": (VEHICLE_FIELDS["category"].label, Text("Its own times at stops.", "Tiempos propios en las paradas.")),
    "profile": (VEHICLE_FIELDS["profile"].label, Text("Such as bicycle, on streets.", "Como bicycle, por calles.")),
    "start": (VEHICLE_FIELDS["start"].label, Text("Another place, or its first stop.", "Otro lugar, o su 1.ª parada.")),
    "end": (VEHICLE_FIELDS["end"].label, Text("Another place, or its last stop.", "Otro lugar, o su última parada.")),
}


def view(problem: RoutingProblem) -> Json:
    """`stop_fields` and `vehicle_fields` hold the columns that the problem uses, each with its `values`."""
    points = layout(problem)
    reloading = [vehicle.depot for vehicle in problem.fleet if vehicle.trips != 1]
    return {
        **{name: getattr(problem, name) for name in _COPIED},
        "x": points[:, 0],
        "y": points[:, 1],
        "geographic": problem.metric == "great-circle" and problem.coordinates is not None,
        "schematic": problem.coordinates is None,
        "own_distances": problem.distances is not None,
        "own_durations": problem.durations is not None,
        "family": problem.family_of,
        "families": [{"name": f.name, "visits": f.visits, "size": len(f.members)} for f in problem.families],
        "fleet": [dataclasses.asdict(vehicle) for vehicle in problem.fleet],
        "pending": len(problem.stops),
        "shipments": [(shipment.pickup, shipment.drop) for shipment in problem.shipments],
        "idle_depots": sorted({*problem.depots} - {*problem.starts.tolist(), *problem.ends.tolist(), *reloading}),
        **{
            name: [
                _described(problem, *column[:2]) | {"values": column[2]}
                for column in table
                if _is_used(problem, column)
            ]
            for name, table in _tables(problem).items()
        },
    }


def columns(problem: RoutingProblem) -> Json:
    """Every column that the two tables could have, in order and without values."""
    return {
        name: [_described(problem, row, part) for row, part, _ in table] for name, table in _tables(problem).items()
    }


def _tables(problem: RoutingProblem) -> dict[str, Iterator[Column]]:
    return {"stop_fields": _stop_columns(problem), "vehicle_fields": _vehicle_columns(problem)}


def _stop_columns(problem: RoutingProblem) -> Iterator[Column]:
    """Positions are left to the page, which has them in the instance."""
    places, several = range(problem.size), any(problem.window)
    drops = {shipment.pickup: shipment.drop for shipment in problem.shipments}
    ends = dict.fromkeys(drops, "pickup") | dict.fromkeys(drops.values(), "drop")
    families = [family.name or str(number) for number, family in enumerate(problem.families, 1)]
    named = any(key not in (name, str(at)) for at, key, name in zip(places, problem.ids, problem.names, strict=True))
    derived: dict[str, Sequence[object]] = {
        "name": problem.names,
        "id": problem.ids if named and any(problem.names) else (),
        "type": [ends.get(place, "") for place in places] if ends else (),
        "shipment": [problem.names[drops[at]] or problem.ids[drops[at]] if at in drops else "" for at in places],
        "family": [families[family] if family >= 0 else "" for family in problem.family_of.tolist()],
        "window": [() if (w := problem.windows_of(place)) == ALWAYS else w for place in places] if several else (),
    }
    for name, row in STOP_FIELDS.items():
        if row.type == "loads":
            amounts = problem.demands if name == "demand" else problem.collect
            yield from ((row, load, values) for load, values in enumerate(amounts.tolist()))
        elif name in derived:
            yield row, 0, derived[name]
        elif name in PLACE_COLUMNS and not (several and name in ("open", "close")):
            stored = getattr(problem, name)
            yield row, 0, stored.tolist() if isinstance(stored, np.ndarray) else stored
    yield _DEPOT, 0, [place in problem.depots for place in places] if len(problem.depots) > 1 else ()


def _vehicle_columns(problem: RoutingProblem) -> Iterator[Column]:
    fleet = problem.fleet
    for name, row in VEHICLE_FIELDS.items():
        if row.type == "loads":
            yield from ((row, load, values) for load, values in enumerate(problem.capacities.tolist()))
        elif row.type == "breaks":  # one more than any vehicle has can be added
            for turn in range(1 + max(len(vehicle.breaks) for vehicle in fleet)):
                rests = [vehicle.breaks[turn] if turn < len(vehicle.breaks) else None for vehicle in fleet]
                yield VEHICLE_FIELDS["break"], turn, [rest.duration if rest else 0.0 for rest in rests]
                windows = [rest.windows if rest and rest.windows != ALWAYS else () for rest in rests]
                yield VEHICLE_FIELDS["break_window"], turn, windows
        elif not row.sheet_only:
            yield row, 0, [getattr(vehicle, name) for vehicle in fleet]


def _is_used(problem: RoutingProblem, column: Column) -> bool:
    row, _, values = column
    if row is VEHICLE_FIELDS["depot"]:
        return len(set(values)) > 1
    if row is VEHICLE_FIELDS["reload"] and "reloads" in problem.features:
        return True
    return row.name in _ALWAYS_SHOWN or any(value != row.default for value in values)


def _described(problem: RoutingProblem, row: Field, part: int) -> Json:
    """Its `key` is what `Draft` calls it. Its words are in both languages, since a view is stored."""
    label, meaning = _IN_A_TABLE.get(row.name, (row.label, row.meaning))
    load = problem.loads[part] if row.type == "loads" else ""
    several = len(problem.loads) > 1 if row.type == "loads" else part > 0
    tail = f" ({load})" if load else f" {part + 1}" if several else ""
    return {
        "key": f"{row.name}:{part}" if part else row.name,
        **{name: getattr(row, name) for name in ("name", "type", "unit", "choices")},
        "default": None if row.default == math.inf else row.default,
        "label": {"en": f"{label}{tail}", "es": f"{label.es}{tail}"},
        "meaning": {"en": meaning.replace("`", ""), "es": meaning.es.replace("`", "")},
    }
