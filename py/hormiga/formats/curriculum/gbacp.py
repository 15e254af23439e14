"""The generalised problem, in which degrees share courses: PyCSP3's JSON, MiniZinc's dzn, and the original .gbac."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any

from hormiga.curriculum.problem import Course, CurriculumProblem, Degree, Limits
from hormiga.curriculum.validate import MAX_TERMS, check_terms
from hormiga.formats.parsing.assignments import Assignments, Token, assigns
from hormiga.formats.parsing.source import Source, limit_courses, quoted
from hormiga.text import InputError, Text

_SECTIONS = ("COURSES", "CURRICULA", "PRECEDENCES", "UNDESIRED_PERIODS")
_SPELLINGS = {
    "COURSE_LOAD": "MIN_MAX_COURSE_LOAD_PER_PERIOD",
    "NUM_PREREQUISITES": "NUM_PRECEDENCES",
    "PREREQUISITES": "PRECEDENCES",
}
_CALENDARS = {1: ("autumn",), 3: ("autumn", "winter", "spring"), 4: ("autumn", "winter", "spring", "summer")}


def recognises(source: Source) -> bool:
    if isinstance(source.json, dict):
        return "curricula" in source.json or "courseLoads" in source.json
    return _is_gbac(source) or (
        "=" in source.head and any(assigns(source.text, n) for n in ("n_curricula", "courses_of"))
    )


def read(source: Source) -> CurriculumProblem:
    if source.json is not None:
        return _read_json(source)
    return _read_gbac(source) if _is_gbac(source) else _read_dzn(source)


def _is_gbac(source: Source) -> bool:
    return bool(re.search(r"^[ \t]*(NUM_CURRICULA|PERIODS_PER_YEAR)\s*:", source.head, re.MULTILINE | re.IGNORECASE))


def _courses(
    credits: dict[str, float], precedences: Iterable[Sequence[int]], undesired: Iterable[Sequence[int]]
) -> tuple[Course, ...]:
    """From (earlier, later) and (course, term) pairs."""
    needs: list[set[tuple[int]]] = [set() for _ in credits]
    avoided: list[set[int]] = [set() for _ in credits]
    for earlier, later in precedences:
        needs[later].add((earlier,))
    for course, term in undesired:
        avoided[course].add(term)
    return tuple(
        Course(key, amount, prerequisites=tuple(sorted(groups)), undesired=tuple(sorted(terms)))
        for (key, amount), groups, terms in zip(credits.items(), needs, avoided, strict=True)
    )


def _every_year(pairs: Iterable[Sequence[int]], per_year: int, terms: int) -> list[tuple[int, int]]:
    return [(course, term) for course, first in pairs for term in range(first, terms, per_year)]


def _numbered(groups: Iterable[Iterable[int]]) -> tuple[Degree, ...]:
    degrees = tuple(Degree(str(n), tuple(dict.fromkeys(courses))) for n, courses in enumerate(groups, 1))
    if not degrees:
        raise InputError(Text("The file lists no curricula. Add one.", "El archivo no tiene carreras. Agregue una."))
    return degrees


def _read_json(source: Source) -> CurriculumProblem:
    def refuse(place: str, en: str, es: str) -> InputError:
        return InputError(Text(f"{place} should be {en}. Correct it.", f"{place} debería ser {es}. Corríjalo."))

    def whole(value: Any, place: str, low: int, high: int) -> int:
        if isinstance(value, bool) or not isinstance(value, int | float) or value % 1 or not low <= value <= high:
            raise refuse(place, f"a whole number from {low} to {high}", f"un número entero de {low} a {high}")
        return int(value)

    def listed(value: Any, place: str) -> list[tuple[Any, str]]:
        if not isinstance(value, list):
            raise refuse(place, "a list", "una lista")
        return [(item, f"{place}[{at}]") for at, item in enumerate(value)]

    def pairs(key: str, second: int) -> Iterable[tuple[int, int]]:
        for pair, place in listed([] if document.get(key) is None else document[key], key):
            if not isinstance(pair, list) or len(pair) != 2:
                raise refuse(place, "a pair of numbers", "un par de números")
            yield whole(pair[0], f"{place}[0]", 0, last), whole(pair[1], f"{place}[1]", 0, second)

    document = source.json
    years, per_year = (whole(document.get(key), key, 1, MAX_TERMS) for key in ("nYears", "nPeriodsPerYear"))
    check_terms(years * per_year)
    loads, bounds = listed(document.get("courseLoads"), "courseLoads"), document.get("loadBounds")
    limit_courses(len(loads))
    if not isinstance(bounds, dict):
        raise refuse("loadBounds", 'like {"min": 2, "max": 6}', 'como {"min": 2, "max": 6}')
    fewest, most = (whole(bounds.get(key), f"loadBounds.{key}", 0, 10**6) for key in ("min", "max"))
    last = len(loads) - 1
    undesired = _every_year(pairs("undesiredPeriods", per_year - 1), per_year, years * per_year)
    return CurriculumProblem(
        name=source.stem,
        courses=_courses({str(n): load for n, (load, _) in enumerate(loads)}, pairs("precedences", last), undesired),
        terms=years * per_year,
        limits=Limits(min_courses=fewest, max_courses=most),
        calendar=_CALENDARS.get(per_year, CurriculumProblem.calendar),
        degrees=_numbered(
            [whole(*item, 0, last) for item in listed(*degree)]
            for degree in listed(document.get("curricula"), "curricula")
        ),
    )


def _read_dzn(source: Source) -> CurriculumProblem:
    data = Assignments(source.text)
    data.refuse_others(data.others)
    terms, size = data.single("n_periods").whole(1, MAX_TERMS), data.single("n_courses").whole(1)
    limit_courses(size, data.single("n_courses").line)
    loads, degrees = data.items("course_load"), _sets(data.items("courses_of"), size)
    data.expect("course_load", len(loads), size)
    data.expect("courses_of", len(degrees), data.single("n_curricula").whole())

    def pairs(name: str, count: str, second: int) -> list[tuple[int, int]]:
        items = data.items(name)
        data.expect(name, len(items), 2 * data.single(count).whole())
        return [(a.whole(1, size) - 1, b.whole(1, second) - 1) for a, b in zip(items[::2], items[1::2], strict=True)]

    return CurriculumProblem(
        name=source.stem,
        courses=_courses(
            {str(n): load.number() for n, load in enumerate(loads, 1)},
            pairs("precedes", "n_precedences", size),
            pairs("undesirable", "n_undesirables", terms),
        ),
        terms=terms,
        limits=Limits(min_courses=data.single("min_courses").whole(), max_courses=data.single("max_courses").whole()),
        degrees=_numbered(degrees),
        balance_weight=data.single("w1").number() if "w1" in data else 1,
        undesired_weight=data.single("w2").number() if "w2" in data else 1,
    )


def _sets(tokens: list[Token], size: int) -> list[list[int]]:
    """Sets of courses, each written `{1, 2, 3}` or `1..3`."""
    sets: list[list[int]] = []
    at = 0
    while at < len(tokens):
        if [token.text for token in tokens[at + 1 : at + 3]][:-1] == [".."]:
            sets.append(list(range(tokens[at].whole(1, size) - 1, tokens[at + 2].whole(0, size))))
            at += 3
            continue
        end = next((n for n in range(at, len(tokens)) if tokens[n].text == "}"), None)
        if tokens[at].text != "{" or end is None:
            raise tokens[at].error(
                "A curriculum should be written like {1, 2, 3}. Correct it.",
                "Una carrera se escribe como {1, 2, 3}. Corríjala.",
            )
        sets.append([token.whole(1, size) - 1 for token in tokens[at + 1 : end]])
        at = end + 1
    return sets


def _gbac_parts(source: Source) -> tuple[Assignments, dict[str, list[list[Token]]]]:
    """The `KEY: value` lines, and the rows of each section."""
    header = Assignments("")
    sections: dict[str, list[list[Token]]] = {name: [] for name in _SECTIONS}
    rows = None
    for line, text in enumerate(source.lines, 1):
        key, colon, value = text.partition(":")
        key = _SPELLINGS.get(key.strip().upper(), key.strip().upper())
        if colon and key in sections and not value.strip():
            rows = sections[key]
        elif not text.strip() or text.strip() in ("END", "END."):
            continue
        elif rows is not None:
            rows.append([Token(word, line) for word in text.split()])
        else:
            header.values[key] = [Token(word, line) for word in value.split() or [""]]
    for name, rows in sections.items():
        if (count := header.single(f"NUM_{name}")).whole() != len(rows):
            raise count.error(
                f"NUM_{name} is {count.text}, but {name} has {len(rows)} lines. Make them agree.",
                f"NUM_{name} es {count.text}, pero {name} tiene {len(rows)} líneas. Haga que coincidan.",
            )
        for row in rows:
            wanted = 2 + row[1].whole() if name == "CURRICULA" and len(row) > 1 else 2
            if len(row) != wanted:
                raise row[0].error(
                    f"This line of {name} has {len(row)} entries where {wanted} are expected. Correct it.",
                    f"Esta línea de {name} tiene {len(row)} entradas y se esperan {wanted}. Corríjala.",
                )
    return header, sections


def _read_gbac(source: Source) -> CurriculumProblem:
    header, sections = _gbac_parts(source)
    years, per_year = (header.single(key).whole(1, MAX_TERMS) for key in ("YEARS", "PERIODS_PER_YEAR"))
    check_terms(years * per_year)
    bounds = header.tokens("MIN_MAX_COURSE_LOAD_PER_PERIOD")
    header.expect("MIN_MAX_COURSE_LOAD_PER_PERIOD", len(bounds), 2)
    limit_courses(len(sections["COURSES"]))
    index: dict[str, int] = {}
    for position, (name, _) in enumerate(sections["COURSES"]):
        if index.setdefault(name.text, position) != position:
            word = quoted(name.text)
            raise name.error(f"Course {word} is listed twice. Keep one.", f"La asignatura {word} se repite. Deje una.")

    def course(name: Token) -> int:
        if name.text not in index:
            word = quoted(name.text)
            raise name.error(
                f"{word} is not among the courses. Correct it, or add it to COURSES.",
                f"{word} no está entre las asignaturas. Corríjala o agréguela a COURSES.",
            )
        return index[name.text]

    undesired = [(course(name), term.whole(0, per_year - 1)) for name, term in sections["UNDESIRED_PERIODS"]]
    degrees = _numbered(map(course, row[2:]) for row in sections["CURRICULA"])
    return CurriculumProblem(
        name=source.stem,
        courses=_courses(
            {name.text: amount.number() for name, amount in sections["COURSES"]},
            [(course(earlier), course(later)) for earlier, later in sections["PRECEDENCES"]],
            _every_year(undesired, per_year, years * per_year),
        ),
        terms=years * per_year,
        limits=Limits(min_courses=bounds[0].whole(), max_courses=bounds[1].whole()),
        calendar=_CALENDARS.get(per_year, CurriculumProblem.calendar),
        degrees=tuple(Degree(row[0].text, d.courses) for row, d in zip(sections["CURRICULA"], degrees, strict=True)),
    )
