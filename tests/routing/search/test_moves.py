import numpy as np
import pytest
from tests.routing.search.mixes import mix, scattered, searched

from hormiga.routing.check import check
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.routing.search import step
from hormiga.routing.search.neighbours import find_neighbours
from hormiga.routing.search.network import Network
from hormiga.routing.search.partition import RoutePool
from hormiga.routing.search.tour import Rules, Tour
from hormiga.routing.search.turns import turn

pytestmark = pytest.mark.pyodide


def outcome(task):
    while True:
        try:
            next(task)
        except StopIteration as end:
            return end.value


@pytest.mark.parametrize("seed", range(200, 210))
def test_a_lane_changes_the_cost_by_what_it_says(seed, monkeypatch):
    commit, gaps = step.commit, []

    def audited(tour, lanes, chain, removed, crossed, proposals, adds):
        lane = lanes[-1]
        alone = commit(tour, lanes[-1:], chain, removed, crossed, proposals, adds)
        if alone is not tour and not tour.missing[chain[lane]] and not alone.missing[chain[lane]]:
            gaps.append(alone.cost[chain[lane]] - tour.cost[chain[lane]] - proposals.change[lane])
        return commit(tour, lanes, chain, removed, crossed, proposals, adds)

    monkeypatch.setattr(step, "commit", audited)
    result = searched(mix(seed, 25, split=False, objectives=("distance",)), 15)
    assert gaps or result.cost is None
    assert np.abs(gaps).max(initial=0) < 1e-6


@pytest.mark.parametrize("symmetric", [True, False])
def test_cold_turns_only_shorten_a_tour(symmetric):
    rng = np.random.default_rng(1)
    distances = rng.random((60, 60))
    net = Network(RoutingProblem(distances=distances + distances.T * symmetric))
    near, tour = outcome(find_neighbours(net)), Tour.of(net, Rules(), [RoutingPlan((Route(tuple(range(1, 60))),))])
    costs = [tour.cost[0]]
    for _ in range(8):
        tour = turn(tour, near, 0.0, rng)
        costs.append(check(net.problem, tour.plan(0)).cost)
    assert sorted(tour.plan(0).routes[0].stops) == list(range(1, 60))
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0] / 3


def test_neighbours_on_a_large_map_are_nearly_all_the_true_ones():
    problem = scattered(1400)
    found = outcome(find_neighbours(Network(problem))).after[1:200, :5]
    true = np.argsort(problem.distance(np.arange(1, 200)[:, None], np.arange(1, 1401)), axis=1)[:, 1:6] + 1
    assert (found == true).mean() > 0.98


def test_good_routes_of_two_plans_are_recombined():
    corners = [[10, 0], [0, 10], [-10, 0], [0, -10]]
    problem = RoutingProblem(coordinates=[[0, 0], *corners, *corners], fleet=(VehicleType(),))
    net = Network(problem)
    plans = [
        RoutingPlan(tuple(map(Route, routes)))
        for routes in ([(1, 5), (2, 6), (3, 4), (7, 8)], [(1, 2), (5, 6), (3, 7), (4, 8)])
    ]
    pool = RoutePool(net, np.random.default_rng(0))
    pool.collect(Tour.of(net, Rules(2), plans))
    better = check(problem, list(pool.recombine(Tour.of(net, Rules(), plans[:1]), np.inf))[-1])
    assert (better.valid, better.cost) == (True, 80)
