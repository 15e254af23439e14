"""Refuses a routing problem that contradicts itself. Readers catch most faults earlier, where they know the line."""

from __future__ import annotations

import math

import numpy as np

from hormiga.routing.definition import NOWHERE, PLACE_COLUMNS, VehicleType, Window
from hormiga.routing.fields import FEATURES, LARGEST, STOP_FIELDS, VEHICLE_FIELDS, Field
from hormiga.routing.metric import METRICS, ROUNDINGS
from hormiga.routing.report import exceeds
from hormiga.routing.views import Views
from hormiga.text import InputError, Text, join

OBJECTIVES = ("distance", "fleet", "longest", "even", "pareto")
CHOICES = {
    "metric": tuple(METRICS),
    "rounding": tuple(ROUNDINGS),
    "objective": OBJECTIVES,
    "serve": ("all", "most"),
    "collections": ("mixed", "after", "backhaul"),
}
_NUMERIC = ("number", "whole", "time", "duration", "loads")


def _refusal(who: Text, en: str, es: str) -> InputError:
    return InputError(Text(f"{who}: {en}", f"{who.es}: {es}"))


def _need(holds: object, en: str, es: str) -> None:
    if not holds:
        raise InputError(Text(en, es))


def validate(problem: Views) -> None:
    _validate_geometry(problem)
    _validate_places(problem)
    _validate_families(problem)
    _validate_shipments(problem)
    _validate_fleet(problem)
    _refuse_senseless_pairs(problem)
    _validate_on_board(problem)
    for name, known in CHOICES.items():
        value, choices = getattr(problem, name), ", ".join(known)
        _need(
            isinstance(value, str) and value in known,
            f'Unknown {name} "{value}". Choose one of: {choices}.',
            f'Valor desconocido "{value}" para {name}. Elija uno de: {choices}.',
        )


def _validate_geometry(problem: Views) -> None:
    size, points = problem.size, problem.coordinates
    _need(
        size and (points is not None or problem.distances is not None),
        "There are no places. Give coordinates or a distance matrix for at least the depot.",
        "No hay lugares. Indique coordenadas o una matriz de distancias al menos para el depósito.",
    )
    _need(
        points is None or (points.shape in ((size, 2), (size, 3)) and (np.abs(points) <= LARGEST).all()),
        f"Give two or three finite coordinates, up to 1e15, for each of the {size} places.",
        f"Indique dos o tres coordenadas finitas, hasta 1e15, para cada uno de los {size} lugares.",
    )
    matrices = {"distances": problem.distances, "durations": problem.durations}
    matrices |= {f"{key}.{name}": m for key, profile in problem.profiles.items() for name, m in vars(profile).items()}
    for name, matrix in matrices.items():
        if matrix is None:
            continue
        _need(
            matrix.shape == (size, size),
            f"The {name} matrix needs {size} rows and {size} columns, one per place.",
            f"La matriz {name} necesita {size} filas y {size} columnas, una por lugar.",
        )
        wrong = ~(matrix >= 0) | ((matrix > LARGEST) & (matrix < math.inf))
        np.fill_diagonal(wrong, False)
        row, column = divmod(int(wrong.argmax()), size)
        _need(
            not wrong.any(),
            f"The {name} matrix has {matrix[row, column]} in row {row + 1}, column {column + 1}. Use 0 to 1e15.",
            f"La matriz {name} tiene {matrix[row, column]} en la fila {row + 1}, columna {column + 1}. Use 0 a 1e15.",
        )
    _need(
        problem.speed is None or 1 / LARGEST < problem.speed < LARGEST,
        f"The speed must be a number above 0, not {problem.speed}.",
        f"La velocidad debe ser un número mayor que 0, no {problem.speed}.",
    )
    _need(
        1 / LARGEST < problem.hour < LARGEST,
        f"The units of time in an hour must be a number above 0, not {problem.hour}.",
        f"Las unidades de tiempo por hora deben ser un número mayor que 0, no {problem.hour}.",
    )


