import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hormiga

STOPS = b"name,x,y,demand\nDepot,0,0,0\nA,3,0,4\nB,5,0,4\nC,-2,0,4\nD,-6.4,0,4\n"
COURSES = b"id,credits,prerequisites,term\nA,4,,1\nB,4,A,1\nC,2,,1\nD,2,,2\n"
EXAMPLE = Path(__file__).parents[1] / "instances" / "capacity.vrp"


@pytest.fixture(scope="module")
def result():
    return hormiga.solve(hormiga.read(STOPS, open_routes=True), method="exhaustive")


def test_the_public_names():
    assert {"InputError", "Result", "check", "metrics", "plot", "read", "solve", "template", "write"} < {*dir(hormiga)}
    assert all(getattr(hormiga, name) for name in hormiga.__all__)


def test_the_types_are_those_of_what_is_returned(result):
    degree = hormiga.solve(hormiga.read(COURSES, terms=2), iterations=5)
    assert isinstance(result.problem, hormiga.RoutingProblem)
    assert isinstance(degree.report, hormiga.CurriculumReport)
    for each in (result, degree):
        assert all(
            map(isinstance, (each.problem, each.plan, each.report), (hormiga.Problem, hormiga.Plan, hormiga.Report))
        )
    assert hormiga.check(result.problem, hormiga.RoutingPlan((hormiga.Route((1, 2, 3, 4)),))).valid


def test_importing_loads_no_numpy():
    code = "import sys, hormiga; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=Path(hormiga.__file__).parents[1]).returncode == 0


def test_a_result_holds_the_checkers_figures(result):
    assert (result.status, result.cost, result.report.vehicles) == ("optimal", 11.4, 2)
    assert (result.best_known, result.gap) == (None, None)


def test_a_plan_is_taken_in_any_form(result, tmp_path):
    result.save(tmp_path / "plan.sol")
    document = result.to_dict()
    forms = [result, result.report, result.plan, document, json.dumps(document).encode(), tmp_path / "plan.sol"]
    assert {
        hormiga.check(result.problem, plan).cost for plan in (*forms, [[1, 2], [3, 4]], np.array([[1, 2], [3, 4]]))
    } == {11.4}
    with open(tmp_path / "plan.sol") as file:
        assert {hormiga.check(STOPS, plan).cost for plan in (file, result.rows(), pd.DataFrame(result.rows()))} == {
            22.8
        }


def test_a_file_is_read_as_the_result_was_solved_and_a_problem_is_taken_as_it_is(result):
    assert hormiga.check(STOPS, result).cost == hormiga.check(STOPS, result.to_dict()).cost == 11.4
    assert hormiga.check(hormiga.read(STOPS), result).cost == 22.8


def test_with_iterations_one_seed_gives_one_result():
    first, again, other = (hormiga.solve(EXAMPLE, iterations=2, seed=seed).plan for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("answer", [bool, np.bool_])
def test_progress_can_end_a_search(answer):
    seen = []

    def watch(result):
        seen.append(result.cost)
        return answer(result.cost is not None)

    assert hormiga.solve(EXAMPLE, time=600, progress=watch).cost == seen[-1]
    assert seen[-1] is not None


def test_a_problem_is_written_without_loss(result, tmp_path):
    hormiga.write(tmp_path / "day.json", result.problem)
    assert hormiga.check(tmp_path / "day.json", result.plan).cost == 11.4


def test_mistakes_raise_the_error_that_fits():
    with pytest.raises(hormiga.InputError, match="vehicels"):
        hormiga.read(STOPS, vehicels=3)
    with pytest.raises(hormiga.InputError, match="no such file"):
        hormiga.read("nothing.csv")
    with pytest.raises(hormiga.InputError, match="no plan"):
        hormiga.check(STOPS, hormiga.solve(hormiga.read(STOPS, capacity=1), iterations=1))
    for call in (lambda: hormiga.read(3), lambda: hormiga.solve(None), lambda: hormiga.check(STOPS, 3)):
        with pytest.raises(TypeError, match="Expected"):
            call()


def test_a_count_from_progress_does_not_end_a_search():
    assert hormiga.solve(EXAMPLE, iterations=60, progress=lambda _: 1).iterations == 60


def test_the_history_falls_to_the_results_cost():
    alone = [[stop] for stop in range(1, hormiga.read(EXAMPLE).size)]
    result = hormiga.solve(hormiga.read(EXAMPLE, vehicles="unlimited"), iterations=20, start=alone)
    seconds, costs = map(list, zip(*result.history, strict=True))
    assert seconds == sorted(seconds)
    assert costs == sorted(set(costs), reverse=True)
    assert (costs[0], costs[-1]) == (hormiga.check(result.problem, alone).cost, result.cost)


def test_rows_are_ready_for_a_frame():
    sheet = b"name,x,y,phone,optional,penalty\nDepot,0,0,,,\nA,3,0,555,,\nFar,90,0,556,yes,1\n"
    frame = pd.DataFrame(hormiga.solve(sheet, method="exhaustive").rows())
    assert frame[["name", "x", "phone"]].values.tolist() == [["A", 3, "555"], ["Far", 90, "556"]]
    assert frame.route.isna().tolist() == [False, True]
    terms = pd.DataFrame(hormiga.solve(hormiga.read(COURSES, terms=2), iterations=20).rows())
    assert terms.groupby("term").credits.sum().to_dict() == {1: 6, 2: 6}


def test_what_a_reader_assumed_is_in_the_messages():
    result = hormiga.solve(b"name,x,y\nNorth,0,0\nSouth,1,1\n", method="exhaustive")
    assert result.problem.notes
    assert list(result.messages) == result.to_dict()["messages"] == list(result.problem.notes)


def test_a_notebook_shows_the_plan_and_keeps_names_as_text():
    html = hormiga.solve(STOPS.replace(b"\nA,", b"\n<b>A,"), method="exhaustive")._repr_html_()
    assert all(part in html for part in ("<table>", "&lt;b&gt;A", "Optimal: cost 22.8"))
    assert "<b>" not in html


def test_an_objective_that_release_1_lacks_is_written_as_version_2(tmp_path):
    hormiga.write(tmp_path / "even.json", hormiga.read(b"x,y\n0,0\n3,4\n", objective="even", vehicles=2))
    assert json.loads((tmp_path / "even.json").read_bytes())["version"] == 2
