import json
from dataclasses import dataclass
from pathlib import Path

import pytest

from hormiga.cli import main

# A depot with two stops on each side, along a line: every cost can be worked out on paper.
STOPS = "name,x,y,demand\nDepot,0,0,0\nA,3,0,4\nB,5,0,4\nC,-2,0,4\nD,-6.4,0,4\n"
COURSES = "id,credits,prerequisites,term\nA,4,,1\nB,4,A,1\nC,2,,1\nD,2,,2\n"


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def hormiga(tmp_path, monkeypatch, capsys):
    """Runs a command line in a scratch folder that holds stops.csv and courses.csv."""
    monkeypatch.delenv("COLUMNS", raising=False)  # which readline sets, and parallel test processes inherit
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HORMIGA_DEBUG", "1")  # a fault of our own must fail the test, not pass for bad input
    Path("stops.csv").write_text(STOPS)
    Path("courses.csv").write_text(COURSES)

    def run(line):
        return Ran(main(line.split()), *capsys.readouterr())

    return run
