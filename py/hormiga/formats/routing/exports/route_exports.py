"""A routing result for people and other tools, in each format that it can be written in."""

from __future__ import annotations

from hormiga.formats.routing.exports import maps
from hormiga.formats.routing.exports.driver_sheets import write_driver_sheets
from hormiga.formats.routing.exports.records import Records
from hormiga.formats.routing.exports.vroom_answer import write_answer
from hormiga.formats.routing.exports.workbook import write_workbook
from hormiga.formats.tables.sheets import write_csv
from hormiga.outcome import RoutingOutcome
from hormiga.routing.check import check
from hormiga.routing.plan import RoutingPlan
from hormiga.text import InputError, Text


def write(outcome: RoutingOutcome, format: str, language: str = "en") -> bytes:
    """The plan as "csv", "xlsx", "geojson", "gpx", "html", "zip" or "vroom"."""
    problem, report = outcome.problem, outcome.report
    if format == "vroom":
        return write_answer(outcome, language)
    if format not in _FROM_RECORDS and format not in ("html", "zip"):
        choices = "json, sol, csv, xlsx, geojson, gpx, html, zip, vroom"
        en, es = f'Routes cannot be written as "{format}".', f'Las rutas no se pueden escribir como "{format}".'
        raise InputError(Text(f"{en} Choose one of: {choices}.", f"{es} Elija uno de: {choices}."))
    if report is None:
        raise InputError(Text("There is no plan to export. Solve first.", "No hay plan que exportar. Resuelva antes."))
    if not all(route.visits for route in report.routes):  # so that messages number the routes as the sheets do
        pairs = zip(report.plan.routes, report.routes, strict=True)
        report = check(problem, RoutingPlan(tuple(route for route, checked in pairs if checked.visits)))
    if format == "html":
        return write_driver_sheets(problem, report, language)
    if format == "zip":
        from hormiga.formats.routing.exports.phone.packing import write_archive

        return write_archive(problem, report, language)
    return _FROM_RECORDS[format](Records(problem, report, language))


def _csv(records: Records) -> bytes:
    rows = records.plan()
    if rows and records.credit:
        rows[0]["map data"] = records.credit
    return write_csv(records.table(rows))


_FROM_RECORDS = {"csv": _csv, "xlsx": write_workbook, "geojson": maps.geojson, "gpx": maps.gpx}
