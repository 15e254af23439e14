"""What the annealer climbs down: an energy for each *cell*, which is one degree in one term.

A cell's contents are summed up in one whole number, its *code*, to which each unit adds a fixed amount. Each cell also
has a weight, which grows while the cell is under strain (Morris, "The breakout method for escaping from local minima").
"""

from __future__ import annotations

import math
from collections import Counter
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from hormiga.arrays import Floats, Indices, Mask
from hormiga.curriculum.bounds import MOST_SELECTIONS, cheapest_divisions
from hormiga.curriculum.search.tables import Tables
from hormiga.pacing import Work

Codes = NDArray[np.int64]

COUNT_BITS = 11  # enough for the most courses that a curriculum may have
MOST_ENTRIES = 4_000_000  # in all the tables of a `Foresight`
MOST_CELL_WORK = 6_000_000  # selections tried times entries, for one term of one degree
FEWEST_TRIED, MOST_TRIED = 60, 250
MOST_EXCHANGES = 6
BREACH = 30  # what `Foresight` charges for breaking a bound by one course, in squared credits
FLATNESS = 0.135  # its exponent: so low that a heavy course is nearly as free to move as a light one


class Surface(Protocol):
    amounts: Codes  # (units, degrees): what a unit adds to a cell's code
    origins: Codes  # (cells,): the code of an empty cell
    placement: Floats  # (units, terms): the energy of each unit in each term
    order: float  # the fine for a broken requisite
    growth: float  # of a weight, per step and unit of strain
    restlessness: float  # the same for the weight of a unit's placement

    def energy(self, codes: Codes, cells: Indices, weights: Floats) -> Floats: ...

    def strain(self, codes: Codes) -> Floats: ...


class Squares:
    """The squared distance of each load from balance, and a weighted fine for a broken bound."""

    growth, restlessness = 0.1, 0.0

    def __init__(self, tables: Tables, imbalance: float, placement: Floats, fine: float = 1.0) -> None:
        self.tables, self.imbalance, self.placement, self.fine = tables, imbalance, placement, fine
        self.order = fine
        self.amounts = tables.credits.astype(np.int64) << COUNT_BITS | tables.counts.astype(np.int64)
        self.origins = np.zeros(tables.terms * tables.degrees, np.int64)
        shape = (tables.terms, tables.degrees)
        columns = (tables.centre, tables.leeway, *tables.bounds)
        self._cells = np.stack([np.broadcast_to(column, shape).ravel() for column in columns], axis=1)
        self._min_load, self._max_load = self._cells[:, 2].copy(), self._cells[:, 3].copy()
        self.second = math.inf

    def cap(self, load: float, second: float = math.inf, least: float = 0) -> None:
        """Sets a further maximum on every load and every second load, and a further minimum."""
        self.second = second
        self._cells[:, 2] = np.maximum(self._min_load, least)
        self._cells[:, 3] = np.minimum(self._max_load, load)

    def bounds(self) -> list[list[float]]:
        """Each cell's least and most load, and least and most courses."""
        return self._cells[:, 2:].tolist()

    def energy(self, codes: Codes, cells: Indices, weights: Floats) -> Floats:
        centre, leeway, *bounds = self._cells[cells].T
        distance = np.maximum(np.abs((codes >> COUNT_BITS) - centre) - leeway, 0)
        return self.imbalance * distance * distance + self.fine * weights * self._breach(codes, *bounds)

    def strain(self, codes: Codes) -> Floats:
        return np.minimum(self._breach(codes, *self._cells.T[2:]), 2)

    def _breach(self, codes: Codes, *bounds: Floats) -> Floats:
        breach = self.tables.breach(codes >> COUNT_BITS, codes & (1 << COUNT_BITS) - 1, *bounds)
        return breach + 0.5 * (breach > 0)


