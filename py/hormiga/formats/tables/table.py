"""Finding a sheet's header row and the field of each column: the one way in for stops, vehicles, courses and plans."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, count

from hormiga.formats.tables.cells import fold, parse_number
from hormiga.formats.tables.columns import Columns, Table, field_of
from hormiga.formats.tables.headers import EXACT, LOOSE, Fields, Lexicon, Match, Matcher, parse_title
from hormiga.formats.tables.shapes import SAMPLE, Shape, shapes_of
from hormiga.formats.tables.sheets import Row, Sheet, read_sheets, write_csv
from hormiga.formats.tables.writing import write_xlsx
from hormiga.text import InputError, Text

__all__ = ["Row", "Sheet", "Table", "find_table", "fold", "is_total", "read_sheets", "write_csv", "write_xlsx"]

HEADER_SEARCH_ROWS = 30
MOST_COLUMNS = 200

Shapes = Mapping[str, Collection[Shape]]
Enough = Callable[[Collection[str]], bool]

_TOTAL = re.compile(r"((grand|sub) ?)?(totals?|totales|totais|sum|suma|soma|summe)( general| geral)?( \d+)*")
_RULE = re.compile(r"[-=_: ]*|```")  # a line drawn under the header, or the fence of pasted Markdown
_LETTER = re.compile(r"[^\W\d_]")
_WITH_UNIT = re.compile(r"(.+?) ?(\([^()]+\))")


@dataclass(frozen=True)
class Layout:
    """The columns that a kind of sheet may have.

    A field with `shapes` takes a header only if the cells have one of them, unless the header is exactly its own and no
    other field's; in return it tolerates unknown words. A field in `several` takes every column that matches it.
    A row of totals or a # comment is left out, with a note, when it has none of the `keys` fields.
    """

    fields: Fields
    shapes: Shapes = field(default_factory=dict)
    several: Collection[str] = ()
    lexicon: Lexicon = field(default_factory=Lexicon)
    keys: Collection[str] = ()

    @cached_property
    def matcher(self) -> Matcher:
        return Matcher(self.fields, self.lexicon)

    def find(
        self, sheets: Sequence[Sheet], enough: Enough, columns: Columns | None = None, decimal: str | None = None
    ) -> Table | None:
        """The table in the first sheet to have a header row whose fields are `enough`, or None.

        `columns` overrides the matching. A key gives a header, perhaps followed by a unit in brackets, or "#3" for the
        third column, or None to leave the field out. A header with None leaves that column unread.
        """
        if decimal not in (None, ".", ","):
            raise InputError(Text('The decimal mark is "." or ",".', 'El signo decimal es "." o ",".'))
        chosen = columns or {}
        if unknown := [key for key, title in chosen.items() if title and not self.has(key)]:
            en, es = f'There is no field "{unknown[0]}". Choose', f'No existe el campo "{unknown[0]}". Elija'
            raise InputError(Text(f"{en} one of: {', '.join(self.fields)}.", f"{es} uno de: {', '.join(self.fields)}."))
        for sheet in sheets:
            tables = [self._match(sheet, at, chosen) for at in range(min(len(sheet.rows), HEADER_SEARCH_ROWS))]
            first = likeliest_header(sheet) if tables else 0  # below it, one known word is more likely a cell's
            tables = [
                each
                for at, each in enumerate(tables)
                if at <= first or len(each.columns) - len(each.guessed) > 1 or each.settled
            ]
            if tables := [table for table in tables if enough({*map(field_of, table.columns)})]:
                return self._finish(max(tables, key=lambda t: 2 * len(t.columns) - len(t.guessed)), chosen, decimal)
        return None

    def at(self, sheet: Sheet, header: int, columns: Columns | None = None, decimal: str | None = None) -> Table:
        """The table under a given row of a sheet, however little of it is understood."""
        return self._finish(self._match(sheet, header, columns or {}), columns or {}, decimal)

    def has(self, key: str) -> bool:
        return key in self.fields or field_of(key) in self.several

    def _match(self, sheet: Sheet, at: int, chosen: Columns) -> Table:
        """The fields of a row's cells, were it the header."""
        table = Table(sheet, sheet.rows[at], sheet.rows[at + 1 : at + 1 + SAMPLE], {})
        for key, title in chosen.items():
            if (column := _position(table.header, title or key)) is None and title:
                named = _WITH_UNIT.fullmatch(title)
                unit = parse_title(named[2]).unit if named else None
                if named and unit and (column := _position(table.header, named[1])) is not None:
                    table.units[column] = unit
            if column is not None:
                table.settled.add(column)
                table.columns |= {key: column} if title else {}
        offers = [
            (match, column)
            for column, header in enumerate(table.header.cells[:MOST_COLUMNS])
            if column not in table.settled and _LETTER.search(header)
            for match in self._matches(table, column, header)
        ]
        for match, column in sorted(offers, key=lambda offer: (_number(table, offer[1]) > 1, offer)):
            name = match.field
            if column in table.columns.values() or column in table.settled:
                continue
            if name in chosen and not (chosen[name] and name in self.several):
                table.settled |= set() if chosen[name] else {column}
            elif name in table and name not in self.several:
                table.rivals |= {} if match.level == LOOSE or column in table.rivals else {column: name}
            else:
                keys = chain([name], (f"{name}:{n}" for n in count(max(2, _number(table, column)))))
                table.columns[next(key for key in keys if key not in table and key not in chosen)] = column
                table.rivals.pop(column, None)
                table.guessed |= {column} if match.level == LOOSE else set()
        return table

    def _matches(self, table: Table, column: int, header: str) -> list[Match]:
        """The fields that a column could be, by its header and its cells."""
        name, colon, _ = header.partition(":")
        found = self.matcher.matches(name) if colon else []
        found = [m for m in found if m.level == EXACT and m.field in self.several] or self.matcher.matches(header)
        found = [match for match in found if match.level < LOOSE or match.field in self.shapes]
        if not found or (found[0].level == EXACT and (len(found) == 1 or found[1].level > EXACT)):
            return found[:1]
        shapes = shapes_of(table.cells(column))
        fitting = [
            match
            for match in found
            if (shapes.intersection(self.shapes.get(match.field, shapes)) if shapes else match.level < LOOSE)
        ]
        if found[0].level == EXACT:
            return [match for match in fitting if match.level == EXACT] or found[:1]
        if (
            not fitting
            and found[0].level < LOOSE
            and "text" in shapes
            and any(cell[:1].isdigit() for cell in table.cells(column))
        ):
            table.rivals[column] = found[0].field  # amounts or times, written in a way that is not known
        return [match for match in fitting if match[:2] == fitting[0][:2]]

    def _finish(self, found: Table, chosen: Columns, decimal: str | None) -> Table:
        rows = found.sheet.rows
        found.rows, found.decimal, found.chosen = rows[rows.index(found.header) + 1 :], decimal, chosen
        for key, title in chosen.items():
            column = found.columns.get(key) if title else 0 if self.has(key) else _position(found.header, key)
            if column is None or column >= len(found.headers):
                titles = ", ".join(found.headers[:30])
                en, es = f'there is no column "{title or key}". Choose', f'no hay una columna "{title or key}". Elija'
                raise found.error(found.header, None, Text(f"{en} one of: {titles}.", f"{es} una de: {titles}."))
        _take_units(found)
        _drop_non_data(found, self.keys)
        return found


