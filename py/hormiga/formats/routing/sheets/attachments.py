"""Files that add to a routing problem: a distance matrix, a time matrix, a fleet."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence

import numpy as np

from hormiga.formats.parsing.source import Source
from hormiga.formats.routing.benchmarks import tsplib
from hormiga.formats.routing.sheets.fleet_sheet import with_fleet
from hormiga.formats.routing.sheets.matrix_sheet import KINDS, Kind, match_labels, read_matrix
from hormiga.formats.tables.table import Sheet, fold, read_sheets
from hormiga.routing.metric import METRICS, Floats
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Text

_IN_SECONDS = re.compile(r"EDGE_WEIGHT_UNIT_OF_MEASUREMENT\s*:\s*sec", re.IGNORECASE)
_SAMPLE = 50
_SHEET_NAMES = {
    "stops": r"stops?|paradas?|customers|clientes|deliveries|entregas|orders|pedidos",
    "fleet": r"vehicles?|vehiculos?|fleet|flota|vans|trucks|camiones|furgonetas",
    "durations": r"durations?|duracion(es)?|times?|tiempos?|minutes|minutos",
    "distances": r"distances?|distancias?|km|matrix|matriz",
}


def attach(
    problem: RoutingProblem,
    *,
    distances: bytes | None = None,
    durations: bytes | None = None,
    fleet: bytes | None = None,
    decimal: str | None = None,
) -> RoutingProblem:
    """The problem with the given files in place of its own distances, travel times or vehicles."""
    timed = "windows" in problem.features or "shift" in problem.features or bool(problem.service.any())
    if distances is not None:
        matrix, notes = read_matrix_file(distances, "distances", problem.ids, problem.names, decimal)
        if timed and problem.distances is not None and "durations" not in problem.features:
            problem = dataclasses.replace(problem, durations=problem.distance_matrix())
            en = "The instance's own matrix is kept as the travel times."
            notes.append(Text(en, "La matriz propia de la instancia se conserva como tiempos de viaje."))
        problem = with_notes(dataclasses.replace(problem, distances=matrix, rounding="exact", roads={}), *notes)
    if durations is not None:
        minutes = problem.clock or not timed  # otherwise the windows are in a unit of the instance's own
        matrix, notes = read_matrix_file(durations, "durations", problem.ids, problem.names, decimal, minutes=minutes)
        problem = with_notes(dataclasses.replace(problem, durations=matrix, speed=None, clock=minutes), *notes)
    if fleet is not None:
        source = Source(fleet)
        problem = with_notes(with_fleet(problem, read_sheets(source), decimal), *source.notes)
    return with_notes(problem, *unit_doubts(problem))


def role_of(sheet: Sheet) -> str | None:
    """What a sheet of a workbook holds, going by its name."""
    return next((role for role, names in _SHEET_NAMES.items() if re.search(rf"\b({names})\b", fold(sheet.name))), None)


def with_notes(problem: RoutingProblem, *notes: Text) -> RoutingProblem:
    return dataclasses.replace(problem, notes=tuple(dict.fromkeys((*problem.notes, *notes)))) if notes else problem


def read_matrix_file(
    data: bytes, kind: Kind, ids: Sequence[str], names: Sequence[str], decimal: str | None, *, minutes: bool = True
) -> tuple[Floats, list[Text]]:
    """A matrix in the order of `ids`, from a sheet or from the edge weights of a VRPLIB file."""
    source = Source(data)
    if tsplib.recognises(source):
        other = tsplib.read(source)
        by_name = all(other.names) and all(names) and set(names) <= set(other.names)
        order = match_labels(other.names, names, names) if by_name else match_labels(other.ids, ids, ids)
        measure = other.distance if kind == "distances" or other.durations is None else other.travel_time
        matrix = measure(order[:, None], order)
        if kind == "durations" and minutes and not other.clock and _IN_SECONDS.search(source.head):
            en = "The travel times were changed from seconds to minutes."
            return matrix / 60, [Text(en, "Los tiempos de viaje se pasaron de segundos a minutos.")]
        return matrix, []
    sheets = read_sheets(source)
    if not sheets:
        en = f"The {KINDS[kind]} is empty, or is not a sheet. Save it as CSV or xlsx."
        raise InputError(Text(en, f"La {KINDS[kind].es} está vacía o no es una hoja. Guárdela como CSV o xlsx."))
    return read_matrix(next((s for s in sheets if role_of(s) == kind), sheets[0]), kind, ids, names, decimal)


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
