"""Where to draw each place, also when the instance has only a distance matrix."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats
from hormiga.routing.problem import RoutingProblem

LANDMARKS = 40
RELAXATIONS = 60
RELAXED_UP_TO = 300  # places; beyond it the landmarks' picture is kept as it is


def layout(problem: RoutingProblem) -> Floats:
    """(places, 2) as (east, north). Without coordinates, places that are near in the matrix are near on the plane."""
    if problem.coordinates is not None:
        return problem.coordinates[:, 1::-1] if problem.metric == "geo" else problem.coordinates[:, :2]
    assert problem.distances is not None
    target = _symmetric(problem.distances)
    points = _landmark_scaling(target)
    # A sunflower of small offsets parts the places that would otherwise hide each other.
    turn = np.arange(problem.size) * np.pi * (3 - np.sqrt(5))
    radius = 0.02 * np.sqrt(np.arange(problem.size) / problem.size)
    offsets = radius[:, None] * np.column_stack([np.cos(turn), np.sin(turn)])
    if problem.size <= RELAXED_UP_TO:
        points = _relaxed(points + offsets, target)
    return np.round(points + offsets, 5)


def _symmetric(distances: Floats) -> Floats:
    """The shorter direction of each pair, with a mean of 1. Missing roads and huge stand-ins count as merely far."""
    both = np.minimum(distances, distances.T)
    np.fill_diagonal(both, 0)
    known = both[np.isfinite(both) & (both > 0)]
    if not known.size:
        return 1 - np.eye(len(both))
    both = np.minimum(both, min(1.5 * known.max(), 10 * np.median(known)))
    return both / both.mean()


def _landmark_scaling(target: Floats) -> Floats:
    """After Brandes and Pich, "Eigensolver Methods for Progressive Multidimensional Scaling of Large Data"."""
    landmarks, nearest = [0], target[0]
    while len(landmarks) < min(LANDMARKS, len(target)):
        landmarks.append(int(nearest.argmax()))
        nearest = np.minimum(nearest, target[landmarks[-1]])
    squares = target[:, landmarks] ** 2  # (places, landmarks)
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    axes, strengths, _ = np.linalg.svd(centred, full_matrices=False)
    points = np.zeros((len(target), 2))
    points[:, : len(strengths)] = (axes * np.sqrt(strengths))[:, :2]
    spread = np.linalg.norm(points - points[0], axis=1).sum()
    return points * (target[0].sum() / spread) if spread else points


def _relaxed(points: Floats, target: Floats) -> Floats:
    """Stress majorisation: each place moves to the mean of where every other place would have it."""
    for _ in range(RELAXATIONS):
        apart = np.hypot(*(points[:, None, axis] - points[:, axis] for axis in (0, 1)))  # (places, places)
        pull = target / np.maximum(apart, 1e-9)
        points = (pull.sum(axis=1, keepdims=True) * points - pull @ points) / len(points)
    return points
