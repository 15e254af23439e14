"""One depot, one kind of vehicle and time windows as dense arrays, for the cultural algorithm and the tabu search.

The depot is node 0 and customers count from 1. A table of routes has a row per route, which begins with the depot
and is padded with it: `0 4 2 8 0 0`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.pacing import Work, blocks
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.segments import earliest_starts, latest_starts
from hormiga.text import InputError, Text

FEATURES = frozenset(
    {"capacity", "windows", "vehicle-limit", "asymmetric", "durations", "open-routes", "shared-visits"}
)
MOST_VISITS = 1500
TOLERANCE = 1e-10  # a tenth of the checker's
NEVER = 1e30  # closes a window that has no end, so that an infinite time is late everywhere


class DenseNetwork:
    """The stops that a vehicle of their own could serve. Any other is left out of every plan."""

    @classmethod
    def of(cls, problem: RoutingProblem) -> Work[DenseNetwork]:
        places = np.concatenate([[problem.fleet[0].depot], problem.stops]).astype(np.intp)
        distance, gap = np.empty((2, len(places), len(places)))
        timed_apart = "durations" in problem.features
        for block in blocks(len(places), len(places)):
            distance[block] = problem.distance(places[block, None], places)
            gap[block] = problem.travel_time(places[block, None], places) if timed_apart else distance[block]
            yield
        return cls(problem, places, distance, gap)

    def __init__(self, problem: RoutingProblem, places: Indices, distance: Floats, gap: Floats) -> None:
        """Takes over the matrices of distances and of driving times between `places`."""
        vehicle = problem.fleet[0]
        self.split = "split" in problem.features
        self.capacity = vehicle.capacity
        self.slack = TOLERANCE * max(1.0, vehicle.capacity) if math.isfinite(vehicle.capacity) else 0.0
        self.vehicles = math.inf if vehicle.count is None else vehicle.count
        self.fleet_first = problem.objective == "fleet"

        gap[1:] += problem.service[places[1:], None]
        np.fill_diagonal(gap, 0)  # two visits in a row to one customer are a single visit
        opens, closes = problem.open[places], np.minimum(problem.close[places], NEVER)
        closes += TOLERANCE * np.maximum(closes, 1)
        if problem.open_routes:
            distance[:, 0], gap[:, 0], closes[0] = 0, 0, NEVER
        demand = problem.demand[places]
        demand[0] = 0

        start = np.maximum(opens[0] + gap[0], opens)
        kept = (start <= closes) & (start + gap[:, 0] <= closes[0])
        kept &= self.split | (demand <= self.capacity + self.slack)
        if not kept.all():
            distance, gap = distance[np.ix_(kept, kept)], gap[np.ix_(kept, kept)]
        self.places: Indices = places[kept]  # each node's index in the problem
        self.ids = [problem.ids[place] for place in self.places]
        self.distance: Floats = distance
        self.gap: Floats = gap  # from the start of service at one node to the arrival at another
        self.open, self.close, self.demand = opens[kept], closes[kept], demand[kept]
        self.customers = len(self.places) - 1
        # What a vehicle costs above the limit, or under the fleet objective: more than any saving in distance.
        self.vehicle_penalty = 2.0 * (self.customers + 1) * float(distance.max()) + 1
        self.messages = () if kept.all() else (_unreachable(problem.label(int(places[kept.argmin()]))),)

    def fleet_penalty(self, vehicles: int | Indices) -> Floats:
        """What using so many vehicles adds to a solution's distance."""
        return self.vehicle_penalty * np.maximum(vehicles - (0 if self.fleet_first else self.vehicles), 0)

    def next_start(self, start: float | Floats, tail: int | Indices, head: Indices) -> Floats:
        """When service begins at `head`, straight after a service that began at `tail`."""
        return np.maximum(start + self.gap.ravel()[tail * len(self.places) + head], self.open[head])

    def late(self, routes: Indices) -> Mask:
        """Which routes of a table miss a window."""
        clock = np.zeros(routes.shape)
        self.gap[routes[:, :-1], routes[:, 1:]].cumsum(axis=1, out=clock[:, 1:])
        return np.asarray((earliest_starts(self.open[routes], clock) > self.close[routes]).any(axis=1))

    def plan(self, routes: Sequence[Sequence[int]], quantities: Sequence[Sequence[float]] = ()) -> RoutingPlan:
        """The plan for routes of nodes. Above the vehicle limit it leaves out the routes with the fewest visits."""
        used = [index for index, route in enumerate(routes) if len(route)]
        if len(used) > self.vehicles:
            used = sorted(sorted(used, key=lambda index: -len(routes[index]))[: int(self.vehicles)])
        places = self.places.tolist()
        return RoutingPlan(
            tuple(
                Route(tuple(places[node] for node in routes[index]), tuple(quantities[index]) if self.split else None)
                for index in used
            )
        )


