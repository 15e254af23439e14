"""A sheet with a header row, read by column: the one way in for stops, vehicles, courses and plans."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from hormiga.formats.tables.cells import decimal_mark, fold, is_ambiguous, parse_flag, parse_number, parse_time
from hormiga.formats.tables.sheets import Row, Sheet, read_sheets, write_csv
from hormiga.formats.tables.workbook import write_xlsx
from hormiga.text import InputError, Text

__all__ = ["Row", "Sheet", "Table", "find_table", "fold", "is_total", "read_sheets", "write_csv", "write_xlsx"]

Fields = Mapping[str, Sequence[str]]  # a field, and the other headers that mean it, the likeliest first
Blank = TypeVar("Blank")

HEADER_SEARCH_ROWS = 30
PREVIEW_ROWS = 6

_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_MINUTES_IN = {
    **dict.fromkeys(("h", "hr", "hrs", "hs", "hours", "horas"), 60.0),
    **dict.fromkeys(("s", "sec", "secs", "seconds", "seg", "segundos"), 1 / 60),
    **dict.fromkeys(("min", "mins", "minutes", "minutos"), 1.0),
}
_UNITS = frozenset({*_MINUTES_IN, "kg", "kgs", "lb", "lbs", "km", "m3", "deg", "eur", "usd"})
_TOTAL = re.compile(r"((grand|sub) ?)?(totals?|totales|sum|suma)( general)?( \d+)*")
_DATED = re.compile(r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})[ T]+(.+)")
_RULE = re.compile(r"[-=_: ]*|```")  # a line drawn under the header, or the fence of pasted Markdown
_NOTHING = frozenset({"-", "–", "—"})


@dataclass
class Table:
    """The rows under a header. Each method takes a field and gives a value per row; an absent column is all blank."""

    sheet: Sheet
    header: Row
    rows: tuple[Row, ...]
    columns: dict[str, int]  # field -> position
    decimal: str | None = None  # "." or ",", when the user has said which
    notes: list[Text] = field(default_factory=list)  # what was assumed, to be shown to the user
    carried: set[int] = field(default_factory=set)  # columns that are read, yet also count as unused
    _dates: set[str] = field(default_factory=set)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    @cached_property
    def headers(self) -> tuple[str, ...]:
        """A distinct title for every column, also for those that have none."""
        titles: dict[str, None] = {}
        for column in range(max(len(row.cells) for row in (self.header, *self.rows))):
            title = " ".join(self.header.cell(column).split()) or f"#{column + 1}"
            while title in titles:
                title += f" #{column + 1}"
            titles[title] = None
        return tuple(titles)

    def error(self, row: Row, name: str | None, message: Text) -> InputError:
        """An error that names the sheet, the line and, given a field, the column."""
        if name in self.columns:
            title = self.headers[self.columns[name]]
            message = Text(f'column "{title}": {message}', f'columna "{title}": {message.es}')
        if self.sheet.name:
            message = Text(f'sheet "{self.sheet.name}", {message}', f'hoja "{self.sheet.name}", {message.es}')
        return InputError(message, row.line)

    def note(self, message: Text) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def texts(self, name: str) -> list[str]:
        column = self.columns.get(name)
        return [""] * len(self.rows) if column is None else [row.cell(column) for row in self.rows]

    def numbers(self, name: str, blank: Blank, *, signed: bool = False) -> list[float | Blank]:
        """Finite numbers, from 0 unless `signed`, with `blank` for an empty cell."""
        cells = self.texts(name)
        mark = self._decimal_mark(name, cells)
        return [
            blank if not cell or cell in _NOTHING else self._number(row, name, cell, mark, signed)
            for row, cell in zip(self.rows, cells, strict=True)
        ]

    def integers(self, name: str, blank: Blank) -> list[int | Blank]:
        """Whole numbers from 0."""
        values = self.numbers(name, None)
        for row, value, cell in zip(self.rows, values, self.texts(name), strict=True):
            if value is not None and not value.is_integer():
                en, es = f"{cell} is not a whole number. Round it.", f"{cell} no es un número entero. Redondéelo."
                raise self.error(row, name, Text(en, es))
        return [blank if value is None else int(value) for value in values]

    def times(self, name: str, blank: Blank) -> list[float | Blank]:
        """Minutes, from times, durations, or plain numbers in the unit that the header names (minutes by default)."""
        cells = self.texts(name)
        mark, unit = self._decimal_mark(name, cells), self.time_unit(name) or 1.0
        values: list[float | Blank] = []
        for row, cell in zip(self.rows, cells, strict=True):
            if not cell or cell in _NOTHING:
                values.append(blank)
            elif (minutes := parse_time(self._undated(row, name, cell))) is not None:
                values.append(minutes)
            elif parse_number(cell, mark) is not None:
                values.append(unit * self._number(row, name, cell, mark, signed=False))
            else:
                en = f'"{cell[:40]}" is not a time. Write it like 8:30, 2:15 PM or 20 min.'
                es = f'"{cell[:40]}" no es una hora. Escríbala como 8:30, 2:15 PM o 20 min.'
                raise self.error(row, name, Text(en, es))
        return values

    def time_unit(self, name: str) -> float | None:
        """The minutes in the unit that a header such as "Shift (h)" names."""
        words = fold(self.header.cell(self.columns[name])).split() if name in self else []
        return _MINUTES_IN.get(words[-1]) if words else None

    def flags(self, name: str, blank: bool = False) -> list[bool]:
        values = []
        for row, cell in zip(self.rows, self.texts(name), strict=True):
            value = parse_flag(cell) if cell and cell not in _NOTHING else blank
            if value is None:
                en, es = f'"{cell[:40]}" is not understood. Write yes or no.', f'"{cell[:40]}" no se entiende.'
                raise self.error(row, name, Text(en, f"{es} Escriba sí o no."))
            values.append(value)
        return values

    def unused(self) -> dict[str, tuple[str, ...]]:
        """The columns that no field claims and that hold something, by title."""
        used = set(self.columns.values()) - self.carried
        spare = ((title, column) for column, title in enumerate(self.headers) if column not in used)
        columns = {title: tuple(str(row.cell(column)) for row in self.rows) for title, column in spare}
        return {title: cells for title, cells in columns.items() if any(cells)}

    def preview(self) -> dict[str, Any]:
        """JSON for a page that shows what was understood. `columns` can be changed and given to `find_table`."""
        width = range(len(self.headers))
        return {
            "sheet": self.sheet.name,
            "line": self.header.line,
            "headers": list(self.headers),
            "columns": {name: self.headers[column] for name, column in self.columns.items()},
            "rows": [{"line": r.line, "cells": [r.cell(c)[:80] for c in width]} for r in self.rows[:PREVIEW_ROWS]],
            "count": len(self.rows),
        }

    def _number(self, row: Row, name: str, cell: str, mark: str, signed: bool) -> float:
        value = parse_number(cell, mark)
        if value is None:
            example = f"12{mark}5"
            en = f'"{cell[:40]}" is not a number up to 1e15. Write it like {example}, with no unit or formula.'
            es = f'"{cell[:40]}" no es un número hasta 1e15. Escríbalo como {example}, sin unidad ni fórmula.'
            raise self.error(row, name, Text(en, es))
        if value < 0 and not signed:
            raise self.error(
                row, name, Text(f"{cell} is negative. Use 0 or more.", f"{cell} es negativo. Use 0 o más.")
            )
        return value

    def _undated(self, row: Row, name: str, cell: str) -> str:
        """A time without the date before it, so long as the whole table is about one day."""
        if not (dated := _DATED.fullmatch(cell)):
            return cell
        self._dates.add(dated[1])
        if len(self._dates) > 1:
            en = f'"{cell[:40]}" is on another day than the times before it. Plan one day at a time.'
            es = f'"{cell[:40]}" es de otro día que las horas anteriores. Planifique un día a la vez.'
            raise self.error(row, name, Text(en, es))
        return dated[2]

    @cached_property
    def _marks_elsewhere(self) -> set[str | None]:
        return {decimal_mark(row.cell(column)) for row in self.rows[:500] for column in self.columns.values()} - {None}

    def _decimal_mark(self, name: str, cells: list[str]) -> str:
        """A column's own cells decide; failing that the other columns or the delimiter do, and a note says so."""
        if proved := next(filter(None, map(decimal_mark, cells)), None):
            return proved
        doubt = next(((row, cell) for row, cell in zip(self.rows, cells, strict=True) if is_ambiguous(cell)), None)
        if doubt is None:
            return "."
        row, cell = doubt
        written = "," if "," in cell else "."
        if self.decimal:
            return self.decimal
        customary = written in {",": ".", ";": ",", "\t": ".", "|": ".", "": ""}[self.sheet.delimiter]
        if len(self._marks_elsewhere) == 1:
            mark = str(next(iter(self._marks_elsewhere)))
        elif customary:
            mark = written
        else:
            small, large = sorted(f"{parse_number(cell, each):g}" for each in ".,")
            en = f"{cell} could be {small} or {large}. Remove thousands separators, or choose the decimal mark"
            es = f"{cell} puede ser {small} o {large}. Quite los separadores de miles o elija el signo decimal"
            raise self.error(row, name, Text(f"{en} (--decimal).", f"{es} (--decimal)."))
        if not (mark == written == "." and self.sheet.delimiter == ","):
            value, title = f"{parse_number(cell, mark):g}", self.headers[self.columns[name]]
            en = f'Line {row.line}, column "{title}": {cell} was read as {value}, with "{mark}" as the decimal mark.'
            es = f'Línea {row.line}, columna "{title}": {cell} se leyó como {value}, con "{mark}" como signo decimal.'
            self.note(Text(en, es))
        return mark


