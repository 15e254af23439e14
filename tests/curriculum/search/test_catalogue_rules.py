"""The default solver against enumeration, on tiny curricula with the rules that catalogues have."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

import hormiga
from hormiga.curriculum.check import check
from hormiga.curriculum.electives import set_aside
from hormiga.curriculum.explain import explain
from hormiga.curriculum.model import Model
from hormiga.curriculum.options import apply_options
from hormiga.curriculum.plan import UNPLACED, CurriculumPlan
from hormiga.curriculum.problem import Course, CurriculumProblem, Degree, Limits
from hormiga.curriculum.search.corridor import Corridor, Passage
from hormiga.curriculum.search.tables import Tables
from hormiga.curriculum.student import graduation

RULES = ("earned", "window", "concurrent", "choice", "apart", "slots", "second", "light", "max-moves", "degrees")
SIZE, TERMS = 5, 3


def tiny(seed, rules):
    rng = random.Random(f"{seed} {rules}")
    courses = [
        Course(f"c{at}", rng.choice([1, 2, 2.5, 3, 4]), term=rng.randrange(TERMS), passed=rng.random() < 0.05)
        for at in range(SIZE)
    ]

    def lay(times, fields):
        for index in rng.sample(range(SIZE), times):
            others = rng.sample([other for other in range(SIZE) if other != index], 2)
            courses[index] = replace(courses[index], **fields(*others))

    lay(1, lambda one, other: rng.choice([{"prerequisites": ((one,),)}, {"strict": (one,)}]))
    makers = {
        "earned": lambda *_: {"earned": rng.choice([2, 4, 5.5, 8])},
        "window": lambda *_: {"earliest": rng.choice([None, 1, 2]), "latest": rng.choice([None, 1, 2])},
        "concurrent": lambda one, other: {"prerequisites": ((one, other),), "concurrent": (one,)},
        "choice": lambda one, other: {"corequisites": ((one, other),)},
        "apart": lambda one, other: {"apart": (one, other)},
        "second": lambda *_: {"second_load": rng.choice([0.5, 2, 7])},
        "slots": lambda *_: {"options": tuple(rng.sample(range(SIZE, SIZE + 3), 2))},
    }
    for rule in makers:
        if rule in rules:
            lay(4 if rule == "second" else 2, makers[rule])
    for at in range(3) if "slots" in rules else ():
        own = [{"prerequisites": ((rng.randrange(SIZE),),)}, {"offered": ("spring",)}, {"earned": 4}, {"apart": (0,)}]
        courses.append(Course(f"e{at}", 3, **rng.choice([*own, {"strict": (1,)}, {"corequisites": (2,)}])))
    planned, electives = set_aside(courses)
    problem = CurriculumProblem(
        courses=planned,
        electives=electives,
        terms=TERMS,
        objective=rng.choice(["near", "near", "near", "moves", "balance", "repair"]),
        max_moves=rng.randrange(4) if "max-moves" in rules else None,
        degrees=[Degree(name, tuple(rng.sample(range(SIZE), 4))) for name in "AB" if "degrees" in rules],
    )
    return apply_options(problem, light_terms="2") if "light" in rules else problem


def mix(seed):
    rules = random.Random(seed).sample(RULES, 3)
    return [rule for rule in rules if "degrees" not in rules or rule not in ("earned", "slots", "second")]


def valid_plans(problem):
    options = [[UNPLACED] if course.passed else range(problem.terms) for course in problem.courses]
    reports = (check(problem, CurriculumPlan(terms)) for terms in itertools.product(*options))
    return [report for report in reports if report.valid]


def assert_matches_enumeration(problem):
    plans, result = valid_plans(problem), hormiga.solve(problem, iterations=3000, parameters={"patience": 1})
    if not plans:
        assert (result.status, bool(result.messages)) == ("infeasible", True)
        return
    assert not explain(problem)
    best, depth = min(report.rank for report in plans), 1 if problem.objective == "balance" else 2
    depth += 1 + bool(plans[0].second_loads)
    assert (result.status, result.report.rank[:depth]) == ("optimal", best[:depth])
    for rung in result.front:
        assert len(rung.moved) == min(len(report.moved) for report in plans if report.peak <= rung.peak)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("rule", RULES)
def test_each_rule_matches_enumeration(rule, seed):
    assert_matches_enumeration(tiny(seed, [rule]))


@pytest.mark.pyodide
@pytest.mark.parametrize("seed", range(5))
def test_mixed_rules_match_enumeration(seed):
    assert_matches_enumeration(tiny(seed, mix(seed)))


def finish(work):
    while True:
        try:
            next(work)
        except StopIteration as end:
            return end.value


@pytest.mark.pyodide
@pytest.mark.parametrize("seed", range(5))
def test_a_corridor_that_lists_every_cut_finds_the_nearest_plan(seed):
    problem = tiny(seed, ["earned", "concurrent", "apart", "second"][seed % 2 :: 2])
    model, plans = Model(problem), valid_plans(replace(problem, limits=Limits(max_credits=7)))
    if all(model.domains):
        tables = Tables(model)
        costs, most = tables.shifts[:-1], [7 // model.step] * TERMS
        terms, exhaustive = finish(Corridor(tables).search(Passage(costs, costs, [0] * TERMS, most, np.inf, 100)))
        assert exhaustive
        assert (terms and check(problem, model.plan(terms)).shifts) == min((p.shifts for p in plans), default=None)
    else:
        assert not plans


@pytest.mark.parametrize("seed", range(3))
def test_a_students_fewest_terms_match_enumeration(seed):
    problem = tiny(seed, [("earned", "choice", "apart")[seed]])
    problem = replace(problem, limits=Limits(max_credits=7))
    found = graduation(problem)
    fewest = next((terms for terms in range(1, TERMS + 1) if valid_plans(replace(problem, terms=terms))), None)
    assert found.terms == fewest or (fewest is None and (found.terms or 99) > TERMS)
    assert found.terms is None or (found.proved and check(found.problem, found.plan).valid)
