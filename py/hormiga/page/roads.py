"""Road distances and shapes. The page fetches what `tables` and `routes` list, and brings back the replies."""

from __future__ import annotations

from itertools import groupby, pairwise
from typing import Any

from hormiga.formats.routing import osrm
from hormiga.formats.routing.exports.driver_sheets import route_path
from hormiga.page import instance_of, plan_of, problem_of
from hormiga.routing.check import check


def tables(instance: dict[str, Any], block: int = osrm.BLOCK) -> list[str]:
    return osrm.table_requests(problem_of(instance), block)


def with_tables(instance: dict[str, Any], server: str, replies: list[Any], block: int = osrm.BLOCK) -> dict[str, Any]:
    return instance_of(osrm.with_tables(problem_of(instance), server, replies, block))


def routes(instance: dict[str, Any], plan: dict[str, Any]) -> list[dict[str, Any]]:
    """What to ask about the routes that have a leg of unknown shape. A leg with no road is not asked about."""
    problem = problem_of(instance)
    points, known = [(lon, lat) for lon, lat in problem.coordinates[:, :2].tolist()], osrm.known_legs(problem)
    paths = []
    for route in check(problem, plan_of(problem, plan)).routes:
        legs = pairwise(route_path(problem, route)) if route.visits else ()
        for drivable, run in groupby(legs, lambda leg: problem.distance(*leg) < float("inf")):
            ends = [(points[tail], points[head]) for tail, head in run]
            if drivable and any(leg not in known and leg[0] != leg[1] for leg in ends):
                paths.append([ends[0][0], *(head for _, head in ends)])
    return [{"address": address, "points": passed} for address, passed in osrm.route_requests(paths)]


def legs(points: list[osrm.Point], reply: dict[str, Any]) -> list[dict[str, Any]]:
    return osrm.read_legs(points, reply)


CALLS = (tables, with_tables, routes, legs)
