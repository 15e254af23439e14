"""Seeded instances for what no public set covers: growth with size, every rule at once, and very unequal fleets."""

from __future__ import annotations

import random
from dataclasses import replace

import numpy as np

from hormiga import documents
from hormiga.routing.problem import NOWHERE, Break, RoutingProblem, Shipment, VehicleType

UNEQUAL_FLEETS = {
    "fleet": (
        VehicleType(count=30, capacity=30, fixed_cost=100),
        VehicleType(count=6, capacity=120, fixed_cost=900, distance_cost=2),
        VehicleType(count=2, capacity=900, fixed_cost=6000, distance_cost=3),
    ),
    "two-types": (
        VehicleType(count=20, capacity=60, fixed_cost=300),
        VehicleType(count=3, capacity=500, fixed_cost=4000, distance_cost=2),
    ),
}


def deliveries(stops: int, windows: bool) -> bytes:
    """Stops spread evenly over a square around the depot, about 20 to a vehicle."""
    rng = np.random.default_rng(stops)
    opens = np.r_[0, rng.integers(800, 3000, stops)]
    problem = RoutingProblem(
        coordinates=np.r_[[[500, 500]], rng.integers(0, 1000, (stops, 2))],
        demand=np.r_[0, rng.integers(1, 10, stops)],
        open=opens * windows,
        close=np.r_[5000, opens[1:] + 600] if windows else np.full(stops + 1, np.inf),
        service=np.full(stops + 1, 10.0 * windows),
        fleet=(VehicleType(capacity=100),),
    )
    return documents.write_problem(problem)


def every_rule(stops: int) -> bytes:
    """A working day in a town 20 km across, with two depots, three kinds of vehicle and every rule."""
    rng, size = np.random.default_rng(stops), stops + 2
    places = np.arange(size)

    def some(chance: float) -> np.ndarray:
        return (rng.random(size) < chance) & (places > 1)

    shipments = [Shipment(pickup, pickup + 1) for pickup in range(2, stops // 5, 2)]
    plain = places > shipments[-1].drop
    loaded = plain | np.isin(places, [shipment.pickup for shipment in shipments])
    kg, pallets = rng.integers(5, 60, size) * 1.0, rng.integers(1, 5, size) * 1.0
    opens = (rng.integers(32, 52, size) * 15.0).tolist()
    counts = (some(0.6) & plain) * rng.integers(1, 3, size)
    day = VehicleType(
        count=stops // 40, open=420, close=1080, shift=570, fixed_cost=30, hour_cost=15, max_stops=30, max_driving=300
    )
    day = replace(day, breaks=(Break(30, ((720, 840),)),), trips=2, reload=15, capacity=450, more_capacity=(32,))
    problem = RoutingProblem(
        coordinates=rng.uniform(0, 20, (size, 2)),
        speed=30,
        clock=True,
        depots=(0, 1),
        loads=("kg", "crates"),
        demand=kg * loaded,
        more_demand=(pallets * loaded)[None],
        collect=np.array([kg, pallets]) * (some(0.25) & plain),
        shipments=tuple(shipments),
        window=tuple(((at, at + 120), (at + 240, at + 300))[:count] for at, count in zip(opens, counts, strict=True)),
        service=np.where(places > 1, rng.integers(3, 10, size), 0.0),
        setup=3.0 * some(0.3),
        ready=540.0 * (some(0.1) & plain),
        needs=tuple(("fridge",) * chilled for chilled in some(0.1).tolist()),
        vehicle=tuple(("Van",) * locked for locked in (some(0.02) & plain).tolist()),
        priority=50.0 * some(0.1),
        fleet=(
            replace(day, name="Van", has=("fridge",)),
            replace(day, name="Truck", depot=1, end=0, capacity=700, more_capacity=(50,), speed_factor=0.8),
            replace(day, name="Courier", depot=1, end=NOWHERE, trips=1, reload=0, speed_factor=1.2),
        ),
        serve="most",
    )
    return documents.write_problem(problem)


def unequal(fleet: str, seed: int) -> bytes:
    """80 stops around the depot, for a fleet in which one large vehicle does the work of many small ones."""
    rng = random.Random(seed)
    stops = [(rng.randint(0, 1000), rng.randint(0, 1000), rng.randint(1, 30)) for _ in range(80)]
    places = np.array([(500, 500, 0), *stops])
    problem = RoutingProblem(
        coordinates=places[:, :2], demand=places[:, 2], rounding="round", fleet=UNEQUAL_FLEETS[fleet]
    )
    return documents.write_problem(problem)
