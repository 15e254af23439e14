"""A shipment's pickup and drop are on one route, the pickup first."""

from __future__ import annotations

from collections.abc import Iterator

from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Rule
from hormiga.text import Text

_TOGETHER = Text("Moving both ends together", "Mover ambos extremos juntos")


def _check(journey: Journey) -> Iterator[Fault]:
    problem = journey.problem
    position = {stop: at for at, stop in enumerate(journey.stops)}
    for stop, other in zip(journey.stops, problem.partner[journey.stops].tolist(), strict=True):
        if other < 0:
            continue
        if other not in position:
            en, es = ("drop", "entrega") if problem.is_pickup[stop] else ("pickup", "recogida")
            who = problem.label(other)
            what = Text(f"its {en}, {who}, is not on this route.", f"su {es}, {who.es}, no está en esta ruta.")
            yield Fault(what, _TOGETHER, stop)
        elif position[other] > position[stop] and problem.is_pickup[other]:
            who = problem.label(other)
            yield Fault(
                Text(f"comes before its pickup, {who}.", f"va antes de su recogida, {who.es}."), _TOGETHER, stop
            )


RULE = Rule("shipment", ("shipments",), _check)
