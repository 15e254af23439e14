"""Locks and replanning, on a street with the depot at 0 and a stop every 10."""

import pytest

import hormiga
from hormiga import InputError
from hormiga.formats.routing.routing_json import from_dict, to_dict
from hormiga.routing.check import check
from hormiga.routing.day import locking, progress, vans
from hormiga.routing.options import apply_options, time_of_day
from hormiga.routing.plan import Route, RoutingPlan


def street(*stops, **van):
    places = [{"x": 10 * at, "y": 0, "name": f"S{at}", **place} for at, place in enumerate(({}, *stops))]
    return from_dict({"places": places, "fleet": [van]})


def plan(*routes):
    return RoutingPlan(tuple(map(Route, routes)))


def driven(problem, **routes):
    named = (Route(stops, None, vans.find(problem, name.replace("_", " "))) for name, stops in routes.items())
    return check(problem, RoutingPlan(tuple(named)))


def broken(problem, **routes):
    return [violation.rule for violation in driven(problem, **routes).violations]


def test_naming_vans_keeps_the_fleet_and_the_locks_to_their_type():
    problem, routes = vans.named(street({"vehicle": "Truck"}, {}, name="Truck", count=3), plan((1,), (2,)))
    assert [(van.name, van.count) for van in problem.fleet] == [("Truck 1", 1), ("Truck 2", 1), ("Truck 3", 1)]
    assert problem.allowed.all() and check(problem, routes).valid
    assert vans.named(problem, routes) == (problem, routes)


def test_each_hold_forbids_more():
    def faults(hold):
        problem, _ = locking.hold_route(street({}, {}, {}), plan((2, 1), (3,)), 0, hold)
        problem = from_dict(to_dict(problem))
        moves = {"Van_1": (2,), "Van_2": (3, 1)}, {"Van_1": (1, 2), "Van_2": (3,)}, {"Van_1": (2, 3, 1)}
        return [broken(problem, **routes) for routes in moves]

    assert faults("stops") == [["lock"], [], []]
    assert faults("order") == [["lock"], ["sequence"], []]
    assert faults("route") == [["lock"], ["sequence"], ["lock"]]


def test_a_van_goes_on_from_its_last_done_stop_with_what_is_left_of_its_day():
    stop = {"demand": 1, "service": 5}
    day = street(stop, stop, stop, stop, capacity=2, trips=2, shift=200, max_stops=4, max_distance=130)
    before = check(day, plan((1, 2, 0, 3, 4))).routes[0]
    problem, routes = progress.mark_done(day, plan((1, 2, 0, 3, 4)), [1])
    after = check(from_dict(to_dict(problem)), routes)
    assert after.valid and after.routes[0].path == [1, 2, 0, 3, 4, 0]
    assert [visit.start for visit in after.routes[0].visits] == [visit.start for visit in before.visits[1:]]
    van = problem.fleet[0]
    assert (van.close, van.max_stops, van.max_distance, van.trips) == (200, 3, 120, 2)
    problem, routes = progress.mark_done(problem, routes, [2, 3])
    assert (problem.fleet[0].trips, problem.loaded.tolist()) == (1, [False, False, False, True, True])
    assert check(problem, routes).routes[0].path == [3, 4, 0]


def test_goods_stay_where_they_are():
    day = street({"demand": 1, "collect": 2}, {"demand": 1}, {"demand": 1}, {"collect": 2}, capacity=3)
    problem, _ = progress.from_now(*progress.mark_done(day, plan((1, 2), (3, 4)), [1]), now=0)
    assert broken(problem, Van_1=(2, 0, 3, 4)) == []
    assert broken(problem, Van_1=(0, 2), Van_2=(3, 4)) == ["on-board"]
    assert broken(problem, Van_2=(2, 3, 4)) == ["lock"]
    assert "on-board" in broken(problem, Van_1=(2, 3), Van_2=(4,))
    assert broken(problem, Van_1=(2, 4), Van_2=(3,)) == ["capacity"]


def test_a_parcel_on_a_van_that_is_out_is_not_handed_to_another():
    ends = [{"shipment": "S", "type": end} for end in ("pickup", "drop")]
    problem, routes = progress.mark_done(street(*ends, {"demand": 1}), plan((1, 2, 3)), [1])
    problem, routes = progress.take_out(problem, routes, 0)
    assert not routes.routes and (problem.vehicle[2], problem.vehicle[3]) == (("Van 1",), ())
    assert "loaded again at the depot" in problem.notes[-1]


def test_a_shared_stop_is_refused_by_name():
    problem = apply_options(street({"demand": 4}, capacity=3), split=True)
    with pytest.raises(InputError, match=r"S1.* is shared"):
        progress.mark_done(problem, RoutingPlan((Route((1,), (3,)), Route((1,), (1,)))), [1])


@pytest.mark.parametrize(("text", "time"), [("11:00", 660), ("11", 660), ("1:30 PM", 810), ("12 am", 0), (700, 700)])
def test_the_time_as_people_give_it(text, time):
    assert time_of_day(street({"open": "09:00"}), text) == time


MORNING = b"""Name,Lat,Lon,Demand,Opens,Closes,Service,Vehicle,Status
Depot,40.40,-3.70,,08:00,18:00,,,
A,40.42,-3.70,2,09:00,17:00,10,Ana,done
B,40.44,-3.70,2,09:00,17:00,10,Ana,done
C,40.38,-3.66,2,09:00,17:00,10,Ana,
D,40.38,-3.67,2,09:00,17:00,10,Bo,done
E,40.44,-3.71,2,09:00,17:00,10,Bo,
F,40.41,-3.75,2,09:00,17:00,10,Cy,done
G,40.42,-3.76,2,09:00,17:00,10,Cy,
H,40.42,-3.77,2,09:00,17:00,10,Cy,cancelled
Urgent,40.45,-3.70,2,,12:30,10,,
"""


def test_replanning_from_a_sheet():
    problem = hormiga.read(MORNING, vehicles=3, capacity=10, speed=30, now="11:00", out="Cy")
    result = hormiga.solve(problem, iterations=30)
    paths = {
        problem.vehicle_name(route.vehicle): [problem.names[place] for place in route.path]
        for route in result.report.routes
    }
    assert result.report.valid and min(route.departure for route in result.report.routes) >= 660
    assert set(paths) == {"Ana", "Bo"} and paths["Ana"][:2] == ["B", "C"] and paths["Bo"][:2] == ["D", "E"]
    for stop in ("G", "Urgent"):
        (path,) = (path for path in paths.values() if stop in path)
        assert "Depot" in path[: path.index(stop)]
    messages = sorted(change["message"] for change in result.to_dict()["changes"])
    assert messages[0].startswith("G: from Cy to") and messages[1].startswith("Urgent: new on") and len(messages) == 2
