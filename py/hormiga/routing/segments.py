"""Time along a route, for every solver. The checker has its own.

A segment sums up visits in a row so that two segments join in constant time (Vidal, Crainic, Gendreau and Prins, "A
hybrid genetic algorithm with adaptive diversity management for a large class of vehicle routing problems with
time-windows", 2013). Where only punctual routes matter, `earliest_starts` and `latest_starts` are cheaper.
Arguments broadcast, and a route runs along `axis`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices, Mask


class Segments(NamedTuple):
    """A vehicle that is late at a visit is set back to its closing time, and `lateness` adds up those steps."""

    duration: Floats  # the least, from the first start to the last end, waiting included
    lateness: Floats
    earliest: Floats  # a first start before this only adds waiting
    latest: Floats  # a first start after this adds lateness

    @classmethod
    def of(cls, opens: Floats, closes: Floats, service: Floats) -> Segments:
        """Single visits."""
        return cls(service, np.zeros_like(service), opens, closes)

    def at(self, index: int | slice | Indices | Mask | tuple[int | slice | Indices, ...]) -> Segments:
        return Segments(self.duration[index], self.lateness[index], self.earliest[index], self.latest[index])

    def then(self, drive: Floats | float, other: Segments) -> Segments:
        """These visits, a finite drive, and the other's."""
        lag = self.duration - self.lateness + drive
        opens, closes = other.earliest - lag, other.latest - lag
        waiting, late = np.maximum(opens - self.latest, 0.0), np.maximum(self.earliest - closes, 0.0)
        return Segments(
            self.duration + drive + waiting + other.duration,
            self.lateness + late + other.lateness,
            np.maximum(opens, self.earliest) - waiting,
            np.minimum(closes, self.latest) + late,
        )


def prefixes(visits: Segments, drive: Floats, axis: int = -1) -> Segments:
    """For each visit, the segment from the first visit to it. `drive` has one entry fewer: the legs between them."""
    return _scanned(visits, drive, axis, backwards=False)


def suffixes(visits: Segments, drive: Floats, axis: int = -1) -> Segments:
    """For each visit, the segment from it to the last visit."""
    return _scanned(visits, drive, axis, backwards=True)


def _scanned(visits: Segments, drive: Floats, axis: int, backwards: bool) -> Segments:
    """Each round doubles the segments' length."""
    sums = Segments(*(np.moveaxis(field, axis, 0).astype(np.float64) for field in np.broadcast_arrays(*visits)))
    drive = np.moveaxis(drive, axis, 0)
    count, span = len(sums.duration), 1
    while span < count:
        early, late = slice(count - span), slice(span, None)
        joined = sums.at(early).then(drive[span - 1 :] if backwards else drive[early], sums.at(late))
        for field, values in zip(sums, joined, strict=True):
            field[early if backwards else late] = values
        span *= 2
    return Segments(*(np.moveaxis(field, 0, axis) for field in sums))


def earliest_starts(opens: Floats, clock: Floats, axis: int = -1) -> Floats:
    """When each visit begins at the soonest. `clock` is when it would begin, from any origin, if nobody waited."""
    return np.asarray(clock + np.maximum.accumulate(opens - clock, axis=axis))


def latest_starts(closes: Floats, clock: Floats, axis: int = -1) -> Floats:
    """When each visit must begin for it and all later ones to be on time."""
    return np.asarray(clock + np.flip(np.minimum.accumulate(np.flip(closes - clock, axis), axis=axis), axis))


def running_maximum(values: Floats, route: Indices) -> Floats:
    """It starts afresh wherever `route` rises, since complex numbers compare by their real parts first."""
    return np.maximum.accumulate(route + 1j * values).imag


def setbacks(earliest: Floats, latest: Floats, longest: int) -> Floats:
    """The lateness at each of some routes' visits, laid end to end, as `Segments` counts it. Both limits are less the
    time that it takes to get there, and at a route's start both are its departure."""
    low, high, span = earliest.copy(), latest.copy(), 1
    while span < longest:  # a run of visits confines the time to a range, as one visit does
        low[span:], high[span:] = (
            np.minimum(np.maximum(ends[:-span], low[span:]), high[span:]) for ends in (low, high)
        )
        span *= 2
    return np.append(0.0, np.maximum(low[:-1] - latest[1:], 0.0))
