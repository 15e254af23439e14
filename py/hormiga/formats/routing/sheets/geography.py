"""Latitudes and longitudes as people write them, and the signs that they are wrong."""

from __future__ import annotations

import re

import numpy as np

from hormiga.routing.metric import METRICS, Floats
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Text

# Open sea and ice, as (south, north, west, east): where Europe and the Americas land when the two are swapped.
_NOWHERE = (
    (-90, -56, -180, 180),
    (79.5, 90, -180, 180),
    (72, 79.5, -10, 10),
    (72, 76.5, 10, 35),
    (-56, -36, -55, -14),
    (-56, -41, -14, 60),
    (-9, -3.3, 40.2, 46),
    (-3.3, 0, 43.2, 46),
    (-3.5, 2, 46, 72),
    (2, 5, 48.5, 72),
    (5, 11.5, 51.5, 71),
    (13, 14.4, 50, 72),
)
_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(rf"([-+NSEWO])?{_PART}[°º]?(?:(?<=[°º]){_PART}['′’](?:{_PART}(?:[\"″”]|''))?)?([NSEWO])?", re.ASCII)
_FAR_KM = 200
_MOST_NAMED = 3


def parse_angle(cell: str) -> float | None:
    """Degrees in 25.3 S, W57.6 or 25°17'48"S, or None."""
    angle = _ANGLE.fullmatch("".join(cell.upper().split()))
    if not angle or (angle[1] and angle[5]):
        return None
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in angle.group(2, 3, 4))
    sign = -1 if (angle[1] or angle[5]) in ("-", "S", "W", "O") else 1
    return sign * (degrees + minutes / 60 + seconds / 3600) if max(minutes, seconds) < 60 else None


def _is_nowhere(lon: float, lat: float) -> bool:
    return any(south <= lat <= north and west <= lon <= east for south, north, west, east in _NOWHERE)


def looks_swapped(points: Floats) -> bool:
    """Whether (lon, lat) points lie at sea or on ice, and would not the other way round."""
    lon, lat = np.median(points[:, :2], axis=0)
    return bool(np.abs(points[:, 0]).max() <= 90) and _is_nowhere(lon, lat) and not _is_nowhere(lat, lon)


def doubts(problem: RoutingProblem) -> list[Text]:
    """Warnings about all the coordinates being swapped, or about a few places far from the others."""
    if problem.metric != "great-circle" or problem.coordinates is None:
        return []
    points = problem.coordinates[:, :2]
    if looks_swapped(points):
        return [
            Text(
                "These places are at sea or on ice: latitude and longitude look swapped. If so, swap them (--swap).",
                "Estos lugares caen en el mar o en el hielo: la latitud y la longitud parecen intercambiadas. "
                "Si es así, intercámbielas (--swap).",
            )
        ]
    centre = np.median(points, axis=0)
    away, away_if_swapped = (METRICS["great-circle"](each, centre) for each in (points, points[:, ::-1]))
    far = max(_FAR_KM, 20 * float(np.median(away)))
    found = []
    for place in np.flatnonzero(away > far)[:_MOST_NAMED].tolist():
        who = problem.label(place)
        en, es = "Check its coordinates.", "Revise sus coordenadas."
        if away_if_swapped[place] < far:
            en, es = "Its latitude and longitude look swapped.", "Su latitud y su longitud parecen intercambiadas."
        km = f"{away[place]:.0f} km"
        found.append(Text(f"{who} is {km} from the others. {en}", f"{who.es} está a {km} de las demás. {es}"))
    return found
