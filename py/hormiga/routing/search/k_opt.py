"""k-opt: swaps of up to seven edges within a route, which straighten long routes as ruin and recreate cannot.

They are the sequential moves of Lin and Kernighan ("An effective heuristic algorithm for the traveling-salesman
problem", 1973), grown breadth first for hundreds of starts at once and accepted as in annealing. Edge `e` has two
*ends*: `2e` at its tail and `2e + 1` at its head. A move lists the end at which it enters each edge that it cuts.
"""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Mask, along, below, excess
from hormiga.routing.search.neighbours import Neighbours
from hormiga.routing.search.plans import END, Plans

STARTS = 300
DEPTH = 7
BREADTH = 8  # neighbours tried at each depth
ROAMING = 0.3  # the share of searches that start from long edges, and look farther
FRONTIER = 2000
MOST_APPLIED = 60


def k_opt(plans: Plans, near: Neighbours, temperature: float, rng: np.random.Generator) -> Plans:
    """`temperature` is in units of distance."""
    moves = _find(plans, near, temperature, rng)
    if not moves:
        return plans
    order, where = np.arange(plans.size), np.arange(plans.size)
    for ends in moves[:MOST_APPLIED]:
        _apply(order, where, ends)
    return _reordered(plans, order)


def _reordered(plans: Plans, order: Indices) -> Plans:
    """The plans in a new order within their routes, except the routes that this breaks or overloads."""
    changed = plans.arranged(order)
    worse = changed.broken
    if plans.net.book:
        worse = worse | (changed.overload > plans.overload + plans.net.crumb)
        worse |= (changed.route_cost - plans.route_cost) > plans.net.unit_cost * 2 * excess(
            changed.distance - plans.distance
        ) + 1e-9 * plans.route_cost
    return plans.arranged(np.where(worse[plans.route], np.arange(plans.size), order)) if worse.any() else changed


def _find(plans: Plans, near: Neighbours, temperature: float, rng: np.random.Generator) -> list[list[int]]:
    net, node = plans.net, plans.node
    sides = 2 if net.symmetric and not net.problem.open_routes else 1  # otherwise no stretch may be reversed
    edges = np.flatnonzero((plans.tag != END) & (plans.length[plans.route] > 2))
    if not len(edges):
        return []
    starts = min(STARTS, sides * len(edges))
    ends = (2 * edges[below(rng, len(edges), starts)] + below(rng, sides, starts))[:, None]
    allowance = -temperature * np.log1p(-rng.random(starts))
    breadth = min(int(BREADTH * len(net.stops) * plans.chains / len(plans.visits)), 24) + 2 * (sides == 1)
    if rng.random() < ROAMING:  # between clusters, edges are long and their best rivals are not near neighbours
        sums = np.cumsum(plans.leg[edges] ** 2)
        ends = 2 * edges[np.minimum(np.searchsorted(sums, rng.random(ends.shape) * sums[-1]), len(edges) - 1)] + (
            ends & 1
        )
        breadth *= 3
    gain = plans.leg[ends[:, 0] >> 1] + allowance
    neighbours, rows = near.before[:, :breadth], (plans.chain * net.size)[plans.route]
    found: list[tuple[float, list[int]]] = []
    for _ in range(1, DEPTH):
        loose = ((ends[:, -1] ^ 1) + 1) >> 1  # the position that lost its link
        joined = neighbours[node[loose]]
        left = gain[:, None] - net.distance(joined, node[loose][:, None])
        hopeful = np.flatnonzero(left > 0)
        parent = hopeful // joined.shape[1]
        loose = loose[parent]
        at = plans.position.ravel()[joined.ravel()[hopeful] + rows[loose]]
        usable = (plans.route[at] == plans.route[loose]) & (at != loose - 1) & ((at != loose + 1) | (sides == 1))
        parent, at, left = parent[usable], at[usable], left.ravel()[hopeful[usable]]
        end = 2 * at
        if sides == 2:
            parent, end, left = np.tile(parent, 2), np.concatenate((end, end - 1)), np.tile(left, 2)
        gain = left + plans.leg[end >> 1]
        chosen = np.flatnonzero((ends[parent] >> 1 != (end >> 1)[:, None]).all(axis=1))
        if len(chosen) > FRONTIER:
            merit = (gain - allowance[parent])[chosen] * rng.random(len(chosen))
            chosen = chosen[np.argpartition(-merit, FRONTIER)[:FRONTIER]]
        if not len(chosen):
            break
        parent, end, gain = parent[chosen], end[chosen], gain[chosen]
        ends, allowance = np.hstack((ends[parent], end[:, None])), allowance[parent]
        margin = gain - net.distance(node[(ends[:, 0] + 1) >> 1], node[((end ^ 1) + 1) >> 1])
        found += _closed(ends, margin, np.abs(margin - allowance) > 1e-9 * net.diameter)
    found.sort(reverse=True)
    return [ends for _, ends in found]