def find_table(
    sheets: Sequence[Sheet],
    fields: Fields,
    enough: Enough,
    *,
    columns: Columns | None = None,
    decimal: str | None = None,
    keys: Collection[str] = (),
    shapes: Shapes | None = None,
    several: Collection[str] = (),
    lexicon: Lexicon | None = None,
) -> Table | None:
    """`Layout.find`, then `check_widths` and `note_guesses`."""
    table = Layout(fields, shapes or {}, several, lexicon or Lexicon(), keys).find(sheets, enough, columns, decimal)
    if table:
        check_widths(table)
        note_guesses(table)
    return table


def likeliest_header(sheet: Sheet) -> int:
    """The first of the fullest rows, for a sheet whose headers are all unknown."""
    filled = [sum(map(bool, row.cells)) for row in sheet.rows[:HEADER_SEARCH_ROWS]]
    return next(at for at, cells in enumerate(filled) if cells >= max(filled) - (max(filled) > 2))


def _number(table: Table, column: int) -> int:
    return parse_title(table.header.cell(column)).number


def _position(header: Row, title: str) -> int | None:
    if title in header.cells:
        return header.cells.index(title)
    if position := re.search(r"(?:^| )#([1-9]\d{0,2})$", title):
        return int(position[1]) - 1
    titles = [fold(cell[:200]) for cell in header.cells[:MOST_COLUMNS]]
    return titles.index(fold(title)) if fold(title) and fold(title) in titles else None


def note_guesses(table: Table) -> None:
    """Says which columns were matched in spite of unknown words."""
    for key, column in table.columns.items():
        if column in table.guessed:
            title = table.headers[column]
            table.note(Text(f'Column "{title}" was read as {key}.', f'La columna "{title}" se leyó como {key}.'))


def check_widths(table: Table) -> None:
    """In a file divided by commas, a row longer than the header has a comma inside a cell."""
    for row in table.rows if table.sheet.delimiter == "," else ():
        if (has := len(row.cells)) > (wanted := len(table.header.cells)):
            en = f"{has} cells under {wanted} headers. Title every column, and quote any cell that holds a comma."
            es = f"{has} celdas bajo {wanted} títulos. Titule cada columna y entrecomille las celdas con coma."
            table.fault(row, None, Text(en, es))


def is_total(row: Row) -> bool:
    """Whether a row begins with a word such as Total."""
    return _TOTAL.fullmatch(fold(next(filter(None, row.cells)))) is not None


def _sums(last: Row, rows: Sequence[Row], columns: Sequence[int]) -> bool:
    """Whether a row holds the sums of those above it, and so is not a place that happens to be called Total."""

    def add_up(column: int, mark: str) -> bool:
        total, *parts = (parse_number(row.cell(column), mark) or 0.0 for row in (last, *rows))
        return bool(total) and math.isclose(total, sum(parts), rel_tol=1e-4)

    return any(add_up(column, mark) for column in columns for mark in ".,")


def _take_units(table: Table) -> None:
    """A row of units under the header gives the columns theirs."""
    cells = {column: cell for row in table.rows[:1] for column, cell in enumerate(row.cells) if cell}
    units = {column: unit for column, cell in cells.items() if (unit := parse_title(f"({cell})").unit)}
    if units and 2 * len(units) >= len(cells) and 0 not in cells and not any(c[0].isdigit() for c in cells.values()):
        table.units, table.rows = units | table.units, table.rows[1:]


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
