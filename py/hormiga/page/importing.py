"""The import screen, for stops, fleets and courses: what a sheet was taken for, and corrections to it."""

from __future__ import annotations

import base64
import dataclasses
from collections.abc import Mapping, Sequence
from contextlib import suppress

from hormiga import documents
from hormiga.doubts import BadRows, Doubt, Fate, column_flags, doubts_in
from hormiga.formats.curriculum import course_columns, courses_sheet
from hormiga.formats.parsing.source import Source
from hormiga.formats.routing import plans
from hormiga.formats.routing.sheets import attachments, fleet_sheet, review, stops_sheet
from hormiga.formats.routing.sheets.addresses import Locate
from hormiga.formats.routing.sheets.roles import DEPOT_ASSUMED
from hormiga.formats.routing.sheets.stop_table import find_stops, is_located
from hormiga.formats.routing.sheets.vocabulary import FLEET, FLEET_LABELS, STOP_LABELS, STOPS
from hormiga.formats.tables import mending
from hormiga.formats.tables.cells import is_ambiguous
from hormiga.formats.tables.columns import Table
from hormiga.formats.tables.sheets import Sheet, read_sheets
from hormiga.formats.tables.table import MOST_COLUMNS, Layout, likeliest_header
from hormiga.kinds import kind_of
from hormiga.outcome import Problem
from hormiga.page import instance_of, routing_of
from hormiga.text import InputError, Json, Text

PREVIEW_ROWS = 6
MOST_FAULTS = 500

_FILES = ("distances", "durations", "fleet")
_LAYOUTS: dict[str, tuple[Layout, Mapping[str, Text]]] = {
    "stops": (STOPS, STOP_LABELS),
    "fleet": (FLEET, FLEET_LABELS),
    "courses": (course_columns.LAYOUT, course_columns.LABELS),
}


def inspect(
    data: str,
    filename: str = "",
    options: Json | None = None,
    instance: Json | None = None,
    locate: Locate | None = None,
) -> Json | None:
    """All that the import screen shows of a sheet, even one that cannot be read. None for a file that is no sheet.

    `options` are those of reading, with `distances`, `durations` and `fleet` in base64, and `kind` to force one.
    A fleet is read against `instance`. `locate` is for callers in Python. The answer has:

    - `kind`: "stops", "courses", "fleet", or "matrix" for one that stands alone, which has no tables.
    - `sheets`: their names. `doubtful`: whether a decimal mark is. `located`: whether there are coordinates.
      `addresses`: whether there are only addresses. `depot_assumed`: whether the first row was taken for it.
    - `tables`: the sheet, then any fleet beside it. Each has `role`, `sheet`, `line`, `headers`, `fields` (a key or
      null for each header), `labels` and `several` (its menu), the first `rows`, and their `count`. In the `columns`,
      `{prefix + key: header}` reads a column and `{prefix + header: null}` leaves it unread.
    - `signature`: the same for sheets with the same headers; remember `options.columns` under it.
      `flags`: `options.columns` for the command line.
    - `doubts`: each has `question`, `column` and `choices`, whose `columns` are merged into `options.columns`.
      The first choice is what was done meanwhile.
    - `faults`: each has `role`, `sheet`, `line`, `column`, `cause` and the row's `cells`. See `mend`.
    - `failure`: a refusal that is not about rows. `instance`: the problem, when there is neither.
    """
    given = {key: value for key, value in (options or {}).items() if value is not None}
    given |= {key: base64.b64decode(given[key]) for key in _FILES if key in given}
    source = Source(base64.b64decode(data), filename)
    try:
        kind = given.pop("kind", None) or _kind_of(source, given)
        sheets = read_sheets(source) if kind else ()
    except InputError:
        return None
    tables = _tables(kind, source, given) if sheets else {}
    if not tables and kind != "matrix":
        return None
    problem, failure, faults = None, None, []
    try:
        problem = _read(kind, source, given | ({"locate": locate} if locate else {}), instance)
    except InputError as error:
        faults = _faults(error, tables)
        failure = None if faults else error.message
    main = tables.get(kind)
    found = main.columns if main else {}
    notes = problem.notes if problem else tuple(note for table in tables.values() for note in table.notes)
    notes = tuple(note for note in notes if not note.startswith(review.NO_CAPACITY))  # the page asks for one itself
    fates = kind_of(problem).fates(problem) if problem else ()
    questions = tuple(note.question if isinstance(note, Doubt) else note for note in notes)
    return {
        "kind": kind,
        "sheets": [sheet.name for sheet in sheets],
        "doubtful": any(map(_is_doubtful, tables.values())),
        "located": is_located(found),
        "addresses": "address" in found and not is_located(found),
        "depot_assumed": any(note.startswith(DEPOT_ASSUMED) for note in notes),
        "tables": [_describe(role, table, fates) for role, table in tables.items()],
        "signature": mending.signature([header for table in tables.values() for header in table.headers]),
        "flags": column_flags(given.get("columns", {})),
        "doubts": [_question(doubt) for doubt in doubts_in(notes)],
        "faults": faults,
        "failure": failure,
        "instance": instance_of(dataclasses.replace(problem, notes=questions)) if problem else None,
    }


