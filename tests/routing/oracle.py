"""The rules written a second time, as plainly as they can be, and the best plan of a tiny problem by trying them all.

It reads only what a problem stores, and shares nothing with the checker or the solvers. Where deliveries may be split,
routes may share a stop, but each has room for all of its demand: so the best plan is known only without capacities.
"""

import itertools
import math
import statistics
from collections import Counter

from hormiga.routing.metric import METRICS, ROUNDINGS
from hormiga.routing.problem import NOWHERE, Profile

HORIZON = 1000.0  # later than any window of the mixes
NOISE = 1e-9


def pending(problem):
    over = {place for place in range(problem.size) if place in problem.depots or problem.status[place]}
    for shipment in problem.shipments:
        if problem.status[shipment.drop] or problem.status[shipment.pickup] == "cancelled":
            over |= {shipment.pickup, shipment.drop}
    return [place for place in range(problem.size) if place not in over]


def name_of(problem, index):
    return problem.fleet[index].name or str(index + 1)


def picked_up(problem):
    """The pickup of each drop whose parcel is already on a vehicle."""
    return {each.drop: each.pickup for each in problem.shipments if problem.status[each.pickup] == "done"}


def may_serve(problem, index, stop):
    """A parcel stays on the vehicle that picked it up, whatever its drop is locked to."""
    vehicle, names = problem.fleet[index], set(problem.vehicle[stop])
    carriers = set(problem.vehicle[picked_up(problem).get(stop, stop)])
    names = names & carriers or carriers or names
    locks_allow = name_of(problem, index) in names if names else not vehicle.sealed
    return locks_allow and set(problem.needs[stop]) <= set(vehicle.has)


def leg(problem, vehicle, tail, head):
    """Its distance, driving time and toll."""
    if tail == head or NOWHERE in (tail, head):
        return 0.0, 0.0, 0.0
    profile = problem.profiles.get(vehicle.profile, Profile())
    distances, durations = (
        getattr(problem if getattr(profile, name) is None else profile, name) for name in ("distances", "durations")
    )
    if distances is None:
        distance = METRICS[problem.metric](problem.coordinates[tail], problem.coordinates[head])
    else:
        distance = distances[tail, head]
    distance = float(ROUNDINGS[problem.rounding](distance))
    time = (
        distance * (problem.hour / problem.speed if problem.speed else 1)
        if durations is None
        else durations[tail, head]
    )
    return distance, float(time) / vehicle.speed_factor, 0.0 if profile.costs is None else profile.costs[tail, head]


def loads_by_leg(problem, index, stops):
    """Every parcel is on board from one leg to another. None if one cannot be where it is needed."""
    demand = [problem.demand, *problem.more_demand]
    edges = [-1, *(at for at, place in enumerate(stops) if place in problem.depots), len(stops)]
    parcels, shipped, sources = [], set(), picked_up(problem)
    is_out = problem.fleet[index].start not in (None, NOWHERE, *problem.depots)
    for place in range(problem.size):
        if problem.status[place] and problem.loaded[place] and name_of(problem, index) in problem.vehicle[place]:
            left = problem.collect if problem.status[place] == "done" else demand
            parcels.append((0, edges[1], [row[place] for row in left]))
    for shipment in (shipment for shipment in problem.shipments if shipment.drop not in sources):
        shipped |= {shipment.pickup, shipment.drop}
        ends = [stops.index(end) for end in (shipment.pickup, shipment.drop) if end in stops]
        if len(ends) == 1 or ends != sorted(ends):
            return None
        if ends:
            parcels.append((ends[0] + 1, ends[1], [row[shipment.pickup] for row in demand]))
    for before, after in itertools.pairwise(edges):
        kinds = ""
        for at in range(before + 1, after):
            if stops[at] not in shipped:
                parcels.append((before + 1, at, [row[sources.get(stops[at], stops[at])] for row in demand]))
                kinds += "d" * any(parcels[-1][2])
                is_aboard = problem.loaded[stops[at]] or stops[at] in sources
                if before >= 0 if is_aboard else before < 0 and is_out and any(parcels[-1][2]):
                    return None
            parcels.append((at + 1, after, problem.collect[:, stops[at]].tolist()))
            kinds += "c" * any(parcels[-1][2])
        if (problem.collections != "mixed" and "cd" in kinds) or (
            problem.collections == "backhaul" and kinds[:1] == "c"
        ):
            return None
    return [
        [sum(amounts[load] for first, last, amounts in parcels if first <= at <= last) for load in range(len(demand))]
        for at in range(len(stops) + 1)
    ]