class Foresight:
    """For degrees: a cell costs its own imbalance, and the least that the degree's other courses must then cost.

    So flat an energy gives little direction, so the number of exchanges to an ideal selection is added to it.
    A code says how many courses of each credit value the cell holds, and indexes a table. For a degree with too many
    such selections it gives just the load and the count, and the table looks no further than the cell itself.
    """

    order = 10.0
    growth, restlessness = 0.3, 0.15

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        problem = tables.model.problem
        self.amounts = np.zeros(tables.credits.shape, np.int64)
        self.origins = np.zeros(tables.terms * tables.degrees, np.int64)
        self.placement = (tables.undesired * problem.undesired_weight / tables.unit_cost) ** FLATNESS
        self._energy = self._strain = np.zeros(0)

    def fill(self) -> Work[bool]:
        """Works out the tables, yielding as it goes. False if they would be too large."""
        tables, model = self.tables, self.tables.model
        rules = [tuple(row) for row in np.hstack(tables.bounds).tolist()]  # per term
        loosest = [pick(side) for pick, side in zip((np.min, np.max) * 2, tables.bounds, strict=True)]
        energies: list[Floats] = []
        strains: list[Floats] = []
        offsets: dict[tuple[object, ...], int] = {}  # degrees with the same credits share their tables
        for degree, courses in enumerate(tables.groups):
            supply = dict(sorted(Counter(model.course_credits[course] for course in courses).items()))
            shape = tuple(count + 1 for count in supply.values())
            foreseen = bool(shape) and math.prod(shape) <= MOST_SELECTIONS
            if foreseen:
                strides = {credits: math.prod(shape[axis + 1 :]) for axis, credits in enumerate(supply)}
            else:
                shape = (sum(credits * count for credits, count in supply.items()) + 1, len(courses) + 1)
                strides = {credits: credits * shape[1] + 1 for credits in supply}
            if sum(map(len, energies)) + math.prod(shape) * len(set(rules)) > MOST_ENTRIES:
                return False
            for course in courses:
                self.amounts[model.unit_of[course], degree] += strides[model.course_credits[course]]
            if (*supply.items(), rules[0]) not in offsets:
                grid = np.indices(shape).reshape(len(shape), -1).astype(np.float64)
                loads, counts = (np.array(list(supply), np.float64) @ grid, grid.sum(axis=0)) if foreseen else grid
                rest = np.zeros(len(loads))
                if foreseen:
                    rest = yield from self._rest(self._costs(degree, loads, counts, *loosest).reshape(shape))
                for rule in dict.fromkeys(rules):
                    offsets[*supply.items(), rule] = sum(map(len, energies))
                    own = self._costs(degree, loads, counts, *rule)
                    regret = own + rest - (own + rest).min()
                    energy = regret**FLATNESS
                    energies.append((energy + _exchanges(regret.reshape(shape) < 1e-9)) / 2 if foreseen else energy)
                    strains.append(np.minimum(regret, 2))
            self.origins[degree :: tables.degrees] = [offsets[*supply.items(), rule] for rule in rules]
            yield
        self._energy, self._strain = np.concatenate(energies), np.concatenate(strains)
        return True

    def _costs(self, degree: int, loads: Floats, counts: Floats, *bounds: float) -> Floats:
        tables = self.tables
        distance = np.maximum(np.abs(loads - tables.centre[degree]) - tables.leeway[degree], 0)
        breach = tables.breach(loads, counts, *bounds)
        return distance**2 * (tables.square_cost / tables.unit_cost) + BREACH * np.ceil(breach)

    def _rest(self, costs: Floats) -> Work[Floats]:
        """For each selection, about the least that all the other courses cost in the other terms."""
        if self.tables.terms == 1:
            return np.zeros(costs.size)
        tried = np.argsort(costs, axis=None, kind="stable")
        tried = tried[: min(max(MOST_CELL_WORK // costs.size, FEWEST_TRIED), MOST_TRIED)]
        best = costs
        for best in cheapest_divisions(costs, tried, self.tables.terms - 1):  # noqa: B007
            yield
        rest = best.ravel()[::-1]
        return np.minimum(rest, (costs.ravel() + rest).min() + 1000)

    def energy(self, codes: Codes, cells: Indices, weights: Floats) -> Floats:
        return weights * self._energy[codes]

    def strain(self, codes: Codes) -> Floats:
        return self._strain[codes]


def _exchanges(ideal: Mask) -> Floats:
    """For each selection, how many courses must come, go or be swapped to make it an ideal one."""
    exchanges, reached = np.zeros(ideal.shape), ideal
    for _ in range(MOST_EXCHANGES):
        exchanges += ~reached
        for near, far in ((slice(1, None), slice(-1)), (slice(-1), slice(1, None))):  # one course more, then one less
            previous, reached = reached, reached.copy()
            for axis in range(ideal.ndim):
                np.moveaxis(reached, axis, 0)[near] |= np.moveaxis(previous, axis, 0)[far]
    return exchanges.ravel()
