"""A dispatcher's stops sheet, with the vehicles and matrices that its workbook may also hold."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence

from hormiga.doubts import Choice
from hormiga.formats.parsing.source import Source, limit_stops, quoted
from hormiga.formats.routing.sheets import attachments, matrix_sheet
from hormiga.formats.routing.sheets.addresses import Locate
from hormiga.formats.routing.sheets.fleet_sheet import fleet_among, is_fleet, with_fleet
from hormiga.formats.routing.sheets.geography import doubts
from hormiga.formats.routing.sheets.matrix_sheet import Kind, Matrix
from hormiga.formats.routing.sheets.stop_rows import Depot, Places, read_places
from hormiga.formats.routing.sheets.stop_table import find_stops, is_known, is_located, question_columns
from hormiga.formats.routing.sheets.workbooks import role_of
from hormiga.formats.tables.cells import fold
from hormiga.formats.tables.columns import KEEP, Columns, Table
from hormiga.formats.tables.sheets import Sheet, read_sheets
from hormiga.formats.tables.table import check_widths, note_guesses
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.routing.roads.straight import with_caveat
from hormiga.text import InputError, Text, about

OPTIONS = ("columns", "decimal", "sheet", "swap", "depot", "distances", "durations", "fleet", "locate")

_EXPORTED_PLAN = ("route vehicle order id name arrival", "ruta vehiculo orden id nombre llegada")
_NO_STOPS = Text(
    "No stops were found. Use a header row with name, lat, lon (or x, y, or address), and below it a row per place.",
    "No se encontraron paradas. Use un encabezado con nombre, lat, lon (o x, y, o dirección) y una fila por lugar.",
)
_A_PLAN = Text(
    "This is an exported plan, which has no depot. Open its stops first, then check the plan against them.",
    "Es un plan exportado, sin depósito. Abra primero sus paradas y luego revise el plan.",
)
_A_FLEET = Text(
    "This sheet lists vehicles, not stops. Open the stops first, then add it as their fleet (--fleet).",
    "Esta hoja contiene vehículos, no paradas. Abra primero las paradas y luego agréguela como su flota (--fleet).",
)


def recognises(source: Source, **options: object) -> bool:
    if source.is_workbook or any(options.get(key) for key in ("columns", "distances", "durations")):
        return True
    sheets = read_sheets(source)
    if sheets and matrix_sheet.stands_alone(sheets[0]):  # first, since each of its columns would be searched for stops
        return True
    table = find_stops(sheets)
    return bool((table and is_known(table)) or is_fleet(sheets))


def read(
    source: Source,
    *,
    columns: Columns | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    swap: bool = False,
    depot: Depot | None = None,
    distances: bytes | None = None,
    durations: bytes | None = None,
    fleet: bytes | None = None,
    locate: Locate | None = None,
) -> RoutingProblem:
    """`depot` is a row's name or id, or a new place: "lat, lon", or a mapping with lat, lon and name."""
    sheets, files = read_sheets(source), {"distances": distances, "durations": durations}
    alone = None if distances or durations else matrix_alone(sheets, sheet)
    if alone:
        table: Table | None = matrix_sheet.places_in(alone)
    else:
        has_matrix = bool(distances or durations) or any(role_of(each) in files for each in sheets)
        table = find_stops(sheets, columns, decimal, sheet, guess=not has_matrix)
    placed = alone or distances or durations or columns or (table and is_located(table.columns))
    if not placed and len(sheets) == 1 and is_fleet(sheets):
        raise InputError(_A_FLEET)
    if table is None or not table.rows:
        raise InputError(_NO_STOPS)
    if not columns and "type" not in table and fold(" ".join(table.headers[:6])) in _EXPORTED_PLAN:
        raise InputError(_A_PLAN)
    limit_stops(len(table.rows) - max(1, sum(fold(cell).startswith("depo") for cell in table.texts("type"))))
    others = other_sheets(table, sheets)
    if alone:
        others[matrix_sheet.kind_of(alone)] = alone
    matrices: dict[Kind, Matrix] = {}
    for kind in matrix_sheet.KINDS:
        if (data := files[kind]) is not None:
            with about(kind):
                matrices[kind] = attachments.open_matrix(data, kind, decimal)
        elif kind in others:
            matrices[kind] = matrix_sheet.open_sheet(others[kind], kind, decimal)
    _find_matrix_ids(table, matrices)
    with table.gathering():
        check_widths(table)
        places = read_places(table, swap=swap, depot=depot, locate=locate, has_matrix=bool(matrices))
    problem = _with_matrices(table, places, matrices, files)
    problem = dataclasses.replace(problem, name=source.stem, fates=problem.fates[len(table.fates()) * bool(alone) :])
    if fleet is not None:
        problem = attachments.attach(problem, fleet=fleet, decimal=decimal, columns=columns, locate=locate)
    elif "fleet" in others:
        problem = with_fleet(problem, [others["fleet"]], decimal, columns, locate)
    return with_caveat(attachments.with_notes(problem, *doubts(problem), *attachments.unit_doubts(problem)))


