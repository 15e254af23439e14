import json
import math

import numpy as np
import pytest

from hormiga.colony.settings import RULES
from hormiga.curriculum.check import check
from hormiga.curriculum.methods.ants.colony import CurriculumColony
from hormiga.curriculum.methods.ants.grid import Grid
from hormiga.curriculum.methods.ants.moves import MOVES
from hormiga.curriculum.methods.ants.parameters import Parameters
from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import Course, CurriculumProblem, Limits
from hormiga.method import Budget
from hormiga.run import Run
from hormiga.text import InputError

pytestmark = pytest.mark.pyodide


def degree(seed, size=16, terms=4):
    """Random rules of every kind, all kept by the plan that deals the courses out in order."""
    rng = np.random.default_rng(seed)
    share = size // terms
    courses = []
    for index in range(size):
        term, other = index // share, int(rng.integers(index + 1))
        rules = [
            {"prerequisites": ((other,),)} if other // share < term else {},
            {"corequisites": (other,)} if other < index else {},
            {"strict": (index - 1,)} if index % share else {},
            {"offered": ("even" if term % 2 else "odd",)},
            {"pinned": term},
            {},
        ]
        rule = rules[rng.choice(6, p=[0.5, 0.1, 0.1, 0.1, 0.05, 0.15])]
        courses.append(Course(f"c{index}", int(rng.integers(2, 30)) / 2, **rule))
    courses.append(Course("done", 4, passed=True))
    return CurriculumProblem(courses=courses, terms=terms, limits=Limits(min_courses=2, max_courses=share + 2))


def plain(credits, terms, **limits):
    courses = [Course(str(index), amount) for index, amount in enumerate(credits)]
    return CurriculumProblem(courses=courses, terms=terms, limits=Limits(**limits))


def ants(problem, iterations, seed=0, **parameters):
    run = Run(problem, method="ants", iterations=iterations, seed=seed, parameters=parameters)
    run.advance(math.inf)
    return run


def colony_after(problem, iterations, horizon, **parameters):
    colony = CurriculumColony(Model(problem), Parameters(**parameters), Budget(None, horizon), np.random.default_rng(0))
    for _ in range(iterations):
        list(colony.iterate())
    return colony


@pytest.mark.parametrize("seed", range(14))
def test_every_rule_and_move_gives_a_valid_plan(seed):
    problem = degree(seed)
    run = ants(problem, 8, rule=RULES[seed % 6], move=[*MOVES, "none"][seed % 7], search_all=seed < 7)
    assert check(problem, run.progress.plan).valid
    assert run.result().bound <= run.result().cost
    trace = json.loads(json.dumps(run.trace(), allow_nan=False))
    assert [max(row) for row in trace["pheromone_grid"]] == [1] * 16 + [0]
    assert trace["series"]["best"] <= trace["series"]["iteration_best"] <= trace["series"]["mean"]


def test_it_stops_with_a_proof_at_the_lower_bound():
    result = ants(plain([5, 4, 3, 3, 2, 1, 6, 3], 3), 500).result()
    assert (result.status, result.cost) == ("optimal", 9)
    assert result.iterations < 500


def test_a_plan_that_breaks_a_bound_is_never_offered():
    colony = colony_after(plain([2, 2, 2], 2, max_credits=3), 3, 3)
    assert colony.plan is None
    assert colony.costs[0] == 4 + 8


def test_the_heuristic_shuns_a_term_that_would_break_a_bound():
    def breaking(beta):
        colony = colony_after(plain([1, 1], 2, max_courses=1), 1, 1, ants=1000, beta=beta, move="none")
        return (colony.costs > 8).mean()

    assert (breaking(0), breaking(2)) == pytest.approx((1 / 2, 1 / 5), abs=0.05)


def test_stagnation_restores_the_trails_of_the_last_improvement():
    problem = plain([3], 2)
    first, stagnant, restored = (colony_after(problem, count, 20).rule.levels.tolist() for count in (1, 4, 5))
    assert restored == first != stagnant


def test_published_trails_start_at_the_cost_of_a_first_plan_and_tuned_ones_at_its_quality():
    problem = plain([3, 2], 2)
    levels = [colony_after(problem, 0, 1, first_level=start).rule.levels for start in ("cost", "quality")]
    assert np.array(levels) == pytest.approx(np.full((2, 2, 2), [[[5]], [[1 / 5]]]))


def test_the_published_preset_gives_a_valid_plan():
    problem = degree(0)
    assert check(problem, ants(problem, 8, preset="published").progress.plan).valid


def proposals(name, plan, problem):
    candidates, _ = MOVES[name](Grid(Model(problem), 8), np.tile(plan, (300, 1)), np.random.default_rng(0))
    return {"".join(map(str, candidate)) for candidate in candidates.tolist()} - {"".join(map(str, plan))}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("worst-course", {"0002", "0010"}),
        ("swap-courses", {"1002", "2010", "0102", "0210", "0021"}),
        ("move-course", {"1012", "2012", "0112", "0212", "0002", "0022", "0010", "0011"}),
        ("swap-terms", {"1102", "2210", "0021"}),
        ("shift-terms", {"1102", "2201", "0021"}),
        ("heaviest-to-lightest", {"1012", "2012", "0112", "0212"}),
    ],
)
def test_each_move_proposes_its_own_neighbours(name, expected):
    problem = plain([1, 1, 1, 1], 3, min_courses=2 if name == "worst-course" else None)
    assert proposals(name, [0, 0, 1, 2], problem) == expected


def test_a_seed_gives_one_plan():
    first, again, other = (ants(degree(0, 24, 6), 3, seed).result().plan for seed in (1, 1, 2))
    assert first == again != other


def test_alternative_prerequisites_are_refused():
    courses = [Course("a", 1), Course("b", 1), Course("c", 1, prerequisites=((0, 1),))]
    with pytest.raises(InputError, match='cannot handle "A or B"'):
        ants(CurriculumProblem(courses=courses, terms=2), 1)
