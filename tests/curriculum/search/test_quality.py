"""What the default solver reaches on a budget of iterations. Each ceiling fails without the part that it names."""

import random
from dataclasses import replace

import pytest

import hormiga
from hormiga.curriculum.planted import planted_curriculum
from hormiga.curriculum.problem import Degree


def directed(seed):
    """A planted curriculum with a plan that keeps its requisites, but is uneven."""
    problem, rng = planted_curriculum(44, 8, seed), random.Random(seed)
    terms = list(hormiga.solve(problem, iterations=1).plan.terms)
    for index in rng.choices(range(problem.size), k=40):
        moved = [*terms[:index], min(max(terms[index] + rng.choice((-1, 1)), 0), 7), *terms[index + 1 :]]
        if all(moved[other] < moved[at] for at, c in enumerate(problem.courses) for other in c.requisites):
            terms = moved
    courses = [replace(course, term=term) for course, term in zip(problem.courses, terms, strict=True)]
    return replace(problem, courses=courses, objective="near")


def faculty(seed):
    """Four pairs of degrees. Each pair shares most of its courses, and two with the next pair."""
    problem, rng = planted_curriculum(100, 6, seed), random.Random(seed)
    degrees = [
        Degree(f"{start}{name}", tuple(rng.sample([course % 100 for course in range(start, start + 27)], 22)))
        for start in range(0, 100, 25)
        for name in "ab"
    ]
    courses = [
        replace(
            course,
            credits=5 + course.credits % 3,
            prerequisites=course.prerequisites if at % 4 == 0 else (),
            undesired=(0, 2, 4) if at % 5 == 0 else (),
        )
        for at, course in enumerate(problem.courses)
    ]
    return replace(problem, courses=courses, degrees=degrees)


@pytest.mark.pyodide
@pytest.mark.parametrize(("seed", "peak", "shifts"), [(1, 32, 55), (2, 30, 20)])
def test_corridors_keep_the_shifts_small(seed, peak, shifts):
    report = hormiga.solve(directed(seed), iterations=120).report
    assert (report.peak, report.shifts) <= (peak, shifts)


def test_annealing_balances_a_programme():
    problem = planted_curriculum(80, 10, seed=4)
    result = hormiga.solve(problem, iterations=300, parameters={"exact_nodes": 0})
    assert result.cost * 10 == sum(course.credits for course in problem.courses)


@pytest.mark.pyodide
def test_exploring_families_balances_a_faculty():
    assert hormiga.solve(faculty(0), iterations=500).cost <= 44
