"""Courses that are kept apart never share a term."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.rules.wording import Violation, misplaced, names_of
from hormiga.text import Text


def faults(problem: CurriculumProblem, terms: Sequence[int], index: int) -> Iterator[Violation]:
    for other in problem.courses[index].apart:
        told = other < index and index in problem.courses[other].apart
        if terms[other] == terms[index] and not told:
            who = problem.label(other)
            but = Text(f"so is {who}, which must be kept apart", f"también {who}, y deben ir separadas")
            yield misplaced(problem, index, terms[index], "apart", but, (other,))


def explain(model: Model) -> Iterator[Text]:
    problem = model.problem
    for index, unit in model.unit_of.items():
        for other in (other for other in problem.courses[index].apart if other in model.unit_of):
            rival, names = model.unit_of[other], names_of(problem, [index, other])
            if rival == unit or (model.domains[unit] | model.domains[rival]).bit_count() == 1:
                yield Text(
                    f"{names} must be kept apart, but other rules put them in the same term. Relax one of the rules.",
                    f"{names} deben ir separadas, pero otras reglas las ponen en el mismo período. Relaje alguna.",
                )
