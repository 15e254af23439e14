"""The roads that one mode may use, cut at their junctions, with what each link costs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.streets.extract import Extract
from hormiga.streets.geometry import displacement, metres
from hormiga.streets.ragged import Ints, offsets, owners, select, spans
from hormiga.streets.roads import costs
from hormiga.streets.roads.modes import CLEAR, Mode, Passage

TRESPASS = 1800.0  # seconds of reluctance to enter where only those with business may


@dataclass(frozen=True)
class Edges:
    # By edge.
    starts: Indices
    nodes: Indices  # each edge's, end to end, as rows of `Extract.points`
    ways: Ints
    is_local: Mask
    is_round: Mask  # part of a roundabout
    handicap: Floats
    # By link.
    tail: Indices  # junctions
    head: Indices
    cost: Ints  # FAR if it is closed; with the delay at its head
    leaving: Floats  # the heading at its tail and at its head, in degrees clockwise from north
    arriving: Floats
    # By junction.
    junctions: Indices  # rows of `Extract.points`, in order
    is_barred: Mask
    is_gated: Mask  # only those with business may pass


def _passages(extract: Extract, mode: Mode) -> Floats:
    """Each road's `Passage` as a row. Most roads differ only in name, so each set of tags is judged once."""
    starts = mode.keys
    matters = cache(lambda key: key.startswith(starts))
    judged = cache(lambda items: mode.passage(dict(items)))
    rows = [judged(tuple([item for item in tags.items() if matters(item[0])])) for tags in extract.roads.tags]
    return np.array(rows, np.float64).reshape(-1, len(Passage._fields))


def _obstacles(extract: Extract, mode: Mode) -> Floats:
    """Each node's `Obstacle` as a row."""
    rows = np.zeros((len(extract.points), len(CLEAR)))
    for node, tags in extract.node_tags.items():
        if "barrier" in tags or tags.get("highway") in mode.delays:
            rows[node] = mode.obstacle(tags)
    return rows


def _headings(tail: Floats, head: Floats) -> Floats:
    east, north = displacement(tail, head).T
    return np.degrees(np.arctan2(east, north))


def _by_link(ahead: np.ndarray, back: np.ndarray) -> np.ndarray:
    return np.stack((ahead, back), axis=1).ravel()


def cut(extract: Extract, mode: Mode) -> Edges:
    passages, obstacles = _passages(extract, mode), _obstacles(extract, mode)
    usable = np.flatnonzero(passages[:, :2].any(axis=1))
    bounds, items = select(extract.roads.starts, usable)
    nodes, road = extract.roads.nodes[items], owners(bounds)

    is_barred, is_gated = np.isinf(obstacles[:, 0]), obstacles[:, 2] > 0
    is_junction = (np.bincount(nodes, minlength=len(obstacles)) > 1) | is_barred | is_gated
    is_junction[nodes[bounds[:-1]]] = is_junction[nodes[bounds[1:] - 1]] = True
    marks = np.flatnonzero(is_junction[nodes])
    is_edge = road[marks[:-1]] == road[marks[1:]]
    first, sizes = marks[:-1][is_edge], np.diff(marks)[is_edge] + 1
    starts, nodes, road = offsets(sizes), nodes[spans(first, sizes)], usable[road[first]]

    first, last, edge = starts[:-1], starts[1:] - 1, owners(starts)
    points = extract.points[nodes]
    steps = np.append(metres(points[:-1], points[1:]), 0.0)[: len(nodes)]
    steps[last] = 0
    length = np.bincount(edge, steps, len(first))
    waits = np.where(is_barred[nodes, None], 0.0, obstacles[nodes, :2])
    waits[first, 0] = waits[last, 1] = 0
    delay = _by_link(*(np.bincount(edge, wait, len(first)) for wait in waits.T))

    *_, timetable, reluctance, is_local, handicap = passages[road].T
    speed = passages[road, :2].ravel()
    seconds = 3.6 * length.repeat(2) / np.maximum(speed, 1e-3)
    whole = np.bincount(road, length)[road]
    seconds = np.where(timetable.repeat(2) > 0, (timetable * length / np.maximum(whole, 1e-3)).repeat(2), seconds)
    cost = costs.pack(np.maximum(seconds, 0.1) + delay, length.repeat(2), seconds * reluctance.repeat(2))

    junctions, ends = np.unique(_by_link(nodes[first], nodes[last]), return_inverse=True)
    tail = ends.astype(np.intp)
    leaving = _by_link(_headings(points[first], points[first + 1]), _headings(points[last], points[last - 1]))
    reverse = np.arange(len(tail)) ^ 1
    is_round = np.array([tags.get("junction") == "roundabout" for tags in extract.roads.tags], np.bool_)[road]
    return Edges(
        *(starts, nodes, extract.roads.ids[road], is_local > 0, is_round, handicap),
        *(tail, tail[reverse], np.where(speed > 0, cost, costs.FAR), leaving, leaving[reverse] + 180),
        *(junctions, is_barred[junctions], is_gated[junctions]),
    )
