"""A course waits until enough credits are passed. Standing is such a rule."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hormiga.curriculum.model import Model, latest
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.rules.wording import DECIMALS, Violation, misplaced
from hormiga.text import Text, number


def faults(problem: CurriculumProblem, terms: Sequence[int], index: int) -> Iterator[Violation]:
    wanted, term = problem.courses[index].earned, terms[index]
    if not wanted:
        return
    # A course that is left out has a violation of its own, so it counts, as the passed ones do.
    before = (round(course.credits, DECIMALS) for course, at in zip(problem.courses, terms, strict=True) if at < term)
    if (earned := round(sum(before), DECIMALS)) < round(wanted, DECIMALS):
        en = f"it needs {number(wanted)} credits earned, and by then there are {number(earned)}"
        es = f"exige {number(wanted)} créditos aprobados y hasta entonces hay {number(earned)}"
        yield misplaced(problem, index, term, "earned", Text(en, es))


def explain(model: Model) -> Iterator[Text]:
    problem = model.problem
    for index, unit in model.unit_of.items():
        if wanted := problem.courses[index].earned:
            last = latest(model.domains[unit])
            most = model.passed_credits + model.in_credits(model.most_before(unit, last, model.domains, model.max_load))
            if round(most, DECIMALS) < round(wanted, DECIMALS):
                who, en, es = problem.label(index), f"at most {number(most)}", f"a lo sumo {number(most)}"
                yield Text(
                    f"{who} needs {number(wanted)} credits earned, but {en} can be passed before term {last + 1}, "
                    "the last that it can take. Ask for fewer, or add terms.",
                    f"{who} exige {number(wanted)} créditos aprobados, pero {es} pueden aprobarse antes del período "
                    f"{last + 1}, el último posible. Exija menos o agregue períodos.",
                )
