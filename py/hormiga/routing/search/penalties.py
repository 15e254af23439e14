"""Lets routes carry too much or be late for a while, at a price. Full routes can then exchange stops one at a time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats
from hormiga.routing.search.network import Network
from hormiga.routing.search.plans import Plans
from hormiga.routing.search.tuning import TUNING

CLOSING_STEPS = 12  # it takes about so many to press the last strains out
STEEPEST = 14.0  # a logarithm; steeper penalties would drown distances in rounding noise


class Fines(NamedTuple):
    """By route, the cost of a unit of overload and of lateness. None: it is not allowed."""

    load: Floats | None = None
    time: Floats | None = None

    def due(self, plans: Plans) -> Floats:
        """By chain."""
        due = np.zeros(len(plans.first)) if self.load is None else plans.overload * self.load
        return plans.total(due if self.time is None else due + plans.lateness * self.time)


def capacity_binds(plans: Plans) -> bool:
    """Where deliveries can be split, they already let full routes exchange."""
    net = plans.net
    if net.split or not net.bulk.any() or net.problem.objective == "even":
        return False
    if net.book:  # room for a shipment is never lent
        if not net.book.loaded or not (net.book.is_delivery | net.book.is_collection).any():
            return False
        return bool((plans.driven.cells["room_before"].min(axis=2) < 0.1 * net.book.capacity[:, plans.vehicle]).any())
    return net.loaded and bool((plans.load > 0.9 * net.capacity[plans.vehicle]).any())


def may_be_late(plans: Plans) -> bool:
    """Only edge lanes price lateness, and not beside a working day. A stop that is out, or may stay out, could be late
    on any route and still be worth its penalty."""
    net = plans.net
    return net.windows and not (net.book or net.shifts or net.split or net.selective or plans.missing.any())


class Penalties:
    """A unit of overload costs at least what a unit of the route's capacity costs to drive around, and lateness what
    driving the vehicle for as long does.

    Routes come and go, so each stop remembers a surcharge on both, and a route has the mean of its stops'. Now and
    then, and at the end, all penalties are pressed up until no route pays any, so that there is a recent plan to show.
    """

    def __init__(self, net: Network, scale: float) -> None:
        self._net, self._scale = net, scale
        self._demand, self._driving = float(net.bulk[net.stops].mean()), net.unit_cost * net.speed
        self._load_level, self._time_level = np.full((2, net.size), TUNING.penalty_start)  # logarithms
        self._pressure = 0.0  # likewise
        self._share = self._cleared = 0.0

    def fines(self, plans: Plans) -> Fines:
        net, load, time = self._net, None, None
        if plans.rules.soft:
            capacity = (net.book.capacity.min(axis=0) if net.book else net.capacity)[plans.vehicle]
            priced = net.priced and not net.book
            weight, local = TUNING.priced_penalty if priced else (TUNING.penalty, TUNING.penalty_local)
            least = weight * plans.route_cost / np.maximum(capacity, self._demand) + local * self._scale / self._demand
            load = least * self._surcharge(plans, self._load_level)
        if plans.rules.tardy:
            busy = np.maximum(plans.clock[plans.last], self._scale / self._driving)
            time = (self._driving + net.fixed[plans.vehicle] / busy) * self._surcharge(plans, self._time_level)
        return Fines(load, time)

    def _surcharge(self, plans: Plans, by_stop: Floats) -> Floats:
        level = np.add.reduceat(by_stop[plans.node], plans.first) / np.maximum(plans.length, 1)
        return np.exp(np.where(plans.length > 0, np.minimum(level + self._pressure, STEEPEST), STEEPEST))

    def adapt(self, plans: Plans, share: float) -> None:
        """Raises the penalties on strained routes and lowers the others, at this `share` of the cooling."""
        passed, self._share = share - self._share, share
        pace = min(0.3, TUNING.penalty_pace * passed) / plans.chains
        if plans.rules.soft:
            self._load_level = _pushed(self._load_level, plans, plans.overload / self._demand, pace)
        if plans.rules.tardy:
            self._time_level = _pushed(self._time_level, plans, plans.lateness * (self._driving / self._scale), pace)
        clear, rise = plans.total(plans.strained) == 0, max(0.05, TUNING.pressing * passed)
        if share > min(TUNING.lenient, 1 - CLOSING_STEPS * passed):
            self._pressure += rise * (0.2 if clear.all() else 1.0)
        elif clear.any():
            self._cleared, self._pressure = share, 0.0
        elif share > self._cleared + TUNING.patience:
            self._pressure += rise


def _pushed(level: Floats, plans: Plans, strain: Floats, pace: float) -> Floats:
    """`strain` is by route, in mean demands or typical legs."""
    push = (strain > 0) + np.minimum(strain, 2.0) - TUNING.tolerated
    by_stop = np.bincount(plans.node[plans.visits], push[plans.route[plans.visits]], len(level))
    return np.clip(level + by_stop * pace, 0.0, STEEPEST)
