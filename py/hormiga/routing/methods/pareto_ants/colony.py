"""The loop over fleet sizes, the max-min update on one objective, and the Pareto archive (section 4)."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.colony.loop import Colony
from hormiga.colony.rules import MaxMin, Walk
from hormiga.method import Progress, Trace
from hormiga.pacing import Work
from hormiga.routing.methods.pareto_ants.construction import DISTANCE, TIME, Outings, ResourceGraph, build
from hormiga.routing.methods.pareto_ants.parameters import Parameters
from hormiga.routing.methods.trail_graph import strongest_edges
from hormiga.routing.pareto import Archive, non_dominated
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Text

LISTED_POINTS = 20

_LABELS = {  # by the objective that the trails reward
    "time": {
        "best": Text("Least total time, with overruns charged", "Menor tiempo total, con recargo por excesos"),
        "mean": Text("Mean total time of the ants", "Tiempo total medio de las hormigas"),
    },
    "distance": {
        "best": Text("Least distance, with overruns charged", "Menor distancia, con recargo por excesos"),
        "mean": Text("Mean distance of the ants", "Distancia media de las hormigas"),
    },
    "profit": {
        "best": Text("Least profit forgone, with overruns charged", "Menor ganancia perdida, con recargo por excesos"),
        "mean": Text("Mean profit forgone by the ants", "Ganancia media perdida por las hormigas"),
    },
}
_FRONT = Text("Plans on the front", "Planes en el frente")
_OBJECTIVES = [
    Text("Vehicles", "Vehículos"),
    Text("Distance", "Distancia"),
    Text("Time", "Tiempo"),
    Text("Profit", "Ganancia"),
]


class Scores:
    """The four objectives of each ant (equations 3.1 to 3.4), and its rank under the problem's own objective."""

    def __init__(self, graph: ResourceGraph, outings: Outings) -> None:
        self.outings = outings
        problem, vehicle = graph.problem, graph.problem.fleet[0]
        prize, penalty = problem.prize[graph.places], problem.penalty[graph.places]
        drove = np.zeros(outings.used.shape[1:], dtype=np.bool_)
        ant, step = np.nonzero(outings.stops)
        drove[ant, outings.drivers[ant, step]] = True
        self.vehicles, visits = drove.sum(axis=1), outings.served.sum(axis=1)
        distance, time = outings.used[DISTANCE].sum(axis=1), outings.used[TIME].sum(axis=1)
        skipped = graph.optional & ~outings.served
        driving = vehicle.fixed_cost * self.vehicles + vehicle.distance_cost * distance
        spent = driving + vehicle.stop_cost * visits + skipped @ penalty
        self.vectors: Floats = np.stack((self.vehicles, distance, time, spent - outings.served @ prize), axis=1)
        self.excess = np.zeros(len(visits))  # over the limits, in shares of them
        for resource, limit in graph.limits.items():
            self.excess += np.maximum(outings.used[resource] / limit - 1, 0).sum(axis=1)
        self.unserved = graph.size - 1 - visits
        self.missing = self.unserved - skipped.sum(axis=1)
        if graph.parameters.trails == "profit":  # as what is forgone, which is positive where a profit may not be
            margin = (prize + penalty - vehicle.stop_cost) * graph.optional
            self.cost = driving + skipped @ np.maximum(margin, 0) + outings.served @ np.maximum(-margin, 0)
            self.lacking = self.missing  # the stops whose absence that cost does not show
        else:
            self.cost, self.lacking = time if graph.parameters.trails == "time" else distance, self.unserved
        self.burden = self.cost * (1 + graph.parameters.overrun * self.excess)  # what the trails go by
        firsts = {"fleet": self.vehicles, "longest": outings.used[TIME].max(axis=1)}
        first = firsts.get(problem.objective, np.zeros(len(visits)))
        self.ranks: Floats = np.stack((self.excess > 0, self.missing, first, spent + skipped @ prize), axis=1)


