"""The local search's moves (sections 4.1.5 and 4.2.1).

Each prices every move that starts from some positions, in all the tours at once, and makes the improving moves that do
not disturb one another, best first. Most are a cross-exchange: two spans swap places, and one may be empty.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from hormiga.arrays import Floats, Indices, below, ranges
from hormiga.routing.methods.ants.tours import Tours

Span = tuple[Indices, Indices]


@dataclass(frozen=True)
class Outcome:
    priced: int
    made: int
    unsettled: Indices  # copies of the nodes from which a move may now improve


Move = Callable[[Tours, Indices, np.random.Generator], Outcome]


def _options(start: Indices, count: Indices, tries: int, rng: np.random.Generator) -> tuple[Indices, Indices]:
    """All of each range, or else `tries` random members of it, and the range that each comes from."""
    if not tries:
        return ranges(start, count)
    owner = np.repeat(np.arange(len(start)), tries)
    return start[owner] + below(rng, count[owner], len(owner)), owner


def _pairs(
    tours: Tours, origins: Indices, rng: np.random.Generator, same_route: bool, tries: int = 0
) -> tuple[Indices, Indices, Indices]:
    """Where each origin may go: its position `i`, another `j` of its ant, and 1 for before `j` or 0 for after it."""
    graph = tours.graph
    if graph.reach and not tries:
        near = tours.position[graph.nearest[tours.node[origins], : graph.reach] + tours.base[origins, None]]
        inside = (near >= tours.first[origins, None]) & (near < tours.end[origins, None])  # (origins, reach)
        row, column = np.nonzero(inside if same_route else ~inside & (near >= 0))
        return np.tile(origins[row], 2), np.tile(near[row, column], 2), np.repeat((0, 1), len(row))
    ant = tours.base[origins] // graph.size
    low, high = (tours.first[origins] - 1, tours.end[origins]) if same_route else (tours.starts[ant], tours.lasts[ant])
    j, owner = _options(low, high - low, tries, rng)
    i = origins[owner]
    wanted = (tours.first[i] == tours.first[j]) == same_route
    return i[wanted], j[wanted], np.zeros_like(i[wanted])


def _improving(tours: Tours, origins: Indices, change: Floats) -> Indices:
    """The index of each origin's best move, where that improves, best first; or of its first that improves."""
    better = np.flatnonzero(change < -1e-10 * (tours.graph.shortest + tours.graph.span))
    if not tours.graph.parameters.first_improvement:
        better = better[np.argsort(change[better], kind="stable")]
    return better[np.sort(np.unique(origins[better], return_index=True)[1])]


def _compatible(slots: int, one: Span, other: Span) -> Indices:
    """Takes moves in order, passing over any whose two spans of slots meet those of a move already taken."""
    claimed, taken = bytearray(slots), []
    for move, (a, b, c, d) in enumerate(np.stack((*one, *other), axis=1).tolist()):
        if claimed.find(1, a, b) < 0 and claimed.find(1, c, d) < 0:
            claimed[a:b], claimed[c:d] = b"\1" * (b - a), b"\1" * (d - c)
            taken.append(move)
    return np.array(taken, dtype=np.intp)


def _inside(start: Indices, end: Indices) -> Indices:
    return ranges(start, end - start)[0]


def _refill(tours: Tours, hole: Span, span: Span) -> Floats:
    """The change in length when `span` takes the place of `hole`, the legs inside both aside."""
    (a, b), (c, d) = hole, span
    filled = d > c
    added = tours.between(a - 1, np.where(filled, c, b)) + tours.between(d - 1, b) * filled
    return added - tours.legs[a - 1] - tours.legs[b - 1] * (b > a)


