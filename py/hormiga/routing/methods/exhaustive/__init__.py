"""Exhaustive search: the proved optimum, or the exact Pareto front, of a small routing problem."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from hormiga.method import Budget, Method, Progress, Steps, Trace
from hormiga.pacing import Search, paced
from hormiga.routing.methods.exhaustive.plans import COST, DISTANCE, LONGEST, TIME, VEHICLES, PlanTable
from hormiga.routing.methods.exhaustive.routes import RouteFinder, path_type
from hormiga.routing.methods.exhaustive.sets import StopSets
from hormiga.routing.pareto import Archive
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import BASIC_FEATURES, RoutingProblem
from hormiga.text import InputError, Text

MOST_STOPS = 15  # a path's order holds one base-16 digit per stop
QUICK_TYPES = 8
QUICK_USES = 16  # combinations of how many vehicles of each limited type are used: plans are kept for each
_FEATURES = BASIC_FEATURES - {"split"} | {
    *("loads", "collections", "backhauls", "shipments", "several-windows", "skills", "locks", "release", "setup"),
    *("service-by-vehicle", "status", "vehicle-hours", "start-end", "max-stops", "max-driving", "hour-cost"),
    *("driving-cost", "task-cost", "speed-factor", "profiles", "serve-most", "priority", "on-board"),
}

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


class _Search(Search[RoutingPlan]):
    """The enumeration, with the best plan and the front that it has met so far.

    All of it counts as one iteration, so only a time limit cuts it short.
    """

    def __init__(self, problem: RoutingProblem) -> None:
        self.problem, self.sets = problem, StopSets(problem)
        self.plan: RoutingPlan | None = None
        self.rank: tuple[float, ...] = (math.inf,)
        self.front: Archive[RoutingPlan] = Archive()
        self.table: PlanTable | None = None

    def work(self) -> Iterator[None]:
        yield
        routes = [np.zeros(0, dtype=path_type(self.problem))]
        for index, vehicle in enumerate(self.problem.fleet):
            if vehicle.count != 0:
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
        self.iteration = 1

    def progress(self) -> Progress[RoutingPlan]:
        return Progress(self.iteration, self.plan, self.front.items, trace=self._trace)

    def outcome(self) -> Progress[RoutingPlan]:
        if not self.iteration:
            return replace(self.progress(), messages=(_UNFINISHED,))
        if self.plan is None:
            return replace(self.progress(), proof="infeasible", messages=(_IMPOSSIBLE,))
        return replace(self.progress(), proof="optimal")

    def _trace(self) -> Trace:
        routes, plans = (len(self.table.routes), self.table.rows - 1) if self.table else (0, 0)
        row = [int(self.sets.allowed.sum()) - 1, routes, plans]
        return {"tables": [{"title": Text("Enumeration", "Enumeración"), "columns": _COLUMNS, "rows": [row]}]}

    def _consider(self, table: PlanTable, stops: int, row: int) -> None:
        totals, sets, objective = table.totals[row], self.sets, self.problem.objective
        spent = totals[COST] + sets.fines[stops]
        first = {"fleet": totals[VEHICLES], "longest": totals[LONGEST]}.get(objective, 0.0)
        left_out = (float(f"{sets.lost[stops]:.13g}"), sets.owed[stops])
        rank = (*left_out, float(f"{first:.13g}"), spent + sets.forgone[stops])
        if left_out < self.rank[:2]:  # a front holds only plans that serve the most
            self.front = Archive()
        if rank < self.rank:
            self.plan, self.rank = table.plan(row), rank
        vector = (totals[VEHICLES], totals[DISTANCE], totals[TIME], spent - sets.prize[stops])
        if objective == "pareto" and left_out == self.rank[:2] and self.front.admits(vector):
            self.front.add(vector, table.plan(row))


def is_quick(problem: RoutingProblem) -> bool:
    """Whether a problem with few stops is quick to enumerate: its rules are known, and its fleet is simple."""
    counts = [vehicle.count for vehicle in problem.fleet if vehicle.count != 0]
    uses = math.prod(count + 1 for count in counts if count is not None and count < len(problem.stops))
    return problem.features <= _FEATURES and len(counts) <= QUICK_TYPES and uses <= QUICK_USES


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
    return paced(_Search(problem), budget)


METHOD = Method(
    name="exhaustive",
    kind="routing",
    title=Text("Exhaustive search", "Búsqueda exhaustiva"),
    summary=Text(
        f"Proves the optimum, or the exact Pareto front, for up to {MOST_STOPS} stops.",
        f"Demuestra el óptimo, o el frente de Pareto exacto, con hasta {MOST_STOPS} paradas.",
    ),
    features=_FEATURES,
    parameters=Parameters,
    solver=solve,
)
