"""What the scripts that set a method beside its paper share: runs by preset and seed, and tables in the manual.

Finished runs are kept in `.cache/papers`, so a script resumes where it was stopped. They are told apart by case,
effort, parameters and seed, but not by the method's code: pass `--fresh` after changing that.
"""

from __future__ import annotations

import argparse
import dataclasses
import json
import math
import os
import statistics
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from hormiga import documents
from hormiga.method import Budget, Method, Progress
from hormiga.registry import find_method
from hormiga.run import check_plan

ROOT = Path(__file__).resolve().parents[2]
PRESETS = ("published", "tuned")  # in the order of the tables' columns


@dataclass(frozen=True)
class Outcome:
    """One run. `cost` is the checker's, and infinite without a valid plan."""

    cost: float
    seconds: float  # CPU time
    report: Any
    progress: Progress[Any]  # the last that the method yielded


@dataclass(frozen=True)
class Run:
    """What is kept of an outcome."""

    cost: float
    seconds: float
    iterations: int
    figures: Mapping[str, float]


@dataclass(frozen=True)
class Case:
    """An instance, and the effort that both presets get on it."""

    name: str
    problem: Any
    iterations: int
    settings: Mapping[str, object] = field(default_factory=dict)  # on top of either preset
    enough: float = -math.inf  # a cost that ends a run from outside
    until: Callable[[Progress[Any]], bool] | None = None  # or any other reason to end it
    figures: Callable[[Outcome], Mapping[str, float]] | None = None  # more to keep of each run


def arguments(description: str | None, *, seeds: int, benchmarks: bool = True) -> argparse.ArgumentParser:
    """The options that `Study` reads, to which a script may add its own."""
    options = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    if benchmarks:
        folder = os.environ.get("HORMIGA_BENCHMARKS")
        options.add_argument(
            "--benchmarks", type=Path, default=folder, required=not folder, help="default: $HORMIGA_BENCHMARKS"
        )
    options.add_argument("--seeds", type=int, default=seeds, help="runs, with seeds from 0 (default: %(default)s)")
    options.add_argument("--only", nargs="+", default=[], metavar="NAME", help="run just these instances")
    options.add_argument("--iterations", type=int, help="per run, in place of the paper's effort")
    options.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="a parameter of every run")
    options.add_argument("--fresh", action="store_true", help="forget the runs that were kept")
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
    until: Callable[[Progress[Any]], bool] | None = None,
) -> Outcome:
    """Runs a method, and ends early at a cost of `enough` or less. The method itself never sees that value."""
    declared = find_method(problem.kind, method)
    budget = Budget(None if iterations else seconds, iterations, clock=time.process_time)
    nameless = dataclasses.replace(problem, name="")
    steps = declared.solver(nameless, declared.configure(parameters or {}), budget, np.random.default_rng(seed), None)
    progress: Progress[Any] = Progress(0)
    report, judged = None, 0
    for progress in steps:
        if progress.iteration == judged and not progress.proof:
            continue  # what is shown within an iteration depends on the clock
        judged = progress.iteration
        if progress.proof or (until and until(progress)):
            break
        if enough > -math.inf and progress.plan is not None and (report is None or report.plan is not progress.plan):
            report = check_plan(problem, progress.plan)
            if report.valid and report.cost <= enough:
                break
    spent = budget.elapsed
    report = None if progress.plan is None else check_plan(problem, progress.plan)
    return Outcome(report.cost if report is not None and report.valid else math.inf, spent, report, progress)