def matrix_alone(sheets: Sequence[Sheet], chosen: str | None = None) -> Sheet | None:
    """The matrix of a file that holds no stops beside it."""
    if chosen is not None:
        sheets = [each for each in sheets if fold(each.name) == fold(chosen)]
    rest = [each for each in sheets if role_of(each) != "fleet"]
    return rest[0] if rest and all(map(matrix_sheet.stands_alone, rest)) else None


def other_sheets(table: Table, sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    """A workbook's fleet and matrices. A note names each sheet that is neither."""
    others: dict[str, Sheet] = {}
    rest = [sheet for sheet in sheets if sheet is not table.sheet]
    fleet = fleet_among(rest)
    if fleet and role_of(fleet) != "fleet":
        name = quoted(fleet.name)
        table.note(Text(f"The vehicles come from sheet {name}.", f"Los vehículos vienen de la hoja {name}."))
    for sheet in rest:
        role = "fleet" if sheet is fleet else None if role_of(sheet) == "fleet" else role_of(sheet)
        if role and role != "stops" and role not in others:
            others[role] = sheet
        else:
            read, unread = quoted(table.sheet.name), quoted(sheet.name)
            en = f"The stops come from sheet {read}. Sheet {unread} was not read."
            table.note(Text(en, f"Las paradas vienen de la hoja {read}. La hoja {unread} no se leyó."))
    return others


def _find_matrix_ids(table: Table, matrices: Mapping[Kind, Matrix]) -> None:
    """Without an id column, one that holds just the labels of a matrix is taken for it."""
    labels = next(({*map(fold, matrix.labels)} for matrix in matrices.values() if matrix.labels), None)
    if not labels or "id" in table or "id" in table.chosen or {*map(fold, table.texts("name"))} <= labels:
        return
    for column in table.free():
        cells = {*map(fold, table.cells(column))}
        if len(cells) == len(table.rows) and cells <= labels:
            table.columns["id"], title = column, table.headers[column]
            en = f'Column "{title}" was read as the id by which the matrix names each stop.'
            es = f'La columna "{title}" se leyó como el código con que la matriz nombra cada parada.'
            in_order = Choice(Text("Go by the rows' order", "Seguir el orden de las filas"), {"id": None})
            table.doubt(column, Text(en, es), [Choice(KEEP, {"id": title}), in_order])
            return


def _with_matrices(
    table: Table, places: Places, matrices: Mapping[Kind, Matrix], files: Mapping[str, bytes | None]
) -> RoutingProblem:
    fields, geographic = dict(places.fields), places.fields["metric"] == "great-circle"
    named = "id" in table or "name" in table
    fates = []
    for kind, matrix in matrices.items():
        with about(kind if files[kind] else ""):
            reading = matrix.arrange(fields["ids"], fields["names"], geographic=geographic, named=named)
        fields[kind] = reading.values
        table.notes += reading.notes
        fates += reading.fates
    if fields["coordinates"] is None and "distances" not in matrices:
        fields["distances"] = fields["durations"]
        en = "There are only travel times, so they stand for the distances too."
        table.note(Text(en, "Solo hay tiempos de viaje, así que también hacen de distancias."))
    if "durations" in matrices:
        fields["speed"] = None
    question_columns(table)
    note_guesses(table)
    carried = {title: tuple(places.spread(cells, "")) for title, cells in table.unused().items()}
    fields["fleet"] = (VehicleType(depot=places.depots[0]),)
    problem = RoutingProblem(**fields, columns=carried, notes=tuple(table.notes), fates=(*table.fates(), *fates))
    return places.with_own_fleet(table, problem)
