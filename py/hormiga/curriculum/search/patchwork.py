"""Degrees that share no course and no requisite are separate problems, each with its own best plan.

Degrees that share only a few become so while those few are held still.
"""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.curriculum.graph import components
from hormiga.curriculum.search.tables import Tables

KINSHIP = (0.1, 0.8)  # degrees stay together if they share more than a share of their courses, drawn in this range


class Patchwork:
    """The best terms seen for each part. Every plan that it is shown must agree on the `held` units."""

    def __init__(self, tables: Tables, held: Mask | None = None) -> None:
        self.tables, size = tables, tables.model.size
        free = [True] * size if held is None else (~held).tolist()
        links: list[list[int]] = [[] for _ in range(size + tables.degrees)]
        pairs = zip(tables.member_unit.tolist(), (size + tables.member_degree).tolist(), strict=True)
        for unit, other in (*pairs, *tables.links):
            if free[unit] and (other >= size or free[other]):
                links[unit].append(other)
                links[other].append(unit)
        part = np.zeros(len(links), np.intp)
        for number, members in enumerate(components(links)):
            part[members] = number
        self.unit_part, self.degree_part = np.append(part[:size], 0), part[size:]
        self.costs = np.full(part.max() + 1, np.inf)
        self.terms = np.zeros(size + 1, np.intp)
        self._rows = np.arange(size + 1) * tables.terms
        self._edge_part = self.unit_part[np.where(np.array(free)[tables.first], tables.first, tables.second)]

    def costs_of(self, terms: Indices, loads: Floats, counts: Floats) -> Floats:
        """Each part's cost: infinite where it breaks a bound or a requisite."""
        tables, parts = self.tables, len(self.costs)
        imbalance = tables.square_cost * tables.imbalance(loads)
        imbalance[tables.breach(loads, counts, *tables.bounds).any(axis=0)] = np.inf
        undesired = tables.model.problem.undesired_weight * tables.undesired.ravel()[self._rows + terms]
        costs = np.bincount(self.degree_part, imbalance, parts) + np.bincount(self.unit_part, undesired, parts)
        costs[self._edge_part[terms[tables.first] + tables.gap > terms[tables.second]]] = np.inf
        return np.asarray(costs, np.float64)

    def absorb(self, terms: Indices, costs: Floats) -> bool:
        """Takes the parts that are no worse, so that it drifts among equals. True if one is better."""
        improved, taken = bool((costs < self.costs).any()), (costs <= self.costs) & (costs < np.inf)
        np.copyto(self.costs, costs, where=taken)
        np.copyto(self.terms, terms, where=taken[self.unit_part])
        return improved


def bridges(tables: Tables, rng: np.random.Generator) -> Mask:
    """The units to hold still so that the degrees fall into families of close kin."""
    inside = (tables.counts[:-1] > 0).astype(np.float64)  # (units, degrees)
    shared = inside.T @ inside
    sizes = np.maximum(shared.diagonal(), 1)
    least = rng.uniform(*KINSHIP) * rng.uniform(0.6, 1.4, shared.shape)
    kin = np.triu(shared / np.minimum.outer(sizes, sizes) > least)
    family = np.zeros(tables.degrees, np.intp)
    for number, members in enumerate(components([np.flatnonzero(row).tolist() for row in kin | kin.T])):
        family[members] = number
    lowest, highest = np.where(inside, family, tables.degrees).min(axis=1), np.where(inside, family, -1).max(axis=1)
    held = np.asarray(lowest < highest)
    for pair in tables.links:
        if lowest[pair[0]] != lowest[pair[1]] and not held[list(pair)].any():
            held[pair[rng.integers(2)]] = True
    return held
