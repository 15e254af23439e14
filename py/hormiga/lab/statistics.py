"""What repeated runs say of a method: best, mean and deviation."""

from __future__ import annotations

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from hormiga.text import Json

Outcome = Json  # a result document, or a row of a bench table


@dataclass(frozen=True)
class Summary:
    """Figures over the runs that found a valid plan; None where there are too few."""

    runs: int
    solved: int
    best: float | None = None
    mean: float | None = None
    deviation: float | None = None  # of a sample: divided by n - 1
    gap: float | None = None  # the mean, only when every solved run has one
    vehicles: float | None = None  # the mean
    seconds: float | None = None  # the mean


def measure(objective: str | None) -> str:
    """The field of a result by which runs are compared."""
    return "longest" if objective == "longest" else "cost"


def rank(outcome: Outcome) -> tuple[float, float]:
    """Orders solved runs, best first: under the fleet objective, vehicles count before cost."""
    objective = outcome.get("objective")
    return outcome["vehicles"] if objective == "fleet" else 0, outcome[measure(objective)]


def summarise(outcomes: Sequence[Outcome]) -> Summary:
    solved = [outcome for outcome in outcomes if outcome.get("cost") is not None]
    if not solved:
        return Summary(len(outcomes), 0)

    def mean(key: str) -> float | None:
        values = [outcome[key] for outcome in solved if outcome.get(key) is not None]
        return float(statistics.mean(values)) if len(values) == len(solved) else None

    key = measure(solved[0].get("objective"))
    return Summary(
        runs=len(outcomes),
        solved=len(solved),
        best=min(solved, key=rank)[key],
        mean=mean(key),
        deviation=statistics.stdev(outcome[key] for outcome in solved) if len(solved) > 1 else None,
        gap=mean("gap"),
        vehicles=mean("vehicles"),
        seconds=mean("seconds"),
    )
