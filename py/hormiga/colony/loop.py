"""The main loop of a colony: iterations until the budget is spent, with progress during the long ones."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Protocol

from hormiga.method import Budget, PlanT, Progress, Steps

QUIET_SECONDS = 0.03  # the clock decides when progress is shown, never what the ants do


class Colony(Protocol[PlanT]):
    finished: bool  # by a stopping rule of its own

    def iterate(self, iteration: int) -> Iterator[None]:
        """One iteration, which yields between small pieces of work. The trace's series change after the last yield."""

    def progress(self, iteration: int) -> Progress[PlanT]: ...


def run_colony(colony: Colony[PlanT], budget: Budget) -> Steps[PlanT]:
    """Yields after every iteration. A time limit cuts one short, but not before the ants have built something."""
    iteration = 0
    while True:
        shown = budget.elapsed
        for _ in colony.iterate(iteration):
            if budget.elapsed - shown >= QUIET_SECONDS:
                progress = colony.progress(iteration)
                yield progress
                if progress.plan is not None and budget.used(iteration) >= 1:
                    return
                shown = budget.elapsed
        iteration += 1
        yield colony.progress(iteration)
        if colony.finished or budget.used(iteration) >= 1:
            return
