import json
from pathlib import Path

import pytest

MATRIX = ",Depot,A,B,C,D\nDepot,0,1,9,9,9\nA,9,0,1,9,9\nB,9,9,0,1,9\nC,9,9,9,0,1\nD,1,9,9,9,0\n"


def test_a_broken_rule_exits_1_and_is_named(hormiga):
    Path("plan.sol").write_text("Route #1: 1 2 3\n")
    ran = hormiga("check stops.csv plan.sol --capacity 8")
    assert ran.code == 1
    assert "carries 12, above the capacity of 8" in ran.out
    verdict = hormiga("check stops.csv plan.sol --capacity 8 --json --lang es").json
    assert (verdict["format"], verdict["valid"], verdict["cost"]) == ("hormiga-check", False, 14)
    assert "queda sin visitar" in verdict["violations"][1]


@pytest.mark.parametrize(
    "line",
    [
        "stops.csv --split --capacity 3",
        "stops.csv --open-routes --rounding round",
        "stops.csv --first 2 --objective fleet",
        "stops.csv --objective pareto --capacity 8 --method exhaustive",
        "stops.csv --column x=y --column y=x --column demand=",
        "stops.csv --distances matrix.csv",
        "courses.csv --terms 3 --passed A --pin C=3 --term-limit 1:max_credits=2",
    ],
)
def test_a_result_is_checked_under_the_options_it_was_solved_with(hormiga, line):
    Path("matrix.csv").write_text(MATRIX)
    solved = hormiga(f"solve {line} --iterations 5 --json -o result.json").json
    checked = hormiga(f"check {line.split()[0]} result.json --json")
    assert (checked.code, checked.json["cost"]) == (0, solved["cost"])
    assert checked.json["options"] == solved["options"]


def test_a_flag_overrides_the_recorded_option(hormiga):
    hormiga("solve stops.csv --method exhaustive --capacity 8 --open-routes -o result.json")
    ran = hormiga("check stops.csv result.json --capacity 4")
    assert ran.code == 1
    assert "as it was solved, with --open-routes." in ran.out


def test_a_matrix_that_has_moved_is_asked_for(hormiga):
    Path("matrix.csv").write_text(MATRIX)
    hormiga("solve stops.csv --method exhaustive --distances matrix.csv -o result.json")
    Path("matrix.csv").rename("moved.csv")
    ran = hormiga("check stops.csv result.json")
    assert (ran.code, "--distances matrix.csv" in ran.err) == (2, True)
    assert hormiga("check stops.csv result.json --distances moved.csv --json").json["cost"] == 5


def test_every_plan_of_a_front_is_checked(hormiga):
    result = hormiga("solve stops.csv --method exhaustive --objective pareto --json").json
    result["front"][0]["routes"][0]["stops"].pop()
    Path("result.json").write_text(json.dumps(result))
    ran = hormiga("check stops.csv result.json")
    assert (ran.code, "Front, plan 1" in ran.out) == (1, True)


def test_a_stated_cost_is_traced_to_its_rounding(hormiga):
    Path("plan.sol").write_text("Route #1: 1 2\nRoute #2: 3 4\nCost 22\n")
    ran = hormiga("check stops.csv plan.sol")
    assert ran.code == 0
    assert "it costs 22.8. It costs 22 with --rounding round." in ran.out


def test_a_file_that_holds_a_plan_needs_no_other(hormiga):
    assert hormiga("check courses.csv").code == 1  # B shares a term with its prerequisite
    assert hormiga("check stops.csv").code == 2
    project = {"format": "hormiga-project", "version": 1, "instance": hormiga("convert stops.csv").json}
    Path("work.json").write_text(json.dumps(project | {"result": {"routes": [[1, 2], [3, 4]]}}))
    assert hormiga("check work.json --json").json["cost"] == 22.8


@pytest.mark.parametrize(
    "plan",
    [
        "",
        "hello",
        "Route #1: 99",
        '{"routes": 3}',
        '{"routes": [[1]], "options": {"capacity": []}}',
        '{"routes": [[1]], "options": {"data": 1, "problem": 2}}',
        '{"routes": [[1]], "options": {"fleet": 5}}',
        '{"routes": [[1]], "options": {"columns": 5}}',
        '{"routes": [[1]], "options": {"columns": {"x": 5}}}',
        '{"routes": [[1]], "options": {"sheet": []}}',
        '{"routes": [[1]], "front": [null]}',
        '{"routes": [[1]], "rounding": "up"}',
        '{"terms": [["A"]]}',
    ],
)
def test_a_file_that_is_no_plan_exits_2(hormiga, plan):
    Path("plan.txt").write_text(plan)
    ran = hormiga("check stops.csv plan.txt")
    assert (ran.code, ran.out, bool(ran.err)) == (2, "", True)
