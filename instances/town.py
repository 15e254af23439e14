"""Writes an invented town and a bakery's sheet of addresses in it: `python instances/town.py`.

The map is in OpenStreetMap's format, but holds none of its data. Its `generator` says so, and it gets no credit.
"""

from __future__ import annotations

import gzip
import math
import random
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from xml.sax.saxutils import quoteattr

HERE = Path(__file__).resolve().parent
MAP, SHEET = "town.osm.gz", "town-bakery.csv"

NAME, CENTRE = "Villa Hormiga", (-57.548, -25.318)
BLOCK = 170.0  # metres
COLUMNS = [
    "Olmo", "Sauce", "Cedro", "Nogal", "Laurel", "Ceibo", "Lapacho", "Roble", "Pino",
    "Naranjo", "Almendro", "Olivo", "Fresno", "Acacia", "Palma",
]  # fmt: skip
ROWS = [
    "Aurora", "Brisa", "Cometa", "Estrella", "Luna", "Horno", "Molino", "Trigo", "Canela", "Nube", "Lucero", "Trueno",
]  # fmt: skip
AVENUES = {"Cedro", "Roble", "Fresno", "Cometa", "Trigo"}
RIVER = 8.5  # it runs between two rows, and only the avenues cross it
PARK = (4, 3)  # the crossing that a park has taken the place of
ROUNDABOUT = (7, 2)
PLACES = {
    "Hospital San Roque": ("amenity", "hospital", 12.5, 5.15),
    "Escuela del Río": ("amenity", "school", 3.5, 9.85),
    "Mercado Central": ("amenity", "marketplace", 8.15, 6.5),
    "Estación Vieja": ("tourism", "museum", 10.5, 0.85),
}
SHOPS = ["Café", "Hotel", "Bar", "Club", "Hostal", "Buffet", "Deli", "Bistro", "Cantina", "Pizzeria"]
SIGNS = ["Sol", "Plaza", "Alba", "Faro", "Mirador", "Colibrí"]

Spot = tuple[float, float]  # in blocks, east and north of the first crossing
Tags = dict[str, str]


def position(spot: Spot) -> tuple[float, float]:
    """Lon and lat. The grid is bent, so that it looks like a town that grew."""
    x, y = spot[0] - 7, spot[1] - 5.5
    east = BLOCK * (x + 0.12 * y + 0.3 * math.sin(y / 2.2))
    north = BLOCK * (0.85 * y - 0.1 * x + 0.45 * math.sin(x / 2.6) * (1 + y / 9))
    return CENTRE[0] + east / 111_195 / math.cos(math.radians(CENTRE[1])), CENTRE[1] + north / 111_195


class Map:
    def __init__(self) -> None:
        self.nodes: dict[Spot, Tags] = {}
        self.ways: list[tuple[list[Spot], Tags]] = []

    def node(self, spot: Spot, tags: Tags | None = None) -> Spot:
        spot = round(spot[0], 3), round(spot[1], 3)
        self.nodes.setdefault(spot, {}).update(tags or {})
        return spot

    def way(self, spots: Sequence[Spot], **tags: str) -> None:
        self.ways.append(([self.node(spot) for spot in spots], tags))

    def xml(self) -> str:
        def listed(tags: Tags) -> str:
            return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())

        ids, lines = {spot: number for number, spot in enumerate(self.nodes, 1)}, []
        for spot, tags in self.nodes.items():
            lon, lat = position(spot)
            lines.append(f'<node id="{ids[spot]}" lat="{lat:.6f}" lon="{lon:.6f}">{listed(tags)}</node>')
        for number, (spots, tags) in enumerate(self.ways, 1):
            refs = "".join(f'<nd ref="{ids[spot]}"/>' for spot in spots)
            lines.append(f'<way id="{number}">{refs}{listed(tags)}</way>')
        root = '<osm version="0.6" generator="hormiga-invented">'
        return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', root, *lines, "</osm>\n"])


def street_name(word: str) -> str:
    return f"{'Avenida' if word in AVENUES else 'Calle'} {word}"


def is_built(x: float, y: float) -> bool:
    return (abs(x - 7) / 7.7) ** 3 + (abs(y - 5.5) / 6.3) ** 3 < 1 and (x, y) != PARK


def blocks() -> Iterator[tuple[str, int, Spot, Spot]]:
    """Each stretch of street between two crossings: its name, how far along the street it is, and its ends."""
    for x, y in product(range(len(COLUMNS)), range(len(ROWS))):
        for word, along, end in ((ROWS[y], x, (x + 1, y)), (COLUMNS[x], y, (x, y + 1))):
            is_inside = end[0] < len(COLUMNS) and end[1] < len(ROWS) and is_built(x, y) and is_built(*end)
            if is_inside and (word in AVENUES or not y < RIVER < end[1]):
                yield word, along, (x, y), end


