"""Many proposals at once. Each lane holds a short list of edges, on which it places its stops one after another.

Arrays are (edges, lanes). An insertion shortens one edge and appends another, so nothing ever moves; `order` says
where on the routes each edge lies. Edge 0 of every lane is no edge, and takes the stops that are not placed.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from hormiga.arrays import Floats, Indices, Mask, excess
from hormiga.routing.search.local.timing import Timetable
from hormiga.routing.search.penalties import Fines
from hormiga.routing.search.plans import END, Plans
from hormiga.routing.search.proposals import Proposals


class Ruins:
    """The lanes' routes with their stops taken out. `change` is what that does to each lane's cost.

    A late route's timetable is set back where it is late, and so seems punctual but on the edges that a lane holds.
    The lane is credited with the lateness on those, and pays for what it leaves or adds.
    """

    def __init__(
        self,
        plans: Plans,
        removed: Indices,
        tail: Indices,
        head: Indices,
        timetable: Timetable | None,
        fines: Fines,
    ) -> None:
        net = plans.net
        self.plans, self.removed, self.timetable = plans, removed, timetable
        self.penalty, self.tardiness = penalty, tardiness = fines
        self.lanes = np.arange(len(removed))
        self.tail, self.head, self.route = tail, head, plans.route[tail]
        self.crossed = np.zeros((len(removed), 4), dtype=np.intp)  # the tails and heads of two edges that swap heads
        self.measure()
        self.gaps = gaps = np.flatnonzero(head - tail > 1)
        lane, route = gaps % len(removed), self.route.ravel()[gaps]
        tails, heads = tail.ravel()[gaps], head.ravel()[gaps]
        driven = plans.running(plans.leg)
        self.shortened = driven[heads] - driven[tails] - self.leg.ravel()[gaps]  # by gap
        saved = self.shortened
        if net.priced:
            vehicle = plans.vehicle[route]
            saved = net.rate[vehicle] * saved + net.toll[vehicle] * (heads - tails - 1)
            saved += net.opening[vehicle] * self.empty(tails, heads)
        self.change: Floats = -np.bincount(lane, saved, len(removed)).astype(np.float64)
        routes = len(plans.first)
        self._rows = self.lanes * routes
        if net.loaded:  # (lanes, routes), flat
            cells = (plans.route[removed] + self._rows[:, None]).ravel()
            self.room = np.tile(plans.room, len(removed))
            np.add.at(self.room, cells, plans.amount[removed].ravel())
        if penalty is not None and len(over := np.flatnonzero(plans.overload)):
            left = excess(-self.room[over[:, None] + self._rows])
            self.change += ((left - plans.overload[over, None]) * penalty[over, None]).sum(axis=0)
        if tardiness is not None and plans.lateness.any():
            paid = np.cumsum(plans.setback * (tardiness * (plans.length > 0))[plans.route])
            self.change -= (paid[head] - paid[tail]).sum(axis=0)
        if net.ranged:
            self.range = np.tile(net.range[plans.vehicle] - plans.distance, len(removed))
            np.add.at(self.range, self._rows[lane] + route, self.shortened)

    def empty(self, tail: Indices, head: Indices) -> Mask:
        return np.asarray((self.plans.tag[tail] >= 0) & (self.plans.tag[head] == END))

    def more_vehicles(self, edge: Indices) -> Mask:
        """Whether each lane uses more vehicles than before, once it has placed stops on these (lanes, slots) edges."""
        idle = self.empty(self.tail, self.head) & (self.tail[:, :, None] != edge).all(axis=2)
        was_idle = self.plans.length[self.plans.route[self.tail]] == 0
        return np.asarray((idle & (self.tail > 0)).sum(axis=0) < (was_idle & (self.tail > 0)).sum(axis=0))

    @property
    def cells(self) -> Indices:
        """Each edge's cell in `room` and `range`."""
        return self.route + self._rows

    def measure(self) -> None:
        """Derives the edges' lengths and times from `tail`, `head` and `route`."""
        net = self.plans.net
        self.origin, self.target = self.plans.node[self.tail], self.plans.node[self.head]
        if net.rehomes and self.crossed.any():  # a route keeps its own end
            ends = (self.plans.tag[self.head] == END) & (self.tail > 0)
            self.target[ends] = net.finish[self.plans.vehicle[self.route[ends]]]
        self.leg = net.distance(self.origin, self.target)
        self.begins = np.ones(self.tail.shape, dtype=np.bool_)
        np.not_equal(self.route[1:], self.route[:-1], out=self.begins[1:])
        if self.timetable:
            self.drive = net.drive(self.origin, self.target, self.leg)
            self.clock, self.leave, self.limit = self.timetable.times(self.tail, self.head, self.drive, self.begins)
            if net.sliding:
                times = self.clock, self.leave, self.limit
                self.busy, self.spare = self.timetable.days(self.tail, self.head, self.drive, self.begins, *times)


