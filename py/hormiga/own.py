"""A user's own function as a method. It yields plans; budget, checker and best plan are looked after here."""

from __future__ import annotations

import copy
import dataclasses
import inspect
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from hormiga.kinds import KINDS
from hormiga.method import CHOICES, Budget, Mechanism, Method, Progress, Steps, parameter
from hormiga.outcome import Plan, Problem, Report
from hormiga.pacing import Search, paced
from hormiga.reading import as_plan
from hormiga.run import check_plan
from hormiga.text import InputError, Text

_ON_REQUEST = ("rng", "budget", "start")  # arguments that a function gets if it names them
_LIBRARIES = (Path(__file__).parent, Path(np.__file__).parent)  # a fault is shown at the user's line, not inside these


class MethodError(InputError):
    """A fault in a user's own method."""


def declared(function: Callable[..., object], kind: Any, name: str | None = None) -> Method:
    """Arguments with a plain default are its parameters, and those that default to True its mechanisms too."""
    if not callable(function):
        raise TypeError(f"Expected a method's name or a function, not {type(function).__name__}.")
    name = name or getattr(getattr(function, "func", function), "__name__", type(function).__name__)
    name = f"own:{name}" if name in KINDS[kind].methods else name
    arguments = list(inspect.signature(function).parameters.values())
    requested = [one.name for one in arguments[1:] if one.name in _ON_REQUEST]
    others = [one for one in arguments[1:] if one.name not in _ON_REQUEST and not str(one).startswith("*")]
    if not arguments or any(one.default is one.empty or one.name in CHOICES for one in others):
        raise MethodError(
            Text(
                f"Method {name} must take the problem first, and then any of rng, budget and start. "
                "Give every other argument a default, and a name other than preset and without.",
                f"El método {name} debe recibir primero el problema y luego, si los usa, rng, budget y start. "
                "Dé a los demás argumentos un valor por defecto, y un nombre que no sea preset ni without.",
            )
        )
    title = Text(name, name)
    defaults = {one.name: one.default for one in others if type(one.default) in (bool, int, float, str)}
    fields = [(key, type(value), parameter(value, Text(key, key))) for key, value in defaults.items()]
    switches = tuple(Mechanism(key, Text(key, key), {key: False}) for key, value in defaults.items() if value is True)

    def solver(problem: Problem, values: object, budget: Budget, rng: object, start: Plan | None) -> Steps[Plan]:
        offered = {"rng": rng, "budget": budget, "start": start}
        keywords = vars(values) | {key: offered[key] for key in requested}
        own_copy = copy.deepcopy(problem)  # what it changes there, the checker does not see
        return paced(_Supervised(title, problem, lambda: function(own_copy, **keywords)), budget)

    parameters = dataclasses.make_dataclass("Parameters", fields, frozen=True)
    return Method(name, kind, title, title, frozenset(KINDS[kind].features()), parameters, solver, switches)


def failure(what: Text, error: BaseException) -> MethodError:
    """Says `what` failed, at which line of the user's code, and why."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not any(map(Path(frame.filename).is_relative_to, _LIBRARIES))]
    place = f" ({Path(own[-1].filename).name}:{own[-1].lineno})" if own else ""
    cause = f"{type(error).__name__}: {error}".rstrip(": .")
    return MethodError(Text(f"{what}{place}: {cause}.", f"{what.es}{place}: {cause}."))


class _Supervised(Search[Plan]):
    """Each thing that the function yields is one iteration: a plan, which is checked, or None."""

    def __init__(self, name: str, problem: Problem, begin: Callable[[], object]) -> None:
        self._name, self._problem, self._begin = name, problem, begin
        self._last: Plan | None = None
        self._best: Report | None = None
        self._plans = self._broken = 0
        self._first_fault = Text("", "")

    def work(self) -> Iterator[None]:
        for given in self._yielded():
            self.iteration += 1
            if given is not None:
                self._consider(given)
            yield

    def progress(self) -> Progress[Plan]:
        name, share, fault = self._name, f"{self._broken}/{self._plans}", self._first_fault
        messages = []
        if self._broken:
            en = f"Method {name} broke a rule in {share} plans, which do not count. The first was in {fault}"
            es = f"El método {name} incumplió reglas en {share} planes, que no cuentan. El primero fue en {fault.es}"
            messages.append(Text(en, es))
        elif not self._plans:
            messages.append(Text(f"Method {name} has yielded no plan.", f"El método {name} no ha entregado un plan."))
        return Progress(self.iteration, self._best.plan if self._best else None, messages=tuple(messages))

    def _yielded(self) -> Iterator[object]:
        try:
            answer = self._begin()
            yield from answer if isinstance(answer, Iterator) else [answer]
        except (Exception, SystemExit) as error:
            name, at = self._name, self.iteration + 1
            what = Text(f"Method {name} failed in iteration {at}", f"El método {name} falló en la iteración {at}")
            raise failure(what, error) from error

    def _consider(self, given: object) -> None:
        at = Text(f"iteration {self.iteration}", f"la iteración {self.iteration}")
        try:
            plan = _frozen(as_plan(self._problem, given))
            if plan == self._last:
                return
            report = check_plan(self._problem, plan)
        except (ValueError, TypeError, LookupError, AttributeError) as error:
            cause = error.message if isinstance(error, InputError) else Text(str(error), str(error))
            raise MethodError(
                Text(
                    f"What method {self._name} yielded in {at} is not a plan for this problem. {cause} "
                    "Yield a list of stops for each route, or of course ids for each term.",
                    f"Lo que el método {self._name} entregó en {at.es} no es un plan para este problema. {cause.es} "
                    "Entregue una lista de paradas por ruta, o de ids de asignaturas por período.",
                )
            ) from error
        self._last, self._plans = plan, self._plans + 1
        if not report.valid:
            if not self._broken:
                fault = report.violations[0].message
                self._first_fault = Text(f"{at}: {fault}", f"{at.es}: {fault.es}")
            self._broken += 1
        if self._best is None or (not report.valid, report.rank) < (not self._best.valid, self._best.rank):
            self._best = report


def _frozen(value: Any) -> Any:
    """A plan of tuples and Python's numbers, which its author cannot change once it is checked."""
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return dataclasses.replace(value, **{key: _frozen(part) for key, part in vars(value).items()})
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value
