"""Routes drawn on matplotlib's axes."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes

from hormiga.routing.layout import layout
from hormiga.routing.metric import Floats
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RoutingReport
from hormiga.routing.roads.shapes import route_lines
from hormiga.text import Text, localise
from hormiga.views.view import BAD, COLOURS, FAINT, INK, MUTED, shortened

_MOST_NAMED = 30  # places
_MOST_LISTED = 16  # routes in the legend
_MOST_ARROWS = 120  # places
_DASHES = ("-", "--", "-.", ":")  # tell routes apart once the colours repeat


def draw_map(axes: Axes, problem: RoutingProblem, report: RoutingReport | None, language: str) -> None:
    points = layout(problem)
    size = min(max(60 / math.sqrt(problem.size), 2), 6)
    routes = [route for route in report.routes if route.visits] if report else []
    listed = len(routes) <= _MOST_LISTED
    on_roads = problem.roads and problem.metric == "great-circle" and problem.coordinates is not None
    lines = map(np.array, route_lines(problem, routes)) if on_roads else (points[route.path] for route in routes)
    for at, (route, line) in enumerate(zip(routes, lines, strict=True)):
        colour, dashes = COLOURS[at % len(COLOURS)], _DASHES[at // len(COLOURS) % len(_DASHES)] if listed else "-"
        vehicle = shortened(problem.fleet[route.vehicle].name, 20) if len(problem.fleet) > 1 else ""
        label = f"{localise(Text('Route', 'Ruta'), language)} {at + 1}" + (f" ({vehicle})" if vehicle else "")
        axes.plot(*line.T, color=colour, linestyle=dashes, linewidth=size / 4 + 0.2, label=label if listed else None)
        axes.plot(*points[[visit.index for visit in route.visits]].T, "o", color=colour, markersize=size)
        if problem.size <= _MOST_ARROWS and len(line) > 1:
            _arrow(axes, line, colour)

    def mark(places: list[int], label: Text, marker: str, colour: str, scale: float = 1) -> None:
        if places:
            words = localise(label, language)
            axes.plot(*points[places].T, marker, color=colour, markersize=size * scale, label=words, zorder=3)

    if report is None:
        mark(problem.stops.tolist(), Text("Stop", "Parada"), "o", MUTED)
    else:
        passed_over = [stop for stop in report.unvisited if problem.family_of[stop] >= 0]
        mark(passed_over, Text("Not needed", "No necesaria"), "o", FAINT)
        mark(sorted({*report.unvisited} - {*passed_over}), Text("Left out", "Sin visitar"), "X", BAD, 1.3)
    mark(list(problem.depots), Text("Depot", "Depósito"), "s", INK, 8 / size)
    if problem.size <= _MOST_NAMED:
        for point, name, key in zip(points.tolist(), problem.names, problem.ids, strict=True):
            words = shortened(name or key, 22)
            axes.annotate(words, point, xytext=(0, 6), textcoords="offset points", ha="center", fontsize=8, color=INK)
    _frame(axes, problem, points, language)


def _arrow(axes: Axes, line: Floats, colour: str) -> None:
    """Shows the direction of travel, half-way along the longest straight."""
    leg = int(np.hypot(*np.diff(line, axis=0).T).argmax())
    tail, head = (tuple(line[leg] + share * (line[leg + 1] - line[leg])) for share in (0.49, 0.51))
    axes.annotate(
        "",
        head,
        tail,
        arrowprops={"arrowstyle": "-|>", "color": colour, "mutation_scale": 16, "shrinkA": 0, "shrinkB": 0},
    )


def _frame(axes: Axes, problem: RoutingProblem, points: Floats, language: str) -> None:
    aspect = 1.0
    if problem.coordinates is None:
        axes.set(xticks=[], yticks=[])
        sketch = Text("A sketch from the distances, not a map", "Un esquema según las distancias, no un mapa")
        axes.set_xlabel(localise(sketch, language))
    elif problem.metric in ("great-circle", "geo"):
        aspect = 1 / max(math.cos(math.radians(points[:, 1].mean())), 0.1)
        axes.set_xlabel(localise(Text("Longitude", "Longitud"), language))
        axes.set_ylabel(localise(Text("Latitude", "Latitud"), language))
    axes.set_aspect(aspect, adjustable="datalim")
    axes.margins(0.07)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9)
