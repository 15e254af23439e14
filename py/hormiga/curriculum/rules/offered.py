"""A course takes a term of the plan in which it is offered."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.rules.wording import Violation, misplaced
from hormiga.text import Text


def faults(problem: CurriculumProblem, terms: Sequence[int], index: int) -> Iterator[Violation]:
    term, last = terms[index], problem.terms
    if term >= last:
        yield misplaced(
            problem, index, term, "term", Text(f"the last term is {last}", f"el último período es el {last}")
        )
    elif not problem.is_offered(index, term):
        yield misplaced(problem, index, term, "offered", Text("it is not offered then", "no se dicta entonces"))


def explain(model: Model) -> Iterator[Text]:
    problem, last = model.problem, model.terms
    for index in model.unit_of:
        if not any(problem.is_offered(index, term) for term in range(last)):
            who = problem.label(index)
            yield Text(
                f"{who} is offered in none of the {last} terms. Change its offering, the calendar or the terms.",
                f"{who} no se dicta en ninguno de los {last} períodos. Cambie su oferta o el calendario.",
            )
