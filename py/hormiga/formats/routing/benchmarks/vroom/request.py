"""A VROOM file's tasks and vehicles as records, and the amounts and times in them."""

from __future__ import annotations

import datetime
import math
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from hormiga.formats.parsing.records import Record, as_list, as_number, as_whole, wrong
from hormiga.formats.parsing.source import limit_stops, quoted
from hormiga.routing.problem import Window
from hormiga.text import InputError, Text

HOUR, DAY = 3600, 86_400

_STAMPS = (1e8, 2**32)  # times in this range are Unix timestamps
_MOST_LOADS = 100
_TIMES = ("time_windows", "setup", "service", "setup_per_type", "service_per_type")
_STEP = ("id", "description", "location", "location_index", *_TIMES)
_SHIPMENT = ("pickup", "delivery", "amount", "skills", "priority")
_VEHICLE = (
    *("id", "description", "profile", "type", "start", "end", "start_index", "end_index", "capacity", "costs"),
    *("skills", "time_window", "breaks", "speed_factor", "max_tasks", "max_travel_time", "max_distance", "steps"),
)
_COSTS = ("fixed", "per_hour", "per_task_hour", "per_km")
_BREAK = ("id", "description", "time_windows", "service", "max_load")
_FORCED = Text(
    "The steps are a starting plan. Their service_at, service_after and service_before are not used.",
    "Los pasos (steps) son un plan inicial. No se usan sus service_at, service_after ni service_before.",
)


class Task(NamedTuple):
    type: str  # "job", "pickup" or "delivery"
    id: int
    record: Record
    shared: Record  # holds its amount, skills and priority: the job itself, or the shipment


def skills(record: Record) -> tuple[str, ...]:
    return tuple(dict.fromkeys(str(as_whole(skill, record.at("skills"))) for skill in record.items("skills")))


