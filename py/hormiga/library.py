"""The library: `read`, `solve` and `check`."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from hormiga import formats, run
from hormiga.files import export_format, read_bytes, with_contents, write_bytes
from hormiga.lab import catalogue
from hormiga.text import InputError, Text

File = str | os.PathLike[str] | bytes  # a path, or the contents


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

    def save(self, path: str | os.PathLike[str], language: str = "en") -> None:
        """Writes the result in the format that the path's extension names."""
        path = Path(path)
        write_bytes(path, formats.write(self, export_format(path, self.problem.kind), language))


def read(file: File, **options: Any) -> Any:
    """The problem in a file of any known format. Options are the command line's: `vehicles=3`, `terms=8`..."""
    options = with_contents(options)
    if isinstance(file, bytes | bytearray | memoryview):
        return formats.read_problem(bytes(file), **options)
    return formats.read_problem(read_bytes(file), Path(file).name, **options)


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
    """The checker's report (`valid`, `cost`, `violations`) on a plan, a result, a result's dict or a plan file."""
    problem = _as_problem(problem)
    return run.check_plan(problem, _as_plan(problem, plan))


def _result_of(search: run.Run) -> Result:
    return Result(**vars(search.result()))


def _as_problem(problem: Any) -> Any:
    if isinstance(problem, str | os.PathLike | bytes):
        return read(problem)
    if not hasattr(problem, "features"):
        raise TypeError(f"Expected a problem from hormiga.read, a path or bytes, not {type(problem).__name__}.")
    return problem


def _as_plan(problem: Any, plan: Any) -> Any:
    if isinstance(plan, str | os.PathLike):
        return formats.read_plan(problem, read_bytes(plan))
    if isinstance(plan, bytes):
        return formats.read_plan(problem, plan)
    if isinstance(plan, Mapping):
        document = {"format": "hormiga-result", "version": 1, "kind": problem.kind, **plan}
        return formats.read_plan(problem, json.dumps(document, default=lambda value: value.tolist()).encode())
    if isinstance(plan, run.Result):
        if plan.plan is None:
            raise InputError(Text("This result holds no plan.", "Este resultado no contiene ningún plan."))
        plan = plan.plan
    if not type(plan).__module__.startswith(f"hormiga.{problem.kind}."):
        raise TypeError(
            f"Expected a {problem.kind} plan, a result, a dict, a path or bytes, not {type(plan).__name__}."
        )
    return plan
