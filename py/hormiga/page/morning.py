"""What a dispatcher is asked after a sheet opens: only what the sheet leaves out, each with a sensible answer."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hormiga.doubts import Doubt
from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets.review import NO_CAPACITY, review
from hormiga.formats.tables.cells import decimal_mark, is_ambiguous, parse_number, parse_time, split_amount
from hormiga.formats.tables.headers import parse_title
from hormiga.formats.tables.times import parse_moment
from hormiga.page import Calls, instance_of, routing_of, usual
from hormiga.routing.problem import NOWHERE, RoutingProblem, VehicleType
from hormiga.routing.roads.straight import PACES, pace_of, suited_pace, with_pace
from hormiga.text import InputError, Json, Text

START = 8 * 60
SERVICE = 5.0
_HEAD_START = 90  # minutes to spare on the way to the earliest deadline, since other stops share it
_WORKING_DAY = 8 * 60


def prepare(
    instance: Json,
    memories: Sequence[Json] = (),
    before: Json | None = None,
    most: bool = True,
    omitted: Sequence[int] = (),
) -> Json:
    """A sheet's instance with its gaps filled in, what to ask, and whether one of the `memories` was used.

    `before` is the work that the same sheet gave when it was last read, as `instance` and `asked`: its answers and
    rules are kept. `omitted` lists the lines that the user has left out.
    """
    problem = routing_of(instance)
    asked = _questions(problem)
    if most and problem.depots:
        problem = replace(problem, serve="most")
    if before:
        problem = _with_rules(problem, routing_of(before["instance"]))
    memory = remember(before["instance"], before["asked"]) if before else usual.of_same_depot(problem, memories)
    answers = dict(memory["answers"]) if memory else {}
    plain = problem
    if memory and _has_no_fleet(problem):
        problem = usual.with_fleet(problem, memory, same_sheet=bool(before))
        notes = (note for note in review(problem).notes if not note.startswith(NO_CAPACITY))
        problem = replace(problem, notes=tuple(note.question if isinstance(note, Doubt) else note for note in notes))
    recalled = problem.fleet != plain.fleet or any(question["id"] in answers for question in asked)
    wanted = {question["id"] for question in asked}
    if "pace" in wanted and not before:
        problem = with_pace(problem, answers.get("pace") or suited_pace(problem))
    if "service" in wanted:
        problem = _with_service(problem, answers.get("service", SERVICE))
    if problem.clock and not problem.hours[0].all():
        problem = _with_first_start(problem, answers.get("start"))
    if omitted:
        lines = ", ".join(map(str, omitted))
        note = Text(f"You left out these lines of the sheet: {lines}.", f"Omitió estas líneas de la hoja: {lines}.")
        problem = replace(problem, notes=(*problem.notes, note))
    return {"instance": instance_of(problem), "asked": asked, "recalled": recalled and not before}


def answer(instance: Json, question: Json, text: str) -> Json:
    """The instance with one answer, as it was typed."""
    problem, text = routing_of(instance), text.strip()
    match question["id"]:
        case "count":
            problem = replace(problem, fleet=(replace(problem.fleet[0], count=_count(text)),))
        case "capacity":
            limits = problem.capacities[:, 0].tolist()
            limits[question["load"]] = _capacity(text, question["name"])
            vehicle = replace(problem.fleet[0], capacity=limits[0], more_capacity=tuple(limits[1:]))
            problem = replace(problem, fleet=(vehicle,))
        case "start":
            problem = _with_start(problem, _time_of_day(text))
        case "pace":
            problem = with_pace(problem, text)
        case _:
            problem = _with_service(problem, _minutes(text))
    return instance_of(problem)


def remember(instance: Json, asked: Sequence[Json]) -> Json:
    """What tomorrow's sheet may take from today's work. An answer that was only our guess is guessed again."""
    problem, wanted = routing_of(instance), {question["id"] for question in asked}
    answers: Json = {}
    if "start" in wanted and (start := float(problem.hours[0].min())) != _guess_start(problem):
        answers["start"] = start
    if "service" in wanted and (service := _usual_service(problem)) != SERVICE:
        answers["service"] = service
    if "pace" in wanted and pace_of(problem) not in (None, suited_pace(problem)):
        answers["pace"] = pace_of(problem)
    return {"base": usual.base_of(problem), "answers": answers}


def _questions(problem: RoutingProblem) -> list[Json]:
    asked: list[Json] = []
    if all(vehicle.count is None for vehicle in problem.fleet):
        asked.append({"id": "count"})
    carried = np.asarray((problem.demands + problem.collect).any(axis=1) & np.isinf(problem.capacities).all(axis=1))
    asked += [
        {"id": "capacity", "load": load, "name": name}
        for load, name in enumerate(usual.load_names(problem))
        if carried[load]
    ]
    if problem.clock and not problem.hours[0].any():
        asked.append({"id": "start"})
    timed = any(fate.field in ("service", "setup") for fate in problem.fates) or problem.service.any()
    if problem.clock and not timed:
        asked.append({"id": "service"})
    straight = problem.metric == "great-circle" and problem.distances is None and problem.durations is None
    if straight and "speed" not in problem.options:
        asked.append({"id": "pace", "speeds": PACES})
    return asked


def _has_no_fleet(problem: RoutingProblem) -> bool:
    return all(v == VehicleType(v.name, depot=v.depot, start=v.start, end=v.end) for v in problem.fleet) and not any(
        fate.sheet for fate in problem.fates
    )


def _with_rules(problem: RoutingProblem, old: RoutingProblem) -> RoutingProblem:
    """The rules that the user chose for an earlier reading, and its roads if no place has moved."""
    problem = replace(problem, objective=old.objective, split=old.split, open_routes=old.open_routes)
    problem = replace(problem, serve="most" if problem.priority.any() else old.serve)
    if problem.speed and old.speed:
        problem = replace(problem, speed=old.speed)
    unmoved = old.coordinates is not None and np.array_equal(old.coordinates, np.asarray(problem.coordinates))
    if unmoved and problem.distances is None and problem.durations is None:
        problem = replace(problem, distances=old.distances, durations=old.durations, speed=old.speed, roads=old.roads)
    return problem


def _guess_start(problem: RoutingProblem) -> float:
    """08:00, or the half hour that leaves time for the earliest deadline and for a day's work."""
    depots, stops = np.array(problem.depots, dtype=np.intp), problem.stops
    drive = problem.travel_time(depots[:, None], stops).min(axis=0) if len(depots) else np.zeros(len(stops))
    deadlines = problem.close[stops] - np.where(np.isfinite(drive), drive, 0) - _HEAD_START
    latest = min(START, deadlines.min(initial=math.inf), problem.hours[1].min() - _WORKING_DAY)
    return max(30.0 * math.floor(latest / 30), 0.0)


