"""Stretches of two routes change places: the cross-exchange of Taillard et al. ("A tabu search heuristic for the
vehicle routing problem with soft time windows", 1997). It includes moving a stop, swapping two, and swapping ends.

An exchange links a stop to a neighbour. The stretch that followed the stop and the stretch that begins at the neighbour
change places. One is far cheaper to price than a lane, so exchanges do the easy part of the annealing.
"""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Mask, below, excess
from hormiga.routing.search.neighbours import Neighbours
from hormiga.routing.search.plans import Plans
from hormiga.routing.search.stretches import Exchanges, permitted
from hormiga.routing.search.tuning import TUNING

TO_THE_END = 1 << 20
ATTEMPTS = 3

Lengths = tuple[int, ...]


def exchange_rounds(plans: Plans) -> int:
    """How many follow each step. On small plans, and with costs by vehicle, exchanges do not pay for their pricing."""
    net = plans.net
    if net.book or not net.problem.depots or net.split or net.priced or net.ranged:
        return 0
    rounds = TUNING.timed_exchanges * (not net.uniform) if net.windows else TUNING.exchanges
    return round(rounds * min(1.0, len(plans.visits) / plans.chains / TUNING.exchange_size))


class CrossExchange:
    """Where most offers pass, a few stops yield all that can be applied; so it adapts how many it looks at."""

    def __init__(self, near: Neighbours, rng: np.random.Generator) -> None:
        self.near, self.rng, self._starts = near, rng, 100.0

    def exchange(self, plans: Plans, temperature: float, scale: float, penalty: Floats | None) -> Plans:
        """`scale` is the length of a typical leg, and `penalty` the cost of a unit of overload by route."""
        this_round = _Round(plans, penalty, scale, self.rng)
        offers = this_round.offers(self.near, int(self._starts), temperature)
        self._starts *= (TUNING.exchange_offers / (len(offers.margin) + 1)) ** 0.3
        self._starts = min(max(self._starts, 30), TUNING.exchange_starts)
        exchanges = this_round.accepted(offers)
        if not len(exchanges.margin):
            return plans
        exchanges = exchanges.only(_compatible(plans, exchanges, penalty))
        for _ in range(ATTEMPTS):  # whether a route's times allow several exchanges shows only afterwards
            exchanged = exchanges.applied(plans)
            spoilt = _spoilt(plans, exchanges, exchanged)
            if not spoilt.any():
                return exchanged
            exchanges = exchanges.only(_spared(plans.route[exchanges.left], spoilt))
        return plans


