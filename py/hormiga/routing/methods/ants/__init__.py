"""Soifer's best-worst ant system for the family TSP, the family VRP and the generalised VRP."""

from __future__ import annotations

import numpy as np

from hormiga.colony import settings
from hormiga.method import Budget, Method, Progress, Steps
from hormiga.pacing import paced
from hormiga.routing.methods.ants.colony import RoutingColony
from hormiga.routing.methods.ants.parameters import Parameters
from hormiga.routing.methods.trail_graph import refuse_large
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Text


def _nothing_to_visit() -> Steps[RoutingPlan]:
    yield Progress(0, RoutingPlan(), proof="optimal")


def solve(
    problem: RoutingProblem, parameters: Parameters, budget: Budget, rng: np.random.Generator, start: RoutingPlan | None
) -> Steps[RoutingPlan]:
    refuse_large(problem, "ants")
    colony = RoutingColony(problem, parameters, budget, rng)
    return paced(colony, budget) if colony.graph.visits else _nothing_to_visit()


METHOD = Method(
    name="ants",
    kind="routing",
    title=Text("Best-worst ant system", "Sistema de la mejor-peor hormiga"),
    summary=Text(
        "Ants build routes along pheromone trails, and a local search polishes the best (Soifer, 2015). "
        "For tours and capacitated routes, with or without families.",
        "Las hormigas construyen rutas siguiendo rastros de feromona, y una búsqueda local pule las mejores "
        "(Soifer, 2015). Para recorridos y rutas con capacidad, con o sin familias.",
    ),
    features=frozenset(
        {"capacity", "families", "vehicle-limit", "asymmetric", "durations", "open-routes", "shared-visits"}
    ),
    parameters=Parameters,
    solver=solve,
    mechanisms=(
        settings.TRAILS,
        settings.heuristic(beta=0.0),
        settings.worst_ant(punishment=0.0),
        settings.mutation(mutation=0.0, strong_mutation=0.0),
        settings.restarts(restarts=0),
        settings.local_search(local_search=False),
    ),
)
