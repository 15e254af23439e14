"""Lines of words and numbers, as the benchmark formats write them, with errors that name the line."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats
from hormiga.formats.parsing.source import MAX_STOPS, Source, quoted
from hormiga.routing.fields import LARGEST
from hormiga.text import InputError, Text

NUMBER = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?", re.ASCII)
_NOT_NUMERIC = re.compile(r"[^0-9eE+\-.\s]")
_COMMA = re.compile(r"(?<!\S)([+-]?\d++),(\d++(?:[eE][+-]?\d++)?)(?!\S)")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_CONTENT = re.compile(r"\S.*")
_MOST_ROWS = 4 * MAX_STOPS
_BATCH = 4096  # lines converted at once, which bounds the memory that their words take


class Row(NamedTuple):
    line: int
    text: str

    @property
    def words(self) -> list[str]:
        return self.text.split()

    def fault(self, en: str, es: str) -> InputError:
        return InputError(Text(en, es), self.line)

    def number(self, word: str) -> float:
        if NUMBER.fullmatch(word) and abs(float(word)) <= LARGEST:
            return float(word) + 0.0  # turns -0 into 0
        if _THOUSANDS.fullmatch(word):
            raise self.fault(
                f"the comma in {quoted(word)} could mark decimals or thousands. Use a point, or no mark.",
                f"la coma de {quoted(word)} puede indicar decimales o miles. Use un punto, o ningún signo.",
            )
        raise self.fault(
            f"expected a finite number, up to 1e15, but found {quoted(word)}. Correct it.",
            f"se esperaba un número finito, hasta 1e15, pero hay {quoted(word)}. Corríjalo.",
        )

    def amount(self, word: str) -> float:
        """A number from 0."""
        value = self.number(word)
        if value < 0:
            raise self.fault(f"{word} is negative. Use 0 or more.", f"{word} es negativo. Use 0 o más.")
        return value

    def limit(self, word: str) -> float:
        """A number above 0, such as a capacity."""
        value = self.amount(word)
        if not value:
            en = "a vehicle's capacity or limit is 0. Use a number above 0."
            raise self.fault(en, "la capacidad o el límite de un vehículo es 0. Use un número mayor que 0.")
        return value

    def whole(self, word: str, least: int = 0) -> int:
        value = self.number(word)
        if not value.is_integer() or value < least:
            raise self.fault(
                f"expected a whole number from {least}, but found {quoted(word)}. Correct it.",
                f"se esperaba un número entero desde {least}, pero hay {quoted(word)}. Corríjalo.",
            )
        return int(value)

    def fields(self, count: int, meaning: Text) -> list[str]:
        """The row's words, which must be `count`."""
        words = self.words
        if len(words) != count:
            raise self.fault(
                f"expected {count} values ({meaning}), but found {len(words)}. Correct the line.",
                f"se esperaban {count} valores ({meaning.es}), pero hay {len(words)}. Corrija la línea.",
            )
        return words

    def window(self, opens: str, closes: str) -> tuple[float, float]:
        early, late = self.amount(opens), self.amount(closes)
        if late < early:
            raise self.fault(
                f"the window closes at {closes}, before it opens at {opens}. Swap or correct the two times.",
                f"la ventana cierra en {closes}, antes de abrir en {opens}. Intercambie o corrija los dos tiempos.",
            )
        return early, late


def rows(source: Source) -> Iterator[Row]:
    """The lines that are not blank. Commas are decimal marks if any of them cannot be a thousands mark."""
    text = source.text
    if "," in text and any(not _THOUSANDS.fullmatch(match[0]) for match in _COMMA.finditer(_without_comments(text))):
        text = _COMMA.sub(r"\1.\2", text)
    line, counted = 1, 0
    for match in _CONTENT.finditer(text):
        line += text.count("\n", counted, match.start())
        counted = match.end()
        yield Row(line, match[0].rstrip())


def all_rows(source: Source) -> list[Row]:
    """The rows of a format that has a few for each stop."""
    return limit_rows(list(islice(rows(source), _MOST_ROWS + 1)))


def limit_rows(block: list[Row]) -> list[Row]:
    """Ends the reading of a huge file early, before its stops can be counted."""
    if len(block) > _MOST_ROWS:
        raise block[-1].fault(
            f"there are too many stops: the limit is {MAX_STOPS}. Divide the problem.",
            f"hay demasiadas paradas: el límite es {MAX_STOPS}. Divida el problema.",
        )
    return block


def _without_comments(text: str) -> str:
    return re.sub(r"(?im)^[ \t]*+(?:COMMENT|NAME|#).*", "", text)


def is_numeric(row: Row) -> bool:
    """Whether the row starts as a number does."""
    return row.text[0] in "0123456789+-."


def numbers(block: Sequence[Row]) -> Floats:
    """Every number of some rows, in order, however they wrap."""
    batches = (_batch(block[start : start + _BATCH]) for start in range(0, len(block), _BATCH))
    return np.concatenate([np.empty(0), *batches])


def _batch(block: Sequence[Row]) -> Floats:
    try:
        values = np.concatenate([np.array(row.words, dtype=np.float64) for row in block])
        if (np.abs(values) <= LARGEST).all() and not any(_NOT_NUMERIC.search(row.text) for row in block):
            return values + 0.0
    except ValueError:
        pass  # the slow path below finds the word at fault
    return np.array([row.number(word) for row in block for word in row.words])


def row_of(block: Sequence[Row], position: int) -> Row:
    """The row that holds the number at `position` of `numbers(block)`, or the last row."""
    for row in block:
        position -= len(row.words)
        if position < 0:
            return row
    return block[-1]


def number_nodes(block: Sequence[Row]) -> dict[int, int]:
    """From the node number that starts each row to its position."""
    positions: dict[int, int] = {}
    for position, row in enumerate(block):
        node = row.whole(row.words[0])
        if node in positions:
            first = block[positions[node]].line
            raise row.fault(
                f"number {node} was already used on line {first}. Give each its own.",
                f"el número {node} ya se usó en la línea {first}. Dé a cada uno el suyo.",
            )
        positions[node] = position
    return positions
