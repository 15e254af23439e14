"""What the page may ask of Python, one module per area, and the readers of the documents that it sends."""

from __future__ import annotations

import json
from typing import Any

from hormiga import formats


def problem_of(instance: dict[str, Any], **options: Any) -> Any:
    """The problem in a `hormiga-instance` document."""
    return formats.read_problem(json.dumps(instance).encode(), **options)


def instance_of(problem: Any) -> dict[str, Any]:
    """A problem's `hormiga-instance` document."""
    return json.loads(formats.write_problem(problem))


def plan_of(problem: Any, plan: dict[str, Any]) -> Any:
    """The plan in a `hormiga-result` document, of which the `routes` or the `terms` are enough."""
    document = {"format": "hormiga-result", "version": 1, "kind": problem.kind, **plan}
    return formats.read_plan(problem, json.dumps(document).encode())
