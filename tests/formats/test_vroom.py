"""VROOM's input and its answer. The recorded answers are pyvroom 1.15.2's own."""

import itertools
import json
from pathlib import Path

import pytest

import hormiga
from hormiga import documents

pytestmark = pytest.mark.pyodide

SAMPLES = Path(__file__).with_name("routing_samples")
SMALL = json.loads((SAMPLES / "vroom.json").read_text())
RECORDED = json.loads(Path(__file__).with_name("vroom_answers.json").read_text())
TIMES = SMALL["matrices"]["car"]["durations"]
MADRID = {
    "vehicles": [
        {"id": 1, "start": [-3.7, 40.4], "end": [-3.6, 40.5], "capacity": [1000, 5], "skills": [1], "max_tasks": 1},
        {"id": 2, "start": [-3.7, 40.4], "end": [-3.7, 40.4], "capacity": [1000, 5]},
    ],
    "jobs": [
        {"id": 1, "location": [-3.7, 40.41], "delivery": [100, 4], "skills": [1]},
        {"id": 2, "location": [-3.7, 40.42], "delivery": [100, 4]},
    ],
}


def read(document, **options):
    return hormiga.read(json.dumps(document).encode(), **options)


def small(job=(), vehicle=(), **top):
    return SMALL | {"jobs": [SMALL["jobs"][0] | dict(job)], "vehicles": [SMALL["vehicles"][0] | dict(vehicle)]} | top


def answer(problem, plan):
    result = hormiga.Result(problem, "feasible", hormiga.check(problem, plan))
    written = json.loads(documents.write(result, "vroom"))
    del written["summary"]["computing_times"]
    return written


@pytest.mark.parametrize("name", RECORDED)
def test_vrooms_own_routes_get_vrooms_own_answer_field_by_field(name):
    request, expected = RECORDED[name]["input"], RECORDED[name]["answer"]
    problem = hormiga.read(documents.write_problem(read(request, serve="most")))
    assert hormiga.check(problem, expected).violations == ()
    assert answer(problem, expected) == expected


def test_the_documented_example_with_a_matrix_is_answered_as_documented(benchmarks):
    folder = benchmarks / "rules/vroom"
    expected = json.loads((folder / "example_2_sol.json").read_text())
    assert answer(hormiga.read(folder / "example_2.json"), expected) == expected


def test_the_documented_examples_with_coordinates_keep_their_timestamps_and_steps(benchmarks):
    folder = benchmarks / "rules/vroom"
    problem, expected = hormiga.read(folder / "example_1.json", speed=70), (folder / "example_1_sol.json").read_bytes()
    assert hormiga.check(problem, expected).violations == ()
    for ours, theirs in zip(answer(problem, expected)["routes"], json.loads(expected)["routes"], strict=True):
        assert {*theirs} - {*ours} == {"geometry"}
        tasks = [[step for step in route["steps"] if step["type"] != "break"] for route in (ours, theirs)]
        for one, other in zip(*tasks, strict=True):
            assert one.keys() == other.keys()
            assert all(one.get(key) == other.get(key) for key in ("type", "id", "location", "load", "service"))
            assert 1600416000 <= one["arrival"] <= 1600430400
    given = hormiga.read(folder / "example_3.json")
    assert answer(given, given.start_plan)["routes"][0]["violations"] == [{"cause": "load"}]


def test_a_route_leaves_from_the_start_and_arrives_at_the_end():
    report = hormiga.check(read(SMALL), [[1]])
    assert (report.valid, report.cost, report.routes[0].load, report.routes[0].finish) == (True, 30, 3, 180)
    assert hormiga.check(read(small(vehicle={"end_index": None})), [[1]]).cost == 10


def test_a_result_of_the_first_release_finds_its_jobs_by_id():
    vehicles = [SMALL["vehicles"][0], {"id": 8, "start_index": 0, "end_index": 0}]  # were two depots, and now are one
    plan = {"routes": [{"vehicle": 1, "stops": [{"index": 2, "id": "11"}]}]}
    assert hormiga.check(read(SMALL | {"vehicles": vehicles}), plan).cost == 21


