"""The dispatcher's last word: a stop kept on its van, a route kept in its order, or a route kept as it is."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection
from typing import Literal

from hormiga.routing.day.vans import Day, changed, named
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem

Hold = Literal["none", "stops", "order", "route"]  # each holds all that the one before does


def lock_stops(problem: RoutingProblem, plan: RoutingPlan, stops: Collection[int], word: str = "Van") -> Day:
    """Keeps stops on the vans that the plan gives them."""
    problem, plan = named(problem, plan, word)
    vans = {
        stop: tuple(problem.vehicle_name(route.vehicle) for route in plan.routes if stop in route.stops)
        for stop in stops
        if problem.is_stop[stop]
    }
    return changed(problem, vehicle={stop: names for stop, names in vans.items() if names}), plan


def unlock_stops(problem: RoutingProblem, stops: Collection[int]) -> RoutingProblem:
    """Goods that are on board stay on their van."""
    free = [stop for stop in stops if not problem.aboard[stop]]
    return changed(problem, vehicle=dict.fromkeys(free, ()), sequence=dict.fromkeys(stops, 0))


def hold_route(problem: RoutingProblem, plan: RoutingPlan, position: int, hold: Hold, word: str = "Van") -> Day:
    stops = [stop for stop in plan.routes[position].stops if problem.is_stop[stop]]
    problem = unlock_stops(problem, stops)
    if hold != "none":
        problem, plan = lock_stops(problem, plan, stops, word)
    index = plan.routes[position].vehicle
    order = {stop: rank for rank, stop in enumerate(stops, 1) if hold in ("order", "route")}
    van = dataclasses.replace(problem.fleet[index], sealed=hold == "route")
    return changed(problem, sequence=order, fleet={index: van}), plan
