"""One step of the search: ruin, swap route ends, recreate and judge a batch of lanes, then apply the accepted ones."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Scratch
from hormiga.routing.search.commit import commit
from hormiga.routing.search.edges import choose_edges
from hormiga.routing.search.families import Substitutes
from hormiga.routing.search.lanes import Ruins
from hormiga.routing.search.neighbours import Neighbours
from hormiga.routing.search.network import Network
from hormiga.routing.search.plans import Plans
from hormiga.routing.search.queue import Queue, fill_queue, sort_keys, sort_queue
from hormiga.routing.search.recreate import recreate
from hormiga.routing.search.ruin import cut_strings, pick_seeds
from hormiga.routing.search.timing import Timetable
from hormiga.routing.search.tuning import TUNING
from hormiga.routing.search.two_opt_star import two_opt_star


class Stepper:
    def __init__(self, net: Network, near: Neighbours, rng: np.random.Generator) -> None:
        self.net, self.near, self.rng = net, near, rng
        self._scratch, self._keys = Scratch(), sort_keys(net)
        self.proposed = self.accepted = 0

    def step(self, plans: Plans, temperature: float, scale: float, price: Floats, penalty: Floats | None) -> Plans:
        """`scale` is the cost of a typical leg, `price` that of leaving out each required stop, and `penalty` that of
        a unit of overload on each route, where one is allowed."""
        net, rng = self.net, self.rng
        stops = max(1, len(plans.visits) // plans.chains)
        count = min(stops, 24, int(TUNING.removed * (0.4 + 1.2 * rng.random()) + 0.5))
        if count == stops:
            count = 1 + int(rng.random() * count)
        adds = net.selective or bool(plans.missing.any())
        extra = 1 + int(rng.random() * (6 if net.selective or plans.missing.max() > 8 else 3)) if adds else 0
        width = int(TUNING.base_edges + TUNING.edges_per_stop * (count + extra))
        lanes = int(min(TUNING.batch / ((count + extra + 4) * (width + count)), 3 * len(net.stops) * plans.chains + 24))
        sparse = min(6.0, max(1.0, len(net.stops) / stops))  # how many listed neighbours it takes to meet a visited one
        reach = int(TUNING.near_edges * sparse)

        chain, seed = pick_seeds(plans, lanes, rng)
        around = self.near.around[seed]
        removed = cut_strings(plans, self._positions(plans, chain, around, sparse), count, self._scratch, rng)
        if len(net.quota) and rng.random() < 0.75:
            removed, queue = self._queue_with_rivals(plans, chain, removed, around, extra, price, reach)
        else:
            removed = removed * self._scratch.first_seen(removed, plans.size)
            queue = fill_queue(plans, chain, removed, around, extra, price, rng)
        sort_queue(queue, self._keys, net.sink, rng)
        placing = np.hstack((queue.stop, *queue.rivals))
        width += int(TUNING.edges_per_stop * queue.stop.shape[1] * len(queue.rivals) / 2)
        cells = self.near.edges[:, :reach][placing].transpose(0, 2, 1) + (chain * 2 * net.size)[:, None, None]
        near = plans.edge_at.ravel()[cells.reshape(lanes, -1)]
        tail, head = choose_edges(plans, chain, removed, near, width, self._scratch, rng)

        ruins = Ruins(plans, removed, tail, head, Timetable(plans, rng) if net.timed else None, penalty)
        if len(plans.first) > plans.chains + 1 and rng.random() < TUNING.two_opt_star:
            two_opt_star(ruins, scale, rng)
        divide = net.split and (adds or rng.random() < (0.4 if net.windows else 0.85))
        proposals = recreate(ruins, queue, price, scale, divide, rng)

        change = proposals.change
        if net.types > 1 and plans.full.any():
            change = np.where(plans.full[chain] & ruins.more_vehicles(proposals.edge), np.inf, change)
        margin = change + temperature * np.log1p(-rng.random(lanes))
        accepted = np.flatnonzero((margin < 0) & (np.abs(change) > 1e-7 * scale))
        self.proposed += lanes
        self.accepted += len(accepted)
        if not len(accepted):
            return plans
        accepted = accepted[np.argsort(margin[accepted], kind="stable")]
        adds = adds or bool(queue.rivals) or net.split
        return commit(ruins, accepted, -margin, chain, proposals, adds)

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
        removed = removed * self._scratch.first_seen(removed, plans.size)
        queue = fill_queue(plans, chain, removed, around, extra, price, rng)
        whole = queue.amount >= net.demand[queue.stop] * (1 - 1e-9)  # a shared stop cannot give way by halves
        whole[:, removed.shape[1] :] = False
        for attempt in range(1 if invited else 2):
            rival = substitutes.unvisited.draw(chain, queue.stop, rng)
            if invited and not attempt:
                rival[:, :invited] = np.where(removed[:, :invited] > 0, coming, net.sink)
            queue.rivals.append(np.where(whole & (queue.stop != net.sink), rival, net.sink))
        return removed, queue
