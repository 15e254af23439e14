"""What a set of runs comes to, and the targets that one solver's figures must meet against another's."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

Figures = Mapping[str, float]  # of one run: the numbers in its row, and its reference's `best_fleet`


@dataclass(frozen=True)
class Measure:
    totals: Callable[[Sequence[Figures]], Figures]
    form: str

    def text(self, runs: Sequence[Figures]) -> str:
        """A clause whose figure does not exist is left out."""
        clauses = self.form.format(**self.totals(runs)).split(", ") if runs else []
        return ", ".join(clause for clause in clauses if "nan" not in clause)


def _means(*names: str) -> Callable[[Sequence[Figures]], Figures]:
    return lambda runs: {name: fmean(run[name] for run in runs) for name in names}


def _at_best_fleet(runs: Sequence[Figures]) -> Figures:
    matched = sum(run["vehicles"] <= run["best_fleet"] for run in runs)
    gaps = [run["gap"] for run in runs if "gap" in run]
    return {"matched": matched, "runs": len(runs), "gap": fmean(gaps or [math.nan])}


GAP = Measure(_means("gap"), "{gap:z.2f}%")
GAPS = Measure(
    lambda runs: {"gap": fmean(run["gap"] for run in runs), "worst": max(run["gap"] for run in runs)},
    "{gap:z.2f}%, worst {worst:z.2f}%",
)
COST = Measure(_means("cost"), "cost {cost:,.1f}")
FLEET = Measure(_means("vehicles", "cost"), "{vehicles:.2f} vehicles, cost {cost:,.0f}")
BEST_FLEET = Measure(_at_best_fleet, "{matched} of {runs} at the best fleet, {gap:z.2f}% there")
SERVED = Measure(
    _means("served", "priority", "cost"), "{served:.1f} served, priority {priority:,.0f}, cost {cost:,.0f}"
)
SCALE = Measure(
    lambda runs: {name: max(run[name] for run in runs) for name in ("first", "megabytes")},
    "first plan in {first:.2f} s, {megabytes:.0f} MB",
)


@dataclass(frozen=True)
class Target:
    text: str
    met: Callable[[Figures, Figures], bool]  # given our totals and the peer's
    each: bool = False  # must hold on every instance, and not only over all


SMALLER = Target("a smaller gap", lambda own, peer: own["gap"] < peer["gap"])
HALF = Target("half the gap", lambda own, peer: own["gap"] <= peer["gap"] / 2)
LEVEL = Target("no larger a gap", lambda own, peer: own["gap"] <= peer["gap"])
CLOSE = Target("a gap at most a quarter larger", lambda own, peer: own["gap"] <= 1.25 * peer["gap"])
NO_DEARER = Target("no dearer, on each instance", lambda own, peer: own["cost"] <= peer["cost"], each=True)
NO_DEARER_OVERALL = Target("no dearer", NO_DEARER.met)
NEAR_OPTIMUM = Target("a mean of 0.5%", lambda own, _: own["gap"] <= 0.5)
FEWEST = Target(
    "fewer vehicles, or as many and no dearer",
    lambda own, peer: (own["vehicles"], own["cost"]) <= (peer["vehicles"], peer["cost"]),
)
MOSTLY_BEST = Target(
    "5 in 6 at the best fleet, 0.5% there", lambda own, _: 6 * own["matched"] >= 5 * own["runs"] and own["gap"] <= 0.5
)
AS_MANY = Target(
    "as many served, at a lower cost", lambda own, peer: own["served"] >= peer["served"] and own["cost"] < peer["cost"]
)
LIGHT = Target("3 s, 300 MB", lambda own, _: own["first"] <= 3 and own["megabytes"] < 300)
