"""Chooses the corridors in which to look for a plan that lies nearer home."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from hormiga.arrays import Floats
from hormiga.curriculum.search.corridor import Corridor, Found, Passage
from hormiga.curriculum.search.record import Record
from hormiga.pacing import Work

MOVE = 1000  # what a move costs, in squared shifts, where moves count first


class Nearby:
    def __init__(self, record: Record, rng: np.random.Generator) -> None:
        self.record, self.tables, self.rng = record, record.tables, rng
        self._corridor = Corridor(self.tables)
        self._shifts, self._moved = self.tables.shifts[:-1], self.tables.moved[:-1]
        homes = self._shifts.argmin(axis=1)
        self._distance = self._distance_from(homes.tolist()) * self._shifts.any(axis=1, keepdims=True)

    def _distance_from(self, terms: Sequence[int]) -> Floats:
        return np.abs(np.arange(self.tables.terms) - np.array(terms)[:, None]).astype(np.float64)

    def _bounds(self, peak: float, least: float = 0) -> tuple[list[float], list[float]]:
        model = self.tables.model
        return [max(low, least) for low in model.min_load], [min(high, peak) for high in model.max_load]

    def _search(self, passage: Passage) -> Work[Found]:
        terms, exhaustive = yield from self._corridor.search(passage)
        if terms is not None:
            self.record.consider(np.array([*terms, 0], np.intp))
        return Found(terms, exhaustive)

    def least_shifts(self, peak: float, second: float, width: int) -> Work[None]:
        """Through the cuts that are cheapest by themselves. If those are all that could do better, it is a proof."""
        record, score = self.record, self.record.score
        same = (peak, second) == (score.cost, score.second)
        ceiling = score.shifts - 1 if same else math.inf
        passage = Passage(self._shifts, self._shifts, *self._bounds(peak), second, width, ceiling)
        terms, exhaustive = yield from self._search(passage)
        reached = (peak, second) == (record.score.cost, record.score.second)
        if exhaustive and reached and record.unproved[:1] == ("shifts",):
            # The cheapest chain may break a rule that corridors do not know, but then it is still a bound.
            least = math.inf if terms is None else self._shifts[np.arange(len(terms)), terms].sum()
            record.floors["shifts"] = min(record.score.shifts, float(least))

    def fewer_shifts(self, peak: float, second: float, width: int, least: float = 0) -> Work[None]:
        """Through cuts that are cheap and lie near those of the best plan, in a mix that is drawn each time."""
        rng, guide, costs = self.rng, self.record.terms, self._shifts
        if self.tables.model.problem.max_moves is not None:
            costs = costs + rng.exponential(3) * self._moved
        promise = self._shifts * rng.uniform(0.6, 1.4, (len(costs), 1))
        if guide is not None:
            pull = rng.choice([0.3, 1, 1, 3]) * rng.uniform(0.5, 1.5, (len(costs), 1))
            promise = promise + pull * self._distance_from(guide) * (1 + np.sqrt(self.record.score.shifts) / 6)
        yield from self._search(Passage(costs, promise, *self._bounds(peak, least), second, width, guide=guide))

    def fewer_moves(self, peak: float, second: float, width: int, guide: Sequence[int] | None) -> Work[None]:
        """A unit that travels far is one move, so far travel is made cheap for a few units, and for the guide's."""
        rng, size = self.rng, len(self._moved)
        promise = self._distance * np.where(rng.random((size, 1)) < 0.2, 0.3, rng.uniform(0.8, 1.2, (size, 1)))
        if guide is not None:
            promise = promise + rng.choice([0.3, 0.9]) * self._distance_from(guide) * rng.uniform(0.5, 1, (size, 1))
        costs = MOVE * self._moved + self._shifts
        yield from self._search(Passage(costs, promise, *self._bounds(peak), second, width, guide=guide))
