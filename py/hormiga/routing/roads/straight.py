"""Getting by without roads: straight lines at a steady pace."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

import numpy as np

from hormiga.arrays import Floats
from hormiga.routing.metric import METRICS
from hormiga.routing.problem import Profile, RoutingProblem
from hormiga.routing.roads import DEFAULT_SPEED, note
from hormiga.routing.roads.modes import mode_of
from hormiga.text import Text

# Straight-line kilometres that a van covers in an hour of driving; docs/streets.md gives the measurements.
PACES = {"town": 16.0, "country": 23.0}
_STRAIGHT = "distances are straight lines", "las distancias son líneas rectas"
_TOWN_SPACING = 1.5  # km from a typical stop to its nearest neighbour


def suited_pace(problem: RoutingProblem) -> str:
    """The key of `PACES` that suits how far apart the places are."""
    assert problem.coordinates is not None
    points = np.unique(problem.coordinates[:, :2], axis=0)
    apart = METRICS["great-circle"](points[:: len(points) // 50 + 1, None], points)
    nearest = apart.min(axis=1, where=apart > 0, initial=np.inf)
    return "country" if len(points) > 1 and np.median(nearest) > _TOWN_SPACING else "town"


def pace_of(problem: RoutingProblem) -> str | None:
    return next((name for name, speed in PACES.items() if speed == problem.speed), None)


def with_pace(problem: RoutingProblem, name: str) -> RoutingProblem:
    """A problem that has no roads, travelled at one of `PACES`. Any other is left as it is."""
    if caveat(problem) is None or problem.durations is not None:
        return problem
    return with_caveat(dataclasses.replace(problem, speed=PACES[name]))


def with_caveat(problem: RoutingProblem) -> RoutingProblem:
    """The problem, with a note if its distances are straight lines over the Earth, in place of any earlier one."""
    notes = [each for each in problem.notes if not each.startswith(note(*_STRAIGHT))]
    notes += filter(None, [caveat(problem)])
    return problem if tuple(notes) == problem.notes else dataclasses.replace(problem, notes=tuple(notes))


def caveat(problem: RoutingProblem) -> Text | None:
    if problem.metric != "great-circle" or problem.distances is not None:
        return None
    en, es = _STRAIGHT
    if problem.durations is None:
        is_mixed = any(mode_of(vehicle.profile) != "car" for vehicle in problem.fleet)
        en += ", so times are rough" + ", and take no account of how a vehicle travels" * is_mixed
        es += " y los tiempos, aproximados" + ", sin atender al medio de cada vehículo" * is_mixed
    return note(
        f"{en}. Real trips are longer. For real streets, add a street map (--streets).",
        f"{es}. Los viajes reales son más largos. Para usar calles reales, agregue un mapa de calles (--streets).",
    )


def with_estimates(before: RoutingProblem, after: RoutingProblem, places: Sequence[int]) -> RoutingProblem:
    """`after`, in which `places` are new or moved, with their roads guessed from the typical detour and speed."""
    assert before.coordinates is not None
    assert after.coordinates is not None
    straight = METRICS["great-circle"](before.coordinates[:, None], before.coordinates)
    lengths = METRICS["great-circle"](after.coordinates[list(places), None], after.coordinates)

    def guessed(old: Floats | None, new: Floats | None, usual: float) -> Floats | None:
        if old is None or new is None:
            return new
        known, matrix = (straight > 0) & np.isfinite(old), new.copy()
        rows = np.round(lengths * (float(np.median(old[known] / straight[known])) if known.any() else usual), 4)
        matrix[list(places)], matrix[:, list(places)] = rows, rows.T
        return matrix

    def mended(old: Profile | RoutingProblem, new: Profile | RoutingProblem) -> tuple[Floats | None, Floats | None]:
        pace = before.hour / DEFAULT_SPEED
        return guessed(old.distances, new.distances, 1.0), guessed(old.durations, new.durations, pace)

    distances, durations = mended(before, after)
    profiles = {
        name: Profile(*mended(before.profiles.get(name, Profile()), profile), profile.costs)
        for name, profile in after.profiles.items()
    }
    notes = tuple(dict.fromkeys((*after.notes, ESTIMATED)))
    return dataclasses.replace(after, distances=distances, durations=durations, profiles=profiles, notes=notes)


ESTIMATED = note(
    "those of new and moved stops are estimates. Get the road distances again to correct them.",
    "los de las paradas nuevas o movidas son estimados. Pida de nuevo las distancias para corregirlos.",
)
