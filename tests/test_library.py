import json
import subprocess
import sys
from pathlib import Path

import pytest

import hormiga

STOPS = b"name,x,y,demand\nDepot,0,0,0\nA,3,0,4\nB,5,0,4\nC,-2,0,4\nD,-6.4,0,4\n"
EXAMPLE = Path(__file__).parents[1] / "instances" / "capacity.vrp"


@pytest.fixture(scope="module")
def result():
    return hormiga.solve(hormiga.read(STOPS, open_routes=True), method="exhaustive")


def test_the_public_names():
    assert hormiga.__all__ == ["InputError", "Result", "check", "metrics", "read", "solve", "template", "write"]
    assert all(callable(getattr(hormiga, name)) for name in hormiga.__all__)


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
    assert {hormiga.check(result.problem, plan).cost for plan in (*forms, [[1, 2], [3, 4]])} == {11.4}


def test_a_file_is_read_as_the_result_was_solved_and_a_problem_is_taken_as_it_is(result):
    assert hormiga.check(STOPS, result).cost == hormiga.check(STOPS, result.to_dict()).cost == 11.4
    assert hormiga.check(hormiga.read(STOPS), result).cost == 22.8


def test_with_iterations_one_seed_gives_one_result():
    first, again, other = (hormiga.solve(EXAMPLE, iterations=2, seed=seed).plan for seed in (1, 1, 2))
    assert first == again != other


def test_progress_can_end_a_search():
    seen = []

    def watch(result):
        seen.append(result.cost)
        return result.cost is not None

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
    for call in (lambda: hormiga.read(3), lambda: hormiga.solve({}), lambda: hormiga.check(STOPS, 3)):
        with pytest.raises(TypeError, match="Expected"):
            call()
