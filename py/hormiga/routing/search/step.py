"""One step of the search: ruin, swap route ends, recreate and judge a batch of lanes, then apply the accepted ones."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Scratch
from hormiga.pacing import Work
from hormiga.routing.search.commit import commit
from hormiga.routing.search.families import Substitutes
from hormiga.routing.search.local.edges import choose_edges
from hormiga.routing.search.local.lanes import EdgeLanes, Ruins
from hormiga.routing.search.local.timing import Timetable
from hormiga.routing.search.local.two_opt_star import two_opt_star
from hormiga.routing.search.neighbours import Neighbours
from hormiga.routing.search.network import Network
from hormiga.routing.search.penalties import Fines
from hormiga.routing.search.plans import Plans
from hormiga.routing.search.proposals import Lanes, Proposals
from hormiga.routing.search.queue import Queue, fill_queue, sort_keys, sort_queue
from hormiga.routing.search.recreate import recreate, slots_for
from hormiga.routing.search.ruin import cut_strings, pick_seeds, short_routes, whole_tasks
from hormiga.routing.search.tuning import TUNING
from hormiga.routing.search.whole.lanes import RouteLanes


class Stepper:
    """`urgency` is the share of the lanes that start from a stop that lacks a visit, if any does.
    `effort` is the share of a full batch that a step works out."""

    def __init__(self, net: Network, near: Neighbours, rng: np.random.Generator) -> None:
        self.net, self.near, self.rng = net, near, rng
        self._scratch, self._keys = Scratch(), sort_keys(net)
        self.urgency, self.effort = TUNING.urgency, 1.0

    def step(self, plans: Plans, temperature: float, scale: float, price: Floats, fines: Fines) -> Work[Plans]:
        """`scale` is the cost of a typical leg, and `price` that of leaving out each required stop."""
        net, rng, penalty = self.net, self.rng, fines.load
        stops = max(1, len(plans.visits) // plans.chains)
        if net.book:  # small changes are quick, and many of them can be applied at once
            count = min(
                stops,
                1 + int(3 * TUNING.whole_removed * rng.random() ** 2) + TUNING.insisting * bool(plans.missing.any()),
            )
        else:
            count = min(stops, 24, int(TUNING.removed * (0.4 + 1.2 * rng.random()) + 0.5))
        if count == stops:
            count = 1 + int(rng.random() * count)
        dissolves = bool(net.book and net.priced) and rng.random() < TUNING.dissolving
        dissolves = dissolves and 0 < plans.length[plans.length > 0].min(initial=99) <= TUNING.dissolved
        count = min(stops, TUNING.dissolved) if dissolves else count
        adds = net.selective or bool(plans.missing.any())
        extra = 1 + int(rng.random() * (6 if net.selective or plans.missing.max() > 8 else 3)) if adds else 0
        extra = min(extra, 3) if net.book else extra
        width = int(TUNING.base_edges + TUNING.edges_per_stop * (count + extra))
        lanes = int(min(self._lanes(plans, count, extra, width), 3 * len(net.stops) * plans.chains + 24))
        sparse = min(6.0, max(1.0, len(net.stops) / stops))  # how many listed neighbours it takes to meet a visited one
        reach = int(TUNING.near_edges * sparse)

        chain, seed = pick_seeds(plans, lanes, self.urgency, rng)
        around = self.near.around[seed]
        removed = cut_strings(plans, self._positions(plans, chain, around, sparse), count, self._scratch, rng)
        if dissolves:
            removed = short_routes(plans, chain, TUNING.dissolved, rng)
        if len(net.quota) and rng.random() < 0.75:
            removed, queue = self._queue_with_rivals(plans, chain, removed, around, extra, price, reach)
        else:
            removed = self._distinct(plans, chain, removed)
            queue = fill_queue(plans, chain, removed, around, extra, price, rng)
        sort_queue(queue, self._keys, net.sink, rng)
        width += int(TUNING.edges_per_stop * queue.stop.shape[1] * len(queue.rivals) / 2)
        near = self._edges_near(plans, chain, queue, reach)
        swaps = len(plans.first) > plans.chains + 1
        ruined: Lanes
        if net.book:
            divide = self._divides(adds)
            ruined = RouteLanes(
                plans, chain, removed, near, queue, slots_for(queue, divide), penalty, self._scratch, rng
            )
            if swaps and not dissolves and rng.random() < TUNING.two_opt_star:
                ruined.swap_ends(scale)
        else:
            tail, head = choose_edges(plans, chain, removed, near, width, self._scratch, rng)
            ruins = Ruins(plans, removed, tail, head, Timetable(plans, rng) if net.timed else None, fines)
            if swaps and rng.random() < TUNING.two_opt_star:
                two_opt_star(ruins, scale, rng)
            divide = self._divides(adds)
            ruined = EdgeLanes(ruins, slots_for(queue, divide))
        proposals = yield from recreate(net, ruined, queue, price, scale, divide, rng)
        return self._judged(plans, chain, proposals, temperature, scale, penalty, adds or bool(queue.rivals))

    def fill(self, plans: Plans, scale: float, price: Floats) -> Work[Plans]:
        """A step that takes nothing out: each lane places many stops that have no visit."""
        net, rng, extra = self.net, self.rng, TUNING.filling
        lanes = min(self._lanes(plans, 0, extra, 0), 2 * int(plans.vehicles[0]) + 50)
        chain, seed = pick_seeds(plans, lanes, 1.0, rng)
        removed = np.zeros((lanes, 1), dtype=np.intp)
        queue = fill_queue(plans, chain, removed, self.near.around[seed], extra, price, rng)
        sort_queue(queue, self._keys, net.sink, rng)
        near, divide = self._edges_near(plans, chain, queue, 2 * TUNING.near_edges), self._divides(True)
        ruined = RouteLanes(plans, chain, removed, near, queue, slots_for(queue, divide), None, self._scratch, rng)
        proposals = yield from recreate(net, ruined, queue, price, scale, divide, rng)
        lanes_by_gain = np.argsort(proposals.change, kind="stable")
        gaining = lanes_by_gain[proposals.change[lanes_by_gain] < 0]
        return commit(plans, proposals, gaining, -proposals.change, chain, None, True) if len(gaining) else plans

    def _lanes(self, plans: Plans, count: int, extra: int, width: int) -> int:
        """As many as make a step's work about the same on any problem."""
        if not self.net.book:
            return int(self.effort * TUNING.batch / ((count + extra + 4) * (width + count)))
        cells = int(plans.length.max()) + 6
        return max(12, int(TUNING.whole_batch / ((count + extra + 3) * cells)))

    def _divides(self, adds: bool) -> bool:
        net = self.net
        return net.split and net.loaded and (adds or self.rng.random() < (0.4 if net.windows else 0.85))

    def _distinct(self, plans: Plans, chain: Indices, removed: Indices) -> Indices:
        if self.net.book:
            removed = whole_tasks(plans, chain, removed, self.rng)
        return removed * self._scratch.first_seen(removed, plans.size)

    def _edges_near(self, plans: Plans, chain: Indices, queue: Queue, reach: int) -> Indices:
        """(lanes, any): the edges beside the neighbours of the stops to place, those of nearer neighbours first."""
        net = self.net
        placing = np.hstack((queue.stop, *queue.rivals, *([net.partner[queue.stop]] if net.paired else [])))
        cells = self.near.edges[:, :reach][placing].transpose(0, 2, 1) + (chain * 2 * net.size)[:, None, None]
        return np.asarray(plans.edge_at.ravel()[cells.reshape(len(chain), -1)])

    def _judged(
        self,
        plans: Plans,
        chain: Indices,
        proposals: Proposals,
        temperature: float,
        scale: float,
        penalty: Floats | None,
        adds: bool,
    ) -> Plans:
        change = proposals.change
        if self.net.types > 1 and plans.full.any():
            change = np.where(plans.full[chain] & proposals.more_vehicles(), np.inf, change)
        margin = change + temperature * np.log1p(-self.rng.random(len(chain)))
        accepted = np.flatnonzero((margin < 0) & (np.abs(change) > 1e-7 * scale))
        if not len(accepted):
            return plans
        accepted = accepted[np.argsort(margin[accepted], kind="stable")]
        return commit(plans, proposals, accepted, -margin, chain, penalty, adds or self.net.split)

    def _positions(self, plans: Plans, chain: Indices, around: Indices, sparse: float) -> Indices:
        """Where the stops near each seed are in its chain."""
        around = around[:, : int(32 * sparse)]
        if not self.net.split:
            return plans.position.ravel()[around + (chain * self.net.size)[:, None]]
        both = np.stack((around, around + self.net.size), axis=2).reshape(len(chain), -1)
        edges = plans.edge_at.ravel()[both + (chain * 2 * self.net.size)[:, None]]
        edges[:, 1::2] += edges[:, 1::2] > 0
        return edges

    def _queue_with_rivals(
        self, plans: Plans, chain: Indices, removed: Indices, around: Indices, extra: int, price: Floats, reach: int
    ) -> tuple[Indices, Queue]:
        """A queue in which family members may give way to others, from anywhere or from near the seed."""
        net, rng = self.net, self.rng
        substitutes = Substitutes(plans, self.near, reach)
        invited = min(removed.shape[1], 1 + int(rng.random() * 6)) if rng.random() < 0.5 else 0
        if invited:
            coming, leaving = substitutes.newcomers(chain, around, invited, rng)
            removed = np.hstack((leaving, removed[:, invited // 2 :]))
        removed = self._distinct(plans, chain, removed)
        queue = fill_queue(plans, chain, removed, around, extra, price, rng)
        whole = queue.amount >= net.demand[queue.stop] * (1 - 1e-9)  # a shared stop cannot give way by halves
        whole[:, removed.shape[1] :] = False
        for attempt in range(1 if invited else 2):
            rival = substitutes.unvisited.draw(chain, queue.stop, rng)
            if invited and not attempt:
                rival[:, :invited] = np.where(removed[:, :invited] > 0, coming, net.sink)
            queue.rivals.append(np.where(whole & (queue.stop != net.sink), rival, net.sink))
        return removed, queue
