"""Two solvers' figures on exactly the runs that both have."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from benchmarks.harness import results
from benchmarks.harness.measures import Figures
from benchmarks.harness.suites import Case, Suite

_NUMBERS = ("cost", "gap", "vehicles", "served", "priority", "first", "wall", "megabytes")


@dataclass(frozen=True)
class Comparison:
    """A suite's own solver, and a peer if one is given. Each run holds their figures, or None for no plan."""

    suite: Suite
    solvers: tuple[str, ...]
    runs: list[tuple[Case, list[Figures | None]]]

    def figures(self, side: int, case: Case | None = None) -> list[Figures]:
        """One side's, over the runs in which every side has a plan."""
        shared = (sides for of, sides in self.runs if all(sides) and (case is None or of is case))
        return [found for sides in shared if (found := sides[side])]

    def planless(self, side: int) -> int:
        return sum(sides[side] is None for _, sides in self.runs)

    @property
    def met(self) -> bool | None:
        """Whether the target is met; None with no runs. Having a plan less often than the peer misses it."""
        target, totals = self.suite.target, self.suite.measure.totals
        if target is None or not self.runs:
            return None
        own_lacks, peer_lacks = self.planless(0), self.planless(1) if len(self.solvers) > 1 else 0
        if own_lacks > peer_lacks:
            return False
        parts = (
            (self.figures(0, case), self.figures(-1, case)) for case in (self.suite.cases if target.each else [None])
        )
        verdicts = [target.met(totals(own), totals(peer)) for own, peer in parts if own]
        return all(verdicts) if verdicts else own_lacks < peer_lacks


def _figures(case: Case, row: results.Row, moment: float | None) -> Figures | None:
    if moment is None:
        numbers = {name: float(row[name]) for name in _NUMBERS if row[name]}
        return numbers | {"best_fleet": case.vehicles or 0} if row["cost"] else None
    cost = dict(zip(results.MOMENTS, row["curve"].split(), strict=False)).get(moment, "-")
    return {"gap": 100 * (float(cost) / case.reference - 1)} if cost != "-" and case.reference else None


def compare(suite: Suite, folder: Path, peer: str | None = None) -> Comparison:
    solvers = (suite.own, peer) if peer else (suite.own,)
    recorded = {solver: results.read(folder, solver) for solver in solvers}
    runs = []
    for case in suite.cases:
        for seed in suite.seeds:
            rows = [row for solver in solvers if (row := recorded[solver].get(suite.key(case, solver, seed)))]
            if len(rows) == len(solvers):
                runs.append((case, [_figures(case, row, suite.moment) for row in rows]))
    return Comparison(suite, solvers, runs)
