import math

import pytest

from hormiga.routing.check import check
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import Family, RoutingProblem, VehicleType
from hormiga.text import InputError


def box(vehicle=None, **fields):
    """The corners of a 3 by 4 box: once round is 14."""
    points = [[0, 0], [3, 0], [3, 4], [0, 4]]
    return RoutingProblem(coordinates=points, demand=[0, 1, 2, 3], fleet=(vehicle or VehicleType(),), **fields)


def plan(*routes):
    return RoutingPlan(tuple(route if isinstance(route, Route) else Route(route) for route in routes))


def rules(problem, *routes):
    return [violation.rule for violation in check(problem, plan(*routes)).violations]


@pytest.mark.parametrize(
    ("build", "limit", "rule"),
    [
        (lambda x: box(VehicleType(capacity=x)), 6, "capacity"),
        (lambda x: box(VehicleType(shift=x), service=[9, 1, 1, 1]), 17, "shift"),
        (lambda x: box(VehicleType(max_distance=x)), 14, "max-distance"),
        (lambda x: box(close=[99, 99, x, 99]), 7, "window"),
        (lambda x: box(close=[x, 99, 99, 99]), 14, "window"),
    ],
)
def test_a_limit_may_be_reached_but_not_passed(build, limit, rule):
    assert rules(build(limit), (1, 2, 3)) == []
    assert rules(build(limit - 1e-6), (1, 2, 3)) == [rule]


def test_each_stop_is_visited_once():
    assert rules(box(), (1, 2)) == ["missing"]
    assert rules(box(), (1, 2, 3), (2,)) == ["repeated"]
    assert rules(box(), (1, 0, 2, 3)) == ["depot"]
    assert rules(box(VehicleType(count=1)), (1,), (2, 3)) == ["vehicles"]


def test_split_quantities_add_up_to_the_demand():
    def shared(amount):
        return rules(box(split=True), Route((1, 2, 3), (1, 2, 1)), Route((3,), (amount,)))

    assert [shared(amount) for amount in (2, 1, 3, 0)] == [[], ["missing"], ["quantity"], ["quantity"]]


def test_a_family_has_exactly_its_visits():
    problem = box(families=[Family((1, 2, 3), 2)])
    assert [rules(problem, route) for route in ((1,), (1, 3), (1, 2, 3))] == [["family-short"], [], ["family"]]


def test_a_route_leaves_as_late_as_shortens_it():
    (route,) = check(box(open=[0, 0, 30, 0], close=[99, 10, 99, 99]), plan((1, 2, 3))).routes
    assert (route.departure, route.finish, [visit.start for visit in route.visits]) == (7, 37, [10, 30, 33])


def test_cost_counts_vehicles_and_skipped_stops():
    vehicle = VehicleType(fixed_cost=100, distance_cost=2, stop_cost=5)
    report = check(box(vehicle, optional=[0, 0, 0, 1], prize=[0, 50, 0, 7], penalty=[0, 0, 0, 1]), plan((1, 2), ()))
    assert (report.valid, report.distance, report.cost, report.profit) == (True, 12, 142, -85)


def test_an_open_route_does_not_return():
    assert check(box(open_routes=True, close=[1, 99, 99, 99]), plan((1, 2, 3))).cost == 10


def test_a_missing_road_is_named():
    problem = RoutingProblem(distances=[[0, 1, 1], [1, 0, math.inf], [1, 1, 0]])
    assert (rules(problem, (1, 2)), rules(problem, (2, 1))) == (["no-road"], [])


@pytest.mark.parametrize("route", [Route((4,)), Route((-1,)), Route((1,), vehicle=1), Route((1,), (math.nan,))])
def test_a_plan_of_another_instance_is_refused(route):
    with pytest.raises(InputError, match="belongs to this instance"):
        check(box(), plan(route))


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"service": [0, 0, -1, 0]}, "Stop 2: service is -1"),
        ({"open": [0, 5, 0, 0], "close": [9, 4, 9, 9]}, "Stop 1: closes at 4, before it opens at 5"),
        ({"prize": [1, 2]}, "one value for each of the 4 places"),
        ({"families": [Family((0, 1))]}, "is a depot"),
        ({"vehicle": VehicleType(depot=2)}, "not a depot"),
        ({"rounding": "nearest"}, "Choose one of"),
    ],
)
def test_a_problem_that_contradicts_itself_is_refused(fields, words):
    with pytest.raises(InputError, match=words):
        box(**fields)
