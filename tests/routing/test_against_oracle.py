"""Random mixes of every rule, against a second reading of the rules and against trying every plan.

HORMIGA_MIXES sets how many.
"""

import itertools
import math
import os
from dataclasses import replace

import numpy as np
import pytest
from tests.routing import oracle
from tests.routing.search.mixes import RULES, replanned

from hormiga.routing.check import check, check_route
from hormiga.routing.explain import explain, hopeless
from hormiga.routing.methods.exhaustive import METHOD, is_quick
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import Family, Profile, RoutingProblem, VehicleType
from hormiga.run import Run

pytestmark = pytest.mark.pyodide

SEEDS = range(int(os.environ.get("HORMIGA_MIXES", 20)))


def awkward(seed, stops, **options):
    """A day part done, with locks on one end of a shipment, goods left on board, and roads that only some may use."""
    base, rng = replanned(seed, stops, **options), np.random.default_rng([seed, 3])
    size, fleet, status, locks = base.size, list(base.fleet), list(base.status), list(base.vehicle)
    fields = {"hour": float(rng.choice((60, 60, 3600))), "loaded": base.loaded.copy()}

    def a_vehicle():
        return (base.vehicle_name(int(rng.integers(len(fleet)))),)

    for shipment in base.shipments:
        if rng.random() < 0.5:
            status[shipment.pickup] = str(rng.choice(("done", "done", "done", "cancelled")))
            locks[rng.choice((shipment.pickup, shipment.drop))] = a_vehicle()
    for place in np.flatnonzero((base.partner < 0) & (rng.random(size) < 0.5)):
        if status[place]:
            fields["loaded"][place], locks[place] = True, a_vehicle()
    if rng.random() < 0.2:
        fleet[-1] = replace(fleet[-1], sealed=True)
    if rng.random() < 0.3:  # free roads, missing ones and short cuts, apart for each measure
        matrices = [rng.choice((0, 1, 3, 20, 45, math.inf), (size, size)) for _ in range(3)]
        if base.profiles:
            fields["profiles"] = {"0": Profile(*matrices)}
        else:
            fields |= {"distances": matrices[0], "durations": matrices[1]}
    return replace(base, **fields, fleet=fleet, status=status, vehicle=locks)


def solved(problem, method):
    run = Run(problem, method=method, iterations=1)
    while not run.done:
        run.advance()
    return run.result()


def assert_proof_holds(problem, method):
    best, result = oracle.best_rank(problem), solved(problem, method)
    if best is None:
        assert result.status == "infeasible"
    else:
        assert result.status == ("feasible" if result.report.missing else "optimal")
        assert result.report.rank == pytest.approx(best, abs=1e-4)


def assert_timetable_holds(problem, report):
    """The times that are reported can be driven, and are the ones that keep the windows."""
    vehicle, clock = problem.fleet[report.vehicle], report.departure
    assert [rest.index for rest in report.breaks] == list(range(len(vehicle.breaks)))
    for rest, wanted in zip(report.breaks, vehicle.breaks, strict=True):
        assert any(opens - 1e-6 <= rest.start <= closes + 1e-6 for opens, closes in wanted.windows)
        assert rest.on_duty or not report.departure - rest.duration + 1e-6 < rest.start < report.finish - 1e-6
    for position, (drive, call) in enumerate(zip(report.drives, [*report.calls, None], strict=True)):
        driven = 0.0
        for rest in (rest for rest in report.breaks if rest.on_duty and rest.position == position):
            assert rest.start >= clock + rest.driven - driven - 1e-6
            clock, driven = rest.start + rest.duration, rest.driven
        assert (call.arrival if call else report.finish) == pytest.approx(clock + drive - driven)
        if call:
            assert any(opens <= call.start <= closes + 1e-6 for opens, closes in problem.windows_of(call.index))
            clock = call.departure


