"""The changes that a user can ask for on top of any routing file: its objective, rounding, fleet and size."""

from __future__ import annotations

import dataclasses
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from hormiga.routing.family_vrp import family_vrp
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.routing.subset import subset
from hormiga.routing.views import folded
from hormiga.text import InputError, Text, number

_SWITCHES = ("split", "open_routes", "optional")
_CHOICES = ("objective", "rounding", "serve", "collections")
_OPTIONS = (*_CHOICES, "vehicles", "capacity", "shift", "speed", "first", "family_vrp", "now", "out", *_SWITCHES)
_UNLIMITED = ("unlimited", "none", "inf", "ilimitado")
_DECIMAL = r"(\d{1,9}(?:[.,]\d{1,9})?)"
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")
_UNITS = re.compile(rf"(?:{_DECIMAL}\s*h(?:ours?|oras?|rs?)?)?\s*(?:{_DECIMAL}\s*(?:m|mins?|minutes?|minutos?)?)?")


def apply_options(problem: RoutingProblem, **options: Any) -> RoutingProblem:
    """A copy of `problem` with `options`, given as values or as text. An option that is None changes nothing."""
    options = {key: value for key, value in options.items() if value is not None}
    for key in sorted(options.keys() - set(_OPTIONS)):
        en = f'The option "{key}" does not apply to a routing problem. Leave it out.'
        raise InputError(Text(en, f'La opción "{key}" no se aplica a un problema de rutas. Omítala.'))
    if "first" in options:
        problem = _first_stops(problem, _count("first", options["first"]))
    if "family_vrp" in options:
        problem = family_vrp(problem, _count("family_vrp", options["family_vrp"], least=0))
    changes: dict[str, Any] = {key: options[key] for key in _CHOICES if key in options}
    changes |= {key: _switch(key, options[key]) for key in _SWITCHES if key in options}
    if "optional" in changes:
        changes["optional"] = np.isin(np.arange(problem.size), problem.stops) & changes["optional"]
    if "speed" in options:
        changes["speed"] = _speed(problem, options["speed"])
    changes["fleet"] = _fleet(problem, options)
    in_minutes = problem.clock or problem.hour != 60 or problem.speed or "speed" in options
    shift = str(options.get("shift", "")).lower()
    if re.search("[:hm]", shift) and not (in_minutes or _is_unlimited(shift)):
        length = number(changes["fleet"][0].shift)
        en = f"The working day was read as {length} of the file's time units, taking them to be minutes."
        es = f"La jornada se leyó como {length} unidades de tiempo del archivo, suponiendo que son minutos."
        changes["notes"] = (*problem.notes, Text(en, es))
    problem = _noting_free_loads(dataclasses.replace(problem, **changes), options)
    names_vans = "vehicles" in options and any((*problem.vehicle, *problem.usual))
    return _rest_of_day(problem, options) if names_vans or options.keys() & {"now", "out"} else problem


def _rest_of_day(problem: RoutingProblem, options: dict[str, Any]) -> RoutingProblem:
    from hormiga.routing.day import progress, vans

    now = time_of_day(problem, options["now"]) if "now" in options else None
    problem, plan = vans.named_by_stops(problem), RoutingPlan()
    if now is not None:
        problem = progress.as_reported(problem)
    out = options.get("out", ())
    named = [vans.find(problem, str(name).strip()) for name in (out.split(",") if isinstance(out, str) else out)]
    absent = [index for index, vehicle in enumerate(problem.fleet) if vehicle.count == 0 and now is not None]
    for index in sorted({*named, *absent}):
        problem, _ = progress.take_out(problem, plan, index)
    return problem if now is None else progress.from_now(problem, plan, now)[0]


def time_of_day(problem: RoutingProblem, value: object) -> float:
    """A time such as "11:00", or "11" where the problem has a clock, in the problem's own unit."""
    text = str(value).strip().lower()
    time = minutes(re.sub(r"\s*[ap]\.?m\.?$", "", text))
    if time is None:
        raise _refusal("now", value, "a time such as 11:00", "una hora como 11:00")
    if not re.search("[:hm]", text) and not (problem.clock and time <= 24):
        return time
    time *= 1 if re.search("[:h]", text) else 60
    if half := re.search(r"([ap])\.?m", text):
        time = time % 720 + 720 * (half[1] == "p")
    return time * problem.hour / 60


def _noting_free_loads(problem: RoutingProblem, options: dict[str, Any]) -> RoutingProblem:
    """One capacity given for several loads limits only one of them, which must not pass in silence."""
    free = [
        name or str(load + 1) for load, name in enumerate(problem.loads) if np.isinf(problem.capacities[load]).all()
    ]
    if "capacity" not in options or len(free) in (0, len(problem.loads)):
        return problem
    names, example = ", ".join(free), ",".join(f"{name}=10" for name in problem.loads)
    en = f"There is no capacity for {names}. To limit each load, give the capacity like {example}."
    es = f"No hay capacidad para {names}. Para limitar cada carga, indique la capacidad como {example}."
    return dataclasses.replace(problem, notes=(*problem.notes, Text(en, es)))