def _closed(ends: Indices, margin: Floats, changes: Mask) -> list[tuple[float, list[int]]]:
    """The moves that are accepted and leave the route in one piece, each with its margin."""
    good = np.flatnonzero((margin > 0) & changes)
    if not len(good):
        return []
    ends, cuts = ends[good], ends.shape[1]
    entry = 2 * np.argsort(np.argsort(ends, axis=1), axis=1) + (ends & 1)  # renumbered along the route
    leaving, entering = entry ^ 1, np.roll(entry, -1, axis=1)
    mate = np.empty((len(good), 2 * cuts), dtype=np.intp)
    rows = np.arange(len(good))[:, None]
    mate[rows, leaving], mate[rows, entering] = entering, leaving
    at, whole = np.zeros_like(rows), np.ones(len(good), dtype=np.bool_)
    for _ in range(cuts - 1):
        at = along(mate, at)
        whole &= at[:, 0] != 2 * cuts - 1
        at = np.minimum(((at - 1) ^ 1) + 1, 2 * cuts - 1) * whole[:, None]
    best = np.flatnonzero(whole)
    best = best[np.argsort(-margin[good[best]], kind="stable")[:MOST_APPLIED]]
    return list(zip(margin[good[best]].tolist(), ends[best].tolist(), strict=True))


def _apply(order: Indices, where: Indices, ends: list[int]) -> None:
    """Makes a move, unless an earlier one took one of its edges or it would now cut the route in two.

    `order` lists the old positions as they now lie, and `where` is its inverse.
    """
    now = []
    for end in ends:
        here, there = where.item((end + 1) >> 1), where.item(((end ^ 1) + 1) >> 1)
        if abs(here - there) != 1:
            return
        now.append(2 * here if here < there else 2 * here - 1)
    mate = {}
    for end, following in zip(now, now[1:] + now[:1], strict=True):
        mate[end ^ 1], mate[following] = following, end ^ 1
    line = sorted(mate)
    pieces, end = [], mate[line[0]]
    while end != line[-1]:
        far = line[line.index(end) + (1 if end & 1 else -1)]
        low, high = (min(end, far) + 1) >> 1, max(end, far) >> 1
        pieces.append(order[low : high + 1][:: 1 if end & 1 else -1])
        end = mate[far]
    if len(pieces) == len(ends) - 1:
        low, high = (line[0] >> 1) + 1, (line[-1] >> 1) + 1
        order[low:high] = np.concatenate(pieces)
        where[order[low:high]] = np.arange(low, high)


def reoriented(plans: Plans, rng: np.random.Generator) -> Plans:
    """The same plans with some routes driven backwards, so that crossings meet them both ways round.
    A tour without a depot gets a new stop to stand in for one, which frees the old one to move."""
    order = np.arange(plans.size)
    if plans.net.problem.depots:
        flipped = (rng.random(len(plans.first)) < 0.5)[plans.route] & (plans.tag == -1)
        return _reordered(plans, np.where(flipped, (plans.first + plans.last)[plans.route] - order, order))
    for first, last in zip(plans.first[1:].tolist(), plans.last[1:].tolist(), strict=True):
        order[first:last] = np.roll(order[first:last], int(rng.random() * (last - first)))
        order[last] = order[first]
    return Plans(plans.net, plans.rules, plans.node[order], plans.amount, plans.tag)
