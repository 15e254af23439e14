"""The library: `read`, `solve` and `check`, and the files and figures around them."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, TypedDict, TypeGuard, Unpack, cast, overload

import numpy as np

from hormiga import documents
from hormiga.files import Data, contents, is_file, write_bytes
from hormiga.formats.parsing.source import Source
from hormiga.kinds import CURRICULUM, KINDS, kind_of
from hormiga.method import Method
from hormiga.outcome import AnyOutcome, Outcome, Plan, Problem, Report
from hormiga.reading import as_plan, load, read_problem
from hormiga.replay import as_solved
from hormiga.result import AnyResult, Result, checked_result
from hormiga.run import Run, check_plan
from hormiga.text import InputError, Json, Text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from hormiga.curriculum.plan import CurriculumPlan
    from hormiga.curriculum.problem import CurriculumProblem
    from hormiga.curriculum.report import CurriculumReport
    from hormiga.curriculum.student import Graduation
    from hormiga.plotting import Subject
    from hormiga.routing.plan import RoutingPlan
    from hormiga.routing.problem import RoutingProblem
    from hormiga.routing.report import RoutingReport

AnyPlan: TypeAlias = "Plan | Report | AnyOutcome | Data"
AnyMethod: TypeAlias = str | Method | Callable[..., object]

MOST_WORKERS = 64

_ALONE = Text(
    "One worker searched, since an iteration limit, a Pareto front, method exhaustive and your own each need just one.",
    "Buscó un solo proceso: un límite de iteraciones, un frente de Pareto, exhaustive y un método propio usan uno.",
)
_LOST = Text(
    "A worker stopped early, perhaps for lack of memory. The others went on.",
    "Un proceso se detuvo antes, quizá por falta de memoria. Los demás siguieron.",
)


def read(file: Data, **options: object) -> Problem:
    """The problem in a file of any known format, a DataFrame, a list of rows, a dict or a distance matrix.

    Options are the command line's: `vehicles=3`, `terms=8`...
    """
    return read_problem(file, options)


class _Settings(TypedDict, total=False):
    time: float | None
    iterations: int | None
    seed: int
    method: AnyMethod
    preset: str | None
    parameters: Mapping[str, object] | None
    start: AnyPlan | None
    progress: Callable[[Result], object] | None
    workers: int


@overload
def solve(
    problem: RoutingProblem, **settings: Unpack[_Settings]
) -> Result[RoutingProblem, RoutingPlan, RoutingReport]: ...
@overload
def solve(
    problem: CurriculumProblem, **settings: Unpack[_Settings]
) -> Result[CurriculumProblem, CurriculumPlan, CurriculumReport]: ...
@overload
def solve(problem: Problem | Data, **settings: Unpack[_Settings]) -> AnyResult: ...
def solve(
    problem: Problem | Data,
    *,
    time: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    method: AnyMethod = "auto",
    preset: str | None = None,
    parameters: Mapping[str, object] | None = None,
    start: AnyPlan | None = None,
    progress: Callable[[Result], object] | None = None,
    workers: int = 1,
) -> AnyResult:
    """Searches for `time` seconds (10 by default) or for `iterations`, and returns the best plan, checked.

    `problem` is what `read` returns or takes. `start` is a plan to go on from, in any form that `check` takes.
    `method` is a name, or a function of your own that yields plans. `preset` is "tuned", the default, or "published".
    `progress` gets the result so far about ten times a second, and ends the search by returning True.
    `workers` is how many processes search together.
    """
    if not (isinstance(workers, Integral) and 1 <= workers <= MOST_WORKERS):
        en, es = f"must be from 1 to {MOST_WORKERS}, not {workers}", f"debe ir de 1 a {MOST_WORKERS}, no {workers}"
        raise InputError(Text(f"The number of workers {en}.", f"El número de procesos {es}."))
    problem = as_problem(problem)
    plan = None if start is None else as_plan(problem, start)
    parameters = {**(parameters or {}), **({} if preset is None else {"preset": preset})}
    if not isinstance(method, str | Method):
        from hormiga.own import declared

        method = declared(method, problem.kind)
    search = Run(problem, time=time, iterations=iterations, seed=seed, method=method, parameters=parameters, start=plan)
    takes_help = search.takes_help and isinstance(method, str)
    remarks = [_ALONE] * (workers > 1 and not takes_help)
    with ExitStack() as stack:
        team = None
        if workers > 1 and takes_help and not search.done:
            from hormiga.team import Team

            team = stack.enter_context(Team(search, workers - 1, parameters, plan))
        while not search.done:
            search.advance()
            if team:
                team.exchange()
            answer = progress and progress(search.result())
            if isinstance(answer, bool | np.bool_) and answer:  # not any truthy value: `file.write` returns a count
                break
        else:
            remarks += [_LOST] * bool(team and team.lost)
    result = search.result()
    return dataclasses.replace(result, messages=(*result.messages, *remarks, *problem.notes))


@overload
def check(problem: RoutingProblem, plan: AnyPlan) -> RoutingReport: ...
@overload
def check(problem: CurriculumProblem, plan: AnyPlan) -> CurriculumReport: ...
@overload
def check(problem: Problem | Data, plan: AnyPlan) -> Report: ...
def check(problem: Problem | Data, plan: AnyPlan) -> Report:
    """The checker's report (`valid`, `cost`, `violations`) on a plan, a result, a result's dict or a plan file.

    Where `problem` is not yet read, it is read with the options that a result was solved under.
    """
    return _checked(problem, plan)[1]


def write(
    path: str | os.PathLike[str],
    problem: Problem | Data,
    plan: AnyPlan | None = None,
    *,
    format: str | None = None,
    language: str = "en",
) -> None:
    """Writes a problem as instance JSON or, given a plan in any form that `check` takes, exports that plan."""
    path = Path(path)
    if plan is not None:
        checked_result(*_checked(problem, plan)).save(path, format=format, language=language)
        return
    problem, chosen = as_problem(problem), format or path.suffix.lower().removeprefix(".")
    if chosen == "json":
        write_bytes(path, documents.write_problem(problem))
    elif chosen in (others := kind_of(problem).problem_exports):
        write_bytes(path, documents.write(Result(problem, "unknown", None), chosen, language))
    else:
        known = ", ".join(f".{name}" for name in ("json", *others) if name.isalpha())
        raise InputError(
            Text(
                f'This problem cannot be written as "{format or path.name}". Use {known}, or give a plan to export.',
                f'Este problema no se puede escribir como "{format or path.name}". Use {known}, o indique un plan.',
            )
        )


def plot(
    result: AnyResult | Problem, what: Subject | None = None, *, ax: Axes | None = None, language: str = "en"
) -> Figure:
    """A matplotlib figure of a result's "plan", "front" or "convergence", or of a problem as it was read.

    By default it is the Pareto front where there is one, and else the plan. With `ax`, it is drawn there.
    """
    from hormiga import plotting

    if _is_problem(result):
        existing = kind_of(result).existing_plan(result)
        result = Result(result, "unknown", existing and check_plan(result, existing))
    if not isinstance(result, Outcome):
        raise TypeError(f"Expected a result or a problem, not {type(result).__name__}.")
    return plotting.plot(result, what, ax, language)


def metrics(problem: Problem | Data) -> Json:
    """A curriculum's blocking factor, delay factor, centrality and complexity, for its `courses` and in `total`."""
    from hormiga.curriculum.metrics import metrics

    curriculum = CURRICULUM.require(as_problem(problem))
    return metrics(curriculum).to_dict(curriculum)


