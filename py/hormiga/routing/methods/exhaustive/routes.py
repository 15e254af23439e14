"""Every route worth driving, for every set of stops: Held and Karp's recursion, with a front of labels per state.

Paths are compared only when they hold the same stops and end at the same one, so nothing is assumed of the distances.
A route makes one trip, takes no break and serves each stop whole, which is why the rest is refused.
"""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from hormiga.arrays import Floats
from hormiga.pacing import Work
from hormiga.routing.methods.exhaustive.sets import StopSets, within
from hormiga.routing.pareto import non_dominated
from hormiga.routing.problem import NOWHERE, RoutingProblem, Window
from hormiga.routing.segments import Segments

NEVER = 1e18  # a finite stand-in for a window that does not close
BUNDLE_BITS = 10  # sets that differ only in this many first stops are handled together, between two yields

Paths = NDArray[np.void]


def path_type(problem: RoutingProblem) -> np.dtype[np.void]:
    rising = len(problem.loads) if problem.features & {"collections", "shipments"} else 0
    whole = [("set", np.int32), ("last", np.int32), ("vehicle", np.int32)]
    order = ("order", np.int64)  # its stops as base-16 digits from 1, the last one lowest
    sums = [(name, np.float64) for name in ("cost", "distance", "driving", "duration", "earliest", "latest")]
    rise = ("rise", np.float64, (rising,))  # by load, the most on board so far above what it left with
    return np.dtype([*whole, order, *sums, rise], align=True)


def stops_of(problem: RoutingProblem, order: int) -> tuple[int, ...]:
    """The places that a path's `order` spells."""
    return tuple(int(problem.stops[int(digit, 16) - 1]) for digit in f"{order:x}")


