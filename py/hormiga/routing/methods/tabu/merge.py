"""The merge operator (algorithm 5), tried on many pairs of routes at once."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hormiga.arrays import Indices
from hormiga.pacing import Work, blocks
from hormiga.routing.methods.network import Legs, inserted, packed
from hormiga.routing.methods.tabu.layout import Layout, Move, Moves, with_visit


def merge(layout: Layout) -> Iterator[Moves | None]:
    """Passes as many visits as will fit from one route to another, one by one in their order."""
    detours = yield from layout.placements()
    count = len(layout.routes)
    for block in blocks(count, count * layout.table.shape[1]):
        eligible = np.isfinite(detours[:, block]) & (layout.quantity[:, None] <= layout.room[block])
        takers, visits = (eligible & (layout.sizes[block] > 0)).T.nonzero()
        yield None
        if len(visits):
            yield (yield from _merges(layout, takers + block.start, visits))


def _merges(layout: Layout, takers: Indices, visits: Indices) -> Work[Moves]:
    """Offers each visit to its taker. Offers come sorted by taker, then by visit, so a pair's are consecutive."""
    network, customers, quantities = layout.network, layout.customer[visits], layout.quantity[visits]
    keys = takers * len(layout.routes) + layout.route[visits]
    _, firsts, pairs, offers = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    taker, giver = takers[firsts], layout.route[visits[firsts]]  # (pairs,)
    routes = np.zeros((len(taker), layout.table.shape[1] + offers.max()), dtype=np.intp)
    routes[:, : layout.table.shape[1]] = layout.table[taker]
    room, sizes, change = layout.room[taker], layout.sizes[taker], np.zeros(len(taker))
    places = np.full(len(visits), -1, dtype=np.intp)  # the leg on which each offer was taken

    for turn in range(offers.max()):
        offer = firsts[offers > turn] + turn
        offer = offer[quantities[offer] <= room[pairs[offer]]]
        if not len(offer):
            continue
        pair, customer = pairs[offer], customers[offer, None]
        legs = Legs.of(network, routes[pair, : sizes[pair].max() + 2])
        detours = np.where(layout.granular(legs, customer), legs.detours(network, customer), np.inf)
        served = legs.tail == customer  # such a customer joins its other visit, and the rest take the first leg
        leg = np.where(served.any(axis=1), served.argmax(axis=1), np.isfinite(detours).argmax(axis=1))
        detour = detours[np.arange(len(leg)), leg]
        fits = detour < np.inf
        offer, pair, leg = offer[fits], pair[fits], leg[fits]
        routes[pair] = inserted(routes[pair], leg, customers[offer])
        places[offer] = leg
        change[pair] += detour[fits]
        room[pair] -= quantities[offer]
        sizes[pair] += 1
        yield

    taken = places >= 0
    stays = np.ones((len(giver), layout.table.shape[1]), dtype=np.bool_)
    stays[pairs[taken], layout.position[visits[taken]] + 1] = False
    left = packed(layout.table[giver], stays)
    change += network.distance[left[:, :-1], left[:, 1:]].sum(axis=1) - layout.legs.length.sum(axis=1)[giver]
    change -= layout.refund * (left[:, 1] == 0)

    def build(index: int) -> Move:
        accepted = np.flatnonzero(taken & (pairs == index))
        grown = layout.routes[taker[index]]
        for one in accepted:
            grown = with_visit(grown, places[one], customers[one], quantities[one])
        shrunk = [visit for visit, stay in zip(layout.routes[giver[index]], stays[index, 1:], strict=False) if stay]
        return Move({taker[index]: grown, giver[index]: shrunk}, [layout.departure(v) for v in visits[accepted]])

    tabu = np.bincount(pairs[taken & layout.tabu[takers, customers]], minlength=len(taker)) > 0
    return Moves(change, tabu, build)
