"""Quickest routes between many places, by Gaussian elimination with (min, +) for (+, ×).

After Lipton, Rose and Tarjan, "Generalized Nested Dissection" (1979). From the smallest cells up, the states that run
within a cell are eliminated, which leaves a dense table from its entries to its exits. A cell's matrix is its front.
Cells of like size are worked side by side, so nearly all the time goes on dense arithmetic, even in a grid.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hormiga.arrays import Indices
from hormiga.streets.limits import limit
from hormiga.streets.ragged import Ints, offsets
from hormiga.streets.roads.costs import FAR
from hormiga.streets.steps import Steps

_MOST_STORED = 40_000_000  # costs, in all fronts
_MOST_AT_ONCE = 16_000_000
_CACHED = 60_000  # costs that are worked on together
_LIKE = 1.35  # fronts whose sizes are within this ratio are padded to one size


class Fronts(NamedTuple):
    """Eliminated fronts of one size. Their rows are (inner, entries) and their columns (inner, exits); -1 pads."""

    rows: Indices  # (fronts, inner + entries)
    columns: Indices  # (fronts, inner + exits)
    upper: Ints  # (fronts, inner, inner + exits): from each inner state, through only those before it
    lower: Ints  # (fronts, entries, inner)


class Labels(NamedTuple):
    """Costs between owners and states. An owner is a place; while fronts are built, it is the state left."""

    owner: Indices
    state: Indices
    cost: Ints

    def at(self, chosen: Indices) -> Labels:
        return Labels(self.owner[chosen], self.state[chosen], self.cost[chosen])


def joined(parts: list[Labels]) -> Labels:
    return Labels(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def eliminate(levels: list[Indices], tail: Indices, head: Indices, turns: Labels) -> Steps[list[Fronts]]:
    """The fronts, in the order of their elimination. `tail` and `head` are each state's junctions."""
    alive = np.flatnonzero(np.bincount(np.append(turns.owner, turns.state), minlength=len(tail)))
    done: list[Fronts] = []
    stored = 0
    for depth, cells in enumerate(reversed(levels)):
        is_inner = cells[tail[alive]] == cells[head[alive]]
        inner, alive = alive[is_inner], alive[~is_inner]
        count = int(cells.max()) + 1
        lists = [
            _ByCell(states, cells[ends[states]], count)
            for states, ends in ((inner, tail), (alive, head), (alive, tail))
        ]
        batches = list(_batches(*(each.sizes for each in lists)))
        batch_of = np.full(count, len(batches), np.uint16)
        for number, batch in enumerate(batches):
            batch_of[batch] = number
        *sorted_turns, untouched = _split(turns, batch_of[cells[head[turns.owner]]], len(batches) + 1)
        left = [untouched]
        for number, (batch, own) in enumerate(zip(batches, sorted_turns, strict=True)):
            within, entries, exits = (each.padded(batch) for each in lists)
            rows, columns = np.hstack((within, entries)), np.hstack((within, exits))
            stored += within.size * (columns.shape[1] + entries.shape[1])
            limit(stored, _MOST_STORED)
            limit(rows.size * columns.shape[1], _MOST_AT_ONCE)
            matrix, size = _filled(rows, columns, own, len(tail)), within.shape[1]
            for _ in _pivots(matrix, size):
                yield (depth + number / len(batches)) / len(levels)
            done.append(Fronts(rows, columns, matrix[:, :size].copy(), matrix[:, size:, :size].copy()))
            left.append(_finite(entries[:, :, None], exits[:, None], matrix[:, size:, size:]))
        turns = joined(left)
    return done


class _ByCell:
    def __init__(self, states: Indices, cells: Indices, count: int) -> None:
        self.sizes = np.bincount(cells, minlength=count)
        self._starts, self._states = offsets(self.sizes), np.append(states[np.argsort(cells, kind="stable")], -1)

    def padded(self, cells: Indices) -> Indices:
        slots = np.arange(self.sizes[cells].max())
        return self._states[np.where(slots < self.sizes[cells, None], self._starts[cells, None] + slots, -1)]


