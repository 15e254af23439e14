"""Each operator's moves, against the checker and against plain loops."""

import itertools

import numpy as np
import pytest
from tests.routing.methods.windowed import finish, network_of, windowed

from hormiga import pacing
from hormiga.routing.check import check
from hormiga.routing.methods.tabu.layout import Layout
from hormiga.routing.methods.tabu.operators import OPERATORS
from hormiga.routing.methods.tabu.parameters import Parameters
from hormiga.routing.methods.tabu.solution import Solution, greedy_start
from hormiga.routing.problem import RoutingProblem, VehicleType

pytestmark = pytest.mark.pyodide


def moves_of(name, solution, near=True, forbidden=(), reordering="always"):
    """Every feasible move, as (change, whether it is tabu, move)."""
    nodes = len(solution.network.places)
    tabu = np.zeros((len(solution.routes), nodes), dtype=bool)
    for pair in forbidden:
        tabu[pair] = True
    layout = Layout(solution, Parameters(reordering=reordering), np.full((nodes, nodes), near), tabu)
    return [
        (block.change[index], block.tabu[index], block.build(index))
        for block in OPERATORS[name](layout)
        if block is not None
        for index in np.flatnonzero(np.isfinite(block.change))
    ]


def start_of(problem):
    return finish(greedy_start(network_of(problem)))


def on_a_line(routes, capacity):
    """Customer c stands at x = c, and is owed what the routes bring."""
    demand = np.bincount(*zip(*itertools.chain(*routes), strict=True))
    points = [(x, 0) for x in range(len(demand))]
    problem = RoutingProblem(coordinates=points, demand=demand, fleet=[VehicleType(capacity=capacity)], split=True)
    return Solution.of(network_of(problem), routes)


@pytest.mark.parametrize("name", OPERATORS)
def test_moves_are_valid_and_cost_what_they_say(name):
    seen = 0
    for seed in range(3):
        problem = windowed(seed, stops=10, split=True)
        solution = start_of(problem)
        for change, _, move in moves_of(name, solution):
            report = check(problem, solution.changed(move.routes).plan())
            assert report.violations == ()
            if all(len(dict(route)) == len(route) for route in move.routes.values()):
                assert report.distance - solution.distance == pytest.approx(change, abs=1e-8)
            else:  # two visits became one, which can only be shorter
                assert report.distance - solution.distance <= change + 1e-8
            seen += 1
    assert seen


@pytest.mark.parametrize("name", OPERATORS)
def test_small_blocks_hold_the_same_moves(name, monkeypatch):
    solution = start_of(windowed(0, split=True, capacity=40))
    whole = sorted(map(repr, moves_of(name, solution)))
    monkeypatch.setattr(pacing, "BLOCK", 12)
    assert sorted(map(repr, moves_of(name, solution))) == whole != []


def insertions(route, visit):
    return [[*route[:leg], visit, *route[leg:]] for leg in range(len(route) + 1)]


def neighbours(name, one, other):
    """Groups of changes to two routes. The best of each group is one move."""
    for i, visit in enumerate(one):
        rest = one[:i] + one[i + 1 :]
        if name == "relocate":
            yield [(rest, longer) for longer in insertions(other, visit)]
        for j, partner in enumerate(other):
            if name == "exchange":
                yield itertools.product(insertions(rest, partner), insertions(other[:j] + other[j + 1 :], visit))
            if name == "two-opt-star":
                yield [(one[: i + 1] + other[j + 1 :], other[: j + 1] + one[i + 1 :])]


@pytest.mark.parametrize("name", ["relocate", "exchange", "two-opt-star"])
def test_no_move_between_routes_is_missed(name):
    solution, expected = start_of(windowed(4, capacity=40)), set()
    for (k, one), (m, other) in itertools.permutations(enumerate(solution.routes), 2):
        for group in neighbours(name, one, other):
            fitting = (pair for pair in group if all(sum(dict(route).values()) <= 40 for route in pair))
            results = filter(None, (solution.changed({k: a, m: b}) for a, b in fitting))
            expected.add(round(min((result.distance for result in results), default=np.inf) - solution.distance, 6))
    found = {round(change, 6) for change, _, move in moves_of(name, solution) if len(move.routes) == 2}
    assert found - {0} == expected - {0, np.inf} != set()


