"""What the page may ask of Python, one module per area, and the readers of the documents that it sends."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, overload

from hormiga import documents
from hormiga.kinds import CURRICULUM, ROUTING
from hormiga.outcome import Plan, Problem
from hormiga.text import Json

if TYPE_CHECKING:
    from hormiga.curriculum.plan import CurriculumPlan
    from hormiga.curriculum.problem import CurriculumProblem
    from hormiga.routing.plan import RoutingPlan
    from hormiga.routing.problem import RoutingProblem

Calls = (
    tuple[Callable[..., object], ...] | Mapping[str, Callable[..., object]]
)  # an area's functions, or their names too


def problem_of(instance: Json, **options: object) -> Problem:
    """The problem in a `hormiga-instance` document. It may come from a link, so it is held to a file's limits."""
    return documents.read_problem(json.dumps(instance).encode(), "", **options)


def routing_of(instance: Json) -> RoutingProblem:
    return ROUTING.require(problem_of(instance))


def curriculum_of(instance: Json) -> CurriculumProblem:
    return CURRICULUM.require(problem_of(instance))


def instance_of(problem: Problem) -> Json:
    """A problem's `hormiga-instance` document."""
    return json.loads(documents.write_problem(problem))


@overload
def plan_of(problem: RoutingProblem, plan: Json) -> RoutingPlan: ...
@overload
def plan_of(problem: CurriculumProblem, plan: Json) -> CurriculumPlan: ...
def plan_of(problem: Problem, plan: Json) -> Plan:
    """The plan in a `hormiga-result` document, of which the `routes` or the `terms` are enough."""
    return documents.read_plan(problem, json.dumps(plan).encode())