class RouteFinder:
    """Grows the paths of one vehicle type a stop at a time, keeping those that no other path dominates."""

    def __init__(self, problem: RoutingProblem, sets: StopSets, index: int) -> None:
        self.problem, self.sets, self.index, self.vehicle = problem, sets, index, problem.fleet[index]
        places = np.arange(problem.size)
        # A last row and column of zeros are the legs from and to NOWHERE.
        self.distance, self.drive, self.cost = (
            np.pad(measure(places[:, None], places, index), (0, 1))
            for measure in (problem.distance, problem.travel_time, problem.leg_cost)
        )
        setup = problem.setup_of(index) * (np.append(problem.sites, NOWHERE)[:, None] != problem.sites)
        self.stay = problem.service_of(index) + setup  # (place left, place reached)
        self.fits = sets.beginnings(index)
        self.whole = sets.allowed & ~(sets.collects & ~sets.delivers & (problem.collections == "backhaul"))
        self.timed = problem.objective in ("longest", "pareto")
        self.windowed = bool(problem.features & {"windows", "vehicle-hours", "release"})
        self.durations_matter = self.timed or bool(problem.features & {"shift", "hour-cost", "release"})

    def routes(self) -> Work[list[Paths]]:
        """The non-dominated routes of each set."""
        problem, found = self.problem, []
        stops = list(enumerate(problem.stops.tolist()))
        # Where a route starts and ends, its first stop, and those that follow.
        starts = [(int(problem.starts[self.index]), int(problem.ends[self.index]), stops, stops)]
        if not problem.depots:  # a closed tour may as well start at its lowest stop
            starts = [(stop, stop, [(bit, stop)], stops[bit + 1 :]) for bit, stop in stops]
        for start, end, following, later in starts:
            paths = np.zeros(1, dtype=path_type(problem))
            paths["last"], paths["vehicle"], paths["cost"] = start, self.index, self.vehicle.fixed_cost
            paths["earliest"], paths["latest"] = problem.hours[0][self.index], NEVER
            bundles = {0: paths}
            while bundles:
                longer = yield from self._lengthened(bundles, following)
                bundles, following = {}, later
                for key, parts in longer.items():
                    bundles[key] = np.concatenate(parts)
                    finished = []
                    for part in parts:
                        finished.append(self._finished(part, end))
                        yield
                    found.append(self._best(np.concatenate(finished)))
        return (yield from self._passing_through(found)) if "shared-visits" in problem.features else found

    def _passing_through(self, found: list[Paths]) -> Work[list[Paths]]:
        """Each route also stands for its set less any stops that may be shared: it calls there, and so may others.

        Where nothing limits the amounts, that makes a partition of the stops as good as any cover of them.
        """
        routes = np.concatenate([np.zeros(0, dtype=path_type(self.problem)), *found])
        for bit in np.flatnonzero(self.problem.splittable[self.problem.stops]).tolist():
            passing = routes[(routes["set"] >> bit & 1 == 1) & (routes["set"] != 1 << bit)]
            passing["set"] ^= 1 << bit
            routes = self._best(np.concatenate((routes, passing)))
            yield
        return [routes]

    def _lengthened(self, bundles: dict[int, Paths], stops: list[tuple[int, int]]) -> Work[dict[int, list[Paths]]]:
        """The paths with one of `stops` added, by the key of their bundle."""
        longer = defaultdict(list)
        for key, paths in bundles.items():
            for bit, stop in stops:
                if not key << BUNDLE_BITS >> bit & 1 and len(part := self._extended(paths, bit, stop)):
                    longer[key | 1 << bit >> BUNDLE_BITS].append(part)
                yield
        return longer

    def _extended(self, paths: Paths, bit: int, stop: int) -> Paths:
        problem, sets, vehicle = self.problem, self.sets, self.vehicle
        may = (paths["set"] >> bit & 1 == 0) & self.fits[paths["set"] | 1 << bit]
        if problem.collections != "mixed" and sets.delivers[1 << bit]:
            may &= ~sets.collects[paths["set"]]
        paths = paths[may & np.isfinite(self.cost[:, stop])[paths["last"]]]
        paths["set"] |= 1 << bit
        paths["order"] = paths["order"] * 16 + bit + 1
        if paths["rise"].size:
            paths["rise"] = np.maximum(paths["rise"], sets.gained[paths["set"]])
            peak = sets.delivered[paths["set"]] + paths["rise"]
            paths = paths[within(peak + problem.carrying[:, self.index], problem.capacities[:, self.index]).all(axis=1)]
        stay = self.stay[paths["last"], stop]
        paths["cost"] += vehicle.stop_cost + vehicle.task_cost / problem.hour * stay
        ways = [self._driven(paths.copy(), stop, window, stay) for window in problem.windows_of(stop)]
        paths = ways[0] if len(ways) == 1 else np.concatenate(ways)
        return paths[non_dominated(np.stack(self._criteria(paths), axis=1), paths["set"])]

    def _criteria(self, paths: Paths) -> list[Floats]:
        criteria = [paths["cost"], *paths["rise"].T]
        if self.problem.objective == "pareto" or math.isfinite(self.vehicle.max_distance):
            criteria.append(paths["distance"])
        if math.isfinite(self.vehicle.max_driving):
            criteria.append(paths["driving"])
        if self.windowed:
            criteria.append(paths["earliest"] + paths["duration"])
        if self.durations_matter:
            criteria += [paths["duration"], -paths["latest"]] if self.windowed else [paths["duration"]]
        return criteria

    def _driven(self, paths: Paths, place: int, window: Window, stay: Floats) -> Paths:
        """Those of `paths` that can go on to `place` within `window`, having done so. Each has a road to it."""
        nothing, drive = np.zeros(len(paths)), self.drive[paths["last"], place]
        clock = Segments(paths["duration"], nothing, paths["earliest"], paths["latest"])
        if "release" in self.problem.features:
            clock = Segments.of(self.sets.ready[paths["set"]], nothing + NEVER, nothing).then(0.0, clock)
        clock = clock.then(drive, Segments.of(nothing + window[0], nothing + min(window[1], NEVER), stay))
        paths["duration"], paths["earliest"], paths["latest"] = clock.duration, clock.earliest, clock.latest
        paths["cost"] += self.cost[paths["last"], place]
        paths["distance"] += self.distance[paths["last"], place]
        paths["driving"] += drive
        paths["last"] = place
        return paths[
            (clock.lateness <= 1e-10 * np.maximum(1.0, clock.earliest + clock.duration - stay))
            & within(clock.duration, self.vehicle.shift)
            & within(paths["distance"], self.vehicle.max_distance)
            & within(paths["driving"], self.vehicle.max_driving)
        ]

    def _finished(self, paths: Paths, end: int) -> Paths:
        paths = paths[self.whole[paths["set"]] & np.isfinite(self.cost[:, end])[paths["last"]]]
        routes = self._driven(paths, end, (0.0, self.problem.hours[1][self.index]), np.zeros(len(paths)))
        routes["cost"] += self.vehicle.hour_cost / self.problem.hour * routes["duration"]
        return self._best(routes)

    def _best(self, routes: Paths) -> Paths:
        names = ["cost", *["duration"] * self.timed, *["distance"] * (self.problem.objective == "pareto")]
        return routes[non_dominated(np.stack([routes[name] for name in names], axis=1), routes["set"])]
