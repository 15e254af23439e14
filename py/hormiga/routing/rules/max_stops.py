"""A route makes no more visits than its vehicle allows. Reloads and breaks do not count."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hormiga.arrays import Mask
from hormiga.routing.rules.alone import Alone
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.text import Text


def _check(journey: Journey) -> Iterator[Fault]:
    made, most = len(journey.stops), journey.vehicle.max_stops
    if most is not None and made > most:
        what = Text(f"has {made} stops, above the limit of {most}.", f"tiene {made} paradas, y el límite es {most}.")
        yield Fault(what, Text(f"Allowing {made} stops", f"Permitir {made} paradas"))


def _hopeless(alone: Alone) -> Mask:
    most = alone.vehicle.max_stops
    return 1 + (alone.problem.partner >= 0) > (math.inf if most is None else most)


def _why(alone: Alone, place: int) -> Text:
    takes, most = 1 + (alone.problem.partner[place] >= 0), alone.vehicle.max_stops
    return Text(
        f"a route may have {most} stops, and it takes {takes}. Raise that limit.",
        f"una ruta puede tener {most} paradas, y necesita {takes}. Aumente ese límite.",
    )


RULE = Rule("max-stops", ("max-stops",), _check, (Proof(_hopeless, _why),))