class ParetoColony(Colony[RoutingPlan, Scores]):
    def __init__(self, problem: RoutingProblem, parameters: Parameters, rng: np.random.Generator) -> None:
        self.parameters, self.rng = parameters, rng
        self.graph = graph = ResourceGraph(problem, parameters)
        self.rule = MaxMin((graph.size, graph.size), 1 - parameters.persistence, parameters.ants, parameters.p_best)
        count = problem.fleet[0].count
        self.most_vehicles = max(1, graph.size - 1 if count is None else min(count, graph.size - 1))
        self.fewest_vehicles = math.inf  # that have served every stop
        self.front: Archive[RoutingPlan] = Archive()
        self.rank: tuple[float, ...] = (math.inf,)
        self.leader: Walk | None = None  # the least burdened of the walks that lack fewest stops
        self.leader_rank = (math.inf, math.inf)
        self.series: dict[str, float] = {}  # of the last finished iteration
        self.idle = 0  # iterations since the front last changed or the trails were levelled

    def prepare(self) -> Iterator[None]:
        """When every stop is optional, a plan with no routes belongs to the front."""
        yield from self.graph.survey()
        if self.graph.optional[1:].all():
            nowhere = np.zeros((1, 1), dtype=np.intp)
            outings = Outings(nowhere, nowhere, np.zeros((3, 1, 1)), np.zeros((1, self.graph.size), dtype=np.bool_))
            list(self._archive(Scores(self.graph, outings)))

    def construct(self) -> Work[Scores]:
        fleets = np.repeat(self._fleet_sizes(), self.parameters.ants)
        scores = Scores(self.graph, (yield from build(self.graph, self.rule.levels, fleets, self.rng)))
        known = self.front.items, self.plan
        yield from self._archive(scores)
        self.idle = self.idle + 1 if known == (self.front.items, self.plan) else 0
        return scores

    def lay_pheromone(self, ants: Scores) -> Iterator[None]:
        """The best ant of each fleet size deposits."""
        for peers in np.arange(len(ants.cost)).reshape(-1, self.parameters.ants):
            self._deposit(ants, peers[np.lexsort((ants.burden[peers], ants.lacking[peers]))[0]])
            yield

    def conclude(self, ants: Scores) -> None:
        if self.leader is None:
            return
        best, mean = float(self.leader_rank[1]), float(ants.cost.mean())
        self.series = {"best": best, "mean": mean, "front": len(self.front.items)}
        if self.idle == self.parameters.patience > 0:
            self.rule.reset(self.leader.quality)
            self.idle = 0

    def progress(self) -> Progress[RoutingPlan]:
        return Progress(self.iteration, self.plan, self.front.items, trace=self._trace)

    def _fleet_sizes(self) -> Indices:
        """Every size of a small fleet; of a large one, a few sizes around the least that has been enough."""
        most, width = self.most_vehicles, self.parameters.fleet_sizes
        if most <= width:
            return np.arange(1, most + 1)
        if self.fewest_vehicles == math.inf:
            sizes = np.geomspace(1, most, width)
        else:
            low = max(1, math.floor(0.8 * self.fewest_vehicles))
            sizes = np.linspace(low, min(most, max(low + width - 1, self.fewest_vehicles + 1)), width)
        return np.unique(sizes.round().astype(np.intp))

    def _archive(self, scores: Scores) -> Iterator[None]:
        best = int(np.lexsort(scores.ranks.T[::-1])[0])
        if not scores.excess[best] and (rank := tuple(scores.ranks[best].tolist())) < self.rank:
            self.plan, self.rank = self._plan(scores.outings, best), rank
        valid = np.flatnonzero((scores.missing == 0) & (scores.excess == 0))
        complete = valid[scores.unserved[valid] == 0]
        self.fewest_vehicles = min([self.fewest_vehicles, *scores.vehicles[complete].tolist()])
        news = valid[self.front.admits(scores.vectors[valid])]
        for ant in news[non_dominated(scores.vectors[news])].tolist():
            self.front.add(scores.vectors[ant], self._plan(scores.outings, ant))
            yield

    def _plan(self, outings: Outings, ant: int) -> RoutingPlan:
        return RoutingPlan(tuple(Route(tuple(self.graph.places[route].tolist())) for route in outings.routes(ant)))

    def _deposit(self, scores: Scores, ant: int) -> None:
        """Equations 4.2 to 4.5. A walk that leaves stops out counts for what all would cost at its rate."""
        stops = self.graph.size - 1
        if scores.unserved[ant] == stops:
            return
        tour = np.concatenate([[0], *(np.append(route, 0) for route in scores.outings.routes(ant))])
        burden = scores.burden[ant] * stops / (stops - scores.lacking[ant])
        walk = Walk(tour[:-1] * self.graph.size + tour[1:], 1 / max(burden, 1e-9))
        if self.leader is None:
            self.rule.reset(walk.quality)
        if self.leader is None or (scores.lacking[ant], scores.burden[ant]) < self.leader_rank:
            self.leader, self.leader_rank = walk, (scores.lacking[ant], scores.burden[ant])
        self.rule.update([self.leader if self.parameters.depositor == "best-so-far" else walk], self.leader)

    def _trace(self) -> Trace:
        if not self.series:
            return {}
        points = (self.front.vectors[:LISTED_POINTS] * (1, 1, 1, -1)).round(2).tolist()
        return {
            "pheromone_edges": strongest_edges(self.rule.levels, self.graph.places),
            "series": self.series,
            "labels": _LABELS[self.parameters.trails] | {"front": _FRONT},
            "tables": [{"title": Text("Pareto archive", "Archivo de Pareto"), "columns": _OBJECTIVES, "rows": points}],
        }
