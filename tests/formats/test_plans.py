"""Plans of routes as files."""

import dataclasses
import json

import pytest

import hormiga
from hormiga import documents
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.run import Result

pytestmark = pytest.mark.pyodide

LINE = RoutingProblem(coordinates=[[0, 0], [1, 0], [2, 0], [3, 0]], demand=[0, 1, 2, 3])
MIXED = dataclasses.replace(LINE, fleet=(VehicleType(count=2, capacity=2), VehicleType(count=1, capacity=5)))
ENDLESS = dataclasses.replace(LINE, fleet=(VehicleType(capacity=2), VehicleType(capacity=5, fixed_cost=1)))


def stops_in(text, problem=LINE):
    return [route.stops for route in documents.read_plan(problem, text.encode()).routes]


@pytest.mark.parametrize(
    "text",
    [
        "Route #1: 2 1\nRoute #2: 3\nCost 10",
        "Route #1: 2 1 \r\nRoute #2:\r\nRoute #3: 3\r\nCost: 10\r\nComment: optimal",
        "Instance name : line\nSolution\nRoute  1 : 2 1\nRoute  2 : 3\n",
        "Route 1: 0 2 1 0\nRoute 2: 0 3 0",
        "TYPE : TOUR\nTOUR_SECTION\n2\n1 4 1\n3\n-1\nEOF",
        '{"routes": [[2, 1], {"stops": [{"index": 3}]}]}',
    ],
)
def test_ways_of_writing_one_plan(text):
    assert sorted(stops_in(text)) == [(2, 1), (3,)]


def test_a_tour_uses_the_node_numbers_of_its_instance():
    problem = dataclasses.replace(LINE, ids=("0", "55", "110", "165"))
    assert stops_in("TOUR_SECTION\n110 0 165 55 -1", problem) == [(3, 1, 2)]


def test_route_k_of_a_mixed_fleet_belongs_to_vehicle_k():
    assert not hormiga.check(MIXED, b"Route #1: 2 3\nRoute #2: 1").valid
    assert hormiga.check(MIXED, b"Route #1: 1\nRoute #2:\nRoute #3: 2 3").valid


def test_routes_that_name_no_vehicle_get_one_that_fits():
    assert [route.vehicle for route in hormiga.check(MIXED, {"routes": [[2, 3], [1]]}).routes] == [1, 0]


@pytest.mark.parametrize("format", ["sol", "json"])
@pytest.mark.parametrize(
    ("problem", "routes"),
    [
        (LINE, [Route((3, 1, 2))]),
        (MIXED, [Route((1,)), Route((3, 2), vehicle=1)]),
        (ENDLESS, [Route((1,), vehicle=1), Route((3, 2), vehicle=1)]),
        (dataclasses.replace(LINE, split=True), [Route((1, 3), (1, 0.25)), Route((2, 3), (2, 2.75))]),
        (RoutingProblem(coordinates=[[0, 0]]), []),
    ],
)
def test_a_written_plan_reads_back(problem, routes, format):
    plan = RoutingPlan(tuple(routes))
    data = documents.write(Result(problem, "feasible", hormiga.check(problem, plan)), format)
    assert documents.read_plan(problem, data) == plan


def test_a_plan_that_breaks_a_rule_is_not_written_as_a_solution():
    with pytest.raises(hormiga.InputError, match="Save it as JSON"):
        documents.write(Result(LINE, "unknown", hormiga.check(LINE, {"routes": [[1]]})), "sol")


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("", "not a plan"),
        ("Route #1: 1 4", "Line 1: there is no place 4"),
        ("Route #1: 1\nRoute #1: 2", "Line 2: route 1 is given twice"),
        ("Route #1: 1\n2 3", "Line 2: expected a line such as"),
        ("Route #1: 1 x", '"x"'),
        ("Route #1: 1 2\nQuantities #1: 1", "Line 2: expected 2 values"),
        ("TOUR_SECTION\n1 5 -1", "Line 2: there is no node 5"),
        (json.dumps({"terms": []}), 'no "routes"'),
        (json.dumps({"format": "hormiga-project", "result": None}), 'no "routes"'),
        (json.dumps({"version": 3, "routes": []}), "newer Hormiga"),
        (json.dumps({"routes": [[9]]}), "routes[0].stops[0].index"),
        (json.dumps({"routes": [{"vehicle": 1, "stops": [1]}]}), "routes[0].vehicle"),
    ],
)
def test_a_fault_is_named(text, says):
    with pytest.raises(hormiga.InputError) as caught:
        stops_in(text)
    assert says in caught.value.message
