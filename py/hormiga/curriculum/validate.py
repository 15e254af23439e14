"""Refuses a curriculum that makes no sense. One that is merely impossible is for `explain`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

from hormiga.curriculum.course import SEASONS, Course, Degree, Limits, members
from hormiga.curriculum.fields import MAX_AMOUNT, STORED, Field
from hormiga.text import InputError, Text

MAX_COURSES = 2000
MAX_TERMS = 60
MAX_DEGREES = 200
MAX_CREDITS = MAX_AMOUNT

LIMIT_NAMES = {
    "min_credits": Text("minimum of credits", "mínimo de créditos"),
    "max_credits": Text("maximum of credits", "máximo de créditos"),
    "min_courses": Text("minimum of courses", "mínimo de asignaturas"),
    "max_courses": Text("maximum of courses", "máximo de asignaturas"),
}


def _refuse(en: str, es: str) -> NoReturn:
    raise InputError(Text(en, es))


def _within(value: Any, low: float, high: float, *, whole: bool = True) -> bool:
    if isinstance(value, bool | str) or not hasattr(value, "__index__" if whole else "__float__"):
        return False
    return bool(low <= value <= high)


def check_size(courses: int) -> None:
    if courses > MAX_COURSES:
        _refuse(
            f"There are {courses} courses, and the limit is {MAX_COURSES}. Split the curriculum into parts.",
            f"Hay {courses} asignaturas y el límite es {MAX_COURSES}. Divida el plan de estudios en partes.",
        )


def check_terms(terms: Any) -> None:
    if not _within(terms, 1, MAX_TERMS):
        _refuse(
            f"The number of terms must be a whole number from 1 to {MAX_TERMS}, not {terms}.",
            f"El número de períodos debe ser un entero de 1 a {MAX_TERMS}, no {terms}.",
        )


def label(course: Course) -> str:
    name = course.name if course.code == course.id else course.title
    return f'"{name}" ({course.id})' if name and name != course.id else f'"{course.id}"'


def check_courses(courses: Sequence[Course], planned: int, degrees: bool) -> None:
    """The first `planned` are to be planned, and the rest are electives."""
    if not planned:
        _refuse("There are no courses. Add at least one.", "No hay asignaturas. Agregue al menos una.")
    check_size(len(courses))
    for position, course in enumerate(courses, 1):
        if not isinstance(course.id, str) or not course.id.strip():
            _refuse(
                f"Course number {position} has no id. Give it one.", f"La asignatura {position} no tiene id. Dele uno."
            )
    uses = Counter(course.id for course in courses)
    for index, course in enumerate(courses):
        others, options = range(planned if index < planned else len(courses)), range(planned, len(courses))
        faults = (_field_fault(f, getattr(course, f.name), options if f.name == "options" else others) for f in STORED)
        if fault := next(filter(None, faults), None) or _course_fault(course, index, uses[course.id], degrees):
            _refuse(f"Course {label(course)}: {fault}", f"Asignatura {label(course)}: {fault.es}")


def _field_fault(field: Field, value: Any, known: range) -> Text | None:
    if (value is None or (isinstance(value, tuple) and not value)) and field.name != "credits":
        return None
    if field.type == "number" and not _within(value, 0, MAX_AMOUNT, whole=False):
        return Text(
            f"{field.label.lower()} must be a number from 0 to {MAX_AMOUNT}, not {value}.",
            f"el valor de {field.label.es.lower()} debe ser un número de 0 a {MAX_AMOUNT}, no {value}.",
        )
    if field.type in ("courses", "choices"):
        groups = [members(entry) if field.type == "choices" else (entry,) for entry in value]
        if not all(group and all(_within(other, known.start, known.stop - 1) for other in group) for group in groups):
            return Text("a requisite is not one of the courses.", "un requisito no es una de las asignaturas.")
    if field.type in ("term", "terms", "seasons"):
        named = (*SEASONS, "odd", "even") if field.type == "seasons" else ()
        for term in [value] if field.type == "term" else value:
            if term not in named and not _within(term, 0, MAX_TERMS - 1):
                shown = term + 1 if isinstance(term, int) else term
                return Text(
                    f"a term must be a whole number from 1 to {MAX_TERMS}, not {shown}.",
                    f"un período debe ser un entero de 1 a {MAX_TERMS}, no {shown}.",
                )
    return None


def _course_fault(course: Course, index: int, namesakes: int, degrees: bool) -> Text | None:
    if namesakes > 1:
        return Text(
            "another course has the same id. Give each its own.", "otra tiene el mismo id. Dé a cada una el suyo."
        )
    if index in course.apart:
        return Text(
            "it cannot be kept apart from itself. Name another.", "no puede ir separada de sí misma. Nombre otra."
        )
    if not {other for group in course.prerequisites for other in group}.issuperset(course.concurrent):
        return Text(
            "only its prerequisites may be concurrent. List that course as a co-requisite instead.",
            "solo sus prerrequisitos pueden ser simultáneos. Indique esa asignatura como correquisito.",
        )
    if course.undesired and not degrees:
        return Text(
            "undesired terms count only in a problem with degrees. List the terms in which it is offered instead.",
            "los períodos no deseados solo cuentan si hay carreras. Indique en su lugar los períodos en que se dicta.",
        )
    if degrees and course.earned:
        return Text(
            "credits earned differ from one degree to another. Give its earliest term instead.",
            "los créditos aprobados varían de una carrera a otra. Indique en su lugar su período mínimo.",
        )
    if degrees and (course.second_load or course.options):
        return Text(
            "a second load and a slot's options need a single programme. Leave them out, or plan one degree at a time.",
            "la segunda carga y las opciones de un cupo exigen una sola carrera. Omítalas o planifique una a la vez.",
        )
    return None


def check_limits(limits: Limits, term_limits: Mapping[int, Limits], terms: int) -> None:
    _validate_limits(limits, Text("The", "El"))
    for term, own in term_limits.items():
        if not _within(term, 0, terms - 1):
            _refuse(
                f"Bounds are given for term {term + 1}, but terms run from 1 to {terms}.",
                f"Hay límites para el período {term + 1}, pero los períodos van de 1 a {terms}.",
            )
        _validate_limits(own, Text(f"Term {term + 1}: the", f"Período {term + 1}: el"))


def _validate_limits(limits: Limits, where: Text) -> None:
    for key, name in LIMIT_NAMES.items():
        value, whole = getattr(limits, key), key.endswith("courses")
        if value is not None and not _within(value, 0, MAX_CREDITS * MAX_COURSES, whole=whole):
            en, es = ("a whole number", "un número entero") if whole else ("a number", "un número")
            _refuse(
                f"{where} {name} must be {en} from 0, not {value}.",
                f"{where.es} {name.es} debe ser {es} desde 0, no {value}.",
            )


def check_aim(objective: str, objectives: Sequence[str], max_moves: int | None, planned: bool) -> None:
    if objective not in objectives:
        known = ", ".join(objectives)
        _refuse(
            f'A curriculum has no objective "{objective}". Choose one of: {known}.',
            f'Un plan de estudios no tiene el objetivo "{objective}". Elija uno de: {known}.',
        )
    if max_moves is not None and not _within(max_moves, 0, MAX_COURSES):
        _refuse(
            f"The most moves must be a whole number from 0 to {MAX_COURSES}, not {max_moves}.",
            f"El máximo de cambios debe ser un entero de 0 a {MAX_COURSES}, no {max_moves}.",
        )
    if not planned and (max_moves is not None or objective not in ("balance", "near")):
        _refuse(
            "Moves are counted from an existing plan, but no course has a term. Give terms, or balance instead.",
            "Los cambios se cuentan desde un plan existente, pero ninguna asignatura tiene período. "
            "Indique los períodos o elija equilibrar.",
        )


def check_calendar(calendar: Sequence[str], system: str) -> None:
    if not calendar or not all(season in SEASONS for season in calendar):
        known = ", ".join(SEASONS)
        _refuse(
            f"The calendar must list a year's terms in order, each one of: {known}.",
            f"El calendario debe enumerar en orden los períodos de un año, cada uno de: {known}.",
        )
    if system not in ("semester", "quarter"):
        _refuse(
            f'The system must be semester or quarter, not "{system}".',
            f'El sistema debe ser semester o quarter, no "{system}".',
        )


def check_degrees(degrees: Sequence[Degree], size: int, weights: Sequence[float]) -> None:
    if len(degrees) > MAX_DEGREES:
        _refuse(
            f"There are {len(degrees)} degrees, and the limit is {MAX_DEGREES}. Split them into groups.",
            f"Hay {len(degrees)} carreras y el límite es {MAX_DEGREES}. Divídalas en grupos.",
        )
    for degree in degrees:
        known = all(_within(course, 0, size - 1) for course in degree.courses)
        if not known or len(set(degree.courses)) < len(degree.courses):
            _refuse(
                f'Degree "{degree.name}" lists a course twice, or one that does not exist.',
                f'La carrera "{degree.name}" incluye una asignatura dos veces, o una que no existe.',
            )
    for weight in weights:
        if not _within(weight, 0, 1e9, whole=False):
            _refuse(
                f"A weight must be a number from 0, not {weight}.", f"Un peso debe ser un número desde 0, no {weight}."
            )
