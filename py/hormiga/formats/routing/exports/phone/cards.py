"""One route as plain data, which `sheet.js` shows. It holds nothing of the other routes."""

from __future__ import annotations

import math
import re
import time
import zlib
from collections.abc import Sequence

from hormiga.formats.routing.exports.itinerary import Step, clock_time, credit, is_mapped, loading_lists, steps
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RoutingReport
from hormiga.text import Json, Text, localise

VERSION = 1

_PHONE_HEADER = re.compile(r"(?i)phone|\bt[eé]l|m[oó]vil|mobile|\bcel|whatsapp|fone|handy|telem|contact")
_PHONE = re.compile(r"\+?\(?\d[\d ().-]{4,22}\d")
_TRAVEL_MODES = {"bicycle": "bicycling", "foot": "walking"}


def stop_key(problem: RoutingProblem, place: int) -> str:
    """Names a stop in a driver's ticks. It outlives changes to other rows, and tells nothing about the stop."""
    identity = f"{problem.ids[place]}\0{problem.names[place]}\0{problem.is_pickup[place]}"
    return f"{zlib.crc32(identity.encode(errors='replace')):08x}"


def card(problem: RoutingProblem, report: RoutingReport, position: int, language: str, site: str = "") -> Json:
    """`site` is the dispatcher's page, to which the ticks go back."""
    route, vehicle = report.routes[position], problem.fleet[report.routes[position].vehicle]
    itinerary = steps(problem, route)
    named = "".join(f" · {name}" for name in (vehicle.name, vehicle.driver) if name)
    loading = [
        [f"{step.order}. {_name(problem, step, language)}: {_amounts(problem, step.unloaded)}" for step in trip]
        for trip in loading_lists(problem, itinerary)
    ]
    document: Json = {
        "version": VERSION,
        "made": int(time.time() // 60),
        "language": language,
        "title": Text(f"Route {position + 1}{named}", f"Ruta {position + 1}{named}"),
        "site": site,
        "mode": _TRAVEL_MODES.get(vehicle.profile, "driving"),
        "credit": credit(problem, language),
        "warnings": [violation.message for violation in report.violations if violation.route == position],
        "steps": [],
    }
    for step in itinerary:
        if step.place is not None or step.kind == "break":
            listed = loading.pop(0) if step.kind in ("start", "reload") else []
            fields = _fields(problem, step, language) | {"load": listed}
            document["steps"].append({key: value for key, value in fields.items() if value})
        elif step.kind == "start":
            loading.pop(0)
    return localise(document, language)


def _name(problem: RoutingProblem, step: Step, language: str) -> str:
    if step.place is None:
        return "Descanso" if language == "es" else "Break"
    return problem.names[step.place] or localise(problem.label(step.place), language)


def _amounts(problem: RoutingProblem, amounts: Sequence[float]) -> str:
    return ", ".join(problem.amount(amount, load) for load, amount in enumerate(amounts) if amount)


def _fields(problem: RoutingProblem, step: Step, language: str) -> Json:
    leaves, place = clock_time(problem, step.departure), step.place
    fields: Json = {"name": _name(problem, step, language), "time": clock_time(problem, step.start)}
    if step.kind in ("break", "reload"):
        fields["tasks"] = [Text(f"Leave at {leaves}", f"Salga a las {leaves}")]
    if place is None:
        return fields
    if is_mapped(problem) and problem.coordinates is not None:
        fields["at"] = problem.coordinates[place, 1::-1].round(5).tolist()
    notes = [(title, cells[place]) for title, cells in problem.columns.items() if cells[place]]
    calls = [(title, cell) for title, cell in notes if _PHONE_HEADER.search(title) and _PHONE.fullmatch(cell)]
    fields |= {"phones": [cell for _, cell in calls], "notes": [note for note in notes if note not in calls]}
    if step.order:
        fields |= {"order": step.order, "key": stop_key(problem, place), "tasks": _tasks(problem, step, place)}
        fields["notes"] += _conditions(problem, place)
    return fields


def _tasks(problem: RoutingProblem, step: Step, place: int) -> list[Text]:
    partner = int(problem.partner[place])
    other = "" if partner < 0 else problem.names[partner] or problem.ids[partner]
    tasks = []
    if (amounts := _amounts(problem, step.unloaded)) or step.kind == "drop":
        origin = (f", from {other}", f", de {other}") if other else ("", "")
        tasks.append(Text(f"Deliver {amounts}".strip() + origin[0], f"Entregar {amounts}".strip() + origin[1]))
    if (amounts := _amounts(problem, step.collected)) or step.kind == "pickup":
        target = (f", for {other}", f", para {other}") if other else ("", "")
        tasks.append(Text(f"Collect {amounts}".strip() + target[0], f"Recoger {amounts}".strip() + target[1]))
    return tasks


def _conditions(problem: RoutingProblem, place: int) -> list[tuple[Text, str]]:
    spans = (
        f"{clock_time(problem, early) if early else '…'}–{clock_time(problem, late) if late < math.inf else '…'}"
        for early, late in problem.windows_of(place)
        if early or late < math.inf
    )
    said = (Text("Open", "Horario"), ", ".join(spans)), (Text("Needs", "Requiere"), ", ".join(problem.needs[place]))
    return [(title, text) for title, text in said if text]
