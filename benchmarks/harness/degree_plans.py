"""CP-SAT's optimum for a degree plan, and further plans made from the public ones."""

from __future__ import annotations

import math
import random
from dataclasses import replace

from ortools.sat.python import cp_model

from hormiga.curriculum.check import check
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.problem import CurriculumProblem

SCALE = 100  # credits are made whole


def optimum(problem: CurriculumProblem, seconds: float = 60) -> tuple[float, int, bool]:
    """The least peak, the least shifts (or moves, under that objective) at that peak, and whether both are proved.

    It knows the three kinds of requisite and no other rule, as the public degree plans have no other.
    """
    model, terms, courses = cp_model.CpModel(), range(problem.terms), problem.courses
    takes = [[model.new_bool_var("") for _ in terms] for _ in courses]
    for course, row in zip(courses, takes, strict=True):
        model.add_exactly_one(row)
        links = [*(need[0] for need in course.needs), *((other, 0) for other in course.strict)]
        for term in terms:
            for other, gap in links:
                model.add(sum(row[: term + 1]) <= sum(takes[other][: term + 1 - gap]))
            for other in course.strict:
                model.add(row[term] == takes[other][term])
    credits = [round(course.credits * SCALE) for course in courses]
    loads = [sum(amount * row[term] for amount, row in zip(credits, takes, strict=True)) for term in terms]
    grain = math.gcd(*credits)
    peak = model.new_int_var(0, sum(credits) // grain, "")
    for load in loads:
        model.add(load <= grain * peak)
    distance = sum(
        (term != course.term if problem.objective == "moves" else (term - course.term) ** 2) * row[term]
        for course, row in zip(courses, takes, strict=True)
        for term in terms
        if course.term is not None
    )
    solver, values, proved = cp_model.CpSolver(), [], True
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 1
    solver.parameters.linearization_level = 2
    for goal in (peak, distance):
        model.minimize(goal)
        proved &= solver.solve(model) == cp_model.OPTIMAL
        values.append(round(solver.objective_value))
        model.add(peak <= values[0])
    return values[0] * grain / SCALE, values[1], proved


def jostled(problem: CurriculumProblem, seed: int) -> CurriculumProblem:
    """Another director's plan for the same degree: two credits change, and some courses move by a term."""
    rng, courses = random.Random(seed), list(problem.courses)
    for index in rng.sample(range(problem.size), 2):
        courses[index] = replace(courses[index], credits=max(courses[index].credits + rng.choice((-1, 1)), 1))
    terms = [course.term or 0 for course in courses]
    faults = len(check(problem, CurriculumPlan(tuple(terms))).violations)
    for index in rng.sample(range(problem.size), problem.size // 4):
        moved = [*terms[:index], terms[index] + rng.choice((-1, 1)), *terms[index + 1 :]]
        if 0 <= moved[index] < problem.terms and len(check(problem, CurriculumPlan(tuple(moved))).violations) <= faults:
            terms = moved
    return replace(problem, courses=tuple(replace(c, term=term) for c, term in zip(courses, terms, strict=True)))
