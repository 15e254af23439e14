import itertools
import json
import math

import numpy as np
import pytest

from hormiga.colony.settings import RULES
from hormiga.method import PRESETS, Budget
from hormiga.routing.methods.ants import METHOD
from hormiga.routing.methods.ants.construction import Swarm
from hormiga.routing.methods.ants.graph import Graph
from hormiga.routing.methods.ants.local_search import LocalSearch
from hormiga.routing.methods.ants.moves import MOVES
from hormiga.routing.methods.ants.tours import Tours
from hormiga.routing.problem import Family, RoutingProblem, VehicleType
from hormiga.run import Run
from hormiga.text import InputError

pytestmark = pytest.mark.pyodide


def finished(problem, iterations=2, method="ants", seed=0, **parameters):
    run = Run(problem, method=method, iterations=iterations, seed=seed, parameters=parameters)
    run.advance(math.inf)
    return run


def town(stops, seed=0, capacity=math.inf, count=None, one_way=False, **fields):
    """Two families of which half is visited, and a third of the stops in none."""
    rng = np.random.default_rng(seed)
    third = stops // 3
    families = [Family(tuple(range(first, first + third)), (third + 1) // 2) for first in (1, third + 1) if third]
    roads = {"distances": rng.integers(0, 50, (stops + 1, stops + 1))} if one_way else {}
    return RoutingProblem(
        coordinates=rng.random((stops + 1, 2)) * 100,
        demand=rng.integers(0, 6, stops + 1),
        families=families,
        fleet=[VehicleType(capacity=capacity, count=count)],
        **roads,
        **fields,
    )


def surveyed(problem, **parameters):
    graph = Graph(problem, METHOD.configure(parameters))
    list(graph.survey())
    return graph


def walked(graph, ants=6):
    """Tours of ants that choose blindly."""
    rule = graph.parameters.make_rule(graph.distance.shape, 0.4, ants)
    steps = Swarm(graph, rule, rule.levels, np.random.default_rng(0)).build()
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("seed", range(16))
def test_tiny_instances_reach_the_proved_optimum(seed, preset):
    capacity, count = [(math.inf, 1), (9, None), (12, 2)][seed % 3]
    problem = town(seed // 2, seed, capacity, count, one_way=seed % 2 and count == 1, open_routes=seed % 6 == 3)
    assert finished(problem, 6, beta=1, neighbour_share=1, preset=preset).result().cost == pytest.approx(
        finished(problem, method="exhaustive").result().cost
    )


@pytest.mark.parametrize(("seed", "rule"), list(enumerate(RULES)))
def test_every_rule_gives_a_valid_plan_whose_cost_the_trace_knows(seed, rule):
    problem = town(30, seed, (math.inf, 25)[seed % 2], one_way=seed % 3 == 0, open_routes=seed > 3)
    run = finished(problem, rule=rule, or_opt=True, ants=6)
    assert run.result().status == "feasible"
    trace = json.loads(json.dumps(run.trace(), allow_nan=False))
    assert trace["series"]["best"] == pytest.approx(run.result().cost)
    assert trace["labels"].keys() == trace["series"].keys()
    assert max(level for _, _, level in trace["pheromone_edges"]) == 1
    assert sum(map(len, trace["current"])) == 20


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("one_way", [False, True])
@pytest.mark.parametrize("name", MOVES)
def test_each_move_shortens_tours_and_keeps_loads_and_families(name, one_way, preset):
    problem = town(45, capacity=12 if name == "exact_order" else 30, one_way=one_way)
    graph = surveyed(problem, neighbour_share=1, preset=preset)
    tours = Tours(graph, walked(graph))
    before, families = tours.lengths(), [sorted(graph.family[tour[tour > 0]]) for tour in tours.split()]
    origins = np.flatnonzero((tours.node > 0) & ((tours.end - tours.first <= 6) | (name != "exact_order")))
    assert MOVES[name](tours, origins, np.random.default_rng(0)).made > 0
    assert (tours.lengths() <= before).all()
    assert tours.lengths().sum() < before.sum()
    assert (tours.room(np.flatnonzero(tours.node)) >= 0).all()
    for tour, family in zip(tours.split(), families, strict=True):
        stops = tour[tour > 0]
        assert (sorted(graph.family[stops]), len(set(stops))) == (family, len(stops))


def test_the_published_search_leaves_no_reversal_or_relocation_that_would_help():
    graph = surveyed(town(24), preset="published", tour_rounds=100)
    tours = Tours(graph, walked(graph))
    list(LocalSearch(graph, np.random.default_rng(0)).improve(tours))
    for tour, length in zip(tours.split(), tours.lengths(), strict=True):
        for a, b in itertools.combinations(range(1, len(tour)), 2):
            paths = tour[a:b][::-1], np.roll(tour[a:b], 1), np.roll(tour[a:b], -1)
            others = Tours(graph, [np.concatenate((tour[:a], path, tour[b:])) for path in paths])
            assert others.lengths().min() >= length - 1e-6


def test_the_first_improvement_gains_less_than_the_best():
    def gain(first):
        graph = surveyed(town(24), reach=0, first_improvement=first)
        tours = Tours(graph, walked(graph, ants=20))
        before = tours.lengths()
        MOVES["two_opt"](tours, tours.starts + 5, np.random.default_rng(0))
        return before - tours.lengths()

    assert (gain(True) <= gain(False) + 1e-9).all()
    assert 0 < gain(True).sum() < gain(False).sum()


def test_random_swaps_price_only_their_tries():
    def priced(tries):
        graph = surveyed(town(24), reach=0, random_tries=tries)
        tours = Tours(graph, walked(graph, ants=1))
        return MOVES["swap"](tours, np.flatnonzero(tours.node), np.random.default_rng(0)).priced

    assert 0 < priced(2) <= 2 * 16
    assert priced(0) == 14 * 15  # of 16 stops, every pair that is not adjacent, from either end


def test_the_heuristic_runs_from_100_on_the_shortest_edge_to_1_on_the_longest():
    graph = surveyed(RoutingProblem(coordinates=[[0, 0], [1, 0], [4, 0]]), beta=1)
    assert graph.appeal[[0, 1, 0], [1, 2, 2]].tolist() == pytest.approx([100, 100 / 67, 1])


@pytest.mark.parametrize(("chance", "routes"), [(0, 1), (1, 2)])
def test_an_ant_with_no_neighbour_left_may_return_to_a_near_depot(chance, routes):
    places = [[0, 0], [10, 0], [11, 0], [-10, 0], [-11, 0]]
    problem = RoutingProblem(coordinates=places, demand=[0, 1, 1, 1, 1], fleet=[VehicleType(capacity=9)])
    graph = surveyed(problem, early_return=chance, neighbour_share=0.2)
    assert Tours(graph, walked(graph)).route_counts().tolist() == [routes] * 6


def test_the_search_ends_after_its_restarts():
    run = finished(town(3), 1000, max_patience=2, restarts=3)
    assert run.result().iterations == 12
    assert run.trace()["tables"][1]["rows"] == [[2, 2, 3]]


def test_a_fleet_that_cannot_be_packed_gives_a_partial_plan():
    fleet = [VehicleType(capacity=5, count=2)]
    run = finished(RoutingProblem(coordinates=np.eye(5, 2), demand=[0, 4, 2, 2, 2], fleet=fleet))
    assert run.result().status == "unknown"
    assert run.result().report.partial


def test_the_clock_does_not_steer_a_run_of_so_many_iterations():
    problem, parameters = town(24, capacity=20), METHOD.configure({"ants": 4, "restart_seconds": 1, "stop_seconds": 2})

    def last(clock, seed):
        *_, progress = METHOD.solver(problem, parameters, Budget(None, 3, clock), np.random.default_rng(seed), None)
        return progress.plan, progress.trace()

    assert last(itertools.count().__next__, 1) == last(lambda: 0, 1) != last(lambda: 0, 2)


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (town(3, close=[99] * 4), "time windows"),
        (town(3, objective="fleet"), "fleet objective"),
        (RoutingProblem(coordinates=np.zeros((2002, 2))), "at most 2000"),
    ],
)
def test_what_it_cannot_honour_is_refused(problem, reason):
    with pytest.raises(InputError, match=reason):
        finished(problem)
