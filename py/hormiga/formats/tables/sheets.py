"""CSV, TSV, pasted cells and workbooks as rows of text that know their line, and CSV that is safe to open."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from hormiga.formats.tables.cells import parse_number
from hormiga.formats.tables.rows import FORMULA_START, MAX_CELLS, Row, Sheet, collect_rows, tidy
from hormiga.text import InputError, Text

if TYPE_CHECKING:
    from hormiga.formats.parsing.source import Source

__all__ = ["Row", "Sheet", "Value", "read_sheets", "tidy", "write_csv"]

DELIMITERS = "\t;,|"

Value = str | int | float | None


def read_sheets(source: Source) -> tuple[Sheet, ...]:
    """Every visible sheet that holds something. It is parsed once, however many formats ask."""
    cache = vars(source)
    if "_sheets" not in cache:
        cache["_sheets"] = tuple(sheet for sheet in _parse(source) if sheet.rows)
    return cache["_sheets"]


def _parse(source: Source) -> list[Sheet]:
    if source.is_workbook:
        from hormiga.formats.tables.workbook import read_workbook

        return read_workbook(source.data)
    if source.head.startswith(("<", "{", "[")):
        from hormiga.formats.tables.points import read_points

        if (points := read_points(source)) is not None:
            return [points]
    return [_read_text(source.text)]


def _read_text(text: str) -> Sheet:
    declared = re.match(r'"?sep=([\t;,|])"?[ \t;,]*(?=[\r\n])', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]
    delimiter = declared[1] if declared else max(DELIMITERS, key=lambda mark: _fit(text[:20_000], mark))
    return Sheet("", collect_rows(_records(text, delimiter)), delimiter)


def _fit(sample: str, delimiter: str) -> int:
    """How well a delimiter explains a text: the rows that it divides, and the numbers that it lays bare."""
    reader = csv.reader(io.StringIO(sample, newline=None), delimiter=delimiter, skipinitialspace=True)
    rows = [row for row in islice(reader, 200) if len(row) > 1]
    cells = (cell.strip() for row in rows for cell in row[:20])
    return len(rows) + sum(any(parse_number(cell, mark) is not None for mark in ".,") for cell in cells)


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    pending: list[str] = []  # the lines of the record being read

    def lines() -> Iterator[str]:
        for line in io.StringIO(text, newline=None):
            if len(line) > MAX_CELLS:
                raise csv.Error
            pending.append(line)
            yield line

    line = 1
    try:
        for cells in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True):
            if len(pending) > 1:  # a stray quote would swallow the rows after it, so be strict here
                record = [re.sub(r'" +', '"', part) for part in pending]
                list(csv.reader(record, delimiter=delimiter, skipinitialspace=True, strict=True))
            yield line, [tidy(cell) for cell in cells]
            line += len(pending)
            pending.clear()
    except csv.Error:
        raise InputError(
            Text(
                'A cell opens a quotation mark (") and does not close it, or is far too long. Close or remove it.',
                'Una celda abre comillas (") y no las cierra, o es demasiado larga. Ciérrelas o quítelas.',
            ),
            line,
        ) from None


def write_csv(rows: Iterable[Sequence[Value]]) -> bytes:
    """UTF-8 CSV that Excel opens with its accents. Text that could be taken for a formula gets an apostrophe."""
    output = io.StringIO()
    csv.writer(output).writerows([_csv_cell(value) for value in row] for row in rows)
    return output.getvalue().encode("utf-8-sig", errors="replace")


def _csv_cell(value: Value) -> Value:
    if isinstance(value, str):
        # A spreadsheet set to another delimiter starts a cell after each semicolon or tab.
        value = re.sub(r"(?<=[;\t])(?=[=@]|[+-][^\d\s]|[+-]\d+[^\d\s.,;])", "'", value)
        return f"'{value}" if value.lstrip(" ").startswith(FORMULA_START) else value
    return int(value) if isinstance(value, float) and value.is_integer() else value
