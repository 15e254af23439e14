"""Seeded instances for what no public set covers: growth with size, and exact fronts."""

from __future__ import annotations

import numpy as np

from hormiga import formats
from hormiga.routing.problem import RoutingProblem, VehicleType


def deliveries(stops: int, windows: bool) -> bytes:
    """Stops spread evenly over a square around the depot, about 20 to a vehicle."""
    rng = np.random.default_rng(stops)
    opens = np.r_[0, rng.integers(800, 3000, stops)]
    problem = RoutingProblem(
        coordinates=np.r_[[[500, 500]], rng.integers(0, 1000, (stops, 2))],
        demand=np.r_[0, rng.integers(1, 10, stops)],
        open=opens * windows,
        close=np.r_[5000, opens[1:] + 600] if windows else np.full(stops + 1, np.inf),
        service=np.full(stops + 1, 10.0 * windows),
        fleet=(VehicleType(capacity=100),),
    )
    return formats.write_problem(problem)


def envelopes(number: int) -> bytes:
    """An envelope round of 6 to 9 places with unrelated, asymmetric distances and times. Every other one may skip."""
    rng = np.random.default_rng(number)
    places = 6 + number // 2 % 4
    is_stop = np.arange(places) > 0
    apart = 1 - np.eye(places)
    problem = RoutingProblem(
        distances=rng.integers(20, 200, (places, places)) / 10 * apart,
        durations=rng.integers(5, 45, (places, places)) * apart,
        service=np.where(is_stop, 5.0, 0.0),
        prize=np.where(is_stop, rng.integers(50, 200, places), 0.0),
        penalty=np.where(is_stop, rng.integers(0, 50, places), 0.0),
        optional=is_stop & (rng.random(places) < 0.3 * (number % 2)),
        fleet=(VehicleType(shift=150, fixed_cost=40, distance_cost=2, stop_cost=5),),
        objective="pareto",
    )
    return formats.write_problem(problem)
