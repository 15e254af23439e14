"""What a rule about a single route provides."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from hormiga.arrays import Mask
from hormiga.routing.rules.alone import Alone
from hormiga.routing.rules.journey import Journey
from hormiga.text import Text


@dataclass(frozen=True)
class Fault:
    """How a route breaks a rule. `what` follows the name of the route, and of the stop if there is one."""

    what: Text
    remedy: Text  # what would make the route good, as the subject of "... would fit it in"
    stop: int | None = None


@dataclass(frozen=True)
class Proof:
    """Which places a vehicle cannot serve on any route, and for one of them the words that follow its name."""

    hopeless: Callable[[Alone], Mask]
    why: Callable[[Alone, int], Text]


@dataclass(frozen=True)
class Rule:
    name: str  # of its violations
    features: tuple[str, ...]  # it is in force when the problem has one of these; with none, always
    check: Callable[[Journey], Iterable[Fault]]
    proofs: tuple[Proof, ...] = ()
