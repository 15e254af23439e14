import pytest
from tests.page.test_dispatch import PLAN, call, opened

from hormiga.routing.fields import STOP_FIELDS, VEHICLE_FIELDS

TYPED = {"words": "a; b", "text": "Z", "switch": True, "whole": "3", "place": "none", "shipment": "C"}
TYPED["windows"] = "8:00-9:00; 10:00-11:00"


def take(instance, plan, stops, origin, word="Van", **target):
    return call("board.take", instance=instance, plan=plan, stops=stops, origin=origin, target=target, word=word)


def column(instance, key):
    fields = call("problems.describe", instance=instance)["view"]["stop_fields"]
    return next((field["values"] for field in fields if field["key"] == key), None)


@pytest.mark.parametrize(
    ("table", "action", "fields", "apart"),
    [
        ("stop_fields", "set_stop", STOP_FIELDS, {"lat", "lon", "x", "y"}),
        ("vehicle_fields", "set_vehicle", VEHICLE_FIELDS, {"breaks"}),
    ],
)
def test_every_field_has_a_column_that_shows_once_it_is_typed_in(table, action, fields, apart):
    instance = opened("name,x,y\nDepot,0,0\nA,0,4\nC,4,0\n")
    columns = call("board.columns", instance=instance)[table]
    assert {each["name"] for each in columns} >= {name for name, row in fields.items() if not row.sheet_only} - apart
    for each in columns:
        if each["name"] in ("type", "depot", "loaded"):  # these need a shipment, a second depot or a lock
            continue
        value = each["choices"][-1] if each["choices"] else TYPED.get(each["key"], TYPED.get(each["type"], "7"))
        arguments = {"index": int(action == "set_stop"), "field": each["key"], "value": value}
        edited = call("board.edit", instance=instance, plan=None, action=action, arguments=arguments)["instance"]
        assert each["key"] in [field["key"] for field in call("problems.describe", instance=edited)["view"][table]]


def test_a_move_locks_the_stop_and_a_second_move_overrules_the_lock():
    first = take(opened(), PLAN, [2], 0, route=1)
    assert column(first["instance"], "vehicle") == [[], [], ["Van 2"], []]
    second = take(first["instance"], first["plan"], [2], 1, route=0)
    assert (column(second["instance"], "vehicle")[2], second["broken"]) == (["Van 1"], [])


def test_a_move_within_a_route_locks_its_order():
    assert column(take(opened(), PLAN, [2], 0, route=0, position=0)["instance"], "sequence") == [0, 2, 1, 0]


def test_several_stops_go_to_one_new_route_and_need_not_be_locked():
    moved = take(opened(), PLAN, [1, 3], 0, word=None, vehicle=0)
    assert [sorted(stop["index"] for stop in route["stops"]) for route in moved["plan"]["routes"]] == [[2], [1, 3]]
    assert column(moved["instance"], "vehicle") is None
