"""Reading a problem with a street map, an address book or a geocoder: its addresses placed, and its roads measured."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from typing import IO, NamedTuple

from hormiga.formats.routing import address_book
from hormiga.routing import roads
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.roads.tables import positions
from hormiga.streets.addresses.book import AddressBook
from hormiga.streets.addresses.geocoder import Geocoder
from hormiga.streets.addresses.match import Match
from hormiga.streets.mapfile import Address, MapFile
from hormiga.streets.measure import MAX_PLACES, on_streets
from hormiga.streets.steps import finish
from hormiga.streets.town import Town
from hormiga.text import InputError, Text, about

_OWN_MATRIX = Text(
    "The distances are those of your matrix, not the street map's. Leave the matrix out to use the map's.",
    "Las distancias son las de su matriz, no las del mapa de calles. Omita la matriz para usar las del mapa.",
)
_NO_SPEED = Text(
    "The speed was not used: times come from the streets. To slow a vehicle down, give it a speed factor.",
    "No se usó la velocidad: los tiempos salen de las calles. Para frenar un vehículo, dele un factor de velocidad.",
)


class Placed(NamedTuple):
    """A match, as the readers of sheets take it."""

    lon: float
    lat: float
    sure: bool = True
    label: str = ""
    doubt: Text | None = None


def best_match(address: Address, book: AddressBook, town: Town | None, geocoder: Geocoder | None = None) -> Match:
    """The book outranks the map, and only what the map is unsure of is sent to a geocoder."""
    match = book.find(*address) or (town.gazetteer.locate(*address) if town else Match(None, "none"))
    if geocoder and (match.point is None or match.doubtful):
        other = geocoder.locate(*address)
        return other if match.point is None or (other.point and not other.doubtful) else match
    return match


class Surroundings:
    """What one reading knows of the world. The map is not read until the stops have said which part is wanted."""

    def __init__(
        self,
        streets: IO[bytes] | None,
        name: str,
        town: object,
        book: bytes | None,
        geocoder: object,
        watch: Callable[[float], object] | None = None,
    ) -> None:
        if town is not None and streets is None:
            en = "The option town chooses a part of a street map. Give the map too (--streets)."
            raise InputError(Text(en, "La opción town elige una parte de un mapa de calles. Dé el mapa (--streets)."))
        with about("streets"):
            self._map = None if streets is None else MapFile(streets, name)
        with about("address_book"):
            self._book = AddressBook(() if book is None else address_book.read(book))
        self._geocoder = None if geocoder is None else Geocoder(str(geocoder))
        self._name = "" if town is None else str(town)
        self._town: Town | None = None
        self._sought: list[Address] = []  # outside the book
        self._watch = watch

    def locate(self, addresses: Sequence[Address]) -> list[Placed | None]:
        if unknown := [address for address in addresses if not self._book.find(*address)]:
            self._sought += unknown
            if self._map:
                with about("streets"):
                    self._town = finish(self._map.town(self._name, None, self._sought, self._town), self._watch)
        matches = (best_match(address, self._book, self._town, self._geocoder) for address in addresses)
        return [each.point and Placed(*each.point, not each.doubtful, each.label, each.doubt) for each in matches]

    def measured(self, problem: RoutingProblem, has_speed: bool = False) -> RoutingProblem:
        """The problem on the map's streets, unless it has matrices of the user's own."""
        if self._sought and (self._geocoder or not (self._town and self._town.is_invented)):
            problem = dataclasses.replace(problem, roads={**problem.roads, "credit": str(roads.CREDIT)})
        if self._map is None:
            return problem
        has_own = problem.distances is not None or problem.durations is not None or problem.profiles
        if has_own and not roads.source_of(problem):
            return dataclasses.replace(problem, notes=(*problem.notes, _OWN_MATRIX))
        points, _ = positions(problem, MAX_PLACES)
        with about("streets"):
            self._town = finish(self._map.town(self._name, points, held=self._town), self._watch)
            problem = finish(on_streets(problem, self._town), self._watch)
        return dataclasses.replace(problem, notes=(*problem.notes, _NO_SPEED)) if has_speed else problem
