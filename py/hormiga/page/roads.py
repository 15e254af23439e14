"""Road distances and shapes. The page fetches what `tables` and `routes` list, and brings back the replies."""

from __future__ import annotations

from itertools import groupby, pairwise
from typing import Any

from hormiga.formats.routing import osrm
from hormiga.page import instance_of, plan_of, routing_of
from hormiga.routing.check import check
from hormiga.routing.roads.shapes import Point, known_shapes, legs_of
from hormiga.text import Text


def tables(instance: dict[str, Any], block: int = osrm.BLOCK) -> list[str]:
    return osrm.table_requests(routing_of(instance), block)


def with_tables(instance: dict[str, Any], server: str, replies: list[Any], block: int = osrm.BLOCK) -> dict[str, Any]:
    return instance_of(osrm.with_tables(routing_of(instance), server, replies, block))


def routes(instance: dict[str, Any], plan: dict[str, Any]) -> list[dict[str, Any]]:
    """What to ask about the routes that have a leg of unknown shape. A leg with no road is not asked about."""
    problem = routing_of(instance)
    known, paths = known_shapes(problem), []
    for route in check(problem, plan_of(problem, plan)).routes:
        has_road = [problem.distance(*ends) < float("inf") for ends in pairwise(route.path)]
        for is_drivable, run in groupby(zip(has_road, legs_of(problem, route), strict=True), lambda each: each[0]):
            legs = [leg for _, leg in run]
            if is_drivable and any(leg not in known and leg.start != leg.end for leg in legs):
                paths.append([legs[0].start, *(leg.end for leg in legs)])
    return [{"address": address, "points": passed} for address, passed in osrm.route_requests(paths)]


def legs(points: list[Point], reply: dict[str, Any]) -> list[dict[str, Any]]:
    return osrm.read_legs(points, reply)


def no_segment(instance: dict[str, Any], address: str, reply: dict[str, Any]) -> Text:
    """The sentence for a "NoSegment" reply to an address, which names the stop."""
    return osrm.no_segment(routing_of(instance), address, reply)


CALLS = (tables, with_tables, routes, legs, no_segment)
