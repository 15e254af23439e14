"""The lines that routes follow on the road. They are for drawing, and change no cost."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RouteReport

Point = tuple[float, float]  # (lon, lat)


class Leg(NamedTuple):
    start: Point
    end: Point
    mode: str = "car"

    def record(self, path: list[Point]) -> dict[str, object]:
        """As `roads["legs"]` holds it."""
        return {"from": self.start, "to": self.end, "path": path} | ({} if self.mode == "car" else {"by": self.mode})


Shapes = dict[Leg, list[Point]]


class TracedRoads(dict[str, object]):
    """`problem.roads` while its map is at hand to trace any leg. Written out, or sent to a process, it is plain."""

    def __init__(self, trace: Callable[[Sequence[Leg]], Shapes], **fields: object) -> None:
        super().__init__(fields)
        self.trace = trace

    def __reduce__(self) -> tuple[type, tuple[dict[str, object]]]:
        return dict, (dict(self),)


def known_shapes(problem: RoutingProblem) -> Shapes:
    """Those that the problem carries. A damaged record gives none."""
    try:
        return {
            Leg(_point(leg["from"]), _point(leg["to"]), str(leg.get("by", "car"))): list(map(_point, leg["path"]))
            for leg in problem.roads.get("legs", ())
        }
    except (AttributeError, KeyError, TypeError, ValueError):
        return {}


def _point(pair: Iterable[float]) -> Point:
    lon, lat = pair
    return float(lon), float(lat)


def legs_of(problem: RoutingProblem, route: RouteReport) -> list[Leg]:
    assert problem.coordinates is not None
    modes = problem.roads.get("modes")
    modes = modes if isinstance(modes, dict) else {}
    mode = str(modes.get(problem.fleet[route.vehicle].profile) or modes.get("", "car"))
    return [Leg(*ends, mode) for ends in pairwise(map(_point, problem.coordinates[route.path, :2]))]


def shapes_for(problem: RoutingProblem, routes: Iterable[RouteReport]) -> Shapes:
    """The shape of each leg of these routes that is known, or that can be traced."""
    legs = dict.fromkeys(leg for route in routes for leg in legs_of(problem, route))
    shapes = known_shapes(problem)
    if isinstance(problem.roads, TracedRoads):
        shapes |= problem.roads.trace([leg for leg in legs if leg not in shapes])
    return {leg: shapes[leg] for leg in legs if leg in shapes}


def route_lines(problem: RoutingProblem, routes: Sequence[RouteReport]) -> list[list[Point]]:
    """Each route's line through its places: along the roads where their shape is to be had, and else straight."""
    assert problem.coordinates is not None
    shapes, lines = shapes_for(problem, routes), []
    for route in routes:
        line = list(map(_point, problem.coordinates[route.path[:1], :2]))
        lines.append(line + [point for leg in legs_of(problem, route) for point in (*shapes.get(leg, ()), leg.end)])
    return lines