def test_distances_are_kept_and_seconds_are_not_passed_off_as_them():
    matrices = {"car": {"durations": TIMES, "distances": [[100 * time for time in row] for row in TIMES]}}
    report = hormiga.check(read(small(matrices=matrices)), [[1]])
    assert (report.cost, report.distance) == (30, 3000)
    assert "distance" not in answer(read(SMALL), [[1]])["summary"]


def test_empty_lists_say_nothing_and_unknown_fields_are_named():
    empty = {"skills": [], "time_windows": [], "delivery": [], "colour": "red"}
    problem = read(small(empty, {"skills": [], "breaks": [], "steps": [], "capacity": []}, shipments=[]))
    assert hormiga.check(problem, [[1]]).cost == 30
    assert '"jobs.colour"' in problem.notes[0]


def test_coordinates_alone_are_kept_and_the_straight_lines_are_owned_up_to():
    problem = read(MADRID)
    assert (problem.metric, problem.coordinates[1].tolist()) == ("great-circle", [-3.7, 40.41])
    assert "straight lines" in problem.notes[0]
    plans = ([{"vehicle": v, "stops": [s]} for v, s in enumerate(order)] for order in itertools.permutations((1, 2)))
    assert [hormiga.check(problem, {"routes": plan}).valid for plan in plans] == [True, False]


def test_steps_are_the_starting_plan():
    steps = [{"type": "start"}, {"type": "job", "id": 11}, {"type": "end"}]
    assert read(small(vehicle={"steps": steps})).start_plan.routes[0].stops == (1,)


def test_one_second_late_is_late_also_with_timestamps():
    def valid(closes):
        hours = {"time_window": [1_700_000_000, 1_700_009_000]}
        return hormiga.check(read(small({"time_windows": [[0, closes]]}, hours)), [[1]]).valid

    assert (valid(1_700_000_010), valid(1_700_000_009)) == (True, False)


def test_a_sheets_plan_is_answered_in_seconds_and_metres_and_read_back():
    problem = hormiga.read(b"name,lat,lon,open,service\nD,0,0,8:00,\nA,0,0.1,,5\n", speed=60)
    written = answer(problem, [[1]])
    step = written["routes"][0]["steps"][1]
    assert (step["id"], step["arrival"], step["service"], step["distance"]) == (1, 8 * 3600 + 667, 300, 11120)
    assert hormiga.check(problem, written).valid


@pytest.mark.parametrize(
    ("document", "says"),
    [
        (SMALL | {"jobs": SMALL["jobs"] * 2}, "jobs[1] has the id 11, as jobs[0] does"),
        (small(vehicle={"start_index": None, "start": [2, 48]}), "vehicles[0].start_index must be a row"),
        (small(vehicle={"start_index": None, "end_index": None}), "neither a start nor an end"),
        (small({"location_index": 3}), "jobs[0].location_index must be a row"),
        (small({"location_index": None}), "jobs[0] has no location_index"),
        (small({"delivery": [1, 2]}), "jobs[0].delivery must be a list of 1, like vehicles[0].capacity"),
        (small({"time_windows": [[5, 1]]}), "jobs[0].time_windows[0] must be [start, end]"),
        (small({"priority": 101}), "from 0 to 100"),
        (small(vehicle={"speed_factor": 0}), "speed_factor must be"),
        (small(vehicle={"profile": "bike"}), '"bike", which has no durations'),
        (small(vehicle={"costs": {"per_km": 1}}), "has no distances"),
        (small((), {"costs": {"per_hour": 1}}, matrices={"car": {"durations": TIMES, "costs": TIMES}}), "per_hour"),
        (small(vehicle={"steps": [{"type": "job", "id": 5}]}), "steps[0].id must be a job of this instance"),
        (small(shipments=[{}]), "shipments[0].pickup must be an object"),
        (small(matrices=None), 'has no "matrices"'),
        (MADRID | {"jobs": [{"id": 1, "location": [3, 140]}]}, "[longitude, latitude]"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_named_by_its_path(document, says):
    with pytest.raises(hormiga.InputError) as caught:
        read(document)
    assert says in caught.value.message
