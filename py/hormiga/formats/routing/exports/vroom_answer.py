"""A result in VROOM's answer format: whole seconds and metres, with the timestamps and ids of its input."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from hormiga.formats.parsing.records import Record, as_whole
from hormiga.formats.routing.benchmarks.vroom.plans import task_keys, vehicle_ids
from hormiga.formats.routing.exports import itinerary
from hormiga.formats.routing.exports.itinerary import Step
from hormiga.outcome import RoutingOutcome
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RouteReport, RoutingReport, Violation
from hormiga.routing.roads import source_of
from hormiga.routing.roads.shapes import route_lines
from hormiga.text import InputError, Json, Text, localise

_INPUT_ERROR = 2
_NOISE = 1e-6
_SUMMED = ("cost", "setup", "service", "duration", "waiting_time", "priority", "distance")
_LOADS = ("delivery", "amount", "pickup")
# The checker's rules under VROOM's names. Those that VROOM lacks keep their own.
_CAUSES = {"capacity": "load", "window": "delay", "hours": "delay", "shipment": "precedence", "break": "missing_break"}
_CAUSES |= {"max-stops": "max_tasks", "max-driving": "max_travel_time", "max-distance": "max_distance"}


def write_answer(outcome: RoutingOutcome, language: str = "en") -> bytes:
    if outcome.report is None:
        answer: Json = {"code": _INPUT_ERROR, "error": " ".join(localise(outcome.messages, language))}
    elif not math.isfinite(outcome.report.distance + outcome.report.time):
        en = "This plan drives where there is no road, so it has no times to give. Save it as JSON."
        raise InputError(Text(en, "Este plan pasa por donde no hay camino, y no tiene horas que dar. Use JSON."))
    else:
        answer = _Answer(outcome.problem, outcome.report).document()
        answer["summary"]["computing_times"] = {"loading": 0, "solving": round(outcome.seconds * 1000), "routing": 0}
        if credit := itinerary.credit(outcome.problem, language):
            answer["attribution"] = credit
    return (json.dumps(answer, ensure_ascii=False, allow_nan=False) + "\n").encode()


def _plain(value: float) -> float:
    value = round(value, 6)
    return int(value) if value == int(value) else value


class _Answer:
    def __init__(self, problem: RoutingProblem, report: RoutingReport) -> None:
        self.problem, self.report = problem, report
        self.source = Record(dict(problem.source), "source")
        self.native = self.source.text("format") == "vroom"
        self.keys = task_keys(problem)
        self.loaded = bool(math.isfinite(problem.capacities.min()) or problem.demands.any() or problem.collect.any())
        self.metres = itinerary.metres_per_unit(problem)
        self.in_seconds = problem.clock or problem.speed is not None  # otherwise time has a unit of its own

    def document(self) -> Json:
        problem, report = self.problem, self.report
        lines = route_lines(problem, report.routes) if source_of(problem) and itinerary.is_mapped(problem) else None
        routes: list[Json] = [
            self._route(position, route) | ({"geometry": _polyline(lines[position])} if lines else {})
            for position, route in enumerate(report.routes)
            if route.visits
        ]
        left = sorted({*report.missing, *(stop for stop in report.unvisited if problem.family_of[stop] < 0)})
        summary: Json = {"cost": 0, "routes": len(routes), "unassigned": len(left)}
        for key in _LOADS * self.loaded:
            summary[key] = self._total(route[key] for route in routes)
        for key in _SUMMED if itinerary.has_distances(problem) else _SUMMED[:-1]:
            summary[key] = _plain(sum(route[key] for route in routes))
        summary["violations"] = _causes(report.violations)
        unassigned = [{"id": self.keys[s][1], "type": self.keys[s][0], **self._place(s)} for s in left]
        return {"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes}

    def _total(self, amounts: Iterable[Iterable[float]]) -> list[float]:
        return [_plain(sum(column)) for column in zip([0.0] * len(self.problem.loads), *amounts, strict=True)]

    def _time(self, time: float) -> float:
        return math.floor(time * 3600 / self.problem.hour + _NOISE) if self.in_seconds else _plain(time)

    def _place(self, place: int) -> Json:
        problem = self.problem
        fields: Json = {"description": problem.names[place]} if problem.names[place] else {}
        if problem.coordinates is not None:
            fields["location"] = problem.coordinates[place, :2].tolist()
        elif location := self.source.record("locations").items(problem.ids[place]):
            fields["location"] = location
        if self.native and problem.site[place].isdecimal():
            fields["location_index"] = int(problem.site[place][:18])
        return fields

    def _route(self, position: int, route: RouteReport) -> Json:
        problem, vehicle = self.problem, self.problem.fleet[route.vehicle]
        kept = self.source.record("vehicles").record(vehicle.name)
        faults = [violation for violation in self.report.violations if violation.route == position]
        listed = itinerary.steps(problem, route)
        steps = list(self._steps(route, listed, kept, faults))
        record: Json = {"vehicle": vehicle_ids(problem)[route.vehicle], "cost": _plain(route.cost)}
        if description := kept.text("description") if self.native else vehicle.name:
            record["description"] = description
        if self.loaded:
            record["delivery"] = record["amount"] = self._total(step.unloaded for step in listed if step.visit)
            record["pickup"] = self._total(step.collected for step in listed if step.visit)
        record |= {key: _plain(sum(step[key] for step in steps)) for key in ("setup", "service", "waiting_time")}
        record |= {key: steps[-1][key] for key in ("duration", "distance") if key in steps[-1]}
        record["priority"] = _plain(sum(float(problem.priority[visit.index]) for visit in route.visits))
        if self.native:
            record["cost"] = self._whole_cost(route, record["setup"] + record["service"], record["duration"])
        return record | {"steps": steps, "violations": _causes(faults)}

    def _whole_cost(self, route: RouteReport, working: float, driving: float) -> int:
        """VROOM drops fractions, apart for tasks and travel. With windows it prices the whole seconds, and rounds."""
        vehicle = self.problem.fleet[route.vehicle]
        tasks = vehicle.task_cost * working / 3600
        travel = route.cost - tasks
        if self.source.switch("timed"):
            by_distance = 0 if itinerary.has_distances(self.problem) else vehicle.distance_cost * vehicle.speed_factor
            travel += (driving - route.driving) * (vehicle.driving_cost / 3600 + by_distance) + 0.5
        return math.floor(travel + _NOISE) + math.floor(tasks + _NOISE)

    def _steps(self, route: RouteReport, listed: list[Step], kept: Record, faults: list[Violation]) -> Iterator[Json]:
        """VROOM's vehicles drive on as soon as they can, and do their waiting on arrival."""
        origin, clock = self.source.whole("origin", 0), listed[0].start
        left, driven = self._time(clock), 0.0
        listed = _breaks_inside(listed)
        for step, distance in zip(listed, _distances(listed), strict=True):
            arrives = clock + step.driving
            begins = arrives if step.kind in ("start", "end") else max(arrives, step.start)
            setup = step.visit.setup if step.visit else 0.0
            clock = begins + step.departure - step.start
            arrival, start, ready = self._time(arrives), self._time(begins), self._time(begins + setup)
            driven, left = driven + arrival - left, self._time(clock)
            record = self._identity(route, step, kept)
            record |= {"setup": _plain(ready - start), "service": _plain(left - ready)}
            record |= {"waiting_time": _plain(start - arrival)}
            if self.loaded:
                record["load"] = list(map(_plain, step.on_board))
            record |= {"arrival": origin + arrival, "duration": _plain(driven)}
            record["violations"] = _causes(fault for fault in faults if step.order and fault.stop == step.place)
            if itinerary.has_distances(self.problem):
                record["distance"] = _plain(distance) if self.metres is None else round(distance * self.metres)
            yield record

    def _identity(self, route: RouteReport, step: Step, kept: Record) -> Json:
        if step.rest is not None:
            ids, name = kept.items("breaks"), self.problem.fleet[route.vehicle].breaks[step.rest].name
            key = as_whole(ids[step.rest], kept.at("breaks")) if step.rest < len(ids) else step.rest + 1
            return {"type": "break", "id": key} | ({"description": name} if name else {})
        place = route.visits[-(step.kind == "end")].index if step.place is None else step.place
        if step.order and place in self.keys:
            kind, key = self.keys[place]
            return {"type": kind, **self._place(place), "id": key, "job": key}
        located = {key: value for key, value in self._place(place).items() if key != "description"}
        return {"type": step.kind if step.order is None else "job", **located}


