import math

import pytest

import hormiga
from hormiga.routing.check import check
from hormiga.routing.explain import explain
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import Family, RoutingProblem, Shipment, VehicleType
from hormiga.run import Run

INF = math.inf


def line(*fleet, **fields):
    """A depot, and stops 10 and 20 away."""
    points = [[0, 0], [10, 0], [20, 0]]
    return RoutingProblem(coordinates=points, names=("", "", "Bakery"), fleet=fleet or (VehicleType(),), **fields)


@pytest.mark.parametrize(
    ("build", "impossible", "possible", "words"),
    [
        (lambda x: line(VehicleType(capacity=x), demand=[0, 1, 9]), 8.9, 9, '"Bakery": needs 9, but the largest'),
        (lambda x: line(close=[99, 99, x]), 19, 20, '"Bakery": closes at 19, but the earliest arrival'),
        (lambda x: line(close=[x, 99, 99]), 39, 40, "back at 40 at the earliest, but the depot closes at 39"),
        (lambda x: line(VehicleType(shift=x), service=[0, 0, 5]), 44, 45, "takes 45, but the working day is 44"),
        (lambda x: line(VehicleType(max_distance=x), open_routes=True), 19, 20, "covers 20, but a route may cover 19"),
        (lambda x: line(families=[Family((1, 2), x)]), 3, 2, "needs 3 visits, but has 2 members"),
        (lambda x: line(families=[Family((1, 2), x)], close=[99, 99, 5]), 2, 1, "only 1 of its members"),
        (lambda x: line(VehicleType(count=x)), 0, 1, "no vehicle"),
        (lambda x: line(VehicleType(count=1, capacity=x), demand=[0, 4, 5]), 8, 9, "need 9 in all, but it carries 8"),
        (lambda x: line(VehicleType(count=x, shift=99), service=[0, 55, 55]), 1, 2, "service alone takes 110"),
        (lambda x: RoutingProblem(distances=[[0, 1, INF], [1, 0, x], [1, 1, 0]]), INF, 1, "Stop 2: no road"),
    ],
)
def test_each_proof_holds_on_one_side_of_its_limit(build, impossible, possible, words):
    (reason,) = explain(build(impossible))
    assert words in reason
    assert reason.es != reason
    assert Run(build(impossible), iterations=1).result().status == "infeasible"
    assert explain(build(possible)) == []


def test_a_detour_that_arrives_in_time_is_no_proof():
    assert explain(RoutingProblem(distances=[[0, 1, 50], [1, 0, 1], [1, 1, 0]], close=[99, 99, 2])) == []


def test_stops_that_may_be_split_or_skipped_prove_nothing():
    assert explain(line(VehicleType(capacity=5), demand=[0, 1, 9], split=True)) == []
    assert explain(line(VehicleType(capacity=5), demand=[0, 1, 9], optional=[0, 0, 1])) == []


def test_bulky_stops_each_need_a_vehicle():
    problem = RoutingProblem(coordinates=[[0, 0]] * 4, demand=[0, 6, 6, 6], fleet=(VehicleType(count=2, capacity=10),))
    assert "3 stops each fill over half a vehicle, and it has 2" in explain(problem)[0]


def test_a_long_list_is_cut_short():
    reasons = explain(RoutingProblem(coordinates=[[0, 0]] * 21, demand=[9] * 21, fleet=(VehicleType(capacity=1),)))
    assert (len(reasons), reasons[-1]) == (9, "And 12 more.")


def half_done(**fields):
    """A parcel is picked up at A, and is still to be dropped at B. The far van costs ten times as much."""
    fleet = [VehicleType("near", 1), VehicleType("far", 1, distance_cost=10, **fields.pop("far", {}))]
    places = {"coordinates": [[0, 0], [1, 0], [2, 0]], "names": ("Depot", "A", "B"), "demand": [0, 1, 0]}
    return RoutingProblem(**places, fleet=fleet, shipments=[Shipment(1, 2)], **{"status": ("", "done", "")} | fields)


def test_a_parcel_stays_on_the_vehicle_that_picked_it_up():
    problem = half_done(vehicle=((), ("far",), ()))
    assert [fault.rule for fault in check(problem, RoutingPlan((Route((2,), None, 0),))).violations] == ["lock"]
    assert hormiga.solve(problem, iterations=1).cost == 40


@pytest.mark.parametrize("fields", [{"far": {"sealed": True}}, {"needs": ((), ("lift",), ())}])
def test_what_a_finished_pickup_needed_does_not_make_its_drop_impossible(fields):
    result = hormiga.solve(half_done(vehicle=((), (), ("far",)), **fields), iterations=1)
    assert (result.status, result.cost) == ("optimal", 40)


def test_ends_locked_to_two_vehicles_are_told_so():
    reasons = explain(half_done(status=None, vehicle=((), ("near",), ("far",))))
    assert all("leave no vehicle for both" in reason for reason in reasons) and len(reasons) == 2
