"""Array types and the few array idioms that the solvers use everywhere."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def below(rng: np.random.Generator, limit: int | Indices, shape: int | tuple[int, ...]) -> Indices:
    """Random whole numbers from 0 up to `limit`, which may differ by element. Cheaper than `rng.integers`."""
    return (rng.random(shape) * limit).astype(np.intp)


def excess(values: NDArray) -> Floats:
    """The part above zero."""
    return np.maximum(values, 0.0)


def loosened(limit: Floats) -> Floats:
    """A limit plus room for the noise of floating-point sums, half of what the checker forgives."""
    return limit + 5e-10 * np.maximum(1.0, limit)


def squeezed(table: NDArray) -> NDArray:
    """The table, with one column if all its columns are alike. `pick` then gathers nothing."""
    return table[..., :1] if (table == table[..., :1]).all() else table


def pick(table: NDArray, columns: Indices) -> NDArray:
    """`table[..., columns]` by the fastest way, or something that broadcasts to it."""
    if table.shape[-1] == 1:
        return table
    if table.ndim == 1:
        return table[columns]
    return table[0][columns][None] if table.shape[:-1] == (1,) else table.take(columns, axis=-1)


def along(values: NDArray, columns: Indices) -> NDArray:
    """`np.take_along_axis(values, columns, 1)` as one flat gather, which WebAssembly runs much faster."""
    return values.ravel()[columns + np.arange(0, values.size, values.shape[1])[:, None]]


def leading(values: Indices, keep: Mask, count: int, filler: int = 0) -> Indices:
    """The first `count` kept values of each row, padded with `filler`: (rows, count)."""
    rows, width = values.shape
    padded = np.full((rows, width + count), filler, dtype=np.intp)
    padded[:, :width] = values
    kept = np.ones((rows, width + count), dtype=np.bool_)
    kept[:, :width] = keep
    where = np.flatnonzero(kept)
    firsts = np.searchsorted(where, np.arange(0, kept.size, width + count))
    return padded.ravel()[where[firsts[:, None] + np.arange(count)]]


def ranges(starts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """Every index of several ranges, and the range that each belongs to."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return np.arange(len(owner)) + (starts - np.cumsum(counts) + counts)[owner], owner


class Scratch:
    """Finds repeats within rows without sorting, by writing each column's number where its value points."""

    def __init__(self) -> None:
        self._table = np.empty(0, dtype=np.int16)

    def first_seen(self, values: Indices, limit: int) -> Mask:
        """Whether each of (rows, columns) values, all below `limit`, is the first of its kind in its row."""
        rows, width = values.shape
        if len(self._table) < rows * limit:
            self._table = np.empty(2 * rows * limit, dtype=np.int16)
        cells = (values + np.arange(0, rows * limit, limit)[:, None]).ravel()
        columns = np.tile(np.arange(width, dtype=np.int16), rows)
        self._table[cells[::-1]] = columns[::-1]
        return np.asarray(self._table[cells] == columns).reshape(rows, width)
