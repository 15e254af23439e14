"""Greedy reinsertion, all lanes in step."""

from __future__ import annotations

import dataclasses

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.pacing import Work
from hormiga.routing.search.network import Network
from hormiga.routing.search.proposals import Lanes, Proposals
from hormiga.routing.search.queue import Queue, forfeits
from hormiga.routing.search.tuning import TUNING

MOST_SLOTS = 32  # each insertion uses up one bit of `EdgeLanes.order`


def slots_for(queue: Queue, divide: bool) -> int:
    queued = queue.stop.shape[1]
    return max(queued, min(MOST_SLOTS, queued + 2 + queued // 2)) if divide else queued


def recreate(
    net: Network, lanes: Lanes, queue: Queue, price: Floats, scale: float, divide: bool, rng: np.random.Generator
) -> Work[Proposals]:
    """`divide` lets a visit deliver a part of its amount, with the rest going back in the queue."""
    (count, queued), slots = queue.stop.shape, slots_for(queue, divide)
    stop, amount, forfeit = np.full((slots, count), net.sink), np.zeros((slots, count)), np.zeros((slots, count))
    stop[:queued], amount[:queued], forfeit[:queued] = queue.stop.T, queue.amount.T, queue.forfeit.T
    filled = (stop != net.sink).sum(axis=0)
    lost = -queue.credit

    # Alone, an optional stop or a new member seldom pays for the trip, so some lanes take them whatever they cost.
    eagerness = rng.choice((1.0, 1.0, 2.0, 1e6), count) if net.selective else None
    loyalty = rng.choice((0.0, 0.0, 0.5, 1e6), count) * scale if queue.rivals else 0.0
    reluctance = TUNING.reluctance * scale * np.square(rng.random(count)) if divide else None
    for slot in range(slots):
        if slot >= queued and slot >= filled.max():
            break
        if net.book:
            yield
        place, cost = lanes.price(stop[slot], amount[slot], reluctance)
        if queue.rivals:
            place, cost = _best_member(net, lanes, queue, stop, amount, slot, place, cost, loyalty, rng)
        worth = forfeit[slot] if eagerness is None else forfeit[slot] * eagerness
        given = lanes.fitting(stop[slot], amount[slot], place) if divide else amount[slot]
        taken = (cost <= worth) & (stop[slot] != net.sink)
        if reluctance is not None and (net.selective or net.most):  # some lanes begin no stop that they may not finish
            spared = (net.optional[stop[slot]] | net.most) & (amount[slot] >= net.demand[stop[slot]])
            taken &= ~(spared & (given < amount[slot]) & (reluctance > TUNING.reluctance * scale / 4))
        placed = lanes.place(stop[slot], given, place, cost, taken)
        lost += np.where(placed, 0.0, forfeit[slot])
        if divide:
            short = np.flatnonzero(placed & (given < amount[slot]))
            rest = amount[slot, short] - given[short]
            owing = forfeits(net, stop[slot, short], rest, price)
            free = filled[short] < slots
            lost[short[~free]] += owing[~free]
            short, back = short[free], filled[short[free]]
            stop[back, short], amount[back, short], forfeit[back, short] = stop[slot, short], rest[free], owing[free]
            filled[short] += 1
    proposals = lanes.proposals()
    return dataclasses.replace(proposals, change=proposals.change + lost)


def _best_member(
    net: Network,
    lanes: Lanes,
    queue: Queue,
    stop: Indices,
    amount: Floats,
    slot: int,
    place: Indices,
    cost: Floats,
    handicap: Floats | float,
    rng: np.random.Generator,
) -> tuple[Indices, Floats]:
    """Lets a rival take the slot where it is cheaper than the queued stop plus its `handicap`."""
    if slot >= queue.stop.shape[1]:
        return place, cost
    felt = cost + handicap * (rng.random(len(cost)) < 0.6)
    for rivals in queue.rivals:
        rival = rivals[:, slot]
        rival_place, rival_cost = lanes.price(rival, net.demand[rival])
        better = (rival_cost < felt) & (rival != net.sink) & (stop != rival).all(axis=0)
        stop[slot], amount[slot] = (
            np.where(better, rival, stop[slot]),
            np.where(better, net.demand[rival], amount[slot]),
        )
        place, cost = np.where(better, rival_place, place), np.where(better, rival_cost, cost)
        felt = np.where(better, rival_cost, felt)
    return place, cost
