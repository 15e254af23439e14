"""The page's lab: the methods on offer, a race's statistics, and the public benchmarks."""

from __future__ import annotations

import base64
import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from hormiga.calls import plan_of, problem_of
from hormiga.lab import catalogue
from hormiga.lab.reference import refused
from hormiga.lab.statistics import measure, rank, summarise
from hormiga.registry import all_methods, find_method
from hormiga.run import check_plan
from hormiga.text import Text


def methods(kind: str, features: Sequence[str]) -> list[dict[str, Any]]:
    """Each method's declaration, with those of `features` that it `refuses`, in words."""
    return [method.describe() | {"refuses": refused(method, features) or None} for method in all_methods(kind)]


def configure(kind: str, method: str, parameters: Mapping[str, Any]) -> dict[str, Any]:
    """The parameters that differ from their defaults, checked and typed."""
    found = find_method(kind, method)
    values, defaults = vars(found.configure(parameters)), vars(found.parameters())
    return {name: value for name, value in values.items() if value != defaults[name]}


def benchmark(instance: dict[str, Any]) -> dict[str, Any] | None:
    """What the catalogue knows of an instance: the best known under its rules, or the rules that would have one."""
    problem = problem_of(instance)
    entry = next((entry for entry in catalogue.recognise(problem) if entry.references), None)
    if entry is None:
        return None
    reference = catalogue.reference_for(problem)
    return {
        "name": entry.name,
        "best": reference and {"cost": reference.cost, "text": catalogue.describe(reference), "source": reference.source},
        "others": [{"text": catalogue.describe(other), "options": other.options} for other in entry.references],
    }


def gap(instance: dict[str, Any], plan: dict[str, Any]) -> float | None:
    """Per cent above the best known, when the two can be compared."""
    problem = problem_of(instance)
    reference = catalogue.reference_for(problem)
    return reference and reference.gap(check_plan(problem, plan_of(problem, plan)))


def verify(data: str, file: str, sha256: str, member: str | None = None) -> bytes:
    """The benchmark in a download, if it has the catalogue's checksum."""
    from hormiga.lab.fetch import verified

    return verified(base64.b64decode(data), file, sha256, member)


def statistics(entrants: Sequence[Sequence[Mapping[str, Any]]]) -> list[dict[str, Any]]:
    """For each entrant's results: their summary, and which of them is the best."""
    summaries = []
    for results in entrants:
        solved = [(rank(result), at) for at, result in enumerate(results) if result["cost"] is not None]
        summaries.append(dataclasses.asdict(summarise(results)) | {"winner": min(solved)[1] if solved else None})
    return summaries


CALLS = (methods, configure, benchmark, gap, verify, statistics)
