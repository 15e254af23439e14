"""The checker's account of a plan."""

from __future__ import annotations

from dataclasses import dataclass, field

from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.rules.wording import Violation


@dataclass(frozen=True)
class DegreeReport:
    loads: tuple[float, ...]
    counts: tuple[int, ...]
    imbalance: float  # the summed squares of how far each load lies from the mean, rounded up or down


@dataclass(frozen=True)
class CurriculumReport:
    """What a plan costs and which rules it breaks."""

    plan: CurriculumPlan = field(repr=False)
    violations: tuple[Violation, ...]
    cost: float
    peak: float  # the highest load; with degrees, of any of them
    spread: float  # the standard deviation of the loads; with degrees, its mean
    loads: tuple[float, ...]
    counts: tuple[int, ...] = field(repr=False)
    degrees: tuple[DegreeReport, ...] = field(repr=False)
    undesired: tuple[int, ...] = field(repr=False)  # courses in an undesired term
    moved: tuple[int, ...] = field(repr=False)  # courses that left their term in the existing plan
    rank: tuple[float, ...] = field(repr=False)  # lower is better under the problem's objective
    shifts: int = 0  # the summed squares of the terms by which courses moved or, with no plan, lie from their level
    second_loads: tuple[float, ...] = field(default=(), repr=False)

    @property
    def valid(self) -> bool:
        return not self.violations

    @property
    def partial(self) -> bool:
        """Whether the plan's only fault is to leave courses out."""
        return bool(self.violations) and all(violation.rule == "missing" for violation in self.violations)
