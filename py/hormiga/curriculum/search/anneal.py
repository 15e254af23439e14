"""Batched annealing, for degrees. A step weighs many moves and swaps at once, and makes all that pass and do not clash.

Offerings and "A or B" prerequisites always hold. Any other rule may be broken, for a fine that rises while it is.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.curriculum.search.surfaces import Surface
from hormiga.curriculum.search.tables import Tables

LANES_PER_UNIT = 6
MOST_LANES = 1536
MOVE_SHARE = 0.2  # of the proposals; the rest are swaps
STEPS_PER_POOL = 100
POOL_STEPS = 6  # a pool holds the proposals of this many steps
RIVALS = 2  # a swap's partner is the most alike of this many
FINE_GROWTH = 0.3  # per step, of the weight of a broken requisite
FORGETTING = 0.012  # the share of its added weight that a cell loses each step


class Annealer:
    def __init__(
        self, tables: Tables, surface: Surface, terms: Sequence[int], rng: np.random.Generator, held: Mask | None = None
    ) -> None:
        """The `held` units stay where they are."""
        free = np.ones(tables.nobody, np.bool_) if held is None else ~held
        self._free, self._members = np.flatnonzero(free), np.flatnonzero(free[tables.member_unit])
        lanes = min(max(len(self._free) * LANES_PER_UNIT, 32), MOST_LANES)
        self.tables, self.surface, self.lanes, self.rng = tables, surface, lanes, rng
        self.terms = np.array([*terms, 0], np.intp)
        self._cells = np.arange(tables.terms * tables.degrees)
        self._rows = np.arange(len(self.terms)) * tables.terms
        self._weights, self._unit_weights = np.ones(len(self._cells)), np.ones(len(self.terms))
        self._edge_weights = np.ones(len(tables.gap))
        self._first_rows, self._second_rows = tables.first * (tables.terms + 1), tables.second * (tables.terms + 1)
        self._member_amounts = surface.amounts[tables.member_unit, tables.member_degree]
        self._placed = bool(surface.placement.any())
        self._noise = rng.standard_exponential(16 * lanes)
        self._steps = 0
        self._encode()

    def step(self, temperature: float, strictness: float) -> bool:
        """`strictness` multiplies the fine for a broken requisite. True on reaching a new plan that breaks none."""
        tables, terms = self.tables, self.terms
        if self._steps % STEPS_PER_POOL == 0:
            self._draw_pool()
        self._steps += 1
        first = int(self.rng.integers((POOL_STEPS - 1) * self.lanes))
        unit, partner = self._pool[:, first : first + self.lanes]  # each (lanes,)
        source = terms[unit]
        target = np.where(partner == tables.nobody, self.rng.integers(tables.terms, size=self.lanes), terms[partner])
        free = tables.openings(terms, self.rng).ravel()
        legal = (source != target) & free[unit * tables.terms + target] & free[partner * tables.terms + source]

        change = self._cell_changes(first, legal, source, target)
        lanes = np.flatnonzero(legal)
        unit, partner, source, target, change = (column[lanes] for column in (unit, partner, source, target, change))
        shift = self._placement_changes(strictness).ravel()
        change += shift[unit * tables.terms + target] + shift[partner * tables.terms + source]
        offset = self.rng.integers(len(self._noise) - self.lanes)
        passed = np.flatnonzero(change < temperature * self._noise[offset : offset + len(change)])
        passed = passed[change[passed].argsort(kind="stable")]  # in a clash, the better lane wins

        changed = self._apply(*(column[passed].tolist() for column in (unit, partner, source, target)))
        if changed:
            self._encode()
        self._reweigh()
        return changed and not self._broken.any()

    def _cell_changes(self, first: int, legal: np.ndarray, source: Indices, target: Indices) -> Floats:
        """How each legal lane changes the energy of the cells, summed over the degrees whose codes it shifts."""
        entries = slice(self._starts[first], self._starts[first + self.lanes])
        lane = self._entry_lane[entries] - first
        kept = np.flatnonzero(legal[lane])
        lane, degree, shift = lane[kept], self._entry_degree[entries][kept], self._entry_shift[entries][kept]
        cells = np.concatenate([source[lane], target[lane]]).reshape(2, -1) * self.tables.degrees + degree
        cells = cells.ravel()  # all the sources, then all the targets
        codes = self._codes[cells] + np.concatenate([-shift, shift])
        before = self.surface.energy(self._codes, self._cells, self._weights)
        change = self.surface.energy(codes, cells, self._weights[cells]) - before[cells]
        return np.bincount(lane, change[: len(lane)] + change[len(lane) :], self.lanes).astype(np.float64, copy=False)

    def _placement_changes(self, strictness: float) -> Floats:
        """How each unit's own energy, with the fines of its requisites, changes if it alone moves: (units, terms)."""
        tables, terms = self.tables, self.terms
        # A fine starts at one term and lasts to the end, or the reverse: mark where, and sum along the terms.
        too_late = self._first_rows + terms[tables.second] + 1 - tables.gap
        late_enough = self._second_rows + terms[tables.first] + tables.gap
        edges = np.concatenate([too_late, late_enough])
        fines = strictness * self.surface.order * self._edge_weights
        marks = np.bincount(edges, np.concatenate([fines, -fines]), len(terms) * (tables.terms + 1))
        energy = marks.reshape(len(terms), -1).cumsum(axis=1, dtype=np.float64)[:, :-1]
        energy += self.surface.placement * self._unit_weights[:, None]
        return energy - energy.ravel()[self._rows + terms][:, None]

    def _encode(self) -> None:
        self._broken = self.terms[self.tables.first] + self.tables.gap > self.terms[self.tables.second]
        self._codes = self.surface.origins.copy()
        np.add.at(self._codes, self.tables.cells(self.terms), self._member_amounts)

    def _reweigh(self) -> None:
        surface = self.surface
        self._weights += surface.growth * surface.strain(self._codes) - FORGETTING * (self._weights - 1)
        self._edge_weights += FINE_GROWTH * self._broken - FORGETTING * (self._edge_weights - 1)
        if self._placed and surface.restlessness:
            misplaced = surface.placement.ravel()[self._rows + self.terms] > 0
            self._unit_weights += surface.restlessness * misplaced - FORGETTING * (self._unit_weights - 1)

    def _draw_pool(self) -> None:
        """Units, mostly of degrees under strain, and partners that tend to weigh alike: other swaps seldom pass."""
        tables, rng, size = self.tables, self.rng, POOL_STEPS * self.lanes
        unit, partner = rng.choice(self._free, size), np.full(size, tables.nobody)
        if len(self._members):
            units, degrees = tables.member_unit[self._members], tables.member_degree[self._members]
            swaps = np.flatnonzero(rng.random(size) > MOVE_SHARE)
            focus = self._weights.reshape(tables.terms, -1).mean(axis=0)[degrees]
            member = rng.choice(len(focus), len(swaps), p=focus / focus.sum())
            degree, unit[swaps] = degrees[member], units[member]
            first, last = (np.searchsorted(degrees, degree, side) for side in ("left", "right"))
            rivals = units[rng.integers(first, last, (RIVALS, len(swaps)))]
            difference = tables.credits[rivals] - tables.credits[unit[swaps]]  # (rivals, swaps, degrees)
            unlike = np.einsum("ijk,ijk->ij", difference, difference)
            partner[swaps] = rivals[unlike.argmin(axis=0), np.arange(len(swaps))]
        self._pool = np.array([unit, partner], np.intp)
        shifts = self.surface.amounts[unit] - self.surface.amounts[partner]  # (proposals, degrees), mostly zero
        self._entry_lane, self._entry_degree = np.nonzero(shifts)
        self._entry_shift = shifts[self._entry_lane, self._entry_degree]
        self._starts = np.searchsorted(self._entry_lane, np.arange(size + 1))

    def _apply(self, *lanes: list[int]) -> bool:
        """Makes each exchange unless an earlier one touched the same cell, the same unit or a requisite of it."""
        tables, terms = self.tables, self.terms
        degree_bits, linked, twins, nobody = tables.degree_bits, tables.linked, tables.twins, tables.nobody
        touched, locked = [0] * tables.terms, 0
        for unit, partner, source, target in zip(*lanes, strict=True):
            degrees = 0 if twins[unit] == twins[partner] else degree_bits[unit] | degree_bits[partner]
            if degrees & (touched[source] | touched[target]):
                continue
            units = 1 << unit | (partner != nobody) << partner
            if units & (locked | linked[unit]):
                continue
            touched[source] |= degrees
            touched[target] |= degrees
            locked |= units | linked[unit] | linked[partner]
            terms[unit], terms[partner] = target, source
        return bool(locked)
