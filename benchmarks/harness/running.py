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

from benchmarks.harness import chromium, peers, results
from benchmarks.harness.suites import PUBLISHED_TO, Case
from playwright.sync_api import Error as BrowserError
from sitebuild import runtime

import hormiga
from hormiga import documents

NATIVE = {"pyvrp": peers.pyvrp, "ortools": peers.ortools}
UNBROWSED = (*NATIVE, "vroom")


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


def _point(report: Any) -> tuple[float, ...]:
    return tuple(round(value, 6) for value in (report.vehicles, report.distance, report.time, report.profit))


def goal_of(case: Case, problem: Any) -> dict[str, Any]:
    if case.ends_on == "front":
        return {"front": list(map(_point, hormiga.solve(problem, method="exhaustive", iterations=1).front))}
    if case.ends_on == "vehicles":
        return {"vehicles": case.vehicles}
    return {"cost": case.reference + PUBLISHED_TO} if case.ends_on and case.reference else {}


def judge(trial: Trial, problem: Any, goal: dict[str, Any], outcome: dict[str, Any]) -> results.Row:
    """A run's row. Its cost is what the checker makes of the plan, whatever the solver claimed."""
    result, improvements = outcome["result"] or {}, outcome["improvements"]
    row: dict[str, Any] = {"instance": trial.case.name, "limit": f"{trial.seconds:g}", "seed": trial.seed}
    row |= {"status": result.get("status", "feasible" if result else "unknown"), "wall": round(outcome["wall"], 2)}
    if trial.fresh and "memory" in outcome:
        row["megabytes"] = round(max(outcome["memory"]) / 1e6)
    if row["status"] in ("feasible", "optimal"):
        report = hormiga.check(problem, result)
        if report.valid:
            row |= _figures(trial.case, problem, goal, result, report)
            row["first"] = round(improvements[0][0], 2) if improvements else row["wall"]
            row["reached"] = "" if outcome["reached"] is None else round(outcome["reached"], 2)
            if problem.kind == "routing" and "gap" in row:
                row["curve"] = results.sampled(improvements, trial.seconds)
        else:
            row["status"] = "invalid"
    return {column: str(row.get(column, "")) for column in results.COLUMNS}


def _figures(case: Case, problem: Any, goal: dict[str, Any], result: dict[str, Any], report: Any) -> dict[str, Any]:
    if "front" in goal:
        reports = (hormiga.check(problem, point) for point in result["front"])
        return {"cost": len(set(goal["front"]) - {_point(point) for point in reports if point.valid})}
    figures = {"cost": f"{report.cost:.10g}", "vehicles": getattr(report, "vehicles", "")}
    if getattr(problem, "serve", "all") == "most":
        served = [visit.index for route in report.routes for visit in route.visits]
        served = sorted(set(served) - set(problem.depots))
        figures |= {"served": len(served), "priority": f"{problem.priority[served].sum():g}"}
    comparable = getattr(problem, "objective", "") != "fleet" or report.vehicles == case.vehicles
    if case.reference and comparable and "vehicles" not in goal:
        excess = report.cost - case.reference
        figures["gap"] = round(100 * excess / case.reference, 5) if abs(excess) > PUBLISHED_TO else 0
    return figures


def run(trials: Sequence[Trial], folder: Path, against: Path | None = None) -> int:
    """Records each trial as it ends, and returns how many failed. A failed one is left to be run again."""
    failures = count = 0
    with ExitStack() as stack:
        if any(trial.solver not in UNBROWSED for trial in trials):
            browser = stack.enter_context(chromium.launched(against))
            software = f"Chromium {browser.version}, Pyodide {runtime.pyodide_version()}, PyVRP {version('pyvrp')}, "
            software += f"OR-Tools {version('ortools')}, pyvroom {version('pyvroom')}, "
            software += f"native Python {platform.python_version()}."
            results.describe_machine(folder, software)
        for case, of_case in groupby(trials, key=lambda trial: trial.case):
            problem: Any = hormiga.read(case.data(), **case.options)
            instance, goal = documents.write_problem(problem), goal_of(case, problem)
            for trial in of_case:
                count += 1
                label = f"[{count}/{len(trials)}] {case.name} {trial.solver} {trial.seconds:g} s seed {trial.seed}:"
                try:
                    if trial.solver == "vroom":
                        outcome = peers.vroom(case.data())
                    elif trial.solver in NATIVE:
                        outcome = NATIVE[trial.solver](problem, trial.seconds, trial.seed, goal.get("cost"))
                    else:
                        if trial.fresh:
                            browser.close(trial.solver)
                        outcome = browser.solve(trial.solver, instance, time=trial.seconds, seed=trial.seed, goal=goal)
                except (BrowserError, ValueError) as error:
                    failures += 1
                    print(label, "FAILED", error, flush=True)
                    if trial.solver not in UNBROWSED:
                        browser.close(trial.solver)
                    continue
                row = judge(trial, problem, goal, outcome)
                results.update(folder, trial.solver, add=row)
                print(label, *(f"{key}={row[key]}" for key in results.COLUMNS[3:-1] if row[key]), flush=True)
    return failures
