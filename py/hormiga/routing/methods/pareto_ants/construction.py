"""Ants that each drive a whole fleet, whose vehicles take turns to choose a stop (equation 4.1)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.colony.rules import roulette
from hormiga.pacing import Work, blocks
from hormiga.routing.methods.pareto_ants.parameters import Parameters
from hormiga.routing.methods.trail_graph import measure, nodes_of, weigh
from hormiga.routing.problem import RoutingProblem

DISTANCE, TIME, LOAD = range(3)


class ResourceGraph:
    """Node 0 is the depot. The matrices are ready once `survey` has run."""

    def __init__(self, problem: RoutingProblem, parameters: Parameters) -> None:
        self.problem, self.parameters = problem, parameters
        self.places = nodes_of(problem)
        self.size = size = len(self.places)
        vehicle = problem.fleet[0]
        self.is_stop = np.arange(size) > 0
        self.optional = problem.optional[self.places] & self.is_stop
        limits = {DISTANCE: vehicle.max_distance, TIME: vehicle.shift, LOAD: vehicle.capacity}
        self.limits = {resource: limit * (1 + 1e-12) + 1e-12 for resource, limit in limits.items() if limit < math.inf}
        self.uses: Floats = np.empty((3, size, size))  # what a leg and the visit at its end take of each resource
        self.appeal: Floats = np.ones((size, size))

    def survey(self) -> Iterator[None]:
        problem, parameters = self.problem, self.parameters
        for matrix, leg, beta in (
            (self.uses[DISTANCE], problem.distance, parameters.beta_distance),
            (self.uses[TIME], problem.travel_time, parameters.beta_time),
        ):
            yield from measure(problem, leg, matrix)
            shortest = matrix.max() * 1e-6 or 1.0  # gives a leg of no length a finite visibility
            for rows in blocks(self.size, self.size):
                self.appeal[rows] *= (shortest / np.maximum(matrix[rows], shortest)) ** beta
                yield
        self.uses[TIME] += problem.service[self.places] * self.is_stop
        self.uses[LOAD] = problem.demand[self.places] * self.is_stop


@dataclass(frozen=True)
class Outings:
    """What the ants of an iteration did."""

    stops: Indices  # (ants, steps): the stop chosen at each step, or 0
    drivers: Indices  # (ants, steps): the vehicle that chose it
    used: Floats  # (resources, ants, vehicles)
    served: Mask  # (ants, nodes)

    def routes(self, ant: int) -> list[Indices]:
        moved = self.stops[ant] > 0
        stops, drivers = self.stops[ant, moved], self.drivers[ant, moved]
        return [stops[drivers == driver] for driver in np.unique(drivers)]


def _wanted(graph: ResourceGraph, ants: int, rng: np.random.Generator) -> Mask:
    """The stops that each ant sets out to serve: (ants, nodes)."""
    rate = rng.random((ants, 1)) * (rng.random((ants, 1)) < graph.parameters.skipping)
    skipped = np.zeros((ants, graph.size), dtype=np.bool_)
    skipped[:, graph.optional] = rng.random((ants, int(graph.optional.sum()))) < rate
    return graph.is_stop & ~skipped


def build(graph: ResourceGraph, levels: Floats, fleets: Indices, rng: np.random.Generator) -> Work[Outings]:
    """An ant per entry of `fleets`, with that many vehicles. A vehicle that can serve nothing more goes home."""
    ants, shape = np.arange(len(fleets)), (len(fleets), int(fleets.max()))
    weights = yield from weigh(levels, graph.parameters.alpha, graph.appeal)
    is_uneven = rng.random((len(ants), 1)) < graph.parameters.uneven
    allowance = np.where(rng.random((len(ants), 1)) < graph.parameters.careful, 1.0, math.inf)  # times each limit
    pace = np.where(is_uneven, 1 / (rng.exponential(size=shape) + 1e-9), 1.0)  # the wait between a vehicle's turns
    turn = np.where(np.arange(shape[1]) < fleets[:, None], 0.0, math.inf)
    here, used = np.zeros(shape, dtype=np.intp), np.zeros((3, *shape))
    wanted = _wanted(graph, len(ants), rng)
    waiting = wanted.copy()
    steps = [np.zeros((2, len(ants)), dtype=np.intp)]
    while (waiting.any(axis=1) & (turn.min(axis=1) < math.inf)).any():
        driver = turn.argmin(axis=1)
        origin = here[ants, driver]
        fits = waiting & (turn[ants, driver, None] < math.inf)  # (ants, nodes)
        for resource, limit in graph.limits.items():
            uses = graph.uses[resource]
            fits &= uses[origin] + uses[:, 0] <= limit * allowance - used[resource, ants, driver, None]
        stop = roulette(weights[origin] * fits, rng)
        moves = stop > 0
        used[:, ants, driver] += graph.uses[:, origin, stop] * moves
        here[ants, driver] = np.where(moves, stop, origin)
        turn[ants, driver] += np.where(moves, pace[ants, driver], math.inf)
        waiting[ants, stop] = False
        steps.append(np.array((stop, driver)))
        yield
    stops, drivers = np.stack(steps, axis=-1)
    return Outings(stops, drivers, used + graph.uses[:, here, 0], wanted & ~waiting)
