"""Each bound and proof on its own against enumeration: in a whole solve, an early optimum would hide a false one.

HORMIGA_MIXES sets how many curricula.
"""

import math
import os
import random
from dataclasses import replace

import numpy as np
import pytest
from tests.curriculum.search.test_catalogue_rules import RULES, TERMS, finish, tiny, valid_plans

from hormiga.curriculum.bounds import degree_bounds, lower_bound
from hormiga.curriculum.explain import explain
from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import Limits
from hormiga.curriculum.search.corridor import Corridor, Passage
from hormiga.curriculum.search.exact import Ceilings, Tree
from hormiga.curriculum.search.record import Record
from hormiga.curriculum.search.tables import Tables

SEEDS = range(int(os.environ.get("HORMIGA_MIXES", 20)))


def awkward(seed):
    """Several rules at once, with no credits, odd fractions, pins, seasons, courses with no term and tight bounds."""
    rng = random.Random(seed)
    rules = rng.sample(RULES, rng.randint(1, 4))
    problem = tiny(
        seed, [rule for rule in rules if "degrees" not in rules or rule not in ("earned", "slots", "second")]
    )
    oddities = [{"credits": 0}, {"credits": 0.1}, {"credits": 9.75}, {"pinned": 1}, {"offered": ("autumn",)}]
    oddities += [{"term": None}, {"passed": True}, {"undesired": (0, 2) if problem.degrees else ()}, *[{}] * 6]
    courses = [problem.courses[0], *(replace(course, **rng.choice(oddities)) for course in problem.courses[1:])]
    bounds = [Limits(min_credits=1.5), Limits(max_credits=6.5), Limits(min_courses=1), Limits(max_courses=2), Limits()]
    return replace(
        problem,
        courses=courses,
        limits=rng.choice([*bounds, Limits()]),
        term_limits={rng.randrange(TERMS): rng.choice([*bounds, Limits(max_credits=0)]), **problem.term_limits},
        balance_weight=rng.choice([1, 0.3]),
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_or_proof_rules_out_a_plan_that_exists(seed):
    problem = awkward(seed)
    plans, model = valid_plans(problem), Model(problem)
    if explain(problem) or not all(model.domains):
        assert not plans
        return
    if not model.size:
        return
    tables, rng = Tables(model), np.random.default_rng(seed)
    most = math.inf if problem.max_moves is None else problem.max_moves
    assert (finish(Tree(tables, rng).search(Ceilings(moves=most))) is None) == (not plans)
    for report in sorted(plans, key=lambda report: report.rank)[:1] + random.Random(seed).sample(plans, len(plans))[:3]:
        record = Record(tables)
        record.consider(np.array([*model.unit_terms(report.plan), 0], np.intp))
        score = record.score
        assert (score.moves, score.shifts) == (len(report.moved), report.shifts)
        assert all(floor <= getattr(score, name) for name, floor in record.floors.items())
        assert finish(Tree(tables, rng).search(Ceilings(score.cost, score.second, score.moves, score.shifts)))
        if problem.degrees:
            assert all(map(np.less_equal, degree_bounds(model), (d.imbalance + 1e-6 for d in report.degrees)))
            continue
        assert model.in_credits(lower_bound(model)) <= report.cost
        if Corridor.suits(tables):
            costs, room = tables.shifts[:-1], [min(high, score.cost) for high in model.max_load]
            passage = Passage(costs, costs, model.min_load, room, score.second, 100, score.shifts)
            terms, exhaustive = finish(Corridor(tables).search(passage))
            assert not exhaustive or costs[np.arange(model.size), terms].sum() <= report.shifts
