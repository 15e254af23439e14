import math

import pytest
from tests.routing.search.mixes import rich

from hormiga.routing.editing.reassign import Target, choices, move
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem, Shipment, VehicleType

PLAN = RoutingPlan((Route((1, 2)), Route((3,))))


def square(**fields):
    return RoutingProblem(coordinates=[[0, 0], [0, 4], [4, 0], [4, 4]], demand=[0, 1, 2, 3], **fields)


def stops(moved):
    return [route.stops for route in moved.report.plan.routes]


def test_a_stop_takes_the_cheapest_place_in_its_new_route():
    moved = move(square(), PLAN, 3, 1, Target(route=0))
    assert (stops(moved), moved.between, moved.report.cost) == ([(1, 3, 2), ()], (1, 2), 16)


def test_a_place_that_keeps_the_windows_beats_a_cheaper_one():
    moved = move(square(close=[math.inf, math.inf, math.inf, 6]), PLAN, 3, 1, Target(route=0))
    assert (stops(moved)[0], moved.report.valid) == ((3, 1, 2), True)


def test_a_given_position_is_kept_whatever_it_breaks():
    moved = move(square(fleet=[VehicleType(capacity=5)]), PLAN, 3, 1, Target(route=0, position=2))
    assert (stops(moved)[0], [v.rule for v in moved.report.violations]) == ((1, 2, 3), ["capacity"])


def test_a_share_of_a_split_delivery_moves_alone_and_joins_the_targets():
    plan = RoutingPlan((Route((1, 3), (1.0, 0.5)), Route((3,), (1.5,)), Route((2, 3), (2.0, 1.0))))
    report = move(square(split=True), plan, 3, 1, Target(route=2)).report
    assert [route.load for route in report.routes] == [1.5, 0, 4.5]
    assert report.valid


@pytest.mark.parametrize(("count", "targets"), [(2, 2), (3, 3)])
def test_choices_offer_a_new_route_only_while_a_vehicle_is_idle_and_put_valid_plans_first(count, targets):
    found = choices(square(fleet=[VehicleType(count=count, capacity=5)]), PLAN, 3)
    assert [each.report.valid for each in found] == [True] * (targets - 1) + [False]


def test_open_routes_and_tours_without_a_depot():
    assert move(square(open_routes=True), PLAN, 3, 1, Target(route=0, position=2)).between == (2,)
    tour = RoutingProblem(coordinates=square().coordinates, depots=(), fleet=[VehicleType(count=1, depot=None)])
    assert move(tour, RoutingPlan((Route((0, 3, 1, 2)),)), 3, 0, Target(route=0)).report.cost == 16


def line(**fields):
    return RoutingProblem(coordinates=[[10 * at, 0] for at in range(5)], demand=[0, 2, 0, 2, 2], **fields)


def test_a_shipment_moves_as_a_pair():
    problem, plan = line(shipments=[Shipment(3, 2)]), RoutingPlan((Route((3, 2)), Route((1, 4))))
    moved = move(problem, plan, 2, 0, Target(route=1))
    assert (stops(moved), moved.report.valid) == ([(), (1, 3, 4, 2)], True)
    assert stops(move(problem, plan, 2, 0, Target(route=1, position=0)))[1] == (3, 2, 1, 4)
    assert stops(move(problem, plan, 3, 0, Target())) == [(), (1, 4)]
    backwards = move(problem, plan, 2, 0, Target(route=0, position=0))
    assert [violation.rule for violation in backwards.report.violations] == ["shipment"]


def test_reloads_stay_until_they_lead_to_nothing_and_come_when_needed():
    problem = line(fleet=[VehicleType(capacity=2, trips=3)])
    plan = RoutingPlan((Route((1, 0, 2, 3)), Route((4,))))
    assert stops(move(problem, plan, 2, 0, Target(route=1)))[0] == (1, 0, 3)
    assert stops(move(problem, plan, 1, 0, Target()))[0] == (2, 3)
    moved = move(problem, plan, 4, 1, Target(route=0))
    assert (stops(moved)[0].count(0), moved.report.valid) == (2, True)


def test_a_lock_or_a_skill_says_why_a_move_is_wrong():
    problem = square(
        vehicle=["", "", "", "2"], needs=["", "", "", "ramp"], fleet=[VehicleType(), VehicleType(has=("ramp",))]
    )
    best, *others = choices(problem, RoutingPlan((Route((1, 2)),)), 3)
    assert (best.target.vehicle, best.report.valid) == (1, True)
    assert all([v.rule for v in other.report.violations] == ["lock", "skills"] for other in others)


@pytest.mark.parametrize("seed", range(15))
def test_no_move_parts_a_shipment_or_loses_a_stop(seed):
    problem, plan = rich(seed, 6, chance=0.5), RoutingPlan()
    for stop in problem.stops.tolist():
        report = choices(problem, plan, stop)[0].report
        plan = report.plan
        assert not {violation.rule for violation in report.violations} & {"shipment", "repeated", "quantity", "depot"}
    assert not problem.stops.size or not report.unvisited
