"""An existing plan from a sheet: our own CSV or xlsx export, or any list of stops with a route or driver column."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection

from hormiga.formats.parsing.source import Source, quoted
from hormiga.formats.routing.sheets.places import Directory
from hormiga.formats.tables.table import Table, find_table, fold, read_sheets
from hormiga.routing.editing.assign import assign_vehicles
from hormiga.routing.fields import STOP_FIELDS
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Text

FIELDS = {
    "route": ("ruta", "route id", "route number", "trip", "viaje", "tour", "driver", "conductor", "chofer"),
    "vehicle": ("vehículo", "vehicle type", "tipo de vehículo", "van", "truck", "camión", "furgoneta"),
    "order": ("orden", "sequence", "secuencia", "seq", "position", "posición", "stop number", "stop order"),
    "id": STOP_FIELDS["id"].words,
    "name": (*STOP_FIELDS["name"].words, "address", *STOP_FIELDS["address"].words, "street", "calle", "city", "ciudad"),
    "quantity": ("cantidad", "qty", "delivered", "entregado"),
    "step": ("paso",),
}
_NO_VISIT = frozenset({"start", "salida", "end", "fin", "break", "descanso"})  # steps, as the exports word them
_NO_ROUTE = frozenset({"n a", "nan", "none", "ninguna", "unassigned", "sin asignar"})


def _enough(found: Collection[str]) -> bool:
    return ("route" in found or "vehicle" in found) and ("id" in found or "name" in found)


def recognises(source: Source) -> bool:
    return find_table(read_sheets(source), FIELDS, _enough) is not None


def vehicle_labels(problem: RoutingProblem) -> list[str]:
    """A distinct word for each vehicle type: its name where the names allow, else its number from 1."""
    names = [vehicle.name for vehicle in problem.fleet]
    distinct = all(names) and len(set(names)) == len(names)
    return names if distinct else [f"{number} {name}".strip() for number, name in enumerate(names, 1)]


def read(problem: RoutingProblem, source: Source) -> RoutingPlan:
    """Rows with no route are stops left out, and without an order the rows give it.

    A depot's row is a reload if it lies between stops and the fleet may reload, and is otherwise skipped.
    """
    table = find_table(read_sheets(source), FIELDS, _enough)
    if table is None:
        raise InputError(
            Text(
                "This is not a plan for this instance. A plan of routes has the columns route and name.",
                "Esto no es un plan de esta instancia. Un plan de rutas tiene las columnas ruta y nombre.",
            )
        )
    labels = _labels(table)
    places, orders = _places(table, problem, labels), table.numbers("order", math.inf)
    quantities = table.numbers("quantity", None) if problem.split and "quantity" in table else None
    groups: dict[str, list[int]] = {}
    for at in places:
        if places[at] in problem.depots and math.isinf(orders[at]):  # it follows the row above it
            orders[at] = orders[groups[labels[at]][-1]] if labels[at] in groups else -math.inf
        groups.setdefault(labels[at], []).append(at)
    types, vehicles = Directory(vehicle_labels(problem)), table.texts("vehicle")
    routes: list[Route] = []
    choices: list[list[int]] = []
    for label, rows in groups.items():
        rows.sort(key=orders.__getitem__)
        visits = [at for at in rows if places[at] not in problem.depots]
        if not visits:
            continue
        if "reloads" in problem.features:
            visits = rows[rows.index(visits[0]) : rows.index(visits[-1]) + 1]
        stops = tuple(places[at] for at in visits)
        amounts = tuple((quantities and quantities[at]) or float(problem.demand[places[at]]) for at in visits)
        homes = {places[at] for at in rows} - set(stops)
        named = types.find(vehicles[rows[0]]) if "vehicle" in table else types.find(label) * (not label.isdigit())
        based = [kind for kind, vehicle in enumerate(problem.fleet) if vehicle.depot in homes]
        routes.append(Route(stops, amounts if quantities else None))
        choices.append(named or based or list(range(len(problem.fleet))))
    return assign_vehicles(problem, routes, choices)


def _labels(table: Table) -> list[str]:
    """Each row's route, blank where it has none. "Van 1" and "van 1" are one route."""
    column = "route" if "route" in table else "vehicle"
    cells = zip(map(fold, table.texts(column)), map(fold, table.texts("step")), strict=True)
    labels = ["" if label in _NO_ROUTE or step in _NO_VISIT else label for label, step in cells]
    if not any(labels):
        en, es = "no row has a route. Fill in this column.", "ninguna fila tiene ruta. Complete esta columna."
        raise table.error(table.header, column, Text(en, es))
    return labels


def _places(table: Table, problem: RoutingProblem, labels: list[str]) -> dict[int, int]:
    """The place of each row that has a route. Stops that share a name are taken in the problem's order."""
    by_id, by_name = Directory(problem.ids), Directory(problem.names, problem.ids)
    places: dict[int, int] = {}
    seen: Counter[int] = Counter()
    for at, (key, name) in enumerate(zip(table.texts("id"), table.texts("name"), strict=True)):
        found = by_id.find(key) or by_name.find(name)
        if found:
            place = found[seen[found[0]] % len(found)]
            seen[found[0]] += 1
            if labels[at]:
                places[at] = place
        elif labels[at]:
            who = quoted(name or key)
            en = f"{who} is not among the stops. Spell it as the stops do, or check that this is the right plan."
            es = f"{who} no está entre las paradas. Escríbalo igual que en ellas o compruebe que es el plan correcto."
            raise table.error(table.rows[at], None, Text(en, es))
    return places
