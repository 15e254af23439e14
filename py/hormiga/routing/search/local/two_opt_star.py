"""Before it is rebuilt, a lane may exchange the ends of two routes (2-opt*).

Doing so in the ruins finds exchanges that full routes have no room or time for. With an empty route as partner it
splits a route, and across vehicle types it changes a route's vehicle.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from hormiga.arrays import Floats, Indices, excess
from hormiga.routing.search.local.lanes import Ruins
from hormiga.routing.search.plans import END, STOP


def two_opt_star(ruins: Ruins, scale: float, rng: np.random.Generator) -> None:
    """Swaps, in each lane that can, the head of a random gap with that of a cheap partner on another route."""
    plans, net = ruins.plans, ruins.plans.net
    tail, head, route, lanes = ruins.tail, ruins.head, ruins.route, ruins.lanes
    noise = rng.random(tail.shape)
    eligible = head - tail > 1
    retype = net.types > 1 and rng.random() < 0.5
    if retype:
        eligible = (plans.tag[tail] >= 0) & (tail > 0) & (plans.length[route] > 0)
    pivot = (eligible * noise).argmax(axis=0) * len(lanes) + lanes

    def own(values: NDArray) -> NDArray:
        return values.ravel()[pivot]

    origin, target = ruins.origin.ravel()[pivot], ruins.target.ravel()[pivot]
    outward, inward = net.distance(origin, ruins.target), net.distance_to(target, ruins.origin)
    fits = (route != own(route)) & (tail > 0) & (own(tail) > 0)
    vehicle = plans.vehicle[route]
    if net.types > 1:
        fits &= net.guild[vehicle] == own(net.guild[vehicle])
    if net.allowed is not None:
        barred = np.cumsum(~net.allowed[:, plans.node] & (plans.tag == STOP), axis=1)
        may = np.zeros(barred.shape, dtype=np.bool_)  # (types, positions): to serve a route from there on
        may[:, 1:] = barred[:, plans.last[plans.route[1:]]] == barred[:, :-1]
        fits &= may[own(vehicle), head] & may[vehicle, own(head)]
    if retype:
        fits &= (plans.tag[tail] >= 0) & (vehicle != own(vehicle))
    else:  # exchanging whole routes, or nothing, changes nothing
        fits &= ((ruins.origin != origin) & (ruins.target != target)) | (vehicle != own(vehicle))
    fine: Floats | float = 0.0
    if net.timed:
        reach = ruins.limit + ruins.drive
        mine = own(ruins.leave) + net.drive(origin, ruins.target, outward) - reach
        theirs = ruins.leave + net.drive(ruins.origin, target, inward) - own(reach)
        if ruins.tardiness is None:
            fits &= (mine <= 0) & (theirs <= 0)
        else:  # it only guides the choice, since the lanes charge for it
            late = excess(mine) + excess(theirs) - excess(ruins.leave - ruins.limit)
            fine = late * own(ruins.tardiness[route])
        if net.sliding:
            shift = np.minimum(plans.shift, net.horizon)[route]
            after = shift - np.minimum(ruins.spare, shift) - ruins.busy - ruins.drive  # busy time from the head on
            fits &= own(ruins.busy) + net.drive(origin, ruins.target, outward) + after <= own(plans.shift[route])
            fits &= ruins.busy + net.drive(ruins.origin, target, inward) + own(after) <= plans.shift[route]
    cells = ruins.cells
    if net.loaded:
        carried = plans.running(plans.amount)
        gaps = ruins.gaps
        lost = carried[head.ravel()[gaps]] - carried[tail.ravel()[gaps] + 1]
        load = _ahead(ruins, plans.load[plans.route] - carried, lost)
        load = load - own(load)  # what the pivot's route gains
        room = ruins.room[cells]
        if ruins.penalty is None:
            fits &= (load <= own(room)) & (-load <= room)
    change = outward + inward - ruins.leg - own(ruins.leg)
    if net.priced or net.ranged:
        rest = _ahead(ruins, plans.distance[plans.route] - plans.running(plans.leg), ruins.shortened)
        mine, theirs = outward + rest - own(ruins.leg + rest), inward + own(rest) - ruins.leg - rest
    if net.ranged:
        fits &= (mine <= own(ruins.range[cells])) & (theirs <= ruins.range[cells])
    if net.priced:
        skipped = (head - tail - 1).ravel()[ruins.gaps].astype(np.float64)
        stops = _ahead(ruins, (plans.last[plans.route] - np.arange(plans.size)).astype(np.float64), skipped)
        rate, toll, fixed = net.rate[vehicle], net.toll[vehicle], net.opening[vehicle]
        idle = ruins.empty(tail, head) * fixed
        change = own(rate) * mine + rate * theirs + (own(toll) - toll) * (stops - own(stops)) + idle + own(idle)
        change -= own(fixed) * ruins.empty(tail.ravel()[pivot], head) + fixed * ruins.empty(tail, head.ravel()[pivot])
    if ruins.penalty is not None:
        penalty = ruins.penalty[route]
        change += own(penalty) * (excess(load - own(room)) - excess(-own(room)))
        change += penalty * (excess(-load - room) - excess(-room))
    if net.rehomes:  # the stops that change routes go on to another end, so a lane must hold both last edges
        ends, finish = plans.tag[head] == END, net.finish[vehicle]
        final = np.full(len(lanes) * len(plans.first), net.sink, dtype=np.intp)
        final[cells[ends]] = ruins.origin[ends]
        held = np.zeros(len(final), dtype=np.bool_)
        held[cells[ends]] = True
        fits &= (finish == own(finish)) | (held[cells] & held[own(cells)])
        taken, given = np.where(ends, origin, final[cells]), np.where(own(ends), ruins.origin, final[own(cells)])
        change += (net.distance(taken, own(finish)) - net.distance(taken, finish)) * net.rate[own(vehicle)]
        change += (net.distance(given, finish) - net.distance(given, own(finish))) * net.rate[vehicle]
    felt = noise if retype and not net.rehomes else change + noise * scale
    partner = (
        np.where(fits, felt if ruins.tardiness is None else felt + fine, np.inf).argmin(axis=0) * len(lanes) + lanes
    )

    able = np.flatnonzero(fits.ravel()[partner])
    one, other = pivot[able], partner[able]
    ruins.change[able] += change.ravel()[other]
    own_cell, other_cell = cells.ravel()[one], cells.ravel()[other]
    if net.loaded:
        ruins.room[own_cell] -= load.ravel()[other]
        ruins.room[other_cell] += load.ravel()[other]
    if net.ranged:
        ruins.range[own_cell] -= mine.ravel()[other]
        ruins.range[other_cell] -= theirs.ravel()[other]
    _rewire(ruins, able, one, other)


def _ahead(ruins: Ruins, remaining: Floats, lost: Floats) -> Floats:
    """How much of something lies on each edge's route from its head on, given the amount by position before the ruin
    and what each gap took away."""
    losses = np.zeros(ruins.tail.shape)
    losses.ravel()[ruins.gaps] = lost
    sums = np.cumsum(losses, axis=0)
    route_ends = np.ones_like(ruins.begins)
    route_ends[:-1] = ruins.begins[1:]
    rows = np.where(route_ends, np.arange(len(sums))[:, None], len(sums))
    last = np.minimum.accumulate(rows[::-1], axis=0)[::-1]
    return np.asarray(remaining[ruins.head] - (sums.ravel()[last * len(ruins.lanes) + ruins.lanes] - sums))


def _rewire(ruins: Ruins, able: Indices, one: Indices, other: Indices) -> None:
    """Swaps the heads of two edges in the `able` lanes, and puts the edges back in driving order."""
    tail, head, route = ruins.tail, ruins.head.copy(), ruins.route
    ruins.crossed[able] = np.stack([ends.ravel()[edge] for edge in (one, other) for ends in (tail, head)], axis=1)
    head.ravel()[one], head.ravel()[other] = ruins.crossed[able, 3], ruins.crossed[able, 1]
    cuts = ruins.crossed[:, 0], ruins.crossed[:, 2]
    routes = [ruins.plans.route[cut] for cut in cuts]
    behind = [(route == own) & (tail > cut) for own, cut in zip(routes, cuts, strict=True)]
    route = np.where(behind[0], routes[1], np.where(behind[1], routes[0], route))
    if ruins.timetable:
        rank = 2 * route + (behind[0] | behind[1])
        order = np.argsort(rank, axis=0, kind="stable") * len(ruins.lanes) + ruins.lanes
        tail, head, route = (values.ravel()[order] for values in (tail, head, route))
    ruins.tail, ruins.head, ruins.route = tail, head, route
    ruins.measure()
