"""Opening an instance, changing its rules, and describing it for drawing."""

from __future__ import annotations

import base64
import json

from hormiga import documents
from hormiga.kinds import CURRICULUM, ROUTING, kind_of
from hormiga.outcome import Problem
from hormiga.page import Calls, instance_of, problem_of
from hormiga.page.replies import plain
from hormiga.run import Run
from hormiga.text import Json

SHOWCASE_ITERATIONS = 200  # the most that are spent on finding a first plan


def open_file(data: str, filename: str = "", options: Json | None = None) -> Json:
    """Reads a file of any known format, given as base64."""
    return _opened(documents.read_problem(base64.b64decode(data), filename, **(options or {})))


def describe(instance: Json) -> Json:
    """Validates an instance document, and returns what the page needs to draw it."""
    return {"view": view(problem_of(instance))}


def configure(instance: Json, options: Json) -> Json:
    """The instance with the options of `read_problem` applied."""
    return _opened(problem_of(instance, **options))


def showcase(data: bytes, filename: str, options: Json | None = None) -> str:
    """What a first visit draws before Python has loaded, as JSON. The build calls this."""
    problem = documents.read_problem(data, filename, **(options or {}))
    run = Run(problem, iterations=SHOWCASE_ITERATIONS)
    while not run.done and run.result().cost is None:  # a first draft leaves the Solve button something to do
        run.advance(0)
    result = run.result()
    draft = documents.result_document(result) | {"seconds": 0}
    document = {"file": filename, **_opened(problem), "result": draft}
    value, texts = plain(document, "en")
    return json.dumps({**value, "texts": texts}, separators=(",", ":"))


def view(problem: Problem) -> Json:
    """A problem as columns of plain values, with every default filled in."""
    names = kind_of(problem).features()
    features = sorted(problem.features)
    common = {
        "kind": problem.kind,
        "name": problem.name,
        "notes": problem.notes,
        "features": features,
        "feature_names": {feature: names[feature] for feature in features},
    }
    return common | _VIEWS[problem.kind](problem)


def _opened(problem: Problem) -> Json:
    return {"instance": instance_of(problem), "view": view(problem)}


def _curriculum_view(problem: Problem) -> Json:
    from hormiga.page import curriculum

    return curriculum.view(CURRICULUM.require(problem))


def _routing_view(problem: Problem) -> Json:
    from hormiga.page import routing

    return routing.view(ROUTING.require(problem))


_VIEWS = {ROUTING.name: _routing_view, CURRICULUM.name: _curriculum_view}

CALLS: Calls = {"open": open_file, "describe": describe, "configure": configure}
