"""A curriculum as the cells and rows of a courses sheet."""

from __future__ import annotations

from collections.abc import Sequence

from hormiga.curriculum.course import Course
from hormiga.curriculum.fields import FIELDS, STORED, Field
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.formats.curriculum.course_cells import write_groups, write_terms
from hormiga.formats.tables.sheets import Value


def _cell(course: Course, field: Field, ids: Sequence[str]) -> Value:
    value = getattr(course, field.name)
    match field.type:
        case "courses" | "choices":
            return write_groups(value, ids)
        case "terms" | "seasons":
            return write_terms(value)
        case "term":
            return "" if value is None else value + 1
        case "flag":
            return "yes" if value else ""
    return "" if value is None else value


def cells(problem: CurriculumProblem, terms: Sequence[int | None]) -> list[dict[str, Value]]:
    """Each listed course's value for every field, as a sheet writes it. `terms`, from 0, are for the planned ones."""
    ids = [course.id for course in problem.listed]
    degrees: list[list[str]] = [[] for _ in ids]
    for degree in problem.degrees:
        for index in degree.courses:
            degrees[index].append(degree.name)
    return [
        dict.fromkeys((field.name for field in FIELDS), "")
        | {field.name: _cell(course, field, ids) for field in STORED}
        | {"term": "" if term is None else term + 1, "degrees": "; ".join(names)}
        for course, term, names in zip(problem.listed, [*terms, *[None] * len(problem.electives)], degrees, strict=True)
    ]


def arrange(
    problem: CurriculumProblem, values: list[dict[str, Value]], columns: Sequence[Sequence[str | None]]
) -> list[list[Value]]:
    """A header and a row per course: the file's own (title, field) columns, then any other that holds something."""
    pairs = [(str(title), name) for title, name in columns]
    present = {name for _, name in pairs}
    pairs += [(f.name, f.name) for f in FIELDS if f.name not in present and any(row[f.name] != "" for row in values)]
    spare = dict.fromkeys(title for course in problem.listed for title in course.columns)
    pairs += [(title, None) for title in spare if (title, None) not in pairs]
    firsts = [name not in (other for _, other in pairs[:at]) for at, (_, name) in enumerate(pairs)]
    rows = [
        [
            course.columns.get(title, "") if not name else row[name] if first else ""
            for (title, name), first in zip(pairs, firsts, strict=True)
        ]
        for course, row in zip(problem.listed, values, strict=True)
    ]
    return [[title for title, _ in pairs], *rows]


def rows(problem: CurriculumProblem, terms: Sequence[int | None]) -> list[list[Value]]:
    """In the file's own layout, and with its own names for the terms if it has one for each."""
    layout = problem.layout if problem.layout.get("format") == "sheet" else {}
    values, labels = cells(problem, terms), layout.get("labels", ())
    if all(term is None or (term < len(labels) and labels[term]) for term in terms):
        for row, term in zip(values, terms, strict=False):
            if term is not None:
                row["year"], row["term"] = (int(cell) if cell.isdecimal() else cell for cell in labels[term])
    return arrange(problem, values, layout.get("columns", ()))