class Request:
    """`tasks` lists the jobs, then each shipment's pickup and delivery. Times count from `origin`."""

    def __init__(self, document: object) -> None:
        self.top = top = Record(document)
        limit_stops(len(top.items("jobs")) + 2 * len(top.items("shipments")))
        limit_stops(len(top.items("vehicles")))
        self.vehicles = top.records("vehicles")
        if not self.vehicles:
            raise wrong("vehicles", top.get("vehicles"), "a list of one vehicle or more", "una lista de uno o más")
        self.tasks = [Task("job", job.whole("id"), job, job) for job in top.records("jobs")]
        for shipment in top.records("shipments"):
            for kind in ("pickup", "delivery"):
                step = Record(shipment.get(kind), shipment.at(kind))
                self.tasks.append(Task(kind, step.whole("id"), step, shipment))
        for kind in ("job", "pickup", "delivery"):
            _require_distinct(task.record for task in self.tasks if task.type == kind)
        self._breaks = [rest for vehicle in self.vehicles for rest in vehicle.records("breaks")]
        for vehicle in self.vehicles:
            vehicle.whole("id")
            _require_distinct(vehicle.records("breaks"))
        self._measure = next(self._amount_lists(), ("", 1))
        self.dimensions = self._measure[1]
        windows = any(task.record.items("time_windows") for task in self.tasks)
        self.timed = windows or bool(self._breaks) or any("time_window" in vehicle for vehicle in self.vehicles)
        self.origin = 0
        self.origin = self._midnight()

    def _amount_lists(self) -> Iterator[tuple[str, int]]:
        holders = [(vehicle, "capacity") for vehicle in self.vehicles] + [
            (task.shared, "amount") for task in self.tasks
        ]
        holders += [(task.record, key) for task in self.tasks if task.type == "job" for key in ("delivery", "pickup")]
        return (
            (record.at(key), min(len(record.items(key)), _MOST_LOADS)) for record, key in holders if record.items(key)
        )

    def _midnight(self) -> int:
        """With timestamps, the start of the first day. Tolerances are relative, and would otherwise exceed a second."""
        hours = [self.window(vehicle.get("time_window"), vehicle.at("time_window")) for vehicle in self.vehicles]
        first = min(opens for opens, _ in hours)
        if not first:  # a vehicle is always at work, and never has to leave over a day before a window opens
            holders = [*(task.record for task in self.tasks), *self._breaks]
            times = [time for holder in holders for window in self.windows(holder) for time in window]
            first = min(filter(None, [*times, *(time for window in hours for time in window)]), default=0) - DAY
        closes = [late for task in self.tasks for _, late in self.windows(task.record)]
        first = min([first, *closes, *(late for rest in self._breaks for _, late in self.windows(rest))])
        return int(first // DAY * DAY) if _STAMPS[0] <= first < _STAMPS[1] - 2 * DAY else 0

    def amounts(self, record: Record, key: str) -> tuple[float, ...]:
        """One amount for each load, or none."""
        amounts = tuple(as_number(amount, record.at(key)) for amount in record.items(key))
        if amounts and len(amounts) != self.dimensions:
            other, count = self._measure
            en, es = f"a list of {count}, like {other}", f"una lista de {count}, como {other}"
            raise wrong(record.at(key), len(amounts), en, es)
        return amounts

    def window(self, value: object, path: str) -> Window:
        if value is None:
            return 0.0, math.inf
        times = [as_number(time, path) for time in as_list(value, path)]
        if len(times) != 2 or times[0] > times[1]:
            raise wrong(path, value, "[start, end], in that order", "[inicio, fin], en ese orden")
        return max(times[0] - self.origin, 0.0), times[1] - self.origin

    def windows(self, record: Record) -> tuple[Window, ...]:
        path = record.at("time_windows")
        return tuple(self.window(pair, f"{path}[{at}]") for at, pair in enumerate(record.items("time_windows")))

    def notes(self) -> Iterator[Text]:
        if unknown := list(dict.fromkeys(self._unknown())):
            names = ", ".join(unknown[:10])
            yield Text(
                f"These fields are not in VROOM's format, and were not used: {names}.",
                f"Estos campos no son del formato de VROOM y no se usaron: {names}.",
            )
        steps = (step for vehicle in self.vehicles for step in vehicle.records("steps"))
        if any(key.startswith("service_") for step in steps for key in step.fields):
            yield _FORCED
        if self.origin:
            day = datetime.date(1970, 1, 1) + datetime.timedelta(seconds=self.origin)
            yield Text(
                f"Times count from 00:00 UTC on {day}. An answer in VROOM's format has the file's timestamps.",
                f"Las horas cuentan desde las 00:00 UTC del {day}. La respuesta en formato VROOM usa las del archivo.",
            )

    def _unknown(self) -> Iterator[str]:
        """VROOM passes over the keys that it does not know, and its users' files rely on that."""
        groups: list[tuple[str, Iterable[Record], Collection[str]]] = [
            ("", [self.top], ("vehicles", "jobs", "shipments", "matrix", "matrices", "options")),
            ("jobs.", (task.record for task in self.tasks if task.type == "job"), _STEP + _SHIPMENT),
            ("shipments.", self.top.records("shipments"), _SHIPMENT),
            ("shipments.pickup.", (task.record for task in self.tasks if task.type == "pickup"), _STEP),
            ("shipments.delivery.", (task.record for task in self.tasks if task.type == "delivery"), _STEP),
            ("vehicles.", self.vehicles, _VEHICLE),
            ("vehicles.costs.", (vehicle.record("costs") for vehicle in self.vehicles), _COSTS),
            ("vehicles.breaks.", self._breaks, _BREAK),
        ]
        for prefix, records, known in groups:
            yield from (quoted(prefix + key) for record in records for key in record.fields if key not in known)


def _require_distinct(records: Iterable[Record]) -> None:
    first: dict[int, Record] = {}
    for record in records:
        key = record.whole("id")
        if (other := first.setdefault(key, record)) is not record:
            en = f"{record.path} has the id {key}, as {other.path} does. Give each its own."
            raise InputError(
                Text(en, f"{record.path} tiene el id {key}, igual que {other.path}. Dé a cada uno el suyo.")
            )
