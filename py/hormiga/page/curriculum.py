"""A curriculum as the page draws it, and the edits of its table of courses."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from hormiga.curriculum.check import check
from hormiga.curriculum.fields import FIELDS
from hormiga.curriculum.graph import components
from hormiga.curriculum.metrics import metrics
from hormiga.curriculum.model import Model, earliest, precedence
from hormiga.curriculum.options import numeric_columns, seeming_summers
from hormiga.curriculum.plan import UNPLACED, CurriculumPlan
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.result import result_fields
from hormiga.formats.curriculum import course_edits, course_rows, curriculum_exports
from hormiga.formats.curriculum.curriculum_json import plan_from_dict
from hormiga.outcome import Outcome
from hormiga.page import curriculum_of, instance_of

_DRAWN = ("id", "name", "title", "credits", "needs", "strict", "term", "pinned", "passed", "earned", "note")


def view(problem: CurriculumProblem) -> dict[str, Any]:
    """Courses are indices and terms count from 0. `opening` is the file's plan or, without one, a draft."""
    scores, terms = metrics(problem), range(problem.terms)
    cells = course_rows.cells(problem, [course.term for course in problem.courses])
    lengths = (len(course.id) for course in problem.courses)
    numbered = problem.layout.get("format") == "sheet" and min(lengths) > 2  # so its numbers are codes, not rows
    courses = [
        {
            **{name: getattr(course, name) for name in _DRAWN},
            "code": course.code or (course.id if numbered else ""),
            "bare_name": course.bare_name,
            "closed": _closed(problem, index),
            "cells": {name: cell for name, cell in cells[index].items() if cell != ""},
            "metrics": _floats(asdict(scores.courses[index])),
        }
        for index, course in enumerate(problem.courses)
    ]
    shared = {"degrees", "undesired"}
    barred = {"earned", "second_load", "options"} if problem.degrees else shared
    fields = [
        {
            "name": field.name,
            "type": field.type,
            "label": field.label,
            "shown": field.common or field.name in shared or any(row[field.name] != "" for row in cells),
        }
        for field in FIELDS
        if (field.stored or field.name in shared) and field.name not in barred
    ]
    return {
        "size": problem.size,
        "terms": problem.terms,
        "objective": problem.objective,
        "calendar": problem.calendar,
        "credits": round(sum(course.credits for course in problem.courses if not course.passed), 6),
        "courses": courses,
        "electives": [
            {"id": course.id, "title": course.title, "passed": course.passed, "cells": row}
            for course, row in zip(problem.electives, cells[problem.size :], strict=True)
        ],
        "fields": fields,
        "levelled": any(problem.homes),
        "max_moves": problem.max_moves,
        "second_name": problem.second_name,
        "second_choices": [] if problem.degrees else list(numeric_columns(problem)),
        "notes": [note for note in problem.notes if "(--light-terms" not in note],  # the page asks that itself
        "seeming_summers": seeming_summers(problem),
        "bounds": [asdict(problem.bounds(term)) for term in terms],
        "degrees": [asdict(degree) for degree in problem.degrees],
        "metrics": _floats(asdict(scores.total)),
        "planned": problem.existing_plan is not None,
        "opening": _account(problem, problem.existing_plan or _draft(problem)),
    }


def _closed(problem: CurriculumProblem, index: int) -> list[int]:
    course = problem.courses[index]
    window = range(course.earliest or 0, problem.terms if course.latest is None else course.latest + 1)
    return [t for t in range(problem.terms) if t not in window or (course.offered and not problem.is_offered(index, t))]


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
    return instance_of(course_edits.set_cell(curriculum_of(instance), course, field, text))


def add_course(instance: dict[str, Any], degree: int | None = None) -> dict[str, Any]:
    return instance_of(course_edits.add_course(curriculum_of(instance), degree))


def remove_course(instance: dict[str, Any], course: int) -> dict[str, Any]:
    return instance_of(course_edits.remove_course(curriculum_of(instance), course))


def export(instance: dict[str, Any], plan: dict[str, Any] | None, format: str, language: str = "en") -> bytes:
    """The courses as a sheet, with the terms of `plan` or, without one, those that they came with."""
    problem = curriculum_of(instance)
    report = None if plan is None else check(problem, plan_from_dict(problem, plan))
    rungs = (check(problem, plan_from_dict(problem, rung)) for rung in (plan or {}).get("ladder", ()))
    proved = (
        report is not None and plan is not None and (plan.get("status"), plan.get("cost")) == ("optimal", report.cost)
    )
    front = tuple(rung for rung in rungs if rung.valid)
    return curriculum_exports.write(
        Outcome(problem, "optimal" if proved else "unknown", report, front=front), format, language
    )


def graduation(instance: dict[str, Any], failing: str | None = None) -> dict[str, Any]:
    """One student's fewest terms, with the instance that has just so many."""
    from hormiga.curriculum import student

    found = student.graduation(curriculum_of(instance), failing)
    return {**found.to_dict(), "messages": list(found.messages), "instance": instance_of(found.problem)}


CALLS = (set_cell, add_course, remove_course, export, graduation)
