"""Rows that have an address and no coordinates, placed by whatever the caller knows of the streets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from hormiga.formats.parsing.source import quoted
from hormiga.formats.tables.cells import is_blank
from hormiga.formats.tables.columns import Table
from hormiga.routing.metric import Floats
from hormiga.text import Text


class Address(NamedTuple):
    text: str
    postcode: str
    town: str


class Placed(Protocol):
    @property
    def lon(self) -> float: ...
    @property
    def lat(self) -> float: ...
    @property
    def sure(self) -> bool: ...
    @property
    def label(self) -> str: ...  # what it was taken for
    @property
    def doubt(self) -> Text | None: ...  # why it is not sure, as a clause


Locate = Callable[[Sequence[Address]], Sequence[Placed | None]]

NO_MAP = Text(
    "addresses are placed from a street map, and none is given. Download your town's .osm.pbf file from "
    "extract.bbbike.org or download.geofabrik.de and add it (--streets). Or add the columns lat and lon, or a distance "
    "matrix (--distances).",
    "las direcciones se ubican con un mapa de calles, y no hay ninguno. Descargue el archivo .osm.pbf de su ciudad de "
    "extract.bbbike.org o download.geofabrik.de y agréguelo (--streets). O agregue las columnas lat y lon, o una "
    "matriz de distancias (--distances).",
)


def addresses_of(table: Table, prefix: str = "") -> list[Address | None]:
    """Each row's address, with its house number if that has a column. Both ends of a job may share a town column."""
    houses = table.texts(f"{prefix}house")
    postcodes = table.texts(f"{prefix}postcode")
    towns = table.texts(f"{prefix}town" if f"{prefix}town" in table else "town")
    return [
        None if is_blank(text) else Address(f"{text} {house}".strip(), str(postcode), str(town))
        for text, house, postcode, town in zip(table.texts(f"{prefix}address"), houses, postcodes, towns, strict=True)
    ]


def place(table: Table, wanted: Sequence[tuple[str, int, Address]], points: dict[str, Floats], locate: Locate) -> None:
    """Fills in `points[prefix][row]` for each (prefix, row, address), asking `locate` once."""
    distinct = list(dict.fromkeys(address for _, _, address in wanted))
    found = dict(zip(distinct, locate(distinct), strict=True))
    for prefix, at, address in wanted:
        row, key, who = table.rows[at], f"{prefix}address", quoted(address.text)
        if (placed := found[address]) is None:
            en = f"{who} is not on the map. Check its spelling and its town, or give its lat and lon."
            es = f"{who} no está en el mapa. Revise cómo se escribe y su localidad, o indique su lat y lon."
            table.fault(row, key, Text(en, es))
            continue
        points[prefix][at] = placed.lon, placed.lat
        if not placed.sure:
            where = f"{quoted(placed.label)} ({placed.lat:.5f}, {placed.lon:.5f})"
            why = placed.doubt or Text("that is doubtful", "es dudoso")
            en = f"Line {row.line}: {who} was placed at {where}, but {why}. To be sure, give its lat and lon."
            es = f"Línea {row.line}: {who} se ubicó en {where}, pero {why.es}. Para asegurarlo, indique su lat y lon."
            table.ask(table.columns[key], Text(en, es), ())
