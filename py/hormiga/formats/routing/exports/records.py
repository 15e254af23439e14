"""A plan as rows of named values, which the CSV, the workbook and the GeoJSON share."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from hormiga.formats.routing.exports.itinerary import (
    KINDS,
    Step,
    clock_time,
    credit,
    has_distances,
    left_out,
    loading_lists,
    steps,
)
from hormiga.formats.routing.sheets.plan_sheet import vehicle_labels
from hormiga.formats.tables.cells import fold
from hormiga.formats.tables.sheets import Value
from hormiga.formats.tables.writing import Clock
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RouteReport, RoutingReport
from hormiga.text import Text, localise

Record = dict[str, Value]

_SPANISH = {
    **{"route": "ruta", "vehicle": "vehículo", "order": "orden", "id": "id", "name": "nombre"},
    **{"arrival": "llegada", "start": "inicio", "departure": "salida", "open": "abre", "close": "cierra"},
    **{"quantity": "cantidad", "distance": "distancia", "lat": "lat", "lon": "lon", "x": "x", "y": "y"},
    **{"depot": "depósito", "stops": "paradas", "load": "carga", "finish": "fin", "duration": "duración"},
    "cost": "costo",
}
# These appear only where the problem calls for them, so a user's column may otherwise have such a title.
_OCCASIONAL = {
    **{"step": "paso", "unload": "descarga", "collect": "recoge", "on board": "a bordo", "shipment": "envío"},
    **{"window": "horario", "needs": "requiere", "priority": "prioridad", "ready": "listo", "status": "estado"},
    **{"reason": "motivo", "map data": "datos del mapa", "from": "desde", "to": "hasta", "driving": "conducción"},
    **{"waiting": "espera", "trips": "viajes", "trip": "viaje", "breaks": "descansos", "goes in": "entra"},
    "driver": "conductor",
}
_DETOURS = frozenset({"shipments", "start-end", "breaks", "reloads"})  # with these, not every row is a plain stop
_STATUSES = {"done": Text("done", "hecha"), "cancelled": Text("cancelled", "cancelada")}


class Records:
    """Keys are English titles; `table` translates them. A title for one of several loads ends in `:` and its name."""

    def __init__(self, problem: RoutingProblem, report: RoutingReport, language: str) -> None:
        self.problem, self.report, self.language = problem, report, language
        self.itineraries = [steps(problem, route) for route in report.routes]
        self.reasons = left_out(problem, report)
        self.credit = credit(problem, language)
        self._uses = problem.features
        self._vehicles = vehicle_labels(problem) if len(problem.fleet) > 1 else [problem.fleet[0].name]
        self._moves_goods = len(problem.loads) > 1 or bool(self._uses & {"collections", "shipments", "reloads"})
        self._shipments = {
            end: shipment.name or str(number)
            for number, shipment in enumerate(problem.shipments, 1)
            for end in (shipment.pickup, shipment.drop)
        }

    def table(self, records: Iterable[Record]) -> list[list[Value]]:
        """A row of titles, then the records. The first record has every key."""
        records = list(records)
        keys = list(records[0]) if records else ["route", "vehicle", "order", "id", "name"]
        return [list(map(self._title, keys)), *([record.get(key) for key in keys] for record in records)]

    def _title(self, key: str) -> str:
        head, colon, load = key.partition(":")
        if self.language != "es" or key in self._carried:
            return key
        return (_SPANISH | _OCCASIONAL)[head] + colon + load

    def time(self, value: float) -> Value:
        if not math.isfinite(value):
            return None
        return Clock(clock_time(self.problem, value)) if self.problem.clock else round(value, 6)

    def _by_load(self, title: str, amounts: Iterable[float], blank: Value = None) -> Record:
        loads = self.problem.loads
        titles = [f"{title}:{load or at}" if len(loads) > 1 else title for at, load in enumerate(loads, 1)]
        return dict.fromkeys(titles) | {
            key: round(value, 9) or blank for key, value in zip(titles, amounts, strict=False)
        }

    @cached_property
    def _carried(self) -> dict[str, tuple[str, ...]]:
        """The user's own columns, retitled where one could be taken for a column of ours."""
        used = {key.partition(":")[0] for key in (*self._whose(None), *self._visit(None), *self._own(None))} | {
            "step",
            "map data",
        }
        titles = _SPANISH | {key: title for key, title in _OCCASIONAL.items() if key in used}
        taken = set(map(fold, (*titles, *titles.values())))
        columns: dict[str, tuple[str, ...]] = {}
        for title, cells in self.problem.columns.items():
            while fold(re.split(r"[(\[:]", title)[0]) in taken or title in columns:
                title = f"original {title}"
            columns[title] = cells
        return columns

    def _visit(self, step: Step | None) -> Record:
        """What happens at a step; without one, the same keys."""
        kind = localise(KINDS[step.kind], self.language) if step else None
        record: Record = {"step": kind} if self._uses & _DETOURS else {}
        record |= dict.fromkeys(("id", "name", "arrival", "start", "departure"))
        if step:
            times = {"arrival": step.arrival, "start": step.start, "departure": step.departure}
            shown = {"start": ["departure"], "end": ["arrival"]}.get(step.kind, list(times))
            record |= {key: self.time(times[key]) for key in shown}
        if self.problem.split or not self._moves_goods:
            record["quantity"] = step.visit.quantity if step and step.visit and step.order else None
        if self._moves_goods:
            record |= self._by_load("unload", step.unloaded if step else ())
            if self._uses & {"collections", "shipments"}:
                record |= self._by_load("collect", step.collected if step else ())
            record |= self._by_load("on board", step.on_board if step else (), 0)
        moved = step is not None and step.kind not in ("start", "break")
        if has_distances(self.problem):
            record["distance"] = round(step.distance, 6) if step and moved and math.isfinite(step.distance) else None
        return record

    def _own(self, place: int | None) -> Record:
        """What the problem says of a place, for the rules that it uses; without one, the same keys."""
        problem, at = self.problem, place or 0
        stop = at not in problem.depots
        record: Record = {"id": problem.ids[at], "name": problem.names[at]}
        if "windows" in self._uses:
            opens = self.time(problem.open[at]) if problem.open[at] or stop else None
            record |= {"open": opens, "close": self.time(problem.close[at])}
        optional: dict[str, tuple[object, Value]] = {
            "window": ("several-windows" in self._uses, problem.periods(problem.window[at])),
            "shipment": (problem.shipments, self._shipments.get(at)),
            "needs": ("skills" in self._uses, "; ".join(problem.needs[at])),
            "priority": (problem.priority.any(), float(problem.priority[at]) if stop else None),
            "ready": ("release" in self._uses, self.time(problem.ready[at]) if problem.ready[at] else None),
            "status": ("status" in self._uses, localise(_STATUSES.get(problem.status[at]), self.language)),
            "reason": (self.reasons, localise(self.reasons.get(at), self.language)),
        }
        record |= {key: value for key, (wanted, value) in optional.items() if wanted}
        if problem.coordinates is not None:
            x, y = problem.coordinates[at, :2].tolist()
            record |= {"lat": y, "lon": x} if problem.metric == "great-circle" else {"x": x, "y": y}
        return dict.fromkeys(record) if place is None else record

    def _whose(self, position: int | None) -> Record:
        """A route's number, vehicle and driver; without one, the same keys."""
        fleet, vehicle = self.problem.fleet, 0 if position is None else self.report.routes[position].vehicle
        record: Record = {"route": (position or 0) + 1, "vehicle": self._vehicles[vehicle]}
        if any(each.driver for each in fleet):
            record["driver"] = fleet[vehicle].driver
        return dict.fromkeys(record) if position is None else record

    def _record(self, place: int | None, step: Step | None = None) -> Record:
        carried = {title: None if place is None else cells[place] for title, cells in self._carried.items()}
        head = self._whose(None) | {"order": step.order if step else None}
        return head | self._visit(step) | self._own(place) | carried

    def of_route(self, position: int, whole: bool = False) -> Iterator[tuple[Step, Record]]:
        """A route's steps. Its start and its end are left out of a plain problem's, unless `whole`."""
        vehicle = self.report.routes[position].vehicle
        for step in self.itineraries[position]:
            if step.kind in ("start", "end") and (step.place is None or not (whole or self._uses & _DETOURS)):
                continue
            record = self._record(step.place, step)
            record |= self._whose(position)
            if step.rest is not None:
                record["name"] = self.problem.fleet[vehicle].breaks[step.rest].name
            yield step, record

    def of_unrouted(self) -> Iterator[tuple[int, Record]]:
        """The stops on no route: left out, done or cancelled."""
        routed = {visit.index for route in self.report.routes for visit in route.visits} | set(self.problem.depots)
        return ((place, self._record(place)) for place in range(self.problem.size) if place not in routed)

    def plan(self) -> list[Record]:
        routed = (record for position in range(len(self.itineraries)) for _, record in self.of_route(position))
        return [*routed, *(record for _, record in self.of_unrouted())]

    def place_name(self, place: int | None) -> str:
        return "" if place is None else self.problem.names[place] or self.problem.ids[place]

    def summary(self, position: int) -> Record:
        route, uses = self.report.routes[position], self._uses
        vehicle = self.problem.fleet[route.vehicle]
        record: Record = self._whose(position) | {"vehicle": vehicle.name, "depot": self.place_name(vehicle.depot)}
        if "start-end" in uses:
            record |= {"from": self.place_name(route.start), "to": self.place_name(route.end)}
        record |= {"departure": self.time(route.departure), "finish": self.time(route.finish)}
        sums = self.sums([route])
        record = dict.fromkeys(key for key in record if key not in ("departure", "finish")) | sums | record
        if "breaks" in uses:
            starts = (clock_time(self.problem, rest.start) for rest in route.breaks)
            record["breaks"] = "; ".join(starts)
        return record

    def sums(self, routes: list[RouteReport]) -> Record:
        """The figures of some routes together. A route's load is the most that it has on board."""
        record: Record = {"stops": sum(len(route.visits) for route in routes)}
        record |= self._by_load("load", map(sum, zip(*(route.peak for route in routes), strict=True)), 0)
        if has_distances(self.problem):
            record["distance"] = _finite(sum(route.distance for route in routes))
        record |= {"departure": None, "finish": None, "duration": self.time(sum(route.duration for route in routes))}
        record["cost"] = _finite(sum(route.cost for route in routes))
        if self.problem.clock:
            record |= {key: self.time(sum(getattr(route, key) for route in routes)) for key in ("driving", "waiting")}
        if "reloads" in self._uses:
            record["trips"] = sum(len(route.reloads) + 1 for route in routes)
        return record

    def loading(self) -> Iterator[Record]:
        for position, itinerary in enumerate(self.itineraries):
            head = self._whose(position)
            for trip, listed in enumerate(loading_lists(self.problem, itinerary), 1):
                for turn, step in enumerate(listed, 1):
                    record = head | ({"trip": trip} if "reloads" in self._uses else {})
                    record |= {"goes in": turn, "order": step.order, "name": self.place_name(step.place)}
                    yield record | self._by_load("load", step.unloaded)


def _finite(value: float) -> float | None:
    return round(value, 6) if math.isfinite(value) else None
