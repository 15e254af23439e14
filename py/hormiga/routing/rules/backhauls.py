"""Where collections come after deliveries, no trip delivers after it has collected."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hormiga.arrays import Mask
from hormiga.routing.rules.alone import Alone
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.text import Text

_MIXING = Text("Letting collections mix with deliveries", "Permitir mezclar recogidas y entregas")


def _check(journey: Journey) -> Iterator[Fault]:
    problem = journey.problem
    for trip in journey.trips:
        stops = journey.calls[trip.start : trip.stop]
        delivers = np.flatnonzero(problem.delivered[:, stops].any(axis=0)).tolist()
        collects = np.flatnonzero(problem.collected[:, stops].any(axis=0)).tolist()
        if collects and delivers and collects[0] < delivers[-1]:
            first = problem.label(stops[collects[0]])
            en, es = f"is delivered after the collection at {first}.", f"se entrega después de recoger en {first.es}."
            yield Fault(Text(en, es), _MIXING, stops[delivers[-1]])
        elif collects and not delivers and problem.collections == "backhaul":
            what = Text("is collected on a trip that delivers nothing.", "se recoge en un viaje que no entrega nada.")
            yield Fault(what, _MIXING, stops[collects[0]])


def _hopeless(alone: Alone) -> Mask:
    problem = alone.problem
    idle = problem.collections == "backhaul" and not problem.delivered[:, problem.allowed[alone.index]].any()
    return np.logical_or.reduce(problem.collected > 0) & idle


def _why(alone: Alone, place: int) -> Text:
    return Text(
        "a trip may not only collect, and its vehicle has nothing to deliver. Let collections mix with deliveries.",
        "un viaje no puede solo recoger, y su vehículo no tiene qué entregar. Permita mezclar recogidas y entregas.",
    )


RULE = Rule("backhaul", ("backhauls",), _check, (Proof(_hopeless, _why),))
