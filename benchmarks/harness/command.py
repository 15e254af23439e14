"""The command line of benchmarks/compare.py."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Iterable
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from benchmarks.harness import report, results, running
from benchmarks.harness.files import Files, MissingError
from benchmarks.harness.running import Trial
from benchmarks.harness.suites import BEFORE, HALVES, SOLVERS, Suite, all_suites, spread
from sitebuild.tools import ROOT, BuildError, say

from hormiga.lab.fetch import ORIGIN

PAGES = (ROOT / "docs" / "benchmarks.md", ROOT / "README.md")
VERBS = {
    "run": "run what the results lack, one solver at a time, and show the table",
    "list": "show the suites, and the minutes that each still needs",
    "show": "print the results; for named suites, each instance too",
    "report": "rewrite the figures of docs/benchmarks.md and README.md",
    "page": "measure the page's start-up, size, memory and panning",
}


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("compare.py", formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("verb", choices=VERBS, help="\n".join(f"{verb}: {meaning}" for verb, meaning in VERBS.items()))
    add("suites", nargs="*", metavar="SUITE", help="names, or patterns such as '*-1s'; default: all")
    add("--solver", nargs="+", choices=SOLVERS, help="run only these of each suite's solvers")
    add("--instance", default="", metavar="REGEX", help="only instances whose group/name matches")
    add("--sample", type=int, metavar="N", help="only N instances of each suite, spread evenly over it")
    add("--against", type=Path, metavar="DIR", help="the earlier checkout that the before-after suite compares with")
    add("--half", choices=(*HALVES, "both"), default="held-out", help="default: held-out, which the manual reports")
    add("--seconds", type=float, help="default: each suite's own")
    add("--seed", nargs="+", type=int, help="default: 0 1 2")
    add("--again", action="store_true", help="first forget the results of the selected runs")
    add("--results", type=Path, default=results.FOLDER, metavar="DIR", help="default: benchmarks/results")
    folder, have = os.environ.get("HORMIGA_BENCHMARKS") or None, "instance files that you have; the rest are fetched"
    add("--benchmarks", type=Path, default=folder, metavar="DIR", help=f"{have}. Default: HORMIGA_BENCHMARKS")
    add("--mirror", default=ORIGIN, metavar="URL", help="fetch from here, in place of the instances' origin")
    return parser


def chosen(known: dict[str, Suite], patterns: list[str]) -> list[Suite]:
    matches = {pattern: [name for name in known if fnmatchcase(name, pattern)] for pattern in patterns or ["*"]}
    if unknown := [pattern for pattern, names in matches.items() if not names]:
        raise BuildError(f"There is no suite {', '.join(unknown)}. Choose from: {', '.join(known)}.")
    return [known[name] for names in matches.values() for name in names]


def narrowed(suite: Suite, options: argparse.Namespace) -> Suite:
    """A suite under the command line's filters."""
    cases = [case for case in suite.cases if re.search(options.instance, case.name)]
    cases = [case for case in cases if options.half == "both" or case.half in (None, options.half)]
    seconds, seeds = options.seconds or suite.seconds, tuple(options.seed or suite.seeds)
    return replace(suite, cases=spread(cases, options.sample or len(cases)), seconds=seconds, seeds=seeds)


def trials_of(suites: Iterable[Suite], solvers: Iterable[str] = SOLVERS) -> list[Trial]:
    """Seed by seed, with the solvers side by side, so that an interrupted run leaves tables that compare."""
    turns = (
        (turn, Trial(case, solver, *suite.key(case, solver, seed)[1:], suite.fresh))
        for suite in suites
        for turn, seed in enumerate(suite.seeds)
        for case in suite.cases
        for solver in suite.solvers
        if solver in solvers
    )
    return list({(trial.solver, trial.key): trial for _, trial in sorted(turns, key=lambda turn: turn[0])}.values())


def pending(trials: list[Trial], folder: Path) -> list[Trial]:
    done = {solver: results.read(folder, solver) for solver in {trial.solver for trial in trials}}
    return [trial for trial in trials if trial.key not in done[trial.solver]]


def _selected(suites: list[Suite], options: argparse.Namespace) -> list[Trial]:
    return trials_of((s for s in suites if options.against or BEFORE not in s.peers), options.solver or SOLVERS)


def _list(suites: list[Suite], options: argparse.Namespace) -> None:
    lines = []
    for name, part in (*((suite.name, [suite]) for suite in suites), ("together", suites)):
        trials = _selected(part, options)
        left = pending(trials, options.results)
        line = {"Suite": name, "Instances": str(len({trial.case.name for trial in trials}))}
        line["Runs left"] = f"{len(left)} of {len(trials)}"
        lines.append(line | {"Minutes, by the limits": f"{sum(trial.seconds for trial in left) / 60:.1f}"})
    print(report.table(lines))
    for suite in suites if options.suites else ():
        print(f"{suite.name}:", *(case.name for case in suite.cases))


def _missing(trials: list[Trial]) -> dict[str, str]:
    """Gets the instances, and says why for each one that cannot be had."""
    missing = {}
    for name, case in {trial.case.name: trial.case for trial in trials}.items():
        try:
            case.data()
        except MissingError as error:
            missing[name] = str(error)
    return missing


def _run(suites: list[Suite], options: argparse.Namespace) -> int:
    """Returns how many runs failed or lacked their instance."""
    results.describe_machine(options.results)
    trials = _selected(suites, options)
    for solver in {trial.solver for trial in trials} if options.again else ():
        results.update(options.results, solver, drop=frozenset(t.key for t in trials if t.solver == solver))
    trials = pending(trials, options.results)
    missing = _missing(trials)
    for reason in missing.values():
        say(f"Left out: {reason}")
    possible = [trial for trial in trials if trial.case.name not in missing]
    return len(trials) - len(possible) + running.run(possible, options.results, options.against)


def main(arguments: list[str] | None = None) -> int:
    options = parser().parse_intermixed_args(arguments)
    if options.verb == "page":
        from benchmarks.harness import page

        results.describe_machine(options.results)
        page.measure(options.results)
        return 0
    known = all_suites(Files(options.benchmarks, options.mirror))
    suites = [narrowed(suite, options) for suite in chosen(known, options.suites)]
    if options.verb == "list":
        _list(suites, options)
        return 0
    if options.verb == "report":
        for path in PAGES:
            report.fill(path, known, options.results)
        return 0
    failures = _run(suites, options) if options.verb == "run" else 0
    print(report.lines(suites, options.results))
    if further := [suite for suite in suites if "vroom" in suite.peers[1:]]:
        print(report.lines(further, options.results, "vroom"))
    for suite in suites if options.verb == "show" and options.suites else ():
        print(f"{suite.name}\n\n{report.instances(suite, options.results)}")
    if failures:
        say(f"{failures} runs failed or lacked their instance; see above. The same command tries them again.")
    return 1 if failures else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (BuildError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command, without --again, goes on from here.")
