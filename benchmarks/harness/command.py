"""The command line of benchmarks/compare.py."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from benchmarks.harness import report, results, running
from benchmarks.harness.running import Trial
from benchmarks.harness.suites import BEFORE, HALVES, SOLVERS, Suite, all_suites, spread
from sitebuild.tools import ROOT, BuildError

PAGE = ROOT / "docs" / "benchmarks.md"
VERBS = {
    "run": "run what the results lack, one solver at a time",
    "list": "show the suites, and the longest that each can take",
    "show": "print the results as tables",
    "report": "rewrite the tables and plots of docs/benchmarks.md",
    "page": "measure the page's start-up, size, memory and panning",
}


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("compare.py", formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("verb", choices=VERBS, help="\n".join(f"{verb}: {meaning}" for verb, meaning in VERBS.items()))
    add("suites", nargs="*", metavar="SUITE", help="default: all")
    add("--solver", nargs="+", choices=SOLVERS, help="default: each suite's own")
    add("--instance", default="", metavar="REGEX", help="only instances whose group/name matches")
    add("--sample", type=int, metavar="N", help="only N instances of each suite, spread evenly over it")
    add("--against", type=Path, metavar="DIR", help="the earlier checkout that the before-after suite compares with")
    add("--half", choices=HALVES)
    add("--seconds", nargs="+", type=float, help="default: each suite's own")
    add("--seed", nargs="+", type=int, help="default: each suite's own")
    add("--again", action="store_true", help="first forget the results of the selected runs")
    add("--results", type=Path, default=results.FOLDER, metavar="DIR", help="default: benchmarks/results")
    folder = os.environ.get("HORMIGA_BENCHMARKS")
    add("--benchmarks", type=Path, default=folder, metavar="DIR", help="the public files; default: HORMIGA_BENCHMARKS")
    return parser


def narrowed(suite: Suite, options: argparse.Namespace) -> Suite:
    """A suite under the command line's filters. A peer is run only on suites that compare solvers."""
    cases = [c for c in suite.cases if re.search(options.instance, c.name) and options.half in (None, c.half)]
    cases = spread(cases, options.sample or len(cases))
    solvers = [name for name in options.solver or suite.solvers if name in suite.solvers or name == "hormiga-2"]
    if options.verb == "run" and not options.against:
        solvers = [name for name in solvers if name != BEFORE]
    seconds, seeds = tuple(options.seconds or suite.seconds), tuple(options.seed or suite.seeds)
    return replace(suite, cases=cases, seconds=seconds, solvers=tuple(solvers), seeds=seeds)


def trials_of(suites: Iterable[Suite]) -> list[Trial]:
    trials = (
        Trial(case, solver, seconds, seed, suite.fresh)
        for suite in suites
        for case in suite.cases
        for solver in suite.solvers
        for seconds in suite.seconds
        for seed in suite.seeds_of(solver)
    )
    return list({(trial.solver, trial.key): trial for trial in trials}.values())


def pending(trials: list[Trial], folder: Path) -> list[Trial]:
    done = {solver: results.read(folder, solver) for solver in {trial.solver for trial in trials}}
    return [trial for trial in trials if trial.key not in done[trial.solver]]


def _list(suites: list[Suite], options: argparse.Namespace) -> None:
    lines = []
    for suite in suites:
        trials = trials_of([suite])
        left = pending(trials, options.results)
        line = {"Suite": suite.name, "Instances": str(len(suite.cases)), "Runs left": f"{len(left)} of {len(trials)}"}
        lines.append(line | {"Minutes at most": f"{sum(t.seconds for t in left) / 60:.1f}", "Target": suite.target})
    print(report.table(lines))
    for suite in suites if options.suites else ():
        for half in HALVES:
            print(f"{suite.name}, {half}:", *(case.name for case in suite.cases if case.half == half))


def _run(suites: list[Suite], options: argparse.Namespace) -> int:
    results.describe_machine(options.results)
    trials = trials_of(suites)
    for solver in {trial.solver for trial in trials} if options.again else ():
        results.update(options.results, solver, drop=frozenset(t.key for t in trials if t.solver == solver))
    return running.run(pending(trials, options.results), options.results, options.against)


def _report(suites: dict[str, Suite], folder: Path) -> None:
    from benchmarks.harness import plots

    page = PAGE.read_text(encoding="utf-8")
    PAGE.write_text(report.fill(page, suites, folder), encoding="utf-8", newline="\n")
    for name in re.findall(r"\(plots/([\w-]+)\.svg\)", page):
        plots.draw(suites[name], folder, PAGE.parent / "plots" / f"{name}.svg")


def main() -> int:
    options = parser().parse_intermixed_args()
    if options.verb == "page":
        from benchmarks.harness import page

        results.describe_machine(options.results)
        page.measure(options.results)
        return 0
    if options.benchmarks is None or not (options.benchmarks / "routing" / "reference.csv").exists():
        raise BuildError(
            "Give --benchmarks DIR: a folder with routing/, rules/ and curricula/, each with its reference.csv."
        )
    known = all_suites(options.benchmarks)
    if unknown := set(options.suites) - set(known):
        raise BuildError(f"There is no suite {', '.join(sorted(unknown))}. Choose from: {', '.join(known)}.")
    suites = [narrowed(known[name], options) for name in options.suites or known]
    if options.verb == "list":
        _list(suites, options)
        return 0
    if options.verb == "report":
        _report(known, options.results)
        return 0
    failures = _run(suites, options) if options.verb == "run" else 0
    for suite in suites:
        print(f"\n{suite.name}: {suite.target}\n\n{report.block(suite.name, {suite.name: suite}, options.results)}")
        if options.verb == "show" and options.suites:
            print(report.table(report.instances(suite, options.results)))
    return 1 if failures else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (BuildError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command, without --again, goes on from here.")
