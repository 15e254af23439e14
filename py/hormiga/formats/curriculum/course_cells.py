"""What people type about a course: requisites such as `A; B or C`, and terms such as `1-4` or `autumn`."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from itertools import product

from hormiga.curriculum.validate import MAX_TERMS
from hormiga.formats.parsing.source import quoted
from hormiga.formats.tables.cells import fold
from hormiga.text import InputError, Text

Groups = tuple[tuple[int, ...], ...]  # every group is needed; of each, one course

MOST_GROUPS = 256
MOST_DEPTH = 8

_NOTHING = frozenset({"", "none", "n a", "na", "no", "ninguno", "ninguna"})
_LIST = re.compile(r"[;,\n]")
_AND = re.compile(r"(?<=[\s)])(?:and|y)(?=[\s(])|[&+]", re.IGNORECASE)
_OR = re.compile(r"(?<=[\s)])(?:or|o|ó|u)(?=[\s(])|[|/]", re.IGNORECASE)
_LOOSE = re.compile(r"[\s.:]")
_ANY_TERM = frozenset({"all", "any", "both", "every", "always", "todos", "ambos", "cualquiera", "siempre"})
_FILLERS = frozenset({"only", "solo", "and", "or", "y", "o", "in", "en", "term", "terms", "semester", "semesters"})
_SEASONS = {
    "autumn": ("fall", "otono"),
    "winter": ("invierno",),
    "spring": ("primavera",),
    "summer": ("verano",),
    "odd": ("impar", "impares"),
    "even": ("par", "pares"),
}
_SEASON_OF = {word: season for season, words in _SEASONS.items() for word in (season, *words)}


def _key(text: str) -> str:
    return "".join(text.casefold().split())


class Catalogue:
    """Finds courses by id, whatever its case and spacing, or by a name that only one of them has."""

    def __init__(self, ids: Sequence[str], names: Sequence[str]) -> None:
        self._exact = {key: index for index, key in enumerate(ids)}
        self._loose: dict[str, int | None] = {}
        for words in (names, [key.lstrip("0") for key in ids], ids):  # ids come last, and so prevail
            found: dict[str, int | None] = {}
            for index, key in enumerate(map(_key, words)):
                found[key] = None if key in found else index
            self._loose |= found
        self._loose.pop("", None)

    def find(self, word: str) -> int | None:
        return self._exact.get(word, self._loose.get(_key(word.removesuffix(".0"))))

    def prerequisites(self, cell: str) -> Groups:
        if self.find(cell.strip()) is None and fold(cell) in _NOTHING:
            return ()
        return tuple(dict.fromkeys(self._parse(cell, 0)))

    def courses(self, cell: str) -> tuple[int, ...]:
        groups = self.prerequisites(cell)
        if any(len(group) > 1 for group in groups):
            raise InputError(
                Text(
                    f'{quoted(cell)} offers a choice, which only prerequisites may. Name one course, or use ";".',
                    f'{quoted(cell)} da a elegir, y eso solo vale en prerrequisitos. Nombre una asignatura o use ";".',
                )
            )
        return tuple(group[0] for group in groups)

    def _parse(self, text: str, depth: int) -> list[tuple[int, ...]]:
        text = text.strip()
        if (course := self.find(text)) is not None:
            return [(course,)]
        if not text:
            return []
        if depth > MOST_DEPTH:
            raise _too_intricate(text)
        listed, every, either = (_split(text, separator) for separator in (_LIST, _AND, _OR))
        if len(listed) == 1 and len(every) > 1 and len(either) > 1:
            if all(self.find(part.strip()) is not None for part in either):
                every = [text]
            elif any(self.find(part.strip()) is None for part in every):
                raise InputError(
                    Text(
                        f'{quoted(text)} mixes "and" with "or". Add brackets, as in (A or B) and C.',
                        f'{quoted(text)} mezcla "y" con "o". Agregue paréntesis, como en (A o B) y C.',
                    )
                )
        if len(listed) > 1 or len(every) > 1:
            return [group for part in (listed if len(listed) > 1 else every) for group in self._parse(part, depth + 1)]
        if len(either) > 1:
            options = [groups for part in either if (groups := self._parse(part, depth + 1))]
            if math.prod(map(len, options)) > MOST_GROUPS or not options:
                raise _too_intricate(text)
            return [tuple(dict.fromkeys(c for group in choice for c in group)) for choice in product(*options)]
        if text[0] + text[-1] in ("()", "[]"):
            return self._parse(text[1:-1], depth + 1)
        words = [self.find(word) for word in _LOOSE.split(text) if word]
        if not words or None in words:
            raise InputError(
                Text(
                    f"no course has the id {quoted(text)}. Correct it, or add that course.",
                    f"ninguna asignatura tiene el id {quoted(text)}. Corríjalo o agregue esa asignatura.",
                )
            )
        return [(word,) for word in words if word is not None]


def _too_intricate(text: str) -> InputError:
    return InputError(
        Text(
            f'{quoted(text)} is not understood. Write requisites like "A; B or C".',
            f'No se entiende {quoted(text)}. Escriba los requisitos como "A; B o C".',
        )
    )


def _split(text: str, separator: re.Pattern[str]) -> list[str]:
    """The parts between the separators that stand outside all brackets."""
    parts, start, scanned, depth = [], 0, 0, 0
    for found in separator.finditer(text):
        piece, scanned = text[scanned : found.start()], found.start()
        depth += sum(map(piece.count, "([")) - sum(map(piece.count, ")]"))
        if not depth:
            parts.append(text[start : found.start()])
            start = found.end()
    return [*parts, text[start:]]


def parse_terms(cell: str) -> tuple[int | str, ...]:
    """Terms from 0 and seasons. Empty stands for every term."""
    found: list[int | str] = []
    for first, last, word in re.findall(r"(\d{1,9})(?:\.0\b)?(?:\s*(?:[-–]|\.\.|to|a)\s*(\d{1,9}))?|([^\W\d_]+)", cell):
        if fold(word) in _ANY_TERM:
            return ()
        if fold(word) in _SEASON_OF:
            found.append(_SEASON_OF[fold(word)])
        elif first and 1 <= int(first) <= int(last or first) <= MAX_TERMS:
            found += range(int(first) - 1, int(last or first))
        elif fold(word) not in _FILLERS:
            raise InputError(
                Text(
                    f"{quoted(cell)} does not name terms. Write them like 1; 3 or 5-8, or autumn, spring, odd, even.",
                    f"{quoted(cell)} no indica períodos. Escríbalos como 1; 3 o 5-8, u otoño, primavera, impar, par.",
                )
            )
    return tuple(dict.fromkeys(found))


def parse_term(cell: str) -> int | None:
    """A term from 0, out of `3`, `3rd`, `T3` or `Semester 3`."""
    if not cell.strip("-–— "):
        return None
    found = re.fullmatch(r"(?:[^\W\d]+\.?\s*)?(\d{1,3})(?:[.,]0+)?\s*(?:st|nd|rd|th|\.?[º°ª])?", cell)
    if not found or not 1 <= int(found[1]) <= MAX_TERMS:
        raise InputError(
            Text(
                f"{quoted(cell)} is not a term. Write a whole number from 1 to {MAX_TERMS}, or leave it blank.",
                f"{quoted(cell)} no es un período. Escriba un entero de 1 a {MAX_TERMS} o déjelo en blanco.",
            )
        )
    return int(found[1]) - 1


def parse_numbered_terms(cell: str) -> tuple[int, ...]:
    terms = parse_terms(cell)
    if any(isinstance(term, str) for term in terms):
        raise InputError(Text("write terms as numbers, like 1; 3.", "escriba los períodos con números, como 1; 3."))
    return tuple(map(int, terms))


def parse_names(cell: str) -> list[str]:
    return list(dict.fromkeys(filter(None, map(str.strip, _LIST.split(cell)))))


def write_groups(groups: Iterable[Iterable[int]], ids: Sequence[str]) -> str:
    return "; ".join(" | ".join(ids[course] for course in group) for group in groups)


def write_terms(terms: Iterable[int | str]) -> str:
    return "; ".join(term if isinstance(term, str) else str(term + 1) for term in terms)
