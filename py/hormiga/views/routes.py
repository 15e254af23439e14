"""Routes in words, tables and rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hormiga.routing import roads
from hormiga.routing.changes import changes
from hormiga.routing.problem import FEATURES, RoutingProblem
from hormiga.routing.report import RouteReport, RoutingReport, Visit
from hormiga.routing.result import rules_checked
from hormiga.routing.unserved import unserved
from hormiga.text import Text, join
from hormiga.views.view import Block, Bullets, Row, Table, amount, counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FRONT = Text("the plans that no other beats", "los planes que ningún otro supera")
LEADS_WITH_FRONT = True

_ROUNDINGS = {
    "exact": Text("distances are not rounded", "las distancias no se redondean"),
    "round": Text("each leg to the nearest whole number", "cada tramo al entero más cercano"),
    "trunc1": Text("each leg cut to one decimal", "cada tramo truncado a un decimal"),
    "ceil": Text("each leg up to a whole number", "cada tramo al entero superior"),
}
_DISTANCE, _DRIVING = Text("Distance", "Distancia"), Text("Driving", "Conducción")
_TIME_UNITS = ("s", "min")  # of the "distances" of a file that gives only travel times
_TIMED = frozenset({"windows", "durations", "shift", "objective-longest", "vehicle-hours", "breaks", "release"})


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
    distance, title = f"{amount(report.distance)} {_unit(problem)}".strip(), _distance_title(problem)
    if distance != cost:
        parts.append(Text(f"{title.lower()} {distance}", f"{title.es.lower()} {distance}"))
    if problem.objective == "longest":
        longest = _moment(problem, report.longest)
        parts.append(Text(f"longest route {longest}", f"ruta más larga {longest}"))
    if report.missing:
        parts.append(
            counted(
                len(report.missing),
                Text("stop unserved", "parada sin atender"),
                Text("stops unserved", "paradas sin atender"),
            )
        )
    return join(", ", parts)


def blocks(problem: RoutingProblem, report: RoutingReport, front: Sequence[RoutingReport]) -> list[Block]:
    routes = [route for route in report.routes if route.visits]
    found: list[Block] = [_table(problem, routes)] if routes else []
    if changed := [change.message for change in changes(problem, report)]:
        found += ["", Text("Changes:", "Cambios:"), Bullets(changed)]
    return [*found, "", _front(problem, front)] if front else found


def omissions(problem: RoutingProblem, report: RoutingReport) -> list[Block]:
    found: list[Block] = []
    owed = unserved(problem, report)
    if skipped := [stop for stop in report.unvisited if problem.optional[stop] and problem.family_of[stop] < 0]:
        names = ", ".join(_name(problem, stop) for stop in skipped)
        found.append(Text(f"Optional, and left out: {names}", f"Opcionales sin visitar: {names}"))
    if owed:
        reasons = [join(": ", (_name(problem, stop.index), stop.reason)) for stop in owed]
        found += ["", Text("Unserved:", "Sin atender:"), Bullets(reasons)]
    return found


def credit(problem: RoutingProblem) -> Text | None:
    return roads.credit(problem)


def rules(problem: RoutingProblem) -> list[Text]:
    if problem.serve == "most":
        served = Text("each stop served in full or not at all", "cada parada atendida del todo o nada")
    else:
        served = Text("every required stop served", "cada parada obligatoria atendida")
    return [served, *(FEATURES[feature] for feature in rules_checked(problem))]


def measures(problem: RoutingProblem, report: RoutingReport) -> dict[Text, float]:
    return {
        Text("Vehicles", "Vehículos"): report.vehicles,
        _distance_title(problem): report.distance,
        Text("Time", "Tiempo"): report.time,
        Text("Profit", "Ganancia"): report.profit,
    }


def rows(problem: RoutingProblem, report: RoutingReport) -> list[Row]:
    """The visits and reloads in driving order, then the stops that have none."""

    reasons = {stop.index: str(stop.reason) for stop in unserved(problem, report)}

    def row(stop: int, visit: Visit | None = None, route: int = 0, order: int = 0, vehicle: int = 0) -> Row:
        place: Row = {}
        if problem.coordinates is not None:
            axes = ("lon", "lat") if problem.metric == "great-circle" else ("x", "y")
            place = dict(zip(axes, problem.coordinates[stop].tolist(), strict=False))
        own: Row = {
            "route": route or None,
            "vehicle": problem.vehicle_name(vehicle) if visit else None,
            "order": order or None,
            "index": stop,
            "id": problem.ids[stop],
            "name": _name(problem, stop),
            **{key: getattr(visit, key, None) for key in ("arrival", "start", "departure", "quantity")},
            **({"reason": reasons.get(stop)} if reasons else {}),
            **place,
        }
        return own | {header: cells[stop] for header, cells in problem.columns.items() if header not in own}

    driven = enumerate((route for route in report.routes if route.visits), 1)
    visits = [
        row(visit.index, visit, number, order, route.vehicle)
        for number, route in driven
        for order, visit in enumerate(route.calls, 1)
    ]
    return visits + [row(stop) for stop in report.unvisited]


def draw(axes: Axes, problem: RoutingProblem, report: RoutingReport | None, language: str) -> None:
    from hormiga.views.route_map import draw_map

    draw_map(axes, problem, report, language)


def _name(problem: RoutingProblem, place: int) -> str:
    return problem.names[place] or problem.ids[place]


def _vehicle(problem: RoutingProblem, vehicle: int) -> str:
    name, driver = problem.vehicle_name(vehicle), problem.fleet[vehicle].driver
    return f"{name} ({driver})" if driver not in ("", name) else name


def _moment(problem: RoutingProblem, time: float) -> str:
    """A clock shows whole minutes."""
    minute = problem.hour / 60
    return problem.moment(round(time / minute) * minute if problem.clock else time)


def _unit(problem: RoutingProblem) -> str:
    return str(problem.source.get("distance_unit", "km" if problem.metric == "great-circle" else ""))


def _distance_title(problem: RoutingProblem) -> Text:
    return _DRIVING if _unit(problem) in _TIME_UNITS else _DISTANCE


def _table(problem: RoutingProblem, routes: list[RouteReport]) -> Table:
    """A route's load is the most that it has on board."""
    timed = bool(problem.features & _TIMED)
    columns: dict[str, Sequence[str]] = {Text("Route", "Ruta"): [str(at) for at, _ in enumerate(routes, 1)]}
    if len(problem.fleet) > 1 or problem.fleet[0].driver:
        columns[Text("Vehicle", "Vehículo")] = [_vehicle(problem, route.vehicle) for route in routes]
    words = list(range(1, len(columns)))
    for load, name in enumerate(problem.loads):
        if any(route.peak[load] for route in routes):
            name = name.removeprefix("load ")
            title = Text(f"Load {name}".strip(), f"Carga {name}".strip())
            columns[title] = [amount(route.peak[load]) for route in routes]
    columns[_distance_title(problem)] = [amount(route.distance) for route in routes]
    if timed:
        columns[Text("Leaves", "Sale")] = [_moment(problem, route.departure) for route in routes]
        columns[Text("Ends", "Termina")] = [_moment(problem, route.finish) for route in routes]
    days = [_day(problem, route, timed and problem.clock) for route in routes]
    separator = ", " if any(problem.names) or any(" " in event for day in days for event in day) else " "
    columns[Text("Stops", "Paradas")] = [join(separator, day) for day in days]
    return Table(list(columns), list(zip(*columns.values(), strict=True)), left=[*words, len(columns) - 1])


