"""A curriculum in words, tables and rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hormiga.curriculum import changes
from hormiga.curriculum.problem import FEATURES, CurriculumProblem
from hormiga.curriculum.report import CurriculumReport
from hormiga.text import Text, join
from hormiga.views.view import Block, Row, Table, amount, counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FRONT = Text("the lightest peak for so many moves", "el menor pico según los cambios")
LEADS_WITH_FRONT = False

_NOT_RULES = frozenset({"fractional", "degrees", "passed"})


def headline(problem: CurriculumProblem) -> Text:
    courses = counted(problem.size, Text("course", "asignatura"), Text("courses", "asignaturas"))
    terms = counted(problem.terms, Text("term", "período"), Text("terms", "períodos"))
    return join(", ", (courses, terms, Text(f"objective {problem.objective}", f"objetivo {problem.objective}")))


def totals(problem: CurriculumProblem, report: CurriculumReport) -> Text:
    cost = amount(report.cost)
    return (
        Text(f"cost {cost}", f"costo {cost}") if problem.degrees else Text(f"peak load {cost}", f"carga máxima {cost}")
    )


def blocks(problem: CurriculumProblem, report: CurriculumReport, front: Sequence[CurriculumReport]) -> list[Block]:
    names: list[list[str]] = [[] for _ in range(problem.terms)]
    for index, (course, term) in enumerate(zip(problem.courses, report.plan.terms, strict=True)):
        if 0 <= term < problem.terms and not course.passed:
            names[term].append(course.title + "*" * (index in report.moved))
    terms = [[str(term + 1), amount(load), "; ".join(names[term])] for term, load in enumerate(report.loads)]
    header = [Text("Term", "Período"), Text("Credits", "Créditos"), Text("Courses", "Asignaturas")]
    found: list[Block] = [Table(header, terms, left=[2])]
    if moved := len(report.moved):
        found.append(
            Text(f"* moved from the existing plan: {moved}", f"* movidas respecto del plan existente: {moved}")
        )
    if problem.degrees:
        titles = [Text("Credits by term", "Créditos por período"), *(str(term + 1) for term in range(problem.terms))]
        degrees = zip(problem.degrees, report.degrees, strict=True)
        found += ["", Table(titles, [[degree.name, *map(amount, tally.loads)] for degree, tally in degrees])]
    if lines := changes.summary(problem, report, front):
        found += ["", *lines]
    return found


def omissions(problem: CurriculumProblem, report: CurriculumReport) -> list[Block]:
    return []  # a course left out is a violation


def credit(problem: CurriculumProblem) -> Text | None:
    return None


def rules(problem: CurriculumProblem) -> list[Text]:
    found = [Text("every course placed", "cada asignatura ubicada")]
    if any(course.prerequisites for course in problem.courses):
        found.append(Text("prerequisites", "prerrequisitos"))
    used = (feature for feature in FEATURES if feature in problem.features - _NOT_RULES)
    return found + [FEATURES[feature] for feature in used if not feature.startswith("objective-")]


def measures(problem: CurriculumProblem, report: CurriculumReport) -> dict[Text, float]:
    cost = Text("Cost", "Costo") if problem.degrees else Text("Peak load", "Carga máxima")
    return {
        Text("Moves", "Cambios"): len(report.moved),
        cost: report.cost,
    }


def rows(problem: CurriculumProblem, report: CurriculumReport) -> list[Row]:
    """The courses in the file's order. Terms count from 1."""
    headers = dict.fromkeys(header for course in problem.courses for header in course.columns)
    reasons = {change.course: str(change.reason) for change in changes.changes(problem, report)}
    found = []
    for index, (course, term) in enumerate(zip(problem.courses, report.plan.terms, strict=True)):
        own: Row = {
            "index": index,
            "id": course.id,
            "name": course.name or course.id,
            "credits": course.credits,
            "term": None if course.passed or term < 0 else int(term) + 1,
            "previous_term": None if course.term is None else course.term + 1,
            "moved": index in report.moved,
            "reason": reasons.get(index),
            "passed": course.passed,
        }
        found.append(own | {header: course.columns.get(header, "") for header in headers if header not in own})
    return found


def draw(axes: Axes, problem: CurriculumProblem, report: CurriculumReport | None, language: str) -> None:
    from hormiga.views.course_chart import draw_terms

    draw_terms(axes, problem, report, language)
