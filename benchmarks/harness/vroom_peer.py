"""VROOM on our problems, on one thread. Its clock starts with its input read."""

from __future__ import annotations

import json
import math
import tempfile
import time
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np

from hormiga.routing.problem import RoutingProblem, VehicleType

Json = dict[str, Any]

MODELLED = frozenset(
    {"capacity", "windows", "asymmetric", "vehicle-limit", "mixed-fleet", "vehicle-costs", "objective-fleet"}
    | {"collections", "shipments", "several-windows"}
)
LEVELS = (0, 2, 5)  # of exploration
_GROWTH = 3  # each level makes about this many times the searches of the last
_MOST = 2**31
_HOUR = 3600


class Request:
    """A problem as VROOM's input. VROOM pays for driving time, which in these sets is the distance."""

    def __init__(self, problem: RoutingProblem) -> None:
        if lacking := problem.features - MODELLED:
            raise ValueError(f"VROOM is not set up for {', '.join(sorted(lacking))}.")
        self.problem, distance = problem, problem.distance_matrix()
        self.scale = 1 if not (distance % 1).any() else 10 if problem.rounding == "trunc1" else 100
        self.durations = np.ceil(distance * self.scale - 1e-6).astype(int)  # upwards, so that on time for it is on time
        self.types = [index for index, vehicle in enumerate(problem.fleet) for _ in range(self._count(vehicle))]

    def _count(self, vehicle: VehicleType) -> int:
        """Idle vehicles slow it down, so a type has at most half as many again as could carry everything."""
        problem = self.problem
        if problem.features & {"windows", "several-windows"}:
            return vehicle.count or len(problem.stops) // 4 + 2
        enough = math.ceil(1.5 * max(problem.demand.sum(), problem.collect.sum()) / vehicle.capacity) + 2
        return min(vehicle.count or enough, enough)

    def _whole(self, value: float) -> int:
        return round(min(value * self.scale, _MOST))

    def _step(self, place: int) -> Json:
        windows = [list(map(self._whole, window)) for window in self.problem.windows_of(place)]
        step = {"id": place, "location_index": place, "service": self._whole(self.problem.service[place])}
        return step | ({} if windows == [[0, _MOST]] else {"time_windows": windows})

    def _vehicle(self, number: int, index: int) -> Json:
        problem, vehicle = self.problem, self.problem.fleet[index]
        dearest = max(other.distance_cost for other in problem.fleet)
        fixed = 10 * int(self.durations.max()) * (problem.objective == "fleet")
        hours = [self._whole(times[index]) for times in problem.hours]
        return {
            "id": number,
            "start_index": vehicle.depot,
            "end_index": vehicle.depot,
            "capacity": [self._whole(vehicle.capacity)],
            "costs": {
                "fixed": self._whole(vehicle.fixed_cost / dearest) + fixed,
                "per_hour": round(_HOUR * vehicle.distance_cost / dearest),
            },
            **({} if hours == [0, _MOST] else {"time_window": hours}),
        }

    def data(self) -> bytes:
        problem = self.problem
        jobs = [
            self._step(stop)
            | {"delivery": [self._whole(problem.demand[stop])], "pickup": [self._whole(problem.collect[0, stop])]}
            for stop in problem.stops.tolist()
            if problem.partner[stop] < 0
        ]
        shipments = [
            {"pickup": self._step(pair.pickup), "delivery": self._step(pair.drop)}
            | {"amount": [self._whole(problem.demand[pair.pickup])]}
            for pair in problem.pairs
        ]
        vehicles = [self._vehicle(number, index) for number, index in enumerate(self.types)]
        matrices = {"car": {"durations": self.durations.tolist()}}
        return json.dumps({"vehicles": vehicles, "jobs": jobs, "shipments": shipments, "matrices": matrices}).encode()

    def plan(self, answer: Json) -> Json | None:
        routes = [
            {"vehicle": self.types[route["vehicle"]], "stops": [step["id"] for step in route["steps"][1:-1]]}
            for route in answer["routes"]
        ]
        return None if answer["unassigned"] else {"routes": routes}


def _answer(data: bytes, level: int, timeout: timedelta | None = None) -> tuple[Json, float]:
    """Its answer, and the seconds that the search took."""
    from vroom import Input

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.json")
        path.write_bytes(data)
        request = Input.from_json(path)
    started = time.perf_counter()
    solution = request.solve(exploration_level=level, nb_threads=1, timeout=timeout)
    seconds = time.perf_counter() - started
    return solution.to_dict(), seconds


def _best_within(data: bytes, seconds: float) -> tuple[Json, float]:
    """Ever deeper searches while they are likely to fit. A deep one that is cut short is little more than its start."""
    answers, spent = [], 0.0
    for level in LEVELS:
        answer, taken = _answer(data, level, timedelta(seconds=seconds - spent))
        answers.append(answer)
        spent += taken
        if seconds - spent < _GROWTH * taken:
            break
    return min(answers, key=lambda answer: (len(answer["unassigned"]), answer["summary"]["cost"])), spent


def solve(problem: RoutingProblem, data: bytes, seconds: float) -> Json:
    """A file of its own runs to its end at the highest level, however long that takes. Any other has the time limit."""
    result: Json | None
    if problem.serve == "most":
        result, wall = _answer(data, LEVELS[-1])
    else:
        request = Request(problem)
        answer, wall = _best_within(request.data(), seconds)
        result = request.plan(answer)
    return {"result": result, "improvements": [], "reached": None, "wall": wall}
