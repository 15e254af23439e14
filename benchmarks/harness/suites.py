"""What is measured: each suite's instances, time limit, peers and target."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PurePath

from benchmarks.harness import generated, measures
from benchmarks.harness.files import Files, ortec
from benchmarks.harness.measures import Measure, Target
from benchmarks.harness.vroom_days import vroom_day

from hormiga import catalogue
from hormiga.text import Options

PAIR, BEFORE = "hormiga-2", "hormiga-before"
SOLVERS = {
    "hormiga": "Hormiga",
    PAIR: "Hormiga, 2 workers",
    BEFORE: "Hormiga before",
    "pyvrp": "PyVRP",
    "vroom": "VROOM",
}
TUNING, HELD_OUT = HALVES = ("tuning", "held-out")
PUBLISHED_TO = 0.005  # unrounded references are published to two decimals
_PYVRP, _BOTH = ("pyvrp",), ("pyvrp", "vroom")


@dataclass(frozen=True)
class Case:
    """An instance under given rules. Suites that share a case share its results."""

    name: str  # "group/instance"
    data: Callable[[], bytes]
    options: Options = field(default_factory=dict)
    reference: float | None = None
    vehicles: int | None = None  # of the reference, where the fewest come first
    optimal: bool = False  # the harness then ends a run that has matched the reference. The solver is never told of it
    half: str | None = None  # None: its set is reported whole


@dataclass(frozen=True)
class Suite:
    name: str
    title: str
    cases: list[Case]
    peers: tuple[str, ...] = ()  # the target is against the first
    target: Target | None = None
    measure: Measure = measures.GAP
    seconds: float = 10
    moment: float | None = None  # judges the plans that the runs had by then
    own: str = "hormiga"
    seeds: tuple[int, ...] = (0, 1, 2)
    fresh: bool = False  # each run gets a new worker, so that its memory is its own

    @property
    def solvers(self) -> tuple[str, ...]:
        return self.own, *self.peers

    def key(self, case: Case, solver: str, seed: int) -> tuple[str, float, int]:
        """Two workers get half the time. VROOM takes no seed, so its one run stands for all."""
        return case.name, self.seconds / 2 if solver == PAIR else self.seconds, 0 if solver == "vroom" else seed


def spread(cases: list[Case], count: int) -> list[Case]:
    """At most `count` cases: the middle one of each of that many equal parts."""
    if count >= len(cases):
        return cases
    return [cases[(2 * part + 1) * len(cases) // (2 * count)] for part in range(count)]


def _halved(cases: Iterable[Case]) -> list[Case]:
    """In order of name, instances go to the tuning half and to the held-out half by turns."""
    return [replace(case, half=HALVES[at % 2]) for at, case in enumerate(sorted(cases, key=lambda case: case.name))]


def _whole(cases: list[Case]) -> list[Case]:
    return [replace(case, half=None) for case in cases]


def _public(files: Files, pattern: str) -> list[Case]:
    """The published files whose set/file matches `pattern`, under the rules of their first reference value."""
    cases = []
    for entry in (*(entry for entry in catalogue.entries() if entry.url), *ortec()):
        if re.match(pattern, f"{entry.set}/{entry.file}"):
            case = Case(f"{entry.set}/{PurePath(entry.file).stem}", partial(files.read, entry))
            for best in entry.references[:1]:
                optimal = best.optimal or entry.set == "solomon"  # under this rounding all 56 are proved
                case = Case(case.name, case.data, best.options, best.cost, best.vehicles, optimal and not best.vehicles)
            cases.append(case)
    return _halved(cases)


def _classic(public: Callable[[str], list[Case]]) -> list[Suite]:
    homberger = public(r"homberger/.*_(2|4|10)_1")
    main = [
        Suite("x", "X, 100 to 1,000 stops", public("cvrp/X-"), _BOTH, measures.HALF),
        Suite("homberger", "Homberger, 200 to 1,000 stops with windows", homberger, _BOTH, measures.HALF),
        Suite("ortec", "ORTEC, road matrices with windows", public("ortec/"), _BOTH, measures.HALF),
    ]
    ways: dict[str, tuple[float, float | None]] = {
        "1s": (1, None),
        "60s": (60, None),
        "stop1": (10, 1),
        "stop3": (10, 3),
    }
    others = [
        Suite(f"{suite.name}-{way}", suite.title, suite.cases, _PYVRP, measures.SMALLER, seconds=seconds, moment=moment)
        for way, (seconds, moment) in ways.items()
        for suite in main
    ]
    long_routes = [case for case in homberger if re.search("/RC?2_10_", case.name)]
    unequal = [
        Case(f"unequal/{fleet}-{seed}", partial(generated.unequal, fleet, seed))
        for fleet in generated.UNEQUAL_FLEETS
        for seed in (1, 2)
    ]
    tours = _whole(public("tsplib/(a280|dsj1000|ftv170|gr666|pcb442|pr1002|si175)"))
    pooled = [case for suite in main for case in suite.cases]
    return [
        *main,
        *others,
        Suite("solomon", "Solomon, 100 stops with windows", public("solomon/"), _BOTH, measures.SMALLER),
        Suite("long-routes", "R2 and RC2, 1,000 stops", long_routes, _BOTH, measures.SMALLER),
        Suite("hfvrp", "Mixed fleets", public("hfvrp/"), _BOTH, measures.SMALLER),
        Suite("unequal", "Very unequal fleets, generated", unequal, _BOTH, measures.NO_DEARER, measures.COST),
        Suite("tsplib", "TSPLIB, 171 to 1,002 cities", tours, (), measures.NEAR_OPTIMUM, measures.GAPS),
        Suite("workers", "X, Homberger and ORTEC", pooled, ("hormiga",), measures.CLOSE, own=PAIR),
    ]


def _rules(public: Callable[[str], list[Case]]) -> list[Suite]:
    days = [
        Case(f"vroom/{tasks:03}-{seed}", partial(vroom_day, tasks, seed), {"serve": "most"})
        for turn, tasks in enumerate((50, 100, 200, 400))
        for seed in range(turn, turn + 3)  # so that a sample of four has two overbooked days
    ]
    small, large = _whole(public(r"lilim/[a-z]+\d{3}\.")), public("lilim/.*_")
    by_gap = {
        "vrpb": ("Backhauls", _PYVRP),
        "vrpspd": ("Simultaneous pickup and delivery", _BOTH),
        "mtvrptwr": ("Several trips, with release times", _PYVRP),
        "sdvrptw": ("Stops for some vehicles only", _PYVRP),
        "mdvrptw": ("Several depots", _PYVRP),
        "pcvrptw": ("Optional stops with prizes", _PYVRP),
    }
    every_rule = [Case("scale/every-rule-1000", partial(generated.every_rule, 1000))]
    return [
        Suite("vroom", "All of VROOM's rules, 50 to 400 tasks", days, ("vroom",), measures.AS_MANY, measures.SERVED),
        Suite("lilim-100", "Li and Lim, 100 tasks", small, _BOTH, measures.MOSTLY_BEST, measures.BEST_FLEET),
        Suite("lilim-large", "Li and Lim, 200 to 1,000 tasks", large, _BOTH, measures.FEWEST, measures.FLEET),
        Suite("sartori", "Shipments on real streets", public("sartori/"), _BOTH, measures.FEWEST, measures.FLEET),
        *(Suite(name, title, public(f"{name}/"), peers, measures.LEVEL) for name, (title, peers) in by_gap.items()),
        Suite("vrpmtw", "Several windows a stop", public("vrpmtw/"), _BOTH, measures.NO_DEARER_OVERALL, measures.COST),
        Suite("scale-rules", "1,000 stops with every rule", every_rule, (), measures.LIGHT, measures.SCALE, fresh=True),
    ]


def _alone(public: Callable[[str], list[Case]]) -> list[Suite]:
    """Problems with no peer and no target."""
    sizes = [
        Case(f"scale/{'windows' if timed else 'capacity'}-{stops}", partial(generated.deliveries, stops, timed))
        for stops in (1000, 10_000)
        for timed in (False, True)
    ]
    suite = partial(Suite, measure=measures.GAPS)
    return [
        suite("ftsp", "Family TSP", public("ftsp/")),
        suite("gvrp", "Generalised VRP", public(r"gvrp/.*\.gvrp")),
        suite("split", "Split deliveries", public("sdvrp/")),
        suite("cities", "Leuven and Antwerp", _whole(public("cvrp/(Leuven1|Antwerp1)")), seconds=60),
        Suite("scale", "Generated", sizes, measure=measures.SCALE, fresh=True),
        suite("bacp", "BACP, from CSPLib and MiniZinc", _whole(public("csplib/|minizinc/")), seconds=2),
        suite("degree-plans", "University degree plans", _whole(public("degree-plans/")), seconds=2),
        suite("gbacp", "Udine's degrees with shared courses", _whole(public(r"gbacp/UD(02|04|08|10)\.")), seconds=60),
    ]


def _before_after(suites: list[Suite]) -> Suite:
    """Two instances of each plain routing set, under names of their own so that both checkouts run side by side."""
    sets = ("solomon", "x", "homberger", "ortec", "ftsp", "gvrp", "split", "tsplib")
    chosen = (case for suite in suites if suite.name in sets for case in spread(suite.cases, 2))
    cases = [replace(case, name=f"before-after/{case.name}", optimal=False, half=None) for case in chosen]
    return Suite("before-after", "Plain instances", cases, (BEFORE,), measures.LEVEL)


def all_suites(files: Files) -> dict[str, Suite]:
    public = partial(_public, files)
    suites = [*_classic(public), *_rules(public), *_alone(public)]
    return {suite.name: suite for suite in (*suites, _before_after(suites))}
