"""Each part of each colony shows in what the colony does. Local search is off, since it would hide them."""

from functools import partial
from itertools import islice

import numpy as np
import pytest

from hormiga.colony.rules import Walk
from hormiga.curriculum.methods import ants as curriculum_ants
from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import Course, CurriculumProblem, Limits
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


def curriculum(problem=COURSES, **settings):
    parameters = curriculum_ants.Parameters(**{"repeats": 0, "patience": 1.0} | settings)
    return curriculum_ants.CurriculumColony(Model(problem), parameters, Budget(seconds=1), np.random.default_rng(0))


def after(iterations, colony):
    list(colony.prepare())
    for _ in range(iterations):
        list(colony.iterate())
    return colony


def series(colony):
    return colony.progress().trace()["series"]


def learns(make):
    return series(after(30, make()))["mean"] < 0.8 * series(after(1, make()))["mean"]


def prefers_short_legs(make):
    blind = np.linalg.norm(TOUR.coordinates[:, None] - TOUR.coordinates, axis=-1).sum() / (TOUR.size - 1)
    return series(after(1, make()))["mean"] < 0.9 * blind


def shuns_full_terms(make):
    tight = CurriculumProblem(courses=[Course("a", 1), Course("b", 1)], terms=2, limits=Limits(max_courses=1))
    return (after(1, make(problem=tight, ants=300, move="none")).costs > 8).mean() < 0.35


def weakens_part_of_the_best_route(make):
    colony = after(1, make(mutation=0))
    return np.ptp(colony.rule.levels.ravel()[cells_of_the_best(colony)]) > 0


def evaporates_some_trails_twice(make):
    colony = after(1, make(evaporation=0.5))
    return colony.rule.levels.min() == pytest.approx(0.25 * colony.rule.initial)


def cells_of_the_best(colony):
    leader = colony.leader
    return leader.cells if isinstance(leader, Walk) else colony.graph.cells(leader.tour[:-1], leader.tour[1:])


def raises_trails_off_the_best_plan(make):
    colony = make(evaporation=1)
    return any(np.ptp(np.delete(after(1, colony).rule.levels, cells_of_the_best(colony))) > 0 for _ in range(10))


def levels_its_trails(make, **impatience):
    colony = make(**impatience)
    return any(np.ptp(colony.rule.levels) == 0 for _ in islice(colony.work(), 2000) if colony.iteration)


def restores_its_trails(make):
    colony = make(horizon=20, patience=0.1)
    return len({after(1, colony).rule.levels.tobytes() for _ in range(20)}) < 20


def improves_what_was_built(make, **searching):
    searched, built = after(1, make(**searching)), after(1, make())
    return series(searched)["iteration_best"] < series(built)["iteration_best"]


def keeps_every_leg_possible(make):
    levels = after(30, make()).rule.levels
    return levels.min() > 0.01 * levels.max()


# What each declared mechanism does, as a question about colonies from `make`.
EFFECTS = {
    routing: {
        "trails": learns,
        "heuristic": prefers_short_legs,
        "worst-ant": weakens_part_of_the_best_route,
        "mutation": raises_trails_off_the_best_plan,
        "restarts": partial(levels_its_trails, max_patience=2),
        "local-search": partial(improves_what_was_built, max_searched=5),
    },
    pareto: {
        "trails": learns,
        "heuristic": prefers_short_legs,
        "trail-floor": keeps_every_leg_possible,
        "restarts": partial(levels_its_trails, patience=2),
    },
    curriculum: {
        "trails": learns,
        "heuristic": shuns_full_terms,
        "worst-ant": evaporates_some_trails_twice,
        "mutation": raises_trails_off_the_best_plan,
        "restarts": restores_its_trails,
        "local-search": partial(improves_what_was_built, repeats=50),
    },
}
METHODS = {routing: routing_ants.METHOD, pareto: pareto_ants.METHOD, curriculum: curriculum_ants.METHOD}


@pytest.mark.parametrize(
    ("colony", "mechanism"),
    [
        pytest.param(colony, mechanism, id=f"{colony.__name__}-{mechanism.name}")
        for colony, method in METHODS.items()
        for mechanism in method.mechanisms
    ],
)
def test_each_declared_mechanism_has_its_effect_until_it_is_switched_off(colony, mechanism):
    effect = EFFECTS[colony][mechanism.name]
    assert effect(colony)
    assert not effect(lambda **settings: colony(**settings | mechanism.off))


def test_the_worst_route_loses_pheromone():
    punished, spared = (after(1, routing(punishment=punishment)) for punishment in (0.5, 0.0))
    worst = max(punished.ants, key=lambda ant: ant.length).tour
    lower = np.flatnonzero(punished.rule.levels < spared.rule.levels)
    assert len(lower)
    assert set(lower) <= set(punished.graph.cells(worst[:-1], worst[1:]))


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
