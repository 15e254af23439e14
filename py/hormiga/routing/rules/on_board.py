"""Goods stay where they are: a vehicle delivers what it has on board before it reloads, and fetches the rest."""

from __future__ import annotations

from collections.abc import Iterator

from hormiga.arrays import Mask
from hormiga.routing.rules.alone import Alone
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.text import Text


def _check(journey: Journey) -> Iterator[Fault]:
    problem, first_trip = journey.problem, journey.trips[0]
    for position, stop in enumerate(journey.calls):
        if position in first_trip and problem.at_depot[stop] and problem.under_way[journey.index]:
            what = Text("its goods are still at the depot.", "su mercancía sigue en el depósito.")
            yield Fault(what, Text("Reloading before it", "Recargar antes"), stop)
        elif position not in first_trip and problem.aboard[stop]:
            what = Text("is on board, but comes after a reload.", "va a bordo, pero queda tras una recarga.")
            yield Fault(what, Text("Serving it before the reload", "Atenderla antes de recargar"), stop)


def _hopeless(alone: Alone) -> Mask:
    return alone.problem.at_depot & alone.problem.under_way[alone.index] & (alone.vehicle.trips == 1)


def _why(alone: Alone, place: int) -> Text:
    return Text(
        "its goods are at the depot, and the vehicles are out. Allow one another trip, or add a vehicle.",
        "su mercancía está en el depósito y los vehículos ya salieron. Permita otro viaje o agregue un vehículo.",
    )


RULE = Rule("on-board", ("on-board",), _check, (Proof(_hopeless, _why),))
