"""A sheet with a row per course, as CSV or xlsx."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from hormiga.curriculum.problem import DEFAULT_TERMS, Course, CurriculumProblem, Degree
from hormiga.curriculum.validate import MAX_CREDITS
from hormiga.formats.curriculum.course_cells import (
    Catalogue,
    parse_names,
    parse_numbered_terms,
    parse_term,
    parse_terms,
    write_groups,
    write_terms,
)
from hormiga.formats.parsing.source import Source, limit_courses, quoted
from hormiga.formats.tables.cells import parse_flag
from hormiga.formats.tables.sheets import Value
from hormiga.formats.tables.table import Table, find_table, read_sheets
from hormiga.text import InputError, Text

OPTIONS = ("columns", "decimal")

FIELDS = {
    "id": ("course id", "code", "course code", "código", "clave", "sigla"),
    "name": ("course name", "title", "course", "subject", "nombre", "asignatura", "materia", "curso"),
    "credits": ("credit hours", "credit", "ects", "units", "créditos", "crédito"),
    "prerequisites": (
        "prerequisite",
        "prereqs",
        "prereq",
        "requires",
        "prerrequisitos",
        "prerequisitos",
        "correlativas",
    ),
    "corequisites": ("corequisite", "coreqs", "coreq", "correquisitos", "corequisitos"),
    "strict": ("strict corequisites", "strict corequisite", "correquisitos estrictos"),
    "term": ("semester", "quarter", "period", "período", "semestre", "cuatrimestre", "trimestre"),
    "offered": ("offered in", "offering", "availability", "oferta", "se dicta", "ofrecida"),
    "pinned": ("pin", "fixed", "fijada", "fija"),
    "passed": ("completed", "done", "aprobada", "aprobado"),
    "degrees": ("carreras",),
    "undesired": ("undesired terms", "no deseados"),
}

Parsed = TypeVar("Parsed")


def _enough(found: Collection[str]) -> bool:
    return "credits" in found or ("prerequisites" in found and len(found) > 1)


def _table(source: Source, columns: Mapping[str, str | None] | None, decimal: str | None) -> Table | None:
    if not set(columns or ()) <= set(FIELDS):
        return None
    # With "units" for its credits and nothing else about courses, a sheet is more likely to list deliveries.
    fields = FIELDS | {"place": ("x", "lat", "latitude", "latitud", "demand", "demanda")}
    return find_table(
        read_sheets(source),
        fields,
        lambda found: _enough(found) and "place" not in found and len(found) > 1,
        columns=columns,
        decimal=decimal,
        keys=("id",),
    )


def recognises(source: Source, columns: Mapping[str, str | None] | None = None, decimal: str | None = None) -> bool:
    return source.json is None and _table(source, columns, decimal) is not None


def read(
    source: Source, columns: Mapping[str, str | None] | None = None, decimal: str | None = None
) -> CurriculumProblem:
    table = _table(source, columns, decimal)
    assert table is not None
    courses = read_courses([table])
    members: dict[str, dict[int, None]] = {}
    for index, cell in enumerate(table.texts("degrees")):
        for name in parse_names(cell):
            members.setdefault(name, {})[index] = None
    titles = {table.headers[column]: name for name, column in table.columns.items()}
    return assemble(
        courses,
        table.notes,
        name=source.stem,
        degrees=tuple(Degree(name, tuple(indices)) for name, indices in members.items()),
        layout={"format": "sheet", "columns": [[title, titles.get(title)] for title in table.headers]},
    )


def assemble(courses: Sequence[Course], notes: Sequence[Text], **fields: Any) -> CurriculumProblem:
    """The problem, with the number of terms and the calendar that the courses suggest."""
    notes = list(notes)
    named = [term for course in courses for term in (course.term, course.pinned) if term is not None]
    terms = max(named, default=0) + 1
    placed = sum(course.term is not None for course in courses if not course.passed)
    if 2 * placed <= sum(not course.passed for course in courses):
        terms = max(terms, DEFAULT_TERMS)
        notes.append(
            Text(
                f"The file does not say how many terms there are, so {terms} are assumed (--terms).",
                f"El archivo no dice cuántos períodos hay, así que se suponen {terms} (--terms).",
            )
        )
    seasons = {term for course in courses for term in course.offered if term in ("autumn", "winter", "spring")}
    three = "winter" in seasons or fields.get("system") == "quarter"
    if seasons:
        en, es = (
            ("autumn, winter, spring", "otoño, invierno, primavera")
            if three
            else ("autumn, spring", "otoño, primavera")
        )
        notes.append(
            Text(
                f"From term 1, each year is taken to run {en} (--calendar).",
                f"Desde el período 1, cada año sigue el orden {es} (--calendar).",
            )
        )
    calendar = ("autumn", "winter", "spring") if three else ("autumn", "spring")
    return CurriculumProblem(courses=tuple(courses), terms=terms, calendar=calendar, notes=tuple(notes), **fields)


def read_courses(tables: Sequence[Table]) -> list[Course]:
    """The courses of one or more tables, whose requisites may name each other's."""
    limit_courses(sum(len(table.rows) for table in tables))
    lines: dict[str, int] = {}
    plain = [_plain_courses(table, lines) for table in tables]
    if not lines:
        en, es = "there is no course under the header. Add a row for each.", "no hay asignaturas bajo los títulos."
        raise tables[0].error(tables[0].header, None, Text(en, f"{es} Agregue una fila por cada una."))
    catalogue = Catalogue(list(lines), [course.name for courses in plain for course in courses])
    return [
        replace(course, prerequisites=groups, corequisites=corequisites, strict=strict)
        for table, courses in zip(tables, plain, strict=True)
        for course, groups, corequisites, strict in zip(
            courses,
            _parsed(table, "prerequisites", catalogue.prerequisites),
            _parsed(table, "corequisites", catalogue.courses),
            _parsed(table, "strict", catalogue.courses),
            strict=True,
        )
    ]


