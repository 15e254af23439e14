"""Finds the courses that a text names, by id, code or name, whatever their case, accents and spacing."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Sequence

from hormiga.curriculum.course import Course
from hormiga.formats.parsing.source import quoted
from hormiga.text import Text

Key = tuple[str, ...]

ROMAN = dict(
    zip(
        ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiii", "xiv"],
        range(1, 15),
        strict=True,
    )
)
MOST_PIECES = 24  # in the name of a course

_PIECE = re.compile(r"[^\W\d_]+|\d+|[^\w\s.\-–]")
_CODED = re.compile(r"[A-Z]{2,8}[ -]?\d{2,5}[A-Z]?\b")


def plain(text: str) -> str:
    """Lower case without accents, letter for letter, so that positions still hold."""
    return text.lower() if text.isascii() else "".join(unicodedata.normalize("NFKD", c)[0].lower()[0] for c in text)


def key_of(text: str) -> Key:
    return _normal(_PIECE.findall(plain(text)))


def _normal(pieces: Sequence[str]) -> Key:
    """ "Calculus II" is "calculus 2", and "007" is "7"."""
    spelt = (str(ROMAN[piece]) if at and piece in ROMAN else piece for at, piece in enumerate(pieces))
    return tuple("and" if piece == "&" else piece.lstrip("0") or "0" for piece in spelt)


class CourseIndex:
    def __init__(self, courses: Sequence[Course]) -> None:
        self.courses = courses
        self._exact = {course.id: index for index, course in enumerate(courses)}
        self._lengths = sorted({len(key) for key in self._exact}, reverse=True)
        self._loose: dict[Key, int | None] = {}
        names, ids = [course.name for course in courses], [course.id for course in courses]
        leads = [(found := _CODED.match(c.name) or _CODED.match(c.id)) and found[0] for c in courses]
        rests = [
            (c.name or c.id)[len(lead) :].lstrip(" :") if lead else "" for c, lead in zip(courses, leads, strict=True)
        ]
        for spellings in (rests, names, leads, [course.code for course in courses], ids):  # the later prevail
            keys: dict[Key, int | None] = {}
            for index, key in enumerate(key_of(spelling or "") for spelling in spellings):
                keys[key] = None if key in keys else index
            self._loose |= keys
        self._loose.pop((), None)
        self._starts = {key[0] for key in self._loose}

    def find(self, text: str) -> int | None:
        return self._exact.get(text, self._loose.get(key_of(text.removesuffix(".0"))))

    def by_key(self, key: Key) -> int | None:
        return self._loose.get(key)

    def is_id(self, text: str) -> bool:
        return text in self._exact

    def match(self, text: str, folded: str, start: int) -> tuple[int, int] | None:
        """The course with the longest name that stands at `start`, and where that ends."""

        def ends_a_word(end: int) -> bool:
            return end >= len(text) or not (text[end].isalnum() and text[end - 1].isalnum())

        ends = (start + length for length in self._lengths if start + length <= len(text))
        end = next((end for end in ends if text[start:end] in self._exact and ends_a_word(end)), start)
        best = (self._exact[text[start:end]], end) if end > start else None
        pieces: list[str] = []
        for piece in _PIECE.finditer(folded, start):
            pieces.append(piece[0])
            key = _normal(pieces)
            if key[0] not in self._starts or len(pieces) > MOST_PIECES or (len(pieces) == 1 and piece.start() > start):
                break
            if piece.end() > end and (course := self._loose.get(key)) is not None and ends_a_word(piece.end()):
                best = course, piece.end()
        return best

    def nearest(self, text: str, closeness: float) -> Course | None:
        """The course whose id or name is most like a text that is neither."""
        named = {plain(word): course for course in self.courses for word in (course.name, course.id) if word}
        found = difflib.get_close_matches(plain(text[:80]), list(named), 1, closeness)
        return named[found[0]] if found else None

    def not_found(self, text: str) -> Text:
        en, es = f"no course has the id {quoted(text)}.", f"ninguna asignatura tiene el id {quoted(text)}."
        if near := self.nearest(text, 0.8):
            en, es = f"{en} Is it {quoted(near.title)}?", f"{es} ¿Es {quoted(near.title)}?"
        return Text(
            f"{en} Correct it, add that course, or take courses from outside the list as passed (--outside).",
            f"{es} Corríjalo, agregue esa asignatura o dé por aprobadas las ajenas a la lista (--outside).",
        )
