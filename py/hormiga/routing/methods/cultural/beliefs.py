"""The belief space (sections 6.8.1 and 6.8.2): the best individual ever seen with each number of vehicles."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hormiga.arrays import Floats
from hormiga.routing.methods.cultural.chromosomes import Chromosomes


@dataclass(frozen=True)
class Leader:
    genes: Chromosomes  # one individual
    vehicles: int
    distance: float
    generation: int


class Beliefs:
    def __init__(self, limit: float) -> None:
        self._limit = limit
        self.leaders: dict[int, Leader] = {}  # by fleet size, smallest first

    def accept(self, population: Chromosomes, distances: Floats, generation: int) -> None:
        """Above the vehicle limit, only the smallest fleet seen has a leader, until one fits."""
        sizes, leaders = population.fleet_sizes(), dict(self.leaders)
        for size in np.unique(sizes).tolist():
            index = int(np.where(sizes == size, distances, np.inf).argmin())
            if size not in leaders or distances[index] < leaders[size].distance * (1 - 1e-12):
                leaders[size] = Leader(population[[index]], size, float(distances[index]), generation)
        largest = max(self._limit, min(leaders))
        self.leaders = {size: leaders[size] for size in sorted(leaders) if size <= largest}

    @property
    def best(self) -> Leader:
        return min(self.leaders.values(), key=lambda leader: leader.distance)

    def chromosomes(self) -> Chromosomes:
        return Chromosomes.joined([leader.genes for leader in self.leaders.values()])
