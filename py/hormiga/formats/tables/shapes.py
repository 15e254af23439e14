"""What a column's cells look like, whatever its header says."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import filterfalse, islice
from typing import Literal

from hormiga.formats.tables.cells import decimal_mark, fold, is_blank, parse_flag, parse_number, split_amount
from hormiga.formats.tables.times import parse_moment, parse_spans
from hormiga.text import Text

Shape = Literal["number", "quantity", "degrees", "point", "time", "range", "date", "flag", "label", "text"]

# From the most telling shape to the least.
LOOKS: dict[Shape, Text] = {
    "range": Text("ranges of times", "franjas horarias"),
    "time": Text("times", "horas"),
    "point": Text("coordinates", "coordenadas"),
    "degrees": Text("degrees", "grados"),
    "date": Text("several dates", "varias fechas"),
    "flag": Text("yes or no", "sí o no"),
    "quantity": Text("quantities", "cantidades"),
    "number": Text("numbers", "números"),
    "label": Text("a few labels", "unas pocas etiquetas"),
    "text": Text("text", "texto"),
}
SAMPLE = 200
_MOST = 0.7  # the share of the cells that decides, so that a few bad ones do not change what a column is
_MOST_LABELS = 6
_POINT = re.compile(r"-?\d{1,3}[.,]\d{2,}\D{0,4}[,; ]\s*-?\d{1,3}[.,]\d{2,}|\d°.*\d°")
_DATE = re.compile(r"\d{4}[-/.]\d{1,2}[-/.]\d{1,2}|\d{1,2}[-/.]\d{1,2}[-/.]\d{2,4}")
_COUNTED = re.compile(r"\d[\d.,]* ?([^\W\d_]{3,})")  # 3 boxes
_ANGLE = re.compile(r"[-+−NSEWO]? ?\d{1,3}([.,]\d+ ?[°º]?|[°º].*) ?[NSEWO]?")


def _number(cell: str) -> float | None:
    cell = split_amount(cell)[0]
    return parse_number(cell, decimal_mark(cell) or ".")


def _is_time(cell: str) -> bool:
    moment = parse_moment(cell)
    return moment is not None and (moment.minutes is not None or bool(re.fullmatch(r"0\d[0-5]\d", cell)))


def _is_range(cell: str) -> bool:
    """Telephone numbers and postcodes have dashes too, but their numbers are no hours."""
    spans = parse_spans(cell) if _number(cell) is None else None
    moments = [moment for span in spans or () for moment in span if moment]
    bare = [moment.number for moment in moments if moment.minutes is None]
    hours = all(n <= 24 for n in bare) or all(100 <= n <= 2400 and n % 100 < 60 and n % 5 == 0 for n in bare)
    return bool(moments) and hours


def _is_serial(cells: Sequence[str], values: Sequence[float]) -> bool:
    """Whether numbers name things: 1, 2, 3 and so on, or long codes such as postcodes and telephones."""
    if not all(value.is_integer() for value in values):
        return False
    counting = len(values) > 6 and list(values) == [values[0] + at for at in range(len(values))]
    coded = min(values) >= 10_000 and len({len(cell) for cell in cells}) == 1 and any(value % 10 for value in values)
    return counting or coded or any(re.match(r"0\d|\+", c) for c in cells)


def shapes_of(column: Sequence[str]) -> frozenset[Shape]:
    """Every shape that the cells have; none for a blank column.

    A "quantity" is a number that could be an amount, and a "label" is one of a few values that repeat.
    """
    cells = tuple(islice((str(cell) for cell in column if not is_blank(cell)), SAMPLE))
    return _shapes(cells) if cells else frozenset()


@lru_cache(maxsize=256)
def _shapes(cells: tuple[str, ...]) -> frozenset[Shape]:
    def mostly(test: Callable[[str], object]) -> bool:
        spare = len(cells) - math.ceil(_MOST * len(cells))
        return next(islice(filterfalse(test, cells), spare, None), None) is None

    values = [value for value in map(_number, cells) if value is not None]
    number = len(values) >= _MOST * len(cells)
    fine = any(re.search(r"[.,]\d{3}|[°º]", cell) for cell in cells)
    near = not values or (max(map(abs, values)) <= 180 and max(values) - min(values) < 12)
    distinct = {fold(cell) for cell in cells}
    found: dict[Shape, bool] = {
        "number": number,
        "quantity": number and min(values) >= 0 and max(values) > 0 and not _is_serial(cells, values),
        "degrees": fine and near and mostly(_ANGLE.fullmatch),
        "point": mostly(_POINT.search),
        "time": mostly(_is_time) or (number and any(map(_is_time, cells)) and mostly(re.compile(r"\d{4}").fullmatch)),
        "range": mostly(lambda cell: _is_range(cell) or parse_spans(cell) == ()) and any(map(_is_range, cells)),
        "date": mostly(_DATE.fullmatch),
        "flag": all(parse_flag(cell) is not None for cell in cells),
        "label": len(distinct) <= min(_MOST_LABELS, len(cells) - 1) and max(map(len, cells)) <= 24,
    }
    things = [counted[1].lower()[:3] for cell in cells if (counted := _COUNTED.fullmatch(cell))]
    found["quantity"] = found["quantity"] or (len(things) == len(cells) > len(set(things)) and not found["time"])
    found["text"] = not (number or found["point"] or found["time"] or found["range"] or found["date"])
    return frozenset(shape for shape, has in found.items() if has)