def _parsed(table: Table, name: str, parse: Callable[[str], Parsed]) -> list[Parsed]:
    values = []
    for row, cell in zip(table.rows, table.texts(name), strict=True):
        try:
            values.append(parse(cell))
        except InputError as error:
            raise table.error(row, name, error.message) from None
    return values


def _pin(cell: str) -> int | bool | None:
    """The term that a course is pinned to, or True for the one that it has."""
    flag = parse_flag(cell)
    return parse_term(cell) if flag is None or cell == "1" else flag or None


def _plain_courses(table: Table, lines: dict[str, int]) -> list[Course]:
    """The courses without their requisites. `lines` gathers the line of each id."""
    if "credits" not in table or not ("id" in table or "name" in table):
        en = 'a courses sheet needs the columns "id" and "credits". Add or rename them.'
        es = 'una hoja de asignaturas necesita las columnas "id" y "créditos". Agréguelas o cámbieles el nombre.'
        raise table.error(table.header, None, Text(en, es))
    key = "id" if "id" in table else "name"
    ids, names, credits = table.texts(key), table.texts("name"), table.numbers("credits", None)
    if all(re.fullmatch(r"\d+\.0", cell) for cell in ids):  # whole numbers, as some programs write them
        ids = [cell.removesuffix(".0") for cell in ids]
    terms, pins = _parsed(table, "term", parse_term), _parsed(table, "pinned", _pin)
    offered, undesired = _parsed(table, "offered", parse_terms), _parsed(table, "undesired", parse_numbered_terms)
    passed, spare = table.flags("passed"), table.unused()
    courses = []
    for at, (row, amount) in enumerate(zip(table.rows, credits, strict=True)):
        if not ids[at]:
            raise table.error(
                row, key, Text("the course has no id. Give it one.", "la asignatura no tiene id. Dele uno.")
            )
        if (first := lines.setdefault(ids[at], row.line)) != row.line:
            en, es = (
                f"{quoted(ids[at])} is also the id on line {first}.",
                f"{quoted(ids[at])} ya es el id de la línea {first}.",
            )
            raise table.error(row, key, Text(f"{en} Give each course its own.", f"{es} Dé a cada asignatura el suyo."))
        if amount is None or amount > MAX_CREDITS:
            en, es = f"write the credits, from 0 to {MAX_CREDITS}.", f"escriba los créditos, de 0 a {MAX_CREDITS}."
            raise table.error(row, "credits", Text(en, es))
        if pins[at] is True and terms[at] is None:
            en, es = "the course has no term to be pinned to. Write the term here.", "la asignatura no tiene período."
            raise table.error(row, "pinned", Text(en, f"{es} Escríbalo aquí."))
        courses.append(
            Course(
                str(ids[at]),
                int(amount) if amount.is_integer() else amount,
                str(names[at]),
                offered=offered[at],
                undesired=undesired[at],
                term=terms[at],
                pinned=terms[at] if pins[at] is True else pins[at],
                passed=passed[at],
                columns={title: cells[at] for title, cells in spare.items() if cells[at]},
            )
        )
    return courses


def cells(problem: CurriculumProblem, terms: Sequence[int | None]) -> list[dict[str, Value]]:
    """Each course's value for every field, as a sheet writes it, with these terms from 0."""
    ids = [course.id for course in problem.courses]
    degrees: list[list[str]] = [[] for _ in ids]
    for degree in problem.degrees:
        for index in degree.courses:
            degrees[index].append(degree.name)
    return [
        {
            "id": course.id,
            "name": course.name,
            "credits": course.credits,
            "prerequisites": write_groups(course.prerequisites, ids),
            "corequisites": write_groups(zip(course.corequisites), ids),
            "strict": write_groups(zip(course.strict), ids),
            "term": "" if term is None else term + 1,
            "offered": write_terms(course.offered),
            "pinned": "" if course.pinned is None else course.pinned + 1,
            "passed": "yes" if course.passed else "",
            "degrees": "; ".join(names),
            "undesired": write_terms(course.undesired),
        }
        for course, term, names in zip(problem.courses, terms, degrees, strict=True)
    ]


def arrange(
    problem: CurriculumProblem, values: list[dict[str, Value]], columns: Sequence[Sequence[Any]]
) -> list[list[Value]]:
    """A header and a row per course: the file's own (title, field) columns, then any other that holds something."""
    pairs = [(title, name) for title, name in columns]
    present = {name for _, name in pairs}
    pairs += [(name, name) for name in FIELDS if name not in present and any(row[name] != "" for row in values)]
    spare = dict.fromkeys(title for course in problem.courses for title in course.columns)
    pairs += [(title, None) for title in spare if (title, None) not in pairs]
    rows = [
        [row[name] if name else course.columns.get(title, "") for title, name in pairs]
        for course, row in zip(problem.courses, values, strict=True)
    ]
    return [[title for title, _ in pairs], *rows]


def rows(problem: CurriculumProblem, terms: Sequence[int | None]) -> list[list[Value]]:
    own = problem.layout.get("format") == "sheet"
    return arrange(problem, cells(problem, terms), problem.layout["columns"] if own else ())
