"""The operators of section 5.4, with the tabu rules of 5.6.3.

Each yields its neighbourhood in blocks, and None where it only pauses.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.pacing import blocks
from hormiga.routing.methods.network import TOLERANCE
from hormiga.routing.methods.tabu.layout import Layout, Move, Moves, with_visit
from hormiga.routing.methods.tabu.merge import merge

Neighbourhood = Iterator[Moves | None]


def relocate(layout: Layout) -> Neighbourhood:
    """Moves a visit to another route, where it joins any visit to the same customer, or within its own."""
    detours = yield from layout.placements()
    for block in blocks(*detours.shape):
        yield _relocations(layout, block, detours)
    yield from layout.shorten()
    for block in blocks(len(layout.customer), layout.table.shape[1]):
        yield _relocations_within(layout, block)


def _relocations(layout: Layout, block: slice, detours: Floats) -> Moves:
    possible = np.isfinite(detours[block]) & (layout.quantity[block, None] <= layout.room)
    possible &= ~(layout.alone[block, None] & (layout.sizes == 0))  # that would only renumber the route
    rows, targets = possible.nonzero()
    visits = rows + block.start

    def build(index: int) -> Move:
        visit, target = visits[index], targets[index]
        routes = {layout.route[visit]: layout.taken_out(visit)}
        return Move(routes | {target: layout.placed(visit, target, layout.quantity[visit])}, [layout.departure(visit)])

    gain = layout.saving + layout.refund * layout.alone
    return Moves(detours[visits, targets] - gain[visits], layout.tabu[targets, layout.customer[visits]], build)


def _relocations_within(layout: Layout, block: slice) -> Moves:
    legs = layout.without[block]
    elsewhere = np.arange(legs.tail.shape[1]) != layout.position[block, None]
    rows, places = (layout.granular(legs, layout.customer[block, None]) & elsewhere & (legs.ready < np.inf)).nonzero()
    visits = rows + block.start
    customers = layout.customer[visits]

    def build(index: int) -> Move:
        visit = visits[index]
        route = with_visit(layout.taken_out(visit), places[index], customers[index], layout.quantity[visit])
        return Move({layout.route[visit]: route}, [layout.departure(visit)])

    change = legs[rows, places].detours(layout.network, customers) - layout.saving[visits]
    if layout.parameters.reordering == "improving" and len(layout.routes) > 1:  # a lone route has no other way out
        change[change >= -TOLERANCE * legs.length[rows, places]] = np.inf
    return Moves(change, layout.tabu[layout.route[visits], customers], build)


def two_opt_star(layout: Layout) -> Neighbourhood:
    """Swaps what follows a visit in one route for what follows a visit in another."""
    customer, following = layout.customer, layout.after.head
    for block in blocks(len(customer), len(customer)):
        near = layout.near[customer[block]][:, following] | layout.near[following[block]][:, customer]
        pairs = near & (layout.route[block, None] < layout.route) & ((following[block, None] > 0) | (following > 0))
        one, other = pairs.nonzero()
        yield _two_opt_stars(layout, one + block.start, other)


def _two_opt_stars(layout: Layout, one: Indices, other: Indices) -> Moves:
    network, after, route = layout.network, layout.after, layout.route
    carried = layout.quantity.cumsum()
    delivered = carried - (carried - layout.quantity)[np.arange(len(route)) - layout.position]  # up to each visit
    remaining = layout.load[route] - delivered

    def joined(front: Indices, back: Indices) -> Floats:
        arc = layout.customer[front], after.head[back]
        feasible = after.ready[front] + network.gap[arc] <= after.deadline[back]
        feasible &= delivered[front] + remaining[back] <= network.capacity + network.slack
        return np.where(feasible, network.distance[arc] - after.length[front], np.inf)

    def build(index: int) -> Move:
        a, b = one[index], other[index]
        fronts = {v: layout.routes[route[v]][: layout.position[v] + 1] for v in (a, b)}
        backs = {v: layout.routes[route[v]][layout.position[v] + 1 :] for v in (a, b)}
        departures = [layout.departure(v + 1) for v in (a, b) if backs[v]]
        return Move({route[a]: fronts[a] + backs[b], route[b]: fronts[b] + backs[a]}, departures)

    tabu = layout.tabu[route[other], after.head[one]] | layout.tabu[route[one], after.head[other]]
    return Moves(joined(one, other) + joined(other, one), tabu, build)


def exchange(layout: Layout) -> Neighbourhood:
    """Swaps two visits between routes. Each goes to its best place, which need not be the other's."""
    yield from layout.shorten()
    customer, quantity = layout.customer, layout.quantity
    room = layout.room[layout.route] + quantity  # once the visit is taken out
    for block in blocks(len(customer), len(customer)):
        pairs = layout.near[customer[block]][:, customer] & (layout.route[block, None] < layout.route)
        pairs &= (quantity[block, None] <= room) & (quantity <= room[block, None])
        pairs &= (customer[block, None] != customer) & ~(layout.alone[block, None] & layout.alone)
        one, other = pairs.nonzero()
        for part in blocks(len(one), layout.table.shape[1]):
            yield _swaps(layout, one[part] + block.start, other[part])


