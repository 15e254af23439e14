"""Random routing problems under random mixes of features."""

import math

import numpy as np

from hormiga.routing.problem import Family, RoutingProblem, VehicleType
from hormiga.run import Run


def searched(problem, iterations=40, **options):
    """The result of the search itself, with enumeration switched off."""
    run = Run(problem, iterations=iterations, parameters={"prove": False}, **options)
    while not run.done:
        run.advance()
    return run.result()


def scattered(stops, seed=0, **fields):
    rng = np.random.default_rng(seed)
    return RoutingProblem(coordinates=rng.random((stops + 1, 2)) * 100, demand=rng.integers(1, 10, stops + 1), **fields)


def mix(seed, stops, split=True, objectives=("distance", "distance", "fleet", "longest", "pareto")):
    """Places repeat, demands may be zero, and matrices break the triangle inequality."""
    rng = np.random.default_rng(seed)

    def sometimes(value, otherwise=None, chance=0.35):
        return value if rng.random() < chance else otherwise

    depots = sometimes(2, 1, 0.2)
    size = depots + stops
    matrix = rng.integers(0, 30, (size, size)) * 0.7
    matrix[rng.random((size, size)) < sometimes(0.15, 0)] = math.inf
    geometry = sometimes({"distances": matrix}, {"coordinates": rng.integers(0, 8, (size, 2)) * 2.5})
    opens = rng.integers(0, 70, size) * (np.arange(size) >= depots)
    closes = np.where(np.arange(size) < depots, sometimes(170, math.inf), opens + rng.integers(25, 120, size))
    fleet = [
        VehicleType(
            depot=index % depots,
            count=sometimes(int(rng.integers(1, 3)) + stops // 4),
            capacity=sometimes(float(rng.integers(5, 14)), math.inf, 0.7),
            shift=sometimes(75, math.inf, 0.25),
            max_distance=sometimes(55, math.inf, 0.15),
            **sometimes({"fixed_cost": 6 * index, "distance_cost": rng.choice((0.5, 1, 2)), "stop_cost": index}, {}),
        )
        for index in range(sometimes(depots + 1, depots))
    ]
    members = np.array_split(np.arange(depots + stops // 3, size), max(1, stops // 5))
    families = [Family(tuple(part.tolist()), int(rng.integers(0, len(part) + 1))) for part in members]
    return RoutingProblem(
        **geometry,
        **sometimes({"open": opens, "close": closes}, {}, 0.45),
        rounding=sometimes("round", "exact"),
        durations=sometimes(rng.integers(1, 25, (size, size)), None, 0.2),
        speed=sometimes(45, None, 0.2),
        depots=range(depots),
        demand=rng.integers(0, 6, size) * sometimes(0.7, 1),
        service=sometimes(rng.integers(0, 6, size)),
        optional=sometimes(rng.random(size) < 0.5),
        prize=rng.integers(0, 20, size),
        penalty=rng.integers(0, 9, size),
        families=sometimes(families, []),
        fleet=fleet,
        split=sometimes(split, False),
        open_routes=sometimes(True, False, 0.2),
        objective=str(rng.choice(objectives)),
    )