def _breaks_inside(listed: list[Step]) -> list[Step]:
    """Moves the start and the end outwards, past the breaks taken off duty. Those at the end follow the last leg."""
    kinds = [step.kind for step in listed]
    start, end = kinds.index("start"), kinds.index("end")
    late, last = listed[end + 1 :], listed[end]
    if late:
        late[0], last = replace(late[0], driving=last.driving), replace(last, driving=0.0)
    return [listed[start], *listed[:start], *listed[start + 1 : end], *late, last]


def _distances(listed: list[Step]) -> list[float]:
    """The distance driven on reaching each step. A break's share of its leg follows the driving time."""
    totals: list[float] = []
    before, leg = 0.0, []
    for step in listed:
        leg.append(step.driving)
        if step.kind != "break":
            totals += [before + step.distance * sum(leg[: at + 1]) / (sum(leg) or 1) for at in range(len(leg) - 1)]
            before, leg = before + step.distance, []
            totals.append(before)
    return totals


def _causes(violations: Iterable[Violation]) -> list[Json]:
    rules = (violation.rule for violation in violations if violation.rule != "missing")
    return [{"cause": cause} for cause in dict.fromkeys(_CAUSES.get(rule, rule) for rule in rules)]


def _polyline(line: list[tuple[float, float]]) -> str:
    """Google's encoding, to five decimals."""
    letters = []
    for here, there in pairwise([(0, 0), *((round(y * 1e5), round(x * 1e5)) for x, y in line)]):
        for step in (there[0] - here[0], there[1] - here[1]):
            bits = ~(step << 1) if step < 0 else step << 1
            while bits >= 32:
                letters.append(chr(63 + (32 | bits & 31)))
                bits >>= 5
            letters.append(chr(63 + bits))
    return "".join(letters)
