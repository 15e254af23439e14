"""Sets the cultural algorithm beside chapter 8 of Quagliaroli's thesis: python -m benchmarks.papers.cultural TABLE

crossovers  table 8.1: the three crossovers on C101, without culture
culture     tables 8.2 and 8.3: six Solomon instances, without and with culture
"""

from __future__ import annotations

import argparse
from statistics import fmean
from typing import Any

from benchmarks.papers.common import gap, header, load, parser, row, runs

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


def costs(options: argparse.Namespace, name: str, **parameters: Any) -> list[float]:
    problem = load(options.benchmarks / "routing" / "solomon" / f"{name}.txt", rounding="exact")
    return [outcome.cost for outcome in runs(problem, "cultural", options, parameters)]


def crossovers(options: argparse.Namespace) -> None:
    header("Crossover", "Thesis", "`assignment=insertion`", "`assignment=position`")
    for crossover, (tournament, mutation, thesis) in CROSSOVERS.items():
        settings = {"crossover": crossover, "tournament": tournament, "mutation": mutation, "population": 100}
        ours = (costs(options, "C101", culture=False, assignment=way, **settings) for way in ("insertion", "position"))
        row(crossover, thesis, *map(min, ours))


def culture(options: argparse.Namespace) -> None:
    header("Instance", "Thesis, plain", "Best, plain", "Mean, plain", "Thesis", "Best", "Mean", "Gap of the best")
    for name in options.only or DISTANCES:
        thesis_plain, thesis = DISTANCES[name]
        plain, ours = costs(options, name, culture=False), costs(options, name)
        row(name, thesis_plain, min(plain), fmean(plain), thesis, min(ours), fmean(ours), gap(min(ours), thesis))


def main() -> None:
    tables = {"crossovers": crossovers, "culture": culture}
    arguments = parser(__doc__, seconds=60, seeds=5)
    arguments.add_argument("table", choices=tables)
    options = arguments.parse_args()
    tables[options.table](options)


if __name__ == "__main__":
    main()
