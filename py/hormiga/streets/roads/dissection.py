"""Halves the map again and again, each time along a straight line that crosses few streets.

This is the nested dissection of George, "Nested Dissection of a Regular Finite Element Mesh" (1973).
"""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.streets.ragged import narrow_order, offsets, owners
from hormiga.streets.steps import Steps

_DIRECTIONS = ((1, 0), (0, 1), (1, 1), (1, -1))
_SMALLEST = 6  # junctions in a cell that is not halved
_LEAST_SHARE = 0.3  # of a cell, on each side of its cut


def dissect(points: Floats, tail: Indices, head: Indices) -> Steps[list[Indices]]:
    """Each junction's cell, at each level from the whole map down. `tail` and `head` are the ends of the edges."""
    count = len(points)
    flat = points * (np.cos(np.radians(points[:, 1].mean())), 1)
    # For each direction, the junctions cell by cell, and within a cell along that direction.
    orders = [np.argsort(flat[:, 0] * east + flat[:, 1] * north, kind="stable") for east, north in _DIRECTIONS]
    levels, sizes = [np.zeros(count, np.intp)], np.array([count], np.intp)
    while sizes.max() > _SMALLEST:
        cells, starts = levels[-1], offsets(sizes)
        inner = cells[tail] == cells[head]
        tail, head = tail[inner], head[inner]
        cell = owners(starts)
        share = (np.arange(count) - starts[cell] + 1) / sizes[cell]  # on the near side of a cut after each position
        is_fair = np.where(sizes[cell] > _SMALLEST, abs(share - 0.5) <= 0.5 - _LEAST_SHARE, share == 1)
        weight = np.where(is_fair, 1 / np.maximum(share * (1 - share), 0.1), np.inf)

        best, is_far = np.full(len(sizes), np.inf), np.zeros(count, np.bool_)
        for order in orders:
            score = (_crossings(order, tail, head) + 1) * weight
            least = np.minimum.reduceat(score, starts[:-1])
            cut = np.maximum.reduceat(np.where(score == least[cell], np.arange(count), 0), starts[:-1])
            better = np.flatnonzero((least < best)[cell])
            is_far[order[better]] = better > cut[cell[better]]
            best = np.minimum(best, least)

        halves = 2 * cells + is_far
        sizes = np.bincount(halves)
        levels.append((np.cumsum(sizes > 0, dtype=np.intp) - 1)[halves])
        sizes = sizes[sizes > 0]
        orders = [order[narrow_order(levels[-1][order])] for order in orders]
        yield 1 - float(np.log(sizes.max()) / np.log(count))
    return levels


def _crossings(order: Indices, tail: Indices, head: Indices) -> Indices:
    """How many edges a cut after each position would cross."""
    position = np.empty_like(order)
    position[order] = np.arange(len(order))
    one, other = position[tail], position[head]
    opened = np.bincount(np.minimum(one, other), minlength=len(order))
    return np.cumsum(opened - np.bincount(np.maximum(one, other), minlength=len(order)), dtype=np.intp)
