"""A stop rides only on a vehicle that has all that it needs."""

from __future__ import annotations

from collections.abc import Iterator

from hormiga.routing.problem import RoutingProblem
from hormiga.routing.rules.alone import Alone
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.routing.views import folded
from hormiga.text import Text


def _lacking(problem: RoutingProblem, vehicle: int, place: int) -> str:
    has = set(map(folded, problem.fleet[vehicle].has))
    return ", ".join(f'"{need}"' for need in problem.needs[place] if folded(need) not in has)


def _check(journey: Journey) -> Iterator[Fault]:
    problem = journey.problem
    for stop in journey.stops:
        if not problem.equipped[journey.index, stop]:
            needs, name = _lacking(problem, journey.index, stop), problem.vehicle_name(journey.index)
            what = Text(
                f"needs {needs}, which vehicle {name} lacks.", f"requiere {needs}, y el vehículo {name} no lo tiene."
            )
            yield Fault(what, Text(f"Another vehicle with {needs}", f"Otro vehículo con {needs}"), stop)


def _why(alone: Alone, place: int) -> Text:
    needs = ", ".join(f'"{need}"' for need in alone.problem.needs[place])
    return Text(
        f"needs {needs}, and no vehicle that may serve it has that. Add it to what a vehicle has, or remove the need.",
        f"requiere {needs}, y no lo tiene ningún vehículo que pueda atenderla. Agréguelo a uno, o quite el requisito.",
    )


RULE = Rule("skills", ("skills",), _check, (Proof(lambda alone: ~alone.problem.equipped[alone.index], _why),))