def mend(data: str, cells: Sequence[Json] = (), omit: Sequence[Json] = ()) -> bytes:
    """The file with each of `cells` ({sheet, line, column, value}) changed, and without the rows ({sheet, line}).

    `column` is a header, or a position from 0. Lines keep their numbers. Text gives CSV, and a workbook gives xlsx.
    """
    sheets = read_sheets(Source(base64.b64decode(data)))
    by_name = {sheet.name: sheet for sheet in sheets}
    changes = {
        (sheet.name, cell["line"], _position(sheet, cell["column"])): str(cell["value"])
        for cell in cells
        for sheet in [by_name[cell.get("sheet") or sheets[0].name]]
    }
    return mending.mended(sheets, changes, {(row.get("sheet") or sheets[0].name, row["line"]) for row in omit})


def _position(sheet: Sheet, column: str | int) -> int:
    if isinstance(column, int):
        return column
    tables = (Table(sheet, row, sheet.rows[at + 1 :], {}) for at, row in enumerate(sheet.rows))
    return next(table.headers.index(column) for table in tables if column in table.headers)


def _kind_of(source: Source, options: Json) -> str:
    reader: object = stops_sheet  # a sheet whose headers are all unknown is for the user to map
    try:
        reader = documents.reader_of(source, options)[0]
    except InputError:
        if plans.recognises(source) or source.encoding is None or source.json is not None:
            return ""
    if reader is not stops_sheet:
        return "courses" if reader is courses_sheet else ""
    sheets = read_sheets(source)
    if stops_sheet.matrix_alone(sheets, options.get("sheet")):
        return "matrix"
    return "fleet" if len(sheets) == 1 and fleet_sheet.is_fleet(sheets) else "stops"


def _tables(kind: str, source: Source, options: Json) -> dict[str, Table]:
    """A mapping that does not fit must not hide the sheet, so it is also tried without."""
    sheets, decimal, name = read_sheets(source), options.get("decimal"), options.get("sheet")
    tables: dict[str, Table | None] = {}
    for columns in (options.get("columns"), None) if kind in _LAYOUTS else ():
        with suppress(InputError):
            if kind == "courses":
                tables = {kind: courses_sheet.find_courses(source, columns, decimal)}
            elif kind == "fleet":
                tables = {kind: fleet_sheet.find_fleet(sheets, decimal, columns)}
            else:
                tables = {kind: (stops := find_stops(sheets, columns, decimal, name))}
                beside = stops_sheet.other_sheets(stops, sheets).get("fleet") if stops else None
                fleet = read_sheets(Source(options["fleet"])) if "fleet" in options else [beside] * bool(beside)
                if fleet := [sheet for sheet in fleet if sheet]:
                    tables["fleet"] = fleet_sheet.find_fleet(fleet, decimal, columns) or _unknown(fleet[0])
            break
    if kind in _LAYOUTS and not tables.get(kind):
        tables[kind] = _unknown(next((sheet for sheet in sheets if sheet.name == name), sheets[0]))
    shown = {role: table for role, table in tables.items() if table and table.rows}
    main = shown.get(kind)
    return shown if main and len(main.headers) <= MOST_COLUMNS and (main.columns or len(main.headers) > 1) else {}


def _unknown(sheet: Sheet) -> Table:
    at = likeliest_header(sheet)
    return Table(sheet, sheet.rows[at], sheet.rows[at + 1 :], {})


def _read(kind: str, source: Source, options: Json, instance: Json | None) -> Problem:
    if kind == "fleet" and instance is not None:
        own = {key: options[key] for key in ("decimal", "columns", "locate") if key in options}
        return review.review(attachments.attach(routing_of(instance), fleet=source.data, **own))
    return documents.read_problem(source.data, source.filename, **options)


def _is_doubtful(table: Table) -> bool:
    amounts = (key for key in table.columns if not key.endswith(("lat", "lon", "id", "name", "postcode")))
    return any(is_ambiguous(cell) for key in amounts for cell in table.texts(key))


def _describe(role: str, table: Table, fates: Sequence[Fate]) -> Json:
    layout, labels = _LAYOUTS[role]
    own = [fate for fate in fates if fate.sheet == ("fleet" if role == "fleet" else "")]
    fields = {fate.header: fate.field for fate in own or table.fates()}
    width = range(len(table.headers))
    return {
        "role": role,
        "prefix": fleet_sheet.PREFIX if role == "fleet" else "",
        "sheet": table.sheet.name,
        "line": table.header.line,
        "headers": table.headers,
        "fields": [fields.get(header) for header in table.headers],
        "labels": labels,
        "several": list(layout.several),
        "rows": [{"line": r.line, "cells": [r.cell(at)[:80] for at in width]} for r in table.rows[:PREVIEW_ROWS]],
        "count": len(table.rows),
    }


def _question(doubt: Doubt) -> Json:
    choices = [{"label": choice.label, "columns": choice.columns} for choice in doubt.choices]
    return {"question": doubt.question, "column": doubt.column, "choices": choices}


def _faults(error: InputError, tables: Mapping[str, Table]) -> list[Json]:
    """Nothing, unless every fault is in a row that can be mended or left out."""
    if not isinstance(error, BadRows) or not tables:
        return []
    role = "fleet" if error.about else next(iter(tables))
    table = tables.get(role)
    rows = {row.line: row for row in table.rows} if table else {}
    if table is None or not all(fault.line in rows for fault in error.faults):
        return []
    width = range(len(table.headers))
    return [
        {"role": role, **fault._asdict(), "cells": [rows[fault.line].cell(at) for at in width]}
        for fault in error.faults[:MOST_FAULTS]
    ]
