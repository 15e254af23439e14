"""Sets the cultural algorithm beside Quagliaroli's thesis, in docs/methods/cultural.md.

python -m benchmarks.papers.cultural [--tables TABLE...]

results     both presets on the thesis's six instances, and `published` again with ten times the generations
readings    other ways to read the thesis, on R101
mechanisms  both presets without each mechanism, on the first 40 customers of RC101
"""

from __future__ import annotations

from statistics import fmean

from benchmarks.papers.common import PRESETS, Case, Run, Study, arguments, gap, load, spread, table

from hormiga.routing.methods.cultural import METHOD

GENERATIONS, LONG = 100, 1000  # the thesis does not give its own
# The best of its 56 settings (table 8.3), and the result with the presets' own settings (tables A16 to A26).
THESIS = {
    "C101": (879, 887),
    "C201": (591, 591),
    "R101": (1684, 1717),
    "R201": (1679, 1688),
    "RC101": (1786, 1804),
    "RC201": (1926, 1989),
}
READINGS: dict[str, dict[str, object]] = {
    "As in `published`": {},
    "An insertion takes the cheapest place": {"placement": "cheapest"},
    "A child's routes are built as in section 6.5": {"assignment": "rebuild"},
    "A child's genes begin at the cut": {"rotation": True},
    "Only a mutant receives a leader's route": {"leader_mutation": 0.015},
}


def case(study: Study, name: str, generations: int, first: int | None = None) -> Case:
    problem = load(study.options.benchmarks / "routing" / "solomon" / f"{name}.txt", first=first, rounding="exact")
    settings = {"population": 100} if name == "C201" else {}  # as in the thesis
    return Case(f"{name}, {first} customers" if first else name, problem, generations, settings)


def beside(runs: list[Run], thesis: float) -> str:
    costs = [run.cost for run in runs]
    return f"{spread(costs, 0)} ({gap(fmean(costs), thesis)})"


def results(study: Study) -> str:
    rows = []
    for name in study.options.only or THESIS:
        best, alike = THESIS[name]
        runs = [study.runs(case(study, name, GENERATIONS), preset) for preset in PRESETS]
        runs.append(study.runs(case(study, name, LONG), "published", seeds=study.options.long_seeds))
        rows.append([name, best, alike, *(beside(some, alike) for some in runs)])
    ours = [*(f"`{preset}`, {GENERATIONS}" for preset in PRESETS), f"`published`, {LONG:,}"]
    return table(["Instance", "Thesis, best", "Thesis, same settings", *ours], rows)


def readings(study: Study) -> str:
    trial, rows = case(study, "R101", LONG), []
    for title, settings in READINGS.items():
        setting = ", ".join(f"`{key}={str(value).lower()}`" for key, value in settings.items())
        runs = study.runs(trial, "published", settings, study.options.long_seeds)
        rows.append([title, setting, beside(runs, THESIS["R101"][1])])
    return table(["Reading", "Setting", "R101"], rows)


def mechanisms(study: Study) -> str:
    return study.mechanisms([case(study, "RC101", GENERATIONS, first=40)])


def main() -> None:
    tables = {"results": results, "mechanisms": mechanisms, "readings": readings}
    options = arguments(__doc__, seeds=3)
    options.add_argument("--tables", nargs="+", choices=tables, default=list(tables))
    options.add_argument("--long-seeds", type=int, default=1, help=f"of the seeds, for runs of {LONG} generations")
    study = Study(METHOD, "cultural", options.parse_args())
    for name in study.options.tables:
        study.write(name, tables[name](study))


if __name__ == "__main__":
    main()
