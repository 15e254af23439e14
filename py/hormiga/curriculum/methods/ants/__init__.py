"""A best-worst ant system for the balanced academic curriculum problem."""

from __future__ import annotations

import numpy as np

from hormiga.colony import settings
from hormiga.curriculum.methods.ants.colony import CurriculumColony
from hormiga.curriculum.methods.ants.parameters import Parameters
from hormiga.curriculum.model import Model
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.method import Budget, Method, Progress, Steps
from hormiga.pacing import paced
from hormiga.text import Text

FEATURES = frozenset(
    {"corequisites", "strict", "fractional", "offered", "pinned", "passed"}
    | {"credit-bounds", "course-bounds", "term-bounds"}
)


def solve(
    problem: CurriculumProblem,
    parameters: Parameters,
    budget: Budget,
    rng: np.random.Generator,
    start: CurriculumPlan | None,
) -> Steps[CurriculumPlan]:
    model = Model(problem)
    if not all(model.domains):
        yield Progress(0, proof="infeasible")
    elif not model.size:
        yield Progress(0, model.plan([]), bound=0, proof="optimal")
    else:
        yield from paced(CurriculumColony(model, parameters, budget, rng), budget)


METHOD = Method(
    name="ants",
    kind="curriculum",
    title=Text("Best-worst ant system", "Sistema de la mejor-peor hormiga"),
    summary=Text(
        "Ants give each course a term along pheromone trails; the best plan is reinforced and the worst fades.",
        "Las hormigas dan un período a cada asignatura siguiendo rastros de feromona; el mejor plan se refuerza y "
        "el peor se desvanece.",
    ),
    features=FEATURES,
    parameters=Parameters,
    solver=solve,
    mechanisms=(
        settings.TRAILS,
        settings.heuristic(beta=0.0),
        settings.worst_ant(punish=False),
        settings.mutation(mutation=0.0),
        settings.restarts(patience=1.0),
        settings.local_search(move="none"),
    ),
)
