"""Lets routes carry too much for a while, at a price. Full routes can then exchange stops one at a time."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats
from hormiga.routing.search.network import Network
from hormiga.routing.search.plans import Plans
from hormiga.routing.search.tuning import TUNING

CLOSING_STEPS = 12  # it takes about so many to press the last overloads out
STEEPEST = 14.0  # a logarithm; steeper penalties would drown distances in rounding noise


class Penalties:
    """The cost of a unit of overload. It is at least what a unit of the route's capacity costs to drive around.

    Routes come and go, so each stop remembers a surcharge, and a route has the mean of its stops'. Now and then, and
    at the end, all penalties are pressed up until no route is overloaded, so that there is a recent plan to show.
    """

    def __init__(self, net: Network, scale: float) -> None:
        self._demand = float(net.bulk[net.stops].mean())
        self._capacity = net.book.capacity.min(axis=0) if net.book else net.capacity
        self._local = TUNING.penalty_local * scale / self._demand
        self._level, self._pressure = np.full(net.size, TUNING.penalty_start), 0.0  # logarithms
        self._share = self._cleared = 0.0

    @staticmethod
    def suit(plans: Plans) -> bool:
        """Whether capacity binds. Where deliveries can be split, they already let full routes exchange."""
        net = plans.net
        if net.split or not net.bulk.any() or net.problem.objective == "even":
            return False
        if net.book:  # room for a shipment is never lent
            if not net.book.loaded or not (net.book.is_delivery | net.book.is_collection).any():
                return False
            return bool(
                (plans.driven.cells["room_before"].min(axis=2) < 0.1 * net.book.capacity[:, plans.vehicle]).any()
            )
        return net.loaded and bool((plans.load > 0.9 * net.capacity[plans.vehicle]).any())

    def by_route(self, plans: Plans) -> Floats:
        level = np.add.reduceat(self._level[plans.node], plans.first) / np.maximum(plans.length, 1)
        least = (
            TUNING.priced_penalty if plans.net.priced and not plans.net.book else TUNING.penalty
        ) * plans.route_cost / np.maximum(self._capacity[plans.vehicle], self._demand) + self._local
        return np.asarray(
            least * np.exp(np.where(plans.length > 0, np.minimum(level + self._pressure, STEEPEST), STEEPEST))
        )

    def adapt(self, plans: Plans, share: float) -> None:
        """Raises the penalties on overloaded routes and lowers the others, at this `share` of the cooling."""
        passed, self._share = share - self._share, share
        pace = min(0.3, TUNING.penalty_pace * passed)
        push = (plans.overload > 0) + np.minimum(plans.overload / self._demand, 2.0) - TUNING.tolerated
        by_stop = np.bincount(plans.node[plans.visits], push[plans.route[plans.visits]], len(self._level))
        self._level = np.clip(self._level + by_stop * (pace / plans.chains), 0.0, STEEPEST)
        clear, rise = plans.total(plans.overload) == 0, max(0.05, TUNING.pressing * passed)
        if share > min(TUNING.lenient, 1 - CLOSING_STEPS * passed):
            self._pressure += rise * (0.2 if clear.all() else 1.0)
        elif clear.any():
            self._cleared, self._pressure = share, 0.0
        elif share > self._cleared + TUNING.patience:
            self._pressure += rise
