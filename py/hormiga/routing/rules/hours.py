"""A route ends within its vehicle's working hours. Its timetable never starts before them."""

from __future__ import annotations

from collections.abc import Iterator

from hormiga.routing.report import exceeds
from hormiga.routing.rules.alone import Alone, above
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.text import Text


def _check(journey: Journey) -> Iterator[Fault]:
    if exceeds(journey.times.starts[-1], journey.vehicle.close):
        ends, closes = journey.problem.moment(journey.times.starts[-1]), journey.problem.moment(journey.vehicle.close)
        what = Text(
            f"ends at {ends}, but work ends at {closes}.", f"termina a las {ends}, y se trabaja hasta las {closes}."
        )
        yield Fault(what, Text(f"Working until {ends}", f"Trabajar hasta las {ends}"))


def _why(alone: Alone, place: int) -> Text:
    finish, closes = alone.problem.moment(alone.finish[place]), alone.problem.moment(alone.vehicle.close)
    return Text(
        f"its vehicle finishes at {finish} at the earliest, but work ends at {closes}. "
        "Extend the working hours, or open this window earlier.",
        f"quien la atienda no termina antes de las {finish}, pero se trabaja hasta las {closes}. "
        "Amplíe el horario de trabajo o adelante esta ventana.",
    )


RULE = Rule("hours", ("vehicle-hours",), _check, (Proof(lambda alone: above(alone.finish, alone.vehicle.close), _why),))
