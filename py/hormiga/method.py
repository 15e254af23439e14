"""What every solving method has in common: its declaration, its budget and the progress that it yields."""

from __future__ import annotations

import dataclasses
import math
import time
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypedDict, TypeVar

from hormiga.text import InputError, Text, number

PlanT = TypeVar("PlanT")
ValueT = TypeVar("ValueT", bool, int, float, str)

PRESETS = ("tuned", "published")  # ours, which is the default, and the paper's
CHOICES = ("preset", "without")  # the settings that stand for several parameters at once

_SWITCHES = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


class Budget:
    """A limit in seconds or in iterations. Under an iteration limit the clock must not steer a search.

    With neither, it is open: the search ends when it stops gaining, and after `cap` seconds at the latest.
    """

    def __init__(
        self,
        seconds: float | None = None,
        iterations: int | None = None,
        clock: Callable[[], float] = time.perf_counter,
        cap: float = math.inf,
    ) -> None:
        self.seconds, self.iterations, self.cap = seconds, iterations, cap
        self.open = seconds is None and iterations is None
        self._clock = clock
        self._started = clock()
        self._paused: float | None = None

    @property
    def elapsed(self) -> float:
        """Seconds since the start, pauses left out."""
        return (self._clock() if self._paused is None else self._paused) - self._started

    def used(self, iteration: int) -> float:
        """The share of the budget that is spent after `iteration` iterations. A solver ends at 1."""
        if self.iterations is not None:
            return iteration / self.iterations
        return self.elapsed / (self.seconds or self.cap)

    def pause(self) -> None:
        if self._paused is None:
            self._paused = self._clock()

    def resume(self) -> None:
        if self._paused is not None:
            self._started += self._clock() - self._paused
            self._paused = None


class TraceTable(TypedDict):
    title: Text
    columns: Sequence[Text]
    rows: Sequence[Sequence[float | str]]


class Trace(TypedDict, total=False):
    """A method's inner state, as the page draws it."""

    series: Mapping[str, float]  # the figures that are charted by iteration
    labels: Mapping[str, Text]  # of the series
    apart: Sequence[str]  # series in a unit of their own
    current: Sequence[Sequence[int]]  # the routes that the method is working on
    pheromone_edges: Sequence[Sequence[float]]  # [from, to, level from 0 to 1], strongest first
    pheromone_grid: Sequence[Sequence[float]]  # levels from 0 to 1, by course and term
    tables: Sequence[TraceTable]


@dataclass(frozen=True)
class Progress(Generic[PlanT]):
    """What a solver yields, at least every 100 ms. Yielding more often is fine and gives finer steps."""

    iteration: int
    plan: PlanT | None = None  # the best so far, the same object until it improves; it may leave stops out
    front: tuple[PlanT, ...] = ()  # non-dominated plans, for the pareto objective
    bound: float | None = None  # a proved lower bound on the cost
    proof: Literal["optimal", "infeasible"] | None = None
    messages: tuple[Text, ...] = ()
    trace: Callable[[], Trace] | None = None  # built only when watched


# A caller may `send` a plan found elsewhere; a solver is free to adopt or ignore it.
Steps = Generator[Progress[PlanT], PlanT | None, None]


def parameter(
    default: ValueT,
    help: Text,
    *,
    published: ValueT | None = None,
    low: float | None = None,
    high: float | None = None,
    choices: tuple[str, ...] = (),
) -> ValueT:
    """A field of a parameter dataclass. Its type is that of `default`: bool, int, float or str.

    `published` is the paper's value, where ours differs.
    """
    facts = {"help": help, "low": low, "high": high, "choices": choices}
    return dataclasses.field(
        default=default, metadata=facts | {"published": default if published is None else published}
    )


@dataclass(frozen=True)
class Mechanism:
    """An idea that defines a method, with the settings that switch it off."""

    name: str
    title: Text
    off: Mapping[str, bool | int | float | str]


@dataclass(frozen=True)
class Account:
    """What a result says of the settings that it was found with."""

    preset: str
    changes: Mapping[str, object]  # the parameters that depart from the preset
    remarks: tuple[Text, ...]