def graduation(problem: Problem | Data, *, failing: str | None = None) -> Graduation:
    """The fewest `terms` in which a student can pass the courses left, and the `delay` that `failing` one would add."""
    from hormiga.curriculum.student import graduation

    return graduation(CURRICULUM.require(as_problem(problem)), failing)


def template(name: str, *, language: str = "en") -> bytes:
    """A sheet to fill in, as the contents of a file: CSV, or xlsx for "workbook"."""
    from hormiga.formats.templates import template

    return template(name, language)


def _is_problem(value: object) -> TypeGuard[Problem]:
    return getattr(type(value), "kind", None) in KINDS and hasattr(value, "features")


def as_problem(problem: Problem | Data) -> Problem:
    return problem if _is_problem(problem) else read_problem(cast(Data, problem), {})


def _checked(problem: Problem | Data, plan: AnyPlan) -> tuple[Problem, Report]:
    """The problem, read as the plan was solved, and the report on the plan."""
    beside = [plan] if isinstance(plan, str | os.PathLike) else []
    plan = contents(plan) if is_file(plan) else plan
    if not _is_problem(problem):
        problem = as_solved(load(problem), _how_solved(plan), {}, beside)[0]
    return problem, check_plan(problem, as_plan(problem, plan))


def _how_solved(plan: object) -> Mapping[str, object]:
    if isinstance(plan, Outcome):
        return {"options": plan.problem.options}
    document = Source(plan).json if isinstance(plan, bytes) else plan
    return document if isinstance(document, Mapping) else {}
