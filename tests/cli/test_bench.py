import csv
import os
import sys
from pathlib import Path

import pytest

import hormiga as library
from hormiga.lab import grid

GRID = "bench stops.csv --capacity 8 --method exhaustive,ants --set ants=2,3 --seeds 2 --iterations 1"


def table(path="bench.csv"):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def outcomes(path):
    return sorted((row["run"], row["status"], row["cost"]) for row in table(path))


def test_a_grid_gives_a_row_per_run(hormiga):
    ran = hormiga(f"{GRID} --jobs 1")
    settings = [("exhaustive", ""), ("ants", "ants=2"), ("ants", "ants=3")]
    assert ran.code == 0
    assert [(row["method"], row["parameters"], row["seed"]) for row in table()] == [
        (*setting, seed) for seed in "01" for setting in settings
    ]
    assert ran.out.splitlines()[1].split()[:6] == ["stops", "exhaustive", "2/2", "22.80", "22.80", "0.00"]


def test_an_interrupted_bench_goes_on_where_it_stopped(hormiga, monkeypatch):
    runs = []

    def execute(task):
        runs.append(task.key)
        if len(runs) == 3:
            raise KeyboardInterrupt
        return grid.execute(task)

    monkeypatch.setattr("hormiga.lab.workers.execute", execute)
    assert hormiga(f"{GRID} --jobs 1").code == 130
    assert len(table()) == 2
    with open("bench.csv", "a") as file:
        file.write("stops,ants,ants=3,0,feas")  # as a power cut leaves it
    assert hormiga(f"{GRID} --jobs 1").code == 0
    assert len(runs) == 7
    assert sorted(row["run"] for row in table()) == sorted(set(runs))


def test_other_rules_are_other_runs(hormiga):
    for capacity in (8, 4, 8):
        hormiga(f"bench stops.csv --method exhaustive --capacity {capacity}")
    assert [row["cost"] for row in table()] == ["22.8", "32.8"]


def test_a_refusal_is_a_row_and_the_rest_go_on(hormiga):
    ran = hormiga("bench stops.csv --objective longest --method tabu,exhaustive --jobs 1")
    assert [row["status"] for row in table()] == ["refused", "optimal"]
    assert "cannot handle" in ran.err


def test_a_folder_stands_for_the_problems_in_it(hormiga):
    Path("notes.txt").write_text("Nothing to solve here.")
    ran = hormiga("bench . --iterations 2 --jobs 1")
    assert [row["instance"] for row in table()] == ["courses", "stops"]
    assert (ran.code, "Left out notes.txt" in ran.err) == (0, True)
    assert hormiga("bench stops.csv notes.txt").code == 2


def test_a_terminal_gets_a_progress_bar(hormiga, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "[##########----------]  50%  1/2" in hormiga("bench stops.csv --method exhaustive --seeds 2 --jobs 1").err


@pytest.mark.parametrize(
    "flags",
    [
        "--preset best",
        "--mechanisms",
        "--report bench.csv",
        "--report x.pdf",
        "--set nothing=1",
        "--method ants --set ants=-1",
        "--seeds 0",
        "--time -1",
        "-o courses.csv",
        "-o x.txt",
    ],
)
def test_bad_input_is_found_before_any_run(hormiga, flags):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert hormiga(f"bench stops.csv {flags}").code == 2
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_processes_give_what_one_process_does(hormiga, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(library.__file__).parents[1]), os.pathsep)
    hormiga(f"{GRID} --jobs 1 -o one.csv")
    assert hormiga(f"{GRID} --jobs 2 -o two.csv").code == 0
    assert outcomes("two.csv") == outcomes("one.csv")


def test_a_dask_cluster_gives_what_one_process_does(hormiga):
    from distributed import LocalCluster

    hormiga(f"{GRID} --jobs 1 -o one.csv")
    loopback = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **loopback) as cluster:
        assert hormiga(f"{GRID} --scheduler {cluster.scheduler_address} -o dask.csv").code == 0
        assert cluster.workers[0].state.executed_count == 6
    assert outcomes("dask.csv") == outcomes("one.csv")


def test_without_dask_the_extra_is_named(hormiga, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    ran = hormiga(f"{GRID} --scheduler unused")
    assert (ran.code, "`dask` extra" in ran.err) == (2, True)


def test_wildcards_that_the_shell_left_are_expanded(hormiga):
    assert "2/2 runs" in hormiga("bench *s.csv --iterations 1 --jobs 1").err


def test_presets_race_and_a_method_with_one_runs_once(hormiga):
    ran = hormiga("bench stops.csv --method ants,exhaustive --preset tuned,published --iterations 1 --jobs 1")
    settings = [("ants", ""), ("ants", "preset=published"), ("exhaustive", "")]
    assert [(row["method"], row["parameters"]) for row in table()] == settings
    assert "exhaustive has no published preset" in ran.err
    assert "too few runs to tell" in ran.out


MINE = """
from __future__ import annotations
import dataclasses

@dataclasses.dataclass
class Side:
    stops: list[int]

def pairs(problem, joined=True, share=1):
    yield [[1, 2, 3, 4]]
    yield [Side([1, 2 // share]).stops, [3, 4]] if joined else [[1], [2], [3], [4]]
"""
OWN = "bench stops.csv --capacity 8 --method mine.py:pairs"


@pytest.fixture
def mine(hormiga, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path])
    Path("mine.py").write_text(MINE)


@pytest.mark.usefixtures("mine")
def test_ones_own_method_runs_on_processes_with_and_without_its_mechanisms(hormiga, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(library.__file__).parents[1]), os.pathsep)
    ran = hormiga(f"{OWN} --mechanisms --seeds 6 --jobs 2 --report verdicts.csv --report verdicts.svg")
    assert [(row["parameters"], row["mean"], row["verdict"]) for row in table("verdicts.csv")] == [
        ("", "22.8", ""),
        ("without=joined", "32.8", "worse"),
    ]
    assert (ran.code, "broke a rule in 1/2 plans" in ran.err) == (0, True)
    assert "worse without it" in Path("verdicts.svg").read_text()
    assert hormiga(f"{OWN} --mechanisms --seeds 6").out == ran.out  # from the table alone


@pytest.mark.usefixtures("mine")
def test_an_edited_method_runs_again_and_a_crash_names_its_line(hormiga):
    assert hormiga("solve stops.csv --capacity 8 --method mine.py:pairs --json").json["cost"] == 22.8
    hormiga(OWN)
    Path("mine.py").write_text(MINE.replace("share=1", "share=0"))
    for command, code in ((OWN, 1), ("solve stops.csv --method mine.py:pairs", 2)):
        ran = hormiga(command)
        assert (ran.code, "failed in iteration 2 (mine.py:11): ZeroDivisionError" in ran.err) == (code, True)
    assert [row["status"] for row in table()] == ["feasible", "error"]


@pytest.mark.usefixtures("mine")
@pytest.mark.parametrize(
    ("method", "words"),
    [("mine.py", "It has: mine.py:pairs."), ("none.py:f", "no such file"), ("bad.py:f", "SyntaxError")],
)
def test_a_method_that_cannot_be_loaded_is_bad_input(hormiga, method, words):
    Path("bad.py").write_text("def f(:")
    ran = hormiga(f"bench stops.csv --method {method}")
    assert (ran.code, words in ran.err) == (2, True)
