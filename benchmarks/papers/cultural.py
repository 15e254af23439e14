"""Sets the cultural algorithm beside chapter 8 of Quagliaroli's thesis: python -m benchmarks.papers.cultural TABLE

crossovers  table 8.1: the three crossovers on C101, without culture
culture     tables 8.2 and 8.3: six Solomon instances, without and with culture
"""

from __future__ import annotations

import argparse
from statistics import fmean

from benchmarks.papers.common import Outcome, gap, header, load, parser, row, runs

ASSIGNMENTS = ("insertion", "position")
# Table 8.1, with a population of 100: tournament, mutation, distance.
CROSSOVERS = {"pmx": (0.75, 0.075, 1991), "order": (0.7, 0.075, 2202), "heuristic": (0.7, 0.05, 1043)}
# Tables 8.2 and 8.3: the best distance over many settings, without and with culture.
DISTANCES = {
    "C101": (965, 879),
    "C201": (616, 591),
    "R101": (1774, 1684),
    "R201": (2008, 1679),
    "RC101": (1804, 1786),
    "RC201": (2222, 1926),
}


def outcomes(options: argparse.Namespace, name: str, **parameters: object) -> list[Outcome]:
    problem = load(options.benchmarks / "routing" / "solomon" / f"{name}.txt", rounding="exact")
    return runs(problem, "cultural", options, parameters)


def best_and_mean(results: list[Outcome]) -> tuple[float, float]:
    costs = [outcome.cost for outcome in results]
    return min(costs), fmean(costs)


def crossovers(options: argparse.Namespace) -> None:
    header("Crossover", "Thesis", "Best, `insertion`", "Mean, `insertion`", "Best, `position`", "Mean, `position`")
    for crossover, (tournament, mutation, thesis) in CROSSOVERS.items():
        settings = {"crossover": crossover, "tournament": tournament, "mutation": mutation, "population": 100}
        inserted, kept = (outcomes(options, "C101", culture=False, assignment=way, **settings) for way in ASSIGNMENTS)
        row(crossover, thesis, *best_and_mean(inserted), *best_and_mean(kept))


def culture(options: argparse.Namespace) -> None:
    header("Instance", "Thesis", "Best", "Mean", "Gap", "CPU s", "Thesis, plain", "Best, plain", "Mean, plain")
    for name in options.only or DISTANCES:
        thesis_plain, thesis = DISTANCES[name]
        plain, ours = outcomes(options, name, culture=False), outcomes(options, name)
        (best, mean), seconds = best_and_mean(ours), fmean(outcome.seconds for outcome in ours)
        row(name, thesis, best, mean, gap(best, thesis), seconds, thesis_plain, *best_and_mean(plain))


def main() -> None:
    tables = {"crossovers": crossovers, "culture": culture}
    arguments = parser(__doc__, seconds=60, seeds=5)
    arguments.add_argument("table", choices=tables)
    options = arguments.parse_args()
    tables[options.table](options)


if __name__ == "__main__":
    main()
