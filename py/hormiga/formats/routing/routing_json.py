"""The routing fields of the instance document. A field at its default is left out."""

from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np

from hormiga.formats.parsing.records import Record, as_matrix, as_text, wrong
from hormiga.formats.parsing.source import limit_bytes, limit_stops
from hormiga.routing.metric import Floats
from hormiga.routing.options import minutes
from hormiga.routing.problem import Family, RoutingProblem, VehicleType
from hormiga.routing.validate import LARGEST
from hormiga.text import InputError, Text, spanish

_AMOUNTS = {"demand": 0.0, "open": 0.0, "close": math.inf, "service": 0.0, "prize": 0.0, "penalty": 0.0}
_TIMES = ("open", "close", "service", "shift")
_SWITCHES = ("clock", "split", "open_routes")
_CHOICES = {"metric": "euclidean", "rounding": "exact", "objective": "distance"}
_MATRICES = ("distances", "durations")
_VEHICLE = {field.name: field.default for field in dataclasses.fields(VehicleType)}
_PLACE_KEYS = ("id", "name", "depot", "x", "y", "z", "lat", "lon", *_AMOUNTS, "optional", "family", "columns")
_KEYS = (
    *("format", "version", "kind", "name", "comment", "places", "fleet", "families", "speed", "roads", "notes"),
    *_CHOICES,
    *_SWITCHES,
    *_MATRICES,
)


def from_dict(document: Any) -> RoutingProblem:
    top = Record(document, known=_KEYS)
    listed = top.items("places")
    limit_stops(len(listed) - max(1, sum(isinstance(place, dict) and place.get("depot") is True for place in listed)))
    places, vehicles = top.records("places", _PLACE_KEYS), top.records("fleet", _VEHICLE)
    ids = tuple(place.text("id", str(index)) for index, place in enumerate(places))
    marked = any("depot" in place for place in places)
    depots = tuple(index for index, place in enumerate(places) if place.switch("depot")) if marked else (0,)
    limit_stops(len(depots))
    on_earth = any("lat" in place or "lon" in place for place in places)
    metric = top.text("metric", "great-circle" if on_earth else "euclidean")
    if on_earth and metric != "great-circle":
        raise wrong("metric", metric, '"great-circle" with lat and lon', '"great-circle" con lat y lon')
    clock_times = any(":" in str(place.get(key)) for place in places for key in ("open", "close"))
    fields: dict[str, Any] = {key: [_amount(p, key, default) for p in places] for key, default in _AMOUNTS.items()}
    fields |= {key: as_matrix(top.get(key), key, len(places)) for key in _MATRICES if key in top}
    fields |= {key: top.text(key, default) for key, default in _CHOICES.items()} | {"metric": metric}
    fields |= {key: top.switch(key) for key in _SWITCHES}
    fields["clock"] |= clock_times and "clock" not in top
    fields["optional"] = [place.switch("optional") for place in places]
    return RoutingProblem(
        name=top.text("name"),
        coordinates=_coordinates(places, on_earth),
        speed=top.number("speed") if "speed" in top else None,
        ids=ids,
        names=tuple(place.text("name") for place in places),
        depots=depots,
        families=_families(top, places),
        fleet=tuple(_vehicle(v, ids, depots) for v in vehicles) if "fleet" in top else _default_fleet(depots),
        columns=_columns(places),
        roads=top.record("roads").fields,
        notes=tuple(_note(note, f"notes[{index}]") for index, note in enumerate(top.items("notes"))),
        **fields,
    )


def _amount(record: Record, key: str, default: float) -> float:
    value = record.get(key)
    if key not in _TIMES or not isinstance(value, str):
        return record.number(key, default)
    time = minutes(value)
    if time is None:
        raise wrong(record.at(key), value, 'a number or a time such as "08:30"', 'un número o una hora como "08:30"')
    return time


def _coordinates(places: list[Record], on_earth: bool) -> Floats | None:
    given = {axis for place in places for axis in "xyz" if axis in place}
    if not on_earth:
        axes = "xyz" if "z" in given else "xy"
        return np.array([[place.number(axis, least=-LARGEST) for axis in axes] for place in places]) if given else None
    if given:
        en = "Some places have x and y, and some lat and lon. Use one pair for all."
        raise InputError(Text(en, "Unos lugares tienen x e y, y otros lat y lon. Use el mismo par en todos."))
    return np.array([[_degrees(place, "lon", 180), _degrees(place, "lat", 90)] for place in places])


def _degrees(place: Record, key: str, most: int) -> float:
    value = place.get(key)
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) <= most:
        en, es = f"from -{most} to {most} (are lat and lon swapped?)", f"de -{most} a {most} (¿invirtió lat y lon?)"
        raise wrong(place.at(key), value, f"a number {en}", f"un número {es}")
    return float(value)


def _families(top: Record, places: list[Record]) -> tuple[Family, ...]:
    declared: dict[str, Family] = {}
    for record in top.records("families", ("id", "name", "visits")):
        key = record.text("id", record.text("name"))
        if not key or key in declared:
            raise wrong(record.at("name"), key, "a name that no other family has", "un nombre que otra familia no use")
        declared[key] = Family((), record.whole("visits", 1), record.text("name"))
    members: dict[str, list[int]] = {key: [] for key in declared}
    for index, place in enumerate(places):
        if key := place.text("family"):
            if declared and key not in declared:
                raise wrong(place.at("family"), key, 'one of those in "families"', 'una de las de "families"')
            members.setdefault(key, []).append(index)
    return tuple(
        dataclasses.replace(declared.get(key, Family((), 1, key)), members=tuple(indices))
        for key, indices in members.items()
    )


