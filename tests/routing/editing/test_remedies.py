import pytest

import hormiga
from hormiga.routing.check import check
from hormiga.routing.day.progress import mark_done
from hormiga.routing.editing.remedies import remedies, with_others
from hormiga.routing.plan import Route, RoutingPlan

PLAN = RoutingPlan((Route((1,)),))


def day(van, b=None, depot=None):
    """A is planned, 30 minutes from the depot. B, 20 further, and C beside it are not."""
    places = [{"x": 0, "y": 0, "open": "8:00"} | (depot or {}), {"x": 30, "y": 0, "demand": 4, "close": "8:35"}]
    places += [{"x": 50, "y": 0, "demand": 4} | (b or {}), {"x": 50, "y": 0, "demand": 4}]
    return hormiga.read({"places": places, "fleet": [{"count": 1} | van], "speed": 60, "serve": "most"})


@pytest.mark.parametrize(
    ("problem", "labels"),
    [
        (day({}), ["Put it on route 1"]),
        (day({"capacity": 4}), ["Add a vehicle", "Allow 2 trips"]),
        (day({"name": "Ana", "max_stops": 1}), ["Add a vehicle like Ana", "Allow 2 stops (Ana)"]),
        (day({"close": "9:00"}), ["Work until 09:45"]),
        (day({"shift": 60}, depot={"close": "9:00"}), ["Close the depot at 09:45; Lengthen the day to 01:45"]),
        (day({"max_driving": 60}), ["Allow 01:45 of driving"]),
        (day({"max_distance": 60}), ["Allow a distance of 100"]),
        (day({}, {"close": "8:40"}), ["Arrive late, by 09:00"]),
        (day({}, {"window": "7:00-7:30; 8:00-8:40"}), ["Arrive late, by 09:00"]),
        (day({"name": "Ana"}, {"vehicle": "Luis"}), ["Unlock it"]),
        (day({}, {"needs": "crane"}), []),
    ],
)
def test_each_offer_fits_the_stop_in_and_breaks_nothing(problem, labels):
    found = remedies(problem, PLAN, 2)
    assert [remedy.label for remedy in found] == labels
    for remedy in found:
        assert [(v.rule, v.stop) for v in check(remedy.problem, remedy.plan).violations] in ([], [("missing", 3)])
        assert check(remedy.problem, remedy.plan).missing == (3,)


def test_a_remedy_makes_room_for_others_too():
    (longer,) = remedies(day({"close": "9:00"}), PLAN, 2)
    assert check(longer.problem, with_others(longer.problem, longer.plan)).missing == ()


def test_a_van_on_the_road_is_not_copied_where_it_stands():
    problem, plan = mark_done(day({"capacity": 4}), PLAN, [1])
    sent = remedies(problem, plan, 2)[0]
    assert sent.label == "Send one more vehicle from the depot"
    assert [route.start for route in check(sent.problem, sent.plan).routes] == [0]
