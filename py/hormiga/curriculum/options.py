"""What a user may change in a curriculum as it is read. Terms count from 1 here, and values may come as text."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from hormiga.curriculum.problem import CurriculumProblem, Limits
from hormiga.curriculum.validate import LIMIT_NAMES, check_terms
from hormiga.text import InputError, Text

OPTIONS = {
    "terms": Text("the number of terms", "el número de períodos"),
    "objective": Text(
        "balance: lowest peak, then evenness; moves: lowest peak, then fewest moves; repair: fewest moves",
        "balance: menor pico y luego uniformidad; moves: menor pico y luego menos cambios; repair: menos cambios",
    ),
    "min_credits": Text("the fewest credits in a term", "el mínimo de créditos por período"),
    "max_credits": Text("the most credits in a term", "el máximo de créditos por período"),
    "min_courses": Text("the fewest courses in a term", "el mínimo de asignaturas por período"),
    "max_courses": Text("the most courses in a term", "el máximo de asignaturas por período"),
    "term_limits": Text("a bound on one term, like 3:max_credits=6", "un límite de un período, como 3:max_credits=6"),
    "passed": Text("the ids of courses already passed", "los id de las asignaturas ya aprobadas"),
    "pinned": Text("a course and its term, like MAT101=2", "una asignatura y su período, como MAT101=2"),
    "calendar": Text(
        "a year's seasons from the first term, like spring,autumn",
        "las estaciones del año desde el primer período, como spring,autumn",
    ),
}


def apply_options(problem: CurriculumProblem, **options: Any) -> CurriculumProblem:
    """A copy of the problem with the `OPTIONS` that are not None."""
    given = {key: value for key, value in options.items() if value is not None}
    if unknown := [key for key in given if key not in OPTIONS]:
        name, known = unknown[0].replace("_", "-"), ", ".join(key.replace("_", "-") for key in OPTIONS)
        raise InputError(
            Text(
                f'Option "{name}" does not apply to a curriculum. Leave it out; these do: {known}.',
                f'La opción "{name}" no se aplica a un plan de estudios. Omítala; se aplican: {known}.',
            )
        )
    terms = _number(given.get("terms", problem.terms), "terms")
    check_terms(terms)
    term_limits = {term: limits for term, limits in problem.term_limits.items() if term < terms}
    for entry in _words(given.get("term_limits", ())):
        term, key, value = _term_limit(entry)
        term_limits[term] = replace(term_limits.get(term, Limits()), **{key: value})
    courses = list(problem.courses)
    for key in _ids(problem, given.get("passed", ())):
        courses[_index(problem, key)] = replace(courses[_index(problem, key)], passed=True)
    for key, term in _pins(problem, given.get("pinned", ())):
        courses[_index(problem, key)] = replace(courses[_index(problem, key)], pinned=term - 1)
    seasons = [word.lower().replace("fall", "autumn") for word in _words(given.get("calendar", problem.calendar))]
    return replace(
        problem,
        courses=tuple(courses),
        terms=terms,
        limits=replace(problem.limits, **{key: _number(given[key], key) for key in LIMIT_NAMES if key in given}),
        term_limits=term_limits,
        calendar=tuple(seasons),
        objective=given.get("objective", problem.objective),
        notes=tuple(note for note in problem.notes if not any(f"(--{key})" in note for key in given)),
    )


def _words(value: Any) -> list[str]:
    items = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return [word.strip() for item in items for word in re.split("[,;]", str(item)) if word.strip()]


def _ids(problem: CurriculumProblem, value: Any) -> list[str]:
    """Like `_words`, but an id that holds a comma stays whole."""
    items = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return [key for item in map(str, items) for key in ([item] if item in problem.index_of else _words(item))]


def _number(value: Any, name: str) -> Any:
    try:
        amount = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        amount = math.nan
    if not math.isfinite(amount):
        name = name.replace("_", "-")
        raise InputError(
            Text(
                f'Option {name} must be a number, not "{value}".', f'La opción {name} debe ser un número, no "{value}".'
            )
        )
    return int(amount) if amount.is_integer() else amount


def _index(problem: CurriculumProblem, key: str) -> int:
    if key not in problem.index_of:
        sample = ", ".join(course.id for course in problem.courses[:3])
        raise InputError(
            Text(
                f'There is no course with the id "{key}". Use the ids in the file, such as {sample}.',
                f'No hay una asignatura con el id "{key}". Use los id del archivo, como {sample}.',
            )
        )
    return problem.index_of[key]


def _term_limit(entry: str) -> tuple[int, str, Any]:
    found = re.fullmatch(r"(\d{1,3})\s*:\s*((?:min|max)[-_](?:credits|courses))\s*=\s*(.+)", entry)
    if not found:
        names = ", ".join(LIMIT_NAMES)
        raise InputError(
            Text(
                f'"{entry}" is not a bound on a term. Write it like 3:max_credits=6, with one of: {names}.',
                f'"{entry}" no es un límite de un período. Escríbalo como 3:max_credits=6, con uno de: {names}.',
            )
        )
    return int(found[1]) - 1, found[2].replace("-", "_"), _number(found[3], found[2])


def _pins(problem: CurriculumProblem, value: Any) -> list[tuple[str, int]]:
    """Courses and their terms. A bare id is pinned where the existing plan has it."""
    if isinstance(value, Mapping):
        return [(str(key), _number(term, "pin")) for key, term in value.items()]
    pins = []
    for entry in _ids(problem, value):
        key, equals, term = entry.rpartition("=")
        if equals and entry not in problem.index_of:
            pins.append((key.strip(), _number(term, "pin")))
        elif (existing := problem.courses[_index(problem, entry)].term) is not None:
            pins.append((entry, existing + 1))
        else:
            raise InputError(
                Text(
                    f'"{entry}" has no term to be pinned to. Give one, like {entry}=2.',
                    f'"{entry}" no tiene un período donde fijarse. Indique uno, como {entry}=2.',
                )
            )
    return pins
