"""Sets the routing ants beside Soifer's tables 5.11 and 5.17 to 5.21, and writes the tables of docs/methods/ants.md.

python -m benchmarks.papers.routing_ants                a sample; a run ends once it matches the thesis
python -m benchmarks.papers.routing_ants --all --full   every instance, and every run to its end: days of CPU time
"""

from __future__ import annotations

import argparse
import csv
import math
from collections.abc import Iterator, Mapping
from pathlib import Path

from benchmarks.papers.common import PRESETS, Case, Study, arguments, load, spread, table

from hormiga.routing.methods.ants import METHOD

UNLIMITED = 10**9  # the thesis's stopping rule, which is the method's own, ends the run
LARGE = 280  # places, above which the thesis's clock ended its runs
LARGE_ITERATIONS = 627  # the longest such run that it reports (table 5.9)
SAMPLED_TOURS = ("burma14", "bayg29", "att48", "bier127_10_1001_1001", "a280_20_1001_1001")
SAMPLED_VRPS = 6  # evenly spaced in sets A, B and P


def entries(folder: Path) -> list[dict[str, str]]:
    with (folder / "published.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def family_tsp(routing: Path, name: str) -> Path:
    return next((routing / "ftsp").rglob(f"{name}*.tsp"))


def instances(routing: Path, every: bool) -> Iterator[tuple[str, Path, float]]:
    """Each instance's name and file, and the thesis's figure: its mean on a tour and its one result on a VRP."""
    for entry in entries(routing / "ftsp"):
        if every or entry["instance"].startswith(SAMPLED_TOURS):
            yield entry["instance"], family_tsp(routing, entry["instance"]), float(entry["thesis_mean"])
    fleets = entries(routing / "gvrp")
    small = [entry for entry in fleets if Path(entry["file"]).name[0] in "ABP"]
    for entry in fleets if every else [small[index * len(small) // SAMPLED_VRPS] for index in range(SAMPLED_VRPS)]:
        yield Path(entry["file"]).stem.rpartition("-V")[0], routing / entry["file"], float(entry["thesis_best"])


def results(study: Study, options: argparse.Namespace) -> str:
    rows = []
    for name, path, thesis in instances(options.benchmarks / "routing", options.all or bool(options.only)):
        if name.startswith(tuple(options.only) or ""):
            problem, matched, digits = load(path), thesis + 0.005, 2 if thesis < 100 else 0
            iterations = LARGE_ITERATIONS if problem.size > LARGE else UNLIMITED
            case = Case(name, problem, iterations, enough=-math.inf if options.full else matched)
            cells = [name, f"{thesis:.{digits}f}"]
            for runs in (study.runs(case, preset) for preset in PRESETS):
                cells.append(spread((run.cost for run in runs), digits))
                cells.append(f"{sum(run.cost <= matched for run in runs)} of {len(runs)}")
                cells.append(spread((run.iterations for run in runs), 0))
            rows.append(cells)
    columns = (column for preset in PRESETS for column in (f"`{preset}`", "Matched", "Iterations"))
    return table(["Instance", "Thesis", *columns], rows)


def mechanisms(study: Study, routing: Path) -> str:
    whole = Case("bier127_10_1001_1001", load(family_tsp(routing, "bier127_10_1001_1001")), 20)
    impatient = {"local_search": False, "max_patience": 50}
    alone = Case("att48_5_1001_1002", load(family_tsp(routing, "att48_5_1001_1002")), 300, impatient)
    columns = {f"bier127, `{preset}`": (whole, preset) for preset in PRESETS} | {"att48, ants alone": (alone, "tuned")}

    def cells(off: Mapping[str, object]) -> list[str]:
        return [spread((run.cost for run in study.runs(case, preset, off)), 0) for case, preset in columns.values()]

    return study.switched_off(list(columns), cells)


def main() -> None:
    parser = arguments(__doc__, seeds=5)
    parser.add_argument("--all", action="store_true", help="every instance of the thesis")
    parser.add_argument("--full", action="store_true", help="do not end a run when it matches the thesis")
    options = parser.parse_args()
    study = Study(METHOD, "ants", options)
    study.write("results", results(study, options))
    if not options.only:
        study.write("mechanisms", mechanisms(study, options.benchmarks / "routing"))


if __name__ == "__main__":
    main()
