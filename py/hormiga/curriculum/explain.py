"""Proofs that a curriculum has no plan, each naming the cycle, the chain or the bound at fault."""

from __future__ import annotations

from itertools import islice

from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.rules import apart, earned, limits, moves, offered, pinned, requisites, slots, together, window
from hormiga.text import Text

MOST_REASONS = 5

# Each may take it that those before it found nothing.
_PROOFS = (
    requisites.cycles,
    requisites.choice_cycles,
    *(rule.explain for rule in (offered, window, pinned, together)),
    requisites.chains,
    *(rule.explain for rule in (apart, limits, earned, slots, moves)),
)


def explain(problem: CurriculumProblem) -> list[Text]:
    """The reasons why no plan can exist. An empty list proves nothing."""
    model = Model(problem)
    for proof in _PROOFS:
        if found := list(islice(proof(model), MOST_REASONS)):
            return found
    return []
