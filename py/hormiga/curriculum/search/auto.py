"""The default curriculum solver: what it declares, and what it tells of its rounds."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hormiga.curriculum.model import Model
from hormiga.curriculum.peak import why_no_lower
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.problem import FEATURES, CurriculumProblem
from hormiga.curriculum.search.rounds import Rounds
from hormiga.method import Budget, Method, Progress, Steps, Trace, parameter
from hormiga.pacing import Search, paced
from hormiga.text import Text

_NO_PLAN = Text(
    "No plan exists: an exhaustive search found that the requisites, the bounds and the other rules cannot all "
    "be kept at once. Add a term, widen a bound or unpin a course.",
    "No existe ningún plan: una búsqueda exhaustiva halló que los requisitos, los límites y las demás reglas "
    "no pueden cumplirse a la vez. Agregue un período, amplíe un límite o suelte una asignatura.",
)
_FEWEST_MOVES = Text("No plan this good moves fewer courses.", "Ningún plan igual de bueno mueve menos asignaturas.")
_FEW_MOVES = Text(
    "These are the fewest moves found; that no fewer would do is not proved.",
    "Son los menos cambios que se hallaron; no está demostrado que no basten menos.",
)
_NEAREST = Text(
    "No plan this good lies nearer the existing one, where a long move counts for more than several short ones.",
    "Ningún plan igual de bueno queda más cerca del existente, si un cambio largo pesa más que varios cortos.",
)
_NEAR = Text(
    "This is the nearest such plan found; that none lies nearer the existing one is not proved.",
    "Es el plan más cercano que se halló; no está demostrado que ninguno quede más cerca del existente.",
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


class _Auto(Search[CurriculumPlan]):
    def __init__(self, rounds: Rounds) -> None:
        self.rounds, self.record, self.model = rounds, rounds.record, rounds.model

    def work(self) -> Iterator[None]:
        for _ in self.rounds.run():
            self.iteration += 1
            yield

    def adopt(self, plan: CurriculumPlan) -> None:
        self.record.consider(np.array([*self.model.nearest(self.model.unit_terms(plan)), 0], np.intp))

    def progress(self) -> Progress[CurriculumPlan]:
        rounds, record = self.rounds, self.record
        if rounds.impossible:
            return Progress(self.iteration, proof="infeasible", messages=(_NO_PLAN,))
        bound = round(rounds.bound, 6) if rounds.degrees else self.model.in_credits(int(rounds.bound))
        rungs = record.ladder.rungs if record.ladder else ()
        front = tuple(rung.plan for rung in rungs if rung.moves <= record.most_moves)
        return Progress(self.iteration, record.plan, front, bound if bound % 1 else int(bound), trace=self._trace)

    def outcome(self) -> Progress[CurriculumPlan]:
        record, model, proved = self.record, self.model, self.rounds.is_optimal()
        if record.plan is None:
            return self.progress()
        messages = []
        if not self.rounds.degrees and record.criteria[0] == "cost":
            messages.append(why_no_lower(model, model.in_credits(int(record.score.cost)), proved))
        for name, settled, unsettled in (("moves", _FEWEST_MOVES, _FEW_MOVES), ("shifts", _NEAREST, _NEAR)):
            if name in record.criteria and record.score.moves:
                messages.append(unsettled if name in record.unproved else settled)
        return replace(self.progress(), proof="optimal" if proved else None, messages=tuple(messages))

    def _trace(self) -> Trace:
        scale = 1 if self.rounds.degrees else self.model.step
        series = {"best": self.record.score.cost * scale, "bound": self.rounds.bound * scale}
        labels = {"best": Text("Best", "Mejor"), "bound": Text("Lower bound", "Cota inferior")}
        return {"series": {key: value for key, value in series.items() if math.isfinite(value)}, "labels": labels}


def solve(
    problem: CurriculumProblem,
    parameters: Parameters,
    budget: Budget,
    rng: np.random.Generator,
    start: CurriculumPlan | None,
) -> Steps[CurriculumPlan]:
    """An iteration is one step of annealing, one piece of a corridor or one node of the exact search."""
    model = Model(problem)
    if not all(model.domains):
        yield Progress(0, proof="infeasible", messages=(_NO_PLAN,))
        return
    if not model.size:
        yield Progress(0, model.plan([]), bound=0, proof="optimal")
        return
    search = _Auto(Rounds(model, parameters.patience, parameters.exact_nodes, rng))
    for plan in filter(None, (start, problem.existing_plan)):
        search.adopt(plan)
    yield from paced(search, budget)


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
