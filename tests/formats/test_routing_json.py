"""The instance document, and the project file that wraps it."""

import dataclasses
import json
import math
from pathlib import Path

import numpy as np
import pytest
from tests.routing.search.mixes import rich

import hormiga
from hormiga.documents import write_problem
from hormiga.doubts import Choice, Doubt, Fate
from hormiga.formats.routing.routing_json import from_dict
from hormiga.routing.check import check
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import BASIC_FEATURES, FEATURES, Break, Family, RoutingProblem, Shipment, VehicleType
from hormiga.text import Text

pytestmark = pytest.mark.pyodide

SAMPLES = Path(__file__).with_name("routing_samples")


def read(**document):
    return hormiga.read(json.dumps(document).encode())


def assert_same(one, other):
    for field in dataclasses.fields(RoutingProblem):
        values = [getattr(problem, field.name) for problem in (one, other)]
        if field.name == "profiles":
            values = [{name: vars(profile) for name, profile in profiles.items()} for profiles in values]
        np.testing.assert_equal(*values, err_msg=field.name)
    assert [note.es for note in one.notes] == [note.es for note in other.notes]
    assert list(one.columns) == list(other.columns)


def test_version_1_reads_and_is_written_back_as_it_was():
    problem = hormiga.read(SAMPLES / "instance-1.json")
    assert problem.fleet == (VehicleType("Van", 2, 7.5, 0, 10, 0.5, 2, 480, 90), VehicleType(depot=1))
    assert problem.families == (Family((3, 4), 1, "Kiosks"),)
    assert problem.coordinates[0].tolist() == [-57.6, -25.28]
    assert (problem.distance(0, 2), problem.distance(1, 2), problem.travel_time(2, 3)) == (5.5, math.inf, 4.5)
    assert problem.columns["phone"] == ("", "", "", "", "007")
    assert json.loads(write_problem(problem)) == json.loads((SAMPLES / "instance-1.json").read_bytes())


@pytest.mark.parametrize(
    "path", sorted({*SAMPLES.iterdir()} - {*SAMPLES.glob("*-answers.*")}), ids=lambda path: path.name
)
def test_every_format_survives_the_document(path):
    problem = hormiga.read(path)
    assert_same(problem, hormiga.read(write_problem(problem)))


def random_problem(rng):
    size = int(rng.integers(4, 9))

    def maybe(value, otherwise=None):
        return value if rng.random() < 0.5 else otherwise

    def matrix():
        return np.where(rng.random((size, size)) < 0.1, math.inf, rng.random((size, size)) * 50)

    def words():
        return tuple(str(word) for word in rng.choice(["", "a", "1", 'ñ "x"\n', "8:30", " "], size))

    depots = (0, size - 1) if rng.random() < 0.5 else (size - 1,)
    amounts = {key: maybe(rng.random(size) * 9) for key in ("demand", "open", "service", "prize", "penalty")}
    points = maybe(rng.normal(0, 70, (size, maybe(2, 3))))
    return RoutingProblem(
        name=words()[0],
        coordinates=points,
        metric=str(rng.choice(["euclidean", "great-circle", "geo", "att", "manhattan"])),
        rounding=maybe("ceil", "exact"),
        distances=matrix() if points is None else maybe(matrix()),
        durations=maybe(matrix()),
        speed=maybe(100 / 3),
        ids=maybe(words(), ()),
        names=maybe(words(), ()),
        depots=depots,
        close=maybe(np.where(rng.random(size) < 0.5, math.inf, 9 + rng.random(size))),
        optional=maybe(rng.random(size) < 0.5),
        families=maybe((Family((2,), 0, words()[0]), Family((), 1, words()[0]), Family((1,), 2, words()[0])), ()),
        fleet=tuple(VehicleType(words()[0], maybe(0), maybe(0.1, math.inf), d, *rng.random(3)) for d in depots),
        objective=maybe("longest", "distance"),
        columns=maybe({"z": words(), "": words()}, {}),
        notes=maybe((Text("one", "uno"),), ()),
        **{key: maybe(True, False) for key in ("clock", "split", "open_routes")},
        **amounts,
    )


def test_random_problems_survive_the_document():
    rng = np.random.default_rng(0)
    for _ in range(100):
        problem = random_problem(rng)
        assert_same(problem, hormiga.read(write_problem(problem)))


def test_a_short_document_takes_defaults_clock_times_and_depot_ids():
    places = [{"id": "hq", "x": 0, "y": 0}, {"x": 3, "y": 4, "open": "08:30", "service": "15 min", "family": "f"}]
    problem = read(places=places, fleet=[{"depot": "hq", "shift": "7h30"}])
    assert (problem.clock, problem.open[1], problem.service[1]) == (True, 510, 15)
    assert (problem.depots, problem.fleet, problem.families) == (
        (0,),
        (VehicleType(shift=450),),
        (Family((1,), 1, "f"),),
    )


