"""A routing problem cut down to some of its places."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np

from hormiga.arrays import Floats
from hormiga.routing.definition import PLACE_COLUMNS
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import NOWHERE, Family, Profile, RoutingProblem, Shipment


def subset(problem: RoutingProblem, kept: Sequence[int]) -> RoutingProblem:
    """Only the places `kept`, in that order. They include every place that a vehicle names.

    A shipment goes only with both its ends, and a family asks for no more visits than it has members left.
    """
    kept = list(kept)
    new = {place: position for position, place in enumerate(kept)}

    def square(matrix: Floats | None) -> Floats | None:
        return None if matrix is None else matrix[np.ix_(kept, kept)]

    def cut(values: Any) -> Any:
        return values[..., kept] if isinstance(values, np.ndarray) else tuple(values[place] for place in kept)

    def moved(place: int | None) -> int | None:
        return place if place is None or place == NOWHERE else new[place]

    changes = {name: cut(getattr(problem, name)) for name in (*PLACE_COLUMNS, "more_demand", "collect", "ids", "names")}
    for name in ("columns", "service_by", "setup_by"):
        changes[name] = {key: cut(values) for key, values in getattr(problem, name).items()}
    families = []
    for family in problem.families:
        if members := tuple(new[member] for member in family.members if member in new):
            families.append(Family(members, min(family.visits, len(members)), family.name))
    return dataclasses.replace(
        problem,
        coordinates=None if problem.coordinates is None else problem.coordinates[kept],
        distances=square(problem.distances),
        durations=square(problem.durations),
        profiles={name: Profile(*map(square, vars(profile).values())) for name, profile in problem.profiles.items()},
        depots=tuple(new[depot] for depot in problem.depots if depot in new),
        families=tuple(families),
        shipments=tuple(
            Shipment(new[s.pickup], new[s.drop], s.name) for s in problem.shipments if s.pickup in new and s.drop in new
        ),
        fleet=tuple(
            dataclasses.replace(v, depot=moved(v.depot), start=moved(v.start), end=moved(v.end)) for v in problem.fleet
        ),
        start_plan=problem.start_plan and renumbered(problem.start_plan, new),
        **changes,
    )


def renumbered(plan: RoutingPlan, new: dict[int, int]) -> RoutingPlan:
    """A plan with its places under their new numbers, and without those that have none."""
    routes = []
    for route in plan.routes:
        kept = [at for at, place in enumerate(route.stops) if place in new]
        quantities = route.quantities and tuple(route.quantities[at] for at in kept)
        routes.append(Route(tuple(new[route.stops[at]] for at in kept), quantities, route.vehicle))
    return RoutingPlan(tuple(routes))
