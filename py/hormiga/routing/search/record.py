"""The best plan that a search has held."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Mask
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.search.plans import Plans


class Rank(NamedTuple):
    """Lower is better."""

    priority: float  # of the stops left out, where the most are to be served
    lacking: float  # visits
    first: float  # vehicles, the longest route or unevenness, if the objective puts that before cost
    cost: float


class Record:
    def __init__(self) -> None:
        self.rank = Rank(math.inf, math.inf, math.inf, math.inf)
        self._goal: tuple[float, ...] = (0.0, 0.0)
        self._holder: tuple[Plans, int] | None = None
        self._plan: RoutingPlan | None = None

    def consider(self, plans: Plans) -> None:
        first, cost, book = np.zeros(plans.chains), plans.cost, plans.net.book
        if plans.net.problem.objective == "fleet":
            first = plans.vehicles
        elif plans.net.problem.objective == "longest":
            np.maximum.at(first, plans.chain, np.round(plans.duration, 9))
        elif book and book.evenness:
            first = plans.total(plans.driven.totals["visits"] ** 2)
            cost = cost - book.evenness * first
        ranks = list(zip(*(column.tolist() for column in (*left_out(plans), first, cost)), strict=True))
        best = min(ranks)
        if best[0] < math.inf and (*best[:3], best[3] * (1 + 1e-12)) < self.rank:
            self.rank, self._holder, self._plan = Rank(*best), (plans, ranks.index(best)), None

    @property
    def complete(self) -> bool:
        """Whether the plan serves all that it is meant to."""
        return self.rank[:2] <= self._goal

    def settle(self) -> None:
        """From now on, a plan that serves as much as this one is complete."""
        self._goal = self.rank[:2]

    def unsettle(self) -> None:
        self._goal = (0.0, 0.0)

    def suffices(self, plans: Plans) -> Mask:
        """By chain, whether it serves enough to be shown as valid."""
        priority, lacking = left_out(plans)
        return (priority <= self.rank.priority) & (lacking <= (self.rank.lacking if plans.net.most else 0))

    @property
    def plan(self) -> RoutingPlan:
        if self._plan is None:
            assert self._holder is not None
            self._plan = self._holder[0].plan(self._holder[1])
        return self._plan


def left_out(plans: Plans) -> tuple[Floats, Floats]:
    """By chain, the first two terms of its rank. The first is infinite for a plan that cannot be shown."""
    net = plans.net
    priority = np.round((plans.lacking * net.priority).sum(axis=1), 9) if net.most else np.zeros(plans.chains)
    if plans.rules.soft or plans.rules.tardy:
        priority[plans.total(plans.strained) > 0] = math.inf
    if net.most and net.split:
        priority[plans.part_served.any(axis=1)] = math.inf
    return priority, plans.missing + plans.total(plans.roadless * (plans.length + 1))