def _cross_exchange(tours: Tours, i: Indices, j: Indices, one: Span, other: Span, same_route: bool) -> Outcome:
    """Swaps spans of the routes through `i` with spans of the routes through `j`."""
    (a, b), (c, d) = one, other
    legal = np.flatnonzero(
        (a >= tours.first[i]) & (b <= tours.end[i]) & (c >= tours.first[j]) & (d <= tours.end[j]) & ((b < c) | (d < a))
    )
    if not same_route:
        moved = tours.load(a[legal], b[legal]) - tours.load(c[legal], d[legal])
        room = tours.room(np.arange(len(tours.node)))
        legal = legal[(moved <= room[j[legal]]) & (-moved <= room[i[legal]])]
    one, other = (a[legal], b[legal]), (c[legal], d[legal])
    best = legal[_improving(tours, i[legal], _refill(tours, one, other) + _refill(tours, other, one))]
    if not len(best):
        return Outcome(len(legal), 0, best)
    i, j, a, b, c, d = (values[best] for values in (i, j, a, b, c, d))
    # A move claims the legs that it touches, or both routes whole when it changes their loads.
    p, q, r, s = (a, b, c, d) if same_route else (tours.first[i], tours.end[i], tours.first[j], tours.end[j])
    made = _compatible(len(tours.node), (p - 1, q), (r - 1, s))
    touched = _inside(np.concatenate((p[made], r[made])) - 1, np.concatenate((q[made], s[made])) + 1)
    unsettled = tours.copy[np.concatenate((i, touched))]
    start, end, target = (np.concatenate((x[made], y[made])) for x, y in ((a, c), (b, d), (c, a)))
    keys = 2 * np.arange(len(tours.node))
    positions, span = ranges(start, end - start)
    keys[positions] = 2 * target[span] - 1
    tours.set(tours.node[np.argsort(keys, kind="stable")])
    return Outcome(len(legal), len(made), unsettled)


def _exchange_paths(
    tours: Tours, origins: Indices, rng: np.random.Generator, *, paths: bool, both_ways: bool, same_route: bool
) -> Outcome:
    """Puts each origin beside other stops.

    With `paths` it takes along a path of random length; with `both_ways` what was there takes its place.
    """
    parameters = tours.graph.parameters
    i, j, before = _pairs(tours, origins, rng, same_route, parameters.random_tries * both_ways)

    def length(least: int, position: Indices, beside: int) -> Indices:
        most: int | Indices = parameters.path_stops or (
            np.where(before, position + 1 - tours.first[position], tours.end[position] - position) - beside
        )
        return rng.integers(least, np.maximum(most, least) + 1, len(i), dtype=np.int32)

    sent = length(1 if both_ways else 2, i, 0) if paths else 1
    received = length(1, j, 1) if paths and both_ways else int(both_ways)
    a: Indices = i - before * (sent - 1)
    c: Indices = j + 1 - before * (received + 1)
    return _cross_exchange(tours, i, j, (a, a + sent), (c, c + received), same_route)


def two_opt_star(tours: Tours, origins: Indices, rng: np.random.Generator) -> Outcome:
    """Two routes swap their tails."""
    i, j, before = _pairs(tours, origins, rng, same_route=False)
    return _cross_exchange(tours, i, j, (i + before, tours.end[i]), (j + 1 - before, tours.end[j]), same_route=False)


def two_opt(tours: Tours, origins: Indices, rng: np.random.Generator) -> Outcome:
    i, j, before = _pairs(tours, origins, rng, same_route=True)
    a, b = np.minimum(i, j) + 1 - before, np.maximum(i, j) + 1 - before
    change = tours.between(a - 1, b - 1) + tours.between(a, b) - tours.legs[a - 1] - tours.legs[b - 1]
    if not tours.graph.symmetric:
        uphill = np.concatenate(([0.0], np.cumsum(tours.graph.leg(tours.node[1:], tours.node[:-1]) - tours.legs)))
        change += uphill[b - 1] - uphill[a]
    best = _improving(tours, i, change * (b - a > 1))
    if not len(best):
        return Outcome(len(i), 0, best)
    made = best[_compatible(len(tours.node), (a[best] - 1, b[best]), (b[best], b[best]))]
    a, b = a[made], b[made]
    unsettled = tours.copy[np.concatenate((i[best], a - 1, a, b - 1, b))]
    positions, span = ranges(a, b - a)
    node = tours.node.copy()
    node[positions] = node[(a + b - 1)[span] - positions]
    tours.set(node)
    return Outcome(len(i), len(made), unsettled)


