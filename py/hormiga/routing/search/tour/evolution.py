"""The search for one plain tour: ever larger populations of 3-opt tours, each bred by EAX until it is all alike."""

from __future__ import annotations

import math

import numpy as np

from hormiga.arrays import Indices
from hormiga.method import Budget, Progress, Trace
from hormiga.pacing import Search, Work
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.search.tour.cities import Cities, find_cities
from hormiga.routing.search.tour.plain import Places
from hormiga.routing.search.tour.population import CHAMPION, Population
from hormiga.routing.search.tour.three_opt import three_opt
from hormiga.routing.search.tour.tours import Tours
from hormiga.text import Text

FEWEST, SMALLEST, LARGEST = 4, 10, 300  # tours in a population: at the least, in the first, and at the most
GROWTH = 4
FOUNDED = 2000  # cities in an iteration that makes founders
CROSSED = 32_000  # cities in an iteration that crosses tours
SUITORS = 2  # tours that the champion is crossed with in an iteration
PATIENCE = 4  # generations without a change
BREEDING = 0.5  # its cost against that of founding, until it has been measured
SAFETY = 1.1
WORTH_IT = 0.001  # the gain of a population that earns another, under an open budget


class Evolution(Search[RoutingPlan]):
    """The *champion* is the best tour so far. *Founders* are the 3-opt tours that populations start from."""

    def __init__(
        self, problem: RoutingProblem, budget: Budget, rng: np.random.Generator, start: RoutingPlan | None
    ) -> None:
        self.iteration = -1  # until there is a first plan, which `paced` then shows at once
        self.problem, self.budget, self.rng, self.places = problem, budget, rng, Places(problem)
        self._start = start
        self._champion, self._length = np.arange(len(self.places.of_city)), math.inf
        self._plan: RoutingPlan | None = None
        self._latest: Tours | None = None
        self._breeding = 0.0  # the share of the budget that the last population took, for each of its tours

    def work(self) -> Work[None]:
        cities = yield from find_cities(self.problem, self.places.of_city)
        given = [self.places.order(plan) for plan in (RoutingPlan(), self._start or RoutingPlan())]
        first, best = cities.nearest_neighbour_tour(self.rng), min(given, key=cities.length)
        tours = Tours(cities, [best, first] if cities.length(best) < cities.length(first) else [first])
        yield from three_opt(tours)
        self._finish_iteration(tours)
        yield
        founders, size = [tours.order[-1]], SMALLEST
        while True:
            before = self._length
            yield from self._found(cities, founders, size)
            began = self._used()
            yield from self._breed(Population(cities, self._champion, founders))
            self._breeding = (self._used() - began) / len(founders)
            if self.budget.open and size > SMALLEST and (size == LARGEST or self._length >= before * (1 - WORTH_IT)):
                return
            founders, size = [] if size == LARGEST else founders, min(LARGEST, GROWTH * len(founders))

    def _found(self, cities: Cities, founders: list[Indices], size: int) -> Work[None]:
        """Brings the founders up to `size`. For the last population, it makes as many as there is time to breed."""
        began, kept = self._used(), len(founders)
        while len(founders) < LARGEST:
            left, founding = 1 - self._used(), (self._used() - began) / max(1, len(founders) - kept)
            breeding = SAFETY * (self._breeding or founding * BREEDING)
            if len(founders) >= FEWEST and left <= breeding * len(founders):
                break
            if len(founders) >= size and left > (founding + 3 * breeding) * len(founders):
                break  # there is time to breed these, and then twice as many
            count = max(1, min(FOUNDED // cities.size, size // 4))
            tours = Tours(cities, [cities.nearest_neighbour_tour(self.rng) for _ in range(count)])
            yield from three_opt(tours)
            founders += list(tours.order)
            self._finish_iteration(tours)
            yield

    def _breed(self, population: Population) -> Work[None]:
        """In each generation the tours stand in a random ring, and each takes edges from the next."""
        idle, members = 0, len(population) - 1
        while idle < PATIENCE:
            ring, idle = 1 + self.rng.permutation(members).astype(np.intp), idle + 1
            pairs = np.stack((ring, np.roll(ring, 1)))
            for takers, givers in np.array_split(pairs, math.ceil(members * population.cities.size / CROSSED), axis=1):
                if self._length < population.length[CHAMPION]:
                    population.crown(self._champion)
                suitors = givers[:SUITORS]
                takers, givers = np.append(takers, np.full_like(suitors, CHAMPION)), np.append(givers, suitors)
                if population.cross(takers, givers, self.rng):
                    idle = 0
                self._finish_iteration(population)
                yield

    def _used(self) -> float:
        return self.budget.used(self.iteration)

    def _finish_iteration(self, tours: Tours) -> None:
        best = int(tours.length.argmin())
        self._consider(tours.order[best], float(tours.length[best]))
        self._latest = tours
        self.iteration += 1

    def _consider(self, order: Indices, length: float) -> None:
        if length < self._length * (1 - 1e-12):
            self._champion, self._length, self._plan = order.copy(), length, None

    def may_stop(self) -> bool:
        return self.iteration >= 0 and self._used() >= 1  # an open budget ends between populations

    def adopt(self, plan: RoutingPlan) -> None:
        order = self.places.order(plan)
        places = self.places.of_city[order]
        self._consider(order, float(self.problem.distance(places, np.roll(places, 1)).sum()))

    def progress(self) -> Progress[RoutingPlan]:
        if self.iteration < 0:
            return Progress(0)
        self._plan = self._plan or self.places.plan(self._champion)
        return Progress(self.iteration, self._plan, trace=self._trace)

    def _trace(self) -> Trace:
        assert self._latest is not None
        vehicle, tours = self.problem.fleet[0], self._latest
        fixed = vehicle.fixed_cost + vehicle.stop_cost * len(self.problem.stops)
        lengths = {"best": self._length, "current": float(tours.length.mean())}
        return {
            "series": {name: fixed + vehicle.distance_cost * length for name, length in lengths.items()},
            "labels": {"best": Text("Best", "Mejor"), "current": Text("Current plans", "Planes actuales")},
            "current": [self.places.plan(tours.order[-1]).routes[0].stops],
        }
