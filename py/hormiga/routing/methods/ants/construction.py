"""All the ants of an iteration build their routes together, a step at a time (algorithms 5 and 10)."""

from __future__ import annotations

import math

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.colony.rules import AntSystem
from hormiga.pacing import Work
from hormiga.routing.methods.ants.graph import Graph


class Swarm:
    def __init__(self, graph: Graph, rule: AntSystem, weights: Floats, rng: np.random.Generator) -> None:
        self.graph, self.rule, self.weights, self.rng = graph, rule, weights, rng
        ants = rule.ants
        # (ants, nodes): the room that a visit needs, which is infinite once the node is barred to the ant
        self.need = np.tile(np.where(graph.servable, graph.demand, math.inf), (ants, 1))
        self.quota = np.tile(graph.quota, (ants, 1))
        self.left = np.full(ants, graph.visits)
        self.here = np.zeros(ants, dtype=np.intp)
        self.room = np.full(ants, graph.capacity)
        self.spare_vehicles = np.full(ants, graph.vehicles - 1)
        self.owed = np.full(ants, graph.least_load)

    def build(self) -> Work[list[Indices]]:
        """A tour per ant: its routes end to end, with the depot before, between and after them."""
        steps = [self.here.copy()]
        while len(ants := np.flatnonzero(self.left)):
            targets = self._choose(ants)
            self._wear(self.graph.cells(self.here[ants], targets))
            self._move(ants, targets)
            steps.append(np.where(np.bincount(ants, minlength=len(self.here)), self.here, -1))
            yield
        return [np.append(tour[tour >= 0], 0) for tour in np.array(steps).T]

    def _choose(self, ants: Indices) -> Indices:
        graph, here = self.graph, self.here[ants]
        near = graph.nearest[here, : graph.neighbours]  # (ants, neighbours)
        fits = self.need.ravel()[near + graph.size * ants[:, None]] <= self.room[ants, None]
        weights = self.weights.ravel()[near + graph.size * here[:, None]] * fits
        targets = near[np.arange(len(ants)), self.rule.choose(weights, self.rng)]
        if len(stranded := np.flatnonzero(~fits.any(axis=1))):
            targets[stranded] = self._choose_afar(ants[stranded])
        return targets

    def _choose_afar(self, ants: Indices) -> Indices:
        """With no neighbour to serve: any stop that fits, or else the depot."""
        fits = self.need[ants] <= self.room[ants, None]  # (ants, nodes)
        targets = self.rule.choose(self.weights[self.here[ants]] * fits, self.rng)
        return np.where(self._returns_early(ants, fits), 0, targets) if self.graph.loaded else targets

    def _returns_early(self, ants: Indices, fits: Mask) -> Mask:
        graph, here = self.graph, self.here[ants]
        distance = graph.distance[here]
        last_neighbour = graph.leg(here, graph.nearest[here, graph.neighbours - 1])
        next_stop = np.where(fits, distance, math.inf).min(axis=1)
        depot_is_near = distance[:, 0] < np.maximum(last_neighbour, next_stop)
        spare = self.spare_vehicles[ants]
        fleet_allows = (spare > 0) & (spare * graph.capacity >= self.owed[ants])
        return (here > 0) & depot_is_near & fleet_allows & (self.rng.random(len(ants)) < graph.parameters.early_return)

    def _wear(self, cells: Indices) -> None:
        if self.rule.update_locally(cells):
            levels, appeal = self.rule.levels.ravel()[cells], self.graph.appeal.ravel()[cells]
            self.weights.ravel()[cells] = levels**self.graph.parameters.alpha * appeal

    def _move(self, ants: Indices, targets: Indices) -> None:
        graph = self.graph
        self.here[ants] = targets
        if graph.loaded:
            self.room[ants] = np.where(targets, self.room[ants] - graph.demand[targets], graph.capacity)
            self.owed[ants] -= graph.demand[targets]
            self.spare_vehicles[ants] -= targets == 0
            ants, targets = ants[targets > 0], targets[targets > 0]
        family = graph.family[targets]
        self.need[ants, targets] = math.inf
        self.left[ants] -= 1
        self.quota[ants, family] -= 1
        met = (self.quota[ants, family] == 0) & (graph.family_size[family] > graph.quota[family])
        if met.any():
            ants = ants[met]
            self.need[ants] = np.where(graph.family == family[met, None], math.inf, self.need[ants])
