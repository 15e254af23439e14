"""Routes in words, tables and rows."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hormiga.routing.check import RouteReport, RoutingReport, Visit
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Text, join
from hormiga.views.view import Block, Row, Table, amount, counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ROUNDINGS = {
    "exact": Text("distances are not rounded", "las distancias no se redondean"),
    "round": Text("each leg to the nearest whole number", "cada tramo al entero más cercano"),
    "trunc1": Text("each leg cut to one decimal", "cada tramo truncado a un decimal"),
    "ceil": Text("each leg up to a whole number", "cada tramo al entero superior"),
}
_DISTANCE = Text("Distance", "Distancia")


def headline(problem: RoutingProblem) -> Text:
    size = counted(len(problem.stops), Text("stop", "parada"), Text("stops", "paradas"))
    rule = _ROUNDINGS[problem.rounding]
    return Text(
        f"{size}, objective {problem.objective}, rounding {problem.rounding} ({rule})",
        f"{size.es}, objetivo {problem.objective}, redondeo {problem.rounding} ({rule.es})",
    )


def totals(problem: RoutingProblem, report: RoutingReport) -> Text:
    cost = amount(report.cost)
    parts = [Text(f"cost {cost}", f"costo {cost}")]
    parts.append(counted(report.vehicles, Text("vehicle", "vehículo"), Text("vehicles", "vehículos")))
    distance = amount(report.distance) + (" km" if problem.metric == "great-circle" else "")
    if distance != cost:
        parts.append(Text(f"distance {distance}", f"distancia {distance}"))
    if problem.objective == "longest":
        longest = _moment(problem, report.longest)
        parts.append(Text(f"longest route {longest}", f"ruta más larga {longest}"))
    return join(", ", parts)


def blocks(problem: RoutingProblem, report: RoutingReport) -> list[Block]:
    routes = [route for route in report.routes if route.visits]
    found: list[Block] = [_table(problem, routes)] if routes else []
    if skipped := [_name(problem, stop) for stop in report.unvisited if problem.family_of[stop] < 0]:
        found.append(join(": ", (Text("Left out", "Sin visitar"), ", ".join(skipped))))
    return found


def measures(problem: RoutingProblem, report: RoutingReport) -> dict[Text, tuple[float, str]]:
    return {
        Text("Vehicles", "Vehículos"): (report.vehicles, str(report.vehicles)),
        _DISTANCE: (report.distance, amount(report.distance)),
        Text("Time", "Tiempo"): (report.time, _moment(problem, report.time)),
        Text("Profit", "Ganancia"): (report.profit, amount(report.profit)),
    }


def rows(problem: RoutingProblem, report: RoutingReport) -> list[Row]:
    """The visits in driving order, then the stops that have none."""

    def row(stop: int, visit: Visit | None = None, route: int = 0, order: int = 0, vehicle: int = 0) -> Row:
        place: Row = {}
        if problem.coordinates is not None:
            axes = ("lon", "lat") if problem.metric == "great-circle" else ("x", "y")
            place = dict(zip(axes, problem.coordinates[stop].tolist(), strict=False))
        own: Row = {
            "route": route or None,
            "vehicle": _vehicle(problem, vehicle) if visit else None,
            "order": order or None,
            "index": stop,
            "id": problem.ids[stop],
            "name": _name(problem, stop),
            **{key: getattr(visit, key, None) for key in ("arrival", "start", "quantity")},
            **place,
        }
        return own | {header: cells[stop] for header, cells in problem.columns.items() if header not in own}

    driven = enumerate((route for route in report.routes if route.visits), 1)
    visits = [
        row(visit.index, visit, number, order, route.vehicle)
        for number, route in driven
        for order, visit in enumerate(route.visits, 1)
    ]
    return visits + [row(stop) for stop in report.unvisited]


def draw(axes: Axes, problem: RoutingProblem, report: RoutingReport | None, language: str) -> None:
    from hormiga.views.route_map import draw_map

    draw_map(axes, problem, report, language)


def _name(problem: RoutingProblem, place: int) -> str:
    return problem.names[place] or problem.ids[place]


def _vehicle(problem: RoutingProblem, vehicle: int) -> str:
    return problem.fleet[vehicle].name or str(vehicle + 1)


def _moment(problem: RoutingProblem, time: float) -> str:
    return problem.moment(round(time) if problem.clock else time)


def _table(problem: RoutingProblem, routes: list[RouteReport]) -> Table:
    timed = bool(problem.features & {"windows", "durations", "shift", "objective-longest"})

    def stop(visit: Visit) -> str:
        when = f"{_moment(problem, visit.start)} " if timed and problem.clock else ""
        share = "" if visit.quantity == problem.demand[visit.index] else f" ({amount(visit.quantity)})"
        return f"{when}{_name(problem, visit.index)}{share}"

    columns: dict[str, list[str]] = {Text("Route", "Ruta"): [str(at) for at, _ in enumerate(routes, 1)]}
    if len(problem.fleet) > 1:
        columns[Text("Vehicle", "Vehículo")] = [_vehicle(problem, route.vehicle) for route in routes]
    words = list(range(1, len(columns)))
    if problem.demand.any():
        columns[Text("Load", "Carga")] = [amount(route.load) for route in routes]
    columns[_DISTANCE] = [amount(route.distance) for route in routes]
    if timed:
        columns[Text("Leaves", "Sale")] = [_moment(problem, route.departure) for route in routes]
        columns[Text("Ends", "Termina")] = [_moment(problem, route.finish) for route in routes]
    separator = ", " if any(problem.names) or problem.clock or problem.split else " "
    columns[Text("Stops", "Paradas")] = [separator.join(map(stop, route.visits)) for route in routes]
    return Table(list(columns), list(zip(*columns.values(), strict=True)), left=[*words, len(columns) - 1])
