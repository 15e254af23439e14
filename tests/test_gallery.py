"""The examples in instances/."""

import json
import runpy
from pathlib import Path

import pytest

import hormiga
from hormiga.lab.standings import pairs_needed
from hormiga.routing.problem import BASIC_FEATURES
from hormiga.run import Run

FOLDER = Path(__file__).parents[1] / "instances"
GALLERY = json.loads((FOLDER / "gallery.json").read_bytes())
ROUTING = [entry for entry in GALLERY if entry["kind"] == "routing"]


def read(entry):
    streets = {"streets": FOLDER / entry["streets"]} if "streets" in entry else {}
    return hormiga.read(FOLDER / entry["file"], **entry.get("options", {}), **streets)


def test_the_files_are_what_the_generator_writes():
    for name, text in runpy.run_path(str(FOLDER / "generate.py"))["files"]().items():
        assert (FOLDER / name).read_text(encoding="utf-8") == text, f"run python instances/generate.py for {name}"


def test_every_entry_opens_and_speaks_both_languages():
    for entry in GALLERY:
        assert read(entry).kind == entry["kind"]
        assert all(entry[key][language] for key in ("title", "summary") for language in ("en", "es"))


def test_every_example_race_can_be_run_and_has_seeds_enough_for_a_verdict():
    races = [(entry, race) for entry in GALLERY for race in entry.get("races", ())]
    assert {entry["kind"] for entry, _ in races} == {"routing", "curriculum"}
    for entry, race in races:
        assert race["seeds"] >= pairs_needed(len(race["entrants"]) - 1)
        for entrant in race["entrants"]:
            assert not Run(read(entry), **entrant).done


def test_every_routing_feature_has_an_example():
    assert set().union(*(read(entry).features for entry in ROUTING)) >= BASIC_FEATURES - {"shared-visits"}


@pytest.mark.parametrize("entry", ROUTING, ids=lambda entry: entry["file"])
def test_every_routing_example_has_a_plan(entry):
    result = hormiga.solve(read(entry), iterations=500, progress=lambda result: result.cost is not None)
    assert result.status in ("feasible", "optimal")
