import dataclasses
import math

import numpy as np
import pytest
from tests.routing.search.mixes import mix, scattered, searched

from hormiga.routing.check import check
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import Family, RoutingProblem, VehicleType
from hormiga.run import Run
from hormiga.text import InputError

pytestmark = pytest.mark.pyodide

VANS = (VehicleType(capacity=25),)
WITHOUT_A_PLAN = (7,)


def finished(problem, **options):
    run = Run(problem, **options)
    while not run.done:
        run.advance()
    return run.result()


@pytest.mark.parametrize("seed", range(24))
def test_every_plan_on_the_way_passes_the_checker(seed):
    problem = mix(seed, (1, 12, 30)[seed % 3])
    run = Run(problem, iterations=12, parameters={"prove": False})
    while not run.done:
        run.advance(0)
        if run.progress.plan:
            report = check(problem, run.progress.plan)
            assert report.valid or report.partial, report.violations
            assert not report.valid or report.cost == pytest.approx(run.trace()["series"]["best"])
        assert all(check(problem, plan).valid for plan in run.progress.front)
    assert run.result().status == ("infeasible" if seed in WITHOUT_A_PLAN else "feasible")


@pytest.mark.parametrize("seed", range(100, 120))
def test_tiny_instances_match_exhaustive_search(seed):
    problem = mix(seed, 2 + seed % 4, split=False, objectives=("distance", "fleet"))
    exact, found = finished(problem, method="exhaustive", iterations=1), searched(problem)
    assert (found.cost is None) == (exact.cost is None)
    assert exact.cost is None or found.report.rank == pytest.approx(exact.report.rank)


@pytest.mark.parametrize("objective", ["distance", "fleet", "longest", "pareto"])
def test_small_instances_are_proved(objective):
    problem = scattered(6, fleet=VANS, objective=objective)
    result, exact = finished(problem, time=60), finished(problem, method="exhaustive", iterations=1)
    assert (result.status, result.cost, len(result.front)) == ("optimal", exact.cost, len(exact.front))


@pytest.mark.parametrize("split", [False, True])
def test_no_stop_needs_no_route(split):
    result = finished(RoutingProblem(coordinates=[[0, 0]], split=split), iterations=1)
    assert (result.status, result.cost, result.plan.routes) == ("optimal", 0, ())


def test_stops_all_at_the_depot_cost_nothing():
    assert searched(RoutingProblem(coordinates=np.zeros((15, 2)), demand=np.full(15, 6), fleet=VANS), 5).cost == 0


def test_one_seed_gives_one_result():
    problem = scattered(60, fleet=VANS)
    first, again, other = (searched(problem, 10, seed=seed).plan for seed in (1, 1, 2))
    assert first == again != other


def test_a_ring_of_stops_is_driven_round():
    angles = np.random.default_rng(0).permutation(150) * 2 * math.pi / 150
    ring = RoutingProblem(coordinates=np.stack((np.cos(angles), np.sin(angles)), axis=1), fleet=(VehicleType(count=1),))
    tangled = RoutingPlan((Route(tuple(range(1, 150))),))
    assert searched(ring, 120, start=tangled).cost == pytest.approx(300 * math.sin(math.pi / 150))


def test_a_demand_above_the_capacity_is_split():
    problem = RoutingProblem(coordinates=[[0, 0], [3, 4], [3, 4]], demand=[0, 60, 15], fleet=VANS, split=True)
    result = searched(problem)
    assert (result.cost, result.report.vehicles) == (30, 3)


def test_splitting_saves_a_trip():
    problem = RoutingProblem(coordinates=[[0, 0]] + [[10, 0]] * 3, demand=[0, 16, 16, 16], fleet=VANS)
    assert (searched(problem).cost, searched(dataclasses.replace(problem, split=True)).cost) == (60, 40)


def test_demand_in_the_wrong_unit_is_refused():
    problem = RoutingProblem(coordinates=[[0, 0], [3, 4]], demand=[0, 1e9], fleet=VANS, split=True)
    with pytest.raises(InputError, match="same unit"):
        searched(problem)


