"""The results as Markdown tables."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.harness.comparing import Comparison, compare
from benchmarks.harness.suites import PAIR, SOLVERS, TUNING, Suite

Line = dict[str, str]
PLOT = "plots/gaps.svg"
UNMEASURED = "Not measured.\n"
_BLOCK = re.compile(r"(<!-- results: ([\w -]+) -->\n).*?(<!-- end -->)", re.DOTALL)


def table(rows: Sequence[Mapping[str, str]]) -> str:
    """A Markdown table, without the columns that no row fills."""
    columns = [name for name in dict.fromkeys(name for row in rows for name in row) if any(r.get(name) for r in rows)]
    rules = ["---:" if all(re.match(r"-?\d|$", row.get(name, "")) for row in rows) else "---" for name in columns]
    lines = [columns, rules, *([row.get(c) or "-" for c in columns] for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines) if rows else UNMEASURED


def reported(suite: Suite) -> Suite:
    return replace(suite, cases=[case for case in suite.cases if case.half != TUNING])


def _limit(suite: Suite) -> str:
    if suite.own == PAIR:
        return f"{suite.seconds / 2:g} s on 2 workers, against {suite.seconds:g} s on 1"
    return f"{suite.moment:g} s of {suite.seconds:g} s" if suite.moment else f"{suite.seconds:g} s"


def _extent(comparison: Comparison) -> str:
    instances = len({case.name for case, _ in comparison.runs})
    return f"{len(comparison.runs)} on {instances} of {len(comparison.suite.cases)}" if instances else ""


def _side(comparison: Comparison, side: int) -> str:
    planless = comparison.planless(side)
    parts = (comparison.suite.measure.text(comparison.figures(side)), f"no plan in {planless}" * bool(planless))
    return "; ".join(filter(None, parts))


def _longest(comparison: Comparison) -> str:
    walls = (
        [run["wall"] for run in comparison.figures(side) if "wall" in run] for side in range(len(comparison.solvers))
    )
    return ", ".join(f"{max(side):.1f} s" for side in walls if side)


def line(suite: Suite, folder: Path, peer: str | None = None) -> Line:
    """A suite against `peer`, or else against its first peer and its target."""
    comparison = compare(suite, folder, peer or next(iter(suite.peers), None))
    cells = {"Suite": f"`{suite.name}`", "Instances": suite.title, "Time": _limit(suite)}
    cells |= {"Runs, instances": _extent(comparison), "Hormiga": _side(comparison, 0)}
    for solver in comparison.solvers[1:]:
        cells["1 worker" if solver == "hormiga" else SOLVERS[solver]] = _side(comparison, 1)
    cells["Longest run"] = _longest(comparison)
    if suite.target and not peer:
        verdict = {True: "met", False: "**missed**", None: "not measured"}[comparison.met]
        cells |= {"Target": suite.target.text, "Verdict": verdict}
    return cells


def lines(suites: Iterable[Suite], folder: Path, peer: str | None = None) -> str:
    """Further rows on the same instances leave their description out."""
    rows, seen = [line(suite, folder, peer) for suite in suites], set()
    for row in rows:
        title = row["Instances"]
        row["Instances"] = "" if title in seen else title
        seen.add(title)
    order = ("Suite", "Instances", "Time", "Runs, instances", *SOLVERS.values(), "1 worker")
    return table([dict.fromkeys(order, "") | row for row in rows])


def instances(suite: Suite, folder: Path) -> str:
    """A line per instance, with each solver's figures over its own runs."""
    rows = []
    for case in suite.cases:
        own = {solver: compare(replace(suite, cases=[case], own=solver), folder) for solver in suite.solvers}
        if any(comparison.runs for comparison in own.values()):
            head = {"Instance": case.name.partition("/")[2], "Half": case.half or ""}
            rows.append(head | {SOLVERS[solver]: _side(comparison, 0) for solver, comparison in own.items()})
    return table(rows)


def headline(suites: Iterable[Suite], folder: Path) -> str:
    """The short table of the README."""
    kept = ("Instances", "Time", "Runs, instances", *SOLVERS.values())
    rows = (line(suite, folder) for suite in suites)
    return table([{name: row.get(name, "") for name in kept} for row in rows if row["Runs, instances"]])


def block(name: str, suites: Mapping[str, Suite], page: Path, folder: Path) -> str:
    """What goes under `<!-- results: KIND SUITE... -->`, on the held-out half of each set that has one."""
    kind, *names = name.split()
    if kind in ("machine", "page"):
        path = folder / ("machine.txt" if kind == "machine" else "page.md")
        return path.read_text(encoding="utf-8") if path.exists() else UNMEASURED
    chosen = [reported(suites[name]) for name in names]
    if kind == "plot":
        from benchmarks.harness import plots

        drawn = plots.draw(chosen, folder, page.parent / PLOT)
        return f"![Mean gap during a run, for Hormiga and PyVRP]({PLOT})\n" if drawn else UNMEASURED
    if kind == "instances":
        return instances(chosen[0], folder)
    return headline(chosen, folder) if kind == "headline" else lines(chosen, folder, kind if kind in SOLVERS else None)


def fill(page: Path, suites: Mapping[str, Suite], folder: Path) -> None:
    """Writes afresh each block of a Markdown page, from `<!-- results: ... -->` to `<!-- end -->`."""
    text = page.read_text(encoding="utf-8")
    text = _BLOCK.sub(lambda found: f"{found[1]}\n{block(found[2], suites, page, folder)}\n{found[3]}", text)
    page.write_text(text, encoding="utf-8", newline="\n")
