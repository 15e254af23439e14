import numpy as np
import pytest

from hormiga import pacing
from hormiga.colony.loop import Colony
from hormiga.curriculum.planted import planted_curriculum
from hormiga.method import Budget, Progress
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.run import Run

ROUTING = RoutingProblem(
    coordinates=np.random.default_rng(0).uniform(0, 100, (25, 2)),
    demand=[0] + [1] * 24,
    fleet=(VehicleType(capacity=7),),
)


@pytest.mark.parametrize(
    ("problem", "method"), [(ROUTING, "ants"), (ROUTING, "pareto-ants"), (planted_curriculum(60, 8), "ants")]
)
def test_a_slow_machine_charts_the_figures_of_finished_iterations_only(monkeypatch, problem, method):
    monkeypatch.setattr(pacing, "LONGEST_SILENCE", 0)
    run, charted = Run(problem, method=method, iterations=3), {}
    while not run.done:
        run.advance(0)
        charted.setdefault(run.progress.iteration, []).append(run.trace().get("series"))
    assert len(charted[0]) > 1
    assert not any(charted.pop(0))
    assert charted
    for first, *later in charted.values():
        assert first
        assert later == [first] * len(later)


class EndlessIteration(Colony):
    pieces = 0
    lay_pheromone = conclude = None

    def construct(self):
        while True:
            self.pieces += 1
            self.plan = "a plan" if self.pieces >= 30 else None
            yield

    def progress(self):
        return Progress(self.iteration, self.plan)


@pytest.mark.parametrize(("seconds", "pieces"), [(1, 64), (0.01, 30)])
def test_a_long_iteration_shows_progress_and_is_cut_short_once_there_is_a_plan(seconds, pieces):
    colony = EndlessIteration()
    shown = [colony.pieces for _ in pacing.paced(colony, Budget(seconds, clock=lambda: colony.pieces / 64))]
    assert shown == list(range(2, pieces + 1, 2))
