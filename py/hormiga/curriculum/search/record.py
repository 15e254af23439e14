"""The best plan so far, and what is proved about it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from hormiga.curriculum.graph import components
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.search.tables import Floats, Indices, Tables

CRITERIA = {"balance": ("cost",), "moves": ("cost", "moves"), "repair": ("moves", "cost")}


class Score(NamedTuple):
    cost: float = math.inf  # the peak in the model's steps or, with degrees, the cost itself
    moves: float = math.inf
    spread: float = math.inf


class Record:
    def __init__(self, tables: Tables) -> None:
        self.tables, self.model = tables, tables.model
        self.criteria = CRITERIA[self.model.problem.objective]  # in order; evenness comes after them
        self.score = Score()
        self.terms: list[int] | None = None
        self.plan: CurriculumPlan | None = None
        self.floors = {"cost": 0.0, "moves": float(tables.moved[:-1].min(axis=1, initial=np.inf).sum())}
        self._rows = np.arange(self.model.size + 1) * tables.terms

        # Groups of degrees that share no course and no requisite are separate problems, each with its own best.
        size = self.model.size
        links = [[other for other in range(bits.bit_length()) if bits >> other & 1] for bits in tables.linked[:-1]]
        links += [[] for _ in range(tables.degrees)]
        for unit, degree in zip(tables.member_unit.tolist(), tables.member_degree.tolist(), strict=True):
            links[unit].append(size + degree)
            links[size + degree].append(unit)
        part = np.zeros(len(links), np.intp)
        for number, members in enumerate(components(links)):
            part[members] = number
        self._unit_part, self._degree_part = np.append(part[:size], 0), part[size:]
        self._part_costs = np.full(part.max() + 1, np.inf)
        self._patchwork = np.zeros(size + 1, np.intp)

    @property
    def unproved(self) -> tuple[str, ...]:
        """The criteria from the first in which a better plan may exist."""
        for position, name in enumerate(self.criteria):
            if getattr(self.score, name) > self.floors[name] + 1e-7:
                return self.criteria[position:]
        return ()

    def consider(self, terms: Indices) -> None:
        """Keeps a plan, which must keep the requisites, if it keeps the bounds too and is the best yet."""
        tables = self.tables
        loads, counts = tables.tally(terms)
        cost = self._cost_of_degrees(terms, loads, counts) if self.model.problem.degrees else float(loads.max())
        if cost == math.inf or (cost > self.score.cost and self.criteria[0] == "cost"):
            return
        moves = float(tables.moved.ravel()[self._rows + terms].sum())
        deviations = loads - loads.sum(axis=0) / tables.terms
        spread = float(np.sqrt((deviations * deviations).sum(axis=0) / tables.terms).sum())
        score = Score(cost, moves, round(spread, 9))
        if self._rank(score) < self._rank(self.score) and not tables.breach(loads, counts, *tables.bounds).any():
            self.score, self.terms = score, terms[:-1].tolist()
            self.plan = self.model.plan(self.terms)

    def _rank(self, score: Score) -> tuple[float, ...]:
        return (*(getattr(score, name) for name in self.criteria), score.spread)

    def _cost_of_degrees(self, terms: Indices, loads: Floats, counts: Floats) -> float:
        tables, parts = self.tables, len(self._part_costs)
        imbalance = tables.square_cost * tables.imbalance(loads)
        imbalance[tables.breach(loads, counts, *tables.bounds).any(axis=0)] = np.inf
        undesired = self.model.problem.undesired_weight * tables.undesired.ravel()[self._rows + terms]
        costs = np.bincount(self._degree_part, imbalance, parts) + np.bincount(self._unit_part, undesired, parts)
        if (better := costs < self._part_costs).any():
            np.copyto(self._part_costs, costs, where=better)
            np.copyto(self._patchwork, terms, where=better[self._unit_part])
            if self._part_costs.sum() < costs.sum():
                self.consider(self._patchwork)
        return round(float(costs.sum()), 6)
