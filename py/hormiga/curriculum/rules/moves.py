"""No more than `max_moves` courses leave their term in the existing plan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.rules.wording import Violation, names_of
from hormiga.text import Text


def faults(problem: CurriculumProblem, moved: Sequence[int]) -> Iterator[Violation]:
    if problem.max_moves is not None and len(moved) > problem.max_moves:
        en = f"Courses moved: {len(moved)}, above the limit of {problem.max_moves}."
        yield Violation(
            "max-moves", Text(en, f"Asignaturas movidas: {len(moved)}, y el límite es {problem.max_moves}.")
        )


def explain(model: Model) -> Iterator[Text]:
    problem, most = model.problem, model.problem.max_moves
    homes = ((index, problem.courses[index].term, unit) for index, unit in model.unit_of.items())
    evicted = [index for index, home, unit in homes if home is not None and not model.domains[unit] >> home & 1]
    if most is not None and len(evicted) > most:
        names = names_of(problem, evicted)
        yield Text(
            f"To keep the rules, {names} must move, but the limit on moves is {most}. Raise it (--max-moves).",
            f"Para cumplir las reglas hay que mover {names}, y el límite de cambios es {most}. Súbalo (--max-moves).",
        )
