from pathlib import Path

import pytest

import hormiga
from hormiga import team
from hormiga.run import Run

EXAMPLE = Path(__file__).parents[1] / "instances" / "capacity.vrp"


@pytest.fixture
def helpers(monkeypatch):
    """The helpers that a solve starts, while its own search finds nothing."""
    started, start = [], team._Helper.__init__
    monkeypatch.setattr(team._Helper, "__init__", lambda *given: (started.append(given[0]), start(*given))[1])
    monkeypatch.setattr(Run, "advance", lambda _: started[0].listener.join(0.05))
    return started


def test_a_helpers_plan_is_checked_and_kept_and_no_process_is_left(helpers):
    def until_a_plan(result):
        return result.cost is not None or not helpers[0].listener.is_alive()

    result = hormiga.solve(EXAMPLE, time=600, workers=2, progress=until_a_plan)
    assert result.cost == hormiga.check(EXAMPLE, result).cost == result.history[-1][1]
    assert [helper.process.returncode is not None for helper in helpers] == [True]


def test_a_helper_that_dies_is_reported(helpers, monkeypatch):
    def kill(run):
        helpers[0].process.kill()
        run.done = bool(helpers[0].process.wait())

    monkeypatch.setattr(Run, "advance", kill)
    assert any("worker stopped" in message for message in hormiga.solve(EXAMPLE, time=600, workers=2).messages)


def test_a_repeatable_run_keeps_to_one_worker():
    alone, helped = (hormiga.solve(EXAMPLE, iterations=2, workers=workers) for workers in (1, 3))
    assert helped.plan == alone.plan
    assert "One worker" in helped.messages[0]


@pytest.mark.parametrize("workers", [0, 1.5, 1000])
def test_a_bad_number_of_workers_is_refused(workers):
    with pytest.raises(hormiga.InputError, match="workers"):
        hormiga.solve(EXAMPLE, workers=workers)
