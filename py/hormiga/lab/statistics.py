"""What repeated runs say of a method: their spread, and whether they differ from another's."""

from __future__ import annotations

import itertools
import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hormiga.text import Json

Outcome = Json  # a result document, or a row of a bench table
Difference = tuple[float, float]  # how weighty the criterion that decides a pair is, and the signed amount on it

_MOST_EXACT = 200  # pairs; beyond them the normal approximation is as good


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
    median: float | None = None
    worst: float | None = None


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
        median=statistics.median(outcome[key] for outcome in solved),
        worst=max(solved, key=rank)[key],
    )


def is_complete(outcome: Outcome) -> bool:
    """A run with a `message` has no plan, or one that leaves stops out, whose cost says nothing."""
    return outcome.get("cost") is not None and not outcome.get("message")


def difference(outcome: Outcome, other: Outcome) -> Difference:
    """Negative when `outcome` is the better. Having a plan outweighs any vehicles, and those any cost."""
    if is_complete(outcome) != is_complete(other):
        return 3, -1 if is_complete(outcome) else 1
    for weight, own, others in zip((2, 1), rank(outcome), rank(other), strict=True):
        if amount := round(own - others, 6):
            return weight, amount
    return 0, 0


def signed_rank(differences: Sequence[Difference]) -> tuple[float, bool]:
    """Wilcoxon's signed-rank test: its two-sided p, and whether the negative differences prevail.

    Zeros are dropped and ties share their ranks; p is exact, given those ranks.
    """
    ordered = sorted((weight, abs(amount), amount > 0) for weight, amount in differences if amount)
    ranks: list[int] = []  # doubled, to be whole
    for _, tied in itertools.groupby(ordered, key=lambda one: one[:2]):
        count = len(list(tied))
        ranks += [2 * len(ranks) + count + 1] * count
    above = sum(doubled for doubled, (*_, positive) in zip(ranks, ordered, strict=True) if positive)
    below = sum(ranks) - above
    if len(ranks) > _MOST_EXACT:
        return math.erfc(abs(above - below) / math.sqrt(2 * sum(doubled**2 for doubled in ranks))), below > above
    chances = np.zeros(min(above, below) + 1)  # of each sum of ranks up to the one observed, under random signs
    chances[0] = 1
    for doubled in ranks:
        chances[doubled:] += chances[:-doubled].copy()
        chances /= 2
    return min(1.0, 2 * float(chances.sum())), below > above


def holm(values: Sequence[float]) -> list[float]:
    """The p values of several tests, corrected for their number by Holm's method."""
    corrected, highest = [1.0] * len(values), 0.0
    for place, at in enumerate(sorted(range(len(values)), key=values.__getitem__)):
        corrected[at] = highest = min(1.0, max(highest, (len(values) - place) * values[at]))
    return corrected
