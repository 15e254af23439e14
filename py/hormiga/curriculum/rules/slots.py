"""Each elective slot can be filled by a course of its own, which is offered then and has its requisites met."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.rules.wording import DECIMALS, Violation, misplaced, names_of
from hormiga.text import Text


def faults(problem: CurriculumProblem, terms: Sequence[int]) -> Iterator[Violation]:
    filled = filling(problem, terms)
    for index, course in enumerate(problem.courses):
        if course.options and terms[index] >= 0 and index not in filled:
            but = Text("no elective is left that can be taken then", "no queda ninguna electiva que pueda cursarse")
            yield misplaced(problem, index, terms[index], "slot", but)


def filling(problem: CurriculumProblem, terms: Sequence[int]) -> dict[int, int]:
    """An elective for as many slots as can have one, by augmenting paths. In `terms`, a passed course is UNPLACED."""
    slots = [index for index, course in enumerate(problem.courses) if course.options and terms[index] >= 0]
    able = {s: [o for o in problem.courses[s].options if _can_take(problem, terms, o, terms[s])] for s in slots}
    holder: dict[int, int] = {}

    def seat(slot: int, tried: set[int]) -> bool:
        for option in sorted(able[slot], key=holder.__contains__):
            if option not in tried:
                tried.add(option)
                if option not in holder or seat(holder[option], tried):
                    holder[option] = slot
                    return True
        return False

    for slot in slots:
        seat(slot, set())
    return {slot: option for option, slot in holder.items()}


def _can_take(problem: CurriculumProblem, terms: Sequence[int], option: int, term: int) -> bool:
    """Another elective meets a requisite only if it is passed."""
    elective = problem.listed[option]

    def precedes(other: int, gap: int) -> bool:
        return problem.listed[other].passed or (other < problem.size and terms[other] + gap <= term)

    def term_of(other: int) -> int:
        return terms[other] if other < problem.size else -1

    earned = sum(
        round(course.credits, DECIMALS) for course, at in zip(problem.courses, terms, strict=True) if at < term
    )
    return (
        not elective.passed
        and problem.is_offered(option, term)
        and elective.pinned in (None, term)
        and (elective.earliest or 0) <= term <= (term if elective.latest is None else elective.latest)
        and round(earned, DECIMALS) >= round(elective.earned or 0, DECIMALS)
        and all(any(precedes(other, gap) for other, gap in need) for need in elective.needs)
        and all(problem.listed[other].passed or term_of(other) == term for other in elective.strict)
        and all(term_of(other) != term for other in elective.apart)
    )


def explain(model: Model) -> Iterator[Text]:
    problem = model.problem
    if model.slots and model.unfilled(model.domains, model.max_load):
        names = names_of(problem, [index for index in model.unit_of if problem.courses[index].options])
        yield Text(
            f"Too few electives can be taken in time to fill {names}, each with its own. "
            "Add options, offer them more often, or relax their requisites.",
            f"No hay suficientes electivas que puedan cursarse a tiempo para llenar {names}, cada una con la suya. "
            "Agregue opciones, díctelas más seguido o relaje sus requisitos.",
        )
