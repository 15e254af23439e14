"""A route covers no more than its vehicle's greatest distance."""

from __future__ import annotations

from collections.abc import Iterator

from hormiga.arrays import Mask
from hormiga.routing.report import exceeds
from hormiga.routing.rules.alone import Alone, above
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.text import Text, number


def _check(journey: Journey) -> Iterator[Fault]:
    if exceeds(journey.distance, journey.vehicle.max_distance):
        has, limit = number(journey.distance), number(journey.vehicle.max_distance)
        what = Text(f"covers {has}, above the limit of {limit}.", f"recorre {has}, y el límite es {limit}.")
        yield Fault(what, Text(f"Allowing a distance of {has}", f"Permitir una distancia de {has}"))


def _hopeless(alone: Alone) -> Mask:
    return above(alone.distance, alone.vehicle.max_distance)


def _why(alone: Alone, place: int) -> Text:
    covers, limit = number(round(alone.distance[place], 3)), number(alone.vehicle.max_distance)
    return Text(
        f"serving it alone covers {covers}, but a route may cover {limit}. Raise that limit.",
        f"atenderla sola recorre {covers}, pero el límite es {limit}. Aumente ese límite.",
    )


RULE = Rule("max-distance", ("max-distance",), _check, (Proof(_hopeless, _why),))