def _validate_places(problem: Views) -> None:
    size, loads = problem.size, len(problem.loads)
    by_category = [
        (name, np.where(np.isnan(times), 0.0, times))
        for name in ("service", "setup")
        for times in getattr(problem, f"{name}_by").values()
    ]
    columns = [*((name, getattr(problem, name)) for name in PLACE_COLUMNS), *by_category]
    columns += [*(("demand", row) for row in problem.more_demand), *(("collect", row) for row in problem.collect)]
    for name, values in (*columns, ("names", problem.names), *problem.columns.items()):
        _need(
            (values.shape if isinstance(values, np.ndarray) else (len(values),)) == (size,),
            f'"{name}" needs one value for each of the {size} places.',
            f'"{name}" necesita un valor para cada uno de los {size} lugares.',
        )
    _need(
        len(problem.more_demand) + 1 == len(problem.collect) == loads,
        f"Demands and collections need a row for each of the {loads} loads. Name each one in loads.",
        f"Las demandas y recogidas necesitan una fila por cada una de las {loads} cargas. Nómbrelas en loads.",
    )
    _need(
        len(set(problem.depots)) == len(problem.depots) and all(0 <= depot < size for depot in problem.depots),
        f"Depots must be different places, numbered 0 to {size - 1}.",
        f"Los depósitos deben ser lugares distintos, numerados de 0 a {size - 1}.",
    )
    for name, values in columns:
        row = STOP_FIELDS[name]
        if row.type in _NUMERIC and not (fine := row.admits(values)).all():
            raise _out_of_range(problem.label(int(fine.argmin())), row, values[fine.argmin()])
        if row.type == "choice" and (unknown := set(values) - set(row.choices)):
            value, choices = min(unknown), ", ".join(filter(None, row.choices))
            en, es = f'{name} is "{value}". Use one of: {choices}.', f'{name} es "{value}". Use uno de: {choices}.'
            raise _refusal(problem.label(list(values).index(value)), en, es)
    for place in sorted(
        {int((problem.open > problem.close).argmax()), *np.flatnonzero(list(map(len, problem.window)))}
    ):
        span = (problem.open[place], problem.close[place])
        _validate_windows(problem, problem.label(place), (span, *problem.window[place]))
        if any(opens < span[0] or closes > span[1] for opens, closes in problem.window[place]):
            en = "none of its windows lies between its opening and closing times. Remove one or the other."
            es = "ninguna de sus ventanas cae entre su apertura y su cierre. Quite unas u otros."
            raise _refusal(problem.label(place), en, es)


def _out_of_range(who: Text, row: Field, value: float) -> InputError:
    en, es = f"{row.name} is {value:g}. Use {row.range}.", f"{row.name} es {value:g}. Use {row.range.es}."
    return _refusal(who, en, es)


def _validate_windows(problem: Views, who: Text, windows: tuple[Window, ...]) -> None:
    for early, late in windows:
        if not 0 <= early <= late:
            opens, closes = problem.moment(early), problem.moment(late)
            en = f"closes at {closes}, before it opens at {opens}. Swap or correct the two times."
            es = f"cierra a las {closes}, antes de abrir a las {opens}. Intercambie o corrija las dos horas."
            raise _refusal(who, en, es)


def _validate_families(problem: Views) -> None:
    taken = set(problem.depots)
    for position, family in enumerate(problem.families, 1):
        name = family.name or position
        _need(
            family.visits >= 0,
            f"Family {name} asks for {family.visits} visits. Use 0 or more.",
            f"La familia {name} pide {family.visits} visitas. Use 0 o más.",
        )
        for member in family.members:
            _need(
                0 <= member < problem.size and member not in taken,
                f"Family {name}: place {member} does not exist, is a depot or is already in a family. Remove it.",
                f"Familia {name}: el lugar {member} no existe, es un depósito o ya está en una familia. Quítelo.",
            )
            taken.add(member)


def _validate_shipments(problem: Views) -> None:
    taken = set(problem.depots)
    for position, shipment in enumerate(problem.shipments, 1):
        who = Text(f"Shipment {shipment.name or position}", f"Envío {shipment.name or position}")
        for end in (shipment.pickup, shipment.drop):
            if not 0 <= end < problem.size or end in taken:
                en = f"place {end} does not exist, is a depot or is already in a shipment. Give each end its own stop."
                es = f"el lugar {end} no existe, es un depósito o ya está en un envío. Use una parada por extremo."
                raise _refusal(who, en, es)
            taken.add(end)
        for load, (up, down) in enumerate(problem.demands[:, [shipment.pickup, shipment.drop]].tolist()):
            if up and down and up != down:
                up, down = problem.amount(up, load), problem.amount(down, load)
                en = f"{up} is picked up, but {down} is dropped. Give the amount on the pickup only."
                raise _refusal(who, en, f"se recoge {up}, pero se entrega {down}. Indique la cantidad solo al recoger.")


