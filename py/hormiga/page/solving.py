"""A worker's one solve, which the page's pool takes a slice at a time."""

from __future__ import annotations

import gc
from dataclasses import dataclass
from time import perf_counter

from hormiga.documents import result_document
from hormiga.page import plan_of, problem_of
from hormiga.result import AnyResult
from hormiga.run import SLICE_SECONDS, Run
from hormiga.text import Json, Options

_FIRST_SLICE = 0.02  # until there is a plan to show
_LONGEST_SLICE = 1.5
_SECONDS_PER_ITEM = 1 / 4000  # checking and sending a plan takes longer the larger it is, so it is done less often
_WRITING_SHARE = 0.1  # of the time, at most, goes on results, whose reasons for unserved stops take long to find


@dataclass
class _Solve:
    run: Run
    sent: AnyResult | None = None
    writing: float = 0.0  # the seconds that the last result took to write


_current: list[_Solve] = []


def start(
    instance: Json,
    time: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    method: str = "auto",
    parameters: Options | None = None,
    start: Json | None = None,
    open_ended: bool = False,
) -> Json:
    """Begins a solve, and says whether other workers may help."""
    finish()
    problem = problem_of(instance)
    plan = None if start is None else plan_of(problem, start)
    run = Run(
        problem,
        time=time,
        iterations=iterations,
        seed=seed,
        method=method,
        parameters=parameters,
        start=plan,
        open_ended=open_ended,
    )
    _current.append(_Solve(run))
    return {"shared": run.takes_help, "limit": run.budget.seconds, "open": run.budget.open}


def advance(step: bool = False, trace: bool = False, offer: Json | None = None) -> Json:
    """Searches for a slice, or for one step. `offer` is another worker's result; `result` is null if unchanged."""
    (solve,) = _current
    run = solve.run
    if offer is not None:
        run.offer(plan_of(run.problem, offer))
    run.advance(0 if step else _slice(solve))
    if step:
        run.budget.pause()
    result = run.result()
    changed = run.done or solve.sent is None or _differs(result, solve.sent)
    solve.sent, document = result, None
    if changed:
        started = perf_counter()
        document = result_document(result)
        solve.writing = perf_counter() - started
    return {
        "done": run.done,
        "seconds": result.seconds,
        "iterations": result.iterations,
        "used": 1.0 if run.done else min(run.budget.used(result.iterations), 1.0),
        "rank": None if result.report is None else list(result.report.rank),
        "result": document,
        "trace": run.trace() if trace else None,
    }


def pause() -> None:
    """Stops the clock until the next `advance`."""
    for solve in _current:
        solve.run.budget.pause()


def finish() -> None:
    """Frees the solve's memory at once, even arrays held in cycles, since a worker's heap never shrinks."""
    if _current:
        _current.clear()
        gc.collect()


def _slice(solve: _Solve) -> float:
    run = solve.run
    if run.report is None:
        return _FIRST_SLICE
    return min(
        max(SLICE_SECONDS + run.problem.size * _SECONDS_PER_ITEM, solve.writing / _WRITING_SHARE), _LONGEST_SLICE
    )


def _differs(new: AnyResult, old: AnyResult) -> bool:
    same_plans = new.report is old.report and list(map(id, new.front)) == list(map(id, old.front))
    return not same_plans or (new.status, new.bound, new.messages) != (old.status, old.bound, old.messages)


CALLS = (start, advance, pause, finish)
