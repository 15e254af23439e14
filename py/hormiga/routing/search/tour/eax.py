"""Edge assembly crossover (Nagata and Kobayashi, "A powerful genetic algorithm using edge assembly crossover for the
traveling salesman problem", 2013), for many pairs of tours at once.

The edges that tours A and B do not share fall into *AB-cycles*, which take an edge of each in turn. A child is A with
the edges of one cycle swapped, and with the subtours that this leaves joined again by 2-opt.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hormiga.arrays import Floats, Indices, ranges
from hormiga.routing.search.tour.tours import Tours

CHILDREN = 12  # of a pair
REACH = 25  # cities from each end of a segment at which a join is sought


@dataclass(frozen=True)
class Cuts:
    """Edges taken out of several tours, and those put in. Cuts are sorted by `group`, then along the tour.

    Cut `c` has two *ends*: `2c` at its tail and `2c + 1` at its head. Its *segment* runs from there to the next cut.
    """

    group: Indices  # by cut
    position: Indices  # by end
    city: Indices  # by end
    mate: Indices  # by end: the end that a new edge joins it to

    def only(self, cuts: Indices, group: Indices) -> Cuts:
        """These cuts, which must be whole AB-cycles, in new groups."""
        ends = np.stack((2 * cuts, 2 * cuts + 1), axis=1).ravel()
        renumbered = np.empty_like(self.mate)
        renumbered[ends] = np.arange(len(ends))
        return Cuts(group, self.position[ends], self.city[ends], renumbered[self.mate[ends]])


@dataclass(frozen=True)
class Children:
    tour: Indices  # by child: its parent A
    gain: Floats  # by child
    child: Indices  # by swap of one edge for another; a join may remove an edge that its cycle adds, or the reverse
    removed: Indices  # (2, swaps): the cities
    added: Indices


def crossover(tours: Tours, takers: Indices, givers: Indices, rng: np.random.Generator) -> Children | None:
    """Children of each pair of a taker A and a giver B, if there are any."""
    cuts, pair, gain = _children(tours, _differences(tours, takers, givers, rng), rng)
    if not len(pair):
        return None
    joined, joins, cost = _joins(tours, cuts, takers[pair])
    new = np.flatnonzero(np.arange(len(cuts.mate)) < cuts.mate)
    return Children(
        takers[pair],
        gain - np.bincount(joined, cost, len(pair)),
        np.concatenate((cuts.group, joined, joined)),
        np.hstack((cuts.city.reshape(-1, 2).T, joins[[0, 1]], joins[[2, 3]])),
        np.hstack((cuts.city[np.stack((new, cuts.mate[new]))], joins[[0, 2]], joins[[1, 3]])),
    )


def _following(group: Indices) -> Indices:
    """The next index in each run of equal values, and after its last its first."""
    following = np.arange(1, len(group) + 1)
    firsts = np.flatnonzero(group != np.concatenate(([-1], group[:-1])))
    following[firsts - 1] = np.concatenate((firsts[-1:], firsts[:-1]))
    return following


def _orbits(step: Indices, label: Indices) -> Indices:
    """The least label on each cycle of a permutation, by pointer doubling."""
    while ((ahead := label[step]) < label).any():
        label, step = np.minimum(label, ahead), step[step]
    return label


def _differences(tours: Tours, takers: Indices, givers: Indices, rng: np.random.Generator) -> Cuts:
    """The cuts that turn each taker into its giver, grouped by pair."""
    size, order = tours.cities.size, tours.order.take(takers, axis=0)
    there = tours.position.ravel()[order + givers[:, None] * size]  # where the giver has each of the taker's cities
    stride = (np.roll(there, -1, axis=1) - there).ravel()
    apart = np.abs(stride)
    pair, tail = np.divmod(np.flatnonzero((apart != 1) & (apart != size - 1)), size)
    head, following = (tail + 1) % size, _following(pair)
    first, own = pair * size + head, np.arange(len(pair))
    # The giver has the same segments in another order. One of a single city may be read either way.
    forwards = (stride[first] == 1) | (stride[first] == 1 - size)
    forwards = np.where(head == tail[following], rng.random(len(pair)) < 0.5, forwards)
    visited = np.argsort(pair * size + there.ravel()[first])
    entry = np.where(forwards, 2 * own + 1, 2 * following)[visited][following]
    leaving = np.where(forwards, 2 * following, 2 * own + 1)[visited]
    mate = np.empty(2 * len(pair), dtype=np.intp)
    mate[entry], mate[leaving] = leaving, entry
    position = np.stack((tail, head), axis=1)
    return Cuts(pair, position.ravel(), order.ravel()[position + pair[:, None] * size].ravel(), mate)


def _children(tours: Tours, cuts: Cuts, rng: np.random.Generator) -> tuple[Cuts, Indices, Floats]:
    """Some AB-cycles that gain, grouped by child, with each child's pair and gain."""
    count, distance = len(cuts.group), tours.cities.distance
    cycle = _orbits(cuts.mate ^ 1, np.arange(2 * count) >> 1)[::2]
    new = distance(cuts.city, cuts.city[cuts.mate])
    gain = np.bincount(cycle, distance(cuts.city[::2], cuts.city[1::2]) - (new[::2] + new[1::2]) / 2, count)
    chosen = np.flatnonzero(gain > tours.cities.noise)
    pair = cuts.group[chosen]
    chosen = chosen[np.argsort(pair + 0.9 * rng.random(len(chosen)))]
    chosen = chosen[np.arange(len(pair)) - np.searchsorted(pair, pair) < CHILDREN]
    child = np.full(count, -1)
    child[chosen] = np.arange(len(chosen))
    child = child[cycle]
    kept = np.flatnonzero(child >= 0)
    kept = kept[np.argsort(child[kept] * count + kept)]
    return cuts.only(kept, child[kept]), cuts.group[chosen], gain[chosen].astype(np.float64)


