"""Each rule of a delivery day on both sides of its limit, and what is said when it cannot be kept."""

import json

import pytest

import hormiga
from hormiga import InputError
from hormiga.formats.routing.routing_json import from_dict
from hormiga.routing.check import check
from hormiga.routing.explain import explain
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.result import result_fields
from hormiga.routing.unserved import unserved

pytestmark = pytest.mark.pyodide

PICKUP, DROP = ({"shipment": "S", "type": end} for end in ("pickup", "drop"))


def street(*stops, van=None, depot=None, **fields):
    """A depot at 0, and a stop every 10 along a line."""
    places = [{"x": 10 * at, "y": 0, **place} for at, place in enumerate((depot or {}, *stops))]
    return from_dict({"places": places, "fleet": [van or {}], **fields})


def driven(problem, *routes):
    return check(problem, RoutingPlan(tuple(map(Route, routes))))


def broken(problem, *routes):
    return [violation.rule for violation in driven(problem, *routes).violations]


LUNCH = {"duration": 5, "window": [12, 14]}
KEPT_AND_BROKEN = {
    "capacity": lambda n: street({"demand": [1, 2]}, {"demand": [1, 2]}, van={"capacity": [9, 4 - n]}),
    "capacity, collecting": lambda n: street({"collect": 3}, {"demand": 2}, van={"capacity": 5 - n}),
    "capacity, shipping": lambda n: street(PICKUP | {"demand": 3}, DROP, van={"capacity": 3 - n}),
    "backhaul": lambda n: street(*[{"demand": 1}, {"collect": 1}][:: 1 - 2 * n], collections="after"),
    "backhaul, only": lambda n: street({}, {"collect": 1}, collections=("after", "backhaul")[n]),
    "shipment": lambda n: street(*[PICKUP, DROP][:: 1 - 2 * n]),
    "window": lambda n: street({"window": [[0, 9], [30, 35]]}, {"close": 40 - n}),
    "window, released": lambda n: street({"close": 30}, {"ready": 20 + n}),
    "window, set up": lambda n: street({"setup": 5 + n}, {"close": 25}),
    "skills": lambda n: street({"needs": "Fridge; lift"}, {}, van={"has": ["fridge", "lift"][n:]}),
    "lock": lambda n: street({"vehicle": ("van", "bike")[n]}, {}, van={"name": "Van"}),
    "status": lambda n: street({"status": ("", "done")[n]}, {}),
    "hours": lambda n: street({}, {}, van={"open": 5, "close": 45 - n}),
    "hours, slowly": lambda n: street({}, {}, van={"close": 80 - n, "speed_factor": 0.5}),
    "break": lambda n: street({"close": 10}, {"close": 25 - n}, van={"breaks": [LUNCH]}),
    "break, loaded": lambda n: street({"close": 10}, {"demand": 1 + n}, van={"breaks": [LUNCH | {"max_load": 1}]}),
    "max-stops": lambda n: street({}, {}, van={"max_stops": 2 - n}),
    "max-driving": lambda n: street({"service": 9}, {}, van={"max_driving": 40 - n}),
}


@pytest.mark.parametrize("name", KEPT_AND_BROKEN)
def test_a_rule_on_both_sides_of_its_limit(name):
    assert [broken(KEPT_AND_BROKEN[name](n), (1, 2)) for n in (0, 1)] == [[], [name.partition(",")[0]]]


def test_a_shipment_rides_one_route():
    assert broken(street(PICKUP, DROP), (1,), (2,)) == ["shipment", "shipment"]


def test_a_reload_empties_and_fills_the_vehicle_and_waits_for_the_goods():
    van = {"capacity": 4, "trips": 2, "reload": 7}
    problem = street({"demand": 4, "collect": 3, "close": 10}, {"demand": 4, "ready": 30}, {}, van=van)
    route = driven(problem, (1, 0, 2, 3)).routes[0]
    assert [(call.index, call.start, call.on_board) for call in route.calls[:3]] == [
        (1, 10, (3,)),
        (0, 30, (4,)),
        (2, 57, (0,)),
    ]
    assert (route.load, route.waiting, route.path) == (4, 10, [0, 1, 0, 2, 3, 0])
    assert (broken(problem, (1, 0, 2, 3)), broken(problem, (1, 0, 2, 0, 3))) == ([], ["trips"])
    assert result_fields(problem, driven(problem, (1, 0, 2, 3)))["routes"][0]["reloads"][0]["after"] == 1


