"""The rows under a header, read by column, with each column's fate and the doubts and faults that reading finds."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from hormiga.doubts import BadRows, Choice, Doubt, Fate, Fault
from hormiga.formats.parsing.source import quoted
from hormiga.formats.tables.cells import (
    decimal_mark,
    fold,
    is_ambiguous,
    is_blank,
    parse_flag,
    parse_number,
    parse_time,
    split_amount,
)
from hormiga.formats.tables.headers import parse_title
from hormiga.formats.tables.shapes import LOOKS, Shape, shapes_of
from hormiga.formats.tables.sheets import Row, Sheet
from hormiga.formats.tables.units import UNITS, Unit, convert
from hormiga.text import InputError, Text

Blank = TypeVar("Blank")
Parsed = TypeVar("Parsed")
Columns = Mapping[str, str | None]

KEEP = Text("That is right", "Es correcto")
CARRY = Text("Leave it unread", "No leerla")


def field_of(key: str) -> str:
    """The field of a key such as "demand:kg"."""
    return key.partition(":")[0]


def not_read(header: str) -> Text:
    """How every doubt about an unread column begins."""
    return Text(f'Column "{header}" is not read.', f'La columna "{header}" no se lee.')


@dataclass
class Table:
    """Each method takes a key and gives a value per row; an absent column is all blank.

    A key is a field, or for a field with several columns also `field:qualifier`, such as "open:2" or "demand:kg".
    """

    sheet: Sheet
    header: Row
    rows: tuple[Row, ...]
    columns: dict[str, int]  # key -> position
    decimal: str | None = None  # "." or ",", when the user has said which
    notes: list[Text] = field(default_factory=list)  # what was assumed or is doubted, to be shown to the user
    carried: set[int] = field(default_factory=set)  # columns that are read, yet also count as unused
    settled: set[int] = field(default_factory=set)  # columns whose fate the user has chosen
    units: dict[int, Unit] = field(default_factory=dict)  # those that the user has given, by position
    guessed: set[int] = field(default_factory=set)  # columns matched in spite of unknown words
    rivals: dict[int, str] = field(default_factory=dict)  # unread columns whose header is that of a field
    chosen: Columns = field(default_factory=dict)  # the `columns` option
    prefix: str = ""  # what this table's keys begin with in the `columns` option
    faults: list[Fault] | None = None  # while they are being gathered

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

    def title(self, name: str) -> str:
        return self.headers[self.columns[name]]

    def keys(self, name: str) -> list[str]:
        """The keys of all the columns of a field, the main one first."""
        return sorted((key for key in self.columns if field_of(key) == name), key=lambda key: key != name)

    def release(self, *keys: str, rival: bool = False) -> None:
        """Leaves columns unread after all. A `rival` is then questioned, whatever its cells."""
        for key in [key for key in keys if key in self]:
            column = self.columns.pop(key)
            self.guessed.discard(column)
            self.rivals |= {column: field_of(key)} if rival else {}

    def cells(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.rows]

    def shapes(self, column: int) -> frozenset[Shape]:
        return shapes_of(self.cells(column))

    def free(self) -> list[int]:
        """The columns that hold something, and that neither a field nor the user has claimed."""
        taken = {*self.columns.values(), *self.settled}
        return [column for column in range(len(self.headers)) if column not in taken and any(self.cells(column))]

    def unit(self, name: str) -> Unit | None:
        """The unit that the user, the header or else the first cell to name one gives a column."""
        if (column := self.columns.get(name)) is None:
            return None
        in_cells = (split_amount(cell)[1] for cell in self.cells(column))
        given = self.units.get(column) or parse_title(self.headers[column]).unit or UNITS.get(name.partition(":")[2])
        return given or next((unit for unit in in_cells if unit and unit.measure != "time"), None)

    def fates(self) -> tuple[Fate, ...]:
        """What became of each column that has a title or holds something."""
        keys = {column: key for key, column in reversed(self.columns.items())}
        return tuple(
            Fate(title, keys.get(column), self.prefix.rstrip("."))
            for column, title in enumerate(self.headers)
            if self.header.cell(column) or any(self.cells(column))
        )

    def unused(self) -> dict[str, tuple[str, ...]]:
        """The columns that no field claims and that hold something, by title."""
        used = set(self.columns.values()) - self.carried
        spare = ((title, column) for column, title in enumerate(self.headers) if column not in used)
        columns = {title: tuple(map(str, self.cells(column))) for title, column in spare}
        return {title: cells for title, cells in columns.items() if any(cells)}

    def note(self, message: Text) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def doubt(self, about: str | int | None, question: Text, choices: Sequence[Choice] = ()) -> None:
        """Asks about a key or a column, unless the user has already chosen what that column is."""
        column = self.columns.get(about) if isinstance(about, str) else about
        if column not in self.settled:
            self.ask(column, question, choices)

    def ask(self, column: int | None, question: Text, choices: Sequence[Choice]) -> None:
        own = [Choice(c.label, {self.prefix + key: value for key, value in c.columns.items()}) for c in choices]
        self.note(Doubt(question, "" if column is None else self.headers[column], own))

    def carry(self, column: int) -> Choice:
        """The answer that leaves a column unread."""
        title = self.headers[column]
        return Choice(CARRY, {f"#{column + 1}" if "=" in title else title: None})

    def question_unread(
        self,
        fields: Mapping[Shape, Sequence[str]],
        labels: Mapping[str, Text],
        harmless: Callable[[str], bool] = lambda header: False,
    ) -> None:
        """A doubt for each unread column that looks like a rule. `fields` lists what each shape could be."""
        asked = {note.column for note in self.notes if isinstance(note, Doubt)}
        for column in self.free():
            title, shapes, rival = self.headers[column], self.shapes(column), self.rivals.get(column)
            if len({*map(fold, self.cells(column))} - {""}) < 2:
                shapes -= {"date", "label"} if "date" in shapes or all(self.cells(column)) else set()  # true of all
            shape = next((shape for shape in LOOKS if shape in shapes and shape in fields), None)
            if title in asked or not (rival or (shape and not harmless(title))):
                continue
            if rival in self.columns:
                used = self.title(str(rival))
                en = f'"{used}" and "{title}" could both be {rival}; "{used}" is used.'
                es = f'"{used}" y "{title}" podrían ser {rival}; se usa "{used}".'
            elif shape and not rival:
                en, es = f"It holds {LOOKS[shape]}: is it a rule?", f"Contiene {LOOKS[shape].es}: ¿es una regla?"
            else:
                en, es = f"It could be {rival}: is it?", f"Podría ser {rival}: ¿lo es?"
            offered = [rival, *(name for name in (fields[shape] if shape else ()) if name not in self.columns)]
            choices = [
                read_as(name, title, labels)
                for name in dict.fromkeys(offered)
                if name and (":" not in name or field_of(name) in self)
            ]
            lead = not_read(title)
            self.doubt(column, Text(f"{lead} {en}", f"{lead.es} {es}"), [self.carry(column), *choices])

    def error(self, row: Row, name: str | None, message: Text) -> BadRows:
        """An error that names the sheet, the line and, given a key, the column."""
        title = self.title(name) if name and name in self else ""
        return BadRows([Fault(self.sheet.name, row.line, title, message)])

    def fault(self, row: Row, name: str | None, message: Text) -> None:
        """Raises `error`, or keeps it for later while faults are being gathered."""
        if self.faults is None:
            raise self.error(row, name, message)
        self.faults += self.error(row, name, message).faults

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Within this, a bad cell reads as a blank one, and all of them are raised together at the end."""
        faults: list[Fault] = []
        outer, self.faults = self.faults, faults
        try:
            yield
        except InputError as error:
            if isinstance(error, BadRows) and not error.about:
                faults += error.faults
            elif not faults:  # otherwise it may come of a cell that was read as blank
                raise
        finally:
            self.faults = outer
        if faults:
            raise BadRows(faults)

    def texts(self, name: str) -> list[str]:
        column = self.columns.get(name)
        return [""] * len(self.rows) if column is None else self.cells(column)

    def parsed(self, name: str, parse: Callable[[str], Parsed], blank: Blank) -> list[Parsed | Blank]:
        """What `parse` makes of each cell that holds something. It raises InputError for a bad one."""
        values: list[Parsed | Blank] = []
        for row, cell in zip(self.rows, self.texts(name), strict=True):
            try:
                values.append(blank if is_blank(cell) else parse(cell))
            except InputError as error:
                self.fault(row, name, error.message)
                values.append(blank)
        return values

    def numbers(self, name: str, blank: Blank, *, signed: bool = False) -> list[float | Blank]:
        """Finite numbers in the column's `unit`, from 0 unless `signed`, with `blank` for an empty cell."""
        unit = None if signed else self.unit(name)
        mark = self._decimal_mark(name, [split_amount(cell)[0] for cell in self.texts(name)])

        def amount(cell: str) -> float:
            digits, own = split_amount(cell)
            if own and unit and own.measure == unit.measure:
                return convert(_number(digits, mark, signed), own, unit)
            return _number(cell, mark, signed)

        return self.parsed(name, amount, blank)

    def integers(self, name: str, blank: Blank) -> list[int | Blank]:
        """Whole numbers from 0."""
        values = self.numbers(name, None)
        for row, value, cell in zip(self.rows, values, self.texts(name), strict=True):
            if value is not None and not value.is_integer():
                en, es = f"{cell} is not a whole number. Round it.", f"{cell} no es un número entero. Redondéelo."
                self.fault(row, name, Text(en, es))
        return [blank if value is None else int(value) for value in values]

    def times(self, name: str, blank: Blank) -> list[float | Blank]:
        """Minutes, from durations, or from plain numbers in the unit that the header names (minutes by default)."""
        mark, unit = self._decimal_mark(name, self.texts(name)), self.time_unit(name) or 1.0

        def duration(cell: str) -> float:
            if (minutes := parse_time(cell)) is not None:
                return minutes
            if parse_number(cell, mark) is None:
                raise InputError(not_a_time(cell))
            return unit * _number(cell, mark, signed=False)

        return self.parsed(name, duration, blank)

    def time_unit(self, name: str) -> float | None:
        """The minutes in the unit that a header such as "Shift (h)" names."""
        unit = self.unit(name)
        return unit.size if unit and unit.measure == "time" else None

    def flags(self, name: str, blank: bool = False) -> list[bool]:
        def flag(cell: str) -> bool:
            if (value := parse_flag(cell)) is None:
                en, es = f"{quoted(cell)} is not understood.", f"{quoted(cell)} no se entiende."
                raise InputError(Text(f"{en} Write yes or no.", f"{es} Escriba sí o no."))
            return value

        return self.parsed(name, flag, blank)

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
            self.fault(row, name, Text(f"{en} (--decimal).", f"{es} (--decimal)."))
            return written
        if not (mark == written == "." and self.sheet.delimiter == ","):
            value, title = f"{parse_number(cell, mark):g}", self.headers[self.columns[name]]
            en = f'Line {row.line}, column "{title}": {cell} was read as {value}, with "{mark}" as the decimal mark.'
            es = f'Línea {row.line}, columna "{title}": {cell} se leyó como {value}, con "{mark}" como signo decimal.'
            self.note(Text(en, es))
        return mark


def read_as(key: str, title: str, labels: Mapping[str, Text]) -> Choice:
    """The answer that reads a column as a field."""
    label = labels.get(field_of(key)) or Text(key, key)
    if key.partition(":")[2].isdigit():
        label = Text(f"{label} ({key[-1]})", f"{label.es} ({key[-1]})")
    return Choice(Text(f'Read it as "{label}"', f'Leerla como "{label.es}"'), {key: title})


def not_a_time(cell: str) -> Text:
    en = f"{quoted(cell)} is not a time. Write it like 8:30, 2:15 PM or 20 min."
    return Text(en, f"{quoted(cell)} no es una hora. Escríbala como 8:30, 2:15 PM o 20 min.")


def _number(cell: str, mark: str, signed: bool) -> float:
    value = parse_number(cell, mark)
    if value is None:
        en = f"{quoted(cell)} is not a number up to 1e15. Write it like 12{mark}5, with no unit or formula."
        es = f"{quoted(cell)} no es un número hasta 1e15. Escríbalo como 12{mark}5, sin unidad ni fórmula."
        raise InputError(Text(en, es))
    if value < 0 and not signed:
        raise InputError(Text(f"{cell} is negative. Use 0 or more.", f"{cell} es negativo. Use 0 o más."))
    return value