def _front(problem: RoutingProblem, front: Sequence[RoutingReport]) -> Table:
    lines = [
        [str(at), str(plan.vehicles), amount(plan.distance), _moment(problem, plan.time), amount(plan.profit)]
        for at, plan in enumerate(front, 1)
    ]
    return Table([Text("Front", "Frente"), *measures(problem, front[0])], lines, left=())


def _day(problem: RoutingProblem, route: RouteReport, with_times: bool) -> list[str]:
    """A route's stops and, in brackets, what else happens on it, in order."""
    events: list[tuple[float, float, str]] = []  # position, time, words
    for rest in route.breaks:
        words = Text("[break]", "[descanso]") if rest.on_duty else Text("[break off duty]", "[descanso fuera de ruta]")
        events.append((rest.position - 0.5, rest.start, words))
    for visit in route.reloads:
        events.append((visit.position, visit.start, Text("[reload]", "[recarga]")))
    for visit in route.visits:
        name: str = _name(problem, visit.index)
        if with_times and name.isdecimal():
            name = f"#{name}"
        if problem.partner[visit.index] >= 0:
            role = Text("pickup", "recoge") if problem.is_pickup[visit.index] else Text("drop", "entrega")
            name = name if name.endswith(role) else join("", (name, " (", role, ")"))
        elif visit.quantity != problem.demand[visit.index]:
            name = f"{name} ({amount(visit.quantity)})"
        events.append((visit.position, visit.start, name))
    events.sort(key=lambda event: event[:2])
    day = [join(" ", (_moment(problem, time), what)) if with_times else what for _, time, what in events]
    if len(problem.depots) > 1:
        ends = ((route.start, 0, Text("from", "desde")), (route.end, len(day) + 1, Text("to", "hasta")))
        for place, at, word in ends:
            if place is not None and (at == 0 or place != route.start):
                day.insert(at, join("", ("[", word, " ", _name(problem, place), "]")))
    return list(day)
