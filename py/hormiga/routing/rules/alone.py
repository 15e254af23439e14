"""Lower bounds on any route that serves a place, from which the rules prove that none can.

Nothing here assumes that the direct leg is the shortest way, or that a road is as long one way as the other.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hormiga.arrays import Floats, Mask
from hormiga.routing.problem import NOWHERE, RoutingProblem

MOST_PLACES_FOR_PATHS = 3000  # shortest paths take quadratic time
MOST_STEPS_FOR_PATHS = 12_000  # places times the vehicles that travel differently


def above(value: Floats | float, limit: Floats | float) -> Mask:
    """Beyond any doubt from floating-point sums."""
    return np.asarray(value > limit + 2e-9 * np.maximum(1.0, limit))


class Ways:
    """By place, the least distance and time from a vehicle's start, and on to its end.

    With `direct`, only the direct legs are looked at: the bounds hold only where those are the shortest.
    """

    def __init__(self, problem: RoutingProblem, vehicle: int, direct: bool, affordable: bool) -> None:
        self.direct = direct
        places, nothing = np.arange(problem.size), np.zeros(problem.size)
        through = problem.is_stop.copy()
        through[problem.fleet[vehicle].depot] |= problem.fleet[vehicle].trips != 1

        def reach(leg: Callable[[int], Floats], origin: int, stay: Floats) -> Floats:
            if origin == NOWHERE or not (direct or affordable):
                return nothing
            return leg(origin) if direct else _dijkstra(leg, origin, stay, through)

        def both_ways(measure: Callable[..., Floats], stay: Floats) -> tuple[Floats, Floats]:
            out = reach(lambda place: measure(place, places, vehicle), int(problem.starts[vehicle]), stay)
            return out, reach(lambda place: measure(places, place, vehicle), int(problem.ends[vehicle]), stay)

        self.distance = both_ways(problem.distance, nothing)
        self.time = both_ways(problem.travel_time, problem.service_of(vehicle) * problem.is_stop)
        limited = "max-driving" in problem.features
        self.driving = both_ways(problem.travel_time, nothing) if limited else (nothing, nothing)


def _dijkstra(leg: Callable[[int], Floats], origin: int, stay: Floats, through: Mask) -> Floats:
    best, waiting = leg(origin), through.copy()
    for _ in range(int(through.sum())):
        place = int(np.flatnonzero(waiting)[best[waiting].argmin()])
        waiting[place] = False
        best = np.minimum(best, best[place] + stay[place] + leg(place))
    return best


class Alone:
    """By place, the least that it takes one vehicle to serve it; with the other end, if it is part of a shipment."""

    def __init__(self, problem: RoutingProblem, index: int, ways: Ways) -> None:
        self.problem, self.index, self.vehicle = problem, index, problem.fleet[index]
        self.opens, self.closes = (float(bound[index]) for bound in problem.hours)
        pickups, drops = np.array([(pair.pickup, pair.drop) for pair in problem.pairs], dtype=np.intp).reshape(-1, 2).T
        apart, gap = (
            measure(pickups, drops, index) if ways.direct else np.zeros(len(drops))
            for measure in (problem.distance, problem.travel_time)
        )
        own_site = np.bincount(problem.sites)[problem.sites] == 1
        stay = problem.service_of(index) + problem.setup_of(index) * own_site

        def total(out: Floats, back: Floats, here: Floats, between: Floats) -> Floats:
            whole = out + here + back
            both = out[pickups] + here[pickups] + between + here[drops] + back[drops]
            whole[drops] = np.maximum(whole[drops], both)
            return whole

        self.distance = total(*ways.distance, np.zeros(problem.size), apart)
        self.driving = total(*ways.driving, np.zeros(problem.size), gap)
        self.duration = total(*ways.time, stay, gap)
        out, back = ways.time
        from_start = self.vehicle.trips == 1 or problem.starts[index] == self.vehicle.depot
        self.unhurried = self.opens + out  # the earliest arrival, were its goods ready
        self.arrival = np.maximum(self.unhurried, problem.ready + (out if from_start else 0.0))
        self.arrival[drops] = np.maximum(self.arrival[drops], (self._start() + stay)[pickups] + gap)
        self.finish = self._start() + stay + back

    def _start(self) -> Floats:
        """The earliest start of service, in the first window that has not closed by the arrival."""
        opens, closes = self.problem.window_table
        return np.maximum(self.arrival, np.where(above(self.arrival, closes), opens[-1], opens).min(axis=0))


def survey(problem: RoutingProblem, direct: bool) -> list[Alone]:
    """The bounds for each vehicle type of which there is any."""
    keys = {
        index: (
            problem.starts[index],
            problem.ends[index],
            v.trips != 1 and (v.depot,),
            v.speed_factor,
            v.profile,
            v.category,
        )
        for index, v in enumerate(problem.fleet)
        if v.count != 0
    }
    examples = {key: index for index, key in keys.items()}
    affordable = problem.size <= MOST_PLACES_FOR_PATHS and problem.size * len(examples) <= MOST_STEPS_FOR_PATHS
    ways = {key: Ways(problem, index, direct, affordable) for key, index in examples.items()}
    return [Alone(problem, index, ways[key]) for index, key in keys.items()]
