"""A pinned course takes the term of its pin."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.rules.wording import Violation, misplaced
from hormiga.text import Text


def faults(problem: CurriculumProblem, terms: Sequence[int], index: int) -> Iterator[Violation]:
    pin = problem.courses[index].pinned
    if pin is not None and pin != terms[index]:
        but = Text(f"it is pinned to term {pin + 1}", f"está fijada en el período {pin + 1}")
        yield misplaced(problem, index, terms[index], "pinned", but)


def explain(model: Model) -> Iterator[Text]:
    problem, last = model.problem, model.terms
    for index in model.unit_of:
        pin, who = problem.courses[index].pinned, problem.label(index)
        if pin is None or model.open_terms([index]):
            continue
        if pin >= last:
            en, es = f"the last term is {last}", f"el último es el {last}"
        elif problem.is_offered(index, pin):
            en, es = "that is outside its earliest and latest terms", "eso queda fuera de sus períodos mínimo y máximo"
        else:
            en, es = "it is not offered then", "no se dicta entonces"
        yield Text(
            f"{who} is pinned to term {pin + 1}, but {en}. Unpin it, or pin it elsewhere.",
            f"{who} está fijada en el período {pin + 1}, pero {es}. Suéltela o fíjela en otro.",
        )
