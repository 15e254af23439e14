"""A curriculum as the page draws it, and the edits of its table of courses."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from hormiga import formats
from hormiga.curriculum.check import check, result_fields
from hormiga.curriculum.graph import components
from hormiga.curriculum.metrics import metrics
from hormiga.curriculum.model import Model, earliest, precedence
from hormiga.curriculum.plan import UNPLACED, CurriculumPlan
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.formats.curriculum import course_edits, courses_sheet
from hormiga.page import instance_of, plan_of, problem_of
from hormiga.run import Result

_DRAWN = ("id", "name", "credits", "prerequisites", "corequisites", "strict", "term", "pinned", "passed")
_TYPED = ("prerequisites", "corequisites", "strict", "offered", "degrees", "undesired")


def view(problem: CurriculumProblem) -> dict[str, Any]:
    """Courses are indices and terms count from 0. `opening` is the file's plan or, without one, a draft."""
    scores, terms = metrics(problem), range(problem.terms)
    cells = courses_sheet.cells(problem, [None] * problem.size)
    courses = [
        {
            **{name: getattr(course, name) for name in _DRAWN},
            "closed": [term for term in terms if not problem.is_offered(index, term)] if course.offered else [],
            "cells": {name: cells[index][name] for name in _TYPED},
            "metrics": _floats(asdict(scores.courses[index])),
        }
        for index, course in enumerate(problem.courses)
    ]
    return {
        "size": problem.size,
        "terms": problem.terms,
        "objective": problem.objective,
        "calendar": problem.calendar,
        "credits": round(sum(course.credits for course in problem.courses if not course.passed), 6),
        "courses": courses,
        "bounds": [asdict(problem.bounds(term)) for term in terms],
        "degrees": [asdict(degree) for degree in problem.degrees],
        "metrics": _floats(asdict(scores.total)),
        "planned": problem.existing_plan is not None,
        "opening": _account(problem, problem.existing_plan or _draft(problem)),
    }


def _floats(scores: dict[str, Any]) -> dict[str, float]:
    """Paths multiply, so that a centrality can pass what JavaScript's numbers hold."""
    return {name: float(min(value, 10**308)) for name, value in scores.items()}


def _account(problem: CurriculumProblem, plan: CurriculumPlan) -> dict[str, Any]:
    report = check(problem, plan)
    violations = [vars(violation) for violation in report.violations]
    return {**result_fields(problem, report), "cost": report.cost, "violations": violations}


def _draft(problem: CurriculumProblem) -> CurriculumPlan:
    """Each course as early as it can go. Where no plan exists, as early as its chain of requisites lets it."""
    model = Model(problem)
    if all(model.domains):
        return model.plan([earliest(domain) for domain in model.domains])
    gaps, terms = precedence(problem), [0] * problem.size
    for course in (course for group in components(gaps) for course in group):
        for later, gap in gaps[course].items():
            terms[later] = max(terms[later], terms[course] + gap)
    pairs = zip(problem.courses, terms, strict=True)
    return CurriculumPlan(tuple(UNPLACED if course.passed else min(term, problem.terms - 1) for course, term in pairs))


def set_cell(instance: dict[str, Any], course: int, field: str, text: str) -> dict[str, Any]:
    """The instance with one cell of a course retyped, as it would be in a courses sheet."""
    return instance_of(course_edits.set_cell(problem_of(instance), course, field, text))


def add_course(instance: dict[str, Any], degree: int | None = None) -> dict[str, Any]:
    return instance_of(course_edits.add_course(problem_of(instance), degree))


def remove_course(instance: dict[str, Any], course: int) -> dict[str, Any]:
    return instance_of(course_edits.remove_course(problem_of(instance), course))


def export(instance: dict[str, Any], plan: dict[str, Any] | None, format: str, language: str = "en") -> bytes:
    """The courses as a sheet, with the terms of `plan` or, without one, those that they came with."""
    problem = problem_of(instance)
    report = None if plan is None else check(problem, plan_of(problem, plan))
    return formats.write(Result(problem, "unknown", report), format, language)


CALLS = (set_cell, add_course, remove_course, export)
