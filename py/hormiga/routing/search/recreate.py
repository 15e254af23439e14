"""Greedy reinsertion, all lanes in step."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.routing.search.lanes import Lanes, Ruins
from hormiga.routing.search.queue import Queue, forfeits
from hormiga.routing.search.tuning import TUNING

MOST_SLOTS = 32  # each insertion uses up one bit of `Lanes.order`


@dataclass(frozen=True)
class Proposals:
    """What each lane would do. The first four are (lanes, slots), with `edge` 0 for a stop that is not placed."""

    stop: Indices
    amount: Floats
    edge: Indices  # the position after which the stop goes
    offset: Floats  # its order among the stops that go there, between 0 and 1
    change: Floats  # in cost; infinite for a lane that broke a rule


def recreate(
    ruins: Ruins, queue: Queue, price: Floats, scale: float, divide: bool, rng: np.random.Generator
) -> Proposals:
    """`divide` lets a visit deliver a part of its amount, with the rest going back in the queue."""
    net, count = ruins.plans.net, len(ruins.lanes)
    queued = queue.stop.shape[1]
    slots = min(MOST_SLOTS, queued + 2 + queued // 2) if divide else queued
    stop, amount, forfeit = np.full((slots, count), net.sink), np.zeros((slots, count)), np.zeros((slots, count))
    stop[:queued], amount[:queued], forfeit[:queued] = queue.stop.T, queue.amount.T, queue.forfeit.T
    filled = (stop != net.sink).sum(axis=0)
    lanes, order = Lanes(ruins, slots), np.zeros((slots, count))
    change = ruins.change - queue.credit

    # Alone, an optional stop or a new member seldom pays for the trip, so some lanes take them whatever they cost.
    eagerness = rng.choice((1.0, 1.0, 2.0, 1e6), count) if net.selective else None
    loyalty = rng.choice((0.0, 0.0, 0.5, 1e6), count) * scale if queue.rivals else 0.0
    reluctance = TUNING.reluctance * scale * rng.random(count) ** 2 if divide else None
    for slot in range(slots):
        if slot >= queued and slot >= filled.max():
            break
        edge, cost = lanes.price(stop[slot], amount[slot], reluctance)
        if queue.rivals:
            edge, cost = _best_member(lanes, queue, stop, amount, slot, edge, cost, loyalty, rng)
        worth = forfeit[slot] if eagerness is None else forfeit[slot] * eagerness
        taken = (cost <= worth) & (stop[slot] != net.sink)
        change += np.where(taken, cost, forfeit[slot])
        if divide:
            room = lanes.room.ravel()[edge]
            short = np.flatnonzero(taken & (room < amount[slot]))
            rest = amount[slot, short] - (room[short] - _margin(ruins, lanes, edge[short]))
            amount[slot, short] -= rest
            owing = forfeits(net, stop[slot, short], rest, price)
            free = filled[short] < slots
            change[short[~free]] += owing[~free]
            short, back = short[free], filled[short[free]]
            stop[back, short], amount[back, short], forfeit[back, short] = stop[slot, short], rest[free], owing[free]
            filled[short] += 1
        order[slot] = lanes.place(stop[slot], amount[slot], edge, taken)
    row = order.astype(np.intp)
    edge = ruins.tail.ravel()[row * count + ruins.lanes]
    return Proposals(stop.T, amount.T, edge.T, (order % 1).T, np.where(lanes.sound, change, np.inf))


def _margin(ruins: Ruins, lanes: Lanes, edge: Indices) -> Floats:
    """The part of these edges' room that is only an allowance for noise."""
    plans = ruins.plans
    return np.minimum(plans.net.crumb, 1e-10 * plans.net.capacity[plans.vehicle[lanes.route.ravel()[edge]]])


def _best_member(
    lanes: Lanes,
    queue: Queue,
    stop: Indices,
    amount: Floats,
    slot: int,
    edge: Indices,
    cost: Floats,
    handicap: Floats | float,
    rng: np.random.Generator,
) -> tuple[Indices, Floats]:
    """Lets a rival take the slot where it is cheaper than the queued stop plus its `handicap`."""
    net = lanes.net
    if slot >= queue.stop.shape[1]:
        return edge, cost
    felt = cost + handicap * (rng.random(len(cost)) < 0.6)
    for rivals in queue.rivals:
        rival = rivals[:, slot]
        rival_edge, rival_cost = lanes.price(rival, net.demand[rival])
        better = (rival_cost < felt) & (rival != net.sink) & (stop != rival).all(axis=0)
        stop[slot], amount[slot] = (
            np.where(better, rival, stop[slot]),
            np.where(better, net.demand[rival], amount[slot]),
        )
        edge, cost = np.where(better, rival_edge, edge), np.where(better, rival_cost, cost)
        felt = np.where(better, rival_cost, felt)
    return edge, cost
