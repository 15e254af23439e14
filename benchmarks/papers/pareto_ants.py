"""The Pareto ants against exhaustive search, on random towns with the parameters of the paper's three scenarios.

The paper's matrices were not published. Here each town has its own detours and speeds in each direction, and the
third scenario's working day is a share of the quickest single tour, so that one vehicle cannot do.
A run ends when it holds the exact front, or after the paper's number of iterations; a town ends at its first such run.

python -m benchmarks.papers.pareto_ants --only 4 9
python -m benchmarks.papers.pareto_ants --only 16 --towns 4 --seeds 1 --iterations 1500
"""

from __future__ import annotations

import argparse
import dataclasses
import statistics

import numpy as np
from benchmarks.papers.common import gap, header, measure, row

from hormiga.method import Budget
from hormiga.routing.check import check
from hormiga.routing.methods.pareto_ants import METHOD
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem, VehicleType

SCENARIOS = {4: (1, 10), 9: (2, 2500), 16: (2, 30_000)}  # places: vehicles, iterations

Front = set[tuple[float, ...]]


def town(places: int, seed: int, day: float) -> RoutingProblem:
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
    shift = measure(tour, "exhaustive", iterations=1).cost * day
    return dataclasses.replace(problem, fleet=(dataclasses.replace(van, shift=shift),))


def vectors(problem: RoutingProblem, plans: tuple[RoutingPlan, ...]) -> Front:
    reports = [check(problem, plan) for plan in plans]
    return {tuple(round(x, 6) for x in (r.vehicles, r.distance, r.time, r.profit)) for r in reports if r.valid}


def search(problem: RoutingProblem, exact: Front, seed: int, options: argparse.Namespace) -> tuple[Front, int]:
    """The front that the ants end with, and the iterations that they took."""
    parameters = METHOD.configure(dict(setting.split("=", 1) for setting in options.set))
    budget = Budget(iterations=options.iterations or SCENARIOS[problem.size][1])
    plans: tuple[RoutingPlan, ...] = ()
    for progress in METHOD.solver(problem, parameters, budget, np.random.default_rng(seed), None):
        if progress.front is not plans and vectors(problem, plans := progress.front) == exact:
            break
    return vectors(problem, plans), progress.iteration


def time_gap(ours: Front, exact: Front) -> str:
    """How far our quickest plan is from the quickest there is."""
    return gap(min(point[2] for point in ours), min(point[2] for point in exact)) if ours else "no plan"


def scenario(places: int, options: argparse.Namespace) -> None:
    towns: list[tuple[Front, list[tuple[Front, int]]]] = []
    for number in range(options.towns):
        problem = town(places, number, options.day)
        if exact := vectors(problem, measure(problem, "exhaustive", iterations=1).progress.front):
            attempts = [search(problem, exact, 0, options)]
            while attempts[-1][0] != exact and len(attempts) < options.seeds:
                attempts.append(search(problem, exact, len(attempts), options))
            towns.append((exact, attempts))
    firsts = [(exact, *attempts[0]) for exact, attempts in towns]
    row(
        places,
        len(towns),
        sum(exact == attempts[-1][0] for exact, attempts in towns),
        sum(exact == ours for exact, ours, _ in firsts),
        f"{sum(len(exact & ours) for exact, ours, _ in firsts)} of {sum(len(exact) for exact, _ in towns)}",
        sum(bool(ours) and min(ours)[0] == min(exact)[0] for exact, ours, _ in firsts),
        round(statistics.median(iterations for _, _, iterations in firsts)),
        sum(len(attempts) for _, attempts in towns),
    )
    if gaps := [time_gap(ours, exact) for exact, ours, _ in firsts if ours != exact]:
        print(f"\nGap in total time, where seed 0 missed the front: {', '.join(gaps)}.\n")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    arguments.add_argument("--towns", type=int, default=20, help="per scenario; those without a plan are left out")
    arguments.add_argument("--seeds", type=int, default=5, help="most runs per town, with seeds from 0")
    arguments.add_argument("--day", type=float, default=0.8, help="that share (default: %(default)s)")
    arguments.add_argument("--iterations", type=int, help="in place of the paper's")
    arguments.add_argument("--only", nargs="+", type=int, choices=SCENARIOS, default=SCENARIOS, help="places")
    arguments.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    options = arguments.parse_args()
    first = (f"Seed 0: {column}" for column in ("exact", "points found", "right fleet", "median iterations"))
    header("Places", "Towns", "Exact front", *first, "Runs")
    for places in options.only:
        scenario(places, options)


if __name__ == "__main__":
    main()
