"""A routing plan: who goes where, in what order. Costs and times come from the checker."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Route:
    """It states no times, windows or breaks: the checker finds the shortest timetable that keeps them all."""

    stops: tuple[int, ...]  # place indices, without its start and end; the vehicle's depot among them is a reload
    quantities: tuple[float, ...] | None = None  # of `demand`, by entry of `stops`; None serves each stop whole
    vehicle: int = 0  # index into the problem's fleet


@dataclass(frozen=True)
class RoutingPlan:
    routes: tuple[Route, ...] = ()
