"""A routing plan: who goes where, in what order. Costs and times come from the checker."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Route:
    stops: tuple[int, ...]  # place indices, depots left out
    quantities: tuple[float, ...] | None = None  # per visit; None delivers each stop's whole demand
    vehicle: int = 0  # index into the problem's fleet


@dataclass(frozen=True)
class RoutingPlan:
    routes: tuple[Route, ...] = ()
