"""A bench's runs: instances x methods x parameter values x seeds."""

from __future__ import annotations

import dataclasses
import hashlib
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from hormiga import documents
from hormiga.catalogue.fingerprint import fingerprint
from hormiga.kinds import KINDS
from hormiga.lab.scripts import Script
from hormiga.lab.standings import shortfall
from hormiga.library import solve
from hormiga.method import CHOICES, PRESETS, Method, spelled
from hormiga.own import MethodError, declared
from hormiga.registry import find_method
from hormiga.text import InputError, Json, Options, Text

Row = Json
Runner = str | Script | Callable[..., object]  # one of our methods, or a user's own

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
    runner: Runner = field(repr=False)
    remarks: tuple[Text, ...] = ()  # where it is not what was asked for

    @property
    def setting(self) -> str:
        return spelled(self.parameters)

    @property
    def identity(self) -> Row:
        """The columns of its row that say what was run."""
        names = {"instance": self.instance.name, "method": self.method, "parameters": self.setting, "seed": self.seed}
        return names | {"time_limit": self.time, "iteration_limit": self.iterations, "run": self.key}

    @property
    def key(self) -> str:
        """Equal for two tasks only when they ask for the same run, which is how a bench knows what it has done."""
        instance = self.instance
        asked = (instance.name, instance.fingerprint, self.method, self.setting, self.seed, self.time, self.iterations)
        version = self.runner.digest if isinstance(self.runner, Script) else ""
        return "r" + hashlib.sha256((repr(asked) + version).encode()).hexdigest()[:15]


def tasks(
    instances: Sequence[Instance],
    entrants: Sequence[tuple[Runner, Options]],
    grid: Mapping[str, Sequence[str]],
    seeds: Sequence[int],
    time: float | None = None,
    iterations: int | None = None,
    mechanisms: bool = False,
) -> list[Task]:
    """Every run, seed by seed, so that an unfinished bench is still a fair one.

    A key of `grid` varies every method that has such a parameter or, as `method.key`, one method.
    With `mechanisms`, each setting also runs without each of its method's mechanisms.
    """
    kinds = sorted({instance.kind for instance in instances})
    found = [
        (runner, _method(runner, kind), fixed) for runner, fixed in entrants for kind in _kinds_with(runner, kinds)
    ]
    _require_used(grid, [method for _, method, _ in found])
    _require_distinct([(method.name, runner) for runner, method, _ in found])
    settings = [
        (runner, method, said, variant)
        for runner, method, fixed in found
        for values, said in _settings(method, fixed, grid)
        for variant in (method.ablations(values) if mechanisms else [values])
    ]
    if mechanisms and not any("without" in values for *_, values in settings):
        raise InputError(
            Text(
                "No method here has a mechanism to switch off. `hormiga methods NAME` lists a method's mechanisms.",
                "Ningún método tiene un mecanismo que desactivar. `hormiga methods NOMBRE` muestra los de un método.",
            )
        )
    every = (
        Task(instance, method.name, values, seed, time, iterations, runner, said)
        for seed, instance, (runner, method, said, values) in itertools.product(seeds, instances, settings)
        if method.kind == instance.kind
    )
    return list({task.key: task for task in every}.values())


def remarks(tasks: Sequence[Task]) -> tuple[Text, ...]:
    return tuple(dict.fromkeys(remark for task in tasks for remark in task.remarks))


def _method(runner: Runner, kind: str) -> Method:
    if isinstance(runner, str):
        return find_method(kind, runner)
    return runner.declared(kind) if isinstance(runner, Script) else declared(runner, kind)


def _kinds_with(runner: Runner, kinds: list[str]) -> list[str]:
    return [kind for kind in kinds if runner in KINDS[kind].methods] or kinds


def _require_distinct(named: Sequence[tuple[str, Runner]]) -> None:
    runners = dict(named)
    for name, runner in named:
        if runners[name] != runner:
            raise InputError(
                Text(
                    f'Two methods are called "{name}". Rename one, or enter it as (function, parameters).',
                    f'Dos métodos se llaman "{name}". Cambie un nombre, o inscríbalo como (función, parámetros).',
                )
            )


def _axes(method: Method, grid: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """The method's parameters that the grid varies, each with its key. `method.key` overrides `key`."""
    names = {parameter.name for parameter in dataclasses.fields(method.parameters)} | {"preset"}
    names |= {"without"} if method.mechanisms else set()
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


def _settings(
    method: Method, fixed: Options, grid: Mapping[str, Sequence[str]]
) -> Iterator[tuple[Json, tuple[Text, ...]]]:
    """Each is spelled in one way only, and names its preset only if the published one runs. Remarks go with it."""
    axes = _axes(method, grid)
    for values in itertools.product(*(grid[key] for key in axes.values())):
        given = {key.replace("-", "_"): value for key, value in fixed.items()} | dict(zip(axes, values, strict=True))
        parameters = method.configure(given | {"without": None})
        setting = {name: getattr(parameters, name) for name in given if name not in CHOICES}
        account = method.account(given)
        if account.preset != PRESETS[0]:
            setting["preset"] = account.preset
        if given.get("without"):
            setting["without"] = given["without"]
        yield setting, account.remarks


def execute(task: Task) -> Row:
    """Runs one task. A refusal or a failure becomes its row, and the other runs go on."""
    instance, row = task.instance, task.identity
    try:
        problem = documents.read_problem(instance.data, instance.filename, **instance.options)
        row |= {"objective": problem.objective, "rounding": getattr(problem, "rounding", None)}
        limits: Json = {"time": task.time, "iterations": task.iterations}
        method = _method(task.runner, instance.kind)
        result = solve(problem, seed=task.seed, method=method, parameters=task.parameters, **limits)
    except InputError as error:
        return row | {"status": "error" if isinstance(error, MethodError) else "refused", "message": error.message}
    except Exception as error:
        return row | {"status": "error", "message": f"{type(error).__name__}: {error}"}
    document = result.to_dict() | {"messages": result.messages}
    row |= {key: document.get(key) for key in _REPORTED} | {"message": shortfall(document)}
    if not isinstance(task.runner, str) and not row["message"]:  # plans of theirs that broke a rule
        row["remarks"] = [remark for remark in result.messages if remark not in problem.notes]
    return row
