"""Locks and the day's progress. Each call returns the new `instance` and `plan`, and `remarks` on what was assumed.

`word` is what vans with no name are to be called, in the user's language. A `route` is a position in the plan.
"""

from __future__ import annotations

from hormiga.page import Calls, instance_of, plan_of, routing_of
from hormiga.routing.check import check, result_fields
from hormiga.routing.day import locking, progress, vans
from hormiga.routing.options import time_of_day
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Json


def lock(instance: Json, plan: Json, stops: list[int], locked: bool = True, word: str = "Van") -> Json:
    """Keeps stops on the vans that the plan gives them, or frees them."""
    problem, routes = _day(instance, plan)
    day = locking.lock_stops(problem, routes, stops, word) if locked else (locking.unlock_stops(problem, stops), routes)
    return _reply(problem, day)


def hold(instance: Json, plan: Json, route: int, hold: locking.Hold, word: str = "Van") -> Json:
    """Locks a route's "stops" to its van, their "order" too, the whole "route" against new stops too, or "none"."""
    problem, routes = _day(instance, plan)
    return _reply(problem, locking.hold_route(problem, routes, route, hold, word))


def done(instance: Json, plan: Json, stops: list[int], word: str = "Van") -> Json:
    problem, routes = _day(instance, plan)
    return _reply(problem, progress.mark_done(problem, routes, stops, word))


def take_out(instance: Json, plan: Json, route: int, word: str = "Van") -> Json:
    before, routes = _day(instance, plan)
    problem, routes = vans.named(before, routes, word)
    return _reply(before, progress.take_out(problem, routes, routes.routes[route].vehicle))


def replan(instance: Json, plan: Json, now: str, word: str = "Van") -> Json:
    """The rest of the day, from a time such as "11:00". Solve it from the plan; the result lists its `changes`."""
    problem, routes = _day(instance, plan)
    return _reply(problem, progress.from_now(problem, routes, time_of_day(problem, now), word))


def _day(instance: Json, plan: Json) -> vans.Day:
    problem = routing_of(instance)
    return problem, plan_of(problem, plan)


def _reply(before: RoutingProblem, day: vans.Day) -> Json:
    problem, plan = day
    remarks = [note for note in problem.notes if note not in before.notes]
    routes = result_fields(problem, check(problem, plan))["routes"]
    return {"instance": instance_of(problem), "plan": {"routes": routes}, "remarks": remarks}


CALLS: Calls = (lock, hold, done, take_out, replan)
