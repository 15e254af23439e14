"""Builds a better plan out of whole routes that the search has met, by set partitioning.

Lagrangian prices on the stops give each route a reduced cost. Only routes whose reduced cost is below the gap to the
best plan can be part of a better one, and a depth-first search over bit sets looks for it among them.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from itertools import chain

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.pacing import Work
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.search.network import Network
from hormiga.routing.search.plans import Plans
from hormiga.routing.search.tuning import TUNING

MOST_ROUTES = 8000
CORE = 1500  # routes kept once the prices are roughly right
MOST_STOPS = 250
MOST_STOPS_WITH_CHAINS = 600  # on larger plans, the routes of one chain alone seldom combine


class RoutePool:
    """The cheapest order seen for each set of stops and vehicle type. A *row* is a stop, or a family of one visit."""

    def __init__(self, net: Network, rng: np.random.Generator) -> None:
        self.net = net
        label = np.where(net.family >= 0, net.size + net.family, np.arange(net.size))
        labels, row = np.unique(label[net.stops], return_inverse=True)
        self._rows, self._row = len(labels), np.zeros(net.size, dtype=np.intp)
        self._row[net.stops] = row
        self._token = np.zeros(net.size, dtype=np.int64)
        self._token[net.stops] = rng.integers(0, 2**52, self._rows, dtype=np.int64)[row]
        self._routes: dict[int, tuple[float, int, list[int]]] = {}
        self._prices: Floats | None = None

    @staticmethod
    def suits(plans: Plans) -> bool:
        net = plans.net
        simple = not net.selective and bool((net.quota == 1).all())
        most = MOST_STOPS if plans.chains == 1 else MOST_STOPS_WITH_CHAINS
        return simple and len(plans.visits) <= most * plans.chains and plans.vehicles.min() >= 3

    def collect(self, plans: Plans) -> None:
        keys = np.add.reduceat(self._token[plans.node], plans.first) + plans.vehicle
        usable = (plans.length > 0) & ~plans.roadless & ~plans.strained
        if self.net.split:
            usable &= np.add.reduceat(self.net.demand[plans.node], plans.first) <= plans.load
        routes, known = np.flatnonzero(usable), self._routes
        for route, key, cost in zip(
            routes.tolist(), keys[routes].tolist(), plans.route_cost[routes].tolist(), strict=True
        ):
            if key not in known or cost < known[key][0] - 1e-9:
                stops = plans.node[plans.first[route] + 1 : plans.last[route]].tolist()
                known[key] = (cost, int(plans.vehicle[route]), stops)

    def recombine(self, best: Plans, vehicles: float) -> Iterator[RoutingPlan | None]:
        """Yields None as it works, and at last a plan cheaper than the one chain of `best`, if one turns up."""
        self.collect(best)
        items = list(self._routes.items())
        target, vehicles = float(best.cost[0]) * (1 - 1e-9), min(vehicles, float(self.net.count.sum()), self._rows)
        cost = np.array([route[0] for _, route in items])
        length = np.array([len(route[2]) for _, route in items], dtype=np.intp)
        nodes = np.fromiter(chain.from_iterable(route[2] for _, route in items), dtype=np.intp)
        is_stop = self.net.is_stop[nodes]  # and no reload
        length, rows = np.add.reduceat(is_stop, np.cumsum(length) - length, dtype=np.intp), self._row[nodes[is_stop]]
        if self._prices is None:
            self._prices = np.zeros(self._rows + 1)
            share = best.route_cost / np.maximum(best.length, 1)
            visits = best.visits[self.net.is_stop[best.node[best.visits]]]
            self._prices[self._row[best.node[visits]]] = share[best.route[visits]]
        everything = _Columns(cost, length, rows, vehicles)
        prices = yield from everything.priced(self._prices, target, 25 if len(cost) > CORE else 0)
        for rounds in (60, 90):
            prices = yield from everything.cheapest(prices, CORE).priced(prices, target, rounds)
        self._prices = prices
        reduced = everything.reduced(prices)
        ranking = np.argsort(reduced, kind="stable")
        if len(items) > MOST_ROUTES:
            self._routes = dict(items[index] for index in ranking[: MOST_ROUTES // 2].tolist())
        bound = everything.bound(prices, reduced)
        ranking = ranking[reduced[ranking] < target - bound][:CORE]
        routes = [items[index][1] for index in ranking.tolist()]
        cover = _Cover(self.net, routes, self._row, self._rows, np.maximum(reduced[ranking], 0.0).tolist())
        chosen = yield from cover.search(bound, target, vehicles)
        yield RoutingPlan(tuple(Route(tuple(routes[i][2]), None, routes[i][1]) for i in chosen)) if chosen else None


class _Columns:
    """Routes as the columns of a linear programme. The last price is that of using a vehicle."""

    def __init__(self, cost: Floats, length: Indices, rows: Indices, vehicles: float) -> None:
        self.cost, self.length, self.rows, self.vehicles = cost, length, rows, vehicles
        self.first = np.cumsum(length) - length

    def reduced(self, prices: Floats) -> Floats:
        return np.asarray(self.cost + prices[-1] - np.add.reduceat(prices[self.rows], self.first))

    def bound(self, prices: Floats, reduced: Floats) -> float:
        return float(prices[:-1].sum() - prices[-1] * self.vehicles + np.minimum(reduced, 0.0).sum())

    def rows_of(self, columns: Indices) -> Indices:
        length = self.length[columns]
        offsets = np.repeat(self.first[columns] - np.cumsum(length) + length, length)
        return self.rows[offsets + np.arange(len(offsets))]

    def cheapest(self, prices: Floats, count: int) -> _Columns:
        columns = np.argsort(self.reduced(prices), kind="stable")[:count]
        return _Columns(self.cost[columns], self.length[columns], self.rows_of(columns), self.vehicles)

    def priced(self, prices: Floats, target: float, rounds: int) -> Work[Floats]:
        """Better prices, by the volume algorithm of Barahona and Anbil (2000): a subgradient method with memory."""
        best, stride, direction, trial = -np.inf, 0.3, None, prices
        for number in range(rounds):
            reduced = self.reduced(trial)
            taken = np.flatnonzero(reduced < 0)
            slope = 1.0 - np.bincount(self.rows_of(taken), minlength=len(prices))
            slope[-1] = len(taken) - self.vehicles
            if trial[-1] <= 0:
                slope[-1] = max(slope[-1], 0.0)
            if direction is None:
                direction = slope
            else:
                apart = slope - direction
                weight = min(max(-(direction @ apart) / (apart @ apart + 1e-12), 0.03), 0.3)
                direction = direction + weight * apart
            bound = self.bound(trial, reduced)
            stride = min(stride * 1.3, 2.0) if bound > best else stride * 0.93
            if bound > best:
                best, prices = bound, trial
            if best >= target:
                break
            trial = prices + direction * (stride * (target - best) / (direction @ direction + 1e-9))
            trial[-1] = max(trial[-1], 0.0)
            if number % 20 == 0:
                yield
        return prices


class _Cover:
    """Sets of routes are whole numbers with a bit per route, lowest reduced cost first."""

    def __init__(
        self, net: Network, routes: list[tuple[float, int, list[int]]], row: Indices, rows: int, reduced: list[float]
    ) -> None:
        self.routes, self.reduced, self.left = routes, reduced, net.count.tolist()
        row_of, is_stop = row.tolist(), net.is_stop.tolist()
        self.rows = [frozenset(row_of[stop] for stop in route[2] if is_stop[stop]) for route in routes]
        self.through = [0] * rows  # by row, the routes that serve it
        for index, own in enumerate(self.rows):
            bit = 1 << index
            for number in own:
                self.through[number] |= bit

    def search(self, bound: float, target: float, vehicles: float) -> Work[list[int]]:
        best: list[int] = []
        work = 0
        # Each entry: routes chosen, their cost and reduced cost, the routes still possible, the rows still open.
        stack: list[tuple[tuple[int, ...], float, float, int, list[int], int]]
        stack = [((), 0.0, 0.0, (1 << len(self.routes)) - 1, list(range(len(self.through))), -1)]
        while stack and work < TUNING.cover_work:
            chosen, cost, excess, possible, unserved, last = stack.pop()
            if last >= 0:
                chosen, cost, excess = (*chosen, last), cost + self.routes[last][0], excess + self.reduced[last]
                vehicle = self.routes[last][1]
                if bound + excess >= target or sum(self.routes[i][1] == vehicle for i in chosen) > self.left[vehicle]:
                    continue
                for row in self.rows[last]:
                    possible &= ~self.through[row]
                unserved = [row for row in unserved if row not in self.rows[last]]
            if not unserved and cost < target:
                best, target = list(chosen), cost
            if not unserved or len(chosen) >= vehicles:
                continue
            possible &= (1 << bisect_left(self.reduced, target - bound - excess)) - 1
            options = min([self.through[row] & possible for row in unserved], key=int.bit_count)
            work += 10 + len(unserved)
            if work % 20_000 < 10 + len(unserved):
                yield
            while options:
                index = options.bit_length() - 1
                options ^= 1 << index
                stack.append((chosen, cost, excess, possible, unserved, index))
        return best
