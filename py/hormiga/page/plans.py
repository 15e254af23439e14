"""Checking and exporting the plans that the page holds."""

from __future__ import annotations

import base64
import dataclasses
from types import UnionType

from hormiga import catalogue, documents
from hormiga.kinds import kind_of
from hormiga.outcome import Plan, Problem, Report
from hormiga.page import Calls, plan_of, problem_of
from hormiga.result import AnyResult, Result, checked_result
from hormiga.run import check_plan
from hormiga.text import Json

_PROVENANCE: dict[str, type | UnionType] = {"method": str, "seed": int, "seconds": int | float, "iterations": int}
_PROVENANCE |= {"preset": str, "parameters": dict}


def check(instance: Json, plan: Json, trusted: bool = False) -> Json:
    """A result document with the checker's figures and `violations`. Only a `trusted` plan keeps its proof."""
    return _document(_result(problem_of(instance), plan, trusted))


def open_file(instance: Json, data: str) -> Json:
    """Reads a plan file, given as base64, and checks it."""
    problem = problem_of(instance)
    report = _checked(problem, documents.read_plan(problem, base64.b64decode(data)))
    return _document(checked_result(problem, report))


def export(instance: Json, result: Json, format: str, language: str = "en") -> bytes:
    """The plan as a file, after checking it again."""
    return documents.write(_result(problem_of(instance), result, trusted=True), format, language=language)


def gap(instance: Json, result: Json) -> Json:
    """The fields that a result gains when its instance is a public benchmark."""
    problem = problem_of(instance)
    return catalogue.result_fields(problem, check_plan(problem, plan_of(problem, result)))


def _checked(problem: Problem, plan: Plan) -> Report:
    """A result leaves empty routes out, so they go first: then a violation's route is the one that the page shows."""
    return check_plan(problem, kind_of(problem).as_listed(plan))


def _result(problem: Problem, document: Json, trusted: bool) -> AnyResult:
    report = _checked(problem, plan_of(problem, document))
    front = (
        check_plan(problem, plan_of(problem, point)) for point in document.get("front") or document.get("ladder") or ()
    )
    origin = {key: document[key] for key, kind in _PROVENANCE.items() if isinstance(document.get(key), kind)}
    proved = trusted and document.get("status") == "optimal" and document.get("cost") == report.cost
    return Result(
        problem,
        "unknown" if not report.valid else "optimal" if proved else "feasible",
        report,
        bound=document.get("bound") if trusted else None,
        front=tuple(point for point in front if point.valid),
        messages=tuple(violation.message for violation in report.violations),
        **{"method": "manual", **origin},
    )


def _document(result: AnyResult) -> Json:
    assert result.report is not None
    violations = [
        {field.name: getattr(violation, field.name) for field in dataclasses.fields(violation)}
        for violation in result.report.violations
    ]
    return documents.result_document(result) | {"valid": result.report.valid, "violations": violations}


CALLS: Calls = {"check": check, "open": open_file, "export": export, "gap": gap}
