import numpy as np
import pytest

from hormiga.routing.layout import layout
from hormiga.routing.problem import RoutingProblem

pytestmark = pytest.mark.pyodide


def apart(points):
    return np.linalg.norm(points[:, None] - points, axis=-1)


def test_coordinates_are_kept_and_tsplib_latitudes_become_north():
    points = [[10.0, 20.0], [30.0, 40.0]]
    assert layout(RoutingProblem(coordinates=points)).tolist() == points
    assert layout(RoutingProblem(coordinates=points, metric="geo")).tolist() == [[20, 10], [40, 30]]


@pytest.mark.parametrize("size", [12, 320])
def test_a_matrix_of_plane_distances_is_drawn_as_that_plane(size):
    distances = apart(np.random.default_rng(size).random((size, 2)))
    drawn = apart(layout(RoutingProblem(distances=distances)))
    assert np.corrcoef(distances.ravel(), drawn.ravel())[0, 1] > 0.97


@pytest.mark.parametrize(
    "distances",
    [
        np.zeros((1, 1)),
        np.zeros((5, 5)),
        np.where(np.eye(4), 0, np.inf),
        [[0, 1], [9, 0]],
        [[0, 0, 5], [0, 0, 5], [5, 5, 0]],
        [[0, 1, 1e9], [1, 0, np.inf], [1e9, 2, 0]],
    ],
    ids=["one place", "all at one spot", "no roads", "two places", "twins", "stand-ins for no road"],
)
def test_odd_matrices_give_distinct_finite_points(distances):
    points = layout(RoutingProblem(distances=distances))
    assert np.isfinite(points).all()
    assert len(np.unique(points, axis=0)) == len(distances)
