"""On one route, stops with a locked order keep it. Other stops may come between them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Rule
from hormiga.text import Text


def _check(journey: Journey) -> Iterator[Fault]:
    problem = journey.problem
    for before, stop in pairwise(stop for stop in journey.stops if problem.sequence[stop]):
        if problem.sequence[stop] < problem.sequence[before]:
            other = problem.label(before)
            what = Text(f"is locked to come before {other}.", f"está fijada antes de {other.es}.")
            yield Fault(what, Text("Unlocking the order", "Liberar el orden"), stop)


RULE = Rule("sequence", ("sequence",), _check)
