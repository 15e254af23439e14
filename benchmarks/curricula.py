"""Measures the curriculum solver in Chromium: `python benchmarks/curricula.py --help`. Sets up its tools on first use.

Degree plans are compared with the optimum that CP-SAT proves, BACP and generalised BACP with the published values.
"""

from __future__ import annotations

import argparse
import os
import statistics
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from benchmarks.harness.chromium import Chromium
    from benchmarks.harness.suites import Suite

ROOT = Path(__file__).resolve().parents[1]
SUITES = ("degree-plans", "bacp", "gbacp")


def degree_plans(browser: Chromium, suite: Suite, seeds: range, variants: int) -> Iterator[str]:
    from benchmarks.harness.degree_plans import jostled, optimum

    import hormiga
    from hormiga.documents import write_problem

    peaks: list[bool] = []
    shifts: dict[str, list[bool]] = {"public plans": [], "jostled plans": []}
    for case in suite.cases:
        public = hormiga.read(case.data(), **case.options)
        assert isinstance(public, hormiga.CurriculumProblem)
        planned = public.existing_plan is not None
        for variant in range(1 + variants * planned):
            problem = jostled(public, variant) if variant else public
            peak, least, proved = optimum(problem) if planned else (case.reference or 0, 0, True)
            for seed in seeds:
                run = browser.solve("hormiga", write_problem(problem), time=suite.seconds, seed=seed, goal={})
                report = hormiga.check(problem, run["result"])
                peaks.append(report.valid and report.peak <= peak)
                if planned:
                    shifts["jostled plans" if variant else "public plans"].append(peaks[-1] and report.shifts <= least)
                found = f", shifts {report.shifts} (CP-SAT {least}{'' if proved else ', unproved'})" * planned
                print(f"{case.name} {variant} seed {seed}: peak {report.peak} ({peak:g}){found}", flush=True)
    yield f"degree plans: the optimal peak in {sum(peaks)} of {len(peaks)} runs"
    yield from (f"{name}: the least shifts in {sum(hits)} of {len(hits)} runs" for name, hits in shifts.items() if hits)


def published(browser: Chromium, suite: Suite, seeds: range) -> Iterator[str]:
    """The harness ends a run that has reached a proved optimum. The solver is never told of it."""
    import hormiga
    from hormiga.documents import write_problem

    gaps = []
    for case in suite.cases:
        problem, best = hormiga.read(case.data(), **case.options), case.reference or 1
        for seed in seeds:
            run = browser.solve("hormiga", write_problem(problem), time=suite.seconds, seed=seed, goal={"cost": best})
            report = hormiga.check(problem, run["result"])
            gaps.append(100 * (report.cost - best) / best if report.valid else 100)
            print(f"{case.name} seed {seed}: {report.cost} ({best:g}) in {run['wall']:.1f} s", flush=True)
    optimal = sum(gap <= 0 for gap in gaps)
    yield f"{suite.name}: optimal in {optimal} of {len(gaps)} runs, mean gap {statistics.fmean(gaps):.2f}%"


def main() -> None:
    from benchmarks.harness.chromium import launched
    from benchmarks.harness.files import Files
    from benchmarks.harness.suites import all_suites

    parser = argparse.ArgumentParser("curricula.py", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"of {', '.join(SUITES)}; default: all")
    parser.add_argument("--sample", action="store_true", help="one seed and no jostled plans")
    parser.add_argument("--seeds", type=int, help="default: 3")
    parser.add_argument("--jostled", type=int, help="further plans made from each public one; default: 3")
    folder = os.environ.get("HORMIGA_BENCHMARKS")
    parser.add_argument("--benchmarks", type=Path, default=folder, help="files that you have; the rest are fetched")
    options = parser.parse_args()
    if unknown := set(options.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(unknown)}")
    seeds = range(options.seeds or (1 if options.sample else 3))
    variants = options.jostled if options.jostled is not None else 0 if options.sample else 3
    suites, lines = all_suites(Files(options.benchmarks)), list[str]()
    with launched() as browser:
        for name in options.suites or SUITES:
            near = name == "degree-plans"
            lines += (
                degree_plans(browser, suites[name], seeds, variants)
                if near
                else published(browser, suites[name], seeds)
            )
    print("", *lines, sep="\n")


if __name__ == "__main__":
    if __package__:
        main()
    else:
        sys.path.insert(0, str(ROOT))
        from sitebuild import tools

        python = tools.python_with(
            "benchmark", [*tools.project()["project"]["dependencies"], *tools.group("benchmark")]
        )
        paths = {"PYTHONPATH": os.pathsep.join(map(str, (ROOT, ROOT / "py"))), "OPENBLAS_NUM_THREADS": "1"}
        sys.exit(subprocess.call([str(python), "-m", "benchmarks.curricula", *sys.argv[1:]], env=os.environ | paths))
