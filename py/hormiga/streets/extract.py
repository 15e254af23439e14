"""What is kept of a map: roads, water, addresses and named places. Positions are (lon, lat) in degrees."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.streets.geometry import Box
from hormiga.streets.osm.elements import Tags
from hormiga.streets.ragged import Ints

NAME_KEY = re.compile(r"((alt|old|short|official|loc|int|reg|nat)_)?name(:[a-z]{2,3}([-_]\w+)?|:left|:right|_\d)?")
PLACE_KEYS = (
    *("shop", "amenity", "tourism", "office", "craft", "leisure", "healthcare", "historic", "railway", "aeroway"),
    *("public_transport", "man_made", "building", "landuse", "place", "highway"),
)
SETTLEMENTS = (  # from the largest
    *("city", "town", "municipality", "borough", "village", "suburb", "quarter", "hamlet", "neighbourhood"),
    *("isolated_dwelling", "farm", "locality"),
)


@dataclass(frozen=True)
class Lines:
    """Ways, or the pieces of them that lie within the map. Each has two nodes or more."""

    ids: Ints  # OpenStreetMap's; the pieces of one way share theirs
    starts: Indices
    nodes: Indices  # rows of `Extract.points`
    tags: list[Tags]

    def __iter__(self) -> Iterator[tuple[Tags, Indices]]:
        for tags, (start, end) in zip(self.tags, pairwise(self.starts.tolist()), strict=True):
            yield tags, self.nodes[start:end]


class Restriction(NamedTuple):
    """A rule about going along `ways`, in order. With two ways, `via` is the node between them; with more, it is -1."""

    ways: list[int]
    via: int
    tags: Tags


class Address(NamedTuple):
    street: str  # or the place that stands for one; empty if the map gives neither
    number: str  # as mapped: "12", "12a", "12-14", "12;14"
    postcode: str
    city: str
    lon: float
    lat: float


class Interpolation(NamedTuple):
    """A line along which house numbers run."""

    step: str  # "odd", "even", "all", "alphabetic" or a number
    nodes: Indices
    known: list[tuple[int, Address]]  # the numbered nodes, each with its position in `nodes`


class Street(NamedTuple):
    """One way of a named street. Streets cross where they share a node."""

    names: tuple[str, ...]  # the main one first
    kind: str  # the value of `highway`
    nodes: Indices
    postcode: str


class Place(NamedTuple):
    names: tuple[str, ...]
    kind: str  # "shop=bakery"; of a settlement, one of `SETTLEMENTS`
    lon: float
    lat: float
    tags: Tags  # with its address or population, if the map has them


def names_of(tags: Tags, *others: str) -> tuple[str, ...]:
    """Every name in the tags, the main one first, and then the values of the `others` keys."""
    keys = [*filter(NAME_KEY.fullmatch, tags), *others]
    names = [tags.get("name", ""), *(name for key in keys for name in tags.get(key, "").split(";"))]
    return tuple(dict.fromkeys(filter(None, map(str.strip, names))))


def settlement(tags: Tags, lon: float, lat: float) -> Place | None:
    names = names_of(tags) if tags.get("place") in SETTLEMENTS else ()
    return Place(names, tags["place"], lon, lat, tags) if names else None


def _address(tags: Tags, lon: float, lat: float) -> Address:
    street = tags.get("addr:street") or tags.get("addr:place", "")
    city = tags.get("addr:city") or tags.get("addr:suburb") or tags.get("addr:hamlet", "")
    return Address(street, tags["addr:housenumber"], tags.get("addr:postcode", ""), city, lon, lat)


@dataclass(frozen=True)
class Extract:
    points: Floats  # (nodes, 2), of every node of a line
    node_tags: dict[int, Tags]  # of those that are barriers, signals, or numbered on an interpolation
    roads: Lines  # with paths and ferries
    restrictions: list[Restriction]
    number_lines: Lines
    waterways: Lines  # with the coast
    lakes: Lines  # rings; those of one lake share an id, and one inside another is an island
    spots: Floats  # (spots, 2): nodes, and the middles of outlines, that have a house number or a name
    spot_tags: list[Tags]

    @cached_property
    def box(self) -> Box:
        return Box.of(self.points[self.roads.nodes] if len(self.roads.nodes) else np.zeros((1, 2)))

    def _spots(self) -> Iterator[tuple[Tags, list[float]]]:
        return zip(self.spot_tags, self.spots.tolist(), strict=True)

    @cached_property
    def addresses(self) -> list[Address]:
        return [_address(tags, *point) for tags, point in self._spots() if "addr:housenumber" in tags]

    @cached_property
    def interpolations(self) -> list[Interpolation]:
        lines = []
        for tags, nodes in self.number_lines:
            known = [
                (at, _address(tags | self.node_tags[node], *self.points[node].tolist()))
                for at, node in enumerate(nodes.tolist())
                if "addr:housenumber" in self.node_tags.get(node, ())
            ]
            if len(known) > 1:
                lines.append(Interpolation(tags["addr:interpolation"], nodes, known))
        return lines

    @cached_property
    def streets(self) -> list[Street]:
        return [
            Street(names, tags["highway"], nodes, tags.get("postal_code") or tags.get("addr:postcode", ""))
            for tags, nodes in self.roads
            if "highway" in tags and (names := names_of(tags, "ref"))
        ]

    @cached_property
    def places(self) -> list[Place]:
        """Shops, schools, squares, named houses and the like."""
        places = []
        for tags, (lon, lat) in self._spots():
            if tags.get("place") not in SETTLEMENTS and (names := names_of(tags, "addr:housename", "brand")):
                kind = next((f"{key}={tags[key]}" for key in PLACE_KEYS if key in tags), "")
                places.append(Place(names, kind, lon, lat, tags))
        return places

    @cached_property
    def settlements(self) -> list[Place]:
        return [place for tags, point in self._spots() if (place := settlement(tags, *point))]
