"""Time windows and working days inside lanes, without a loop over stops.

A stop's service begins at its `clock` (the time since the depot if nobody waits) plus the latest of the `earliest`
values before it. So the times after a removal come from range maxima, and those after an insertion from one maximum.
"""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Mask, below
from hormiga.routing.search.plans import Plans
from hormiga.routing.segments import earliest_starts, latest_starts


class Ranges:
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
    """The times of the plans, ready to be asked about lanes."""

    def __init__(self, plans: Plans, rng: np.random.Generator) -> None:
        net = plans.net
        earliest, latest = plans.earliest, plans.latest
        if (
            net.shifts and not net.sliding
        ):  # a working day becomes a window at the depot, from one of the route's feasible departures
            earliest, latest = earliest.copy(), latest.copy()
            departure = _departures(plans, rng) if net.windows else earliest[plans.first]
            earliest[plans.first] = departure
            latest[plans.last] = np.minimum(latest[plans.last], departure + plans.shift - plans.clock[plans.last])
        longest = int(plans.length.max()) + 2
        self._earliest, self._latest = Ranges(earliest, longest, np.maximum), Ranges(latest, longest, np.minimum)
        self._tour, self._done = plans, plans.clock + net.service[plans.node]
        self._first, self._last = plans.first[plans.route], plans.last[plans.route]
        self._apart = 4 * float(net.horizon + plans.clock.max())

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
        leave = earliest_starts(self._earliest.over(low, tail) + done, clock, axis=0)
        return clock, leave, latest_starts(self._latest.over(head, high) + (done - jump), clock, axis=0)

    def days(
        self, tail: Indices, head: Indices, drive: Floats, begins: Mask, clock: Floats, leave: Floats, limit: Floats
    ) -> tuple[Floats, Floats]:
        """For the same edges and their `times`: the busy time up to leaving each tail, and the busy time that its
        route's working day has to spare, which is negative if the day is too long.

        Narrows `leave` and `limit`: a route leaves at most a working day before its soonest finish, and is back at most
        one after its latest departure. With the time to spare, that tests an insertion exactly.
        """
        plans, (edges, lanes) = self._tour, tail.shape
        starts = np.flatnonzero(begins.T)
        sizes = np.diff(starts, append=tail.size)
        lane, edge = np.divmod(starts, edges)
        first = edge * lanes + lane
        last = first + (sizes - 1) * lanes

        def spread(by_route: Floats) -> Floats:
            return np.ascontiguousarray(np.repeat(by_route, sizes).reshape(lanes, edges).T)

        outset, onward = tail.ravel()[first], head.ravel()[last]
        end, done, shift = self._last[onward], self._done[outset], plans.shift[plans.route[outset]]
        busy = clock - spread(clock.ravel()[first] - done)
        rest = drive.ravel()[last] + plans.clock[end] - plans.clock[onward]
        finish = np.maximum(leave.ravel()[last] + rest, self._earliest.over(onward, end) + plans.clock[end])
        departure = np.minimum(limit.ravel()[first] - done, self._latest.over(self._first[outset], outset))
        spare = np.where(finish - departure > shift, -plans.net.horizon, shift - busy.ravel()[last] - rest)
        np.maximum(leave, spread(finish - shift) + busy, out=leave)
        np.minimum(limit, spread(departure + spare) + busy, out=limit)
        return busy, spread(spare)


def _departures(plans: Plans, rng: np.random.Generator) -> Floats:
    """By route, a random time to leave that keeps its windows and its working day. An empty route suits some stop."""
    net, routes = plans.net, len(plans.first)
    opens = plans.earliest[plans.first]
    low = np.maximum.reduceat(plans.earliest, plans.first) + plans.clock[plans.last] - plans.shift
    high = np.minimum.reduceat(plans.latest, plans.first)
    empty = np.flatnonzero(plans.length == 0)
    lacking = np.flatnonzero(plans.lacking.any(axis=0))
    stops = lacking if len(lacking) and rng.random() < 0.5 else net.stops
    stop, home = stops[below(rng, len(stops), len(empty))], plans.node[plans.first[empty]]
    drive = net.drive(home, stop, net.distance(home, stop))
    low[empty] = net.open[stop] + net.service[stop] + drive - plans.shift[empty]
    high[empty] = np.minimum(high[empty], net.close[stop] - drive)
    low = np.maximum(low, opens)
    high = np.maximum(np.minimum(high, net.last_opening), low)
    return np.where(np.isinf(plans.shift), opens, low + (high - low) * np.clip(2 * rng.random(routes) - 0.5, 0, 1))