@pytest.mark.parametrize("seed", SEEDS)
def test_the_checker_judges_a_route_as_the_oracle_does(seed):
    problem, rng = awkward(seed, 4, chance=0.4, split=False), np.random.default_rng(seed)
    for vehicle in range(len(problem.fleet)):
        routes = list(oracle.routes(problem, vehicle))
        for stops in (routes[at] for at in rng.permutation(len(routes))[:12]):
            verdict, (report, faults) = (
                oracle.judge(problem, vehicle, stops),
                check_route(problem, Route(stops, None, vehicle)),
            )
            assert (verdict is None) == bool(faults), (stops, faults)
            if verdict:
                assert (report.cost, report.duration) == pytest.approx(verdict, abs=1e-6)
                assert_timetable_holds(problem, report)
                others = replace(problem, serve="most", families=())
                route = (frozenset(stops) - set(problem.depots), vehicle, *verdict)
                rank = check(others, RoutingPlan((Route(stops, None, vehicle),))).rank
                assert rank == pytest.approx(oracle.rank(others, [route]), abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_enumeration_finds_the_best_plan_or_proves_that_there_is_none(seed):
    problem = awkward(seed, 4, rules=[rule for rule in RULES if rule in METHOD.features], split=False)
    objective = "distance" if problem.objective == "even" else problem.objective
    fleet = [replace(vehicle, trips=1) for vehicle in problem.fleet]
    problem = replace(problem, fleet=fleet, objective=objective, sequence=None, usual=None)
    if seed % 3 == 0:  # with nothing to limit the amounts, a second visit is only a short cut
        fleet = [replace(vehicle, capacity=math.inf, more_capacity=()) for vehicle in fleet]
        problem = replace(problem, fleet=fleet, split=True, families=(), collections="mixed")
    assert_proof_holds(problem, "auto" if seed % 4 == 0 and is_quick(problem) else "exhaustive")


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 4])
def test_a_tour_without_a_depot_is_proved_too(seed):
    rng = np.random.default_rng(seed)
    families = [Family(members, int(rng.integers(3))) for members in ((0, 1), (2, 3))]
    problem = RoutingProblem(
        distances=rng.choice((0, 1, 3, 20, math.inf), (4, 4)),
        depots=(),
        fleet=[VehicleType(count=1, depot=None)],
        families=families[: rng.choice((0, 1, 2, 2))],
        serve=str(rng.choice(("all", "most"))),
    )
    assert_proof_holds(problem, "auto")


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_is_proved_impossible_that_can_be_done(seed):
    problem = awkward(seed, 3, split=bool(seed % 2))
    for vehicle in range(len(problem.fleet)) if hopeless(problem) else ():
        tried = (stops for stops in oracle.routes(problem, vehicle) if hopeless(problem).keys() & set(stops))
        assert not any(map(oracle.judge, itertools.repeat(problem), itertools.repeat(vehicle), tried))
    assert not explain(problem) or oracle.best_rank(problem) is None


def tightened(problem, report):
    """The problem with no slack left: every limit is what this plan takes, and only its stops are wanted."""

    def snug(index, vehicle):
        routes = [route for route in report.routes if route.vehicle == index]
        if not routes:
            return replace(vehicle, count=0)
        capacity, *more = np.max([route.peak for route in routes], axis=0).tolist()
        limits = {"shift": "duration", "max_distance": "distance", "max_driving": "driving"}
        limits |= {} if vehicle.breaks else {"close": "finish"}
        return replace(
            vehicle,
            count=len(routes),
            capacity=capacity,
            more_capacity=tuple(more),
            max_stops=max(len(route.visits) for route in routes),
            trips=max(len(route.reloads) for route in routes) + 1,
            **{limit: max(1e-9, *(getattr(route, name) for route in routes)) for limit, name in limits.items()},
        )

    close, visited = problem.close.copy(), np.zeros(problem.size, bool)
    for visit in sorted((visit for route in report.routes for visit in route.visits), key=lambda visit: visit.start):
        close[visit.index], visited[visit.index] = visit.start, True
    fleet = list(itertools.starmap(snug, enumerate(problem.fleet)))
    return replace(problem, fleet=fleet, close=close, optional=~visited, serve="all")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_plan_that_meets_every_limit_exactly_is_not_proved_impossible(seed):
    problem, rng = replace(awkward(seed, 4), families=(), split=bool(seed % 2)), np.random.default_rng(seed)
    loose = dict.fromkeys(("capacity", "shift", "max_distance", "max_driving"), math.inf) | {"count": None}
    problem = replace(problem, fleet=[replace(v, **loose) for v in problem.fleet], loaded=None, shipments=problem.pairs)
    routes, visits = [], np.zeros(problem.size, int)
    for vehicle in rng.integers(len(problem.fleet), size=3).tolist():
        orders = list(oracle.routes(problem, vehicle))
        for stops in (orders[at] for at in rng.permutation(len(orders))[:12]):
            is_free = (problem.splittable | (visits == 0))[list(stops)].all()
            if is_free and not check_route(problem, Route(stops, None, vehicle))[1]:
                routes.append((stops, vehicle))
                visits[list(stops)] += problem.is_stop[list(stops)]
                break
    shares = problem.demand / np.maximum(visits, 1)
    plan = RoutingPlan(tuple(Route(stops, tuple(shares[list(stops)]), vehicle) for stops, vehicle in routes))
    tight = tightened(problem, check(problem, plan))
    assert check(tight, plan).valid
    assert not explain(tight)
    assert not visits[list(hopeless(tight))].any()
