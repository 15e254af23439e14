"""What the cultural algorithm and the tabu search share: the problems that they take, and how they yield."""

import dataclasses
import itertools
import json
import math

import numpy as np
import pytest
from tests.routing.methods.windowed import finished, network_of, windowed

from hormiga import pacing
from hormiga.method import Budget
from hormiga.registry import find_method
from hormiga.routing.check import check
from hormiga.routing.methods.network import MOST_VISITS, Legs
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.run import Run
from hormiga.text import InputError, localise

pytestmark = pytest.mark.pyodide
both = pytest.mark.parametrize("method", ["cultural", "tabu"])
QUICK = {"cultural": {"population": 12}, "tabu": {}}


def solved(problem, method, iterations=6, seed=0):
    return finished(problem, method, iterations, seed, **QUICK[method]).result()


def crooked(seed):
    """An asymmetric matrix in which a detour is often quicker than the direct road, except to and from the depot."""
    matrix = 1 + np.random.default_rng(seed).random((13, 13)) ** 2 * 90
    matrix[0], matrix[:, 0] = 30, 20
    return matrix


VARIANTS = {
    "windows": lambda seed: windowed(seed),
    "no windows": lambda seed: windowed(seed, open=None, close=None),
    "one tour": lambda seed: windowed(seed, capacity=math.inf, count=1, open=None, close=None),
    "open routes": lambda seed: windowed(seed, open_routes=True),
    "crooked roads": lambda seed: windowed(seed, distances=crooked(seed), durations=crooked(seed + 9)),
    "speed and rounding": lambda seed: windowed(seed, speed=90, rounding="round"),
    "fractions": lambda seed: windowed(seed, capacity=0.3, demand=[0, *[0.1] * 10, 0.2, 0]),
    "one address": lambda seed: windowed(seed, coordinates=np.ones((13, 2))),
    "huge numbers": lambda seed: windowed(seed, capacity=3e12, demand=[0, *[1e12] * 12]),
    "last depot": lambda seed: windowed(seed, depots=[12], fleet=[VehicleType(depot=12, capacity=30)], close=None),
    "one stop": lambda seed: windowed(seed, stops=1),
    "two stops": lambda seed: windowed(seed, stops=2),
    "no stops": lambda seed: windowed(seed, stops=0),
}


@pytest.mark.parametrize(("method", "split"), [("cultural", False), ("tabu", False), ("tabu", True)])
@pytest.mark.parametrize("variant", VARIANTS)
def test_every_plan_yielded_is_valid(method, split, variant):
    problem = dataclasses.replace(VARIANTS[variant](1), split=split)
    run = Run(problem, method=method, iterations=8, parameters=QUICK[method])
    while not run.done:
        run.advance(0)
        assert run.progress.plan is None or check(problem, run.progress.plan).violations == ()
    assert run.result().status == "feasible"


@pytest.mark.parametrize("split", [False, True])
@pytest.mark.parametrize("variant", VARIANTS)
def test_shedding_keeps_plans_valid(split, variant):
    problem = dataclasses.replace(VARIANTS[variant](1), split=split, objective="fleet")
    assert solved(problem, "tabu", 1).status == "feasible"


@both
@pytest.mark.parametrize("variant", VARIANTS)
def test_the_published_preset_takes_the_same_problems(method, variant):
    run = finished(VARIANTS[variant](1), method, 2, preset="published", **QUICK[method])
    assert run.result().status == "feasible"


@pytest.mark.parametrize("seed", range(4))
def test_detours_agree_with_the_checker(seed):
    problem = windowed(seed, capacity=math.inf)
    route = max((route.stops for route in solved(problem, "tabu", 1).plan.routes), key=len)[:3]
    network, before = network_of(problem), check(problem, RoutingPlan((Route(route),))).distance
    legs = Legs.of(network, np.array([[0, *route, 0, 0]]))
    for customer in set(range(1, 13)) - set(route):
        longer = (Route((*route[:leg], customer, *route[leg:])) for leg in range(len(route) + 1))
        reports = (check(problem, RoutingPlan((one,))) for one in longer)
        expected = [report.distance - before if report.partial else math.inf for report in reports]
        assert legs.detours(network, np.array(customer))[0].tolist() == pytest.approx([*expected, math.inf])


@both
def test_refuses_too_many_stops(method):
    with pytest.raises(InputError, match=f"up to {MOST_VISITS} visits.*needs {MOST_VISITS + 1}"):
        Run(RoutingProblem(coordinates=np.zeros((MOST_VISITS + 2, 2))), method=method)


def test_counts_each_load_of_a_split_demand_as_a_visit():
    with pytest.raises(InputError, match="needs 3000000000"):
        Run(windowed(0, stops=1, capacity=1, demand=[0, 3e9], split=True), method="tabu")


@both
def test_names_a_stop_that_only_a_detour_reaches_in_time(method):
    problem = RoutingProblem(distances=[[0, 1, 9], [1, 0, 1], [1, 1, 0]], close=[50, 50, 3])
    result = solved(problem, method)
    assert (result.status, result.report.missing) == ("unknown", (2,))
    assert result.messages[0].startswith("Stop 2: this method leaves out")


@both
def test_too_few_vehicles_give_a_partial_plan(method):
    problem = windowed(0, stops=3, capacity=9, count=2, demand=[0, 6, 6, 6])
    declared = find_method("routing", method)
    settings, rng = declared.configure(QUICK[method]), np.random.default_rng(0)
    *_, last = declared.solver(problem, settings, Budget(iterations=3), rng, None)
    report = check(problem, last.plan)
    assert report.partial
    assert (report.vehicles, len(report.missing)) == (2, 1)


@both
def test_the_clock_changes_how_often_it_yields_but_not_the_plan(method):
    declared = find_method("routing", method)

    def steps(clock):
        settings, rng = declared.configure(QUICK[method]), np.random.default_rng(5)
        return list(declared.solver(windowed(2), settings, Budget(iterations=5, clock=clock), rng, None))

    fast, slow = steps(lambda: 0.0), steps(itertools.count().__next__)
    assert [step.iteration for step in fast] == [0, 1, 2, 3, 4, 5]
    assert len(slow) > 5 * len(fast)
    assert fast[-1].plan == slow[-1].plan


@both
def test_stops_when_the_time_is_up(method):
    declared, clock = find_method("routing", method), itertools.count()
    budget = Budget(seconds=200, clock=clock.__next__)
    steps = list(declared.solver(windowed(2), declared.configure({}), budget, np.random.default_rng(0), None))
    assert check(windowed(2), steps[-1].plan).valid
    assert 200 <= next(clock) < 220


@both
def test_small_pieces_of_work_give_a_plan_as_valid(method, monkeypatch):
    monkeypatch.setattr(pacing, "BLOCK", 60)
    assert solved(windowed(3, split=method == "tabu"), method).status == "feasible"


@both
def test_trace_is_json_in_both_languages(method):
    problem = VARIANTS["last depot"](0)
    run = finished(problem, method, 4, **QUICK[method])
    trace = run.trace()
    assert trace["series"]["best"] == pytest.approx(run.result().cost)
    assert trace["labels"].keys() == trace["series"].keys()
    assert sorted(itertools.chain(*trace["current"])) == problem.stops.tolist()
    assert all(len(row) == len(table["columns"]) for table in trace["tables"] for row in table["rows"])
    assert json.dumps(localise(trace, "en"), allow_nan=False) != json.dumps(localise(trace, "es"))
