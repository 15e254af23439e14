"""Ceilings on the mean cost over a few seeds. Each lies between the search's cost and its cost without one operator."""

import dataclasses

import numpy as np
import pytest
from tests.routing.search.mixes import depots_and_days, rich, scattered, searched

from hormiga.routing.problem import VehicleType


def with_windows():
    opens = np.random.default_rng(1).integers(80, 900, 201) * (np.arange(201) > 0)
    return scattered(200, open=opens, close=np.where(opens > 0, opens + 40, 1200), fleet=(VehicleType(capacity=150),))


def with_full_vans():
    problem = scattered(200, fleet=(VehicleType(capacity=130),))
    return dataclasses.replace(problem, demand=np.random.default_rng(1).integers(1, 60, 201))


CASES = {  # the problem, iterations, seeds, the ceiling
    "k-opt": (lambda: scattered(400, fleet=(VehicleType(count=1),)), 15, 1, 1493),
    "cross-exchange": (lambda: scattered(600, fleet=(VehicleType(capacity=60),)), 20, 1, 5785),
    "2-opt*": (with_windows, 20, 3, 2948),
    "penalties": (with_full_vans, 40, 6, 5245),
    "a working day that moves": (lambda: depots_and_days(0, 120), 25, 2, 2225),
    "steps of route lanes": (lambda: rich(1, 60, rules=("shipments", "reloads"), chance=1), 15, 1, 1035),
}


@pytest.mark.parametrize("operator", CASES)
def test_the_search_is_as_good_as_it_is_with(operator, monkeypatch):
    monkeypatch.setattr("hormiga.routing.search.auto.is_plain_tour", lambda _: False)
    make, iterations, seeds, ceiling = CASES[operator]
    assert np.mean([searched(make(), iterations, seed=seed).cost for seed in range(seeds)]) < ceiling
