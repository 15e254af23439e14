import numpy as np
import pytest
from tests.routing.search.mixes import depots_and_days, mix, replanned, scattered, searched

from hormiga.routing.check import check
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.routing.search import cross_exchange, phases, step
from hormiga.routing.search.cross_exchange import CrossExchange
from hormiga.routing.search.cyclic import exchange_ends
from hormiga.routing.search.fleets import downsized
from hormiga.routing.search.greedy import inserted_plan
from hormiga.routing.search.k_opt import k_opt
from hormiga.routing.search.neighbours import find_neighbours
from hormiga.routing.search.network import Network
from hormiga.routing.search.partition import RoutePool
from hormiga.routing.search.penalties import Fines, Penalties
from hormiga.routing.search.plans import Plans, Rules
from hormiga.routing.search.savings import first_plan
from hormiga.routing.search.stretches import permitted
from hormiga.run import Run

pytestmark = pytest.mark.pyodide
PENALTY = 3.0


def outcome(task):
    while True:
        try:
            next(task)
        except StopIteration as end:
            return end.value


@pytest.mark.parametrize(
    ("make", "seed"),
    [*((mix, seed) for seed in range(200, 208)), (replanned, 2), (depots_and_days, 0), (depots_and_days, 1)],
)
def test_a_lane_changes_the_cost_by_what_it_says(make, seed, monkeypatch):
    commit, gaps = step.commit, []

    def audited(plans, proposals, lanes, slack, chain, penalty, adds):
        lane = lanes[-1]
        alone = commit(plans, proposals, lanes[-1:], slack, chain, penalty, adds)
        if alone is not plans and not plans.missing[chain[lane]] and not alone.missing[chain[lane]]:
            penalised = 0 if penalty is None else PENALTY * (alone.overload.sum() - plans.overload.sum())
            gaps.append(alone.cost[chain[lane]] + penalised - plans.cost[chain[lane]] - proposals.change[lane])
        return commit(plans, proposals, lanes, slack, chain, penalty, adds)

    def fines(_, plans):
        return Fines(np.full(len(plans.first), PENALTY) if plans.rules.soft else None)

    monkeypatch.setattr(phases, "may_be_late", lambda _: False)  # lateness is only estimated
    monkeypatch.setattr(Penalties, "fines", fines)
    monkeypatch.setattr(step, "commit", audited)
    result = searched(make(seed, 25, split=False, objectives=("distance",)), 15)
    assert gaps or result.cost is None
    assert np.abs(gaps).max(initial=0) < 1e-6


@pytest.mark.parametrize("symmetric", [True, False])
def test_cold_k_opt_only_shortens_a_route(symmetric):
    rng = np.random.default_rng(1)
    distances = rng.random((60, 60))
    net = Network(RoutingProblem(distances=distances + distances.T * symmetric))
    near, plans = outcome(find_neighbours(net)), Plans.of(net, Rules(), [RoutingPlan((Route(tuple(range(1, 60))),))])
    costs = [plans.cost[0]]
    for _ in range(8):
        plans = k_opt(plans, near, 0.0, rng)
        costs.append(check(net.problem, plans.plan(0)).cost)
    assert sorted(plans.plan(0).routes[0].stops) == list(range(1, 60))
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0] / 3


@pytest.mark.parametrize("penalty", [None, 0.2])
@pytest.mark.parametrize(("symmetric", "open_routes"), [(True, False), (False, False), (True, True)])
def test_cold_cross_exchanges_only_make_a_plan_cheaper(symmetric, open_routes, penalty):
    rng = np.random.default_rng(2)
    distances = rng.random((62, 62))
    problem = RoutingProblem(
        distances=distances + distances.T * symmetric,
        depots=(0, 1),
        demand=rng.integers(1, 4, 62),
        fleet=(VehicleType(capacity=18, depot=0), VehicleType(capacity=19, depot=1)),
        open_routes=open_routes,
    )
    net = Network(problem)
    plan = RoutingPlan(tuple(Route(tuple(range(2 + r, 62, 10)), None, r % 2) for r in range(10)))
    near, plans = outcome(find_neighbours(net)), Plans.of(net, Rules(soft=bool(penalty)), [plan])
    costs = [plans.cost[0]]
    for _ in range(25):
        plans = CrossExchange(near, rng).exchange(plans, 0.0, 0.3, penalty and np.full(len(plans.first), penalty))
        costs.append(plans.cost[0] + (penalty or 0) * plans.overload.sum())
    assert sorted(stop for route in plans.plan(0).routes for stop in route.stops) == list(range(2, 62))
    assert penalty or check(problem, plans.plan(0)).valid
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < 0.6 * costs[0]


def timed(seed, stops=40, **fields):
    """Half of the stops have a tight window, and driving times differ from distances."""
    rng = np.random.default_rng(seed)
    tight = (rng.random(stops + 1) < 0.5) * (np.arange(stops + 1) > 0)
    opens, times = rng.integers(60, 700, stops + 1) * tight, 30 * rng.random((stops + 1, stops + 1))
    fields |= {"open": opens, "close": np.where(tight, opens + 60, 1000), "service": rng.integers(0, 9, stops + 1)}
    return scattered(stops, seed, durations=times + times.T * (seed % 2), **fields)


