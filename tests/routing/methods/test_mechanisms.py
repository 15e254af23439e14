"""What the cultural algorithm and the tabu search are named for shows in their results."""

from statistics import fmean

import numpy as np
import pytest
from tests.routing.methods.windowed import finished, network_of, windowed

from hormiga.registry import find_method
from hormiga.routing.methods.cultural.evolution import Evolution


def off(method, name):
    """The settings that a method declares to switch a mechanism off."""
    (mechanism,) = (one for one in find_method("routing", method).mechanisms if one.name == name)
    return mechanism.off


def population_mean(**settings):
    plain = {"preset": "published", "population": 30, "crossover": "pmx", "mutation": 0}
    runs = (finished(windowed(seed, stops=20), "cultural", 10, **plain | settings) for seed in range(2))
    return fmean(run.trace()["series"]["population_mean"] for run in runs)


@pytest.mark.parametrize(
    ("mechanism", "alone"),
    [
        ("belief-space", {"leader_crossover": 1, "tournament": 0.5}),
        ("leader-crossover", {"leader_crossover": 1, "leader_mutation": 0, "tournament": 0.5}),
        ("selection", {"culture": False, "tournament": 1}),
    ],
)
def test_leaders_and_selection_each_improve_the_population(mechanism, alone):
    assert population_mean(**alone) < 0.95 * population_mean(**alone | off("cultural", mechanism))


def test_a_leaders_routes_reach_the_children():
    problem = windowed(0, stops=20, capacity=4, demand=[0, *[1] * 20], open=None, close=None)

    def heirs(**settings):
        settings = {"preset": "published", "population": 20, "leader_crossover": 0, "mutation": 0} | settings
        parameters = find_method("routing", "cultural").configure(settings)
        evolution = Evolution(network_of(problem), parameters, np.random.default_rng(0))
        for _ in evolution.work():
            if evolution.iteration:
                break
            leader = evolution.beliefs.leaders.get(5)
        return sum(
            any(route in evolution.population.routes(row) for route in leader.genes.routes(0)) for row in range(20)
        )

    assert heirs(leader_mutation=1) == 20 > 4 * heirs(**off("cultural", "leader-routes"))


def test_mutation_keeps_a_population_from_becoming_one_individual():
    def variety(**settings):
        settings = {"preset": "published", "population": 8, "leader_crossover": 1, "mutation": 1} | settings
        series = finished(windowed(0, stops=6), "cultural", 12, leader_mutation=0, **settings).trace()["series"]
        return series["population_mean"] - series["population_best"]

    assert variety(**off("cultural", "mutation")) < 1e-9 < 1 < variety()


def test_the_tabu_list_leads_out_of_local_optima():
    def mean(**settings):
        runs = (finished(windowed(seed, stops=20), "tabu", 50, **settings) for seed in range(3))
        return fmean(run.result().cost for run in runs)

    assert mean() < 0.99 * mean(**off("tabu", "tabu-list"))


def test_aspiration_lets_tabu_moves_through():
    def aspired(**settings):
        moves, _ = finished(windowed(1, stops=20, capacity=200), "tabu", 15, **settings).trace()["tables"]
        return sum(bool(row[-1]) for row in moves["rows"])

    assert aspired() > 0 == aspired(**off("tabu", "aspiration"))


def test_splitting_fills_vehicles_that_whole_deliveries_leave_half_empty():
    problem = windowed(
        0, stops=5, capacity=10, demand=[0, *[6] * 5], split=True, open=None, close=None, objective="fleet"
    )
    split, whole = (finished(problem, "tabu", 3, **one).result().report for one in ({}, off("tabu", "splitting")))
    assert (split.vehicles, whole.vehicles) == (3, 5)


def test_merge_moves_several_visits_at_once_and_gains_most():
    def first_step(**settings):
        return finished(windowed(2, stops=20, capacity=200), "tabu", 1, **settings).result().cost

    assert first_step() < first_step(**off("tabu", "merge")) - 1


@pytest.mark.parametrize("kind", ["distance", "count", "mixed"])
def test_granularity_spares_most_moves(kind):
    problem = windowed(0, stops=60, capacity=80, open=None, close=None)
    granular, full = (
        finished(problem, "tabu", 1, neighbours=3, beta=0.5, **one).trace()["series"]
        for one in ({"granularity": kind}, off("tabu", "granularity"))
    )
    assert 0 < granular["neighbourhood"] < 0.5 * full["neighbourhood"]
