"""What a reader made of a sheet: each column's fate, the doubts that it has, and the rows that it cannot read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from hormiga.text import InputError, Text, join

MOST_FAULTS_NAMED = 200


class Fate(NamedTuple):
    """A column was read as `field`, or carried along unread when that is None."""

    header: str
    field: str | None
    sheet: str = ""  # "fleet" for a column of the vehicles' sheet

    def to_dict(self) -> dict[str, str | None]:
        return {"header": self.header, "field": self.field} | ({"sheet": self.sheet} if self.sheet else {})


class Choice(NamedTuple):
    """An answer to a doubt: the entries of the `columns` option that give it."""

    label: Text
    columns: Mapping[str, str | None]

    @property
    def flag(self) -> str:
        return column_flags(self.columns)


def column_flags(columns: Mapping[str, str | None]) -> str:
    """The `columns` option as a shell takes it."""

    def word(text: str) -> str:
        if re.fullmatch(r"[\w=:.-]+", text):
            return text
        return "'" + text.replace("'", "'\\''") + "'" if re.search(r'["$`\\!]', text) else f'"{text}"'

    return " ".join("--column " + word(f"{name}={header or ''}") for name, header in columns.items())


class Doubt(Text):
    """A note that the user should answer. It reads as its question, followed by the flags that settle it.

    The first choice is what was done meanwhile. A doubt without choices says its own way out.
    """

    question: Text
    column: str
    choices: tuple[Choice, ...]

    def __new__(cls, question: Text, column: str = "", choices: Sequence[Choice] = ()) -> Doubt:
        ways = [Text(f" {each.label}: {each.flag}.", f" {each.label.es}: {each.flag}.") for each in choices[:3]]
        whole = join("", [question, *ways])
        doubt = str.__new__(cls, whole)
        doubt.es, doubt.question, doubt.column, doubt.choices = whole.es, question, column, tuple(choices)
        return doubt

    def __getnewargs__(self) -> tuple[Text, str, tuple[Choice, ...]]:  # type: ignore[override]
        return self.question, self.column, self.choices


def doubts_in(notes: Iterable[Text]) -> list[Doubt]:
    return [note for note in notes if isinstance(note, Doubt)]


def refuse_doubts(notes: Iterable[Text]) -> None:
    """What the `strict` option does."""
    if doubts := doubts_in(notes):
        lead = Text("Settle each doubt, or leave out --strict.", "Resuelva cada duda o quite --strict.")
        raise InputError(join("\n", [*doubts, lead]))


class Fault(NamedTuple):
    """A cell, or a whole row when `column` is blank, that cannot be read."""

    sheet: str
    line: int
    column: str
    cause: Text

    @property
    def message(self) -> Text:
        """The cause with its sheet and column, to follow the line."""
        en, es = str(self.cause), self.cause.es
        if self.column:
            en, es = f'column "{self.column}": {en}', f'columna "{self.column}": {es}'
        return Text(f'sheet "{self.sheet}", {en}', f'hoja "{self.sheet}", {es}') if self.sheet else Text(en, es)


class BadRows(InputError):
    """Every fault of a sheet at once, a line each. `about` says which sheet, when it is not the main one."""

    def __init__(self, faults: Iterable[Fault], about: Text | None = None) -> None:
        self.faults, self.about = sorted(dict.fromkeys(faults), key=lambda fault: fault.line), about
        lines = [InputError(fault.message, fault.line).message for fault in self.faults[:MOST_FAULTS_NAMED]]
        if (more := len(self.faults) - len(lines)) > 0:
            rest = ", ".join(map(str, dict.fromkeys(fault.line for fault in self.faults[len(lines) :][:1000])))
            lines.append(Text(f"And {more} more, on lines {rest}.", f"Y {more} más, en las líneas {rest}."))
        message = join("\n", lines)
        super().__init__(join(": ", [about, message]) if about else message)
        self.line = self.faults[0].line

    def __reduce__(self) -> tuple[type[BadRows], tuple[list[Fault], Text | None]]:
        return BadRows, (self.faults, self.about)
