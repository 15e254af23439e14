"""What to ask an OSRM server, and what its replies mean. The asking itself is the caller's."""

from __future__ import annotations

import dataclasses
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import pairwise, product
from typing import Any

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.routing import roads
from hormiga.routing.metric import METRICS
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.roads import tables
from hormiga.routing.roads.modes import mode_of
from hormiga.routing.roads.shapes import Leg, Point
from hormiga.streets.geometry import simplified
from hormiga.text import InputError, Text, join

MAX_PLACES = 1000
BLOCK = 100  # places on each side of one table: the 10,000 cells that a server allows by default

_ROUTE_POINTS = 100  # a server allows 500, but not in an address that long
_FARTHEST = 1e12  # metres or seconds

Reply = Mapping[str, Any]


def table_requests(problem: RoutingProblem, block: int = BLOCK) -> list[str]:
    """The addresses, relative to the server, whose replies make up the whole matrix. They hold coordinates alone."""
    points, _ = _distinct(problem)
    requests = []
    for down, across in _blocks(len(points), block):
        query = "annotations=distance,duration"
        if down[0] == across[0]:
            asked = down
        else:
            asked = np.concatenate((down, across))
            query += f"&sources={_joined(range(len(down)))}&destinations={_joined(range(len(down), len(asked)))}"
        requests.append(f"table/v1/driving/{_listed(points[asked].tolist())}?{query}")
    return requests


def with_tables(problem: RoutingProblem, server: str, replies: Sequence[Reply], block: int = BLOCK) -> RoutingProblem:
    """The problem with the kilometres and minutes in the replies to `table_requests`."""
    points, where = _distinct(problem)
    metres, seconds = np.empty((2, len(points), len(points)))
    snapped = np.zeros(len(points))
    with _understanding():
        for (down, across), reply in zip(_blocks(len(points), block), replies, strict=True):
            if "distances" not in reply and "durations" in reply:
                en = "This server gives times but no distances. Use OSRM 5.18 or later."
                raise InputError(Text(en, "Este servidor da tiempos, pero no distancias. Use OSRM 5.18 o posterior."))
            for matrix, key in ((metres, "distances"), (seconds, "durations")):
                cells = np.array(reply[key], dtype=np.float64)  # null becomes NaN
                if cells.shape != (len(down), len(across)) or (cells > _FARTHEST).any():
                    raise ValueError(key)
                matrix[np.ix_(down, across)] = np.where(np.isnan(cells), math.inf, np.maximum(cells, 0))
            if reply.get("sources"):
                snapped[down] = [waypoint.get("distance") or 0 for waypoint in reply["sources"]]
    for matrix in (metres, seconds):
        np.fill_diagonal(matrix, 0)
    unknown = np.zeros(len(points), np.bool_)
    table = tables.Table(metres, seconds, snapped, is_beyond=unknown, is_displaced=unknown).between(where)
    measured = tables.with_tables(problem, {"": table}, {"server": server})
    if all(mode_of(vehicle.profile) == "car" for vehicle in problem.fleet):
        return measured
    note = roads.note(
        "the server has one way of travelling, which every vehicle takes. A street map has one for each.",
        "el servidor tiene un solo medio de transporte, que usan todos los vehículos. Un mapa de calles los distingue.",
    )
    return dataclasses.replace(measured, notes=(*measured.notes, note))


def no_segment(problem: RoutingProblem, request: str, reply: Reply) -> Text:
    """What a server's "NoSegment" means. Its message counts coordinates within the request, or names none."""
    asked = request.partition("?")[0].rpartition("/")[2].split(";")
    number = re.search(r"coordinate (\d{1,6})", str(reply.get("message")))
    points, where = _distinct(problem)
    blamed = asked[int(number[1]) :][:1] if number else []
    places = [place for place in range(problem.size) if _listed([points[where[place]].tolist()]) in blamed]
    who = join("; ", map(problem.label, places)) if places else Text("these places", "estos lugares")
    return Text(
        f"The server has no road near {who}. Check the position, and that the server has a map of this area.",
        f"El servidor no tiene caminos cerca de {who.es}. Revise la posición y que tenga el mapa de esta zona.",
    )


def route_requests(paths: Sequence[Sequence[Point]]) -> list[tuple[str, list[Point]]]:
    """Each address to ask for the shape of these paths, with the points that it passes."""
    requests = []
    for path in paths:
        points = [point for point, previous in zip(path, (None, *path), strict=False) if point != previous]
        for start in range(0, len(points) - 1, _ROUTE_POINTS - 1):
            piece = points[start : start + _ROUTE_POINTS]
            query = "overview=full&geometries=geojson&continue_straight=false"
            requests.append((f"route/v1/driving/{_listed(piece)}?{query}", piece))
    return requests


def read_legs(points: Sequence[Point], reply: Reply) -> list[dict[str, Any]]:
    """The reply's one line, cut at each waypoint: the records that `roads["legs"]` holds."""
    with _understanding():
        route = reply["routes"][0]
        line = _positions(route["geometry"]["coordinates"])
        along = np.concatenate(([0], np.cumsum(METRICS["great-circle"](line[:-1], line[1:])))) * 1000
        legs, start = [], 0
        for ends, waypoint, leg in zip(pairwise(points), reply["waypoints"][1:], route["legs"], strict=True):
            away = np.abs(line[start:] - _positions([waypoint["location"]])).sum(axis=1)
            passes = start + np.flatnonzero(away <= away.min() + 1e-6)  # a route may pass one point twice
            end = int(passes[np.abs(along[passes] - along[start] - leg["distance"]).argmin()])
            legs.append(Leg(*ends).record(simplified(line[start : end + 1])))
            start = end
        return legs


def _positions(listed: object) -> Floats:
    points = np.array(listed, dtype=np.float64)[:, :2]
    if points.shape[1:] != (2,) or not (np.abs(points) <= (180, 90)).all():
        raise ValueError("coordinates")
    return points


def _distinct(problem: RoutingProblem) -> tuple[Floats, Indices]:
    points, where = tables.positions(problem, MAX_PLACES)
    if len(points) < 2:
        en = "All the places are at one position, so there are no roads to ask for. Check their coordinates."
        raise InputError(Text(en, "Todos los lugares están en la misma posición. Revise sus coordenadas."))
    return points, where


def _blocks(count: int, block: int) -> list[tuple[Indices, Indices]]:
    """Blocks of even size, so that none has the single point that a server refuses."""
    parts = np.array_split(np.arange(count, dtype=np.intp), math.ceil(count / max(block, 3)))
    return list(product(parts, parts))


def _joined(indices: range) -> str:
    return ";".join(map(str, indices))


def _listed(points: Sequence[Sequence[float]]) -> str:
    return ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)


@contextmanager
def _understanding() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        en = "The server's reply is not what OSRM sends. Check its address."
        raise InputError(Text(en, "La respuesta del servidor no es la que da OSRM. Revise su dirección.")) from None
