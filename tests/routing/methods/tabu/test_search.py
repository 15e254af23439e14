import itertools

import numpy as np
import pytest
from tests.routing.methods.windowed import finish, finished, network_of, windowed

import hormiga
from hormiga.routing.methods.tabu.granularity import Granularity
from hormiga.routing.methods.tabu.layout import Move, Moves
from hormiga.routing.methods.tabu.parameters import OPERATOR_NAMES, Parameters
from hormiga.routing.methods.tabu.search import TabuSearch
from hormiga.routing.methods.tabu.shedding import shed
from hormiga.routing.methods.tabu.solution import Solution, greedy_start, reduced
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.run import Run
from hormiga.text import InputError

pytestmark = pytest.mark.pyodide


def line(xs, demand=None, capacity=9, **fields):
    points, fleet = [(x, 0) for x in (0, *xs)], [VehicleType(capacity=capacity)]
    return RoutingProblem(coordinates=points, demand=demand and [0, *demand], fleet=fleet, **fields)


def start_of(problem):
    return finish(greedy_start(network_of(problem)))


def search_of(problem, **parameters):
    return TabuSearch(start_of(problem), Parameters(**parameters), np.random.default_rng(0), lambda: 0.0)


def iterations(search):
    """Pauses at the end of each iteration."""
    for _, pauses in itertools.groupby(search.work(), lambda _: search.iteration):
        next(pauses)
        if search.iteration:
            yield search.iteration


@pytest.mark.parametrize(("split", "cost"), [(False, 16), (True, 15)])
def test_the_example_of_figures_1_to_3(split, cost):
    distances = [[0, 2, 2, 2, 2], [2, 0, 1, 2, 3], [2, 1, 0, 1, 2], [2, 2, 1, 0, 1], [2, 3, 2, 1, 0]]
    problem = RoutingProblem(distances=distances, demand=[0, 3, 3, 3, 3], fleet=[VehicleType(capacity=4)], split=split)
    assert finished(problem, "tabu", 10).result().cost == cost


def test_the_start_goes_to_the_nearest_and_splits_what_does_not_fit():
    start = start_of(line([3, 1, 2], [12, 3, 4], capacity=5, split=True))
    assert start.routes == [[(2, 3), (3, 2)], [(3, 2), (1, 3)], [(1, 5)], [(1, 4)]]


def test_the_start_passes_over_whoever_would_be_late_or_too_heavy():
    start = start_of(line([1, 2, 3, 4], [3, 1, 3, 1], capacity=5, service=[0, 5, 0, 0, 0], close=[99, 99, 4, 99, 99]))
    assert start.routes == [[(1, 3), (4, 1)], [(2, 1), (3, 3)]]


def test_the_reduction_of_figure_5():
    network = network_of(line([2, 1], [25, 40], capacity=50, split=True))
    shared = Solution.of(network, [[(1, 5), (2, 10)], [(1, 20), (2, 30)]])
    assert reduced(shared).routes == [[(2, 15)], [(1, 25), (2, 25)]]


def test_no_two_routes_of_a_result_share_two_customers():
    result = finished(windowed(1, capacity=11, split=True), "tabu", 30).result()
    shared = [len(set(a.stops) & set(b.stops)) for a, b in itertools.combinations(result.plan.routes, 2)]
    assert max(shared) == 1


def test_a_departure_is_tabu_for_the_tenure():
    search, marked = search_of(windowed(0), tenure=3, patience=20), {}
    for iteration in iterations(search):
        step = search.recent[0]
        marked |= dict.fromkeys(step.departures, step.iteration)
        assert set(zip(*search.tabu.nonzero(), strict=True)) == {p for p, at in marked.items() if iteration - at < 3}
    assert any(step.change > 0 for step in search.recent)


