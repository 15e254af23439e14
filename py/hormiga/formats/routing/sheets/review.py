"""The doubts that only a whole problem raises, once its sheet, its fleet and the options are all in."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping

from hormiga.doubts import Choice, Doubt
from hormiga.formats.tables.columns import CARRY
from hormiga.formats.tables.shapes import shapes_of
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.views import folded
from hormiga.text import Text

_NO_SPEED = Text(
    "Until a speed is given (--speed), one unit of distance takes one minute.",
    "Mientras no se indique una velocidad (--speed), una unidad de distancia lleva un minuto.",
)
_NO_DEMAND = Text(
    "The vehicles have a capacity, but no column was read as the demand, so it limits nothing.",
    "Los vehículos tienen capacidad, pero ninguna columna se leyó como la demanda, así que no limita nada.",
)
NO_CAPACITY = Text("No vehicle has a capacity", "Ningún vehículo tiene capacidad")
_UNLIMITED = Text("The fleet sets no limit on", "La flota no pone límite a")
_NO_VEHICLE = Text(
    "Stops are locked to vehicles that the fleet lacks", "Hay paradas fijadas a vehículos que no existen"
)
_ALL = (_NO_SPEED, _NO_DEMAND, NO_CAPACITY, _UNLIMITED, _NO_VEHICLE)
_OURS = tuple(start[:22] for text in _ALL for start in (text, text.es))


def with_named_vans(problem: RoutingProblem) -> RoutingProblem:
    """The vehicles that stops name, and that the fleet has only as a type, become vehicles of their own."""
    if not any(problem.vehicle) and not any(problem.usual):
        return problem
    from hormiga.routing.day import vans

    named, known = vans.named_by_stops(problem), {vehicle.name for vehicle in problem.fleet}
    if not (new := ", ".join([vehicle.name for vehicle in named.fleet if vehicle.name not in known][:20])):
        return problem
    en, es = (
        "The stops name these vehicles, so each is one of the fleet",
        "Las paradas nombran estos vehículos de la flota",
    )
    return vans.noting(named, [Text(f"{en}: {new}.", f"{es}: {new}.")])


def review(problem: RoutingProblem) -> RoutingProblem:
    """The problem with these doubts as they stand now, in place of those of an earlier review."""
    notes = (*(note for note in problem.notes if not note.startswith(_OURS)), *open_questions(problem))
    return problem if notes == problem.notes else dataclasses.replace(problem, notes=notes)


def open_questions(problem: RoutingProblem) -> list[Text]:
    headers = {fate.field: fate.header for fate in problem.fates if not fate.sheet}
    chosen = problem.options.get("columns")
    chosen = chosen if isinstance(chosen, Mapping) else {}
    found: list[Text] = []
    if problem.clock and problem.speed is None and problem.durations is None:
        found.append(_NO_SPEED)
    loaded = [bool(amounts.any()) for amounts in problem.demands + problem.collect]
    limited = [min(limits) < math.inf for limits in problem.capacities]
    if any(limited) and not any(loaded) and "demand" not in chosen and "demand" not in headers:
        numeric = [title for title, cells in problem.columns.items() if "quantity" in shapes_of(cells)]
        choices = [Choice(Text(f'"{t}" is the demand', f'"{t}" es la demanda'), {"demand": t}) for t in numeric]
        found.append(Doubt(_NO_DEMAND, "", [Choice(Text("There is none", "No hay"), {"demand": None}), *choices]))
    for at, name in enumerate(problem.loads):
        key = next((key for key in (f"demand:{name}", "demand", "collect") if key in headers), None)
        if key and loaded[at] and not limited[at] and (at or "capacity" not in problem.options):
            header = headers[key] if at == 0 or key.endswith(name) else name
            en = f'{NO_CAPACITY} for "{header}", so any amount fits. Give one, even "unlimited" (--capacity).'
            es = f'{NO_CAPACITY.es} para "{header}", así que cabe todo. Dé una, aunque sea "ilimitado" (--capacity).'
            if any(limited):
                en = f'{_UNLIMITED} "{header}", so any amount of it fits. Give the fleet a column for it.'
                es = (
                    f'{_UNLIMITED.es} "{header}", así que cabe cualquier cantidad. Dé a la flota una columna para ello.'
                )
            unread = Choice(CARRY, {header: None})
            found.append(Doubt(Text(en, es), header, [unread] * (any(limited) and header in headers.values())))
    known = {folded(problem.vehicle_name(vehicle)) for vehicle in range(len(problem.fleet))}
    strange = dict.fromkeys(
        name for names in dict.fromkeys(problem.vehicle) for name in names if folded(name) not in known
    )
    if strange and "vehicle" in headers:
        names, header = ", ".join(list(strange)[:5]), headers["vehicle"]
        en = f'{_NO_VEHICLE}, in column "{header}": {names}. Give a fleet with these names (--fleet).'
        es = f'{_NO_VEHICLE.es}, en la columna "{header}": {names}. Dé una flota con esos nombres (--fleet).'
        found.append(Doubt(Text(en, es), header, [Choice(CARRY, {"vehicle": None})]))
    return found
