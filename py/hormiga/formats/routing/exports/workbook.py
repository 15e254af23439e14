"""A plan as a workbook: the whole of it, the routes' totals, a sheet for each driver, and what to load."""

from __future__ import annotations

from hormiga.formats.routing.exports.records import Record, Records
from hormiga.formats.tables.sheets import Value
from hormiga.formats.tables.writing import Totals, write_xlsx
from hormiga.text import Text, localise

Rows = list[list[Value]]

_MOST_DRIVERS = 100  # beyond this, tabs are of no use
_OFFICE = frozenset({"route", "vehicle", "driver", "id", "priority", "x", "y", "lat", "lon"})  # no driver needs these
_SUMMED = ("quantity", "unload", "collect", "distance")


def write_workbook(records: Records) -> bytes:
    problem, report = records.problem, records.report
    positions = range(len(report.routes))
    sheets = {Text("Plan", "Plan"): records.table(records.plan())}
    routes = [records.summary(position) for position in positions]
    sheets[Text("Routes", "Rutas")] = _with_totals(records, routes, records.sums(list(report.routes)))
    if records.reasons:
        left: list[Record] = [
            {"id": problem.ids[stop], "name": problem.names[stop], "reason": localise(reason, records.language)}
            for stop, reason in records.reasons.items()
        ]
        sheets[Text("Not served", "Sin atender")] = records.table(left)
    if report.violations:
        title = Text("Broken rules", "Reglas incumplidas")
        faults = [[title], *([violation.message] for violation in report.violations)]
        sheets[title] = localise(faults, records.language)
    for position in positions if len(positions) <= _MOST_DRIVERS else ():
        vehicle = problem.fleet[report.routes[position].vehicle]
        name = f"{position + 1} {vehicle.driver or vehicle.name}".strip()
        sheets[Text(f"Route {name}", f"Ruta {name}")] = _driver(records, position)
    if loading := list(records.loading()):
        sheets[Text("Loading", "Carga")] = records.table(loading)
    if records.credit:
        sheets[Text("Map data", "Datos del mapa")] = records.table([{"map data": records.credit}])
    return write_xlsx({localise(title, records.language): rows for title, rows in sheets.items()})


def _with_totals(records: Records, rows: list[Record], totals: Record) -> Rows:
    if not rows:
        return records.table(rows)
    *table, last = records.table([*rows, totals | {next(iter(rows[0])): "Total"}])
    return [*table, Totals(last)]


def _driver(records: Records, position: int) -> Rows:
    """One route from start to end, without the columns that are blank all the way."""
    rows = [record | {"name": record["name"] or record["id"]} for _, record in records.of_route(position, whole=True)]
    keys = [key for key in rows[0] if key not in _OFFICE and any(row[key] not in (None, "") for row in rows)]
    totals: Record = {
        key: round(sum(value for row in rows if isinstance(value := row[key], int | float)), 6)
        for key in keys
        if key.partition(":")[0] in _SUMMED and any(isinstance(row[key], int | float) for row in rows)
    }
    return _with_totals(records, [{key: row[key] for key in keys} for row in rows], totals)
