"""Every plan worth keeping: a set's plans are a route through its first stop, plus a plan for the rest."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from hormiga.arrays import Floats, Indices, ranges
from hormiga.routing.methods.exhaustive.routes import Paths, stops_of
from hormiga.routing.methods.exhaustive.sets import StopSets
from hormiga.routing.pareto import non_dominated
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem

ROUTES_PER_YIELD = 1000

# Columns of a plan's totals. The vehicles used of each limited type follow them.
VEHICLES, DISTANCE, TIME, COST, LONGEST, LIMITED = range(6)
CRITERIA = {
    "distance": [COST],
    "fleet": [VEHICLES, COST],
    "longest": [LONGEST, COST],
    "pareto": [VEHICLES, DISTANCE, TIME, COST],
}


class PlanTable:
    """The non-dominated plans of each set of stops. A plan is a row: its totals, a route and the row of the rest."""

    def __init__(self, problem: RoutingProblem, sets: StopSets, routes: Paths) -> None:
        self.problem, self.sets, self.routes = problem, sets, routes
        counts = {index: vehicle.count for index, vehicle in enumerate(problem.fleet)}
        limits = {index: count for index, count in counts.items() if count is not None and count < len(problem.stops)}
        self.limits = np.array(list(limits.values()))
        self.vehicles = sum(limits.values()) if len(limits) == len(counts) else math.inf
        self.criteria = CRITERIA[problem.objective] + list(range(LIMITED, LIMITED + len(limits)))
        self.route_totals = self._route_totals(list(limits))
        self.route_sets = np.ascontiguousarray(routes["set"])
        # Row 0 is the empty plan, the only one for the empty set.
        self.rows = 1
        self.totals: Floats = np.zeros((1, LIMITED + len(limits)))
        self.links: Indices = np.zeros((1, 2), dtype=np.intp)
        self.first, self.count = np.zeros((2, len(sets.size)), dtype=np.intp)
        self.count[0] = 1

    def fill(self) -> Iterator[int | None]:
        """Solves the sets in ascending order. Yields each when its plans are known, and None while it is at work."""
        complete = self.sets.complete
        if complete[0]:
            yield 0
        lowest = self.route_sets & -self.route_sets
        starting = {1 << bit: np.flatnonzero(lowest == 1 << bit) for bit in range(len(self.problem.stops))}
        masks = {bit: self.route_sets[routes] for bit, routes in starting.items()}
        for stops in np.flatnonzero(self.sets.allowed)[1:].tolist():
            vehicles = self.vehicles - (not complete[stops])  # the rest of a plan must leave a vehicle over
            if vehicles > 0 and (complete[stops] or not stops & 1):  # a set with the very first stop is nobody's rest
                bit = stops & -stops
                inside = masks[bit] & ~stops == 0 if vehicles > 1 else masks[bit] == stops
                yield from self._solve(stops, starting[bit][inside], vehicles)
                yield stops

    def rows_of(self, stops: int) -> range:
        return range(self.first[stops], self.first[stops] + self.count[stops])

    def plan(self, row: int) -> RoutingPlan:
        routes = []
        while row:
            index, row = self.links[row]
            route = self.routes[index]
            routes.append(Route(stops_of(self.problem, int(route["order"])), vehicle=int(route["vehicle"])))
        visits = Counter(stop for route in routes for stop in route.stops)
        if max(visits.values(), default=1) > 1:  # routes that pass through a stop share its demand equally
            share = {stop: float(self.problem.demand[stop]) / count for stop, count in visits.items()}
            routes = [Route(r.stops, tuple(share[stop] for stop in r.stops), r.vehicle) for r in routes]
        return RoutingPlan(tuple(routes))

    def _route_totals(self, limited: list[int]) -> Floats:
        routes = self.routes
        used = [routes["vehicle"] == index for index in limited]
        totals = (routes[name] for name in ("distance", "duration", "cost", "duration"))
        return np.stack([np.ones(len(routes)), *totals, *used], axis=1)

    def _solve(self, stops: int, candidates: Indices, vehicles: float) -> Iterator[None]:
        totals = self.totals[:0]
        links = self.links[:0]
        for first in range(0, len(candidates), ROUTES_PER_YIELD):
            if first:
                yield
            more_totals, more_links = self._joined(stops, candidates[first : first + ROUTES_PER_YIELD], vehicles)
            more_totals = np.concatenate((totals, more_totals))
            kept = non_dominated(more_totals[:, self.criteria])
            totals = more_totals[kept]
            links = np.concatenate((links, more_links))[kept]
        start, self.rows = self.rows, self.rows + len(totals)
        if self.rows > len(self.totals):
            self.totals = np.pad(self.totals, ((0, self.rows), (0, 0)))
            self.links = np.pad(self.links, ((0, self.rows), (0, 0)))
        self.totals[start : self.rows], self.links[start : self.rows] = totals, links
        self.first[stops], self.count[stops] = start, len(totals)

    def _joined(self, stops: int, routes: Indices, vehicles: float) -> tuple[Floats, Indices]:
        """The totals and links of each route with each plan for the rest of `stops`, within the fleet."""
        others = stops ^ self.route_sets[routes]
        rest, owner = ranges(self.first[others], self.count[others])
        route = routes[owner]
        totals = self.route_totals[route] + self.totals[rest]
        totals[:, LONGEST] = np.maximum(self.route_totals[route, LONGEST], self.totals[rest, LONGEST])
        fits = (totals[:, LIMITED:] <= self.limits).all(axis=1) & (totals[:, VEHICLES] <= vehicles)
        return totals[fits], np.stack((route[fits], rest[fits]), axis=1)
