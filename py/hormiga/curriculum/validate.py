"""Refuses a curriculum that makes no sense. One that is merely impossible is for `explain`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NoReturn

from hormiga.text import InputError, Text

if TYPE_CHECKING:
    from hormiga.curriculum.problem import CurriculumProblem, Limits

MAX_COURSES = 2000
MAX_TERMS = 60
MAX_DEGREES = 200
MAX_CREDITS = 100_000
OBJECTIVES = ("balance", "moves", "repair")
SEASONS = ("autumn", "winter", "spring", "summer")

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


def validate(problem: CurriculumProblem) -> None:
    if not problem.courses:
        _refuse("There are no courses. Add at least one.", "No hay asignaturas. Agregue al menos una.")
    check_size(problem.size)
    check_terms(problem.terms)
    for index in range(problem.size):
        _validate_course(problem, index)
    _validate_limits(problem.limits, Text("The", "El"))
    for term, limits in problem.term_limits.items():
        if not _within(term, 0, problem.terms - 1):
            _refuse(
                f"Bounds are given for term {term + 1}, but terms run from 1 to {problem.terms}.",
                f"Hay límites para el período {term + 1}, pero los períodos van de 1 a {problem.terms}.",
            )
        _validate_limits(limits, Text(f"Term {term + 1}: the", f"Período {term + 1}: el"))
    _validate_choices(problem)
    _validate_degrees(problem)


def _validate_course(problem: CurriculumProblem, index: int) -> None:
    course, who = problem.courses[index], problem.label(index)

    def refuse(en: str, es: str) -> NoReturn:
        _refuse(f"Course {who}: {en}", f"Asignatura {who}: {es}")

    if not isinstance(course.id, str) or not course.id.strip():
        _refuse(
            f"Course number {index + 1} has no id. Give it one.", f"La asignatura {index + 1} no tiene id. Dele uno."
        )
    if problem.index_of[course.id] != index:
        refuse("another course has the same id. Give each its own.", "otra tiene el mismo id. Dé a cada una el suyo.")
    if not _within(course.credits, 0, MAX_CREDITS, whole=False):
        refuse(
            f"credits must be a number from 0 to {MAX_CREDITS}, not {course.credits}.",
            f"los créditos deben ser un número de 0 a {MAX_CREDITS}, no {course.credits}.",
        )
    groups = (*course.prerequisites, course.corequisites, course.strict)
    if not all(course.prerequisites) or not all(_within(c, 0, problem.size - 1) for group in groups for c in group):
        refuse("a requisite is not one of the courses.", "un requisito no es una de las asignaturas.")
    offered = [term for term in course.offered if term not in (*SEASONS, "odd", "even")]
    for term in (course.term, course.pinned, *offered, *course.undesired):
        if term is not None and not _within(term, 0, MAX_TERMS - 1):
            shown = term + 1 if isinstance(term, int) else term
            refuse(
                f"a term must be a whole number from 1 to {MAX_TERMS}, not {shown}.",
                f"un período debe ser un entero de 1 a {MAX_TERMS}, no {shown}.",
            )
    if course.undesired and not problem.degrees:
        refuse(
            "undesired terms count only in a problem with degrees. List the terms in which it is offered instead.",
            "los períodos no deseados solo cuentan si hay carreras. Indique en su lugar los períodos en que se dicta.",
        )


def _validate_limits(limits: Limits, where: Text) -> None:
    for key, name in LIMIT_NAMES.items():
        value, whole = getattr(limits, key), key.endswith("courses")
        if value is not None and not _within(value, 0, MAX_CREDITS * MAX_COURSES, whole=whole):
            en, es = ("a whole number", "un número entero") if whole else ("a number", "un número")
            _refuse(
                f"{where} {name} must be {en} from 0, not {value}.",
                f"{where.es} {name.es} debe ser {es} desde 0, no {value}.",
            )


def _validate_choices(problem: CurriculumProblem) -> None:
    if problem.objective not in OBJECTIVES:
        known = ", ".join(OBJECTIVES)
        _refuse(
            f'A curriculum has no objective "{problem.objective}". Choose one of: {known}.',
            f'Un plan de estudios no tiene el objetivo "{problem.objective}". Elija uno de: {known}.',
        )
    if problem.objective != "balance" and all(course.term is None for course in problem.courses):
        _refuse(
            "Moves are counted from an existing plan, but no course has a term. Give terms, or balance instead.",
            "Los cambios se cuentan desde un plan existente, pero ninguna asignatura tiene período. "
            "Indique los períodos o elija equilibrar.",
        )
    if not problem.calendar or not all(season in SEASONS for season in problem.calendar):
        known = ", ".join(SEASONS)
        _refuse(
            f"The calendar must list a year's terms in order, each one of: {known}.",
            f"El calendario debe enumerar en orden los períodos de un año, cada uno de: {known}.",
        )
    if problem.system not in ("semester", "quarter"):
        _refuse(
            f'The system must be semester or quarter, not "{problem.system}".',
            f'El sistema debe ser semester o quarter, no "{problem.system}".',
        )


def _validate_degrees(problem: CurriculumProblem) -> None:
    if len(problem.degrees) > MAX_DEGREES:
        _refuse(
            f"There are {len(problem.degrees)} degrees, and the limit is {MAX_DEGREES}. Split them into groups.",
            f"Hay {len(problem.degrees)} carreras y el límite es {MAX_DEGREES}. Divídalas en grupos.",
        )
    for degree in problem.degrees:
        known = all(_within(course, 0, problem.size - 1) for course in degree.courses)
        if not known or len(set(degree.courses)) < len(degree.courses):
            _refuse(
                f'Degree "{degree.name}" lists a course twice, or one that does not exist.',
                f'La carrera "{degree.name}" incluye una asignatura dos veces, o una que no existe.',
            )
    for weight in (problem.balance_weight, problem.undesired_weight):
        if not _within(weight, 0, 1e9, whole=False):
            _refuse(
                f"A weight must be a number from 0, not {weight}.", f"Un peso debe ser un número desde 0, no {weight}."
            )
