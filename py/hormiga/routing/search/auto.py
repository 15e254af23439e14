"""The default routing method: a savings plan, improved by batched ruin and recreate under simulated annealing."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass

import numpy as np

from hormiga.method import Budget, Method, Progress, Steps, Trace, parameter
from hormiga.pacing import Search, Work, paced
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import FEATURES, RoutingProblem
from hormiga.routing.search.adopt import trimmed
from hormiga.routing.search.anneal import Annealer
from hormiga.routing.search.first import first_plans
from hormiga.routing.search.front import Front
from hormiga.routing.search.neighbours import find_neighbours
from hormiga.routing.search.network import Network
from hormiga.routing.search.numbering import Numbering
from hormiga.routing.search.phases import STEPS_PER_SECOND, Span, in_rounds
from hormiga.routing.search.plans import Plans, Rules
from hormiga.routing.search.tour.plain import is_plain_tour
from hormiga.routing.search.tuning import TUNING
from hormiga.text import InputError, Text

ENUMERATED_STOPS = 9
MOST_TRIPS = 20_000
LONGEST_OPEN = 3600.0  # seconds, of an open budget with no cap
SHOW_EVERY = 0.1  # seconds; writing a plan out, and checking it, takes time from the search


@dataclass(frozen=True)
class Parameters:
    prove: bool = parameter(
        True,
        Text(
            f"Enumerate instances of up to {ENUMERATED_STOPS} stops, which proves the result.",
            f"Enumerar las instancias de hasta {ENUMERATED_STOPS} paradas, lo que demuestra el resultado.",
        ),
    )


class _Search(Search[RoutingPlan]):
    """One run, from the neighbour lists to the last step, and what there is to show of it."""

    def __init__(
        self, problem: RoutingProblem, budget: Budget, rng: np.random.Generator, start: RoutingPlan | None
    ) -> None:
        self.iteration = -1  # until there is a first plan, which `paced` then shows at once
        self._start, self._due, self._last = start, 0.0, Progress[RoutingPlan](0)
        self.numbering = Numbering(problem)
        self.net, self.budget, self.rng = Network(self.numbering.problem), budget, rng
        timetabled = problem.features & {"breaks", "several-windows"}
        self._burden = self.net.size / 1000 * (30 if timetabled else 3 if self.net.book else 1)  # of checking a plan
        self._shown: dict[int, tuple[RoutingPlan, RoutingPlan]] = {}
        self.annealer: Annealer | None = None
        self.front: Front | None = None

    def work(self) -> Work[None]:
        net, budget, start = self.net, self.budget, self._start
        near = yield from find_neighbours(net)
        plan = trimmed(net, self.numbering.inward(start)) if start else RoutingPlan()
        plans = [plan]
        if not net.book and sum(len(route.stops) for route in plan.routes) < 2:
            plans = yield from first_plans(net, near, self.rng)
        annealer = Annealer(net, near, plans, self.rng)
        if net.book:
            yield from annealer.build()
        self.annealer = annealer
        if net.problem.objective == "pareto":
            self.front = Front(annealer)
        self.iteration = 0
        yield
        pace = STEPS_PER_SECOND * (TUNING.whole_pace if net.book else 1)
        steps = budget.iterations or pace * (budget.seconds or min(budget.cap, LONGEST_OPEN))
        used = (lambda: budget.elapsed * pace / steps) if budget.open else (lambda: budget.used(annealer.steps))
        span = Span(used, steps, timed=budget.iterations is None).next()
        if self.front and budget.open:  # a front has no one cost to watch
            span = span.next(min(1.0, 8 * len(net.stops) / steps))
        for _ in self.front.explore(span) if self.front else in_rounds(annealer, span, budget.open):
            self.iteration = annealer.steps
            yield

    def may_stop(self) -> bool:
        return False  # the phases share out the budget, and end with it

    def adopt(self, plan: RoutingPlan) -> None:
        if self.annealer and plan.routes:
            plan = trimmed(self.net, self.numbering.inward(plan))
            if self.front:
                self.front.offer(Plans.of(self.net, Rules(), [plan]))
            self.annealer.adopt(plan)

    def progress(self) -> Progress[RoutingPlan]:
        if self._last.plan is None or self.budget.elapsed >= self._due or self._burden < 0.2:
            self._last, self._due = self.outcome(), self.budget.elapsed + SHOW_EVERY * min(max(1, self._burden), 25)
        return dataclasses.replace(self._last, iteration=max(0, self.iteration))

    def outcome(self) -> Progress[RoutingPlan]:
        if not self.annealer:
            return Progress(0)
        plans = (self.annealer.record.plan, *(self.front.plans if self.front else ()))
        # A plan stays the same object for as long as it is shown, so that it is checked only once.
        self._shown = {id(p): self._shown.get(id(p)) or (p, self.numbering.outward(p)) for p in plans}
        best, *front = (self._shown[id(plan)][1] for plan in plans)
        return Progress(self.annealer.steps, best, tuple(front), trace=self._trace)

    def _trace(self) -> Trace:
        assert self.annealer is not None
        plans, record = self.annealer.plans, self.annealer.record
        return {
            "series": {
                "best": record.rank.cost,
                "current": float(plans.cost.mean()),
                "temperature": self.annealer.temperature,
            },
            "labels": {
                "best": Text("Best", "Mejor"),
                "current": Text("Current plans", "Planes actuales"),
                "temperature": Text("Temperature", "Temperatura"),
            },
            "current": [list(route.stops) for route in self.numbering.outward(plans.plan(0)).routes],
        }


def _enumerable(problem: RoutingProblem) -> bool:
    from hormiga.routing.methods import exhaustive  # most instances never need it

    return exhaustive.is_quick(problem)


def _enumerated(search: _Search) -> Steps[RoutingPlan]:
    """Exhaustive search, after a first plan in case time runs out."""
    from hormiga.routing.methods import exhaustive  # most instances never need it

    for _ in search.work():
        if search.annealer:
            break
    first = search.progress()
    yield first
    for progress in exhaustive.solve(search.net.problem, exhaustive.Parameters(), search.budget, search.rng, None):
        yield progress if progress.plan or progress.proof else dataclasses.replace(first, messages=progress.messages)


def _trivial(problem: RoutingProblem) -> RoutingPlan | None:
    """The only plan of a problem with nothing to order: no stop, or a tour of one."""
    if not len(problem.stops):
        return RoutingPlan()
    if problem.depots:
        return None
    best_paid = [sorted(family.members, key=lambda stop: -problem.prize[stop]) for family in problem.families]
    members = [stop for family, paid in zip(problem.families, best_paid, strict=True) for stop in paid[: family.visits]]
    visits = (*np.flatnonzero(problem.family_of < 0).tolist(), *members)
    return None if len(visits) > 1 else RoutingPlan((Route(visits),) if visits else ())


def solve(
    problem: RoutingProblem, parameters: Parameters, budget: Budget, rng: np.random.Generator, start: RoutingPlan | None
) -> Steps[RoutingPlan]:
    if (plan := _trivial(problem)) is not None:
        yield Progress(0, plan, (plan,) if problem.objective == "pareto" else (), proof="optimal")
        return
    if is_plain_tour(problem):
        from hormiga.routing.search.tour.evolution import Evolution  # most instances never need it

        yield from paced(Evolution(problem, budget, rng, start), budget)
        return
    search = _Search(problem, budget, rng, start)
    if search.net.split and (trips := search.net.fewest_trips) > MOST_TRIPS:
        raise InputError(
            Text(
                f"The demand needs at least {trips} full trips, and the limit is {MOST_TRIPS}. "
                "Check that demands and capacities are in the same unit.",
                f"La demanda requiere al menos {trips} viajes completos, y el límite es {MOST_TRIPS}. "
                "Compruebe que las demandas y las capacidades están en la misma unidad.",
            )
        )
    small = parameters.prove and len(problem.stops) <= ENUMERATED_STOPS and _enumerable(problem)
    yield from _enumerated(search) if small else paced(search, budget)


METHOD = Method(
    name="auto",
    kind="routing",
    title=Text("Default solver", "Método predeterminado"),
    summary=Text(
        "Takes strings of stops out and puts them back, hundreds of ways at once. It handles every rule.",
        "Quita cadenas de paradas y las reinserta, de cientos de maneras a la vez. Admite todas las reglas.",
    ),
    features=frozenset(FEATURES),
    parameters=Parameters,
    solver=solve,
)