def _validate_fleet(problem: Views) -> None:
    _need(problem.fleet, "There is no vehicle type. Add one.", "No hay ningún tipo de vehículo. Agregue uno.")
    numeric = [row for row in VEHICLE_FIELDS.values() if row.type in _NUMERIC and not row.sheet_only]
    for index, vehicle in enumerate(problem.fleet):
        name = problem.vehicle_name(index)
        who = Text(f"Vehicle type {name}", f"Tipo de vehículo {name}")
        _need(
            vehicle.depot in problem.depots if problem.depots else vehicle.depot is None,
            f"Vehicle type {name} starts at place {vehicle.depot}, which is not a depot. Choose a depot for it.",
            f"El tipo de vehículo {name} sale del lugar {vehicle.depot}, que no es un depósito. Elíjale un depósito.",
        )
        for place in (vehicle.start, vehicle.end):
            if place not in (None, NOWHERE) and not (place in range(problem.size) and not problem.is_stop[place]):
                en = f"it starts or ends at place {place}, which is not a depot. Mark it as one, or choose another."
                raise _refusal(who, en, f"empieza o termina en el lugar {place}, que no es un depósito. Elija otro.")
        amounts = [(row, getattr(vehicle, row.name)) for row in numeric]
        limits = (*vehicle.more_capacity, *(limit for rest in vehicle.breaks for limit in rest.max_load))
        amounts += [(VEHICLE_FIELDS["capacity"], limit) for limit in limits]
        amounts += [(VEHICLE_FIELDS["break"], rest.duration) for rest in vehicle.breaks]
        for row, value in amounts:
            if row.type == "whole" and value is None:
                continue
            if value != row.default and not row.admits(value):
                raise _out_of_range(who, row, value)
            if row.type == "whole" and not isinstance(value, int | np.integer):
                raise _out_of_range(who, row, value)
        if max((len(vehicle.more_capacity) + 1, *(len(rest.max_load) for rest in vehicle.breaks))) > len(problem.loads):
            en = f"it has limits for more than the {len(problem.loads)} kinds of load. Name each one in loads."
            raise _refusal(who, en, f"tiene límites para más de {len(problem.loads)} cargas. Nómbrelas en loads.")
        _validate_windows(problem, who, ((vehicle.open, vehicle.close),))
        _validate_breaks(problem, who, vehicle)


def _validate_breaks(problem: Views, who: Text, vehicle: VehicleType) -> None:
    clock = vehicle.open
    for position, rest in enumerate(vehicle.breaks, 1):
        _validate_windows(problem, join("", (who, Text(f", break {position}", f", descanso {position}"))), rest.windows)
        starts = [max(clock, opens) for opens, closes in rest.windows if not exceeds(clock, closes)]
        if not starts or exceeds(clock := min(starts) + rest.duration, vehicle.close):
            when = problem.periods(rest.windows)
            en = f"its break at {when} does not fit in its hours, after any earlier break. Move or remove the break."
            es = f"su descanso de {when} no cabe en su horario, tras los anteriores. Muévalo o quítelo."
            raise _refusal(who, en, es)


def _refuse_senseless_pairs(problem: Views) -> None:
    for place in problem.depots:
        if problem.window[place]:
            en = "a depot cannot have several windows. Give it one, and give its vehicles their own hours."
            es = "un depósito no puede tener varias ventanas. Déle una, y a sus vehículos sus propios horarios."
            raise _refusal(problem.label(place), en, es)
    for shipment in problem.shipments:
        for end in (shipment.pickup, shipment.drop):
            if problem.family_of[end] >= 0:
                en = "a shipment cannot be in a family, which may choose one end alone. Make it optional instead."
                es = "un envío no puede estar en una familia, que podría elegir un solo extremo. Hágalo opcional."
                raise _refusal(problem.label(end), en, es)
            if problem.ready[end]:
                en = "a shipment has no release time, since it is not loaded at the depot. Open its pickup later."
                es = "un envío no tiene hora de mercancía lista: no sale del depósito. Abra más tarde su recogida."
                raise _refusal(problem.label(end), en, es)
    if problem.collections != "mixed" and len(
        both := np.flatnonzero(problem.delivered.any(axis=0) & problem.collected.any(axis=0))
    ):
        en = "it both receives and returns goods, but collections come only after deliveries. Let them mix."
        es = "recibe y devuelve mercancía, pero las recogidas van solo tras las entregas. Permita mezclarlas."
        raise _refusal(problem.label(int(both[0])), en, es)
    if not problem.depots:
        extra = problem.features - {"no-depot", "families", "asymmetric", "durations", "no-road", "vehicle-limit"}
        extra -= {
            "objective-fleet",
            "objective-longest",
            "objective-even",
            "objective-pareto",
            "serve-most",
            "priority",
            "split",
            "shared-visits",
        }
        names = join(", ", (FEATURES[feature] for feature in sorted(extra)) if extra else [FEATURES["mixed-fleet"]])
        _need(
            problem.fleet[0].count == 1 and not extra,
            f"Without a depot there is one closed tour, which cannot have {names}. Mark a depot.",
            f"Sin depósito hay un solo recorrido cerrado, que no admite {names.es}. Marque uno.",
        )


def _validate_on_board(problem: Views) -> None:
    """What is on board is on one vehicle."""
    if [vehicle.count for vehicle in problem.fleet] == [1]:
        return
    for stop in np.flatnonzero(problem.aboard).tolist():
        if not problem.locks[stop]:
            en = "its goods are on board. Say of which vehicle, by locking it to that one."
            raise _refusal(problem.label(stop), en, "su mercancía va a bordo. Fíjela al vehículo que la lleva.")
