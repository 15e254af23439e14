"""A route lasts no longer than its vehicle's working day."""

from __future__ import annotations

from collections.abc import Iterator

from hormiga.routing.report import exceeds
from hormiga.routing.rules.alone import Alone, above
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.text import Text


def _check(journey: Journey) -> Iterator[Fault]:
    if exceeds(journey.times.starts[-1], journey.times.departure + journey.vehicle.shift):
        has, limit = journey.problem.moment(journey.duration), journey.problem.moment(journey.vehicle.shift)
        what = Text(f"takes {has}, above the working day of {limit}.", f"dura {has}, y la jornada es de {limit}.")
        yield Fault(what, Text(f"A working day of {has}", f"Una jornada de {has}"))


def _why(alone: Alone, place: int) -> Text:
    takes, limit = alone.problem.moment(alone.duration[place]), alone.problem.moment(alone.vehicle.shift)
    return Text(
        f"serving it alone takes {takes}, but the working day is {limit}. Lengthen the working day.",
        f"atenderla sola lleva {takes}, pero la jornada es de {limit}. Alargue la jornada.",
    )


RULE = Rule("shift", ("shift",), _check, (Proof(lambda alone: above(alone.duration, alone.vehicle.shift), _why),))
