"""Cyclic exchange of route ends: 2-opt* among any number of routes at once, for plans with time windows.

Once every visit has a fixed time, any stop may follow any other that it can reach in time, and the best choice of
successors is an assignment problem. A cheaper assignment is a negative cycle of edges, in which the tail of each takes
the head of the next. Bellman and Ford's relaxation finds several at once.
"""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, below, ranges
from hormiga.routing.search.neighbours import Neighbours
from hormiga.routing.search.plans import END, Plans
from hormiga.routing.search.tuning import TUNING
from hormiga.routing.segments import running_maximum


def exchange_ends(
    plans: Plans, near: Neighbours, temperature: float, penalty: Floats | None, rng: np.random.Generator
) -> Plans:
    net = plans.net
    rivals = _rivals(plans, near, rng)
    head = np.append(plans.node[1:], net.sink)
    leg = net.distance(plans.node[rivals], head)
    leave, arrive = _timetable(plans, rng)
    fits = (leave[rivals] + net.drive(plans.node[rivals], head, leg) <= arrive) & (rivals > 0) & (plans.tag != END)
    fits &= rivals != np.arange(plans.size)
    carried = plans.running(plans.amount) + plans.amount
    if net.loaded and rng.random() < 0.5:  # the rest of the time, a route may also hand on a part of what it took
        fits &= carried[rivals] <= carried + np.maximum(plans.room, 0)[plans.route]
    idle = (plans.tag[rivals] >= 0) & (np.roll(plans.tag, -1) == END)
    unused = plans.length[plans.route] == 0
    change = (leg - plans.leg) * net.unit_cost + net.opening[0] * (unused - idle.astype(np.float64))
    felt = change + temperature * np.log1p(-rng.random(plans.size))
    cycles = _negative_cycles(rivals, np.where(fits, felt, np.inf), 1e-9 * net.diameter)
    return _rejoined(plans, cycles, penalty) if cycles else plans


def _rivals(plans: Plans, near: Neighbours, rng: np.random.Generator) -> Indices:
    """(any, edges): for each edge, others whose tails might take its head, or 0."""
    net, chain = plans.net, plans.chain[plans.route]
    head = np.append(plans.node[1:], net.sink)
    before = near.before[:, : TUNING.cyclic_breadth].T[:, head]
    routes = np.argsort(plans.chain, kind="stable")
    counts = np.bincount(plans.chain)
    some_route = routes[(np.cumsum(counts) - counts)[chain] + (rng.random(plans.size) * counts[chain]).astype(np.intp)]
    rivals = np.vstack(
        (plans.position.ravel()[before + chain * net.size], plans.empty_edge[chain, 0], plans.first[some_route])
    )
    # A depot has no neighbours. Those that would rather end there are the tails of long edges near it.
    last, gain = plans.last[1:] - 1, plans.leg - net.distance(plans.node, net.finish[0])
    gain[plans.last] = gain[plans.last - 1] = -np.inf
    order, sizes = np.lexsort((-gain, chain)), np.bincount(chain)
    ranks = rng.random((len(rivals) - 2, len(last))) ** 2 * np.minimum(sizes, 3 * counts)[chain[last]]
    rivals[:-2, last] = order[(np.cumsum(sizes) - sizes)[chain[last]] + ranks.astype(np.intp)]
    return rivals


def _timetable(plans: Plans, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """By edge, when its tail is left and when its head is served, in a random timetable that keeps the windows."""
    net, route = plans.net, plans.route
    soonest = plans.clock + running_maximum(plans.earliest, route)
    departure = np.minimum(plans.latest, net.horizon - plans.clock[plans.last][route])
    latest = plans.clock - running_maximum(-departure[::-1], -route[::-1])[::-1]
    if rng.random() < 0.5:  # all the slack lies around one moment
        middle = soonest + latest
        begins = np.where(middle < middle[below(rng, plans.size, 1)], soonest, latest)
    else:
        begins = soonest + rng.random() * (latest - soonest)
    begins[plans.first], begins[plans.last] = soonest[plans.first], latest[plans.last]
    return begins + net.service[plans.node], np.append(begins[1:], 0.0)


def _negative_cycles(rivals: Indices, weight: Floats, noise: float) -> list[tuple[float, list[int]]]:
    """Cycles that share no edge, each with its weight. An edge's head goes to the tail of the next one listed."""
    edges = np.arange(rivals.shape[1])
    depth = np.zeros(len(edges))
    for _ in range(TUNING.cyclic_depth):
        np.minimum(depth, (depth[rivals] + weight).min(axis=0), out=depth)
    reached = depth[rivals] + weight
    best = reached.argmin(axis=0) * len(edges) + edges
    taker = np.where(reached.ravel()[best] <= depth + noise, rivals.ravel()[best], 0)
    ahead = taker
    for _ in range(6):
        ahead = ahead[ahead]
    takers, weights, seen, cycles = taker.tolist(), weight.ravel()[best].tolist(), {0}, []
    for edge in np.flatnonzero(np.bincount(ahead)).tolist():
        path = []
        while edge not in seen:
            seen.add(edge)
            path.append(edge)
            edge = takers[edge]
        if edge in path and (total := sum(weights[e] for e in path[path.index(edge) :])) < -noise:
            cycles.append((total, path[path.index(edge) :]))
    return sorted(cycles)


def _rejoined(plans: Plans, cycles: list[tuple[float, list[int]]], penalty: Floats | None) -> Plans:
    """The plans after those cycles that the loads allow. The cycles cut the routes into pieces."""
    cuts = np.array([edge for _, cycle in cycles for edge in cycle], dtype=np.intp)
    lows = np.sort(np.concatenate((plans.first, cuts + 1)))
    loads, capacity = np.add.reduceat(plans.amount, lows).tolist(), float(plans.room[0])
    piece_after = dict(zip(cuts.tolist(), np.searchsorted(lows, cuts + 1).tolist(), strict=True))
    following = {piece - 1: piece for piece in piece_after.values()}
    openers = np.searchsorted(lows, plans.first).tolist()
    rates = [1e30] * len(openers) if penalty is None else penalty.tolist()
    changed = sorted(set(plans.route[cuts].tolist()))

    def walk(piece: int, links: dict[int, int]) -> list[int]:
        pieces = [piece]
        while pieces[-1] in links:
            pieces.append(links[pieces[-1]])
        return pieces

    def fine(links: dict[int, int]) -> float:
        return sum(rates[r] * max(sum(loads[p] for p in walk(openers[r], links)) - capacity, 0.0) for r in changed)

    owed = fine(following)
    for weight, cycle in cycles:
        pieces = [piece_after[edge] for edge in cycle]
        links = following | {taker - 1: piece for piece, taker in zip(pieces, pieces[1:] + pieces[:1], strict=True)}
        if (after := fine(links)) + weight < owed:
            following, owed = links, after
    order = np.array([piece for opener in openers for piece in walk(opener, following)], dtype=np.intp)
    if len(order) < len(lows):  # stops that take no time closed a loop
        return plans
    rejoined = plans.arranged(ranges(lows[order], np.diff(lows, append=plans.size)[order])[0][2:])
    return plans if rejoined.broken.any() else rejoined
