"""What the readers of workbooks share: a stored value as a cell's text, and their refusals."""

from __future__ import annotations

import datetime

from hormiga.formats.parsing.source import MAX_BYTES
from hormiga.formats.tables.cells import Stored
from hormiga.formats.tables.rows import tidy
from hormiga.text import InputError, Text

DAMAGED = Text(
    "This is not a workbook that can be read; it may be damaged or have a password. Save it again as .xlsx or CSV.",
    "No es un libro que se pueda leer; puede estar dañado o tener contraseña. Guárdelo de nuevo como .xlsx o CSV.",
)


def limit_unpacked(size: int, times: int = 1) -> None:
    if size > times * MAX_BYTES:
        size, most = -(-size >> 20), times * MAX_BYTES >> 20
        en = f"The workbook unpacks to {size} MB, and the limit is {most} MB. Remove the sheets not needed."
        es = f"El libro ocupa {size} MB descomprimido y el límite es {most} MB. Quite las hojas que sobren."
        raise InputError(Text(en, es))


def as_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return Stored(repr(value).removesuffix(".0"))
    if isinstance(value, datetime.datetime):
        if value.year > 1904:
            value += datetime.timedelta(milliseconds=500)
            return value.isoformat(" ", "seconds").removesuffix(":00").removesuffix(" 00:00")
        value -= datetime.datetime(1904, 1, 1) if value.year == 1904 else datetime.datetime(1899, 12, 31)
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return tidy(str(value))
