"""The tours of several ants laid end to end in one array, so that one operation serves them all."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.routing.methods.ants.graph import Graph


class Tours:
    """Arrays are indexed by position, and leg `p` leads from position `p` to the next. A span [a, b) leaves `b` out."""

    def __init__(self, graph: Graph, tours: list[Indices]) -> None:
        self.graph = graph
        lengths = np.array([len(tour) for tour in tours])
        self.starts, self.lasts = np.cumsum(lengths) - lengths, np.cumsum(lengths) - 1
        self.base = np.repeat(np.arange(len(tours)) * graph.size, lengths)  # base + node names one ant's copy of a node
        self.copies = len(tours) * graph.size
        self.set(np.concatenate(tours))

    def set(self, node: Indices) -> None:
        self.node = node
        self.copy = self.base + node
        self.position: Indices = np.full(self.copies, -1, dtype=np.intp)  # of each copy; -1 when it is not visited
        self.position[self.copy] = np.arange(len(node))
        self.legs = self.graph.leg(node[:-1], node[1:])
        self.depots = np.flatnonzero(node == 0)
        route = np.cumsum(node == 0) - 1
        self.first = self.depots[route] + 1  # the route's stops are the span [first, end)
        self.end = self.depots[np.minimum(route + 1, len(self.depots) - 1)]
        self.carried = np.concatenate(([0.0], np.cumsum(self.graph.demand[node])))  # before each position

    def between(self, origin: Indices, target: Indices) -> Floats:
        """Distances between positions."""
        return self.graph.leg(self.node[origin], self.node[target])

    def load(self, start: Indices, end: Indices) -> Floats:
        return self.carried[end] - self.carried[start]

    def room(self, position: Indices) -> Floats:
        """The spare capacity of the route through each position."""
        return self.graph.capacity - self.load(self.first[position], self.end[position])

    def lengths(self) -> Floats:
        """Each ant's distance."""
        return np.add.reduceat(self.legs, self.starts)

    def route_counts(self) -> Indices:
        return np.add.reduceat((self.node[:-1] == 0) & (self.node[1:] > 0), self.starts, dtype=np.intp)

    def split(self) -> list[Indices]:
        """Each ant's tour, without the routes that were emptied."""
        tours = np.split(self.node, self.starts[1:])
        return [tour[np.concatenate(([True], tour[:-1] + tour[1:] > 0))] for tour in tours]
