"""VROOM's JSON, for deliveries on a given matrix. A vehicle's start and end together make one depot."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from hormiga.formats.parsing.records import Record, as_list, as_matrix, as_number, wrong
from hormiga.formats.parsing.source import Source, limit_bytes, limit_stops
from hormiga.routing.metric import Floats
from hormiga.routing.plan import Route
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.text import InputError, Text

_JOB = ("id", "description", "location", "location_index", "service", "delivery", "amount", "time_windows")
_VEHICLE = ("id", "description", "profile", "start", "end", "start_index", "end_index", "capacity", "time_window")
_ALWAYS = (0.0, math.inf)
_JOINED = Text(
    "A vehicle that ends elsewhere than it starts has one depot here, left from its start and reached at its end.",
    "Un vehículo que no termina donde empieza tiene aquí un solo depósito: se sale de su inicio y se llega a su final.",
)

Base = tuple[int, int, tuple[float, float]]  # rows of the matrix for the start and the end, and the working hours


def recognises(source: Source) -> bool:
    document = source.json
    return isinstance(document, dict) and "vehicles" in document and ("jobs" in document or "shipments" in document)


def read(source: Source) -> RoutingProblem:
    top = Record(source.json, known=("vehicles", "jobs", "matrix", "matrices", "options"))
    limit_stops(len(top.items("jobs")))
    limit_stops(len(top.items("vehicles")))
    jobs, vehicles = top.records("jobs", _JOB), top.records("vehicles", _VEHICLE)
    matrix = _matrix(top)
    nowhere = len(matrix) - 1
    homes: list[Base] = [
        (_row(v, "start_index", nowhere, nowhere), _row(v, "end_index", nowhere, nowhere), _window(v, "time_window"))
        for v in vehicles
    ]
    depot_of = {base: depot for depot, base in enumerate(dict.fromkeys(homes))}
    sites = [_row(job, "location_index", nowhere) for job in jobs]
    limit_bytes((len(depot_of) + len(jobs)) ** 2)
    origins, targets = (np.array([base[end] for base in depot_of] + sites, dtype=np.intp) for end in (0, 1))
    windows = [base[2] for base in depot_of] + [_job_window(job) for job in jobs]
    at_depots = [0.0] * len(depot_of)
    demand = [_single(job, "delivery" if "delivery" in job else "amount", 0) for job in jobs]
    return RoutingProblem(
        name=source.stem,
        distances=matrix[np.ix_(origins, targets)],
        ids=(*(f"depot {depot + 1}" for depot in depot_of.values()), *(str(job.whole("id")) for job in jobs)),
        names=(*[""] * len(depot_of), *(job.text("description") for job in jobs)),
        depots=tuple(depot_of.values()),
        demand=np.array(at_depots + demand),
        open=np.array([opens for opens, _ in windows]),
        close=np.array([closes for _, closes in windows]),
        service=np.array(at_depots + [job.number("service", 0) for job in jobs]),
        fleet=tuple(
            VehicleType(vehicle.text("id"), 1, _single(vehicle, "capacity", math.inf), depot_of[home])
            for vehicle, home in zip(vehicles, homes, strict=True)
        ),
        notes=(_JOINED,) * any(start != end for start, end, _ in homes),
    )


def route(problem: RoutingProblem, record: Record) -> Route:
    """A route of VROOM's solution."""
    places = {key: place for place, key in enumerate(problem.ids)}
    jobs = [step for step in record.records("steps") if step.text("type") == "job"]
    for step in jobs:
        if step.text("id") not in places:
            raise wrong(step.at("id"), step.get("id"), "a job of this instance", "un trabajo de esta instancia")
    return Route(tuple(places[step.text("id")] for step in jobs))


def _matrix(top: Record) -> Floats:
    """The travel times, with a last row and column of zeros for a vehicle that has no start or no end."""
    profiles = top.record("matrices")
    holder, key = top, "matrix"
    if len(profiles.fields) == 1:
        holder, key = profiles.record(next(iter(profiles.fields)), ("durations", "distances")), "durations"
    if key not in holder or len(profiles.fields) > 1:
        en = 'A VROOM file needs its own travel times, for one profile. Give them in "matrices".'
        es = 'Un archivo de VROOM necesita sus tiempos de viaje, para un solo perfil. Indíquelos en "matrices".'
        raise InputError(Text(en, es))
    return np.pad(as_matrix(holder.get(key), holder.at(key), len(holder.items(key))), (0, 1))


def _row(record: Record, key: str, size: int, default: int | None = None) -> int:
    row = record.whole(key, default)
    if key in record and row >= size:
        raise wrong(
            record.at(key), row, f"a row of the matrix, below {size}", f"una fila de la matriz, menor que {size}"
        )
    return row


def _single(record: Record, key: str, default: float) -> float:
    amounts = record.items(key)
    if len(amounts) > 1:
        raise wrong(record.at(key), amounts, "a list of one amount", "una lista de una sola cantidad")
    return as_number(amounts[0], record.at(key)) if amounts else default


def _pair(value: Any, path: str) -> tuple[float, float]:
    if len(as_list(value, path)) != 2:
        raise wrong(path, value, "[start, end]", "[inicio, fin]")
    return as_number(value[0], path), as_number(value[1], path)


def _window(record: Record, key: str) -> tuple[float, float]:
    return _pair(record.get(key), record.at(key)) if key in record else _ALWAYS


def _job_window(job: Record) -> tuple[float, float]:
    windows, path = job.items("time_windows"), job.at("time_windows")
    if len(windows) > 1:
        raise wrong(path, windows, "a list of one window", "una lista de una sola ventana")
    return _pair(windows[0], f"{path}[0]") if windows else _ALWAYS
