"""Where course codes put each course: MATH 101 before MATH 301."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence

from hormiga.curriculum.course import Course

Span = tuple[int, int]  # the first and the last of a run of terms

_NUMBERED = re.compile(r"[^\W\d_]{2,8}(?:[ &/][^\W\d_]{1,4})?[\s._-]*([1-9]\d{2,4})(?!\d)")


def level_spans(courses: Sequence[Course], terms: int) -> list[Span | None]:
    """The terms that each course's level would fill if the levels were taken in order, at an even pace.

    A level is the first digit of a code's number. Codes show levels only if half the courses have such a number.
    """
    found = [None if c.passed else _NUMBERED.match(c.code) or _NUMBERED.match(c.name) for c in courses]
    lengths = Counter(len(match[1]) for match in found if match)
    length, count = lengths.most_common(1)[0] if lengths else (0, 0)
    levels = [int(match[1][0]) if match and len(match[1]) == length else None for match in found]
    credits: dict[int, float] = {}
    for course, level in zip(courses, levels, strict=True):
        if level is not None:
            credits[level] = credits.get(level, 0) + max(course.credits, 0.01)
    if len(credits) < 2 or 2 * count < sum(not course.passed for course in courses):
        return [None] * len(courses)
    spans: dict[int | None, Span] = {}
    pace, done = sum(credits.values()) / terms, 0.0
    for level in sorted(credits):
        first, done = min(math.floor(done / pace + 1e-9), terms - 1), done + credits[level]
        spans[level] = first, min(max(first, math.ceil(done / pace - 1e-9) - 1), terms - 1)
    return [spans.get(level) for level in levels]
