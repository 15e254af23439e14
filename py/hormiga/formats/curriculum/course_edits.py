"""Changes to a curriculum's courses, typed as the cells of a courses sheet are."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from hormiga.curriculum.course import Course, Degree
from hormiga.curriculum.electives import renumbered, set_aside
from hormiga.curriculum.fields import FIELD, Type
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.formats.curriculum.course_cells import (
    parse_names,
    parse_numbered_terms,
    parse_offering,
    parse_passed,
    parse_term,
)
from hormiga.formats.curriculum.course_index import CourseIndex
from hormiga.formats.curriculum.course_rules import LINKS, Programme, with_cell
from hormiga.formats.parsing.source import quoted
from hormiga.text import InputError, Text


def set_cell(problem: CurriculumProblem, index: int, field: str, text: str) -> CurriculumProblem:
    """`index` is among the listed courses. What is doubtful is refused, since its writer is there to say."""
    if field == "degrees":
        return _enrol(problem, index, parse_names(text))
    courses, layout = list(problem.listed), dict(problem.layout)
    try:
        courses[index] = _retyped(problem, courses[index], field, text.strip())
    except InputError as error:
        who = problem.label(index)
        raise InputError(Text(f"Course {who}: {error.message}", f"Asignatura {who}: {error.message.es}")) from None
    if field == "id" and "additional" in layout:
        old, new = problem.listed[index].id, courses[index].id
        layout["additional"] = [new if key == old else key for key in layout["additional"]]
    return _with_courses(problem, courses, problem.degrees, layout)


def _retyped(problem: CurriculumProblem, course: Course, field: str, text: str) -> Course:
    if field not in LINKS:
        parsers: dict[Type, Callable[[str], object]] = {
            "text": str,
            "number": lambda cell: _amount(cell) if cell or field == "credits" else None,
            "flag": lambda cell: bool(cell) and parse_passed(cell),
            "term": parse_term,
            "terms": parse_numbered_terms,
            "seasons": lambda cell: parse_offering(cell)[0],
        }
        return replace(course, **{field: parsers[FIELD[field].type](text)})  # type: ignore[arg-type]
    programme = Programme(CourseIndex(problem.listed), problem.terms, problem.calendar, bool(problem.degrees))
    blank = replace(course, **{field: None if field == "earned" else ()})  # type: ignore[arg-type]
    course, read = with_cell(blank, field, text, programme)
    if read.doubts:
        raise InputError(read.doubts[0])
    listed = {other for group in course.prerequisites for other in group}
    return replace(course, concurrent=tuple(other for other in course.concurrent if other in listed))


def _with_courses(
    problem: CurriculumProblem, listed: Sequence[Course], degrees: Sequence[Degree], layout: Mapping[str, object]
) -> CurriculumProblem:
    """With no term left, there is no plan to stay near."""
    courses, electives = set_aside(listed)
    planned = any(course.term is not None for course in courses)
    objective, most = (problem.objective, problem.max_moves) if planned else ("balance", None)
    return replace(
        problem,
        courses=courses,
        electives=electives,
        degrees=tuple(degrees),
        layout=layout,
        objective=objective,
        max_moves=most,
    )


def add_course(problem: CurriculumProblem, degree: int | None = None) -> CurriculumProblem:
    """A new course has a free number for its id and the credits of the last one, and joins `degree` if given."""
    ids = {course.id for course in problem.listed}
    key = next(str(number) for number in count(problem.size + 1) if str(number) not in ids)
    degrees = list(problem.degrees)
    if degree is not None:
        degrees[degree] = replace(degrees[degree], courses=(*degrees[degree].courses, problem.size))
    return _with_courses(problem, [*problem.listed, Course(key, problem.courses[-1].credits)], degrees, problem.layout)


def remove_course(problem: CurriculumProblem, index: int) -> CurriculumProblem:
    """The course also leaves every requisite and degree that names it."""
    numbers = {old: old - (old > index) for old in range(len(problem.listed)) if old != index}
    courses = [renumbered(problem.listed[old], numbers) for old in numbers]
    degrees = [replace(d, courses=tuple(numbers[c] for c in d.courses if c != index)) for d in problem.degrees]
    return _with_courses(problem, courses, degrees, problem.layout)


def _amount(text: str) -> float:
    if not re.fullmatch(r"\d{1,9}([.,]\d{0,2})?|\d{0,9}\.\d+", text, re.ASCII):
        en, es = f"{quoted(text)} is not a number.", f"{quoted(text)} no es un número."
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
