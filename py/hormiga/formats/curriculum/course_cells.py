"""A course's cells, other than its requisites: credits such as `(3)`, terms such as `1-4` or `autumn`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hormiga.curriculum.course import SEASON_WORDS, members
from hormiga.curriculum.validate import MAX_TERMS
from hormiga.formats.curriculum.course_index import ROMAN, plain
from hormiga.formats.curriculum.phrases import CARDINALS, CLASSES, ORDINAL_ENDING, ORDINALS
from hormiga.formats.parsing.source import quoted
from hormiga.formats.tables.cells import fold, parse_flag
from hormiga.text import InputError, Text


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


ELECTIVE = re.compile(r"elec?tiv|optativ|optional|opcional|gen(eral)? ?ed|\bge\b|xx|\btbd\b|\blibre\b|\bfree\b|wahl")

_LIST = re.compile(r"[;,\n]")
_ANY_TERM = _words("all any both every always each todos ambos cualquiera siempre anual annual")
_YEAR_WORDS = _words("year years yr y ano anos curso anno jahr")
_TERM_WORDS = _words(
    "term terms semester semesters sem s t q quarter quarters trimester period semestre semestres cuatrimestre "
    "cuatrimestres cuatri c trimestre ciclo nivel periodo periodos fase etapa"
)
_FILLERS = _words("only solo and or y o e in en de del of the offered typically usually")
_UNCERTAIN = _words(
    "alternate alternating alternos other occasionally irregular irregularly varies variable demand needed on as "
    "tba tbd numbered years year anos rarely periodically"
)
_PARITY = {"odd": "odd", "impar": "odd", "impares": "odd", "even": "even", "par": "even", "pares": "even"}
_SEASON_OF = {**SEASON_WORDS, "f": "autumn", "w": "winter", "autumns": "autumn", "springs": "spring"}
_NO_TERM = re.compile(r"|n a|na|nan|null|none|tba|tbd|any|ann?ual|elective|electiv[oa]s?|optativ[oa]s?|libre")
_AMOUNT = r"\d{1,6}(?:[.,]\d{1,6})?"
_CREDITS = re.compile(
    rf"[(\[]?(?:var(?:iable)?\.? ?\(?)?({_AMOUNT})(?: ?(?:[-–—/]|to|or|a|o) ?({_AMOUNT}))?[)\]]? ?"
    r"(?:(?:credit|credito|cr|cred|unit|hour|hr|h|ects|sct|uc|ch|sh|cp)s?\.? ?){0,2}[)\]*]?(?: ?\([\d\s.,:+/-]+\))?"
)
_PASSED = re.compile(r"pass(ed)?|completed?|done|taken|transfer(red)?|ap?ro[bv]ad[oa]|convalidad[oa]|concluid[oa]")
_PENDING = re.compile(r"pending|planned|failed|to do|not (taken|started)|pendiente|reprobad[oa]|pendente|remaining")


class Moment(NamedTuple):
    """A term as a cell names it. Each part may be missing."""

    year: int | None = None  # of study, or of the calendar
    season: str | None = None
    number: int | None = None
    academic: bool = False  # a year such as 2026-27, which begins in autumn


def bare_credits(cell: str) -> tuple[str, bool]:
    """The number in a cell such as "(3)" or "3-4 cr", and whether it is the lower end of a range."""
    found = _CREDITS.fullmatch(plain(cell)) if len(cell) < 40 else None
    return (cell, False) if not found or found[1] == cell else (found[1], found[2] is not None)


def parse_passed(cell: str) -> bool:
    word = fold(cell)
    flag = True if _PASSED.fullmatch(word) or cell in "✓✔" else False if _PENDING.fullmatch(word) else parse_flag(cell)
    if flag is None:
        en, es = f"{quoted(cell)} is not understood.", f"{quoted(cell)} no se entiende."
        raise InputError(Text(f"{en} Write yes or no.", f"{es} Escriba sí o no."))
    return flag


def parse_offering(cell: str) -> tuple[tuple[int | str, ...], list[str]]:
    """Terms from 0 and seasons, empty for every term, and the words that a plan cannot honour, such as "even years"."""
    text = re.sub(rf"(?<=\d){ORDINAL_ENDING}\b", "", plain(cell))
    pieces = re.findall(r"(\d{1,9})(?:\.0\b)?(?:\s*(?:[-–]|\.\.|to|a)\s*(\d{1,9}))?|([^\W\d_]+)", text)
    words = [word for _, _, word in pieces if word]
    seasonal = any(word in _SEASON_OF for word in words)
    yearly = seasonal or not _UNCERTAIN.isdisjoint(words)  # then "even" is about years
    found: list[int | str] = []
    for first, last, word in pieces:
        if word in _SEASON_OF or (word == "s" and (seasonal or len(pieces) == 1)):
            found.append(_SEASON_OF.get(word, "spring"))
        elif word in _PARITY:
            found += [] if yearly else [_PARITY[word]]
        elif first and 1 <= int(first) <= int(last or first) <= MAX_TERMS:
            found += range(int(first) - 1, int(last or first))
        elif word in ORDINALS:
            found.append(ORDINALS[word] - 1)
        elif not any(word in known for known in (_FILLERS, _TERM_WORDS, _UNCERTAIN, _ANY_TERM)):
            raise InputError(
                Text(
                    f"{quoted(cell)} does not name terms. Write them like 1; 3 or 5-8, or autumn, spring, odd, even.",
                    f"{quoted(cell)} no indica períodos. Escríbalos como 1; 3 o 5-8, u otoño, primavera, impar, par.",
                )
            )
    unheeded = [word for word in words if (word in _UNCERTAIN and word != "year") or (yearly and word in _PARITY)]
    return tuple(dict.fromkeys(found)), unheeded


def parse_numbered_terms(cell: str) -> tuple[int, ...]:
    terms, unheeded = parse_offering(cell)
    if unheeded or any(isinstance(term, str) for term in terms):
        raise InputError(Text("write terms as numbers, like 1; 3.", "escriba los períodos con números, como 1; 3."))
    return tuple(map(int, terms))


def _not_a_term(cell: str) -> InputError:
    return InputError(
        Text(
            f"{quoted(cell)} is not a term. Write a whole number from 1 to {MAX_TERMS}, or leave it blank.",
            f"{quoted(cell)} no es un período. Escriba un entero de 1 a {MAX_TERMS} o déjelo en blanco.",
        )
    )


def parse_moment(cell: str) -> Moment:
    """Out of 3, III, "3rd semester", "Primer ciclo", "Fall 2026", "2026-2", "Y2S1" or "Junior, spring"."""
    text = re.sub(rf"(?<=\d)(?:{ORDINAL_ENDING}\b|[.,]0+$|°)", " ", plain(cell[:80]))
    if _NO_TERM.fullmatch(fold(text)):
        return Moment()
    text, academic = re.subn(r"(20\d\d) ?[-–/] ?(?:20)?[2-9]\d\b", r"\1", text)
    words = [word for word in re.findall(r"[^\W\d_]+|\d+", text) if word not in _FILLERS or word == "y"]
    spelt = {**ROMAN, **CARDINALS, **ORDINALS}
    values = [int(word) if word.isdecimal() else spelt.get(word) for word in words]
    numbers = [(at, value) for at, value in enumerate(values) if value is not None]
    season = next((_SEASON_OF[word] for word in words if word in _SEASON_OF), None)
    year = next((CLASSES[word] for word in words if word in CLASSES), None)
    known = (_SEASON_OF, CLASSES, _YEAR_WORDS, _TERM_WORDS)
    strange = [
        word for word, value in zip(words, values, strict=True) if value is None and not any(word in k for k in known)
    ]
    yearly = [at for at, word in enumerate(words) if word in _YEAR_WORDS]
    if year is None and numbers:
        dated = [pair for pair in numbers if 1900 < pair[1] < 2200]
        leading = values[0] is not None  # "2nd year 1st term", not "year 2 term 1"
        beside = [pair for pair in numbers if yearly and pair[0] == yearly[0] + (-1 if leading else 1)]
        if chosen := dated or beside or (numbers if season or len(numbers) == 2 or yearly else []):
            year = chosen[0][1]
            numbers.remove(chosen[0])
    number = numbers[0][1] if numbers else None
    odd = strange and not (len(words) == 2 and words[0] in strange and number)
    if (
        odd
        or len(numbers) > 1
        or not (year or season or number)
        or number == 0
        or (number or 0) > MAX_TERMS
        or text[0] == "-"
    ):
        raise _not_a_term(cell)
    return Moment(year, season, number, bool(academic))


def parse_term(cell: str) -> int | None:
    """A term from 0, out of `3`, `3rd`, `T3` or `Semester 3`."""
    moment = parse_moment(cell)
    if moment.year or moment.season:
        raise _not_a_term(cell)
    return None if moment.number is None else moment.number - 1


def parse_names(cell: str) -> list[str]:
    return list(dict.fromkeys(filter(None, map(str.strip, _LIST.split(cell)))))


def write_groups(groups: Iterable[int | tuple[int, ...]], ids: Sequence[str]) -> str:
    return "; ".join(" | ".join(ids[course] for course in members(group)) for group in groups)


def write_terms(terms: Iterable[int | str]) -> str:
    return "; ".join(term if isinstance(term, str) else str(term + 1) for term in terms)
