"""An address book as a sheet: the positions that a user has given to addresses."""

from __future__ import annotations

from collections.abc import Iterable

from hormiga.formats.parsing.source import Source
from hormiga.formats.tables.table import find_table, read_sheets, write_csv
from hormiga.streets.addresses.book import Entry
from hormiga.text import InputError, Text

_FIELDS = {
    "address": ("dirección", "adresse"),
    "postcode": ("código postal", "postal code", "zip", "cp", "plz"),
    "town": ("city", "ciudad", "localidad", "ort"),
    "lat": ("latitude", "latitud"),
    "lon": ("lng", "longitude", "longitud"),
}


def read(data: bytes) -> list[Entry]:
    sheets = read_sheets(Source(data))
    table = find_table(sheets, _FIELDS, lambda found: {"address", "lat", "lon"} <= set(found), keys=("lat", "lon"))
    if table is None:
        en = "This is not an address book. It needs the columns address, lat and lon, and may have postcode and town."
        es = "Esto no es una libreta de direcciones. Necesita address, lat y lon, y puede tener postcode y town."
        raise InputError(Text(en, es))
    entries = []
    texts = zip(*(map(str, table.texts(name)) for name in ("address", "postcode", "town")), strict=True)
    lats, lons = (table.numbers(name, None, signed=True) for name in ("lat", "lon"))
    for row, (address, postcode, town), lat, lon in zip(table.rows, texts, lats, lons, strict=True):
        if not address or lat is None or lon is None or abs(lat) > 90 or abs(lon) > 180:
            en = "Give an address, a lat from -90 to 90 and a lon from -180 to 180, or remove the row."
            es = "Indique una dirección, una lat de -90 a 90 y una lon de -180 a 180, o quite la fila."
            raise InputError(Text(en, es), row.line)
        entries.append(Entry(address, postcode, town, lat, lon))
    return entries


def write(entries: Iterable[Entry]) -> bytes:
    return write_csv([Entry._fields, *entries])
