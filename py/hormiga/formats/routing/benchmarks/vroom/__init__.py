"""VROOM's input (Coupey and others), as its API 1.15 documents it. Times stay in seconds and costs in its units."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from hormiga.formats.parsing.records import Record, wrong
from hormiga.formats.parsing.source import Source, limit_stops
from hormiga.formats.routing.benchmarks.vroom import plans
from hormiga.formats.routing.benchmarks.vroom.request import HOUR, Request, Task, skills
from hormiga.formats.routing.benchmarks.vroom.travel import Spot, Travel
from hormiga.routing.problem import NOWHERE, Break, RoutingProblem, Shipment, VehicleType
from hormiga.text import InputError, Text

_FASTEST = 5  # the largest speed factor


def recognises(source: Source) -> bool:
    document = source.json
    return isinstance(document, dict) and "vehicles" in document and ("jobs" in document or "shipments" in document)


def read(source: Source) -> RoutingProblem:
    request = Request(source.json)
    tasks, travel = request.tasks, Travel(request)
    ends = [(travel.spot(vehicle, "start"), travel.spot(vehicle, "end")) for vehicle in request.vehicles]
    # Where vehicles start comes first, then the tasks, and last the places where vehicles only end.
    firsts = list(dict.fromkeys(_base(vehicle, *pair) for vehicle, pair in zip(request.vehicles, ends, strict=True)))
    lasts = list(dict.fromkeys(end for _, end in ends if end is not None and end not in firsts))
    limit_stops(len(firsts) + len(lasts))
    depots = dict(zip(firsts, range(len(firsts)), strict=True))
    depots |= {spot: len(firsts) + len(tasks) + at for at, spot in enumerate(lasts)}
    spots = [*firsts, *(travel.task_spot(task.record) for task in tasks), *lasts]
    space = travel.fields(spots)

    def placed(values: list[Any], blank: Any) -> list[Any]:
        return [blank] * len(firsts) + values + [blank] * len(lasts)

    def times(key: str) -> dict[str, Any]:
        tables = [task.record.record(f"{key}_per_type") for task in tasks]
        kinds = sorted({kind for table in tables for kind in table.fields} - {""})
        by = {kind: placed([table.number(kind, math.nan) for table in tables], math.nan) for kind in kinds}
        return {key: placed([task.record.number(key, 0) for task in tasks], 0), f"{key}_by": by}

    nothing = (0.0,) * request.dimensions
    demand = np.array(placed([request.amounts(task.shared, _unloaded(task)) or nothing for task in tasks], nothing)).T
    collect = [request.amounts(task.record, "pickup" if task.type == "job" else "") or nothing for task in tasks]
    ids = placed(_ids(tasks), "")
    for count, place in enumerate(depots.values(), 1):
        ids[place] = f"depot {count}"
    places = {(task.type, str(task.id)): place for place, task in enumerate(tasks, len(firsts))}
    pickups = [place for (kind, _), place in places.items() if kind == "pickup"]
    fleet = [
        _vehicle(request, travel, vehicle, *(NOWHERE if spot is None else depots[spot] for spot in pair))
        for vehicle, pair in zip(request.vehicles, ends, strict=True)
    ]
    return RoutingProblem(
        name=source.stem,
        hour=HOUR,
        clock=True,
        ids=tuple(ids),
        names=tuple(placed([task.record.text("description") for task in tasks], "")),
        depots=tuple(depots.values()),
        loads=tuple(f"type {at + 1}" for at in range(len(nothing))) if len(nothing) > 1 else ("",),
        demand=demand[0],
        more_demand=demand[1:],
        collect=np.array(placed(collect, nothing)).T,
        shipments=tuple(Shipment(place, place + 1, str(number)) for number, place in enumerate(pickups, 1)),
        window=tuple(placed([request.windows(task.record) for task in tasks], ())),
        needs=tuple(placed([skills(task.shared) for task in tasks], ())),
        priority=np.array(placed([_priority(task.shared) for task in tasks], 0)),
        fleet=tuple(fleet),
        start_plan=plans.starting_plan(request.vehicles, places),
        source=_kept(request) | travel.kept(spots, ids),
        notes=(*request.notes(), *travel.notes),
        **times("service"),
        **times("setup"),
        **space,
    )


def _base(vehicle: Record, start: Spot | None, end: Spot | None) -> Spot:
    base = end if start is None else start
    if base is None:
        en = f"{vehicle.path} has neither a start nor an end. Give it at least one."
        raise InputError(Text(en, f"{vehicle.path} no tiene inicio (start) ni final (end). Indique al menos uno."))
    return base


def _unloaded(task: Task) -> str:
    """The key of the task's demand. A job's old `amount` counts only where the newer keys are absent."""
    if task.type != "job":
        return "amount" if task.type == "pickup" else ""
    return "delivery" if "delivery" in task.record or "pickup" in task.record else "amount"


def _ids(tasks: list[Task]) -> list[str]:
    """Jobs, pickups and deliveries are numbered apart, so where numbers clash a shipment's ends say what they are."""
    clash = len({task.id for task in tasks}) < len(tasks)
    return [f"{task.type} {task.id}" if clash and task.type != "job" else str(task.id) for task in tasks]


