"""Seeded problems with time windows, and shortcuts, for the tests of the cultural algorithm and the tabu search."""

import numpy as np

from hormiga.routing.methods.network import DenseNetwork
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.run import Run


def windowed(seed, stops=12, capacity=30, count=None, **fields):
    rng = np.random.default_rng(seed)
    points = np.vstack([[25, 25], rng.random((stops, 2)) * 50])
    opens = np.append(0, rng.random(stops) * 150)
    defaults = {
        "coordinates": points,
        "demand": np.append(0, np.ceil(rng.random(stops) * 15)),
        "open": opens,
        "close": np.append(400, opens[1:] + 40 + rng.random(stops) * 100),
        "service": np.full(stops + 1, 5.0),
        "fleet": [VehicleType(capacity=capacity, count=count)],
    }
    return RoutingProblem(**(defaults | fields))


def finish(work):
    """The result of a piece of work, without its pauses."""
    while True:
        try:
            next(work)
        except StopIteration as end:
            return end.value


def network_of(problem):
    return finish(DenseNetwork.of(problem))


def finished(problem, method, iterations, seed=0, **parameters):
    run = Run(problem, method=method, iterations=iterations, seed=seed, parameters=parameters)
    while not run.done:
        run.advance()
    return run
