"""Places a typed address on a map. Every way of reading its words is scored, and close rivals raise a doubt."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Generic

from hormiga.streets.addresses.directory import Directory
from hormiga.streets.addresses.locality import REGIONS, Area, Localities, postcode_key
from hormiga.streets.addresses.match import Match, Quality, between, metres
from hormiga.streets.addresses.names import OMITTED, Item, Likeness, Names
from hormiga.streets.addresses.street import SAME_PLACE, Door, Spot, Street, distinct
from hormiga.streets.addresses.words import COMMA, House, house, name_of, plain, tokens
from hormiga.text import Text

MOST_CANDIDATES = 5
_MOST_WORDS, _LONGEST_NAME, _MOST_NAMESAKES = 24, 8, 40
_JOINERS = frozenset(plain("& y e and at x und ecke esq esquina con casi cnr corner of de entre between btw").split())
_BETWEEN = frozenset(plain("entre between btw").split())
_POSTCODE = re.compile(r"\d{4,7}|[a-z]\d{4}[a-z]{0,3}|[a-z]{1,2}\d[a-z\d]?|\d[a-z]{2}")

# Penalties, on the scale of those for names.
_ROUGHNESS: dict[Quality, float] = {
    "house": 0,
    "crossing": 0.1,
    "place": 0.4,
    "interpolated": 0.5,
    "nearby": 0.6,
    "street": 0.9,
    "town": 4,
}
_STRAY_WORD, _STRAY_NUMBER, _ELSEWHERE, _CLOSE_CALL = 1.5, 0.7, 1.2, 0.25
_CLEAN = 1.0  # a reading this good is not searched for typos


@dataclass(frozen=True)
class _Span(Generic[Item]):
    """Words `start` to `end` of an address, taken as the name of something on the map."""

    start: int
    end: int
    item: Item
    likeness: Likeness


@dataclass(frozen=True)
class _Reading:
    spot: Spot
    penalty: float  # for how far the words had to be stretched
    used: frozenset[int]  # the positions of the words that it explains
    name: str  # the map's name that they were taken for

    @property
    def rank(self) -> float:
        return self.penalty + _ROUGHNESS[self.spot.quality]

    def doubted(self, doubt: Text, penalty: float = 0.0) -> _Reading:
        return replace(self, spot=replace(self.spot, doubt=doubt), penalty=self.penalty + penalty)


def locate(directory: Directory, text: str, postcode: str = "", town: str = "") -> Match:
    """The likeliest place of an address, whose postcode and town may also come apart from it."""
    words = [*tokens(text)[:_MOST_WORDS], COMMA, *tokens(town)[:_LONGEST_NAME]]
    readings: list[_Reading] = []
    for typos in (False, True):
        readings = sorted(_Address(directory, words, postcode, typos).readings(), key=lambda reading: reading.rank)
        if readings and readings[0].rank < _CLEAN and not readings[0].spot.doubt:
            break
    if not readings:
        return Match(
            None, "none", doubt=Text("the map has no such street or place", "el mapa no tiene esa calle o lugar")
        )
    best = readings[0]
    apart = [best]
    for reading in readings[1:]:
        is_new = all(metres(reading.spot.door.point, other.spot.door.point) > SAME_PLACE for other in apart)
        if is_new and len(apart) <= MOST_CANDIDATES and reading.penalty < best.penalty + 3:
            apart.append(reading)
    matches = [_match(reading.spot) for reading in apart]
    rivals = (matches[at] for at in range(1, len(apart)) if _rivals(apart[at], best, directory.localities))
    if not best.spot.doubt and (rival := next(rivals, None)):
        away = round(metres(best.spot.door.point, rival.point or (0, 0)) / 1000, 1)
        en, es = f'it may also be "{rival.label}", {away} km away', f'también puede ser "{rival.label}", a {away} km'
        matches[0] = replace(matches[0], doubt=Text(en, es))
    return replace(matches[0], candidates=tuple(matches[1:]))


def _rivals(other: _Reading, best: _Reading, localities: Localities) -> bool:
    """Whether another reading fits the words as well. A rough one of the same name and town is the same street."""
    here, there = best.spot.door.point, other.spot.door.point
    is_same_town = metres(here, there) < 1000 or localities.town_at(here) == localities.town_at(there)
    if other.spot.quality == "town" or (other.spot.doubt and other.name == best.name and is_same_town):
        return False
    return other.penalty < best.penalty + _CLOSE_CALL


def _match(spot: Spot) -> Match:
    lon, lat = spot.door.point
    label = f"{spot.label}, {spot.door.town}" if spot.door.town else spot.label
    return Match((round(lon, 7), round(lat, 7)), spot.quality, label, spot.doubt)


class _Address:
    """The words of one address, and the names of the map that stretches of them may be."""

    def __init__(self, directory: Directory, words: Sequence[str], postcode: str, typos: bool) -> None:
        self.words, self.postcode, self.typos = words, postcode, typos
        self.localities = directory.localities
        self.names = {
            (start, end): name_of(words[start:end])
            for start in range(len(words))
            for end in range(start + 1, min(start + _LONGEST_NAME, len(words)) + 1)
            if COMMA not in words[start:end] and "&" not in (words[start], words[end - 1])
        }
        self.streets = self._spans(directory.streets)
        self.towns = [span for span in self._spans(self.localities.towns) if span.likeness.safe]
        self.places = [  # a town's name means the town, not its station or its bus stop
            span
            for span in self._spans(directory.places)
            if span.likeness.penalty < 2 and not any(t.start <= span.start and span.end <= t.end for t in self.towns)
        ]

    def _spans(self, names: Names[Item]) -> list[_Span[Item]]:
        spans = []
        for (start, end), name in self.names.items():
            if not all(house(word) for word in self.words[start:end]):
                found = sorted(names.find(name, self.typos), key=lambda each: each[1].penalty)
                spans += [_Span(start, end, *each) for each in found[:_MOST_NAMESAKES]]
        return spans

    def readings(self) -> Iterator[_Reading]:
        for reading in (*self._houses(), *self._crossings(), *self._places(), *self._centres()):
            yield self._with_the_rest(reading)

    def _read(self, spot: Spot, spans: Sequence[_Span[Item]], *more: int) -> _Reading:
        used = frozenset((*more, *(at for span in spans for at in range(span.start, span.end))))
        reading = _Reading(spot, sum(span.likeness.penalty for span in spans), used, spans[0].likeness.name)
        if all(span.likeness.safe for span in spans):
            return reading
        return reading.doubted(Text("the map has only a similar name", "el mapa solo tiene un nombre parecido"))

    def _houses(self) -> Iterator[_Reading]:
        for span in self.streets:
            for (number, positions), part in product(self._numbers_beside(span), span.item.parts):
                for spot in part.at(number):
                    yield self._read(spot, [span], *positions)

    def _numbers_beside(self, span: _Span[Street]) -> list[tuple[House | None, Sequence[int]]]:
        """The house number before or after a street's name, with the positions of its words."""
        words = [*self.words, COMMA, COMMA, COMMA]  # so that neither end needs care
        before, after = span.start - 1 - (words[span.start - 1] == COMMA), span.end + (words[span.end] == COMMA)
        found: list[tuple[House | None, Sequence[int]]] = []
        for lettered, bare in ((before - 1, before), (after, after)):
            if words[lettered + 1].isalpha() and (number := house(words[lettered] + words[lettered + 1])):
                found.append((number, (lettered, lettered + 1)))
            elif number := house(words[bare]):
                found.append((number, (bare,)))
        found = [each for each in found if not (each[1][0] > span.end and self._is_postcode(each[1][0]))]
        if len(found) == 2:  # the other is a flat's, or a postcode
            return [found[before < span.start - 1 or words[before] in self.localities.postcodes]]
        return found or [(None, ())]

    def _is_postcode(self, at: int) -> bool:
        word = self.words[at]
        return word.lstrip("0") in self.localities.postcodes or (len(word) > 4 and word.isdigit())

    def _crossings(self) -> Iterator[_Reading]:
        if not _JOINERS.intersection(self.words):
            return
        for first, second in product(self.streets, repeat=2):
            if not self._are_joined(first, second):
                continue
            label, links = f"{first.item.name} & {second.item.name}", range(first.end, second.start)
            for door in first.item.crossings(second.item):
                spots = [(Spot(door, "crossing", label), [first, second], links)]
                if _BETWEEN.intersection(self.words[first.end : second.start]):
                    spots += [
                        (Spot(Door(between(door.point, end.point)), "crossing", label), [first, second, third], more)
                        for third in self.streets
                        if self._are_joined(second, third) and (more := range(first.end, third.start))
                        for end in first.item.crossings(third.item)
                    ]
                for spot, spans, positions in spots:
                    reading = self._read(spot, spans, *positions)
                    has_number = any(house(self.words[at]) for at in links)  # then its door, if mapped, is better
                    yield replace(reading, penalty=reading.penalty + OMITTED * has_number)

    def _are_joined(self, first: _Span[Street], second: _Span[Street]) -> bool:
        links = [word for word in self.words[first.end : second.start] if word != COMMA]
        return bool(links) and links[-1] in _JOINERS and all(word in _JOINERS or house(word) for word in links)

    def _places(self) -> Iterator[_Reading]:
        for span in self.places:
            name, doors = span.item
            for door in distinct(doors[:_MOST_NAMESAKES]):
                spot = Spot(door, "place", name)
                yield self._read(spot, [span])
                for street in self.streets:
                    is_apart = street.start >= span.end or street.end <= span.start
                    if is_apart and street.item.lines and metres(door.point, street.item.nearest(door.point)) < 100:
                        reading = self._read(spot, [street], *self._numbers_beside(street)[0][1])
                        used = reading.used.union(range(span.start, span.end))
                        yield replace(reading, used=used, penalty=reading.penalty + span.likeness.penalty)

    def _centres(self) -> Iterator[_Reading]:
        doubt = Text("only its town was found", "solo se encontró su localidad")
        for span in self.towns:
            for centre in span.item.centres:
                reading = self._read(Spot(Door(centre.point), "town", centre.name, doubt), [span])
                if span.start == 0:  # a street that is not on the map is never placed at its town's centre
                    yield reading

    def _with_the_rest(self, reading: _Reading) -> _Reading:
        """Accounts for the words that a reading leaves over: its town, its postcode, and what nothing explains."""
        door, used = reading.spot.door, set(reading.used)
        fits: list[tuple[float | None, str]] = []
        for span in sorted(self.towns, key=lambda span: (span.start - span.end, span.likeness.penalty)):
            if used.isdisjoint(range(span.start, span.end)):
                used.update(range(span.start, span.end))
                namesakes: list[Area] = [o.item for o in self.towns if (o.start, o.end) == (span.start, span.end)]
                misfits = [self.localities.town_misfit(door, town) for town in namesakes]
                fits.append((min((misfit for misfit in misfits if misfit is not None), default=None), span.item.name))
        in_town = any(misfit is not None for misfit, _ in fits)
        coded = [at for at, word in enumerate(self.words) if at not in used and _POSTCODE.fullmatch(word)]
        used.update(coded)
        is_confirmed = in_town
        if code := postcode_key(self.postcode or " ".join(self.words[at] for at in coded)):
            misfit = self.localities.postcode_misfit(door, code)
            is_confirmed |= misfit is not None and code in self.localities.postcodes
            fits.append((2 * OMITTED if misfit is None and in_town else misfit, code.upper()))
        for misfit, area in fits:
            if misfit is None and not in_town:
                doubt = Text(f"the match lies outside {area}", f"lo encontrado queda fuera de {area}")
                reading = reading.doubted(doubt, _ELSEWHERE)
            else:
                reading = replace(reading, penalty=reading.penalty + (misfit or 0.0))
        for (start, end), name in self.names.items():
            if name.whole in REGIONS and start > max(reading.used):
                used.update(range(start, end))
        return self._with_strays(reading, used, is_confirmed or not self.localities.knows_towns)

    def _with_strays(self, reading: _Reading, used: set[int], is_confirmed: bool) -> _Reading:
        """A stray word beside a name may be part of it, and one after an address may be a town off the map."""
        words, explained = self.words, reading.used
        strays = [at for at, word in enumerate(words) if at not in used and word != COMMA and word not in _JOINERS]
        numbers = [at for at in strays if words[at][0].isdigit()]
        strays = [at for at in strays if at not in numbers]
        named = {at for at in explained if not house(words[at])}
        touching = [at for at in strays if at + 1 in named or (at - 1 in named and len(words[at]) > 2)]
        strays = [at for at in strays if len(words[at]) > 2 or at in touching]
        reading = replace(reading, penalty=reading.penalty + _STRAY_WORD * len(strays) + _STRAY_NUMBER * len(numbers))
        names_a_street = any(
            span.likeness.safe and set(range(span.start, span.end)) & {*strays} for span in self.streets
        )
        if touching or ((names_a_street or (numbers and strays)) and reading.spot.quality == "place"):
            return reading.doubted(Text("only part of it was found", "solo se encontró una parte"))
        is_aside = _JOINERS.intersection(words[max(explained) + 1 : max(explained) + 2])
        if strays and strays[-1] > max(explained) and not (is_confirmed or is_aside or reading.spot.doubt):
            return reading.doubted(Text("its town is not on this map", "su localidad no está en este mapa"))
        return reading
