"""The classes of problems, plans and reports, for users' annotations."""

from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.report import CurriculumReport
from hormiga.curriculum.student import Graduation
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RoutingReport

__all__ = [
    "CurriculumPlan",
    "CurriculumProblem",
    "CurriculumReport",
    "Graduation",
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
