"""The graph that the ants walk. Node 0 is the depot, and a stop that has no family is a family of one."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.pacing import blocks
from hormiga.routing.methods.ants.parameters import Parameters
from hormiga.routing.methods.trail_graph import measure, nodes_of
from hormiga.routing.problem import RoutingProblem


class Graph:
    """Its matrices are ready once `survey` has run."""

    def __init__(self, problem: RoutingProblem, parameters: Parameters) -> None:
        self.problem, self.parameters = problem, parameters
        self.places = nodes_of(problem)
        self.size = size = len(self.places)
        vehicle = problem.fleet[0]
        self.loaded = "capacity" in problem.features
        self.symmetric = not problem.features & {"asymmetric", "open-routes"}
        self.vehicles = size if vehicle.count is None else min(vehicle.count, size)
        self.demand = problem.demand[self.places] * self.loaded
        self.demand[0] = 0.0
        self.capacity = vehicle.capacity * (1 + 1e-12) if self.loaded else 1.0
        self._group_families()

        stops = size - 1
        self.neighbours = min(max(round(parameters.neighbour_share * size), 1), stops)
        self.reach = min(math.ceil(parameters.reach * stops / max(self.visits, 1)), stops)
        self.distance: Floats = np.empty((size, size))
        self.appeal: Floats = np.empty((size, size))  # the heuristic, to the power of beta
        self.nearest: Indices = np.empty((size, max(self.neighbours, self.reach)), dtype=np.intp)  # stops only
        self.shortest, self.span = 0.0, 1.0

    def _group_families(self) -> None:
        problem = self.problem
        self.family = problem.family_of[self.places]
        alone = np.flatnonzero(self.family < 0)
        self.family[alone] = len(problem.families) + np.arange(len(alone))
        wanted = np.array([family.visits for family in problem.families] + [1] * len(alone), dtype=np.intp)
        self.servable = (self.demand <= self.capacity) & (wanted[self.family] > 0) & (np.arange(self.size) > 0)
        members = np.flatnonzero(self.servable)
        self.members = members[np.lexsort((self.demand[members], self.family[members]))]  # by family, lightest first
        self.family_size = np.bincount(self.family[members], minlength=len(wanted))
        self.family_start = np.cumsum(self.family_size) - self.family_size
        self.quota = np.minimum(wanted, self.family_size)
        self.visits = int(self.quota.sum())
        family = self.family[self.members]
        lightest = np.arange(len(members)) - self.family_start[family] < self.quota[family]
        self.least_load = float(self.demand[self.members[lightest]].sum())

    def survey(self) -> Iterator[None]:
        yield from measure(self.problem, self.problem.distance, self.distance)
        longest = float(self.distance.max())
        np.fill_diagonal(self.distance, math.inf)
        self.shortest = min(float(self.distance.min()), longest)
        self.span = longest - self.shortest or 1.0
        for rows in blocks(self.size, self.size):
            block = self.distance[rows]
            self.nearest[rows] = 1 + np.argsort(block[:, 1:], axis=1, kind="stable")[:, : self.nearest.shape[1]]
            self.appeal[rows] = (100 / self.normalised(block)) ** self.parameters.beta
            yield
        np.fill_diagonal(self.distance, 0.0)

    def normalised(self, distance: Floats) -> Floats:
        """Distances on a scale from 1, the shortest in the graph, to 100, the longest (section 4.1.1.1)."""
        return 1 + 99 * np.maximum(distance - self.shortest, 0) / self.span

    def leg(self, origin: Indices, target: Indices) -> Floats:
        return self.distance.ravel()[origin * self.size + target]

    def cells(self, origin: Indices, target: Indices) -> Indices:
        """The trails of some edges. Where distances are symmetric an edge's two directions share their fate."""
        forward = origin * self.size + target
        return np.concatenate((forward, target * self.size + origin)) if self.symmetric else forward
