import dataclasses
import math

import pytest
from tests.routing.search.mixes import rich

import hormiga
from hormiga import InputError
from hormiga.formats.routing.edits import Draft
from hormiga.formats.routing.routing_json import to_dict
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import NOWHERE, Break, Shipment
from hormiga.routing.subset import subset

STOPS = b"name,lat,lon,demand,open,phone\nDepot,40,-3,,8:00\nA,40.1,-3,1,,555\nB,40.2,-3,2\nC,40.3,-3,3,,777\n"
MATRIX = b"0,1,2,3\n4,0,5,6\n7,8,0,9\n10,11,12,0\n"
PLAN = RoutingPlan((Route((3, 1)), Route((2,))))


def edited(action, *arguments, start=None, **options):
    draft = Draft(*start or (hormiga.read(STOPS, **options), PLAN))
    getattr(draft, action)(*arguments)
    return draft.finish()


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        ("demand", "2,5", 2.5),
        ("demand", "1.125", 1.125),
        ("demand", "", 0),
        ("open", "2:15 pm", 855),
        ("open", "9", 540),
        ("close", "", math.inf),
        ("service", "9", 9),
    ],
)
def test_a_cell_takes_what_people_type(field, text, value):
    problem, plan = edited("set_stop", 1, field, text)
    assert (getattr(problem, field)[1], plan) == (value, PLAN)


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        ("demand", "1,250", "could be 1.250 or 1250"),
        ("demand", "-1", "not a number from 0"),
        ("open", "soon", "not a time"),
        ("lat", "", "not a coordinate"),
        ("lat", "95", "swapped"),
    ],
)
def test_a_bad_cell_is_refused(field, text, message):
    with pytest.raises(InputError, match=message):
        edited("set_stop", 1, field, text)


def test_removing_a_stop_renumbers_plan_matrix_and_columns():
    problem, plan = edited("remove_stop", 2, distances=MATRIX)
    assert (problem.ids, problem.columns["phone"]) == (("Depot", "A", "C"), ("", "555", "777"))
    assert problem.distances.tolist() == [[0, 1, 3], [4, 0, 6], [10, 11, 0]]
    assert plan == RoutingPlan((Route((2, 1)),))


def test_the_depot_is_changed_by_marking_another_and_unmarking_the_first():
    with pytest.raises(InputError, match="only depot"):
        edited("remove_stop", 0)
    both = edited("set_stop", 2, "depot", True, vehicles=3)
    assert ([v.depot for v in both[0].fleet], both[1]) == ([0, 2], RoutingPlan((Route((3, 1)),)))
    problem, _ = edited("remove_stop", 0, start=both)
    assert (problem.depots, [(v.depot, v.count) for v in problem.fleet]) == ((1,), [(1, 3)])


def test_a_new_stop_needs_distances():
    problem, _ = edited("add_stop", -3.12345678, 40.5, "Stop")
    assert (problem.names[4], problem.coordinates[4].tolist()) == ("Stop 4", [-3.123457, 40.5])
    with pytest.raises(InputError, match="no distances to a new stop"):
        edited("add_stop", -3, 40.5, "Stop", distances=MATRIX)


def test_dropping_a_matrix_drops_its_notes_and_restores_a_speed():
    problem, _ = edited("drop_matrices", durations=MATRIX)
    assert (problem.durations, problem.speed) == (None, 40)
    assert not any("matrix" in note for note in problem.notes)


def test_the_warning_about_swapped_coordinates_follows_the_swap():
    swapped = edited("swap_axes", start=(hormiga.read(b"name,lat,lon\nDepot,-25.3,-57.6\n"), RoutingPlan()))
    assert any("look swapped" in note for note in swapped[0].notes)
    assert not any("look swapped" in note for note in edited("swap_axes", start=swapped)[0].notes)


def test_vehicle_types_are_added_changed_and_removed():
    two = edited("add_vehicle", capacity=9)
    problem, _ = edited("set_vehicle", 1, "shift", "7,5", start=two)
    assert [(v.count, v.capacity, v.shift) for v in problem.fleet] == [(None, 9, math.inf), (1, 9, 450)]
    mixed = problem, RoutingPlan((Route((3, 1)), Route((2,), None, 1)))
    assert edited("remove_vehicle", 0, start=mixed)[1] == RoutingPlan((Route((2,)),))
    with pytest.raises(InputError, match="not a whole number"):
        edited("set_vehicle", 0, "count", "2.5")


