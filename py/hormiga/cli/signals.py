"""Ctrl-C, and the ways in which a system asks a program to end."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

_ENDINGS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_ECHO_SECONDS = 0.5  # a wrapper such as `timeout` passes on a signal that the whole group has already had


@contextmanager
def _handling(handler: Callable[[int], None]) -> Iterator[None]:
    """Under `nohup`, a hang-up stays ignored."""
    ours = _ENDINGS if threading.current_thread() is threading.main_thread() else []
    heeded = [number for number in ours if number.name != "SIGHUP" or signal.getsignal(number) != signal.SIG_IGN]
    before = {number: signal.signal(number, lambda number, _: handler(number)) for number in heeded}
    try:
        yield
    finally:
        for number, was in before.items():
            signal.signal(number, was)


def as_interrupts() -> AbstractContextManager[None]:
    """Makes every ending a KeyboardInterrupt, so that half-written files and workers are cleared away."""

    def interrupt(_: int) -> None:
        raise KeyboardInterrupt

    return _handling(interrupt)


@contextmanager
def as_requests() -> Iterator[Callable[[], bool]]:
    """Makes every ending a request to stop, and gives the way to ask for one. Only a later Ctrl-C interrupts."""
    asked: list[float] = []

    def ask(number: int) -> None:
        asked.append(time.monotonic())
        if number == signal.SIGINT and asked[-1] - asked[0] > _ECHO_SECONDS:
            raise KeyboardInterrupt

    with _handling(ask):
        yield lambda: bool(asked)
