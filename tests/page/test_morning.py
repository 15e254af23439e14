"""What a sheet leaves open, and what one day hands to the next."""

import json
from pathlib import Path

import pytest

import hormiga
from hormiga.page import instance_of, morning, routing_of, usual
from hormiga.routing.roads.straight import PACES
from hormiga.text import InputError

STOPS = """name,lat,lon,boxes
Depot,-25.3,-57.6,
North,-25.28,-57.61,5
South,-25.32,-57.61,4
School,-25.28,-57.59,4
Clinic,-25.32,-57.59,4
"""
PLAN = {"routes": [{"stops": [{"index": 1}, {"index": 3}]}, {"stops": [{"index": 2}, {"index": 4}]}]}


def opened(sheet=STOPS, options=None, **arguments):
    return morning.prepare(instance_of(hormiga.read(sheet.encode(), **options or {})), **arguments)


def answered(work, **answers):
    instance = work["instance"]
    for key, text in answers.items():
        instance = morning.answer(instance, next(each for each in work["asked"] if each["id"] == key), text)
    return instance


def asked(work):
    return [question["id"] for question in work["asked"]]


def memory(**answers):
    work = opened()
    return json.loads(json.dumps(morning.remember(answered(work, **answers), work["asked"])))


def test_no_route_leaves_at_midnight_or_unloads_in_no_time():
    work = opened()
    problem = routing_of(work["instance"])
    assert asked(work) == ["count", "capacity", "start", "service", "pace"]
    assert (problem.hours[0].tolist(), problem.service.tolist()) == ([480], [0, 5, 5, 5, 5])
    assert (problem.speed, work["recalled"]) == (PACES["country"], False)  # its stops are kilometres apart


def test_what_the_sheet_gives_is_neither_asked_nor_changed():
    sheet = "name,lat,lon,boxes,open,service\nDepot,1,1,,06:15,\nShop,1,1.01,2,,0\n"
    work = opened(sheet, {"vehicles": 2, "capacity": 3}, memories=[memory(count="7", start="9")], most=False)
    problem = routing_of(work["instance"])
    assert asked(work) == ["pace"]
    assert (problem.open[0], problem.service[1], problem.fleet[0].count, problem.serve) == (375, 0, 2, "all")


def test_points_on_a_plane_get_no_clock():
    work = opened("name,x,y\nDepot,0,0\nA,3,4\n")
    assert asked(work) == ["count"]
    assert not routing_of(work["instance"]).service.any()


def test_an_early_deadline_brings_the_start_forward():
    work = opened("name,lat,lon,close\nDepot,1,1,\nShop,1,1.05,07:00\n")
    assert routing_of(work["instance"]).open[0] == 300  # 24 minutes away


@pytest.mark.parametrize(("text", "start"), [("7", 420), ("730", 450), ("7.30", 450), ("07:30", 450), ("1 pm", 780)])
def test_a_start_is_read_as_people_type_it(text, start):
    assert routing_of(answered(opened(), start=text)).open[0] == start


@pytest.mark.parametrize(
    ("key", "text"),
    [("start", "soon"), ("start", "25:00"), ("start", ""), ("count", "2.5"), ("count", "0"), ("service", "-1"),
     ("capacity", "1,500"), ("capacity", "3 t"), ("capacity", "0")],
)  # fmt: skip
def test_a_bad_answer_is_quoted_back(key, text):
    with pytest.raises(InputError, match=f'"{text}" is not'):
        answered(opened(), **{key: text})


def test_a_stops_own_time_outlasts_a_new_answer():
    work = opened()
    work["instance"]["places"][2]["service"] = 30
    assert routing_of(answered(work, service="7,5")).service.tolist() == [0, 7.5, 30, 7.5, 7.5]


def test_tomorrow_has_the_fleet_and_the_times_of_the_same_depot_only():
    memories = [memory(count="2", capacity="9", start="6:45", service="3", pace="country")]
    work = opened(STOPS.replace("North", "Market"), memories=memories)
    problem = routing_of(work["instance"])
    (van,) = problem.fleet
    assert (van.count, van.capacity, problem.open[0], problem.service[1]) == (2, 9, 405, 3)
    assert (problem.speed, work["recalled"]) == (PACES["country"], True)
    assert not opened(STOPS.replace("-25.3,", "-25.31,"), memories=memories)["recalled"]
    assert routing_of(opened(STOPS.replace("boxes", "kg"), memories=memories)["instance"]).fleet[0].count is None


def test_a_remembered_fleet_brings_its_homes():
    work = opened()
    work["instance"]["places"].append({"id": "Ana", "depot": True, "lat": -25.35, "lon": -57.6})
    work["instance"] |= {"version": 2, "fleet": [{"name": "Ana", "count": 1, "depot": 0, "end": 5}]}
    shorter = STOPS.partition("School")[0]
    problem = routing_of(opened(shorter, memories=[morning.remember(work["instance"], work["asked"])])["instance"])
    assert (problem.ids[problem.ends[0]], problem.stops.tolist()) == ("Ana", [1, 2])


def test_version_1_of_a_remembered_day_is_recalled():
    (record,) = json.loads((Path(__file__).parents[1] / "browser/stored/usual-1.json").read_bytes()).values()
    work = opened(memories=[record["day"]])
    assert (routing_of(work["instance"]).fleet[0].count, usual.regulars(work["instance"], record["drivers"])) == (2, 4)


def test_reading_a_sheet_again_keeps_its_answers_and_rules():
    work = opened()
    before = {"instance": answered(work, count="2", start="7") | {"objective": "longest"}, "asked": work["asked"]}
    again = opened(options={"swap": True}, before=before, omitted=[9])
    problem = routing_of(again["instance"])
    assert (problem.fleet[0].count, problem.open[0], problem.objective, again["recalled"]) == (2, 420, "longest", False)
    assert problem.notes[-1].endswith("sheet: 9.")


@pytest.mark.parametrize("count", ["2", "3", ""])
def test_customers_name_their_usual_driver(count):
    known = usual.drivers(answered(opened(), count=count), PLAN, {})
    tomorrow = answered(opened(STOPS.replace("School", "Market") + "New,-25.3,-57.62,1\n"), count=count)
    assert usual.regulars(tomorrow, known) == 3
    problem = routing_of(usual.keep_drivers(tomorrow, known))
    assert problem.usual == ((), ("Van 1",), ("Van 2",), (), ("Van 2",), ())
    assert [vehicle.count for vehicle in problem.fleet] == {"2": [1, 1], "3": [1, 1, 1], "": [1, 1, None]}[count]
    assert usual.regulars(answered(opened(), count="1"), known) == 0


def test_like_vans_keep_their_numbers_whatever_the_order_of_their_routes():
    instance = answered(opened(), count="2")
    known = usual.drivers(instance, PLAN, {"away 0.000 0.000": "Van 2"})
    assert usual.drivers(instance, {"routes": PLAN["routes"][::-1]}, known) == known
    assert known["away 0.000 0.000"] == "Van 2"
