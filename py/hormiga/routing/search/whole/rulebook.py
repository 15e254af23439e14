"""The rules that only whole routes can price, as tables by node and by vehicle type.

Tables of several things at once have a leading axis, which is empty or absent for a rule that the problem does not use.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices, Mask, loosened, pick, squeezed
from hormiga.routing.problem import Break, RoutingProblem
from hormiga.routing.search.roads import Roads


class Legs(NamedTuple):
    distance: Floats
    drive: Floats
    cost: Floats


class Breaks(NamedTuple):
    """Breaks in the order that they are taken. A vehicle with fewer than others gets some that take no time."""

    duration: Floats  # (breaks, vehicles)
    opens: Floats  # (breaks, windows, vehicles)
    closes: Floats

    def of(self, vehicle: Indices) -> Breaks:
        return Breaks(*(pick(table, vehicle) for table in self)) if len(self.duration) else self


class Rulebook:
    """The last node is the sink."""

    def __init__(self, problem: RoutingProblem, roads: Roads) -> None:
        self.problem, self.roads, self.sink = problem, roads, problem.size
        self.is_stop = np.append(problem.is_stop, False)
        self.reloading = "reloads" in problem.features
        self.reload_at = np.array([vehicle.depot for vehicle in problem.fleet], dtype=np.intp)
        self.reloads = self._column("trips") - 1
        self.allowed = None if problem.allowed.all() else np.pad(problem.allowed, ((0, 0), (0, 1)))
        self._read_order()
        self._read_costs()
        self._read_limits()
        self._read_loads()
        self._read_tasks()
        self._read_clock()
        self._read_roads()

    def _column(self, name: str) -> Floats:
        values = (getattr(vehicle, name) for vehicle in self.problem.fleet)
        return np.array([math.inf if value is None else value for value in values], dtype=np.float64)

    def _read_order(self) -> None:
        problem = self.problem
        self.replanned, self.sequenced = "on-board" in problem.features, "sequence" in problem.features
        self.aboard, self.at_depot = np.append(problem.aboard, False), np.append(problem.at_depot, False)
        self.sequence = np.append(problem.sequence * problem.is_stop, 0.0)
        self._away = np.append(~np.isin(np.arange(self.sink), problem.depots), False)

    def idle_reloads(self, node: Indices, inner: Mask) -> Mask:
        """Of routes end to end, whose `inner` cells are all but their ends: the reloads that no visit follows, and
        those that none precedes unless the vehicle is under way."""
        is_reload = inner & ~self.is_stop[node]
        idle = is_reload & ~np.roll(self.is_stop[node], -1)
        left = np.flatnonzero(~idle)
        idle[left[is_reload[left] & ~np.roll(self._away[node[left]], 1)]] = True
        return idle

    def _read_costs(self) -> None:
        hour = self.problem.hour
        self.fixed, self.stop_cost = self._column("fixed_cost"), squeezed(self._column("stop_cost"))
        self.distance_cost = squeezed(self._column("distance_cost"))
        self.driving_cost, self.task_cost, self.hour_cost = (
            squeezed(self._column(name) / hour) for name in ("driving_cost", "task_cost", "hour_cost")
        )
        self.pace = squeezed(1 / self._column("speed_factor"))
        self._paced, self._pays_driving = bool((self.pace != 1).any()), bool(self.driving_cost.any())
        self.pays_tasks = bool(self.task_cost.any() or self.stop_cost.any())
        self.handover = np.pad(self.problem.handover, ((0, 0), (0, 1))) if "usual" in self.problem.features else None
        self.pays_hours = bool(self.hour_cost.any())

    def _read_limits(self) -> None:
        """`limits` is (limits, vehicles): of distance, driving time and visits, those that `limited` lists."""
        limits = np.array([self._column(name) for name in ("max_distance", "max_driving", "max_stops")])
        self.limited: list[int] = np.flatnonzero(np.isfinite(limits).any(axis=1)).tolist()
        self.limits = loosened(limits[self.limited])

    def _read_loads(self) -> None:
        """Each load is put in the unit of the first, so that overloads add up."""
        problem = self.problem
        kinds, breaks = len(problem.loads), max(len(vehicle.breaks) for vehicle in problem.fleet)
        resting = np.full((breaks, kinds, len(problem.fleet)), math.inf)
        for index, vehicle in enumerate(problem.fleet):
            for number, rest in enumerate(vehicle.breaks):
                resting[number, : len(rest.max_load), index] = rest.max_load
        moved = np.maximum(np.maximum(problem.delivered, problem.collected), problem.shipped)
        limited = np.isfinite(problem.capacities).any(axis=1) | np.isfinite(resting).any(axis=(0, 2))
        totals = moved.sum(axis=1) + problem.carrying.sum(axis=1)
        kept = np.flatnonzero(limited & (totals > 0))
        totals = totals[kept, None]
        unit = totals[:1] / totals
        self.delivered, self.collected, self.shipped, moved = (
            np.pad(amounts[kept] * unit, ((0, 0), (0, 1)))
            for amounts in (problem.delivered, problem.collected, problem.shipped, moved)
        )
        self.bulk = moved.max(axis=0, initial=0.0)  # by node
        self.capacity, self.carrying = problem.capacities[kept] * unit, problem.carrying[kept] * unit
        self.margin = 1e-10 * np.minimum(np.maximum(self.capacity, unit), totals[:1])  # for floating-point noise
        self.resting_load = loosened(resting[:, kept]) * unit if np.isfinite(resting[:, kept]).any() else None
        self.loaded, self.collects, self.paired = len(kept) > 0, bool(self.collected.any()), bool(problem.pairs)
        self.ordered = "backhauls" in problem.features
        self.is_delivery = np.append(problem.delivered.any(axis=0), False)
        self.is_collection = np.append(problem.collected.any(axis=0), False)
        self.drop = np.append(np.where(problem.is_pickup, problem.partner, self.sink), self.sink)
        self.boarding = np.append(np.where(problem.is_pickup, 1, -1) * (problem.partner >= 0), 0)
        self.splittable = np.append(problem.splittable, False) & ("split" in problem.features)
        self._whole = np.where(self.splittable, np.append(problem.demand, 0.0), math.inf)

    def share(self, node: Indices, amount: Floats) -> Floats:
        """The part of each of its stop's loads that a visit handles."""
        return np.where(self.splittable[node], amount / self._whole[node], 1.0)

    def _read_tasks(self) -> None:
        problem = self.problem
        categories = [
            v.category if v.category in {*problem.service_by, *problem.setup_by} else "" for v in problem.fleet
        ]
        examples = sorted({categories.index(category) for category in categories})
        self._category = squeezed(np.array([examples.index(categories.index(c)) for c in categories]) * (self.sink + 1))
        self._service, self._setup = (
            np.concatenate([np.append(times(vehicle) * problem.is_stop, 0.0) for vehicle in examples])
            for times in (problem.service_of, problem.setup_of)
        )
        self.sets_up = bool(self._setup.any())
        self._site = np.append(problem.sites, -1) if self.sets_up else np.zeros(0, dtype=np.intp)
        self.longest_task = float(self._service.max() + self._setup.max())

    def _kind(self, node: Indices, vehicle: Indices) -> Indices:
        return node if len(self._category) == 1 else node + self._category[vehicle]

    def setup(self, origin: Indices, node: Indices, vehicle: Indices) -> Floats:
        return np.asarray(self._setup[self._kind(node, vehicle)] * (self._site[origin] != self._site[node]))

    def task(self, origin: Indices, node: Indices, vehicle: Indices) -> Floats:
        """Set-up and service at `node`, on coming from `origin`."""
        service = self._service[self._kind(node, vehicle)]
        return service + self.setup(origin, node, vehicle) if self.sets_up else service

    def _read_clock(self) -> None:
        problem, features = self.problem, self.problem.features
        opens, closes = problem.window_table
        self.opens = np.pad(opens, ((0, 0), (0, 1)))  # (windows, nodes)
        self.closes = loosened(np.pad(closes, ((0, 0), (0, 1)), constant_values=math.inf))
        self.ready = np.append(problem.ready * problem.is_stop, 0.0)
        self.released = bool(self.ready.any())
        self.departs, self.returns = problem.hours[0], loosened(problem.hours[1])
        self.on_duty, self.off_duty = self._column("open"), loosened(self._column("close"))
        self.reload_time, self.shift = self._column("reload"), loosened(self._column("shift"))
        self.breaks = _breaks(problem)
        self.measured = self.pays_hours or "shift" in features or problem.objective in ("longest", "pareto")
        deadlines = np.isfinite(self.closes).any() or np.isfinite(self.returns).any()
        self.timed = bool(self.measured or deadlines or len(self.breaks.duration))
        rested = self.breaks.opens.max(initial=0.0) + self.breaks.duration.sum(axis=0).max()
        rested += self.departs.max() * len(self.breaks.duration)
        self.last_opening = float(max(self.opens.max(), self.ready.max(), self.departs.max(), rested))

    def _read_roads(self) -> None:
        """A missing road takes no time and is very dear, so that a search can pass through it."""
        problem, roads = self.problem, self.roads
        self._matrices: Legs | None = None
        distance, drive, toll = roads.diameter, roads.longest_drive, 0.0
        missing = np.zeros(0, dtype=np.bool_)
        if roads.by_cost or "no-road" in problem.features:
            names = [vehicle.profile if vehicle.profile in problem.profiles else None for vehicle in problem.fleet]
            examples = sorted({names.index(name) for name in names})
            self._profile = squeezed(np.array([examples.index(names.index(n)) for n in names]) * (self.sink + 1) ** 2)
            self._matrices = Legs(*map(np.concatenate, zip(*map(self._matrices_of, examples), strict=True)))
            missing = np.isinf(self._matrices.distance + self._matrices.drive + self._matrices.cost)
            for matrix in self._matrices:
                matrix[missing] = 0.0
            distance, drive, toll = (float(matrix.max()) for matrix in self._matrices)
        hourly = self.driving_cost + self.hour_cost
        self.no_road = 20 * float((self.distance_cost * distance + hourly * self.pace * drive).max() + toll) + 1
        self.evenness = 0.0  # the weight of the square of a route's visits, which outweighs any cost
        if problem.objective == "even":
            self.evenness = self.no_road / 4 + float(self.fixed.max() + (problem.prize + problem.penalty).max())
            self.no_road += 4 * self.evenness * len(problem.stops)
        self._tolls, self.gaps = bool(toll or missing.any()), bool(missing.any())
        if self._matrices:
            self._matrices.cost[missing] = self.no_road
        idle = self.last_opening + self.longest_task + self.reload_time.max()
        self.dearest = float((self.fixed + self.stop_cost + (self.hour_cost + self.task_cost) * idle).max())
        self.dearest += 2 * self.no_road  # no visit costs more

    def _matrices_of(self, vehicle: int) -> list[Floats]:
        problem = self.problem
        costs = problem.profile_of(vehicle).costs
        tolls = np.zeros((self.sink, self.sink)) if costs is None else costs.copy()
        np.fill_diagonal(tolls, 0.0)
        drives = problem.time_matrix(vehicle) * problem.fleet[vehicle].speed_factor
        return [np.pad(matrix, (0, 1)).ravel() for matrix in (problem.distance_matrix(vehicle), drives, tolls)]

    def legs(self, origin: Indices, target: Indices, vehicle: Indices) -> Legs:
        """The arguments broadcast."""
        if self._matrices is None:
            distance = self.roads.distance(origin, target)
            drive = self.roads.drive(origin, target, distance)
        else:
            cell = origin * (self.sink + 1) + target
            if len(self._profile) > 1:
                cell += self._profile[vehicle]
            distance, drive = self._matrices.distance[cell], self._matrices.drive[cell]
        if self._paced:
            drive = drive * pick(self.pace, vehicle)
        cost = distance * pick(self.distance_cost, vehicle)
        if self._pays_driving:
            cost += drive * pick(self.driving_cost, vehicle)
        if self._matrices and self._tolls:
            cost += self._matrices.cost[cell]
        return Legs(distance, drive, cost)


def _breaks(problem: RoutingProblem) -> Breaks:
    count = max(len(vehicle.breaks) for vehicle in problem.fleet)
    width = max((len(rest.windows) for vehicle in problem.fleet for rest in vehicle.breaks), default=1)
    duration, windows = np.zeros((count, len(problem.fleet))), np.zeros((2, count, width, len(problem.fleet)))
    for index, vehicle in enumerate(problem.fleet):
        for number, rest in enumerate((*vehicle.breaks, *[Break(0.0)] * count)[:count]):
            duration[number, index] = rest.duration
            ordered = np.array(sorted(rest.windows))
            ordered[:, 1] = np.maximum.accumulate(ordered[:, 1])  # so that closing times are in order too
            windows[:, number, :, index] = ordered[np.minimum(np.arange(width), len(ordered) - 1)].T
    return Breaks(squeezed(duration), squeezed(windows[0]), squeezed(loosened(windows[1])))
