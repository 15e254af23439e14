"""Annealing one move at a time, for a single programme.

There, nearly any two moves touch the same term, so a batch could make only a few of those that it weighs.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from hormiga.curriculum.course import Need
from hormiga.curriculum.search.surfaces import Squares

PROPOSALS = 300  # per step
MOVE_SHARE = 0.25  # of them; the rest are swaps
GROWTH = 0.5  # per step, of the weight of a broken rule
FORGETTING = 0.1


class Walker:
    """Takes the place of an `Annealer` on `Squares`, with the same energy."""

    def __init__(self, surface: Squares, terms: Sequence[int], rng: np.random.Generator) -> None:
        self.surface, self.tables, self.rng = surface, surface.tables, rng
        tables, model = self.tables, self.tables.model
        self.terms = np.array([*terms, 0], np.intp)
        self._at = self.terms.tolist()
        self._loads, self._counts = (column.ravel().tolist() for column in tables.tally(self.terms))
        self._credits, self._sizes = tables.credits.ravel().tolist(), tables.counts.ravel().tolist()
        self._placement, self._allowed = surface.placement.tolist(), tables.allowed.tolist()
        self._weights, self._edge_weights = [1.0] * tables.terms, np.ones(len(tables.gap))
        # Per unit: (edge, other, gap, sign), where the edge is broken if sign * (own term - other's) + gap > 0.
        self._edges: list[list[tuple[int, int, int, int]]] = [[] for _ in self._at]
        links = zip(tables.first.tolist(), tables.second.tolist(), tables.gap.tolist(), strict=True)
        for edge, (first, second, gap) in enumerate(links):
            self._edges[first].append((edge, second, gap, 1))
            self._edges[second].append((edge, first, gap, -1))
        self._choices: list[list[tuple[int, Need]]] = [[] for _ in self._at]
        for choice in model.choices:
            for unit in (choice[0], *(option for option, _ in choice[1])):
                self._choices[unit].append(choice)
        self._seconds = tables.seconds.tolist()
        self._second_loads = np.bincount(self.terms, tables.seconds, tables.terms).tolist()
        self._side_weight = 1.0

    def step(self, temperature: float, strictness: float) -> bool:
        """True if it passed a plan that keeps every rule; `terms` is then the best of those, else the latest."""
        tables, surface, rng = self.tables, self.surface, self.rng
        at, loads, counts, credits, sizes = self._at, self._loads, self._counts, self._credits, self._sizes
        placement, allowed, edges, nobody = self._placement, self._allowed, self._edges, tables.nobody
        bounds, curvature, typical = surface.bounds(), 2 * surface.imbalance, tables.typical
        prices = [surface.fine * weight for weight in self._weights]
        edge_fines = (strictness * surface.order * self._edge_weights).tolist()

        def fine(term: int, load: float, count: float) -> float:
            min_load, max_load, min_count, max_count = bounds[term]
            if min_load <= load <= max_load and min_count <= count <= max_count:
                return 0.0
            breach = max(load - max_load, min_load - load, 0) / typical + max(count - max_count, min_count - count, 0)
            return prices[term] * (breach + 0.5)

        fines = [fine(term, loads[term], counts[term]) for term in range(tables.terms)]
        broken, level, lowest, best = int(self._broken().sum()), 0.0, math.inf, None
        sided, side_fine = tables.sides.present, strictness * surface.fine * self._side_weight
        side = tables.sides.breach(at, loads, self._second_loads, surface.second) if sided else 0.0
        units, partners = rng.integers(nobody, size=(2, PROPOSALS))
        partners[rng.random(PROPOSALS) < MOVE_SHARE] = nobody
        draws = (units, partners, rng.integers(tables.terms, size=PROPOSALS), rng.exponential(temperature, PROPOSALS))
        for unit, partner, at[nobody], allowance in zip(*(draw.tolist() for draw in draws), strict=True):
            source, target, shift = at[unit], at[partner], credits[unit] - credits[partner]
            change = curvature * shift * (loads[target] - loads[source] + shift)
            change += placement[unit][target] - placement[unit][source]
            change += placement[partner][source] - placement[partner][target]
            slack = allowance - change + fines[source] + fines[target] + side_fine * side
            if source == target or (slack < 0 and not broken) or not allowed[unit][target]:
                continue
            more = 0
            for mover, old, new in ((unit, source, target), (partner, target, source)):
                for edge, other, gap, sign in edges[mover]:
                    if flip := (sign * (new - at[other]) + gap > 0) - (sign * (old - at[other]) + gap > 0):
                        more += flip
                        slack -= flip * edge_fines[edge]
                at[mover] = new
            if slack > 0 and allowed[partner][source]:
                size = sizes[unit] - sizes[partner]
                emptied = loads[source] - shift, counts[source] - size
                filled = loads[target] + shift, counts[target] + size
                pair = fine(source, *emptied), fine(target, *filled)
                slack -= pair[0] + pair[1]
                if slack > 0 and self._keeps_choices(unit, partner):
                    breach, seconds = self._sides(unit, partner) if sided else (0.0, self._second_loads)
                    if slack > side_fine * breach:
                        (loads[source], counts[source]), (loads[target], counts[target]) = emptied, filled
                        fines[source], fines[target] = pair
                        broken, level, side, self._second_loads = broken + more, level + change, breach, seconds
                        if not (broken or side) and level < lowest and not any(fines):
                            lowest, best = level, list(at)
                        continue
            at[unit], at[partner] = source, target

        self._weights = [
            weight + GROWTH * (fined > 0) - FORGETTING * (weight - 1)
            for weight, fined in zip(self._weights, fines, strict=True)
        ]
        self._edge_weights += GROWTH * self._broken() - FORGETTING * (self._edge_weights - 1)
        self._side_weight += GROWTH * (side > 0) - FORGETTING * (self._side_weight - 1)
        self.terms = np.array(best or at, np.intp)
        return best is not None

    def _broken(self) -> np.ndarray:
        terms = np.array(self._at, np.intp)
        return terms[self.tables.first] + self.tables.gap > terms[self.tables.second]

    def _sides(self, unit: int, partner: int) -> tuple[float, list[float]]:
        """The breach of the side rules, and the second loads, once these two have traded terms."""
        at, loads, seconds = self._at, list(self._loads), list(self._second_loads)
        for tally, amounts in ((loads, self._credits), (seconds, self._seconds)):
            tally[at[unit]] += amounts[unit] - amounts[partner]
            tally[at[partner]] -= amounts[unit] - amounts[partner]
        return self.tables.sides.breach(at, loads, seconds, self.surface.second), seconds

    def _keeps_choices(self, unit: int, partner: int) -> bool:
        at, choices = self._at, self._choices[unit] + self._choices[partner]
        return not choices or all(any(at[o] + gap <= at[chooser] for o, gap in need) for chooser, need in choices)
