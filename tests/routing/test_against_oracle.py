"""Random mixes of every rule, against a second reading of the rules and against trying every plan.

HORMIGA_MIXES sets how many.
"""

import itertools
import os

import numpy as np
import pytest
from tests.routing import oracle
from tests.routing.search.mixes import RULES, rich

from hormiga.routing.check import check_route
from hormiga.routing.explain import explain, hopeless
from hormiga.routing.methods.exhaustive import METHOD
from hormiga.routing.plan import Route
from hormiga.run import Run

pytestmark = pytest.mark.pyodide

SEEDS = range(int(os.environ.get("HORMIGA_MIXES", 20)))


def assert_timetable_holds(problem, report):
    """The times that are reported can be driven, and are the ones that keep the windows."""
    vehicle, clock = problem.fleet[report.vehicle], report.departure
    assert [rest.index for rest in report.breaks] == list(range(len(vehicle.breaks)))
    for rest, wanted in zip(report.breaks, vehicle.breaks, strict=True):
        assert any(opens - 1e-6 <= rest.start <= closes + 1e-6 for opens, closes in wanted.windows)
        assert rest.on_duty or not report.departure - rest.duration + 1e-6 < rest.start < report.finish - 1e-6
    for position, (drive, call) in enumerate(zip(report.drives, [*report.calls, None], strict=True)):
        driven = 0.0
        for rest in (rest for rest in report.breaks if rest.on_duty and rest.position == position):
            assert rest.start >= clock + rest.driven - driven - 1e-6
            clock, driven = rest.start + rest.duration, rest.driven
        assert (call.arrival if call else report.finish) == pytest.approx(clock + drive - driven)
        if call:
            assert any(opens <= call.start <= closes + 1e-6 for opens, closes in problem.windows_of(call.index))
            clock = call.departure


@pytest.mark.parametrize("seed", SEEDS)
def test_the_checker_judges_a_route_as_the_oracle_does(seed):
    problem, rng = rich(seed, 4, chance=0.4, split=False), np.random.default_rng(seed)
    for vehicle in range(len(problem.fleet)):
        routes = list(oracle.routes(problem, vehicle))
        for stops in (routes[at] for at in rng.permutation(len(routes))[:12]):
            verdict, (report, faults) = (
                oracle.judge(problem, vehicle, stops),
                check_route(problem, Route(stops, None, vehicle)),
            )
            assert (verdict is None) == bool(faults), (stops, faults)
            if verdict:
                assert (report.cost, report.duration) == pytest.approx(verdict, abs=1e-6)
                assert_timetable_holds(problem, report)


@pytest.mark.parametrize("seed", SEEDS)
def test_enumeration_finds_the_best_plan_or_proves_that_there_is_none(seed):
    problem = rich(seed, 4, [rule for rule in RULES if rule in METHOD.features], split=False)
    run = Run(problem, method="exhaustive", iterations=1)
    while not run.done:
        run.advance()
    best, result = oracle.best_rank(problem), run.result()
    if best is None:
        assert result.status == "infeasible"
    else:
        assert result.report.valid
        assert result.report.rank == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_is_proved_impossible_that_can_be_done(seed):
    problem = rich(seed, 3, split=False)
    for vehicle in range(len(problem.fleet)) if hopeless(problem) else ():
        tried = (stops for stops in oracle.routes(problem, vehicle) if hopeless(problem).keys() & set(stops))
        assert not any(map(oracle.judge, itertools.repeat(problem), itertools.repeat(vehicle), tried))
    assert not explain(problem) or oracle.best_rank(problem) is None