def _vehicle(record: Record, ids: tuple[str, ...], depots: tuple[int, ...]) -> VehicleType:
    depot = record.get("depot", depots[0] if depots else None)
    if isinstance(depot, str):
        if depot not in ids:
            raise wrong(record.at("depot"), depot, "a depot's id or index", "el id o el índice de un depósito")
        depot = ids.index(depot)
    elif "depot" in record:
        depot = record.whole("depot")
    amounts = {key: _amount(record, key, default) for key, default in _VEHICLE.items() if isinstance(default, float)}
    count = record.whole("count") if "count" in record else None
    return VehicleType(name=record.text("name"), count=count, depot=depot, **amounts)


def _default_fleet(depots: tuple[int, ...]) -> tuple[VehicleType, ...]:
    return tuple(VehicleType(depot=depot) for depot in depots) or (VehicleType(count=1, depot=None),)


def _columns(places: list[Record]) -> dict[str, tuple[str, ...]]:
    cells = [place.record("columns") for place in places]
    names = dict.fromkeys(name for record in cells for name in record.fields)
    limit_bytes(8 * len(names) * len(places))
    return {name: tuple(record.text(name) for record in cells) for name in names}


def _note(note: Any, path: str) -> Text:
    if isinstance(note, dict):
        record = Record(note, path)
        return Text(record.text("en"), record.text("es", record.text("en")))
    return Text(as_text(note, path), as_text(note, path))


def to_dict(problem: RoutingProblem) -> dict[str, Any]:
    document: dict[str, Any] = {"name": problem.name}
    document |= {key: getattr(problem, key) for key, default in _CHOICES.items() if getattr(problem, key) != default}
    document |= {key: True for key in _SWITCHES if getattr(problem, key)}
    if problem.speed is not None:
        document["speed"] = _plain(problem.speed)
    document["fleet"] = [_vehicle_fields(vehicle) for vehicle in problem.fleet]
    keys = _family_keys(problem.families)
    if keys:
        document["families"] = [
            {**({} if key == family.name else {"id": key}), "name": family.name, "visits": int(family.visits)}
            for key, family in zip(keys, problem.families, strict=True)
        ]
    document["places"] = _place_fields(problem, keys)
    for key in _MATRICES:
        if (matrix := getattr(problem, key)) is not None:
            document[key] = _matrix_rows(matrix)
    if problem.roads:
        document["roads"] = dict(problem.roads)
    if problem.notes:
        document["notes"] = [{"en": str(note), "es": spanish(note)} for note in problem.notes]
    return document


def _plain(value: float) -> float | None:
    """A number as JSON holds it: whole without a point, and null for no limit."""
    value = float(value)
    return None if value > LARGEST else int(value) if value.is_integer() else value


def _vehicle_fields(vehicle: VehicleType) -> dict[str, Any]:
    changed = {key: value for key, value in dataclasses.asdict(vehicle).items() if value != _VEHICLE[key]}
    changed["depot"] = vehicle.depot
    return {key: value if key == "name" or value is None else _plain(value) for key, value in changed.items()}


def _family_keys(families: tuple[Family, ...]) -> list[str]:
    """What places call their family: its name if the names tell them apart, else its number."""
    names = [family.name for family in families]
    return names if all(names) and len(set(names)) == len(names) else [str(n + 1) for n in range(len(names))]


def _place_fields(problem: RoutingProblem, family_keys: list[str]) -> list[dict[str, Any]]:
    places: list[dict[str, Any]] = [{} for _ in range(problem.size)]

    def put(key: str, values: Any, default: Any = None) -> None:
        for place, value in zip(places, values, strict=True):
            if value != default:
                place[key] = _plain(value) if isinstance(value, float) else value

    if problem.ids != tuple(map(str, range(problem.size))):
        put("id", problem.ids)
    put("name", problem.names, "")
    for depot in problem.depots or (0,):
        places[depot]["depot"] = bool(problem.depots)
    if (points := problem.coordinates) is not None:
        on_earth = problem.metric == "great-circle" and points.shape[1] == 2 and (np.abs(points) <= (180, 90)).all()
        for axis, column in (("lat", 1), ("lon", 0)) if on_earth else zip("xyz", range(points.shape[1]), strict=False):
            put(axis, points[:, column].tolist())
    for key, default in _AMOUNTS.items():
        put(key, getattr(problem, key).tolist(), default)
    put("optional", problem.optional.tolist(), False)
    put("family", (family_keys[family] if family >= 0 else None for family in problem.family_of.tolist()))
    for index, place in enumerate(places):  # the first place lists every column, which keeps their order
        if cells := {name: column[index] for name, column in problem.columns.items() if column[index] or not index}:
            place["columns"] = cells
    return places


def _matrix_rows(matrix: Floats) -> list[list[float | None]]:
    if not (matrix.diagonal() >= 0).all():
        matrix = np.where(np.eye(len(matrix), dtype=np.bool_), 0, matrix)
    if (matrix <= LARGEST).all() and not (matrix % 1).any():
        return list(matrix.astype(np.int64).tolist())
    return [[_plain(cell) for cell in row] for row in matrix.tolist()]