def fits(amounts, limits):
    return all(amount <= limit + NOISE for amount, limit in zip(amounts, limits, strict=False))


def finish(vehicle, calls, rests, departure):
    """When a route ends, with each break on the leg and in the window given; None if something is late."""
    clock = vehicle.open
    for at in range(-1, len(calls) + 1):
        if at == 0 and clock > departure + NOISE:
            return None
        clock = departure if at == 0 else clock
        drive, windows, stay = calls[at] if 0 <= at < len(calls) else (0.0, [(0.0, math.inf)], 0.0)
        ended = clock
        for rest, (where, (opens, closes)) in zip(vehicle.breaks, rests, strict=True):
            if where == at:
                if clock > closes + NOISE:
                    return None
                drive, clock = max(0.0, drive - max(0.0, opens - clock)), max(clock, opens) + rest.duration
        starts = [max(clock + drive, opens) for opens, closes in windows if max(clock + drive, opens) <= closes + NOISE]
        if not starts:
            return None
        clock = min(starts) + stay
    return ended if clock <= vehicle.close + NOISE else None


def shortest_day(vehicle, calls, board, earliest):
    """With its breaks and windows fixed a route is shortest when it leaves last, so the search is for that time."""
    best, last = math.inf, len(calls) - 1
    for legs in itertools.combinations_with_replacement(range(-1, last + 2), len(vehicle.breaks)):
        if not all(fits(board[min(max(at, 0), last)], r.max_load) for at, r in zip(legs, vehicle.breaks, strict=True)):
            continue
        for chosen in itertools.product(*(rest.windows for rest in vehicle.breaks), *(call[1] for call in calls)):
            rests = list(zip(legs, chosen, strict=False))
            fixed = [(drive, [w], stay) for (drive, _, stay), w in zip(calls, chosen[len(legs) :], strict=True)]
            low, high = vehicle.open, HORIZON
            for rest, (at, (opens, _)) in zip(vehicle.breaks, rests, strict=True):
                low = max(low, opens) + rest.duration if at < 0 else low
            low = max(low, earliest)
            if finish(vehicle, fixed, rests, low) is not None:
                while high - low > NOISE:
                    middle = (low + high) / 2
                    low, high = (low, middle) if finish(vehicle, fixed, rests, middle) is None else (middle, high)
                best = min(best, finish(vehicle, fixed, rests, low) - low)
    return best


def work(problem, vehicle, left, place):
    """Set-up and service, on coming from `left`."""

    def time(name):
        special = getattr(problem, f"{name}_by").get(vehicle.category, [math.nan] * problem.size)[place]
        return getattr(problem, name)[place] if math.isnan(special) else special

    def site(of):
        return problem.site[of] or (of if problem.coordinates is None else tuple(problem.coordinates[of]))

    return time("service") + time("setup") * (left == NOWHERE or site(left) != site(place))


def judge(problem, index, stops):
    """A route's cost and duration, or None if it breaks a rule."""
    vehicle = problem.fleet[index]
    visits = [place for place in stops if place not in problem.depots]
    order = [problem.sequence[stop] for stop in visits if problem.sequence[stop]]
    start = vehicle.depot if vehicle.start is None else vehicle.start
    end = (NOWHERE if problem.open_routes else vehicle.depot) if vehicle.end is None else vehicle.end
    path = [start, *stops, end] if problem.depots else [stops[0], *stops, stops[0]]
    legs = [leg(problem, vehicle, *ends) for ends in itertools.pairwise(path)]
    distance, driving, tolls = map(sum, zip(*legs, strict=True))
    board = loads_by_leg(problem, index, stops)
    if not (
        board
        and all(fits(amounts, (vehicle.capacity, *vehicle.more_capacity)) for amounts in board)
        and math.isfinite(distance + driving + tolls)
        and fits((distance, driving), (vehicle.max_distance, vehicle.max_driving))
        and len(visits) <= (len(visits) if vehicle.max_stops is None else vehicle.max_stops)
        and len(stops) - len(visits) < (vehicle.trips or math.inf)
        and all(may_serve(problem, index, stop) for stop in visits)
        and order == sorted(order)
    ):
        return None

    def ready(first):
        trip = itertools.takewhile(visits.__contains__, stops[first:])
        return max((problem.ready[stop] for stop in trip), default=0.0)

    calls, worked = [], 0.0
    for at, place in enumerate(stops):
        windows = problem.window[place] or [(problem.open[place], problem.close[place])]
        if place in visits:
            calls.append((legs[at][1], windows, work(problem, vehicle, path[at], place)))
            worked += calls[-1][2]
        else:
            calls.append((legs[at][1], [(max(windows[0][0], ready(at + 1)), windows[0][1])], vehicle.reload))
    calls.append((legs[-1][1], [(0.0, problem.close[end] if end in problem.depots else math.inf)], 0.0))
    duration = shortest_day(vehicle, calls, board, max(ready(0), problem.open[start] if start in problem.depots else 0))
    if math.isinf(duration) or duration > vehicle.shift + 10 * NOISE:
        return None
    hourly = vehicle.driving_cost * driving + vehicle.task_cost * worked + vehicle.hour_cost * duration
    cost = vehicle.fixed_cost + vehicle.distance_cost * distance + vehicle.stop_cost * len(visits) + tolls
    return cost + hourly / problem.hour, duration


