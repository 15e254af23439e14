"""For each criterion, the surface to anneal on and the temperatures between which to cool."""

from __future__ import annotations

import numpy as np

from hormiga.curriculum.search.surfaces import Squares
from hormiga.curriculum.search.tables import Tables

Schedule = tuple[Squares, float, float]


def schedule(tables: Tables, criterion: str, rng: np.random.Generator) -> Schedule:
    problem = tables.model.problem
    if problem.degrees:
        return _for_degrees(tables, criterion, rng)
    imbalance, objective = 1 / tables.typical**2, problem.objective
    frugal = objective == "repair" or (objective == "moves" and criterion not in ("cost", "second"))
    if frugal or criterion == "moves" or (problem.max_moves is not None and criterion != "shifts"):
        return (
            Squares(tables, imbalance / 20, tables.moved + tables.shifts / 200),
            0.5 if criterion != "spread" else 0.3,
            0.05,
        )
    if criterion == "shifts" or (objective == "near" and criterion == "spread"):
        placement = tables.shifts + (0 if problem.max_moves is None else rng.exponential(3) * tables.moved)
        return Squares(tables, imbalance / 20, placement, 3), 1.5 if criterion == "shifts" else 0.4, 0.15
    cold = (5 if criterion == "cost" else 0.5) * max(imbalance, 1e-4)  # a step off balance costs 2 * imbalance
    if criterion == "second":
        return Squares(tables, imbalance / 5, np.zeros_like(tables.moved), 1.5), 0.3, 0.03
    return Squares(tables, imbalance, np.zeros_like(tables.moved), 1.5), 0.5, min(cold, 0.2)


def _for_degrees(tables: Tables, criterion: str, rng: np.random.Generator) -> Schedule:
    problem = tables.model.problem
    imbalance = tables.square_cost / tables.unit_cost
    placement = tables.undesired * problem.undesired_weight / tables.unit_cost
    typical = max(imbalance * tables.typical**2, placement.max(), 1)  # the energy of moving a typical course
    if problem.objective == "repair":
        return Squares(tables, imbalance / typical / 20, tables.moved + placement / typical / 20, 2), 0.6, 0.02
    if problem.max_moves is not None:
        price = typical * 2 ** rng.uniform(-3, 3)
        return Squares(tables, imbalance, placement + price * tables.moved, typical + price), price / 4, 0.03
    if problem.objective != "balance" and criterion != "cost":
        pull = tables.moved / 4 if problem.objective == "moves" else tables.shifts / 16
        return Squares(tables, imbalance, placement + pull, typical), typical / 8, 0.03
    return Squares(tables, imbalance, placement, typical), typical if criterion == "cost" else 0.8, 0.1
