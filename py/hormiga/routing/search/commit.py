"""Applies together as many accepted proposals as do not get in each other's way."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.routing.search.plans import END, STOP, Plans
from hormiga.routing.search.proposals import Proposals
from hormiga.routing.search.tuning import TUNING


def commit(
    plans: Plans,
    proposals: Proposals,
    lanes: Indices,
    slack: Floats,
    chain: Indices,
    penalty: Floats | None,
    adds: bool,
) -> Plans:
    """`lanes` are the accepted ones, by priority, and `slack` is how much dearer each lane could be and still pass.
    `adds` says that they may bring in stops that have no visit.

    Lanes may share a route if they change different edges and its load allows. Whether its times allow too shows only
    afterwards; where they do not, the route is left to the first lane that claimed it.
    """
    chosen = _compatible(plans, proposals, lanes, slack, chain, penalty, adds)
    while chosen:
        picked = np.array(list(chosen), dtype=np.intp)
        result, source = _applied(plans, picked, proposals)
        if len(plans.net.quota) and plans.net.split and (result.shortfall < 0).any():
            break
        if (result.vehicles > np.maximum(plans.vehicles, plans.rules.vehicles)).any():
            break
        # Routes are numbered afresh, and those that became empty are gone.
        spoilt = set(source[np.flatnonzero(result.broken) - 1].tolist())
        dropped = set()
        if plans.rules.tardy or (plans.net.book and penalty is not None):  # no lane foresaw what others add to a route
            before, after = (each.lateness if plans.rules.tardy else each.overload for each in (plans, result))
            for route in source[after[1 : len(source) + 1] > before[source]].tolist():
                dropped.update([lane for lane, routes in chosen.items() if route in routes][1:])
        if not spoilt and not dropped:
            return result
        for route in spoilt:
            claimants = [lane for lane, routes in chosen.items() if route in routes]
            dropped.update(claimants[1:] or claimants)
        if not dropped:
            break
        chosen = {lane: routes for lane, routes in chosen.items() if lane not in dropped}
    return plans


def _compatible(
    plans: Plans,
    proposals: Proposals,
    lanes: Indices,
    slack: Floats,
    chain: Indices,
    penalty: Floats | None,
    adds: bool,
) -> dict[int, set[int]]:
    """The lanes that can go together, each with the routes that it changes."""
    net = plans.net
    out, edge, cuts = proposals.removed[lanes], proposals.edge[lanes], proposals.crossed[lanes, ::2]
    claims = [out, np.maximum(out - 1, 0), edge]
    if adds:
        claims.append(
            np.where(
                (edge > 0) & net.is_stop[proposals.stop[lanes]],
                proposals.stop[lanes] + (plans.size + chain[lanes] * net.size)[:, None],
                0,
            )
        )
    touched = plans.route[np.hstack((out, edge, cuts))]
    loads = np.hstack((plans.amount[out], -proposals.amount[lanes]))
    crowded = net.timed and len(plans.visits) < TUNING.sharing_length * plans.vehicles.sum()
    if net.book:  # the cost of unevenness does not add up over lanes
        crowded = bool(net.book.evenness) or plans.rules.spares > 1
    room = plans.room.tolist()
    room[0] = np.inf
    before, rates = room.copy(), None if penalty is None else penalty.tolist()
    taken: set[int] = set()
    shared: set[int] = set()
    closed: set[int] = set()
    chosen, opened = {}, 0
    rows = zip(lanes.tolist(), np.hstack(claims).tolist(), touched.tolist(), strict=True)
    for index, (lane, edges, routes) in enumerate(rows):
        alone = crowded or routes[-1] > 0
        if not taken.isdisjoint(edges) or not (shared if alone else closed).isdisjoint(routes):
            continue
        own = set(routes) - {0}
        if (
            plans.rules.spares > 1
            and not plans.length[list(own)].all()
            and (opened := opened + 1) >= plans.rules.spares
        ):
            continue
        if net.loaded and not net.book and not alone:
            after = {route: room[route] for route in routes}
            for route, freed in zip(routes, loads[index].tolist(), strict=False):
                after[route] += freed
            if rates is None and min(after.values()) < 0:
                continue
            if rates and sum(rates[r] * _crowding(before[r], room[r], after[r]) for r in own & shared) > slack[lane]:
                continue
            for route in own:
                room[route] = after[route]
        taken.update(edges)
        taken.discard(0)
        shared |= own
        if alone:
            closed |= own
        chosen[lane] = own
    return chosen


def _crowding(before: float, now: float, after: float) -> float:
    """The overload that a lane did not foresee: it saw a route's room as it was `before` other lanes took theirs."""
    return min(now, 0) - min(after, 0) - min(before, 0) + min(before + after - now, 0)


def _applied(plans: Plans, lanes: Indices, proposals: Proposals) -> tuple[Plans, Indices]:
    """The new plans, and the old number of each of their routes that has stops."""
    edge = proposals.edge[lanes]
    placed = edge > 0
    keep = np.ones(plans.size, dtype=np.bool_)
    keep[proposals.removed[lanes]] = False
    keep[0] = True
    kept = np.flatnonzero(keep)
    anchor = np.concatenate((kept, edge[placed]))
    order = np.argsort(anchor + np.concatenate((np.zeros(len(kept)), proposals.offset[lanes][placed])), kind="stable")
    rank = 2 * plans.route
    swaps = [row for row in proposals.crossed[lanes].tolist() if row[0]]
    for tail, head, other_tail, other_head in swaps:
        one, other = plans.route[tail], plans.route[other_tail]
        rank[head : plans.last[one] + 1], rank[other_head : plans.last[other] + 1] = 2 * other + 1, 2 * one + 1
    if swaps:
        order = order[np.argsort(rank[anchor[order]], kind="stable")]
    node = np.concatenate((plans.node[kept], proposals.stop[lanes][placed]))[order]
    amount = np.concatenate((plans.amount[kept], proposals.amount[lanes][placed]))[order]
    tag = np.concatenate((plans.tag[kept], np.full(len(anchor) - len(kept), STOP, dtype=np.intp)))[order]
    net = plans.net
    if net.book or net.rehomes:  # a route keeps its own end
        node[np.flatnonzero(tag == END)[1:]] = net.finish[tag[tag >= 0][1:] % net.types]
    if net.book:  # no reload is needed beside a trip that two lanes have emptied
        keep = ~net.book.idle_reloads(node, tag == STOP)
        node, amount, tag = node[keep], amount[keep], tag[keep]
    if net.split:
        node, amount, tag = _merged(node, amount, tag, net.is_stop)
    source = np.flatnonzero(tag[np.flatnonzero(tag >= 0) + 1] == STOP)
    return Plans(plans.net, plans.rules, node, amount, tag), source


def _merged(node: Indices, amount: Floats, tag: Indices, is_stop: Mask) -> tuple[Indices, Floats, Indices]:
    """Makes one visit of a trip's visits to the same stop."""
    visits = np.flatnonzero(is_stop[node])
    key = np.cumsum(~is_stop[node], dtype=np.int64)[visits] * len(is_stop) + node[visits]
    order = np.argsort(key, kind="stable")
    repeats = np.flatnonzero(key[order[1:]] == key[order[:-1]])
    keep = np.ones(len(node), dtype=np.bool_)
    for index in repeats[::-1].tolist():
        first, second = visits[order[index]], visits[order[index + 1]]
        amount[first] += amount[second]
        keep[second] = False
    return node[keep], amount[keep], tag[keep]
