"""Many proposals at once. Each lane holds a few whole routes, and every change to one is driven exactly."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Mask, Scratch, along, below, excess, leading
from hormiga.routing.search.plans import Plans
from hormiga.routing.search.proposals import Proposals
from hormiga.routing.search.queue import Queue
from hormiga.routing.search.tuning import TUNING
from hormiga.routing.search.whole.insertion import RELOAD_AFTER, RELOAD_BEFORE, SAME_TRIP, Insertion, fitting_share
from hormiga.routing.search.whole.routes import Routes, Rows, padded
from hormiga.routing.search.whole.store import Store


def _choose_routes(
    plans: Plans,
    chain: Indices,
    removed: Indices,
    near: Indices,
    stop: Indices,
    scratch: Scratch,
    rng: np.random.Generator,
) -> Indices:
    """(lanes, routes), padded with zeros: those that a lane ruins, unused ones that suit its `stop`, and those of the
    edges `near` its stops."""
    net, lanes = plans.net, len(chain)
    assert net.book is not None
    suits = rng.random((lanes, net.types))
    if net.book.allowed is not None:
        suits *= net.book.allowed.T[stop]
    spare = plans.empty_edge[chain] + 2 * below(rng, plans.spares[chain], suits.shape)
    if net.types > 1 and plans.full.any():
        spare *= (~plans.full[chain] | (rng.random(lanes) < 0.3))[:, None]
    spare = along(spare, np.argsort(-suits * (spare > 0), axis=1)[:, : TUNING.unused_routes])
    some = np.zeros((plans.chains, net.types), dtype=np.intp)  # a route of each type, however far away
    shuffled = rng.permutation(np.flatnonzero(plans.length))
    some[plans.chain[shuffled], plans.vehicle[shuffled]] = shuffled
    far = some[chain, (suits * (some[chain] > 0)).argmax(axis=1)]
    nearby = plans.route[near]
    if net.book.allowed is not None:
        nearby *= net.book.allowed[plans.vehicle[nearby], stop[:, None]] | (rng.random(lanes) < 0.3)[:, None]
    offered = np.hstack(
        (np.zeros((lanes, 1), dtype=np.intp), plans.route[removed], plans.route[spare], far[:, None], nearby)
    )
    fresh = scratch.first_seen(offered, len(plans.first))[:, 1:]
    ruined = fresh[:, : removed.shape[1]].sum(axis=1)
    count = max(int(ruined.max()), int(ruined.mean() + (spare > 0).sum(axis=1).mean() + TUNING.near_routes))
    return leading(offered[:, 1:], fresh, max(1, min(count, int(fresh.sum(axis=1).max()))))


class RouteLanes:
    """`routes` is (lanes, routes) in the plans, and `rows` is where the lanes' versions of them are in the store."""

    def __init__(
        self,
        plans: Plans,
        chain: Indices,
        removed: Indices,
        near: Indices,
        queue: Queue,
        slots: int,
        penalty: Floats | None,
        scratch: Scratch,
        rng: np.random.Generator,
    ) -> None:
        assert plans.net.book is not None
        self.plans, self.book, self.rng = plans, plans.net.book, rng
        queued = (queue.stop != plans.net.sink).sum(axis=1)
        stop = along(queue.stop, below(rng, queued, len(chain))[:, None])[:, 0]
        routes = _choose_routes(plans, chain, removed, near, stop, scratch, rng)
        self.routes, self.rows, self.removed = routes, routes.copy(), removed
        self.lanes, self._chain = np.arange(len(routes)), chain
        self.penalty = None if penalty is None else penalty[routes]
        self.crossed = np.zeros((len(routes), 4), dtype=np.intp)
        doubting = rng.random(len(routes)) < (0.3 if plans.missing.any() else 0.1)
        self._blink = np.where(doubting, TUNING.doubt, TUNING.blink)
        self._longest = int(plans.length.max()) + 2 + TUNING.growth  # after a 2-opt*
        rows = len(plans.first) + routes.size + (slots + 2) * len(routes)
        self.store = Store(plans.driven, rows, self._longest + 3 * slots + 1)
        # Alone, a stop seldom pays for a vehicle, so some lanes overlook that cost; and some do not refill one.
        self._bias = -self.store.total("fee", routes) * rng.choice(TUNING.subsidies, routes.shape)
        self._fair = np.zeros(0)
        if self.book.evenness:  # some lanes level their routes, and the others refill them as they were
            self._fair = self.store.total("visits", routes) * (rng.random((len(routes), 1)) < 0.6)
        self._ruin()
        emptied = (self.store.last[self.rows] == 1) & (self.rows != routes) & (rng.random((len(routes), 1)) < 0.5)
        self._bias[emptied] = self.book.no_road

    def _drive(self, rows: Rows) -> Routes:
        return Routes(self.book, rows, self.plans.rules.shift, self.plans.rules.soft)

    def _ruin(self) -> None:
        lane, slot = np.nonzero(self.removed)
        if not len(lane):
            return
        position = self.removed[lane, slot]
        route = self.plans.route[position]
        held, row = np.unique(
            lane * self.routes.shape[1] + (self.routes[lane] == route[:, None]).argmax(axis=1), return_inverse=True
        )
        rows = self.store.rows(self.routes.ravel()[held])
        keep = np.arange(rows.node.shape[1]) <= rows.last[:, None]
        keep[row, position - self.plans.first[route]] = False
        rows, idle = self._tidied(rows, keep)
        self._forget(idle, held // self.routes.shape[1])
        self.rows.ravel()[held] = self.store.add(self._drive(rows))

    def _tidied(self, rows: Rows, keep: Mask) -> tuple[Rows, Indices]:
        """The kept cells, less reloads that no longer part two trips; and the sources of those, by cell."""
        idle = np.zeros(keep.shape, dtype=np.bool_)
        if self.book.reloading:
            cell = np.arange(keep.shape[1])
            idle[keep] = self.book.idle_reloads(rows.node[keep], ((cell > 0) & (cell < rows.last[:, None]))[keep])
            keep = keep & ~idle
        sizes = keep.sum(axis=1)
        node, amount, source = (
            padded(v[keep], sizes, fill) for v, fill in zip(rows, (self.book.sink, 0, 0), strict=False)
        )
        return Rows(node, amount, source, rows.vehicle, sizes - 1), rows.source * idle

    def _forget(self, positions: Indices, lane: Indices) -> None:
        """Adds to what the lanes remove: `positions` has a row for each entry of `lane`, with zeros."""
        row, cell = np.nonzero(positions)
        if len(row):
            order = np.argsort(lane[row], kind="stable")
            sizes = np.bincount(lane[row], minlength=len(self.lanes))
            self.removed = np.hstack((self.removed, padded(positions[row, cell][order], sizes, 0)))

    def swap_ends(self, scale: float) -> None:
        """2-opt*: cuts each lane's first route at a gap, and gives its end to a route that has one to give in return.
        Cut at their starts, two routes swap vehicles."""
        book, store, net, rng = self.book, self.store, self.plans.net, self.rng
        width = int(store.last[self.rows].max()) + 1
        node, last, vehicle = store.node[self.rows, :width], store.last[self.rows], store.vehicle[self.rows]
        cuts = (np.arange(width) < last[:, :, None]) & (self.rows > 0)[:, :, None]
        if book.paired:
            cuts &= np.cumsum(book.boarding[node], axis=2) == 0
        retype = net.types > 1 and rng.random() < 0.4
        if retype:
            cuts[:, :, 1:] = False
            cuts[:, 1:, 0] &= vehicle[:, 1:] != vehicle[:, :1]
        source = store.source[self.rows[:, 0], : width + 1]
        pivot = (cuts[:, 0] * (rng.random((len(node), width)) + (np.diff(source, axis=1) > 1))).argmax(axis=1)
        cuts &= cuts[:, :1, :1]
        cuts[:, 0] = False
        lane, route, cut = np.nonzero(cuts)
        sides = (self.rows[lane, 0], pivot[lane]), (self.rows[lane, route], cut)
        felt = rng.random(len(lane)) * scale
        if not retype:
            felt += self._swapping(*sides[0], *sides[1]) + self._swapping(*sides[1], *sides[0])
            idle = ((cut == 0) & (pivot[lane] == 0)) | (
                (cut == last[lane, route] - 1) & (pivot == last[:, 0] - 1)[lane]
            )
            felt[idle] = np.inf
        longer = np.maximum(pivot[lane] + last[lane, route] - cut, cut + (last[:, 0] - pivot)[lane])
        table = np.full(cuts.shape, np.inf)
        table[cuts] = np.where(longer < self._longest, felt, np.inf)
        by_lane = table.reshape(len(node), -1)
        lane = np.flatnonzero(by_lane.min(axis=1) < np.inf)
        if len(lane):
            self._swap(lane, pivot[lane], *np.divmod(by_lane[lane].argmin(axis=1), width))

    def _swapping(self, row: Indices, cut: Indices, other: Indices, other_cut: Indices) -> Floats:
        """About what it costs for routes to go on from their cuts as the others do from theirs."""
        book, store = self.book, self.store
        here, there, vehicle = row * store.width + cut, other * store.width + other_cut + 1, store.vehicle[row]
        ends = other_cut + 1 == store.last[other]
        target = np.where(ends, self.plans.net.finish[vehicle], store.node.ravel()[there])
        leg = book.legs(store.node.ravel()[here], target, vehicle)
        cost = leg.cost - store.at("fare", here) + store.total("fee", row) - book.fixed[vehicle] * (ends & (cut == 0))
        if book.timed:
            cost[(store.at("soonest", here) + leg.drive > store.at("deadline", there)) & ~ends] = np.inf
        if book.loaded and not book.reloading:
            carried = np.cumsum(book.delivered[0][store.node[: store.used, : self._longest]], axis=1)
            load = carried[row, cut] + carried[other, -1] - carried[other, other_cut]
            cost[load > book.capacity[0][vehicle] * (1.0 if self.penalty is None else 1.1)] = np.inf
        return cost

    def _swap(self, lane: Indices, pivot: Indices, route: Indices, cut: Indices) -> None:
        store, count = self.store, len(lane)
        row, cut = np.concatenate((self.rows[lane, 0], self.rows[lane, route])), np.concatenate((pivot, cut))
        other, other_cut = np.roll(row, count), np.roll(cut, count)
        last = cut + store.last[other] - other_cut
        step = np.arange(int(last.max()) + 1)
        here, there = row * store.width + cut, other * store.width + other_cut
        cells = np.where(step <= cut[:, None], (here - cut)[:, None], (there - cut)[:, None])
        cells = cells + np.minimum(step, last[:, None])
        node, amount, source = store.node.ravel()[cells], store.amount.ravel()[cells], store.source.ravel()[cells]
        node[np.arange(2 * count), last] = self.plans.net.finish[store.vehicle[row]]
        rows, idle = self._tidied(Rows(node, amount, source, store.vehicle[row], last), step <= last[:, None])
        new = store.add(self._drive(rows)).reshape(2, count)
        sound = (store.cost[new] < np.inf).all(axis=0)
        self._forget(idle * np.tile(sound, 2)[:, None], np.tile(lane, 2))
        tails, heads = store.source.ravel()[here].reshape(2, count), store.source.ravel()[here + 1].reshape(2, count)
        self.crossed[lane[sound]] = np.stack((tails[0], heads[0], tails[1], heads[1]), axis=1)[sound]
        self.rows[lane[sound], 0], self.rows[lane[sound], route[sound]] = new[:, sound]

    def price(self, stop: Indices, amount: Floats, reluctance: Floats | None = None) -> tuple[Indices, Floats]:
        insertion = Insertion(self.book, self.store, self.rows, self.penalty, self.rng)
        insertion.search(stop, amount, reluctance, self._blink, self._leaning())
        return insertion.choice, insertion.cost

    def _leaning(self) -> Floats:
        """(lanes, routes): how much dearer than it is each route seems."""
        leaning = self._bias * (self.store.last[self.rows] == 1)
        if self.book.evenness:
            leaning += self.book.evenness * excess(self.store.total("visits", self.rows) + 1 - self._fair)
        return np.asarray(leaning)

    def fitting(self, stop: Indices, amount: Floats, place: Indices) -> Floats:
        book, store = self.book, self.store
        row = self.rows[self.lanes, place[0]]
        cell, vehicle, share = row * store.width + place[1], store.vehicle[row], book.share(stop, amount)
        part = np.ones(len(stop))
        for name, loads in [("room_before", book.delivered)] + [("room_after", book.collected)] * book.collects:
            margin, need = book.margin[:, vehicle], loads[:, stop] * share
            room = np.where(place[3] == SAME_TRIP, store.at(name, cell), book.capacity[:, vehicle] + margin)
            part = np.minimum(part, fitting_share(need, np.where(need <= room, room, room - margin)))
        return np.where(book.splittable[stop], amount * part, amount)

    def place(self, stop: Indices, amount: Floats, place: Indices, cost: Floats, taken: Mask) -> Mask:
        book, store, net = self.book, self.store, self.plans.net
        lane = np.flatnonzero(taken)
        if not len(lane):
            return taken
        route, first, second, trip = place[:, lane]
        stop, drop = stop[lane], book.drop[stop[lane]]
        paired, before = drop != book.sink, trip == RELOAD_BEFORE
        added = 1 + paired + (trip != SAME_TRIP)
        old = store.rows(self.rows[lane, route], int(added.max()))
        first, second = first + 1 + before, second + 2 + before  # where they will lie
        reload = np.where(before, first - 1, first + 1 + paired)
        visits = [(np.ones_like(paired), first, stop, amount[lane]), (paired, second, drop, net.demand[drop])]
        visits.append((before | (trip == RELOAD_AFTER), reload, book.reload_at[old.vehicle], np.zeros(len(lane))))
        node, amounts, source = np.empty_like(old.node), np.empty_like(old.amount), np.zeros_like(old.source)
        others = np.ones(node.shape, dtype=np.bool_)
        for present, cell, visit, quantity in visits:
            row = np.flatnonzero(present)
            at = row, cell[row]
            others[at], node[at], amounts[at] = False, visit[row], quantity[row]
        kept = np.arange(node.shape[1]) < node.shape[1] - added[:, None]
        node[others], amounts[others], source[others] = old.node[kept], old.amount[kept], old.source[kept]
        new = store.add(self._drive(Rows(node, amounts, source, old.vehicle, old.last + added)))
        sound = store.cost[new] < np.inf
        self.rows[lane[sound], route[sound]] = new[sound]
        placed = np.zeros_like(taken)
        placed[lane[sound]] = True
        return placed

    def _restore(self, rows: Rows, lane: Indices, fresh: Mask) -> None:
        """A stop that went back where it was counts as never removed, so that its lane gets in fewer lanes' way."""
        plans, source = self.plans, rows.source.ravel()
        old, new = np.flatnonzero(source), np.flatnonzero(fresh)
        after, lane, node = np.searchsorted(old, new), lane[new // fresh.shape[1]], rows.node.ravel()[new]
        was = plans.position[self._chain[lane], node] * self.book.is_stop[node]
        was *= (source[old[after - 1]] < was) & (was < source[old[after]]) & (self.crossed[lane, 0] == 0)
        key = was + after.astype(np.int64) * plans.size
        back = np.flatnonzero((was > 0) & (key == np.maximum.accumulate(key)))
        source[new[back]], fresh.ravel()[new[back]] = was[back], False
        entry, slot = np.nonzero(self.removed[lane[back]] == was[back, None])
        self.removed[lane[back[entry]], slot] = 0

    def proposals(self) -> Proposals:
        store, changed = self.store, self.rows != self.routes
        change = np.where(changed, store.cost[self.rows] - self.plans.driven.cost[self.routes], 0.0)
        if self.penalty is not None:
            change += self.penalty * (store.overload[self.rows] - store.overload[self.routes])
        lane, _ = np.nonzero(changed)
        rows = store.rows(np.append(self.rows[changed], 0))
        width = rows.node.shape[1]
        fresh = (rows.source == 0)[:-1] & (np.arange(width) < rows.last[:-1, None])
        if not self.plans.net.split:
            self._restore(rows, lane, fresh)
        old, new = np.flatnonzero(rows.source), np.flatnonzero(fresh)
        sizes = np.bincount(lane[new // width], minlength=len(self.lanes))
        anchor = rows.source.ravel()[old[np.searchsorted(old, new) - 1]]
        columns = rows.node.ravel()[new], rows.amount.ravel()[new], anchor, (new % width) / width
        stop, amount, edge, offset = (padded(values, sizes, 0) for values in columns)
        opened = (store.last[self.rows] > 1).sum(axis=1) > (store.last[self.routes] > 1).sum(axis=1)
        return Proposals(self.removed, self.crossed, stop, amount, edge, offset, change.sum(axis=1), lambda: opened)
