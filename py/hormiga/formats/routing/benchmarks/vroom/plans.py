"""Plans in VROOM's terms: the `steps` of an input's vehicles, and the routes of an answer."""

from __future__ import annotations

import re
from collections.abc import Mapping

from hormiga.formats.parsing.records import Record, wrong
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem

Places = Mapping[tuple[str, str], int]  # by a task's type and id

_TYPES = ("start", "job", "pickup", "delivery", "break", "reload", "end")


def task_keys(problem: RoutingProblem) -> dict[int, tuple[str, int]]:
    """Each stop's type and id. Where the stops' own ids are not distinct whole numbers, their indices stand in."""
    kinds = dict.fromkeys(problem.stops.tolist(), "job")
    for pair in problem.pairs:
        kinds |= {pair.pickup: "pickup", pair.drop: "delivery"}
    found = {place: re.fullmatch(r"(?:pickup |delivery )?([0-9]{1,18})", problem.ids[place]) for place in kinds}
    keys = {place: (kinds[place], int(match[1])) for place, match in found.items() if match}
    return keys if len(set(keys.values())) == len(kinds) else {place: (kind, place) for place, kind in kinds.items()}


def task_places(problem: RoutingProblem) -> Places:
    """What an answer may call each stop: its key, or a job with the stop's own id."""
    own = {("job", problem.ids[stop]): stop for stop in problem.stops.tolist() if problem.partner[stop] < 0}
    return own | {(kind, str(key)): place for place, (kind, key) in task_keys(problem).items()}


def vehicle_ids(problem: RoutingProblem) -> list[int]:
    """Each vehicle type's id: its name where all names are whole numbers, else its number from 1."""
    names = [vehicle.name for vehicle in problem.fleet]
    numbered = all(re.fullmatch("[0-9]{1,18}", name) for name in names)
    return list(map(int, names)) if numbered else list(range(1, len(names) + 1))


def stops_of(record: Record, places: Places, depot: int | None = None) -> tuple[int, ...]:
    """The places that a record's steps visit. The checker finds the breaks and the times for itself."""
    stops = []
    for step in record.records("steps"):
        kind = step.text("type")
        if kind not in _TYPES:
            raise wrong(step.at("type"), kind, f"one of {', '.join(_TYPES)}", f"uno de {', '.join(_TYPES)}")
        if kind == "reload" and depot is not None:
            stops.append(depot)
        elif kind in ("job", "pickup", "delivery"):
            key = step.text("id" if "id" in step or "job" not in step else "job")
            if (kind, key) not in places:
                raise wrong(step.at("id"), key, f"a {kind} of this instance", f"un {kind} de esta instancia")
            stops.append(places[kind, key])
    return tuple(stops)


def starting_plan(vehicles: list[Record], places: Places) -> RoutingPlan | None:
    routes = [Route(stops_of(record, places), vehicle=vehicle) for vehicle, record in enumerate(vehicles)]
    used = tuple(route for route in routes if route.stops)
    return RoutingPlan(used) if used else None
