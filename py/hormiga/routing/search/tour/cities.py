"""The distances between the cities of a tour, and the edges that are worth trying."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, along
from hormiga.pacing import Work, blocks
from hormiga.routing.problem import RoutingProblem

NEAREST = 5
AROUND = 3  # candidates in other directions
BLUR = 0.2  # the most that a nearest-neighbour tour overrates a distance by


class Cities:
    """A symmetric matrix, and for each city the candidates that a move may join it to."""

    def __init__(self, matrix: Floats, near: Indices) -> None:
        self.matrix, self.near, self.size = matrix, near, len(matrix)
        self._flat = matrix.ravel()
        self.to_near = self.distance(np.arange(self.size)[:, None], near)
        self.noise = 1e-13 * float(matrix.max())  # a gain this small may be floating-point error

    def distance(self, origin: Indices, target: Indices) -> Floats:
        return self._flat[origin * self.size + target]

    def length(self, order: Indices) -> float:
        return float(self.distance(order, np.roll(order, 1)).sum())

    def nearest_neighbour_tour(self, rng: np.random.Generator) -> Indices:
        """From a random city, and with distances blurred so that no two tours are alike."""
        blurred = np.argsort(self.to_near * (1 + BLUR * rng.random(self.near.shape)), axis=1)
        near = along(self.near, blurred).tolist()
        seen = bytearray(self.size)
        visited = np.frombuffer(seen, dtype=np.bool_)
        order = [city := int(rng.integers(self.size))]
        for _ in range(self.size - 1):
            seen[city] = True
            for other in near[city]:
                if not seen[other]:
                    break
            else:
                other = int(np.where(visited, np.inf, self.matrix[city]).argmin())
            order.append(city := other)
        return np.array(order, dtype=np.intp)


def find_cities(problem: RoutingProblem, places: Indices) -> Work[Cities]:
    matrix = np.empty((len(places), len(places)))
    for block in blocks(len(places), len(places)):
        half = problem.distance(places[block, None], places[: block.stop])
        matrix[: block.stop, block], matrix[block, : block.stop] = half.T, half
        yield
    return Cities(matrix, (yield from _candidates(matrix)))


def _candidates(matrix: Floats) -> Work[Indices]:
    """Each city's nearest, and then the nearest in other directions, which join clusters: (cities, candidates).

    These are like quadrant neighbours but need no coordinates: a candidate hides the cities that are nearer to it.
    """
    size = len(matrix)
    near = np.empty((size, NEAREST + AROUND), dtype=np.intp)
    for block in blocks(size, size):
        left, rows = matrix[block].copy(), np.arange(block.stop - block.start)
        left[rows, rows + block.start] = np.inf
        hidden = left == 0
        for column in range(NEAREST + AROUND):
            chosen = left.argmin(axis=1)
            if column >= NEAREST:
                visible = np.where(hidden, np.inf, left)
                farther = visible.argmin(axis=1)
                chosen = np.where(visible[rows, farther] < np.inf, farther, chosen)
            near[block, column] = chosen
            hidden |= matrix.take(chosen, axis=0) < left
            left[rows, chosen] = np.inf
        yield
    return near
