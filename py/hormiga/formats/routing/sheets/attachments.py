"""Files that add to a routing problem: a distance matrix, a time matrix, a fleet."""

from __future__ import annotations

import dataclasses
import re

import numpy as np

from hormiga.formats.parsing.source import Source
from hormiga.formats.routing.benchmarks import tsplib
from hormiga.formats.routing.sheets.addresses import Locate
from hormiga.formats.routing.sheets.fleet_sheet import with_fleet
from hormiga.formats.routing.sheets.matrix_sheet import KINDS, Indices, Kind, Matrix, open_sheet
from hormiga.formats.routing.sheets.workbooks import role_of
from hormiga.formats.tables.columns import Columns
from hormiga.formats.tables.sheets import read_sheets
from hormiga.routing.metric import METRICS, Floats
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Text, about

_IN_SECONDS = re.compile(r"EDGE_WEIGHT_UNIT_OF_MEASUREMENT\s*:\s*sec", re.IGNORECASE)
_SAMPLE = 50


def attach(
    problem: RoutingProblem,
    *,
    distances: bytes | None = None,
    durations: bytes | None = None,
    fleet: bytes | None = None,
    decimal: str | None = None,
    columns: Columns | None = None,
    locate: Locate | None = None,
) -> RoutingProblem:
    """The problem with the given files in place of its own distances, travel times or vehicles."""
    timed = "windows" in problem.features or "shift" in problem.features or bool(problem.service.any())
    geographic = problem.metric == "great-circle"
    if distances is not None:
        with about("distances"):
            matrix = open_matrix(distances, "distances", decimal)
            values, notes, fates = matrix.arrange(problem.ids, problem.names, geographic=geographic)
        if timed and problem.distances is not None and "durations" not in problem.features:
            problem = dataclasses.replace(problem, durations=problem.distance_matrix())
            en = "The instance's own matrix is kept as the travel times."
            notes.append(Text(en, "La matriz propia de la instancia se conserva como tiempos de viaje."))
        fates = [*(fate for fate in problem.fates if fate.sheet != "distances"), *fates]
        problem = dataclasses.replace(problem, distances=values, rounding="exact", roads={}, fates=tuple(fates))
        problem = with_notes(problem, *notes)
    if durations is not None:
        minutes = problem.clock or not timed  # otherwise the windows are in a unit of the instance's own
        with about("durations"):
            matrix = open_matrix(durations, "durations", decimal, minutes=minutes)
            values, notes, _ = matrix.arrange(problem.ids, problem.names, geographic=geographic)
        problem = with_notes(dataclasses.replace(problem, durations=values, speed=None, clock=minutes), *notes)
    if fleet is not None:
        with about("fleet"):
            source = Source(fleet)
            problem = with_notes(with_fleet(problem, read_sheets(source), decimal, columns, locate), *source.notes)
    return with_notes(problem, *unit_doubts(problem))


def with_notes(problem: RoutingProblem, *notes: Text) -> RoutingProblem:
    return dataclasses.replace(problem, notes=tuple(dict.fromkeys((*problem.notes, *notes)))) if notes else problem


def open_matrix(data: bytes, kind: Kind, decimal: str | None, *, minutes: bool = True) -> Matrix:
    """The matrix in a sheet, or in the edge weights of a VRPLIB file."""
    source = Source(data)
    if tsplib.recognises(source):
        other = tsplib.read(source)
        measure = other.distance if kind == "distances" or other.durations is None else other.travel_time
        seconds = kind == "durations" and minutes and not other.clock and _IN_SECONDS.search(source.head)

        def values(rows: Indices, columns: Indices) -> tuple[Floats, list[Text]]:
            en = "The travel times were changed from seconds to minutes."
            note = Text(en, "Los tiempos de viaje se pasaron de segundos a minutos.")
            return (measure(rows[:, None], columns) / 60, [note]) if seconds else (measure(rows[:, None], columns), [])

        return Matrix(kind, other.ids, other.ids, other.size, values, names=other.names)
    sheets = read_sheets(source)
    if not sheets:
        en = f"The {KINDS[kind]} is empty, or is not a sheet. Save it as CSV or xlsx."
        raise InputError(Text(en, f"La {KINDS[kind].es} está vacía o no es una hoja. Guárdela como CSV o xlsx."))
    return open_sheet(next((each for each in sheets if role_of(each) == kind), sheets[0]), kind, decimal)


def unit_doubts(problem: RoutingProblem) -> list[Text]:
    """Warnings about a matrix that, beside the map, seems to be in metres or in seconds."""
    if problem.metric != "great-circle" or problem.coordinates is None or not problem.clock:
        return []
    points = problem.coordinates[:_SAMPLE]
    straight = METRICS["great-circle"](points[:, None], points)

    def per_km(matrix: Floats | None) -> float:
        if matrix is None:
            return 0
        corner = matrix[:_SAMPLE, :_SAMPLE]
        known = (straight > 0.2) & np.isfinite(corner)
        return float(np.median(corner[known] / straight[known])) if known.any() else 0

    found = []
    if per_km(problem.distances) > 300:
        en = 'The distances were read as kilometres, but look like metres. If so, write "(m)" in the corner cell.'
        es = 'Las distancias se leyeron en kilómetros, pero parecen metros. Si es así, escriba "(m)" en la esquina.'
        found.append(Text(en, es))
    if per_km(problem.durations) > 30:
        en = 'The travel times were read as minutes, but look like seconds. If so, write "(s)" in the corner cell.'
        es = 'Los tiempos se leyeron en minutos, pero parecen segundos. Si es así, escriba "(s)" en la esquina.'
        found.append(Text(en, es))
    return found
