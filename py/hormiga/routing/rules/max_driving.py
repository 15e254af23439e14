"""A route keeps its driver at the wheel no longer than the vehicle allows."""

from __future__ import annotations

from collections.abc import Iterator

from hormiga.arrays import Mask
from hormiga.routing.report import exceeds
from hormiga.routing.rules.alone import Alone, above
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.text import Text


def _check(journey: Journey) -> Iterator[Fault]:
    if exceeds(journey.driving, journey.vehicle.max_driving):
        has, limit = journey.problem.moment(journey.driving), journey.problem.moment(journey.vehicle.max_driving)
        what = Text(f"drives for {has}, above the limit of {limit}.", f"pasa {has} al volante; el límite es {limit}.")
        yield Fault(what, Text(f"Allowing {has} of driving", f"Permitir {has} al volante"))


def _hopeless(alone: Alone) -> Mask:
    return above(alone.driving, alone.vehicle.max_driving)


def _why(alone: Alone, place: int) -> Text:
    takes, limit = alone.problem.moment(alone.driving[place]), alone.problem.moment(alone.vehicle.max_driving)
    return Text(
        f"serving it alone takes {takes} of driving, but the limit is {limit}. Raise that limit.",
        f"atenderla sola lleva {takes} al volante, pero el límite es {limit}. Aumente ese límite.",
    )


RULE = Rule("max-driving", ("max-driving",), _check, (Proof(_hopeless, _why),))
