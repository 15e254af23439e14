"""PyVRP and OR-Tools on our problems with capacities and time windows. The PyVRP part also runs inside Pyodide.

Each clock starts with the problem in memory, so building matrices and models is counted.
"""

from __future__ import annotations

import json
import math
import time
from typing import Any

import numpy as np

from hormiga import formats
from hormiga.routing.problem import RoutingProblem

SUPPORTED = frozenset({"capacity", "windows", "asymmetric", "vehicle-limit"})
FOR_EVER = 2**40


class Watch:
    """The clock of one run and its improvements. `goal` only ends a run; it cannot steer one."""

    def __init__(self, seconds: float, goal: float | None) -> None:
        self._started, self._seconds, self._goal = time.perf_counter(), seconds, goal
        self._improvements: list[tuple[float, float]] = []
        self._reached: float | None = None

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def left(self) -> float:
        return self._seconds - self.elapsed

    def over(self, cost: float) -> bool:
        """Notes a plan's cost, and says whether the run should end."""
        if cost < (self._improvements[-1][1] if self._improvements else FOR_EVER):
            self._improvements.append((self.elapsed, cost))
            if self._goal is not None and cost <= self._goal:
                self._reached = self.elapsed
        return self._reached is not None or self.left <= 0

    def outcome(self, routes: list[list[int]] | None) -> dict[str, Any]:
        plan = routes and {"routes": [{"stops": [{"index": stop} for stop in route]} for route in routes if route]}
        return {"result": plan, "improvements": self._improvements, "reached": self._reached, "wall": self.elapsed}


class Integers:
    """A problem in whole numbers, as both peers need. Distances and times are multiplied by `scale`."""

    def __init__(self, problem: RoutingProblem) -> None:
        if problem.features - SUPPORTED or problem.depots != (0,):
            raise ValueError(f"The peers are set up only for one depot and {', '.join(sorted(SUPPORTED))}.")
        self.scale = 10 if problem.rounding == "trunc1" else 1
        self.distance = self._whole(problem.distance_matrix() * self.scale)
        self.open, self.close, self.service = (
            self._whole(np.minimum(times * self.scale, FOR_EVER)).tolist()
            for times in (problem.open, problem.close, problem.service)
        )
        self.service[0] = 0
        self.demand = self._whole(problem.demand).tolist()
        self.capacity = int(min(problem.fleet[0].capacity, FOR_EVER))
        self.vehicles = problem.fleet[0].count
        self.timed = "windows" in problem.features

    @staticmethod
    def _whole(values: Any) -> Any:
        whole = np.rint(values)
        if np.abs(whole - values).max() > 1e-6:
            raise ValueError("The peers need rounded distances.")
        return whole.astype(np.int64)


def pyvrp(problem: RoutingProblem, seconds: float, seed: int, goal: float | None) -> dict[str, Any]:
    """Its default parameters, on the data that its own reader makes of such a file."""
    import pyvrp as vrp

    watch = Watch(seconds, goal)
    given = Integers(problem)
    windows = [
        {"tw_early": a, "tw_late": b} if given.timed else {} for a, b in zip(given.open, given.close, strict=True)
    ]
    points = np.zeros((problem.size, 2)) if problem.coordinates is None else problem.coordinates
    data = vrp.ProblemData(
        locations=[vrp.Location(x, y) for x, y in points.tolist()],
        clients=[
            vrp.Client(stop, delivery=[given.demand[stop]], service_duration=given.service[stop], **windows[stop])
            for stop in range(1, problem.size)
        ],
        depots=[vrp.Depot(0)],
        vehicle_types=[vrp.VehicleType(given.vehicles or problem.size - 1, [given.capacity], **windows[0])],
        distance_matrices=[given.distance],
        duration_matrices=[given.distance],
    )
    best = vrp.solve(data, lambda cost: watch.over(cost / given.scale), seed=seed, collect_stats=False).best
    routes = [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]
    return watch.outcome(routes if best.is_feasible() else None)


def ortools(problem: RoutingProblem, seconds: float, seed: int, goal: float | None) -> dict[str, Any]:
    """Guided local search, with matrices registered so that it never calls back into Python for a distance."""
    from ortools.constraint_solver import pywrapcp
    from ortools.constraint_solver import routing_enums_pb2 as choices

    watch = Watch(seconds, goal)
    given = Integers(problem)
    # Idle vehicles slow its search, so a free fleet is given as half as many again as the load needs.
    vehicles = given.vehicles or math.ceil(1.5 * sum(given.demand) / given.capacity) + 2
    places = pywrapcp.RoutingIndexManager(problem.size, vehicles, 0)
    model = pywrapcp.RoutingModel(places)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(given.distance.tolist()))
    model.AddDimension(model.RegisterUnaryTransitVector(given.demand), 0, given.capacity, True, "load")
    if given.timed:
        legs = model.RegisterTransitMatrix((given.distance + np.array(given.service)[:, None]).tolist())
        model.AddDimension(legs, given.close[0], given.close[0], False, "time")
        clock = model.GetDimensionOrDie("time")
        for index in range(model.Size()):
            place = places.IndexToNode(index)
            clock.CumulVar(index).SetRange(given.open[place], given.close[place])
    model.AddAtSolutionCallback(lambda: watch.over(model.CostVar().Value() / given.scale) and model.CancelSearch())

    settings = pywrapcp.DefaultRoutingSearchParameters()
    # Its guide's cheapest arc finds no first plan where tight windows meet a limited fleet.
    start = "PARALLEL_CHEAPEST_INSERTION" if given.timed else "PATH_CHEAPEST_ARC"
    settings.first_solution_strategy = getattr(choices.FirstSolutionStrategy, start)
    settings.local_search_metaheuristic = choices.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.time_limit.FromMilliseconds(max(round(1000 * watch.left), 1))
    solution = model.SolveWithParameters(settings)

    def route(index: int) -> list[int]:
        stops = []
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            stops.append(places.IndexToNode(index))
        return stops

    return watch.outcome([route(model.Start(vehicle)) for vehicle in range(vehicles)] if solution else None)


def pyvrp_in_browser(request: str) -> str:
    asked = json.loads(request)
    problem = formats.read_problem(json.dumps(asked["instance"]).encode())
    return json.dumps(pyvrp(problem, asked["time"], asked["seed"], asked["goal"].get("cost")))
