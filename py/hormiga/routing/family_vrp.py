"""Family VRP instances, made from family TSP ones as in Soifer's thesis on family routing (2015, section 5.4.1)."""

from __future__ import annotations

import dataclasses
import random

import numpy as np

from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Text

CAPACITY = 1000.0
BANDS = ((0.3, 1, 100), (0.8, 100, 600), (1.0, 600, 1000))  # cumulative probability, least and most demand


def family_vrp(problem: RoutingProblem, seed: int) -> RoutingProblem:
    """The same places and families, with a random demand at each stop and as many vehicles as it takes."""
    if not problem.families or not problem.depots:
        raise InputError(
            Text(
                "A family VRP is made from a problem with a depot and families. Open a family TSP file.",
                "Un VRP por familias parte de un problema con depósito y familias. Abra un TSP por familias.",
            )
        )
    draw = random.Random(seed).random  # Python keeps this stream the same in every version, which numpy does not
    demand = np.zeros(problem.size)
    for stop in problem.stops:
        chance = draw()
        least, most = next((least, most) for below, least, most in BANDS if chance < below)
        demand[stop] = least + int(draw() * (most - least + 1))
    fleet = tuple(dataclasses.replace(vehicle, count=None, capacity=CAPACITY) for vehicle in problem.fleet)
    return dataclasses.replace(problem, demand=demand, fleet=fleet)
