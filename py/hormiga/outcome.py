"""What came of a solve, as plain data: all that an export, a table or a plot needs."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, Literal, TypeAlias, TypeVar, cast

from hormiga.text import Text

if TYPE_CHECKING:
    from hormiga.curriculum.plan import CurriculumPlan
    from hormiga.curriculum.problem import CurriculumProblem
    from hormiga.curriculum.report import CurriculumReport
    from hormiga.routing.plan import RoutingPlan
    from hormiga.routing.problem import RoutingProblem
    from hormiga.routing.report import RoutingReport

Problem: TypeAlias = "RoutingProblem | CurriculumProblem"
Plan: TypeAlias = "RoutingPlan | CurriculumPlan"
Report: TypeAlias = "RoutingReport | CurriculumReport"
Status = Literal["optimal", "feasible", "infeasible", "unknown"]

ProblemT = TypeVar("ProblemT", bound="Problem", covariant=True)
PlanT = TypeVar("PlanT", bound="Plan", covariant=True)
ReportT = TypeVar("ReportT", bound="Report", covariant=True)


@dataclass(frozen=True)
class Outcome(Generic[ProblemT, PlanT, ReportT]):
    """`report` is the checker's account of `plan`; `front` holds one report per plan."""

    problem: ProblemT = field(repr=False)
    status: Status
    report: ReportT | None = field(repr=False)
    method: str = "auto"
    seed: int = 0
    seconds: float = 0.0
    iterations: int = 0
    bound: float | None = None
    front: tuple[ReportT, ...] = field(default=(), repr=False)
    messages: tuple[Text, ...] = ()
    history: list[tuple[float, float]] = field(default_factory=list, repr=False, compare=False)  # (seconds, cost)
    preset: str | None = None  # None for a plan that no search made
    parameters: Mapping[str, object] = field(default_factory=dict, compare=False)  # those that depart from the preset

    @property
    def plan(self) -> PlanT | None:
        """The best plan, which is partial when the status is `unknown`, or None."""
        return None if self.report is None else cast(PlanT, self.report.plan)

    @property
    def cost(self) -> float | None:
        """The checker's cost, or None without a valid plan."""
        return self.report.cost if self.report is not None and self.report.valid else None


RoutingOutcome: TypeAlias = Outcome["RoutingProblem", "RoutingPlan", "RoutingReport"]
CurriculumOutcome: TypeAlias = Outcome["CurriculumProblem", "CurriculumPlan", "CurriculumReport"]
AnyOutcome: TypeAlias = Outcome["Problem", "Plan", "Report"]
