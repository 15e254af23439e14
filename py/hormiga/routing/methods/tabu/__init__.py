"""Granular tabu search for routing with time windows and split deliveries (Perosio and Zunino, 2008)."""

from __future__ import annotations

import numpy as np

from hormiga.method import Budget, Mechanism, Method, Steps
from hormiga.pacing import Work, paced_after
from hormiga.routing.methods.network import FEATURES, DenseNetwork, refuse_large
from hormiga.routing.methods.tabu.parameters import Parameters
from hormiga.routing.methods.tabu.search import TabuSearch
from hormiga.routing.methods.tabu.solution import greedy_start
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Text


def _solve(
    problem: RoutingProblem, parameters: Parameters, budget: Budget, rng: np.random.Generator, start: RoutingPlan | None
) -> Steps[RoutingPlan]:
    def prepare() -> Work[TabuSearch]:
        network = yield from DenseNetwork.of(problem)
        first = yield from greedy_start(network, splitting=parameters.splitting)
        return TabuSearch(first, parameters, rng, lambda: budget.elapsed)

    refuse_large(problem)
    parameters.operator_names(split="split" in problem.features)  # refuses before the first step
    return paced_after(prepare(), budget)


METHOD = Method(
    name="tabu",
    kind="routing",
    title=Text("Granular tabu search", "Búsqueda tabú granular"),
    summary=Text(
        "Always takes the best of six kinds of move between near customers, and forbids undoing it for a while. "
        "For time windows and split deliveries (Perosio and Zunino, 2008).",
        "Toma siempre el mejor de seis tipos de movimiento entre clientes cercanos, y prohíbe deshacerlo por un "
        "tiempo. Para ventanas horarias y entregas divididas (Perosio y Zunino, 2008).",
    ),
    features=FEATURES | {"split", "objective-fleet"},
    parameters=Parameters,
    solver=_solve,
    mechanisms=(
        Mechanism("tabu-list", Text("Tabu list", "Lista tabú"), {"tenure": 0}),
        Mechanism("aspiration", Text("Aspiration", "Aspiración"), {"aspiration": False}),
        Mechanism("granularity", Text("Granularity", "Granularidad"), {"granularity": "off"}),
        Mechanism("splitting", Text("Splitting", "Entregas divididas"), {"splitting": False}),
        Mechanism(
            "merge",
            Text("Merge operator", "Operador merge"),
            {"operators": "relocate,two-opt-star,exchange,split-client,relocate-split"},
        ),
    ),
)
