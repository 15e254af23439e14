"""Gives a course the rules that its cells of requisites state."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from hormiga.curriculum.course import Course, members
from hormiga.curriculum.validate import MAX_TERMS
from hormiga.formats.curriculum.course_index import CourseIndex
from hormiga.formats.curriculum.phrases import Token
from hormiga.formats.curriculum.requisites import Clause, Requisites, parse_requisites
from hormiga.formats.parsing.source import quoted
from hormiga.formats.tables.cells import parse_flag
from hormiga.text import InputError, Text, number

LINKS = ("prerequisites", "concurrent", "corequisites", "strict", "apart", "options", "earned")  # in this order
USUAL_YEARS = 4
YEARLY_CREDITS = {2: 30, 3: 45}  # what a year of standing customarily takes, by the number of terms in a year


@dataclass(frozen=True)
class Programme:
    """What a cell is read against."""

    index: CourseIndex
    terms: int
    calendar: Sequence[str]
    degrees: bool  # credits earned differ between degrees, so there they become an earliest term
    outside: bool = False  # courses that are not listed count as passed

    def earned_by(self, year: float) -> float:
        """The credits that make a student one of that year: its share of them all, or the customary figure if lower.

        It is never more than the existing plan has earned when that year begins.
        """
        years = max(self.terms // len(self.calendar), 1)
        year = years if year < 0 else year
        share = (year - 1) / (years if years >= year else max(USUAL_YEARS, year))
        courses = self.index.courses
        earned = share * self.total
        customary = (year - 1) * YEARLY_CREDITS.get(sum(season != "summer" for season in self.calendar), 0)
        if 0.8 * earned <= customary <= earned:
            earned = customary
        if 2 * sum(course.term is not None for course in courses) > len(courses):
            start = math.floor(share * self.terms)
            planned = sum(c.credits for c in courses if c.passed or (c.term is not None and c.term < start))
            earned = min(earned, planned or earned)
        return math.floor(earned)

    @property
    def total(self) -> float:
        """The credits to plan. With an existing plan, those of courses without a term may be electives."""
        courses = self.index.courses
        placed = [course for course in courses if course.term is not None or course.passed]
        return sum(course.credits for course in (placed if 2 * len(placed) > len(courses) else courses))


def with_cell(course: Course, name: str, cell: str, programme: Programme) -> tuple[Course, Requisites]:
    """The course with what a cell of one of the `LINKS` adds to it, and how that was read."""
    if name == "concurrent" and programme.index.find(cell) is None and (flag := parse_flag(cell)) is not None:
        listed = tuple(dict.fromkeys(other for group in course.prerequisites for other in group))
        return replace(course, concurrent=listed) if flag else course, Requisites()
    if name == "earned" and cell.replace(",", "", 1).replace(".", "", 1).isdecimal():
        cell = f"{float(cell.replace(',', '.')):.1f} credits"
    found = parse_requisites(cell, programme.index, programme.outside)
    for clause in found.clauses:
        if others := [token for token in clause if token.kind != "course"]:
            course = _with_standing(course, others, programme, found, name == "earned")
        elif name in ("prerequisites", "corequisites", "earned"):
            course = _with_need(course, clause, "concurrent" if name == "corequisites" else "before")
        elif name == "strict" and len(clause) > 1:
            en = f"{quoted(cell)} offers a choice, but a course shares its term with certain others."
            es = f"{quoted(cell)} da a elegir, pero una asignatura comparte período con otras determinadas."
            raise InputError(
                Text(f"{en} Name one, or make it a co-requisite.", f"{es} Nombre una, o use correquisitos.")
            )
        else:
            course = _with_courses(course, name, [int(token.value) for token in clause])
    if found.remarks and cell not in course.note:
        course = replace(course, note="; ".join(filter(None, (course.note, " ".join(cell.split())))))
    return course, found


def _with_courses(course: Course, name: str, others: Iterable[int]) -> Course:
    for other in others:
        listed = any(other in group for group in course.prerequisites)
        field = "corequisites" if name == "concurrent" and not listed else name
        course = replace(course, **{field: tuple(dict.fromkeys((*getattr(course, field), other)))})  # type: ignore[arg-type]
    return course


def _with_need(course: Course, clause: Clause, usual: str) -> Course:
    group = tuple(dict.fromkeys(int(token.value) for token in clause))
    beside = {int(token.value) for token in clause if (usual if token.mode == "usual" else token.mode) != "before"}
    if len(clause) == 1 and clause[0].mode == "together":
        return _with_courses(course, "strict", group)
    if len(beside) == len(group):
        known = group in map(members, course.corequisites)
        return (
            course if known else replace(course, corequisites=(*course.corequisites, group if group[1:] else group[0]))
        )
    # `concurrent` holds for every group, so a course that another group needs earlier stays out of it.
    earlier = {other for own in course.prerequisites for other in own if other not in course.concurrent}
    concurrent = [other for other in course.concurrent if other not in group or other in beside]
    concurrent += [other for other in group if other in beside and other not in earlier and other not in concurrent]
    return replace(
        course, prerequisites=tuple(dict.fromkeys((*course.prerequisites, group))), concurrent=tuple(concurrent)
    )


def _with_standing(
    course: Course, options: Sequence[Token], programme: Programme, found: Requisites, plain: bool
) -> Course:
    """The course bound by the easiest of the options. `plain` credits need no note."""
    total, terms = programme.total or 1, programme.terms

    def credits(token: Token) -> float:
        if token.kind == "standing":
            return programme.earned_by(token.value)
        if token.kind == "earliest":
            return total * (terms - 1 if token.value < 0 else token.value - 1) / terms
        return math.ceil(token.value * total / 100) if token.kind == "share" else token.value

    token = min(options, key=credits)
    earned, said = credits(token), quoted(token.text)
    if not earned:
        return course
    if token.kind == "earliest" or programme.degrees:
        term = round(earned / total * terms)
        if programme.degrees and token.kind == "earned":
            term = math.floor(earned / (YEARLY_CREDITS[2] / 2))
        term = min(max(term, course.earliest or 0), MAX_TERMS - 1)
        en, es = f"was read as: not before term {term + 1}.", f"se leyó como: no antes del período {term + 1}."
        course = replace(course, earliest=term or None)
    else:
        en = f"was read as {number(earned)} credits earned before its term."
        es = f"se leyó como {number(earned)} créditos aprobados antes de su período."
        course = replace(course, earned=max(int(earned) if earned % 1 == 0 else earned, course.earned or 0))
    if token.kind != "earned" or programme.degrees or not plain:
        found.readings.append(Text(f"{said} {en}", f"{said} {es}"))
    return course
