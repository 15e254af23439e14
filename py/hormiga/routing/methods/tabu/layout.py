"""The current solution as arrays, in the forms that the operators share during one iteration."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.pacing import Work, blocks
from hormiga.routing.methods.network import DenseNetwork, Legs
from hormiga.routing.methods.tabu.parameters import Parameters
from hormiga.routing.methods.tabu.solution import Solution, Visits


@dataclass(frozen=True)
class Move:
    routes: dict[int, Visits]  # the routes that change, as they will be
    departures: list[tuple[int, int]]  # the (route, customer) pairs that become tabu


@dataclass(frozen=True)
class Moves:
    """A block of one operator's neighbourhood, with an element per move."""

    change: Floats  # in cost; infinite where the move is not feasible
    tabu: Mask
    build: Callable[[int], Move]


class VisitArrays:
    """Arrays have an element per visit unless they say otherwise."""

    without: Legs  # the legs of each visit's route once that visit is taken out: (visits, legs)

    def __init__(self, solution: Solution) -> None:
        self.network = network = solution.network
        self.routes = routes = solution.routes
        self.sizes = np.array([len(route) for route in routes], dtype=np.intp)  # (routes,)
        self.customer = np.array([customer for route in routes for customer, _ in route], dtype=np.intp)
        self.quantity = np.array([quantity for route in routes for _, quantity in route], dtype=np.float64)
        self.route, self.position = (np.arange(self.sizes.max()) < self.sizes[:, None]).nonzero()
        self.load = np.bincount(self.route, self.quantity, len(routes))  # (routes,)
        self.room = network.capacity + network.slack - self.load  # (routes,)

        self.table = np.zeros((len(routes), self.sizes.max() + 2), dtype=np.intp)
        self.table[self.route, self.position + 1] = self.customer
        self.legs = Legs.of(network, self.table)  # (routes, legs)
        before, self.after = self.legs[self.route, self.position], self.legs[self.route, self.position + 1]
        self.saving = before.length + self.after.length - network.distance[before.tail, self.after.head]
        self.alone = self.sizes[self.route] == 1

    def shorten(self) -> Work[None]:
        """Fills `without`, the first time that it is needed."""
        if hasattr(self, "without"):
            return
        columns = np.arange(self.table.shape[1] - 1)
        self.without = Legs.empty(len(self.customer), len(columns) - 1)
        for block in blocks(len(self.customer), len(columns)):
            routes = self.table[self.route[block, None], columns + (columns > self.position[block, None])]
            self.without[block] = Legs.of(self.network, routes)
            yield

    def taken_out(self, visit: int) -> Visits:
        """A visit's route without it."""
        route, position = self.routes[self.route[visit]], self.position[visit]
        return route[:position] + route[position + 1 :]


class Layout(VisitArrays):
    """With the rules of one iteration: who is near, what is tabu, and which routes are on offer."""

    def __init__(self, solution: Solution, parameters: Parameters, near: Mask, tabu: Mask) -> None:
        super().__init__(solution)
        self.parameters = parameters
        self.near, self.tabu = near, tabu  # (nodes, nodes) and (routes, nodes)
        free = free_vehicles(self.network, parameters)
        self.refund = self.network.vehicle_penalty if solution.vehicles > free else 0.0  # for emptying a route

        # Section 5.4.1: empty routes are all alike, so only the first is on offer.
        self.offered = self.sizes > 0  # (routes,)
        self.offered[self.sizes.argmin()] |= solution.vehicles < free
        self._placements: Floats | None = None

    def granular(self, legs: Legs, customer: Indices) -> Mask:
        """Whether serving `customer` on each leg brings in an arc between neighbours, or opens a route."""
        near, row = self.near.ravel(), customer * len(self.near)
        return near[row + legs.tail] | near[row + legs.head] | (legs.tail == legs.head)

    def placements(self) -> Work[Floats]:
        """The least detour that puts each visit in each other route, capacity aside: (visits, routes)."""
        if self._placements is None:
            on_offer = np.isfinite(self.legs.ready) & self.offered[:, None]
            legs, owner = self.legs[on_offer], on_offer.nonzero()[0]
            firsts = np.flatnonzero(legs.tail == 0)
            least = np.full((len(self.customer), len(self.routes)), np.inf)
            for block in blocks(len(self.customer), len(owner)):
                customer = self.customer[block]
                near = self.near[customer]
                allowed = near[:, legs.tail] | near[:, legs.head] | (legs.tail == legs.head)
                visit, leg = allowed.nonzero()
                detours = np.full(allowed.shape, np.inf)
                detours[visit, leg] = legs[leg].detours(self.network, customer[visit])
                least[block, owner[firsts]] = np.minimum.reduceat(detours, firsts, axis=1)
                yield
            least[np.arange(len(least)), self.route] = np.inf
            self._placements = least
        return self._placements

    def placed(self, visit: int, route: int, quantity: float) -> Visits:
        """A route with `quantity` for a visit's customer on the leg that `placements` chose."""
        legs, customer = self.legs[route], self.customer[visit]
        detours = np.where(self.granular(legs, customer), legs.detours(self.network, customer), np.inf)
        return with_visit(self.routes[route], detours.argmin(), customer, quantity)

    def departure(self, visit: int) -> tuple[int, int]:
        return int(self.route[visit]), int(self.customer[visit])


def free_vehicles(network: DenseNetwork, parameters: Parameters) -> float:
    """How many vehicles the search uses without a penalty."""
    if network.fleet_first:
        return 0
    return network.vehicles if parameters.shedding else np.inf


def with_visit(route: Visits, leg: int | np.intp, customer: int | np.intp, quantity: float) -> Visits:
    return [*route[:leg], (int(customer), float(quantity)), *route[leg:]]
