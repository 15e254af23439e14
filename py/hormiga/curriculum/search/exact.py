"""Depth-first search with propagation, which finds a plan within given ceilings or proves that there is none.

It branches on the unit that was most often caught in a dead end (Boussemart, Hemery, Lecoutre and Sais, "Boosting
systematic search by weighting constraints"), and restarts now and then so that those units rise to the top.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hormiga.arrays import Floats, Mask
from hormiga.curriculum.bounds import MOST_SUM_BITS, subset_sums
from hormiga.curriculum.model import terms_in
from hormiga.curriculum.search.tables import Tables
from hormiga.pacing import Work

FIRST_RESTART = 6  # dead ends
FORGIVENESS = 0.1  # the share of its blame that every unit sheds at each dead end
FEW_CANDIDATES = 10
TOLERANCE = 1e-7


@dataclass(frozen=True)
class Ceilings:
    """`cost` is the peak in the model's steps or, with degrees, the cost itself."""

    cost: float = math.inf
    second: float = math.inf
    moves: float = math.inf
    shifts: float = math.inf

    @property
    def homeward(self) -> bool:
        return min(self.moves, self.shifts) < math.inf


class Tree:
    def __init__(self, tables: Tables, rng: np.random.Generator) -> None:
        self.tables, self.model, self.rng = tables, tables.model, rng
        self.guide: Sequence[int] = [0] * tables.model.size  # the terms to try first
        model = self.model
        self._blame = np.ones(model.size)
        self._bits = np.int64(1) << np.arange(model.terms, dtype=np.int64)
        self._credits, self._counts = tables.credits[:-1], tables.counts[:-1]  # (units, degrees)
        self._size = 1 + self._credits.sum(axis=1) / tables.typical
        self._min_load, self._max_load, self._min_count, self._max_count = tables.bounds
        # Only a single programme is worth testing against every run of terms.
        sets = [(1 << model.terms) - 1] if model.problem.degrees else model.term_sets()
        self._sets = np.array(sets, np.int64)
        self._set_terms = ((self._sets[:, None] & self._bits) > 0).astype(np.float64)  # (sets, terms)

    def search(self, ceilings: Ceilings) -> Work[list[int] | None]:
        """Yields at each node. Returns each unit's term, or None if no plan exists."""
        patience, urgency = FIRST_RESTART, self._size
        stack = [(list(self.model.domains), -1)]
        dead_ends = restarts = 0
        while stack:
            yield
            domains, last = stack.pop()
            if not self._propagate(domains, ceilings):
                dead_ends += 1
                if last >= 0:
                    self._blame[last] += 1
                    self._blame += FORGIVENESS * (1 - self._blame)
                if dead_ends >= patience and len(stack) > 3:
                    stack, dead_ends, patience = [(list(self.model.domains), -1)], 0, patience * 5 // 4
                    restarts += 1
                    urgency = self._size * self.rng.uniform(1, 2, self.model.size)
                continue
            options = np.array([domain.bit_count() for domain in domains])
            if (options == 1).all():
                return [domain.bit_length() - 1 for domain in domains]
            unit = int(np.where(options > 1, self._blame * urgency / options, 0).argmax())
            # Restarts take turns at packing early, following the guide and packing late.
            tastes = (0, self.guide[unit], self.model.terms - 1)
            parts = _split(domains[unit], tastes[1 if ceilings.homeward else restarts % 3])
            stack += [([*domains[:unit], part, *domains[unit + 1 :]], unit) for part in parts]
        return None

    def _propagate(self, domains: list[int], ceilings: Ceilings) -> bool:
        """Narrows the domains in place until no rule removes anything more. False at a dead end."""
        degrees = bool(self.model.problem.degrees)
        room = self._max_load if degrees else np.minimum(self._max_load, ceilings.cost)  # (terms, 1)
        while self.model.narrow(domains):
            masks = np.array(domains, np.int64)
            possible = (masks[:, None] & self._bits) > 0  # (units, terms)
            settled = masks & (masks - 1) == 0
            placed = possible & settled[:, None]
            loads, counts = placed.T @ self._credits, placed.T @ self._counts  # (terms, degrees)
            most_loads, most_counts = possible.T @ self._credits, possible.T @ self._counts
            if (loads > room).any() or (counts > self._max_count).any():
                return False
            if (most_loads < self._min_load).any() or (most_counts < self._min_count).any():
                return False
            reach = np.minimum(room, most_loads) if degrees else self._fullest(possible & ~placed, loads, room)
            seats = np.minimum(self._max_count, most_counts)
            narrowed = self._fit_sets(masks, reach, seats)
            fits = (self._credits[:, None] <= room - loads) & (self._counts[:, None] <= self._max_count - counts)
            kept = ((narrowed[:, None] & self._bits) > 0) & (fits.all(axis=2) | settled[:, None])
            if not degrees:
                self._fill_tightly(kept, settled, loads[:, 0], reach[:, 0])
            if degrees and ceilings.cost < math.inf:
                weight = self.model.problem.undesired_weight
                spare = ceilings.cost - self._least_imbalance(loads, most_loads)
                kept &= _affordable(weight * self.tables.undesired[:-1], possible, spare)
            for table, ceiling in ((self.tables.moved, ceilings.moves), (self.tables.shifts, ceilings.shifts)):
                if ceiling < math.inf:
                    kept &= _affordable(table[:-1], possible, ceiling)
                    if not degrees and self._least_change(table[:-1], possible, room) > ceiling:
                        return False
            if self.tables.sides.present:
                self._keep_sides(kept, placed, domains, reach[:, 0].tolist(), ceilings.second)
            if (kept == possible).all():
                return True
            domains[:] = (kept @ self._bits).tolist()
        return False

    def _keep_sides(self, kept: Mask, placed: Mask, domains: list[int], reach: list[float], second: float) -> None:
        """Bars the terms that courses kept apart, credits earned, slots or the second load rule out, in place."""
        model, seconds = self.model, self.tables.seconds[:-1, None]
        for one, other in model.apart:
            kept[one] &= ~placed[other]
            kept[other] &= ~placed[one]
        for unit, wanted in model.earned.items():
            for term in terms_in(domains[unit]):
                if model.most_before(unit, term, domains, reach) >= wanted:
                    break
                kept[unit, term] = False
        if model.slots and model.unfilled(domains, reach):
            kept[:] = False
        if second < math.inf:
            kept &= (seconds * placed).sum(axis=0) + seconds * ~placed <= second

    def _fullest(self, candidates: np.ndarray, loads: Floats, room: Floats) -> Floats:
        """The highest load within its room that each term can reach with whole units: (terms, 1)."""
        credits = self._credits[:, 0]
        if room.max() > MOST_SUM_BITS:
            return np.minimum(room, loads + (credits @ candidates)[:, None])
        gains = [
            subset_sums(credits[column].astype(np.int32).tolist(), int(space)).bit_length() - 1
            for column, space in zip(candidates.T, (room - loads)[:, 0].tolist(), strict=True)
        ]
        return loads + np.array(gains)[:, None]

    def _fill_tightly(self, kept: np.ndarray, settled: np.ndarray, loads: Floats, reach: Floats) -> None:
        """When the terms have little to spare, bars from each the units that leave it no way to fill up, in place.

        A unit without which there is no way is put in. After Shaw, "A constraint for bin packing".
        """
        credits = self._credits[:, 0]
        spare = int(reach.sum() - credits.sum())
        if not 0 <= spare < self.tables.typical or reach.max() > MOST_SUM_BITS:
            return
        candidates = kept & ~settled[:, None]
        for term in np.flatnonzero(candidates.sum(axis=0) <= FEW_CANDIDATES).tolist():
            units, space = np.flatnonzero(candidates[:, term]), int(reach[term] - loads[term])
            amounts = credits[units].astype(np.int32).tolist()
            wanted = (2 << space) - (1 << max(space - spare, 0))  # the gains that would do, as bits
            for position, unit in enumerate(units.tolist()):
                sums = subset_sums(amounts[:position] + amounts[position + 1 :], space)
                if amounts[position] > space or not sums << amounts[position] & wanted:
                    kept[unit, term] = False
                elif not sums & wanted:
                    kept[unit, :term] = kept[unit, term + 1 :] = False

    def _fit_sets(self, masks: np.ndarray, room: Floats, seats: Floats) -> np.ndarray:
        """The domains less each set of terms that the units confined to it leave too full. Empty if one overflows."""
        confined = (masks & ~self._sets[:, None]) == 0  # (sets, units)
        admitted = (masks & self._sets[:, None]) != 0
        barred = np.zeros_like(confined)
        for amounts, low, high in ((self._credits, self._min_load, room), (self._counts, self._min_count, seats)):
            spare = self._set_terms @ high - confined @ amounts  # (sets, degrees)
            if (spare < 0).any() or (low.any() and (admitted @ amounts < self._set_terms @ low).any()):
                return np.zeros_like(masks)
            barred |= (amounts > spare[:, None]).any(axis=2)
        return masks & ~np.bitwise_or.reduce(self._sets[:, None] * (barred & ~confined), axis=0)

    def _least_imbalance(self, loads: Floats, most_loads: Floats) -> float:
        tables, model = self.tables, self.model
        distance = np.maximum(np.maximum(loads - tables.centre, tables.centre - most_loads) - tables.leeway, 0)
        return float(model.problem.balance_weight * ((distance * model.step) ** 2).sum())

    def _least_change(self, table: Floats, possible: Mask, room: Floats) -> float:
        """The moves or shifts already made, and one for each unit that must leave a term which cannot hold them all."""
        costs = np.where(possible, table, np.inf)
        cheapest = costs == costs.min(axis=1, keepdims=True)
        staying = cheapest & (cheapest.sum(axis=1) == 1)[:, None]
        credits, free = self._credits[:, 0], possible.sum(axis=1) > 1
        over = credits @ staying - room[:, 0]
        moves = float(costs.min(axis=1).sum())
        for term in np.flatnonzero(over > 0):
            largest_first = np.sort(credits[staying[:, term] & free])[::-1]
            moves += int(np.searchsorted(largest_first.cumsum(), over[term])) + 1
        return moves


def _split(domain: int, preferred: int) -> tuple[int, int]:
    """Two halves of a set of terms; the last is searched first."""
    terms = terms_in(domain)
    early = domain & (1 << terms[len(terms) // 2]) - 1
    return (domain ^ early, early) if preferred < terms[len(terms) // 2] else (early, domain ^ early)


def _affordable(costs: Floats, possible: np.ndarray, spare: float) -> np.ndarray:
    """Where each unit can go, (units, terms), if all the others take their cheapest terms and `spare` is not passed."""
    least = np.where(possible, costs, np.inf).min(axis=1, keepdims=True)
    return costs - least <= spare - least.sum() + TOLERANCE
