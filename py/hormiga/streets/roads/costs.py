"""A cost is one integer with three parts, so that adding and comparing costs carries all three.

From the top: effort, which a route minimises; metres; and reluctance, the part of the effort that is not time.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from hormiga.arrays import Floats
from hormiga.streets.ragged import Ints

_TICKS = 10  # to the second
_METRES, _EFFORT = 18, 40  # the lowest bit of each

FAR = np.int64((1 << 62) - 1)  # no way, or over 116 hours; the sum of two does not overflow
SECOND = np.int64(_TICKS << _EFFORT)


def pack(seconds: ArrayLike, metres: ArrayLike = 0.0, reluctance: ArrayLike = 0.0) -> Ints:
    """Each part is held to what a single link can have."""
    ticks, length, extra = (
        np.rint(np.minimum(np.multiply(part, scale), most)).astype(np.int64)
        for part, scale, most in ((seconds, _TICKS, 1 << 20), (metres, 1, 1 << 21), (reluctance, _TICKS, 1 << 15))
    )
    return ticks + extra << _EFFORT | length << _METRES | extra


def _parts(costs: Ints) -> tuple[Floats, Floats, Floats]:
    extra = costs & (1 << _METRES) - 1
    length = (costs & (1 << _EFFORT) - 1) >> _METRES
    return ((costs >> _EFFORT) - extra) / _TICKS, length.astype(np.float64), extra / _TICKS


def scaled(costs: Ints, share: Floats) -> Ints:
    return pack(*(part * share for part in _parts(costs)))


def unpack(costs: Ints) -> tuple[Floats, Floats]:
    """Seconds and metres, which are infinite where there is no way."""
    seconds, metres, _ = _parts(costs)
    return np.where(costs < FAR, seconds, np.inf), np.where(costs < FAR, metres, np.inf)
