"""A user's own corrections, which outrank the map."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from hormiga.streets.addresses.locality import postcode_key
from hormiga.streets.addresses.match import Match
from hormiga.streets.addresses.words import house, name_of, tokens


class Entry(NamedTuple):
    address: str
    postcode: str
    town: str
    lat: float
    lon: float


class AddressBook:
    """An entry answers to any usual spelling of its address, unless postcode or town differ. The latest wins."""

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self._entries: dict[tuple[str, ...], dict[tuple[str, str], Entry]] = {}
        for entry in entries:
            self._entries.setdefault(_key(entry.address), {})[_area(entry.postcode, entry.town)] = entry

    @property
    def entries(self) -> list[Entry]:
        return [entry for namesakes in self._entries.values() for entry in namesakes.values()]

    def find(self, text: str, postcode: str = "", town: str = "") -> Match | None:
        namesakes, area = self._entries.get(_key(text), {}), _area(postcode, town)
        fitting = [own for own in namesakes if all(a == b or not (a and b) for a, b in zip(own, area, strict=True))]
        if area not in namesakes and len(fitting) != 1:
            return None
        entry = namesakes.get(area) or namesakes[fitting[0]]
        return Match((entry.lon, entry.lat), "book", entry.address)


def _key(text: str) -> tuple[str, ...]:
    """The name in an address, then its numbers, wherever they stood."""
    words = tokens(text)
    numbers = [word for word in words if house(word)]
    key = name_of([word for word in words if word not in numbers]).whole, *numbers
    return key if any(key) else (text.strip().casefold(),)


def _area(postcode: str, town: str) -> tuple[str, str]:
    return postcode_key(postcode), name_of(tokens(town)).whole
