"""The routing ants beside Soifer's thesis: table 5.11 (family TSP) and tables 5.17 to 5.21 (generalised VRP).

python -m benchmarks.papers.routing_ants family-tsp
python -m benchmarks.papers.routing_ants generalised --sample 30

With --to-target an instance ends at the first run that comes within 2% of the thesis's mean (5% above 280 places), or
that reaches the best published value of a generalised VRP.
"""

from __future__ import annotations

import argparse
import csv
import math
from pathlib import Path

from benchmarks.papers.common import Outcome, gap, header, load, measure, parser, row

from hormiga.routing.problem import RoutingProblem


def published(folder: Path) -> list[dict[str, str]]:
    with (folder / "published.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def chosen(name: str, options: argparse.Namespace) -> bool:
    return not options.only or name.startswith(tuple(options.only))


def attempts(problem: RoutingProblem, target: float, options: argparse.Namespace) -> list[Outcome]:
    limits = {"seconds": options.seconds, "iterations": options.iterations}
    settings = dict(setting.split("=", 1) for setting in options.set)
    enough = target if options.to_target else -math.inf
    outcomes = []
    for seed in range(options.seeds):
        outcomes.append(measure(problem, "ants", seed=seed, parameters=settings, enough=enough, **limits))
        if outcomes[-1].cost <= enough:
            break
    return outcomes


def effort(outcomes: list[Outcome]) -> tuple[int, str]:
    return len(outcomes), f"{sum(outcome.seconds for outcome in outcomes):.1f}"


def family_tsp(options: argparse.Namespace) -> None:
    folder = options.benchmarks / "routing" / "ftsp"
    header("Instance", "Thesis's mean", "Our best", "Gap", "Runs", "CPU seconds")
    for entry in published(folder):
        if chosen(name := entry["instance"], options):
            problem, mean = load(next(folder.rglob(f"{name}*.tsp"))), float(entry["thesis_mean"])
            outcomes = attempts(problem, mean * (1.02 if problem.size <= 280 else 1.05), options)
            best = min(outcome.cost for outcome in outcomes)
            row(name, mean, best, gap(round(best, 2), mean), *effort(outcomes))


def generalised(options: argparse.Namespace) -> None:
    folder = options.benchmarks / "routing" / "gvrp"
    entries = published(folder)
    if options.sample:
        small = [entry for entry in entries if Path(entry["file"]).name[0] in "ABP"]
        entries = [small[index * len(small) // options.sample] for index in range(options.sample)]
    header("Instance", "Published", "Thesis", "Our best", "Gap", "Runs", "CPU seconds")
    reached = []
    for entry in entries:
        path, value = folder.parent / entry["file"], int(entry["row_minimum"])
        if chosen(path.stem, options):
            outcomes = attempts(load(path), value, options)
            best = min(outcome.cost for outcome in outcomes)
            reached.append(best <= value)
            row(path.stem, value, entry["thesis_best"], f"{best:g}", gap(best, value), *effort(outcomes))
    print(f"\nThe published value was reached on {sum(reached)} of {len(reached)}.")


def main() -> None:
    tables = {"family-tsp": family_tsp, "generalised": generalised}
    arguments = parser(__doc__, seconds=60, seeds=5)
    arguments.add_argument("table", choices=tables)
    arguments.add_argument("--sample", type=int, help="this many evenly spaced instances of sets A, B and P")
    arguments.add_argument("--to-target", action="store_true", help="end an instance once it reaches its target")
    options = arguments.parse_args()
    tables[options.table](options)


if __name__ == "__main__":
    main()