def swap_members(tours: Tours, origins: Indices, rng: np.random.Generator) -> Outcome:
    """Puts in each origin's place a member of its family that no route of its ant visits."""
    graph = tours.graph
    family = graph.family[tours.node[origins]]
    members, owner = _options(graph.family_start[family], graph.family_size[family], graph.parameters.random_tries, rng)
    i, new = origins[owner], graph.members[members]
    heavier = graph.demand[new] - graph.demand[tours.node[i]]
    legal = np.flatnonzero((tours.position[tours.base[i] + new] < 0) & (heavier <= tours.room(origins)[owner]))
    i, new, heavier = i[legal], new[legal], heavier[legal]
    change = graph.leg(tours.node[i - 1], new) + graph.leg(new, tours.node[i + 1]) - tours.legs[i - 1] - tours.legs[i]
    best = _improving(tours, i, change)
    if not len(best):
        return Outcome(len(legal), 0, best)
    i, new, loads = i[best], new[best], heavier[best] > 0  # a move that adds load claims its whole route
    legs = np.where(loads, tours.first[i], i) - 1, np.where(loads, tours.end[i], i + 1)
    newcomer = len(tours.node) + tours.base[i] + new  # a slot per copy, after those of the legs
    made = _compatible(len(tours.node) + tours.copies, legs, (newcomer, newcomer + 1))
    node = tours.node.copy()
    node[i[made]] = new[made]
    tours.set(node)
    return Outcome(len(legal), len(made), tours.copy[np.concatenate((i, i[made] - 1, i[made] + 1))])


@cache
def _orders(stops: int) -> tuple[Indices, Indices]:
    """Every order of a route's stops, the present one first, and the cells that each uses in the route's own matrix."""
    orders = np.array([(0, *order, 0) for order in itertools.permutations(range(1, stops + 1))], dtype=np.intp)
    return orders[:, 1:-1], (orders[:, :-1] * (stops + 1) + orders[:, 1:]).T


def exact_order(tours: Tours, origins: Indices, rng: np.random.Generator) -> Outcome:
    """Tries every order of the routes through the origins, which must be short."""
    firsts = np.unique(tours.first[origins])
    sizes = tours.end[firsts] - firsts
    node, priced, made, touched = tours.node.copy(), 0, 0, [origins[:0]]
    for size in np.unique(sizes[sizes > 1]).tolist():
        orders, cells = _orders(size)
        route = firsts[sizes == size, None] + np.arange(-1, size)  # (routes, depot and stops)
        matrix = tours.between(route.T[:, None], route.T).reshape(-1, len(route))  # (cells, routes)
        lengths = matrix[cells].sum(axis=0)  # (orders, routes)
        better = np.flatnonzero(lengths.min(axis=0) < lengths[0] * (1 - 1e-12))
        node[route[better, 1:]] = tours.node[route[better, :1] + orders[lengths.argmin(axis=0)[better]]]
        priced, made = priced + lengths.size, made + len(better)
        touched.append(route[better].ravel())
    if made:
        tours.set(node)
    return Outcome(priced, made, tours.copy[np.concatenate(touched)])


BETWEEN_ROUTES: dict[str, Move] = {
    "relocate_between": partial(_exchange_paths, paths=False, both_ways=False, same_route=False),
    "swap_between": partial(_exchange_paths, paths=False, both_ways=True, same_route=False),
    "swap_paths_between": partial(_exchange_paths, paths=True, both_ways=True, same_route=False),
    "swap_tails": two_opt_star,
}
WITHIN_ROUTE: dict[str, Move] = {
    "relocate": partial(_exchange_paths, paths=False, both_ways=False, same_route=True),
    "swap": partial(_exchange_paths, paths=False, both_ways=True, same_route=True),
    "or_opt": partial(_exchange_paths, paths=True, both_ways=False, same_route=True),
    "swap_paths": partial(_exchange_paths, paths=True, both_ways=True, same_route=True),
    "two_opt": two_opt,
}
SWAPS = ("swap", "swap_paths", "swap_between", "swap_paths_between", "swap_members")  # which may be drawn at random
MOVES: dict[str, Move] = {**BETWEEN_ROUTES, **WITHIN_ROUTE, "exact_order": exact_order, "swap_members": swap_members}