@pytest.mark.parametrize("seed", range(4))
def test_a_cross_exchange_is_permitted_if_the_checker_passes_it(seed):
    problem = timed(seed, fleet=(VehicleType(shift=500),))
    net, rng = Network(problem), np.random.default_rng(seed)
    near = outcome(find_neighbours(net))
    plans, verdicts = Plans.of(net, Rules(), [outcome(first_plan(net, near, rng))]), set()
    for _ in range(6):
        offers = cross_exchange._Round(plans, None, 10.0, rng).offers(near, 40, 30.0)
        offers = offers.only(rng.permutation(np.flatnonzero(offers.margin > 0))[:20])
        for index, verdict in enumerate(permitted(plans, offers).tolist()):
            valid = check(problem, offers.only(np.array([index])).applied(plans).plan(0)).valid
            assert verdict == valid or (offers.flipped and valid)
            verdicts.add(verdict)
    assert verdicts == {True, False}


@pytest.mark.parametrize(("seed", "fixed_cost", "open_routes"), [(0, 0, False), (1, 50, False), (2, 0, True)])
def test_cold_cyclic_exchanges_only_make_a_plan_cheaper(seed, fixed_cost, open_routes):
    problem = timed(seed, fleet=(VehicleType(capacity=50, fixed_cost=fixed_cost),), open_routes=open_routes)
    net, rng = Network(problem), np.random.default_rng(seed)
    near = outcome(find_neighbours(net))
    plans = Plans.of(net, Rules(2), [RoutingPlan(tuple(Route((stop,)) for stop in range(1, 41)))] * 2)
    costs = [plans.cost]
    for _ in range(40):
        plans = exchange_ends(plans, near, 0.0, None, rng)
        costs.append(plans.cost)
    assert all(check(problem, plans.plan(chain)).valid for chain in range(2))
    assert (np.diff(costs, axis=0) < 1e-9).all()
    assert (costs[-1] < 0.6 * costs[0]).all()


@pytest.mark.parametrize("seed", range(3))
def test_a_plan_by_insertion_keeps_every_rule(seed):
    problem = timed(seed, fleet=(VehicleType(capacity=50, count=9),), open_routes=seed == 2)
    assert check(problem, outcome(inserted_plan(Network(problem)))).valid


def test_a_nearly_empty_truck_gives_way_to_vans():
    fleet = (VehicleType(capacity=10, fixed_cost=100), VehicleType(capacity=200, fixed_cost=1500))
    problem = RoutingProblem(coordinates=[[0, 0], *[[5, 5]] * 4], demand=[0, 5, 5, 5, 5], fleet=fleet)
    net, truck = Network(problem), RoutingPlan((Route((1, 2, 3, 4), None, 1),))
    vans = outcome(downsized(net, outcome(find_neighbours(net)), truck))
    assert [route.vehicle for route in vans.routes] == [0, 0]
    assert check(problem, vans).valid


def test_a_search_that_overloads_routes_shows_better_plans_on_the_way_and_ends_without_overload(monkeypatch):
    rng, adapt, overloaded = np.random.default_rng(3), Penalties.adapt, []
    monkeypatch.setattr(Penalties, "adapt", lambda *given: overloaded.append(given[1].overload.any()) or adapt(*given))
    points, demand = 100 * rng.random((121, 2)), rng.integers(1, 60, 121)
    run = Run(RoutingProblem(coordinates=points, demand=demand, fleet=(VehicleType(capacity=100),)), iterations=80)
    costs = []
    while not run.done:
        run.advance(0)
        if run.progress.plan and len(overloaded) < 60:
            costs.append(check(run.problem, run.progress.plan).cost)
    assert any(overloaded)
    assert not overloaded[-1]
    assert costs[-1] < costs[0]


def test_neighbours_on_a_large_map_are_nearly_all_the_true_ones():
    problem = scattered(1400)
    found = outcome(find_neighbours(Network(problem))).after[1:200, :5]
    true = np.argsort(problem.distance(np.arange(1, 200)[:, None], np.arange(1, 1401)), axis=1)[:, 1:6] + 1
    assert (found == true).mean() > 0.98


def test_good_routes_of_two_plans_are_recombined():
    corners = [[10, 0], [0, 10], [-10, 0], [0, -10]]
    problem = RoutingProblem(coordinates=[[0, 0], *corners, *corners], fleet=(VehicleType(),))
    net = Network(problem)
    parents = [
        RoutingPlan(tuple(map(Route, routes)))
        for routes in ([(1, 5), (2, 6), (3, 4), (7, 8)], [(1, 2), (5, 6), (3, 7), (4, 8)])
    ]
    pool = RoutePool(net, np.random.default_rng(0))
    pool.collect(Plans.of(net, Rules(2), parents))
    better = check(problem, list(pool.recombine(Plans.of(net, Rules(), parents[:1]), np.inf))[-1])
    assert (better.valid, better.cost) == (True, 80)
