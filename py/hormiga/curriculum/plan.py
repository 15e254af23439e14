"""A curriculum plan: the term of each course. Loads and costs come from the checker."""

from __future__ import annotations

from dataclasses import dataclass

UNPLACED = -1


@dataclass(frozen=True)
class CurriculumPlan:
    terms: tuple[int, ...] = ()  # per course, from 0; UNPLACED for a course that is passed or left out
