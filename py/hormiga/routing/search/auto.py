from __future__ import annotations
from dataclasses import dataclass
import numpy as np
from hormiga.method import Method, Progress
from hormiga.routing.problem import FEATURES
from hormiga.routing.search.network import Network
from hormiga.routing.search.neighbours import find_neighbours
from hormiga.routing.search.savings import first_plan
from hormiga.routing.search.anneal import Annealer
from hormiga.routing.search.tour import Rules
from hormiga.routing.search.tuning import TUNING
from hormiga.text import Text

@dataclass(frozen=True)
class Parameters:
    pass

def run(task):
    while True:
        try: next(task)
        except StopIteration as e: return e.value

def solve(problem, parameters, budget, rng, start):
    net = Network(problem)
    near = run(find_neighbours(net))
    plan = start or run(first_plan(net, near, rng))
    a = Annealer(net, near, plan, rng)
    yield Progress(0, a.record.plan)
    chains = max(1, min(12, round(TUNING.pop / max(1, len(a.tour.visits)))))
    a.restart(plan, Rules(chains))
    nxt = 0.2
    while (u := budget.used(a.steps)) < 1:
        a.step(TUNING.hot * (TUNING.cold / TUNING.hot) ** u)
        if u > nxt and chains > 1 and TUNING.select:
            nxt += 0.4 / chains / TUNING.select
            a.select()
        if a.steps % 8 == 0:
            yield Progress(a.steps, a.record.plan)
    TUNING.last = a
    yield Progress(a.steps, a.record.plan)

METHOD = Method("auto", "routing", Text("Default solver", "Método predeterminado"), Text("Ruin and recreate.", "Destruir y reconstruir."), frozenset(FEATURES), Parameters, solve)
