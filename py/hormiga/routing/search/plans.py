"""Several plans at once, as one flat array of visits.

A route is its start depot, its stops and its end depot. Each plan under search is a *chain*, and the routes of all
chains lie end to end. An edge is named by the position of its tail. Positions 0 and 1 hold a route that belongs to
nobody, so that 0 can stand for "no position" in any gather. Each chain has one empty route for each vehicle type
that it may still use.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.search.network import Network
from hormiga.routing.search.whole.routes import Routes, Rows, padded
from hormiga.routing.segments import running_maximum, setbacks

STOP, END = -1, -2  # tags; a start depot's tag is chain * types + vehicle type


@dataclass(frozen=True)
class Rules:
    """What a search adds to the problem's own limits."""

    chains: int = 1
    vehicles: float = math.inf
    shift: float = math.inf
    soft: bool = False  # a route may be overloaded, for a penalty
    spares: int = 1  # empty routes of each type
    tardy: bool = False  # a route may be late, for a penalty


class Plans:
    """Never changed once built. `node`, `amount` and `tag` are by position; everything else derives from them."""

    def __init__(self, net: Network, rules: Rules, node: Indices, amount: Floats, tag: Indices) -> None:
        self.net, self.rules, self.chains = net, rules, rules.chains
        hollow = np.flatnonzero((tag[:-1] >= 0) & (tag[1:] == END))
        keep = np.ones(len(tag), dtype=np.bool_)
        keep[hollow] = keep[hollow + 1] = False
        tag = tag[keep]
        used = np.bincount(tag[tag >= 0], minlength=self.chains * net.types).reshape(self.chains, net.types)
        self.vehicles = used.sum(axis=1)
        self.full = self.vehicles >= rules.vehicles  # such a chain may still swap a vehicle for one of another type
        self.spares = (np.clip(net.count - used, 0, rules.spares) * (~self.full | (net.types > 1))[:, None]).astype(
            np.intp
        )
        spare = np.repeat(np.arange(self.spares.size), self.spares.ravel())
        ends, tags = np.empty(2 * len(spare), dtype=np.intp), np.full(2 * len(spare), END, dtype=np.intp)
        ends[::2], ends[1::2], tags[::2] = net.home[spare % net.types], net.finish[spare % net.types], spare
        self.node: Indices = np.concatenate(((net.sink, net.sink), node[keep], ends), dtype=np.intp)
        self.amount: Floats = np.concatenate(((0.0, 0.0), amount[keep], np.zeros(len(ends))))
        self.tag: Indices = np.concatenate(((0, END), tag, tags), dtype=np.intp)
        self.size = len(self.node)
        self.empty_edge = np.zeros((self.chains, net.types), dtype=np.intp)
        self.empty_edge.ravel()[spare[::-1]] = np.arange(self.size - len(ends), self.size, 2)[::-1]

        opens = self.tag >= 0
        self.route: Indices = np.cumsum(opens, dtype=np.intp) - 1
        self.first, self.last = np.flatnonzero(opens), np.flatnonzero(self.tag == END)  # by route, as is what follows
        self.chain, self.vehicle = np.divmod(self.tag[self.first], net.types)
        self.length = self.last - self.first - 1
        self.leg = np.zeros(self.size)  # by edge
        self.leg[:-1] = net.distance(self.node[:-1], self.node[1:])
        self.leg[self.last] = 0.0
        self.distance = np.add.reduceat(self.leg, self.first)
        self.load = np.add.reduceat(self.amount, self.first)

    @classmethod
    def of(cls, net: Network, rules: Rules, chains: Sequence[RoutingPlan]) -> Plans:
        node: list[int] = []
        amount: list[float] = []
        tag: list[int] = []
        demand = net.demand.tolist()
        for chain, plan in enumerate(chains):
            for route in plan.routes:
                stops, home, finish = route.stops, net.home[route.vehicle], net.finish[route.vehicle]
                if stops and not net.problem.depots:  # with no depot, a stop stands in for one
                    home, finish, stops = stops[0], stops[0], stops[1:]
                given = route.quantities if net.split else None
                node += [home, *stops, finish]
                amount += [0.0, *(given or (demand[stop] for stop in stops)), 0.0]
                tag += [chain * net.types + route.vehicle, *[STOP] * len(stops), END]
        return cls(net, rules, np.array(node, dtype=np.intp), np.array(amount), np.array(tag, dtype=np.intp))

    def arranged(self, positions: Indices | Mask, rules: Rules | None = None) -> Plans:
        """The plans made of these positions, in this order."""
        return Plans(self.net, rules or self.rules, self.node[positions], self.amount[positions], self.tag[positions])

    def resampled(self, parents: Sequence[int]) -> Plans:
        """Copies of these chains."""
        owner = self.chain[self.route]
        parts = [np.flatnonzero(owner == parent) for parent in parents]
        positions = np.concatenate(parts)
        moved = np.repeat(np.arange(len(parts)) - np.array(parents), [len(part) for part in parts])
        tag = self.tag[positions]
        tag = np.where(tag >= 0, tag + moved * self.net.types, tag)
        rules = replace(self.rules, chains=len(parts))
        return Plans(self.net, rules, self.node[positions], self.amount[positions], tag)

    def plan(self, chain: int) -> RoutingPlan:
        """One chain's plan, less any route that needs a missing road."""
        nodes, amounts, routes = self.node.tolist(), self.amount.tolist(), []
        for route in np.flatnonzero((self.chain == chain) & (self.length > 0) & ~self.roadless).tolist():
            vehicle = int(self.vehicle[route])
            visits = slice(int(self.first[route]) + bool(self.net.problem.depots), int(self.last[route]))
            routes.append(Route(tuple(nodes[visits]), tuple(amounts[visits]) if self.net.split else None, vehicle))
        return RoutingPlan(tuple(routes))

    def total(self, by_route: Floats | Indices | Mask) -> Floats:
        """Sums by chain."""
        return np.bincount(self.chain, by_route, self.chains).astype(np.float64, copy=False)

    def running(self, values: Floats) -> Floats:
        """By position, the sum of the earlier values of the same route."""
        sums = np.cumsum(values) - values
        return sums - sums[self.first][self.route]

    @cached_property
    def visits(self) -> Indices:
        """The positions of the stops and the reloads."""
        return np.flatnonzero(self.tag == STOP)

    @cached_property
    def cells(self) -> Indices:
        """For each of `visits`, its cell in a flat (chains, nodes) table."""
        return (self.chain * self.net.size)[self.route[self.visits]] + self.node[self.visits]

    @cached_property
    def position(self) -> Indices:
        """(chains, nodes): where each stop is, or 0."""
        position = np.zeros((self.chains, self.net.size), dtype=np.intp)
        position.ravel()[self.cells] = self.visits
        return position

    @cached_property
    def edge_at(self) -> Indices:
        """(chains, 2 * nodes): the edge that leaves each stop, then the edge that enters it, or 0."""
        entered = self.position
        if self.net.split:  # show another visit of a shared stop
            entered = np.zeros_like(entered)
            entered.ravel()[self.cells[::-1]] = self.visits[::-1]
        return np.hstack((self.position, np.maximum(entered - 1, 0)))

    @cached_property
    def unvisited(self) -> Mask:
        """(chains, nodes)."""
        unvisited = self.position == 0
        unvisited[self.chain, self.node[self.first]] = False
        return np.asarray(unvisited)

    @cached_property
    def owed(self) -> Floats:
        """(chains, nodes): the demand that is not delivered."""
        delivered = np.bincount(self.cells, self.amount[self.visits], self.position.size)
        owed = self.net.demand - delivered.reshape(self.chains, -1)
        return np.where(owed > 5e-10 * self.net.demand, owed, 0.0)

    @cached_property
    def lacking(self) -> Mask:
        """(chains, nodes): stops that must have a visit, or another one. Family quotas are in `shortfall`."""
        lacking = self.unvisited & self.net.required
        return lacking | self.part_served if self.net.split else lacking

    @cached_property
    def part_served(self) -> Mask:
        """(chains, nodes)."""
        return ~self.unvisited & (self.owed > 0)

    @cached_property
    def shortfall(self) -> Indices:
        """(chains, families): the visits that each family still needs."""
        net = self.net
        chain, member = np.nonzero(~self.unvisited[:, net.members])
        cells = chain * len(net.quota) + net.family[net.members[member]]
        return net.quota - np.bincount(cells, minlength=self.chains * len(net.quota)).reshape(self.chains, -1)

    @cached_property
    def missing(self) -> Indices:
        """By chain, how many visits it lacks."""
        missing = self.lacking.sum(axis=1)
        return np.asarray(missing + self.shortfall.sum(axis=1) if len(self.net.quota) else missing)

    @cached_property
    def driven(self) -> Routes:
        """The routes under the rules that need them whole."""
        assert self.net.book is not None
        sizes, net = self.length + 2, self.net
        node, amount = padded(self.node, sizes, net.sink), padded(self.amount, sizes, 0)
        rows = Rows(node, amount, padded(np.arange(self.size), sizes, 0), self.vehicle, sizes - 1)
        return Routes(self.net.book, rows, self.rules.shift, self.rules.soft)

    @cached_property
    def roadless(self) -> Mask:
        if self.net.book:
            return self.driven.roadless
        return (np.maximum.reduceat(self.leg, self.first) >= self.net.no_road) & (self.length > 0)

    @cached_property
    def route_cost(self) -> Floats:
        net, vehicle = self.net, self.vehicle
        if net.book:
            return self.driven.cost
        if not net.priced:
            return self.distance
        driving = net.rate[vehicle] * self.distance + net.toll[vehicle] * self.length
        return np.asarray((driving + net.fixed[vehicle]) * (self.length > 0))

    @cached_property
    def cost(self) -> Floats:
        """By chain."""
        cost = self.total(self.route_cost)
        return cost + (self.unvisited * self.net.forfeit).sum(axis=1) if self.net.selective else cost

    @cached_property
    def room(self) -> Floats:
        """By route, the load that it can still take."""
        capacity = self.net.capacity[self.vehicle]
        return np.asarray(capacity - self.load + np.minimum(self.net.crumb, 1e-10 * capacity))

    @cached_property
    def overload(self) -> Floats:
        """By route."""
        if self.net.book:
            return self.driven.overload
        return np.where(self.room < -self.net.crumb, -self.room, 0.0)

    @cached_property
    def _steady(self) -> tuple[Floats, Floats, Floats]:
        """`clock`, `earliest` and `latest`, with no `setback`."""
        net, busy = self.net, self.net.service[self.node]
        busy[:-1] += net.drive(self.node[:-1], self.node[1:], self.leg[:-1])
        busy[self.last] = 0.0
        clock, opens, closes = self.running(busy), net.open[self.node], net.close[self.node]
        opens[self.first], opens[self.last] = net.departs[self.vehicle], 0.0
        closes[self.first], closes[self.last] = math.inf, net.returns[self.vehicle]
        return clock, opens - clock, closes - clock

    @cached_property
    def late(self) -> Mask:
        """By route. Noise must not condemn a route that a lane has just accepted."""
        clock, earliest, latest = self._steady
        return np.logical_or.reduceat(running_maximum(earliest, self.route) > latest + 1e-10 * clock, self.first)

    @cached_property
    def setback(self) -> Floats:
        """By position, the time by which a late vehicle is set back on arriving, so that it counts only once."""
        if not (self.rules.tardy and self.late.any()):
            return np.zeros(self.size)
        _, earliest, latest = self._steady
        latest = np.where(self.tag >= 0, earliest, latest)
        return setbacks(earliest, latest, int(self.length.max()) + 2) * (self.late[self.route] & (self.tag < 0))

    @cached_property
    def lateness(self) -> Floats:
        """By route."""
        return np.add.reduceat(self.setback, self.first) * (self.length > 0)

    @cached_property
    def strained(self) -> Mask:
        """By route, whether it pays a penalty."""
        return (self.overload > 0) | (self.lateness > 0) if self.rules.tardy else self.overload > 0

    @cached_property
    def _set_back(self) -> Floats | float:
        return self.running(self.setback) + self.setback if self.rules.tardy else 0.0

    @cached_property
    def clock(self) -> Floats:
        """By position, the time since the route's start at which service begins if nobody waits."""
        return self._steady[0] - self._set_back

    @cached_property
    def earliest(self) -> Floats:
        """By position, the departure from the depot that arrives just as the place opens."""
        return self._steady[1] + self._set_back

    @cached_property
    def latest(self) -> Floats:
        """By position, the departure from the depot that arrives just as the place closes."""
        return self._steady[2] + self._set_back

    @cached_property
    def duration(self) -> Floats:
        """By route, its least duration."""
        if self.net.book:
            return self.driven.duration
        waiting = np.maximum.reduceat(self.earliest, self.first) - np.minimum.reduceat(self.latest, self.first)
        return np.asarray((self.clock[self.last] + np.maximum(waiting, 0.0)) * (self.length > 0))

    @cached_property
    def shift(self) -> Floats:
        return np.minimum(self.net.shift[self.vehicle], self.rules.shift)

    @cached_property
    def broken(self) -> Mask:
        """By route, whether it breaks a limit."""
        net = self.net
        if net.book:
            return self.driven.broken
        broken = self.room < (-math.inf if self.rules.soft else -net.crumb)
        if net.ranged:
            broken |= self.distance > net.range[self.vehicle] * (1 + 1e-10)
        if net.shifts:
            broken |= self.duration > self.shift * (1 + 1e-10)
        if net.windows and not self.rules.tardy:
            broken |= self.late
        if net.allowed is not None:
            route = self.route[self.visits]
            broken[route[~net.allowed[self.vehicle[route], self.node[self.visits]]]] = True
        return np.asarray(broken & (self.length > 0))
