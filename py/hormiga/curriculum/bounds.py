"""Lower bounds on a curriculum's cost, which hold for every plan that keeps the rules."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate

from hormiga.curriculum.model import Model, terms_in

MOST_SUM_BITS = 1 << 16  # beyond this, the loads that subsets of courses can make are not worked out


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
    return low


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
