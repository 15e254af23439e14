"""Lets routes carry too much for a while, at a price. Full routes can then trade stops one at a time."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats
from hormiga.routing.search.network import Network
from hormiga.routing.search.tour import Tour
from hormiga.routing.search.tuning import TUNING

CLOSING_STEPS = 12  # it takes about so many to press the last overloads out
STEEPEST = 14.0  # a logarithm; steeper fines would drown distances in rounding noise


class Fines:
    """The cost of a unit of overload. It is at least what a unit of the route's capacity costs to drive around.

    Routes come and go, so each stop remembers a surcharge, and a route has the mean of its stops'. Now and then, and
    at the end, all fines are pressed up until no route is overloaded, so that there is always a recent plan to show.
    """

    def __init__(self, net: Network, scale: float) -> None:
        self._demand = float(net.demand[net.stops].mean())
        self._local = TUNING.fine_local * scale / self._demand
        self._level, self._pressure = np.full(net.size, TUNING.fine_start), 0.0  # logarithms
        self._share = self._cleared = 0.0

    @staticmethod
    def suit(tour: Tour) -> bool:
        """Whether capacity binds. Where deliveries can be split, they already let full routes trade."""
        net = tour.net
        if not net.loaded or net.split or not net.demand.any():
            return False
        return bool((tour.load > 0.9 * net.capacity[tour.vehicle]).any())

    def by_route(self, tour: Tour) -> Floats:
        level = np.add.reduceat(self._level[tour.node], tour.first) / np.maximum(tour.length, 1)
        least = TUNING.fine * tour.route_cost / np.maximum(tour.net.capacity[tour.vehicle], self._demand) + self._local
        return np.asarray(
            least * np.exp(np.where(tour.length > 0, np.minimum(level + self._pressure, STEEPEST), STEEPEST))
        )

    def adapt(self, tour: Tour, share: float) -> None:
        """Raises the fines on overloaded routes and lowers the others, at this `share` of the cooling."""
        passed, self._share = share - self._share, share
        pace = min(0.3, TUNING.fine_pace * passed)
        push = (tour.overload > 0) + np.minimum(tour.overload / self._demand, 2.0) - TUNING.tolerated
        by_stop = np.bincount(tour.node[tour.visits], push[tour.route[tour.visits]], len(self._level))
        self._level = np.clip(self._level + by_stop * (pace / tour.chains), 0.0, STEEPEST)
        clear, rise = tour.total(tour.overload) == 0, max(0.05, TUNING.pressing * passed)
        if share > min(TUNING.lenient, 1 - CLOSING_STEPS * passed):
            self._pressure += rise * (0.2 if clear.all() else 1.0)
        elif clear.any():
            self._cleared, self._pressure = share, 0.0
        elif share > self._cleared + TUNING.patience:
            self._pressure += rise
