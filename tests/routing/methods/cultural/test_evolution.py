import math

import numpy as np
import pytest
from tests.routing.methods.windowed import finished, network_of, windowed

import hormiga
from hormiga.routing.check import check
from hormiga.routing.methods.cultural.beliefs import Beliefs
from hormiga.routing.methods.cultural.chromosomes import Chromosomes
from hormiga.routing.methods.cultural.evolution import Evolution
from hormiga.routing.methods.cultural.parameters import Parameters

pytestmark = pytest.mark.pyodide


def evolved(problem, generations, seed=0, **parameters):
    evolution = Evolution(network_of(problem), Parameters(**parameters), np.random.default_rng(seed))
    for _ in evolution.work():
        if evolution.iteration == generations and len(evolution.distances) == evolution.parameters.population:
            return evolution


def accept(beliefs, generation, *individuals):
    """Each individual is a fleet size and a distance."""
    sizes, distances = np.array(individuals).T
    genes = np.tile(np.arange(4), (len(sizes), 1))
    beliefs.accept(Chromosomes(genes + 1, np.minimum(genes, sizes[:, None] - 1)), distances.astype(float), generation)
    return {size: (leader.distance, leader.generation) for size, leader in beliefs.leaders.items()}


def test_each_fleet_size_keeps_its_best_individual_ever():
    beliefs = Beliefs(math.inf)
    assert accept(beliefs, 0, (2, 50), (2, 40), (3, 60)) == {2: (40, 0), 3: (60, 0)}
    assert accept(beliefs, 1, (2, 45), (3, 30), (1, 70)) == {1: (70, 1), 2: (40, 0), 3: (30, 1)}
    assert beliefs.best.vehicles == 3


def test_a_fleet_above_the_limit_leads_only_until_one_fits():
    beliefs = Beliefs(2)
    assert accept(beliefs, 0, (3, 50), (4, 10)) == {3: (50, 0)}
    assert accept(beliefs, 1, (2, 90), (3, 20)) == {2: (90, 1)}


@pytest.mark.parametrize("assignment", ["insertion", "position", "rebuild"])
@pytest.mark.parametrize("crossover", ["heuristic", "pmx", "order"])
def test_a_whole_generation_is_feasible(crossover, assignment):
    problem = windowed(1)
    evolution = evolved(problem, 3, population=11, crossover=crossover, assignment=assignment, mutation=0.5)
    assert len(evolution.population) == 11
    assert all(check(problem, evolution.network.plan(evolution.population.routes(row))).valid for row in range(11))


@pytest.mark.parametrize(
    "departure", [{"assignment": "position"}, {"assignment": "rebuild"}, {"placement": "first"}, {"rotation": True}]
)
def test_each_reading_breeds_other_children(departure):
    usual, other = (evolved(windowed(1), 1, population=10, **one).population for one in ({}, departure))
    assert usual.customers.tolist() != other.customers.tolist()


@pytest.mark.parametrize("penalty", [False, True])
def test_only_the_fleet_penalty_makes_fitness_more_than_distance(penalty):
    evolution = evolved(windowed(1, count=2), 0, population=20, fleet_penalty=penalty)
    above = evolution.population.fleet_sizes() > 2
    assert above.any()
    assert ((evolution.fitness() > evolution.distances) == (above & penalty)).all()


@pytest.mark.parametrize("influence", ["leader_crossover", "leader_mutation"])
def test_leaders_have_influence_only_with_culture(influence):
    def genes(culture, probability):
        settings = {"leader_crossover": 0, "leader_mutation": 0, influence: probability}
        return evolved(windowed(1), 1, population=10, culture=culture, **settings).population.customers.tolist()

    assert genes(False, 0) == genes(False, 1)
    assert genes(True, 0) != genes(True, 1)


@pytest.mark.parametrize(("kind", "opens_routes"), [("swap", False), ("route", True), ("both", True)])
def test_mutations_reach_the_next_generation(kind, opens_routes):
    problem = windowed(0, capacity=math.inf, open=None, close=None)
    evolution = evolved(problem, 1, population=20, culture=False, mutation=1, mutation_kind=kind)
    assert (evolution.population.fleet_sizes().max() > 1) == opens_routes


def test_the_trace_lists_leaders_only_with_culture():
    (table,) = finished(windowed(0), "cultural", 2, population=10).trace()["tables"]
    assert table["rows"]
    assert finished(windowed(0), "cultural", 2, population=10, culture=False).trace()["tables"] == []


def test_the_smallest_population_and_the_seed():
    plans = [finished(windowed(0), "cultural", 2, seed, population=2).result().plan for seed in (0, 0, 1)]
    assert plans[0] == plans[1] != plans[2]


def test_finds_the_optimum_of_a_small_problem():
    problem = windowed(2, stops=8)
    optimum = finished(problem, "exhaustive", 1).result()
    assert optimum.status == "optimal"
    assert finished(problem, "cultural", 15, population=60).result().cost == pytest.approx(optimum.cost)


def test_comes_within_three_percent_of_the_thesis_on_c201(benchmarks):
    problem = hormiga.read(benchmarks / "routing" / "solomon" / "C201.txt")
    assert finished(problem, "cultural", 15, population=100).result().cost <= 1.03 * 591