@pytest.mark.parametrize(("change", "taken"), [(-1.0, -1), (0.0, 5)])
def test_a_tabu_move_is_taken_only_for_a_new_best(change, taken):
    moves = Moves(np.array([change, 5.0]), np.array([True, False]), lambda _: Move({}, []))
    choice = search_of(windowed(0))._best_of("relocate", moves, None)
    assert (choice.change, choice.aspired) == (taken, taken < 0)


@pytest.mark.parametrize("priority", [False, True])
def test_priority_skips_the_operators_after_one_that_improves(priority):
    run = finished(windowed(0), "tabu", 1, operators="4,1", priority=priority)
    rows = run.trace()["tables"][-1]["rows"]
    assert [(name, moves > 0) for name, moves, *_ in rows] == [("exchange", True), ("relocate", not priority)]


def test_statistics_cover_every_operator_that_applies():
    rows = finished(windowed(0, split=True), "tabu", 20).trace()["tables"][-1]["rows"]
    names, _, *shares = zip(*rows, strict=True)
    assert set(names) == set(OPERATOR_NAMES)
    assert list(map(sum, shares)) == pytest.approx([100] * 3, abs=0.5)
    assert len(finished(windowed(0), "tabu", 1).trace()["tables"][-1]["rows"]) == 4


@pytest.mark.parametrize(
    ("kind", "of_the_first", "of_the_last"),
    [
        ("off", [0, 1, 2, 3, 4], [0, 1, 2, 3, 4]),
        ("distance", [0, 1, 2, 3], [4]),
        ("count", [0, 1], [3, 4]),
        ("mixed", [0, 1, 2, 3], [3, 4]),
    ],
)
def test_granularity(kind, of_the_first, of_the_last):
    start = start_of(line([1, 4, 6, 20]))  # five legs, 8 long on average
    near = finish(Granularity(start, Parameters(granularity=kind, beta=1, neighbours=1)).near())
    assert (np.flatnonzero(near[1]).tolist(), np.flatnonzero(near[4]).tolist()) == (of_the_first, of_the_last)


@pytest.mark.parametrize(
    ("adaptation", "history", "steps"),
    [
        ("off", [False] * 10, 0),
        ("diversify", [False] * 9, 0),
        ("diversify", [False] * 20, 2),
        ("diversify", [True] * 10, 0),
        ("both", [True] * 10, -1),
        ("both", [True] * 9 + [False] * 9 + [True], 0),
    ],
)
def test_ten_iterations_in_a_row_adapt_the_neighbourhood(adaptation, history, steps):
    granularity = Granularity(start_of(windowed(0, stops=30)), Parameters(adaptation=adaptation, neighbours=9))
    before = finish(granularity.near()).sum()
    for improved in history:
        granularity.adapt(improved)
    assert (granularity.beta, granularity.count) == (2 + 0.25 * steps, 9 + 2 * steps)
    assert np.sign(finish(granularity.near()).sum() - before) == np.sign(steps)


def test_patience_counts_from_the_last_new_best():
    search = search_of(windowed(0), patience=6)
    costs = [search.best.cost for _ in iterations(search)]
    assert search.iteration == costs.index(search.best.cost) + 1 + 6
    assert "after 6 iterations" in search.messages[0]


def test_improvements_below_the_percentage_do_not_count():
    assert finished(windowed(0), "tabu", 99, patience=4, improvement=90).result().iterations == 4


def test_no_patience_runs_to_the_limit():
    result = finished(windowed(0, stops=2), "tabu", 90, patience=0).result()
    assert (result.iterations, result.messages) == (90, ())


def test_sheds_routes_to_meet_the_vehicle_limit():
    problem = windowed(0, capacity=200, count=2)
    assert start_of(problem).vehicles > 2
    assert finished(problem, "tabu", 30).result().status == "feasible"


def zigzag(**fields):
    """One vehicle must cross the depot twice, and drives 62. Two drive 42."""
    points = [(0, 0), (10, 0), (-10, 0), (11, 0)]
    return RoutingProblem(coordinates=points, open=[0, 0, 30, 60], close=[999, 10, 40, 70], **fields)


