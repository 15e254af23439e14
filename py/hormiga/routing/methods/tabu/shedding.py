"""Emptying a route by ejections, for the fleet objective and for a vehicle limit. The thesis has nothing like it.

The idea is that of Nagata and Bräysy's route minimisation, with one visit ejected at a time.
"""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats
from hormiga.pacing import Work
from hormiga.routing.methods.tabu.layout import VisitArrays, with_visit
from hormiga.routing.methods.tabu.parameters import Parameters
from hormiga.routing.methods.tabu.solution import Solution, Visits

Placement = tuple[dict[int, Visits], Visits]  # the route that changes, and what is left without a route


def shed(solution: Solution, parameters: Parameters, rng: np.random.Generator) -> Work[Solution | None]:
    """The solution without one of its smallest routes, or None if `parameters.shedding` ejections are not enough."""
    network, routes = solution.network, solution.routes
    if solution.vehicles < 2 or network.demand.sum() > (solution.vehicles - 1) * (network.capacity + network.slack):
        return None
    sizes = np.array([len(route) or np.inf for route in routes])
    emptied = int((sizes * (1 + rng.random(len(routes)))).argmin())
    pool, partial = list(routes[emptied]), solution.changed({emptied: []})
    failures = np.zeros(network.customers + 1)  # how often each customer found no place
    while pool and partial is not None:
        yield
        arrays, (customer, quantity) = VisitArrays(partial), pool.pop()
        placement = _insertion(arrays, customer, quantity, divisible=network.split and parameters.splitting)
        if placement is None:
            failures[customer] += 1
            yield from arrays.shorten()
            placement = _ejection(arrays, customer, quantity, failures)
            if placement is None or failures.sum() > parameters.shedding:
                return None
        partial = partial.changed(placement[0])
        pool += placement[1]
    return partial


def _insertion(arrays: VisitArrays, customer: int, quantity: float, *, divisible: bool) -> Placement | None:
    """On the cheapest leg of a route that holds it all, or else of one that holds a part."""
    network = arrays.network
    detours = arrays.legs.detours(network, np.array(customer))  # (routes, legs)
    usable = np.isfinite(detours).any(axis=1) & (arrays.sizes > 0)
    room, whole = network.capacity - arrays.load, usable & (quantity <= arrays.room)
    takers = whole if whole.any() else usable & divisible & (room > network.slack)
    if not takers.any():
        return None
    route = int(np.where(takers, detours.min(axis=1), np.inf).argmin())
    share = quantity if whole.any() else float(room[route])
    grown = with_visit(arrays.routes[route], detours[route].argmin(), customer, share)
    return {route: grown}, [] if whole.any() else [(customer, quantity - share)]


def _ejection(arrays: VisitArrays, customer: int, quantity: float, failures: Floats) -> Placement | None:
    """In place of the visit whose customer has failed least, and among those the cheapest."""
    detours = arrays.without.detours(arrays.network, np.array(customer))  # (visits, legs)
    change = detours.min(axis=1) - arrays.saving
    fits = np.isfinite(change) & (quantity <= arrays.room[arrays.route] + arrays.quantity)
    visits = np.flatnonzero(fits & (arrays.customer != customer))
    if not len(visits):
        return None
    visit = int(visits[np.lexsort((change[visits], failures[arrays.customer[visits]]))[0]])
    route = with_visit(arrays.taken_out(visit), detours[visit].argmin(), customer, quantity)
    return {int(arrays.route[visit]): route}, [(int(arrays.customer[visit]), float(arrays.quantity[visit]))]
