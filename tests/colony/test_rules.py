import numpy as np
import pytest

from hormiga.colony import rules
from hormiga.colony.rules import Walk
from hormiga.colony.settings import RULES, RuleSettings

pytestmark = pytest.mark.pyodide

COMMON = ((2, 3), 0.5, 3)  # shape, evaporation, ants
BEST = Walk(np.array([0, 3]), 8.0)
WALKS = [Walk(np.array([1, 3]), 4.0), Walk(np.array([1, 4]), 2.0), Walk(np.array([2, 3]), 1.0)]


@pytest.mark.parametrize(
    ("rule", "levels"),
    [
        (rules.AntSystem(*COMMON), [5, 11, 6, 10, 7, 5]),
        (rules.ElitistAntSystem(*COMMON, 2), [21, 11, 6, 26, 7, 5]),
        (rules.RankBased(*COMMON, 3), [29, 15, 5, 37, 7, 5]),
        (rules.ColonySystem(*COMMON, 0.9, 0.1), [9, 10, 10, 9, 10, 10]),
        (rules.MaxMin(*COMMON, 0.81), [5, 9, 5, 9, 5, 5]),
        (rules.BestWorst(*COMMON), [9, 5, 2.5, 9, 5, 5]),
        (rules.BestWorst(*COMMON, all_deposit=True), [9, 8, 2.75, 11.5, 6, 5]),
        (rules.ScaledBestWorst(*COMMON, 1.5, 0.5), [17, 5, 4.5, 16.5, 5, 5]),
    ],
    ids=lambda value: type(value).__name__,
)
def test_one_update_as_worked_out_on_paper(rule, levels):
    rule.levels.fill(10.0)
    rule.update(WALKS, BEST)
    assert rule.levels.ravel().tolist() == pytest.approx(levels)


def test_each_name_makes_its_own_rule():
    assert len({type(RuleSettings(rule=name).make_rule(*COMMON)) for name in RULES}) == len(RULES)


def test_max_min_starts_at_its_ceiling_and_fades_to_its_floor():
    rule = rules.MaxMin((10, 10), 0.5, 1, 0.05)
    rule.reset(BEST.quality)
    assert (rule.levels == 16).all()
    for _ in range(30):
        rule.update([BEST], BEST)
    root = 0.05**0.1
    assert (rule.levels.min(), rule.levels.max()) == pytest.approx((16 * (1 - root) / (4 * root), 16))


def test_the_colony_system_wears_a_trail_once_per_ant():
    rule = rules.ColonySystem(*COMMON, 1.0, 0.5)
    rule.levels.fill(9.0)
    assert rule.update_locally(np.array([0, 0, 1]))
    assert rule.levels[0].tolist() == [3, 5, 9]
    assert rule.choose(np.array([[1.0, 1.1, 1.0]] * 20), np.random.default_rng(0)).tolist() == [1] * 20


@pytest.mark.parametrize(
    ("rule", "floor", "ceiling"),
    [(rules.BestWorst(*COMMON), 1e-9, 501), (rules.ScaledBestWorst(*COMMON, 1, 1), 1, 100)],
)
def test_mutation_goes_both_ways_and_leaves_trails_positive(rule, floor, ceiling):
    rule.mutate(np.arange(6), 500, BEST, np.random.default_rng(0))
    assert set(rule.levels.ravel().tolist()) == {floor, ceiling}


def test_the_roulette_follows_the_weights():
    draws = rules.roulette(np.tile([0.0, 1, 0, 3], (4000, 1)), np.random.default_rng(0))
    assert (np.bincount(draws) / 4000).tolist() == pytest.approx([0, 0.25, 0, 0.75], rel=0.1)
