"""Drives many routes at once, exactly: what each costs, whether it keeps every rule, and what each leg has to spare.

A route is a row of *cells*: its start, its visits and reloads, its end, and then the sink as padding.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices, Mask, excess, pick
from hormiga.routing.search.whole.clock import Visits, times
from hormiga.routing.search.whole.rulebook import Rulebook


class Rows(NamedTuple):
    """Routes to drive. The first three are (routes, cells)."""

    node: Indices
    amount: Floats
    source: Indices  # the position in the plans that the cell comes from, or 0
    vehicle: Indices
    last: Indices  # the cell of the route's end


class Routes:
    """`cells` holds (..., routes, cells) arrays about each cell and the leg that leaves it, and `totals` holds
    (..., routes) arrays. Only those that the problem's rules call for are there."""

    def __init__(self, book: Rulebook, rows: Rows, shift: float, soft: bool) -> None:
        """`shift` limits every route's duration. With `soft`, an overload does not break a route."""
        self.book, self.rows = book, rows
        node, vehicle = rows.node, rows.vehicle
        self.on_leg = np.arange(node.shape[1]) < rows.last[:, None]
        self.is_stop = book.is_stop[node]
        self._begins = self.on_leg & ~self.is_stop  # a trip
        self._starts = np.flatnonzero(self._begins)
        self.cells: dict[str, Floats] = {"soonest": np.where(self.on_leg, 0.0, np.inf)}
        self.totals: dict[str, Floats] = {}
        self.broken: Mask = np.zeros(len(node), dtype=np.bool_)
        self.overload, self.duration = np.zeros(len(node)), np.zeros(len(node))
        self._restless = np.broadcast_to(~self.on_leg, (len(book.breaks.duration), *node.shape))
        if book.reloading:
            self._trip = np.cumsum(self._begins, dtype=np.intp).reshape(node.shape) - 1
        self._drive()
        if book.allowed is not None:
            self.broken |= (self.is_stop & ~book.allowed.ravel()[node + (vehicle * (book.sink + 1))[:, None]]).any(1)
        if book.loaded:
            self._load()
            self.broken |= (self.overload > 0) & (not soft)
        if book.replanned:
            self._on_board()
        if book.sequenced:
            self._sequence()
        if book.ordered:
            self._order()
        if book.timed:
            self._time(shift)
        empty = rows.last == 1
        self.totals["fee"] = self.cost * empty  # due with the first visit
        for figures in (self.cost, self.distance, self.duration, self.overload, self.broken, self.roadless):
            figures[empty] = 0

    def _drive(self) -> None:
        book, node, vehicle = self.book, self.rows.node, self.rows.vehicle
        target, origin = np.full_like(node, book.sink), np.full_like(node, book.sink)
        target[:, :-1], origin[:, 1:] = node[:, 1:], node[:, :-1]
        self._legs = legs = book.legs(node, target, vehicle[:, None])
        self.cells |= {"fare": legs.cost, "drive": legs.drive}
        self.distance, visits = legs.distance.sum(axis=1), self.is_stop.sum(axis=1)
        self.cost = legs.cost.sum(axis=1) + book.fixed[vehicle]
        self.roadless: Mask = np.asarray(
            (legs.cost >= book.no_road).any(axis=1) if book.gaps else np.zeros_like(self.broken)
        )
        if book.problem.serve == "most":
            self.broken |= self.roadless
        if book.timed or book.pays_tasks:
            self._task = book.task(origin, node, vehicle[:, None])
        if book.pays_tasks:
            self.cost += pick(book.task_cost, vehicle) * self._task.sum(axis=1) + pick(book.stop_cost, vehicle) * visits
        if book.handover is not None:
            self.cost += (book.handover[vehicle[:, None], node] * self.is_stop).sum(axis=1)
        if book.evenness:
            self.totals["visits"] = visits * 1.0
            self.cost += book.evenness * visits**2
        if book.limited:
            self.cells["distance"] = legs.distance
            used = np.array((self.distance, legs.drive.sum(axis=1), visits))[book.limited]
            self.totals["spare"] = spare = book.limits[:, vehicle] - used
            self.broken |= (spare < 0).any(axis=0)
        if book.reloading:
            self.totals["reloads"] = left = book.reloads[vehicle] - (self.rows.last - 1 - visits)
            elsewhere = self._begins[:, 1:] & (node[:, 1:] != book.reload_at[vehicle, None])  # after a 2-opt*
            self.broken |= (left < 0) | elsewhere.any(axis=1)

    def _by_trip(self, extreme: np.ufunc, values: np.ndarray) -> np.ndarray:
        """(..., trips) from (..., routes, cells)."""
        return extreme.reduceat(values.reshape(*values.shape[:-2], -1), self._starts, axis=-1)

    def _spread(self, by_trip: np.ndarray) -> np.ndarray:
        """Each cell's trip's value, in a shape that broadcasts to (..., routes, cells)."""
        return by_trip.take(self._trip, axis=-1) if self.book.reloading else by_trip[..., None]

    def _peak(self, values: Floats, backwards: bool = False) -> Floats:
        """The running maximum along each trip, of values from 0 up."""
        step = -1 if backwards else 1
        if not self.book.reloading:
            return np.maximum.accumulate(values[..., ::step], axis=-1)[..., ::step]
        lift = (self._trip - self._trip[:, :1]) * (step * 2.0 * values.max())
        return np.asarray(np.maximum.accumulate((values + lift)[..., ::step], axis=-1)[..., ::step] - lift)

    def _load(self) -> None:
        """A delivery takes `room_before` a leg, a collection `room_after` it, and a shipment the `room` on its legs."""
        book, node, vehicle = self.book, self.rows.node, self.rows.vehicle
        share = book.share(node, self.rows.amount) if book.splittable.any() else 1.0
        delivered = pick(book.delivered, node) * share
        capacity = (book.capacity + book.margin)[:, vehicle, None]
        peak = loading = self._by_trip(np.add, delivered)
        carrying = np.zeros_like(loading)
        if book.replanned:
            carrying[:, self._starts % node.shape[1] == 0] = book.carrying[:, vehicle]
            loading += carrying
        if book.collects or book.paired or book.resting_load is not None:
            change = (pick(book.shipped, node) if book.paired else 0.0) - delivered
            if book.collects:
                collected = pick(book.collected, node) * share
                change += collected
                carrying += self._by_trip(np.add, collected) if book.reloading else 0.0
            if book.reloading:  # what a trip brings back is unloaded
                reloads = np.flatnonzero(self._starts % node.shape[1])
                loading[:, reloads] -= carrying[:, reloads - 1]
            change.reshape(len(change), -1)[:, self._starts] = loading
            load = np.cumsum(change, axis=-1)
            peak = self._by_trip(np.maximum, load)
            self.cells["room_before"] = capacity - self._peak(load)
            if book.collects:
                self.cells["room_after"] = capacity - self._peak(load, backwards=True)
            if book.paired:
                self.cells["room"] = capacity - load
            if book.resting_load is not None:
                self._restless = self._restless | (load > book.resting_load[:, :, vehicle, None]).any(axis=1)
        else:
            self.cells["room_before"] = np.broadcast_to(capacity - self._spread(loading), delivered.shape)
            if book.reloading:
                dropped = np.cumsum(delivered, axis=-1)
                self.cells["dropped"] = dropped - self._spread(self._by_trip(np.minimum, dropped))  # on this trip
        route = self._starts // node.shape[1]
        self.overload = np.bincount(route, excess(peak - capacity[:, route, 0]).sum(axis=0)).astype(np.float64)

    def _on_board(self) -> None:
        """What is aboard goes on the first trip; what is at the depot cannot, if the vehicle is under way."""
        book, node = self.book, self.rows.node
        later = self._trip > self._trip[:, :1] if book.reloading else np.zeros(node.shape, dtype=np.bool_)
        unloaded = ~later & book.problem.under_way[self.rows.vehicle, None]
        self.cells |= {"later_trip": later.astype(np.float64), "unloaded": unloaded.astype(np.float64)}
        self.broken |= ((book.aboard[node] & later) | (book.at_depot[node] & unloaded)).any(axis=1)

    def _sequence(self) -> None:
        """A stop with a number in the locked order can go on a leg from its `lowest` to its `highest`."""
        number = self.book.sequence[self.rows.node]
        lowest, highest = np.maximum.accumulate(number, axis=1), np.full(number.shape, np.inf)
        highest[:, :-1] = np.minimum.accumulate(np.where(number > 0, number, np.inf)[:, :0:-1], axis=1)[:, ::-1]
        self.cells |= {"lowest": lowest, "highest": highest}
        self.broken |= (lowest > highest).any(axis=1)

    def _order(self) -> None:
        """Deliveries come before collections: `collected` is 1 on legs after a collection, and `to_deliver` before a
        delivery, of the same trip."""
        book, node = self.book, self.rows.node
        delivers, collects = book.is_delivery[node] * 1.0, book.is_collection[node] * 1.0
        collected = self._peak(collects)
        to_deliver = np.zeros_like(delivers)
        to_deliver[:, :-1] = self._peak(delivers, backwards=True)[:, 1:] * self.is_stop[:, 1:]
        faults = collected * to_deliver
        if book.problem.collections == "backhaul":
            idle = 1 - self._spread(self._by_trip(np.maximum, delivers))
            faults += collects * idle
            self.cells["collects_alone"] = np.broadcast_to(idle, node.shape)
        self.cells |= {"collected": collected, "to_deliver": to_deliver}
        self.broken |= faults.any(axis=1)

    def _time(self, shift: float) -> None:
        book, (node, _, _, vehicle, last) = self.book, self.rows
        place = np.where(self.on_leg, node, book.sink)
        place[:, 0] = book.sink
        opens, closes, busy = pick(book.opens, place), pick(book.closes, place), self._task
        opens[:, :, 0] = book.departs[vehicle]
        closes[:, np.arange(len(node)), last] = book.returns[vehicle]
        if book.reloading:
            busy = busy + (self._begins & (place != book.sink)) * book.reload_time[vehicle, None]
        if book.released:
            flat = opens.reshape(len(opens), -1)
            flat[:, self._starts] = np.maximum(flat[:, self._starts], self._by_trip(np.maximum, book.ready[node]))
            if len(opens) > 1 or len(self._restless):  # a window that closes before it opens is none
                shut = opens > closes
                opens[shut], closes[shut] = np.nan, np.nan
        step = busy + self._legs.drive
        clock = np.cumsum(step, axis=1) - step
        timed = times(book, Visits(opens, closes, busy, self._legs.drive, clock), vehicle, last, self._restless)
        self.broken |= ~timed.punctual
        soonest, deadline = timed.done[0], timed.latest[0]
        if len(timed.done) > 1:
            self.cells |= {"done": timed.done, "latest": timed.latest}
            soonest, deadline = timed.done.min(axis=0), timed.latest.max(axis=0)
        self.cells |= {"soonest": np.where(self.on_leg, soonest, np.inf), "deadline": deadline, "clock": clock + busy}
        if book.released:
            self.cells["ready_by"] = np.broadcast_to(self._spread(deadline.ravel()[self._starts]), node.shape)
            self.cells["since_ready"] = clock + busy - self._spread(clock.ravel()[self._starts])
        if book.measured:
            self.duration = timed.duration
            limit = np.minimum(book.shift[vehicle], shift)
            self.broken |= self.duration > limit
            self.cost += pick(book.hour_cost, vehicle) * self.duration
            self.totals |= {"busy": clock[:, -1], "finish": timed.finish, "departure": timed.departure, "shift": limit}


def padded(values: np.ndarray, sizes: Indices, filler: int) -> np.ndarray:
    """(routes, cells) from the routes' values end to end."""
    table = np.full((len(sizes), int(sizes.max())), filler, dtype=values.dtype)
    table[np.arange(table.shape[1]) < sizes[:, None]] = values
    return table
