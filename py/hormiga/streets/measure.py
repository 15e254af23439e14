"""A routing problem on a town's streets: its tables, and the shapes of its legs."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

import numpy as np

from hormiga.routing import roads
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.roads.modes import MODE_NAMES, mode_of
from hormiga.routing.roads.shapes import Leg, Shapes, TracedRoads
from hormiga.routing.roads.straight import ESTIMATED
from hormiga.routing.roads.tables import Table, positions, with_tables
from hormiga.streets.geometry import simplified
from hormiga.streets.steps import Steps, finish, part
from hormiga.streets.town import Town

MAX_PLACES = 5000
_SHORT_WALK = 75.0  # metres


def modes_of(problem: RoutingProblem) -> dict[str, str]:
    """The mode of the problem's own matrices, under "", and of each profile that differs from it."""
    wanted = {vehicle.profile: mode_of(vehicle.profile) or "car" for vehicle in problem.fleet}
    own = next((mode for mode in MODE_NAMES if mode in wanted.values()), "car")
    return {"": own} | {profile: mode for profile, mode in wanted.items() if mode != own}


def is_stale(problem: RoutingProblem) -> bool:
    """Whether edits have left a problem that was measured on a map with estimates, or with another mode's tables."""
    is_measured = "map" in problem.roads and roads.source_of(problem) is not None
    return is_measured and (ESTIMATED in problem.notes or problem.roads.get("modes") != modes_of(problem))


def on_streets(problem: RoutingProblem, town: Town) -> Steps[RoutingProblem]:
    """The problem with the kilometres and minutes of each vehicle's quickest way between places."""
    points, where = positions(problem, MAX_PLACES)
    modes, tables = modes_of(problem), {}
    needed = list(dict.fromkeys(modes.values()))
    for at, mode in enumerate(needed):
        start, middle, end = ((at + share) / len(needed) for share in (0, 0 if mode in town.networks else 0.85, 1))
        network = yield from part(town.network(mode), start, middle)
        anchors = network.snap(points)
        seconds, metres = yield from part(network.table(anchors, anchors), middle, end)
        is_beyond, is_displaced = ~town.box.holds(points), anchors.away > anchors.scrap + _SHORT_WALK
        tables[mode] = Table(metres, seconds, anchors.away, is_beyond, is_displaced, mode).between(where)
    source = TracedRoads(lambda legs: finish(trace(town, legs)), map=town.name, modes=modes)
    if town.is_invented:
        source["invented"] = True
    measured = with_tables(problem, {profile: tables[mode] for profile, mode in modes.items()}, source)
    notes = [
        roads.note(
            f'"{word}" is not a known way to travel, so it goes by car. The others are bicycle and foot.',
            f'"{word}" no es un medio conocido, así que va en automóvil. Los otros son bicicleta y a pie.',
        )
        for word in dict.fromkeys(vehicle.profile for vehicle in problem.fleet if not mode_of(vehicle.profile))
    ]
    return dataclasses.replace(measured, notes=(*measured.notes, *notes)) if notes else measured


def trace(town: Town, legs: Sequence[Leg]) -> Steps[Shapes]:
    """The shapes of those legs that have a road."""
    shapes: Shapes = {}
    for mode in MODE_NAMES:
        if own := [leg for leg in legs if leg.mode == mode and leg.start != leg.end]:
            network = yield from part(town.network(mode), 0, 0)
            starts, ends = (network.snap(np.array([leg[end] for leg in own])) for end in (0, 1))
            lines = yield from network.shapes(starts, ends)
            shapes |= {leg: simplified(line) for leg, line in zip(own, lines, strict=True) if line is not None}
    return shapes
