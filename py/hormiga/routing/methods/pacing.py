"""Turns a search that pauses often into a solver that yields once an iteration, and sooner when one takes long."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import Protocol, TypeVar

from hormiga.method import Budget, Progress, Steps
from hormiga.routing.plan import RoutingPlan

T = TypeVar("T")
Work = Generator[None, None, T]  # pauses between small pieces of work, then returns a result

LONGEST_SILENCE = 0.03  # seconds
BLOCK = 60_000  # array elements in one piece of work: a few milliseconds in WebAssembly
STRIDE = 100  # turns of a loop over small arrays in one piece of work


class Search(Protocol):
    iteration: int

    def work(self) -> Iterator[None]:
        """Searches, and pauses after each iteration and between small pieces of one."""

    def progress(self) -> Progress[RoutingPlan]: ...


def paced(preparation: Work[Search], budget: Budget) -> Steps[RoutingPlan]:
    """The clock decides when progress is shown, never what the search does."""
    shown_iteration, shown_at = -1, budget.elapsed
    while True:
        try:
            next(preparation)
        except StopIteration as prepared:
            search: Search = prepared.value
            break
        if budget.elapsed - shown_at >= LONGEST_SILENCE:
            yield Progress(0)
            shown_at = budget.elapsed
    for _ in search.work():
        if budget.used(search.iteration) >= 1:
            break
        if search.iteration != shown_iteration or budget.elapsed - shown_at >= LONGEST_SILENCE:
            yield search.progress()
            shown_iteration, shown_at = search.iteration, budget.elapsed
    yield search.progress()


def blocks(count: int, width: int) -> Iterator[slice]:
    """Cuts `count` rows of `width` elements into pieces of work."""
    rows = max(1, BLOCK // max(1, width))
    return (slice(first, min(first + rows, count)) for first in range(0, count, rows))
