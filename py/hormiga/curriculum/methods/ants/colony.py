"""The best-worst ant system on the course-by-term grid (section 5.4)."""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator
from typing import Any

import numpy as np

from hormiga.colony.rules import BestWorst, Floats, Indices, Walk
from hormiga.curriculum.bounds import lower_bound
from hormiga.curriculum.methods.ants.grid import Grid
from hormiga.curriculum.methods.ants.moves import MOVES
from hormiga.curriculum.methods.ants.parameters import Parameters
from hormiga.curriculum.model import Model
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.method import Budget, Progress
from hormiga.text import Text

UNITS_PER_YIELD = 32

_LABELS = {
    "best": Text("Best of the colony", "Mejor de la colonia"),
    "iteration_best": Text("Best ant", "Mejor hormiga"),
    "mean": Text("Mean of the ants", "Media de las hormigas"),
}


def _ranked(plans: Indices, scores: Floats) -> tuple[Indices, Floats]:
    order = np.lexsort(scores[::-1])
    return plans[order], scores[:, order]


class CurriculumColony:
    def __init__(self, model: Model, parameters: Parameters, budget: Budget, rng: np.random.Generator) -> None:
        self.model, self.parameters, self.rng = model, parameters, rng
        self.grid = grid = Grid(model, parameters.penalty)
        self.rule = parameters.make_rule((grid.units, grid.terms), parameters.evaporation, parameters.ants)
        self.horizon = budget.iterations or parameters.horizon
        self.bound = lower_bound(model)
        self.appeal = (1 / np.arange(1.0, 4.0)) ** parameters.beta  # by the number of bounds newly broken
        self.plan: CurriculumPlan | None = None  # the best that breaks no bound
        self.rank = (math.inf, math.inf)
        self.costs: Floats = np.zeros(0)  # of the last iteration
        self.finished = False
        self._found_colony()

    def iterate(self, iteration: int) -> Iterator[None]:
        age = iteration % self.horizon
        if iteration and not age:
            self._found_colony()
        plans = yield from self._build()
        plans, scores = _ranked(plans, self.grid.scores(plans))
        searched = len(plans) if self.parameters.search_all else 1
        yield from self._improve(plans[:searched], scores[:, :searched])
        plans, (self.costs, squares) = _ranked(plans, scores)
        self._keep_best_valid(plans)
        self._lay_pheromone(plans, (self.costs[0], squares[0] * self.parameters.evenness), age)

    def progress(self, iteration: int) -> Progress[CurriculumPlan]:
        bound = self.model.in_credits(self.bound)
        return Progress(
            iteration, self.plan, bound=bound, proof="optimal" if self.finished else None, trace=self._trace
        )

    def _found_colony(self) -> None:
        """Levels the trails at the quality of a plan that minds the requisites alone."""
        earliest = self.grid.allowed.argmax(axis=1)
        self.leader = self._walk(earliest, self.grid.scores(earliest[None])[0, 0])
        self.leader_score = (math.inf, math.inf)
        self.rule.reset(self.leader.quality)
        self.saved_levels = self.rule.levels.copy()
        self.improved_at = self.restored_at = 0

    def _build(self) -> Generator[None, None, Indices]:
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
            rule.crossed(unit * grid.terms + terms)
            if unit % UNITS_PER_YIELD == 0:
                yield
        return plans.T

    def _improve(self, plans: Indices, scores: Floats) -> Iterator[None]:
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

    def _lay_pheromone(self, plans: Indices, score: tuple[float, float], age: int) -> None:
        rule = self.rule
        walks = list(map(self._walk, plans, self.costs.tolist()))
        improved = score < self.leader_score
        if improved:
            self.leader, self.leader_score, self.improved_at = walks[0], score, age
        rule.update(walks, self.leader)
        if improved:
            self.saved_levels = rule.levels.copy()
        if isinstance(rule, BestWorst):
            self._mutate(rule, age)
        if age - max(self.improved_at, self.restored_at) >= self.parameters.patience * self.horizon:
            rule.levels[:] = self.saved_levels
            self.restored_at = age

    def _mutate(self, rule: BestWorst, age: int) -> None:
        """Mutations grow from one restoration of the trails to the next (equation 29)."""
        grid, parameters = self.grid, self.parameters
        growth = (age - self.restored_at) / (self.horizon - self.restored_at)
        amount = growth * parameters.mutation_strength * rule.levels.ravel()[self.leader.cells].mean()
        cells = grid.cells((self.rng.random(grid.units) * grid.terms).astype(np.intp))
        rule.mutate(cells[self.rng.random(grid.units) < parameters.mutation], amount, self.leader, self.rng)

    def _trace(self) -> dict[str, Any]:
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
