"""Elective slots. A slot is planned like a course; the courses that may fill it stand aside, and are not planned."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from hormiga.curriculum.course import Course, members
from hormiga.curriculum.fields import STORED


def renumbered(course: Course, numbers: Mapping[int, int]) -> Course:
    """The course with new indices for those that it names. One that has none is named no more."""
    changes = {}
    for field in STORED:
        if field.type in ("courses", "choices") and (entries := getattr(course, field.name)):
            groups = [tuple(numbers[other] for other in members(entry) if other in numbers) for entry in entries]
            grouped = field.name == "prerequisites"
            changes[field.name] = tuple(group if grouped or len(group) > 1 else group[0] for group in groups if group)
    return replace(course, **changes)  # type: ignore[arg-type]


def set_aside(listed: Sequence[Course]) -> tuple[tuple[Course, ...], tuple[Course, ...]]:
    """The courses to plan and the electives, out of one list in which slots name their options.

    An option that a planned course names is planned itself. An option that is passed passes a slot.
    """
    aside = {option for course in listed for option in course.options if not listed[option].options}
    if not any(course.options for course in listed):
        return tuple(listed), ()
    while named := aside & {o for at, c in enumerate(listed) if at not in aside for o in (*c.requisites, *c.apart)}:
        aside -= named
    courses = [replace(course, options=tuple(o for o in course.options if o in aside)) for course in listed]
    counted: set[int] = set()
    for option in sorted(option for option in aside if listed[option].passed):
        slots = [at for at, course in enumerate(courses) if option in course.options and at not in counted]
        if slots:
            counted.add(slot := max(slots, key=lambda at: courses[at].passed))
            courses[slot] = replace(courses[slot], passed=True)
    order = sorted(range(len(courses)), key=aside.__contains__)
    numbers = {old: new for new, old in enumerate(order)}
    ordered = tuple(renumbered(courses[old], numbers) for old in order)
    return ordered[: len(order) - len(aside)], ordered[len(order) - len(aside) :]
