"""A first plan, by Clarke and Wright's savings ("Scheduling of vehicles from a central depot to a number of
delivery points", 1964) over neighbour lists. What it cannot place is left for the search to insert."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.pacing import Work
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.search.neighbours import Neighbours
from hormiga.routing.search.network import Network

PAIRS_PER_STOP = 32
MOST_PAIRS = 150_000  # in a round


@dataclass(slots=True)
class _Path:
    """Stops in a row, summed up so that two paths join in constant time."""

    stops: list[int]
    load: float
    distance: float
    busy: float  # from the first service to the end of the last, without waiting
    earliest: float  # a start before this has to wait somewhere
    latest: float  # a start after this is late somewhere


def first_plan(
    net: Network, near: Neighbours, rng: np.random.Generator, shift: float = math.inf, order: Floats | None = None
) -> Work[RoutingPlan]:
    """`shift` is a limit on every route's duration, besides that of its vehicle. Vehicle types are used by rising
    `order`, or else the largest first."""
    stops = _chosen_stops(net, near, rng)
    if not net.problem.depots:
        paths = yield from _Builder(net, 0, int(stops[0]), int(stops[0])).build(stops[1:], net.demand, near)
        return RoutingPlan((Route((int(stops[0]), *(stop for path in paths for stop in path.stops))),))
    routes = yield from saved_routes(net, near, stops, net.count, shift, order)
    return RoutingPlan(routes)


def saved_routes(
    net: Network, near: Neighbours, stops: Indices, counts: Floats, shift: float = math.inf, order: Floats | None = None
) -> Work[tuple[Route, ...]]:
    """Routes for these stops, with at most `counts` vehicles of each type."""
    order = -net.capacity if order is None else order
    left, owed, routes = counts.copy(), net.demand.copy(), []
    while len(stops) and left.any():
        # Each stop goes to the nearest depot that has vehicles left, and there to the first that may serve it.
        types = np.flatnonzero(left)
        types = types[np.argsort(order[types], kind="stable")]
        apart = net.distance(net.home[types, None], stops)
        nearest = types[np.where(net.problem.allowed[types[:, None], stops], apart, np.inf).argmin(axis=0)]
        served: list[int] = []
        for vehicle in sorted(set(nearest.tolist())):
            own = stops[(nearest == vehicle) & net.problem.allowed[vehicle, stops]]
            builder = _Builder(net, vehicle, int(net.home[vehicle]), int(net.finish[vehicle]), shift)
            found = builder.full_loads(own, owed, left[vehicle]) if net.split else []
            paths = yield from builder.build(own, owed, near)
            paths.sort(key=lambda path: (-path.load, -len(path.stops)))
            for path in paths[: int(min(left[vehicle] - len(found), len(paths)))]:
                found.append(Route(tuple(path.stops), tuple(owed[path.stops].tolist()), vehicle))
                served += path.stops
            routes += found
            left[vehicle] = 0
        stops = stops[~np.isin(stops, served)]
    return tuple(routes)


def _chosen_stops(net: Network, near: Neighbours, rng: np.random.Generator) -> Indices:
    """Every stop outside a family, and of each family the members that have the most company."""
    chosen = net.required | net.optional
    if len(net.quota):
        solitude = net.distance(np.arange(net.size)[:, None], near.after[:, :8]).sum(axis=1)
        solitude *= 1 + 0.3 * rng.random(net.size)
        for listed, visits in net.problem.quotas:
            members = np.array(listed, dtype=np.intp)
            chosen[members[np.argsort(solitude[members], kind="stable")[:visits]]] = True
    return np.flatnonzero(chosen)


class _Builder:
    """Joins paths for one vehicle type, greatest saving first."""

    def __init__(self, net: Network, vehicle: int, home: int, finish: int, shift: float = math.inf) -> None:
        self.net, self.vehicle = net, vehicle
        self.capacity = float(net.capacity[vehicle]) * (1 + 1e-12)
        self.shift, self.range = min(shift, float(net.shift[vehicle])), float(net.range[vehicle])
        self.opens, self.closes = float(net.departs[vehicle]), float(net.returns[vehicle])
        nodes = np.arange(net.size)
        self.outward, outward_time = self._legs(np.full(net.size, home), nodes)
        self.back, back_time = self._legs(nodes, np.full(net.size, finish))
        self._out = list(zip(self.outward.tolist(), outward_time.tolist(), strict=True))
        self._back = list(zip(self.back.tolist(), back_time.tolist(), strict=True))
        self.path_at: dict[int, _Path] = {}  # by the stops at its ends

    def _legs(self, origin: Indices, target: Indices) -> tuple[Floats, Floats]:
        distance = self.net.distance(origin, target)
        return distance, self.net.drive(origin, target, distance)

    def _single(self, stop: int, load: float) -> _Path:
        net = self.net
        return _Path([stop], load, 0.0, float(net.service[stop]), float(net.open[stop]), float(net.close[stop]))

    def _fits(self, first: int, last: int, path: _Path) -> bool:
        (out, out_time), (back, back_time) = self._out[first], self._back[last]
        begins = self.opens + out_time
        rest = path.busy + back_time
        return (
            path.load <= self.capacity
            and out + path.distance + back <= self.range
            and begins <= path.latest
            and max(begins, path.earliest) + rest <= self.closes
            and out_time + rest + max(0.0, path.earliest - path.latest) <= self.shift
        )

    def full_loads(self, stops: Indices, owed: Floats, vehicles: float) -> list[Route]:
        """Trips that bring a whole vehicle to one stop, taken off `owed`, until the rest fits in one."""
        routes: list[Route] = []
        full = float(self.net.capacity[self.vehicle])
        for stop in stops[(owed[stops] > self.capacity) & ~self.net.optional[stops]].tolist():
            if self._fits(stop, stop, self._single(stop, full)):
                trips = int(min(math.ceil(owed[stop] / self.capacity) - 1, vehicles - len(routes)))
                routes += [Route((stop,), (full,), self.vehicle)] * trips
                owed[stop] -= trips * full
        return routes

    def build(self, stops: Indices, loads: Floats, near: Neighbours) -> Work[list[_Path]]:
        for stop in stops.tolist():
            path = self._single(stop, float(loads[stop]))
            if self._fits(stop, stop, path):
                self.path_at[stop] = path
        width = min(PAIRS_PER_STOP, max(8, MOST_PAIRS // max(1, len(stops))))
        targets = near.after[stops, :width]
        yield from self._join(np.repeat(stops, targets.shape[1]), targets.ravel())
        ends = np.array(list(self.path_at), dtype=np.intp)
        if len(ends) ** 2 <= 2 * MOST_PAIRS:
            yield from self._join(np.repeat(ends, len(ends)), np.tile(ends, len(ends)))
        paths = [path for stop, path in self.path_at.items() if path.stops[0] == stop]
        if math.isinf(self.capacity) and not self.net.timed:  # long tours: neighbour lists leave loose pieces
            for one, other in pairwise(paths):
                one = self.path_at.get(one.stops[-1], one)
                yield from self._join(np.array(one.stops[-1:]), np.array(other.stops[:1]))
        return [path for stop, path in self.path_at.items() if path.stops[0] == stop]

    def _join(self, origin: Indices, target: Indices) -> Work[None]:
        net = self.net
        distance, drive = self._legs(origin, target)
        saving = self.back[origin] + self.outward[target] - distance
        if net.windows:  # a long wait uses up the day of a vehicle
            waiting = np.maximum(net.open[target] - net.close[origin] - net.service[origin] - drive, 0.0)
            saving -= 0.2 * waiting * net.speed
        order = np.argsort(-saving, kind="stable")
        for begin in range(0, len(order), 20_000):
            part = order[begin : begin + 20_000]
            for pair in zip(*(column[part].tolist() for column in (origin, target, distance, drive)), strict=True):
                if pair[0] in self.path_at and pair[1] in self.path_at:
                    self._link(*pair)
            yield

    def _link(self, origin: int, target: int, distance: float, drive: float) -> None:
        one, other = self.path_at[origin], self.path_at[target]
        if one is other or one.load + other.load > self.capacity:
            return
        for path, stop, end in ((one, origin, -1), (other, target, 0)):
            if path.stops[end] != stop:
                if not self.net.reversible:
                    return
                path.stops.reverse()
        lag = one.busy + drive
        if one.earliest + lag > other.latest:
            return
        earliest, latest = max(one.earliest, other.earliest - lag), min(one.latest, other.latest - lag)
        joined = _Path([], one.load + other.load, one.distance + distance + other.distance, 0.0, earliest, latest)
        joined.busy = lag + other.busy
        first, last = one.stops[0], other.stops[-1]
        if self._fits(first, last, joined):
            joined.stops = one.stops + other.stops
            del self.path_at[origin], self.path_at[target]
            self.path_at[first] = self.path_at[last] = joined
