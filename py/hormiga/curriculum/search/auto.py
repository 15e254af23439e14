"""The default curriculum solver: rounds of annealing, each followed by a stint of exact search."""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from hormiga.curriculum.bounds import degree_bounds, lower_bound
from hormiga.curriculum.model import Model, terms_in
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.problem import FEATURES, CurriculumProblem
from hormiga.curriculum.search.anneal import Annealer
from hormiga.curriculum.search.exact import Ceilings, Tree
from hormiga.curriculum.search.record import Record
from hormiga.curriculum.search.start import level_terms
from hormiga.curriculum.search.surfaces import Foresight, Squares
from hormiga.curriculum.search.tables import Tables
from hormiga.curriculum.search.walk import Walker
from hormiga.method import Budget, Method, Progress, Steps, parameter
from hormiga.text import Text

ROUND_GROWTH = 1.25
SHAKES = 3  # per round with degrees: short runs from the best plan, after one from scratch
LONGEST_ROUND = 8  # times the first
MOST_LANES = 1536
SMALL = 60  # units; beyond this, the exact search gets less of each round
FINAL_STRICTNESS = 10  # a cooling ends by all but forbidding broken requisites
LENIENT_SIZE = 300  # units; with more, mild fines would leave some requisite broken at every moment
MOVES_PATIENCE = 3  # times that for evenness

_NO_PLAN = Text(
    "No plan exists: an exhaustive search found that the requisites and the bounds on credits and courses cannot all "
    "be kept at once. Add a term, widen a bound or unpin a course.",
    "No existe ningún plan: una búsqueda exhaustiva halló que los requisitos y los límites de créditos y asignaturas "
    "no pueden cumplirse a la vez. Agregue un período, amplíe un límite o suelte una asignatura.",
)
_FEWEST_MOVES = Text("No plan this good moves fewer courses.", "Ningún plan igual de bueno mueve menos asignaturas.")
_FEW_MOVES = Text(
    "These are the fewest moves found; that no fewer would do is not proved.",
    "Son los menos cambios que se hallaron; no está demostrado que no basten menos.",
)


@dataclass(frozen=True)
class Parameters:
    patience: int = parameter(
        2,
        Text(
            "Once the cost is proved optimal, stop after this many rounds that do not make the terms more even.",
            "Demostrado el costo óptimo, parar tras tantas rondas que no emparejen más los períodos.",
        ),
        low=0,
        high=1000,
    )
    exact_nodes: int = parameter(
        50_000,
        Text(
            "The most nodes that the exact search may visit; 0 leaves only the simple bounds.",
            "El máximo de nodos que puede visitar la búsqueda exacta; con 0 quedan solo las cotas simples.",
        ),
        low=0,
        high=1e9,
    )


