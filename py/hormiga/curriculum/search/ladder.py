"""The price of each lighter peak: the fewest moves found to reach it from the existing plan."""

from __future__ import annotations

from typing import NamedTuple

from hormiga.curriculum.model import Model
from hormiga.curriculum.plan import CurriculumPlan


class Rung(NamedTuple):
    moves: float
    peak: float  # in the model's steps
    shifts: float
    terms: list[int]
    plan: CurriculumPlan


class Ladder:
    """Each rung moves more courses than the one before it, for a lighter peak."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self.rungs: list[Rung] = []

    def under(self, peak: float) -> Rung | None:
        """The rung of fewest moves among those no heavier than `peak`."""
        return next((rung for rung in self.rungs if rung.peak <= peak), None)

    def consider(self, moves: float, peak: float, shifts: float, terms: list[int]) -> None:
        rival = self.under(peak)
        if rival is None or (moves, peak, shifts) < rival[:3]:
            others = [rung for rung in self.rungs if rung.moves < moves or rung.peak < peak]
            self.rungs = sorted([*others, Rung(moves, peak, shifts, terms, self._model.plan(terms))])
