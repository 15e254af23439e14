"""A routing problem as the flat arrays that the search reads."""

from __future__ import annotations

import math

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.routing.metric import ROUNDINGS
from hormiga.routing.problem import RoutingProblem

DENSE_PLACES = 1200  # above this, distances from coordinates are computed when needed and memory stays linear


def loosened(limit: Floats) -> Floats:
    """A limit plus room for the noise of floating-point sums, half of what the checker forgives."""
    return limit + 5e-10 * np.maximum(1.0, limit)


class Network:
    """Nodes are the problem's places and one more, the `sink`: no distance from anywhere, it ends open routes and
    pads arrays. A missing road is a very long one, so that a search can pass through it on its way to a real plan.
    """

    def __init__(self, problem: RoutingProblem) -> None:
        features = problem.features
        self.problem = problem
        self.sink = problem.size
        self.size = problem.size + 1
        self.stops = problem.stops
        self.loaded = "capacity" in features
        self.windows = "windows" in features
        self.shifts = "shift" in features or problem.objective == "longest"
        self.timed = self.windows or self.shifts
        self.ranged = "max-distance" in features
        self.priced = "vehicle-costs" in features
        self.split = "split" in features
        self.symmetric = "asymmetric" not in features
        self.reversible = self.symmetric and not self.windows and not problem.open_routes
        self.own_times = "durations" in features or "no-road" in features
        self._read_places(problem)
        self._read_fleet(problem)
        self._read_roads(problem)

    def _read_places(self, problem: RoutingProblem) -> None:
        is_stop = np.zeros(self.size, dtype=np.bool_)
        is_stop[self.stops] = True
        self.demand = np.append(problem.demand, 0.0) * is_stop
        self.service = np.append(problem.service, 0.0) * is_stop
        self.open = np.append(problem.open, 0.0)
        self.close = loosened(np.append(problem.close, math.inf))
        self.family = np.append(problem.family_of, -1).astype(np.intp)
        self.quota = np.array([family.visits for family in problem.families], dtype=np.intp)
        self.members = np.flatnonzero(self.family >= 0)
        self.optional = np.append(problem.optional, False) & is_stop & (self.family < 0)
        self.required = is_stop & ~self.optional & (self.family < 0)
        self.forfeit = np.append(problem.prize + problem.penalty, 0.0) * self.optional
        self.selective = bool(self.optional.any())

    def _read_fleet(self, problem: RoutingProblem) -> None:
        def column(name: str) -> Floats:
            return np.array([getattr(vehicle, name) for vehicle in problem.fleet], dtype=np.float64)

        self.types = len(problem.fleet)
        self.count = np.array([math.inf if v.count is None else v.count for v in problem.fleet], dtype=np.float64)
        self.home = np.array([self.sink if v.depot is None else v.depot for v in problem.fleet], dtype=np.intp)
        self.finish = np.full_like(self.home, self.sink) if problem.open_routes else self.home
        self.capacity = column("capacity")
        self.shift, self.range = loosened(column("shift")), loosened(column("max_distance"))
        self.fixed, self.rate, self.toll = column("fixed_cost"), column("distance_cost"), column("stop_cost")
        self.crumb = 1e-10 * float(self.demand.max())  # a load this small is floating-point noise

    def _read_roads(self, problem: RoutingProblem) -> None:
        self._distances: Floats | None = None
        self._inward: Floats | None = None
        self._durations: Floats | None = None
        self._pace = 60 / problem.speed if problem.speed else 1.0
        if problem.distances is not None or problem.durations is not None or problem.size <= DENSE_PLACES:
            distances = np.pad(problem.distance_matrix(), (0, 1))
            missing = np.isinf(distances)
            if self.own_times:
                durations = np.pad(problem.time_matrix(), (0, 1))
                missing |= np.isinf(durations)
                durations[missing] = 0.0
                self._durations = durations.ravel()
            distances[missing] = 0.0
            self.diameter = float(distances.max())
            self.no_road = 20 * self.diameter + 1
            distances[missing] = self.no_road
            self._distances = distances.ravel()
            self._inward = self._distances if self.symmetric else distances.T.ravel()
            self.longest_drive = float((self._distances if self._durations is None else self._durations).max())
        else:
            assert problem.coordinates is not None
            self._plane = problem.metric == "euclidean" and problem.coordinates.shape[1] == 2
            self._x, self._y = (np.append(problem.coordinates[:, axis], 0.0) for axis in (0, 1))
            self.diameter = 2 * float(problem.distance(0, np.arange(problem.size)).max()) + 1
            self.no_road = 20 * self.diameter
            self.longest_drive = self.diameter * self._pace
        self.last_opening = float(self.open.max())
        limits = np.concatenate((self.open, self.close, self.last_opening + self.shift))
        self.horizon = float(limits[np.isfinite(limits)].max() + 64 * (self.longest_drive + self.service.max())) + 1
        dearest = (self.fixed + self.toll + 2 * self.rate * self.no_road).max()
        self.omission = 2 * float(dearest + 20 * self.forfeit.max()) + 1  # the price of leaving a required stop out

    def distance(self, origin: Indices, target: Indices) -> Floats:
        """Distances between nodes, whose indices broadcast."""
        if self._distances is not None:
            return self._distances[origin * self.size + target]
        if self._plane:
            east, north = self._x[origin] - self._x[target], self._y[origin] - self._y[target]
            distance = ROUNDINGS[self.problem.rounding](np.sqrt(east * east + north * north))
        else:
            distance = self.problem.distance(np.minimum(origin, self.sink - 1), np.minimum(target, self.sink - 1))
        return np.where((origin == self.sink) | (target == self.sink), 0.0, distance)

    def distance_to(self, target: Indices, origin: Indices) -> Floats:
        """`distance(origin, target)` for few targets and many origins, read along the rows of a matrix."""
        return self.distance(origin, target) if self._inward is None else self._inward[target * self.size + origin]

    def drive(self, origin: Indices, target: Indices, distance: Floats) -> Floats:
        """Driving times of the legs whose lengths are `distance`."""
        if self._durations is not None:
            return self._durations[origin * self.size + target]
        return distance * self._pace if self.own_times else distance
