"""The one loop that turns a budget into slices.

A search pauses often and knows nothing of who is watching. `paced` shows its progress once an iteration, and sooner
when one takes long. The clock decides when progress is shown and when time is up, never what the search does.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator
from typing import Any, Generic, TypeVar

from hormiga.method import Budget, PlanT, Progress, Steps

T = TypeVar("T")
Work = Generator[None, None, T]  # pauses between small pieces of work, then returns a result

LONGEST_SILENCE = 0.03  # seconds
LEAST_PATIENCE = 3.0  # seconds without a gain, before an open budget ends
LEAST_TRIES = 20  # iterations without a gain, likewise. An enumeration is one iteration, so it goes on to its proof
BLOCK = 60_000  # array elements in one piece of work: a few milliseconds in WebAssembly
STRIDE = 100  # turns of a loop over small arrays in one piece of work


class Search(ABC, Generic[PlanT]):
    """One run of a method."""

    iteration: int = 0  # how many are finished

    @abstractmethod
    def work(self) -> Iterator[None]:
        """Searches, and pauses after each iteration and between small pieces of one. It may go on for ever."""

    @abstractmethod
    def progress(self) -> Progress[PlanT]:
        """What there is to show at a pause."""

    def outcome(self) -> Progress[PlanT]:
        """What there is to show at the end, whether the work or the budget ran out."""
        return self.progress()

    def may_stop(self) -> bool:
        """Whether a spent budget ends the search at this pause."""
        return True

    def adopt(self, plan: PlanT) -> None:
        """Is offered a plan found elsewhere, which it is free to ignore."""


class _Gains:
    """When a search last found a better plan, front or bound."""

    def __init__(self) -> None:
        self._last: Progress[object] = Progress(0)
        self._at = 0.0

    def note(self, progress: Progress[Any], now: float) -> None:
        last = self._last
        same = progress.plan is last.plan and list(map(id, progress.front)) == list(map(id, last.front))
        if not same or progress.bound != last.bound:
            self._last, self._at = progress, now

    def have_ceased(self, iteration: int, now: float) -> bool:
        """Whether it has a plan, and has since gone twice as long without a gain as it took to make the last one."""
        tried = self._last.plan is not None and iteration - self._last.iteration >= LEAST_TRIES
        return tried and now - self._at >= max(LEAST_PATIENCE, 2 * self._at)


def paced(search: Search[PlanT], budget: Budget) -> Steps[PlanT]:
    """Runs a search until its work or the budget runs out. An open budget runs out when the gains cease."""
    shown_iteration, shown_at, gains = search.iteration, budget.elapsed, _Gains()
    for _ in search.work():
        stalled = budget.open and gains.have_ceased(search.iteration, shown_at)
        if (stalled or budget.used(search.iteration) >= 1) and search.may_stop():
            break
        if search.iteration != shown_iteration or budget.elapsed - shown_at >= LONGEST_SILENCE:
            gains.note(progress := search.progress(), shown_at)
            if (offered := (yield progress)) is not None:
                search.adopt(offered)
            shown_iteration, shown_at = search.iteration, budget.elapsed
    yield search.outcome()


def paced_after(preparation: Work[Search[PlanT]], budget: Budget) -> Steps[PlanT]:
    """`paced`, for a search that takes a while to set up. The budget never cuts that short."""
    shown_at = budget.elapsed
    while True:
        try:
            next(preparation)
        except StopIteration as prepared:
            search: Search[PlanT] = prepared.value
            break
        if budget.elapsed - shown_at >= LONGEST_SILENCE:
            yield Progress(0)
            shown_at = budget.elapsed
    yield search.progress()
    yield from paced(search, budget)


def blocks(count: int, width: int) -> Iterator[slice]:
    """Cuts `count` rows of `width` elements into pieces of work."""
    rows = max(1, BLOCK // max(1, width))
    return (slice(first, min(first + rows, count)) for first in range(0, count, rows))