def test_a_split_visit_carries_its_share_of_every_load_and_may_return_on_another_trip():
    problem = street({"demand": [8, 2]}, van={"capacity": [6, 9], "trips": 2}, split=True)
    report = check(problem, RoutingPlan((Route((1, 0, 1), (6, 0, 2)),)))
    assert (report.valid, report.routes[0].peak) == (True, (6, 1.5))


def test_a_break_is_taken_on_the_road_only_when_it_must_be():
    def rest(window):
        problem = street({"close": 10}, {}, van={"breaks": [{"duration": 5, "window": window}]})
        (taken,) = driven(problem, (1, 2)).routes[0].breaks
        return taken.position, taken.start, taken.driven, taken.on_duty

    assert [rest([12, 14]), rest([12, 20]), rest([35, 90])] == [(1, 12, 2, True), (2, 20, 0, True), (2, 40, 20, False)]


def test_a_later_window_is_chosen_when_it_shortens_the_day():
    problem = street({"window": "10-12; 80-85"}, {"open": 100}, van={"shift": 50})
    assert (broken(problem, (1, 2)), driven(problem, (1, 2)).routes[0].departure) == ([], 75)


def test_set_up_is_spent_once_at_a_site():
    route = driven(street({"setup": 5}, {"x": 10, "setup": 5}, {"setup": 5}), (1, 2, 3)).routes[0]
    assert [visit.setup for visit in route.visits] == [5, 0, 5]


def test_every_cost_of_a_route():
    van = {"fixed_cost": 1, "distance_cost": 2, "stop_cost": 3, "driving_cost": 6, "task_cost": 60, "hour_cost": 600}
    profiles = {"bike": {"durations": [[0, 30], [30, 0]], "costs": [[0, 7], [0, 0]]}}
    van |= {"profile": "bike", "category": "slow", "end": "none"}
    problem = street({"service": 1, "service_by": {"slow": 4}}, van=van, profiles=profiles)
    assert driven(problem, (1,)).cost == 1 + 2 * 10 + 3 + 3 + 4 + 340 + 7


def test_a_route_may_start_and_end_anywhere_or_nowhere():
    def distance(**van):
        return driven(street({}, {"depot": True}, {"status": "done"}, van=van, depot={"depot": True}), (1,)).distance

    assert [distance(end=2), distance(start=3, end="none"), distance(start="none", end="none")] == [20, 20, 0]


def test_what_is_done_counts_for_its_family_and_a_shipment_picked_up_is_on_board():
    assert broken(street({"family": "F", "status": "done"}, {"family": "F"})) == []
    problem = street(PICKUP | {"demand": 3, "status": "done"}, DROP, van={"count": 1})
    assert (broken(problem, (2,)), driven(problem, (2,)).routes[0].on_board) == ([], (3,))
    assert street(PICKUP, DROP | {"status": "cancelled"}).stops.tolist() == []


def test_serving_the_most_ranks_priority_then_stops_then_cost():
    problem = street({}, {}, {"priority": 1}, serve="most")
    reports = [driven(problem, stops) for stops in ((1, 3), (3,), (1, 2), (1,), (2,))]
    assert all(report.valid for report in reports)
    assert sorted(reports, key=lambda report: report.rank) == reports


ONE = {"count": 1}


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (
            street({"demand": {"kg": 1, "pallets": 7}}, van={"capacity": {"pallets": 6}}),
            "needs 7 pallets, but the largest",
        ),
        (street({"collect": 7}, van={"capacity": 6}), "needs 7, but"),
        (street({"needs": "fridge"}), 'needs "fridge", and no vehicle'),
        (street({"vehicle": "Ana"}), 'is locked to "Ana", but there is no such'),
        (street({"ready": 25, "close": 30}), "its goods are ready at 25, so the earliest arrival is 35"),
        (street(DROP | {"close": 25}, PICKUP), "its pickup comes first, so the earliest arrival is 30"),
        (street({"close": 30}, van={"open": 25}), "work starts at 25"),
        (street({"window": "0-5; 50-60"}, van={"close": 55}), "finishes at 60 at the earliest, but work ends at 55"),
        (street({}, van={"max_driving": 19}), "takes 20 of driving"),
        (street(PICKUP, DROP, van={"max_stops": 1}), "may have 1 stops, and it takes 2"),
        (street({"collect": 1}, collections="backhaul"), "a trip may not only collect"),
        (street({}, {}, van=ONE | {"max_stops": 1}), "there are 2 stops, but it may make 1"),
        (street(*[{"collect": 2}] * 3, van=ONE | {"capacity": 2, "trips": 2}), "return 6 in all, but it carries 4"),
        (
            street(
                *[{"demand": 2, "needs": "cold"}] * 2, fleet=[{}, ONE | {"name": "Cool", "capacity": 3, "has": "cold"}]
            ),
            "can ride only on Cool, and that part of the fleet is too small",
        ),
    ],
)
def test_what_cannot_be_done_is_explained(problem, words):
    assert words in explain(problem)[0]


