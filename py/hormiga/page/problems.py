"""Opening an instance, changing its rules, and describing it for drawing."""

from __future__ import annotations

import base64
import dataclasses
import json
from importlib import import_module
from typing import Any

from hormiga import formats
from hormiga.page import instance_of, problem_of
from hormiga.routing.layout import layout
from hormiga.routing.problem import RoutingProblem
from hormiga.run import Run

SHOWCASE_ITERATIONS = 200  # the most that are spent on finding a first plan


def open_file(data: str, filename: str = "", options: dict[str, Any] | None = None) -> dict[str, Any]:
    """Reads a file of any known format, given as base64."""
    return _opened(formats.read_problem(base64.b64decode(data), filename, **(options or {})))


def describe(instance: dict[str, Any]) -> dict[str, Any]:
    """Validates an instance document, and returns what the page needs to draw it."""
    return {"view": view(problem_of(instance))}


def configure(instance: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    """The instance with the options of `read_problem` applied."""
    return _opened(problem_of(instance, **options))


def showcase(data: bytes, filename: str, options: dict[str, Any] | None = None) -> str:
    """What a first visit draws before Python has loaded, as JSON. The build calls this."""
    from hormiga.page.bridge import plain

    problem = formats.read_problem(data, filename, **(options or {}))
    run = Run(problem, iterations=SHOWCASE_ITERATIONS)
    while not run.done and run.result().cost is None:  # a first draft leaves the Solve button something to do
        run.advance(0)
    result = run.result()
    draft = {**result.to_dict(), "seconds": 0, "messages": result.messages}
    document = {"file": filename, **_opened(problem), "result": draft}
    value, texts = plain(document, "en")
    return json.dumps({**value, "texts": texts}, separators=(",", ":"))


def view(problem: Any) -> dict[str, Any]:
    """A problem as columns of plain values, with every default filled in."""
    names = import_module(f"hormiga.{problem.kind}.problem").FEATURES
    features = sorted(problem.features)
    common = {
        "kind": problem.kind,
        "name": problem.name,
        "notes": problem.notes,
        "features": features,
        "feature_names": {feature: names[feature] for feature in features},
    }
    if isinstance(problem, RoutingProblem):
        return common | _routing_view(problem)
    return common | import_module("hormiga.page.curriculum").view(problem)


def _opened(problem: Any) -> dict[str, Any]:
    return {"instance": instance_of(problem), "view": view(problem)}


def _routing_view(problem: RoutingProblem) -> dict[str, Any]:
    points = layout(problem)
    copied = ("size", "ids", "names", "depots", "demand", "open", "close", "service", "prize", "penalty", "optional")
    rules = ("metric", "rounding", "objective", "split", "open_routes", "speed", "clock")
    return {
        **{name: getattr(problem, name) for name in (*copied, *rules)},
        "x": points[:, 0],
        "y": points[:, 1],
        "geographic": problem.metric == "great-circle" and problem.coordinates is not None,
        "schematic": problem.coordinates is None,
        "own_distances": problem.distances is not None,
        "own_durations": problem.durations is not None,
        "family": problem.family_of,
        "families": [{"name": f.name, "visits": f.visits, "size": len(f.members)} for f in problem.families],
        "fleet": [dataclasses.asdict(vehicle) for vehicle in problem.fleet],
    }


CALLS = {"open": open_file, "describe": describe, "configure": configure}