class Search:
    def __init__(self, model: Model, parameters: Parameters, rng: np.random.Generator) -> None:
        self.model, self.parameters, self.rng = model, parameters, rng
        self.degrees = bool(model.problem.degrees)
        self.tables = Tables(model)
        self.record, self.tree = Record(self.tables), Tree(self.tables, rng)
        self.bound = 0.0  # on the cost of any plan, in the units of `Score.cost`
        self.impossible = False
        self.lanes = min(max(model.size * 6, 32), MOST_LANES)
        self._homes = self.tables.moved[:-1].argmin(axis=1).tolist()
        self._nodes = parameters.exact_nodes
        self._proof: tuple[Ceilings, Generator[None, None, list[int] | None]] | None = None
        self._degree_bounds: list[float] = []
        self._foresight: Foresight | None = None

    def adopt(self, plan: CurriculumPlan | None) -> None:
        if plan is not None:
            self.record.consider(np.array([*self.model.nearest(self.model.unit_terms(plan)), 0], np.intp))

    def run(self) -> Iterator[None]:
        """Yields after each step, and ends when nothing is left to find."""
        record, first = self.record, 60 + self.model.size
        if self.degrees:
            yield from self._prepare_degrees(first)
        else:
            record.consider(np.array([*level_terms(self.model), 0], np.intp))
            self.bound = record.floors["cost"] = lower_bound(self.model)
        yield
        steps, idle = float(first), 0
        while not self.impossible:
            before, settled = record.score, self.is_optimal()
            patience = self.parameters.patience * (MOVES_PATIENCE if record.unproved else 1)
            if settled and (idle >= patience or (not record.unproved and self._is_even())):
                return
            leading, *others = (*record.unproved, "spread")
            yield from self._improve(leading, int(steps if self.degrees or leading != "cost" else steps / 2))
            yield from self._prove(int(steps))
            for criterion in others if record.terms is not None and not self.is_optimal() else ():
                yield from self._improve(criterion, int(steps / (32 if self.degrees else 8)))
            idle = idle + 1 if settled and record.score == before else 0
            restart = self.is_optimal() and not settled
            steps = first if restart else min(steps * (2 if self.degrees else ROUND_GROWTH), first * LONGEST_ROUND)

    def is_optimal(self) -> bool:
        return self.record.terms is not None and "cost" not in self.record.unproved

    def _is_even(self) -> bool:
        """Whether no two loads differ by more than a step."""
        loads, _ = self.tables.tally(np.array([*(self.record.terms or ()), 0], np.intp))
        return bool(np.ptp(loads, axis=0).max() <= 1)

    def _prepare_degrees(self, steps: int) -> Iterator[None]:
        """A first plan comes before the bounds and the tables, which take a while."""
        model, tables = self.model, self.tables
        yield from self._improve("cost", steps // 4)
        disliked = np.where(tables.allowed, tables.undesired, np.inf).min(axis=1).sum()
        self.bound = model.problem.undesired_weight * float(disliked)
        for imbalance in degree_bounds(model):
            self._degree_bounds.append(imbalance)
            self.bound = self.record.floors["cost"] = self.bound + model.problem.balance_weight * imbalance
            yield
        surface = Foresight(tables)
        if model.problem.objective != "repair" and (yield from surface.fill()):
            self._foresight = surface

    def _scattered(self) -> list[int]:
        draws = self.rng.random(self.model.size).tolist()
        options = map(terms_in, self.model.domains)
        return self.model.nearest([terms[int(draw * len(terms))] for draw, terms in zip(draws, options, strict=True)])

    def _shaken(self) -> list[int]:
        """The best plan with one degree scattered, most likely one that lies far above its own bound."""
        tables, best, scattered = self.tables, self.record.terms, self._scattered()
        if best is None:
            return scattered
        loads, _ = tables.tally(np.array([*best, 0], np.intp))
        odds = np.maximum(tables.imbalance(loads) * self.model.step**2 - self._degree_bounds, 0) + 0.2
        degree = self.rng.choice(tables.degrees, p=odds / odds.sum())
        return self.model.nearest(np.where(tables.counts[:-1, degree] > 0, scattered, best).tolist())

    def _improve(self, criterion: str, steps: int) -> Iterator[None]:
        """One cooling, aimed at one criterion while it keeps those that come before it."""
        record, tables, objective = self.record, self.tables, self.model.problem.objective
        if criterion == "cost" and self._foresight:
            for shaken in range(1 + SHAKES):
                terms = self._shaken() if shaken else self._scattered()
                explorer = Annealer(tables, self._foresight, terms, self.lanes, self.rng)
                yield from self._cool(explorer, 0.2, 0.1, steps // (SHAKES if shaken else 1), criterion)
            criterion, steps = "spread", steps // 16  # the true cost has the last word
        surface, hot, cold = self._surface(criterion)
        start: Sequence[int] | None = record.terms
        if criterion == "moves" and (start is None or self.rng.random() < 0.5):
            start = self.model.nearest(self._homes)
        start = start or self._scattered()
        annealer: Annealer | Walker
        if self.degrees:
            annealer = Annealer(tables, surface, start, self.lanes, self.rng)
        else:
            annealer = Walker(surface, start, self.rng)
        record.consider(annealer.terms)
        capped = not self.degrees and (criterion, objective) != ("moves", "repair")
        for _ in chain([None], self._cool(annealer, hot, cold, steps, criterion)):
            if capped:
                surface.cap(max(record.score.cost - (criterion == "cost"), self.bound))
            yield
        if criterion == "cost":
            self.tree.guide = annealer.terms.tolist()

    def _surface(self, criterion: str) -> tuple[Squares, float, float]:
        """The surface for a criterion, and the temperatures between which to cool."""
        tables, problem = self.tables, self.model.problem
        if self.degrees:
            imbalance = tables.square_cost / tables.unit_cost
            placement = tables.undesired * problem.undesired_weight / tables.unit_cost
            typical = max(imbalance * tables.typical**2, placement.max(), 1)  # the energy of moving a typical course
            if problem.objective == "repair":
                return Squares(tables, imbalance / typical / 20, tables.moved + placement / typical / 20, 2), 0.6, 0.02
            if problem.objective == "moves" and criterion != "cost":
                return Squares(tables, imbalance, placement + tables.moved / 4, typical), typical / 8, 0.03
            return Squares(tables, imbalance, placement, typical), typical if criterion == "cost" else 0.8, 0.1
        imbalance = 1 / tables.typical**2
        if problem.objective == "repair" or (problem.objective == "moves" and criterion != "cost"):
            return Squares(tables, imbalance / 20, tables.moved), 0.5 if criterion == "moves" else 0.3, 0.05
        cold = (5 if criterion == "cost" else 0.5) * max(imbalance, 1e-4)  # a step off balance costs 2 * imbalance
        return Squares(tables, imbalance, np.zeros_like(tables.moved), 1.5), 0.5, min(cold, 0.2)

    def _cool(self, annealer: Annealer | Walker, hot: float, cold: float, steps: int, criterion: str) -> Iterator[None]:
        record = self.record
        strictness = max(1, self.model.size / LENIENT_SIZE) ** 2
        for step in range(steps):
            if criterion != "spread" and criterion not in record.unproved:
                return
            share = step / steps
            if annealer.step(hot * (cold / hot) ** share, strictness + FINAL_STRICTNESS * share**8):
                record.consider(annealer.terms)
            yield

    def _prove(self, steps: int) -> Iterator[None]:
        """Looks for a plan that is better in the first unproved criterion. If none exists, that criterion is proved."""
        record = self.record
        share = min(1, SMALL / (self.model.size * self.tables.degrees)) ** 2
        for _ in range(math.ceil(steps * share)):
            if not (record.unproved and self._nodes) or self.impossible:
                return
            criterion, score = record.unproved[0], record.score._asdict()
            margin = 1e-6 * max(1, 1e-3 * min(score["cost"], 1e18)) if self.degrees and criterion == "cost" else 1
            kept = {name: score[name] for name in record.criteria[: record.criteria.index(criterion)]}
            ceilings = Ceilings(**kept, **{criterion: score[criterion] - margin})
            if self._proof is None or self._proof[0] != ceilings:
                self._proof = ceilings, self.tree.search(ceilings)
            if ceilings.moves < math.inf:
                self.tree.guide = self._homes
            self._nodes -= 1
            try:
                yield next(self._proof[1])
            except StopIteration as end:
                self._proof = None
                self._conclude(criterion, end.value)

    def _conclude(self, criterion: str, found: list[int] | None) -> None:
        record = self.record
        if found is not None:
            record.consider(np.array([*found, 0], np.intp))
        elif record.terms is None:
            self.impossible = True
        else:
            record.floors[criterion] = getattr(record.score, criterion)
            if criterion == "cost":
                self.bound = record.score.cost

    def progress(self, iteration: int, *, last: bool = False) -> Progress[CurriculumPlan]:
        record, model = self.record, self.model
        if self.impossible:
            return Progress(iteration, proof="infeasible", messages=(_NO_PLAN,))
        bound = round(self.bound, 6) if self.degrees else model.in_credits(int(self.bound))
        bound = bound if bound % 1 else int(bound)
        if not last:
            return Progress(iteration, record.plan, bound=bound, trace=self._trace)
        messages: tuple[Text, ...] = ()
        if "moves" in record.criteria and record.plan is not None and record.score.moves:
            messages = (_FEW_MOVES if "moves" in record.unproved else _FEWEST_MOVES,)
        proof: Any = "optimal" if self.is_optimal() else None
        return Progress(iteration, record.plan, bound=bound, proof=proof, messages=messages, trace=self._trace)

    def _trace(self) -> dict[str, Any]:
        scale = 1 if self.degrees else self.model.step
        series = {"best": self.record.score.cost * scale, "bound": self.bound * scale}
        labels = {"best": Text("Best", "Mejor"), "bound": Text("Lower bound", "Cota inferior")}
        return {"series": {key: value for key, value in series.items() if math.isfinite(value)}, "labels": labels}


def solve(
    problem: CurriculumProblem,
    parameters: Parameters,
    budget: Budget,
    rng: np.random.Generator,
    start: CurriculumPlan | None,
) -> Steps[CurriculumPlan]:
    """An iteration is one step of annealing or one node of the exact search."""
    model = Model(problem)
    if not all(model.domains):
        yield Progress(0, proof="infeasible", messages=(_NO_PLAN,))
        return
    if not model.size:
        yield Progress(0, model.plan([]), bound=0, proof="optimal")
        return
    search, iteration = Search(model, parameters, rng), 0
    search.adopt(start)
    search.adopt(problem.existing_plan)
    for iteration, _ in enumerate(search.run(), 1):
        if budget.used(iteration) >= 1:
            break
        search.adopt((yield search.progress(iteration)))
    yield search.progress(iteration, last=True)


METHOD = Method(
    name="auto",
    kind="curriculum",
    title=Text("Annealing with exact search", "Recocido con búsqueda exacta"),
    summary=Text(
        "Moves and swaps courses by simulated annealing, and stops when a bound or an exact search proves "
        "that no plan is better.",
        "Traslada e intercambia asignaturas por recocido simulado, y se detiene cuando una cota o una "
        "búsqueda exacta demuestra que no hay un plan mejor.",
    ),
    features=frozenset(FEATURES),
    parameters=Parameters,
    solver=solve,
)
