"""Sets the tabu search beside Perosio and Zunino's thesis, in docs/methods/tabu.md.

python -m benchmarks.papers.tabu [--tables TABLE...]

results     both presets on Solomon's 56 instances; the thesis's figures are in tabu.csv
settings    `published` under the settings that section 8.4 compares, on its six instances
mechanisms  both presets without each mechanism, on those six, and on their first 25 customers with small vehicles
fleet       both presets under the fleet objective, on those six
"""

from __future__ import annotations

import csv
import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from statistics import fmean

from benchmarks.papers.common import PRESETS, Case, Run, Study, arguments, gap, load, spread, table

from hormiga.routing.methods.tabu import METHOD
from hormiga.routing.problem import VehicleType

ITERATIONS = 10_000  # never reached: the thesis's stopping rule ends every run
SAMPLE = ("R101", "R201", "C101", "C201", "RC101", "RC201")
# Sections 8.2 to 8.4. The presets hold the values for 100 customers.
BY_SIZE: dict[int, dict[str, object]] = {
    25: {"tenure": 10, "patience": 50, "neighbours": 15},
    50: {"patience": 50, "neighbours": 15},
    100: {},
}
# Section 8.4: the distances on SAMPLE under one setting.
SETTINGS: list[tuple[dict[str, object], tuple[float, ...]]] = [
    ({}, (1708.70, 1189.01, 829.70, 594.32, 1738.13, 1358.14)),
    ({"neighbours": 10}, (1733.08, 1223.31, 829.70, 594.32, 1769.07, 1330.73)),
    ({"granularity": "distance"}, (1684.27, 1190.72, 829.70, 594.32, 1744.69, 1310.60)),
    ({"granularity": "off"}, (1712.45, 1204.32, 829.70, 595.12, 1737.20, 1331.07)),
    ({"priority": True}, (1700.13, 1202.17, 829.70, 594.32, 1748.97, 1387.70)),
    ({"adaptation": "both"}, (1709.32, 1206.81, 829.70, 594.32, 1738.86, 1361.61)),
]


def case(study: Study, name: str, size: int = 100, **changes: object) -> Case:
    path = study.options.benchmarks / "routing" / "solomon" / f"{name}.txt"
    problem = dataclasses.replace(load(path, first=size, split=True, rounding="exact"), **changes)
    label = " ".join([name, str(size), *changes])
    return Case(label, problem, ITERATIONS, BY_SIZE[size], figures=lambda run: {"vehicles": run.report.vehicles})


def pooled(study: Study, cases: Sequence[Case], preset: str, settings: Mapping[str, object]) -> list[Run]:
    return [run for one in cases for run in study.runs(one, preset, settings)]


def distance(runs: Iterable[Run]) -> float:
    return fmean(run.cost for run in runs)


def pace(runs: Sequence[Run]) -> str:
    return f"{1000 * sum(run.seconds for run in runs) / sum(run.iterations for run in runs):.1f}"


def results(study: Study) -> str:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8") as file:
        thesis = {line["instance"]: line for line in csv.DictReader(file)}
    rows = []
    for size in study.options.sizes:
        theirs = {name: float(thesis[name][str(size)]) for name in study.options.only or thesis}
        cases = [case(study, name, size) for name in theirs]
        row = [size, len(cases), f"{fmean(theirs.values()):.1f}"]
        for preset in PRESETS:
            ours = [distance(study.runs(one, preset)) for one in cases]
            gaps = [100 * (cost / figure - 1) for cost, figure in zip(ours, theirs.values(), strict=True)]
            row += [f"{fmean(ours):.1f}", spread(gaps), f"{max(gaps):.1f}"]
        rows.append(row)
    columns = [column for preset in PRESETS for column in (f"`{preset}`", "Gap, %", "Worst, %")]
    return table(["Customers", "Instances", "Thesis", *columns], rows)


def settings(study: Study) -> str:
    cases, rows = [case(study, name) for name in SAMPLE], []
    for setting, theirs in SETTINGS:
        runs = pooled(study, cases, "published", setting)
        title = ", ".join(f"`{key}={str(value).lower()}`" for key, value in setting.items()) or "The preset's"
        ours = distance(runs)
        rows.append([title, f"{fmean(theirs):.1f}", f"{ours:.1f}", gap(ours, fmean(theirs)), pace(runs)])
    return table(["Setting", "Thesis", "`published`", "Gap", "CPU ms an iteration"], rows)


def mechanisms(study: Study) -> str:
    samples = {
        "Solomon": [case(study, name) for name in SAMPLE],
        "Small vehicles": [case(study, name, 25, fleet=[VehicleType(capacity=45)]) for name in SAMPLE],
    }
    columns = [(title, preset) for title in samples for preset in PRESETS]

    def change(title: str, preset: str, off: Mapping[str, object]) -> str:
        pairs = zip(*(pooled(study, samples[title], preset, setting) for setting in (off, {})), strict=True)
        return spread(100 * (without.cost / whole.cost - 1) for without, whole in pairs)

    rows = ([idea.title, *(change(*column, idea.off) for column in columns)] for idea in METHOD.mechanisms)
    return table(["Switched off", *(f"{title}, `{preset}`" for title, preset in columns)], rows)


def fleet(study: Study) -> str:
    variants = [("tuned", {}), *((preset, {"objective": "fleet"}) for preset in PRESETS)]
    rows = []
    for preset, changes in variants:
        runs = pooled(study, [case(study, name, 100, **changes) for name in SAMPLE], preset, {})
        vehicles = fmean(run.figures["vehicles"] for run in runs)
        rows.append(
            [f"`{changes.get('objective', 'distance')}`", f"`{preset}`", f"{vehicles:.1f}", f"{distance(runs):.1f}"]
        )
    return table(["Objective", "Preset", "Mean vehicles", "Mean distance"], rows)


def main() -> None:
    tables = {"results": results, "settings": settings, "mechanisms": mechanisms, "fleet": fleet}
    options = arguments(__doc__, seeds=1)
    options.add_argument("--tables", nargs="+", choices=tables, default=list(tables))
    options.add_argument("--sizes", type=int, nargs="+", choices=BY_SIZE, default=list(BY_SIZE))
    study = Study(METHOD, "tabu", options.parse_args())
    for name in study.options.tables:
        study.write(name, tables[name](study))


if __name__ == "__main__":
    main()
