"""How the budget is spent: on vehicles or on the longest route first if the objective says so, then on cost."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hormiga.pacing import Work
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.search.anneal import Annealer
from hormiga.routing.search.fleets import downsized, has_choice
from hormiga.routing.search.network import Network
from hormiga.routing.search.partition import RoutePool
from hormiga.routing.search.penalties import capacity_binds, may_be_late
from hormiga.routing.search.plans import Plans, Rules
from hormiga.routing.search.savings import first_plan
from hormiga.routing.search.tuning import TUNING

STEPS_PER_SECOND = 45  # about what a browser makes; it only sizes the number of chains


@dataclass(frozen=True)
class Span:
    """A part of the budget. `used` tells how much of the whole is spent, and `steps` is a guess at its size."""

    used: Callable[[], float]
    steps: float
    begin: float = 0.0
    end: float = 1.0
    timed: bool = False  # so that smaller steps mean more of them
    again: bool = False  # it goes on from a plan that an earlier round has finished

    @property
    def share(self) -> float:
        """How much of this part is spent."""
        return (self.used() - self.begin) / (self.end - self.begin) if self.end > self.begin else 1.0

    def next(self, share: float = 1.0) -> Span:
        """This share of what is left."""
        now = self.used()
        return replace(self, begin=now, end=now + share * (self.end - now))

    @property
    def length(self) -> float:
        return max(1.0, self.steps * (self.end - self.begin))


def in_rounds(annealer: Annealer, span: Span, open_ended: bool) -> Work[None]:
    """Short searches come before the long one, so that whoever stops early has a finished plan. Each is about three
    times as long as the last. An open-ended search ends with the first that gains nothing, and once it may end, its
    rounds grow more slowly."""
    record, steps = annealer.record, TUNING.first_round / (TUNING.round_growth if open_ended else 1)
    while span.share < 1:
        last = steps > span.steps * (0.5 if open_ended else TUNING.early_rounds)
        before, part = record.rank, replace(span.next(), end=span.end if last else steps / span.steps)
        growth = TUNING.round_growth
        if part.end > part.begin and (last or part.length > 0.3 * steps):  # setting up may have taken its time
            yield from optimise(annealer, part)
            span = replace(span, again=True)
            gained = (*record.rank[:3], record.rank.cost * (1 + TUNING.worthwhile)) < before
            enough = steps >= max(len(annealer.net.stops), TUNING.first_round if record.complete else TUNING.hopeless)
            if open_ended and enough:
                if not gained:
                    return
                growth = TUNING.open_growth
        steps *= growth


def optimise(annealer: Annealer, span: Span) -> Work[None]:
    objective, rules = annealer.net.problem.objective, Rules()
    if annealer.net.most:
        yield from serve_most(annealer, span.next(TUNING.serving_share))
    if objective == "fleet":
        yield from reduce_fleet(annealer, span.next(TUNING.elimination_share))
        rules = Rules(vehicles=annealer.record.rank.first if annealer.record.complete else math.inf)
    elif objective == "longest":
        yield from shorten_longest(annealer, span.next(0.8))
        rules = Rules(shift=annealer.record.rank.first + 1e-9 if annealer.record.complete else math.inf)
    annealer.insists = not annealer.net.most
    plan = annealer.record.plan
    if has_choice(annealer.net) and rules == Rules():
        plan = yield from downsized(annealer.net, annealer.near, plan)
    yield from cool(annealer, plan, rules, span.next())


def _chains(annealer: Annealer, span: Span) -> int:
    """Small plans cannot absorb a whole batch of changes, so the batch is spread over several."""
    visits = max(1, len(annealer.plans.visits) // annealer.plans.chains)
    return max(1, min(16, round(TUNING.chains * span.length / visits**2)))


def _heat(plans: Plans, span: Span, share: float) -> float:
    """Geometric cooling, and a quench at the end. Small plans, which get several chains, settle at more heat.
    A plan with few steps for its size runs cooler, since it could not mend what heat undoes."""
    quench = 0.1 ** max(0.0, (share - 0.85) / 0.15)
    hot = TUNING.hot * (TUNING.windows_heat if plans.net.windows else 1.0) * (TUNING.reheat if span.again else 1.0)
    ease = max(0.2, math.sqrt(span.length * plans.chains / max(1, len(plans.visits)) / TUNING.ample))
    hot, cold = hot * min(1.0, ease), TUNING.cold * min(1.0, ease / 1.3)
    kind = TUNING.whole_heat if plans.net.book else TUNING.priced_heat if plans.net.priced else 1.0
    return float(kind * hot * (cold / hot) ** share * quench * plans.chains**TUNING.chain_heat)


def cool(annealer: Annealer, plan: RoutingPlan, rules: Rules, span: Span) -> Work[None]:
    """Anneals from hot to cold. On the way the worst chains give way to the best, and routes are recombined."""
    chains = _chains(annealer, span)
    if span.timed:
        annealer.stepper.effort = min(1.0, max(TUNING.least_effort, span.length / TUNING.full_effort))
    start = Plans.of(annealer.net, Rules(), [plan])
    soft = capacity_binds(start) and not (annealer.net.most and start.missing.any())
    rivals = annealer.rivals if rules == Rules() else []
    annealer.restart(
        plan,
        Rules(chains, rules.vehicles, rules.shift, soft, tardy=may_be_late(start)),
        rivals,
    )
    pool = annealer.pool if RoutePool.suits(annealer.plans) else None
    selections = np.linspace(0.97, 0.2, int(chains * TUNING.selections)).tolist() if chains > 1 else []
    recombinations = np.linspace(0.96, 0.64, TUNING.recombinations).tolist() if pool and span.length >= 100 else []
    while (share := span.share) < 1:
        yield from annealer.step(_heat(annealer.plans, span, share))
        if annealer.penalties:
            annealer.penalties.adapt(annealer.plans, share)
        if pool and share > TUNING.pooling:
            pool.collect(annealer.plans)
        if selections and share > selections[-1]:
            selections.pop()
            annealer.select()
        if pool and recombinations and share > recombinations[-1] and not annealer.record.rank.lacking:
            recombinations.pop()
            best = Plans.of(annealer.net, Rules(), [annealer.record.plan])
            for better in pool.recombine(best, rules.vehicles):
                if better:
                    annealer.take(Plans.of(annealer.net, Rules(), [better]))
                if span.share >= 1:
                    break
                yield
        yield


def fewest_vehicles(annealer: Annealer) -> int:
    """A lower bound. Loads say nothing where vehicles reload or stops are left out."""
    net = annealer.net
    return 1 if (net.book and net.book.reloading) or (net.most and annealer.record.rank.lacking) else net.fewest_trips


def without_smallest_route(plan: RoutingPlan, rng: np.random.Generator) -> RoutingPlan:
    sizes = np.array([len(route.stops) for route in plan.routes]) * (1 + 0.5 * rng.random(len(plan.routes)))
    smallest = int(sizes.argmin())
    return RoutingPlan(plan.routes[:smallest] + plan.routes[smallest + 1 :])


def serve_most(annealer: Annealer, span: Span) -> Work[None]:
    """Insists on the stops that are left out. What is still out afterwards may stay so."""
    annealer.record.unsettle()
    annealer.insists, annealer.stepper.urgency = True, TUNING.urgency
    if not annealer.record.complete:
        annealer.restart(annealer.record.plan, Rules(min(2, _chains(annealer, span))))
    best, since = annealer.record.rank[:2], 0.0
    while (share := span.share) < min(1, since + TUNING.serving_patience) and not annealer.record.complete:
        yield from annealer.step(TUNING.elimination_heat)
        if annealer.record.rank[:2] < best:
            best, since = annealer.record.rank[:2], share
        yield
    annealer.record.settle()
    if annealer.record.rank.lacking:
        annealer.stepper.urgency = TUNING.overbooked_urgency


def reduce_fleet(annealer: Annealer, span: Span) -> Work[None]:
    """Takes a route away, and searches until its stops have found room on the others; then again."""
    record, floor = annealer.record, fewest_vehicles(annealer)
    trying = math.inf
    while span.share < 1:
        if record.complete and record.rank.first <= trying:
            if record.rank.first <= floor:
                return
            trying = record.rank.first - 1
            rules = Rules(min(2, _chains(annealer, span)), trying)
            annealer.restart(without_smallest_route(record.plan, annealer.rng), rules)
        yield from annealer.step(TUNING.elimination_heat)
        yield


def shorten_longest(annealer: Annealer, span: Span) -> Work[None]:
    """Limits every route to less than the longest, by a smaller cut each time that the stops do not fit in again."""
    net, record, rng = annealer.net, annealer.record, annealer.rng
    floor = _longest_trip(net)
    low = limit = floor
    for _ in range(7):  # savings under a limit are a quick way to get close
        if net.book or span.share > 0.3 or not record.complete or record.rank.first <= floor + 1e-9:
            break
        plans = Plans.of(net, Rules(), [(yield from first_plan(net, annealer.near, rng, limit * (1 + 1e-12)))])
        record.consider(plans)
        low = limit if plans.missing.any() else low
        limit = (low + record.rank.first) / 2
    cut, patience = 0.04, max(10.0, span.length / 12)
    limit, deadline = math.inf, math.inf
    while (share := span.share) < 1:
        if record.complete and (record.rank.first <= limit or annealer.steps > deadline):
            if record.rank.first > limit:
                cut = cut / 3 if cut > 1e-4 else 0.01
            limit, deadline = record.rank.first * (1 - cut), annealer.steps + patience
            if abs(record.rank.first - floor) <= 1e-9:
                return
            limit = max(limit, floor + 1e-9) if record.rank.first > floor else limit
            annealer.restart(record.plan, Rules(_chains(annealer, span), shift=limit))
        yield from annealer.step(_heat(annealer.plans, span, 0.7 * share))
        yield


def _longest_trip(net: Network) -> float:
    """The longest of the shortest trips to one required stop. No plan beats it, unless detours save time."""
    stops, usable = np.flatnonzero(net.required), np.flatnonzero(net.count > 0)
    if net.book or net.most or not len(stops) or not len(usable):
        return 0.0
    home, finish = net.home[usable, None], net.finish[usable, None]
    trip = net.drive(home, stops, net.distance(home, stops)) + net.service[stops]
    trip += net.drive(stops, finish, net.distance(stops, finish))
    return float(trip.min(axis=0).max())
