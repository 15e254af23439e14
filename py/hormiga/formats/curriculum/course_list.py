"""The courses of a table's rows, as yet without their requisites."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from hormiga.curriculum.course import Course
from hormiga.curriculum.validate import MAX_COURSES, MAX_CREDITS, MAX_TERMS
from hormiga.doubts import Doubt
from hormiga.formats.curriculum.course_cells import (
    ELECTIVE,
    Moment,
    bare_credits,
    parse_moment,
    parse_numbered_terms,
    parse_offering,
    parse_passed,
    parse_term,
)
from hormiga.formats.parsing.source import limit_courses, quoted
from hormiga.formats.tables.cells import fold, is_blank, parse_flag
from hormiga.formats.tables.columns import Table
from hormiga.formats.tables.table import Row, is_total
from hormiga.text import InputError, Text, join

MOST_LISTED = 6  # cases of one kind in a note


class Entry(NamedTuple):
    """A row may stand for several courses, if it is for elective slots."""

    course: Course
    table: Table
    row: Row
    moment: Moment
    label: tuple[str, str]  # its cells for the year and the term


@dataclass
class Cases:
    """Rows that are worth the same note, which names the first few."""

    lead: Text
    seen: dict[str, Text] = field(default_factory=dict)

    def add(self, row: Row, what: str) -> None:
        self.seen.setdefault(what, Text(f"{quoted(what)} (line {row.line})", f"{quoted(what)} (línea {row.line})"))

    def notes(self) -> list[Text]:
        listed, more = list(self.seen.values())[:MOST_LISTED], len(self.seen) - MOST_LISTED
        listed += [Text(f"and {more} more", f"y {more} más")] if more > 0 else []
        return [join("", [self.lead, ": ", join(", ", listed), "."])] if listed else []


def entries(table: Table, credits: float | None) -> list[Entry]:
    """`credits` is for the courses that have none. Rows that are headings or totals are taken out of the table."""
    headings = _headings(table)
    limit_courses(len(table.rows))
    amounts, (moments, labels) = _credits(table, credits), _moments(table, headings)
    unheeded = Cases(
        Text(
            "A plan has no calendar years, so only seasons and terms are kept of",
            "Un plan no tiene años de calendario, así que solo se toman las estaciones y los períodos de",
        )
    )
    offerings = table.parsed("offered", parse_offering, parse_offering(""))
    read = {
        "earliest": table.parsed("earliest", parse_term, None),
        "latest": table.parsed("latest", parse_term, None),
        "pinned": table.parsed("pinned", _pin, None),
        "undesired": table.parsed("undesired", parse_numbered_terms, ()),
        "passed": table.parsed("passed", parse_passed, False),
        "second_load": [amount and _whole(amount) for amount in table.numbers("second_load", None)],
    }
    ids, names, notes, spare = table.texts("id"), table.texts("name"), table.texts("note"), table.unused()
    if all(re.fullmatch(r"(\d+\.0)?", cell) for cell in ids):  # whole numbers, as some programs write them
        ids = [cell.removesuffix(".0") for cell in ids]
    found: list[Entry] = []
    for at, (row, slots) in enumerate(zip(table.rows, table.integers("slots", 1), strict=True)):
        offered, remarks = offerings[at]
        offering = table.texts("offered")[at] if remarks else ""
        if remarks:
            unheeded.add(row, offering)
        course = Course(
            "" if is_blank(ids[at]) else str(ids[at]),
            amounts[at],
            str(names[at]),
            offered=offered,
            note="; ".join(filter(None, (str(notes[at]), offering if offering not in notes[at] else ""))),
            columns={title: cells[at] for title, cells in spare.items() if cells[at]},
            **{name: values[at] for name, values in read.items()},  # type: ignore[index]
        )
        if not course.id:
            course = replace(course, id=(course.code if "id" not in table else "") or course.name)
        found += [Entry(course, table, row, moments[at], labels[at])] * min(max(slots, 1), MAX_COURSES + 1)
        limit_courses(len(found))
    table.notes += unheeded.notes()
    return found


def with_own_ids(found: Sequence[Entry]) -> list[Entry]:
    """Numbers the slots that share an id. Any other id must be a course's own."""
    uses, taken = Counter(entry.course.id for entry in found), {entry.course.id for entry in found}
    first: dict[str, Entry] = {}
    numbers: Counter[str] = Counter()
    slots = Cases(
        Text(
            "Each row of these is an elective slot, planned on its own",
            "Cada fila de estas es un cupo de electiva, que se planifica por separado",
        )
    )
    named = []
    for entry in found:
        course, table, row, *_ = entry
        key, column = course.id, "id" if "id" in table else "name"
        earlier = first.setdefault(key, entry)
        copied = "slots" in table and row.cell(table.columns["slots"]) not in ("", "1")
        if not key:
            table.fault(row, column, Text("the course has no id. Give it one.", "la asignatura no tiene id. Dele uno."))
        elif uses[key] > 1 and (copied or ELECTIVE.search(fold(f"{key} {course.name}")) or _is_uncoded(entry)):
            while (key := f"{course.id} {numbers[course.id] + 1}") in taken:
                numbers[course.id] += 1
            taken.add(key)
            slots.add(row, course.id)
        elif earlier is not entry:
            en = f"{quoted(key)} is also the id on line {earlier.row.line}. Give each course its own."
            es = f"{quoted(key)} ya es el id de la línea {earlier.row.line}. Dé a cada asignatura el suyo."
            table.fault(row, column, Text(en, es))
        named.append(entry._replace(course=replace(course, id=key)))
    found[0].table.notes += slots.notes()
    return named


