"""The routing fields of the instance document. A field at its default is left out.

The document has version 2 only if it holds a field that version 1 lacks. Labels that change no answer, such as the
name of a lone load, go in `comment`, which every version accepts.
"""

from __future__ import annotations

import dataclasses
import math
import unicodedata
from collections.abc import Iterable
from typing import Any

import numpy as np

from hormiga.arrays import Floats
from hormiga.doubts import Fate
from hormiga.formats.parsing.notes import note_fields, read_note
from hormiga.formats.parsing.records import Record, as_number, as_text, as_whole, wrong
from hormiga.formats.parsing.source import limit_bytes, limit_stops
from hormiga.formats.routing.json_values import Values, limits, matrix_rows, plain, read_matrix
from hormiga.routing.definition import PLACE_COLUMNS
from hormiga.routing.fields import LARGEST, STOP_FIELDS, VEHICLE_FIELDS
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import Family, Profile, RoutingProblem, Shipment, VehicleType
from hormiga.text import InputError, Text

_SWITCHES = ("clock", "split", "open_routes")
_CHOICES = {"metric": "euclidean", "rounding": "exact", "objective": "distance", "serve": "all", "collections": "mixed"}
_MATRICES = ("distances", "durations")
_BY_CATEGORY = ("service_by", "setup_by")
_COLUMNS = [STOP_FIELDS[name] for name in PLACE_COLUMNS if name != "demand"]
_VEHICLE = {name: row for name, row in VEHICLE_FIELDS.items() if not row.sheet_only}
_PLACE_KEYS = (
    *(name for name, row in STOP_FIELDS.items() if not row.sheet_only),
    "z",
    "depot",
    "columns",
    *_BY_CATEGORY,
)
_NEW_KEYS = ("serve", "collections", "loads", "hour", "profiles", "start_plan", "source")
_KEYS = (
    *("format", "version", "kind", "name", "comment", "places", "fleet", "families", "speed", "roads", "notes"),
    *("metric", "rounding", "objective", *_SWITCHES, *_MATRICES, *_NEW_KEYS),
)


def from_dict(document: Any) -> RoutingProblem:
    """The problem in a document, whose lists and numbers may be numpy's. `distances` alone is enough."""
    top = Record(_as_json(document), known=_KEYS)
    if "places" not in top and isinstance(top.get("distances"), list | np.ndarray):
        top.fields["places"] = [{}] * len(top.get("distances"))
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
    labels = top.record("comment") if isinstance(top.get("comment"), dict) else Record({})
    values = Values(ids, _loads(top, labels, places, vehicles), top.number("hour", 60.0))
    fields = _by_place(places, values)
    fields |= {key: read_matrix(top.get(key), key, len(places)) for key in _MATRICES if key in top}
    fields |= {key: top.text(key, default) for key, default in _CHOICES.items()} | {"metric": metric}
    fields |= {key: top.switch(key) for key in _SWITCHES}
    times = (record.get(key) for record in (*places, *vehicles) for key in ("open", "close", "window", "ready"))
    fields["clock"] |= "clock" not in top and any(":" in str(time) for time in times)
    return RoutingProblem(
        name=top.text("name"),
        coordinates=_coordinates(places, on_earth),
        speed=top.number("speed") if "speed" in top else None,
        ids=ids,
        names=tuple(place.text("name") for place in places),
        depots=depots,
        families=_families(top, places),
        shipments=_shipments(places),
        fleet=tuple(_vehicle(v, values, depots) for v in vehicles) if "fleet" in top else _default_fleet(depots),
        profiles=_profiles(top.record("profiles"), len(places)),
        loads=tuple(values.loads),
        hour=values.hour,
        start_plan=_start_plan(top),
        columns=_columns(places),
        roads=top.record("roads").fields,
        source=top.record("source").fields,
        notes=tuple(read_note(note, f"notes[{index}]") for index, note in enumerate(top.items("notes"))),
        fates=tuple(Fate(f.text("header"), f.text("field") or None, f.text("sheet")) for f in labels.records("fates")),
        **fields,
    )


