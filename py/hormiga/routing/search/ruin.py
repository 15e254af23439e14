"""Which visits each lane takes out: strings of stops near a seed, after Christiaens and Vanden Berghe, "Slack
induction by string removals for vehicle routing problems" (2020)."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Indices, Scratch, along, below, leading
from hormiga.routing.search.plans import STOP, Plans
from hormiga.routing.search.tuning import TUNING


def cut_strings(plans: Plans, nearby: Indices, count: int, scratch: Scratch, rng: np.random.Generator) -> Indices:
    """(lanes, count) positions, with repeats and zeros, around the (lanes, any) `nearby` positions.

    Each string lies on a strand of its own: a route, or a stretch of a long one.
    """
    lanes = len(nearby)
    typical = len(plans.visits) / max(1, int(plans.vehicles.sum()))
    mean_length = (1 + min(TUNING.longest_string, typical)) / 2
    if rng.random() < 0.3:
        mean_length = min(mean_length, 2)
    strings = int(min(count, max(1, count / mean_length + rng.random())))
    strand = plans.route
    if typical > TUNING.strand and (plans.vehicles.max() < 2 * strings or rng.random() < 0.3):
        strand = strand + (np.arange(plans.size) + int(rng.random() * TUNING.strand)) // TUNING.strand
    fresh = scratch.first_seen(strand[nearby], int(strand[-1]) + 1) & (nearby > 0)
    anchor = leading(nearby, fresh, strings)  # (lanes, strings)
    anchor = np.where(anchor > 0, anchor, nearby[:, -strings:] if nearby.shape[1] >= strings else 0)
    route = plans.route[anchor]

    # The lane's slots are dealt to its strings in random shares.
    share = np.cumsum(rng.random((lanes, strings)) + 0.1, axis=1)
    stop = (share * ((count - strings) / share[:, -1:]) + 0.5).astype(np.intp) + np.arange(1, strings + 1)
    begin = np.zeros_like(stop)
    begin[:, 1:] = stop[:, :-1]
    length = stop - begin
    string = np.repeat(np.tile(np.arange(strings), lanes), length.ravel()).reshape(lanes, count)

    # Some strings leave a few stops standing in their middle.
    draws = rng.random((4, lanes, strings))
    spared = (1 - 2.5 * np.log1p(-draws[0])).astype(np.intp) * ((draws[1] < 0.5) & (length > 1))
    spared = np.maximum(np.minimum(spared, plans.length[route] - length), 0)
    hole = begin + 1 + (draws[2] * (length - 1)).astype(np.intp)
    span, last = length + spared, plans.last[route]
    low = np.maximum(np.minimum(anchor - (draws[3] * span).astype(np.intp), last - span), plans.first[route] + 1)

    slot = np.arange(count)
    removed = along(low - begin, string) + slot + along(spared, string) * (slot >= along(hole, string))
    return np.where(removed < along(last, string), removed, 0)


def short_routes(plans: Plans, chain: Indices, most: int, rng: np.random.Generator) -> Indices:
    """(lanes, up to `most`) positions, with zeros: all of one short route, which no string would take out."""
    length = plans.length * (1 + rng.random((len(chain), len(plans.first))))
    route = np.where((plans.chain == chain[:, None]) & (plans.length > 0), length, np.inf).argmin(axis=1)
    slot = np.arange(1, min(most, max(1, int(plans.length[route].max()))) + 1)
    return np.asarray((plans.first[route, None] + slot) * (slot <= plans.length[route, None]))


def whole_tasks(plans: Plans, chain: Indices, removed: Indices, rng: np.random.Generator) -> Indices:
    """Adds the other end of each shipment. Most lanes leave reloads in, since two trips seldom fit in one."""
    net, node = plans.net, plans.node[removed]
    removed = removed * (net.is_stop[node] | (rng.random(len(chain)) < 0.2)[:, None])
    return np.hstack((removed, plans.position[chain[:, None], net.partner[node]])) if net.paired else removed


def pick_seeds(plans: Plans, lanes: int, urgency: float, rng: np.random.Generator) -> tuple[Indices, Indices]:
    """Each lane's chain and stop. Stops that lack a visit get the share `urgency` of the lanes, and those of
    routes that pay a penalty get more than their share."""
    net = plans.net
    chain, seed = below(rng, plans.chains, lanes), net.stops[below(rng, len(net.stops), lanes)]
    if not net.priced and plans.strained.any():
        strained = np.flatnonzero(plans.strained[plans.route] & net.is_stop[plans.node] & (plans.tag == STOP))
        at = strained[below(rng, len(strained), min(int(lanes * TUNING.focus), len(strained)))]
        chain[lanes - len(at) :], seed[lanes - len(at) :] = plans.chain[plans.route[at]], plans.node[at]
    if plans.missing.any():
        lacking = plans.lacking & ~net.is_drop
        if len(net.quota):
            lacking = lacking | (plans.unvisited & (plans.shortfall[:, net.family] > 0) & (net.family >= 0))
        cells = np.flatnonzero(lacking)
        if len(cells):
            urgent = int(lanes * urgency)
            chain[:urgent], seed[:urgent] = np.divmod(cells[below(rng, len(cells), urgent)], net.size)
    return chain, seed
