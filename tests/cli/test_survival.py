"""Work and verdicts survive signals, closed pipes, failed runs and narrow code pages."""

import io
import json
import os
import signal
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

import hormiga as library
from hormiga.run import Run

EXAMPLE = Path(__file__).parents[2] / "instances" / "capacity.vrp"
ENDINGS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    return open(writer, "w", encoding="utf-8")


@pytest.mark.parametrize("ending", ENDINGS, ids=lambda ending: ending.name)
def test_any_ending_saves_the_best_plan(hormiga, monkeypatch, ending):
    advance = Run.advance

    def then_signal(search):
        advance(search, 0)
        if search.report and search.report.valid:
            signal.raise_signal(ending)

    monkeypatch.setattr(Run, "advance", then_signal)
    before = signal.signal(ending, signal.SIG_DFL)
    try:
        Path("big.vrp").write_bytes(EXAMPLE.read_bytes())
        ran = hormiga("solve big.vrp --time 600 -o plan.json")
        assert signal.getsignal(ending) == signal.SIG_DFL
    finally:
        signal.signal(ending, before)
    assert (ran.code, "Stopped early" in ran.err) == (0, True)
    assert library.check("big.vrp", "plan.json").valid


def test_ctrl_c_behind_a_pipe_that_it_closed_saves_the_plan(tmp_path):
    code = """
import signal, sys
from hormiga.cli import main
from hormiga.run import Run
advance = Run.advance
Run.advance = lambda run: (advance(run, 0), run.report and run.report.valid and signal.raise_signal(signal.SIGINT))
sys.exit(main())
"""
    command = [sys.executable, "-c", code, "solve", EXAMPLE, "--time", "600", "-o", tmp_path / "plan.json"]
    environment = os.environ | {"PYTHONPATH": str(Path(library.__file__).parents[1])}
    with closed_pipe() as pipe:
        done = subprocess.run(command, env=environment, stdout=pipe, stderr=pipe, timeout=300)
    assert done.returncode == 0
    assert library.check(EXAMPLE, tmp_path / "plan.json").valid


@pytest.mark.parametrize(
    ("flags", "code"), [("", 0), ("--capacity 1", 1), ("--capacity 1 --json", 1), ("--terms 2", 2)]
)
def test_a_closed_pipe_leaves_the_exit_code(hormiga, flags, code):
    Path("plan.sol").write_text("Route #1: 1 2 3 4\n")
    with closed_pipe() as out, closed_pipe() as err, redirect_stdout(out), redirect_stderr(err):
        assert hormiga(f"check stops.csv plan.sol {flags}").code == code


@pytest.mark.parametrize("suffix", ["json", "csv"])
@pytest.mark.parametrize("limits", ["--capacity 3", "--capacity 7 --vehicles 3"])
def test_a_run_without_a_plan_leaves_a_good_file(hormiga, suffix, limits):
    hormiga(f"solve stops.csv --method exhaustive -o good.{suffix}")
    good = Path(f"good.{suffix}").read_bytes()
    ran = hormiga(f"solve stops.csv --start good.{suffix} {limits} --iterations 5 -o good.{suffix}")
    assert (ran.code, Path(f"good.{suffix}").read_bytes()) == (1, good)
    assert "left as it was" in ran.err


def test_a_run_without_a_plan_replaces_only_its_like(hormiga):
    for capacity in ("3", "2"):
        hormiga(f"solve stops.csv --capacity {capacity} -o none.json")
        assert json.loads(Path("none.json").read_bytes())["options"] == {"capacity": capacity}


@pytest.mark.parametrize(("chosen", "shown"), [("", "Łódź".encode()), ("cp1252", b"\\u0141\xf3d\\u017a")])
def test_a_narrow_code_page_loses_no_letter(hormiga, monkeypatch, chosen, shown):
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    Path("pl.csv").write_text("name,x,y\nDepot,0,0\nŁódź,1,1\n", encoding="utf-8")
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), "cp1252")) as pipe:
        hormiga("solve pl.csv --method exhaustive")
    assert shown in pipe.buffer.getvalue()