class Study:
    """A method's runs, and its page in `docs/methods`."""

    def __init__(self, method: Method, page: str, options: argparse.Namespace, root: Path = ROOT) -> None:
        self.method, self.options = method, options
        self.page = root / "docs" / "methods" / f"{page}.md"
        self.store = root / ".cache" / "papers" / f"{page}.jsonl"
        self.store.parent.mkdir(parents=True, exist_ok=True)
        if options.fresh or not self.store.exists():
            self.store.write_text("", encoding="utf-8")
        lines = map(json.loads, self.store.read_text(encoding="utf-8").splitlines())
        self.kept = {key: Run(**run) for key, run in lines}

    def runs(
        self, case: Case, preset: str, settings: Mapping[str, object] | None = None, seeds: int | None = None
    ) -> list[Run]:
        """A run per seed. `settings` override the case's, and `--set` overrides both."""
        asked = dict(setting.split("=", 1) for setting in self.options.set)
        chosen = {"preset": preset, **case.settings, **(settings or {}), **asked}
        return [self._run(case, chosen, seed) for seed in range(min(seeds or self.options.seeds, self.options.seeds))]

    def mechanisms(
        self,
        cases: Sequence[Case],
        cell: Callable[[list[Run]], str] | None = None,
        seeds: int | None = None,
        presets: Sequence[str] = PRESETS,
    ) -> str:
        """A table of the method without each mechanism in turn, by case and preset. A cell is `spread` unless told."""
        shown = cell or (lambda runs: spread(run.cost for run in runs))
        columns = [(case, preset) for case in cases for preset in presets]
        return self.switched_off(
            [f"{case.name}, `{preset}`" for case, preset in columns],
            lambda off: [shown(self.runs(*column, off, seeds)) for column in columns],
        )

    def switched_off(self, columns: Sequence[str], cells: Callable[[Mapping[str, object]], Sequence[str]]) -> str:
        """A row per mechanism, whose `cells` are measured under the settings that switch it off."""
        variants = [("Nothing", {}), *((idea.title, idea.off) for idea in self.method.mechanisms)]
        return table(["Switched off", *columns], ([title, *cells(off)] for title, off in variants))

    def write(self, block: str, text: str) -> None:
        """Prints `text`, and puts it between the page's `<!-- measured: BLOCK -->` and `<!-- end -->`.

        A trial, which is a run with `--set` or `--iterations`, leaves the page alone.
        """
        print(text, end="\n\n", flush=True)
        if self.options.set or self.options.iterations:
            return
        start, end = f"<!-- measured: {block} -->\n", "<!-- end -->"
        before, _, rest = self.page.read_text(encoding="utf-8").partition(start)
        if end not in rest:
            raise SystemExit(f"{self.page} has no place for the table. Add the lines {start.strip()} and {end}.")
        self.page.write_text(f"{before}{start}\n{text}\n\n{rest[rest.index(end) :]}", encoding="utf-8")

    def _run(self, case: Case, settings: Mapping[str, object], seed: int) -> Run:
        iterations = self.options.iterations or case.iterations
        key = f"{case.name} {iterations} {case.enough} {seed} {self.method.configure(settings)}"
        if key not in self.kept:
            limits: dict[str, Any] = {"iterations": iterations, "enough": case.enough, "until": case.until}
            outcome = measure(case.problem, self.method.name, seed=seed, parameters=settings, **limits)
            figures = case.figures(outcome) if case.figures else {}
            self.kept[key] = Run(outcome.cost, outcome.seconds, outcome.progress.iteration, figures)
            with self.store.open("a", encoding="utf-8") as file:
                print(json.dumps([key, dataclasses.asdict(self.kept[key])]), file=file)
        return self.kept[key]


def spread(values: Iterable[float], digits: int = 1) -> str:
    """Mean ± sample standard deviation. Runs without a valid plan are left out of both, and counted."""
    every = list(values)
    if not (valid := list(filter(math.isfinite, every))):
        return "no plan"
    deviation = f" ± {statistics.stdev(valid):.{digits}f}" if len(valid) > 1 else ""
    failed = f" ({len(every) - len(valid)} without a plan)" if len(valid) < len(every) else ""
    return f"{statistics.fmean(valid):.{digits}f}{deviation}{failed}"


def gap(ours: float, theirs: float) -> str:
    return f"{100 * (ours / theirs - 1):+.2f}%"


def table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table, with every column but the first aligned to the right."""
    head, *body = (f"| {' | '.join(map(str, cells))} |" for cells in (columns, *rows))
    return "\n".join((head, "|---" + "|--:" * (len(columns) - 1) + "|", *body))