def between(start: Spot, end: Spot, share: float, aside: float = 0.0) -> Spot:
    east, north = end[0] - start[0], end[1] - start[1]
    return start[0] + share * east - aside * north, start[1] + share * north + aside * east


def ring(centre: Spot, radius: float, corners: int) -> list[Spot]:
    turns = (2 * math.pi * (corner % corners) / corners for corner in range(corners + 1))
    return [(centre[0] + radius * math.cos(turn), centre[1] + radius * math.sin(turn)) for turn in turns]


def add_streets(town: Map) -> list[tuple[str, int]]:
    """Gives the addresses."""
    addresses = []
    for word, along, start, end in blocks():
        tags = {"highway": "secondary" if word in AVENUES else "residential", "name": street_name(word)}
        if word not in AVENUES and 5 <= start[0] <= end[0] <= 11 and 3 <= start[1] <= end[1] <= 7:
            tags["oneway"] = "yes" if (start[0] if word in COLUMNS else start[1]) % 2 else "-1"
        first, last = 0.2 * (start == ROUNDABOUT), 1 - 0.2 * (end == ROUNDABOUT)
        is_bridge = start[1] < RIVER < end[1]
        tags |= {"bridge": "yes"} if is_bridge else {}
        town.way([between(start, end, share) for share in (first, 0.5, last)], **tags)
        for number in () if is_bridge else (25, 26, 71, 72):
            house = {"addr:street": tags["name"], "addr:housenumber": str(100 * along + number), "addr:city": NAME}
            town.node(between(start, end, number / 100, 0.08 if number % 2 else -0.08), house)
            addresses.append((tags["name"], 100 * along + number))
    town.way(ring(ROUNDABOUT, 0.2, 12), highway="secondary", junction="roundabout")
    for x, y in product(range(len(COLUMNS)), range(len(ROWS))):
        if {COLUMNS[x], ROWS[y]} <= AVENUES and (x, y) != ROUNDABOUT:
            town.node((x, y), {"highway": "traffic_signals"})
    return addresses


def add_scenery(town: Map) -> None:
    def bank(aside: float) -> list[Spot]:
        return [(x / 3, RIVER + aside + 0.09 * math.sin(x / 2.5)) for x in range(-6, 49)]

    town.way(bank(0), waterway="river", name="Río Manso")
    town.way([*bank(0.2), *reversed(bank(-0.2)), bank(0.2)[0]], natural="water")
    town.way(ring(PARK, 0.42, 20), natural="water", name="Laguna del Parque")
    town.way(ring(PARK, 0.65, 20), highway="footway")
    for side in (-1, 1):
        town.way([(PARK[0] + side * reach, PARK[1]) for reach in (1, 0.65)], highway="footway")
    town.node((7.5, 5.5), {"place": "town", "name": NAME, "population": "14000"})
    town.node((9.5, 10.5), {"place": "suburb", "name": "La Ribera"})
    for name, (key, value, x, y) in PLACES.items():
        town.node((x, y), {key: value, "name": name})


def sheet(addresses: list[tuple[str, int]]) -> str:
    """Orders as a baker types them: most by house number, some by a crossing or a landmark."""
    chance = random.Random(NAME).random
    shuffled = sorted(addresses, key=lambda _: chance())
    typed = [
        f"{street.replace('Avenida', 'Av.') if chance() < 0.5 else street} {number}" for street, number in shuffled
    ]
    orders = [(f"{shop} {sign}", text) for (sign, shop), text in zip(product(SIGNS, SHOPS), typed[:44], strict=False)]
    orders += [("Kiosco Luna", "Luna y Naranjo"), ("Hospital", "Hospital San Roque"), ("Escuela", "Escuela del Río")]
    rows = ["Name,Address,Type,Trays,Service (min),Open,Close", "La Espiga,Calle Horno 625,depot,,,06:00,13:00"]
    for name, text in orders:
        close = ("07:30", "08:00", "09:00", "11:00", "11:00")[int(5 * chance())]
        rows.append(f"{name},{text},,{1 + int(7 * chance())},4,06:30,{close}")
    return "\n".join(rows) + "\n"


def files() -> dict[str, str]:
    """The text of each file that this script owns, before any packing."""
    town = Map()
    addresses = add_streets(town)
    add_scenery(town)
    return {MAP: town.xml(), SHEET: sheet(addresses)}


if __name__ == "__main__":
    for file, text in files().items():
        (HERE / file).write_bytes(gzip.compress(text.encode(), mtime=0) if file == MAP else text.encode())
