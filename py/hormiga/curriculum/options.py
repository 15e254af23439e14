"""What a user may change in a curriculum as it is read. Terms count from 1 here, and values may come as text."""

from __future__ import annotations

import math
import re
import statistics
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from hormiga.curriculum.course import NUMBER_HEADERS, SEASON_WORDS, Course, Limits
from hormiga.curriculum.electives import set_aside
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.validate import LIMIT_NAMES, check_terms
from hormiga.text import InputError, Text

LIGHT = 0.45  # of the median load: terms that are this light every year look like summers

OPTIONS = {
    "terms": Text("the number of terms", "el número de períodos"),
    "objective": Text(
        "the lowest peak, then the least shifts (near), evenness (balance) or fewest moves (moves); or repair",
        "el menor pico y luego cercanía al plan (near), uniformidad (balance) o menos cambios (moves); o repair",
    ),
    "max_moves": Text(
        "the most courses that may leave their term", "el máximo de asignaturas que pueden cambiar de período"
    ),
    "second_load": Text(
        "a column to balance after the credits, such as hours",
        "una columna que equilibrar tras los créditos, como las horas",
    ),
    "light_terms": Text(
        "terms to keep light, like 3,6 or summer", "períodos que deben quedar livianos, como 3,6 o verano"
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
    terms = as_number(given.get("terms", problem.terms), "terms")
    check_terms(terms)
    term_limits = {term: limits for term, limits in problem.term_limits.items() if term < terms}
    seasons = [_season(word) for word in _words(given.get("calendar", problem.calendar))]
    for word in _words(given.get("light_terms", ())):
        term_limits |= light_limits(problem.courses, terms, _terms_named(word, seasons, terms))
    for entry in _words(given.get("term_limits", ())):
        word, key, value = _term_limit(entry)
        for term in _terms_named(word, seasons, terms):
            term_limits[term] = replace(term_limits.get(term, Limits()), **{key: value})
    courses, second_name = list(problem.listed), problem.second_name
    if "second_load" in given:
        courses, second_name = _with_second_load(problem, str(given["second_load"]))
    for key in _ids(problem, given.get("passed", ())):
        electives = {course.id: at for at, course in enumerate(problem.electives, problem.size)}
        index = electives[key] if key in electives else index_of(problem, key)
        courses[index] = replace(courses[index], passed=True)
    for key, term in _pins(problem, given.get("pinned", ())):
        courses[index_of(problem, key)] = replace(courses[index_of(problem, key)], pinned=term - 1)
    planned, aside = set_aside(courses)
    return replace(
        problem,
        courses=planned,
        electives=aside,
        terms=terms,
        limits=replace(problem.limits, **{key: as_number(given[key], key) for key in LIMIT_NAMES if key in given}),
        term_limits=term_limits,
        calendar=tuple(seasons),
        objective=given.get("objective", problem.objective),
        max_moves=as_number(given["max_moves"], "max_moves") if "max_moves" in given else problem.max_moves,
        second_name=second_name,
        fates=tuple(f._replace(field="second_load") if f.header == second_name else f for f in problem.fates),
        notes=tuple(note for note in problem.notes if not any(f"(--{k.replace('_', '-')}" in note for k in given)),
    )


def light_limits(courses: Sequence[Course], terms: int, light: Iterable[int]) -> dict[int, Limits]:
    """Bounds that let these terms carry no more than they do now or, with no existing plan, half the mean."""
    pending = [course for course in courses if not course.passed]
    if all(course.term is None for course in courses):
        most = dict.fromkeys(light, float(math.ceil(sum(course.credits for course in pending) / terms / 2)))
    else:
        most = {term: round(math.fsum(c.credits for c in pending if c.term == term), 6) for term in light}
    return {term: Limits(0, int(load) if load.is_integer() else load, 0) for term, load in most.items()}


def seeming_summers(problem: CurriculumProblem) -> list[int]:
    """Every third or fourth term, if the existing plan has them all light and no bound keeps them so."""
    loads = [sum(c.credits for c in problem.courses if c.term == term) for term in range(problem.terms)]
    for length in (3, 4) if not (problem.term_limits or problem.degrees) else ():
        terms = list(range(length - 1, problem.terms - 1, length))
        if len(terms) > 1 and all(loads[term] < LIGHT * statistics.median(loads) for term in terms):
            return terms
    return []


def numeric_columns(problem: CurriculumProblem) -> dict[str, list[float | None]]:
    """The columns that no field reads and that hold only amounts, such as 12, 4,5 or 35%."""
    found = {}
    for title in dict.fromkeys(title for course in problem.courses for title in course.columns):
        cells = [course.columns.get(title, "").strip("%-–— ").replace(",", ".") for course in problem.courses]
        if (
            title.lower() not in NUMBER_HEADERS
            and any(cells)
            and all(re.fullmatch(r"(\d{1,5}(\.\d*)?|\.\d+)?", cell, re.ASCII) for cell in cells)
        ):
            found[title] = [as_number(cell, title) if cell else None for cell in cells]
    return found


def _with_second_load(problem: CurriculumProblem, name: str) -> tuple[list[Course], str]:
    """The courses with that column as their second load, and its title. "none" takes it away."""
    columns = numeric_columns(problem)
    title = next((title for title in columns if title.casefold() == name.strip().casefold()), "")
    if not title and name != "none":
        known = ", ".join(columns) or "-"
        raise InputError(
            Text(
                f'There is no spare column of numbers called "{name}" to balance. These are: {known}.',
                f'No hay una columna libre de números llamada "{name}" que equilibrar. Lo son: {known}.',
            )
        )
    amounts = columns[title] if title else [None] * problem.size
    courses = [replace(c, second_load=amount) for c, amount in zip(problem.courses, amounts, strict=True)]
    return [*courses, *problem.electives], title


def _season(word: str) -> str:
    return SEASON_WORDS.get(word.lower().replace("ñ", "n"), word.lower())


def _terms_named(word: str, seasons: Sequence[str], terms: int) -> list[int]:
    if re.fullmatch(r"\d{1,3}", word, re.ASCII):
        return [int(word) - 1]
    if _season(word) not in seasons:
        known = ",".join(seasons)
        raise InputError(
            Text(
                f'"{word}" is neither a term nor a season of the calendar, which is {known}. '
                "Give a term's number, or a calendar such as autumn,spring,summer.",
                f'"{word}" no es un período ni una estación del calendario, que es {known}. '
                "Indique el número del período, o un calendario como autumn,spring,summer.",
            )
        )
    return [term for term in range(terms) if seasons[term % len(seasons)] == _season(word)]


def _words(value: Any) -> list[str]:
    items = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return [word.strip() for item in items for word in re.split("[,;]", str(item)) if word.strip()]


def _ids(problem: CurriculumProblem, value: Any) -> list[str]:
    """Like `_words`, but an id that holds a comma stays whole."""
    items = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return [key for item in map(str, items) for key in ([item] if item in problem.index_of else _words(item))]


def as_number(value: Any, name: str) -> Any:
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


def index_of(problem: CurriculumProblem, key: str) -> int:
    """The course with this id or, failing that, the only one with this code or name."""
    if key not in problem.index_of:
        plain = key.replace(" ", "").casefold()
        spellings = ({text.replace(" ", "").casefold() for text in (c.id, c.code, c.name)} for c in problem.courses)
        if plain and len(found := [at for at, known in enumerate(spellings) if plain in known]) == 1:
            return found[0]
        sample = ", ".join(course.id for course in problem.courses[:3])
        raise InputError(
            Text(
                f'There is no course with the id "{key}". Use the ids in the file, such as {sample}.',
                f'No hay una asignatura con el id "{key}". Use los id del archivo, como {sample}.',
            )
        )
    return problem.index_of[key]


def _term_limit(entry: str) -> tuple[str, str, Any]:
    found = re.fullmatch(r"(\w{1,12})\s*:\s*((?:min|max)[-_](?:credits|courses))\s*=\s*(.+)", entry)
    if not found:
        names = ", ".join(LIMIT_NAMES)
        raise InputError(
            Text(
                f'"{entry}" is not a bound on a term. Write it like 3:max_credits=6, with one of: {names}.',
                f'"{entry}" no es un límite de un período. Escríbalo como 3:max_credits=6, con uno de: {names}.',
            )
        )
    return found[1], found[2].replace("-", "_"), as_number(found[3], found[2])


def _pins(problem: CurriculumProblem, value: Any) -> list[tuple[str, int]]:
    """Courses and their terms. A bare id is pinned where the existing plan has it."""
    if isinstance(value, Mapping):
        return [(str(key), as_number(term, "pin")) for key, term in value.items()]
    pins = []
    for entry in _ids(problem, value):
        key, equals, term = entry.rpartition("=")
        if equals and entry not in problem.index_of:
            pins.append((key.strip(), as_number(term, "pin")))
        elif (existing := problem.courses[index_of(problem, entry)].term) is not None:
            pins.append((entry, existing + 1))
        else:
            raise InputError(
                Text(
                    f'"{entry}" has no term to be pinned to. Give one, like {entry}=2.',
                    f'"{entry}" no tiene un período donde fijarse. Indique uno, como {entry}=2.',
                )
            )
    return pins
