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
from hormiga.text import Text, number

# Straight-line kilometres that a van covers in an hour of driving between stops; `benchmarks/streets.py` measures them.
PACES = {"town": 14.0, "country": 20.0}
_TOWN_SPREAD = 5.0  # km from their middle within which nine in ten of a town's stops lie


def setting_of(problem: RoutingProblem) -> str:
    """The key of `PACES` that suits how far the places are spread."""
    assert problem.coordinates is not None
    away = METRICS["great-circle"](problem.coordinates, np.median(problem.coordinates, axis=0))
    return "town" if np.quantile(away, 0.9) <= _TOWN_SPREAD else "country"


def caveat(problem: RoutingProblem) -> Text | None:
    """What to tell the user of a problem whose distances are straight lines over the Earth."""
    if problem.metric != "great-circle" or problem.distances is not None:
        return None
    en, es = "distances are straight lines", "las distancias son líneas rectas"
    if problem.durations is None and problem.speed:
        is_mixed = any(mode_of(vehicle.profile) != "car" for vehicle in problem.fleet)
        en += f", so times are rough: {number(problem.speed)} km/h along them" + " for every vehicle" * is_mixed
        es += f" y los tiempos, aproximados: {number(problem.speed)} km/h" + " para todo vehículo" * is_mixed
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