@pytest.mark.parametrize(
    ("last", "van", "words"),
    [
        ({"demand": 4}, {"capacity": 6}, "carries 8, above the capacity of 6. Room for another 2 would fit it in."),
        ({"demand": 9}, {"capacity": 6}, "Needs 9, but the largest vehicle carries 6."),
        ({}, {"max_stops": 1}, "Allowing 2 stops would fit it in."),
        ({"service": 10}, {"close": 52}, "Working until 55 would fit it in."),
        ({"demand": 4}, {"capacity": 6, "trips": 2}, "There is room for it on route 1."),
    ],
)
def test_a_stop_left_out_is_told_what_would_fit_it_in(last, van, words):
    problem = street({"demand": 4, "service": 5}, last, van=ONE | van, serve="most")
    (stop,) = unserved(problem, driven(problem, (1,)))
    assert (stop.index, stop.id, words in stop.reason, stop.reason.es != stop.reason) == (2, "2", True, True)


@pytest.mark.parametrize(
    ("stops", "fields", "words"),
    [
        ([PICKUP | {"family": "F"}, DROP], {}, "a shipment cannot be in a family"),
        ([PICKUP | {"ready": 5}, DROP], {}, "a shipment has no release time"),
        ([PICKUP | {"demand": 1}, DROP | {"demand": 2}], {}, "1 is picked up, but 2 is dropped"),
        ([PICKUP], {}, 'no place of type "drop"'),
        ([PICKUP, PICKUP], {}, "once each"),
        ([PICKUP | {"status": "done"}, DROP], {}, "Say of which vehicle"),
        ([{"demand": 1, "collect": 1}], {"collections": "after"}, "both receives and returns"),
        ([{}], {"depot": {"window": "1-2; 3-4"}}, "a depot cannot have several windows"),
        ([{"window": "5-4; 7-8"}], {}, "closes at 4, before it opens at 5"),
        ([{"window": "5-6; 7-8", "close": 3}], {}, "none of its windows"),
        ([{"priority": 101}], {}, "priority is 101. Use a number from 0 to 100"),
        ([{"status": "late"}], {}, "Use one of: done, cancelled"),
        ([{"demand": {"kgs": 1}}], {"van": {"capacity": {"kg": 1}}}, 'No vehicle has a capacity for "kgs"'),
        ([{}], {"van": {"close": 16, "breaks": [LUNCH]}}, "does not fit in its hours"),
        ([{}], {"van": {"end": 1}}, "which is not a depot"),
        ([{}], {"van": {"trips": 0}}, "trips is 0"),
    ],
)
def test_what_has_no_meaning_is_refused_by_name(stops, fields, words):
    with pytest.raises(InputError, match=words):
        street(*stops, **fields)


@pytest.mark.parametrize("far", [None, 50])
def test_splitting_counts_without_a_capacity_where_the_way_through_a_stop_is_shorter(far):
    distances = [[0, 1, far, far], [1, 0, 1, 1], [1, far, 0, far], [1, far, far, 0]]
    places = [{}, {"demand": 2}, {"demand": 1}, {"demand": 1}]
    document = {"split": True, "places": places, "fleet": [{"count": 2}], "distances": distances}
    problem = hormiga.read(json.dumps(document).encode())
    report = check(problem, RoutingPlan((Route((1, 2), (1, 1)), Route((1, 3), (1, 1)))))
    assert (report.valid, report.cost, explain(problem)) == (True, 6, [])
    result = hormiga.solve(problem, iterations=30)
    assert (result.status, result.cost) == ("optimal", 6)
