"""A route as its driver lives it, and the other facts that every export shares."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from hormiga.routing import roads
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RouteReport, RoutingReport, Visit
from hormiga.routing.unserved import unserved
from hormiga.text import Text, localise

Kind = Literal["start", "stop", "pickup", "drop", "reload", "break", "end"]
Amounts = tuple[float, ...]  # by load

KINDS: dict[Kind, Text] = {
    "start": Text("start", "salida"),
    "stop": Text("stop", "parada"),
    "pickup": Text("pickup", "recogida"),
    "drop": Text("drop", "entrega"),
    "reload": Text("reload", "recarga"),
    "break": Text("break", "descanso"),
    "end": Text("end", "fin"),
}
_SKIPPED = Text("Optional, and left out.", "Opcional, y se omite.")


@dataclass(frozen=True)
class Step:
    kind: Kind
    place: int | None  # None for a break, and for the start or end of a route that has no place for it
    arrival: float
    start: float
    departure: float
    on_board: Amounts  # on leaving
    driving: float = 0.0  # time, since the step before
    distance: float = 0.0  # since the place before
    unloaded: Amounts = ()
    collected: Amounts = ()
    order: int | None = None  # among the route's stops, from 1
    visit: Visit | None = None
    rest: int | None = None  # in the vehicle's `breaks`


def steps(problem: RoutingProblem, route: RouteReport) -> list[Step]:
    """From the start to the end. A break that is taken off duty comes before the one, or after the other."""
    calls, on_board = route.calls, route.on_board
    found = [Step("start", route.start, route.departure, route.departure, route.departure, on_board)]
    order = 0
    for leg, visit in enumerate([*calls, None]):
        driven = 0.0
        for rest in route.breaks:
            if rest.on_duty and (rest.position == visit.position if visit else rest.position > calls[-1].position):
                times = rest.start, rest.start, rest.start + rest.duration
                found.append(Step("break", None, *times, on_board, rest.driven - driven, rest=rest.index))
                driven = rest.driven
        way = route.drives[leg] - driven, route.legs[leg]
        if visit is None:
            found.append(Step("end", route.end, route.finish, route.finish, route.finish, on_board, *way))
            continue
        kind, on_board = _kind(problem, visit.index), visit.on_board
        order += kind != "reload"
        times = visit.arrival, visit.start, visit.departure
        handled = _handled(problem, visit)
        found.append(
            Step(kind, visit.index, *times, on_board, *way, *handled, None if kind == "reload" else order, visit)
        )
    for rest in (rest for rest in route.breaks if not rest.on_duty):
        early = rest.position == 0
        times = rest.start, rest.start, rest.start + rest.duration
        step = Step("break", None, *times, route.on_board if early else on_board, rest=rest.index)
        found.insert(rest.index if early else len(found), step)
    return found


def _kind(problem: RoutingProblem, place: int) -> Kind:
    if place in problem.depots:
        return "reload"
    if problem.is_pickup[place]:
        return "pickup"
    return "drop" if any(shipment.drop == place for shipment in problem.shipments) else "stop"


def _share(problem: RoutingProblem, visit: Visit) -> float:
    return visit.quantity / float(problem.demand[visit.index]) if problem.splittable[visit.index] else 1.0


def _handled(problem: RoutingProblem, visit: Visit) -> tuple[Amounts, Amounts]:
    """What leaves the vehicle at a visit, and what joins it."""
    place, share = visit.index, _share(problem, visit)
    shipped = problem.shipped[:, place]
    unloaded = problem.delivered[:, place] * share + (-shipped).clip(0)
    collected = problem.collected[:, place] * share + shipped.clip(0)
    return tuple((unloaded.round(9) + 0.0).tolist()), tuple((collected.round(9) + 0.0).tolist())


def loading_lists(problem: RoutingProblem, itinerary: list[Step]) -> list[list[Step]]:
    """For each trip, the stops whose goods are loaded at its start. The last to be delivered goes in first."""
    trips: list[list[Step]] = [[]]
    for step in itinerary:
        if step.kind == "reload":
            trips.append([])
        elif step.visit and problem.delivered[:, step.visit.index].any():
            trips[-1].append(step)
    return [trip[::-1] for trip in trips]


def left_out(problem: RoutingProblem, report: RoutingReport) -> dict[int, Text]:
    """Why each stop goes unserved, apart from those that another member of their family stands in for."""
    reasons = {stop: _SKIPPED for stop in report.unvisited if problem.family_of[stop] < 0}
    return dict(sorted((reasons | {stop.index: stop.reason for stop in unserved(problem, report)}).items()))


def route_title(problem: RoutingProblem, route: RouteReport, position: int, language: str) -> str:
    """`Route 2 · Van · Ana`."""
    vehicle, title = problem.fleet[route.vehicle], Text(f"Route {position + 1}", f"Ruta {position + 1}")
    return " · ".join(dict.fromkeys(filter(None, (localise(title, language), vehicle.name, vehicle.driver))))


def is_mapped(problem: RoutingProblem) -> bool:
    return problem.metric == "great-circle" and problem.coordinates is not None


def metres_per_unit(problem: RoutingProblem) -> float | None:
    """The length of the problem's unit of distance, where that is known."""
    usual = "km" if is_mapped(problem) and (problem.clock or problem.distances is None) else ""
    return {"km": 1000.0, "m": 1.0}.get(str(problem.source.get("distance_unit", usual)))


def has_distances(problem: RoutingProblem) -> bool:
    """False where the file gave only travel times, which then stand in for distances."""
    return problem.source.get("distance_unit") not in ("s", "min")


def clock_time(problem: RoutingProblem, time: float) -> str:
    """A time as a driver reads it: to the minute."""
    minute = problem.hour / 60
    return problem.moment(round(time / minute) * minute if problem.clock and time < float("inf") else time)


def credit(problem: RoutingProblem, language: str) -> str:
    """Whose map data went into the problem, if anyone's."""
    text = roads.credit(problem)
    return f"{localise(text, language)}, {roads.CREDIT_URL}" if text else ""