def find_table(
    sheets: Sequence[Sheet],
    fields: Fields,
    enough: Callable[[Collection[str]], bool],
    *,
    columns: Mapping[str, str | None] | None = None,
    decimal: str | None = None,
    keys: Collection[str] = (),
) -> Table | None:
    """The table in the first sheet to have a header row whose fields are `enough`, or None.

    `columns` overrides the matching: field -> header, "#3" for the third column, or None to leave the field out.
    A row of totals or a # comment is left out, with a note, when it has none of the `keys` fields.
    """
    if decimal not in (None, ".", ","):
        raise InputError(Text('The decimal mark is "." or ",".', 'El signo decimal es "." o ",".'))
    if unknown := [name for name in columns or {} if name not in fields]:
        en, es = f'There is no field "{unknown[0]}". Choose', f'No existe el campo "{unknown[0]}". Elija'
        raise InputError(Text(f"{en} one of: {', '.join(fields)}.", f"{es} uno de: {', '.join(fields)}."))
    meanings = {
        fold(alias).replace(" ", ""): (name, rank)
        for name, aliases in fields.items()
        for rank, alias in enumerate((name, *aliases))
    }
    for sheet in sheets:
        candidates = [_match(row, meanings, columns or {}) for row in sheet.rows[:HEADER_SEARCH_ROWS]]
        scores = [(len(found), -at) for at, (found, _) in enumerate(candidates) if enough(found)]
        if scores:
            at = -max(scores)[1]
            found, rivals = candidates[at]
            table = Table(sheet, sheet.rows[at], sheet.rows[at + 1 :], found, decimal)
            _check_header(table, rivals, columns or {})
            _drop_non_data(table, keys)
            return table
    return None


