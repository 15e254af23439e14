"""Simulated annealing over a few chains, and the record of the best plan that any of them has held."""

from __future__ import annotations

import math

import numpy as np

from hormiga.arrays import Floats
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.search.adopt import sound
from hormiga.routing.search.fines import Fines
from hormiga.routing.search.neighbours import Neighbours
from hormiga.routing.search.network import Network
from hormiga.routing.search.step import Stepper
from hormiga.routing.search.tour import STOP, Rules, Tour
from hormiga.routing.search.trades import Trader, trading_rounds
from hormiga.routing.search.tuning import TUNING
from hormiga.routing.search.turns import reoriented, turn


class Record:
    """The best plan seen, by (visits lacking, the objective's first term, cost)."""

    def __init__(self) -> None:
        self.rank: tuple[float, ...] = (math.inf,)
        self._holder: tuple[Tour, int] | None = None
        self._plan: RoutingPlan | None = None

    def consider(self, tour: Tour) -> None:
        lacking = tour.missing + tour.total(tour.roadless * (tour.length + 1))
        if tour.rules.soft:
            lacking[tour.total(tour.overload) > 0] = math.inf
        first = np.zeros(tour.chains)
        if tour.net.problem.objective == "fleet":
            first = tour.vehicles
        elif tour.net.problem.objective == "longest":
            np.maximum.at(first, tour.chain, np.round(tour.duration, 9))
        ranks = list(zip(lacking.tolist(), first.tolist(), tour.cost.tolist(), strict=True))
        best = min(ranks)
        if best[0] < math.inf and (*best[:2], best[2] * (1 + 1e-12)) < self.rank:
            self.rank, self._holder, self._plan = best, (tour, ranks.index(best)), None

    @property
    def complete(self) -> bool:
        return self.rank[0] == 0

    @property
    def plan(self) -> RoutingPlan:
        if self._plan is None:
            assert self._holder is not None
            self._plan = self._holder[0].plan(self._holder[1])
        return self._plan


class Annealer:
    """`tour` is the current state, which a strategy may replace through `hold`."""

    def __init__(self, net: Network, near: Neighbours, plan: RoutingPlan, rng: np.random.Generator) -> None:
        self.net, self.near, self.rng = net, near, rng
        self.record, self.stepper, self.trader = Record(), Stepper(net, near, rng), Trader(near, rng)
        self.steps, self.temperature = 0, 0.0
        self.fines: Fines | None = None
        self.restart(plan, Rules())
        self.scale = self._typical_leg()

    def hold(self, tour: Tour) -> None:
        self.tour = tour
        self.record.consider(tour)

    def restart(self, plan: RoutingPlan, rules: Rules) -> None:
        """Sets every chain to `plan`."""
        net = self.net
        self.price = net.omission * (1 + net.demand / (net.demand.max() or 1.0) * net.loaded)
        self.price[net.sink] = 0.0
        self.fines = Fines(net, self.scale) if rules.soft else None
        self.hold(sound(Tour.of(net, rules, [plan] * rules.chains)))

    def adopt(self, plan: RoutingPlan) -> None:
        """Gives the worst chain a plan from elsewhere."""
        tour = self.tour
        plans = [tour.plan(chain) for chain in self._ranking()[:-1]]
        offered = Tour.of(self.net, Rules(), [plan])
        self.record.consider(offered)
        if self.fines and not tour.missing.any() and offered.cost[0] > self._fined_cost().max():
            return  # valid plans are rare among overloaded ones, so it may be long outdated
        within = len(plan.routes) <= tour.rules.vehicles
        if within and not tour.roadless.any():
            self.hold(sound(Tour.of(self.net, tour.rules, [*plans, plan])))

    def step(self, heat: float) -> None:
        """`heat` is the temperature in typical legs."""
        net, tour, rng = self.net, self.tour, self.rng
        self.steps += 1
        if self.steps % 16 == 0:
            self.scale = self._typical_leg()
        self.temperature = temperature = heat * self.scale
        length = len(tour.visits) / max(1, int(tour.vehicles.sum()))
        if not net.windows and rng.random() < TUNING.turning * (length - 8) / (length + 50):
            tour = turn(tour, self.near, temperature * TUNING.turn_heat / (float(net.rate.mean()) or 1.0), rng)
        else:
            if self.steps % 4 == 0 and (net.reversible or not net.problem.depots):
                tour = reoriented(tour, rng)
            tour = self.stepper.step(tour, temperature, self.scale, self.price, self._fine(tour))
        if tour is not self.tour:
            self.hold(tour)
        for _ in range(trading_rounds(tour)):
            tour = self.trader.trade(tour, temperature * TUNING.trade_heat, self.scale, self._fine(tour))
            self.hold(tour)
        if tour.missing.any():  # a stop that stays out grows dearer, until it pushes an easier one out
            self.price += 0.02 * net.omission * tour.lacking.mean(axis=0)

    def select(self) -> None:
        """Replaces the worst chain with a copy of the best."""
        ranking = self._ranking()
        self.tour = self.tour.resampled([*ranking[:-1], ranking[0]])

    def _fine(self, tour: Tour) -> Floats | None:
        return self.fines.by_route(tour) if self.fines else None

    def _fined_cost(self) -> Floats:
        tour = self.tour
        return tour.cost + tour.total(tour.overload * self.fines.by_route(tour)) if self.fines else tour.cost

    def _ranking(self) -> list[int]:
        return list(np.lexsort((self._fined_cost(), self.tour.missing)).tolist())

    def _typical_leg(self) -> float:
        """The cost of a mean leg between stops, or of one to a neighbour if there is none."""
        tour, net = self.tour, self.net
        legs = tour.leg[:-1][(tour.tag[:-1] == STOP) & (tour.tag[1:] == STOP)]
        legs = legs[legs < net.no_road]
        leg = float(legs.mean()) if len(legs) else 0.0
        return (leg or 0.1 * net.diameter or 1.0) * (float(net.rate.mean()) or 1.0)
