"""Makes any plan fit to search from: a user's own may repeat stops, break quotas or use too many vehicles."""

from __future__ import annotations

import numpy as np

from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.search.network import Network
from hormiga.routing.search.plans import STOP, Plans


def trimmed(net: Network, plan: RoutingPlan) -> RoutingPlan:
    """The plan without the visits, the reloads and the routes that there must not be."""
    problem = net.problem
    vehicles, quota, family = net.count.tolist(), net.quota.tolist(), net.family.tolist()
    owed = dict(zip(net.stops.tolist(), net.demand[net.stops].tolist(), strict=True))
    seen: set[int] = set()
    routes = []
    for route in plan.routes:
        if vehicles[route.vehicle] < 1:
            continue
        vehicle, trip = problem.fleet[route.vehicle], set[int]()
        visits: list[tuple[int, float]] = []
        for place, stop in enumerate(route.stops):
            if (
                stop == vehicle.depot
                and vehicle.trips != 1
                and (trip or (not visits and problem.under_way[route.vehicle]))
            ):
                visits, trip = [*visits, (stop, 0.0)], set()
            if stop not in owed or stop in trip or not _welcome(net, route, stop):
                continue
            shared = net.split and route.quantities and problem.splittable[stop]
            amount = min(route.quantities[place], owed[stop]) if shared and route.quantities else owed[stop]
            if amount <= 0 and (stop in seen or net.demand[stop] > 0):
                continue
            if stop not in seen and family[stop] >= 0:
                if not quota[family[stop]]:
                    continue
                quota[family[stop]] -= 1
            seen.add(stop)
            trip.add(stop)
            visits.append((stop, amount))
            owed[stop] -= amount
        if trip or len(visits) > 1:
            vehicles[route.vehicle] -= 1
            stops, amounts = zip(*(visits if trip else visits[:-1]), strict=True)
            routes.append(Route(stops, amounts, route.vehicle))
    return RoutingPlan(tuple(routes))


def _welcome(net: Network, route: Route, stop: int) -> bool:
    """Whether the vehicle may serve the stop, and the route has any other end of its shipment on the right side."""
    if not net.problem.allowed[route.vehicle, stop]:
        return False
    if (partner := int(net.partner[stop])) == net.sink:
        return True
    return partner in route.stops and (route.stops.index(partner) < route.stops.index(stop)) == net.is_drop[stop]


def sound(plans: Plans) -> Plans:
    """The plans with stops taken off the ends of the routes that break a limit, until none does."""
    net = plans.net
    while True:
        spoilt, position = np.flatnonzero(plans.broken & (plans.length > 0)), np.arange(plans.size)
        cut = np.full(len(plans.first), plans.size)
        cut[spoilt] = plans.last[spoilt] - 1 - plans.length[spoilt] // 50
        out, chain = (position >= cut[plans.route]) & (plans.tag == STOP), plans.chain[plans.route]
        if net.most and net.split:
            out |= plans.part_served[chain, plans.node]
        if not out.any():
            return plans
        if net.book:
            out[plans.position[chain[out], net.partner[plans.node[out]]]] = True
            out[0] = False
            out[~out] = net.book.idle_reloads(plans.node[~out], plans.tag[~out] == STOP)
        plans = plans.arranged(~out)
