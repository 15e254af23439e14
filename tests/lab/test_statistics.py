import itertools
import random

import pytest

from hormiga.lab.statistics import Summary, holm, signed_rank, summarise


def test_unsolved_runs_are_counted_but_not_averaged():
    runs = [{"cost": 10, "gap": 0}, {"cost": None}, {"cost": 14, "gap": 40}, {"cost": 12, "gap": 20}]
    assert summarise(runs) == Summary(runs=4, solved=3, best=10, mean=12, deviation=2, gap=20, median=12, worst=14)
    assert summarise(runs[1:2]) == Summary(runs=1, solved=0)
    assert summarise(runs[:1]).deviation is None


def test_the_best_run_follows_the_objective():
    runs = [{"cost": 10, "vehicles": 3, "longest": 7}, {"cost": 14, "vehicles": 2, "longest": 8}]
    best = {
        goal: summarise([run | {"objective": goal} for run in runs]).best for goal in ("distance", "fleet", "longest")
    }
    assert best == {"distance": 10, "fleet": 14, "longest": 7}


def p_of(amounts):
    return signed_rank([(1, amount) for amount in amounts])[0]


def test_darwins_maize():
    """Fisher's "The Design of Experiments": the rank sum is 24, which 676 of the 2^15 signings do not exceed."""
    heights = [6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75]
    assert signed_rank([(1, height) for height in heights]) == (pytest.approx(0.041259765625), False)
    assert signed_rank([(1, -height) for height in heights])[1]


@pytest.mark.parametrize(("pairs", "critical"), [(6, 0), (10, 8), (15, 25), (20, 52), (30, 137)])
def test_the_tabled_critical_sums_at_five_per_cent(pairs, critical):
    def with_sum(left):
        for rank in range(pairs, 0, -1):
            yield -rank if rank <= left else rank
            left -= rank * (rank <= left)

    assert p_of(with_sum(critical)) <= 0.05 < p_of(with_sum(critical + 1))


def test_with_ties_and_zeros_p_is_that_of_every_signing():
    dice = random.Random(0)
    for _ in range(30):
        amounts = [dice.randint(-2, 4) for _ in range(8)]
        sizes = [abs(amount) for amount in amounts if amount]
        ranks = [sum(other < size for other in sizes) + (sizes.count(size) + 1) / 2 for size in sizes]
        seen = abs(sum(rank * amount / abs(amount) for rank, amount in zip(ranks, filter(None, amounts), strict=True)))
        sums = [abs(sum(signed)) for signed in itertools.product(*((rank, -rank) for rank in ranks))]
        assert p_of(amounts) == pytest.approx(sum(one >= seen for one in sums) / len(sums))
    assert p_of([0, 0]) == 1


def test_many_pairs_are_approximated_closely(monkeypatch):
    dice = random.Random(1)
    amounts = [dice.gauss(0.1, 1) for _ in range(250)]
    approximate = p_of(amounts)
    monkeypatch.setattr("hormiga.lab.statistics._MOST_EXACT", 250)
    assert approximate == pytest.approx(p_of(amounts), abs=0.002)


def test_holms_correction():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1, 1]
