"""Seeded VROOM files that mix all of its rules. They carry every matrix, so that VROOM needs no map server."""

from __future__ import annotations

import json
from typing import Any

import numpy as np

HOUR = 3600
_DEPOTS = 2
_TASKS_PER_VEHICLE = 14
_METRES_PER_SECOND = {"car": 9.0, "truck": 7.0, "toll": 10.0}  # "toll" also has a matrix of costs

Json = dict[str, Any]


def vroom_day(tasks: int, seed: int = 0) -> bytes:
    """A day in a town 20 km across. A third of the tasks are shipments, and an odd seed overbooks the fleet."""
    rng = np.random.default_rng([tasks, seed])
    sites = _DEPOTS + max(3, tasks * 9 // 10)  # fewer than the tasks, so that some share a set-up
    pairs = tasks // 6
    vehicles = max(2, round(tasks / _TASKS_PER_VEHICLE * (0.6 if seed % 2 else 1.1)))
    day: Json = {
        "vehicles": [_vehicle(rng, number, sites) for number in range(1, vehicles + 1)],
        "jobs": [_job(rng, number, sites) for number in range(1, tasks - 2 * pairs + 1)],
        "shipments": [_shipment(rng, tasks + 2 * number, sites) for number in range(pairs)],
        "matrices": _matrices(rng, sites),
    }
    used = {vehicle["profile"] for vehicle in day["vehicles"]}
    day["matrices"] = {name: tables for name, tables in day["matrices"].items() if name in used}
    return json.dumps(day, default=lambda value: value.tolist()).encode()


def _some(rng: np.random.Generator, **fields: tuple[float, Any]) -> Json:
    """Each field, given as (chance, value), with that chance."""
    return {key: value for key, (chance, value) in fields.items() if rng.random() < chance}


def _matrices(rng: np.random.Generator, sites: int) -> Json:
    centres = rng.uniform(3000, 17_000, (5, 2))
    clustered = centres[rng.integers(0, len(centres), sites)] + rng.normal(0, 1200, (sites, 2))
    points = np.where(rng.random((sites, 1)) < 0.5, clustered, rng.uniform(0, 20_000, (sites, 2)))
    apart = points[:, None] - points
    metres = 1.3 * np.hypot(apart[..., 0], apart[..., 1]) + 0.1 * np.maximum(apart[..., 0], 0)  # eastwards is longer
    matrices = {
        name: {"durations": np.ceil(metres / pace).astype(int), "distances": np.ceil(metres).astype(int)}
        for name, pace in _METRES_PER_SECOND.items()
    }
    north = points[:, 1] > 10_000
    matrices["toll"]["costs"] = matrices["toll"]["durations"] + 150 * (north[:, None] != north)
    return matrices


def _amount(rng: np.random.Generator) -> list[int]:
    return [int(rng.integers(5, 60)), int(rng.integers(1, 5))]


def _task(rng: np.random.Generator, number: int, sites: int, first_hour: int = 8, last_hour: int = 13) -> Json:
    opens = int(rng.integers(first_hour * 4, last_hour * 4)) * HOUR // 4
    windows = [[opens, opens + 2 * HOUR], [opens + 4 * HOUR, opens + 5 * HOUR]][: rng.integers(1, 3)]
    task = {"id": number, "location_index": rng.integers(_DEPOTS, sites), "service": 60 * rng.integers(3, 12)}
    return task | _some(
        rng,
        time_windows=(0.6, windows),
        setup=(0.3, 180),
        service_per_type=(0.2, {"crew": 120}),
        setup_per_type=(0.1, {"crew": 60}),
    )


def _wishes(rng: np.random.Generator) -> Json:
    return _some(rng, skills=(0.2, [rng.integers(1, 3)]), priority=(0.25, 10 * rng.integers(1, 11)))


def _job(rng: np.random.Generator, number: int, sites: int) -> Json:
    loads = _some(rng, delivery=(0.85, _amount(rng)), pickup=(0.3, _amount(rng)))
    return _task(rng, number, sites) | loads | _wishes(rng)


def _shipment(rng: np.random.Generator, number: int, sites: int) -> Json:
    ends = {"pickup": _task(rng, number, sites, 8, 11), "delivery": _task(rng, number + 1, sites, 11, 14)}
    return ends | {"amount": _amount(rng)} | _wishes(rng)


def _vehicle(rng: np.random.Generator, number: int, sites: int) -> Json:
    profile = ("car", "truck", "car", "toll")[number % 4]
    depot, opens = number % _DEPOTS, int(rng.integers(7, 10)) * HOUR
    choices: list[Json] = [
        {"start_index": depot, "end_index": depot},
        {"start_index": depot, "end_index": rng.integers(_DEPOTS, sites)},
        {"start_index": depot},
        {"end_index": depot},
    ]
    ends = choices[rng.choice(4, p=[0.6, 0.2, 0.1, 0.1])]
    capacity = [700, 50] if profile == "truck" else [450, 32]
    rates = {} if profile == "toll" else _some(rng, per_hour=(0.5, 4500), per_km=(0.5, 30))
    lunch = {"id": 1, "service": 1800, "time_windows": [[12 * HOUR, 13 * HOUR], [14 * HOUR, 29 * HOUR // 2]]}
    coffee = {"id": 2, "service": 600, "time_windows": [[10 * HOUR, 11 * HOUR]]}
    lunch |= _some(rng, max_load=(0.3, [amount * 3 // 4 for amount in capacity]))
    vehicle = {"id": number, "profile": profile, **ends, "capacity": capacity, "time_window": [opens, opens + 9 * HOUR]}
    vehicle["skills"] = [[1, 2], [1], [2], []][(number - 1) % 4]
    vehicle["costs"] = rates | _some(rng, fixed=(0.7, 1500), per_task_hour=(0.3, 900))
    return vehicle | _some(
        rng,
        breaks=(0.7, [coffee, lunch][rng.integers(0, 2) :]),
        type=(0.3, "crew"),
        speed_factor=(0.3, rng.choice([0.8, 0.9, 1.2])),
        max_tasks=(0.3, 16),
        max_travel_time=(0.3, 3 * HOUR),
        max_distance=(0.3, 90_000),
    )
