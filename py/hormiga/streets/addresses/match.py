"""Where an address was placed, how surely, and what else it may have meant."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from hormiga.streets.geometry import DEGREE, Point
from hormiga.text import Text

Quality = Literal["book", "house", "interpolated", "crossing", "place", "nearby", "street", "town", "none"]

QUALITIES: dict[Quality, Text] = {
    "book": Text("from your address book", "de su libreta de direcciones"),
    "house": Text("at the house number", "en el número de la casa"),
    "interpolated": Text("between known house numbers", "entre números conocidos"),
    "crossing": Text("at the crossing", "en la esquina"),
    "place": Text("at the named place", "en el lugar nombrado"),
    "nearby": Text("at a nearby house number", "en un número cercano"),
    "street": Text("somewhere on the street", "en algún punto de la calle"),
    "town": Text("in the middle of the town", "en el centro de la localidad"),
    "none": Text("not found", "no encontrada"),
}


@dataclass(frozen=True)
class Match:
    point: Point | None
    quality: Quality
    label: str = ""  # the address as the map writes it
    doubt: Text | None = None  # why a person should look at it
    candidates: tuple[Match, ...] = ()  # other readings, the likeliest first

    @property
    def doubtful(self) -> bool:
        return self.doubt is not None


def metres(a: Point, b: Point) -> float:
    """`geometry.metres` for one pair, where numpy's overhead would be all of the cost."""
    return DEGREE * math.hypot((a[0] - b[0]) * math.cos(math.radians(a[1])), a[1] - b[1])


def between(a: Point, b: Point, share: float = 0.5) -> Point:
    return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share
