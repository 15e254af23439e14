"""With degrees: short coolings of every family of degrees at once, in which each family keeps its own best."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from hormiga.arrays import Indices
from hormiga.curriculum.search.anneal import Annealer
from hormiga.curriculum.search.patchwork import Patchwork, bridges
from hormiga.curriculum.search.record import Record
from hormiga.curriculum.search.surfaces import Foresight
from hormiga.pacing import Work

STEPS = 200
HOT, COLD = 0.2, 0.1
SCRAMBLE, SCALDING = 6, 3.0  # the most steps, and the temperature, with which a cooling begins
FINAL_STRICTNESS = 10  # a cooling ends by all but forbidding broken requisites
RESTLESS = 0.2  # the chance that a family at its bound is shaken too, which may free its neighbours
MOST_EVICTED = 2
PATIENCE = 8  # coolings without a gain, after which a line of plans is given up


class Explorer:
    def __init__(self, record: Record, surface: Foresight, bounds: Sequence[float], rng: np.random.Generator) -> None:
        """`bounds` holds the least imbalance of each degree."""
        self.record, self.tables, self.surface, self.rng = record, record.tables, surface, rng
        self._floors = record.model.problem.balance_weight * np.array(bounds)

    def follow(self, start: Sequence[int], most: int) -> Iterator[None]:
        """Shakes a plan, and what comes of that, up to `most` times while it gains."""
        terms, cost, idle = np.array([*start, 0], np.intp), np.inf, 0
        for shake in range(most):
            if idle >= PATIENCE or "cost" not in self.record.unproved:
                return
            patchwork = yield from self._shake(terms, whole=shake == 0 or cost == np.inf)
            if (total := patchwork.costs.sum()) < np.inf:
                terms = patchwork.terms
            idle, cost = 0 if total < cost else idle + 1, total

    def _shake(self, terms: Indices, whole: bool) -> Work[Patchwork]:
        tables, rng, start = self.tables, self.rng, terms.copy()
        evicted = [] if whole else self._evict(start)
        held = np.zeros(tables.nobody, np.bool_) if whole else bridges(tables, rng)
        held[evicted] = False
        patchwork = Patchwork(tables, held)
        patchwork.absorb(terms, patchwork.costs_of(terms, *tables.tally(terms)))
        settled = patchwork.costs <= np.bincount(patchwork.degree_part, self._floors, len(patchwork.costs)) + 1e-7
        held |= (settled & (rng.random(len(settled)) > RESTLESS))[patchwork.unit_part[:-1]]
        held[evicted] = True
        if held.all():
            return patchwork
        annealer = Annealer(tables, self.surface, start[:-1].tolist(), rng, held)
        for _ in range(rng.integers(SCRAMBLE)):
            annealer.step(SCALDING, 1)
            yield
        for share in np.linspace(0, 1, min(STEPS, 20 + 2 * tables.nobody)).tolist():
            annealer.step(HOT * (COLD / HOT) ** share, 1 + FINAL_STRICTNESS * share**8)
            better = patchwork.absorb(annealer.terms, patchwork.costs_of(annealer.terms, *tables.tally(annealer.terms)))
            if better and patchwork.costs.sum() < np.inf:
                self.record.consider(patchwork.terms.copy())
            yield
        return patchwork

    def _evict(self, terms: Indices) -> list[int]:
        """Moves a few units out of undesired terms, in place. One that many degrees share would seldom go by itself."""
        tables, model = self.tables, self.tables.model
        if model.choices or model.apart:  # annealing keeps these, but does not mend them
            return []
        better = tables.allowed & (tables.undesired < tables.undesired[np.arange(len(terms)), terms, None])
        units = self.rng.permutation(np.flatnonzero(better.any(axis=1)))[: self.rng.integers(MOST_EVICTED + 1)]
        for unit in units:
            terms[unit] = self.rng.choice(np.flatnonzero(better[unit]))
        return [int(unit) for unit in units]
