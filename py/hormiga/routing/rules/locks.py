"""A locked stop rides only on the vehicles that it names."""

from __future__ import annotations

from collections.abc import Iterator

from hormiga.routing.problem import RoutingProblem
from hormiga.routing.rules.alone import Alone
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.text import Text


def _names(problem: RoutingProblem, place: int) -> str:
    names = problem.locks[place]
    return ", ".join(f'"{name}"' for name in names[:5]) + ("…" if len(names) > 5 else "")


def _check(journey: Journey) -> Iterator[Fault]:
    problem = journey.problem
    for stop in journey.stops:
        if not problem.unlocked[journey.index, stop]:
            names, name = _names(problem, stop), problem.vehicle_name(journey.index)
            if names:
                en, es = (
                    f"is locked to {names}, not to vehicle {name}.",
                    f"está fijada a {names}, no al vehículo {name}.",
                )
                yield Fault(Text(en, es), Text("Unlocking it", "Liberarla de su vehículo"), stop)
            else:
                what = Text(f"is not on the locked route of {name}.", f"no está en la ruta fijada de {name}.")
                yield Fault(what, Text("Unlocking that route", "Liberar esa ruta"), stop)


def _why(alone: Alone, place: int) -> Text:
    names = _names(alone.problem, place)
    if (alone.problem.unlocked[:, place] & [vehicle.count != 0 for vehicle in alone.problem.fleet]).any():
        en = "the locks on its pickup and its drop leave no vehicle for both. Lock them to the same one."
        return Text(en, "lo fijado en su recogida y su entrega no deja un vehículo para ambas. Fíjelas al mismo.")
    if not names:
        en = "every route is locked. Unlock one, or add a vehicle."
        return Text(en, "todas las rutas están fijadas. Libere una o agregue un vehículo.")
    return Text(
        f"is locked to {names}, but there is no such vehicle. Correct the name, or add the vehicle.",
        f"está fijada a {names}, pero no hay tal vehículo. Corrija el nombre o agregue el vehículo.",
    )


RULE = Rule("lock", ("locks",), _check, (Proof(lambda alone: ~alone.problem.unlocked[alone.index], _why),))
