"""The curriculum checker: a plain loop over a plan, which shares no code with any solver."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from hormiga.curriculum.plan import UNPLACED, CurriculumPlan
from hormiga.curriculum.problem import CurriculumProblem, Degree
from hormiga.text import InputError, Text, number

DECIMALS = 6  # credits are told apart down to a millionth


@dataclass(frozen=True)
class Violation:
    rule: str
    message: Text
    course: int | None = None
    others: tuple[int, ...] = ()  # the requisites that are not met
    term: int | None = None
    degree: int | None = None


@dataclass(frozen=True)
class DegreeReport:
    loads: tuple[float, ...]
    counts: tuple[int, ...]
    imbalance: float  # the summed squares of how far each load lies from the mean, rounded up or down


@dataclass(frozen=True)
class CurriculumReport:
    """What a plan costs and which rules it breaks."""

    plan: CurriculumPlan = field(repr=False)
    violations: tuple[Violation, ...]
    cost: float
    peak: float  # the highest load; with degrees, of any of them
    spread: float  # the standard deviation of the loads; with degrees, its mean
    loads: tuple[float, ...]
    counts: tuple[int, ...] = field(repr=False)
    degrees: tuple[DegreeReport, ...] = field(repr=False)
    undesired: tuple[int, ...] = field(repr=False)  # courses in an undesired term
    moved: tuple[int, ...] = field(repr=False)  # courses that left their term in the existing plan
    rank: tuple[float, ...] = field(repr=False)  # lower is better under the problem's objective

    @property
    def valid(self) -> bool:
        return not self.violations

    @property
    def partial(self) -> bool:
        """Whether the plan's only fault is to leave courses out."""
        return bool(self.violations) and all(violation.rule == "missing" for violation in self.violations)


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
    violations = [fault for index in pending for fault in _course_faults(problem, terms, index)]
    whole = _tally(problem, terms, pending)
    degrees = tuple(_tally(problem, terms, degree.courses) for degree in problem.degrees)
    for position, tally in enumerate(degrees or (whole,)):
        violations += _bound_faults(problem, tally, position if degrees else None)
    undesired = tuple(index for index in pending if terms[index] in courses[index].undesired)
    moved = tuple(index for index in pending if courses[index].term not in (None, terms[index]))
    cost = peak = max(max(tally.loads) for tally in degrees or (whole,))
    if degrees:
        imbalance = math.fsum(tally.imbalance for tally in degrees)
        cost = _tidy(problem.balance_weight * imbalance + problem.undesired_weight * len(undesired))
    spreads = [_deviation(tally.loads) for tally in degrees or (whole,)]
    spread = round(math.fsum(spreads) / len(spreads), 9)
    order = {"balance": (cost,), "moves": (cost, len(moved)), "repair": (len(moved), cost)}[problem.objective]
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
        rank=(len(violations), *order, spread),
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


def _course_faults(problem: CurriculumProblem, terms: list[int], index: int) -> Iterator[Violation]:
    course, term, who = problem.courses[index], terms[index], problem.label(index)
    if term < 0:
        yield Violation("missing", Text(f"{who} is in no term.", f"{who} no está en ningún período."), index)
        return

    def fault(rule: str, en: str, es: str, others: tuple[int, ...] = ()) -> Violation:
        message = Text(f"{who} is in term {term + 1}, but {en}.", f"{who} está en el período {term + 1}, pero {es}.")
        return Violation(rule, message, index, others, term)

    def binds(other: int) -> bool:
        """A passed course meets any requisite, and one that is left out has a violation of its own."""
        return terms[other] >= 0

    if term >= problem.terms:
        yield fault("term", f"the last term is {problem.terms}", f"el último período es el {problem.terms}")
    elif not problem.is_offered(index, term):
        yield fault("offered", "it is not offered then", "no se dicta entonces")
    if course.pinned not in (None, term):
        pin = (course.pinned or 0) + 1
        yield fault("pinned", f"it is pinned to term {pin}", f"está fijada en el período {pin}")
    for group in course.prerequisites:
        if all(binds(other) and terms[other] >= term for other in group):
            en = " or ".join(f"{problem.label(other)}, in term {terms[other] + 1}," for other in group)
            es = " o ".join(f"{problem.label(other)}, en el {terms[other] + 1}," for other in group)
            en, es = f"its prerequisite {en} must come earlier", f"su prerrequisito {es} debe ir antes"
            yield fault("prerequisite", en, es, group)
    for other in course.corequisites:
        if binds(other) and terms[other] > term:
            en = f"its co-requisite {problem.label(other)} comes later, in term {terms[other] + 1}"
            es = f"su correquisito {problem.label(other)} va después, en el {terms[other] + 1}"
            yield fault("corequisite", en, es, (other,))
    for other in course.strict:
        if binds(other) and terms[other] != term:
            en = f"it must be taken with {problem.label(other)}, which is in term {terms[other] + 1}"
            es = f"debe cursarse junto con {problem.label(other)}, que está en el {terms[other] + 1}"
            yield fault("strict", en, es, (other,))


def _bound_faults(problem: CurriculumProblem, tally: DegreeReport, position: int | None) -> Iterator[Violation]:
    degree: Degree | None = None if position is None else problem.degrees[position]
    of = Text(f' of "{degree.name}"', f' de "{degree.name}"') if degree else Text("", "")
    for term, (load, count) in enumerate(zip(tally.loads, tally.counts, strict=True)):
        bounds = problem.bounds(term)
        for noun, value, low, high in (
            (Text("credits", "créditos"), load, bounds.min_credits, bounds.max_credits),
            (Text("courses", "asignaturas"), count, bounds.min_courses, bounds.max_courses),
        ):
            if value < round(low, DECIMALS):
                rule, en, es = "min", f"below the minimum of {number(low)}", f"y el mínimo es {number(low)}"
            elif value > round(high, DECIMALS):
                rule, en, es = "max", f"above the maximum of {number(high)}", f"y el máximo es {number(high)}"
            else:
                continue
            message = Text(
                f"Term {term + 1}{of} has {number(value)} {noun if value != 1 else noun[:-1]}, {en}.",
                f"El período {term + 1}{of.es} tiene {number(value)} {noun.es if value != 1 else noun.es[:-1]}, {es}.",
            )
            yield Violation(f"{rule}-{noun}", message, term=term, degree=position)


def result_fields(
    problem: CurriculumProblem, report: CurriculumReport | None, front: tuple[CurriculumReport, ...] = ()
) -> dict[str, Any]:
    """The curriculum fields of a result document."""
    if report is None:
        return {"objective": problem.objective, "terms": []}
    ids = [course.id for course in problem.courses]
    placed = [
        (course.id, term) for course, term in zip(problem.courses, report.plan.terms, strict=True) if not course.passed
    ]
    last = max([problem.terms - 1, *(term for _, term in placed)])
    fields: dict[str, Any] = {
        "objective": problem.objective,
        "terms": [[key for key, at in placed if at == term] for term in range(last + 1)],
        "loads": list(report.loads),
        "peak": report.peak,
        "spread": round(report.spread, DECIMALS),
        "moved": [ids[index] for index in report.moved],
        "passed": [course.id for course in problem.courses if course.passed],
    }
    if problem.degrees:
        fields["undesired"] = [ids[index] for index in report.undesired]
        fields["degrees"] = [
            {"name": degree.name, "loads": list(tally.loads), "imbalance": tally.imbalance}
            for degree, tally in zip(problem.degrees, report.degrees, strict=True)
        ]
    return fields
