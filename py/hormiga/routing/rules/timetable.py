"""The shortest timetable of a route, over every departure, choice of windows and place for its breaks.

A way of getting somewhere is summarised by three numbers: leaving at `x`, no later than `latest`, the vehicle is there
at `max(x + busy, earliest)`. Keeping every way that no other beats on all three makes the search exact.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hormiga.routing.problem import Break, Window
from hormiga.routing.report import Rest, exceeds


class Day(NamedTuple):
    """A route as the clock sees it. Leg `i` leads to call `i`, and the last call is the end of the route."""

    drives: Sequence[float]
    windows: Sequence[Sequence[Window]]
    stays: Sequence[float]
    earliest: float  # departure
    breaks: Sequence[Break] = ()
    hours: Window = (0.0, math.inf)  # the driver's, which also hold the breaks taken off duty
    barred: frozenset[tuple[int, int]] = frozenset()  # (break, leg) where too much is on board


class Timetable(NamedTuple):
    departure: float
    arrivals: list[float]  # by call
    starts: list[float]
    rests: tuple[Rest, ...] = ()
    late: tuple[int, ...] = ()  # calls that start after their last window
    rested: bool = True  # False: the breaks fit nowhere, and are left out


class _Way(NamedTuple):
    busy: float
    earliest: float
    latest: float
    rests: tuple[tuple[int, Window], ...]  # for each break so far, its leg (-1: before the departure) and its window


def timetable(day: Day) -> Timetable:
    if not day.breaks and all(len(windows) == 1 for windows in day.windows):
        return _put_off(day)
    if way := _shortest(day):
        return _follow(day, min(way.latest, way.earliest - way.busy), way.rests)
    if not day.breaks:
        return _put_off(day)
    restless = timetable(Day(day.drives, day.windows, day.stays, day.earliest))
    return restless._replace(rested=bool(restless.late))


def _window_at(windows: Sequence[Window], time: float) -> Window:
    """The first window that has not closed, or else the last."""
    for window in windows[:-1]:
        if not exceeds(time, window[1]):
            return window
    return windows[-1]


def _put_off(day: Day) -> Timetable:
    """Leaves as late as shortens the route and makes no call later than its window, or than it already is."""
    clock, waited, slack = day.earliest, 0.0, math.inf
    for drive, windows, stay in zip(day.drives, day.windows, day.stays, strict=True):
        clock += drive
        early, late = windows[0] if len(windows) == 1 else _window_at(windows, clock)
        if clock < early:
            waited, clock = waited + early - clock, early
        if waited + late - clock < slack:
            slack = min(slack, waited + max(late - clock, 0.0))
        clock += stay
    return _follow(day, day.earliest + min(waited, slack), ())


def _follow(day: Day, departure: float, chosen: Sequence[tuple[int, Window]]) -> Timetable:
    """Drives the route from `departure`, with the breaks on the legs chosen, and any others after the finish."""
    rests = _off_duty(day, range(sum(leg < 0 for leg, _ in chosen)), day.hours[0], 0)
    clock = departure = max(departure, day.earliest)
    arrivals, starts, late = [], [], []
    for leg, (drive, windows, stay) in enumerate(zip(day.drives, day.windows, day.stays, strict=True)):
        ahead = drive
        while chosen and len(rests) < len(chosen) and chosen[len(rests)][0] == leg:
            index = len(rests)
            opens, closes = chosen[index][1]
            last_here = index + 1 == len(chosen) or chosen[index + 1][0] != leg
            # At the roadside only when it can be neither at the place left nor at the place reached.
            first = ahead if clock < opens and last_here and clock + ahead <= closes else max(opens - clock, 0.0)
            first = min(first, ahead)
            ahead, clock = ahead - first, max(clock + first, opens)
            rests.append(Rest(index, leg, clock, day.breaks[index].duration, drive - ahead))
            clock += day.breaks[index].duration
        clock += ahead
        arrivals.append(clock)
        opens, closes = windows[0] if len(windows) == 1 else _window_at(windows, clock)
        clock = max(clock, opens)
        starts.append(clock)
        if clock > closes and exceeds(clock, closes):
            late.append(leg)
        clock += stay
    rests += _off_duty(day, range(len(rests), len(day.breaks)), clock, len(day.drives) - 1, day.drives[-1])
    return Timetable(departure, arrivals, starts, tuple(rests), tuple(late))


def _off_duty(day: Day, indices: range, clock: float, leg: int, driven: float = 0.0) -> list[Rest]:
    """These breaks one after another from `clock`, each as early as it may be. It ends at one that fits nowhere."""
    rests = []
    for index in indices:
        rest = day.breaks[index]
        starts = [max(clock, opens) for opens, closes in rest.windows if not exceeds(clock, closes)]
        if not starts or (index, leg) in day.barred:
            break
        rests.append(Rest(index, leg, min(starts), rest.duration, driven, on_duty=False))
        clock = min(starts) + rest.duration
    return rests


def _shortest(day: Day) -> _Way | None:
    count = len(day.breaks)
    ways: list[list[_Way]] = [[] for _ in range(count + 1)]  # by the number of breaks taken
    ways[0].append(_Way(0.0, day.earliest, math.inf, ()))
    for taken, rest in enumerate(_off_duty(day, range(count), day.hours[0], 0), 1):
        ready = max(day.earliest, rest.start + rest.duration)
        ways[taken].append(_Way(0.0, ready, math.inf, ((-1, (rest.start, rest.start)),) * taken))
    for leg, (windows, stay) in enumerate(zip(day.windows, day.stays, strict=True)):
        reached: list[list[_Way]] = [[] for _ in ways]
        for way in (way for group in ways for way in group):
            for arrived in _arrivals(day, leg, way, way):
                served = (_through(arrived, window, stay) for window in windows)
                reached[len(arrived.rests)] += filter(None, served)
        ways = [_unbeaten(group) for group in reached]
    finished: list[_Way] = []
    for taken, group in enumerate(ways):
        if (latest := _latest_finish(day, taken)) >= 0:
            finished += filter(None, (_through(way, (0.0, latest), 0.0) for way in group))
    return min(
        finished, key=lambda way: (round(max(way.busy, way.earliest - way.latest), 10), way.earliest), default=None
    )


def _through(way: _Way, window: Window, stay: float) -> _Way | None:
    """The way once something that starts within `window` and lasts `stay` is over."""
    opens, closes = window
    if way.earliest > closes and exceeds(way.earliest, closes):
        return None
    return _Way(way.busy + stay, max(way.earliest, opens) + stay, min(way.latest, closes - way.busy), way.rests)


def _arrivals(day: Day, leg: int, left: _Way, rested: _Way) -> Iterator[_Way]:
    """The ways to the end of a leg, with each number of further breaks. Waiting for a break is time to drive.

    `left` is the way at the start of the leg, and `rested` the same after the breaks taken on it so far.
    """
    busy = rested.busy + day.drives[leg]
    yield _Way(busy, max(rested.earliest, left.earliest + busy - left.busy), rested.latest, rested.rests)
    index = len(rested.rests)
    if index < len(day.breaks) and (index, leg) not in day.barred:
        for window in day.breaks[index].windows:
            if after := _through(rested, window, day.breaks[index].duration):
                yield from _arrivals(day, leg, left, _Way(*after[:3], (*after.rests, (leg, window))))


def _unbeaten(ways: list[_Way]) -> list[_Way]:
    kept: list[_Way] = []
    for way in sorted(ways, key=lambda way: (round(way.busy, 10), way.earliest, -way.latest)):
        if not any(other.earliest <= way.earliest and other.latest >= way.latest for other in kept):
            kept.append(way)
    return kept


def _latest_finish(day: Day, taken: int) -> float:
    """The latest finish that leaves time for the breaks not yet taken; negative if there is none."""
    latest = day.hours[1]
    for index in reversed(range(taken, len(day.breaks))):
        rest = day.breaks[index]
        if (index, len(day.drives) - 1) in day.barred:
            return -1.0
        fitting = (closes for opens, closes in rest.windows if not exceeds(opens + rest.duration, latest))
        latest = min(max(fitting, default=-1.0), latest - rest.duration)
    return latest
