import csv
import itertools
from dataclasses import replace

import numpy as np
import pytest

import hormiga
from hormiga.curriculum.bounds import lower_bound
from hormiga.curriculum.check import check
from hormiga.curriculum.explain import explain
from hormiga.curriculum.model import Model
from hormiga.curriculum.plan import UNPLACED, CurriculumPlan
from hormiga.curriculum.planted import planted_curriculum
from hormiga.curriculum.problem import Course, CurriculumProblem, Degree, Limits
from hormiga.run import Run


def random_curriculum(seed, degrees):
    """Up to six courses in up to three terms, with a random mix of every rule."""
    rng = np.random.default_rng(seed)
    size, terms = int(rng.integers(1, 7)), int(rng.choice([1, 2, 3, 3, 3]))

    def some(chance, most=1):
        return tuple(rng.permutation(size)[:most].tolist()) if rng.random() < chance else ()

    def term(chance):
        return int(rng.integers(terms)) if rng.random() < chance else None

    def groups(index):
        earlier = [(int(rng.integers(index)),)] if index and terms > 1 and rng.random() < 0.3 else []
        return (*earlier, *filter(None, [some(0.12, 2)]))

    courses = [
        Course(
            f"c{index}",
            float(rng.choice([0, 1, 1.5, 2, 3, 3, 4, 5, 7])),
            prerequisites=groups(index),
            corequisites=some(0.12),
            strict=some(0.08),
            offered=(str(rng.choice(["autumn", "spring"])),) if terms > 1 and rng.random() < 0.15 else (),
            undesired=(term(1),) if degrees and rng.random() < 0.4 else (),
            term=term(1 if index == 0 else 0.9),
            pinned=term(0.07),
            passed=bool(rng.random() < 0.08),
        )
        for index in range(size)
    ]
    limits = [Limits(), Limits(), Limits(max_credits=9), Limits(min_credits=2), Limits(min_courses=1, max_courses=3)]
    return CurriculumProblem(
        courses=courses,
        terms=terms,
        limits=limits[rng.integers(len(limits))],
        term_limits={term(1): Limits(max_credits=4.5, max_courses=2)} if rng.random() < 0.2 else {},
        objective=("balance", "moves", "repair")[seed % 3],
        degrees=[Degree(name, some(1, 4)) for name in "AB"] if degrees else (),
        undesired_weight=float(rng.choice([1, 2.5])),
    )


def brute_force(problem):
    options = [[UNPLACED] if course.passed else range(problem.terms) for course in problem.courses]
    reports = (check(problem, CurriculumPlan(terms)) for terms in itertools.product(*options))
    return [report for report in reports if report.valid]


def assert_matches_brute_force(problem, seed):
    plans, result = brute_force(problem), hormiga.solve(problem, iterations=3000, seed=seed, parameters={"patience": 0})
    if not plans:
        assert result.status == "infeasible"
        assert result.messages
        return
    assert not explain(problem)
    assert result.status == "optimal"
    assert result.bound <= result.cost
    best = min(report.rank for report in plans)
    depth = 2 if problem.objective == "balance" or "not proved" in " ".join(result.messages) else 3
    assert result.report.rank[:depth] == best[:depth]
    if not problem.degrees:
        model = Model(problem)
        assert model.in_credits(lower_bound(model)) <= min(report.cost for report in plans)


@pytest.mark.pyodide
@pytest.mark.parametrize("degrees", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_matches_brute_force(seed, degrees):
    assert_matches_brute_force(random_curriculum(seed, degrees), seed)


@pytest.mark.parametrize("seed", range(15, 75))
def test_matches_brute_force_on_more_curricula(seed):
    assert_matches_brute_force(random_curriculum(seed, degrees=seed % 4 == 0), seed)


def plain(credits, terms, **fields):
    return CurriculumProblem(
        courses=[Course(f"c{n}", amount) for n, amount in enumerate(credits)], terms=terms, **fields
    )


@pytest.mark.pyodide
def test_evenness_decides_among_plans_of_the_lowest_peak():
    result = hormiga.solve(plain([10, 3, 3, 2, 2, 1, 1], 4), iterations=2000)
    assert (result.status, sorted(result.report.loads)) == ("optimal", [4, 4, 4, 10])


def test_fewest_moves_reach_the_lowest_peak_and_say_that_it_is_proved():
    problem = plain([3] * 8, 4)
    courses = [
        replace(course, term=term) for course, term in zip(problem.courses, [0, 0, 0, 0, 1, 1, 2, 3], strict=True)
    ]
    result = hormiga.solve(replace(problem, courses=courses, objective="moves"), iterations=2000)
    assert (result.status, result.cost, len(result.report.moved)) == ("optimal", 6, 2)
    assert result.messages[-1] == "No plan this good moves fewer courses."


def test_only_the_exact_search_can_tell_that_there_is_no_plan():
    problem = plain([4, 4, 4], 2, limits=Limits(max_credits=7))
    result = hormiga.solve(problem, iterations=2000)
    assert (explain(problem), result.status) == ([], "infeasible")
    assert "exhaustive search" in result.messages[0]
    assert hormiga.solve(problem, iterations=100, parameters={"exact_nodes": 0}).status == "unknown"


@pytest.mark.pyodide
def test_loads_beyond_32_bits_stay_exact():
    result = hormiga.solve(plain([90_000.000001, 90_000, 60_000, 60_000, 60_000.000001], 2), iterations=2000)
    assert (result.status, result.cost) == ("optimal", 180_000.000001)


@pytest.mark.pyodide
def test_finds_a_planted_balance():
    problem = planted_curriculum(200, 12)
    result = hormiga.solve(problem, iterations=5000)
    assert (result.status, result.report.spread) == ("optimal", 0)
    assert result.cost * 12 == sum(course.credits for course in problem.courses)


def test_one_seed_and_an_iteration_limit_give_one_plan():
    problem = planted_curriculum(60, 8, seed=1)
    first, second = (hormiga.solve(problem, iterations=40, seed=3) for _ in range(2))
    assert first.plan == second.plan


def test_an_offered_optimum_ends_the_search():
    problem = planted_curriculum(60, 8, seed=2)
    run = Run(problem, iterations=10_000)
    run.advance(0)
    run.offer(hormiga.solve(problem, iterations=5000).plan)
    for _ in range(5):
        run.advance(0)
    assert run.result().status == "optimal"


def test_the_largest_curriculum_gets_a_plan():
    result = hormiga.solve(planted_curriculum(2000, 12), iterations=10)
    assert result.bound <= result.cost <= 1.02 * result.bound


@pytest.mark.parametrize(
    "name",
    [
        *("csplib/bacp8.dat", "csplib/bacp10.dat", "csplib/bacp12.dat", "minizinc/bacp-4.mzn", "minizinc/bacp-26.mzn"),
        *("degree-plans/Drexel-ChemE.csv", "degree-plans/UCSD-CS-Muir.csv", "gbacp/toy-gbac.dzn"),
    ],
)
def test_proves_the_published_optima(benchmarks, name):
    with open(benchmarks / "curricula/reference.csv", encoding="utf-8") as file:
        best = next(float(row["best_known"]) for row in csv.DictReader(file) if row["file"] == name)
    result = hormiga.solve(benchmarks / "curricula" / name, iterations=10_000, parameters={"patience": 0})
    assert (result.status, result.cost, result.bound) == ("optimal", best, best)
