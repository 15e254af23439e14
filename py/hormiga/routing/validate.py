"""Refuses a routing problem that contradicts itself. Readers catch most faults earlier, where they know the line."""

from __future__ import annotations

import math

import numpy as np

from hormiga.routing.fields import LARGEST as LARGEST
from hormiga.routing.metric import METRICS, ROUNDINGS
from hormiga.routing.views import Views
from hormiga.text import InputError, Text, number

OBJECTIVES = ("distance", "fleet", "longest", "pareto")


def _need(holds: object, en: str, es: str) -> None:
    if not holds:
        raise InputError(Text(en, es))


def validate(problem: Views) -> None:
    _validate_geometry(problem)
    _validate_places(problem)
    _validate_families(problem)
    _validate_fleet(problem)
    for name, known in (("metric", METRICS), ("rounding", ROUNDINGS), ("objective", OBJECTIVES)):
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
    for name in ("distances", "durations"):
        matrix = getattr(problem, name)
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


def _validate_places(problem: Views) -> None:
    size = problem.size
    amounts = ("demand", "open", "close", "service", "prize", "penalty")
    shapes = {name: getattr(problem, name).shape for name in (*amounts, "optional")}
    shapes |= {name: (len(values),) for name, values in (("names", problem.names), *problem.columns.items())}
    for name, shape in shapes.items():
        _need(
            shape == (size,),
            f'"{name}" needs one value for each of the {size} places.',
            f'"{name}" necesita un valor para cada uno de los {size} lugares.',
        )
    _need(
        len(set(problem.depots)) == len(problem.depots) and all(0 <= depot < size for depot in problem.depots),
        f"Depots must be different places, numbered 0 to {size - 1}.",
        f"Los depósitos deben ser lugares distintos, numerados de 0 a {size - 1}.",
    )
    for name in amounts:
        values = getattr(problem, name)
        fine = (values >= 0) & ((values <= LARGEST) | ((values == math.inf) & (name == "close")))
        place = int(fine.argmin())
        who = problem.label(place)
        _need(
            fine.all(),
            f"{who}: {name} is {values[place]:g}. Use a number from 0 to 1e15.",
            f"{who.es}: {name} es {values[place]:g}. Use un número de 0 a 1e15.",
        )
    place = int((problem.open > problem.close).argmax())
    who, opens, closes = problem.label(place), problem.moment(problem.open[place]), problem.moment(problem.close[place])
    _need(
        problem.open[place] <= problem.close[place],
        f"{who}: closes at {closes}, before it opens at {opens}. Swap or correct the two times.",
        f"{who.es}: cierra a las {closes}, antes de abrir a las {opens}. Intercambie o corrija las dos horas.",
    )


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


def _validate_fleet(problem: Views) -> None:
    _need(problem.fleet, "There is no vehicle type. Add one.", "No hay ningún tipo de vehículo. Agregue uno.")
    for position, vehicle in enumerate(problem.fleet, 1):
        name = vehicle.name or position
        _need(
            vehicle.depot in problem.depots if problem.depots else vehicle.depot is None,
            f"Vehicle type {name} starts at place {vehicle.depot}, which is not a depot. Choose a depot for it.",
            f"El tipo de vehículo {name} sale del lugar {vehicle.depot}, que no es un depósito. Elíjale un depósito.",
        )
        _need(
            vehicle.count is None or (isinstance(vehicle.count, int | np.integer) and vehicle.count >= 0),
            f"Vehicle type {name}: the count is {vehicle.count}. Use a whole number from 0, or none for no limit.",
            f"Tipo de vehículo {name}: la cantidad es {vehicle.count}. Use un entero desde 0, o nada para no limitar.",
        )
        for key in ("capacity", "shift", "max_distance", "fixed_cost", "distance_cost", "stop_cost"):
            value, is_cost = getattr(vehicle, key), key.endswith("cost")
            en, es = ("from 0 to 1e15", "de 0 a 1e15") if is_cost else ("above 0", "mayor que 0")
            _need(
                0 <= value <= LARGEST if is_cost else value > 0,
                f"Vehicle type {name}: {key} is {number(value)}. Use a number {en}.",
                f"Tipo de vehículo {name}: {key} es {number(value)}. Use un número {es}.",
            )
    if not problem.depots:
        extra = problem.features - {"no-depot", "families", "asymmetric", "durations", "no-road", "vehicle-limit"}
        extra -= {"objective-fleet", "objective-longest", "objective-pareto"}
        _need(
            problem.fleet[0].count == 1 and not extra,
            "Without a depot there is one closed tour, with no loads, windows or optional stops. Mark a depot.",
            "Sin depósito hay un solo recorrido cerrado, sin cargas, horarios ni paradas opcionales. Marque uno.",
        )
