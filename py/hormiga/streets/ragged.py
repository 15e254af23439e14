"""Lists of uneven length, held as one flat array and the offsets at which each list starts."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hormiga.arrays import Indices

Ints = NDArray[np.int64]


def offsets(sizes: ArrayLike) -> Indices:
    """Where each list starts, and last where they all end."""
    return np.concatenate(([0], np.cumsum(sizes))).astype(np.intp)


def owners(starts: Indices) -> Indices:
    """The list that each item is in."""
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def spans(first: Indices, sizes: Indices) -> Indices:
    """`range(first, first + size)` for each pair, end to end."""
    ends = np.cumsum(sizes, dtype=np.intp)
    return np.repeat(first - ends + sizes, sizes) + np.arange(ends[-1] if len(ends) else 0)


def select(starts: Indices, chosen: Indices) -> tuple[Indices, Indices]:
    """The offsets of the chosen lists when they stand alone, and where their items are now."""
    sizes = starts[chosen + 1] - starts[chosen]
    return offsets(sizes), spans(starts[chosen], sizes)


def narrow_order(keys: Indices) -> Indices:
    """The stable order of keys that are not negative. Those under 65,536 are sorted by radix, which is far quicker."""
    return np.argsort(keys.astype(np.min_scalar_type(int(keys.max(initial=0)))), kind="stable")


def find(ordered: Ints, wanted: Ints) -> Indices:
    """Where each wanted value is in an ordered array, or -1."""
    if not len(ordered):
        return np.full(len(wanted), -1, np.intp)
    at = np.minimum(np.searchsorted(ordered, wanted), len(ordered) - 1)
    return np.where(ordered[at] == wanted, at, -1)