def routes(problem, index):
    """Every order of every set of stops, with a reload or none before each stop and at the end."""
    vehicle, stops = problem.fleet[index], pending(problem)
    for order in itertools.chain(*(itertools.permutations(stops, count + 1) for count in range(len(stops)))):
        for reloads in itertools.product((0, 1)[: 1 + (vehicle.trips != 1)], repeat=len(order) + 1):
            pieces = ([vehicle.depot] * reload + list(order[at : at + 1]) for at, reload in enumerate(reloads))
            yield tuple(itertools.chain(*pieces))


def best_rank(problem):
    """The rank of the best plan, as the checker writes it; None if there is no plan."""
    options = {}  # by set of stops and vehicle, the (cost, duration) of its routes
    for index in range(len(problem.fleet)):
        for stops in routes(problem, index):
            if verdict := judge(problem, index, stops):
                options.setdefault((frozenset(stops) - set(problem.depots), index), set()).add(verdict)
    flat = [
        (stops, index, cost, time)
        for (stops, index), found in options.items()
        for cost, time in found
        if not any(other != (cost, time) and other[0] <= cost and other[1] <= time for other in found)
    ]

    whole = {end for shipment in problem.shipments for end in (shipment.pickup, shipment.drop)}
    shared = {stop for stop in pending(problem) if problem.split and problem.demand[stop] and stop not in whole}

    def plans(left):
        if not left:
            yield ()
            return
        yield from plans(left - {min(left)})
        for route in flat:
            if min(left) in route[0] and route[0] <= left | shared:
                yield from ((route, *rest) for rest in plans(left - route[0]))

    return min(filter(None, (rank(problem, plan) for plan in plans(frozenset(pending(problem))))), default=None)


def handover(problem):
    """Half of what the first vehicle pays for the median leg between two stops."""
    vehicle = problem.fleet[0]
    legs = (leg(problem, vehicle, *ends) for ends in itertools.permutations(pending(problem), 2))
    costs = (vehicle.distance_cost * d + vehicle.driving_cost / problem.hour * time + toll for d, time, toll in legs)
    return statistics.median([cost for cost in costs if 0 < cost < math.inf] or [1]) / 2


def rank(problem, plan):
    counts = Counter(index for _, index, _, _ in plan)
    if any(
        problem.fleet[index].count is not None and used > problem.fleet[index].count for index, used in counts.items()
    ):
        return None
    served, short = set().union(*(stops for stops, *_ in plan)), 0
    left = set(pending(problem)) - served
    for family in problem.families:
        left -= set(family.members)
        quota = max(0, family.visits - sum(problem.status[member] == "done" for member in family.members))
        if len(served & set(family.members)) > quota:
            return None
        short += quota - len(served & set(family.members))
    skipped = {stop for stop in left if problem.optional[stop]}
    skipped |= {end for s in problem.shipments for end in (s.pickup, s.drop) if {s.pickup, s.drop} & skipped} & left
    missing = left - skipped
    if problem.serve == "all" and (missing or short):
        return None
    cost = sum(route[2] for route in plan) + sum(problem.prize[stop] + problem.penalty[stop] for stop in skipped)
    strangers = [
        stop
        for stops, index, *_ in plan
        for stop in stops
        if problem.usual[stop] and name_of(problem, index) not in problem.usual[stop]
    ]
    cost += len(strangers) * handover(problem) if strangers else 0
    longest, unevenness = round(max((r[3] for r in plan), default=0), 5), sum(len(r[0]) ** 2 for r in plan)
    first = {"fleet": len(plan), "longest": longest, "even": unevenness}.get(problem.objective, 0)
    priority = [sum(problem.priority[stop] for stop in missing)] * (problem.serve == "most")
    return (0, *priority, len(missing) + short, first, cost)
