"""Where a VROOM file's places are, and what it takes to go between them: its matrices, or else straight lines."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np

from hormiga.formats.parsing.records import Record, as_matrix, as_number, wrong
from hormiga.formats.parsing.source import limit_bytes, quoted
from hormiga.formats.routing.benchmarks.vroom.request import HOUR, Request
from hormiga.routing.metric import Floats
from hormiga.routing.problem import Profile
from hormiga.routing.roads import DEFAULT_SPEED
from hormiga.text import InputError, Text

Point = tuple[float, float]
Spot = int | Point  # a row of the matrices or, without any, a longitude and a latitude

SPEED = round(DEFAULT_SPEED)
_SLOWER = {"bike|cycl": 12, "foot|walk|pedestrian|hik": 4}  # km/h, by the words in a profile's name

_STRAIGHT = Text(
    f"The file has no matrices, so by default travel is in straight lines at {SPEED} km/h (bicycles 12, on foot 4). "
    "For real times, give a street map or matrices.",
    f"El archivo no trae matrices: por defecto se viaja en línea recta a {SPEED} km/h (en bicicleta 12, a pie 4). "
    "Para tiempos reales, indique un mapa de calles o matrices.",
)
_STRAIGHT_DISTANCES = Text(
    "The file gives travel times but no distances, so distances are straight lines, in kilometres.",
    "El archivo trae tiempos de viaje pero no distancias, así que estas son líneas rectas, en kilómetros.",
)
_NO_DISTANCES = Text(
    "The file gives travel times but no distances, so routes are measured in seconds of driving.",
    "El archivo trae tiempos de viaje pero no distancias, así que las rutas se miden en segundos de conducción.",
)


class Travel:
    """Call `spot` for every place, then `fields`, which settles the `unit` of distance, then `vehicle_fields`."""

    def __init__(self, request: Request) -> None:
        top = request.top
        self.notes: list[Text] = []
        self.unit = "km"
        self._points: dict[Spot, Point] = {}
        self._named: set[str] = set()  # the profiles that the problem holds
        listed = top.record("matrices")
        given = {name: listed.record(name, ("durations", "distances", "costs")) for name in listed.fields}
        self._given = {name: _tables(record) for name, record in given.items() if record.fields}
        self._only = "matrix" in top and not self._given  # the old key serves every profile
        if self._only:
            self._given["car"] = Profile(durations=as_matrix(top.get("matrix"), "matrix", len(top.items("matrix"))))
        self._used = {name: self._given[name] for name in map(self._profile, request.vehicles) if self._given}
        tables = [table for profile in self._used.values() for table in vars(profile).values() if table is not None]
        self._rows = min(map(len, tables), default=0)

    def _profile(self, vehicle: Record) -> str:
        usual = next(iter(self._given)) if len(self._given) == 1 else "car"
        name = usual if self._only else vehicle.text("profile", usual)
        if self._given and self._given.get(name, Profile()).durations is None:
            raise InputError(
                Text(
                    f'{vehicle.path} travels by {quoted(name)}, which has no durations in "matrices". Add them, '
                    "or remove all matrices to travel by coordinates.",
                    f'{vehicle.path} viaja por {quoted(name)}, que no tiene durations en "matrices". Agréguelas, '
                    "o quite todas las matrices para viajar por coordenadas.",
                )
            )
        return name

    def spot(self, record: Record, key: str) -> Spot | None:
        """Where a record's "location", "start" or "end" is, if it has one."""
        index, point = f"{key}_index", _point(record, key)
        if point is None and index not in record:
            return None
        if self._given and (index not in record or record.whole(index) >= self._rows):
            en, es = f"a row of the matrix, below {self._rows}", f"una fila de la matriz, menor que {self._rows}"
            raise wrong(record.at(index), record.get(index), en, es)
        spot = record.whole(index) if self._given else point
        if spot is None:
            raise InputError(
                Text(
                    f'{record.at(index)} names a row, but the file has no "matrices". Add them, or give {key}.',
                    f'{record.at(index)} nombra una fila, pero el archivo no tiene "matrices". Agréguelas, o dé {key}.',
                )
            )
        if point is not None:
            self._points.setdefault(spot, point)
        return spot

    def task_spot(self, record: Record) -> Spot:
        spot = self.spot(record, "location")
        if spot is None:
            key = "location_index" if self._given else "location"
            raise InputError(Text(f"{record.path} has no {key}. Add it.", f"{record.path} no tiene {key}. Agréguelo."))
        return spot

    def fields(self, spots: list[Spot]) -> dict[str, Any]:
        """The problem's fields on space, for places at `spots`."""
        fields: dict[str, Any] = {}
        if all(spot in self._points for spot in spots):
            fields = {"coordinates": np.array([self._points[spot] for spot in spots]), "metric": "great-circle"}
        if not self._given:
            self.notes.append(_STRAIGHT)
            return fields | {"speed": SPEED}
        limit_bytes(len(spots) ** 2)
        rows = np.ix_(*[np.array(spots, dtype=np.intp)] * 2)
        profiles = {
            name: Profile(*(None if table is None else table[rows] for table in vars(profile).values()))
            for name, profile in self._used.items()
        }
        first = max(profiles, key=lambda name: profiles[name].distances is not None)
        if profiles[first].distances is not None:
            self.unit = "m"
        elif fields:
            self.notes.append(_STRAIGHT_DISTANCES)
        else:
            self.unit = "s"
            self.notes.append(_NO_DISTANCES)
            profiles = {name: Profile(profile.durations, None, profile.costs) for name, profile in profiles.items()}
        own = profiles.pop(first)
        if own.costs is not None:
            profiles[first] = Profile(costs=own.costs)
        self._named = set(profiles)
        sites = tuple(map(str, spots))
        return fields | {"distances": own.distances, "durations": own.durations, "profiles": profiles, "site": sites}

    def vehicle_fields(self, vehicle: Record, per_hour: float, speed_factor: float) -> dict[str, Any]:
        """What a vehicle pays to travel, and how far and fast it goes."""
        name, costs = self._profile(vehicle), vehicle.record("costs")
        tables, per_km = self._used.get(name, Profile()), costs.number("per_km", 0)
        if tables.costs is not None:  # they replace both rates
            if costs.number("per_hour", HOUR) != HOUR:
                en, es = "3600 or absent beside a matrix of costs", "3600 o no figurar junto a una matriz de costos"
                raise wrong(costs.at("per_hour"), costs.get("per_hour"), en, es)
            per_hour = per_km = 0
        if (per_km or "max_distance" in vehicle) and tables.distances is None and self.unit != "km":
            raise InputError(
                Text(
                    f'{vehicle.path} has per_km or max_distance, but {quoted(name)} has no distances in "matrices". '
                    "Add them.",
                    f"{vehicle.path} tiene per_km o max_distance, pero {quoted(name)} no tiene distances en "
                    '"matrices". Agréguelas.',
                )
            )
        if not self._given:
            speed_factor *= (
                next((kmh for words, kmh in _SLOWER.items() if re.search(words, name.lower())), SPEED) / SPEED
            )
        fields = {"profile": name if name in self._named else "", "speed_factor": speed_factor}
        if self.unit == "s":
            return fields | {"distance_cost": per_hour / HOUR / speed_factor}
        metres = 1 if self.unit == "m" else 1000
        limit = vehicle.number("max_distance", math.inf) / metres
        return fields | {"distance_cost": per_km * metres / 1000, "driving_cost": per_hour, "max_distance": limit}

    def kept(self, spots: list[Spot], ids: list[str]) -> dict[str, Any]:
        """What the answer needs. Coordinates that only some places have are kept here, by id."""
        points = {key: list(self._points[spot]) for key, spot in zip(ids, spots, strict=True) if spot in self._points}
        return {"distance_unit": self.unit, "locations": points if len(points) < len(ids) else {}}


def _tables(record: Record) -> Profile:
    def table(key: str) -> Floats | None:
        return as_matrix(record.get(key), record.at(key), len(record.items(key))) if key in record else None

    return Profile(table("distances"), table("durations"), table("costs"))


def _point(record: Record, key: str) -> Point | None:
    if key not in record:
        return None
    point = [as_number(value, record.at(key), -1e15) for value in record.items(key)[:2]]
    if len(point) == 2 and abs(point[0]) <= 180 and abs(point[1]) <= 90:
        return point[0], point[1]
    if f"{key}_index" in record:  # only a label then, perhaps on a plane
        return None
    raise wrong(record.at(key), record.get(key), "[longitude, latitude], in degrees", "[longitud, latitud], en grados")
