"""Who is near whom, in space and in time. Every move of the search starts from these lists."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hormiga.arrays import Floats, Indices, along
from hormiga.pacing import Work
from hormiga.routing.search.network import Network
from hormiga.routing.search.roads import DENSE_PLACES
from hormiga.routing.search.tuning import TUNING

LISTED = 48
CELL = 100  # stops in a cell of the partition of a large map
CELLS_AROUND = 9


@dataclass(frozen=True)
class Neighbours:
    """Rows by node, nearest first. Depots and the sink have rows of the sink."""

    around: Indices  # the stop itself, then the others
    before: Indices  # good stops to come from
    after: Indices  # good stops to go on to
    edges: Indices  # `before` and `after` in turn, as columns of `Plans.edge_at`
    from_before: Floats  # the distances
    to_after: Floats


def find_neighbours(net: Network) -> Work[Neighbours]:
    width = max(1, min(LISTED, len(net.stops) - 1))
    around, before, after = (np.full((net.size, width), net.sink, dtype=np.intp) for _ in range(3))
    for block, others in _blocks(net) if len(net.stops) > 1 else ():
        outward = _proximity(net, block[:, None], others)
        after[block] = before[block] = around[block] = _nearest(outward, others, width)
        if net.windows or not net.symmetric:
            inward = _proximity(net, others, block[:, None])
            before[block] = _nearest(inward, others, width)
            around[block] = _nearest(np.minimum(inward, outward), others, width)
        yield
    itself = np.arange(net.size)[:, None]
    edges = np.stack((before, after + net.size), axis=2).reshape(net.size, -1)
    if net.split:
        edges = np.hstack((itself, itself + net.size, edges))
    return Neighbours(
        np.hstack((itself, around)), before, after, edges, net.distance(before, itself), net.distance(itself, after)
    )


def _proximity(net: Network, origin: Indices, target: Indices) -> Floats:
    """Distance plus forced waiting and lateness (Vidal et al., 2013, "A hybrid genetic algorithm with adaptive
    diversity management for a large class of vehicle routing problems with time-windows")."""
    proximity = net.distance(origin, target)
    if net.windows:
        busy = net.drive(origin, target, proximity) + net.service[origin]
        waiting = np.maximum(net.open[target] - net.close[origin] - busy, 0.0)
        lateness = np.maximum(net.open[origin] + busy - net.close[target], 0.0)
        proximity = proximity + net.speed * (TUNING.waiting * waiting + TUNING.lateness * lateness)
    return np.where(origin == target, np.inf, proximity)


def _nearest(proximity: Floats, others: Indices, width: int) -> Indices:
    columns = np.argpartition(proximity, width - 1, axis=1)[:, :width]
    return others[along(columns, np.argsort(along(proximity, columns), axis=1, kind="stable"))]


def _blocks(net: Network) -> Iterator[tuple[Indices, Indices]]:
    """Groups of stops, each with the stops among which its neighbours are sought."""
    problem, stops = net.problem, net.stops
    if len(stops) <= DENSE_PLACES or problem.coordinates is None or problem.distances is not None:
        step = max(1, 100_000 // len(stops))
        for first in range(0, len(stops), step):
            yield stops[first : first + step], stops
        return
    points = problem.coordinates
    cells = list(_cells(points, stops))
    low, high = (np.array([extreme(points[cell], axis=0) for cell in cells]) for extreme in (np.min, np.max))
    for index, cell in enumerate(cells):
        apart = np.maximum(np.maximum(low - high[index], low[index] - high), 0.0)
        apart += 0.05 * np.abs(low + high - low[index] - high[index])
        closest = np.argsort((apart**2).sum(axis=1), kind="stable")[:CELLS_AROUND]
        yield cell, np.concatenate([cells[other] for other in closest])


def _cells(points: Floats, stops: Indices) -> Iterator[Indices]:
    """Halves the map across its longer side until the parts are small."""
    if len(stops) <= CELL:
        yield stops
        return
    axis = np.ptp(points[stops], axis=0).argmax()
    for half in np.array_split(stops[np.argsort(points[stops, axis], kind="stable")], 2):
        yield from _cells(points, half)
