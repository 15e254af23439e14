"""Which arcs a move may bring in (chapter 6), and how that changes as the search stalls or improves."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Mask
from hormiga.pacing import Work, blocks
from hormiga.routing.methods.tabu.parameters import Parameters
from hormiga.routing.methods.tabu.solution import Solution


class Granularity:
    def __init__(self, start: Solution, parameters: Parameters) -> None:
        self._parameters = parameters
        self._distance = start.network.distance
        self._mean_leg = start.distance / max(1, start.network.customers + start.vehicles)
        self._streak = 0  # new bests in a row; negative for iterations in a row without one
        self.beta, self.count = parameters.beta, parameters.neighbours
        self._near: Mask | None = None

    def adapt(self, improved: bool) -> None:
        """Section 6.3: called once an iteration, with whether it found a new best."""
        parameters = self._parameters
        self._streak = max(self._streak, 0) + 1 if improved else min(self._streak, 0) - 1
        if abs(self._streak) < parameters.streak:
            return
        self._streak = 0
        if parameters.adaptation == "both" or (parameters.adaptation == "diversify" and not improved):
            sign = -1 if improved else 1
            self.beta = max(self.beta + sign * parameters.beta_step, min(self.beta, parameters.beta_step))
            self.count = max(1, min(self.count + sign * parameters.neighbours_step, len(self._distance)))
            self._near = None

    def near(self) -> Work[Mask]:
        """Whether two nodes are neighbours: (nodes, nodes), symmetric."""
        if self._near is not None:
            return self._near
        kind, nodes = self._parameters.granularity, len(self._distance)
        near = np.full((nodes, nodes), kind == "off")
        for block in blocks(nodes, nodes):
            distance = self._distance[block]
            if kind in ("distance", "mixed"):
                near[block] |= distance <= self.beta * self._mean_leg
            if kind in ("count", "mixed"):
                last = min(self.count, nodes - 1)  # a node is its own nearest, at rank 0
                near[block] |= distance <= np.partition(distance, last, axis=1)[:, last, None]
            yield
        self._near = near | near.T
        return self._near
