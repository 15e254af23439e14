"""Whether a point agrees with the town and the postcode that an address gives."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hormiga.arrays import Floats
from hormiga.streets.addresses.match import metres
from hormiga.streets.addresses.names import OMITTED, Names
from hormiga.streets.addresses.street import Door
from hormiga.streets.addresses.words import Name, name_of, tokens
from hormiga.streets.geometry import DEGREE, Point

# Metres from its centre within which a settlement of each kind may lie.
_REACH = {"city": 15000, "town": 6000, "village": 3500, "borough": 5000, "suburb": 2500, "municipality": 6000}
_SMALL_REACH = 1200
_RIVALS = ("city", "town", "village")
_NEXT_DOOR = 300  # metres from a door of the town, or of the postcode

# Words that may follow an address and say nothing that a town's map could contradict.
_REGIONS = """
usa, united states, united states of america, america, canada, united kingdom, england, scotland, wales, ireland,
australia, new zealand, india, south africa, germany, deutschland, austria, österreich, switzerland, schweiz,
liechtenstein, fürstentum liechtenstein, spain, españa, mexico, argentina, bolivia, chile, colombia, costa rica,
cuba, ecuador, el salvador, guatemala, honduras, nicaragua, panama, paraguay, peru, uruguay, venezuela, brasil,
brazil, portugal, france, italy, italia, finland, bayern, bavaria, niederösterreich, alabama, alaska, arizona,
arkansas, california, colorado, connecticut, delaware, florida, georgia, hawaii, idaho, illinois, indiana, iowa,
kansas, kentucky, louisiana, maine, maryland, massachusetts, michigan, minnesota, mississippi, missouri, montana,
nebraska, nevada, new hampshire, new jersey, new mexico, north carolina, north dakota, ohio, oklahoma, oregon,
pennsylvania, rhode island, south carolina, south dakota, tennessee, texas, utah, vermont, virginia, west virginia,
wisconsin, wyoming
"""
REGIONS = frozenset(name_of(tokens(name)).whole for name in _REGIONS.split(","))


@dataclass(frozen=True)
class Settlement:
    name: str
    kind: str  # OpenStreetMap's `place`
    point: Point


@dataclass(eq=False)
class Area:
    """A town or a postcode, known by its centres and by the doors that name it."""

    name: str
    centres: list[Settlement] = field(default_factory=list)
    doors: list[Point] = field(default_factory=list)

    @cached_property
    def _points(self) -> Floats:
        return np.array(self.doors).reshape(-1, 2)

    def to_nearest_door(self, point: Point) -> float:
        east, north = (self._points - point).T
        return DEGREE * float(np.hypot(east * np.cos(np.radians(point[1])), north).min(initial=np.inf))


class Localities:
    def __init__(self, doors: Iterable[Door], settlements: Sequence[Settlement]) -> None:
        by_town, by_code = defaultdict(list), defaultdict(list)
        for door in doors:
            by_town[door.town].append(door.point)
            by_code[door.postcode].append(door.point)
        self._towns: dict[Name, Area] = {}
        for settlement in settlements:
            for town in self._named(settlement.name):
                town.centres.append(settlement)
        for written, points in by_town.items():
            for town in self._named(written):
                town.doors += points
        self.towns = Names(self._towns.items())
        self.postcodes: dict[str, Area] = {}
        for written, points in by_code.items():
            if code := postcode_key(written):
                self.postcodes.setdefault(code, Area(written)).doors += points
        self._rivals = [settlement for settlement in settlements if settlement.kind in _RIVALS]

    def _named(self, written: str) -> list[Area]:
        """The towns that a name stands for: itself, and its first words, as Krems is Krems an der Donau."""
        words = tokens(written)
        cuts = [
            at for at, word in enumerate(words) if at and word in ("an", "am", "im", "bei", "ob", "upon", "de", "del")
        ]
        names = dict.fromkeys(name_of(words[:end]) for end in (len(words), *cuts[:1]))
        return [self._towns.setdefault(name, Area(written)) for name in names if name.words]

    def town_at(self, point: Point) -> Point | None:
        """The centre of the nearest city, town or village."""
        return min((rival.point for rival in self._rivals), key=lambda centre: metres(point, centre), default=None)

    @property
    def knows_towns(self) -> bool:
        return bool(self._towns)

    def town_misfit(self, door: Door, town: Area) -> float | None:
        """A small penalty if a door may be in a town, the smaller the surer; None if it is elsewhere."""
        if door.town and town in self._named(door.town):
            return 0.0
        rival = metres(door.point, self.town_at(door.point) or door.point)
        for centre in town.centres:
            away = metres(door.point, centre.point)
            if away < _REACH.get(centre.kind, _SMALL_REACH):
                if away <= rival + 1:
                    return 0.1
                if centre.kind not in ("town", "village") or (not door.town and away < 2 * rival):
                    return 2 * OMITTED
        return 2 * OMITTED if town.to_nearest_door(door.point) < (_NEXT_DOOR if town.centres else 3000) else None

    def postcode_misfit(self, door: Door, code: str) -> float | None:
        """As `town_misfit`. Where the map has no postcodes, nothing speaks against one."""
        own, area = postcode_key(door.postcode), self.postcodes.get(code)
        if own == code:
            return 0.0
        if area is None:
            return None if own and own[:2] != code[:2] else 0.1
        away = area.to_nearest_door(door.point)
        if away < _NEXT_DOOR:
            return 2 * OMITTED if own else 0.1
        return None if own or away > 5000 else 2 * OMITTED


def postcode_key(written: str) -> str:
    """A postcode without its country, its spaces, its extension or the leading zeros that a spreadsheet drops."""
    words = tokens(written)
    return "".join(words[len(words) > 1 and words[0].isalpha() :]).partition("~")[0].lstrip("0")
