"""The curriculum checker: a plain loop over a plan, which shares no code with any solver."""

from __future__ import annotations

import math
from collections.abc import Sequence

from hormiga.curriculum.plan import UNPLACED, CurriculumPlan
from hormiga.curriculum.problem import CRITERIA, CurriculumProblem
from hormiga.curriculum.report import CurriculumReport, DegreeReport
from hormiga.curriculum.rules import limits, moves, slots
from hormiga.curriculum.rules.placement import course_faults
from hormiga.curriculum.rules.wording import DECIMALS, Violation
from hormiga.text import InputError, Text

__all__ = ["CurriculumReport", "DegreeReport", "Violation", "check"]


def _tidy(value: float) -> float:
    """Drops the noise of floating-point sums, and the decimal point of a whole number."""
    value = round(float(value), DECIMALS)
    return int(value) if value.is_integer() else value


def check(problem: CurriculumProblem, plan: CurriculumPlan) -> CurriculumReport:
    if len(plan.terms) != problem.size:
        raise InputError(
            Text(
                f"The plan places {len(plan.terms)} courses, but there are {problem.size}. "
                "Check that it belongs to this curriculum.",
                f"El plan ubica {len(plan.terms)} asignaturas, pero hay {problem.size}. "
                "Compruebe que corresponde a este plan de estudios.",
            )
        )
    courses = problem.courses
    terms = [UNPLACED if course.passed else int(term) for course, term in zip(courses, plan.terms, strict=True)]
    pending = [index for index, course in enumerate(courses) if not course.passed]
    violations = [fault for index in pending for fault in course_faults(problem, terms, index)]
    violations += slots.faults(problem, terms) if problem.electives else ()
    whole = _tally(problem, terms, pending)
    degrees = tuple(_tally(problem, terms, degree.courses) for degree in problem.degrees)
    for position, tally in enumerate(degrees or (whole,)):
        violations += limits.faults(problem, tally.loads, tally.counts, position if degrees else None)
    undesired = tuple(index for index in pending if terms[index] in courses[index].undesired)
    moved = tuple(index for index in pending if courses[index].term not in (None, terms[index]))
    violations += moves.faults(problem, [index for index in moved if terms[index] >= 0])
    cost = peak = max(max(tally.loads) for tally in degrees or (whole,))
    if degrees:
        imbalance = math.fsum(tally.imbalance for tally in degrees)
        cost = _tidy(problem.balance_weight * imbalance + problem.undesired_weight * len(undesired))
    spreads = [_deviation(tally.loads) for tally in degrees or (whole,)]
    spread = round(math.fsum(spreads) / len(spreads), 9)
    shifts, second_loads = _shifts(problem, terms), _second_loads(problem, terms)
    scores = {"cost": cost, "moves": len(moved), "spread": spread, "shifts": shifts}
    if second_loads:
        scores["second"] = max(second_loads)
    return CurriculumReport(
        plan=plan,
        violations=tuple(violations),
        cost=cost,
        peak=peak,
        spread=spread,
        loads=whole.loads,
        counts=whole.counts,
        degrees=degrees,
        undesired=undesired,
        moved=moved,
        rank=(len(violations), *(scores[name] for name in CRITERIA[problem.objective] if name in scores)),
        shifts=shifts,
        second_loads=second_loads,
    )


def _deviation(loads: Sequence[float]) -> float:
    mean = math.fsum(loads) / len(loads)
    return math.sqrt(math.fsum((load - mean) ** 2 for load in loads) / len(loads))


def _tally(problem: CurriculumProblem, terms: list[int], members: Sequence[int]) -> DegreeReport:
    credits: list[list[float]] = [[] for _ in range(problem.terms)]
    total = 0.0
    for index in members:
        course = problem.courses[index]
        total += 0 if course.passed else round(course.credits, DECIMALS)
        if 0 <= terms[index] < problem.terms:
            credits[terms[index]].append(round(course.credits, DECIMALS))
    loads = tuple(_tidy(math.fsum(amounts)) for amounts in credits)
    mean = _tidy(total) / problem.terms
    imbalance = math.fsum(max(0, load - math.ceil(mean), math.floor(mean) - load) ** 2 for load in loads)
    return DegreeReport(loads, tuple(map(len, credits)), _tidy(imbalance))


def _shifts(problem: CurriculumProblem, terms: Sequence[int]) -> int:
    pairs = zip(problem.homes, terms, strict=True)
    return sum(max(home[0] - term, term - home[1], 0) ** 2 for home, term in pairs if home and term >= 0)


def _second_loads(problem: CurriculumProblem, terms: Sequence[int]) -> tuple[float, ...]:
    if "second-load" not in problem.features:
        return ()
    amounts = [(round(c.second_load or 0, DECIMALS), term) for c, term in zip(problem.courses, terms, strict=True)]
    return tuple(_tidy(math.fsum(amount for amount, at in amounts if at == term)) for term in range(problem.terms))
