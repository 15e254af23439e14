"""Lower bounds on a curriculum's cost, which hold for every plan that keeps the rules."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

import numpy as np

from hormiga.curriculum.model import Model, terms_in

MOST_SUM_BITS = 1 << 16  # beyond this, the loads that subsets of courses can make are not worked out
MOST_SELECTIONS = 60_000  # the largest table that the bound on one degree may fill
MOST_PACKINGS = 4
MOST_PACKING_WORK = 10_000_000
MOST_TABLE_WORK = 80_000_000  # selections times entries times terms


def subset_sums(credits: Iterable[int], limit: int) -> int:
    """The loads up to `limit` that some of these credits add up to, as one bit each."""
    sums, keep = 1, (2 << limit) - 1
    for amount in credits:
        sums |= sums << amount & keep
    return sums


def lower_bound(model: Model) -> int:
    """No plan has a lower peak than this, in the model's steps. It may exceed every maximum if there is no plan."""
    total = sum(model.credits)
    peaks = range(max([*model.credits, *model.min_load, -(-total // model.terms)]), total + 1)
    if not peaks or not all(model.domains):
        return peaks.start
    stretches = [_Stretch(model, mask) for mask in model.term_sets()]
    candidates = [
        [amount for amount, domain in zip(model.credits, model.domains, strict=True) if domain >> term & 1]
        for term in range(model.terms)
    ]
    sums = [subset_sums(amounts, total) for amounts in candidates] if total <= MOST_SUM_BITS else []

    def fits(peak: int) -> bool:
        room = [min(peak, most) for most in model.max_load]
        if sums:
            room = [(reachable & (2 << most) - 1).bit_length() - 1 for reachable, most in zip(sums, room, strict=True)]
        return all(stretch.fits(room) for stretch in stretches)

    low, high = peaks.start, total  # bisected by hand: a range may be longer than a 32-bit index
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if fits(middle) else (middle + 1, high)
    while low < min(total, high + MOST_PACKINGS) and not _packs(model, low):
        low += 1
    return low


def _packs(model: Model, peak: int) -> bool:
    """False if the units cannot be divided among the terms under this peak, even with no requisites."""
    supply = Counter(amount for amount in model.credits if amount)
    shape = tuple(count + 1 for count in supply.values())
    if not supply or math.prod(shape) > MOST_SELECTIONS:
        return True
    loads = np.array(list(supply), np.float64) @ np.indices(shape, np.int32).reshape(len(shape), -1)
    most = min(peak, max(model.max_load))
    usable = (loads <= most) & (loads >= max(min(model.min_load), sum(model.credits) - most * (model.terms - 1)))
    if usable.sum() * (len(loads) + 4000) * (model.terms - 1) > MOST_PACKING_WORK:
        return True
    *_, divisions = cheapest_divisions(np.where(usable, 0, np.inf).reshape(shape), np.flatnonzero(usable), model.terms)
    return bool(divisions.flat[-1] == 0)


class _Stretch:
    """A set of terms and the units that can go nowhere else."""

    def __init__(self, model: Model, mask: int) -> None:
        self.terms = terms_in(mask)
        inside = sorted(
            amount for amount, domain in zip(model.credits, model.domains, strict=True) if not domain & ~mask
        )
        self.total = sum(inside)
        self.crowding = _crowding(inside, len(self.terms))

    def fits(self, room: Sequence[int]) -> bool:
        rooms = [room[term] for term in self.terms]
        return self.total <= sum(rooms) and self.crowding <= max(rooms)


def _crowding(ascending: list[int], terms: int) -> int:
    """Of the `k * terms + 1` largest units, some term takes `k + 1`: at best, the smallest of them."""
    running = [0, *accumulate(reversed(ascending))]
    return max((running[k * terms + 1] - running[k * terms - k] for k in range(-(-len(ascending) // terms))), default=0)


def degree_bounds(model: Model) -> Iterator[float]:
    """The least imbalance of each degree in turn."""
    problem, known = model.problem, {}
    for degree in problem.degrees:
        credits = tuple(sorted(round(problem.courses[c].credits, 6) for c in degree.courses if c in model.unit_of))
        if credits not in known:
            known[credits] = degree_bound(credits, model.terms, min(model.min_count), max(model.max_count))
        yield known[credits]


def degree_bound(credits: Sequence[float], terms: int, fewest: int, most: int) -> float:
    """The least imbalance of one degree taken alone, with `fewest` to `most` courses a term and no requisites.

    Courses of equal credits are alike, so a term is a selection: a count per credit value. Terms are added one at
    a time by dynamic programming, trying only the selections that cost little enough to matter.
    """
    mean = round(math.fsum(credits), 6) / terms
    floor, ceiling = math.floor(mean), math.ceil(mean)
    oversized = sum(max(amount - ceiling, 0) ** 2 for amount in credits)
    supply = Counter(credits)
    shape = tuple(count + 1 for count in supply.values())
    if not credits or math.prod(shape) > MOST_SELECTIONS:
        return oversized
    selections = np.indices(shape, dtype=np.int32).reshape(len(shape), -1).T  # (selections, credit values)
    loads = (selections * np.array(list(supply), dtype=np.float64)).sum(axis=1).round(6)
    costs = np.maximum(0, np.maximum(loads - ceiling, floor - loads)) ** 2
    sizes = selections.sum(axis=1)
    costs[(sizes < fewest) | (sizes > most)] = np.inf
    bound, cap = oversized, oversized + 1
    while True:
        cheap = np.flatnonzero(costs <= cap)
        if len(cheap) * (len(costs) + 4000) * (terms - 1) > MOST_TABLE_WORK:
            return bound
        *_, divisions = cheapest_divisions(costs.reshape(shape), cheap, terms)
        found = float(divisions.flat[-1])
        excluded = float(costs[costs > cap].min(initial=np.inf))
        if found <= excluded:
            return found if math.isfinite(found) else bound
        bound, cap = max(bound, excluded), min(found, 4 * excluded)


def cheapest_divisions(costs: np.ndarray, tried: np.ndarray, terms: int) -> Iterator[np.ndarray]:
    """The least cost of dividing each selection among 1, 2, ... `terms` terms, all but one taking a `tried` one."""
    selections = np.transpose(np.unravel_index(tried, costs.shape)).tolist()
    steps = [
        (
            tuple(slice(count, None) for count in selection),
            tuple(slice(size - count) for size, count in zip(costs.shape, selection, strict=True)),
            costs[tuple(selection)],
        )
        for selection in selections
    ]
    yield (best := costs)
    for _ in range(terms - 1):
        previous, best = best, np.full(costs.shape, np.inf)
        for after, before, cost in steps:
            np.minimum(best[after], previous[before] + cost, out=best[after])
        yield best