def _as_json(value: Any, key: object = None, depth: int = 0) -> Any:
    """Tuples, arrays and numpy's numbers as JSON's types, except in matrices, which may stay arrays."""
    if type(value) in (str, int, float):
        return value
    if key in (*_MATRICES, "costs") and hasattr(value, "__array__"):
        return np.asarray(value) if np.ndim(value) else None
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if depth > 8 or key in ("roads", "source") or (key in (*_MATRICES, "costs") and _lists_in_list(value)):
        return value
    if isinstance(value, dict):
        return {str(name): _as_json(item, name, depth + 1) for name, item in value.items()}
    return [_as_json(item, None, depth + 1) for item in value] if isinstance(value, list | tuple) else value


def _lists_in_list(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(row, list) for row in value)


def _loads(top: Record, labels: Record, places: list[Record], vehicles: list[Record]) -> tuple[str, ...]:
    """Their names: as declared, or else as the amounts give them."""
    if "loads" in top:
        loads = tuple(as_text(name, "loads") for name in top.items("loads"))
    else:
        amounts = [record.get(key) for record in (*places, *vehicles) for key in ("demand", "collect", "capacity")]
        loads = tuple(dict.fromkeys(name for amount in amounts if isinstance(amount, dict) for name in amount))
        loads = loads or ("",) * max((len(amount) for amount in amounts if isinstance(amount, list)), default=0)
        carried = {name for place in places for key in ("demand", "collect") for name in _names(place.get(key))}
        limited = {name for vehicle in vehicles for name in _names(vehicle.get("capacity"))}
        if carried - limited and limited - carried:
            free, idle = min(carried - limited), min(limited - carried)
            raise InputError(
                Text(
                    f'No vehicle has a capacity for "{free}", and no place has any "{idle}". Use the same name for '
                    'both, or list them in "loads" if they differ.',
                    f'Ningún vehículo tiene capacidad para "{free}", y ningún lugar tiene "{idle}". Use el mismo '
                    'nombre, o enumérelas en "loads" si son distintas.',
                )
            )
    limit_bytes(64 * len(loads) * (len(places) + len(vehicles)))
    return loads or (labels.text("load"),)


def _names(amount: object) -> Iterable[str]:
    return amount if isinstance(amount, dict) else ()


def _by_place(places: list[Record], values: Values) -> dict[str, Any]:
    given = {key for place in places for key in place.fields}
    fields: dict[str, Any] = {
        row.name: [values.read(place, row) for place in places] for row in _COLUMNS if row.name in given
    }
    if "demand" in given:
        demands = np.array([values.read(place, STOP_FIELDS["demand"]) for place in places]).T
        fields |= {"demand": demands[0].copy(), "more_demand": demands[1:]}
    if "collect" in given:
        fields["collect"] = np.array([values.read(place, STOP_FIELDS["collect"]) for place in places]).T
    for key in given.intersection(_BY_CATEGORY):
        records = [place.record(key) for place in places]
        categories = dict.fromkeys(category for record in records for category in record.fields)
        limit_bytes(8 * len(categories) * len(places))
        fields[key] = {
            name: [values.time(each.get(name), each.at(name)) if name in each else math.nan for each in records]
            for name in categories
        }
    return fields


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


def _shipments(places: list[Record]) -> tuple[Shipment, ...]:
    ends: dict[str, dict[str, int]] = {}
    for index, place in enumerate(places):
        name, end = unicodedata.normalize("NFC", place.text("shipment")), place.text("type")
        if end and not name:
            raise wrong(place.at("shipment"), None, "the name of its shipment", "el nombre de su envío")
        if name and (end not in ("pickup", "drop") or end in ends.setdefault(name, {})):
            en, es = '"pickup" or "drop", once each in a shipment', '"pickup" o "drop", una vez cada uno por envío'
            raise wrong(place.at("type"), place.get("type"), en, es)
        if name:
            ends[name][end] = index
    for name, found in ends.items():
        for lacking in {"pickup", "drop"} - found.keys():
            en = f'Shipment "{name}" has no place of type "{lacking}". Add it, or remove the shipment.'
            raise InputError(
                Text(en, f'El envío "{name}" no tiene lugar de tipo "{lacking}". Agréguelo o quite el envío.')
            )
    shipments = (Shipment(found["pickup"], found["drop"], name) for name, found in ends.items())
    return tuple(sorted(shipments, key=lambda shipment: shipment.pickup))