class EdgeLanes:
    """The ruins, being rebuilt. `price` finds each lane's cheapest place for a stop, and `place` puts it there."""

    def __init__(self, ruins: Ruins, slots: int) -> None:
        def roomy(values: NDArray) -> NDArray:
            grown = np.empty((len(values) + slots, values.shape[1]), dtype=values.dtype)
            grown[: len(values)] = values
            return grown

        self.net = net = ruins.plans.net
        self.lanes, self.used = ruins.lanes, len(ruins.tail)
        self._ruins, self._step, self._change = ruins, 0.5, ruins.change.copy()
        self._placed: list[tuple[Indices, Floats]] = []
        self.origin, self.target, self.route = roomy(ruins.origin), roomy(ruins.target), roomy(ruins.route)
        self.leg = roomy(np.where(ruins.tail > 0, ruins.leg, -np.inf))
        self.order = roomy(np.broadcast_to(np.arange(self.used, dtype=np.float64)[:, None], ruins.tail.shape))
        self.sound: Mask = np.ones(len(self.lanes), dtype=np.bool_)  # a shortcut can be slower than the way round
        if net.loaded:
            room = ruins.room[ruins.cells]
            self.room = roomy(room if ruins.penalty is None else excess(room))
        self.penalty = None if ruins.penalty is None else roomy(ruins.penalty[ruins.route])
        if net.ranged:
            self.range = roomy(ruins.range[ruins.cells])
        if net.priced:
            vehicle = ruins.plans.vehicle[ruins.route]
            self.rate, self.toll = roomy(np.maximum(net.rate, 1e-12)[vehicle]), roomy(net.toll[vehicle])
            self.fee = roomy(net.toll[vehicle] + net.opening[vehicle] * ruins.empty(ruins.tail, ruins.head))
        if net.allowed is not None:
            self.licence = roomy(ruins.plans.vehicle[ruins.route] * net.size)  # a row of `allowed`
        self.tardiness = None if ruins.tardiness is None else roomy(ruins.tardiness[ruins.route])
        if net.timed:
            self.clock, self.leave = roomy(ruins.clock), roomy(ruins.leave)
            self.limit = roomy(np.minimum(ruins.limit, 1e200))  # finite, so that an infinite detour can be taken off
            self.drive = roomy(ruins.drive) if net.own_times else self.leg
        if self.tardiness is not None:
            late = excess(ruins.leave - ruins.limit)
            late[1:] -= np.where(ruins.begins[1:], 0.0, late[:-1])  # neighbouring edges see the same lateness
            self._change += (excess(late) * self.tardiness[: self.used]).sum(axis=0)
        elif net.timed:
            punctual = ruins.leave <= ruins.limit + 1e-12 * net.horizon
            if net.sliding:
                self.busy, self.spare = roomy(ruins.busy), roomy(ruins.spare)
                punctual &= (ruins.spare >= -1e-12 * net.horizon) | (ruins.tail == 0)
            if not punctual.all():
                self.sound = np.asarray((punctual | ruins.empty(ruins.tail, ruins.head)).all(axis=0))

    def price(self, stop: Indices, amount: Floats, reluctance: Floats | None = None) -> tuple[Indices, Floats]:
        """A place is an edge, as a flat index."""
        net, used = self.net, self.used
        origin, target = self.origin[:used], self.target[:used]
        there, onward = net.distance_to(stop, origin), net.distance(stop, target)
        beyond = onward - self.leg[:used]
        cost = there + beyond
        fits: Mask | None = None
        fine: Floats | None = None
        if net.timed:
            if net.own_times:
                there, beyond = net.drive(origin, stop, there), net.drive(stop, target, onward) - self.drive[:used]
            if net.sliding:
                fits = there + beyond + net.service[stop] <= self.spare[:used]
            start = np.add(there, self.leave[:used], out=there)
            np.maximum(start, net.open[stop], out=start)
            due = self.limit[:used] - beyond
            due -= net.service[stop]
            np.minimum(due, net.close[stop], out=due)
            if self.tardiness is None:
                fits = start <= due if fits is None else fits & (start <= due)
            else:  # the lateness that it adds
                late = self.leave[:used] - self.limit[:used]
                start -= due
                start -= np.maximum(late, 0.0, out=late)
                fine = np.multiply(np.maximum(start, 0.0, out=start), self.tardiness[:used], out=start)
        if net.loaded and self.penalty is None:
            light = self.room[:used] >= (amount if reluctance is None else np.minimum(amount, 1e4 * net.crumb))
            fits = light if fits is None else np.logical_and(fits, light, out=fits)
        if net.ranged:
            short = cost <= self.range[:used]
            fits = short if fits is None else np.logical_and(fits, short, out=fits)
        if net.allowed is not None:
            able = net.allowed.ravel()[self.licence[:used] + stop]
            fits = able if fits is None else np.logical_and(fits, able, out=fits)
        if net.priced:
            cost *= self.rate[:used]
            cost += self.fee[:used]
        if fine is not None:
            cost += fine
        if self.penalty is not None:
            over = amount - self.room[:used]
            cost += np.multiply(np.maximum(over, 0.0, out=over), self.penalty[:used], out=over)
        if fits is not None:
            cost = np.where(fits, cost, np.inf)
        felt = cost
        if reluctance is not None:
            left = np.maximum(1 - self.room[:used] / np.maximum(amount, net.crumb), 0.0)
            felt = cost + np.sqrt(left) * reluctance
        edge = felt.argmin(axis=0) * len(self.lanes) + self.lanes
        return edge, cost.ravel()[edge]

    def fitting(self, stop: Indices, amount: Floats, place: Indices) -> Floats:
        net, room = self.net, self.room.ravel()[place]
        noise = np.minimum(net.crumb, 1e-10 * net.capacity[self._ruins.plans.vehicle[self.route.ravel()[place]]])
        return np.where(room < amount, room - noise, amount)

    def place(self, stop: Indices, amount: Floats, place: Indices, cost: Floats, taken: Mask) -> Mask:
        net, new = self.net, self.used
        self._change += np.where(taken, cost, 0.0)
        self._placed.append((stop, amount))
        edge = np.where(taken, place, self.lanes)
        origin, target = self.origin.ravel()[edge], self.target.ravel()[edge]
        there, onward = net.distance_to(stop, origin), net.distance(stop, target)
        leg = np.where(taken, self.leg.ravel()[edge], 0.0)
        order = self.order.ravel()[edge]
        self.route[new] = route = self.route.ravel()[edge]
        if net.timed:
            self._retime(stop, edge, order, net.drive(origin, stop, there), net.drive(stop, target, onward), leg)
        if net.loaded or net.ranged:
            same = self.route[: new + 1] == route
            if net.loaded:
                self.room[new] = self.room.ravel()[edge]
                if self.penalty is not None:
                    self.penalty[new] = self.penalty.ravel()[edge]
                    amount = np.minimum(amount, self.room[new])
                self.room[: new + 1] -= np.where(same, amount, 0.0)
            if net.ranged:
                self.range[new] = self.range.ravel()[edge]
                self.range[: new + 1] -= np.where(same, there + onward - leg, 0.0)
        if net.priced:
            self.rate[new] = self.rate.ravel()[edge]
            self.fee[new] = self.toll[new] = self.fee.ravel()[edge] = self.toll.ravel()[edge]
        if net.allowed is not None:
            self.licence[new] = self.licence.ravel()[edge]
        self.origin[new], self.target[new], self.target.ravel()[edge] = stop, target, stop
        self.leg.ravel()[edge], self.leg[new] = np.where(taken, there, -np.inf), np.where(taken, onward, -np.inf)
        self.order[new] = order + self._step  # ever smaller steps keep it ahead of stops placed there before
        self._step /= 2
        self.used += 1
        return taken

    def proposals(self) -> Proposals:
        ruins, order = self._ruins, self.order[len(self._ruins.tail) : self.used]
        stop, amount = (np.array(column).T for column in zip(*self._placed, strict=True))
        edge = ruins.tail.ravel()[order.astype(np.intp) * len(self.lanes) + self.lanes].T
        change = np.where(self.sound, self._change, np.inf)
        return Proposals(
            ruins.removed, ruins.crossed, stop, amount, edge, (order % 1).T, change, lambda: ruins.more_vehicles(edge)
        )

    def _retime(self, stop: Indices, edge: Indices, order: Floats, there: Floats, onward: Floats, leg: Floats) -> None:
        """Later edges are left no sooner than the new stop allows, and earlier ones no later."""
        net, new = self.net, self.used
        drive, service = leg, net.service[stop]
        if net.own_times:
            drive = self.drive.ravel()[edge]
            self.drive.ravel()[edge], self.drive[new] = there, onward
        if self.tardiness is not None:
            self.tardiness[new] = self.tardiness.ravel()[edge]
        clock, leave, limit = self.clock[:new], self.leave[:new], self.limit[:new]
        before = clock.ravel()[edge]
        real = order >= 1
        self.clock[new] = before + there + service
        self.leave[new] = np.maximum(leave.ravel()[edge] + there, net.open[stop]) + service
        self.limit[new] = limit.ravel()[edge] + drive - onward
        deadline = np.minimum(self.limit[new] - service, net.close[stop]) - there
        later = self.order[:new] > np.where(real, order, np.inf)
        clock += np.where(later, there + service + onward - drive, 0.0)
        np.maximum(leave, np.where(later, clock + (self.leave[new] - self.clock[new]), -np.inf), out=leave)
        np.minimum(limit, np.where(later, np.inf, clock + np.where(real, deadline - before, np.inf)), out=limit)
        if net.sliding:  # the new stop may move both ends of the working day
            delay, busy = there + service + onward - drive, self.busy.ravel()[edge]
            spare = self.spare.ravel()[edge] - delay
            same = self.route[: new + 1] == np.where(real, self.route[new], -1)
            self.busy[:new] += np.where(later & same[:new], delay, 0.0)
            self.busy[new], self.spare[new] = busy + there + service, spare
            np.copyto(self.spare[: new + 1], spare, where=same)
            leave, limit, so_far = self.leave[: new + 1], self.limit[: new + 1], self.busy[: new + 1]
            np.maximum(leave, np.where(same, so_far + (leave[new] - so_far[new] - spare), -np.inf), out=leave)
            np.minimum(limit, np.where(same, so_far + (deadline - busy + spare), np.inf), out=limit)
