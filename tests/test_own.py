"""A researcher's own function as a method. Costs are those of stops on a line, which can be worked out on paper."""

import functools

import numpy as np
import pytest

import hormiga

STOPS = b"name,x,y,demand\nDepot,0,0,0\nA,3,0,4\nB,5,0,4\nC,-2,0,4\nD,-6,0,4\n"
BEST, APART, OVERLOADED = [[1, 2], [3, 4]], [[1], [2], [3], [4]], [[1, 2, 3, 4]]


@pytest.fixture(scope="module")
def problem():
    return hormiga.read(STOPS, capacity=8)


def yielding(*plans):
    def mine(problem):
        yield from plans

    return mine


def test_the_best_valid_plan_is_kept_and_broken_ones_are_reported(problem):
    result = hormiga.solve(problem, method=yielding(APART, OVERLOADED, None, BEST, [[1, 2]], APART))
    assert (result.method, result.status, result.cost, result.iterations) == ("mine", "feasible", 22, 6)
    assert "2/5 plans" in result.messages[0]
    assert "iteration 2: Route 1: carries 16, above the capacity of 8." in result.messages[0]


@pytest.mark.parametrize(("plans", "words"), [([OVERLOADED], "broke a rule"), ([], "no plan")])
def test_without_a_valid_plan_there_is_no_cost(problem, plans, words):
    result = hormiga.solve(problem, method=yielding(*plans))
    assert (result.status, result.cost, words in result.messages[0]) == ("unknown", None, True)


def test_it_is_given_what_it_names_and_ends_with_the_budget(problem):
    seen = []

    def mine(problem, budget, rng, start, size=1, shape=None):
        while True:
            seen.append((problem.name, budget.used(len(seen)), rng.integers(1000), size))
            yield start

    settings = {"iterations": 2, "seed": 3, "parameters": {"size": "5"}, "start": BEST, "workers": 2}
    result = hormiga.solve(problem, method=functools.partial(mine, shape=()), **settings)
    draws = np.random.default_rng(3)
    assert seen == [("", used, draws.integers(1000), 5) for used in (0, 0.5)]
    assert (result.method, result.cost, result.parameters) == ("mine", 22, {"size": 5})


def test_it_can_change_neither_the_rules_nor_a_checked_plan(problem):
    def mine(problem):
        stops = np.array([1, 2])
        yield hormiga.RoutingPlan([hormiga.Route(stops), hormiga.Route([3, 4])])
        stops[0] = 4
        problem.demand[:] = 0
        yield OVERLOADED

    result = hormiga.solve(problem, method=mine)
    assert [route.stops for route in result.plan.routes] == [(1, 2), (3, 4)]
    assert (problem.demand.sum(), "1/2 plans" in result.messages[0]) == (16, True)


def test_a_plain_function_may_return_a_curriculum_and_cannot_pass_for_one_of_ours():
    def ants(problem):
        return [["A"], ["B", "C"]]

    result = hormiga.solve(hormiga.read(b"id,credits,prerequisites\nA,4,\nB,4,A\nC,1,\n", terms=2), method=ants)
    assert (result.method, result.cost) == ("own:ants", 5)


def test_a_crash_names_its_iteration_and_line(problem):
    def mine(problem):
        yield BEST
        yield np.ones(2).reshape(3)

    line = mine.__code__.co_firstlineno + 2
    with pytest.raises(hormiga.InputError, match=rf"mine failed in iteration 2 \(test_own.py:{line}\): ValueError"):
        hormiga.solve(problem, method=mine)


@pytest.mark.parametrize("plan", [7, [[1, 9]], [1, 2], (BEST, 22), hormiga.RoutingPlan((hormiga.Route(("A",)),))])
def test_what_is_no_plan_is_an_error(problem, plan):
    with pytest.raises(hormiga.InputError, match="yielded in iteration 1 is not a plan"):
        hormiga.solve(problem, method=yielding(plan))


@pytest.mark.parametrize("function", [lambda: None, lambda problem, random: None, lambda problem, preset=1: None])
def test_a_wrong_signature_is_explained(problem, function):
    with pytest.raises(hormiga.InputError, match="must take the problem first"):
        hormiga.solve(problem, method=function)


def test_a_name_never_loads_code(problem, tmp_path):
    (tmp_path / "mine.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w').close()\ndef search(problem): pass")
    with pytest.raises(hormiga.InputError, match="pass the function itself"):
        hormiga.solve(problem, method=f"{tmp_path / 'mine.py'}:search")
    assert not (tmp_path / "ran").exists()