def test_the_fleet_objective_pays_distance_for_a_vehicle():
    east, west = [[10, 0]] * 2, [[-10, 0]] * 2
    problem = RoutingProblem(coordinates=[[0, 0], *east, *west], demand=[0, 15, 15, 10, 10], fleet=VANS)
    shortest, fewest = searched(problem), searched(dataclasses.replace(problem, objective="fleet"))
    assert [(r.report.vehicles, r.cost) for r in (shortest, fewest)] == [(3, 60), (2, 80)]


def test_the_longest_route_is_shortened_to_the_optimum():
    problem = scattered(9, fleet=(VehicleType(count=3),), objective="longest")
    assert searched(problem, 150).report.longest == pytest.approx(finished(problem, iterations=1).report.longest)


def test_the_searched_front_trades_distance_for_profit():
    problem = scattered(25, objective="pareto", optional=np.ones(26), prize=np.full(26, 40))
    points = sorted((point.distance, point.profit) for point in searched(problem, 100).front)
    assert len(points) > 5
    assert points[0] == (0, 0)
    assert points[-1][1] == max(profit for _, profit in points) > 400


def test_a_tour_without_a_depot_picks_its_members():
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    points = np.concatenate([(corners - 0.5) * size for size in (9, 1, 5)])
    families = [Family((corner, corner + 4, corner + 8)) for corner in range(4)]
    problem = RoutingProblem(
        coordinates=points, depots=(), fleet=(VehicleType(count=1, depot=None),), families=families
    )
    assert searched(problem).cost == 4


def test_one_way_roads_are_followed():
    distances = np.full((12, 12), math.inf)
    order = [0, 5, 3, 9, 1, 7, 11, 2, 8, 4, 10, 6]
    distances[order, np.roll(order, -1)] = 1
    assert searched(RoutingProblem(distances=distances)).plan.routes[0].stops == tuple(order[1:])


def test_without_a_plan_the_best_partial_one_is_kept():
    points = [[0, 0], [10, 0], [-10, 0], [10, 1]]
    result = searched(RoutingProblem(coordinates=points, close=[99, 12, 12, 12], fleet=(VehicleType(count=1),)))
    assert (result.status, result.cost, result.report.missing) == ("unknown", None, (2,))


def test_a_broken_start_is_mended():
    problem = scattered(20, fleet=(VehicleType(capacity=40, count=4),), families=[Family((1, 2, 3))])
    start = RoutingPlan((Route((0, *range(1, 18), 4)), *(Route((stop,)) for stop in range(14, 20))))
    assert searched(problem, start=start).status == "feasible"


def test_an_offered_plan_is_adopted():
    problem = scattered(80, fleet=VANS)
    good = searched(problem, 60)
    run = Run(problem, iterations=50, seed=3)
    while not run.report:
        run.advance(0)
    assert run.report.cost > good.cost
    run.offer(good.plan)
    run.advance(0)
    assert run.trace()["series"]["best"] <= good.cost + 1e-6


def test_a_large_map_needs_no_matrix(monkeypatch):
    monkeypatch.setattr(RoutingProblem, "distance_matrix", None)
    assert searched(scattered(1500, fleet=VANS, open_routes=True), 3).status == "feasible"


def test_huge_numbers_do_not_overflow():
    small = scattered(20, fleet=VANS)
    huge = RoutingProblem(
        coordinates=small.coordinates * 2**33, demand=small.demand * 2**33, fleet=(VehicleType(capacity=25 * 2**33),)
    )
    assert searched(huge, 10).cost == pytest.approx(searched(small, 10).cost * 2**33)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_renumbered_problem_gives_plans_in_the_numbers_of_the_original(seed):
    problem = mix(seed, 160, objectives=("distance",))
    first = searched(problem, 4)
    assert first.report.valid or first.report.partial
    run = Run(problem, iterations=1, start=first.plan)
    while not run.progress.plan:
        run.advance(0)
    assert check(problem, run.progress.plan).rank == pytest.approx(first.report.rank)