@dataclass(frozen=True)
class Method:
    """A method's one declaration, from which forms, `--set` and the reference page derive."""

    name: str
    kind: Literal["routing", "curriculum"]
    title: Text
    summary: Text
    features: frozenset[str]  # the problem features that it honours; it is refused any other
    parameters: type  # a frozen dataclass of `parameter` fields
    solver: Callable[..., Steps[Any]]  # (problem, parameters, budget, rng, start plan or None)
    mechanisms: tuple[Mechanism, ...] = ()

    @property
    def presets(self) -> tuple[str, ...]:
        """Only the first, unless a paper's values differ from ours."""
        differs = any(field.metadata["published"] != field.default for field in dataclasses.fields(self.parameters))
        return PRESETS if differs else PRESETS[:1]

    def describe(self) -> dict[str, Any]:
        """The declaration as JSON-like data."""
        return {
            "name": self.name,
            "kind": self.kind,
            "title": self.title,
            "summary": self.summary,
            "features": sorted(self.features),
            "presets": list(self.presets),
            "mechanisms": [{"name": idea.name, "title": idea.title, "off": idea.off} for idea in self.mechanisms],
            "parameters": [
                {"name": field.name, "type": type(field.default).__name__, "default": field.default, **field.metadata}
                for field in dataclasses.fields(self.parameters)
            ],
        }

    def configure(self, settings: Mapping[str, object]) -> object:
        """The parameter dataclass with `settings`, given as values or as text, checked and applied.

        The setting `preset` chooses the values that the others start from; `without` switches a mechanism off.
        """
        fields = {field.name: field for field in dataclasses.fields(self.parameters)}
        settings = dict(settings)
        if (preset := settings.pop("preset", PRESETS[0])) not in PRESETS:
            raise InputError(
                Text(
                    f'There is no preset "{preset}". Choose tuned or published.',
                    f'No hay un ajuste "{preset}". Elija tuned o published.',
                )
            )
        if without := settings.pop("without", None):
            settings |= self._mechanism(without).off
        values = {name: field.metadata["published"] for name, field in fields.items() if preset == "published"}
        for key, value in settings.items():
            name = key.replace("-", "_")
            if name not in fields:
                known = ", ".join(fields) or "-"
                raise InputError(
                    Text(
                        f'Method {self.name} has no parameter "{key}". It has: {known}.',
                        f'El método {self.name} no tiene el parámetro "{key}". Tiene: {known}.',
                    )
                )
            values[name] = _converted(fields[name], value)
        return self.parameters(**values)

    def account(self, settings: Mapping[str, object]) -> Account:
        """The preset that runs under `settings`, which is not always the one asked for, and what departs from it."""
        asked = settings.get("preset", PRESETS[0])
        chosen, usual = vars(self.configure(settings)), vars(self.configure({"preset": asked}))
        changes = {name: value for name, value in chosen.items() if value != usual[name]}
        if asked in self.presets:
            return Account(str(asked), changes, ())
        remark = Text(
            f"Method {self.name} has no published preset, so it runs as tuned. `hormiga methods` shows which have one.",
            f"El método {self.name} no tiene el ajuste published, así que usa tuned. Vea `hormiga methods`.",
        )
        return Account(PRESETS[0], changes, (remark,))

    def ablations(self, settings: Mapping[str, object]) -> list[dict[str, object]]:
        """`settings`, and then the same without each mechanism that they leave on."""
        whole = {key: value for key, value in settings.items() if key != "without"}
        lesser = (whole | {"without": idea.name} for idea in self.mechanisms)
        return [whole, *(one for one in lesser if self.configure(one) != self.configure(whole))]

    def _mechanism(self, name: object) -> Mechanism:
        for idea in self.mechanisms:
            if idea.name == name:
                return idea
        known = ", ".join(idea.name for idea in self.mechanisms) or "-"
        raise InputError(
            Text(
                f'Method {self.name} has no mechanism "{name}". It has: {known}.',
                f'El método {self.name} no tiene el mecanismo "{name}". Tiene: {known}.',
            )
        )


def spelled(settings: Mapping[str, object]) -> str:
    """Settings as `--set` takes them."""
    return " ".join(f"{key}={str(value).lower()}" for key, value in sorted(settings.items()))


def _converted(field: dataclasses.Field[object], value: object) -> bool | int | float | str:
    word = str(value).strip()
    low, high, choices = (field.metadata[key] for key in ("low", "high", "choices"))
    if isinstance(field.default, bool):
        if word.lower() in _SWITCHES:
            return _SWITCHES[word.lower()]
        wanted = Text("true or false", "true o false")
    elif isinstance(field.default, str):
        if not choices or word in choices:
            return word
        wanted = Text(f"one of {', '.join(choices)}", f"uno de {', '.join(choices)}")
    else:
        whole = isinstance(field.default, int)
        low, high = -math.inf if low is None else low, math.inf if high is None else high
        try:
            amount = float(word)
        except ValueError:
            amount = math.nan
        if math.isfinite(amount) and low <= amount <= high and (amount.is_integer() or not whole):
            return int(amount) if whole else amount
        en, es = ("a whole number", "un número entero") if whole else ("a number", "un número")
        if math.isfinite(low):
            en, es = f"{en} from {number(low)}", f"{es} desde {number(low)}"
        if math.isfinite(high):
            en, es = f"{en} up to {number(high)}", f"{es} hasta {number(high)}"
        wanted = Text(en, es)
    raise InputError(
        Text(
            f'Parameter {field.name} must be {wanted}, not "{word}".',
            f'El parámetro {field.name} debe ser {wanted.es}, no "{word}".',
        )
    )
