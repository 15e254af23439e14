"""Which vehicles to use, where they differ in size and cost. No lane gives up a full truck for several vans."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats
from hormiga.pacing import Work
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.search.neighbours import Neighbours
from hormiga.routing.search.network import Network
from hormiga.routing.search.plans import Plans, Rules
from hormiga.routing.search.savings import saved_routes

MOST_FLEETS = 5
MOST_TRIED = 9  # routes, each of another type


def has_choice(net: Network) -> bool:
    return net.priced and net.loaded and not net.book and len(set(net.capacity.tolist())) > 1


def _merit(net: Network) -> Floats:
    """Each type's rank by what a unit of its capacity costs on a typical trip."""
    reach = 2 * net.distance(net.home[:, None], net.stops).mean(axis=1)
    capacity = np.clip(net.capacity, net.crumb + 1e-300, net.demand.sum() + 1)
    return np.argsort(np.argsort((net.fixed + net.rate * reach) / capacity, kind="stable")).astype(np.float64)


def fleet_orders(net: Network) -> list[Floats]:
    """Orders in which to use the types: by merit, after each of the best few."""
    merit = _merit(net)
    favourites = np.argsort(merit)[: min(MOST_FLEETS, 8000 // (len(net.stops) * max(4, net.types)))]
    return [np.where(np.arange(net.types) == favourite, -1.0, merit) for favourite in favourites.tolist()]


def downsized(net: Network, near: Neighbours, plan: RoutingPlan) -> Work[RoutingPlan]:
    """The plan with one route shared among smaller vehicles, if that promises to cost less. It may leave a few stops
    out for the search to fit in, where the fleet still has room for them."""
    if net.split or not plan.routes:
        return plan
    plans = Plans.of(net, Rules(), [plan])
    routes = slice(1, len(plan.routes) + 1)
    vehicle, load = plans.vehicle[routes], plans.load[routes]
    unused = net.count - np.bincount(vehicle, minlength=net.types)
    smaller = (net.capacity < net.capacity[vehicle, None]) * np.minimum(unused, len(net.stops))
    order = np.argsort(
        np.where(smaller.any(axis=1), load**2 / (plans.route_cost[routes] + 1e-300), np.inf), kind="stable"
    )
    order = order[np.sort(np.unique(vehicle[order], return_index=True)[1])]
    best, least, merit = plan, float(plans.cost[0]), _merit(net)
    detour = 2 * net.unit_cost * float(np.median(plans.leg[plans.visits]))
    for index in order[smaller[order].any(axis=1)][:MOST_TRIED].tolist():
        stops = np.array(plan.routes[index].stops, dtype=np.intp)
        new = yield from saved_routes(net, near, stops, smaller[index], order=merit)
        for kept in (new, sorted(new, key=lambda route: sum(route.quantities or ()))[1:]):
            trial = RoutingPlan((*plan.routes[:index], *plan.routes[index + 1 :], *kept))
            tried = Plans.of(net, Rules(), [trial])
            cost = float(tried.cost[0] + detour * (tried.missing[0] - plans.missing[0]))
            if cost < least and sum(net.capacity[route.vehicle] for route in trial.routes) >= load.sum():
                best, least = trial, cost
    return best
