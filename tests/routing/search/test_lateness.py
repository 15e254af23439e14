"""Routes that are late for a while, at a price."""

import numpy as np
import pytest
from tests.routing.search.mixes import scattered, searched
from tests.routing.search.test_moves import outcome

from hormiga.routing.check import check
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import VehicleType
from hormiga.routing.search import step
from hormiga.routing.search.anneal import Annealer
from hormiga.routing.search.first import first_plans
from hormiga.routing.search.neighbours import find_neighbours
from hormiga.routing.search.network import Network
from hormiga.routing.search.penalties import Fines
from hormiga.routing.search.plans import Plans, Rules
from hormiga.routing.search.savings import first_plan

pytestmark = pytest.mark.pyodide
FREE = (VehicleType(),)


def windowed(seed, stops=40, fleet=FREE, width=90):
    rng = np.random.default_rng(seed)
    opens = rng.integers(100, 700, stops + 1) * (np.arange(stops + 1) > 0)
    close = np.where(opens > 0, opens + width, 1000)
    return scattered(stops, seed, open=opens, close=close, service=rng.integers(0, 9, stops + 1), fleet=fleet)


def lateness_by_driving(problem, stops):
    now = late = 0.0
    for origin, target in zip((0, *stops), (*stops, 0), strict=True):
        now = max(now + problem.service[origin] * (origin > 0) + problem.distance(origin, target), problem.open[target])
        late, now = late + max(0.0, now - problem.close[target]), min(now, problem.close[target])
    return late


@pytest.mark.parametrize("seed", range(3))
def test_lateness_counts_once_and_leaves_a_punctual_timetable(seed):
    problem, order = windowed(seed), np.random.default_rng(seed).permutation(np.arange(1, 41))
    routes = [tuple(part.tolist()) for part in np.split(order, (1, 3, 8, 21))]
    plans = Plans.of(Network(problem), Rules(tardy=True), [RoutingPlan(tuple(map(Route, routes)))])
    assert plans.lateness[1:6] == pytest.approx([lateness_by_driving(problem, stops) for stops in routes], abs=1e-4)
    assert plans.strained[1:6].tolist() == (plans.lateness[1:6] > 0).tolist()
    for first, last in zip(plans.first, plans.last + 1, strict=True):
        assert (np.maximum.accumulate(plans.earliest[first:last]) <= plans.latest[first:last] + 1e-6).all()


@pytest.mark.parametrize("seed", range(3))
def test_a_lane_pays_when_it_makes_a_route_late(seed, monkeypatch):
    net, rng, paid = Network(windowed(seed)), np.random.default_rng(seed), []
    near = outcome(find_neighbours(net))
    plans, commit = Plans.of(net, Rules(tardy=True), [outcome(first_plan(net, near, rng))]), step.commit

    def audited(plans, proposals, lanes, *rest):
        for lane in lanes[-15:]:
            alone = commit(plans, proposals, np.array([lane]), *rest)
            paid.append((proposals.change[lane] - (alone.cost[0] - plans.cost[0]), alone.lateness.sum()))
        return plans

    monkeypatch.setattr(step, "commit", audited)
    fines = Fines(time=np.ones(len(plans.first)))
    for _ in range(4):
        outcome(step.Stepper(net, near, rng).step(plans, 300.0, 20.0, np.full(net.size, net.omission), fines))
    fine, late = np.array(paid).T
    assert (late > 0).any()
    assert (fine[late > 1e-3] > 0).all()
    assert np.median(np.abs(fine - late)[late > 0]) < 1e-3


@pytest.mark.parametrize(
    "fleet", [FREE, (VehicleType(fixed_cost=1e9),), (VehicleType(capacity=60), VehicleType(capacity=40))]
)
def test_chains_run_late_but_the_best_plan_never_does(fleet, monkeypatch):
    problem, held, hold = windowed(5, fleet=fleet), [], Annealer.hold

    def watched(annealer, plans):
        hold(annealer, plans)
        held.append((plans.lateness.any(), annealer.record.plan))

    monkeypatch.setattr(Annealer, "hold", watched)
    result = searched(problem, 40)
    assert any(late for late, _ in held)
    assert all(check(problem, plan).valid for plan in {plan for _, plan in held})
    assert result.cost < check(problem, held[0][1]).cost


def test_the_first_plan_serves_all_where_savings_run_out_of_vehicles():
    rng, free = np.random.default_rng(0), Network(windowed(0, 260, width=150))
    near = outcome(find_neighbours(free))
    vehicles = len(outcome(first_plan(free, near, rng)).routes) - 1
    capacity = free.demand.sum() / (0.8 * vehicles)  # so that they are not half empty
    net = Network(windowed(0, 260, (VehicleType(count=vehicles, capacity=capacity),), 150))
    assert not check(net.problem, outcome(first_plan(net, near, rng))).valid
    assert check(net.problem, outcome(first_plans(net, near, rng))[0]).valid
