"""The cheapest plan through a corridor, after Sniedovich and Voß, "The corridor method".

A *cut* is the set of units that are taken by the end of a term, and a plan is a chain of cuts. A cost that depends only
on each unit's term is a sum over the cuts: a unit that is still out after term `t` adds `cost[t + 1] - cost[t]`. So the
most promising cuts after each term are listed on their own, and dynamic programming finds the cheapest chain of them.
A set of units is held as words of 64 bits, so an array of sets is (words, sets).
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hormiga.arrays import Floats, Indices, Mask
from hormiga.curriculum.model import earliest, latest
from hormiga.curriculum.search.tables import Tables
from hormiga.pacing import Work, blocks

Sets = NDArray[np.uint64]

MOST_UNITS = 192
MOST_LOAD = 4000  # in all, in the model's steps
UNEVENNESS = 0.01  # the most that uneven cuts add to a chain, whose costs differ by more
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Passage:
    """What one search looks for. Arrays are (units, terms)."""

    costs: Floats
    promise: Floats  # the costs by which cuts are listed
    least: Sequence[float]  # the bounds on each term's load
    most: Sequence[float]
    second: float  # the most of the second load
    width: int  # the most cuts listed after each term
    ceiling: float = math.inf  # on the promise of a whole plan
    guide: Sequence[int] | None = None  # a plan whose cuts are always listed


class Found(NamedTuple):
    terms: list[int] | None
    exhaustive: bool  # whether every cut under the ceiling was listed


class _Layer(NamedTuple):
    cuts: Sets
    amounts: Floats  # (3, cuts): load, courses and second load
    costs: Floats  # of the cheapest chain that ends in each, ascending
    parents: Indices


class Corridor:
    def __init__(self, tables: Tables) -> None:
        self.model = model = tables.model
        self._words = -(-model.size // 64)
        self._own = np.hstack([self._set([unit]) for unit in range(model.size)])
        self._before = np.hstack([self._set(before) for before in model.before])
        self._strictly = np.hstack([self._set(o for o, gap in before.items() if gap) for before in model.before])
        self._amounts = np.array([model.credits, model.counts, model.seconds], np.float64)
        self._allowed = tables.allowed[:-1]
        self._first, self._last = (np.array(list(map(end, model.domains))) for end in (earliest, latest))
        self._total = sum(model.credits)

    @staticmethod
    def suits(tables: Tables) -> bool:
        model = tables.model
        return not model.problem.degrees and model.size <= MOST_UNITS and sum(model.credits) <= MOST_LOAD

    def search(self, passage: Passage) -> Work[Found]:
        terms, promise = self.model.terms, passage.promise
        prices = np.diff(promise, axis=1)  # of being out after each term but the last
        floors = [self._completions(passage, term, prices[:, term]) for term in range(terms - 1)]
        spare = passage.ceiling - promise[:, 0].sum() - sum(floor[0, 0] for floor in floors)
        if any(floor[0, 0] == math.inf for floor in floors) or spare < -TOLERANCE:
            return Found(None, True)
        layers = [_Layer(self._set([]), np.zeros((3, 1)), np.zeros(1), np.zeros(1, np.intp))]
        exhaustive = True
        for term in range(terms):
            cuts = self._set(range(self.model.size))
            if term < terms - 1:
                limit = floors[term][0, 0] + spare + TOLERANCE
                cuts, complete = self._cuts(term, prices[:, term], floors[term], limit, passage.width)
                exhaustive &= complete
                if passage.guide is not None:
                    cuts = np.hstack([cuts, self._set(u for u, at in enumerate(passage.guide) if at <= term)])
                yield
            layers.append((yield from self._extend(layers[-1], cuts, term, passage)))
            if not len(layers[-1].costs):
                return Found(None, exhaustive)
        found, at = np.full(self.model.size, terms), 0
        for layer in reversed(layers):
            found -= self._members(layer.cuts[:, at : at + 1])[:, 0]
            at = layer.parents[at]
        return Found(found.tolist(), exhaustive)

    def _set(self, units: Iterable[int]) -> Sets:
        bits = sum(1 << unit for unit in units)
        return np.array([[bits >> 64 * word & (1 << 64) - 1] for word in range(self._words)], np.uint64)

    def _members(self, cuts: Sets) -> Mask:
        """(units, cuts)."""
        octets = np.ascontiguousarray(cuts.T).astype("<u8").view(np.uint8)
        return np.unpackbits(octets, axis=1, count=self.model.size, bitorder="little").T.astype(np.bool_)

    def _completions(self, passage: Passage, term: int, prices: Floats) -> Floats:
        """The least that units from each on can add to a cut of each load, ignoring requisites: (units + 1, loads)."""
        done, total = term + 1, self._total
        low = max(sum(passage.least[:done]), total - sum(passage.most[done:]))
        high = min(sum(passage.most[:done]), total - sum(passage.least[done:]))
        table = np.full((self.model.size + 1, total + 1), np.inf)
        table[-1, max(int(low), 0) : max(int(high) + 1, 0)] = 0
        for unit, credits in reversed(list(enumerate(self.model.credits))):
            row, rest = table[unit], table[unit + 1]
            if self._last[unit] > term:
                np.add(rest, prices[unit], out=row)
            if self._first[unit] <= term:
                np.minimum(row[: total + 1 - credits], rest[credits:], out=row[: total + 1 - credits])
        return table

    def _cuts(self, term: int, prices: Floats, floor: Floats, limit: float, width: int) -> tuple[Sets, bool]:
        """The cheapest cuts that hold the requisites of their units, and whether they are all those within `limit`."""
        cuts, loads, costs, complete = self._set([]), np.zeros(1, np.intp), np.zeros(1), True
        limit = min(limit, 1e300)
        for unit, credits in enumerate(self.model.credits):
            if self._first[unit] > term:
                costs = costs + prices[unit]
                continue
            before, rest = self._before[:, unit, None], floor[unit + 1]
            taken = costs + rest[loads + credits]
            if self.model.before[unit]:
                taken[((cuts & before) != before).any(axis=0)] = np.inf
            left = costs + (rest[loads] + (prices[unit] if self._last[unit] > term else np.inf))
            hopes = np.concatenate([left, taken])
            kept = np.flatnonzero(hopes <= limit)
            if len(kept) > width:
                kept, complete = kept[hopes[kept].argpartition(width)[:width]], False
            cuts = np.concatenate([cuts, cuts | self._own[:, unit, None]], axis=1)[:, kept]
            loads = np.concatenate([loads, loads + credits])[kept]
            costs = np.concatenate([costs + prices[unit], costs])[kept]
        return cuts, complete

    def _extend(self, previous: _Layer, cuts: Sets, term: int, passage: Passage) -> Work[_Layer]:
        """Gives each cut the cheapest chain that one more term can extend to it."""
        model, members = self.model, self._members(cuts)
        amounts = self._amounts @ members
        needs = self._strictly | self._own * ~self._allowed[:, term]  # what each unit wants done before this term
        needed = np.bitwise_or.reduce(needs[:, :, None] * members, axis=1)
        settled = ~cuts | needed  # the units that an earlier cut must hold, or must not
        ranges = [(passage.least[term], passage.most[term]), (model.min_count[term], model.max_count[term])]
        parents = np.full(cuts.shape[1], -1, np.intp)
        for rows in blocks(len(parents), len(previous.costs) // 4):
            fits = np.ones((rows.stop - rows.start, len(previous.costs)), np.bool_)
            for word, earlier in enumerate(previous.cuts):
                fits &= earlier & settled[word, rows, None] == needed[word, rows, None]
            for own, earlier, (low, high) in zip(
                amounts, previous.amounts, [*ranges, (0, passage.second)], strict=True
            ):
                if low > 0:
                    fits &= earlier <= own[rows, None] - low
                if high < own.max():
                    fits &= earlier >= own[rows, None] - high
            self._keep_sides(fits, previous, members[:, rows])
            parents[rows] = np.where(fits.any(axis=1), fits.argmax(axis=1), -1)
            yield
        costs = previous.costs[parents]
        if term < model.terms - 1:
            off = np.abs(amounts[0] - self._total * (term + 1) / model.terms) / (self._total + 1)
            costs += (passage.costs[:, term + 1] - passage.costs[:, term]) @ ~members + UNEVENNESS * off / model.terms
        kept = np.flatnonzero(parents >= 0)
        kept = kept[costs[kept].argsort(kind="stable")]
        return _Layer(cuts[:, kept], amounts[:, kept], costs[kept], parents[kept])

    def _keep_sides(self, fits: Mask, previous: _Layer, now: Mask) -> None:
        """Clears the (cut, earlier cut) pairs that break a choice, credits earned or a pair kept apart."""
        model = self.model

        def held(units: Iterable[int]) -> Mask:
            return np.asarray((previous.cuts & self._set(units)).any(axis=0))

        for unit, options in model.choices:
            beside = now[[option for option, gap in options if not gap]].any(axis=0)
            fits[now[unit] & ~beside] &= held(option for option, _ in options)
        for unit, wanted in model.earned.items():
            fits[now[unit]] &= previous.amounts[0] >= wanted
        for pair in model.apart:
            fits[now[pair[0]] & now[pair[1]]] &= held(pair)