def _match(
    row: Row, meanings: Mapping[str, tuple[str, int]], chosen: Mapping[str, str | None]
) -> tuple[dict[str, int], list[tuple[str, int]]]:
    """The column of each field if `row` is the header, and the other columns that could have been that field."""
    titles = [fold(cell[:200]) for cell in row.cells[:200]]
    found: dict[str, int] = {}
    for name, title in chosen.items():
        if title and (position := re.search(r"(?:^| )#([1-9]\d{0,2})$", title)) and title not in row.cells:
            found[name] = int(position[1]) - 1
        elif title and title in row.cells:
            found[name] = row.cells.index(title)
        elif title and fold(title) in titles:
            found[name] = titles.index(fold(title))
    matches = []
    for column, title in enumerate(titles):
        words = fold(_BRACKETS.sub("", row.cells[column][:200])).split()
        forms = (title.replace(" ", ""), "".join(words), "".join(word for word in words if word not in _UNITS))
        meaning = next((meanings[form] for form in forms if form in meanings), None)
        if meaning and meaning[0] not in chosen and column not in found.values():
            matches.append((meaning[1], column, meaning[0]))
    rivals = [(name, column) for _, column, name in sorted(matches) if found.setdefault(name, column) != column]
    return found, rivals


def _check_header(table: Table, rivals: list[tuple[str, int]], chosen: Mapping[str, str | None]) -> None:
    for name, title in chosen.items():
        if title and table.columns.get(name, len(table.headers)) >= len(table.headers):
            titles = ", ".join(table.headers[:30])
            en, es = f'there is no column "{title}". Choose', f'no hay una columna "{title}". Elija'
            raise table.error(table.header, None, Text(f"{en} one of: {titles}.", f"{es} una de: {titles}."))
    for name, column in rivals:
        used, other = table.headers[table.columns[name]], table.headers[column]
        en = f'Columns "{used}" and "{other}" could both be {name}. "{used}" is used; remap the columns to change that.'
        es = f'Las columnas "{used}" y "{other}" podrían ser {name}. Se usa "{used}"; reasígnelas para cambiarlo.'
        table.note(Text(en, es))
    if table.sheet.delimiter == ",":
        for row in table.rows:
            if len(row.cells) > len(table.header.cells):
                has, wanted = len(row.cells), len(table.header.cells)
                en = f"{has} cells under {wanted} headers. Title every column, and quote any cell that holds a comma."
                es = f"{has} celdas bajo {wanted} títulos. Titule cada columna y entrecomille las celdas con coma."
                raise table.error(row, None, Text(en, es))


