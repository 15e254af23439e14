"""Simulated annealing over a few chains."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from hormiga.arrays import Floats
from hormiga.pacing import Work
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.search.adopt import sound
from hormiga.routing.search.cross_exchange import CrossExchange, exchange_rounds
from hormiga.routing.search.cyclic import exchange_ends
from hormiga.routing.search.k_opt import k_opt, reoriented
from hormiga.routing.search.neighbours import Neighbours
from hormiga.routing.search.network import Network
from hormiga.routing.search.partition import RoutePool
from hormiga.routing.search.penalties import Fines, Penalties
from hormiga.routing.search.plans import STOP, Plans, Rules
from hormiga.routing.search.record import Record
from hormiga.routing.search.step import Stepper
from hormiga.routing.search.tuning import TUNING


class Annealer:
    """`plans` is the current state, which a strategy may replace through `hold`."""

    def __init__(self, net: Network, near: Neighbours, starts: list[RoutingPlan], rng: np.random.Generator) -> None:
        self.net, self.near, self.rng = net, near, rng
        self.record, self.stepper, self.cross_exchange = Record(), Stepper(net, near, rng), CrossExchange(near, rng)
        self.steps, self.temperature = 0, 0.0
        self.penalties: Penalties | None = None
        self._offered: Plans | None = None
        self.insists = True  # a stop that stays out grows dearer, until it pushes an easier one out
        book = net.book
        self._reorders = not net.windows and not (book and (book.paired or book.reloading or book.ordered))
        self.rivals: list[RoutingPlan] = []  # other starts, with which the next cooling fills its chains
        if len(starts) > 1:
            self.hold(sound(Plans.of(net, Rules(len(starts)), starts)))
            cost = self.plans.cost * len(net.stops) / np.maximum(len(net.stops) - 2 * self.plans.missing, 1)
            ranked = [self.plans.plan(chain) for chain in np.unique(cost, return_index=True)[1]]
            starts, self.rivals = [self.record.plan], [plan for plan in ranked if plan != self.record.plan]
        self.restart(starts[0], Rules())
        self.scale = self._typical_leg()

    @cached_property
    def pool(self) -> RoutePool:
        return RoutePool(self.net, self.rng)

    def hold(self, plans: Plans) -> None:
        self.plans = plans
        self.record.consider(plans)

    def restart(self, plan: RoutingPlan, rules: Rules, rivals: Sequence[RoutingPlan] = ()) -> None:
        """Sets every chain to `plan`, or in turn to it and its rivals."""
        net = self.net
        self.price = net.omission * (net.urgency + net.bulk / (net.bulk.max() or 1.0) * (net.loaded and not net.most))
        self.price[net.sink] = 0.0
        self.penalties = Penalties(net, self.scale) if rules.soft or rules.tardy else None
        self.hold(sound(Plans.of(net, rules, ([plan, *rivals] * rules.chains)[: rules.chains])))

    def adopt(self, plan: RoutingPlan) -> None:
        """Takes note of a plan from elsewhere, and of its routes. The worst chain will hold it from the next step."""
        self._offered = Plans.of(self.net, Rules(), [plan])
        self.record.consider(self._offered)
        if RoutePool.suits(self.plans):
            self.pool.collect(self._offered)

    def take(self, offered: Plans) -> None:
        """Gives the worst chain this plan, between two steps."""
        self.record.consider(offered)
        plans, plan = self.plans, offered.plan(0)
        kept = [plans.plan(chain) for chain in self._ranking()[:-1]]
        if self.penalties and not plans.missing.any() and offered.cost[0] > self._penalised_cost().max():
            return  # valid plans are rare among overloaded ones, so it may be long outdated
        within = len(plan.routes) <= plans.rules.vehicles
        if within and not plans.roadless.any():
            self.hold(sound(Plans.of(self.net, plans.rules, [*kept, plan])))

    def step(self, heat: float) -> Work[None]:
        """`heat` is the temperature in typical legs."""
        if self._offered:
            self.take(self._offered)
        net, plans, rng, number, self._offered = self.net, self.plans, self.rng, self.steps + 1, None
        if number % 16 == 0:
            self.scale = self._typical_leg()
        self.temperature = temperature = heat * self.scale
        if not self.record.complete and plans.roadless.any():  # it may take another missing road to get rid of one
            temperature = heat * max(self.scale, TUNING.roadless_heat * net.no_road * net.unit_cost)
        length = len(plans.visits) / max(1, int(plans.vehicles.sum()))
        if self._reorders and rng.random() < TUNING.k_opt * (length - 8) / (length + 50):
            plans = k_opt(plans, self.near, temperature * TUNING.k_opt_heat / net.unit_cost, rng)
        else:
            if number % 4 == 0 and ((net.reversible and self._reorders) or not net.problem.depots):
                plans = reoriented(plans, rng)
            plans = yield from self.stepper.step(plans, temperature, self.scale, self.price, self._fines(plans))
        self.steps += 1
        if plans is not self.plans:
            self.hold(plans)
        for _ in range(exchange_rounds(plans)):
            plans = self.cross_exchange.exchange(
                plans, temperature * TUNING.exchange_heat, self.scale, self._fines(plans).load
            )
            self.hold(plans)
        if net.windows and net.uniform and rng.random() < TUNING.cyclic:
            plans = exchange_ends(plans, self.near, temperature * TUNING.cyclic_heat, self._fines(plans).load, rng)
            self.hold(plans)
        if self.insists and plans.missing.any():
            self.price += 0.02 * net.omission * plans.lacking.mean(axis=0)

    def build(self) -> Work[None]:
        """Inserts the stops that have no visit, for as long as that goes quickly."""
        net, plans, stalled = self.net, self.plans, 0
        while stalled < 2 and (plans.missing.any() or net.selective):
            served = len(plans.visits)
            plans = plans.arranged(
                np.arange(plans.size), Rules(spares=2 + len(net.stops) // 120 + int(plans.vehicles[0]) // 2)
            )
            plans = yield from self.stepper.fill(plans, self.scale, self.price)
            stalled += len(plans.visits) <= served * 1.01
            yield
        self.hold(plans.arranged(np.arange(plans.size), Rules()))
        self.scale = self._typical_leg()

    def select(self) -> None:
        """Replaces the worst chain with a copy of the best."""
        ranking = self._ranking()
        self.plans = self.plans.resampled([*ranking[:-1], ranking[0]])

    def _fines(self, plans: Plans) -> Fines:
        return self.penalties.fines(plans) if self.penalties else Fines()

    def _penalised_cost(self) -> Floats:
        return self.plans.cost + self._fines(self.plans).due(self.plans)

    def _ranking(self) -> list[int]:
        return list(
            np.lexsort((self._penalised_cost(), self.plans.missing, self.plans.lacking @ self.net.priority)).tolist()
        )

    def _typical_leg(self) -> float:
        """The cost of a mean leg between stops, or of one to a neighbour if there is none."""
        plans, net = self.plans, self.net
        legs = plans.leg[:-1][(plans.tag[:-1] == STOP) & (plans.tag[1:] == STOP)]
        legs = legs[legs < net.no_road]
        leg = float(legs.mean()) if len(legs) else 0.0
        return (leg or 0.1 * net.diameter or 1.0) * net.unit_cost
