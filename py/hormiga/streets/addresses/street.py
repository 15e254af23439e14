"""One named street: its lines and its doors, and where on it a house number or a crossing lies."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from hormiga.arrays import Floats
from hormiga.streets.addresses.match import Quality, between, metres
from hormiga.streets.addresses.words import House, houses
from hormiga.streets.geometry import DEGREE, Point, displacement, foot
from hormiga.text import Text

SAME_PLACE = 75.0  # metres within which two readings are one to a driver
_SURE_GAP = 85.0  # metres between two doors, within which a number between them cannot be far out
_CELL = 0.004  # degrees; parts of a street with an empty cell between them are separate streets of one name
_TOUCHING = 25.0  # metres at which two streets meet, as across a roundabout or a square


@dataclass(frozen=True, slots=True)
class Door:
    point: Point
    number: str = ""
    postcode: str = ""
    town: str = ""
    interpolated: bool = False  # by the map's own interpolation line


@dataclass(frozen=True)
class Spot:
    """A point that an address may mean."""

    door: Door
    quality: Quality
    label: str
    doubt: Text | None = None


@dataclass(eq=False)
class Street:
    name: str
    lines: list[Floats] = field(default_factory=list)  # each (points, 2)
    doors: list[Door] = field(default_factory=list)

    @cached_property
    def parts(self) -> list[Street]:
        """The separate streets that share this name, as in neighbouring villages."""
        cells = [_cells(line) for line in self.lines] + [_cells(np.array([door.point])) for door in self.doors]
        part_of = _connected(set().union(*cells))
        parts = {part: Street(self.name) for part in sorted(set(part_of.values()))}
        for line, own in zip(self.lines, cells, strict=False):
            parts[part_of[min(own)]].lines.append(line)
        for door, own in zip(self.doors, cells[len(self.lines) :], strict=True):
            parts[part_of[min(own)]].doors.append(door)
        return list(parts.values())

    @cached_property
    def _numbered(self) -> list[tuple[House, Door]]:
        return [(number, door) for door in self.doors for number in houses(door.number)]

    @cached_property
    def _legs(self) -> Floats:
        """(legs, 2 ends, 2)."""
        return np.concatenate([np.stack((line[:-1], line[1:]), axis=1) for line in self.lines] or [np.empty((0, 2, 2))])

    def at(self, wanted: House | None) -> list[Spot]:
        """Where a house number is, or as near as the map can tell."""
        if wanted is None:
            return [self._middle(Text("it has no house number", "no tiene número"))]
        for number in (wanted, House(wanted.number)) if wanted.suffix.startswith("~") else (wanted,):
            found = [door for own, door in self._numbered if own == number]
            if found := [door for door in found if not door.interpolated] or found:
                return [
                    Spot(door, "interpolated" if door.interpolated else "house", f"{self.name} {wanted}")
                    for door in distinct(found)
                ]
        if found := [door for own, door in self._numbered if own.number == wanted.number]:
            return [Spot(door, "nearby", f"{self.name} {door.number}") for door in distinct(found)]
        return [self._estimate(wanted)]

    def _estimate(self, wanted: House) -> Spot:
        lacks = Text(f"the map lacks number {wanted}", f"el mapa no tiene el número {wanted}")
        same_side = [(own, door) for own, door in self._numbered if own.number % 2 == wanted.number % 2]
        for known in (same_side, self._numbered):
            below = max((each for each in known if each[0].number < wanted.number), key=_number, default=None)
            above = min((each for each in known if each[0].number > wanted.number), key=_number, default=None)
            if below and above:
                start, end = below[1], above[1]
                share = (wanted.number - _number(below)) / (_number(above) - _number(below))
                point, gap = between(start.point, end.point, share), metres(start.point, end.point)
                if gap > _SURE_GAP and self.lines:
                    point = self.nearest(point)
                is_sure = gap <= _SURE_GAP and known is same_side and self._in_order(same_side, below, above)
                door = Door(point, "", *((start.postcode, start.town) if start.town == end.town else ()))
                return Spot(door, "interpolated", f"{self.name} {wanted}", None if is_sure else lacks)
        closest = min(self._numbered, key=lambda each: abs(_number(each) - wanted.number), default=None)
        if closest and (abs(_number(closest) - wanted.number) <= 20 or not self.lines):
            return Spot(closest[1], "nearby", f"{self.name} {closest[1].number}", lacks)
        return self._middle(lacks)

    def _in_order(self, side: Sequence[tuple[House, Door]], *ends: tuple[House, Door]) -> bool:
        """Whether numbers run along a street here. In many villages they follow the order of building instead."""
        low, high = ends
        middle, half = between(low[1].point, high[1].point), metres(low[1].point, high[1].point) / 2
        strays = (door for own, door in side if not _number(low) <= own.number <= _number(high))
        return bool(self.lines) and not any(metres(door.point, middle) < 0.8 * half for door in strays)

    def _middle(self, doubt: Text) -> Spot:
        points = np.concatenate([*self.lines, *(np.array([door.point]) for door in self.doors)])
        low, high = (tuple(corner.tolist()) for corner in (points.min(axis=0), points.max(axis=0)))
        centre = between(low, high)
        point = (
            self.nearest(centre) if self.lines else min((d.point for d in self.doors), key=lambda p: metres(p, centre))
        )
        return Spot(Door(point), "street", self.name, None if self.lines and metres(low, high) < SAME_PLACE else doubt)

    def nearest(self, point: Point) -> Point:
        """The point of the street's lines that is nearest to another."""
        tail, head = (displacement(np.array(point), self._legs[:, end]) for end in (0, 1))
        share, away = foot(np.zeros(2), tail, head)
        start, end = self._legs[leg := away.argmin()].tolist()
        return between(start, end, float(share[leg]))

    def crossings(self, other: Street) -> list[Door]:
        """Where this street meets another: at shared points or, failing those, where they nearly touch."""
        if not (self.lines and other.lines) or other is self:
            return []
        mine, theirs = ({(x, y) for line in street.lines for x, y in line.tolist()} for street in (self, other))
        points = sorted(mine & theirs)
        if not points:
            for a, b in ((self, other), (other, self)):
                box = b._legs.reshape(-1, 2)
                low, high = box.min(axis=0) - 20 * _TOUCHING / DEGREE, box.max(axis=0) + _CELL
                ends = [line[at] for line in a.lines for at in (0, -1) if ((low < line[at]) & (line[at] < high)).all()]
                points += [(x, y) for x, y in np.array(ends).tolist() if metres((x, y), b.nearest((x, y))) < _TOUCHING]
        return distinct(map(Door, points))


