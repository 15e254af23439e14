"""What a user can change on top of a routing file."""

import dataclasses
import json
import math
from pathlib import Path

import numpy as np
import pytest
from tests.routing.search.mixes import rich

import hormiga
from hormiga.documents import write_problem
from hormiga.routing.options import apply_options
from hormiga.routing.problem import Family, RoutingProblem, VehicleType
from hormiga.text import InputError

pytestmark = pytest.mark.pyodide

ROOT = Path(__file__).parents[2]
SOLOMON, EVERY_FIELD = ROOT / "instances/windows.txt", ROOT / "tests/formats/routing_samples/instance-1.json"
PAIR = RoutingProblem(coordinates=[[0, 0], [30, 0]], fleet=(VehicleType(count=1, capacity=5),))


@pytest.mark.parametrize("count", [25, 50])
def test_a_solomon_file_is_cut_to_its_first_customers(count):
    lines = SOLOMON.read_bytes().splitlines(keepends=True)
    cut, shortened = hormiga.read(SOLOMON, first=count), hormiga.read(b"".join(lines[: count - 100]))
    assert len(cut.stops) == count
    assert write_problem(dataclasses.replace(cut, options={})) == write_problem(shortened)


def test_cutting_keeps_depots_matrices_families_and_columns_in_step():
    problem = hormiga.read(EVERY_FIELD, first=2)
    assert (problem.ids, problem.durations.shape) == (("north", "south", "a", "b"), (4, 4))
    assert (problem.families[0].members, len(problem.columns["phone"])) == ((3,), 4)


def test_options_are_given_as_values_or_as_text():
    for options in ({"vehicles": 3, "capacity": 7.5, "speed": 60}, {"vehicles": "3", "capacity": "7.5", "speed": "60"}):
        problem = apply_options(PAIR, **options, split="true", open_routes=True, optional=1)
        assert (problem.fleet, problem.travel_time(0, 1)) == ((VehicleType(count=3, capacity=7.5),), 30)
        assert (problem.split, problem.open_routes, problem.optional.tolist()) == (True, True, [False, True])
    assert apply_options(PAIR, vehicles="unlimited", capacity=math.inf).fleet == (VehicleType(),)


@pytest.mark.parametrize("shift", [450, "450", "7:30", "7h30", "7.5h", "7,5 horas", "450 min"])
def test_ways_of_writing_a_working_day(shift):
    problem = apply_options(PAIR, shift=shift, speed=40)
    assert (problem.fleet[0].shift, problem.notes) == (450, ())


def test_hours_on_a_problem_without_minutes_are_remarked_on():
    assert "480 of the file's time units" in apply_options(PAIR, shift="8h").notes[0]


def test_options_are_recorded_as_json():
    fleet = b"name,count,capacity\nVan,9,500\n"
    problem = hormiga.read(SOLOMON, fleet=fleet, first=np.int64(5), shift=math.inf, split=None)
    assert problem.fleet[0].name == "Van"
    assert json.loads(json.dumps(problem.options, allow_nan=False)) == {"fleet": True, "first": 5, "shift": "inf"}


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"vehicles": 0}, "whole number from 1"),
        ({"vehicles": 2.5}, "whole number from 1"),
        ({"vehicles": 2}, "ambiguous"),
        ({"capacity": "nan"}, "above 0"),
        ({"shift": "all day"}, "such as 8h"),
        ({"shift": -1}, "such as 8h"),
        ({"speed": 30}, "its own travel times"),
        ({"split": "perhaps"}, "true or false"),
        ({"objective": "speed"}, "Choose one of"),
        ({"terms": 8}, '"terms" does not apply'),
        ({"family_vrp": -1}, "whole number from 0"),
    ],
)
def test_a_bad_option_is_named(options, says):
    with pytest.raises(hormiga.InputError, match=says):
        hormiga.read(EVERY_FIELD, **options)


def test_the_family_vrp_generator_draws_the_published_mix():
    size = 5001
    families = (Family(tuple(range(1, size)), 3),)
    tour = RoutingProblem(coordinates=np.zeros((size, 2)), families=families, fleet=(VehicleType(count=1),))
    problem = apply_options(tour, family_vrp=0)
    assert (problem.fleet, problem.families, problem.demand[0]) == ((VehicleType(capacity=1000),), families, 0)
    demand = problem.demand[1:]
    assert (demand.min(), demand.max(), (demand % 1).any()) == (1, 1000, False)
    assert np.histogram(demand, [1, 100, 600, 1000])[0] / len(demand) == pytest.approx([0.3, 0.5, 0.2], abs=0.02)
    assert (apply_options(tour, family_vrp=0).demand == problem.demand).all()
    assert (apply_options(tour, family_vrp=1).demand != problem.demand).any()


def test_the_family_vrp_generator_needs_families():
    with pytest.raises(hormiga.InputError, match="Open a family TSP"):
        apply_options(PAIR, family_vrp=1)


@pytest.mark.parametrize("capacity", ["Pallets=5, kg=900", "kg:900;pallets:5", {"kg": 900, "pallets": 5}, [900, 5]])
def test_a_capacity_for_each_load(capacity):
    problem = RoutingProblem(coordinates=[[0, 0]], loads=("kg", "pallets"))
    assert apply_options(problem, capacity=capacity).capacities[:, 0].tolist() == [900, 5]
    assert "no capacity for pallets" in apply_options(problem, capacity=900).notes[0]
    with pytest.raises(InputError, match="like kg=10,pallets=10"):
        apply_options(problem, capacity="litres=3")


@pytest.mark.parametrize("seed", range(10))
def test_the_first_stops_keep_their_rules_and_their_shipments_whole(seed):
    problem = rich(seed, 8, chance=0.6)
    small = apply_options(problem, first=3)
    kept = [int(key) for key in small.ids]
    first = problem.stops[:3].tolist()
    assert {kept[stop] for stop in small.stops} == {*first, *problem.partner[first].tolist()} - {-1}
    assert small.allowed.tolist() == problem.allowed[:, kept].tolist()
    assert small.shipped.tolist() == problem.shipped[:, kept].tolist()
    assert small.time_matrix(0).tolist() == problem.time_matrix(0)[kept][:, kept].tolist()