class _Round:
    """One round. A stop `here` is to lead on to its neighbour, which now follows `back`. "Follows" means in the
    direction `way` along the stop's route, and `other_way` along the neighbour's."""

    def __init__(self, plans: Plans, penalty: Floats | None, scale: float, rng: np.random.Generator) -> None:
        net = plans.net
        self.plans, self.penalty, self.scale, self.rng = plans, penalty, scale, rng
        self.way = 1 if rng.random() < 0.5 else -1
        self.other_way = (
            -self.way if net.two_way and rng.random() < (TUNING.timed_flips if net.windows else 0.5) else self.way
        )
        self.distance = net.distance if self.way > 0 else net.distance_to
        entering = np.concatenate(((0.0,), plans.leg[:-1]))
        self.leg, self.other_leg = (plans.leg if way > 0 else entering for way in (self.way, self.other_way))

    def offers(self, near: Neighbours, starts: int, temperature: float) -> Exchanges:
        """The exchanges whose distance is accepted."""
        plans, rng = self.plans, self.rng
        here, back, saving = self._links(near, starts)
        allowance = -temperature * np.log1p(-rng.random(len(here)))
        needed = -allowance
        if self.penalty is not None:
            owed = (self.penalty * plans.overload)[plans.route]
            needed = needed - owed[here] - owed[back]
        longer = 3 + int(rng.random() ** 2 * 8)
        parts = [self._priced(np.arange(len(here)), here, back, saving, needed, (0,), (1, 2, longer))]

        # A swap is two crossings, of which one must pay for the swap to do so.
        saving = saving - self.distance(plans.node[back], plans.node[here + self.way])
        hopeful = np.flatnonzero(
            saving > TUNING.exchange_slack * self.scale * np.log1p(-rng.random(len(here))) - allowance
        )
        for lengths in ((1, 2, 3, longer + 1), (TO_THE_END,)):
            parts.append(self._priced(hopeful, here, back, saving, needed, lengths, lengths))

        link, given, taken, saved = (np.concatenate(column) for column in zip(*parts, strict=True))
        here, back = here[link], back[link]
        left = np.array((here if self.way > 0 else given - 1, back if self.other_way > 0 else taken - 1))
        right = np.array((given + 1 if self.way > 0 else here, taken + 1 if self.other_way > 0 else back))
        carried = np.cumsum(plans.amount)
        load = carried[right - 1] - carried[left]
        gained = (load[1] - load[0]) * (plans.route[here] != plans.route[back])
        real = (np.abs(saved) > 1e-7 * self.scale) & ((right[0] <= left[1]) | (right[1] <= left[0]))
        return Exchanges(
            left, right, gained, np.where(real, saved + allowance[link], -np.inf), self.way != self.other_way
        )

    def accepted(self, offers: Exchanges) -> Exchanges:
        """Those that the other rules allow too, best first, less most that are rivals of a better one."""
        plans, gained, felt = self.plans, offers.gained, offers.margin
        if plans.net.loaded:
            route = plans.route[offers.left]
            over = np.array((gained, -gained)) - plans.room[route]
            if self.penalty is None:
                felt = np.where((over[0] <= 0) & (over[1] <= 0), felt, -np.inf)
            else:
                dearer = self.penalty[route] * (excess(over) - plans.overload[route])
                felt = felt - dearer[0] - dearer[1]
        chosen = np.flatnonzero(felt > 0)
        if len(chosen):
            chosen = chosen[permitted(plans, offers.only(chosen))]
        chosen = chosen[np.argsort(felt[chosen])]
        for ends in (*offers.left, *offers.right):
            best, at = np.empty(plans.size, dtype=np.intp), ends[chosen]
            best[at] = chosen
            chosen = chosen[best[at] == chosen]
        return offers.only(chosen[: -TUNING.exchange_most - 1 : -1])

    def _links(self, near: Neighbours, starts: int) -> tuple[Indices, Indices, Floats]:
        """Stops and neighbours that are not much farther than their next stop, and the saving on the three edges."""
        plans, rng = self.plans, self.rng
        net, visits = plans.net, plans.visits
        here = visits if len(visits) <= starts else visits[below(rng, len(visits), starts)]
        breadth = min(int(TUNING.exchange_breadth * len(net.stops) * plans.chains / len(visits)), 32)
        stop = plans.node[here]
        others, lengths = (near.after, near.to_after) if self.way > 0 else (near.before, near.from_before)
        reach = self.leg[here] - TUNING.exchange_reach * self.scale * np.log1p(-rng.random(len(here)))
        lengths_near = lengths[:, :breadth][stop]
        start, rank = np.divmod(np.flatnonzero(lengths_near < reach[:, None]), lengths_near.shape[1])
        here, cell = here[start], stop[start] * others.shape[1] + rank
        route = plans.route[here]
        there = plans.position.ravel()[others.ravel()[cell] + (plans.chain * net.size)[route]]
        keep = np.flatnonzero((there > 0) & (there != here + self.way))
        here, back = here[keep], there[keep] - self.other_way
        return here, back, self.leg[here] + self.other_leg[back] - lengths.ravel()[cell[keep]]

    def _priced(
        self,
        links: Indices,
        here: Indices,
        back: Indices,
        saving: Floats,
        needed: Floats,
        gives: Lengths,
        takes: Lengths,
    ) -> tuple[Indices, Indices, Indices, Floats]:
        """The exchanges of these lengths that save what is `needed`: the link, both stretches' ends, and the saving."""
        node, here, back = self.plans.node, here[links], back[links]
        given, taken = self._ends(here, self.way, gives), self._ends(back, self.other_way, takes)
        saved = saving[links] + self.other_leg[taken]
        if any(gives):  # a stop at the end of its route has nothing to give
            saved = saved + np.where(given == here, -np.inf, self.leg[given])[:, None]
        saved = saved - self.distance(node[taken], node[given + self.way][:, None])
        saved -= self.distance(node[given][:, None] if any(gives) else node[back], node[taken + self.other_way])
        cells = np.flatnonzero(saved > needed[links])
        lengths, link = np.divmod(cells, max(1, len(links)))
        give, take = np.divmod(lengths, len(takes))
        given, taken = given.ravel()[give * len(links) + link], taken.ravel()[take * len(links) + link]
        return links[link], given, taken, saved.ravel()[cells]

    def _ends(self, anchor: Indices, way: int, lengths: Lengths) -> Indices:
        """(lengths, anchors): where stretches end that follow `anchor`, cut short at the end of their route."""
        plans, ends = self.plans, anchor + way * np.array(lengths)[:, None]
        if way > 0:
            return np.minimum(ends, (plans.last - 1)[plans.route[anchor]])
        return np.maximum(ends, (plans.first + 1)[plans.route[anchor]])


