"""A solution as plain lists: how it is first built, changed, and rid of needless splits."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from hormiga.pacing import Work
from hormiga.routing.methods.network import DenseNetwork
from hormiga.routing.plan import RoutingPlan

Visits = list[tuple[int, float]]  # a route's (customer, quantity) pairs, in order


@dataclass(frozen=True)
class Solution:
    """Routes that are all valid. An emptied route keeps its place, by which the tabu matrix knows it."""

    network: DenseNetwork
    routes: list[Visits]
    lengths: list[float]

    @classmethod
    def of(cls, network: DenseNetwork, routes: list[Visits]) -> Solution:
        return cls(network, routes, [_length(network, route) for route in routes])

    @property
    def distance(self) -> float:
        return sum(self.lengths)

    @property
    def vehicles(self) -> int:
        return sum(map(bool, self.routes))

    @property
    def cost(self) -> float:
        return self.distance + float(self.network.fleet_penalty(self.vehicles))

    def changed(self, changes: dict[int, Visits]) -> Solution | None:
        """The solution with some routes replaced, or None if one of them would be late.

        Operators assume that dropping a visit delays nobody, which is false where a detour is quicker than the
        direct road.
        """
        routes, lengths = list(self.routes), list(self.lengths)
        for index, visits in changes.items():
            quantities: dict[int, float] = {}
            for customer, quantity in visits:  # a second visit to a customer joins the first
                quantities[customer] = quantities.get(customer, 0.0) + quantity
            routes[index] = list(quantities.items())
            if self.network.late(np.array([[0, *quantities, 0]], dtype=np.intp))[0]:
                return None
            lengths[index] = _length(self.network, routes[index])
        return Solution(self.network, routes, lengths)

    def plan(self) -> RoutingPlan:
        customers = [[customer for customer, _ in route] for route in self.routes]
        return self.network.plan(customers, [[quantity for _, quantity in route] for route in self.routes])


def _length(network: DenseNetwork, route: Visits) -> float:
    return sum(network.distance.item(arc) for arc in pairwise([0, *(customer for customer, _ in route), 0]))


def greedy_start(network: DenseNetwork, *, splitting: bool = True) -> Work[Solution]:
    """Algorithm 3: drive to the nearest customer who is owed something, and leave what the vehicle still holds."""
    owed = network.demand.copy()
    nodes = np.arange(len(owed))
    waiting = nodes > 0
    divisible = (network.split and splitting) | (owed > network.capacity + network.slack)
    routes = []
    while waiting.any():
        route: Visits = []
        here, clock, room = 0, network.open[0], network.capacity
        while True:
            start = network.next_start(clock, here, nodes)
            possible = waiting & (start <= network.close) & (start + network.gap[:, 0] <= network.close[0])
            possible &= (owed <= room + network.slack) | (divisible & (room > network.slack or not route))
            if not possible.any():
                break
            here = int(np.where(possible, network.distance[here], np.inf).argmin())
            waiting[here] = owed[here] > room + network.slack
            quantity = float(room if waiting[here] else owed[here])
            route.append((here, quantity))
            owed[here] -= quantity
            clock, room = start[here], room - quantity
            yield
        routes.append(route)
    return Solution.of(network, routes)


def reduced(solution: Solution) -> Solution:
    """Section 3.3: while two routes share two customers, shift loads until the smallest of the four visits is gone."""
    while True:
        shifted = (solution.changed(shift) for shift in _load_shifts(solution))
        better = next((other for other in shifted if other and other.distance <= solution.distance * (1 + 1e-12)), None)
        if better is None:
            return solution
        solution = better


def _load_shifts(solution: Solution) -> Iterator[dict[int, Visits]]:
    servers: dict[int, list[int]] = {}
    for index, route in enumerate(solution.routes):
        for customer, _ in route:
            servers.setdefault(customer, []).append(index)
    shared: dict[tuple[int, int], list[int]] = {}
    for customer, indices in servers.items():
        for pair in combinations(indices, 2):
            shared.setdefault(pair, []).append(customer)
    for pair, customers in shared.items():
        for both in combinations(customers, 2):
            loads = {index: dict(solution.routes[index]) for index in pair}
            least, route_index, dropped = min((loads[index][c], index, c) for index in pair for c in both)
            for index in pair:
                for customer in both:
                    loads[index][customer] += -least if (index == route_index) == (customer == dropped) else least
            yield {index: [(c, q) for c, q in loads[index].items() if q > 0 or c not in both] for index in pair}
