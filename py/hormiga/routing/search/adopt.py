"""Makes any plan fit to search from: a user's own may repeat stops, break quotas or use too many vehicles."""

from __future__ import annotations

import numpy as np

from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.search.network import Network
from hormiga.routing.search.plans import Plans


def trimmed(net: Network, plan: RoutingPlan) -> RoutingPlan:
    """The plan without the visits and the routes that there must not be."""
    vehicles, quota, family = net.count.tolist(), net.quota.tolist(), net.family.tolist()
    owed = dict(zip(net.stops.tolist(), net.demand[net.stops].tolist(), strict=True))
    seen: set[int] = set()
    routes = []
    for route in plan.routes:
        if vehicles[route.vehicle] < 1:
            continue
        visits: dict[int, float] = {}
        for place, stop in enumerate(route.stops):
            if stop not in owed or stop in visits:
                continue
            amount = min(route.quantities[place], owed[stop]) if net.split and route.quantities else owed[stop]
            if amount <= 0 and (stop in seen or net.demand[stop] > 0):
                continue
            if stop not in seen and family[stop] >= 0:
                if not quota[family[stop]]:
                    continue
                quota[family[stop]] -= 1
            seen.add(stop)
            visits[stop] = amount
            owed[stop] -= amount
        if visits:
            vehicles[route.vehicle] -= 1
            routes.append(Route(tuple(visits), tuple(visits.values()), route.vehicle))
    return RoutingPlan(tuple(routes))


def sound(plans: Plans) -> Plans:
    """The plans with stops taken off the ends of the routes that break a limit, until none does."""
    while len(spoilt := np.flatnonzero(plans.broken & (plans.length > 0))):
        cut = np.full(len(plans.first), plans.size)
        cut[spoilt] = plans.last[spoilt] - 1 - plans.length[spoilt] // 50
        position = np.arange(plans.size)
        plans = plans.arranged((position < cut[plans.route]) | (position == plans.last[plans.route]))
    return plans