@pytest.mark.parametrize("name", OPERATORS)
def test_a_move_is_tabu_when_it_brings_a_customer_back(name):
    solution = start_of(windowed(0, split=True, capacity=40))
    moves = moves_of(name, solution)
    assert not any(tabu for _, tabu, _ in moves)
    everything = itertools.product(range(len(solution.routes)), range(1, 13))
    assert all(tabu for _, tabu, _ in moves_of(name, solution, forbidden=everything))
    assert moves
    for _, _, move in moves:
        assert move.departures
        assert all(route in move.routes and who in dict(solution.routes[route]) for route, who in move.departures)


def test_tabu_names_one_route_and_one_customer():
    solution = on_a_line([[(1, 1)], [(2, 1)], [(3, 1)]], capacity=9)
    barred = [move.routes for _, tabu, move in moves_of("relocate", solution, forbidden=[(2, 1)]) if tabu]
    assert barred == [{0: [], 2: [(1, 1), (3, 1)]}]


@pytest.mark.parametrize("name", OPERATORS)
def test_no_move_without_neighbours(name):
    solution = on_a_line([[(1, 3), (2, 1)], [(2, 2), (3, 4)], [(4, 1), (5, 1)]], capacity=9)
    assert moves_of(name, solution)
    assert not moves_of(name, solution, near=False)


def test_relocate_offers_only_the_first_empty_route():
    solution = on_a_line([[], [(1, 1), (2, 1)], []], capacity=9)
    assert {route for *_, move in moves_of("relocate", solution) for route in move.routes} == {0, 1}


def test_relocate_ends_a_split():
    solution = on_a_line([[(1, 2), (2, 1)], [(2, 2)]], capacity=5)
    results = [solution.changed(move.routes).routes for *_, move in moves_of("relocate", solution)]
    assert [[(1, 2), (2, 3)], []] in results


def test_reordering_must_shorten_a_route_unless_it_is_the_only_one():
    def changes(routes, reordering):
        return [change for change, *_ in moves_of("relocate", on_a_line(routes, 4), reordering=reordering)]

    crossed, full = [(2, 1), (1, 1), (3, 1), (4, 1)], [(5, 4)]
    assert max(changes([crossed, full], "improving")) < 0 <= max(changes([crossed, full], "always"))
    assert changes([crossed], "improving") == changes([crossed], "always")


def test_relocate_split_moves_the_split_to_another_customer():
    solution = on_a_line([[(1, 4), (2, 1)], [(2, 2), (3, 3)]], capacity=5)
    results = [list(map(dict, move.routes.values())) for *_, move in moves_of("relocate-split", solution)]
    assert [{1: 4, 3: 1}, {2: 3, 3: 2}] in results


def test_split_client_fills_the_other_routes_in_their_order():
    solution = on_a_line([[(1, 4)], [(2, 3)], [(3, 4)], [(4, 1)]], capacity=5)
    (move,) = (move for *_, move in moves_of("split-client", solution) if move.departures == [(0, 1)])
    assert [dict(route).get(1) for route in solution.changed(move.routes).routes] == [None, 2, 1, 1]


def test_merge_passes_whoever_fits_to_the_first_leg():
    solution = on_a_line([[(1, 2)], [(2, 1), (3, 3), (4, 1)]], capacity=5)
    ((_, _, move),) = moves_of("merge", solution)
    assert move.routes == {0: [(4, 1), (2, 1), (1, 2)], 1: [(3, 3)]}
    assert move.departures == [(1, 2), (1, 4)]