def _with_first_start(problem: RoutingProblem, start: float | None) -> RoutingProblem:
    """No vehicle leaves at midnight for want of a time: one without hours starts with the earliest that has them."""
    opens = problem.hours[0]
    if not opens.any():
        fits = start is not None and start < problem.hours[1].min()
        return _with_start(problem, start if start is not None and fits else _guess_start(problem))
    start = float(opens[opens > 0].min())
    if start >= problem.hours[1][opens == 0].min():
        return problem
    fleet = tuple(v if time else replace(v, open=start) for v, time in zip(problem.fleet, opens, strict=True))
    en = f"Vehicles with no start time leave from {problem.moment(start)}, like the earliest of the others."
    es = f"Los vehículos sin hora de inicio salen desde las {problem.moment(start)}, como el primero de los demás."
    return replace(problem, fleet=fleet, notes=(*problem.notes, Text(en, es)))


def _with_start(problem: RoutingProblem, start: float) -> RoutingProblem:
    """The time goes to the depots, which every method understands, and to the vehicles that start elsewhere."""
    opens, starts = problem.open.copy(), problem.starts.tolist()
    opens[[place for place in starts if place in problem.depots]] = start
    own = (place == NOWHERE or place not in problem.depots for place in starts)
    fleet = tuple(replace(v, open=start) if it or v.open else v for v, it in zip(problem.fleet, own, strict=True))
    return replace(problem, open=opens, fleet=fleet)


def _usual_service(problem: RoutingProblem) -> float:
    times, counts = np.unique(problem.service[problem.stops], return_counts=True)
    return float(times[counts.argmax()]) if len(times) else SERVICE


def _with_service(problem: RoutingProblem, minutes: float) -> RoutingProblem:
    """A stop that has been given a time of its own keeps it."""
    alike = problem.service == (_usual_service(problem) if len(problem.stops) else 0)
    alike[list(problem.depots)] = False
    return replace(problem, service=np.where(alike, minutes, problem.service))


def _refusal(text: str, en: str, es: str) -> InputError:
    return InputError(Text(f"{quoted(text)} is not {en}.", f"{quoted(text)} no es {es}."))


def _number(text: str) -> float | None:
    return parse_number(text, decimal_mark(text) or ".")


def _count(text: str) -> int | None:
    if not text:
        return None
    if (count := _number(text)) is None or not 1 <= count < 2**31 or not count.is_integer():
        en = "a number of vehicles. Write a whole number from 1, or nothing for as many as needed"
        raise _refusal(text, en, "un número de vehículos. Escriba un entero desde 1, o nada para los que hagan falta")
    return int(count)


def _capacity(text: str, load: str) -> float:
    if not text:
        return math.inf
    digits, unit = split_amount(text)
    if unit and unit is parse_title(load).unit:
        text = digits
    if is_ambiguous(text):
        raise _refusal(text, "clear. Leave out the thousands separator", "claro. Quite el separador de miles")
    if (capacity := _number(text)) is None or capacity <= 0:
        en = "a capacity. Write a number above 0 in the sheet's own unit, or nothing for no limit"
        raise _refusal(text, en, "una capacidad. Escriba un número mayor que 0 en la unidad de la hoja, o nada")
    return capacity


def _time_of_day(text: str) -> float:
    """7, 730, 7.30, 7:30 and 7:30 PM."""
    bare = text.replace(".", "").replace(",", "")
    if bare.isdecimal() and len(bare) <= 4 and (len(bare) > 2 or bare == text):
        text = f"{bare[:-2]}:{bare[-2:]}" if len(bare) > 2 else f"{bare}:00"
    moment = parse_moment(text)
    if moment is None or moment.minutes is None or moment.minutes >= 24 * 60:
        raise _refusal(text, "a time of day. Write it like 7:30", "una hora del día. Escríbala como 7:30")
    return moment.minutes


def _minutes(text: str) -> float:
    minutes = _number(text) if (time := parse_time(text)) is None else time
    if minutes is None or minutes < 0:
        raise _refusal(text, "a number of minutes. Write it like 5", "un número de minutos. Escríbalo como 5")
    return minutes


CALLS: Calls = (prepare, answer, remember, usual.drivers, usual.regulars, usual.keep_drivers)