def _is_uncoded(entry: Entry) -> bool:
    """Whether a row has no code in a sheet that has a column for them, as "Humanities" might."""
    return "id" in entry.table and is_blank(entry.row.cell(entry.table.columns["id"]))


def _whole(amount: float) -> float:
    return int(amount) if amount % 1 == 0 else amount


def _pin(cell: str) -> int | bool | None:
    """The term that a course is pinned to, or True for the one that it has."""
    flag = parse_flag(cell)
    return parse_term(cell) if flag is None or cell == "1" else flag or None


def _headings(table: Table) -> list[Moment]:
    """Takes out the rows such as "Semester 2" and "Total", and gives each other row the heading above it."""
    kept, headings, current = [], [], Moment()
    credits, key = table.columns.get("credits"), table.columns.get("id", table.columns.get("name", 0))
    for row in table.rows:
        filled = [cell for cell in row.cells if cell]
        heading = Moment()
        if len(filled) == 1 and credits is not None and not row.cell(credits) and re.search(r"[^\W\d]{4}", filled[0]):
            with suppress(InputError):
                heading = parse_moment(filled[0]) if _HEADING.search(fold(filled[0])) else heading
        total = len(filled) <= 3 and (
            is_total(row) or (not row.cell(key) and any(map(_TOTAL.search, map(fold, filled))))
        )
        if any(heading):
            current = heading._replace(year=heading.year or current.year)
        elif total and not _TOTAL.sub("", fold(row.cell(key))).strip():
            en, es = f"Line {row.line} was left out as a total.", f"La línea {row.line} se omitió por ser un total."
            table.note(Text(en, es))
        else:
            kept.append(row)
            headings.append(current)
    table.rows = tuple(kept)
    return headings


_HEADING = re.compile(
    r"year|ano|term|sem|quarter|mestre|ciclo|nivel|periodo|fall|autumn|spring|winter|summer|man|more|ior"
)
_TOTAL = re.compile(r"\b(sub ?)?total\b.*")


def _credits(table: Table, missing: float | None) -> list[float]:
    ranged = Cases(Text("Of a range of credits the lower end is taken", "De un rango de créditos se toma el menor"))
    column, rows = table.columns.get("credits"), list(table.rows)
    for at, row in enumerate(rows if column is not None else ()):
        assert column is not None
        bare, is_range = bare_credits(row.cell(column))
        if is_range:
            ranged.add(row, row.cell(column))
        if bare is not row.cell(column):
            rows[at] = Row(row.line, (*row.cells[:column], bare, *row.cells[column + 1 :]))
    amounts = replace(table, rows=tuple(rows)).numbers("credits", missing)
    table.notes += ranged.notes()
    for row, cell, amount in zip(rows, table.texts("credits"), amounts, strict=True):
        if (amount is None and is_blank(cell)) or (amount or 0) > MAX_CREDITS:
            en = f"write the credits, from 0 to {MAX_CREDITS}, or say what blanks are worth (--credits)."
            es = f"escriba los créditos, de 0 a {MAX_CREDITS}, o indique cuánto valen los vacíos (--credits)."
            table.fault(row, "credits", Text(en, es))
    return [_whole(min(amount or 0, MAX_CREDITS)) for amount in amounts]


def _moments(table: Table, headings: Sequence[Moment]) -> tuple[list[Moment], list[tuple[str, str]]]:
    """Each row's year and term, from its cells or else from the heading above it, and those cells."""
    cells = {name: _filled_down(table, name) for name in ("year", "term")}
    parsed = {}
    for name, column in cells.items():
        rows = tuple(
            Row(row.line, (*[""] * table.columns.get(name, 0), cell))
            for row, cell in zip(table.rows, column, strict=True)
        )
        parsed[name] = replace(table, rows=rows).parsed(name, parse_moment, Moment())
    moments = []
    if any(fold(cell) in ("anual", "annual") for cell in cells["term"]):
        en = "A year-long course is planned in one term. To spread it, give each half a row."
        table.note(
            Doubt(Text(en, "Una asignatura anual se planifica en un solo período. Para repartirla, use dos filas."))
        )
    for row, year, term, heading in zip(table.rows, parsed["year"], parsed["term"], headings, strict=True):
        moment = term if any(term) else heading
        moment = moment._replace(
            year=moment.year or year.year or year.number or heading.year, academic=moment.academic or year.academic
        )
        if MAX_TERMS < (moment.year or 0) < 1900:
            table.fault(
                row,
                "term",
                Text("this is not a year and a term. Correct it.", "esto no es un año y un período. Corríjalo."),
            )
            moment = Moment()
        moments.append(moment)
    return moments, [(str(year), str(term)) for year, term in zip(cells["year"], cells["term"], strict=True)]


def _filled_down(table: Table, name: str) -> list[str]:
    """Merged cells give a value on the first row of each block alone."""
    cells = table.texts(name)
    starts = [at for at, cell in enumerate(cells) if cell]
    spaced = all(at + 1 < len(cells) and not cells[at + 1] for at in starts)
    distinct = len({cells[at] for at in starts}) == len(starts) or "year" in table
    if len(starts) < 2 or starts[0] or not spaced or not distinct or not re.search(r"\D|^1$", cells[0]):
        return cells
    title = table.title(name)
    en, es = f'Column "{title}" has a value once in each block,', f'La columna "{title}" tiene un valor por bloque,'
    table.note(Text(f"{en} which is taken for the rows below it.", f"{es} que se toma para las filas de abajo."))
    for at in range(1, len(cells)):
        cells[at] = cells[at] or cells[at - 1]
    return cells
