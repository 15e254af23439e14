"""The one curriculum problem: a single programme, one student's remaining courses, or degrees that share courses."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Literal

from hormiga.curriculum.plan import UNPLACED, CurriculumPlan
from hormiga.curriculum.validate import validate
from hormiga.text import Text

# "balance": the cost, then evenness. "moves": the cost, then fewest moved courses. "repair": fewest moved, then cost.
Objective = Literal["balance", "moves", "repair"]

DEFAULT_TERMS = 8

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
    "objective-moves": Text("the fewest-moves objective", "el objetivo de mover lo mínimo"),
    "objective-repair": Text("the repair objective", "el objetivo de reparación"),
}


@dataclass(frozen=True)
class Course:
    """Requisites are indices of courses, and terms count from 0. A passed course meets every requisite on it."""

    id: str
    credits: float
    name: str = ""
    prerequisites: tuple[tuple[int, ...], ...] = ()  # of each group, at least one course comes strictly earlier
    corequisites: tuple[int, ...] = ()  # in the same term or earlier
    strict: tuple[int, ...] = ()  # in the same term
    offered: tuple[int | str, ...] = ()  # terms, seasons, "odd" or "even"; empty: every term
    undesired: tuple[int, ...] = ()  # terms that cost `undesired_weight`; only with degrees
    term: int | None = None  # in the existing plan
    pinned: int | None = None  # the term that it must take
    passed: bool = False
    columns: Mapping[str, str] = field(default_factory=dict, repr=False)  # the file's other cells, for exports


@dataclass(frozen=True)
class Limits:
    """Bounds on one term. None sets no bound or, among `term_limits`, keeps the overall one."""

    min_credits: float | None = None
    max_credits: float | None = None
    min_courses: int | None = None
    max_courses: int | None = None


@dataclass(frozen=True)
class Bounds:
    """The bounds in force in one term."""

    min_credits: float = 0
    max_credits: float = math.inf
    min_courses: float = 0
    max_courses: float = math.inf


@dataclass(frozen=True)
class Degree:
    name: str
    courses: tuple[int, ...]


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
    limits: Limits = Limits()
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

    def __post_init__(self) -> None:
        for name in ("courses", "calendar", "degrees", "notes"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        validate(self)

    @property
    def size(self) -> int:
        """The number of courses, passed ones included."""
        return len(self.courses)

    @cached_property
    def index_of(self) -> dict[str, int]:
        return {course.id: index for index, course in enumerate(self.courses)}

    @cached_property
    def existing_plan(self) -> CurriculumPlan | None:
        """The plan that came with the courses, if any did. It may break rules."""
        terms = tuple(UNPLACED if course.passed or course.term is None else course.term for course in self.courses)
        return CurriculumPlan(terms) if max(terms) > UNPLACED else None

    def bounds(self, term: int) -> Bounds:
        layers = (self.limits, self.term_limits.get(term, Limits()))
        return Bounds(**{key: value for layer in layers for key, value in vars(layer).items() if value is not None})

    def is_offered(self, course: int, term: int) -> bool:
        offered = self.courses[course].offered
        names = (term, self.calendar[term % len(self.calendar)], "even" if term % 2 else "odd")
        return not offered or any(name in offered for name in names)

    @cached_property
    def features(self) -> frozenset[str]:
        """The keys of FEATURES that this problem uses."""
        courses = [course for course in self.courses if not course.passed]
        bounds = {self.bounds(term) for term in range(self.terms)}
        used = {
            "corequisites": any(course.corequisites for course in courses),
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
            f"objective-{self.objective}": self.objective != "balance",
        }
        return frozenset(feature for feature, present in used.items() if present)

    def label(self, course: int) -> str:
        """How a message names a course: `"Calculus II" (7)`, or its id alone."""
        name, key = self.courses[course].name, self.courses[course].id
        return f'"{name}" ({key})' if name and name != key else f'"{key}"'
