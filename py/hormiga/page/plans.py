"""Checking and exporting the plans that the page holds."""

from __future__ import annotations

import base64
import dataclasses
from typing import Any

from hormiga import catalogue, formats
from hormiga.page import plan_of, problem_of
from hormiga.run import Result, check_plan

_PROVENANCE = {"method": str, "seed": int, "seconds": int | float, "iterations": int}


def check(instance: dict[str, Any], plan: dict[str, Any], trusted: bool = False) -> dict[str, Any]:
    """A result document with the checker's figures and `violations`. Only a `trusted` plan keeps its proof."""
    return _document(_result(problem_of(instance), plan, trusted))


def open_file(instance: dict[str, Any], data: str) -> dict[str, Any]:
    """Reads a plan file, given as base64, and checks it."""
    problem = problem_of(instance)
    report = _checked(problem, formats.read_plan(problem, base64.b64decode(data)))
    return _document(Result(problem, "feasible" if report.valid else "unknown", report, method="manual"))


def export(instance: dict[str, Any], result: dict[str, Any], format: str, language: str = "en") -> bytes:
    """The plan as a file, after checking it again."""
    return formats.write(_result(problem_of(instance), result, trusted=True), format, language=language)


def gap(instance: dict[str, Any], result: dict[str, Any]) -> dict[str, Any]:
    """The fields that a result gains when its instance is a public benchmark."""
    problem = problem_of(instance)
    return catalogue.result_fields(problem, check_plan(problem, plan_of(problem, result)))


def _checked(problem: Any, plan: Any) -> Any:
    """A result leaves empty routes out, so they go first: then a violation's route is the one that the page shows."""
    if problem.kind == "routing":
        plan = dataclasses.replace(plan, routes=tuple(route for route in plan.routes if route.stops))
    return check_plan(problem, plan)


def _result(problem: Any, document: dict[str, Any], trusted: bool) -> Result:
    report = _checked(problem, plan_of(problem, document))
    front = (check_plan(problem, plan_of(problem, point)) for point in document.get("front") or ())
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


def _document(result: Result) -> dict[str, Any]:
    violations = [
        {field.name: getattr(violation, field.name) for field in dataclasses.fields(violation)}
        for violation in result.report.violations
    ]
    messages = [violation["message"] for violation in violations]
    return {**result.to_dict(), "messages": messages, "valid": result.report.valid, "violations": violations}


CALLS = {"check": check, "open": open_file, "export": export, "gap": gap}
