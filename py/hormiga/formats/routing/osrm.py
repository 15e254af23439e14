"""What to ask an OSRM server, and what its replies mean. The asking itself is the caller's."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import pairwise, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hormiga.routing.metric import METRICS, Floats
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Text

DEFAULT_SPEED = 40.0  # km/h, along straight lines
MAX_PLACES = 1000
BLOCK = 100  # places on each side of one table: the 10,000 cells that a server allows by default

_ROUTE_POINTS = 100  # a server allows 500, but not in an address that long
_FAR_FROM_ROAD = 300  # metres
_MOST_NAMED = 3
_TOLERANCE = 3e-5  # degrees, about 3 m: detail that a drawn road can lose
_ABOUT = Text("Roads: ", "Caminos: ")

Point = tuple[float, float]  # (lon, lat)
Reply = Mapping[str, Any]


def server_of(problem: RoutingProblem) -> str | None:
    """The server that the problem's matrices came from, if they came from one."""
    server = problem.roads.get("server")
    has_all = all(each is not None for each in (problem.coordinates, problem.distances, problem.durations))
    return server if isinstance(server, str) and has_all else None


def is_about_matrix(note: str) -> bool:
    """Whether a note stops being true when the matrices go."""
    return note.startswith(
        (_ABOUT, "Distance matrix: ", "Time matrix: ", "The distances were", "The travel times were")
    )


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
                if cells.shape != (len(down), len(across)):
                    raise ValueError(key)
                matrix[np.ix_(down, across)] = np.where(np.isnan(cells), math.inf, np.maximum(cells, 0))
            if reply.get("sources"):
                snapped[down] = [waypoint.get("distance") or 0 for waypoint in reply["sources"]]
    for matrix in (metres, seconds):
        np.fill_diagonal(matrix, 0)
    places = np.ix_(where, where)
    distances, durations = np.round(metres[places] / 1000, 4), np.round(seconds[places] / 60, 4)
    notes = [note for note in problem.notes if not is_about_matrix(note)]
    return dataclasses.replace(
        problem,
        distances=distances,
        durations=durations,
        rounding="exact",
        speed=None,
        clock=True,
        roads={"server": server, "speed": problem.speed or problem.roads.get("speed"), "legs": []},
        notes=(*notes, *_warnings(problem, snapped[where], np.isinf(distances + durations))),
    )


def with_estimates(before: RoutingProblem, after: RoutingProblem, places: Sequence[int]) -> RoutingProblem:
    """`after`, in which `places` are new or moved, with their roads guessed from the typical detour and speed."""
    assert before.coordinates is not None
    assert after.coordinates is not None
    straight = METRICS["great-circle"](before.coordinates[:, None], before.coordinates)
    changes: dict[str, Any] = {}
    for name, usual in (("distances", 1.0), ("durations", 60 / DEFAULT_SPEED)):
        old, matrix = getattr(before, name), getattr(after, name).copy()
        known = (straight > 0) & np.isfinite(old)
        ratio = float(np.median(old[known] / straight[known])) if known.any() else usual
        for place in places:
            lengths = METRICS["great-circle"](after.coordinates[place], after.coordinates)
            matrix[place] = matrix[:, place] = np.round(ratio * lengths, 4)
        changes[name] = matrix
    note = _note(
        "those of new and moved stops are estimates. Get the road distances again to correct them.",
        "los de las paradas nuevas o movidas son estimados. Pida de nuevo las distancias para corregirlos.",
    )
    return dataclasses.replace(after, notes=tuple(dict.fromkeys((*after.notes, note))), **changes)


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
        line = np.array(route["geometry"]["coordinates"], dtype=np.float64)[:, :2]
        if not np.isfinite(line).all():
            raise ValueError("coordinates")
        along = np.concatenate(([0], np.cumsum(METRICS["great-circle"](line[:-1], line[1:])))) * 1000
        legs, start = [], 0
        for ends, waypoint, leg in zip(pairwise(points), reply["waypoints"][1:], route["legs"], strict=True):
            away = np.abs(line[start:] - waypoint["location"]).sum(axis=1)
            passes = start + np.flatnonzero(away <= away.min() + 1e-6)  # a route may pass one point twice
            end = int(passes[np.abs(along[passes] - along[start] - leg["distance"]).argmin()])
            legs.append({"from": ends[0], "to": ends[1], "path": _simplified(line[start : end + 1]).round(6).tolist()})
            start = end
        return legs