def test_a_new_demand_reaches_a_plan_with_quantities():
    start = hormiga.read(STOPS, split=True), RoutingPlan((Route((3, 1, 2), (3.0, 1.0, 2.0)),))
    assert hormiga.check(*edited("set_stop", 1, "demand", "4", start=start)).valid


def test_removing_a_familys_last_member_removes_the_family():
    start = hormiga.read(b"name,x,y,family\nDepot,0,0\nA,1,1,f\nB,2,2,g\n"), RoutingPlan()
    assert [family.name for family in edited("remove_stop", 1, start=start)[0].families] == ["g"]


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        ("window", "9-1; 4-7 pm", ((540, 780), (960, 1140))),
        ("needs", "fridge, tail lift", ("fridge", "tail lift")),
        ("ready", "9", 540),
        ("setup", "9", 9),
        ("priority", "80", 80),
    ],
)
def test_the_cells_of_the_other_rules(field, text, value):
    assert getattr(edited("set_stop", 1, field, text)[0], field)[1] == value


@pytest.mark.parametrize(
    ("field", "text", "changes"),
    [
        ("close", "14", {"close": 840}),
        ("max_driving", "4:30", {"max_driving": 270}),
        ("trips", "∞", {"trips": None}),
        ("end", "none", {"end": NOWHERE}),
        ("break_window", "12:00-14:00", {"breaks": (Break(30, ((720, 840),)),)}),
        ("break", "", {}),
        ("has", "fridge", {"has": ("fridge",)}),
    ],
)
def test_the_cells_of_a_vehicle(field, text, changes):
    before = hormiga.read(STOPS).fleet[0]
    assert edited("set_vehicle", 0, field, text)[0].fleet == (dataclasses.replace(before, **changes),)


def test_a_second_load():
    start = edited("set_stop", 2, "demand:pallets", "4", start=edited("add_load", "pallets"))
    problem, _ = edited("set_vehicle", 0, "capacity:pallets", "6", start=start)
    assert (problem.demands[:, 2].tolist(), problem.capacities[:, 0].tolist()) == ([2, 4], [math.inf, 6])


def test_a_stop_that_is_done_leaves_the_plan():
    assert edited("set_stop", 3, "status", "Done")[1] == RoutingPlan((Route((1,)), Route((2,))))


def test_a_shipment_is_made_by_naming_its_drop_and_removed_whole():
    start = edited("set_stop", 2, "shipment", "a", start=edited("set_stop", 1, "demand", ""))
    assert start[0].shipments == (Shipment(2, 1, "1"),)
    assert edited("set_stop", 2, "type", "drop", start=start)[0].shipments == (Shipment(1, 2, "1"),)
    assert edited("set_stop", 1, "shipment", "", start=start)[0].shipments == ()
    assert edited("remove_stop", 1, start=start)[0].names == ("Depot", "C")


def test_a_lock_follows_its_vehicle():
    start = edited("set_stop", 1, "vehicle", "2", start=edited("add_vehicle"))
    assert edited("set_vehicle", 1, "name", "Ana", start=start)[0].vehicle[1] == ("Ana",)
    assert [edited("remove_vehicle", index, start=start)[0].vehicle[1] for index in (0, 1)] == [("1",), ()]


@pytest.mark.parametrize("seed", range(10))
def test_removing_a_stop_changes_nothing_else_under_any_rules(seed):
    problem = rich(seed, 5, chance=0.5)
    gone = int(problem.stops[0])
    kept = [place for place in range(problem.size) if place not in (gone, problem.partner[gone])]
    after, expected = edited("remove_stop", gone, start=(problem, RoutingPlan()))[0], subset(problem, kept)
    written, wanted = to_dict(after), to_dict(expected)
    for key in ("fleet", "distances", "profiles", "loads"):
        assert written.get(key) == wanted.get(key)
    assert (after.window, after.shipments, after.needs) == (expected.window, expected.shipments, expected.needs)
