"""Pareto dominance between vectors that are all minimised, and an archive of the non-dominated ones."""

from __future__ import annotations

from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hormiga.arrays import Floats

ItemT = TypeVar("ItemT")

TOLERANCE = 1e-10  # relative; values closer than this differ only by the order of a floating-point sum


def _loosened(values: Floats) -> Floats:
    return values + TOLERANCE * np.maximum(1.0, np.abs(values))


def non_dominated(vectors: Floats, groups: NDArray[np.integer] | None = None) -> NDArray[np.intp]:
    """Indices of the rows of finite `vectors` that no row of the same group dominates, one per distinct vector.

    They come sorted by group, then by vector. Each pass keeps the first row left in every group and drops what it
    covers, so the work grows with the size of a front and not with the square of a group.
    """
    if groups is None:
        groups = np.zeros(len(vectors), dtype=np.int8)
    order = np.lexsort((*vectors.T[::-1], groups))
    values, groups = vectors[order], groups[order]
    limits = _loosened(values)
    kept = np.zeros(len(order), dtype=np.bool_)
    left = np.arange(len(order))
    while len(left):
        group = groups[left]
        leads = np.concatenate(([True], group[1:] != group[:-1]))
        leaders = left[leads]
        leader = leaders[np.cumsum(leads) - 1]
        covered = (values[leader] <= limits[left]).all(axis=1)
        # Noise in an early column can sort a row ahead of one that dominates it.
        overtakes = ~covered & (values[left] <= limits[leader]).all(axis=1)
        kept[leaders] = True
        kept[leader[overtakes]] = False
        left = left[~covered]
    return order[kept]


class Archive(Generic[ItemT]):
    """The non-dominated items offered so far, one per distinct vector, sorted by vector.

    A routing plan's vector is (vehicles, distance, time, -profit).
    """

    def __init__(self, objectives: int = 4) -> None:
        self.vectors: Floats = np.empty((0, objectives))
        self.items: tuple[ItemT, ...] = ()

    def admits(self, vectors: ArrayLike) -> NDArray[np.bool_]:
        """Whether each of (..., objectives) vectors is neither equalled nor dominated by one in the archive."""
        limits = _loosened(np.asarray(vectors, dtype=np.float64))
        return np.asarray(~(self.vectors <= limits[..., None, :]).all(axis=-1).any(axis=-1))

    def add(self, vector: ArrayLike, item: ItemT) -> bool:
        """Keeps `item` if it is admitted, dropping those that it dominates, and says whether it did."""
        vector = np.asarray(vector, dtype=np.float64)
        if not self.admits(vector):
            return False
        survivors = np.flatnonzero(~(vector <= _loosened(self.vectors)).all(axis=1))
        vectors = np.vstack((self.vectors[survivors], vector))
        items = [*(self.items[index] for index in survivors), item]
        order = np.lexsort(vectors.T[::-1])
        self.vectors, self.items = vectors[order], tuple(items[index] for index in order)
        return True
