"""A genetic algorithm with a cultural belief space for routing with time windows (Quagliaroli, 2007)."""

from __future__ import annotations

import numpy as np

from hormiga.method import Budget, Mechanism, Method, Steps
from hormiga.pacing import Work, paced_after
from hormiga.routing.methods.cultural.evolution import Evolution
from hormiga.routing.methods.cultural.parameters import Parameters
from hormiga.routing.methods.network import FEATURES, DenseNetwork, refuse_large
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Text


def _solve(
    problem: RoutingProblem, parameters: Parameters, budget: Budget, rng: np.random.Generator, start: RoutingPlan | None
) -> Steps[RoutingPlan]:
    def prepare() -> Work[Evolution]:
        return Evolution((yield from DenseNetwork.of(problem)), parameters, rng)

    refuse_large(problem)
    return paced_after(prepare(), budget)


METHOD = Method(
    name="cultural",
    kind="routing",
    title=Text("Cultural genetic algorithm", "Algoritmo genético cultural"),
    summary=Text(
        "Breeds a population of plans, and lets the best plan of each fleet size steer crossover and mutation. "
        "For time windows (Quagliaroli, 2007).",
        "Hace evolucionar una población de planes, y deja que el mejor de cada tamaño de flota guíe el cruzamiento "
        "y la mutación. Para ventanas horarias (Quagliaroli, 2007).",
    ),
    features=FEATURES,
    parameters=Parameters,
    solver=_solve,
    mechanisms=(
        Mechanism("belief-space", Text("Belief space", "Espacio de creencias"), {"culture": False}),
        Mechanism("leader-crossover", Text("Mating with leaders", "Cruzamiento con líderes"), {"leader_crossover": 0}),
        Mechanism("leader-routes", Text("Leaders' routes", "Rutas de los líderes"), {"leader_mutation": 0}),
        Mechanism("selection", Text("Selection", "Selección"), {"tournament": 0.5}),
        Mechanism("mutation", Text("Mutation", "Mutación"), {"mutation": 0}),
    ),
)
