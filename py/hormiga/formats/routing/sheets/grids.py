"""Where a grid of numbers keeps its labels: on two edges, on one, or nowhere."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from hormiga.formats.tables.cells import fold, parse_number, parse_time
from hormiga.formats.tables.sheets import Row, Sheet
from hormiga.formats.tables.table import HEADER_SEARCH_ROWS
from hormiga.text import InputError, Text

NO_ROAD = frozenset({"", "x", "inf", "na", "n a", "nan", "null", "none"})

_SAMPLE = 50


@dataclass(frozen=True)
class Grid:
    rows: Sequence[Row]  # without their labels
    down: Sequence[str] | None
    across: Sequence[str] | None
    corner: str = ""

    @property
    def is_square(self) -> bool:
        """Whether it is a matrix by itself: numbers, as many across as down, and nothing on the diagonal."""
        size, across = len(self.rows), [*map(fold, self.across or ())]
        if size < (2 if self.down and self.across else 3) or (across and len(across) != size):
            return False
        down = [*map(fold, self.down or ())]
        if down and across and set(down) != set(across) and not (is_count(down) or is_count(across)):
            return False
        own = [across.index(label) for label in down[:_SAMPLE]] if down and set(down) == set(across) else range(size)
        sample = self.rows[:_SAMPLE]
        return (
            max(len(row.cells) for row in self.rows) in (size - 1, size)
            and not any(_number(row.cell(column)) for row, column in zip(sample, own, strict=False))
            and all(_is_value(cell) for row in sample for cell in row.cells[:_SAMPLE])
            and any(_number(cell) for row in sample for cell in row.cells[:_SAMPLE])
            and not {"x", "y"} <= set(across)
        )


def _number(cell: str) -> float | None:
    return next((v for v in (parse_number(cell), parse_number(cell, ","), parse_time(cell)) if v is not None), None)


def _is_value(cell: str) -> bool:
    return _number(cell) is not None or fold(cell) in NO_ROAD


def _are_names(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells[:_SAMPLE] if cell]
    return 2 * sum(not _is_value(cell) for cell in filled) > len(filled)


def is_count(labels: Sequence[str]) -> bool:
    """Whether labels are 0, 1, 2 or 1, 2, 3, as a program numbers what has no names."""
    return any(all(label == str(at) for at, label in enumerate(labels, first)) for first in (0, 1))


def find_grid(sheet: Sheet) -> Grid:
    """It is found once, however often it is asked for."""
    cache = vars(sheet)
    if "_grid" not in cache:
        cache["_grid"] = _grid_of(sheet)
    return cache["_grid"]


def _grid_of(sheet: Sheet) -> Grid:
    rows = _without_titles(sheet.rows)
    edge = min(next(at for at, cell in enumerate(row.cells) if cell) for row in rows)
    size, width = len(rows), max(len(row.cells) for row in rows)
    if not _are_names(rows[0].cells) and size == width and edge <= 1 and not _are_names([r.cell(0) for r in rows]):
        top, side = rows[0].cells[1:], [row.cell(0) for row in rows[1:]]
        blank_diagonal = not any(row.cell(at) for at, row in enumerate(rows[:_SAMPLE]))
        labelled = sorted(top) == sorted(side) and len(set(top)) == len(top) and not _number(rows[0].cell(0))
        if not (labelled and not blank_diagonal and rows[0].cell(0) not in ("0", "0.0", "0,0")):
            return Grid(rows, None, None)
    rows = [Row(row.line, row.cells[edge:]) for row in rows] if edge else rows
    width -= edge
    first, last = (_are_names([row.cell(column) for row in rows[1:]]) for column in (0, width - 1))
    if width > 2 and last and not first:
        rows = [Row(row.line, _trimmed((row.cell(width - 1), *row.cells[: width - 1]))) for row in rows]
    header, body = rows[0], rows[1:]
    named_rows = _are_names([row.cell(0) for row in body])
    lower_half = width == size and named_rows and not is_count(header.cells[1:]) and not _number(header.cell(1))
    if header.cell(0) and not _are_names(header.cells[1:]) and (width == size + 1 or lower_half):
        return Grid([Row(row.line, row.cells[1:]) for row in rows], [row.cell(0) for row in rows], None)
    if header.cell(0) and len(header.cells) == len(body):
        if not named_rows and max(len(row.cells) for row in body) <= len(body):
            return Grid(body, None, header.cells)
        if fold(header.cell(0)) in {fold(row.cell(0)) for row in body}:  # a header without a corner cell
            header = Row(header.line, ("", *header.cells))
    for row in body:
        if len(row.cells) > len(header.cells):
            en, es = "there are more cells than names in the header.", "hay más celdas que nombres en el encabezado."
            raise InputError(Text(f"{en} Give each column its name.", f"{es} Dé su nombre a cada columna."), row.line)
    values = [Row(row.line, row.cells[1:]) for row in body]
    return Grid(values, [row.cell(0) for row in body], header.cells[1:], header.cell(0))


def _trimmed(cells: tuple[str, ...]) -> tuple[str, ...]:
    return cells[: max((at + 1 for at, cell in enumerate(cells) if cell), default=0)]


def _without_titles(rows: Sequence[Row]) -> Sequence[Row]:
    """From the fullest row of words above the numbers, unless that is a mere title."""
    words: list[int] = []
    for row in rows[:HEADER_SEARCH_ROWS]:
        if any(_number(cell) is not None for cell in row.cells[:_SAMPLE]):
            break
        words.append(sum(map(bool, row.cells)))
    if not words or len(words) == len(rows):
        return rows
    most, widest = max(words), max(sum(map(bool, row.cells)) for row in rows[len(words) :])
    return rows[len(words) - 1 - words[::-1].index(most) :] if most > 1 and 2 * most >= widest else rows[len(words) :]