@pytest.mark.parametrize(("preset", "steers"), [("tuned", True), ("published", False)])
def test_only_with_shedding_does_the_limit_steer_the_search(preset, steers):
    limited, free = (finished(windowed(0, capacity=200, count=n), "tabu", 2, preset=preset).trace() for n in (2, None))
    assert (limited["current"] != free["current"]) == steers


def test_a_plan_within_the_limit_is_kept_though_a_shorter_one_is_above_it():
    search = search_of(zigzag(fleet=[VehicleType(count=1)]), shedding=0)
    for routes in ([[(1, 0), (2, 0), (3, 0)], []], [[(1, 0), (3, 0)], [(2, 0)]]):
        search._move_to(Solution.of(search.network, routes))
    assert [route.stops for route in search.plan.routes] == [(1, 2, 3)]


@pytest.mark.parametrize("preset", ["tuned", "published"])
@pytest.mark.parametrize(("objective", "vehicles", "distance"), [("distance", 2, 42), ("fleet", 1, 62)])
def test_the_fleet_objective_trades_distance_for_a_vehicle(preset, objective, vehicles, distance):
    report = finished(zigzag(objective=objective), "tabu", 5, preset=preset).result().report
    assert (report.vehicles, report.distance) == (vehicles, distance)


def test_ejections_empty_a_route_that_insertions_alone_do_not():
    packed = [[(1, 4), (2, 3)], [(3, 3), (4, 4)], [(5, 6)]]  # 6 fits nowhere until a 3 or a 4 gives way
    solution = Solution.of(network_of(line([1, 2, 3, 4, 5], [4, 3, 3, 4, 6], capacity=10)), packed)
    enough, too_few = (finish(shed(solution, Parameters(shedding=n), np.random.default_rng(0))) for n in (9, 0))
    assert [sum(dict(route).values()) for route in enough.routes] == [10, 10, 0]
    assert too_few is None


def test_shedding_empties_routes_before_the_first_move():
    problem = windowed(0, stops=60, capacity=200, objective="fleet")
    tuned, published = (finished(problem, "tabu", 1, preset=one).result().report for one in ("tuned", "published"))
    assert tuned.vehicles < published.vehicles


def test_shedding_spreads_a_visit_only_if_it_may_be_split():
    solution = Solution.of(network_of(line([1, 2, 3], [6, 6, 6], split=True)), [[(1, 6)], [(2, 6)], [(3, 6)]])
    fewer, none = (finish(shed(solution, Parameters(splitting=s), np.random.default_rng(0))) for s in (True, False))
    assert sorted(sum(dict(route).values()) for route in fewer.routes) == [0, 9, 9]
    assert none is None


def test_without_splitting_only_a_demand_above_the_capacity_is_split():
    network = network_of(line([1, 2, 3], [3, 4, 7], capacity=5, split=True))
    assert finish(greedy_start(network, splitting=False)).routes == [[(1, 3), (3, 2)], [(2, 4), (3, 1)], [(3, 4)]]


@pytest.mark.parametrize("operators", ["", "7", "relocate,swap"])
def test_unknown_operators_are_refused(operators):
    with pytest.raises(InputError, match=r"must list some of relocate \(1\)"):
        Run(windowed(0), method="tabu", parameters={"operators": operators})


def test_splitting_operators_alone_need_split_deliveries():
    with pytest.raises(InputError, match="Allow split deliveries, or add another operator"):
        Run(windowed(0), method="tabu", parameters={"operators": "3,5"})


@pytest.mark.parametrize(("name", "thesis"), [("R101", 618.33), ("RC201", 361.62)])
def test_comes_within_two_percent_of_the_thesis_on_25_customers(benchmarks, name, thesis):
    problem = hormiga.read(benchmarks / "routing" / "solomon" / f"{name}.txt", first=25, split=True)
    assert finished(problem, "tabu", 100).result().cost <= 1.02 * thesis
