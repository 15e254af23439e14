import numpy as np
import pytest

from hormiga.colony import loop
from hormiga.curriculum.planted import planted_curriculum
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
    monkeypatch.setattr(loop, "QUIET_SECONDS", 0)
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