def _vehicle(record: Record, values: Values, depots: tuple[int, ...]) -> VehicleType:
    fields = {name: values.read(record, row) for name, row in _VEHICLE.items()}
    fields["capacity"], *more = fields["capacity"]
    if fields["depot"] is None and depots:
        fields["depot"] = depots[0]
    return VehicleType(**fields, more_capacity=limits(more))


def _profiles(profiles: Record, size: int) -> dict[str, Profile]:
    records = {name: profiles.record(name, (*_MATRICES, "costs")) for name in profiles.fields}
    return {
        name: Profile(**{key: read_matrix(matrix, record.at(key), size) for key, matrix in record.fields.items()})
        for name, record in records.items()
    }


def _start_plan(top: Record) -> RoutingPlan | None:
    routes = (
        Route(
            tuple(as_whole(stop, route.at("stops")) for stop in route.items("stops")),
            tuple(as_number(amount, route.at("quantities")) for amount in route.items("quantities")) or None,
            route.whole("vehicle", 0),
        )
        for route in top.records("start_plan", ("vehicle", "stops", "quantities"))
    )
    return RoutingPlan(tuple(routes)) if "start_plan" in top else None


def _default_fleet(depots: tuple[int, ...]) -> tuple[VehicleType, ...]:
    return tuple(VehicleType(depot=depot) for depot in depots) or (VehicleType(count=1, depot=None),)


def _columns(places: list[Record]) -> dict[str, tuple[str, ...]]:
    cells = [place.record("columns") for place in places]
    names = dict.fromkeys(name for record in cells for name in record.fields)
    limit_bytes(8 * len(names) * len(places))
    return {name: tuple(record.text(name) for record in cells) for name in names}


def to_dict(problem: RoutingProblem) -> dict[str, Any]:
    values = Values(problem.ids, problem.loads, problem.hour)
    document: dict[str, Any] = {"name": problem.name}
    document |= {key: getattr(problem, key) for key, default in _CHOICES.items() if getattr(problem, key) != default}
    document |= {key: True for key in _SWITCHES if getattr(problem, key)}
    if problem.speed is not None:
        document["speed"] = plain(problem.speed)
    if problem.hour != 60:
        document["hour"] = plain(problem.hour)
    if len(problem.loads) > 1:
        document["loads"] = list(problem.loads)
    document["fleet"] = [_vehicle_fields(vehicle, values) for vehicle in problem.fleet]
    keys = _keys(family.name for family in problem.families)
    if keys:
        document["families"] = [
            {**({} if key == family.name else {"id": key}), "name": family.name, "visits": int(family.visits)}
            for key, family in zip(keys, problem.families, strict=True)
        ]
    document["places"] = _place_fields(problem, keys, values)
    document |= _matrices({key: getattr(problem, key) for key in _MATRICES})
    if problem.start_plan is not None:
        document["start_plan"] = [_route_fields(route) for route in problem.start_plan.routes]
    labels = {"load": problem.loads[0] * (len(problem.loads) == 1), "fates": [fate.to_dict() for fate in problem.fates]}
    rest = {
        "profiles": {name: _matrices(vars(profile)) for name, profile in problem.profiles.items()},
        "roads": dict(problem.roads),
        "source": dict(problem.source),
        "notes": [note_fields(note) for note in problem.notes],
        "comment": {key: label for key, label in labels.items() if label},
    }
    document |= {key: value for key, value in rest.items() if value}
    return document | ({"version": 2} if _needs_version_2(document) else {})


