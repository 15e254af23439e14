"""Exhaustive search: the proved optimum, or the exact Pareto front, of a small routing problem."""

from __future__ import annotations

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from hormiga.method import Budget, Method, Progress, Steps
from hormiga.routing.methods.exhaustive.plans import COST, DISTANCE, LONGEST, TIME, VEHICLES, PlanTable
from hormiga.routing.methods.exhaustive.routes import PATH, RouteFinder, StopSets
from hormiga.routing.pareto import Archive
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import BASIC_FEATURES, RoutingProblem
from hormiga.text import InputError, Text

MOST_STOPS = 15  # a path's order holds one base-16 digit per stop

_UNFINISHED = Text(
    "The exhaustive search ran out of time before it was through, so nothing is proved. Allow more time.",
    "La búsqueda exhaustiva se quedó sin tiempo antes de terminar, así que nada está demostrado. Dé más tiempo.",
)
_IMPOSSIBLE = Text(
    "Every way of sharing and ordering the stops breaks a rule. Add a vehicle, or relax a limit or a window.",
    "Toda forma de repartir y ordenar las paradas incumple una regla. Agregue un vehículo, o relaje un límite "
    "o una ventana.",
)
_COLUMNS = [
    Text("Sets of stops", "Conjuntos de paradas"),
    Text("Routes kept", "Rutas guardadas"),
    Text("Partial plans kept", "Planes parciales guardados"),
]


@dataclass(frozen=True)
class Parameters:
    """There is nothing to set."""


class _Search:
    """The enumeration, with the best plan and the front that it has met so far."""

    def __init__(self, problem: RoutingProblem) -> None:
        self.problem, self.sets = problem, StopSets.of(problem)
        self.plan: RoutingPlan | None = None
        self.rank = (math.inf, math.inf)
        self.front: Archive[RoutingPlan] = Archive()
        self.table: PlanTable | None = None

    def steps(self) -> Generator[None, None, None]:
        yield
        routes = [np.zeros(0, dtype=PATH)]
        for index in range(len(self.problem.fleet)):
            routes += yield from RouteFinder(self.problem, self.sets, index).routes()
        joined = np.concatenate(routes)
        yield
        self.table = table = PlanTable(self.problem, self.sets, joined)
        yield
        for stops in table.fill():
            if stops is not None and self.sets.complete[stops]:
                for row in table.rows_of(stops):
                    self._consider(table, stops, row)
            yield

    def progress(self, iteration: int, **outcome: Any) -> Progress[RoutingPlan]:
        return Progress(iteration, self.plan, self.front.items, trace=self._trace, **outcome)

    def _trace(self) -> dict[str, Any]:
        routes, plans = (len(self.table.routes), self.table.rows - 1) if self.table else (0, 0)
        row = [int(self.sets.allowed.sum()) - 1, routes, plans]
        return {"tables": [{"title": Text("Enumeration", "Enumeración"), "columns": _COLUMNS, "rows": [row]}]}

    def _consider(self, table: PlanTable, stops: int, row: int) -> None:
        totals, sets, objective = table.totals[row], self.sets, self.problem.objective
        spent = totals[COST] + sets.fines[stops]
        first = {"fleet": totals[VEHICLES], "longest": totals[LONGEST]}.get(objective, 0.0)
        rank = (float(f"{first:.13g}"), spent + sets.forgone[stops])
        if rank < self.rank:
            self.plan, self.rank = table.plan(row), rank
        vector = (totals[VEHICLES], totals[DISTANCE], totals[TIME], spent - sets.prize[stops])
        if objective == "pareto" and self.front.admits(vector):
            self.front.add(vector, table.plan(row))


def _steps(problem: RoutingProblem, budget: Budget) -> Steps[RoutingPlan]:
    """The whole enumeration counts as one iteration, so only a time limit cuts it short."""
    search = _Search(problem)
    for _ in search.steps():
        if budget.used(0) >= 1:
            yield search.progress(0, messages=(_UNFINISHED,))
            return
        yield search.progress(0)
    if search.plan is None:
        yield search.progress(1, proof="infeasible", messages=(_IMPOSSIBLE,))
    else:
        yield search.progress(1, proof="optimal")


def solve(
    problem: RoutingProblem, parameters: Parameters, budget: Budget, rng: np.random.Generator, start: RoutingPlan | None
) -> Steps[RoutingPlan]:
    if (stops := len(problem.stops)) > MOST_STOPS:
        raise InputError(
            Text(
                f"Method exhaustive takes at most {MOST_STOPS} stops, and this instance has {stops}: too large to "
                "enumerate. Use method auto.",
                f"El método exhaustive admite hasta {MOST_STOPS} paradas, y esta instancia tiene {stops}: demasiadas "
                "para enumerar. Use el método auto.",
            )
        )
    return _steps(problem, budget)


METHOD = Method(
    name="exhaustive",
    kind="routing",
    title=Text("Exhaustive search", "Búsqueda exhaustiva"),
    summary=Text(
        f"Proves the optimum, or the exact Pareto front, for up to {MOST_STOPS} stops.",
        f"Demuestra el óptimo, o el frente de Pareto exacto, con hasta {MOST_STOPS} paradas.",
    ),
    features=BASIC_FEATURES - {"split"},
    parameters=Parameters,
    solver=solve,
)
