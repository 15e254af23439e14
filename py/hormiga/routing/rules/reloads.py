"""A route calls at a depot only to reload: at its vehicle's own, and between the trips that it may make."""

from __future__ import annotations

from collections.abc import Iterator

from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Rule
from hormiga.text import Text


def _check_place(journey: Journey) -> Iterator[Fault]:
    for place in dict.fromkeys(journey.calls[position] for position in journey.reloads):
        if journey.vehicle.trips == 1:
            what = Text("is listed as a stop. Routes leave depots out.", "figura como parada. Omítalo.")
            yield Fault(what, Text("A second trip", "Un segundo viaje"), place)
        elif place != journey.vehicle.depot:
            what = Text(
                "is not the depot where this vehicle reloads.", "no es el depósito donde recarga este vehículo."
            )
            yield Fault(what, Text("Reloading at its own depot", "Recargar en su propio depósito"), place)


def _check_count(journey: Journey) -> Iterator[Fault]:
    made, most = len(journey.trips), journey.vehicle.trips
    if most is not None and 1 < most < made:
        what = Text(f"makes {made} trips, above the limit of {most}.", f"hace {made} viajes, y el límite es {most}.")
        yield Fault(what, Text(f"Allowing {made} trips", f"Permitir {made} viajes"))


PLACE = Rule("depot", (), _check_place)
RULE = Rule("trips", ("reloads",), _check_count)
