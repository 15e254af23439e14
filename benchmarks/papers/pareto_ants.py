"""Sets the Pareto ants beside exhaustive search, as their paper does, and writes docs/methods/pareto-ants.md's tables.

python -m benchmarks.papers.pareto_ants

The paper's matrices were not published. Here each town has its own detours and speeds in each direction, and the
third scenario's working day is a share of the quickest single tour, so that one vehicle cannot do.
"""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Mapping

import numpy as np
from benchmarks.papers.common import PRESETS, Case, Outcome, Run, Study, arguments, measure, spread, table

from hormiga.routing.check import check
from hormiga.routing.methods.pareto_ants import METHOD
from hormiga.routing.methods.pareto_ants.parameters import Parameters
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem, VehicleType

SCENARIOS = {4: (1, 10), 9: (2, 2500), 16: (2, 30_000)}  # places: vehicles, and ants per fleet size in a whole run
LARGEST = max(SCENARIOS)
TOWNS, FEWER_TOWNS = 20, 10  # for the results, and for the other tables
DAY = 0.8
READINGS: Mapping[str, Mapping[str, object]] = {
    "`published`": {},
    "The best plan so far deposits, as the max-min system allows": {"depositor": "best-so-far"},
    "`p` = 0.9 is the evaporation, as the text calls it": {"persistence": 0.1},
    "A higher floor, with `pBest` = 0.0005": {"p_best": 0.0005},
    "The trails reward profit": {"trails": "profit"},
}

Front = set[tuple[float, ...]]


def town(places: int, seed: int) -> RoutingProblem:
    rng = np.random.default_rng([places, seed])
    points = rng.random((places, 2)) * 20
    distances = np.linalg.norm(points[:, None] - points, axis=-1) * rng.uniform(1.1, 1.5, (places, places))
    van = VehicleType(count=SCENARIOS[places][0], shift=480, fixed_cost=0.3, distance_cost=0.5, stop_cost=1500)
    problem = RoutingProblem(
        distances=distances.round(2),
        durations=(distances * 60 / rng.uniform(25, 55, (places, places))).round(2),
        prize=np.full(places, 2000.0),
        penalty=np.full(places, 350.0),
        fleet=(van,),
        objective="pareto",
    )
    if places < 16:
        return problem
    tour = RoutingProblem(distances=problem.durations, fleet=(VehicleType(count=1),))
    shift = measure(tour, "exhaustive", iterations=1).cost * DAY
    return dataclasses.replace(problem, fleet=(dataclasses.replace(van, shift=shift),))


def vectors(problem: RoutingProblem, plans: tuple[RoutingPlan, ...]) -> Front:
    reports = [check(problem, plan) for plan in plans]
    return {tuple(round(x, 6) for x in (r.vehicles, r.distance, r.time, r.profit)) for r in reports if r.valid}


@functools.cache
def solved(places: int, number: int) -> tuple[Case, bool]:
    """A town whose runs end at its exact front, and whether all of that front's routes could come of strict turns."""
    problem = town(places, number)
    plans = measure(problem, "exhaustive", iterations=1).progress.front
    exact, found = vectors(problem, plans), functools.lru_cache(maxsize=1)(functools.partial(vectors, problem))

    def figures(outcome: Outcome) -> dict[str, float]:
        ours = found(outcome.progress.front)
        quickest = min((point[2] for point in ours), default=math.inf)
        return {"found": len(ours & exact) / len(exact), "delay": quickest / min(point[2] for point in exact) - 1}

    case = Case(
        f"{places}-{number}",
        problem,
        SCENARIOS[places][1],
        until=lambda progress: found(progress.front) == exact,
        figures=figures,
    )
    return case, all(np.ptp([len(route.stops) for route in plan.routes]) <= 1 for plan in plans)


def runs(study: Study, cases: list[Case], preset: str, settings: Mapping[str, object], seeds: int | None) -> list[Run]:
    """Both presets get the paper's number of ants, so a larger colony gets fewer iterations."""
    effort = cases[0].iterations
    ants = 1 if preset == "published" else min(Parameters().ants, effort)
    shortened = (dataclasses.replace(case, iterations=effort // ants) for case in cases)
    return [run for case in shortened for run in study.runs(case, preset, {"ants": ants, **settings}, seeds)]


def exact_fronts(runs: list[Run]) -> str:
    return f"{sum(run.figures['found'] == 1 for run in runs)} of {len(runs)}"


def percent(runs: list[Run], figure: str, digits: int) -> str:
    return spread((100 * run.figures[figure] for run in runs), digits)


def results(study: Study, towns: Mapping[int, int], large_seeds: int) -> str:
    rows = []
    for places, count in towns.items():
        cases, within_reach = zip(*(solved(places, number) for number in range(count)), strict=True)
        for preset in PRESETS:
            ours = runs(study, list(cases), preset, {}, large_seeds if places == LARGEST else None)
            reach = f"{sum(within_reach)} of {count}" if preset == "published" else "-"
            shares = percent(ours, "found", 0), percent(ours, "delay", 1)
            rows.append([places, SCENARIOS[places][1], "1 of 1", f"`{preset}`", exact_fronts(ours), *shares, reach])
    measured = ["Exact fronts", "Points found, %", "Quickest plan's excess, %", "Towns within reach"]
    return table(["Places", "Effort", "Paper's exact fronts", "Preset", *measured], rows)


def variants(study: Study) -> None:
    cases = [solved(9, number)[0] for number in range(FEWER_TOWNS)]

    def cell(preset: str, settings: Mapping[str, object]) -> str:
        ours = runs(study, cases, preset, settings, 1)
        return f"{exact_fronts(ours)}, {percent(ours, 'found', 0)}%"

    rows = ([title, cell("published", settings)] for title, settings in READINGS.items())
    study.write("readings", table(["Reading", "Exact fronts, points found"], rows))
    columns = [f"`{preset}`" for preset in PRESETS]
    study.write("mechanisms", study.switched_off(columns, lambda off: [cell(preset, off) for preset in PRESETS]))


def main() -> None:
    parser = arguments(__doc__, seeds=3, benchmarks=False)
    parser.add_argument("--large-towns", type=int, default=2, help="towns of 16 places (default: %(default)s)")
    parser.add_argument("--large-seeds", type=int, default=1, help="runs on each of those (default: %(default)s)")
    options = parser.parse_args()
    study = Study(METHOD, "pareto-ants", options)
    chosen = [places for places in SCENARIOS if not options.only or str(places) in options.only]
    towns = {places: options.large_towns if places == LARGEST else TOWNS for places in chosen}
    study.write("results", results(study, towns, options.large_seeds))
    if 9 in towns:
        variants(study)


if __name__ == "__main__":
    main()
