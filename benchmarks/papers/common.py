"""What the scripts that reproduce the papers' tables share: options, runs limited in CPU time, Markdown tables."""

from __future__ import annotations

import argparse
import dataclasses
import math
import os
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from hormiga import documents
from hormiga.method import Budget, Progress
from hormiga.registry import find_method
from hormiga.run import check_plan


@dataclass(frozen=True)
class Outcome:
    """One run. `cost` is the checker's, and infinite without a valid plan."""

    cost: float
    seconds: float  # CPU time
    report: Any
    progress: Progress[Any]  # the last that the method yielded


def parser(description: str | None, *, seconds: float, seeds: int) -> argparse.ArgumentParser:
    """The common options, to which a script may add its own."""
    options = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    folder = os.environ.get("HORMIGA_BENCHMARKS")
    options.add_argument(
        "--benchmarks", type=Path, default=folder, required=not folder, help="default: $HORMIGA_BENCHMARKS"
    )
    options.add_argument("--seconds", type=float, default=seconds, help="CPU time per run (default: %(default)s)")
    options.add_argument("--iterations", type=int, help="iterations per run, in place of --seconds")
    options.add_argument("--seeds", type=int, default=seeds, help="runs, with seeds from 0 (default: %(default)s)")
    options.add_argument("--only", nargs="+", default=[], metavar="NAME", help="run just these instances")
    options.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="a parameter of the method")
    return options


def load(path: Path, **options: Any) -> Any:
    return documents.read_problem(path.read_bytes(), path.name, **options)


def measure(
    problem: Any,
    method: str,
    *,
    seed: int = 0,
    seconds: float | None = None,
    iterations: int | None = None,
    parameters: Mapping[str, object] | None = None,
    enough: float = -math.inf,
) -> Outcome:
    """Runs a method, and ends early at a cost of `enough` or less. The method itself never sees that value."""
    declared = find_method(problem.kind, method)
    budget = Budget(None if iterations else seconds, iterations, clock=time.process_time)
    nameless = dataclasses.replace(problem, name="")
    steps = declared.solver(nameless, declared.configure(parameters or {}), budget, np.random.default_rng(seed), None)
    progress: Progress[Any] = Progress(0)
    report = None
    for progress in steps:
        if progress.proof:
            break
        if enough > -math.inf and progress.plan is not None and (report is None or report.plan is not progress.plan):
            report = check_plan(problem, progress.plan)
            if report.valid and report.cost <= enough:
                break
    spent = budget.elapsed
    report = None if progress.plan is None else check_plan(problem, progress.plan)
    return Outcome(report.cost if report is not None and report.valid else math.inf, spent, report, progress)


def runs(
    problem: Any,
    method: str,
    options: argparse.Namespace,
    parameters: Mapping[str, object] | None = None,
    enough: float = -math.inf,
) -> list[Outcome]:
    """A run per seed under the command line's budget. `--set` overrides `parameters`."""
    settings = {**(parameters or {}), **dict(setting.split("=", 1) for setting in options.set)}
    limits = {"seconds": options.seconds, "iterations": options.iterations}
    return [
        measure(problem, method, seed=seed, parameters=settings, enough=enough, **limits)
        for seed in range(options.seeds)
    ]


def gap(ours: float, theirs: float) -> str:
    return f"{100 * (ours / theirs - 1):+.2f}%"


def header(*columns: str) -> None:
    """Starts a Markdown table."""
    print()
    row(*columns)
    print("|---" + "|--:" * (len(columns) - 1) + "|")


def row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)
