import math

import pytest

import hormiga
from hormiga import InputError
from hormiga.formats.routing.edits import Draft
from hormiga.routing.plan import Route, RoutingPlan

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
    assert (problem.durations, problem.speed, problem.notes) == (None, 40, ())


def test_the_warning_about_swapped_coordinates_follows_the_swap():
    swapped = edited("swap_axes", start=(hormiga.read(b"name,lat,lon\nDepot,-25.3,-57.6\n"), RoutingPlan()))
    assert any("look swapped" in note for note in swapped[0].notes)
    assert edited("swap_axes", start=swapped)[0].notes == ()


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
