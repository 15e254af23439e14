"""The multi-objective max-min ant system of Ojeda, Barán and Kuna, for delivering envelopes."""

from __future__ import annotations

import numpy as np

from hormiga.colony import settings
from hormiga.method import Budget, Mechanism, Method, Steps
from hormiga.pacing import paced
from hormiga.routing.methods.pareto_ants.colony import ParetoColony
from hormiga.routing.methods.pareto_ants.parameters import Parameters
from hormiga.routing.methods.trail_graph import refuse_large
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Text

FEATURES = frozenset(
    {
        "capacity",
        "asymmetric",
        "durations",
        "optional",
        "vehicle-limit",
        "shift",
        "max-distance",
        "open-routes",
        "shared-visits",
    }
    | {"vehicle-costs", "objective-fleet", "objective-longest", "objective-pareto"}
)


def solve(
    problem: RoutingProblem, parameters: Parameters, budget: Budget, rng: np.random.Generator, start: RoutingPlan | None
) -> Steps[RoutingPlan]:
    refuse_large(problem, "pareto-ants")
    return paced(ParetoColony(problem, parameters, rng), budget)


METHOD = Method(
    name="pareto-ants",
    kind="routing",
    title=Text("Multi-objective max-min ant system", "Sistema de hormigas max-min multiobjetivo"),
    summary=Text(
        "Ants guided by both distance and time try each fleet size, and keep every trade-off between vehicles, "
        "distance, time and profit (Ojeda, Barán and Kuna). For a few dozen stops.",
        "Hormigas guiadas por la distancia y el tiempo prueban cada tamaño de flota, y guardan cada compromiso entre "
        "vehículos, distancia, tiempo y ganancia (Ojeda, Barán y Kuna). Para unas decenas de paradas.",
    ),
    features=FEATURES,
    parameters=Parameters,
    solver=solve,
    mechanisms=(
        settings.TRAILS,
        settings.heuristic(beta_distance=0.0, beta_time=0.0),
        Mechanism("trail-floor", Text("The floor under the trails", "Piso de los rastros"), {"p_best": 1.0}),
        settings.restarts(patience=0),
    ),
)
