"""The best-worst ant system on the course-by-term grid (section 5.4)."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from hormiga.arrays import Floats, Indices, below
from hormiga.colony.loop import Colony
from hormiga.colony.rules import BestWorst, Walk
from hormiga.curriculum.bounds import lower_bound
from hormiga.curriculum.methods.ants.grid import Grid
from hormiga.curriculum.methods.ants.moves import MOVES
from hormiga.curriculum.methods.ants.parameters import Parameters
from hormiga.curriculum.model import Model
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.method import Budget, Progress, Trace
from hormiga.pacing import Work
from hormiga.text import Text

UNITS_PER_YIELD = 32

_NOT_NEAR = Text(
    "This method lowers the peak without regard to the existing plan. Use method auto to stay near it.",
    "Este método baja el pico sin atender al plan existente. Use el método auto para quedarse cerca de él.",
)
_LABELS = {
    "best": Text("Best of the colony", "Mejor de la colonia"),
    "iteration_best": Text("Best ant", "Mejor hormiga"),
    "mean": Text("Mean of the ants", "Media de las hormigas"),
}


@dataclass
class Ants:
    plans: Indices  # (ants, units)
    scores: Floats  # (2, ants), as `Grid.scores` gives them

    def rank(self) -> None:
        """Puts the best first."""
        order = np.lexsort(self.scores[::-1])
        self.plans, self.scores = self.plans[order], self.scores[:, order]


class CurriculumColony(Colony[CurriculumPlan, Ants]):
    """Its `plan` is the best that breaks no bound."""

    leader_score: tuple[float, float]  # the cost and unevenness of the plan whose trail the ants follow
    restored_at: int  # the age at which the trails were last restored

    def __init__(self, model: Model, parameters: Parameters, budget: Budget, rng: np.random.Generator) -> None:
        self.model, self.parameters, self.rng = model, parameters, rng
        self.grid = grid = Grid(model, parameters.penalty)
        self.rule = parameters.make_rule((grid.units, grid.terms), parameters.evaporation, parameters.ants)
        self.horizon = budget.iterations or parameters.horizon
        self.bound = lower_bound(model)
        self.appeal = (1 / np.arange(1.0, 4.0)) ** parameters.beta  # by the number of bounds newly broken
        self.rank = (math.inf, math.inf)
        self.costs: Floats = np.zeros(0)  # of the last iteration
        self._found_colony()

    @property
    def age(self) -> int:
        """Iterations since this colony was founded; a new one takes over at each horizon."""
        return self.iteration % self.horizon

    def construct(self) -> Work[Ants]:
        if self.iteration and not self.age:
            self._found_colony()
        plans = yield from self._build()
        ants = Ants(plans, self.grid.scores(plans))
        ants.rank()
        return ants

    def improve(self, ants: Ants) -> Iterator[None]:
        searched = len(ants.plans) if self.parameters.search_all else 1
        yield from self._descend(ants.plans[:searched], ants.scores[:, :searched])
        ants.rank()
        self._keep_best_valid(ants.plans)

    def lay_pheromone(self, ants: Ants) -> Iterable[None]:
        rule, (costs, squares) = self.rule, ants.scores
        walks = list(map(self._walk, ants.plans, costs.tolist()))
        score = costs[0], squares[0] * self.parameters.evenness
        improved = score < self.leader_score
        if improved:
            self.leader, self.leader_score, self.improved_at = walks[0], score, self.age
        rule.update(walks, self.leader)
        if improved:
            self.saved_levels = rule.levels.copy()
        if isinstance(rule, BestWorst):
            self._mutate(rule)
        return ()

    def conclude(self, ants: Ants) -> None:
        self.costs = ants.scores[0]
        if self.age - max(self.improved_at, self.restored_at) >= self.parameters.patience * self.horizon:
            self.rule.levels[:] = self.saved_levels
            self.restored_at = self.age

    def progress(self) -> Progress[CurriculumPlan]:
        return Progress(
            self.iteration,
            self.plan,
            bound=self.model.in_credits(self.bound),
            proof="optimal" if self.finished else None,
            messages=(_NOT_NEAR,) if self.model.problem.objective == "near" else (),
            trace=self._trace,
        )

    def _found_colony(self) -> None:
        """Levels the trails by a plan that minds the requisites alone."""
        earliest = self.grid.allowed.argmax(axis=1)
        self.leader = self._walk(earliest, self.grid.scores(earliest[None])[0, 0])
        self.leader_score = (math.inf, math.inf)
        self.rule.reset(self.leader.quality)
        if self.parameters.first_level == "cost" and isinstance(self.rule, BestWorst):
            self.rule.levels.fill(1 / self.leader.quality)
        self.saved_levels = self.rule.levels.copy()
        self.improved_at = self.restored_at = 0

    def _build(self) -> Work[Indices]:
        """Every ant gives each unit in turn a term that its requisites allow (equations 22 and 23)."""
        grid, rule = self.grid, self.rule
        ants = np.arange(rule.ants)
        trails = rule.levels**self.parameters.alpha * grid.allowed
        at_least = np.triu(np.ones((grid.terms + 1, grid.terms)))  # row t: the terms from t on
        plans = np.zeros((grid.units, rule.ants), dtype=np.intp)
        tally = np.zeros((2, rule.ants, grid.terms))
        for unit, before in enumerate(self.model.before):
            after = tally + grid.amounts[:, unit, None, None]
            newly_broken = (after > grid.most) & (tally <= grid.most)
            weights = trails[unit] * self.appeal[newly_broken.sum(axis=0)]  # (ants, terms)
            for other, gap in before.items():
                weights *= at_least[gap:][plans[other]]
            plans[unit] = terms = rule.choose(weights, self.rng)
            tally[:, ants, terms] = after[:, ants, terms]
            rule.update_locally(unit * grid.terms + terms)
            if unit % UNITS_PER_YIELD == 0:
                yield
        return plans.T

    def _descend(self, plans: Indices, scores: Floats) -> Iterator[None]:
        """Repeats the move on each plan for as long as it helps (figure 5.11), in place."""
        grid, parameters = self.grid, self.parameters
        active = np.arange(len(plans))
        for _ in range(parameters.repeats if parameters.move in MOVES else 0):
            candidates, owner = MOVES[parameters.move](grid, plans[active], self.rng)
            owner, new = active[owner], grid.scores(candidates)
            (cost, squares), (old_cost, old_squares) = new, scores[:, owner]
            evener = parameters.evenness & (cost == old_cost) & (squares < old_squares)
            better = np.flatnonzero(((cost < old_cost) | evener) & grid.keeps_requisites(candidates))
            if not len(better):
                return
            better = better[np.lexsort(new[::-1, better])]
            active, first = np.unique(owner[better], return_index=True)
            plans[active], scores[:, active] = candidates[better[first]], new[:, better[first]]
            yield

    def _keep_best_valid(self, plans: Indices) -> None:
        tally = self.grid.tally(plans)
        peaks = np.where(self.grid.broken(tally).any(axis=(0, 2)), math.inf, tally[0].max(axis=1))
        squares = (tally[0] ** 2).sum(axis=1)
        ant = np.lexsort((squares, peaks))[0]
        if peaks[ant] < math.inf and (peaks[ant], squares[ant]) < self.rank:
            self.plan, self.rank = self.model.plan(plans[ant].tolist()), (peaks[ant], squares[ant])
            self.finished = bool(peaks[ant] <= self.bound)

    def _walk(self, plan: Indices, cost: float) -> Walk:
        return Walk(self.grid.cells(plan), 1 / max(cost, self.model.step))

    def _mutate(self, rule: BestWorst) -> None:
        """Mutations grow from one restoration of the trails to the next (equation 29)."""
        grid, parameters = self.grid, self.parameters
        growth = (self.age - self.restored_at) / (self.horizon - self.restored_at)
        amount = growth * parameters.mutation_strength * rule.levels.ravel()[self.leader.cells].mean()
        cells = grid.cells(below(self.rng, grid.terms, grid.units))
        rule.mutate(cells[self.rng.random(grid.units) < parameters.mutation], amount, self.leader, self.rng)

    def _trace(self) -> Trace:
        if not len(self.costs):
            return {}
        levels = self.rule.levels * self.grid.allowed
        rows = (levels / levels.max(axis=1, keepdims=True)).round(3).tolist()
        units = (self.model.unit_of.get(course) for course in range(self.model.problem.size))
        series = {
            "best": min(self.leader_score[0], self.costs[0]),
            "iteration_best": self.costs[0],
            "mean": self.costs.mean(),
        }
        return {
            "pheromone_grid": [[0.0] * self.grid.terms if unit is None else rows[unit] for unit in units],
            "series": {name: float(value) for name, value in series.items()},
            "labels": _LABELS,
        }
