"""Positions as (lon, lat) in degrees, and the metres between them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.streets.ragged import owners, spans

DEGREE = 111_195.0  # metres, along a meridian
UNITS = 10_000_000  # to the degree: OpenStreetMap's precision
_DETAIL = 3e-5  # degrees, about 3 m

Point = tuple[float, float]


class Box(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @classmethod
    def of(cls, points: Floats) -> Box:
        return cls(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())

    @classmethod
    def joining(cls, boxes: Iterable[Box]) -> Box:
        return cls.of(np.array(list(boxes)).reshape(-1, 2))

    def widened(self, margin: float) -> Box:
        """With `margin` more metres on each side."""
        up = margin / DEGREE
        across = up / max(math.cos(math.radians((self.south + self.north) / 2)), 0.01)
        return Box(self.west - across, self.south - up, self.east + across, self.north + up)

    def holds(self, points: Floats) -> Mask:
        lon, lat = points[..., 0], points[..., 1]
        return (lon >= self.west) & (lon <= self.east) & (lat >= self.south) & (lat <= self.north)


def displacement(tail: Floats, head: Floats) -> Floats:
    """Metres east and north from each tail to its head, which must be near enough for the Earth to be flat."""
    step = (head - tail) * DEGREE
    step[..., 0] *= np.cos(np.radians((head[..., 1] + tail[..., 1]) / 2))
    return step


def metres(tail: Floats, head: Floats) -> Floats:
    step = displacement(tail, head)
    return np.hypot(step[..., 0], step[..., 1])


def foot(point: Floats, tail: Floats, head: Floats) -> tuple[Floats, Floats]:
    """On a plane, each segment's nearest spot to a point: its share of the segment, and how far away it is."""
    (east, north), (x, y) = (head - tail).T, (point - tail).T
    share = ((x * east + y * north) / np.maximum(east * east + north * north, 1e-30)).clip(0, 1)
    return share, np.sqrt((x - share * east) ** 2 + (y - share * north) ** 2)


def essential(points: Floats, starts: Indices, tolerance: float) -> Mask:
    """The points that Douglas and Peucker's simplification keeps, of many lines at once. `tolerance` is in degrees."""
    kept = np.zeros(len(points), np.bool_)
    first, last = starts[:-1], starts[1:] - 1
    kept[first] = kept[last] = True
    while (long := last - first > 1).any():
        first, last = first[long], last[long]
        bounds = np.append(0, np.cumsum(last - first - 1)).astype(np.intp)
        inner, span = spans(first + 1, last - first - 1), owners(bounds)
        _, away = foot(points[inner], points[first[span]], points[last[span]])
        worst = np.maximum.reduceat(away, bounds[:-1])
        middle = np.maximum.reduceat(np.where(away == worst[span], inner, 0), bounds[:-1])
        split = worst > tolerance
        kept[middle[split]] = True
        first, last = np.append(first[split], middle[split]), np.append(middle[split], last[split])
    return kept


def simplified(line: Floats) -> list[Point]:
    """A route's line without the detail that a drawing can lose."""
    kept = line[essential(line, np.array([0, len(line)], np.intp), _DETAIL)]
    return [(lon, lat) for lon, lat in kept.round(6).tolist()]
