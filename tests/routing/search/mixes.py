"""Random routing problems under random mixes of features."""

import dataclasses
import math

import numpy as np

from hormiga.routing.problem import NOWHERE, Break, Family, Profile, RoutingProblem, Shipment, VehicleType
from hormiga.run import Run


def searched(problem, iterations=40, **options):
    """The result of the search itself, with enumeration switched off."""
    run = Run(problem, iterations=iterations, parameters={"prove": False}, **options)
    while not run.done:
        run.advance()
    return run.result()


def scattered(stops, seed=0, **fields):
    rng = np.random.default_rng(seed)
    return RoutingProblem(coordinates=rng.random((stops + 1, 2)) * 100, demand=rng.integers(1, 10, stops + 1), **fields)


def depots_and_days(seed, stops, **_):
    """Three depots, and windows that span two working days."""
    rng = np.random.default_rng(seed)
    is_stop = np.arange(stops + 3) >= 3
    opens = rng.integers(80, 600, stops + 3) * is_stop
    return RoutingProblem(
        coordinates=rng.random((stops + 3, 2)) * 100,
        depots=range(3),
        demand=rng.integers(1, 10, stops + 3),
        service=10 * is_stop,
        open=opens,
        close=np.where(is_stop, opens + 120, 1000),
        fleet=[VehicleType(depot=d, capacity=70, shift=300, distance_cost=1 + d * (seed % 2)) for d in range(3)],
    )