def _batches(inner: Indices, entries: Indices, exits: Indices) -> Iterator[Indices]:
    """The cells that have something to eliminate, by size."""
    busy = np.flatnonzero(inner)
    depth, width = (np.log(sizes[busy] + 2) // np.log(_LIKE) for sizes in (inner, inner + np.maximum(entries, exits)))
    kinds = depth * 1000 + width
    return (busy[kinds == kind] for kind in np.unique(kinds))


def _split(labels: Labels, keys: np.ndarray, count: int) -> list[Labels]:
    bounds = offsets(np.bincount(keys, minlength=count))[1:-1]
    return [labels.at(part) for part in np.split(np.argsort(keys, kind="stable"), bounds)]


def _slots(states: Indices, count: int) -> Indices:
    """Where each of `count` states is in the flattened `states`, or -1."""
    slots = np.full(count + 1, -1, np.intp)
    slots[states.ravel()] = np.arange(states.size)
    return slots


def _filled(rows: Indices, columns: Indices, turns: Labels, count: int) -> Ints:
    width = columns.shape[1]
    matrix = np.full(rows.size * width, FAR)
    matrix[_slots(rows, count)[turns.owner] * width + _slots(columns, count)[turns.state] % width] = turns.cost
    return matrix.reshape(*rows.shape, width)


def _pivots(matrix: Ints, inner: int) -> Iterator[None]:
    """Eliminates the first `inner` states of each front in place, pausing now and then."""
    step = max(_CACHED // matrix[0].size, 1)
    for first in range(0, len(matrix), step):
        fronts = matrix[first : first + step]
        for pivot in range(inner):
            rest = fronts[:, pivot + 1 :, pivot + 1 :]
            np.minimum(rest, fronts[:, pivot + 1 :, pivot, None] + fronts[:, pivot, None, pivot + 1 :], out=rest)
            if pivot % 64 == 0:
                yield None


def _finite(owner: Indices, state: Indices, cost: Ints) -> Labels:
    """The labels, of arrays that broadcast, that have a way."""
    has_way = cost < FAR
    return Labels(*(np.broadcast_to(each, cost.shape)[has_way] for each in (owner, state, cost)))


class _Climb:
    """Carries labels up through the fronts: onward from places, or back from them."""

    def __init__(self, labels: Labels, count: int, is_onward: bool) -> None:
        self._labels, self._count, self._is_onward = labels, count, is_onward
        self._places = int(labels.owner.max(initial=0)) + 1

    def through(self, fronts: Fronts) -> tuple[Indices, Indices, Ints]:
        """For each front and each place that comes to it: the front, the place, and its costs to the inner states."""
        states, inner = fronts.columns if self._is_onward else fronts.rows, fronts.upper.shape[1]
        slot = _slots(states, self._count)[self._labels.state]
        here = np.flatnonzero(slot >= 0)
        if not len(here):
            return here, here, np.zeros((0, inner), np.int64)
        front, slot_in_front = np.divmod(slot[here], states.shape[1])
        pairs, pair = np.unique(front.astype(np.int64) * self._places + self._labels.owner[here], return_inverse=True)
        front, place = (each.astype(np.intp) for each in np.divmod(pairs, self._places))
        best = np.full((len(pairs), states.shape[1]), FAR)
        np.minimum.at(best.reshape(-1), pair * states.shape[1] + slot_in_front, self._labels.cost[here])

        used, which = np.unique(front, return_inverse=True)
        steps = fronts.upper[used]
        if not self._is_onward:
            steps = np.concatenate((steps[:, :, :inner], fronts.lower[used]), axis=1).transpose(0, 2, 1).copy()
        rows = which if len(used) > 1 else slice(None)
        for pivot in range(inner):
            rest = best[:, pivot + 1 :]
            np.minimum(rest, best[:, pivot, None] + steps[rows, pivot, pivot + 1 :], out=rest)
        passed = _finite(place[:, None], states[front, inner:], best[:, inner:])
        self._labels = joined([self._labels.at(np.flatnonzero(slot < 0)), passed])
        return front, place, best[:, :inner]


def table(hierarchy: list[Fronts], count: int, sources: Labels, targets: Labels, best: Ints) -> Steps[Ints]:
    """Lowers `best`, which is (sources, targets), to the cost of each quickest route among `count` states."""
    onward, back = _Climb(sources, count, True), _Climb(targets, count, False)
    for done, fronts in enumerate(hierarchy):
        (left, origins, out), (entered, goals, home) = onward.through(fronts), back.through(fronts)
        shared = np.intersect1d(left, entered)
        spans = [np.searchsorted(each, shared, side).tolist() for each in (left, entered) for side in ("left", "right")]
        for first, last, start, end in zip(*spans, strict=True):
            step = max(_CACHED // home[start:end].size, 1)
            for row in range(first, last, step):
                some = slice(row, min(row + step, last))
                cells = origins[some, None], goals[start:end]
                best[cells] = np.minimum(best[cells], (out[some, None] + home[start:end]).min(axis=2))
        yield done / len(hierarchy)
    return best
