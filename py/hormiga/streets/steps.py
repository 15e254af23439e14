"""Long work as a generator, which its caller may watch, interleave or drop."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import TypeVar

T = TypeVar("T")
Steps = Generator[float, None, T]  # yields the share that is done, from 0 to 1, and returns the result


def finish(steps: Steps[T], watch: Callable[[float], object] | None = None) -> T:
    while True:
        try:
            share = next(steps)
        except StopIteration as end:
            return end.value
        if watch:
            watch(share)


def part(steps: Steps[T], start: float, end: float) -> Steps[T]:
    """The same work, as the stretch from `start` to `end` of a longer one."""
    while True:
        try:
            share = next(steps)
        except StopIteration as stop:
            return stop.value
        yield start + share * (end - start)
