"""The classes of problems, plans and reports, for users' annotations."""

from hormiga.curriculum.check import CurriculumReport
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.routing.check import RoutingReport
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem

__all__ = [
    "CurriculumPlan",
    "CurriculumProblem",
    "CurriculumReport",
    "Plan",
    "Problem",
    "Report",
    "Route",
    "RoutingPlan",
    "RoutingProblem",
    "RoutingReport",
]

Problem = RoutingProblem | CurriculumProblem
Plan = RoutingPlan | CurriculumPlan
Report = RoutingReport | CurriculumReport
