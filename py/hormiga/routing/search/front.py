"""The pareto objective: short searches that each favour something else, feeding one archive."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from hormiga.pacing import Work
from hormiga.routing.pareto import Archive
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.search.anneal import Annealer
from hormiga.routing.search.network import Network
from hormiga.routing.search.phases import Span, cool, fewest_vehicles, without_smallest_route
from hormiga.routing.search.plans import Plans, Rules

MOST_SHOWN = 100
SEARCHES = 12


class Front:
    """Drives `annealer`, whose own record stays that of the cheapest plan."""

    def __init__(self, annealer: Annealer) -> None:
        self.annealer, self.net = annealer, annealer.net
        self.archive: Archive[RoutingPlan] = Archive()
        self._left_out = annealer.record.rank[:2]
        self.offer(annealer.plans)

    @property
    def plans(self) -> tuple[RoutingPlan, ...]:
        """The archive, thinned evenly if it is large, and never of the best plan for any one objective."""
        items = self.archive.items
        if len(items) <= MOST_SHOWN:
            return items
        kept = {*np.linspace(0, len(items) - 1, MOST_SHOWN - 4).astype(int), *self.archive.vectors.argmin(axis=0)}
        return tuple(items[index] for index in sorted(kept))

    def offer(self, plans: Plans) -> None:
        net, problem = self.net, self.net.problem
        if plans.net is not net:
            plans = Plans(net, plans.rules, plans.node, plans.amount, plans.tag)
        self.annealer.record.consider(plans)
        skipped = plans.unvisited[:, :-1]
        earned = ~skipped[:, net.stops] @ problem.prize[net.stops] - (skipped & net.optional[:-1]) @ problem.penalty
        distance = plans.driven.distance if net.book else plans.distance * (plans.length > 0)
        loss = plans.total(plans.route_cost) - earned
        vectors = np.stack((plans.vehicles, plans.total(distance), plans.total(plans.duration), loss), axis=1)
        valid = self.annealer.record.suffices(plans) & (plans.total(plans.roadless | plans.strained) == 0)
        if net.most and valid.any() and (left_out := self.annealer.record.rank[:2]) < self._left_out:
            self.archive, self._left_out = Archive(), left_out  # a plan that serves more beats all that serve less
        for chain in np.flatnonzero(valid & self.archive.admits(vectors)).tolist():
            self.archive.add(vectors[chain], plans.plan(chain))

    def explore(self, span: Span) -> Work[None]:
        main, rng = self.annealer, self.annealer.rng
        yield from self._search(main, main.record.plan, Rules(), span.next(0.25))
        if not self.archive.items:
            yield from self._search(main, main.record.plan, Rules(), span.next())
            return
        variants = [self.net, *(Network(problem) for problem in _variants(self.net.problem))]
        floor, fewest = fewest_vehicles(main), math.inf
        for number in range(SEARCHES):
            if span.share >= 1:
                return
            vehicles, _, time, _ = self.archive.vectors.T
            plan, rules = self.archive.items[int(rng.random() * len(vehicles))], Rules()
            net = variants[(number // 2 + 1) % len(variants)]
            if number % 2 == 0 and floor < vehicles[0] < fewest:  # one vehicle fewer, for as long as that works
                fewest, net = vehicles[0], self.net
                plan, rules = without_smallest_route(self.archive.items[0], rng), Rules(vehicles=fewest - 1)
            elif self.net.windows and number % 4 == 1:  # shorter days wait less
                plan = self.archive.items[int(time.argmin())]
                longest = float(Plans.of(self.net, Rules(), [plan]).duration.max())
                net = Network(dataclasses.replace(net.problem, objective="longest"))
                rules = Rules(shift=longest * rng.uniform(0.6, 0.95))
            elif rng.random() < 0.5:
                rules = Rules(vehicles=len(plan.routes))
            searcher = main if net is self.net else Annealer(net, main.near, [plan], rng)
            yield from self._search(searcher, plan, rules, span.next(1 / (SEARCHES - number)))

    def _search(self, searcher: Annealer, plan: RoutingPlan, rules: Rules, span: Span) -> Work[None]:
        seen, counted = None, searcher.steps
        for _ in cool(searcher, plan, rules, span):
            if searcher is not self.annealer:
                self.annealer.steps += searcher.steps - counted
                counted = searcher.steps
            if searcher.plans is not seen:
                seen = searcher.plans
                self.offer(seen)
            yield


def _variants(problem: RoutingProblem) -> Iterator[RoutingProblem]:
    """Problems with the same rules whose cost is distance, time, or cost with another taste for prizes."""
    features = problem.features
    free: dict[str, Any] = dict.fromkeys(("fixed_cost", "stop_cost", "hour_cost", "driving_cost", "task_cost"), 0.0)
    plain = tuple(dataclasses.replace(vehicle, distance_cost=1.0, **free) for vehicle in problem.fleet)
    nothing = np.zeros(problem.size)
    shortest = dataclasses.replace(problem, fleet=plain, prize=nothing, penalty=nothing)
    if features & {"vehicle-costs", "optional", "hour-cost", "driving-cost", "task-cost"}:
        yield shortest
    if problem.durations is not None and not features & {"max-distance", "profiles"}:
        distances, durations = problem.distance_matrix(), problem.time_matrix()
        known = np.isfinite(distances + durations)
        pace = distances[known].sum() / (durations[known].sum() or 1.0)
        for weight in (1.0, 0.5):
            blend = np.full_like(distances, np.inf)
            blend[known] = weight * pace * durations[known] + (1 - weight) * distances[known]
            yield dataclasses.replace(
                shortest, distances=np.where(known, np.minimum(blend, 1e15), np.inf), rounding="exact"
            )
    if "optional" in features:
        for weight in (0.3, 0.6):
            yield dataclasses.replace(problem, prize=weight * problem.prize, penalty=weight * problem.penalty)
