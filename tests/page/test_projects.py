"""Opening a project file for the page."""

import base64
import json
from pathlib import Path

import pytest

import hormiga
from hormiga.page import instance_of, projects

ROOT = Path(__file__).parents[2]
PROJECT = json.loads((ROOT / "tests/formats/routing_samples/project-1.json").read_bytes())


def opened(encoding="utf-8", **changes):
    return projects.open_file(base64.b64encode(json.dumps(PROJECT | changes).encode(encoding)).decode())


def test_the_plan_is_costed_again_and_loses_its_proof():
    work = opened("utf-16", result=PROJECT["result"] | {"status": "optimal", "cost": 1})
    assert (work["result"]["status"], work["result"]["cost"], work["settings"]["seed"]) == ("feasible", 30, 7)


def test_a_plan_that_cannot_be_read_does_not_keep_the_instance_shut():
    work = opened(result={"routes": [[9]]})
    assert (work["view"]["size"], work["result"]) == (3, None)
    assert "routes[0].stops[0].index" in work["fault"]


def test_a_curriculum():
    problem = hormiga.read(b"id,credits\na,3\nb,4\n", terms=2)
    assert opened(instance=instance_of(problem), result={"terms": [["a"], ["b"]]})["result"]["cost"] == 4


def test_a_later_version_is_refused():
    with pytest.raises(hormiga.InputError, match="newer Hormiga"):
        opened(version=3)