def _needs_version_2(document: dict[str, Any]) -> bool:
    by_place, by_vehicle = ({key for record in document[part] for key in record} for part in ("places", "fleet"))
    return (
        not (document.keys().isdisjoint(_NEW_KEYS) and by_place.isdisjoint(_BY_CATEGORY))
        or any(STOP_FIELDS[key].version > 1 for key in by_place & STOP_FIELDS.keys())
        or any(VEHICLE_FIELDS[key].version > 1 for key in by_vehicle)
        or document.get("rounding") == "round3"
        or document.get("objective") == "even"
        or any(vehicle.get(key) == 0 for vehicle in document["fleet"] for key in ("capacity", "max_distance"))
    )


def _matrices(matrices: dict[str, Floats | None]) -> dict[str, object]:
    return {key: matrix_rows(matrix) for key, matrix in matrices.items() if matrix is not None}


def _route_fields(route: Route) -> dict[str, object]:
    quantities = {} if route.quantities is None else {"quantities": [plain(amount) for amount in route.quantities]}
    return {"vehicle": int(route.vehicle), "stops": [int(stop) for stop in route.stops], **quantities}


def _vehicle_fields(vehicle: VehicleType, values: Values) -> dict[str, Any]:
    given = {name: getattr(vehicle, name) for name in _VEHICLE}
    changed = {name: value for name, value in given.items() if value != _VEHICLE[name].default}
    if capacities := limits((vehicle.capacity, *vehicle.more_capacity)):
        changed["capacity"] = capacities
    return {name: values.write(_VEHICLE[name], value) for name, value in changed.items()} | {
        "depot": vehicle.depot and int(vehicle.depot)
    }


def _keys(given: Iterable[str]) -> list[str]:
    """What places call their family or shipment: its name if the names tell them apart, else its number."""
    names = list(given)
    return names if all(names) and len(set(names)) == len(names) else [str(n + 1) for n in range(len(names))]


def _place_fields(problem: RoutingProblem, family_keys: list[str], values: Values) -> list[dict[str, Any]]:
    places: list[dict[str, Any]] = [{} for _ in range(problem.size)]

    def put(key: str, column: Iterable[Any], default: object = None) -> None:
        for place, value in zip(places, column, strict=True):
            if value != default:
                place[key] = values.write(STOP_FIELDS.get(key, STOP_FIELDS["x"]), value)

    if problem.ids != tuple(map(str, range(problem.size))):
        put("id", problem.ids)
    put("name", problem.names, "")
    for depot in problem.depots or (0,):
        places[depot]["depot"] = bool(problem.depots)
    if (points := problem.coordinates) is not None:
        on_earth = problem.metric == "great-circle" and points.shape[1] == 2 and (np.abs(points) <= (180, 90)).all()
        for axis, column in (("lat", 1), ("lon", 0)) if on_earth else zip("xyz", range(points.shape[1]), strict=False):
            put(axis, points[:, column].tolist())
    for key, amounts in (("demand", problem.demands), ("collect", problem.collect)):
        put(key, amounts.T.tolist(), [0] * len(problem.loads))
    for row in _COLUMNS:
        stored = getattr(problem, row.name)
        put(row.name, stored.tolist() if isinstance(stored, np.ndarray) else stored, row.default)
    for place in (place for place in places if "window" in place):  # its windows say these too
        place.pop("open", None)
        place.pop("close", None)
    for key in _BY_CATEGORY:
        for category, times in getattr(problem, key).items():
            for index in np.flatnonzero(~np.isnan(times)).tolist():
                places[index].setdefault(key, {})[category] = plain(times[index])
    put("family", (family_keys[family] if family >= 0 else None for family in problem.family_of.tolist()))
    for name, shipment in zip(_keys(each.name for each in problem.shipments), problem.shipments, strict=True):
        places[shipment.pickup] |= {"shipment": name, "type": "pickup"}
        places[shipment.drop] |= {"shipment": name, "type": "drop"}
    for index, place in enumerate(places):  # the first place lists every column, which keeps their order
        if cells := {name: column[index] for name, column in problem.columns.items() if column[index] or not index}:
            place["columns"] = cells
    return places
