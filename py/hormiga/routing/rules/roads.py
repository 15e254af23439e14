"""Every leg has a road."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hormiga.routing.rules.alone import Alone
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.text import Text


def _check(journey: Journey) -> Iterator[Fault]:
    for leg in journey.roadless:
        origin = journey.problem.label(journey.path[leg])
        what = Text(f"no road leads here from {origin}.", f"no hay camino desde {origin.es}.")
        yield Fault(what, Text("Filling in that road", "Completar ese camino"), journey.path[leg + 1])


def _why(alone: Alone, place: int) -> Text:
    return Text(
        "no road leads there from the depot and back. Fill in the missing distances and times, or remove the stop.",
        "no hay camino de ida y vuelta desde el depósito. Complete las distancias y tiempos, o quite la parada.",
    )


RULE = Rule("no-road", ("no-road",), _check, (Proof(lambda alone: np.isinf(alone.distance + alone.duration), _why),))
