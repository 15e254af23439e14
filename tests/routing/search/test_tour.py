"""The search for one plain tour."""

import dataclasses
import itertools
import math

import numpy as np
import pytest
from tests.routing.search.mixes import scattered, searched

from hormiga.method import Budget
from hormiga.routing.check import check
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import NOWHERE, Family, RoutingProblem, VehicleType
from hormiga.routing.search import auto
from hormiga.routing.search.tour.cities import find_cities
from hormiga.routing.search.tour.plain import is_plain_tour
from hormiga.routing.search.tour.population import Population
from hormiga.routing.search.tour.three_opt import three_opt
from hormiga.routing.search.tour.tours import Tours
from hormiga.run import Run

pytestmark = pytest.mark.pyodide

ONE = (VehicleType(count=1),)


def one(stops=30, **vehicle):
    return scattered(stops, fleet=(VehicleType(count=1, **vehicle),))


def grid(side):
    return RoutingProblem(coordinates=np.indices((side, side)).reshape(2, -1).T, fleet=ONE)


def clustered(size, clusters):
    rng = np.random.default_rng(5)
    points = rng.random((clusters, 2))[rng.integers(clusters, size=size)] * 1000 + rng.normal(size=(size, 2)) * 5
    return RoutingProblem(coordinates=points, fleet=ONE)


def random_matrix(size, top=1000):
    half = np.triu(np.random.default_rng(size).integers(0, top, (size, size)), 1)
    return RoutingProblem(distances=half + half.T, fleet=ONE)


def cities_of(problem):
    work = find_cities(problem, np.arange(problem.size))
    try:
        while True:
            next(work)
    except StopIteration as found:
        return found.value


PLAIN = {
    "one vehicle": one(),
    "no depot": scattered(30, depots=(), fleet=(VehicleType(count=1, depot=None),)),
    "a depot in the middle": scattered(30, depots=(7,), fleet=(VehicleType(count=1, depot=7),)),
    "any number of vehicles": scattered(30),
    "limits that do not bind": one(capacity=400, shift=9000, max_distance=9000, max_stops=30),
    "its own end, at the depot": one(end=0),
    "costs": one(fixed_cost=50, distance_cost=3, stop_cost=2),
    "cancelled stops": dataclasses.replace(one(), status=("", "cancelled", *[""] * 29)),
    "all at one place": RoutingProblem(coordinates=np.zeros((20, 2)), fleet=ONE),
}
OTHERS = {
    "a capacity": one(capacity=50),
    "a working day": one(shift=300),
    "open routes": scattered(30, fleet=ONE, open_routes=True),
    "no end": one(end=NOWHERE),
    "windows": scattered(30, fleet=ONE, close=np.full(31, 9000)),
    "families": scattered(30, fleet=ONE, families=[Family((1, 2))]),
    "one-way distances": RoutingProblem(distances=np.random.default_rng(0).random((20, 20)), fleet=ONE),
    "short cuts by the depot": dataclasses.replace(random_matrix(20), fleet=(VehicleType(),)),
}


@pytest.mark.parametrize("case", PLAIN)
def test_every_plan_of_a_plain_tour_passes_the_checker(case):
    problem = PLAIN[case]
    assert is_plain_tour(problem)
    run = Run(problem, iterations=6)
    while not run.done:
        run.advance(0)
        if run.progress.plan:
            report = check(problem, run.progress.plan)
            assert report.valid, report.violations
            assert report.cost == pytest.approx(run.trace()["series"]["best"])
    assert run.result().status == "feasible"


@pytest.mark.parametrize("case", OTHERS)
def test_other_problems_are_left_to_the_general_search(case):
    assert not is_plain_tour(OTHERS[case])


def test_an_exchange_is_made_just_when_it_leaves_one_tour():
    cities, made = cities_of(one(11)), 0
    for cuts in itertools.combinations((0, 1, 5, 8, 11), 3):
        removed = [(cut, (cut + 1) % 12) for cut in cuts]
        kept = {frozenset((city, (city + 1) % 12)) for city in range(12) if city not in cuts}
        for ends in list(itertools.permutations(itertools.chain(*removed)))[::23]:
            tours, added = Tours(cities, [np.arange(12)]), list(zip(ends[::2], ends[1::2], strict=True))
            wanted, reached = kept | set(map(frozenset, added)), {0}
            for _ in range(12):
                reached = reached.union(*(edge for edge in wanted if edge & reached))
            assert tours.exchange(0, removed, added, 0.0) == (len(reached) == 12)
            if len(reached) == 12:
                order, made = tours.order[0].tolist(), made + 1
                assert set(map(frozenset, itertools.pairwise(order + order[:1]))) == wanted
    assert made > 50


@pytest.mark.parametrize("problem", [one(12), grid(9), clustered(120, 5), random_matrix(60), random_matrix(40, 3)])
def test_moves_gain_what_they_claim(problem):
    cities, rng = cities_of(problem), np.random.default_rng(0)
    tours = Tours(cities, [cities.nearest_neighbour_tour(rng) for _ in range(7)])
    population, ring = Population(cities, tours.order[0], list(tours.order[1:])), np.arange(1, 7)
    before = tours.length.sum()
    list(three_opt(tours))
    for _ in range(12):
        population.cross(np.roll(ring, rng.integers(1, 6)), ring, rng)
    for changed in (tours, population):
        assert changed.length.sum() < before
        assert changed.length == pytest.approx([cities.length(order) for order in changed.order])
        assert (np.take_along_axis(changed.position, changed.order, 1) == np.arange(cities.size)).all()


def test_a_grid_is_solved():
    assert searched(grid(14), 40).cost == pytest.approx(196)


CEILINGS = {  # the problem, iterations, the ceiling
    "scattered cities": (one(400), 40, 1482),
    "the order of clusters, from the first tours": (clustered(400, 12), 2, 4530),
    "a matrix with no geometry": (random_matrix(150), 40, 1980),
}


@pytest.mark.parametrize("case", CEILINGS)
def test_tours_are_short(case):
    problem, iterations, ceiling = CEILINGS[case]
    assert searched(problem, iterations).cost < ceiling


def test_one_seed_gives_one_tour():
    first, again, other = (searched(one(200), 4, seed=seed).plan for seed in (1, 1, 2))
    assert first == again != other


def test_a_start_and_an_offered_plan_are_built_on():
    problem = one(200)
    good = searched(problem, 40)
    started = Run(problem, iterations=2, seed=3, start=good.plan)
    offered = Run(problem, iterations=9, seed=3)
    for run in (started, offered):
        while not run.progress.plan:
            run.advance(0)
    assert offered.report.cost > good.cost
    offered.offer(good.plan)
    offered.advance(0)
    assert max(run.trace()["series"]["best"] for run in (started, offered)) <= good.cost + 1e-6


def test_a_broken_start_is_mended():
    start = RoutingPlan((Route((0, 4, 5, 4)), Route((9, 5))))
    assert searched(one(), 3, start=start).status == "feasible"


def test_an_open_budget_ends_at_the_optimum():
    angles = np.random.default_rng(0).permutation(40) * 2 * math.pi / 40
    ring = RoutingProblem(coordinates=np.stack((np.cos(angles), np.sin(angles)), axis=1), fleet=ONE)
    steps = auto.solve(ring, auto.Parameters(), Budget(clock=lambda: 0.0), np.random.default_rng(0), None)
    *_, last = itertools.islice(steps, 500)
    assert last.iteration < 100
    assert check(ring, last.plan).cost == pytest.approx(80 * math.sin(math.pi / 40))
