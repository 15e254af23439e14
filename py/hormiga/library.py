"""The library: `read`, `solve` and `check`, and the files and figures around them."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from hormiga import catalogue, formats, run
from hormiga.files import File, contents, export_format, is_file, read_problem, write_bytes
from hormiga.formats.parsing.source import Source
from hormiga.replay import as_solved
from hormiga.text import InputError, Text


class Result(run.Result):
    """The outcome of a solve: `status`, `cost`, `plan`, the checker's `report`, `bound`, `front` and `messages`."""

    @property
    def best_known(self) -> float | None:
        """The best published cost, when the problem is a public benchmark under the rules of that cost."""
        reference = catalogue.reference_for(self.problem)
        return None if reference is None else reference.cost

    @property
    def gap(self) -> float | None:
        """How far `cost` is above `best_known`, in per cent."""
        reference = catalogue.reference_for(self.problem)
        return None if reference is None else reference.gap_of(self.report)

    def to_dict(self, language: str = "en") -> dict[str, Any]:
        """The `hormiga-result` document."""
        return super().to_dict(language) | catalogue.result_fields(self.problem, self.report)

    def save(self, path: str | os.PathLike[str], *, format: str | None = None, language: str = "en") -> None:
        """Writes the result in `format`, or in the one that the path's extension names."""
        path = Path(path)
        write_bytes(path, formats.write(self, export_format(path, self.problem.kind, format), language))


def read(file: File, **options: Any) -> Any:
    """The problem in a file of any known format. Options are the command line's: `vehicles=3`, `terms=8`..."""
    return read_problem(file, options)


def solve(
    problem: Any,
    *,
    time: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    method: str = "auto",
    parameters: Mapping[str, Any] | None = None,
    start: Any = None,
    progress: Callable[[Result], object] | None = None,
) -> Result:
    """Searches for `time` seconds (10 by default) or for `iterations`, and returns the best plan, checked.

    `problem` is what `read` returns, or a file. `start` is a plan to go on from, in any form that `check` takes.
    `progress` gets the result so far about ten times a second, and ends the search by returning True.
    """
    problem = _as_problem(problem)
    plan = None if start is None else _as_plan(problem, start)
    search = run.Run(
        problem, time=time, iterations=iterations, seed=seed, method=method, parameters=parameters, start=plan
    )
    while not search.done:
        search.advance()
        if progress is not None and progress(_result_of(search)) is True:
            break
    return _result_of(search)


def check(problem: Any, plan: Any) -> Any:
    """The checker's report (`valid`, `cost`, `violations`) on a plan, a result, a result's dict or a plan file.

    Where `problem` is a file, it is read with the options that a result was solved under.
    """
    problem = _as_problem(problem, plan)
    return run.check_plan(problem, _as_plan(problem, plan))


def write(
    path: str | os.PathLike[str], problem: Any, plan: Any = None, *, format: str | None = None, language: str = "en"
) -> None:
    """Writes a problem as instance JSON or, given a plan in any form that `check` takes, exports that plan."""
    path, problem = Path(path), _as_problem(problem, plan)
    if plan is not None:
        checked_result(problem, check(problem, plan)).save(path, format=format, language=language)
    elif (format or path.suffix.lower().removeprefix(".")) == "json":
        write_bytes(path, formats.write_problem(problem))
    elif problem.kind == "curriculum":
        Result(problem, "unknown", None).save(path, format=format, language=language)
    else:
        raise InputError(
            Text(
                f'A routing problem is written as JSON. End "{path.name}" with .json, or give a plan to export.',
                f'Un problema de rutas se escribe como JSON. Termine "{path.name}" con .json, o indique un plan.',
            )
        )


def metrics(problem: Any) -> dict[str, Any]:
    """A curriculum's blocking factor, delay factor, centrality and complexity, for its `courses` and in `total`."""
    from hormiga.curriculum.metrics import metrics

    problem = _as_problem(problem)
    if problem.kind != "curriculum":
        raise InputError(
            Text(
                "This is a routing problem. Metrics are for curricula.",
                "Este es un problema de rutas. Las métricas son para planes de estudio.",
            )
        )
    return metrics(problem).to_dict(problem)


def template(name: str, *, language: str = "en") -> bytes:
    """A sheet to fill in, as the contents of a file: CSV, or xlsx for "workbook"."""
    from hormiga.formats.templates import template

    return template(name, language)


def checked_result(problem: Any, report: Any) -> Result:
    """The result of a plan that no search made."""
    faults = tuple(violation.message for violation in report.violations)
    return Result(problem, "feasible" if report.valid else "unknown", report, method="manual", messages=faults)


def _result_of(search: run.Run) -> Result:
    return Result(**vars(search.result()))


def _as_problem(problem: Any, plan: Any = None) -> Any:
    if is_file(problem):
        return as_solved(problem, _document(plan), {}, [plan] if is_file(plan) else [])[0]
    if not hasattr(problem, "features"):
        raise TypeError(f"Expected a problem from hormiga.read, a path or bytes, not {type(problem).__name__}.")
    return problem


def _document(plan: Any) -> Mapping[str, Any]:
    """What a plan says of how it was solved."""
    if isinstance(plan, run.Result):
        return {"options": plan.problem.options}
    document = Source(contents(plan)).json if is_file(plan) else plan
    return document if isinstance(document, Mapping) else {}


def _as_plan(problem: Any, plan: Any) -> Any:
    if is_file(plan):
        return formats.read_plan(problem, contents(plan))
    if isinstance(plan, list | tuple):
        plan = {"routes" if problem.kind == "routing" else "terms": plan}
    if isinstance(plan, Mapping):
        document = {"format": "hormiga-result", "version": 1, "kind": problem.kind, **plan}
        return formats.read_plan(problem, json.dumps(document, default=lambda value: value.tolist()).encode())
    plan = getattr(plan, "plan", plan)  # of a result or a report
    if plan is None:
        raise InputError(Text("This result holds no plan.", "Este resultado no contiene ningún plan."))
    if not type(plan).__module__.startswith(f"hormiga.{problem.kind}."):
        raise TypeError(
            f"Expected a {problem.kind} plan, a result, a dict, a path or bytes, not {type(plan).__name__}."
        )
    return plan