def known_legs(problem: RoutingProblem) -> dict[tuple[Any, Any], list[Point]]:
    """The road's shape between two points. It is only for drawing, so a damaged record gives none."""
    try:
        return {
            (tuple(leg["from"]), tuple(leg["to"])): [(x + 0.0, y + 0.0) for x, y in leg["path"]]
            for leg in problem.roads.get("legs", ())
        }
    except (KeyError, TypeError, ValueError):
        return {}


def _distinct(problem: RoutingProblem) -> tuple[Floats, NDArray[np.intp]]:
    """The different positions, and which one each place is at."""
    if problem.metric != "great-circle" or problem.coordinates is None:
        en = "Road distances need latitudes and longitudes. Open a sheet that has lat and lon."
        raise InputError(Text(en, "Las distancias por carretera necesitan latitud y longitud. Use una hoja con ellas."))
    if not (problem.clock or problem.speed) and problem.features & {"windows", "shift"}:
        en = "This instance's times are in a unit of its own, and a server's minutes would not fit them."
        raise InputError(Text(en, "Los tiempos de esta instancia tienen su propia unidad, que no son minutos."))
    points, where = np.unique(problem.coordinates[:, :2], axis=0, return_inverse=True)
    if len(points) < 2 or problem.size > MAX_PLACES:
        en = f"Road distances are fetched for 2 to {MAX_PLACES} different places. For more, give a matrix file."
        es = f"Las distancias se piden para entre 2 y {MAX_PLACES} lugares distintos. Para más, dé una matriz."
        raise InputError(Text(en, es))
    return points, where.reshape(-1)


def _blocks(count: int, block: int) -> list[tuple[NDArray[np.intp], NDArray[np.intp]]]:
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


def _note(en: str, es: str) -> Text:
    return Text(f"{_ABOUT}{en}", f"{_ABOUT.es}{es}")


def _warnings(problem: RoutingProblem, snapped: Floats, blocked: NDArray[np.bool_]) -> Iterator[Text]:
    far = [place for place in np.argsort(-snapped).tolist() if snapped[place] > _FAR_FROM_ROAD]
    for place in far[:_MOST_NAMED]:
        who, km = problem.label(place), f"{snapped[place] / 1000:.1f} km"
        yield _note(
            f"{who} is {km} from the server's nearest road. Check its coordinates, and that the server covers it.",
            f"{who.es} está a {km} del camino más cercano. Revise sus coordenadas y que el servidor cubra la zona.",
        )
    if (more := len(far) - _MOST_NAMED) > 0:
        yield _note(f"other places far from a road: {more}.", f"otros lugares lejos de un camino: {more}.")
    if count := int(blocked.sum()):
        who = problem.label(int((blocked.sum(axis=0) + blocked.sum(axis=1)).argmax()))
        yield _note(
            f"there is none for {count} trips between places, most often for {who}.",
            f"no hay para {count} trayectos entre lugares, sobre todo para {who.es}.",
        )


def _simplified(line: Floats) -> Floats:
    """Douglas and Peucker's simplification."""
    kept = np.zeros(len(line), dtype=np.bool_)
    kept[[0, -1]] = True
    spans = [(0, len(line) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first < 2:
            continue
        chord, offsets = line[last] - line[first], line[first + 1 : last] - line[first]
        share = np.clip(offsets @ chord / (chord @ chord or 1), 0, 1)
        away = np.hypot(*(offsets - share[:, None] * chord).T)
        if away.max() > _TOLERANCE:
            middle = first + 1 + int(away.argmax())
            kept[middle] = True
            spans += [(first, middle), (middle, last)]
    return line[kept]