def _compatible(plans: Plans, exchanges: Exchanges, penalty: Floats | None) -> Indices:
    """Exchanges that touch different edges and are still accepted after one another."""
    route = plans.route[exchanges.left]
    room, penalties = plans.room.tolist(), None if penalty is None else penalty.tolist()
    used, chosen = bytearray(plans.size), []
    crowded = plans.net.timed and len(plans.visits) < TUNING.sharing_length * plans.vehicles.sum()
    first, last = (plans.first.tolist(), plans.last.tolist()) if crowded else ([], [])
    rows = zip(
        *exchanges.left.tolist(), *exchanges.right.tolist(), *route.tolist(), exchanges.gained.tolist(), strict=True
    )
    for index, (begin, other_begin, end, other_end, one, other, gained) in enumerate(rows):
        if used.find(1, begin, end) >= 0 or used.find(1, other_begin, other_end) >= 0:
            continue
        mine, theirs = room[one] - gained, room[other] + gained
        if penalties is None:
            if mine < 0 or theirs < 0:
                continue
        elif mine < 0 or theirs < 0 or room[one] < 0 or room[other] < 0:
            dearer = penalties[one] * (min(room[one], 0) - min(mine, 0))
            if dearer + penalties[other] * (min(room[other], 0) - min(theirs, 0)) > exchanges.margin[index]:
                continue
        room[one], room[other] = mine, theirs
        if crowded:
            begin, end, other_begin, other_end = first[one], last[one], first[other], last[other]
        used[begin:end], used[other_begin:other_end] = b"\1" * (end - begin), b"\1" * (other_end - other_begin)
        chosen.append(index)
    return np.array(chosen, dtype=np.intp)


def _spoilt(plans: Plans, exchanges: Exchanges, exchanged: Plans) -> Mask:
    """By route of `plans`, whether the exchanges break it or make it late."""
    broken = exchanged.broken | exchanged.late if plans.rules.tardy else exchanged.broken
    spoilt = np.zeros(len(plans.first), dtype=np.bool_)
    if broken.any():
        length, spans = plans.length.copy(), exchanges.right - exchanges.left
        np.add.at(length, plans.route[exchanges.left], spans[::-1] - spans)
        used = np.flatnonzero(length)  # routes are numbered afresh, and those that became empty are gone
        spoilt[used] = broken[1 : len(used) + 1]
    return spoilt & ~plans.late if plans.rules.tardy else spoilt


def _spared(route: Indices, spoilt: Mask) -> Indices:
    """All exchanges but those that came second to a spoilt one of their (2, exchanges) routes."""
    number = np.arange(route.shape[1])
    first = np.empty(len(spoilt), dtype=np.intp)
    first[route.T[::-1].ravel()] = np.repeat(number[::-1], 2)
    return np.flatnonzero(~(spoilt[route] & (first[route] != number)).any(axis=0))