def _replacing(layout: Layout, leaving: Indices, entering: Indices) -> tuple[Floats, Indices]:
    """The change in length when a route loses one visit and gains another's customer, and the best leg for it."""
    detours = layout.without[leaving].detours(layout.network, layout.customer[entering, None])
    leg = detours.argmin(axis=1)
    return detours[np.arange(len(leg)), leg] - layout.saving[leaving], leg


def _swaps(layout: Layout, one: Indices, other: Indices) -> Moves:
    route, customer, quantity = layout.route, layout.customer, layout.quantity
    change, leg = _replacing(layout, one, other)
    possible = np.isfinite(change)
    one, other, change, leg = one[possible], other[possible], change[possible], leg[possible]
    other_change, other_leg = _replacing(layout, other, one)

    def build(index: int) -> Move:
        a, b = one[index], other[index]
        routes = {
            route[a]: with_visit(layout.taken_out(a), leg[index], customer[b], quantity[b]),
            route[b]: with_visit(layout.taken_out(b), other_leg[index], customer[a], quantity[a]),
        }
        return Move(routes, [layout.departure(a), layout.departure(b)])

    tabu = layout.tabu[route[other], customer[one]] | layout.tabu[route[one], customer[other]]
    return Moves(change + other_change, tabu, build)


def relocate_split(layout: Layout) -> Neighbourhood:
    """Leaves a shared customer to one of two routes, which hands over as much of another customer's load."""
    customer, route, quantity = layout.customer, layout.route, layout.quantity
    shared = np.flatnonzero(np.bincount(customer)[customer] > 1)
    first, second = ((customer[shared, None] == customer[shared]) & (shared[:, None] != shared)).nonzero()
    for block in blocks(len(first), len(customer)):
        yield from layout.shorten()
        dropped, kept = shared[first[block]], shared[second[block]]
        possible = (route[kept, None] == route) & (customer[kept, None] != customer)
        possible &= quantity[dropped, None] + layout.network.slack < quantity
        pair, divided = (possible & layout.near[customer[kept]][:, customer]).nonzero()
        yield None
        for part in blocks(len(pair), layout.table.shape[1]):
            yield _split_relocations(layout, dropped[pair[part]], kept[pair[part]], divided[part])


def _split_relocations(layout: Layout, dropped: Indices, kept: Indices, divided: Indices) -> Moves:
    route, customer = layout.route, layout.customer
    change, leg = _replacing(layout, dropped, divided)

    def build(index: int) -> Move:
        i, twin, j = dropped[index], kept[index], divided[index]
        pivot = float(layout.quantity[i])
        shift = {customer[twin]: pivot, customer[j]: -pivot}
        routes = {
            route[i]: with_visit(layout.taken_out(i), leg[index], customer[j], pivot),
            route[j]: [(c, q + shift.get(c, 0.0)) for c, q in layout.routes[route[j]]],
        }
        return Move(routes, [layout.departure(i), layout.departure(j)])

    tabu = layout.tabu[route[kept], customer[dropped]] | layout.tabu[route[dropped], customer[divided]]
    return Moves(change, tabu, build)


def split_client(layout: Layout) -> Neighbourhood:
    """Algorithm 4: spreads a visit over the other routes, in their order, each taking what it has room for."""
    detours = yield from layout.placements()
    for block in blocks(*detours.shape):
        yield _splits(layout, block, detours[block])


def _splits(layout: Layout, block: slice, detours: Floats) -> Moves:
    slack, quantity, alone = layout.network.slack, layout.quantity[block, None], layout.alone[block]
    room = layout.network.capacity - layout.load
    usable = np.isfinite(detours) & (room > slack) & ~(alone[:, None] & (layout.sizes == 0))
    offers = np.where(usable, np.minimum(room, quantity), 0.0)  # (visits, routes)
    owed = quantity - (offers.cumsum(axis=1) - offers)
    takes = usable & (owed > slack)
    rows = np.flatnonzero((offers.sum(axis=1) >= layout.quantity[block]) & takes.any(axis=1))

    def build(index: int) -> Move:
        row = rows[index]
        visit, targets = row + block.start, np.flatnonzero(takes[row]).tolist()
        shares = [*offers[row, targets[:-1]], owed[row, targets[-1]]]
        routes = {target: layout.placed(visit, target, share) for target, share in zip(targets, shares, strict=True)}
        return Move(routes | {layout.route[visit]: layout.taken_out(visit)}, [layout.departure(visit)])

    change = np.where(takes, detours, 0.0).sum(axis=1) - layout.saving[block] - layout.refund * alone
    return Moves(change[rows], (takes & layout.tabu.T[layout.customer[block]]).any(axis=1)[rows], build)


OPERATORS: dict[str, Callable[[Layout], Neighbourhood]] = {
    "relocate": relocate,
    "two-opt-star": two_opt_star,
    "relocate-split": relocate_split,
    "exchange": exchange,
    "split-client": split_client,
    "merge": merge,
}
