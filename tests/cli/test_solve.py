import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import hormiga as library
from hormiga.cli import flags
from hormiga.curriculum import options as curriculum_options
from hormiga.formats.curriculum import courses_sheet
from hormiga.formats.routing.sheets import stops_sheet
from hormiga.reading import FILE_OPTIONS, MAP_OPTIONS
from hormiga.routing import options as routing_options

EXACT = "solve stops.csv --method exhaustive"


def test_json_has_the_fixed_fields(hormiga):
    ran = hormiga("solve stops.csv --capacity 8 --iterations 20 --seed 3 --json")
    fixed = {"format": "hormiga-result", "version": 1, "kind": "routing", "method": "auto", "seed": 3, "cost": 22.8}
    assert ran.code == 0
    assert ran.json.items() >= fixed.items()
    assert ran.json["status"] in ("feasible", "optimal")
    assert {"seconds", "messages"} <= ran.json.keys()
    stops = [stop for route in ran.json["routes"] for stop in route["stops"]]
    assert sorted(stop["index"] for stop in stops) == [1, 2, 3, 4]
    assert all({"id", "quantity", "start"} <= stop.keys() for stop in stops)


def test_a_curriculum_gives_terms_and_a_bound(hormiga):
    result = hormiga("solve courses.csv --terms 2 --iterations 20 --json").json
    assert (result["kind"], result["status"], result["cost"], result["bound"]) == ("curriculum", "optimal", 6, 6)
    assert "A" in result["terms"][0]
    assert "B" in result["terms"][1]


@pytest.mark.parametrize(
    ("typed", "cost"),
    [
        ("", 22.8),
        ("--capacity 4", 32.8),
        ("--rounding round", 22),
        ("--open-routes", 11.4),
        ("--open-routes --vehicles 1", 16.4),
        ("--first 2", 10),
        ("--speed 60 --shift 13", 22.8),
    ],
)
def test_flags_shape_the_problem(hormiga, typed, cost):
    assert hormiga(f"{EXACT} {typed} --json").json["cost"] == pytest.approx(cost)


def test_the_summary_shows_the_plan_and_the_rounding_rule(hormiga):
    out = hormiga(f"{EXACT} --capacity 8").out
    assert "rounding exact" in out
    assert "Optimal: cost 22.8, 2 vehicles." in out
    assert "Óptimo: costo 22.8, 2 vehículos." in hormiga(f"{EXACT} --capacity 8 --lang es").out


def test_no_plan_exits_1_and_says_why(hormiga):
    ran = hormiga("solve stops.csv --capacity 3 --iterations 1 --json -o plan.sol")
    assert (ran.code, ran.json["status"], ran.json["cost"]) == (1, "infeasible", None)
    assert '"A"' in ran.json["messages"][0]
    assert not Path("plan.sol").exists()


def test_settings_may_come_before_the_file(hormiga):
    assert hormiga("solve --method ants --iterations 1 --set ants=2 beta=3 stops.csv").code == 0
    assert "beta" in hormiga("solve --method ants --set ants=2 beta=many stops.csv").err


@pytest.mark.parametrize("suffix", ["json", "sol", "csv", "xlsx"])
def test_a_saved_plan_can_be_checked(hormiga, suffix):
    assert hormiga(f"{EXACT} --capacity 8 -o plan.{suffix}").code == 0
    assert hormiga(f"check stops.csv plan.{suffix} --capacity 8 --json").json["cost"] == 22.8


def test_a_start_plan_shows_the_saving(hormiga):
    Path("today.sol").write_text("Route #1: 1\nRoute #2: 2\nRoute #3: 3\nRoute #4: 4\n")
    assert "Saving: 10 (30.5%)." in hormiga(f"{EXACT} --start today.sol").out


def test_a_curriculum_is_compared_with_the_plan_in_its_file(hormiga):
    out = hormiga("solve courses.csv --terms 2 --objective moves --iterations 50").out
    assert "B*" in out
    assert "Before: peak load 10, breaking 1 rule" in out


