"""The search under the rules of a delivery day, in random mixes and one at a time."""

import dataclasses
import math

import numpy as np
import pytest
from tests.routing.oracle import best_rank
from tests.routing.search.mixes import replanned, rich, scattered, searched

from hormiga.routing.check import check, check_route
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import Break, RoutingProblem, Shipment, VehicleType
from hormiga.routing.search.network import Network
from hormiga.routing.search.plans import Plans, Rules
from hormiga.run import Run

pytestmark = pytest.mark.pyodide


def on_a_line(*xs, **fields):
    return RoutingProblem(coordinates=[[x, 0] for x in (0, *xs)], **fields)


@pytest.mark.parametrize("seed", range(6))
def test_every_plan_of_a_mix_passes_the_checker(seed):
    problem = dataclasses.replace(replanned(seed, 14, chance=0.4), serve="most")
    run, plans = Run(problem, iterations=4, parameters={"prove": False}), set()
    while not run.done:
        run.advance(0)
        plans |= {run.progress.plan, *run.progress.front} - {None}
    assert [violation for plan in plans for violation in check(problem, plan).violations] == []
    assert run.result().plan.routes


@pytest.mark.parametrize("seed", range(8))
def test_tiny_mixes_reach_the_best_plan_of_all(seed):
    problem = rich(seed, 3, split=False, objectives=("distance", "fleet"))
    best, found = best_rank(problem), searched(problem, 8)
    assert (None if found.cost is None else pytest.approx(found.report.rank)) == best


@pytest.mark.parametrize("seed", range(20))
def test_random_routes_are_judged_and_priced_as_by_the_checker(seed):
    problem = dataclasses.replace(rich(seed, 8, chance=0.5, split=False), objective="distance", serve="most")
    rng, net, routes = np.random.default_rng(seed), Network(problem), []
    for _ in range(20):
        vehicle = int(rng.integers(len(problem.fleet)))
        stops = [stop for stop in rng.permutation(problem.stops).tolist() if not net.is_drop[stop]][
            : rng.integers(1, 4)
        ]
        stops += [int(problem.partner[stop]) for stop in stops if problem.is_pickup[stop]]
        if len(stops) > 1 and problem.fleet[vehicle].trips != 1 and rng.random() < 0.5:
            stops.insert(int(rng.integers(1, len(stops))), problem.fleet[vehicle].depot)
        routes.append(Route(tuple(stops), None, vehicle))
    plans = Plans.of(net, Rules(), [RoutingPlan(tuple(routes))])
    for number, route in enumerate(routes, 1):
        report, violations = check_route(problem, route)
        assert plans.broken[number] == bool(violations)
        if not violations:  # the checker tries more timetables
            hourly = problem.fleet[route.vehicle].hour_cost / problem.hour
            longer = plans.duration[number] - report.duration if hourly else 0
            assert longer > -1e-5
            assert plans.route_cost[number] == pytest.approx(report.cost + hourly * longer)


def test_a_van_reloads_and_waits_for_late_goods():
    van = VehicleType(count=1, capacity=10, trips=3, reload=5)
    result = searched(
        on_a_line(10, 11, 12, demand=[0, 5, 5, 5], ready=[0, 0, 0, 50], close=[200, 200, 20, 200], fleet=[van]), 8
    )
    assert (result.cost, len(result.report.routes[0].reloads)) == (46, 1)


def test_a_route_that_reloads_at_another_vehicles_depot_is_broken():
    problem = on_a_line(1, 2, 3, depots=(0, 1), fleet=[VehicleType(depot=0, trips=2), VehicleType(depot=1, trips=2)])
    plan = RoutingPlan((Route((2, 0, 3), None, 0), Route((2, 0, 3), None, 1)))
    assert Plans.of(Network(problem), Rules(), [plan]).broken[1:3].tolist() == [False, True]


def test_a_van_under_way_goes_back_for_goods():
    van = VehicleType(count=1, start=1, trips=2)
    problem = on_a_line(10, 11, demand=[0, 1, 1], status=["", "done", ""], fleet=[van])
    assert searched(problem, 2).plan.routes[0].stops == (0, 2)


def test_a_full_van_drops_one_shipment_before_it_takes_the_next():
    shipments = [Shipment(1, 3), Shipment(2, 4)]
    problem = on_a_line(
        1, 2, 3, 4, demand=[0, 6, 6, 0, 0], shipments=shipments, fleet=[VehicleType(count=1, capacity=10)]
    )
    assert searched(problem, 4).plan.routes[0].stops == (1, 3, 2, 4)


def test_a_break_pushes_a_stop_into_its_second_window():
    van = VehicleType(count=1, breaks=(Break(10, ((5, 6),)),))
    result = searched(on_a_line(10, window=[(), ((10, 12), (30, 40))], fleet=[van]), 2)
    assert result.report.routes[0].visits[0].start == 30


@pytest.mark.parametrize("fields", [{}, {"setup": np.ones(5)}])
def test_priority_comes_before_the_number_of_stops_and_that_before_cost(fields):
    fleet = [VehicleType(count=1, capacity=10)]
    problem = on_a_line(
        90, 1, 50, 60, demand=[0, 6, 4, 2, 2], priority=[0, 1, 0, 0, 0], fleet=fleet, serve="most", **fields
    )
    assert searched(problem, 10).report.missing == (2,)


def test_even_shares_come_before_cost():
    problem = scattered(12, fleet=[VehicleType(count=3)], objective="even")
    assert [len(route.stops) for route in searched(problem, 8).plan.routes] == [4, 4, 4]


def test_a_start_is_kept_with_its_reloads_and_a_drop_before_its_pickup_is_mended():
    van = VehicleType(count=1, capacity=5, trips=2)
    problem = on_a_line(1, 2, 3, 4, demand=[0, 5, 5, 1, 0], shipments=[Shipment(3, 4)], fleet=[van])
    run = Run(problem, iterations=1, parameters={"prove": False}, start=RoutingPlan((Route((1, 0, 2, 4, 3)),)))
    while not run.progress.plan:
        run.advance(0)
    assert run.progress.plan.routes[0].stops == (1, 0, 2, 3, 4)


def test_an_optional_stop_gives_its_room_to_the_rest_of_a_required_one():
    problem = on_a_line(
        10, 11, 12, demand=[0, 9, 7, 3], optional=[0, 0, 0, 1], prize=[0, 0, 0, 99], split=True,
        fleet=[VehicleType(count=1, capacity=8), VehicleType(count=1, capacity=10)],
    )  # fmt: skip
    assert searched(problem, 10).report.unvisited == (3,)


def test_dear_trucks_give_way_to_vans():
    fleet = [VehicleType(count=2, capacity=200, fixed_cost=4000), VehicleType(count=20, capacity=25, fixed_cost=100)]
    assert {route.vehicle for route in searched(scattered(60, fleet=fleet), 5).plan.routes} == {1}


def test_a_stop_with_no_road_is_left_out_alone():
    distances = scattered(12).distance_matrix()
    distances[:, 5] = math.inf
    assert searched(RoutingProblem(distances=distances, serve="most"), 5).report.missing == (5,)
