"""Stretches of routes that change places, and whether the routes can then be driven, in constant time each."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.routing.search.local.timing import Ranges
from hormiga.routing.search.plans import STOP, Plans
from hormiga.routing.segments import Segments


@dataclass(frozen=True)
class Exchanges:
    """`left` and `right` are (2, exchanges): the positions that stay, on either side of each of the two stretches."""

    left: Indices
    right: Indices
    gained: Floats  # the load that the first stretch's route gains
    margin: Floats  # by how much it is accepted, penalties aside
    flipped: bool  # each stretch is driven backwards in its new place

    def only(self, chosen: Indices) -> Exchanges:
        return Exchanges(
            self.left[:, chosen], self.right[:, chosen], self.gained[chosen], self.margin[chosen], self.flipped
        )

    def applied(self, plans: Plans) -> Plans:
        length = (self.right - self.left - 1).ravel()
        step = np.arange(1, length.sum() + 1) - np.repeat(np.cumsum(length) - length, length)
        moved = np.repeat(self.left.ravel(), length) + step
        key = np.arange(plans.size, dtype=np.float64)
        within = step / plans.size
        key[moved] = np.repeat(self.left[::-1].ravel(), length) + (1 - within if self.flipped else within)
        return plans.arranged(np.argsort(key, kind="stable"))


def permitted(plans: Plans, exchanges: Exchanges) -> Mask:
    """Whether each vehicle may serve the stretch that it takes, in time."""
    net, left, right = plans.net, exchanges.left, exchanges.right
    fits = _Times(plans).allow(exchanges) if net.timed else np.ones(left.shape[1], dtype=np.bool_)
    if plans.rules.tardy:  # only lanes price lateness
        fits &= ~plans.late[plans.route[left]].any(axis=0)
    if net.allowed is not None:
        barred = np.cumsum(~net.allowed[:, plans.node] & (plans.tag == STOP), axis=1)
        taker = plans.vehicle[plans.route[left[::-1]]]
        fits &= (barred[taker, right - 1] == barred[taker, left]).all(axis=0)
    return fits


class _Times:
    """Any stretch of the plans as a segment. A stretch names its `low` and `high` positions, both included."""

    def __init__(self, plans: Plans) -> None:
        self.plans, self._done = plans, plans.clock + plans.net.service[plans.node]
        self._longest = int(plans.length.max()) + 2
        self._onward = self._ranges(plans.earliest, plans.latest)

    def _ranges(self, earliest: Floats, latest: Floats) -> tuple[Ranges, Ranges]:
        return Ranges(earliest, self._longest, np.maximum), Ranges(latest, self._longest, np.minimum)

    @cached_property
    def _backward(self) -> tuple[Ranges, Ranges]:
        net, node = self.plans.net, self.plans.node
        return self._ranges(net.open[node] + self._done, net.close[node] + self._done)

    def segment(self, low: Indices, high: Indices, flipped: bool = False) -> Segments:
        """Backwards, a stretch counts as late unless it can be driven without waiting."""
        earliest, latest = (ranges.over(low, high) for ranges in (self._backward if flipped else self._onward))
        begun, done, waiting = self.plans.clock[low], self._done[high], np.maximum(earliest - latest, 0.0)
        origin = -done if flipped else begun
        return Segments(done - begun + waiting, waiting * flipped, earliest - waiting + origin, latest + origin)

    def allow(self, exchanges: Exchanges) -> Mask:
        """Whether each keeps the windows and the working days."""
        plans, left, right, flipped = self.plans, exchanges.left, exchanges.right, exchanges.flipped
        route = plans.route[left]
        fits = np.empty(left.shape[1], dtype=np.bool_)
        apart, within = np.flatnonzero(route[0] != route[1]), np.flatnonzero(route[0] == route[1])
        sides = left[:, apart], right[:, apart]
        coming = sides[0][::-1].ravel() + 1, sides[1][::-1].ravel() - 1, flipped
        fits[apart] = self._punctual(sides[0].ravel(), [coming], sides[1].ravel()).reshape(2, -1).all(axis=0)
        if len(within):
            (one, other), (one_end, other_end) = np.sort(left[:, within], axis=0), np.sort(right[:, within], axis=0)
            pieces = [(other + 1, other_end - 1, flipped), (one_end, other, False), (one + 1, one_end - 1, flipped)]
            fits[within] = self._punctual(one, pieces, other_end)
        return fits

    def _punctual(self, left: Indices, pieces: list[tuple[Indices, Indices, bool]], right: Indices) -> Mask:
        """For routes that take these stretches, which may be empty, between two of their positions."""
        plans, route = self.plans, self.plans.route[left]
        net, node = plans.net, plans.node
        so_far, at = self.segment(plans.first[route], left), node[left]
        for low, high, flipped in (*pieces, (right, plans.last[route], False)):
            entry, exit_ = (node[high], node[low]) if flipped else (node[low], node[high])
            joined = so_far.then(net.drive(at, entry, net.distance(at, entry)), self.segment(low, high, flipped))
            if (some := low <= high).all():
                so_far, at = joined, exit_
            else:
                so_far = Segments(*(np.where(some, new, old) for new, old in zip(joined, so_far, strict=True)))
                at = np.where(some, exit_, at)
        return np.asarray((so_far.lateness <= 0) & (so_far.duration <= plans.shift[route]))
