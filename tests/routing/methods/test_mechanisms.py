"""What the cultural algorithm and the tabu search are named for shows in their results."""

from statistics import fmean

import pytest
from tests.routing.methods.windowed import finished, windowed


def test_the_belief_space_pulls_the_population_towards_its_leaders():
    def mean(culture):
        settings = {"leader_crossover": 1, "culture": culture}
        settings |= {"population": 30, "tournament": 0.5, "crossover": "pmx", "assignment": "position"}
        runs = (finished(windowed(seed, stops=20), "cultural", 10, **settings) for seed in range(2))
        return fmean(run.trace()["series"]["population_mean"] for run in runs)

    assert mean(culture=True) < 0.95 * mean(culture=False)


def test_the_tabu_list_leads_out_of_local_optima():
    def mean(tenure):
        runs = (finished(windowed(seed, stops=20), "tabu", 50, tenure=tenure) for seed in range(3))
        return fmean(run.result().cost for run in runs)

    assert mean(tenure=15) < 0.99 * mean(tenure=0)


@pytest.mark.parametrize("kind", ["distance", "count", "mixed"])
def test_granularity_spares_most_moves(kind):
    problem = windowed(0, stops=60, capacity=80, open=None, close=None)
    granular, full = (
        finished(problem, "tabu", 1, granularity=one, neighbours=3, beta=0.5).trace()["series"] for one in (kind, "off")
    )
    assert 0 < granular["neighbourhood"] < 0.5 * full["neighbourhood"]
