"""What is measured: each suite's instances, rules, time limits, solvers and target."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from benchmarks.harness import generated
from benchmarks.harness.vroom_days import vroom_day

from hormiga.curriculum.planted import planted_curriculum
from hormiga.documents import write_problem

BEFORE = "hormiga-before"
SOLVERS = {
    "hormiga": "Hormiga, browser",
    "hormiga-2": "Hormiga, browser, 2 workers",
    BEFORE: "Hormiga before, browser",
    "pyvrp-browser": "PyVRP, browser",
    "pyvrp": "PyVRP, native",
    "ortools": "OR-Tools, native",
    "vroom": "VROOM, native",
}
COMPARED = ("hormiga", "pyvrp-browser", "pyvrp", "ortools")
HALVES = ("tuning", "held-out")
PUBLISHED_TO = 0.005  # unrounded references are published to two decimals


@dataclass(frozen=True)
class Case:
    """An instance under given rules. Suites that share a case share its results."""

    name: str  # "group/instance"
    data: Callable[[], bytes]
    options: Mapping[str, Any] = field(default_factory=dict)
    reference: float | None = None
    vehicles: int | None = None  # of the reference
    # The harness ends a run that has matched the reference in this respect. The solver is never told of it.
    ends_on: Literal["cost", "vehicles", "front"] | None = None
    half: str = HALVES[0]


@dataclass(frozen=True)
class Suite:
    name: str
    target: str
    cases: list[Case]
    seconds: tuple[float, ...]
    solvers: tuple[str, ...] = ("hormiga",)
    seeds: tuple[int, ...] = (0,)
    measure: Literal["gap", "cost", "vehicles", "fleet", "served", "front", "scale", "status"] = "gap"
    fresh: bool = False  # each run gets a new worker, so that its memory is its own

    def seeds_of(self, solver: str) -> tuple[int, ...]:
        return self.seeds[:1] if solver in ("ortools", "vroom") else self.seeds  # they take no seed


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def spread(cases: list[Case], count: int) -> list[Case]:
    """At most `count` cases: the middle one of each of that many equal parts."""
    if count >= len(cases):
        return cases
    return [cases[(2 * part + 1) * len(cases) // (2 * count)] for part in range(count)]


def _halved(cases: list[Case]) -> list[Case]:
    """In order of name, instances go to the tuning half and to the held-out half by turns."""
    return [replace(case, half=HALVES[at % 2]) for at, case in enumerate(sorted(cases, key=lambda case: case.name))]


def _public(table: Path, pattern: str, group: str = "", ends_on: Any = None, **options: Any) -> list[Case]:
    """The files of a reference table that match `pattern`, under the rules of their reference values."""
    cases = []
    for row in _rows(table):
        if not re.match(pattern, row["file"]):
            continue
        path, rules = table.parent / row["file"], {}
        if row.get("distance_rule", "tsplib") != "tsplib":
            rules["rounding"] = row["distance_rule"]
        if row["problem"] == "degree-plan":
            rules["terms"] = row["periods"]
        reference = float(row["best_known"]) if row["best_known"][:1].isdigit() else None
        ending: Any = ends_on or ("cost" if reference and row["proven_optimal"] in ("yes", "true") else None)
        name, vehicles = f"{group or row['file'].split('/')[0]}/{path.stem}", int(row.get("vehicles") or 0) or None
        cases.append(Case(name, path.read_bytes, rules | options, reference, vehicles, ending))
    return _halved(cases)


def _named(cases: list[Case], pattern: str) -> list[Case]:
    return [case for case in cases if re.search(f"/({pattern})$", case.name)]


def _comparisons(routing: Callable[..., list[Case]]) -> list[Suite]:
    solomon = routing("solomon/", ends_on="cost")  # under this rounding all 56 values are proved optima
    x, homberger, roads = routing("cvrp/X-"), routing(r"homberger/.*_(2|4|10)_1"), routing("road/ORTEC")
    everything = [*solomon, *x, *homberger, *roads]
    sample = _named(everything, "X-n449-k29|RC2_4_1|ORTEC.*n314-k19")
    prototype = _named(everything, "R101|R110|RC105|R207|RC201|C204|X-n101-k25|X-n1001-k43|R1_10_1|RC2_10_1")
    quarter = ", and a quarter of OR-Tools' gap"
    return [
        Suite("solomon", f"no worse than PyVRP in the browser{quarter}", solomon, (10,), COMPARED),
        Suite("x", f"half the gap of PyVRP in the browser{quarter}", x, (10,), COMPARED),
        Suite("homberger", f"0.75 of the gap of PyVRP in the browser{quarter}", homberger, (10,), COMPARED),
        Suite("ortec", f"no worse than PyVRP in the browser{quarter}", roads, (10,), COMPARED),
        Suite("prototype", "a mean gap of 2.78% or less", prototype, (10,)),
        Suite("time", "more time keeps helping", sample, (1, 10, 60), COMPARED, (0, 1, 2)),
        Suite("workers", "two workers beat one", sample, (10,), ("hormiga", "hormiga-2"), (0, 1, 2)),
    ]


def _variants(folder: Path, routing: Callable[..., list[Case]]) -> list[Suite]:
    thesis = {row["instance"]: float(row["thesis_best"]) for row in _rows(folder / "ftsp" / "published.csv")}
    families = routing("ftsp/.*(bier127|a280|gr666|pr1002)")
    families = [
        replace(case, reference=thesis[case.name.removeprefix("ftsp/").removesuffix("_2")]) for case in families
    ]
    hierarchical = partial(_public, folder / "reference_hierarchical.csv", "solomon/")
    split = [replace(case, reference=None) for case in hierarchical("solomon-split", split=True)]
    fleet = hierarchical("solomon-fleet", "vehicles", objective="fleet")
    small_tours = "att48|bay|berlin52|bier127|br17|brazil58|burma14|ft53|ftv33|gr17|gr24|kro|ulysses16"
    fronts = [Case(f"pareto/{n:02}", partial(generated.envelopes, n), ends_on="front") for n in range(20)]
    return [
        Suite("ftsp-small", "all optima", routing("ftsp/.*(burma14|bayg29|att48)"), (5,)),
        Suite("ftsp-large", "each below Soifer's best, and 3% below on average", families, (30,)),
        Suite("gvrp-small", "the best published value on all", routing("gvrp/[ABP]-", ends_on="cost"), (3,)),
        Suite("gvrp-large", "a mean gap of 0.3% or less", routing(r"gvrp/[MG]-.*\.gvrp", ends_on="cost"), (30,)),
        Suite("solomon-split", "a mean of 981.20 or less, 3% below 1011.55", split, (10,), measure="cost"),
        Suite("solomon-fleet", "410 vehicles or fewer in total", fleet, (30,), measure="vehicles"),
        Suite("split", "a mean gap of 1% or less", routing("sdvrp/", ends_on="cost"), (30,)),
        Suite("tsp-small", "all optima", routing(f"tsplib/({small_tours})"), (10,)),
        Suite("tsp-large", "pr1002 within 2%", routing(f"tsplib/(?!{small_tours}|eil7)"), (10,)),
        Suite("pareto", "the exhaustive front on all", _halved(fronts), (3,), measure="front"),
        Suite("fleets", "each within 4%", routing("road/(PR11A|X115|PC-)"), (60,)),
    ]


def _family(folder: Path, name: str, pattern: str = "") -> list[Case]:
    """A family of rules/, whose readers already choose the rounding and the objective of its reference values."""
    cases = []
    for row in _rows(folder / "reference.csv"):
        path = folder / row["file"]
        if row["set"] == name and re.search(pattern, path.stem):
            best = float(row["best"]) if row["best"] else None
            vehicles = int(row["vehicles"]) if row["objective"].startswith("vehicles") else None
            cases.append(Case(f"{name}/{path.stem}", path.read_bytes, reference=best, vehicles=vehicles))
    return _halved(cases)


def _rules(folder: Path) -> list[Suite]:
    family, both = partial(_family, folder), ("hormiga", "pyvrp")
    level = "a mean gap no larger than native PyVRP's"
    fewest = "as few vehicles as native PyVRP, and no larger a gap"
    small = "the best-known fleet on at least 5 of 6, and distance within 0.5% there"
    served = "as many tasks served as VROOM, at a lower mean cost"
    days = [
        Case(f"vroom/{tasks:03}-{seed}", partial(vroom_day, tasks, seed), {"serve": "most"})
        for turn, tasks in enumerate((50, 100, 200, 400))
        for seed in range(turn, turn + 3)  # so that a sample of four has two overbooked days
    ]
    every_rule = [Case("scale/every-rule-1000", partial(generated.every_rule, 1000))]
    by_gap = ("vrpb", "vrpspd", "mtvrptwr", "sdvrptw", "mdvrptw", "hfvrp", "pcvrptw")
    return [
        Suite("vroom", served, _halved(days), (10,), ("hormiga", "vroom"), measure="served"),
        Suite("lilim-100", small, family("lilim", r"^[a-z]+\d{3}$"), (10,), both, measure="fleet"),
        Suite("lilim-large", fewest, family("lilim", "_"), (10,), both, measure="fleet"),
        Suite("sartori", fewest, family("sartori"), (10,), both, measure="fleet"),
        *(Suite(name, level, family(name), (10,), both) for name in by_gap),
        Suite("vrpmtw", "a mean cost no larger than native PyVRP's", family("vrpmtw"), (10,), both, measure="cost"),
        Suite(
            "scale-rules", "a first plan within 3 s, in under 300 MB", every_rule, (12,), measure="scale", fresh=True
        ),
    ]


def _before_after(suites: list[Suite]) -> Suite:
    """Two instances of each plain routing set, under names of their own so that both checkouts run side by side."""
    sets = ("solomon", "x", "homberger", "ortec", "ftsp-large", "gvrp-large", "split", "tsp-large", "fleets")
    chosen = (case for suite in suites if suite.name in sets for case in spread(suite.cases, 2))
    cases = [replace(case, name=f"before-after/{case.name}", ends_on=None) for case in chosen]
    return Suite("before-after", "no slower and no worse than the earlier checkout", cases, (10,), ("hormiga", BEFORE))


def _scale(routing: Callable[..., list[Case]]) -> list[Suite]:
    sizes = [(1000, False), (3000, False), (10_000, False), (1000, True), (10_000, True)]
    cases = [
        Case(f"scale/{'windows' if timed else 'capacity'}-{stops}", partial(generated.deliveries, stops, timed))
        for stops, timed in sizes
    ]
    target = "a first plan within 1 s at 1,000 stops and 10 s at 10,000, in under 500 MB"
    return [
        Suite("scale", target, cases, (12,), measure="scale", fresh=True),
        Suite("cities", "each within 5%", routing("cvrp/(Leuven1|Antwerp1)"), (60,), fresh=True),
    ]


def _planted(seed: int) -> Case:
    problem = planted_curriculum(courses=200, terms=12, seed=seed)
    balance = sum(course.credits for course in problem.courses) / problem.terms
    return Case(f"planted/200-{seed}", partial(write_problem, problem), reference=balance, ends_on="cost")


def _curricula(public: Callable[..., list[Case]]) -> list[Suite]:
    seeds = tuple(range(20))
    planted = _halved([_planted(seed) for seed in range(1, 5)])
    return [
        Suite("bacp", "the optimum on every seed", public("csplib/|minizinc/"), (2,), seeds=seeds),
        Suite("degree-plans", "the optimum on every seed", public("degree-plans/(?!big_)"), (2,), seeds=seeds),
        Suite("unsatisfiable", "proved infeasible", public("degree-plans/big_"), (2,), measure="status"),
        Suite("planted", "the perfect balance", planted, (10,)),
        Suite("gbacp", "each within 5%", public(r"gbacp/UD(02|04|08|10)\.json"), (60,)),
    ]


def all_suites(folder: Path) -> dict[str, Suite]:
    """`folder` holds routing/, rules/ and curricula/, each with its files and its reference.csv."""
    routing = partial(_public, folder / "routing" / "reference.csv")
    curricula = partial(_public, folder / "curricula" / "reference.csv")
    plain = [*_comparisons(routing), *_variants(folder / "routing", routing), *_scale(routing)]
    suites = (*plain, *_rules(folder / "rules"), _before_after(plain), *_curricula(curricula))
    return {suite.name: suite for suite in suites}
