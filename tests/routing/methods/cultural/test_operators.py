"""Selection, crossover, mutation and repair, against the thesis's examples and against plain loops."""

import numpy as np
import pytest
from tests.routing.methods.windowed import finish, network_of, windowed

from hormiga.routing.check import check
from hormiga.routing.methods.cultural import operators
from hormiga.routing.methods.cultural.chromosomes import Chromosomes
from hormiga.routing.methods.cultural.repair import construct, repair
from hormiga.routing.problem import RoutingProblem, VehicleType

pytestmark = pytest.mark.pyodide


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def permutations(rng, count=40, genes=12):
    return rng.permuted(np.tile(np.arange(1, genes + 1), (count, 1)), axis=1)


def individual(*routes, copies=1):
    customers = [customer for route in routes for customer in route]
    vehicles = [number for number, route in enumerate(routes) for _ in route]
    return Chromosomes(np.array([customers] * copies), np.array([vehicles] * copies))


def line(stops, capacity=99, **fields):
    points, demand = [(x, 0) for x in range(stops + 1)], [0] + [1] * stops
    defaults = {"coordinates": points, "demand": demand, "fleet": [VehicleType(capacity=capacity)]}
    return network_of(RoutingProblem(**(defaults | fields)))


def repaired(network, *routes, displaced=()):
    mask = np.isin(np.arange(network.customers + 1), displaced)[None]
    return finish(repair(network, individual(*routes), mask)).routes(0)


@pytest.mark.parametrize("probability", [0, 0.7, 1])
def test_the_better_of_two_wins_with_the_given_probability(rng, probability):
    winners = [operators.tournament(np.array([5.0, 3.0]), probability, rng).item() for _ in range(400)]
    assert np.mean(winners) == pytest.approx(probability, abs=0.07)


def test_a_tournament_selects_half_and_nobody_twice(rng):
    winners = operators.tournament(rng.random(41), 0.7, rng)
    assert len(winners) == len(set(winners)) == 20


def test_pmx(rng):
    first, second, segments = permutations(rng), permutations(rng), operators.segments(rng, 40, 12)
    for child, one, other, segment in zip(operators.pmx(first, second, segments), first, second, segments, strict=True):
        replaced = dict(zip(one[segment], other[segment], strict=True))
        for gene, customer in enumerate(other):
            while not segment[gene] and customer in replaced:
                customer = replaced[customer]
            assert child[gene] == (one[gene] if segment[gene] else customer)


def test_order_crossover():
    first, second, segment = (
        np.array([[1, 2, 3, 4, 5, 6]]),
        np.array([[4, 6, 1, 3, 5, 2]]),
        np.arange(6)[None] // 2 == 1,
    )
    assert operators.order_crossover(first, second, segment).tolist() == [[6, 1, 3, 4, 5, 2]]


def test_heuristic_crossover(rng):
    first, second, cuts = permutations(rng), permutations(rng), operators.draw(rng, 12, 40)
    distance = rng.random((13, 13))
    children = finish(operators.heuristic_crossover(first, second, cuts, distance))
    for child, one, other, cut in zip(children.tolist(), first.tolist(), second.tolist(), cuts, strict=True):
        last = one[cut]
        for step, gene in enumerate([*range(cut, 12), *range(cut)]):
            if step:
                last = min(one[gene], other[gene], key=distance[last].item)
            for parent in (one, other):
                parent[parent.index(last)], parent[gene] = parent[gene], last
        assert child == one


def test_swap_mutation_changes_two_customers_and_no_vehicle(rng):
    before = individual([1, 2, 3], [4, 5], copies=30)
    after = operators.swap_mutation(before, rng)
    assert ((after.customers != before.customers).sum(axis=1) == 2).all()
    assert (np.sort(after.customers) == before.customers).all()
    assert (after.vehicles == before.vehicles).all()


def test_route_mutation_opens_a_last_route_if_a_vehicle_is_left(rng):
    before = individual([1, 2, 3], [4, 5, 6], copies=30)
    after = operators.route_mutation(before, 2, 3, rng)
    for *kept, new in map(after.routes, range(30)):
        assert kept == [[customer for customer in route if customer not in new] for route in before.routes(0)]
    assert {len(after.routes(row)[-1]) for row in range(30)} == {1, 2}
    assert operators.route_mutation(before, 2, 2, rng).routes(0) == before.routes(0)


