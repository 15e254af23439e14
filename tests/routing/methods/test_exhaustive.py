import itertools
import math

import numpy as np
import pytest

from hormiga.method import Budget
from hormiga.routing.check import check
from hormiga.routing.methods.exhaustive import METHOD, is_quick, plans, routes
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import Family, RoutingProblem, VehicleType
from hormiga.run import Run
from hormiga.text import InputError

pytestmark = pytest.mark.pyodide


def solve(problem):
    run = Run(problem, method="exhaustive", iterations=1)
    while not run.done:
        run.advance()
    return run.result()


def mixed_problem(seed):
    """Up to four stops under a random mix of features, on matrices that break the triangle inequality."""
    rng = np.random.default_rng(seed)

    def sometimes(value, otherwise=None, chance=0.4):
        return value if rng.random() < chance else otherwise

    types = sometimes(2, 1, 0.25)
    size = types + int(rng.integers(2, 6 - types + 1)) - (seed % 8 > 0)
    distances = rng.integers(0, 30, (size, size)) * 0.7
    distances[rng.random((size, size)) < sometimes(0.2, 0)] = math.inf
    opens = rng.integers(0, 60, size)
    windows = sometimes({"open": opens, "close": opens + rng.integers(15, 120, size)}, {}, 0.5)
    fleet = [
        VehicleType(
            depot=depot,
            count=sometimes(int(rng.integers(1, 3))),
            capacity=sometimes(7, math.inf),
            shift=sometimes(65, math.inf),
            max_distance=sometimes(40, math.inf, 0.2),
            fixed_cost=sometimes(6, 0),
            distance_cost=sometimes(0.5, 1),
            stop_cost=sometimes(2, 0),
        )
        for depot in range(types)
    ]
    return RoutingProblem(
        distances=distances,
        durations=sometimes(rng.integers(1, 25, (size, size))),
        depots=range(types),
        demand=rng.integers(0, 5, size),
        service=sometimes(rng.integers(0, 6, size)),
        optional=sometimes(rng.random(size) < 0.5),
        prize=rng.integers(0, 20, size),
        penalty=rng.integers(0, 9, size),
        families=sometimes([Family((size - 2, size - 1))], []) if size - types > 1 else [],
        fleet=fleet,
        open_routes=sometimes(True, False, 0.25),
        objective=("distance", "fleet", "longest", "pareto", "pareto")[seed % 5],
        **windows,
    )


def arrangements(stops):
    """Every way to put some of the stops in unordered routes."""
    if not stops:
        yield ()
        return
    for rest in arrangements(stops[1:]):
        yield rest
        yield (*rest, stops[:1])
        for index, route in enumerate(rest):
            for cut in range(len(route) + 1):
                yield (*rest[:index], route[:cut] + stops[:1] + route[cut:], *rest[index + 1 :])


def valid_reports(problem):
    for orders in arrangements(tuple(problem.stops.tolist())):
        for vehicles in itertools.product(range(len(problem.fleet)), repeat=len(orders)):
            plan = RoutingPlan(tuple(Route(stops, vehicle=v) for stops, v in zip(orders, vehicles, strict=True)))
            if (report := check(problem, plan)).valid:
                yield report


def vector(report):
    return tuple(round(value, 6) for value in (report.vehicles, report.distance, report.time, -report.profit))


@pytest.mark.parametrize("seed", range(50))
def test_it_agrees_with_checking_every_plan(seed, monkeypatch):
    if seed % 2:  # cut the work into as many pieces as a large instance has
        monkeypatch.setattr(routes, "BUNDLE_BITS", 1)
        monkeypatch.setattr(plans, "ROUTES_PER_YIELD", 2)
    problem = mixed_problem(seed)
    result, reports = solve(problem), list(valid_reports(problem))
    if not reports:
        assert result.status == "infeasible"
        return
    assert result.status == "optimal"
    assert result.report.rank == pytest.approx(min(report.rank for report in reports))
    if problem.objective == "pareto":
        vectors = set(map(vector, reports))
        front = [v for v in vectors if not any(u != v and all(np.less_equal(u, v)) for u in vectors)]
        assert sorted(map(vector, result.front)) == sorted(front)


@pytest.mark.parametrize("seed", range(12))
def test_routes_may_pass_through_a_stop_that_can_be_split(seed):
    rng = np.random.default_rng(seed)
    distances = np.where(rng.random((4, 4)) < 0.5, 40, rng.integers(1, 9, (4, 4)))
    distances[0, 1] = distances[1, 2:] = distances[2:, 0] = 1
    fields = {"optional": rng.random(4) < 0.3, "prize": rng.integers(0, 30, 4), "demand": [0, 2, 1, seed % 2]}
    problem = RoutingProblem(distances=distances, split=True, fleet=[VehicleType(count=2)], **fields)
    orders = [order for count in range(4) for order in itertools.permutations((1, 2, 3), count)]
    reports = []
    for pair in itertools.combinations_with_replacement(orders, 2):
        routes = (Route(each, tuple(problem.demand[s] / sum(pair, ()).count(s) for s in each)) for each in pair)
        reports.append(check(problem, RoutingPlan(tuple(routes))))
    assert solve(problem).cost == min(report.cost for report in reports if report.valid)


def test_a_tour_without_a_depot():
    problem = RoutingProblem(
        coordinates=np.random.default_rng(1).random((5, 2)),
        depots=(),
        families=[Family((0, 1)), Family((2, 3)), Family((4,))],
        fleet=[VehicleType(count=1, depot=None)],
    )
    assert solve(problem).cost == pytest.approx(min(report.cost for report in valid_reports(problem)))


def test_a_ring_of_twelve_stops_is_driven_in_order():
    angles = 2 * np.pi * np.array([0, *np.random.default_rng(0).permutation(12) + 1]) / 13
    problem = RoutingProblem(coordinates=np.c_[np.cos(angles), np.sin(angles)], fleet=[VehicleType(count=1)])
    assert solve(problem).cost == pytest.approx(26 * math.sin(math.pi / 13))


def test_split_deliveries_are_refused():
    with pytest.raises(InputError, match="cannot handle split deliveries"):
        solve(RoutingProblem(coordinates=np.eye(2), demand=[0, 3], fleet=[VehicleType(capacity=2)], split=True))


def test_the_trace_counts_what_was_enumerated():
    run = Run(RoutingProblem(coordinates=np.eye(4, 2)), method="exhaustive", iterations=1)
    run.advance(60)
    assert run.trace()["tables"][0]["rows"] == [[7, 7, 4]]


def test_no_stops_need_no_routes():
    result = solve(RoutingProblem(coordinates=[[0, 0]]))
    assert (result.status, result.cost, result.plan.routes) == ("optimal", 0, ())


def test_many_single_vehicles_are_not_quick_to_enumerate():
    problems = (RoutingProblem(coordinates=np.eye(9, 2), fleet=[VehicleType(count=1)] * types) for types in (4, 5))
    assert list(map(is_quick, problems)) == [True, False]


def test_a_large_instance_is_refused():
    with pytest.raises(InputError, match="at most 15 stops, and this instance has 16"):
        solve(RoutingProblem(coordinates=np.zeros((17, 2))))


def test_nothing_is_proved_when_time_runs_out():
    ticks = itertools.count()
    budget = Budget(seconds=3, clock=lambda: next(ticks))
    *_, last = METHOD.solver(RoutingProblem(coordinates=np.eye(6, 2)), METHOD.configure({}), budget, None, None)
    assert last.proof is None
    assert "ran out of time" in last.messages[0]
