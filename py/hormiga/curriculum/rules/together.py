"""Strict co-requisites share a term."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.rules.wording import Violation, misplaced, names_of
from hormiga.text import Text


def faults(problem: CurriculumProblem, terms: Sequence[int], index: int) -> Iterator[Violation]:
    for other in problem.courses[index].strict:
        if terms[other] >= 0 and terms[other] != terms[index]:
            en = f"it must be taken with {problem.label(other)}, which is in term {terms[other] + 1}"
            es = f"debe cursarse junto con {problem.label(other)}, que está en el {terms[other] + 1}"
            yield misplaced(problem, index, terms[index], "strict", Text(en, es), (other,))


def explain(model: Model) -> Iterator[Text]:
    for group in model.members:
        if len(group) > 1 and not model.open_terms(group):
            names = names_of(model.problem, group)
            yield Text(
                f"{names} must share a term, but their pins and offered terms leave none in common. Change one.",
                f"{names} deben compartir período, pero lo fijado y lo ofrecido no dejan ninguno en común. Cambie uno.",
            )