def is_total(row: Row) -> bool:
    """Whether a row begins with a word such as Total."""
    return _TOTAL.fullmatch(fold(next(filter(None, row.cells)))) is not None


def _sums(last: Row, rows: Sequence[Row], columns: Sequence[int]) -> bool:
    """Whether a row holds the sums of those above it, and so is not a place that happens to be called Total."""

    def value(row: Row, column: int) -> float:
        return parse_number(row.cell(column), decimal_mark(row.cell(column)) or ".") or 0.0

    return any(
        value(last, column) and math.isclose(value(last, column), sum(value(row, column) for row in rows), rel_tol=1e-4)
        for column in columns
    )


def _drop_non_data(table: Table, keys: Collection[str]) -> None:
    positions = [table.columns[name] for name in keys if name in table]
    kept: list[Row] = []
    for row in table.rows:
        if row.cells == table.header.cells or all(map(_RULE.fullmatch, row.cells)):
            continue
        first = next(filter(None, row.cells))
        keyless = positions and not any(row.cell(at) and row.cell(at) is not first for at in positions)
        keyless = keyless or (positions and row is table.rows[-1] and is_total(row) and _sums(row, kept, positions))
        if keyless and (first.startswith("# ") or is_total(row)):
            en, es = f'Line {row.line}, "{first[:40]}", was', f'La línea {row.line}, "{first[:40]}", se'
            table.note(
                Text(f"{en} left out as a total or a comment.", f"{es} omitió por ser un total o un comentario.")
            )
        else:
            kept.append(row)
    table.rows = tuple(kept)
