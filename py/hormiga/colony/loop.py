"""The loop of every colony: construct, improve, lay pheromone, and start afresh when the search stagnates."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from hormiga.method import PlanT
from hormiga.pacing import Search, Work

AntsT = TypeVar("AntsT")  # the solutions of one iteration


class Colony(Search[PlanT], Generic[PlanT, AntsT]):
    """The steps that return an iterable pause between small pieces of work, and change their ants in place."""

    plan: PlanT | None = None  # the best so far
    finished = False  # by a stopping rule of its own

    def work(self) -> Iterator[None]:
        yield from self.prepare()
        while True:
            yield from self.iterate()
            if self.finished:
                return
            yield

    def iterate(self) -> Iterator[None]:
        ants = yield from self.construct()
        yield from self.improve(ants)
        yield from self.lay_pheromone(ants)
        self.conclude(ants)
        self.iteration += 1

    def may_stop(self) -> bool:
        """A time limit cuts an iteration short, but not before the ants have built something."""
        return self.plan is not None or self.iteration > 0

    def prepare(self) -> Iterable[None]:
        """What comes before the first iteration."""
        return ()

    @abstractmethod
    def construct(self) -> Work[AntsT]:
        """Every ant builds a solution along the trails."""

    def improve(self, ants: AntsT) -> Iterable[None]:
        """Local search."""
        return ()

    @abstractmethod
    def lay_pheromone(self, ants: AntsT) -> Iterable[None]:
        """Evaporation, deposits and mutation."""

    @abstractmethod
    def conclude(self, ants: AntsT) -> None:
        """Notes the iteration's figures for the trace, and restarts the trails if the search has stagnated."""
