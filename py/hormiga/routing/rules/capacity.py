"""What is on board fits the vehicle on every leg, in every kind of load."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hormiga.arrays import Floats, Mask
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import exceeds
from hormiga.routing.rules.alone import Alone, above
from hormiga.routing.rules.journey import Journey
from hormiga.routing.rules.rule import Fault, Proof, Rule
from hormiga.text import Text


def _check(journey: Journey) -> Iterator[Fault]:
    problem = journey.problem
    for load, (board, limit) in enumerate(
        zip(journey.on_board, problem.capacities[:, journey.index].tolist(), strict=True)
    ):
        if exceeds(most := max(board), limit):
            has, holds, more = (problem.amount(amount, load) for amount in (most, limit, most - limit))
            leg = board.index(most)
            en, es = ("leaves with", "sale con") if leg else ("carries", "lleva")
            what = Text(f"{en} {has}, above the capacity of {holds}.", f"{es} {has}, y la capacidad es {holds}.")
            remedy = Text(f"Room for another {more}", f"Lugar para {more} más")
            yield Fault(what, remedy, journey.calls[leg - 1] if leg else None)


def _needed(problem: RoutingProblem) -> Floats:
    """(loads, places): what a single visit has on board, on arriving or on leaving."""
    arriving, leaving = np.maximum(-problem.shipped, 0), np.maximum(problem.shipped, 0)
    return np.maximum(problem.delivered + arriving, problem.collected + leaving)


def _too_much(alone: Alone) -> Mask:
    """(loads, places). A stop that may be split needs only some room."""
    limits = alone.problem.capacities[:, alone.index, None]
    return above(_needed(alone.problem), limits) & (~alone.problem.splittable | (limits == 0))


def _why(alone: Alone, place: int) -> Text:
    problem, load = alone.problem, int(_too_much(alone)[:, place].argmax())
    needs = problem.amount(_needed(problem)[load, place], load)
    holds = problem.amount(problem.capacities[load, alone.index], load)
    largest = problem.capacities[load, alone.index] == problem.capacities[load].max()
    name = problem.vehicle_name(alone.index)
    en, es = ("the largest vehicle", "el mayor vehículo") if largest else (f"vehicle {name}", f"el vehículo {name}")
    ways = ("Allow split deliveries, or add capacity.", "Divida las entregas o aumente la capacidad.")
    if problem.split or problem.partner[place] >= 0 or not problem.demand[place]:
        ways = ("Add capacity.", "Aumente la capacidad.")
    return Text(
        f"needs {needs}, but {en} carries {holds}. {ways[0]}", f"pide {needs}, pero {es} lleva {holds}. {ways[1]}"
    )


RULE = Rule("capacity", ("capacity",), _check, (Proof(lambda alone: np.logical_or.reduce(_too_much(alone)), _why),))
