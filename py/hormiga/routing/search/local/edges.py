"""What a lane sees of the plans: the gaps that its ruin leaves, and the edges near the stops that it must place."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Indices, Scratch, below, leading
from hormiga.routing.search.plans import Plans
from hormiga.routing.search.tuning import TUNING

GAP_BITS = 6  # an edge is coded as its tail's position, then the number of removed stops that it passes over
MOST_EMPTY_ROUTES = 3


def gaps_of(removed: Indices) -> Indices:
    """The coded edges that close up (lanes, slots) removed positions, padded with zeros."""
    ordered = np.sort(removed, axis=1)
    real = ordered > 0
    begins, ends = real.copy(), real
    apart = ordered[:, 1:] != ordered[:, :-1] + 1
    begins[:, 1:] &= apart
    ends[:, :-1] &= apart
    first, last = ordered[begins], ordered[ends]
    counts = begins.sum(axis=1)
    gaps = np.zeros((len(removed), max(1, int(counts.max()))), dtype=np.intp)
    gaps[np.arange(gaps.shape[1]) < counts[:, None]] = ((first - 1) << GAP_BITS) + (last - first + 1)
    return gaps


def choose_edges(
    plans: Plans,
    chain: Indices,
    removed: Indices,
    near: Indices,
    width: int,
    scratch: Scratch,
    rng: np.random.Generator,
) -> tuple[Indices, Indices]:
    """The positions of the tails and the heads of (edges, lanes), in driving order. Each lane's first edge is no edge.

    `near` lists edges by falling promise, of which about `width` are taken.
    """
    lanes, types = len(chain), plans.net.types
    gaps = gaps_of(removed)
    if types <= MOST_EMPTY_ROUTES:
        empty = plans.empty_edge[chain]
    else:
        empty = plans.empty_edge[chain[:, None], below(rng, types, (lanes, MOST_EMPTY_ROUTES))]
    if types > 1 and plans.full.any():
        empty = empty * (~plans.full[chain] | (rng.random(lanes) < 0.3))[:, None]
    routes = plans.route[near[:, below(rng, near.shape[1], 2)]]
    routes = np.hstack((routes, plans.route[removed[:, :1]], plans.route[removed[:, -1:]]))
    barred = np.hstack((np.zeros((lanes, 1), dtype=np.intp), removed, gaps >> GAP_BITS))
    late = _late_edges(plans, rng)[plans.route[removed]] if plans.rules.tardy and plans.late.any() else removed[:, :0]
    offered = np.hstack(
        (barred, empty, late, plans.first[routes], plans.last[routes] - 1, _long_edges(plans, chain, rng), near)
    )
    fresh = scratch.first_seen(offered, plans.size)
    skip = barred.shape[1]
    fresh.ravel()[below(rng, fresh.size, int(fresh.size * TUNING.blink))] = False
    others = leading(offered[:, skip:], fresh[:, skip:], min(width, int(fresh[:, skip:].sum(axis=1).max())) or 1)
    coded = np.hstack((barred[:, :1], gaps, others << GAP_BITS))
    coded.sort(axis=1)
    coded = np.ascontiguousarray(coded.T)
    tail = coded >> GAP_BITS
    return tail, tail + (coded & ((1 << GAP_BITS) - 1)) + 1


def _late_edges(plans: Plans, rng: np.random.Generator) -> Indices:
    """By route, an edge that ends late, or 0. A lane must hold it to see the lateness fall."""
    edges, late = np.zeros(len(plans.first), dtype=np.intp), np.flatnonzero(plans.setback)
    late = late[np.argsort(plans.setback[late] * rng.random(len(late)))]
    edges[plans.route[late]] = late - 1
    return edges


def _long_edges(plans: Plans, chain: Indices, rng: np.random.Generator) -> Indices:
    """A few random edges of each lane's chain. Neighbour lists miss the long ones, which matter most if there is
    room on their route."""
    weight = plans.leg
    if plans.net.loaded:
        heaviest = plans.net.demand.max()
        weight = weight * (np.clip(plans.room, 0, heaviest) + 0.01 * heaviest)[plans.route]
    owner = plans.chain[plans.route]
    order = np.argsort(owner, kind="stable") if plans.chains > 1 else np.arange(plans.size)
    sums = np.cumsum(weight[order])
    totals = np.bincount(owner, weight, plans.chains)
    draws = (np.cumsum(totals) - totals)[chain, None] + rng.random((len(chain), TUNING.long_edges)) * totals[
        chain, None
    ]
    edges = order[np.minimum(np.searchsorted(sums, draws, side="right"), plans.size - 1)]
    return np.where((owner[edges] == chain[:, None]) & (weight[edges] > 0), edges, 0)