def test_options_are_remembered_but_not_applied_twice():
    document = json.loads(write_problem(hormiga.read(SAMPLES / "solomon.txt", vehicles=2)))
    document["fleet"][0]["count"] = 5
    problem = hormiga.read(json.dumps(document).encode(), split=True)
    assert (problem.options, problem.fleet[0].count) == ({"vehicles": 2, "split": True}, 5)


def test_version_1_of_a_project_is_both_an_instance_and_a_plan():
    project = SAMPLES / "project-1.json"
    report = hormiga.check(project, project)
    assert (report.valid, report.cost, report.vehicles) == (True, 30, 2)


HOME = {"x": 0, "y": 0}


@pytest.mark.parametrize(
    ("document", "says"),
    [
        ({"version": 3, "novelty": 1}, "newer Hormiga"),
        ({"format": "hormiga-project", "version": 3}, "newer Hormiga"),
        ({"format": "hormiga-project"}, "instance must be an object"),
        ({"kind": "timetable"}, 'kind must be "routing" or "curriculum"'),
        ({"places": []}, "There are no places"),
        ({"places": {}}, "places must be a list"),
        ({"places": [HOME, {"x": 1}]}, "places[1].y must be a number"),
        ({"places": [HOME | {"demmand": 1}]}, 'Did you mean "demand"?'),
        ({"places": [HOME | {"demand": "5"}]}, "places[0].demand must be a number"),
        ({"places": [HOME | {"open": "soon"}]}, "a time such as"),
        ({"places": [HOME | {"open": 5, "close": 4}]}, "before it opens"),
        ({"places": [HOME | {"optional": 1}]}, "true or false"),
        ({"places": [{"lat": 120, "lon": 30}]}, "swapped"),
        ({"places": [HOME, {"lat": 1, "lon": 1}]}, "Use one pair"),
        ({"distances": [[0, 1]]}, "distances needs 1 rows"),
        ({"distances": [[-1]]}, "distances[0][0]"),
        ({"fleet": [{"depot": "hq"}]}, "fleet[0].depot"),
        ({"fleet": [{"count": 1.5}]}, "fleet[0].count must be a whole number"),
        ({"families": [{"name": "a"}, {"name": "a"}]}, "families[1].name"),
        ({"families": [{"name": "a"}], "places": [HOME, HOME | {"family": "A"}]}, "places[1].family must be one of"),
        ({"rounding": "up"}, 'Unknown rounding "up"'),
    ],
)
def test_a_fault_is_named_with_its_path(document, says):
    with pytest.raises(hormiga.InputError) as caught:
        read(**{"places": [HOME]} | document)
    assert says in caught.value.message


@pytest.mark.parametrize("seed", range(25))
def test_any_mix_of_rules_survives_the_document(seed):
    problem = rich(seed, 7, chance=0.5)
    again = hormiga.read(write_problem(problem))
    assert write_problem(again) == write_problem(problem)
    assert again.features == problem.features
    plan = RoutingPlan(tuple(Route(tuple(problem.stops.tolist()), None, v) for v in range(len(problem.fleet))))
    assert check(again, plan).routes == check(problem, plan).routes
    assert [v.rule for v in check(again, plan).violations] == [v.rule for v in check(problem, plan).violations]


def test_version_2_reads_and_is_written_back_as_it_was():
    problem = hormiga.read(SAMPLES / "instance-2.json")
    assert problem.features >= set(FEATURES) - BASIC_FEATURES
    assert (problem.shipments, problem.window[2]) == ((Shipment(4, 5, "Sofa"),), ((540, 780), (960, 1140)))
    assert problem.fleet[0].breaks == (Break(30, ((720, 840),), (500,), "Lunch"),)
    assert json.loads(write_problem(problem)) == json.loads((SAMPLES / "instance-2.json").read_bytes())


def test_labels_alone_do_not_make_a_version_2():
    doubt = Doubt(Text("Kg?", "¿Kg?"), "Kg", [Choice(Text("No", "No"), {"demand": None})])
    problem = RoutingProblem(coordinates=[[0, 0]], loads=("kg",), fates=[Fate("Kg", None, "fleet")], notes=[doubt])
    again = hormiga.read(write_problem(problem))
    assert json.loads(write_problem(problem))["version"] == 1
    assert (again.loads, again.fates, again.notes[0].choices) == (problem.loads, problem.fates, doubt.choices)


def test_a_dict_may_hold_numpy_and_a_matrix_alone_is_a_problem():
    matrix = np.array([[0, 2], [np.inf, 0]])
    assert from_dict({"distances": matrix}).distance_matrix().tolist() == matrix.tolist()
    places = ({}, {"demand": np.int64(3), "window": np.array([[1, 2], [4, 5]]), "optional": np.True_})
    problem = from_dict({"places": places, "distances": list(np.ones((2, 2)))})
    assert (problem.demand[1], problem.window[1], problem.optional[1]) == (3, ((1, 2), (4, 5)), True)
