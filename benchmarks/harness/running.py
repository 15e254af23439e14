"""Runs solvers one at a time, and has our checker cost every plan."""

from __future__ import annotations

import platform
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from importlib.metadata import version
from itertools import groupby
from pathlib import Path
from typing import Any

from benchmarks.harness import chromium, pyvrp_peer, results, vroom_peer
from benchmarks.harness.suites import PUBLISHED_TO, Case
from sitebuild import runtime

import hormiga
from hormiga import documents

NATIVE = ("pyvrp", "vroom")


@dataclass(frozen=True)
class Trial:
    case: Case
    solver: str
    seconds: float
    seed: int
    fresh: bool = False

    @property
    def key(self) -> results.Key:
        return self.case.name, self.seconds, self.seed


def judge(trial: Trial, problem: Any, outcome: dict[str, Any]) -> results.Row:
    """A run's row. Its cost is what the checker makes of the plan, whatever the solver claimed."""
    result, improvements = outcome["result"] or {}, outcome["improvements"]
    row: dict[str, Any] = {"instance": trial.case.name, "limit": f"{trial.seconds:g}", "seed": trial.seed}
    row |= {"status": result.get("status", "feasible" if result else "unknown"), "wall": round(outcome["wall"], 2)}
    if trial.fresh and "memory" in outcome:
        row["megabytes"] = round(max(outcome["memory"]) / 1e6)
    if row["status"] in ("feasible", "optimal"):
        report = hormiga.check(problem, result)
        if report.valid:
            row |= _figures(trial.case, problem, report)
            row["first"] = round(improvements[0][0], 2) if improvements else row["wall"]
            row["reached"] = "" if outcome["reached"] is None else round(outcome["reached"], 2)
            if problem.kind == "routing" and "gap" in row:
                row["curve"] = results.sampled(improvements, trial.seconds)
        else:
            row["status"] = "invalid"
    return {column: str(row.get(column, "")) for column in results.COLUMNS}


def _figures(case: Case, problem: Any, report: Any) -> dict[str, Any]:
    figures = {"cost": f"{report.cost:.10g}", "vehicles": getattr(report, "vehicles", "")}
    if getattr(problem, "serve", "all") == "most":
        served = [visit.index for route in report.routes for visit in route.visits]
        served = sorted(set(served) - set(problem.depots))
        figures |= {"served": len(served), "priority": f"{problem.priority[served].sum():g}"}
    comparable = getattr(problem, "objective", "") != "fleet" or report.vehicles == case.vehicles
    if case.reference and comparable:
        excess = report.cost - case.reference
        figures["gap"] = round(100 * excess / case.reference, 5) if abs(excess) > PUBLISHED_TO else 0
    return figures


def run(trials: Sequence[Trial], folder: Path, against: Path | None = None) -> int:
    """Records each trial as it ends, and returns how many failed. A failed one is left to be run again."""
    failures = count = 0
    with ExitStack() as stack:
        if any(trial.solver not in NATIVE for trial in trials):
            browser = stack.enter_context(chromium.launched(against))
            software = f"Chromium {browser.version}, Pyodide {runtime.pyodide_version()}, PyVRP {version('pyvrp')}, "
            software += f"pyvroom {version('pyvroom')}, native Python {platform.python_version()}."
            results.describe_machine(folder, software)
        for case, of_case in groupby(trials, key=lambda trial: trial.case):
            problem: Any = hormiga.read(case.data(), **case.options)
            instance = documents.write_problem(problem)
            goal = {"cost": case.reference + PUBLISHED_TO} if case.optimal and case.reference else {}
            for trial in of_case:
                count += 1
                label = f"[{count}/{len(trials)}] {case.name} {trial.solver} {trial.seconds:g} s seed {trial.seed}:"
                try:
                    if trial.solver == "vroom":
                        outcome = vroom_peer.solve(problem, case.data(), trial.seconds)
                    elif trial.solver == "pyvrp":
                        outcome = pyvrp_peer.solve(problem, trial.seconds, trial.seed, goal.get("cost"))
                    else:
                        if trial.fresh:
                            browser.close(trial.solver)
                        outcome = browser.solve(trial.solver, instance, time=trial.seconds, seed=trial.seed, goal=goal)
                except Exception as error:  # the peers raise their own kinds, and one failure must not end a long run
                    failures += 1
                    print(label, "FAILED", error, flush=True)
                    if trial.solver not in NATIVE:
                        browser.close(trial.solver)
                    continue
                row = judge(trial, problem, outcome)
                results.update(folder, trial.solver, add=row)
                print(label, *(f"{key}={row[key]}" for key in results.COLUMNS[3:-1] if row[key]), flush=True)
    return failures
