"""The streets, places and towns of a map, by name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from hormiga.arrays import Floats
from hormiga.streets.addresses.locality import Localities, Settlement
from hormiga.streets.addresses.match import metres
from hormiga.streets.addresses.names import Names
from hormiga.streets.addresses.street import Door, Street
from hormiga.streets.addresses.words import Name, houses, name_of, tokens
from hormiga.streets.extract import Extract, Interpolation

Aliases = Sequence[str]  # the names of one thing, the main one first

_MOST_INTERPOLATED = 500  # numbers between two mapped ones; more is a mistake in the map


class Directory:
    def __init__(
        self,
        doors: Sequence[tuple[str, Door]],
        lines: Iterable[tuple[Aliases, Floats]] = (),
        places: Iterable[tuple[Aliases, Door]] = (),
        settlements: Sequence[Settlement] = (),
    ) -> None:
        named = cache(lambda text: name_of(tokens(text)))
        streets: dict[str, Street] = {}
        entries: dict[tuple[Name, Street], None] = {}

        def street_of(aliases: Aliases) -> Street:
            street = streets.setdefault(named(aliases[0]).whole, Street(aliases[0]))
            entries.update({(named(alias), street): None for alias in aliases})
            return street

        for aliases, line in lines:
            street_of(aliases).lines.append(line)
        for name, door in doors:
            if name:
                street_of([name]).doors.append(door)
        namesakes: dict[Name, tuple[str, list[Door]]] = {}
        for aliases, door in places:
            for alias in aliases:
                namesakes.setdefault(named(alias), (alias, []))[1].append(door)
        self.streets, self.places = Names(entries), Names(namesakes.items())
        self.localities = Localities((door for _, door in doors), settlements)


def directory_of(extract: Extract) -> Directory:
    doors = [(a.street, Door((a.lon, a.lat), a.number, a.postcode, a.city)) for a in extract.addresses]
    doors += [door for line in extract.interpolations for door in _interpolated(line, extract.points[line.nodes])]
    places = [
        (p.names, Door((p.lon, p.lat), "", p.tags.get("addr:postcode", ""), p.tags.get("addr:city", "")))
        for p in extract.places
    ]
    settlements = [Settlement(name, s.kind, (s.lon, s.lat)) for s in extract.settlements for name in s.names]
    return Directory(doors, ((s.names, extract.points[s.nodes]) for s in extract.streets), places, settlements)


def _interpolated(line: Interpolation, points: Floats) -> Iterator[tuple[str, Door]]:
    """The doors that a line of the map implies, evenly spaced between its numbered ones."""
    step = int(line.step[:3]) if line.step.isdecimal() else {"odd": 2, "even": 2, "all": 1}.get(line.step, 0)
    along = np.cumsum([0, *(metres(a, b) for a, b in pairwise(points.tolist()))])
    known = sorted((own[0].number, at, door) for at, door in line.known if (own := houses(door.number)))
    for (low, start, door), (high, end, _) in pairwise(known):
        if step and high - low <= _MOST_INTERPOLATED * step:
            for number in range(low + step, high, step):
                where = np.interp(number, (low, high), (along[start], along[end]))
                point = float(np.interp(where, along, points[:, 0])), float(np.interp(where, along, points[:, 1]))
                yield door.street, Door(point, str(number), door.postcode, door.city, interpolated=True)
