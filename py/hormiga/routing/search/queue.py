"""What each lane has to place, and in what order: the visits that it took out, and stops nearby that have none."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hormiga.arrays import Floats, Indices, Mask, along, below, leading
from hormiga.routing.search.network import Network
from hormiga.routing.search.plans import Plans

# Random, heaviest, farthest and nearest first; then, with windows, tightest, earliest and latest first.
# Half of the orders put priority before all that.
ORDER_ODDS = (4, 4, 2, 1, 2, 2, 2)


@dataclass
class Queue:
    """(lanes, slots). Unused slots hold the sink."""

    stop: Indices
    amount: Floats
    forfeit: Floats  # the cost of not placing it
    credit: Floats  # by lane, the forfeits that the plan pays now for stops in the queue
    rivals: list[Indices]  # other members of the stop's family that may take its place


def sort_keys(net: Network) -> Floats:
    """(orders, nodes): a lane places its stops by rising key."""
    far = net.distance(net.home[:, None], np.arange(net.size)).min(axis=0)
    keys = [np.zeros(net.size), -net.bulk, -far, far]
    if net.windows:
        close = np.minimum(net.close, net.horizon)
        keys += [close - net.open, net.open, -close]
    table = np.repeat(np.array(keys), ORDER_ODDS[: len(keys)], axis=0)
    table /= np.maximum(np.abs(table).max(axis=1, keepdims=True), 1e-300)
    table[::2] -= 3 * np.unique(net.priority, return_inverse=True)[1]
    table[:, net.sink] = np.inf
    return table


def wanted_stops(plans: Plans, rng: np.random.Generator) -> Mask:
    """(chains, nodes): the stops that lanes may add. A family that is short offers just enough random members."""
    net = plans.net
    wanted = (plans.lacking | (plans.unvisited & net.optional)) & ~net.is_drop
    if len(net.quota):
        for chain, family in np.argwhere(plans.shortfall > 0).tolist():
            free = np.flatnonzero(plans.unvisited[chain] & (net.family == family))
            wanted[chain, rng.permutation(free)[: plans.shortfall[chain, family]]] = True
    return wanted


def fill_queue(
    plans: Plans, chain: Indices, removed: Indices, around: Indices, extra: int, price: Floats, rng: np.random.Generator
) -> Queue:
    """`around` lists the stops near each lane's seed, of which up to `extra` unvisited ones join the queue.
    `price` is the cost, by node, of leaving out a required stop."""
    net = plans.net
    stop, amount = plans.node[removed], plans.amount[removed]
    if net.book:
        stop = np.where(net.is_stop[stop] & ~net.is_drop[stop], stop, net.sink)
    if extra:
        cells = around + (chain * net.size)[:, None]
        wanted = wanted_stops(plans, rng).ravel()[cells]
        if net.selective:  # not always the same ones, and at times none
            wanted &= ~net.optional[around] | (rng.random(around.shape) < 1.5 * rng.random((len(around), 1)))
        added = leading(around, wanted, extra, net.sink)
        owed = plans.owed[chain[:, None], added] if net.split else net.demand[added]
        stop, amount = np.hstack((stop, added)), np.hstack((amount, owed))
    credit = forfeits(net, stop, amount, price)[:, -extra:].sum(axis=1) if extra else np.zeros(len(chain))
    if net.split:  # visits to one stop become one amount
        same = stop[:, :, None] == stop[:, None, :]
        first = same.argmax(axis=2) == np.arange(stop.shape[1])
        stop, amount = np.where(first, stop, net.sink), (same * amount[:, None, :]).sum(axis=2) * first
    return Queue(stop, amount, forfeits(net, stop, amount, price), credit, [])


def forfeits(net: Network, stop: Indices, amount: Floats, price: Floats) -> Floats:
    """The cost of not delivering these amounts. An optional stop may go without, but only as a whole; so may any
    stop where the most are to be served. A pickup stands for its drop too."""
    alone = np.where(net.optional, net.forfeit, price) if net.selective else price
    cost = alone[stop] + alone[net.partner[stop]] if net.paired else alone[stop]
    if not net.split:
        return cost
    share = amount / np.maximum(net.demand[stop], max(net.crumb, 1e-300))
    whole = (share > 1 - 1e-9) | (net.demand[stop] == 0)
    return np.where(whole, cost, 100 * price.max() if net.most else price[stop] * (0.5 + 0.5 * share))


def sort_queue(queue: Queue, keys: Floats, sink: int, rng: np.random.Generator) -> None:
    """Puts each lane's stops in one of the orders, with unused slots last, and drops slots that no lane uses."""
    lanes = len(queue.stop)
    key = keys.ravel()[queue.stop + (below(rng, len(keys), lanes) * keys.shape[1])[:, None]]
    slots = max(1, int((queue.stop != sink).sum(axis=1).max()))
    order = np.argsort(key + 1e-3 * rng.random(key.shape), axis=1)[:, :slots]
    queue.stop, queue.amount, queue.forfeit = (along(a, order) for a in (queue.stop, queue.amount, queue.forfeit))
    queue.rivals = [along(rival, order) for rival in queue.rivals]
