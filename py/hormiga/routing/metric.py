"""Distances from coordinates, and the rules that round them."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hormiga.arrays import Floats

EARTH_RADIUS_KM = 6371.0088


def _euclidean(a: Floats, b: Floats) -> Floats:
    return np.sqrt(sum((a[..., axis] - b[..., axis]) ** 2 for axis in range(a.shape[-1])))


def _great_circle(a: Floats, b: Floats) -> Floats:
    """Kilometres between (longitude, latitude) pairs, by the haversine formula."""
    a, b = np.radians(a), np.radians(b)
    north, east = np.sin((a[..., 1] - b[..., 1]) / 2), np.sin((a[..., 0] - b[..., 0]) / 2)
    half_chord = np.sqrt(north**2 + np.cos(a[..., 1]) * np.cos(b[..., 1]) * east**2)
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(half_chord, 1))


def _geo(a: Floats, b: Floats) -> Floats:
    """TSPLIB's GEO on (latitude, longitude) written as degrees.minutes, with its own pi, radius and rounding."""
    a, b = (3.141592 * (np.trunc(p) + 5 * (p - np.trunc(p)) / 3) / 180 for p in (a, b))
    q1, q2, q3 = np.cos(a[..., 1] - b[..., 1]), np.cos(a[..., 0] - b[..., 0]), np.cos(a[..., 0] + b[..., 0])
    return np.floor(6378.388 * np.arccos(np.clip(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1)) + 1)


METRICS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "euclidean": _euclidean,
    "manhattan": lambda a, b: np.abs(a - b).sum(axis=-1),
    "maximum": lambda a, b: np.abs(a - b).max(axis=-1),
    "great-circle": _great_circle,
    "att": lambda a, b: np.sqrt(((a - b) ** 2).sum(axis=-1) / 10),  # TSPLIB's ATT, when rounded with "ceil"
    "geo": _geo,
}

ROUNDINGS: dict[str, Callable[[Floats], Floats]] = {
    "exact": lambda d: d,
    "round": lambda d: np.floor(d + 0.5),
    "trunc1": lambda d: np.floor(d * 10 + 1e-9) / 10,
    "round3": lambda d: np.floor(d * 1000 + 0.5) / 1000,
    "ceil": np.ceil,
}
