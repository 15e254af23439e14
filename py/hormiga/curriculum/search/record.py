"""The best plan so far, and what is proved about it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.problem import CRITERIA
from hormiga.curriculum.search.ladder import Ladder
from hormiga.curriculum.search.patchwork import Patchwork
from hormiga.curriculum.search.tables import Tables


class Score(NamedTuple):
    cost: float = math.inf  # the peak in the model's steps or, with degrees, the cost itself
    second: float = math.inf  # the peak of the second load, in its own steps
    moves: float = math.inf
    shifts: float = math.inf
    spread: float = math.inf


class Record:
    def __init__(self, tables: Tables) -> None:
        self.tables, self.model = tables, tables.model
        problem, seconds = self.model.problem, self.model.seconds
        self._order = tuple(name for name in CRITERIA[problem.objective] if name != "second" or any(seconds))
        self.criteria = self._order[: self._order.index("spread")]  # those that can be proved
        self.most_moves = math.inf if problem.max_moves is None else problem.max_moves
        climbs = problem.existing_plan and not problem.degrees and problem.objective in ("near", "moves")
        self.ladder = Ladder(self.model) if climbs else None
        self.score = Score()
        self.terms: list[int] | None = None
        self.plan: CurriculumPlan | None = None
        self.floors = {"cost": 0.0, "second": float(max(*seconds, -(-sum(seconds) // tables.terms)))}
        for name, table in (("moves", tables.moved), ("shifts", tables.shifts)):
            self.floors[name] = float(np.where(tables.allowed, table, np.inf).min(axis=1).sum())
        self._rows = np.arange(self.model.size + 1) * tables.terms
        self._patchwork = Patchwork(tables)

    @property
    def unproved(self) -> tuple[str, ...]:
        """The criteria from the first in which a better plan may exist."""
        for position, name in enumerate(self.criteria):
            if getattr(self.score, name) > self.floors[name] + 1e-7:
                return self.criteria[position:]
        return ()

    def consider(self, terms: Indices) -> None:
        """Keeps a plan, which must keep the requisites, if it keeps the other rules too and is the best yet."""
        tables = self.tables
        loads, counts = tables.tally(terms)
        if tables.sides.present and tables.sides.breach(terms.tolist(), loads[:, 0].tolist()):
            return
        cost = self._cost_of_degrees(terms, loads, counts) if self.model.problem.degrees else float(loads.max())
        if cost == math.inf or (cost > self.score.cost and self.criteria[0] == "cost" and not self.ladder):
            return
        if tables.breach(loads, counts, *tables.bounds).any():
            return
        moves, shifts = (float(table.ravel()[self._rows + terms].sum()) for table in (tables.moved, tables.shifts))
        second = float(np.bincount(terms, tables.seconds).max()) if "second" in self.criteria else math.inf
        deviations = loads - loads.sum(axis=0) / tables.terms
        spread = float(np.sqrt((deviations * deviations).sum(axis=0) / tables.terms).sum())
        score = Score(cost, second, moves, shifts, round(spread, 9))
        if self.ladder:
            self.ladder.consider(moves, cost, shifts, terms[:-1].tolist())
        if moves <= self.most_moves and self._rank(score) < self._rank(self.score):
            self.score, self.terms = score, terms[:-1].tolist()
            self.plan = self.model.plan(self.terms)

    def _rank(self, score: Score) -> tuple[float, ...]:
        return tuple(getattr(score, name) for name in self._order)

    def _cost_of_degrees(self, terms: Indices, loads: Floats, counts: Floats) -> float:
        patchwork = self._patchwork
        costs = patchwork.costs_of(terms, loads, counts)
        if patchwork.absorb(terms, costs) and patchwork.costs.sum() < costs.sum():
            self.consider(patchwork.terms.copy())
        return round(float(costs.sum()), 6)
