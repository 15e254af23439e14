"""Which part of a large map is wanted: the surroundings of some points, of a named town, or of some addresses."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from hormiga.arrays import Floats
from hormiga.streets.addresses.words import tokens
from hormiga.streets.extract import SETTLEMENTS, Place
from hormiga.streets.geometry import Box, metres
from hormiga.text import InputError, Text

_MARGIN = 4000.0  # metres around the stops, for ways round a river or a hill; more where they are far apart
_STRAY = 500_000.0  # metres from the other stops, beyond which a position is taken for a mistake
_NEIGHBOURING = 60_000.0  # metres between towns that one sheet may name
_REACH = {"city": 12_000.0, "town": 7000.0}  # metres from the centre
_LEAST_REACH, _MOST_REACH = 5000.0, 20_000.0
_POSITION = re.compile(r"\s*(-?\d{1,2}(?:\.\d+)?)\s*[,; ]\s*(-?\d{1,3}(?:\.\d+)?)(?:\s*,\s*(\d{1,2}(?:\.\d+)?))?\s*")


def around(points: Floats) -> Box:
    away = metres(points, np.median(points, axis=0))
    box = Box.of(points[away <= away.min() + _STRAY])
    return box.widened(_MARGIN + 0.15 * float(metres(np.array(box[:2]), np.array(box[2:]))))


def around_position(text: str) -> Box | None:
    """The surroundings of "lat,lon" or "lat,lon,km"; None if the text is neither."""
    if not (match := _POSITION.fullmatch(" ".join(text.split()))):
        return None
    lat, lon = float(match[1]), float(match[2])
    return Box(lon, lat, lon, lat).widened(1000 * float(match[3]) if match[3] else _REACH["city"])


def reference(town: Place) -> str:
    """A town as `around_position` takes it, which no namesake can be mistaken for."""
    return f"{town.lat:.4f},{town.lon:.4f},{_reach(town) / 1000:.0f}"


def around_towns(towns: Iterable[Place]) -> Box:
    return Box.joining(Box(town.lon, town.lat, town.lon, town.lat).widened(_reach(town)) for town in towns)


def population(town: Place) -> int:
    return int(re.sub("[^0-9]", "", town.tags.get("population", "").partition(";")[0])[:9] or 0)


def _reach(town: Place) -> float:
    return min(max(_REACH.get(town.kind, _LEAST_REACH), 15 * population(town) ** 0.5), _MOST_REACH)


def _key(name: str) -> str:
    return " ".join(tokens(name))


def by_size(towns: Iterable[Place]) -> list[Place]:
    return sorted(towns, key=lambda town: (SETTLEMENTS.index(town.kind), -population(town), town.names))


def search(settlements: Sequence[Place], name: str) -> list[Place]:
    """The towns of this name, the largest first, and then those whose name begins with it."""
    key, names = _key(name), [(town, list(map(_key, town.names))) for town in by_size(settlements)]
    begun = [town for town, keys in names if key not in keys and any(each.startswith(key) for each in keys)]
    return [town for town, keys in names if key in keys] + begun


def named(settlements: Sequence[Place], name: str) -> Place:
    """The one town that a name means. Where it may mean several of one size, the user must choose."""
    found = [town for town in search(settlements, name) if any(_begins(each, name) for each in town.names)]
    if not found:
        known = ", ".join(town.names[0] for town in by_size(settlements)[:5]) or "-"
        en = f'The street map has no town called "{name}". Its largest are: {known}. Name one, or give "lat,lon".'
        es = f'El mapa no tiene una localidad llamada "{name}". Las mayores son: {known}. Indique una, o "lat,lon".'
        raise InputError(Text(en, es))
    found = [town for town in found if _key(name) in map(_key, town.names)] or found
    rivals = [town for town in found[1:] if town.kind == found[0].kind and _apart(town, found[0]) > _LEAST_REACH]
    if rivals:
        listed = "; ".join(f"{town.names[0]} {reference(town)}" for town in (found[0], *rivals[:7]))
        en = f'The street map has several places called "{name}": {listed}. Give the numbers of yours instead.'
        raise InputError(
            Text(en, f'El mapa tiene varios lugares llamados "{name}": {listed}. Indique los números del suyo.')
        )
    return found[0]


def _begins(whole: str, start: str) -> bool:
    return f"{_key(whole)} ".startswith(f"{_key(start)} ")


def _apart(one: Place, other: Place) -> float:
    return float(metres(np.array([one.lon, one.lat]), np.array([other.lon, other.lat])))


def mentioned(settlements: Sequence[Place], addresses: Iterable[tuple[str, str, str]]) -> list[Place]:
    """The towns that addresses name. Of namesakes, those are taken that lie near most of the other addresses."""
    index: dict[str, list[Place]] = {}
    for town in by_size(settlements):
        for key in dict.fromkeys(map(_key, town.names)):
            index.setdefault(key, []).append(town)
    for town in by_size(settlements):  # "Krems" for "Krems an der Donau"
        if town.kind in _REACH and (words := tokens(town.names[0]))[1:] and len(words[0]) > 4:
            index.setdefault(words[0], [town])
    keys = (next((key for key in _town_keys(text, town) if key in index), "") for text, _, town in addresses)
    counts = Counter(filter(None, keys))

    def company(centre: Place) -> dict[str, Place]:
        nearest = {key: min(index[key], key=lambda town: _apart(town, centre)) for key in counts}
        return {key: town for key, town in nearest.items() if _apart(town, centre) <= _NEIGHBOURING}

    choices = [company(centre) for key, _ in counts.most_common(1) for centre in index[key][:20]]
    return list(max(choices, key=lambda towns: sum(counts[key] for key in towns), default={}).values())


def _town_keys(text: str, town: str) -> Iterator[str]:
    """What in an address might be its town, the likeliest first."""
    for part in (town, *text.split(",")[1:]):
        yield " ".join(word for word in tokens(part) if not any(map(str.isdigit, word)))
    words = tokens(text)
    numbers = [at for at, word in enumerate(words) if any(map(str.isdigit, word))]
    first = max(numbers[-1] + 1 if numbers else 1, len(words) - 4)
    yield from (" ".join(words[start:]) for start in range(first, len(words)))
