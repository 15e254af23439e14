"""The lengths and driving times of legs, as the moves of the search measure them."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.routing.metric import ROUNDINGS
from hormiga.routing.problem import RoutingProblem

DENSE_PLACES = 1200  # above this, distances from coordinates are computed when needed and memory stays linear


class Roads:
    """Nodes are the problem's places and one more, the `sink`: no distance from anywhere, it ends open routes and
    pads arrays. A missing road is a very long one, so that a search can pass through it on its way to a real plan.

    Where distance says little about cost, the roads are `by_cost`: a length is what a typical vehicle pays.
    """

    def __init__(self, problem: RoutingProblem) -> None:
        features = problem.features
        self.problem, self.sink, self.size = problem, problem.size, problem.size + 1
        self.symmetric = "asymmetric" not in features
        timed = problem.durations is not None and bool(features & {"driving-cost", "hour-cost"})
        self.by_cost = timed or "profiles" in features
        self.own_times = "durations" in features or "no-road" in features or self.by_cost
        self.pace = problem.hour / problem.speed if problem.speed else 1.0
        profiles = [vehicle.profile for vehicle in problem.fleet]
        self.typical = profiles.index(max(profiles, key=profiles.count))
        self._distances: Floats | None = None
        self._inward: Floats | None = None
        self._durations: Floats | None = None
        if problem.distances is not None or problem.durations is not None or self.by_cost or self.sink <= DENSE_PLACES:
            self._tabulate()
        else:
            assert problem.coordinates is not None
            self._plane = problem.metric == "euclidean" and problem.coordinates.shape[1] == 2
            self._x, self._y = (np.append(problem.coordinates[:, axis], 0.0) for axis in (0, 1))
            self.diameter = 2 * float(problem.distance(0, np.arange(problem.size)).max()) + 1
            self.no_road = 20 * self.diameter
            self.longest_drive = self.diameter * self.pace
        self.speed = self.diameter / self.longest_drive if self.diameter and self.longest_drive else 1.0

    def _tabulate(self) -> None:
        problem, typical = self.problem, self.typical if self.by_cost else None
        if typical is not None:
            places = np.arange(problem.size)
            distances = np.pad(problem.leg_cost(places[:, None], places, typical), (0, 1))
        else:
            distances = np.pad(problem.distance_matrix(), (0, 1))
        missing = np.isinf(distances)
        if self.own_times:
            durations = np.pad(problem.time_matrix(typical), (0, 1))
            missing |= np.isinf(durations)
            durations[missing] = 0.0
            self._durations = durations.ravel()
            if typical is not None:
                distances += problem.fleet[typical].hour_cost / problem.hour * durations
        distances[missing] = 0.0
        self.diameter = float(distances.max())
        self.no_road = 20 * self.diameter + 1
        distances[missing] = self.no_road
        self._distances = distances.ravel()
        self._inward = self._distances if self.symmetric else distances.T.ravel()
        self.longest_drive = float((self._distances if self._durations is None else self._durations).max())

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
        return distance * self.pace if self.own_times else distance