def test_each_degree_shows_its_loads(hormiga):
    courses = [{"id": "A", "credits": 4}, {"id": "B", "credits": 3, "prerequisites": ["A"]}]
    degrees = [{"name": "Major", "courses": ["A", "B"]}, {"name": "Minor", "courses": ["A"]}]
    Path("faculty.json").write_text(json.dumps({"terms": 2, "courses": courses, "degrees": degrees}))
    lines = [line.split() for line in hormiga("solve faculty.json --iterations 50").out.splitlines()]
    assert ["Major", "4", "3"] in lines
    assert ["Minor", "4", "0"] in lines


def test_every_option_of_the_library_has_a_flag():
    readers = (*stops_sheet.OPTIONS, *courses_sheet.OPTIONS, *FILE_OPTIONS, *MAP_OPTIONS, "strict")
    assert set(flags.OPTIONS) == {*readers, *routing_options._OPTIONS, *curriculum_options.OPTIONS} - {"locate"}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "usage"),
        ("plan stops.csv", "not one of"),
        ("solve", "Missing: FILE"),
        ("solve nothing.csv", "no such file"),
        ("solve .", "folder"),
        ("solve stops.csv --time soon", "needs a number"),
        ("solve stops.csv --time 0", "above 0"),
        ("solve stops.csv --time nan", "above 0"),
        ("solve stops.csv --time 1 --iterations 1", "cannot go with"),
        ("solve stops.csv --seed -1", "seed"),
        ("solve stops.csv --method magic", "exhaustive"),
        ("solve stops.csv --set ants", "KEY=VALUE"),
        ("solve stops.csv --terms 4", "does not apply"),
        ("solve courses.csv --split", "does not apply"),
        ("solve stops.csv --objective cheap", "cheap"),
        ("solve stops.csv --rounding up", "up"),
        ("solve stops.csv --vehicles 0", "vehicles"),
        ("solve stops.csv --fleet nothing.csv", "no such file"),
        ("solve stops.csv --colour red", "Not understood"),
        ("solve stops.csv -o plan.docx", ".geojson"),
        ("solve stops.csv -o stops.csv", "overwrite"),
        ("solve stops.csv -o nowhere/plan.json", "no folder"),
        ("solve stops.csv --format csv", "needs -o"),
        ("solve courses.csv -o plan.sol", ".xlsx"),
    ],
)
def test_bad_input_exits_2_with_a_message_in_either_language(hormiga, line, words):
    english = hormiga(line)
    assert (english.code, english.out) == (2, "")
    assert words in english.err
    spanish = hormiga(f"{line} --lang es")
    assert spanish.code == 2
    assert spanish.err != english.err


def test_a_fault_of_our_own_shows_no_traceback(hormiga, monkeypatch):
    monkeypatch.delenv("HORMIGA_DEBUG")
    monkeypatch.setattr("hormiga.cli.solve.solve", lambda *_, **__: 1 / 0)
    ran = hormiga(EXACT)
    assert (ran.code, "Internal error (ZeroDivisionError" in ran.err) == (2, True)


def test_names_cannot_steer_the_terminal(hormiga):
    problem = {"name": "\x1b[2Jwiped", "places": [{"x": 0, "y": 0}, {"x": 1, "y": 0}]}
    Path("odd.json").write_text(json.dumps(problem))
    out = hormiga("solve odd.json --method exhaustive").out
    assert "wiped" in out
    assert "\x1b" not in out


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_prints_the_best_plan():
    example = Path(__file__).parents[2] / "instances" / "capacity.vrp"
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "hormiga", "solve", str(example), "--time", "600", "--json"]
    environment = os.environ | {"PYTHONPATH": str(Path(library.__file__).parents[1]), "COLUMNS": "100"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment) as process:
        os.close(terminal)
        try:
            shown = b""
            while not any(b"best %d" % digit in shown for digit in range(10)):
                shown += os.read(screen, 1000)
            process.send_signal(signal.SIGINT)
            result = json.loads(process.communicate(timeout=60)[0])
        finally:
            process.kill()
            os.close(screen)
    assert b"Ctrl-C stops" in shown
    assert (process.returncode, result["status"]) == (0, "feasible")
    assert library.check(example, result).cost == result["cost"]
