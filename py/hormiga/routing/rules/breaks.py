"""A route leaves time for each of its vehicle's breaks."""

from __future__ import annotations

from collections.abc import Iterator

from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Rule
from hormiga.text import Text


def _check(journey: Journey) -> Iterator[Fault]:
    if journey.times.rested:
        return
    problem, breaks = journey.problem, journey.vehicle.breaks
    listed = ", ".join(f"{problem.moment(rest.duration)} ({problem.periods(rest.windows)})" for rest in breaks)
    en, es = ("its break", "su descanso") if len(breaks) == 1 else ("its breaks", "sus descansos")
    light = (", with so little on board", ", con tan poca carga") if any(r.max_load for r in breaks) else ("", "")
    what = Text(f"leaves no time for {en} of {listed}{light[0]}.", f"no deja tiempo para {es} de {listed}{light[1]}.")
    yield Fault(what, Text("A shorter break, or a wider window for it,", "Un descanso más corto o más flexible"))


RULE = Rule("break", ("breaks",), _check)
