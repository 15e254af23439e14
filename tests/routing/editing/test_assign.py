from hormiga.routing.editing.assign import assign_vehicles
from hormiga.routing.plan import Route
from hormiga.routing.problem import RoutingProblem, VehicleType


def assigned(demands, *fleet):
    problem = RoutingProblem(coordinates=[[at, 0] for at in range(len(demands) + 1)], demand=[0, *demands], fleet=fleet)
    routes = [Route((stop,)) for stop in problem.stops.tolist()]
    plan = assign_vehicles(problem, routes, [list(range(len(fleet)))] * len(routes))
    return [route.vehicle for route in plan.routes]


def test_each_route_gets_the_cheapest_vehicle_that_fits():
    assert assigned([9, 2], VehicleType(capacity=9, fixed_cost=5), VehicleType(capacity=2)) == [0, 1]


def test_an_earlier_route_gives_way_to_one_that_has_no_other_choice():
    assert assigned([2, 9], VehicleType(count=1, capacity=9), VehicleType(count=1, capacity=2, fixed_cost=5)) == [1, 0]


def test_too_few_vehicles_still_give_a_plan_for_the_checker_to_judge():
    assert assigned([9, 9], VehicleType(count=1, capacity=2), VehicleType(count=1, capacity=9)) == [1, 1]
