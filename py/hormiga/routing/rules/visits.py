"""Each stop gets its demand: in one visit, or in one on each of several trips if it may be split."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import Violation, exceeds
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Rule
from hormiga.text import Text, number


def _check_repeats(journey: Journey) -> Iterator[Fault]:
    if not journey.problem.split:
        return  # `check_stops` allows one visit in the whole plan
    for trip in journey.trips:
        for stop, count in Counter(journey.calls[trip.start : trip.stop]).items():
            if count > 1:
                what = Text("is visited twice by one route.", "una misma ruta la visita dos veces.")
                yield Fault(what, Text("Joining the two visits", "Unir las dos visitas"), stop)


def _check_status(journey: Journey) -> Iterator[Fault]:
    for stop in journey.stops:
        if not journey.problem.is_stop[stop]:
            what = Text("is done or cancelled, and needs no visit.", "está hecha o cancelada, y no necesita visita.")
            yield Fault(what, Text("Clearing its status", "Borrar su estado"), stop)


def check_stops(problem: RoutingProblem, delivered: dict[int, list[float]], violations: list[Violation]) -> list[int]:
    """Checks each stop's visits against its demand, and returns the stops that are owed something."""

    def fault(rule: str, en: str, es: str, stop: int) -> None:
        if rule != "missing" or problem.serve == "all":
            who = problem.label(stop)
            violations.append(Violation(rule, Text(f"{who}: {en}", f"{who.es}: {es}"), None, stop))

    missing = []
    demands = problem.demand.tolist()
    for stop in problem.stops.tolist():
        amounts, demand = delivered.get(stop, []), demands[stop]
        total = math.fsum(amounts)
        if not amounts:
            if problem.required[stop]:
                missing.append(stop)
                fault("missing", "is left out.", "queda sin visitar.", stop)
        elif len(amounts) > 1 and not problem.splittable[stop]:
            count = len(amounts)
            fault("repeated", f"is visited {count} times, not once.", f"se visita {count} veces, no una.", stop)
        elif demand > 0 and min(amounts) <= 0:
            fault("quantity", "a visit delivers nothing.", "una visita no entrega nada.", stop)
        elif total != demand and (exceeds(total, demand) or exceeds(demand, total)):
            # Serving the most leaves a stop out whole: a part must not earn its prize, or fill its family's quota.
            owed = bool(problem.splittable[stop]) and total < demand and problem.serve == "all"
            missing += [stop] * owed
            en = f"receives {number(total)}, but its demand is {number(demand)}."
            es = f"recibe {number(total)}, pero su demanda es {number(demand)}."
            fault("missing" if owed else "quantity", en, es, stop)
    return missing


RULE = Rule("repeated", (), _check_repeats)
STATUS = Rule("status", ("status",), _check_status)
