"""Each part of each colony shows in what the colony does. Local search is off, since it would hide them."""

import numpy as np
import pytest

from hormiga.curriculum.methods import ants as curriculum_ants
from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import Course, CurriculumProblem
from hormiga.method import Budget
from hormiga.routing.methods import ants as routing_ants
from hormiga.routing.methods import pareto_ants
from hormiga.routing.problem import RoutingProblem, VehicleType

TOUR = RoutingProblem(coordinates=np.random.default_rng(0).uniform(0, 100, (16, 2)), fleet=[VehicleType(count=1)])
COURSES = CurriculumProblem(courses=[Course(str(index), 3 + index**2 % 17) for index in range(18)], terms=6)


def routing(**settings):
    parameters = routing_ants.Parameters(**{"max_searched": 0, "neighbour_share": 1.0, "beta": 1.0} | settings)
    return routing_ants.RoutingColony(TOUR, parameters, Budget(iterations=100), np.random.default_rng(0))


def pareto(**settings):
    parameters = pareto_ants.Parameters(**{"beta_distance": 0.5, "beta_time": 0.5, "persistence": 0.7} | settings)
    return pareto_ants.ParetoColony(TOUR, parameters, np.random.default_rng(0))


def curriculum(**settings):
    parameters = curriculum_ants.Parameters(**{"repeats": 0, "patience": 1.0} | settings)
    return curriculum_ants.CurriculumColony(Model(COURSES), parameters, Budget(seconds=1), np.random.default_rng(0))


def after(iterations, colony):
    list(colony.prepare())
    for _ in range(iterations):
        list(colony.iterate())
    return colony


def series(colony):
    return colony.progress().trace()["series"]


@pytest.mark.parametrize("colony", [routing, pareto, curriculum])
def test_ants_that_follow_pheromone_learn(colony):
    guided, blind = (series(after(30, colony(alpha=alpha)))["mean"] for alpha in (1.0, 0.0))
    assert guided < 0.8 * blind


def test_the_worst_route_loses_pheromone():
    punished, spared = (after(1, routing(punishment=punishment)) for punishment in (0.5, 0.0))
    worst = max(punished.ants, key=lambda ant: ant.length).tour
    lower = np.flatnonzero(punished.rule.levels < spared.rule.levels)
    assert len(lower)
    assert set(lower) <= set(punished.graph.cells(worst[:-1], worst[1:]))


def test_the_worst_curriculum_evaporates_twice():
    colony = after(1, curriculum(evaporation=0.5, ants=2))
    shares = colony.rule.levels / colony.rule.initial
    assert shares.min() == pytest.approx(0.25)
    assert np.median(shares) == pytest.approx(0.5)


def test_route_trails_mutate():
    mutated, plain = (after(1, routing(mutation=chance)).rule.levels for chance in (1.0, 0.0))
    assert (mutated > plain).any()


def test_curriculum_trails_mutate_both_ways():
    mutated, plain = (after(2, curriculum(mutation_strength=strength)).rule.levels for strength in (0.5, 0.0))
    assert (mutated > plain).any()
    assert (mutated < plain).any()


def test_a_restart_forgets_the_trails_and_the_leader_but_not_the_best_plan():
    colony = after(1, routing(max_patience=2))
    for _ in range(50):
        assert np.ptp(colony.rule.levels) > 0
        list(colony.iterate())
        if colony.restarts:
            break
    assert np.ptp(colony.rule.levels) == 0
    list(colony.iterate())
    assert series(colony)["best"] == series(colony)["iteration_best"] > colony.best.length


def test_a_new_curriculum_colony_takes_over_at_the_horizon():
    learned, renewed = (series(after(iterations, curriculum(horizon=30))) for iterations in (30, 31))
    assert renewed["mean"] > 1.2 * learned["mean"]
    assert renewed["best"] == renewed["iteration_best"] > learned["best"]
