"""Every route worth driving, for every set of stops: Held and Karp's recursion, with a front of labels per state.

A set of stops is a bit mask over `problem.stops`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hormiga.routing.metric import Floats
from hormiga.routing.pareto import non_dominated
from hormiga.routing.problem import RoutingProblem

NEVER = 1e18  # a finite stand-in for a window that does not close
BUNDLE_BITS = 10  # sets that differ only in this many first stops are handled together, between two yields

# A path that leaves at `d`, no later than `latest`, is done at max(d + busy, earliest).
PATH = np.dtype(
    [
        ("set", np.int32),
        ("last", np.int32),
        ("order", np.int64),  # its stops as base-16 digits from 1, the last one lowest
        ("vehicle", np.int32),
        ("distance", np.float64),
        ("busy", np.float64),
        ("earliest", np.float64),
        ("latest", np.float64),
        ("time", np.float64),
    ],
    align=True,
)
Paths = NDArray[np.void]


@dataclass(frozen=True)
class StopSets:
    """What is known of each set of stops, whatever their order: arrays indexed by bit mask."""

    size: NDArray[np.int32]
    load: Floats
    allowed: NDArray[np.bool_]  # within every family's quota
    complete: NDArray[np.bool_]  # a plan may visit exactly these
    prize: Floats  # earned on the stops inside
    forgone: Floats  # prizes of the optional stops outside
    fines: Floats  # penalties of the optional stops outside

    @classmethod
    def of(cls, problem: RoutingProblem) -> StopSets:
        stops = problem.stops
        inside = (np.arange(1 << len(stops))[:, None] >> np.arange(len(stops))) & 1 == 1  # (sets, stops)
        family = problem.family_of[stops]
        optional = problem.optional[stops] & (family < 0)
        visits = inside.astype(np.int32) @ (family[:, None] == np.arange(len(problem.families)))
        quota = np.array([family.visits for family in problem.families])
        return cls(
            size=inside.sum(axis=1, dtype=np.int32),
            load=inside @ problem.demand[stops],
            allowed=(visits <= quota).all(axis=1),
            complete=(visits == quota).all(axis=1) & inside[:, ~optional & (family < 0)].all(axis=1),
            prize=inside @ problem.prize[stops],
            forgone=~inside @ (problem.prize[stops] * optional),
            fines=~inside @ (problem.penalty[stops] * optional),
        )


def within(values: Floats, limit: float) -> NDArray[np.bool_]:
    return np.isfinite(values) & (values <= limit + 1e-10 * max(1.0, limit))


def stops_of(problem: RoutingProblem, order: int) -> tuple[int, ...]:
    """The places that a path's `order` spells."""
    return tuple(int(problem.stops[int(digit, 16) - 1]) for digit in f"{order:x}")


class RouteFinder:
    """Grows the paths of one vehicle type a stop at a time, keeping those that no other path dominates."""

    def __init__(self, problem: RoutingProblem, sets: StopSets, index: int) -> None:
        self.problem, self.index, self.vehicle = problem, index, problem.fleet[index]
        self.distance, self.drive = problem.distance_matrix(), problem.time_matrix()
        self.fits = sets.allowed & within(sets.load, self.vehicle.capacity)
        self.timed = problem.objective in ("longest", "pareto")
        self.durations_matter = self.timed or "shift" in problem.features

    def routes(self) -> Generator[None, None, list[Paths]]:
        """The non-dominated routes of each set. Yields between pieces of work."""
        problem, found = self.problem, []
        stops = list(enumerate(problem.stops.tolist()))
        starts = [(self.vehicle.depot, stops, stops)]  # where a route starts, its first stop, and those that follow
        if self.vehicle.depot is None:  # a closed tour may as well start at its lowest stop
            starts = [(stop, [(bit, stop)], stops[bit + 1 :]) for bit, stop in stops]
        for home, following, later in starts:
            assert home is not None
            paths = np.zeros(1, dtype=PATH)
            paths["last"], paths["vehicle"] = home, self.index
            paths["earliest"], paths["latest"] = problem.open[home], NEVER
            bundles = {0: paths}
            while bundles:
                longer = yield from self._lengthened(bundles, following)
                bundles, following = {}, later
                for key, parts in longer.items():
                    bundles[key] = np.concatenate(parts)
                    finished = []
                    for part in parts:
                        finished.append(self._finished(part, home))
                        yield
                    found.append(self._best(np.concatenate(finished)))
        return found

    def _lengthened(
        self, bundles: dict[int, Paths], stops: list[tuple[int, int]]
    ) -> Generator[None, None, dict[int, list[Paths]]]:
        """The paths with one of `stops` added, by the key of their bundle."""
        longer = defaultdict(list)
        for key, paths in bundles.items():
            for bit, stop in stops:
                if not key << BUNDLE_BITS >> bit & 1 and len(part := self._extended(paths, bit, stop)):
                    longer[key | 1 << bit >> BUNDLE_BITS].append(part)
                yield
        return longer

    def _extended(self, paths: Paths, bit: int, stop: int) -> Paths:
        sets = paths["set"]
        paths = paths[(sets >> bit & 1 == 0) & self.fits[sets | 1 << bit]]
        paths["set"] |= 1 << bit
        paths["order"] = paths["order"] * 16 + bit + 1
        paths = self._driven(paths, stop, self.problem.open[stop], self.problem.service[stop])
        criteria = [paths["distance"]]
        if self.durations_matter:
            criteria.append(paths["busy"])
        if "windows" in self.problem.features:
            criteria += [paths["earliest"], -paths["latest"]] if self.durations_matter else [paths["earliest"]]
        return paths[non_dominated(np.stack(criteria, axis=1), paths["set"])]

    def _driven(self, paths: Paths, place: int, opens: float, service: float) -> Paths:
        """Those of `paths` that can go on to `place`, having done so."""
        paths = paths[np.isfinite(self.distance[:, place] + self.drive[:, place])[paths["last"]]]
        drive, closes = self.drive[paths["last"], place], min(self.problem.close[place], NEVER)
        start = np.maximum(paths["earliest"] + drive, opens)
        paths["distance"] += self.distance[paths["last"], place]
        paths["latest"] = np.minimum(paths["latest"], closes - paths["busy"] - drive)
        paths["busy"] += drive + service
        paths["earliest"] = start + service
        paths["time"] = np.maximum(paths["busy"], paths["earliest"] - paths["latest"])
        paths["last"] = place
        return paths[
            within(start, closes)
            & within(paths["time"], self.vehicle.shift)
            & within(paths["distance"], self.vehicle.max_distance)
        ]

    def _finished(self, paths: Paths, home: int) -> Paths:
        return self._best(paths if self.problem.open_routes else self._driven(paths, home, 0.0, 0.0))

    def _best(self, routes: Paths) -> Paths:
        criteria = [routes["distance"], routes["time"]] if self.timed else [routes["distance"]]
        return routes[non_dominated(np.stack(criteria, axis=1), routes["set"])]
