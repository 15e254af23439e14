"""What the routing colonies share: dense matrices over the depot and the stops, and a picture of the trails."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.pacing import Work, blocks
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Text

MOST_STOPS = 2000
DRAWN_EDGES = 400


def refuse_large(problem: RoutingProblem, method: str) -> None:
    if (stops := len(problem.stops)) > MOST_STOPS:
        raise InputError(
            Text(
                f"Method {method} keeps a trail for every pair of stops and takes at most {MOST_STOPS}, but this "
                f"instance has {stops}. Use method auto.",
                f"El método {method} guarda un rastro por cada par de paradas y admite hasta {MOST_STOPS}, pero esta "
                f"instancia tiene {stops}. Use el método auto.",
            )
        )


def nodes_of(problem: RoutingProblem) -> Indices:
    """The place of each node of a colony's graph. Node 0 is the depot."""
    return np.array([problem.fleet[0].depot, *problem.stops], dtype=np.intp)


def measure(problem: RoutingProblem, leg: Callable[[Indices, Indices], Floats], matrix: Floats) -> Iterator[None]:
    """Fills a (nodes, nodes) matrix a block at a time. On open routes the way back is free."""
    places = nodes_of(problem)
    for rows in blocks(len(places), len(places)):
        matrix[rows] = leg(places[rows, None], places)
        yield
    if problem.open_routes:
        matrix[:, 0] = 0.0


def weigh(levels: Floats, alpha: float, appeal: Floats) -> Work[Floats]:
    """How much each edge attracts an ant: its trail to the power of `alpha`, times its appeal."""
    weights = np.empty_like(levels)
    for rows in blocks(*levels.shape):
        weights[rows] = levels[rows] ** alpha * appeal[rows]
        yield
    return weights


def strongest_edges(levels: Floats, places: Indices) -> list[list[float]]:
    """The strongest trails as [from, to, level], in either direction, scaled so that the faintest trail is 0."""
    faintest, strongest = levels.min(), levels.max()
    origin, target = np.nonzero(levels > faintest + 0.02 * (strongest - faintest))
    level = levels[origin, target]
    order = np.argsort(-level)[: 2 * DRAWN_EDGES]
    edges: dict[tuple[int, int], float] = {}
    for a, b, amount in zip(places[origin[order]].tolist(), places[target[order]].tolist(), level[order], strict=True):
        if a != b and (b, a) not in edges:
            edges[a, b] = round(float((amount - faintest) / (strongest - faintest)), 3)
    return [[a, b, amount] for (a, b), amount in edges.items()][:DRAWN_EDGES]