def test_influence_copies_one_of_the_leaders_routes(rng):
    leaders = individual([6, 4], [1, 5, 2], [3], copies=30)
    after, genes = operators.influence(individual([1, 2, 3], [4, 5, 6], copies=30), leaders, rng)
    copied = [after.customers[row, genes[row]].tolist() for row in range(30)]
    assert all(route in after.routes(row) for row, route in enumerate(copied))
    assert set(map(tuple, copied)) == {(6, 4), (1, 5, 2), (3,)}
    assert (np.sort(after.customers) == np.arange(1, 7)).all()


def test_construction_takes_the_first_route_that_fits_as_in_figure_6_6():
    network = line(4, capacity=3, demand=[0, 1, 1, 2, 1], open=[0, 10, 30, 0, 20], close=[99, 11, 31, 99, 21])
    assert finish(construct(network, np.array([[1, 2, 3, 4]]))).routes(0) == [[1, 4, 2], [3]]


def test_the_thesis_inserts_on_the_first_leg_that_fits_however_long():
    network, order = line(4, capacity=3), np.array([[1, 3, 2, 4]])
    assert finish(construct(network, order, cheapest=False)).routes(0) == [[2, 3, 1], [4]]
    displaced = np.arange(5)[None] == 3
    assert finish(repair(network, individual([2, 1], [4, 3]), displaced, cheapest=False)).routes(0) == [[3, 2, 1], [4]]


def test_rotation_cuts_a_route_in_two():
    assert individual([1, 2, 3], [4, 5]).rotated(np.array([1])).routes(0) == [[2, 3], [4, 5], [1]]


def test_repair_evicts_the_late_before_it_looks_at_the_load():
    network = line(4, capacity=2, demand=[0, 1, 2, 1, 1], close=[99, 1, 7, 9, 99], service=[0, 5, 5, 5, 5])
    assert repaired(network, [1, 2, 3], [4]) == [[1], [3, 4], [2]]  # 3 would be on time without 2, which only overloads


def test_repair_leaves_a_feasible_individual_alone():
    assert repaired(line(4), [3, 1], [4, 2]) == [[3, 1], [4, 2]]


def test_repair_first_sorts_a_late_route_by_the_middle_of_its_windows():
    assert repaired(line(3, open=[0, 30, 0, 10], close=[99, 40, 25, 12]), [1, 2, 3]) == [[3, 2, 1]]


def test_repair_evicts_whoever_is_still_late_and_opens_a_route_only_if_it_must():
    network = line(3, close=[99, 1, 2, 99], service=[0, 5, 5, 5])
    assert repaired(network, [1, 2], [3]) == [[1], [2, 3]]
    assert repaired(network, [1, 2, 3]) == [[1, 3], [2]]


def test_repair_moves_an_overload():
    assert list(map(set, repaired(line(4, capacity=2), [1, 2, 3], [4]))) == [{1, 2}, {3, 4}]


def test_a_displaced_customer_goes_where_it_adds_least():
    assert list(map(set, repaired(line(4), [1, 3], [2, 4], displaced=[3]))) == [{1}, {2, 3, 4}]


@pytest.mark.parametrize("seed", range(3))
def test_every_individual_is_feasible_and_its_fitness_is_its_distance(rng, seed):
    problem = windowed(seed)
    network = network_of(problem)
    founders = finish(construct(network, permutations(rng, 15)))
    scrambled = Chromosomes(permutations(rng, 15), founders.vehicles)
    population = Chromosomes.joined([founders, finish(repair(network, scrambled, rng.random((15, 13)) < 0.3))])
    reports = [check(problem, network.plan(population.routes(row))) for row in range(30)]
    assert all(report.valid for report in reports)
    assert population.distances(network).tolist() == pytest.approx([report.distance for report in reports])
    assert population.fleet_sizes().tolist() == [report.vehicles for report in reports]
