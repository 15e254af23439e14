"""Array helpers for batches whose members differ in length."""

from __future__ import annotations

import numpy as np

from hormiga.colony.rules import Indices


def ranges(starts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """Every index of several ranges, and the range that each belongs to."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return np.arange(len(owner)) + (starts - np.cumsum(counts) + counts)[owner], owner
