"""Rows of text that know their line: what every kind of file is read into."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from hormiga.text import InputError, Text

MAX_ROWS = 100_000
MAX_CELLS = 10_000_000

FORMULA_START = ("=", "+", "-", "@", "\t", "\r", "\n", "＝", "＋", "－", "＠")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u202a\u202c\x1a"


class Row(NamedTuple):
    line: int  # from 1, as an editor or a spreadsheet numbers it
    cells: tuple[str, ...]  # trimmed, and without the blanks that end the row

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """The rows that are not blank. A text file is one sheet, with a delimiter and no name."""

    name: str
    rows: tuple[Row, ...]
    delimiter: str = ""


def tidy(cell: str) -> str:
    """A cell without stray spaces, invisible marks, or the apostrophe that keeps it from being a formula."""
    cell = cell.strip().strip(_INVISIBLE).strip()
    return cell[1:].strip() if cell.startswith("'") and cell[1:].startswith(FORMULA_START) else cell


def collect_rows(records: Iterable[tuple[int, list[str]]]) -> tuple[Row, ...]:
    """Drops blank rows, and stops as soon as there are too many."""
    rows: list[Row] = []
    size = 0
    for line, cells in records:
        size += len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, tuple(cells)))
        if len(rows) > MAX_ROWS or size > MAX_CELLS:
            raise InputError(
                Text(
                    f"The sheet has over {MAX_ROWS:,} rows or {MAX_CELLS:,} cells. The limits are 20,000 stops and "
                    "2,000 courses: divide it into smaller sheets.",
                    f"La hoja supera las {MAX_ROWS} filas o las {MAX_CELLS} celdas. Los límites son 20 000 paradas y "
                    "2000 asignaturas: divídala en hojas más pequeñas.",
                )
            )
    return tuple(rows)
