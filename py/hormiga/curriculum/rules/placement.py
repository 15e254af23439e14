"""A pending course has a term, and keeps there every rule that is laid on it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.rules import apart, earned, offered, pinned, requisites, together, window
from hormiga.curriculum.rules.wording import Violation
from hormiga.text import Text

_COURSE_RULES = tuple(rule.faults for rule in (offered, window, pinned, requisites, together, apart, earned))


def course_faults(problem: CurriculumProblem, terms: Sequence[int], index: int) -> Iterator[Violation]:
    """The rules that one pending course breaks. In `terms`, a passed course is UNPLACED."""
    if terms[index] < 0:
        who = problem.label(index)
        yield Violation("missing", Text(f"{who} is in no term.", f"{who} no está en ningún período."), index)
        return
    for rule in _COURSE_RULES:
        yield from rule(problem, terms, index)
