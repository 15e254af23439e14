"""A course lies between its earliest term and its latest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.rules.wording import Violation, misplaced
from hormiga.text import Text


def faults(problem: CurriculumProblem, terms: Sequence[int], index: int) -> Iterator[Violation]:
    term, first, last = terms[index], problem.courses[index].earliest, problem.courses[index].latest
    if first is not None and term < first:
        but = Text(f"its earliest term is {first + 1}", f"no puede ir antes del {first + 1}")
        yield misplaced(problem, index, term, "earliest", but)
    if last is not None and term > last:
        but = Text(f"its latest term is {last + 1}", f"no puede ir después del {last + 1}")
        yield misplaced(problem, index, term, "latest", but)


def explain(model: Model) -> Iterator[Text]:
    problem = model.problem
    for index in model.unit_of:
        course, who = problem.courses[index], problem.label(index)
        first, last = (course.earliest or 0) + 1, model.terms if course.latest is None else course.latest + 1
        if first > min(last, model.terms):
            last = min(last, model.terms)
            yield Text(
                f"{who} cannot come before term {first} or after term {last}. Widen that, or add terms.",
                f"{who} no puede ir antes del período {first} ni después del {last}. Amplíelo o agregue períodos.",
            )
        elif course.pinned is None and not model.open_terms([index]):
            yield Text(
                f"{who} must lie between terms {first} and {last}, but is not offered then. Change one of the two.",
                f"{who} debe ir entre los períodos {first} y {last}, pero no se dicta entonces. Cambie una de las dos.",
            )
