"""Makes individuals feasible: the first generation (section 6.5) and the repair of children (6.7.3)."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.pacing import STRIDE, Work
from hormiga.routing.methods.cultural.chromosomes import Chromosomes
from hormiga.routing.methods.network import DenseNetwork, Legs, inserted, packed

_GROWTH = 4  # routes or columns added at a time


def construct(network: DenseNetwork, permutations: Indices, *, cheapest: bool = True) -> Work[Chromosomes]:
    """Puts each customer in turn into the first route that can take it, or else into a new one."""
    draft = _Draft(network, np.zeros((len(permutations), 1, 3), dtype=np.intp))
    for customers in permutations.T:
        draft.insert(customers, first_route=True, cheapest=cheapest)
        yield
    return Chromosomes.from_tables(draft.tables)


def repair(
    network: DenseNetwork, children: Chromosomes, displaced: Mask, *, cheapest: bool = True
) -> Work[Chromosomes]:
    """Sorts late routes by their windows, evicts whoever is still late, then overloads, and inserts them again.

    The `displaced` customers, (children, nodes), have no route to begin with, and are inserted first.
    """
    tables = children.tables()
    count, _, width = tables.shape
    rows = np.arange(count)[:, None]
    unassigned = children.customers * displaced[rows, children.customers]
    routes = packed(tables.reshape(-1, width), ~displaced[rows[..., None], tables].reshape(-1, width))
    yield

    used = np.flatnonzero(routes[:, 1])
    late = used[network.late(routes[used])]
    middle = np.append(np.inf, (network.open + network.close)[1:])  # padding stays last
    visits = routes[late, 1:]
    routes[late, 1:] = visits[np.arange(len(late))[:, None], middle[visits].argsort(axis=1, kind="stable")]
    yield

    tardy = yield from _evict(network, routes, late, np.inf)
    capacity = network.capacity + network.slack
    excess = yield from _evict(network, routes, np.flatnonzero(network.demand[routes].sum(axis=1) > capacity), capacity)

    queues = np.concatenate([unassigned, tardy.reshape(count, -1), excess.reshape(count, -1)], axis=1)
    queues = packed(queues, queues > 0)[:, 1:]
    return (yield from _reinsert(network, routes.reshape(tables.shape), queues, cheapest=cheapest))


def _evict(network: DenseNetwork, routes: Indices, faulty: Indices, capacity: float) -> Work[Indices]:
    """Takes whoever cannot be kept out of the `faulty` rows of `routes`, and gives them in a table of that shape."""
    evicted = np.zeros_like(routes)
    if len(faulty):
        kept = yield from _keepable(network, routes[faulty], capacity)
        evicted[faulty] = np.where(kept, 0, routes[faulty])
        routes[faulty] = packed(routes[faulty], kept)
        yield
    return evicted


def _reinsert(network: DenseNetwork, tables: Indices, queues: Indices, *, cheapest: bool) -> Work[Chromosomes]:
    """With the longest queues first, the children that are still at work are always the leading rows."""
    sizes = np.count_nonzero(queues, axis=1)
    order = np.argsort(-sizes, kind="stable")
    draft = _Draft(network, tables[order])
    for customers in queues[order].T[: sizes.max()]:
        yield
        draft.insert(customers[customers > 0], first_route=not cheapest, cheapest=cheapest)
    return Chromosomes.from_tables(draft.tables)[order.argsort()]


def _keepable(network: DenseNetwork, routes: Indices, capacity: float) -> Work[Mask]:
    """Drives each route, passing over any customer who would be late, overload it or keep it from getting home."""
    kept = np.zeros(routes.shape, dtype=np.bool_)
    here, clock, load = routes[:, 0].copy(), np.full(len(routes), network.open[0]), np.zeros(len(routes))
    deadline = np.minimum(network.close, network.close[0] - network.gap[:, 0])
    for column in range(1, routes.shape[1] - 1):
        rows = np.flatnonzero(routes[:, column])
        customer = routes[rows, column]
        start = network.next_start(clock[rows], here[rows], customer)
        loaded = load[rows] + network.demand[customer]
        fits = (start <= deadline[customer]) & (loaded <= capacity)
        rows = rows[fits]
        kept[rows, column], here[rows], clock[rows], load[rows] = True, customer[fits], start[fits], loaded[fits]
        if column % STRIDE == 0:
            yield
    return kept


class _Draft:
    """Feasible routes of many individuals, into each of which one customer is inserted at a time.

    Legs are kept by their tail, in (individuals, slots) arrays without padding: slot c is the leg that leaves
    customer c, slot `nodes + r` the first leg of route r, and slot 0 is never used.
    """

    def __init__(self, network: DenseNetwork, tables: Indices) -> None:
        self.network, self.tables = network, tables
        self.nodes = len(network.places)
        shape = len(tables), self.nodes + tables.shape[1]
        self.head, self.route = np.zeros(shape, dtype=np.intp), np.zeros(shape, dtype=np.intp)
        self.deadline, self.length = np.zeros(shape), np.zeros(shape)
        self.ready, self.place = np.zeros(shape), np.zeros(shape)  # a leg's place counts from 0 along its route
        self.room = np.full(shape, -np.inf)  # so that a leg that does not exist takes nobody
        self._refresh(*tables[:, :, 1].nonzero())

    def insert(self, customers: Indices, *, first_route: bool, cheapest: bool) -> None:
        """Serves a customer in each of the leading individuals, on the cheapest or else the first leg that takes it.

        With `first_route`, only the first route that can take it competes.
        """
        rows = np.arange(len(customers))
        detours = self._detours(customers)
        if first_route:
            first = np.where(detours < np.inf, self.route[: len(rows)], self.nodes).min(axis=1, keepdims=True)
            detours[self.route[: len(rows)] != first] = np.inf
        slot = (detours if cheapest else np.where(detours < np.inf, self.place[: len(rows)], np.inf)).argmin(axis=1)
        route = self.route[rows, slot]
        homeless = np.flatnonzero(detours[rows, slot] == np.inf)
        if len(homeless):
            route[homeless], slot[homeless] = self._empty_routes(homeless), 0
        if self.tables[rows, route, -2].any():
            self.tables = np.pad(self.tables, ((0, 0), (0, 0), (0, _GROWTH)))
        routes = self.tables[rows, route]
        tail = np.where(slot < self.nodes, slot, 0)
        self.tables[rows, route] = inserted(routes, (routes == tail[:, None]).argmax(axis=1), customers)
        self._refresh(rows, route)

    def _detours(self, customers: Indices) -> Floats:
        """The extra distance on each leg, infinite where a rule would break: (individuals, slots)."""
        network, count, slots = self.network, len(customers), self.head.shape[1]
        # Most legs fail on load or on time before any travel is counted, which spares their look-ups.
        possible = network.demand[customers, None] <= self.room[:count]
        possible &= self.ready[:count] <= network.close[customers, None]
        possible &= network.open[customers, None] <= self.deadline[:count]
        cells = np.flatnonzero(possible)
        row = cells // slots
        slot = cells - row * slots
        arrays = (self.head, self.ready, self.deadline, self.length)
        legs = Legs(slot * (slot < self.nodes), *(array.ravel()[cells] for array in arrays))
        detours = np.full(possible.size, np.inf)
        detours[cells] = legs.detours(network, customers[row])
        return detours.reshape(possible.shape)

    def _empty_routes(self, rows: Indices) -> Indices:
        if self.tables[rows, :, 1].all(axis=1).any():
            more = ((0, 0), (0, _GROWTH))
            self.tables = np.pad(self.tables, (*more, (0, 0)))
            self.head, self.route, self.ready = (np.pad(a, more) for a in (self.head, self.route, self.ready))
            self.deadline, self.length, self.place = (np.pad(a, more) for a in (self.deadline, self.length, self.place))
            self.room = np.pad(self.room, more, constant_values=-np.inf)
        return (self.tables[rows, :, 1] == 0).argmax(axis=1)

    def _refresh(self, rows: Indices, route: Indices) -> None:
        """Rewrites the legs of one route in each of `rows`."""
        network, routes = self.network, self.tables[rows, route]
        legs = Legs.of(network, routes)
        real = legs.ready < np.inf
        owner, place = real.nonzero()
        slots = legs.tail.copy()
        slots[:, 0] = self.nodes + route
        cells = rows[owner] * self.head.shape[1] + slots[real]
        self.head.ravel()[cells], self.length.ravel()[cells] = legs.head[real], legs.length[real]
        self.ready.ravel()[cells], self.deadline.ravel()[cells] = legs.ready[real], legs.deadline[real]
        self.room.ravel()[cells] = (network.capacity + network.slack - network.demand[routes].sum(axis=1))[owner]
        self.route.ravel()[cells], self.place.ravel()[cells] = route[owner], place
