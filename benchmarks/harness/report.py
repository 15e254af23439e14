"""The results as Markdown tables."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from benchmarks.harness import results
from benchmarks.harness.results import Row
from benchmarks.harness.suites import HALVES, SOLVERS, Case, Suite

Runs = list[tuple[Case, Row]]
_FIRST = {"fleet": ("vehicles", "{:g} vehicles, "), "served": ("served", "{:g} served, ")}  # what comes before cost
_HEAD = ("Instance", "Reference")
_BLOCK = re.compile(r"(<!-- results: ([\w -]+) -->\n).*?(<!-- end -->)", re.DOTALL)


def collect(suite: Suite, folder: Path) -> dict[tuple[str, float], Runs]:
    """The suite's recorded runs, by solver and time limit."""
    groups = {}
    for solver in suite.solvers:
        rows = results.read(folder, solver)
        for seconds in suite.seconds:
            keys = [(case, (case.name, seconds, seed)) for case in suite.cases for seed in suite.seeds_of(solver)]
            if runs := [(case, rows[key]) for case, key in keys if key in rows]:
                groups[solver, seconds] = runs
    return groups


def table(rows: Sequence[Mapping[str, str]]) -> str:
    """A Markdown table, without the columns that no row fills."""
    columns = [name for name in dict.fromkeys(name for row in rows for name in row) if any(r.get(name) for r in rows)]
    rules = ["---" if any(row.get(name, "")[:1].isalpha() for row in rows) else "---:" for name in columns]
    lines = [columns, rules, *([row.get(c) or "-" for c in columns] for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines) if rows else "Not measured.\n"


def values(runs: Runs, column: str) -> list[float]:
    return [float(row[column]) for _, row in runs if row[column]]


def _figure(runs: Runs, column: str, form: str, combine: Callable[[Iterable[float]], float] = fmean) -> str:
    found = values(runs, column)
    return form.format(combine(found)) if found else ""


def _by_half(runs: Runs, title: str, figure: Callable[[Runs], str]) -> dict[str, str]:
    halves = {half.capitalize(): figure([run for run in runs if run[0].half == half]) for half in HALVES}
    return {title: figure(runs), **(halves if all(halves.values()) else {})}


def _measures(suite: Suite, runs: Runs) -> dict[str, str]:
    if suite.measure == "cost":
        return _by_half(runs, "Mean cost", lambda part: _figure(part, "cost", "{:.2f}"))
    if suite.measure == "vehicles":
        totals = _by_half(runs, "Vehicles", lambda part: _figure(part, "vehicles", "{:.0f}", sum))
        return totals | {"Best known": str(sum(case.vehicles or 0 for case, _ in runs))}
    if suite.measure == "fleet":
        matched = sum(int(row["vehicles"]) <= (case.vehicles or 0) for case, row in runs if row["vehicles"])
        return {
            "Vehicles": _figure(runs, "vehicles", "{:.0f}", sum),
            "Best known": str(sum(case.vehicles or 0 for case, row in runs if row["vehicles"])),
            "At the best fleet": str(matched),
            "Mean gap there": _figure(runs, "gap", "{:z.2f}%"),
        }
    if suite.measure == "served":
        totals = {title: _figure(runs, title.lower(), "{:.0f}", sum) for title in ("Priority", "Served")}
        return totals | {"Mean cost": _figure(runs, "cost", "{:.0f}")}
    if suite.measure == "front":
        return {"Exact fronts": str(values(runs, "cost").count(0)), "Points missed": f"{sum(values(runs, 'cost')):g}"}
    if suite.measure == "scale":
        slowest = _figure(runs, "first", "{:.2f} s", max)
        return {"Slowest first plan": slowest, "Most memory": _figure(runs, "megabytes", "{:.0f} MB", max)}
    if suite.measure == "status":
        return {"Status": ", ".join(sorted({row["status"] for _, row in runs}))}
    return _by_half(runs, "Mean gap", lambda part: _figure(part, "gap", "{:z.2f}%")) | {
        "Worst": _figure(runs, "gap", "{:z.2f}%", max),
        "At or below reference": str(sum(gap <= 0 for gap in values(runs, "gap"))),
    }


def summary(suite: Suite, folder: Path) -> list[dict[str, str]]:
    """A line per solver and time limit. Runs that found no plan are counted apart, and left out of the means."""
    lines = []
    for (solver, seconds), runs in collect(suite, folder).items():
        planned = len(suite.cases) * len(suite.seeds_of(solver))
        line = {"Solver": SOLVERS[solver], "Limit": "none" if solver == "vroom" else f"{seconds:g} s"}
        line["Runs"] = str(planned) if len(runs) == planned else f"{len(runs)} of {planned}"
        line["No plan"] = str(len(runs) - len(values(runs, "cost")) or "")
        lines.append(line | _measures(suite, runs) | {"Longest run": _figure(runs, "wall", "{:.1f} s", max)})
    return lines


def instances(suite: Suite, folder: Path) -> list[dict[str, str]]:
    """A line per instance, averaged over the seeds."""
    groups, lines = collect(suite, folder), []
    for case in suite.cases:
        line = {
            "Instance": case.name.partition("/")[2],
            "Reference": f"{case.reference:.10g}" if case.reference else "",
        }
        for (solver, seconds), runs in groups.items():
            own = [run for run in runs if run[0] == case]
            title = SOLVERS[solver] + (f", {seconds:g} s" if len(suite.seconds) > 1 else "")
            column, form = ("gap", "{:z.2f}%") if suite.measure == "gap" else (suite.measure, "{:.10g}")
            shown = _figure(own, column if column in ("gap", "vehicles") else "cost", form)
            if shown and suite.measure in _FIRST:
                shown = _figure(own, *_FIRST[suite.measure]) + _figure(own, "cost", "{:.2f}")
            line[title] = shown or ", ".join(sorted({row["status"] for _, row in own}))
            if suite.fresh:
                line["First plan"] = _figure(own, "first", "{:.2f} s")
                line["Worker memory"] = _figure(own, "megabytes", "{:.0f} MB")
        lines.append(line)
    return [line for line in lines if any(text for title, text in line.items() if title not in _HEAD)]


def overview(suites: Iterable[Suite], folder: Path) -> list[dict[str, str]]:
    """A line per suite and time limit: its target, and what Hormiga with one worker did."""
    lines = []
    for suite in suites:
        own = replace(suite, solvers=("hormiga",))
        for line, runs_of_line in zip(summary(own, folder), collect(own, folder).values(), strict=True):
            measured = _measures(suite, runs_of_line)
            wanted = [f"{name.lower()}: {text}" for name, text in measured.items() if name.lower() not in HALVES]
            runs = line["Runs"] + (f" ({line['No plan']} with no plan)" if line["No plan"] else "")
            head = {"Suite": suite.name, "Limit": line["Limit"], "Runs": runs, "Target": suite.target}
            lines.append(head | {"Measured": "; ".join(wanted)})
    return lines


def compared(suites: Iterable[Suite], folder: Path) -> list[dict[str, str]]:
    """The summaries of several suites in one table."""
    return [{"Suite": suite.name} | line for suite in suites for line in summary(suite, folder)]


def block(name: str, suites: Mapping[str, Suite], folder: Path) -> str:
    """What goes under `<!-- results: NAME -->`."""
    first, *rest = name.split()
    if first in ("machine", "page"):
        path = folder / ("machine.txt" if first == "machine" else "page.md")
        return path.read_text(encoding="utf-8") if path.exists() else "Not measured.\n"
    if first in ("overview", "compared"):
        return table((overview if first == "overview" else compared)([suites[suite] for suite in rest], folder))
    by_instance = rest == ["instances"] or suites[first].measure in ("scale", "status")
    return table((instances if by_instance else summary)(suites[first], folder))


def fill(page: str, suites: Mapping[str, Suite], folder: Path) -> str:
    """A Markdown page with each block from `<!-- results: NAME -->` to `<!-- end -->` written afresh."""
    return _BLOCK.sub(lambda found: f"{found[1]}\n{block(found[2], suites, folder)}\n{found[3]}", page)
