import dataclasses
import math

import pytest
from benchmarks.papers import common

from hormiga.curriculum.methods.ants import METHOD
from hormiga.documents import read_problem
from hormiga.method import Mechanism
from hormiga.text import Text

PAGE = "Before.\n\n<!-- measured: results -->\nold\n<!-- end -->\n\nAfter.\n"
CASE = common.Case("four", read_problem(b"id,credits\na,3\nb,3\nc,2\nd,2\n", "four.csv", terms=3), iterations=2)


@pytest.fixture
def study(tmp_path):
    (tmp_path / "docs/methods").mkdir(parents=True)
    (tmp_path / "docs/methods/page.md").write_text(PAGE)
    method = dataclasses.replace(METHOD, mechanisms=(Mechanism("trails", Text("Trails", "Rastros"), {"alpha": 0}),))
    options = common.arguments(None, seeds=2, benchmarks=False)
    return lambda *words: common.Study(method, "page", options.parse_args(words), tmp_path)


def test_finished_runs_are_kept_until_their_settings_change(study, monkeypatch):
    first = study().runs(CASE, "tuned")
    monkeypatch.setattr(common, "measure", None)
    assert study().runs(CASE, "tuned") == first
    for words in (["--fresh"], ["--set", "alpha=2"], ["--iterations", "3"], ["--seeds", "3"])[::-1]:
        with pytest.raises(TypeError):
            study(*words).runs(CASE, "tuned")


def test_a_table_replaces_its_block_and_a_trial_does_not(study):
    trial = study("--set", "ants=2")
    trial.write("results", "new")
    assert trial.page.read_text() == PAGE
    study().write("results", study().mechanisms([CASE], presets=["tuned"]))
    rows = "| Switched off | four, `tuned` |\n|---|--:|\n| Nothing | 4.0 ± 0.0 |\n| Trails | 4.0 ± 0.0 |"
    assert trial.page.read_text() == PAGE.replace("old\n", f"\n{rows}\n\n")
    with pytest.raises(SystemExit, match="measured: other"):
        study().write("other", "new")


def test_a_spread_counts_the_runs_without_a_plan():
    assert common.spread([1, 3, math.inf]) == "2.0 ± 1.4 (1 without a plan)"
    assert common.spread([math.inf]) == "no plan"
