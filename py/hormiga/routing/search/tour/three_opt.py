"""Sequential 2-opt and 3-opt with candidate lists and don't-look bits, for several tours at once.

As in Lin and Kernighan, a move cuts the edges t1-t2, t3-t4 and t5-t6, and adds t2-t3, t4-t5 and t6-t1.
A *visit* is a city in one of the tours, numbered `tour * size + city`; starts and candidate lists go by visit.
"""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Mask, along
from hormiga.pacing import Work
from hormiga.routing.search.tour.tours import Tours

STARTS = 3000  # cities looked at in one piece of work
LONG = 20  # edges of a tour that count as long
FAR = 12  # further candidates of their ends


def three_opt(tours: Tours) -> Work[None]:
    """Shortens the tours until no city that a move has touched starts another."""
    near, to_near = np.tile(tours.cities.near, (len(tours), 1)), np.tile(tours.cities.to_near, (len(tours), 1))
    awake = np.ones(tours.order.size, dtype=np.bool_)
    while awake.any():
        while len(starts := np.flatnonzero(awake)[:STARTS]):
            awake[starts] = False
            _improve(tours, starts, near, to_near, awake)
            yield
        while _improve(tours, *_among_long_edges(tours, near, to_near), awake):
            yield


def _among_long_edges(tours: Tours, near: Indices, to_near: Floats) -> tuple[Indices, Indices, Floats]:
    """The ends of each tour's longest edges, and candidates that also join them to each other.

    The order of clusters changes only when such edges are swapped together, and their ends are seldom neighbours.
    """
    cities, order, after = tours.cities, tours.order, np.roll(tours.order, -1, axis=1)
    count = min(LONG, cities.size)
    longest = np.argpartition(cities.distance(order, after), -count, axis=1)[:, -count:]
    ends = np.hstack((along(order, longest), along(after, longest)))
    apart = cities.distance(ends[:, :, None], ends[:, None]).reshape(-1, 2 * count)
    closest = np.argsort(apart, axis=1, kind="stable")[:, 1 : FAR + 1]
    starts = (ends + cities.size * np.arange(len(tours))[:, None]).ravel()
    far, to_far = np.zeros((len(near), FAR), dtype=np.intp), np.full((len(near), FAR), np.inf)
    far[starts], to_far[starts] = along(np.repeat(ends, 2 * count, axis=0), closest), along(apart, closest)
    return starts, np.hstack((near, far)), np.hstack((to_near, to_far))


def _improve(tours: Tours, starts: Indices, near: Indices, to_near: Floats, awake: Mask) -> bool:
    """Tries the best move from each start, wakes the cities concerned, and says whether it made any."""
    tour, moves, gain = _improving(tours, starts, near, to_near)
    visits = moves + tour * tours.cities.size
    most = np.zeros(len(awake))
    np.maximum.at(most, visits[1], gain)
    best = np.flatnonzero(gain == most[visits[1]])
    best = best[np.argsort(-gain[best], kind="stable")]
    awake[visits[:, best]] = True
    made = False
    for row, (t1, t2, t3, t4, t5, t6), saved in zip(
        tour[best].tolist(), moves[:, best].T.tolist(), gain[best].tolist(), strict=True
    ):
        if t5 == t4:
            made |= tours.exchange(row, ((t1, t2), (t3, t4)), ((t2, t3), (t4, t1)), saved)
        else:
            made |= tours.exchange(row, ((t1, t2), (t3, t4), (t5, t6)), ((t2, t3), (t4, t5), (t6, t1)), saved)
    return made


def _improving(tours: Tours, starts: Indices, near: Indices, to_near: Floats) -> tuple[Indices, Indices, Floats]:
    """The tour, the cities as (6, moves) and the gain of each move from these t2. In a 2-opt, t4 = t5 = t6.

    `r3` to `r6` count the steps from t2, going away from t1.
    """
    cities, size = tours.cities, tours.cities.size
    order, position, width = tours.order.ravel(), tours.position.ravel(), near.shape[1]
    way, starts = np.repeat(np.array([1, -1], dtype=np.intp), len(starts)), np.tile(starts, 2)
    t2, origin = starts % size, position[starts]
    row = starts - t2
    t1 = order[row + (origin - way) % size]

    def joined(city: Indices, gain: Floats, start: Indices) -> tuple[Indices, Indices, Indices, Floats]:
        """The candidates that leave some gain: whose they are, the city, its steps from t2, and the gain."""
        visit = row[start] + city
        left = (gain[:, None] - to_near.take(visit, axis=0)).ravel()
        hopeful = np.flatnonzero(left > cities.noise)
        parent = hopeful // width
        other, start = near.take(visit, axis=0).ravel()[hopeful], start[parent]
        return parent, other, (position[row[start] + other] - origin[start]) * way[start] % size, left[hopeful]

    def at(steps: Indices, start: Indices) -> Indices:
        return order[row[start] + (origin[start] + steps * way[start]) % size]

    start, t3, r3, gain = joined(t2, cities.distance(t1, t2), np.arange(len(t2)))
    usable = np.flatnonzero((r3 > 1) & (r3 < size - 1))
    # t4 comes before t3, which can close the tour; or after it, and then t6 lies on either side of t5.
    kind, usable = np.repeat(np.arange(3), len(usable)), np.tile(usable, 3)
    start, t3, r3 = start[usable], t3[usable], r3[usable]
    t4 = at(r3 + np.where(kind == 0, -1, 1), start)
    gain = gain[usable] + cities.distance(t3, t4)
    two_gain = (gain - cities.distance(t1[start], t4))[: len(kind) // 3]
    two = np.flatnonzero(two_gain > cities.noise)

    parent, t5, r5, gain = joined(t4, gain, start)
    kind, r3 = kind[parent], r3[parent]
    r6 = r5 + np.where((kind == 2) | (r5 > r3), -1, 1)
    usable = np.flatnonzero(
        np.where(kind == 0, (r5 != r3) & (r6 != r3 - 1) & (r6 != r3) & (t5 != t4[parent]), (r5 < r3) & (r6 >= 0))
    )
    parent, t5 = parent[usable], t5[usable]
    t6 = at(r6[usable], start[parent])
    gain = gain[usable] + cities.distance(t5, t6) - cities.distance(t1[start[parent]], t6)
    three = np.flatnonzero(gain > cities.noise)

    parent = np.concatenate((two, parent[three]))
    start, t5, t6 = start[parent], np.concatenate((t4[two], t5[three])), np.concatenate((t4[two], t6[three]))
    moves = np.stack((t1[start], t2[start], t3[parent], t4[parent], t5, t6))
    return row[start] // size, moves, np.concatenate((two_gain[two], gain[three]))
