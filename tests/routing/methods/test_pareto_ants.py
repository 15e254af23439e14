import json
import math

import numpy as np
import pytest

from hormiga.method import Budget
from hormiga.routing.check import check
from hormiga.routing.methods.pareto_ants import METHOD
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.run import Run
from hormiga.text import InputError

pytestmark = pytest.mark.pyodide


def envelopes(places, seed=0, vehicle=None, **fields):
    """The paper's prices, on unrelated one-way distances and times."""
    distances, durations = np.random.default_rng(seed).uniform(10, 20, (2, places, places)).round(2)
    motorbike = VehicleType(fixed_cost=0.3, distance_cost=0.5, stop_cost=1500, **{"count": 2, **(vehicle or {})})
    defaults = {"prize": [2000] * places, "penalty": [350] * places, "objective": "pareto"}
    return RoutingProblem(distances=distances, durations=durations, fleet=[motorbike], **defaults | fields)


def search(problem, iterations, method="pareto-ants", seed=0, **parameters):
    run = Run(problem, iterations=iterations, method=method, seed=seed, parameters=parameters)
    run.advance(math.inf)
    return run


def front(run):
    return sorted((r.vehicles, *np.round((r.distance, r.time, r.profit), 6).tolist()) for r in run.result().front)


@pytest.mark.parametrize(("places", "iterations", "seed"), [(1, 1, 0), (2, 1, 0), (4, 10, 0), (4, 10, 1), (7, 60, 0)])
def test_it_finds_the_exhaustive_front(places, iterations, seed):
    problem = envelopes(places, seed)
    assert front(search(problem, iterations)) == front(search(problem, 1, "exhaustive")) != []


def test_optional_stops_put_smaller_rounds_on_the_front():
    problem = envelopes(4, optional=[True] * 4)
    points = front(search(problem, 10))
    assert points == front(search(problem, 1, "exhaustive"))
    assert points[0] == (0, 0, 0, -1050)


def test_a_short_working_day_takes_two_vehicles():
    points = front(search(envelopes(16, vehicle={"shift": 150}), 5))
    assert {vehicles for vehicles, *_ in points} == {2}
    for _, distance, _, profit in points:
        assert profit == pytest.approx(15 * 500 - 0.5 * distance - 2 * 0.3)


def test_ants_that_overrun_the_day_lay_trails_but_give_no_plan():
    run = search(envelopes(7, vehicle={"shift": 50}), 2, careful=0)
    assert run.progress.plan is None
    assert run.trace()["pheromone_edges"]


def test_a_remote_stop_is_not_given_up_to_save_time():
    near = np.random.default_rng(0).random((9, 2)) * 10
    motorbikes = [VehicleType(count=2, shift=61)]
    problem = RoutingProblem(coordinates=[[0, 0], *near, [-30, 0]], fleet=motorbikes, objective="pareto")
    assert search(problem, 40).result().status == "feasible"


def test_a_day_too_short_for_the_fleet_gives_a_partial_plan_and_no_front():
    result = search(envelopes(7, vehicle={"shift": 50}), 2).result()
    assert (result.status, result.front, result.report.partial) == ("unknown", (), True)


@pytest.mark.parametrize("seed", range(12))
def test_every_plan_of_the_archive_is_valid_and_scored_as_the_checker_scores_it(seed):
    rng = np.random.default_rng(seed)
    limits = {"capacity": 8, "shift": 70, "max_distance": 60}
    problem = envelopes(
        10,
        seed,
        {"count": None, **{name: limit for name, limit in limits.items() if rng.random() < 0.5}},
        demand=rng.integers(0, 5, 10),
        service=rng.integers(0, 4, 10),
        optional=rng.random(10) < 0.3 * (seed % 2),
        open_routes=seed % 3 == 0,
        objective=("pareto", "distance", "fleet", "longest")[seed // 3],
    )
    run = search(problem, 3, ants=3)
    reports = [check(problem, plan) for plan in run.progress.front]
    assert all(report.valid for report in reports)
    assert run.result().report.rank <= min(report.rank for report in reports)
    rows = json.loads(json.dumps(run.trace(), allow_nan=False))["tables"][0]["rows"]
    expected = [[r.vehicles, r.distance, r.time, r.profit] for r in reports[: len(rows)]]
    assert np.array(rows) == pytest.approx(np.array(expected), abs=0.006)


@pytest.mark.parametrize(("patience", "levelled"), [(0, False), (3, True)])
def test_the_trails_are_levelled_when_the_front_stands_still(patience, levelled):
    steps = METHOD.solver(
        envelopes(6), METHOD.configure({"patience": patience}), Budget(None, 15), np.random.default_rng(0), None
    )
    assert any(not step.trace()["pheromone_edges"] for step in steps if step.iteration > 1) == levelled


@pytest.mark.parametrize(("trails", "figure"), [("time", "time"), ("distance", "distance"), ("profit", "distance")])
def test_the_trails_lead_towards_their_own_objective(trails, figure):
    def least(guide):
        run = search(envelopes(12, vehicle={"count": 1}), 25, trails=guide, persistence=0.6)
        return min(getattr(report, figure) for report in run.result().front)

    assert least(trails) < least("distance" if figure == "time" else "time")


def test_profit_trails_reward_leaving_out_a_stop_that_loses_money():
    problem = envelopes(4, optional=[False, True, True, False], prize=[0, 0, 2000, 2000])
    run = search(problem, 5, trails="profit")
    best = max(run.result().front, key=lambda report: report.profit)
    assert {stop for route in best.plan.routes for stop in route.stops} == {2, 3}
    assert run.trace()["series"]["best"] == pytest.approx(0.3 + 0.5 * best.distance)


def test_published_vehicles_take_strict_turns():
    fronts = search(envelopes(10, vehicle={"shift": 100}), 20, preset="published").progress.front
    assert {tuple(len(route.stops) for route in plan.routes) for plan in fronts} == {(5, 4)}


@pytest.mark.parametrize(("depositor", "only_the_best"), [("best-so-far", True), ("iteration-best", False)])
def test_the_best_plan_so_far_may_deposit_in_place_of_the_last(depositor, only_the_best):
    problem = envelopes(8, vehicle={"count": 1})
    run = search(problem, 20, preset="published", depositor=depositor, persistence=0, p_best=0.0001)
    quickest = min(run.result().front, key=lambda report: report.time).plan.routes[0].stops
    legs = set(map(frozenset, zip((0, *quickest), (*quickest, 0), strict=True)))
    assert ({frozenset(edge[:2]) for edge in run.trace()["pheromone_edges"]} == legs) == only_the_best


def test_a_seed_gives_one_front():
    first, again, other = (front(search(envelopes(12), 2, seed=seed)) for seed in (3, 3, 4))
    assert first == again != other


def test_time_windows_are_refused():
    with pytest.raises(InputError, match="cannot handle time windows"):
        search(envelopes(4, close=[500] * 4), 1)
