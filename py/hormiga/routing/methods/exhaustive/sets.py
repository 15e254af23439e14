"""What is known of each set of stops, whatever their order. A set is a bit mask over `problem.stops`."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Mask
from hormiga.routing.problem import RoutingProblem


def within(values: Floats, limit: float | Floats) -> Mask:
    return np.isfinite(values) & (values <= limit + 1e-10 * np.maximum(1.0, limit))


class StopSets:
    """Arrays by bit mask. Those about loads are (sets, loads)."""

    def __init__(self, problem: RoutingProblem) -> None:
        self.problem, stops = problem, problem.stops
        self._inside = inside = (np.arange(1 << len(stops))[:, None] >> np.arange(len(stops))) & 1 == 1  # (sets, stops)
        self.size = inside.sum(axis=1, dtype=np.int32)
        self.delivered: Floats = inside @ problem.delivered.T[stops]
        self.gained: Floats = inside @ (problem.collected + problem.shipped - problem.delivered).T[stops]
        self.delivers, self.collects = (
            self._any(amounts.any(axis=0)) for amounts in (problem.delivered, problem.collected)
        )
        self.ready: Floats = (inside * problem.ready[stops]).max(axis=1, initial=0.0)

        family, required = problem.family_of[stops], problem.required[stops]
        visits = inside.astype(np.int32) @ (family[:, None] == np.arange(len(problem.families)))
        quota = np.array([quota for _, quota in problem.quotas])
        picked, dropped = (
            inside[:, np.searchsorted(stops, [getattr(pair, end) for pair in problem.pairs])]
            for end in ("pickup", "drop")
        )
        self._begun = (visits <= quota).all(axis=1) & (picked >= dropped).all(axis=1)
        self.allowed: Mask = self._begun & (picked == dropped).all(axis=1)  # a route or a plan may hold exactly these

        optional = ~required & (family < 0)
        self.prize: Floats = inside @ problem.prize[stops]  # earned on the stops inside
        self.forgone: Floats = ~inside @ (problem.prize[stops] * optional)  # prizes of the optional stops outside
        self.fines: Floats = ~inside @ (problem.penalty[stops] * optional)  # their penalties
        self.lost: Floats = ~inside @ (problem.priority[stops] * required)  # priority of the required stops outside
        self.owed: Floats = (~inside & required).sum(axis=1) + (quota - visits).sum(axis=1)  # visits that it lacks
        self.complete: Mask = self.allowed & ((self.owed == 0) | (problem.serve == "most"))  # a whole plan may

    def beginnings(self, vehicle: int) -> Mask:
        """The sets with which a vehicle's route may begin."""
        problem = self.problem
        most = problem.fleet[vehicle].max_stops
        fits = self._begun & within(self.delivered + problem.carrying[:, vehicle], problem.capacities[:, vehicle]).all(
            axis=1
        )
        barred = ~problem.allowed[vehicle] | (problem.at_depot & problem.under_way[vehicle])
        return fits & ~self._any(barred) & (most is None or self.size <= most)

    def _any(self, by_place: Mask | np.bool_) -> Mask:
        return np.asarray((self._inside & np.asarray(by_place)[self.problem.stops]).any(axis=1))
