"""Short rounds before the long one, on a clock that ticks once a step."""

import numpy as np
import pytest
from tests.routing.search.mixes import scattered

from hormiga.method import Budget
from hormiga.routing.check import check
from hormiga.routing.problem import VehicleType
from hormiga.routing.search import auto
from hormiga.routing.search.phases import STEPS_PER_SECOND
from hormiga.routing.search.tuning import TUNING


def plans_by_time(problem, **limits):
    now = 0.0
    budget = Budget(clock=lambda: now, **limits)
    for progress in auto.solve(problem, auto.Parameters(), budget, np.random.default_rng(0), None):
        now = progress.iteration / STEPS_PER_SECOND
        yield now, progress.plan


def test_whoever_stops_early_gains_by_the_rounds(monkeypatch):
    problem = scattered(150, fleet=(VehicleType(capacity=90),))

    def after_a_second():
        return check(problem, next(plan for seconds, plan in plans_by_time(problem, seconds=60) if seconds >= 1)).cost

    in_rounds = after_a_second()
    monkeypatch.setattr(TUNING, "early_rounds", 0)
    assert in_rounds < 0.98 * after_a_second()


@pytest.mark.parametrize("objective", ["distance", "fleet", "pareto"])
def test_an_open_budget_ends_soon_on_a_small_day(objective):
    problem = scattered(15, fleet=(VehicleType(capacity=40),), objective=objective)
    *_, (seconds, plan) = plans_by_time(problem, cap=60)
    assert seconds < 3
    assert check(problem, plan).valid


def test_an_open_budget_goes_on_while_the_search_gains():
    *_, (seconds, _) = plans_by_time(scattered(400, fleet=(VehicleType(capacity=90),)), cap=1.5)
    assert seconds >= 1.5
