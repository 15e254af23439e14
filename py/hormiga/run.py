"""One solve, taken a slice at a time. Every plan passes the checker here before anyone sees it."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping
from numbers import Integral, Real

import numpy as np

from hormiga.kinds import kind_of
from hormiga.method import Budget, Method, Progress, Trace
from hormiga.outcome import Plan, Problem, Report, Status
from hormiga.registry import find_method
from hormiga.result import Result
from hormiga.text import InputError, Text, join

DEFAULT_SECONDS = 10.0
OPEN_SECONDS = 60.0  # the cap on a run that ends when it stops gaining
SLICE_SECONDS = 0.1

_NONE_FOUND = Text(
    "No plan that keeps every rule was found, though one may exist. Allow more time, or relax a limit.",
    "No se encontró un plan que cumpla todas las reglas, aunque podría existir. Dé más tiempo o relaje un límite.",
)


def check_plan(problem: Problem, plan: Plan) -> Report:
    """The checker's report on a plan of either kind."""
    return kind_of(problem).check(problem, plan)


class Run:
    """Drives a method's generator. Call `advance` until `done`; `result` is good at any moment.

    Given no limit, it takes DEFAULT_SECONDS or, if `open_ended`, as long as the search keeps gaining.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        time: float | None = None,
        iterations: int | None = None,
        seed: int = 0,
        method: str | Method = "auto",
        parameters: Mapping[str, object] | None = None,
        start: Plan | None = None,
        open_ended: bool = False,
    ) -> None:
        validate_limits(time, iterations, seed)
        if time is None and iterations is None and not open_ended:
            time = DEFAULT_SECONDS
        self.problem, self.seed = problem, seed
        self.budget = Budget(time, iterations, cap=OPEN_SECONDS)
        self.method = method if isinstance(method, Method) else find_method(problem.kind, method)
        settings = self.method.configure(parameters or {})
        self._account = self.method.account(parameters or {})
        _refuse_unsupported(self.method, problem)
        self.progress: Progress[Plan] = Progress(0)
        self.report: Report | None = None  # of the best plan so far; replaced only by a better one
        self._front: tuple[Report, ...] = ()
        self._checked: Report | None = None
        self._offered: Plan | None = None
        self._history: list[tuple[float, float]] = []
        self._reasons = tuple(kind_of(problem).explain(problem))
        self.done = bool(self._reasons)
        start = start or kind_of(problem).start_plan(problem)
        if start is not None and not self.done:
            self.consider(start)
        nameless = dataclasses.replace(problem, name="")
        self._steps = self.method.solver(nameless, settings, self.budget, np.random.default_rng(seed), start)
        self._begun = False

    def advance(self, seconds: float = SLICE_SECONDS) -> None:
        """Search for about `seconds`; 0 takes a single step."""
        self.budget.resume()
        until = self.budget.elapsed + seconds
        try:
            while not self.done:
                self._step()
                if self.budget.elapsed >= until:
                    break
        finally:
            self.consider(self.progress.plan)
        if self.done:
            self.budget.pause()

    def offer(self, plan: Plan) -> None:
        """Hand the solver a plan found elsewhere, such as by another worker."""
        if self.consider(plan):
            self._offered = plan

    def consider(self, plan: Plan | None) -> bool:
        """Checks a plan, keeps it if it is better than any so far, and says whether it is now the best."""
        if plan is None:
            return False
        if self._checked is None or plan is not self._checked.plan:
            self._checked = report = check_plan(self.problem, plan)
            if (report.valid or report.partial) and (self.report is None or report.rank < self.report.rank):
                self.report = report
                if report.valid:
                    self._history.append((self.budget.elapsed, report.cost))
        return self.report is not None and self.report.plan is plan

    @property
    def takes_help(self) -> bool:
        """Whether other workers may search too: a repeatable run, an enumeration and a front each need just one."""
        alone = self.method.name == "exhaustive" or "objective-pareto" in self.problem.features
        return self.budget.iterations is None and not alone

    def trace(self) -> Trace:
        """The method's inner state, for those who watch it."""
        return self.progress.trace() if self.progress.trace else {}

    def result(self) -> Result:
        progress, report = self.progress, self.report
        messages = (*self._reasons, *progress.messages)
        status: Status
        if report is not None and report.valid:
            proved = progress.proof == "optimal" and self._checked is not None and self._checked.valid
            status = "optimal" if proved and kind_of(self.problem).is_complete(report) else "feasible"
        elif self._reasons or progress.proof == "infeasible":
            status, report = "infeasible", None
        else:
            status = "unknown"
            messages += (_NONE_FOUND, *(violation.message for violation in (report.violations if report else ())))
        known = {id(report.plan): report for report in self._front}
        reports = (known.get(id(plan)) or check_plan(self.problem, plan) for plan in progress.front)
        self._front = tuple(report for report in reports if report.valid)
        return Result(
            self.problem,
            status,
            report,
            self.method.name,
            self.seed,
            self.budget.elapsed,
            progress.iteration,
            progress.bound,
            self._front,
            (*messages, *self._account.remarks),
            list(self._history),
            self._account.preset,
            self._account.changes,
        )

    def _step(self) -> None:
        offered = None
        if self._begun:
            offered, self._offered = self._offered, None
        self._begun = True
        try:
            self.progress = self._steps.send(offered)
        except StopIteration:
            self.done = True
        if self.progress.proof:
            self.done = True


def validate_limits(time: float | None, iterations: int | None, seed: int) -> None:
    if time is not None and iterations is not None:
        raise InputError(
            Text(
                "Give a time limit or an iteration limit, not both.",
                "Indique un límite de tiempo o uno de iteraciones, no ambos.",
            )
        )
    if time is not None and not (isinstance(time, Real) and 0 < time < math.inf):
        raise InputError(
            Text(
                f"The time limit must be a number of seconds above 0, not {time}.",
                f"El límite de tiempo debe ser un número de segundos mayor que 0, no {time}.",
            )
        )
    if iterations is not None and not (isinstance(iterations, Integral) and iterations > 0):
        raise InputError(
            Text(
                f"The iteration limit must be a whole number from 1, not {iterations}.",
                f"El límite de iteraciones debe ser un número entero desde 1, no {iterations}.",
            )
        )
    if not (isinstance(seed, Integral) and seed >= 0):
        raise InputError(
            Text(
                f"The seed must be a whole number from 0, not {seed}.",
                f"La semilla debe ser un número entero desde 0, no {seed}.",
            )
        )


def _refuse_unsupported(method: Method, problem: Problem) -> None:
    if missing := sorted(problem.features - method.features):
        names = join(", ", (kind_of(problem).features()[feature] for feature in missing))
        raise InputError(
            Text(
                f"Method {method.name} cannot handle {names}. Use method auto, which can.",
                f"El método {method.name} no admite {names.es}. Use el método auto, que sí puede.",
            )
        )
