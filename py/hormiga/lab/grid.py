"""A bench's runs: instances x methods x parameter values x seeds."""

from __future__ import annotations

import dataclasses
import hashlib
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from hormiga import documents
from hormiga.catalogue.fingerprint import fingerprint
from hormiga.kinds import KINDS
from hormiga.library import solve
from hormiga.method import Method
from hormiga.registry import find_method
from hormiga.text import InputError, Json, Options, Text

Row = Json

_REPORTED = ("status", "cost", "best_known", "gap", "vehicles", "longest", "bound", "seconds", "iterations")


@dataclass(frozen=True)
class Instance:
    """A file's contents travel with each run, so that a worker on another machine needs no copy."""

    name: str
    filename: str
    data: bytes = field(repr=False)
    options: Options = field(repr=False)
    kind: str
    fingerprint: str

    @classmethod
    def of(cls, name: str, filename: str, data: bytes, options: Options) -> Instance:
        problem = documents.read_problem(data, filename, **options)
        return cls(name, filename, data, options, problem.kind, fingerprint(problem))


@dataclass(frozen=True)
class Task:
    instance: Instance
    method: str
    parameters: Options
    seed: int
    time: float | None
    iterations: int | None

    @property
    def setting(self) -> str:
        return " ".join(f"{key}={str(value).lower()}" for key, value in sorted(self.parameters.items()))

    @property
    def key(self) -> str:
        """Equal for two tasks only when they ask for the same run, which is how a bench knows what it has done."""
        instance = self.instance
        asked = (instance.name, instance.fingerprint, self.method, self.setting, self.seed, self.time, self.iterations)
        return "r" + hashlib.sha256(repr(asked).encode()).hexdigest()[:15]


def tasks(
    instances: Sequence[Instance],
    methods: Sequence[str],
    grid: Mapping[str, Sequence[str]],
    seeds: Sequence[int],
    time: float | None = None,
    iterations: int | None = None,
) -> list[Task]:
    """Every run, seed by seed, so that an unfinished bench is still a fair one.

    A key of `grid` varies every method that has such a parameter or, as `method.key`, one method.
    """
    kinds = sorted({instance.kind for instance in instances})
    found = [find_method(kind, name) for name in methods for kind in _kinds_with(name, kinds)]
    _require_used(grid, found)
    settings = [(method, values) for method in found for values in _settings(method, grid)]
    every = (
        Task(instance, method.name, values, seed, time, iterations)
        for seed, instance, (method, values) in itertools.product(seeds, instances, settings)
        if method.kind == instance.kind
    )
    return list({task.key: task for task in every}.values())


def _kinds_with(method: str, kinds: list[str]) -> list[str]:
    return [kind for kind in kinds if method in KINDS[kind].methods] or kinds


def _axes(method: Method, grid: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """The method's parameters that the grid varies, each with its key. `method.key` overrides `key`."""
    names = {parameter.name for parameter in dataclasses.fields(method.parameters)}
    axes = {}
    for key in sorted(grid, key=lambda key: "." in key):
        owner, _, name = key.rpartition(".")
        if owner in ("", method.name) and name.replace("-", "_") in names:
            axes[name.replace("-", "_")] = key
    return axes


def _require_used(grid: Mapping[str, Sequence[str]], methods: Sequence[Method]) -> None:
    for key, values in grid.items():
        if not any(_axes(method, {key: values}) for method in methods):
            names = ", ".join(dict.fromkeys(method.name for method in methods))
            raise InputError(
                Text(
                    f'No method here ({names}) has a parameter "{key}". `hormiga methods NAME` lists them.',
                    f'Ningún método ({names}) tiene el parámetro "{key}". `hormiga methods NOMBRE` los muestra.',
                )
            )


def _settings(method: Method, grid: Mapping[str, Sequence[str]]) -> Iterator[Json]:
    axes = _axes(method, grid)
    for values in itertools.product(*(grid[key] for key in axes.values())):
        parameters = method.configure(dict(zip(axes, values, strict=True)))
        yield {name: getattr(parameters, name) for name in axes}


def execute(task: Task) -> Row:
    """Runs one task. A refusal or a failure becomes its row, and the other runs go on."""
    instance = task.instance
    row: Row = {
        "instance": instance.name,
        "method": task.method,
        "parameters": task.setting,
        "seed": task.seed,
        "time_limit": task.time,
        "iteration_limit": task.iterations,
        "run": task.key,
    }
    try:
        problem = documents.read_problem(instance.data, instance.filename, **instance.options)
        row |= {"objective": problem.objective, "rounding": getattr(problem, "rounding", None)}
        limits: Json = {"time": task.time, "iterations": task.iterations}
        result = solve(problem, seed=task.seed, method=task.method, parameters=task.parameters, **limits)
    except InputError as error:
        return row | {"status": "refused", "message": error.message}
    except Exception as error:
        return row | {"status": "error", "message": f"{type(error).__name__}: {error}"}
    document = result.to_dict()
    message = result.messages[0] if result.cost is None and result.messages else None
    return row | {key: document.get(key) for key in _REPORTED} | {"message": message}
