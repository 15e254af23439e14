"""Finds each lane's cheapest place for a stop, or for both ends of a shipment.

A cheap test on whole rows leaves a list of legs, which are priced from what the store says that they have to spare.
Where rules interact the prices are hopeful estimates: the route that is chosen is then driven exactly.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices, Mask, below, excess, pick, ranges
from hormiga.routing.search.tuning import TUNING
from hormiga.routing.search.whole.clock import begin, travel
from hormiga.routing.search.whole.rulebook import Rulebook
from hormiga.routing.search.whole.store import Store

SAME_TRIP, RELOAD_BEFORE, RELOAD_AFTER = range(3)


class Places(NamedTuple):
    """Legs that lanes could use, in the order of `flat`."""

    flat: Indices  # into (lanes, routes, cells)
    lane: Indices
    row: Indices
    cell: Indices

    def only(self, kept: Indices | Mask) -> Places:
        return Places(*(values[kept] for values in self))


class Offers(NamedTuple):
    """By place. The cost is infinite where the visits do not fit."""

    cost: Floats
    use: Floats  # (limits, places)
    delay: Floats  # the busy time that is added
    pushed: Floats  # the soonest arrival at the next cell, less its clock
    leave_by: Floats  # the latest time to start the leg, less its clock

    def only(self, kept: Indices) -> Offers:
        return Offers(*(values[..., kept] for values in self))


class Insertion:
    """One stop for each lane, on the lanes' (lanes, routes) `rows`. `choice` is (4, lanes): which of its routes, the
    cell after which the stop goes, the cell after which its drop goes, and whether it comes with a reload."""

    def __init__(
        self, book: Rulebook, store: Store, rows: Indices, penalty: Floats | None, rng: np.random.Generator
    ) -> None:
        self.book, self.store, self.rows, self.penalty, self.rng = book, store, rows, penalty, rng
        self.width = int(store.last[rows].max()) + 1
        self.choice = np.zeros((4, len(rows)), dtype=np.intp)
        self.cost, self._felt = np.full(len(rows), np.inf), np.full(len(rows), np.inf)

    def search(self, stop: Indices, amount: Floats, reluctance: Floats | None, blink: Floats, leaning: Floats) -> None:
        """A lane overlooks the share `blink` of its places. With a `reluctance`, a part of the amount will do.
        Each of its routes seems dearer by its `leaning`."""
        book = self.book
        self._blink, self._reluctance, self._leaning = blink, reluctance, leaning
        self._share = book.share(stop, amount) if book.splittable.any() else np.ones(len(stop))
        usable = self._usable(stop)
        self._soonest = self.store.cells["soonest"][self.rows, : self.width]
        if book.timed:
            self._deadline = self.store.cells["deadline"][self.rows, 1 : self.width + 1]
        drop = book.drop[stop]
        paired = drop != book.sink
        singles = usable & ~paired[:, None]
        if singles.any():
            places, loading, felt = self._bearable(self._places(self._timely(stop, singles)), stop)
            cost = self._offers(places, [stop[places.lane]], SAME_TRIP).cost + loading
            self._keep(places, cost, places.cell, SAME_TRIP, felt)
        if paired.any():
            self._pairs(stop, drop, usable & paired[:, None])
        if book.reloading:
            self._trips(stop, drop, usable)

    def _usable(self, stop: Indices) -> Mask:
        """(lanes, routes)."""
        book = self.book
        usable = (self.rows > 0) & (stop != book.sink)[:, None]
        if book.allowed is not None:
            usable &= book.allowed[self.store.vehicle[self.rows], stop[:, None]]
        return usable

    def _timely(self, stop: Indices, usable: Mask) -> Mask:
        """(lanes, routes, cells): legs that begin before the stop closes, and can end after it opens."""
        book = self.book
        timely = self._soonest < np.where(usable, book.closes[-1][stop][:, None], -np.inf)[:, :, None]
        if book.timed:
            timely &= self._deadline >= book.opens[0][stop][:, None, None]
        return timely

    def _places(self, chosen: Mask) -> Places:
        index = np.flatnonzero(chosen)
        route = index // self.width
        row = self.rows.ravel()[route]
        return Places(index, route // self.rows.shape[1], row, index + row * self.store.width - route * self.width)

    def _bearable(self, places: Places, stop: Indices) -> tuple[Places, Floats | float, Floats | float]:
        """The places with room for what the stop receives and hands in, the penalty for any overload, and the
        reluctance to serve only a part."""
        book, store = self.book, self.store
        if book.ordered:
            delivers, collects = book.is_delivery[stop][places.lane], book.is_collection[stop][places.lane]
            faults = delivers * store.at("collected", places.cell) + collects * store.at("to_deliver", places.cell)
            if "collects_alone" in store.cells:
                faults += (collects & ~delivers) * store.at("collects_alone", places.cell)
            places = places.only(np.flatnonzero(faults == 0))
        if book.replanned:
            faults = book.aboard[stop][places.lane] * store.at("later_trip", places.cell)
            faults += book.at_depot[stop][places.lane] * store.at("unloaded", places.cell)
            places = places.only(np.flatnonzero(faults == 0))
        if not book.loaded:
            return places, 0.0, 0.0
        sides = [("room_before", book.delivered)] + [("room_after", book.collected)] * book.collects
        room = np.concatenate([store.at(name, places.cell) for name, _ in sides])
        need = pick(np.concatenate([loads[:, stop] for _, loads in sides]) * self._share, places.lane)
        if self.penalty is not None:
            over = (excess(need - room) - excess(-room)).sum(axis=0)
            return places, over * self.penalty.ravel()[places.flat // self.width], 0.0
        if self._reluctance is None:
            return places.only(np.flatnonzero((need <= room).all(axis=0))), 0.0, 0.0
        part = fitting_share(need, room)
        kept = np.flatnonzero(part >= np.where(book.splittable[stop], 1e-6, 1.0)[places.lane])
        return places.only(kept), 0.0, np.sqrt(1 - part[kept]) * self._reluctance[places.lane[kept]]

    def _offers(self, places: Places, visits: list[Indices], trip: int, parting: bool = False) -> Offers:
        """Prices these visits in a row, on each place."""
        book, store, cell = self.book, self.store, places.cell
        vehicle, stops = store.vehicle[places.row], len(visits)
        ready = np.max([book.ready[visit] for visit in visits], axis=0) if book.released else 0.0
        if trip != SAME_TRIP:
            visits = [book.reload_at[vehicle], *visits] if trip == RELOAD_BEFORE else [*visits, book.reload_at[vehicle]]
        path = [store.node.ravel()[cell], *visits, store.node.ravel()[cell + 1]]
        legs = [book.legs(origin, target, vehicle) for origin, target in pairwise(path)]
        cost = sum((leg.cost for leg in legs), store.total("fee", places.row) - store.at("fare", cell))
        fits = np.ones(len(cell), dtype=np.bool_)
        for visit in visits if book.sequenced else ():
            number = book.sequence[visit]
            fits &= (number == 0) | ((store.at("lowest", cell) <= number) & (number <= store.at("highest", cell)))
        if book.handover is not None:
            cost += sum(book.handover[vehicle, visit] * book.is_stop[visit] for visit in visits)
        if book.gaps and book.problem.serve == "most":
            fits &= np.max([leg.cost for leg in legs], axis=0) < book.no_road
        use, delay, pushed, leave_by = np.empty((0, len(cell))), cost, cost, cost
        if book.timed or book.limited:
            delay = sum((leg.drive for leg in legs), -store.at("drive", cell))
        if book.limited:
            distance = sum((leg.distance for leg in legs), -store.at("distance", cell))
            use = np.array([(distance, delay, np.full(len(cell), stops))[limit] for limit in book.limited])
            fits &= (use <= store.total("spare", places.row)).all(axis=0)
        if book.timed or book.pays_tasks:
            tasks = [book.task(origin, visit, vehicle) for origin, visit in zip(path, visits, strict=False)]
            drives, busy = [leg.drive for leg in legs], sum(tasks[1:], tasks[0])
            if book.sets_up:  # the next visit may gain or lose its set-up
                change = book.setup(path[-2], path[-1], vehicle) - book.setup(path[0], path[-1], vehicle)
                drives[-1], busy = drives[-1] + change, busy + change
            if book.pays_tasks:
                cost = cost + pick(book.task_cost, vehicle) * busy + pick(book.stop_cost, vehicle) * stops
        if book.timed:
            if trip != SAME_TRIP:
                tasks[0 if trip == RELOAD_BEFORE else -1] = book.reload_time[vehicle]
                busy = busy + book.reload_time[vehicle]
            delay = delay + busy
            held = SAME_TRIP if parting and trip == RELOAD_AFTER else trip  # the stop joins the trip so far
            arrival = self._arrival(cell, vehicle, visits, drives, tasks, ready, held)
            fits &= arrival < np.inf
            if book.measured or book.paired:
                leave_by = store.at("deadline", cell + 1) - drives[-1]
                for visit, drive, task in zip(visits[::-1], drives[-2::-1], tasks[::-1], strict=True):
                    leave_by = np.minimum(leave_by - task, book.closes[-1][visit]) - drive
                clock = store.at("clock", cell)
                pushed, leave_by = np.where(fits, arrival, 0.0) - clock - store.at("drive", cell), leave_by - clock
        offers = Offers(np.where(fits, cost, np.inf), use, delay, pushed, leave_by)
        return offers._replace(cost=offers.cost + self._longer(places.row, offers)) if book.measured else offers

    def _arrival(
        self,
        cell: Indices,
        vehicle: Indices,
        visits: list[Indices],
        drives: list[Floats],
        tasks: list[Floats],
        ready: Floats | float,
        trip: int,
    ) -> Floats:
        """The soonest arrival at the next cell that keeps the rest of the route on time, or infinity."""
        book, store, breaks = self.book, self.store, self.book.breaks.of(vehicle)
        if len(breaks.duration):
            time, latest = store.at("done", cell), store.at("latest", cell + 1)
        else:
            time, latest = store.at("soonest", cell)[None], store.at("deadline", cell + 1)[None]
        if book.released and trip == RELOAD_AFTER:  # the old first trip no longer holds the departure back
            time[0] = book.departs[vehicle]
            time = np.maximum(time, ready)
        elif book.released and trip == SAME_TRIP:
            held = np.where(ready <= store.at("ready_by", cell), ready + store.at("since_ready", cell), np.inf)
            time = np.maximum(time, held)
        for visit, drive, task in zip(visits, drives, tasks, strict=False):
            time = travel(time, drive, breaks)
            if book.released and trip == RELOAD_BEFORE:
                time = np.maximum(time, ready)
            time = begin(time, pick(book.opens, visit), pick(book.closes, visit)) + task
        time = travel(time, drives[-1], breaks)
        time = np.where(time <= latest, time, np.inf)
        return np.asarray(time.min(axis=0) if len(time) > 1 else time[0])

    def _longer(self, row: Indices, offers: Offers) -> Floats:
        """What the longer day costs: infinity beyond the working day."""
        busy, finish, departure = (self.store.total(name, row) for name in ("busy", "finish", "departure"))
        waiting = np.maximum(finish, offers.pushed + busy) - np.minimum(departure, offers.leave_by)
        duration = np.minimum(np.maximum(busy + offers.delay, waiting), 1e300)
        longer = duration - np.maximum(busy, finish - departure)
        cost = pick(self.book.hour_cost, self.store.vehicle[row]) * longer if self.book.pays_hours else 0.0
        return np.where(duration <= self.store.total("shift", row), cost, np.inf)

    def _pairs(self, pickup: Indices, drop: Indices, usable: Mask) -> None:
        """Prices each end alone, then joins the most promising pickups with every later drop."""
        book, store = self.book, self.store
        clear = self._soonest < np.inf
        if book.loaded:
            for room, need in zip(store.cells["room"], book.shipped, strict=True):
                clear &= room[self.rows, : self.width] >= need[pickup][:, None, None]
        ends = []
        for stop in (pickup, drop):
            places = self._places(self._timely(stop, usable) & clear)
            if book.is_collection[stop].any():
                places = self._bearable(places, stop)[0]
            offers = self._offers(places, [stop[places.lane]], SAME_TRIP)
            kept = np.flatnonzero(offers.cost < np.inf)
            ends.append((places.only(kept), offers.only(kept)))
        (first, taking), (second, leaving) = ends
        together = self._offers(first, [pickup[first.lane], drop[first.lane]], SAME_TRIP)
        self._keep(first, together.cost, first.cell, SAME_TRIP)

        walls = np.flatnonzero(~clear)
        low = np.searchsorted(second.flat, first.flat, side="right")
        high = np.searchsorted(second.flat, walls[np.searchsorted(walls, first.flat)])
        hopeful = np.flatnonzero(high > low)
        if not len(hopeful):
            return
        bounds = np.stack((low[hopeful], high[hopeful]), axis=1).ravel()
        least = taking.cost[hopeful] + np.minimum.reduceat(np.append(leaving.cost, np.inf), bounds)[::2]
        least += self._leaning.ravel()[first.flat[hopeful] // self.width]
        better = np.flatnonzero(least < self._felt[first.lane[hopeful]])
        hopeful = _cheapest(hopeful[better], first.lane[hopeful[better]], least[better], TUNING.pickups)
        other, one = ranges(low[hopeful], (high - low)[hopeful])
        one = hopeful[one]
        cost, row = taking.cost[one] + leaving.cost[other], first.row[one]
        if book.timed:
            cost[taking.pushed[one] > leaving.leave_by[other]] = np.inf
        if book.limited:
            cost[(taking.use[:, one] + leaving.use[:, other] > store.total("spare", row)).any(axis=0)] = np.inf
        if book.measured:
            cost[store.total("busy", row) + taking.delay[one] + leaving.delay[other] > store.total("shift", row)] = (
                np.inf
            )
        self._keep(first.only(one), cost, second.cell[other], SAME_TRIP)

    def _trips(self, stop: Indices, drop: Indices, usable: Mask) -> None:
        """Prices a trip of its own: before a route's first, or after any."""
        book, store = self.book, self.store
        begun, under_way = store.last[self.rows] > 1, book.problem.under_way[store.vehicle[self.rows]]
        usable = usable & (store.total("reloads", self.rows) >= 1) & (begun | under_way)
        felt = np.zeros(usable.shape)
        if book.loaded:
            need = np.maximum(np.maximum(book.delivered, book.collected), book.shipped)[:, stop] * self._share
            part = fitting_share(need[:, :, None], (book.capacity + book.margin)[:, store.vehicle[self.rows]])
            usable &= part >= (1.0 if self._reluctance is None else np.where(book.splittable[stop], 1e-6, 1.0)[:, None])
            if self._reluctance is not None:
                felt = np.sqrt(1 - part) * self._reluctance[:, None]
        if book.problem.collections == "backhaul":
            usable &= (book.is_delivery | ~book.is_collection)[stop][:, None]
        timely = self._timely(stop, usable & ~book.aboard[stop][:, None])
        at_stop = book.is_stop[store.node[self.rows, : self.width + 1]]
        closing = timely & ~at_stop[:, :, 1:]
        if "dropped" in store.cells and self._reluctance is None and self.rng.random() < TUNING.parting:
            self._part(stop, self._places(timely & at_stop[:, :, 1:] & at_stop[:, :, :-1]))
        opening = np.zeros_like(closing)
        opening[:, :, 0] = usable & begun & ~(under_way & book.at_depot[stop][:, None])
        for trip, chosen in ((RELOAD_BEFORE, closing), (RELOAD_AFTER, opening)):
            every = self._places(chosen)
            paired = drop[every.lane] != book.sink
            for kept, visits in ((~paired, [stop]), (paired, [stop, drop])):
                if kept.any():
                    places = every.only(kept)
                    cost = self._offers(places, [visit[places.lane] for visit in visits], trip).cost
                    self._keep(places, cost, places.cell, trip, felt.ravel()[places.flat // self.width])

    def _part(self, stop: Indices, places: Places) -> None:
        """Prices a reload that parts a trip of deliveries in two, with the stop just before it or just after."""
        book, store = self.book, self.store
        trip = RELOAD_BEFORE if self.rng.random() < 0.5 else RELOAD_AFTER
        capacity = (book.capacity + book.margin)[:, store.vehicle[places.row]]
        room, dropped = store.at("room_before", places.cell), store.at("dropped", places.cell)
        joined, other = (room + dropped, capacity - dropped)[:: 1 if trip == RELOAD_BEFORE else -1]
        need = pick(book.delivered[:, stop] * self._share, places.lane)
        kept = np.flatnonzero(((need <= joined) & (other >= 0)).all(axis=0))
        places = places.only(kept)
        cost = self._offers(places, [stop[places.lane]], trip, parting=True).cost
        if self.penalty is not None:
            cost -= excess(-room[:, kept]).sum(axis=0) * self.penalty.ravel()[places.flat // self.width]
        self._keep(places, cost, places.cell, trip)

    def _keep(self, places: Places, cost: Floats, second: Indices, trip: int, handicap: Floats | float = 0.0) -> None:
        """Notes each lane's best of these, if it is its best so far."""
        if not len(cost):
            return
        felt = cost + handicap + self._leaning.ravel()[places.flat // self.width]
        draws = below(self.rng, len(felt), int(len(felt) * TUNING.doubt) + 1)
        felt[draws[self.rng.random(len(draws)) * TUNING.doubt < self._blink[places.lane[draws]]]] = np.inf
        before = self._felt.copy()
        firsts = np.flatnonzero(np.diff(places.lane, prepend=-1))
        lanes = places.lane[firsts]
        self._felt[lanes] = np.minimum(before[lanes], np.minimum.reduceat(felt, firsts))
        best = np.flatnonzero(felt == np.where(self._felt < before, self._felt, np.nan)[places.lane])[::-1]
        lane, (route, cell) = places.lane[best], np.divmod(places.flat[best], self.width)
        self.choice[:3, lane] = route % self.rows.shape[1], cell, second[best] % self.store.width
        self.choice[3, lane], self.cost[lane] = trip, cost[best]


def fitting_share(need: Floats, room: Floats) -> Floats:
    """How much of what is needed fits, from 0 to 1. Loads are on the first axis."""
    return np.asarray(
        np.where(need <= room, 1.0, excess(np.minimum(room, need)) / np.maximum(need, 1e-300)).min(axis=0)
    )


def _cheapest(items: Indices, lane: Indices, cost: Floats, count: int) -> Indices:
    """Each lane's `count` cheapest items, lane after lane."""
    order = np.argsort(lane + np.arctan(cost / (np.abs(cost).mean() + 1e-300) if len(cost) else cost) / 4)
    return items[order[np.arange(len(lane)) - np.searchsorted(lane, lane) < count]]
