"""The plans from which a search starts. It seldom closes a route or changes the fleet, so these must be near right."""

from __future__ import annotations

import numpy as np

from hormiga.pacing import Work
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.search.fleets import downsized, fleet_orders, has_choice
from hormiga.routing.search.greedy import inserted_plan
from hormiga.routing.search.neighbours import Neighbours
from hormiga.routing.search.network import Network
from hormiga.routing.search.partition import MOST_STOPS
from hormiga.routing.search.plans import Plans, Rules
from hormiga.routing.search.savings import first_plan

MOST_INSERTED = 3000  # stops, since the work grows with their square


def first_plans(net: Network, near: Neighbours, rng: np.random.Generator) -> Work[list[RoutingPlan]]:
    """By savings, with several fleets if there is a choice; or by insertion, if windows leave vehicles half empty or
    stops without one. A small problem keeps both, since its chains gain from unlike starts."""
    plans = [(yield from first_plan(net, near, rng))]
    if has_choice(net):
        for order in fleet_orders(net):
            plans.append((yield from first_plan(net, near, rng, order=order)))
        plans = list(dict.fromkeys(plans))
        for plan in plans[:]:
            plans.append((yield from downsized(net, near, plan)))
    plain = net.uniform and net.windows and net.required[net.stops].all() and len(net.stops) <= MOST_INSERTED
    short = sum(len(route.stops) for route in plans[0].routes) < len(net.stops)
    if not plain or not (short or len(plans[0].routes) > 1.3 * net.fewest_trips):
        return plans
    plans.append((yield from inserted_plan(net)))
    both = Plans.of(net, Rules(2), plans)
    if len(net.stops) <= MOST_STOPS or both.roadless.any():
        return plans
    better = both.cost[1] < both.cost[0] or both.vehicles[1] < 0.8 * both.vehicles[0]
    return [plans[int(better if both.missing[0] == both.missing[1] else both.missing.argmin())]]
