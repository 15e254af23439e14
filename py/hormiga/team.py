"""One solve on several processes, which search with different seeds and pass each other the best plan.

A helper is this module, run as a program. Unlike `multiprocessing`, that asks nothing of the user's main script.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from queue import SimpleQueue
from typing import IO, Self

from hormiga.outcome import Plan, Problem
from hormiga.run import Run

_SEED_STRIDE = 1_000_003
_OFFERS = 10  # in a solve. With more, the searches would soon all be one
_LAST_WAIT = 0.3  # seconds, for the helpers' last plans


@dataclass(frozen=True)
class _Order:
    problem: Problem
    deadline: float  # on the wall clock, which the processes share
    seed: int
    method: str
    parameters: Mapping[str, object] | None
    start: Plan | None


class _Helper:
    def __init__(self, order: _Order) -> None:
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
        command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment)
        self.plans: SimpleQueue[Plan] = SimpleQueue()
        self.listener = threading.Thread(target=_listen, args=(self.process.stdout, self.plans), daemon=True)
        self.listener.start()
        self._sender = ThreadPoolExecutor(1)  # so that a helper that is still starting holds nobody up
        self.send(order)

    def send(self, message: _Order | Plan) -> None:
        if self.process.stdin:
            self._sender.submit(_send, self.process.stdin, message)

    def close(self) -> None:
        self.process.kill()
        self._sender.shutdown(cancel_futures=True)
        self.listener.join()
        with suppress(OSError), self.process:
            pass  # closes its pipes, and waits for it


class Team:
    """Helpers for a timed `run`, which goes on in this process and checks every plan that they find."""

    def __init__(self, run: Run, helpers: int, parameters: Mapping[str, object] | None, start: Plan | None) -> None:
        self._run, self._seconds = run, run.budget.seconds or 0.0
        deadline = time.time() + self._seconds - run.budget.elapsed
        seeds = (run.seed + _SEED_STRIDE * seat for seat in range(1, helpers + 1))
        self._helpers = [
            _Helper(_Order(run.problem, deadline, seed, run.method.name, parameters, start)) for seed in seeds
        ]
        self._finder: _Helper | None = None
        self._found: Plan | None = None
        self._offered_at = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for helper in self._helpers:
            helper.close()

    @property
    def lost(self) -> int:
        """How many helpers have died."""
        return sum(bool(helper.process.poll()) for helper in self._helpers)

    def exchange(self) -> None:
        """Takes in the helpers' plans and, now and then, hands the best of all to those that did not find it."""
        run = self._run
        if run.progress.proof:
            return
        until = time.monotonic() + _LAST_WAIT
        for helper in self._helpers:
            if run.done:
                helper.listener.join(max(until - time.monotonic(), 0))
            if (plan := _latest(helper.plans)) is not None and run.consider(plan):
                self._finder, self._found = helper, plan
        if run.done or run.report is None or run.budget.elapsed - self._offered_at < self._seconds / _OFFERS:
            return
        self._offered_at, best = run.budget.elapsed, run.report.plan
        finder = self._finder if best is self._found else None
        if finder:
            run.offer(best)
        for helper in self._helpers:
            if helper is not finder:
                helper.send(best)


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _listen(pipe: IO[bytes], plans: SimpleQueue[Plan]) -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError):  # the other end has gone
        while True:
            plans.put(pickle.load(pipe))


def _latest(plans: SimpleQueue[Plan]) -> Plan | None:
    plan = None
    while not plans.empty():
        plan = plans.get()
    return plan


def _help() -> None:
    """Searches until the deadline, or until the process that leads has gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    order: _Order = pickle.load(sys.stdin.buffer)
    offers: SimpleQueue[Plan] = SimpleQueue()
    listener = threading.Thread(target=_listen, args=(sys.stdin.buffer, offers), daemon=True)
    listener.start()
    seconds = max(order.deadline - time.time(), 0.01)
    run = Run(
        order.problem,
        time=seconds,
        seed=order.seed,
        method=order.method,
        parameters=order.parameters,
        start=order.start,
    )
    while listener.is_alive() and not run.done:
        if (offer := _latest(offers)) is not None:
            run.offer(offer)
        before = run.report
        run.advance()
        if run.report is not None and run.report is not before:
            _send(sys.stdout.buffer, run.report.plan)
    os._exit(0)  # an ordinary exit would wait for the listener to let go of standard input


if __name__ == "__main__":
    _help()
