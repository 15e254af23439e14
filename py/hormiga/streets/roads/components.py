"""Finds the main networks of a map, as against the scraps that one-way streets, barriers and the map's edge cut off."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Indices, Mask
from hormiga.streets.ragged import offsets, select

_ENOUGH = 1000  # states that make a network of its own, such as an island's
_TRIES = 12


def main_states(tail: Indices, head: Indices, count: int) -> Mask:
    """The states in the largest strongly connected part, and in others of some size."""
    size, rng = np.zeros(count, np.intp), np.random.default_rng(0)
    for _ in range(_TRIES):
        part = _weak_parts(tail, head, count)
        might_do = np.bincount(part)[part] >= max(min(int(size.max()), _ENOUGH), 2)
        if not might_do.any():
            break
        shuffled = rng.permutation(np.flatnonzero(might_do))
        pivots = shuffled[np.unique(part[shuffled], return_index=True)[1]]
        found = _reached(tail, head, pivots, count) & _reached(head, tail, pivots, count)
        size[found] = np.bincount(part[found])[part[found]]
        left = might_do[tail] & ~found[tail] & ~found[head]
        tail, head = tail[left], head[left]
    return size >= max(min(int(size.max()), _ENOUGH), 2)


def _weak_parts(tail: Indices, head: Indices, count: int) -> Indices:
    """For each state, the lowest that it is joined to in any direction."""
    part = np.arange(count)
    while len(tail):
        part[np.maximum(tail, head)] = np.minimum(tail, head)
        while not np.array_equal(part, further := part[part]):
            part = further
        tail, head = part[tail], part[head]
        apart = tail != head
        tail, head = tail[apart], head[apart]
    return part


def _reached(tail: Indices, head: Indices, frontier: Indices, count: int) -> Mask:
    starts, heads = offsets(np.bincount(tail, minlength=count)), head[np.argsort(tail, kind="stable")]
    seen = np.zeros(count, np.bool_)
    while len(frontier):
        seen[frontier] = True
        following = heads[select(starts, frontier)[1]]
        frontier = np.unique(following[~seen[following]])
    return seen
