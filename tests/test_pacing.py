import itertools

import pytest

from hormiga import pacing
from hormiga.method import Budget, Progress
from hormiga.pacing import Search, blocks, paced, paced_after


class Counting(Search):
    """Four pieces of work to an iteration."""

    def __init__(self, pieces=1000):
        self.pieces, self.done, self.plan = pieces, 0, None

    def work(self):
        while self.done < self.pieces:
            self.done += 1
            self.iteration = self.done // 4
            yield

    def progress(self):
        return Progress(self.iteration, self.plan)

    def outcome(self):
        return Progress(self.iteration, "last")

    def adopt(self, plan):
        self.plan = plan


def test_quick_iterations_are_shown_once_each_and_the_last_as_the_outcome():
    shown = paced(Counting(), Budget(iterations=3, clock=lambda: 0))
    assert [(step.iteration, step.plan) for step in shown] == [(1, None), (2, None), (3, "last")]


def test_slow_iterations_are_shown_at_every_pause():
    shown = paced(Counting(), Budget(iterations=2, clock=itertools.count().__next__))
    assert [step.iteration for step in shown] == [0, 0, 0, 1, 1, 1, 1, 2]


@pytest.mark.parametrize(("pieces", "done"), [(1000, 10), (6, 6)])
def test_it_ends_with_the_time_or_with_the_work(pieces, done):
    search = Counting(pieces)
    *_, last = paced(search, Budget(10, clock=lambda: search.done))
    assert (search.done, last.plan) == (done, "last")


class Gaining(Counting):
    """Finds a better plan at each of `gains`, counted in pieces of work."""

    def __init__(self, gains):
        super().__init__(10_000)
        self.plans = {at: object() for at in gains}

    def progress(self):
        self.plan = self.plans.get(self.done, self.plan)
        return super().progress()


@pytest.mark.parametrize(
    ("gains", "pace", "seconds"),
    [([4], 100, 3), ([4, 200, 400], 100, 12), ([], 100, 60), (range(0, 10_000, 100), 100, 60), ([4], 2, 42)],
    ids=["early", "late", "no plan", "steady", "slow iterations"],
)
def test_an_open_budget_ends_when_the_gains_cease_or_at_its_cap(gains, pace, seconds):
    search = Gaining(gains)
    list(paced(search, Budget(clock=lambda: search.done / pace, cap=60)))
    assert search.done / pace == pytest.approx(seconds, abs=0.2)


def test_a_time_limit_is_used_up_even_without_gains():
    search = Gaining([4])
    list(paced(search, Budget(20, clock=lambda: search.done / 100)))
    assert search.done == 2000


def test_a_plan_that_is_sent_reaches_the_search():
    steps = paced(Counting(), Budget(iterations=9))
    next(steps)
    assert steps.send("found elsewhere").plan == "found elsewhere"


def test_a_slow_preparation_is_shown_and_never_cut_short():
    def prepare():
        yield from [None] * 5
        return Counting()

    shown = paced_after(prepare(), Budget(1, clock=itertools.count().__next__))
    assert [step.plan for step in shown] == [None] * 6 + ["last"]


@pytest.mark.parametrize(("count", "width", "sizes"), [(7, 3, [3, 3, 1]), (2, 50, [1, 1]), (3, 0, [3]), (0, 3, [])])
def test_blocks_cover_every_row_once(monkeypatch, count, width, sizes):
    monkeypatch.setattr(pacing, "BLOCK", 10)
    parts = [range(count)[block] for block in blocks(count, width)]
    assert [len(part) for part in parts] == sizes
    assert list(itertools.chain(*parts)) == list(range(count))
