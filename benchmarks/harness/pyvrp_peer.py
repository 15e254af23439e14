"""Native PyVRP on our problems. Its clock starts with the problem in memory, so building its model is counted."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hormiga.routing.problem import RoutingProblem

MODELLED = {
    *("capacity", "windows", "asymmetric", "vehicle-limit"),
    *("shift", "max-distance", "mixed-fleet", "vehicle-costs", "optional", "objective-fleet", "collections"),
    *("backhauls", "shipments", "several-windows", "skills", "release", "reloads"),
}
FOR_EVER = 2**40
_BARRED = 2**32  # a leg that must not be driven. With its own reader's 2**44, PyVRP can hang on site dependence.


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

    def outcome(self, routes: list[list[int]] | None, vehicles: Sequence[int] = ()) -> dict[str, Any]:
        driven = zip(routes or (), vehicles or [0] * len(routes or ()), strict=False)
        plan = routes and {"routes": [{"vehicle": vehicle, "stops": stops} for stops, vehicle in driven if stops]}
        return {"result": plan, "improvements": self._improvements, "reached": self._reached, "wall": self.elapsed}


class Model:
    """A problem as PyVRP's data, in the way of its own reader. Distances, times and costs are multiplied by `scale`.

    A stop with several windows becomes a group of clients, and the fleet objective a large fixed cost.
    """

    def __init__(self, problem: RoutingProblem) -> None:
        if lacking := problem.features - MODELLED:
            raise ValueError(f"PyVRP is not set up for {', '.join(sorted(lacking))}.")
        self.problem = problem
        whole = not (problem.distance_matrix() % 1).any()
        self.scale = 1 if whole else {"trunc1": 10, "round3": 1000}.get(problem.rounding, 1000)
        self.cents = 100 if any(vehicle.distance_cost % 1 for vehicle in problem.fleet) else 1  # more, for costs alone
        singles = [stop for stop in problem.stops.tolist() if problem.partner[stop] < 0]
        self.clients = [(stop, window) for stop in singles for window in problem.windows_of(stop)]

    def _whole(self, value: float) -> int:
        return round(min(value * self.scale, FOR_EVER))

    def _window(self, window: tuple[float, float], prefix: str = "") -> dict[str, Any]:
        late = {f"{prefix}tw_late": self._whole(window[1])} if math.isfinite(window[1]) else {}
        return {f"{prefix}tw_early": self._whole(window[0]), **late}

    def _load(self, amount: float) -> list[int]:
        return [self._whole(amount)]  # scaled too, which keeps its penalty in proportion

    def data(self) -> Any:
        import pyvrp as vrp

        problem = self.problem
        groups: dict[int, list[int]] = {}
        for client, (stop, _) in enumerate(self.clients):
            if problem.window[stop]:
                groups.setdefault(stop, []).append(client)
        group_of = {stop: group for group, stop in enumerate(groups)}
        clients = [
            vrp.Client(
                stop,
                self._load(problem.demand[stop]),
                self._load(problem.collect[0, stop]),
                self._whole(problem.service[stop]),
                release_time=self._whole(problem.ready[stop]),
                prize=self._whole(self.cents * (problem.prize[stop] + problem.penalty[stop])),
                required=bool(problem.required[stop]) and stop not in groups,
                group=group_of.get(stop),
                **self._window(window),
            )
            for stop, window in self.clients
        ]
        scaled = problem.distance_matrix() * self.scale
        duration = np.ceil(scaled - 1e-6).astype(np.int64)  # upwards, so that a plan on time for it is on time
        distance = np.rint(scaled).astype(np.int64)
        fixed = 10 * int(distance.max()) if problem.objective == "fleet" else 0
        if "backhauls" in problem.features:
            collects = problem.collected[0] > 0
            distance[np.ix_(list(problem.depots), collects)] = distance[np.ix_(collects, problem.demand > 0)] = _BARRED
        access, profiles = np.unique(problem.allowed, axis=0, return_inverse=True)
        barred = [~(open_to & open_to[:, None]) & ~np.eye(problem.size, dtype=np.bool_) for open_to in access]
        points = np.zeros((problem.size, 2)) if problem.coordinates is None else problem.coordinates
        return vrp.ProblemData(
            locations=[vrp.Location(x, y) for x, y in points.tolist()],
            clients=clients,
            depots=[vrp.Depot(depot) for depot in problem.depots],
            vehicle_types=[self._vehicle(at, int(profile), fixed) for at, profile in enumerate(profiles.ravel())],
            distance_matrices=[_barring(distance, bars) for bars in barred],
            duration_matrices=[_barring(duration, bars) for bars in barred],
            groups=[vrp.ClientGroup(members) for members in groups.values()],
            shipments=[self._shipment(pair.pickup, pair.drop) for pair in problem.pairs],
        )

    def _shipment(self, pickup: int, drop: int) -> Any:
        import pyvrp as vrp

        times: dict[str, Any] = {}
        for prefix, place in (("pickup_", pickup), ("delivery_", drop)):
            times |= self._window(self.problem.windows_of(place)[0], prefix)
            times[f"{prefix}service_duration"] = self._whole(self.problem.service[place])
        return vrp.Shipment(pickup, drop, amount=self._load(self.problem.demand[pickup]), **times)

    def _vehicle(self, index: int, profile: int, fixed: int) -> Any:
        import pyvrp as vrp

        problem, vehicle = self.problem, self.problem.fleet[index]
        rate = vehicle.distance_cost * self.cents
        if not math.isclose(rate, round(rate)) or vehicle.stop_cost or vehicle.depot is None:
            raise ValueError("PyVRP needs a depot, a cost per distance in hundredths and no cost per stop.")
        depot = problem.depots.index(vehicle.depot)
        limits: dict[str, Any] = {"shift_duration": vehicle.shift, "max_distance": vehicle.max_distance}
        limits = {name: self._whole(limit) for name, limit in limits.items() if math.isfinite(limit)}
        limits |= {} if vehicle.trips is None else {"max_reloads": vehicle.trips - 1}
        return vrp.VehicleType(
            vehicle.count or len(problem.stops),
            self._load(vehicle.capacity),
            depot,
            depot,
            self._whole(vehicle.fixed_cost * self.cents) + fixed,
            unit_distance_cost=round(rate),
            profile=profile,
            reload_depots=[] if vehicle.trips == 1 else [depot],
            **limits | self._window((problem.hours[0][index], problem.hours[1][index])),
        )

    def place(self, visit: Any) -> int:
        if visit.is_depot():
            return self.problem.depots[visit.idx]
        if visit.is_client():
            return self.clients[visit.idx][0]
        pair = self.problem.pairs[visit.idx]
        return pair.pickup if visit.is_pickup() else pair.drop


def _barring(matrix: NDArray[np.int64], barred: NDArray[np.bool_]) -> Any:
    return np.where(barred, _BARRED, matrix)


def solve(problem: RoutingProblem, seconds: float, seed: int, goal: float | None) -> dict[str, Any]:
    """Its default parameters."""
    import pyvrp as vrp

    watch = Watch(seconds, goal)
    model = Model(problem)
    best = vrp.solve(
        model.data(), lambda cost: watch.over(cost / (model.scale * model.cents)), seed=seed, collect_stats=False
    ).best
    routes = [[model.place(visit) for visit in route][1:-1] for route in best.routes()]
    return watch.outcome(routes if best.is_feasible() else None, [route.vehicle_type() for route in best.routes()])
