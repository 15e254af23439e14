"""Changes to a curriculum's courses, typed as the cells of a courses sheet are."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import count
from typing import Any

from hormiga.curriculum.problem import Course, CurriculumProblem, Degree
from hormiga.formats.curriculum.course_cells import (
    Catalogue,
    parse_names,
    parse_numbered_terms,
    parse_term,
    parse_terms,
)
from hormiga.formats.parsing.source import quoted
from hormiga.text import InputError, Text


def set_cell(problem: CurriculumProblem, index: int, field: str, text: str) -> CurriculumProblem:
    if field == "degrees":
        return _enrol(problem, index, parse_names(text))
    catalogue = Catalogue([course.id for course in problem.courses], [course.name for course in problem.courses])
    parsers: dict[str, Callable[[str], Any]] = {
        "id": str,
        "name": str,
        "credits": _credits,
        "prerequisites": catalogue.prerequisites,
        "corequisites": catalogue.courses,
        "strict": catalogue.courses,
        "offered": parse_terms,
        "undesired": parse_numbered_terms,
        "term": parse_term,
        "pinned": parse_term,
    }
    try:
        value = parsers[field](text.strip())
    except InputError as error:
        who = problem.label(index)
        raise InputError(Text(f"Course {who}: {error.message}", f"Asignatura {who}: {error.message.es}")) from None
    courses, layout = list(problem.courses), dict(problem.layout)
    if field == "id" and "additional" in layout:
        layout["additional"] = [value if key == courses[index].id else key for key in layout["additional"]]
    courses[index] = replace(courses[index], **{field: value})
    return replace(problem, courses=tuple(courses), layout=layout)


def add_course(problem: CurriculumProblem, degree: int | None = None) -> CurriculumProblem:
    """A new course has a free number for its id and the credits of the last one, and joins `degree` if given."""
    key = next(str(number) for number in count(problem.size + 1) if str(number) not in problem.index_of)
    degrees = list(problem.degrees)
    if degree is not None:
        degrees[degree] = replace(degrees[degree], courses=(*degrees[degree].courses, problem.size))
    return replace(
        problem, courses=(*problem.courses, Course(key, problem.courses[-1].credits)), degrees=tuple(degrees)
    )


def remove_course(problem: CurriculumProblem, index: int) -> CurriculumProblem:
    """The course also leaves every requisite and degree that names it."""

    def renumbered(courses: Iterable[int]) -> tuple[int, ...]:
        return tuple(course - (course > index) for course in courses if course != index)

    courses = tuple(
        replace(
            course,
            prerequisites=tuple(filter(None, map(renumbered, course.prerequisites))),
            corequisites=renumbered(course.corequisites),
            strict=renumbered(course.strict),
        )
        for position, course in enumerate(problem.courses)
        if position != index
    )
    degrees = tuple(replace(degree, courses=renumbered(degree.courses)) for degree in problem.degrees)
    planned = any(course.term is not None for course in courses)
    return replace(problem, courses=courses, degrees=degrees, objective=problem.objective if planned else "balance")


def _credits(text: str) -> float:
    if not re.fullmatch(r"\d{1,9}([.,]\d{0,2})?|\d{0,9}\.\d+", text, re.ASCII):
        en, es = f"{quoted(text)} is not a number of credits.", f"{quoted(text)} no es un número de créditos."
        raise InputError(Text(f"{en} Write it like 4 or 1.5.", f"{es} Escríbalo como 4 o 1,5."))
    amount = float(text.replace(",", "."))
    return int(amount) if amount.is_integer() else amount


def _enrol(problem: CurriculumProblem, index: int, names: list[str]) -> CurriculumProblem:
    """Puts the course in just these degrees. A new name makes a degree, and one that it leaves empty goes."""
    known = {degree.name for degree in problem.degrees}
    degrees = []
    for degree in (*problem.degrees, *(Degree(name, ()) for name in names if name not in known)):
        courses = sorted({*degree.courses, index} if degree.name in names else {*degree.courses} - {index})
        if courses:
            degrees.append(Degree(degree.name, tuple(courses)))
    return replace(problem, degrees=tuple(degrees))
