"""The outline of a TSPLIB file: `KEY : value` lines and sections of rows, in any order."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from hormiga.formats.parsing.rows import Row, is_numeric, limit_rows, rows
from hormiga.formats.parsing.source import Source, quoted
from hormiga.text import InputError, Text

_KEYWORD = re.compile(r"([A-Za-z][A-Za-z0-9_]*+)\s*+([:=]?)\s*+(.*)", re.DOTALL)


@dataclass
class Section:
    name: str
    heading: Row
    rows: list[Row] = field(default_factory=list)

    def expect(self, count: int, things: Text) -> list[Row]:
        """The section's rows, which must be one for each of `count` things."""
        if len(self.rows) != count:
            raise self.heading.fault(
                f"{self.name} has {len(self.rows)} rows, but there are {count} {things}. "
                "Check the count in the header, and that the file is whole.",
                f"{self.name} tiene {len(self.rows)} filas, pero hay {count} {things.es}. "
                "Revise la cantidad del encabezado y que el archivo esté completo.",
            )
        return self.rows

    def words(self) -> Iterator[tuple[Row, str]]:
        return ((row, word) for row in self.rows for word in row.words)


class Document:
    """`keys` maps each header key to a row that holds its value. Sections and keys that are not `known` are named."""

    def __init__(self, source: Source, known: Collection[str]) -> None:
        self.keys: dict[str, Row] = {}
        self.sections: dict[str, Section] = {}
        self.notes: list[Text] = []
        self._known = known
        self._unused: list[str] = []
        section, ended = None, False
        for row in rows(source):
            if row.text.upper() == "EOF":
                section, ended = None, True
            elif row.text.startswith("#"):
                continue
            elif section is not None and is_numeric(row):
                section.rows.append(row)
                if section.name != "EDGE_WEIGHT_SECTION":
                    limit_rows(section.rows)
            else:
                section = self._take(row, is_title=not (self.keys or self.sections or ended))
        if self._unused:
            names = ", ".join(self._unused[:10])
            en = f"These header lines are not supported, and were not used: {names}."
            self.notes.append(Text(en, f"Estas líneas del encabezado no se admiten y no se usaron: {names}."))

    def _take(self, row: Row, is_title: bool) -> Section | None:
        """Records a line that is not data, and returns the section that it opens, if it does."""
        match = _KEYWORD.fullmatch(row.text)
        name, colon, value = (match[1].upper(), match[2], match[3]) if match else ("", "", "")
        if name.endswith("_SECTION"):
            return self._open(row, name, value)
        if name in self._known:
            if name != "COMMENT" and name in self.keys and self.keys[name].text != value:
                raise _twice(row, name, self.keys[name])
            self.keys[name] = Row(row.line, value)
        elif name.startswith("VEHICLES_"):
            raise _unsupported(row, name)
        elif colon or is_title:
            self._unused.append(quoted(name if colon else row.text))
        else:
            raise row.fault(
                f"expected numbers in a section, KEY : value or a section's name, but found {quoted(row.text)}.",
                f"se esperaban números en una sección, CLAVE : valor o una sección, pero hay {quoted(row.text)}.",
            )
        return None

    def _open(self, row: Row, name: str, rest: str) -> Section:
        if name not in self._known:
            raise _unsupported(row, name)
        if name in self.sections:
            raise _twice(row, name, self.sections[name].heading)
        self.sections[name] = Section(name, row, [Row(row.line, rest)] if rest else [])
        return self.sections[name]

    def word(self, key: str) -> str:
        """The first word of a key's value, in capitals, or "" without one."""
        return "".join(self.keys[key].words[:1]).upper() if key in self.keys else ""

    def amount(self, key: str, default: float) -> float:
        return self.keys[key].amount(self.keys[key].text) if key in self.keys else default

    def whole(self, key: str) -> int | None:
        return self.keys[key].whole(self.keys[key].text, 1) if key in self.keys else None

    def choice(self, key: str, choices: Collection[str]) -> str:
        """A key's word, which must be among `choices`, or "" without one."""
        word = self.word(key)
        if word and word not in choices:
            raise self.keys[key].fault(
                f"{key} {word[:40]} is not supported. Use one of: {', '.join(choices)}.",
                f"{key} {word[:40]} no se admite. Use uno de: {', '.join(choices)}.",
            )
        return word

    def first(self, *names: str) -> Section | None:
        return next((self.sections[name] for name in names if name in self.sections), None)


def lacks(name: str) -> InputError:
    return InputError(
        Text(
            f"The file has no {name}, which this kind of problem needs. Add it, or check that the file is whole.",
            f"Al archivo le falta {name}, que este tipo de problema necesita. Agréguelo o revise que esté completo.",
        )
    )


def _unsupported(row: Row, name: str) -> InputError:
    return row.fault(
        f"{name[:60]} is not supported. Remove it to solve the problem without that rule.",
        f"{name[:60]} no se admite. Quítelo para resolver el problema sin esa regla.",
    )


def _twice(row: Row, name: str, first: Row) -> InputError:
    return row.fault(
        f"{name} was already given on line {first.line}. Keep one.",
        f"{name} ya se indicó en la línea {first.line}. Deje uno.",
    )