def _priority(record: Record) -> int:
    if record.whole("priority", 0) > 100:
        raise wrong(record.at("priority"), record.get("priority"), "from 0 to 100", "de 0 a 100")
    return record.whole("priority", 0)


def _vehicle(request: Request, travel: Travel, record: Record, start: int, end: int) -> VehicleType:
    factor = record.number("speed_factor", 1)
    if not 0.001 <= factor <= _FASTEST:
        raise wrong(record.at("speed_factor"), factor, "from 0.001 to 5", "de 0.001 a 5")
    # VROOM rounds the slowness to hundredths. In a file with no windows, costs round it only once it has met the rate.
    slowness = math.floor(100 / factor + 0.5)
    costs = record.record("costs")
    per_hour = costs.number("per_hour", HOUR)
    if not request.timed:
        per_hour = math.floor(100 / factor * per_hour + 0.5) / slowness
    capacity = request.amounts(record, "capacity") or (math.inf,)
    opens, closes = request.window(record.get("time_window"), record.at("time_window"))
    breaks = tuple(_break(request, rest) for rest in record.records("breaks"))
    task_cost = costs.number("per_task_hour", 0)
    depot = end if start == NOWHERE else start
    return VehicleType(
        name=record.text("id"),
        count=1,
        capacity=capacity[0],
        more_capacity=capacity[1:],
        depot=depot,
        start=None if start == depot else start,
        end=None if end == depot else end,
        open=opens,
        close=closes,
        breaks=breaks,
        has=skills(record),
        category=record.text("type"),
        fixed_cost=costs.number("fixed", 0) + task_cost * sum(rest.duration for rest in breaks) / HOUR,  # paid as tasks
        task_cost=task_cost,
        max_stops=record.whole("max_tasks") if "max_tasks" in record else None,
        max_driving=record.number("max_travel_time", math.inf),
        **travel.vehicle_fields(record, per_hour, 100 / slowness),
    )


def _break(request: Request, record: Record) -> Break:
    windows = tuple(sorted(request.windows(record))) or ((0.0, math.inf),)
    return Break(record.number("service", 0), windows, request.amounts(record, "max_load"), record.text("description"))


def _kept(request: Request) -> dict[str, Any]:
    """What the answer needs and the problem does not hold."""
    vehicles = {
        vehicle.text("id"): {
            "description": vehicle.text("description"),
            "breaks": [rest.whole("id") for rest in vehicle.records("breaks")],
        }
        for vehicle in request.vehicles
        if "description" in vehicle or vehicle.items("breaks")
    }
    return {"format": "vroom", "origin": request.origin, "timed": request.timed, "vehicles": vehicles}
