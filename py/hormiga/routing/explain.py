"""Proofs that a routing problem has no plan, each naming the stop and the rule."""

from __future__ import annotations

from hormiga.routing.problem import RoutingProblem
from hormiga.text import Text


def explain(problem: RoutingProblem) -> list[Text]:
    """The reasons why no plan can exist. An empty list proves nothing."""
    return []