def mix(seed, stops, split=True, objectives=("distance", "distance", "fleet", "longest", "pareto")):
    """Places repeat, demands may be zero, and matrices break the triangle inequality."""
    rng = np.random.default_rng(seed)

    def sometimes(value, otherwise=None, chance=0.35):
        return value if rng.random() < chance else otherwise

    depots = sometimes(2, 1, 0.2)
    size = depots + stops
    matrix = rng.integers(0, 30, (size, size)) * 0.7
    matrix[rng.random((size, size)) < sometimes(0.15, 0)] = math.inf
    geometry = sometimes({"distances": matrix}, {"coordinates": rng.integers(0, 8, (size, 2)) * 2.5})
    opens = rng.integers(0, 70, size) * (np.arange(size) >= depots)
    closes = np.where(np.arange(size) < depots, sometimes(170, math.inf), opens + rng.integers(25, 120, size))
    fleet = [
        VehicleType(
            depot=index % depots,
            count=sometimes(int(rng.integers(1, 3)) + stops // 4),
            capacity=sometimes(float(rng.integers(5, 14)), math.inf, 0.7),
            shift=sometimes(75, math.inf, 0.25),
            max_distance=sometimes(55, math.inf, 0.15),
            **sometimes({"fixed_cost": 6 * index, "distance_cost": rng.choice((0.5, 1, 2)), "stop_cost": index}, {}),
        )
        for index in range(sometimes(depots + 1, depots))
    ]
    members = np.array_split(np.arange(depots + stops // 3, size), max(1, stops // 5))
    families = [Family(tuple(part.tolist()), int(rng.integers(0, len(part) + 1))) for part in members]
    return RoutingProblem(
        **geometry,
        **sometimes({"open": opens, "close": closes}, {}, 0.45),
        rounding=sometimes("round", "exact"),
        durations=sometimes(rng.integers(1, 25, (size, size)), None, 0.2),
        speed=sometimes(45, None, 0.2),
        depots=range(depots),
        demand=rng.integers(0, 6, size) * sometimes(0.7, 1),
        service=sometimes(rng.integers(0, 6, size)),
        optional=sometimes(rng.random(size) < 0.5),
        prize=rng.integers(0, 20, size),
        penalty=rng.integers(0, 9, size),
        families=sometimes(families, []),
        fleet=fleet,
        split=sometimes(split, False),
        open_routes=sometimes(True, False, 0.2),
        objective=str(rng.choice(objectives)),
    )


RULES = (
    *("loads", "collections", "backhauls", "shipments", "several-windows", "skills", "locks", "release", "setup"),
    *("service-by-vehicle", "status", "vehicle-hours", "start-end", "breaks", "reloads", "max-stops", "max-driving"),
    *("hour-cost", "driving-cost", "task-cost", "speed-factor", "profiles", "serve-most", "priority"),
)
REPLANNING = ("on-board", "sequence", "usual", "objective-even")


def rich(seed, stops, rules=RULES, chance=0.3, **options):
    """A `mix` to which each of `rules` is added by `chance`. It may well have no plan."""
    base, rng = mix(seed, stops, **options), np.random.default_rng([seed, 1])
    on = {rule for rule in RULES if rng.random() < chance and rule in rules}
    size, depots = base.size, len(base.depots)
    is_stop = np.arange(size) >= depots

    def some(values, share=0.4):
        return values * (rng.random(size) < share) * is_stop

    def words(choices, share):
        return [(str(rng.choice(choices)),) if chosen else () for chosen in some(True, share)]

    fields = {"loads": ("kg", "pallets") if "loads" in on else ("",), "demand": base.demand.copy()}
    loads = len(fields["loads"])
    fields["more_demand"] = rng.integers(0, 4, (loads - 1, size))
    free = rng.permutation(np.flatnonzero(is_stop & (base.family_of < 0))).tolist()
    ends = free[: 2 * int(rng.integers(1, len(free) // 2 + 1))] if "shipments" in on and len(free) > 1 else []
    fields["shipments"] = sorted(map(Shipment, ends[::2], ends[1::2], map(str, ends[::2])), key=lambda s: s.pickup)
    fields["demand"][ends[1::2]] = fields["more_demand"][:, ends[1::2]] = 0
    plain = ~np.isin(np.arange(size), ends)
    if on & {"collections", "backhauls"}:
        fields["collect"] = some(rng.integers(1, 6, (loads, size))) * plain
    if "backhauls" in on:
        fields["collections"] = str(rng.choice(("after", "backhaul")))
        fields["demand"] *= fields["collect"][0] == 0
        fields["more_demand"] *= fields["collect"][0] == 0
    if "several-windows" in on:
        times = (base.open + np.cumsum(rng.integers(3, 25, (6, size)), axis=0) - 3).T.reshape(size, 3, 2).tolist()
        fields["window"] = [
            [tuple(w) for w in times[place][:n]] for place, n in enumerate(some(rng.integers(2, 4), 0.7))
        ]
    if "release" in on:
        fields["ready"] = some(rng.integers(1, 40, size)) * plain
    if "setup" in on:
        fields |= {"setup": some(rng.integers(1, 8, size), 0.8), "site": [str(s) for s in rng.integers(0, size, size)]}
    if "service-by-vehicle" in on:
        for name in ("service_by", "setup_by")[: 1 + ("setup" in on)]:
            fields[name] = {"0": np.where(rng.random(size) < 0.6, rng.integers(0, 9, size), math.nan)}
    if "status" in on:
        fields["status"] = [str(rng.choice(("done", "cancelled"))) if out else "" for out in some(plain, 0.2)]
    if on & {"serve-most", "priority"}:
        fields |= {"serve": "most", "priority": some(rng.integers(1, 4, size)) * ("priority" in on)}
    if "profiles" in on:
        matrices = (rng.integers(1, 25, (size, size)) if rng.random() < 0.7 else None for _ in range(3))
        fields["profiles"] = {"0": Profile(*matrices)}
    fleet = [*base.fleet, *base.fleet[:1] * bool(on & {"skills", "locks", "profiles", "service-by-vehicle"})]
    fields["fleet"] = [_equipped(vehicle, index, on, depots, stops, rng) for index, vehicle in enumerate(fleet)]
    if "skills" in on:
        fields["needs"] = words(("fridge", "lift"), 0.4)
    if "locks" in on:
        fields["vehicle"] = words([str(index + 1) for index in range(len(fleet))], 0.3)
    return dataclasses.replace(base, **fields)


def replanned(seed, stops, chance=0.3, **options):
    """A `rich` mix to which each of `REPLANNING` is added as often as not."""
    base, rng = rich(seed, stops, chance=chance, **options), np.random.default_rng([seed, 2])
    on, size, fields = {rule for rule in REPLANNING if rng.random() < 0.5}, base.size, {}
    if "sequence" in on:
        fields["sequence"] = rng.integers(1, 5, size) * (rng.random(size) < 0.4) * base.is_stop
    if "usual" in on:
        fields["usual"] = [(str(rng.integers(len(base.fleet)) + 1),) * int(is_stop) for is_stop in base.is_stop]
    if "objective-even" in on:
        fields["objective"] = "even"
    free = np.flatnonzero(base.is_stop & (base.partner < 0) & (base.family_of < 0)).tolist()
    if "on-board" in on and len(free) > 1:  # one more vehicle has left a cancelled stop, with another's goods on board
        theirs = free[: 2 + len(free) // 5]
        out = dataclasses.replace(base.fleet[0], name="out", count=1, start=free[0], trips=(1, 3, 3)[seed % 3])
        fields |= {
            "fleet": (*base.fleet, out),
            "status": ["cancelled" if place == free[0] else status for place, status in enumerate(base.status)],
            "loaded": np.isin(np.arange(size), theirs),
            "vehicle": [("out",) if place in theirs else locks for place, locks in enumerate(base.vehicle)],
        }
    return dataclasses.replace(base, **fields)


def _equipped(vehicle, index, on, depots, stops, rng):
    def draw(low, high):
        return float(rng.integers(low, high))

    def rest(opens):
        windows = ((opens, opens + draw(0, 15)), (opens + 20, opens + draw(20, 30)))[: int(draw(1, 3))]
        return Break(draw(1, 9), windows, (draw(2, 9),) if rng.random() < 0.25 else ())

    places = [None, NOWHERE, *range(depots)]
    choices = {
        "loads": {"more_capacity": (draw(3, 9),)},
        "skills": {"has": (("fridge", "lift"), ("fridge",), ("lift",), ())[index]},
        "vehicle-hours": {"open": draw(0, 15), "close": draw(95, 170)},
        "start-end": {"start": places[rng.integers(len(places))], "end": places[rng.integers(len(places))]},
        "breaks": {"breaks": (rest(draw(15, 45)), rest(draw(55, 65)))[: int(draw(1, 3))]},
        "reloads": {"trips": (2, 3, None)[rng.integers(3)], "reload": draw(0, 6), "count": 1 + stops // 6},
        "max-stops": {"max_stops": int(draw(2, 6))},
        "max-driving": {"max_driving": draw(35, 80)},
        "hour-cost": {"hour_cost": draw(10, 90)},
        "driving-cost": {"driving_cost": draw(10, 90)},
        "task-cost": {"task_cost": draw(10, 90)},
        "speed-factor": {"speed_factor": (0.8, 1.25, 2.0)[rng.integers(3)]},
        "profiles": {"profile": str(index % 2)},
        "service-by-vehicle": {"category": str(index % 2)},
        "serve-most": {"count": 1 + stops // 10},
    }
    changes = {key: value for rule, fields in choices.items() if rule in on for key, value in fields.items()}
    return dataclasses.replace(vehicle, **changes)
