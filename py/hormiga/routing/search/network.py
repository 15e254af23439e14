"""A routing problem as the flat arrays that the search reads."""

from __future__ import annotations

import math

import numpy as np

from hormiga.arrays import Floats, loosened
from hormiga.routing.problem import BASIC_FEATURES, RoutingProblem
from hormiga.routing.search.roads import Roads
from hormiga.routing.search.whole.rulebook import Rulebook

# A few edges of a route are enough to price these.
LOCAL_FEATURES = BASIC_FEATURES | {"status", "serve-most", "priority", "vehicle-hours", "start-end"}
FEW_TYPES = 12
PRIORITY = 16  # the stops that a lane would leave out for the least step in priority


class Network(Roads):
    """`book` holds the rules that need whole routes, if the problem has any."""

    def __init__(self, problem: RoutingProblem) -> None:
        super().__init__(problem)
        features = problem.features
        self.stops = problem.stops
        self.most = problem.serve == "most"
        self.book = Rulebook(problem, self) if problem.depots and _needs_whole_routes(problem) else None
        self.loaded = "capacity" in features
        self.windows = "windows" in features
        self._read_places(problem)
        self._read_fleet(problem)
        self.shifts = bool(np.isfinite(self.shift).any()) or problem.objective == "longest"
        self.timed = self.windows or self.shifts
        # Where routes cannot freely swap ends, a working day must be free to move as stops come and go.
        self.sliding = (
            self.windows and self.shifts and (self.rehomes or bool(self.guild.any()) or self.allowed is not None)
        )
        self.ranged = "max-distance" in features
        self.priced = bool(self.opening.any() or self.toll.any() or (self.rate != 1).any())
        self.split = "split" in features
        # Whether any vehicle can drive any route that keeps the windows and the capacity, at the same cost.
        self.uniform = self.types == 1 and not (self.book or self.shifts or self.ranged or self.split)
        self.two_way = self.symmetric and (self.windows or bool((self.home == self.finish).all()))
        self.reversible = self.symmetric and not self.windows and bool((self.home == self.finish).all())
        self.last_opening = float(max(self.open.max(), self.departs.max()))
        limits = np.concatenate((self.open, self.close, self.returns, self.last_opening + self.shift))
        self.horizon = float(limits[np.isfinite(limits)].max() + 64 * (self.longest_drive + self.service.max())) + 1
        dearest = (
            2 * self.book.dearest if self.book else (self.opening + self.toll + 2 * self.rate * self.no_road).max()
        )
        self.omission = 2 * float(dearest + 20 * self.forfeit.max()) + 1  # the price of leaving a required stop out

    @property
    def fewest_trips(self) -> int:
        """A lower bound, from the load that must be carried."""
        load = self.demand[self.required & (self.partner == self.sink)].sum()
        for members, visits in self.problem.quotas:
            load += np.sort(self.demand[list(members)])[:visits].sum()
        needed = int(self.required.any() or self.quota.any())
        return max(needed, math.ceil(load / self.capacity[self.count > 0].max(initial=1e-300) - 1e-9))

    def _read_places(self, problem: RoutingProblem) -> None:
        self.is_stop = is_stop = np.append(problem.is_stop, False)
        self.demand = np.append(problem.demand, 0.0) * is_stop
        self.bulk = self.book.bulk if self.book else self.demand  # how much of a vehicle a stop takes up
        self.service = np.append(problem.service, 0.0) * is_stop
        self.open = np.append(problem.open, 0.0)
        self.close = loosened(np.append(problem.close, math.inf))
        self.family = np.where(is_stop, np.append(problem.family_of, -1), -1).astype(np.intp)
        self.quota = np.array([visits for _, visits in problem.quotas], dtype=np.intp)
        self.members = np.flatnonzero(self.family >= 0)
        self.required = np.append(problem.required, False)
        self.optional = is_stop & ~self.required & (self.family < 0)
        self.forfeit = np.append(problem.prize + problem.penalty, 0.0) * self.optional
        self.selective = bool(self.optional.any())
        self.paired = bool(problem.pairs)
        self.partner = np.append(np.where(problem.partner < 0, self.sink, problem.partner), self.sink)
        self.is_drop = (self.partner != self.sink) & ~np.append(problem.is_pickup, False)
        self.priority = np.append(problem.priority, 0.0) * (self.family < 0) * is_stop * self.most
        step = max(0.01, float(np.diff(np.unique(self.priority)).min(initial=100.0)))
        self.urgency = 1 + PRIORITY * self.priority * self.required / step

    def _read_fleet(self, problem: RoutingProblem) -> None:
        def column(name: str) -> Floats:
            return np.array([getattr(vehicle, name) for vehicle in problem.fleet], dtype=np.float64)

        self.types = len(problem.fleet)
        self.count = np.array([math.inf if v.count is None else v.count for v in problem.fleet], dtype=np.float64)
        self.home, self.finish = (np.where(ends < 0, self.sink, ends) for ends in (problem.starts, problem.ends))
        self.capacity = column("capacity")
        self.departs, self.returns = problem.hours[0], loosened(problem.hours[1])
        day = column("shift") if self.windows else np.minimum(column("shift"), problem.hours[1] - self.departs)
        self.shift, self.range = loosened(day), loosened(column("max_distance"))
        self.allowed = (
            None if problem.allowed.all() else np.pad(problem.allowed, ((0, 0), (0, 1)), constant_values=True)
        )
        self.crumb = 1e-10 * float(self.demand.max())  # a load this small is floating-point noise
        self.fixed, self.toll = column("fixed_cost"), column("stop_cost")
        hourly = (column("driving_cost") + column("hour_cost")) / problem.hour / column("speed_factor")
        self.rate = column("distance_cost") + hourly * self.pace
        if self.by_cost:
            self.rate = self.rate / (self.rate[self.typical] or 1.0)
        self.unit_cost = float(self.rate.mean()) or 1.0  # of a leg's length
        # An unused vehicle does not drive from its start to its end either.
        self.opening = self.fixed + self.rate * self.distance(self.home, self.finish)
        # Vehicles of one guild can take over the end of each other's routes, if they may serve its stops.
        self.rehomes = len(set(self.finish.tolist())) > 1 and not problem.open_routes and np.inf == self.range.min()
        traits = [self.home * problem.open_routes, self.finish * (not self.rehomes), self.returns]
        guilds: dict[bytes, int] = {}
        self.guild = np.array([guilds.setdefault(row.tobytes(), len(guilds)) for row in np.array(traits).T])


def _needs_whole_routes(problem: RoutingProblem) -> bool:
    features, fleet = set(problem.features), problem.fleet
    if {"serve-most", "no-road"} <= features:
        return True
    if len(fleet) <= FEW_TYPES:  # among more, the edges near a stop may all be on vehicles that cannot serve it
        features -= {"skills", "locks"}
    tariffs = {round(math.atan2(v.driving_cost, v.distance_cost), 12) for v in fleet}
    if problem.durations is None or (len(tariffs) == 1 and not features & {"max-distance", "objective-pareto"}):
        features.discard("driving-cost")  # it is a cost per length
    return not features <= LOCAL_FEATURES