@dataclass(frozen=True)
class Legs:
    """Legs of routes, as arrays of one shape, with what it takes to judge an insertion into each."""

    tail: Indices
    head: Indices
    ready: Floats  # the earliest start of service at the tail; infinite on padding
    deadline: Floats  # the latest start at the head that keeps the rest of the route on time
    length: Floats

    @classmethod
    def of(cls, network: DenseNetwork, routes: Indices) -> Legs:
        """The legs of a table of routes: (routes, width - 1)."""
        tail, head = routes[:, :-1], routes[:, 1:]
        arcs = tail * len(network.places) + head
        gaps = network.gap.ravel()[arcs]
        to_head = gaps.cumsum(axis=1)  # the time from the depot, were there no waiting
        ready = earliest_starts(network.open[tail], to_head - gaps)
        deadline = latest_starts(network.close[head], to_head)
        ready[:, 1:][tail[:, 1:] == 0] = np.inf
        return cls(tail, head, ready, deadline, network.distance.ravel()[arcs])

    @classmethod
    def empty(cls, *shape: int) -> Legs:
        return cls(np.empty(shape, dtype=np.intp), np.empty(shape, dtype=np.intp), *np.empty((3, *shape)))

    def __setitem__(self, index: slice, other: Legs) -> None:
        for field in fields(self):
            getattr(self, field.name)[index] = getattr(other, field.name)

    def __getitem__(self, index: int | slice | Indices | Mask | tuple[Indices, Indices]) -> Legs:
        return Legs(self.tail[index], self.head[index], self.ready[index], self.deadline[index], self.length[index])

    def detours(self, network: DenseNetwork, customer: Indices) -> Floats:
        """The extra distance of serving `customer`, which broadcasts, on each leg; infinite if anyone would be late."""
        size, gap, distance = len(network.places), network.gap.ravel(), network.distance.ravel()
        there, onward = self.tail * size + customer, customer * size + self.head
        start = network.next_start(self.ready, self.tail, customer)
        on_time = (start <= network.close[customer]) & (start + gap[onward] <= self.deadline)
        return np.where(on_time, distance[there] + distance[onward] - self.length, np.inf)


def inserted(routes: Indices, leg: Indices, customer: Indices) -> Indices:
    """A table of routes with a customer put on one leg of each row. Each row needs a spare column."""
    result = routes.copy()
    np.copyto(result[:, 1:], routes[:, :-1], where=np.arange(routes.shape[1] - 1) > leg[:, None])
    result[np.arange(len(routes)), leg + 1] = customer
    return result


def packed(routes: Indices, kept: Mask) -> Indices:
    """A table of routes with only the `kept` customers, moved up behind the depot."""
    kept = kept & (routes > 0)
    result = np.zeros_like(routes)
    result[kept.nonzero()[0], kept.cumsum(axis=1)[kept]] = routes[kept]
    return result


def refuse_large(problem: RoutingProblem) -> None:
    loads = np.ceil(problem.demand[problem.stops] / problem.fleet[0].capacity)
    visits = int(np.maximum(loads, 1).sum()) if problem.split else len(loads)
    if visits > MOST_VISITS:
        raise InputError(
            Text(
                f"This method takes up to {MOST_VISITS} visits, and the problem needs {visits}. Use method auto.",
                f"Este método admite hasta {MOST_VISITS} visitas, y el problema requiere {visits}. Use el método auto.",
            )
        )


def _unreachable(stop: Text) -> Text:
    return Text(
        f"{stop}: this method leaves out a stop that a vehicle of its own could not serve. Try method auto.",
        f"{stop.es}: este método omite las paradas que un vehículo propio no podría atender. Pruebe el método auto.",
    )
