"""Sets the tabu search beside chapter 8 of Perosio and Zunino's thesis: python -m benchmarks.papers.tabu TABLE

results      Solomon's instances with split deliveries and unrounded distances; the thesis's figures are in tabu.csv
granularity  time per iteration and distance for each kind of neighbourhood, with priorities and with reordering
operators    each operator's share of the iterations, of the improvement and of the time, without granularity
"""

from __future__ import annotations

import argparse
import csv
from pathlib import Path
from statistics import fmean

from benchmarks.papers.common import Outcome, gap, header, load, parser, row, runs

from hormiga.method import TraceTable
from hormiga.routing.problem import RoutingProblem

GROUPS = ("C1", "C2", "R1", "R2", "RC1", "RC2")
SAMPLE = ("R101", "R201", "C101", "C201", "RC101", "RC201")  # on which the thesis tries its settings
VARIANTS: dict[str, dict[str, object]] = {
    "`granularity=off`": {"granularity": "off"},
    "`granularity=distance`": {"granularity": "distance"},
    "`granularity=count`": {"granularity": "count"},
    "`granularity=mixed`": {"granularity": "mixed"},
    "`granularity=mixed`, `priority=true`": {"granularity": "mixed", "priority": True},
    "`granularity=mixed`, `reordering=always`": {"granularity": "mixed", "reordering": "always"},
}


def instance(options: argparse.Namespace, name: str, size: int | None = None) -> RoutingProblem:
    folder = "homberger" if "_" in name else "solomon"
    return load(options.benchmarks / "routing" / folder / f"{name}.txt", first=size, split=True, rounding="exact")


def results(options: argparse.Namespace) -> None:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8") as file:
        thesis = {line["instance"]: line for line in csv.DictReader(file)}
    for size in options.sizes:
        header(f"{size} customers", "Thesis", "Ours", "Gap", "Vehicles", "Iterations", "CPU s")
        pairs = {}
        for name in options.only or thesis:
            best = min(runs(instance(options, name, size), "tabu", options), key=lambda outcome: outcome.cost)
            theirs = float(thesis[name][str(size)])
            pairs[name] = theirs, best.cost
            row(name, *pairs[name], gap(best.cost, theirs), best.report.vehicles, best.progress.iteration, best.seconds)
        header(f"{size} customers", "Instances", "Thesis", "Ours", "Gap")
        for group in (*GROUPS, ""):
            if members := [pair for name, pair in pairs.items() if name.startswith(group)]:
                theirs, ours = map(fmean, zip(*members, strict=True))
                row(group or "All", len(members), theirs, ours, gap(ours, theirs))


def granularity(options: argparse.Namespace) -> None:
    problems = [instance(options, name) for name in options.only or SAMPLE]
    header("Setting", "Mean distance", "Feasible moves an iteration", "CPU ms an iteration", "Speed-up")
    slowest = 0.0
    for label, parameters in VARIANTS.items():
        outcomes = [outcome for problem in problems for outcome in runs(problem, "tabu", options, parameters)]
        iterations = sum(outcome.progress.iteration for outcome in outcomes)
        moves = sum(int(line[1]) for outcome in outcomes for line in statistics(outcome)["rows"])
        pace = 1000 * sum(outcome.seconds for outcome in outcomes) / iterations
        slowest = slowest or pace
        row(label, fmean(outcome.cost for outcome in outcomes), moves // iterations, pace, slowest / pace)


def operators(options: argparse.Namespace) -> None:
    for name in options.only or SAMPLE[:4]:
        table = statistics(runs(instance(options, name), "tabu", options, {"granularity": "off"})[0])
        header(name, *table["columns"][1:])
        for line in table["rows"]:
            row(*line)


def statistics(outcome: Outcome) -> TraceTable:
    assert outcome.progress.trace is not None
    return outcome.progress.trace()["tables"][-1]


def main() -> None:
    tables = {"results": results, "granularity": granularity, "operators": operators}
    arguments = parser(__doc__, seconds=60, seeds=1)
    arguments.add_argument("table", choices=tables)
    arguments.add_argument("--sizes", type=int, nargs="+", choices=(25, 50, 100), default=(25, 50, 100))
    options = arguments.parse_args()
    tables[options.table](options)


if __name__ == "__main__":
    main()
