"""The curriculum fields of a result document."""

from __future__ import annotations

from typing import Any

from hormiga.curriculum.changes import changes
from hormiga.curriculum.plan import UNPLACED
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.report import CurriculumReport
from hormiga.curriculum.rules.slots import filling
from hormiga.curriculum.rules.wording import DECIMALS


def result_fields(
    problem: CurriculumProblem, report: CurriculumReport | None, front: tuple[CurriculumReport, ...] = ()
) -> dict[str, Any]:
    """`front` holds the rungs of the ladder."""
    if report is None:
        return {"objective": problem.objective, "terms": []}
    ids = [course.id for course in problem.courses]
    fields: dict[str, Any] = {
        "objective": problem.objective,
        "terms": _by_term(problem, report),
        "loads": list(report.loads),
        "peak": report.peak,
        "spread": round(report.spread, DECIMALS),
        "moved": [ids[index] for index in report.moved],
        "passed": [course.id for course in problem.courses if course.passed],
    }
    if problem.existing_plan is not None:
        fields["shifts"] = report.shifts
        fields["changes"] = [
            {"id": ids[change.course], "from": change.old + 1, "to": change.new + 1, "reason": change.reason}
            for change in changes(problem, report)
        ]
    if front:
        fields["ladder"] = [
            {"moves": len(rung.moved), "peak": rung.peak, "shifts": rung.shifts, "terms": _by_term(problem, rung)}
            for rung in front
        ]
    if problem.electives:
        terms = [UNPLACED if c.passed else term for c, term in zip(problem.courses, report.plan.terms, strict=True)]
        filled = sorted(filling(problem, terms).items())
        fields["electives"] = {ids[slot]: problem.listed[option].id for slot, option in filled}
    if report.second_loads:
        fields["second_loads"] = list(report.second_loads)
    if problem.degrees:
        fields["undesired"] = [ids[index] for index in report.undesired]
        fields["degrees"] = [
            {"name": degree.name, "loads": list(tally.loads), "imbalance": tally.imbalance}
            for degree, tally in zip(problem.degrees, report.degrees, strict=True)
        ]
    return fields


def _by_term(problem: CurriculumProblem, report: CurriculumReport) -> list[list[str]]:
    placed = [(c.id, term) for c, term in zip(problem.courses, report.plan.terms, strict=True) if not c.passed]
    last = max([problem.terms - 1, *(term for _, term in placed)])
    return [[key for key, at in placed if at == term] for term in range(last + 1)]
