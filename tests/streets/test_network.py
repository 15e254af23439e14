"""The tables and the shapes, against Dijkstra's algorithm on the same turns, and against OSRM on real towns."""

import heapq
import io
import json
import random
from itertools import pairwise

import numpy as np
import pytest
from benchmarks import street_maps
from tests.streets.maps import STEP, town_of

from hormiga.streets import stored
from hormiga.streets.geometry import metres
from hormiga.streets.roads import costs, hierarchy
from hormiga.streets.roads.hierarchy import Labels
from hormiga.streets.steps import finish

TAGS = [{}] * 6 + [{"oneway": "yes"}, {"oneway": "-1"}, {"maxspeed": "70"}, {"access": "destination"}, {"lanes": "1"}]


def maze(seed, side=12):
    """A grid with gaps, curves, loops, bollards, one-way streets, and restrictions over nodes and ways."""
    rng, file = random.Random(seed), io.BytesIO()
    points = [(x + rng.uniform(-0.3, 0.3), y + rng.uniform(-0.3, 0.3)) for x in range(side) for y in range(side)]
    ends = [(a, b) for a in range(side**2) for b in (a + 1, a + side, a) if b < side**2 and (b % side or b != a + 1)]
    ways = []
    for a, b in (pair for pair in ends if rng.random() < (0.85 if pair[0] != pair[1] else 0.03)):
        bends = [np.add(points[a], points[b]) / 2 + rng.uniform(-0.2, 0.2) for _ in range(rng.randint(2 * (a == b), 2))]
        ways.append(
            (
                len(ways),
                [a, *range(len(points), len(points) + len(bends)), b],
                {"highway": "tertiary"} | rng.choice(TAGS),
            )
        )
        points += bends
    relations = []
    for _ in range(60):
        walk = [rng.choice(ways)]
        for _ in range(rng.choice((1, 1, 2, 3))):
            walk += rng.sample(onward := [way for way in ways if way[1][0] == walk[-1][1][-1]], min(len(onward), 1))
        via = [(1, way[0], "via") for way in walk[1:-1]] or [(0, walk[0][1][-1], "via")]
        tags = {"type": "restriction", "restriction": rng.choice(("no_left_turn", "no_u_turn", "only_right_turn"))}
        relations.append((len(relations), [(1, walk[0][0], "from"), *via, (1, walk[-1][0], "to")], tags))
    writer = street_maps.Writer(file)
    bollards = {rng.randrange(len(points)): {"barrier": "bollard"} for _ in range(5)}
    writer.nodes(np.arange(len(points), dtype=np.int64), np.array(points) * STEP, bollards)
    writer.ways(ways)
    writer.relations(relations)
    return town_of(file.getvalue())


def dijkstra(turns, source):
    best, heap = np.full(len(turns.links), costs.FAR), [(0, source)]
    while heap:
        cost, state = heapq.heappop(heap)
        if best[state] == costs.FAR:
            best[state] = cost
            for turn in range(turns.starts[state], turns.starts[state + 1]):
                heapq.heappush(heap, (cost + int(turns.cost[turn]), int(turns.into[turn])))
    return best


def assert_equals_dijkstra(network, sources, targets):
    def labels(states):
        return Labels(np.arange(len(states)), states.astype(np.intp), np.zeros(len(states), np.int64))

    best = np.full((len(sources), len(targets)), costs.FAR)
    found = finish(hierarchy.table(network.fronts, len(network.turns.links), labels(sources), labels(targets), best))
    assert found.tolist() == [dijkstra(network.turns, source)[targets].tolist() for source in sources]
    assert (found < costs.FAR).mean() > 0.3


@pytest.mark.pyodide
@pytest.mark.parametrize(("seed", "mode"), [(0, "car"), (1, "car"), (2, "bicycle"), (3, "foot")])
def test_the_table_is_dijkstras(seed, mode):
    network = finish(maze(seed).network(mode))
    states = np.random.default_rng(seed).permutation(np.unique(network.turns.into))
    assert (len(network.turns.links) > len(network.cost)) == (mode != "foot")
    assert_equals_dijkstra(network, states[:12], states[:300])


def test_the_table_is_dijkstras_on_a_grid_with_wide_fronts(monkeypatch):
    monkeypatch.setattr(hierarchy, "_LONG", 20)
    street_maps.write(file := io.BytesIO(), [street_maps.Grid("Aldea", (0, 50), 30)])
    network = finish(town_of(file.getvalue()).network("car"))
    states = np.random.default_rng(0).permutation(len(network.turns.links))
    assert_equals_dijkstra(network, states[:8], states[:100])


@pytest.mark.pyodide
@pytest.mark.parametrize("seed", [4, 5])
def test_each_shape_joins_its_ends_and_is_as_long_as_the_table_says(seed):
    network, rng = finish(maze(seed, 6).network("car")), np.random.default_rng(seed)
    anchors = network.snap(np.vstack((rng.uniform(0, 3 * STEP, (12, 2)), network.points[network.starts[:16:2]])))
    _, table = finish(network.table(anchors, anchors))
    origins, targets = np.indices(table.shape).reshape(2, -1)
    for line, origin, target in zip(
        finish(network.shapes(anchors.at(origins), anchors.at(targets))), origins, targets, strict=True
    ):
        assert (line is None) == np.isinf(table[origin, target])
        if line is not None:
            assert line[[0, -1]].tolist() == anchors.point[[origin, target]].tolist()
            assert sum(metres(*ends) for ends in pairwise(line)) == pytest.approx(table[origin, target], abs=5)


@pytest.mark.pyodide
def test_a_stored_town_gives_the_same_answers_and_can_prepare_another_mode():
    town, file = maze(6, 7), io.BytesIO()
    finish(town.network("car"))
    stored.dump(town, file)
    again, places = town_of(file.getvalue()), np.random.default_rng(0).uniform(0, 6 * STEP, (9, 2))
    assert (list(again.networks), again.box) == (["car"], town.box)
    for mode in ("car", "bicycle"):
        one, other = (finish((n := finish(each.network(mode))).table(*[n.snap(places)] * 2)) for each in (town, again))
        assert np.array_equal(one, other)


@pytest.mark.parametrize("name", ["krems", "baltimore", "north-bayreuth", "liechtenstein"])
def test_real_towns_agree_with_osrm(benchmarks, name):
    if not (path := benchmarks / "streets" / f"{name}.osm.pbf").exists():
        pytest.skip(f"there is no {path}")
    reference = json.loads(path.with_name(f"{name}.reference.json").read_bytes())
    network = finish(town_of(path.read_bytes()).network("car"))
    anchors = network.snap(np.array(reference["points"]))
    for ours, key in zip(finish(network.table(anchors, anchors)), ("durations", "distances"), strict=True):
        theirs = np.array(reference[key])
        assert np.median(abs(ours[theirs > 0] / theirs[theirs > 0] - 1)) < 0.02
