"""A first plan by cheapest insertion, one stop at a time. Among wide windows it needs far fewer routes than savings."""

from __future__ import annotations

import numpy as np

from hormiga.pacing import STRIDE, Work
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.search.network import Network

TIGHTNESS = 0.2  # the weight of a window's width, as a logarithm, against the distance from the depot
DISCOUNT = 0.5  # on a new route's cost, since later stops will share it


def inserted_plan(net: Network) -> Work[RoutingPlan]:
    """For a `uniform` fleet. Far stops with tight windows come first, and those that fit nowhere are left out."""
    far = net.distance(net.home[0], net.stops)
    width = (np.minimum(net.close, net.horizon) - net.open)[net.stops]
    order = np.argsort(TIGHTNESS * np.log(width + 1e-9 * net.horizon) - far / (far.max() or 1.0), kind="stable")
    edges = _Edges(net)
    for number, stop in enumerate(net.stops[order].tolist()):
        edges.insert(stop)
        if number % STRIDE == 0:
            yield
    return edges.plan()


class _Edges:
    """The edges of the routes, in the order of their making. Those not yet used are those of an empty route."""

    def __init__(self, net: Network) -> None:
        self.net, size = net, 2 * len(net.stops) + 1
        self.tail, self.head = np.full(size, net.home[0]), np.full(size, net.finish[0])
        self.leg, self.drive = np.full(size, -net.fixed[0] / net.unit_cost), np.zeros(size)
        self.leave = np.full(size, net.departs[0])  # the tail, at the soonest
        self.due = np.full(size, net.returns[0])  # at the head, at the latest
        self.route, self.room = np.zeros(size, dtype=np.intp), np.full(size, net.capacity[0])  # room is by route
        self.after, self.before = [-1] * size, [-1] * size
        self.starts, self.used = [0], 1

    def insert(self, stop: int) -> None:
        net, new = self.net, self.used
        node, tail, head = np.array(stop), self.tail[:new], self.head[:new]
        there, onward = net.distance_to(node, tail), net.distance(node, head)
        coming, going = net.drive(tail, node, there), net.drive(node, head, onward)
        begins = np.maximum(self.leave[:new] + coming, net.open[stop])
        fits = begins <= np.minimum(self.due[:new] - going - net.service[stop], net.close[stop])
        fits &= self.room[self.route[:new]] >= net.demand[stop]
        cost, opens = there + onward - self.leg[:new], self.after[self.starts[-1]] < 0
        cost[self.starts[-1]] *= DISCOUNT if opens else 1.0
        if not fits[edge := int(np.where(fits, cost, np.inf).argmin())]:
            return
        self.tail[new], self.head[new], self.head[edge], self.route[new] = stop, head[edge], stop, self.route[edge]
        self.leg[edge], self.leg[new] = there[edge], onward[edge]
        self.drive[edge], self.drive[new] = coming[edge], going[edge]
        self.leave[new], self.due[new] = begins[edge] + net.service[stop], self.due[edge]
        self.room[self.route[edge]] -= net.demand[stop]
        self.after[new], self.before[new], self.after[edge] = self.after[edge], edge, new
        if self.after[new] >= 0:
            self.before[self.after[new]] = new
        self._retime(new)
        self.used += 1
        if opens and edge == self.starts[-1] and len(self.starts) < net.count[0]:
            self.route[self.used] = len(self.starts)
            self.starts.append(self.used)
            self.used += 1

    def _retime(self, new: int) -> None:
        """Passes a new stop's times on in both directions, as far as they change anything."""
        net, edge = self.net, new
        while (later := self.after[edge]) >= 0:
            stop = self.tail.item(later)
            leave = max(self.leave.item(edge) + self.drive.item(edge), net.open.item(stop)) + net.service.item(stop)
            if leave == self.leave.item(later):
                break
            self.leave[later], edge = leave, later
        edge = new
        while (earlier := self.before[edge]) >= 0:
            stop = self.tail.item(edge)
            due = min(self.due.item(edge) - self.drive.item(edge) - net.service.item(stop), net.close.item(stop))
            if due == self.due.item(earlier):
                break
            self.due[earlier], edge = due, earlier

    def plan(self) -> RoutingPlan:
        routes = []
        for edge in self.starts:
            stops = []
            while (edge := self.after[edge]) >= 0:
                stops.append(self.tail.item(edge))
            routes += [Route(tuple(stops))] * bool(stops)
        return RoutingPlan(tuple(routes))
