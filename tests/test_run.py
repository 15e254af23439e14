import pytest

from hormiga import run as running
from hormiga.method import Budget, Method, Progress
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import FEATURES, RoutingProblem, VehicleType
from hormiga.routing.search.auto import METHOD
from hormiga.run import Run
from hormiga.text import InputError

PROBLEM = RoutingProblem(
    name="known", coordinates=[[0, 0], [3, 4], [3, 4]], demand=[0, 2, 2], fleet=(VehicleType(capacity=3),)
)
APART, OVERLOADED = RoutingPlan((Route((1,)), Route((2,)))), RoutingPlan((Route((1, 2)),))


def result_of(monkeypatch, solver, features=FEATURES):
    method = Method("test", "routing", METHOD.title, METHOD.summary, frozenset(features), METHOD.parameters, solver)
    monkeypatch.setattr(running, "find_method", lambda *_: method)
    run = Run(PROBLEM, iterations=1)
    while not run.done:
        run.advance(0)
    return run.result()


def test_a_plan_that_fails_the_checker_is_never_shown_or_called_optimal(monkeypatch):
    def solver(*_):
        yield Progress(0, APART)
        yield Progress(1, OVERLOADED, proof="optimal")

    result = result_of(monkeypatch, solver)
    assert (result.status, result.plan, result.cost) == ("feasible", APART, 20)


def test_a_solver_does_not_see_the_name(monkeypatch):
    names = []

    def solver(problem, *_):
        names.append(problem.name)
        yield Progress(0)

    assert (result_of(monkeypatch, solver).status, names) == ("unknown", [""])


def test_a_feature_that_a_method_lacks_is_refused(monkeypatch):
    with pytest.raises(InputError, match="cannot handle vehicle capacities"):
        result_of(monkeypatch, None, features=())


@pytest.mark.parametrize(
    "options",
    [
        {"time": 0},
        {"time": float("nan")},
        {"iterations": 0},
        {"time": 1, "iterations": 1},
        {"seed": -1},
        {"parameters": {"x": 1}},
        {"parameters": {"prove": "maybe"}},
    ],
)
def test_bad_settings_are_refused(options):
    with pytest.raises(InputError):
        Run(PROBLEM, **options)


def test_a_pause_spends_no_budget():
    budget = Budget(10, clock=iter([0, 2, 50, 53]).__next__)
    budget.pause()
    budget.resume()
    assert budget.used(0) == 0.5