def distinct(doors: Iterable[Door]) -> list[Door]:
    """One door for each group that stands together: the one nearest to the group's centre."""
    groups: list[list[Door]] = []
    for door in doors:
        if group := next((group for group in groups if metres(group[0].point, door.point) < SAME_PLACE), None):
            group.append(door)
        else:
            groups.append([door])
    groups.sort(key=len, reverse=True)
    return [min(group[:50], key=lambda a: sum(metres(a.point, b.point) for b in group[:50])) for group in groups]


def _number(entry: tuple[House, Door]) -> int:
    return entry[0].number


def _cells(line: Floats) -> set[tuple[int, int]]:
    """The cells that a line passes through."""
    points = (line / _CELL).tolist()
    steps = (point for a, b in pairwise(points) for point in _steps(a, b))
    return {(int(x // 1), int(y // 1)) for x, y in (*points, *steps)}


def _steps(a: Point, b: Point) -> Iterator[Point]:
    count = int(max(abs(b[0] - a[0]), abs(b[1] - a[1]))) + 1
    return (between(a, b, step / count) for step in range(1, count))


def _connected(cells: set[tuple[int, int]]) -> dict[tuple[int, int], tuple[int, int]]:
    """For each cell, the least of those that it reaches through neighbours."""
    part_of: dict[tuple[int, int], tuple[int, int]] = {}
    for first in sorted(cells):
        waiting = [first]
        while waiting:
            x, y = cell = waiting.pop()
            if cell in cells and cell not in part_of:
                part_of[cell] = first
                waiting += product((x - 1, x, x + 1), (y - 1, y, y + 1))
    return part_of
