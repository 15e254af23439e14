import numpy as np
import pytest

from hormiga.routing.pareto import Archive, non_dominated

pytestmark = pytest.mark.pyodide


def front_of(vectors):
    rows = set(map(tuple, vectors.tolist()))
    return sorted(v for v in rows if not any(u != v and all(np.less_equal(u, v)) for u in rows))


def test_each_group_keeps_its_own_front():
    rng = np.random.default_rng(0)
    vectors, groups = rng.integers(0, 6, (120, 3)).astype(float), rng.integers(0, 4, 120)
    kept = non_dominated(vectors, groups)
    for group in range(4):
        assert list(map(tuple, vectors[kept[groups[kept] == group]])) == front_of(vectors[groups == group])


def test_the_archive_holds_the_front_of_what_it_was_offered():
    vectors = np.random.default_rng(1).integers(0, 8, (80, 4)).astype(float)
    archive = Archive()
    for vector in vectors:
        archive.add(vector, tuple(vector))
    assert list(archive.items) == front_of(vectors)
    assert not archive.admits(vectors).any()


def test_the_noise_of_a_sum_is_no_trade_off():
    vectors = np.array([[0.3, 9], [0.1 + 0.2, 5]])
    archive = Archive(2)
    assert archive.add(vectors[0], "slow")
    assert archive.add(vectors[1], "fast")
    assert not archive.add([0.3, 5], "twin")
    assert archive.items == ("fast",)
    assert non_dominated(vectors).tolist() == [1]
