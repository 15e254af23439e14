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
from hormiga.streets.ragged import Ints, narrow_order, offsets
from hormiga.streets.roads.costs import FAR
from hormiga.streets.steps import Steps

_MOST_STORED = 40_000_000  # costs, in all fronts
_MOST_AT_ONCE = 16_000_000
_CACHED = 150_000  # costs that are worked on together
_LONG = 100  # elements along the last axis, from which numpy is quicker without its buffer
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
        # The first inner states join only one half's entries to the other's exits. That corner is all their work.
        halves = levels[min(len(levels) - depth, len(levels) - 1)]
        lists = [
            _ByCell(states, cells[ends[states]], halves[ends[states]], count, is_reversed)
            for states, ends, is_reversed in ((inner, tail, False), (alive, head, False), (alive, tail, True))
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
    """Each cell's states: those of its first half and then those of its second, or the reverse."""

    def __init__(self, states: Indices, cells: Indices, halves: Indices, count: int, is_reversed: bool) -> None:
        self.sizes = np.bincount(cells, minlength=count)
        self._states = np.append(states[narrow_order(halves)], -1)
        self._first, self._step = (offsets(self.sizes)[1:] - 1, -1) if is_reversed else (offsets(self.sizes), 1)

    def padded(self, cells: Indices) -> Indices:
        slots = np.arange(self.sizes[cells].max())
        return self._states[
            np.where(slots < self.sizes[cells, None], self._first[cells, None] + self._step * slots, -1)
        ]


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


def _relax(best: Ints, first: Ints, second: Ints, is_long: bool) -> None:
    """Lowers `best` to the sum of two arrays that broadcast. Nearly all of the time is spent here."""
    if not is_long:
        np.minimum(best, first + second, out=best)
        return
    with np.errstate():  # which restores the buffer's size
        np.setbufsize(16)
        np.minimum(best, first + second, out=best)


def _extent(costs: Ints, fronts: int) -> Indices:
    """Along the last axis but for that of the `fronts`, one past the last place where any front has a way."""
    has_way = np.asarray(costs.min(axis=fronts) < FAR)
    return has_way.shape[-1] - has_way[..., ::-1].argmax(axis=-1)


def _pivots(matrix: Ints, inner: int) -> Iterator[None]:
    """Eliminates the first `inner` states of each front in place, pausing now and then."""
    for fronts in np.array_split(matrix, min(matrix.size // _CACHED + 1, len(matrix))):
        is_many = len(fronts) > fronts.shape[2]
        work = fronts.transpose(1, 2, 0).copy() if is_many else fronts.transpose(1, 2, 0)
        is_long = max(work.shape[1:]) > _LONG
        for pivot in range(inner):
            into, out = work[pivot:, pivot], work[pivot, pivot:]
            height, width = _extent(into, fronts=1), _extent(out, fronts=1)
            rest = work[pivot + 1 : pivot + height, pivot + 1 : pivot + width]
            _relax(rest, into[1:height, None], out[1:width], is_long)
            if pivot % 64 == 0:
                yield None
        if is_many:
            fronts[:] = work.transpose(2, 0, 1)


def _finite(owner: Indices, state: Indices, cost: Ints) -> Labels:
    """The labels, of arrays that broadcast, that have a way."""
    has_way = cost < FAR
    return Labels(*(np.broadcast_to(each, cost.shape)[has_way] for each in (owner, state, cost)))


def _sweep(best: Ints, steps: Ints, fronts: Indices | slice) -> None:
    """Carries each row of `best` on from each inner state in turn, by the `steps` of its front."""
    for pivot, end in enumerate(_extent(steps, fronts=0).tolist()):
        rest = slice(pivot + 1, end)
        _relax(best[:, rest], best[:, pivot, None], steps[fronts, pivot, rest], end - pivot > _LONG)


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
        steps = fronts.upper if len(used) == len(states) else fronts.upper[used]
        if not self._is_onward:
            steps = np.concatenate((steps[:, :, :inner], fronts.lower[used]), axis=1).transpose(0, 2, 1).copy()
        if states.shape[1] > 2 * _LONG:  # few fronts, each shared by many places: one at a time spares a gather
            for own, rows in zip(steps, np.split(best, np.flatnonzero(np.diff(which)) + 1), strict=True):
                _sweep(rows, own[None], slice(None))
        else:
            _sweep(best, steps, which)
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
