"""The one curriculum problem: a single programme, one student's remaining courses, or degrees that share courses."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Literal

from hormiga.curriculum import validate
from hormiga.curriculum.course import Bounds, Course, Degree, Limits
from hormiga.curriculum.levels import Span, level_spans
from hormiga.curriculum.plan import UNPLACED, CurriculumPlan
from hormiga.doubts import Fate
from hormiga.text import Text

__all__ = ["CRITERIA", "DEFAULT_TERMS", "FEATURES", "Bounds", "Course", "CurriculumProblem", "Degree", "Limits"]

Objective = Literal["near", "balance", "moves", "repair"]

# What each objective lowers, in order. "second" is the peak of the second load; "shifts" are summed as squares.
CRITERIA: dict[str, tuple[str, ...]] = {
    "near": ("cost", "second", "shifts", "spread"),
    "balance": ("cost", "second", "spread", "shifts"),
    "moves": ("cost", "second", "moves", "spread", "shifts"),
    "repair": ("moves", "cost", "second", "spread", "shifts"),
}

DEFAULT_TERMS = 8
NO_LIMITS = Limits()

FEATURES = {
    "corequisites": Text("co-requisites", "correquisitos"),
    "strict": Text("strict co-requisites", "correquisitos estrictos"),
    "alternatives": Text('"A or B" prerequisites', 'prerrequisitos "A o B"'),
    "fractional": Text("fractional credits", "créditos fraccionarios"),
    "credit-bounds": Text("bounds on a term's credits", "límites de créditos por período"),
    "course-bounds": Text("bounds on a term's courses", "límites de asignaturas por período"),
    "term-bounds": Text("bounds that differ between terms", "límites distintos según el período"),
    "offered": Text("courses offered only in some terms", "asignaturas que solo se dictan en algunos períodos"),
    "pinned": Text("pinned courses", "asignaturas fijadas"),
    "passed": Text("passed courses", "asignaturas aprobadas"),
    "degrees": Text("several degrees that share courses", "varias carreras que comparten asignaturas"),
    "concurrent": Text("a choice of co-requisites", "correquisitos a elegir"),
    "windows": Text("earliest and latest terms", "períodos mínimos y máximos"),
    "earned": Text("standing or credits earned", "créditos aprobados como requisito"),
    "apart": Text("courses to keep apart", "asignaturas que deben ir separadas"),
    "slots": Text("elective slots with options", "cupos de electivas con opciones"),
    "second-load": Text("a second load", "una segunda carga"),
    "max-moves": Text("a limit on moves", "un límite de cambios"),
    "objective-near": Text("the objective of staying near the plan", "el objetivo de quedarse cerca del plan"),
    "objective-moves": Text("the fewest-moves objective", "el objetivo de mover lo mínimo"),
    "objective-repair": Text("the repair objective", "el objetivo de reparación"),
}


@dataclass(frozen=True, eq=False)
class CurriculumProblem:
    """Courses to be spread over terms.

    Without degrees a plan costs its peak load. With them the bounds hold for each degree, and the cost is that of
    Chiarandini, Di Gaspero, Gualandi and Schaerf, "The balanced academic curriculum problem revisited".
    """

    kind: ClassVar[str] = "curriculum"

    name: str = ""
    courses: tuple[Course, ...] = field(default=(), repr=False)
    terms: int = DEFAULT_TERMS
    limits: Limits = NO_LIMITS
    term_limits: Mapping[int, Limits] = field(default_factory=dict, repr=False)
    calendar: tuple[str, ...] = ("autumn", "spring")  # the seasons of a year, from that of the first term
    system: Literal["semester", "quarter"] = "semester"  # quarters scale the complexity metric
    objective: Objective = "balance"

    degrees: tuple[Degree, ...] = field(default=(), repr=False)
    balance_weight: float = 1.0
    undesired_weight: float = 1.0

    layout: Mapping[str, Any] = field(default_factory=dict, repr=False)  # JSON: the file's other rows, for exports
    options: Mapping[str, Any] = field(default_factory=dict, repr=False)  # those given when it was read
    notes: tuple[Text, ...] = field(default=(), repr=False)  # what the reader assumed or noticed

    electives: tuple[Course, ...] = field(default=(), repr=False)  # may fill slots, and are not planned themselves
    max_moves: int | None = None  # the most courses that may leave their term in the existing plan
    second_name: str = ""  # what the courses' second load measures
    fates: tuple[Fate, ...] = field(default=(), repr=False)  # what became of each column of a sheet

    def __post_init__(self) -> None:
        for name in ("courses", "calendar", "degrees", "notes", "electives"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        validate.check_terms(self.terms)
        validate.check_courses(self.listed, self.size, bool(self.degrees))
        validate.check_limits(self.limits, self.term_limits, self.terms)
        validate.check_calendar(self.calendar, self.system)
        validate.check_degrees(self.degrees, self.size, (self.balance_weight, self.undesired_weight))
        planned = any(course.term is not None for course in self.courses)
        validate.check_aim(self.objective, tuple(CRITERIA), self.max_moves, planned)

    @property
    def size(self) -> int:
        """The number of courses, passed ones included."""
        return len(self.courses)

    @property
    def listed(self) -> tuple[Course, ...]:
        """The courses, then the electives."""
        return self.courses + self.electives

    @cached_property
    def index_of(self) -> dict[str, int]:
        return {course.id: index for index, course in enumerate(self.courses)}

    @cached_property
    def existing_plan(self) -> CurriculumPlan | None:
        """The plan that came with the courses, if any did. It may break rules."""
        terms = tuple(UNPLACED if course.passed or course.term is None else course.term for course in self.courses)
        return CurriculumPlan(terms) if max(terms) > UNPLACED else None

    @cached_property
    def homes(self) -> list[Span | None]:
        """The terms from which each course's shift is measured: its own or, with no existing plan, its level's."""
        if all(course.term is None for course in self.courses):
            return level_spans(self.courses, self.terms)
        return [None if course.term is None else (course.term, course.term) for course in self.courses]

    def season(self, term: int) -> str:
        return self.calendar[term % len(self.calendar)]

    def bounds(self, term: int) -> Bounds:
        layers = (self.limits, self.term_limits.get(term, Limits()))
        return Bounds(**{key: value for layer in layers for key, value in vars(layer).items() if value is not None})

    def is_offered(self, course: int, term: int) -> bool:
        offered = self.listed[course].offered
        names = (term, self.season(term), "even" if term % 2 else "odd")
        return not offered or any(name in offered for name in names)

    @cached_property
    def features(self) -> frozenset[str]:
        """The keys of FEATURES that this problem uses."""
        courses = [course for course in self.courses if not course.passed]
        bounds = {self.bounds(term) for term in range(self.terms)}
        used = {
            "corequisites": any(course.corequisites or course.concurrent for course in courses),
            "strict": any(course.strict for course in courses),
            "alternatives": any(len(group) > 1 for course in courses for group in course.prerequisites),
            "fractional": any(course.credits % 1 for course in courses),
            "credit-bounds": any(b.min_credits > 0 or b.max_credits < math.inf for b in bounds),
            "course-bounds": any(b.min_courses > 0 or b.max_courses < math.inf for b in bounds),
            "term-bounds": len(bounds) > 1,
            "offered": any(course.offered for course in courses),
            "pinned": any(course.pinned is not None for course in courses),
            "passed": len(courses) < self.size,
            "degrees": bool(self.degrees),
            "concurrent": any(len(need) > 1 and not gap for c in courses for need in c.needs for _, gap in need),
            "windows": any(course.earliest or course.latest is not None for course in courses),
            "earned": any(course.earned for course in courses),
            "apart": any(course.apart for course in courses),
            "slots": any(course.options for course in courses),
            "second-load": any(course.second_load for course in courses),
            "max-moves": self.max_moves is not None,
            # "near" is a default, so a method that only lowers the peak is refused it only when it was asked for.
            "objective-near": self.objective == "near" == self.options.get("objective"),
            "objective-moves": self.objective == "moves",
            "objective-repair": self.objective == "repair",
        }
        return frozenset(feature for feature, present in used.items() if present)

    def label(self, course: int) -> str:
        """How a message names a course: `"Calculus II" (MA2)`, or its id alone."""
        return validate.label(self.listed[course])
