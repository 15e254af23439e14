"""Time windows and working days inside lanes, without a loop over stops.

A stop's service begins at its `clock` (the time since the depot if nobody waits) plus the latest of the `earliest`
values before it. So the times after a removal come from range maxima, and those after an insertion from one maximum.
"""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Mask, below
from hormiga.routing.search.tour import Tour


class _Ranges:
    """The maximum or minimum over any range of positions, from a table of ranges whose length is a power of two."""

    def __init__(self, values: Floats, longest: int, extreme: np.ufunc) -> None:
        size, levels = len(values), longest.bit_length()
        table = np.empty((levels, size))
        table[0] = values
        for level in range(1, levels):
            half = 1 << (level - 1)
            table[level] = table[level - 1]
            extreme(table[level - 1, :-half], table[level - 1, half:], out=table[level, :-half])
        level_of = np.frexp(np.arange(1, longest + 1))[1].astype(np.intp) - 1
        self._table, self._extreme = table.ravel(), extreme
        self._left, self._right = level_of * size, level_of * size + 1 - (1 << level_of)

    def over(self, low: Indices, high: Indices) -> Floats:
        """Both ends included. Most ranges are a single position, which needs no second look."""
        result = self._table[low]
        wide = np.flatnonzero(high > low)
        low, high = low.ravel()[wide], high.ravel()[wide]
        span = high - low
        result.ravel()[wide] = self._extreme(self._table[self._left[span] + low], self._table[self._right[span] + high])
        return result


class Timetable:
    """The times of one tour, ready to be asked about lanes."""

    def __init__(self, tour: Tour, rng: np.random.Generator) -> None:
        net = tour.net
        earliest, latest = tour.earliest, tour.latest
        if net.shifts:  # a working day becomes a window at the depot, from one of the route's feasible departures
            earliest, latest = earliest.copy(), latest.copy()
            departure = _departures(tour, rng) if net.windows else earliest[tour.first]
            earliest[tour.first] = departure
            latest[tour.last] = np.minimum(latest[tour.last], departure + tour.shift - tour.clock[tour.last])
        longest = int(tour.length.max()) + 2
        self._earliest, self._latest = _Ranges(earliest, longest, np.maximum), _Ranges(latest, longest, np.minimum)
        self._tour, self._done = tour, tour.clock + net.service[tour.node]
        self._first, self._last = tour.first[tour.route], tour.last[tour.route]
        self._apart = 4 * float(net.horizon + tour.clock.max())

    def times(self, tail: Indices, head: Indices, drive: Floats, begins: Mask) -> tuple[Floats, Floats, Floats]:
        """For (edges, lanes) in driving order, where `begins` marks a route's first: the clock on leaving each tail,
        and the earliest and the latest time to leave it.

        Each route's clock runs far behind that of the route before it, so that no maximum or minimum reaches across.
        """
        low, high = self._first[tail], self._last[head]
        low[1:] = np.where(begins[1:], low[1:], head[:-1])
        high[:-1] = np.where(begins[1:], high[:-1], tail[1:])
        done = self._done[tail]
        jump = done + drive - self._tour.clock[head]
        at_head = np.cumsum(np.where(begins, jump - self._apart, jump), axis=0)
        at_tail = at_head - jump
        clock = done + at_tail
        leave = np.maximum.accumulate(self._earliest.over(low, tail) - at_tail, axis=0)
        limit = np.minimum.accumulate((self._latest.over(head, high) - at_head)[::-1], axis=0)[::-1]
        return clock, clock + leave, clock + limit


def _departures(tour: Tour, rng: np.random.Generator) -> Floats:
    """By route, a random time to leave that keeps its windows and its working day. An empty route suits some stop."""
    net, routes = tour.net, len(tour.first)
    opens = tour.earliest[tour.first]
    low = np.maximum.reduceat(tour.earliest, tour.first) + tour.clock[tour.last] - tour.shift
    high = np.minimum.reduceat(tour.latest, tour.first)
    empty = np.flatnonzero(tour.length == 0)
    lacking = np.flatnonzero(tour.lacking.any(axis=0))
    stops = lacking if len(lacking) and rng.random() < 0.5 else net.stops
    stop, home = stops[below(rng, len(stops), len(empty))], tour.node[tour.first[empty]]
    drive = net.drive(home, stop, net.distance(home, stop))
    low[empty] = net.open[stop] + net.service[stop] + drive - tour.shift[empty]
    high[empty] = np.minimum(high[empty], net.close[stop] - drive)
    low = np.maximum(low, opens)
    high = np.maximum(np.minimum(high, net.last_opening), low)
    return np.where(np.isinf(tour.shift), opens, low + (high - low) * np.clip(2 * rng.random(routes) - 0.5, 0, 1))
