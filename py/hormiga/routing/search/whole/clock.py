"""The clock of whole routes: windows, working hours, release times and breaks.

With one window a visit and no break, times come from the running maxima of `segments`. Otherwise a sweep along the
routes keeps the earliest time in *layers*, one for each number of breaks taken so far. Latest times are the earliest
times of the mirrored route, on which time runs backwards; so one sweep gives both.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices, Mask, pick
from hormiga.routing.search.whole.rulebook import Breaks, Rulebook
from hormiga.routing.segments import earliest_starts, latest_starts


class Visits(NamedTuple):
    """(routes, cells), with a leading axis of windows for `opens` and `closes`."""

    opens: Floats
    closes: Floats
    busy: Floats  # at the cell
    drive: Floats  # to the next cell
    clock: Floats  # from the departure to the start at the cell, if nobody waits or rests


class Times(NamedTuple):
    done: Floats  # (layers, routes, cells): the soonest that the cell can be left
    latest: Floats  # the latest that it can be begun
    punctual: Mask  # by route
    finish: Floats  # the soonest
    departure: Floats  # the latest
    duration: Floats  # the least; with several windows or breaks, that of the better of those two timetables


def begin(arrival: Floats, opens: Floats, closes: Floats) -> Floats:
    """The first moment from `arrival` that is within a window, or infinity. Windows are on the first axis, in order."""
    start: Floats | float = np.inf
    for window in range(len(opens) - 1, -1, -1):
        start = np.where(arrival <= closes[window], opens[window], start)
    return np.maximum(arrival, start)


def travel(leave: Floats, drive: Floats | float, breaks: Breaks) -> Floats:
    """Arrival times by layer. Breaks may be taken anywhere along the leg."""
    arrival, free = leave + drive, leave[0]
    for taken, (duration, opens, closes) in enumerate(zip(*breaks, strict=True), 1):
        over = begin(free, opens, closes)
        rested = np.maximum(arrival[taken - 1], over)
        rested += duration
        if taken + 1 < len(arrival):
            free = np.where(rested < arrival[taken], over + duration, leave[taken])
        np.minimum(arrival[taken], rested, out=arrival[taken])
    return arrival


def times(book: Rulebook, visits: Visits, vehicle: Indices, last: Indices, restless: Mask) -> Times:
    """`last` is the cell of each route's end, and `restless` (breaks, routes, cells) the legs that bar a break."""
    if len(visits.opens) > 1 or len(restless):
        return _Sweep(book, visits, vehicle, last, restless).times()
    start, latest = earliest_starts(visits.opens[0], visits.clock), latest_starts(visits.closes[0], visits.clock)
    finish, departure = start[:, -1], latest[:, 0]
    duration = np.maximum(visits.clock[:, -1], finish - departure)
    punctual = (start <= visits.closes[0]).all(axis=1)
    return Times((start + visits.busy)[None], latest[None], punctual, finish, departure, duration)


class _Sweep:
    """Arrays have the cells first, and last the routes followed by their mirror images."""

    def __init__(self, book: Rulebook, visits: Visits, vehicle: Indices, last: Indices, restless: Mask) -> None:
        self.book, self.count = book, len(vehicle)
        opens, closes = visits.opens.transpose(2, 0, 1), visits.closes.transpose(2, 0, 1)
        busy, drive = visits.busy.T, visits.drive.T[:-1]
        self.opens = _beside(opens, (-busy[:, None] - closes)[::-1, ::-1])
        self.closes = _beside(closes, (-busy[:, None] - opens)[::-1, ::-1])
        self.busy, self.drive = _beside(busy, busy[::-1]), _beside(drive, drive[::-1])
        length, opens, closes = (
            np.broadcast_to(pick(table, vehicle), (*table.shape[:-1], self.count)) for table in book.breaks
        )
        self.breaks = Breaks(
            _beside(length, length[::-1]),
            _beside(opens, (-length[:, None] - closes)[::-1, ::-1]),
            _beside(closes, (-length[:, None] - opens)[::-1, ::-1]),
        )
        barred = restless.transpose(2, 0, 1)[:-1, :, None]
        # No time is within a window that closes at nan, not even a mirrored route's minus infinity.
        self.break_closes = np.where(_beside(barred, barred[::-1, ::-1]), np.nan, self.breaks.closes)
        duty = np.full((len(length) + 1, 2 * self.count), np.inf)
        duty[0] = _beside(book.on_duty[vehicle], -book.off_duty[vehicle])
        barred = _beside(restless[:, :, 0], restless[::-1, np.arange(self.count), last - 1])[:, None]
        off_duty = self.breaks._replace(closes=np.where(barred, np.nan, self.breaks.closes))
        self.outset = travel(duty, 0.0, off_duty)  # breaks may be taken before leaving, and after finishing

    def times(self) -> Times:
        count = self.count
        done = self._swept(self.outset)
        end = self._end(done[-1])
        punctual = end[:count] < np.inf
        finish = np.where(punctual, end[:count], 0.0)
        departure = np.maximum(-end[count:], 0.0)  # the mirror may miss a timetable with several breaks on a leg
        duration = np.zeros(count)
        if self.book.measured:  # leave as late as keeps the soonest finish; or leave as late as possible
            bound = _beside(np.minimum(departure, self.book.last_opening), -finish)
            bound -= 1e-13 * np.abs(bound)
            spans = self._end(self._swept(np.maximum(self.outset, bound))[-1]) - bound
            duration = np.where(punctual, np.minimum(spans[:count], spans[count:]), 0.0)
            punctual &= duration < np.inf
            duration[~punctual] = 0.0
        done = done.transpose(1, 2, 0)
        return Times(done[:, :count], -done[::-1, count:, ::-1], punctual, finish, departure, duration)

    def _swept(self, arrival: Floats) -> Floats:
        """(cells, layers, routes): the soonest that each cell is left."""
        done = np.empty((len(self.busy), *arrival.shape))
        duration, opens, _ = self.breaks
        for cell, leave in enumerate(done):
            np.add(begin(arrival, self.opens[cell], self.closes[cell]), self.busy[cell], out=leave)
            if cell < len(self.drive):
                arrival = travel(leave, self.drive[cell], Breaks(duration, opens, self.break_closes[cell]))
        return done

    def _end(self, done: Floats) -> Floats:
        """The soonest of these finishing times that leaves room for the breaks still due."""
        latest = -np.roll(self.outset, self.count, axis=1)[::-1]
        return np.asarray(np.where(done <= latest, done, np.inf).min(axis=0))


def _beside(forward: np.ndarray, mirrored: np.ndarray) -> np.ndarray:
    both = np.empty((*forward.shape[:-1], 2 * forward.shape[-1]), dtype=forward.dtype)
    return np.concatenate((forward, mirrored), axis=-1, out=both)