def _joins(tours: Tours, cuts: Cuts, tour: Indices) -> tuple[Indices, Indices, Floats]:
    """The cheapest 2-opt that joins each subtour to a larger one: its child, its cities as (4, joins), and its cost.

    It cuts the edges u-u2 and v-v2, and adds u-v and u2-v2. The cost is infinite if no candidate leads there.
    """
    cities, size, child = tours.cities, tours.cities.size, cuts.group
    order, position = tours.order.ravel(), tours.position.ravel()
    own, following = np.arange(len(child)), _following(child)
    tail, head = cuts.position[::2], cuts.position[1::2]
    length = (tail[following] - head) % size + 1
    across, segment = np.empty_like(cuts.mate), np.empty_like(cuts.mate)  # by end
    across[1::2], across[2 * following] = 2 * following, 2 * own + 1
    segment[1::2] = segment[2 * following] = own
    subtour = _orbits(cuts.mate[across], segment)[1::2]
    # Subtours are renumbered by child and size. All but the last of each child need a join.
    labels = np.flatnonzero(subtour == own)
    labels = labels[np.argsort(child[labels] * (size + 1) + np.bincount(subtour, length)[labels], kind="stable")]
    renumbered = np.empty_like(subtour)
    renumbered[labels] = np.arange(len(labels))
    subtour, owner = renumbered[subtour], child[labels]
    minor = np.append(owner[1:] == owner[:-1], False)

    # By child and position, the subtour and the two positions that it is linked to.
    lasts = np.flatnonzero(following <= own)
    begins = np.insert(child * size + tail + 1, following[lasts], child[lasts] * size)
    within = np.repeat(np.insert(subtour, following[lasts], subtour[lasts]), np.diff(begins, append=len(tour) * size))
    ring = np.arange(size, dtype=np.int16)
    links = np.tile(np.stack((np.roll(ring, -1), np.roll(ring, 1))), len(tour))
    links[np.arange(2 * len(child)) & 1, np.repeat(child, 2) * size + cuts.position] = cuts.position[cuts.mate]

    small = np.flatnonzero(minor[subtour])
    steps, index = ranges(np.zeros_like(small), np.minimum(length[small], 2 * REACH))
    small = small[index]
    at_u = (head[small] + np.where(steps < REACH, steps, steps + np.maximum(length[small] - 2 * REACH, 0))) % size
    source, base, row = subtour[small], child[small] * size, tour[child[small]] * size
    u = order[row + at_u]
    at_v = position[cities.near.take(u, axis=0) + row[:, None]]
    leads = np.flatnonzero(within[at_v + base[:, None]] > source[:, None])
    index = leads // at_v.shape[1]
    source, base, row, u, at_u, at_v = (
        source[index],
        base[index],
        row[index],
        u[index],
        at_u[index],
        at_v.ravel()[leads],
    )
    v, u2, v2 = order[row + at_v], *(order[row + links.take(base + at, axis=1)] for at in (at_u, at_v))
    costs = (cities.distance(u, v) - cities.distance(u, u2))[:, None] - cities.distance(v, v2)
    costs += cities.distance(u2[:, None], v2)  # (side of u, side of v, leads)
    costs = costs.reshape(4, -1)
    least = costs.min(axis=0)
    cost = np.full(len(labels), np.inf)
    np.minimum.at(cost, source, least)
    best = np.flatnonzero(least == cost[source])
    sides = costs[:, best].argmin(axis=0)
    joins = np.zeros((4, len(labels)), dtype=np.intp)
    joins[:, source[best]] = u[best], u2[sides >> 1, best], v[best], v2[sides & 1, best]
    return owner[minor], joins[:, minor], cost[minor]