def minutes(text: str) -> float | None:
    """A time or a duration such as "8:30", "8h", "7h30" or "450", in minutes; None if it is not one."""
    text = text.strip().lower()
    if match := _CLOCK.fullmatch(text):
        return int(match[1]) * 60 + int(match[2]) + int(match[3] or 0) / 60
    if len(text) < 60 and (match := _UNITS.fullmatch(text)) and text:
        hours, rest = (float((part or "0").replace(",", ".")) for part in match.groups())
        return hours * 60 + rest
    return None


def _fleet(problem: RoutingProblem, options: dict[str, Any]) -> tuple[VehicleType, ...]:
    fleet = problem.fleet
    changes: dict[str, Any] = {}
    if "vehicles" in options:
        changes["count"] = None if _is_unlimited(options["vehicles"]) else _count("vehicles", options["vehicles"])
        if changes["count"] and len(fleet) > 1:
            raise InputError(
                Text(
                    f"There are {len(fleet)} vehicle types or depots, so one number of vehicles is ambiguous. "
                    "Give each type its count, in the file or in the fleet table.",
                    f"Hay {len(fleet)} tipos de vehículo o depósitos, así que un solo número de vehículos es ambiguo. "
                    "Indique la cantidad de cada tipo, en el archivo o en la tabla de la flota.",
                )
            )
    if "shift" in options:
        changes["shift"] = _shift(options["shift"], problem.hour)
    if "capacity" not in options:
        return tuple(dataclasses.replace(vehicle, **changes) for vehicle in fleet)
    capacities = problem.capacities.copy()
    for load, capacity in _capacities(problem, options["capacity"]).items():
        capacities[load] = math.inf if _is_unlimited(capacity) else _positive("capacity", capacity)
    return tuple(
        dataclasses.replace(vehicle, capacity=first, more_capacity=tuple(more), **changes)
        for vehicle, (first, *more) in zip(fleet, capacities.T.tolist(), strict=True)
    )


def _capacities(problem: RoutingProblem, value: object) -> dict[int, object]:
    """By load, from `1000`, `"kg=1000, pallets=5"`, a dict like that, or a list. A bare number is the first load's."""
    if isinstance(value, str) and re.search("[=:]", value):
        pairs = [re.split("[=:]", part, maxsplit=1) for part in re.split("[,;]", value) if part.strip()]
        value = {pair[0]: pair[-1] for pair in pairs}
    names = [folded(name) for name in problem.loads]
    if isinstance(value, Mapping):
        if all(folded(str(name)) in names for name in value):
            return {names.index(folded(str(name))): amount for name, amount in value.items()}
    elif not isinstance(value, list | tuple | np.ndarray):
        return dict.fromkeys(range(len(names) if _is_unlimited(value) else 1), value)
    elif len(value) == len(names):
        return dict(enumerate(value))
    if not all(names):
        count = len(names)
        raise _refusal("capacity", value, f"a number, or a list of {count}", f"un número, o una lista de {count}")
    example = ",".join(f"{name}=10" for name in problem.loads)
    raise _refusal("capacity", value, f"a number, or like {example}", f"un número, o como {example}")


def _first_stops(problem: RoutingProblem, count: int) -> RoutingProblem:
    """The first `count` stops, with the other ends of their shipments: how Solomon's smaller instances are made."""
    dropped = set(problem.stops[count:].tolist()) - set(problem.partner[problem.stops[:count]].tolist())
    dropped |= {shipment.pickup for shipment in problem.shipments if shipment.drop in dropped} - {
        *problem.starts.tolist(),
        *problem.ends.tolist(),
    }
    return subset(problem, [place for place in range(problem.size) if place not in dropped])


def _refusal(option: str, value: Any, en: str, es: str) -> InputError:
    return InputError(
        Text(f'The option {option} must be {en}, not "{value}".', f'La opción {option} debe ser {es}, no "{value}".')
    )


def _is_unlimited(value: Any) -> bool:
    return str(value).strip().lower() in _UNLIMITED


def _float(value: Any) -> float:
    try:
        return float(str(value))
    except ValueError:
        return math.nan


def _positive(option: str, value: Any) -> float:
    if not 0 < _float(value) < math.inf:
        raise _refusal(option, value, "a number above 0", "un número mayor que 0")
    return _float(value)


def _count(option: str, value: Any, least: int = 1) -> int:
    if not (least <= _float(value) < 2**31 and _float(value).is_integer()):
        en, es = (', or "unlimited"', ', o "unlimited"') if option == "vehicles" else ("", "")
        raise _refusal(option, value, f"a whole number from {least}{en}", f"un número entero desde {least}{es}")
    return int(_float(value))


def _switch(option: str, value: Any) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "false", "1", "0"):
        raise _refusal(option, value, "true or false", "true o false")
    return word in ("true", "1")


def _shift(value: Any, hour: float) -> float:
    length = math.inf if _is_unlimited(value) else minutes(str(value)) or _float(value)
    if not length > 0:
        raise _refusal("shift", value, "a duration such as 8h, 7:30 or 450", "una duración como 8h, 7:30 o 450")
    return length * (hour / 60) if re.search("[:hm]", str(value).lower()) else length


def _speed(problem: RoutingProblem, value: Any) -> float:
    if problem.durations is not None:
        en = "This problem has its own travel times, so a speed would change nothing. Leave it out."
        raise InputError(Text(en, "Este problema trae sus tiempos de viaje, y la velocidad no influiría. Omítala."))
    return _positive("speed", value)
