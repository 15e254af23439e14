"""The evolutionary cycle (algorithm 6)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.method import Progress, Trace, TraceTable
from hormiga.pacing import Search, Work, blocks
from hormiga.routing.methods.cultural import operators
from hormiga.routing.methods.cultural.beliefs import Beliefs, Leader
from hormiga.routing.methods.cultural.chromosomes import Chromosomes
from hormiga.routing.methods.cultural.parameters import Parameters
from hormiga.routing.methods.cultural.repair import construct, repair
from hormiga.routing.methods.network import DenseNetwork
from hormiga.routing.plan import RoutingPlan
from hormiga.text import Text

_LABELS = {
    "best": Text("Best so far", "Mejor hasta ahora"),
    "population_best": Text("Population best", "Mejor de la población"),
    "population_mean": Text("Population mean", "Media de la población"),
}
_LEADER_COLUMNS = [Text("Vehicles", "Vehículos"), Text("Distance", "Distancia"), Text("Generation", "Generación")]


class Evolution(Search[RoutingPlan]):
    """Without culture the belief space only remembers the best plan, and influences nothing."""

    population: Chromosomes

    def __init__(self, network: DenseNetwork, parameters: Parameters, rng: np.random.Generator) -> None:
        self.network, self.parameters, self.rng = network, parameters, rng
        self.beliefs = Beliefs(network.vehicles)
        self.distances = np.zeros(0)  # of the population
        self.plan = None if network.customers else RoutingPlan()
        self._best: Leader | None = None
        self._cheapest = parameters.placement == "cheapest"

    def work(self) -> Iterator[None]:
        network, size = self.network, self.parameters.population
        if not network.customers:
            return
        broods = [block.stop - block.start for block in blocks(size, 2 * network.customers)]
        founders = []
        for count in filter(None, [1, broods[0] - 1, *broods[1:]]):  # one alone gives a first plan soon
            ordered = np.tile(np.arange(1, network.customers + 1), (count, 1))
            founders.append(
                (yield from construct(network, self.rng.permuted(ordered, axis=1), cheapest=self._cheapest))
            )
            self._evaluate(Chromosomes.joined(founders))
        while True:
            yield
            winners = operators.tournament(self.fitness(), self.parameters.tournament, self.rng)
            children = []
            for count in broods:
                children.append((yield from self._breed(winners, count)))
            self.iteration += 1
            self._evaluate(Chromosomes.joined(children))

    def fitness(self) -> Floats:
        """Of the population; lower is fitter."""
        penalty = self.network.fleet_penalty(self.population.fleet_sizes()) if self.parameters.fleet_penalty else 0.0
        return self.distances + penalty

    def progress(self) -> Progress[RoutingPlan]:
        return Progress(self.iteration, self.plan, messages=self.network.messages, trace=self._trace)

    def _breed(self, winners: Indices, count: int) -> Work[Chromosomes]:
        parameters, rng = self.parameters, self.rng
        first, second = (self.population[winners[operators.draw(rng, len(winners), count)]] for _ in range(2))
        if parameters.culture:
            led = self._some(count, parameters.leader_crossover)
            second[led] = self._leaders(len(led))
        children = yield from self._cross(first, second)
        return (yield from self._mutate(children))

    def _cross(self, first: Chromosomes, second: Chromosomes) -> Work[Chromosomes]:
        kind, (count, genes) = self.parameters.crossover, first.customers.shape
        if kind == "heuristic":
            cut, distance = operators.draw(self.rng, genes, count), self.network.distance
            customers = yield from operators.heuristic_crossover(first.customers, second.customers, cut, distance)
        else:
            crossover = operators.pmx if kind == "pmx" else operators.order_crossover
            customers = crossover(first.customers, second.customers, operators.segments(self.rng, count, genes))
        model = second if kind == "pmx" else operators.closer_parent(customers, first, second)
        children = Chromosomes(customers, model.vehicles)
        displaced = children.by_customer(customers != model.customers)
        if kind == "heuristic" and self.parameters.rotation:
            children = children.rotated(cut)
        if self.parameters.assignment == "rebuild":
            return (yield from construct(self.network, children.customers, cheapest=self._cheapest))
        return (yield from self._repair(children, displaced))

    def _mutate(self, children: Chromosomes) -> Work[Chromosomes]:
        """Random mutations, then the leaders' influence, then the repair of whoever had either."""
        parameters, rng, limit = self.parameters, self.rng, self.network.vehicles
        mutants = self._some(len(children), parameters.mutation)
        swaps = rng.random(len(mutants)) < {"swap": 1, "both": 0.5, "route": 0}[parameters.mutation_kind]
        swapped, rerouted = mutants[swaps], mutants[~swaps]
        children[swapped] = operators.swap_mutation(children[swapped], rng)
        children[rerouted] = operators.route_mutation(children[rerouted], parameters.route_genes, limit, rng)
        displaced = np.zeros((len(children), self.network.customers + 1), dtype=np.bool_)
        if parameters.culture:
            led = self._some(len(children), parameters.leader_mutation)
            before = children[led]
            after, route = operators.influence(before, self._leaders(len(led)), rng)
            children[led], displaced[led] = after, after.by_customer((after.customers != before.customers) & ~route)
            mutants = np.union1d(mutants, led)
        if len(mutants):
            children[mutants] = yield from self._repair(children[mutants], displaced[mutants])
        return children

    def _repair(self, children: Chromosomes, displaced: Mask) -> Work[Chromosomes]:
        displaced = displaced & (self.parameters.assignment == "insertion")
        return repair(self.network, children, displaced, cheapest=self._cheapest)

    def _some(self, count: int, probability: float) -> Indices:
        return np.flatnonzero(self.rng.random(count) < probability)

    def _leaders(self, count: int) -> Chromosomes:
        leaders = self.beliefs.chromosomes()
        return leaders[operators.draw(self.rng, len(leaders), count)]

    def _evaluate(self, population: Chromosomes) -> None:
        self.population, self.distances = population, population.distances(self.network)
        self.beliefs.accept(population, self.distances, self.iteration)
        if self.beliefs.best is not self._best:
            self._best = self.beliefs.best
            self.plan = self.network.plan(self._best.genes.routes(0))

    def _trace(self) -> Trace:
        if self._best is None:
            return {}
        fittest = int(self.distances.argmin())
        leaders = [[one.vehicles, round(one.distance, 2), one.generation] for one in self.beliefs.leaders.values()]
        table: TraceTable = {"title": Text("Leaders", "Líderes"), "columns": _LEADER_COLUMNS, "rows": leaders}
        return {
            "series": {
                "best": self._best.distance,
                "population_best": float(self.distances[fittest]),
                "population_mean": float(self.distances.mean()),
            },
            "labels": _LABELS,
            "current": [self.network.places[route].tolist() for route in self.population.routes(fittest)],
            "tables": [table] if self.parameters.culture else [],
        }
