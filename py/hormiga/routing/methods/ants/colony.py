"""One iteration after another: ants, local search, pheromone, mutation and restarts (algorithms 4 to 9)."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from hormiga.arrays import Indices
from hormiga.colony.loop import Colony
from hormiga.colony.rules import BestWorst, Walk
from hormiga.method import Budget, Progress, Trace, TraceTable
from hormiga.pacing import Work
from hormiga.routing.methods.ants.construction import Swarm
from hormiga.routing.methods.ants.graph import Graph
from hormiga.routing.methods.ants.local_search import LocalSearch
from hormiga.routing.methods.ants.parameters import Parameters
from hormiga.routing.methods.ants.tours import Tours
from hormiga.routing.methods.trail_graph import strongest_edges, weigh
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Text

PASSES_PER_LOOK = 16  # a time limit may end the first local search early; its gains so far are kept

_LABELS = {
    "best": Text("Best since the restart", "Mejor desde el reinicio"),
    "iteration_best": Text("Best ant", "Mejor hormiga"),
    "mean": Text("Mean of the ants", "Media de las hormigas"),
}


@dataclass(frozen=True)
class Ant:
    tour: Indices
    excess: int  # routes beyond the fleet
    length: float

    @property
    def rank(self) -> tuple[int, float]:
        return self.excess, self.length

    def beats(self, other: Ant | None) -> bool:
        return other is None or self.rank < (other.excess, other.length * (1 - 1e-12))


class RoutingColony(Colony[RoutingPlan, list[Ant]]):
    def __init__(
        self, problem: RoutingProblem, parameters: Parameters, budget: Budget, rng: np.random.Generator
    ) -> None:
        self.parameters, self.budget, self.rng = parameters, budget, rng
        self.graph = graph = Graph(problem, parameters)
        ants = parameters.colony_size(graph.size)
        self.rule = parameters.make_rule((graph.size, graph.size), parameters.evaporation, ants)
        self.search = LocalSearch(graph, rng)
        self.searched = min(math.ceil(parameters.search_share * ants), parameters.max_searched)
        self.idle_limit = parameters.idle_limit(graph.size)
        self.ants: list[Ant] = []  # of the last iteration, best first
        self.best: Ant | None = None
        self.leader: Ant | None = None  # the best since the last restart, whose trail the ants follow
        self.idle = self.restarts = 0
        self.best_at = self.leader_at = 0.0

    def prepare(self) -> Iterator[None]:
        return self.graph.survey()

    def construct(self) -> Work[list[Ant]]:
        weights = yield from weigh(self.rule.levels, self.parameters.alpha, self.graph.appeal)
        ants = self._ranked((yield from Swarm(self.graph, self.rule, weights, self.rng).build()))
        yield
        return ants

    def improve(self, ants: list[Ant]) -> Iterator[None]:
        if not (self.parameters.local_search and self.searched):
            return
        tours = Tours(self.graph, [ant.tour for ant in ants[: self.searched]])
        for passes, _ in enumerate(self.search.improve(tours), 1):
            if self.iteration == 0 and passes % PASSES_PER_LOOK == 0:
                self._ranked(tours.split())
            yield
        ants[: self.searched] = self._ranked(tours.split())
        ants.sort(key=lambda ant: ant.rank)
        yield

    def lay_pheromone(self, ants: list[Ant]) -> Iterable[None]:
        walks = [self._walk(ant) for ant in ants]
        if self.leader is None:
            self.rule.reset(walks[0].quality)
        self.idle += 1
        if self.leader is None or ants[0].beats(self.leader):
            self.leader, self.idle, self.leader_at = ants[0], 0, self._clock()
        best = self._walk(self.leader)
        self.rule.update(walks, best)
        if isinstance(self.rule, BestWorst):
            self._mutate(self.rule, best)
        return ()

    def conclude(self, ants: list[Ant]) -> None:
        self.ants = ants
        stagnant = self._stagnation() >= 1
        out_of_restarts = stagnant and self.restarts == self.parameters.restarts
        self.finished = out_of_restarts or self._clock() - self.best_at >= self.parameters.stop_seconds
        if stagnant and not self.finished:
            self.restarts += 1
            self.leader = None
            self.rule.reset(1.0)

    def progress(self) -> Progress[RoutingPlan]:
        return Progress(self.iteration, self.plan, trace=self._trace)

    def _ranked(self, tours: list[Indices]) -> list[Ant]:
        """The ants that walked `tours`, best first. The best plan so far is kept up to date."""
        batch = Tours(self.graph, tours)
        excess = np.maximum(batch.route_counts() - self.graph.vehicles, 0)
        ants = sorted(map(Ant, tours, excess.tolist(), batch.lengths().tolist()), key=lambda ant: ant.rank)
        if ants[0].beats(self.best):
            self.best, self.best_at = ants[0], self._clock()
            routes = self._routes(ants[0])
            if ants[0].excess:
                routes = sorted(routes, key=len)[ants[0].excess :]
            self.plan = RoutingPlan(tuple(Route(tuple(route)) for route in routes))
        return ants

    def _routes(self, ant: Ant) -> list[list[int]]:
        parts = np.split(self.graph.places[ant.tour], np.flatnonzero(ant.tour == 0))
        return [part[1:].tolist() for part in parts if len(part) > 1]

    def _walk(self, ant: Ant) -> Walk:
        """A tour's quality is 100 over its mean normalised leg (section 4.1.4.1)."""
        mean_leg = self.graph.normalised(np.array(ant.length / (len(ant.tour) - 1)))
        return Walk(self.graph.cells(ant.tour[:-1], ant.tour[1:]), 100 / float(mean_leg) / (1 + ant.excess))

    def _mutate(self, rule: BestWorst, best: Walk) -> None:
        graph, parameters = self.graph, self.parameters
        chance = parameters.strong_mutation if self._stagnation() >= 0.5 else parameters.mutation
        origins = np.flatnonzero(self.rng.random(graph.size) < chance)
        targets = graph.nearest[origins, self.rng.integers(graph.neighbours, size=len(origins), dtype=np.int32)]
        amount = best.quality * parameters.reward * (0.5 + self.idle / self.idle_limit)
        rule.mutate(graph.cells(origins, targets).reshape(1 + graph.symmetric, -1), amount, best, self.rng)

    def _clock(self) -> float:
        """Seconds so far; they stand still under an iteration limit, which keeps such runs repeatable."""
        return self.budget.elapsed if self.budget.iterations is None else 0.0

    def _stagnation(self) -> float:
        """The share of the patience that is gone."""
        return max(self.idle / self.idle_limit, (self._clock() - self.leader_at) / self.parameters.restart_seconds)

    def _trace(self) -> Trace:
        if not self.ants:
            return {}
        search, lengths = self.search, [ant.length for ant in self.ants]
        moves: TraceTable = {
            "title": Text("Local search", "Búsqueda local"),
            "columns": [Text("Move", "Movimiento"), Text("Tried", "Probados"), Text("Made", "Hechos")],
            "rows": [[name, search.priced[name], search.made[name]] for name in search.moves],
        }
        patience: TraceTable = {
            "title": Text("Stagnation", "Estancamiento"),
            "columns": [
                Text("Iterations without improvement", "Iteraciones sin mejora"),
                Text("Patience", "Paciencia"),
                Text("Restarts", "Reinicios"),
            ],
            "rows": [[self.idle, self.idle_limit, self.restarts]],
        }
        leader = self.leader or self.ants[0]
        return {
            "pheromone_edges": strongest_edges(self.rule.levels, self.graph.places),
            "current": self._routes(self.ants[0]),
            "series": {"best": leader.length, "iteration_best": lengths[0], "mean": sum(lengths) / len(lengths)},
            "labels": _LABELS,
            "tables": [moves, patience],
        }
