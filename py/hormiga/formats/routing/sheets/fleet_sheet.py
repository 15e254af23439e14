"""A vehicles sheet: a row for each type of vehicle."""

from __future__ import annotations

import dataclasses
import math
import re
from collections.abc import Collection, Sequence

from hormiga.doubts import BadRows, Choice, Doubt
from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets import carried, skills
from hormiga.formats.routing.sheets.addresses import Locate
from hormiga.formats.routing.sheets.bases import read_bases
from hormiga.formats.routing.sheets.lexicon import LEXICON, is_harmless
from hormiga.formats.routing.sheets.loads import read_capacities
from hormiga.formats.routing.sheets.shifts import read_shifts, settle_shift_columns, with_night_windows
from hormiga.formats.routing.sheets.vocabulary import FLEET, FLEET_LABELS, STOPS
from hormiga.formats.routing.sheets.workbooks import role_of
from hormiga.formats.tables.cells import fold, parse_flag, parse_number
from hormiga.formats.tables.columns import Columns, Table
from hormiga.formats.tables.headers import EXACT
from hormiga.formats.tables.shapes import Shape
from hormiga.formats.tables.sheets import Sheet
from hormiga.formats.tables.table import check_widths, is_total, note_guesses
from hormiga.formats.tables.units import UNITS, Unit, convert
from hormiga.routing.fields import VEHICLE_FIELDS
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.text import InputError, Json, Text, join

PREFIX = "fleet."
ABOUT = Text("Vehicles", "Vehículos")

_COULD_BE: dict[Shape, Sequence[str]] = {
    "range": ("window", "break_window"),
    "time": ("open", "close", "shift", "break"),
    "point": ("start_coordinates", "end_coordinates"),
    "degrees": ("start_lat", "start_lon", "end_lat", "end_lon"),
    "flag": ("has", "count"),
    "quantity": ("capacity", "count", "max_stops", "fixed_cost"),
    "label": ("has", "depot"),
}
_RATES = ("fixed_cost", "distance_cost", "stop_cost", "hour_cost", "driving_cost", "task_cost", "speed_factor")
_MOST_OF_A_TYPE = 50  # a larger "number" is more likely painted on the van


def find_fleet(sheets: Sequence[Sheet], decimal: str | None = None, columns: Columns | None = None) -> Table | None:
    """`columns` is the whole option: its keys that begin with "fleet." are the fleet's."""

    def enough(found: Collection[str]) -> bool:
        return "capacity" in found or "count" in found or len(found) >= 2

    own = {key.removeprefix(PREFIX): title for key, title in (columns or {}).items() if key.startswith(PREFIX)}
    sheets = sorted(sheets, key=lambda sheet: role_of(sheet) != "fleet")
    table = FLEET.find(sheets, enough, own, decimal) or FLEET.find(
        sheets, lambda found: "name" in found or "driver" in found, own, decimal
    )
    if table:
        table.rows, table.prefix = tuple(row for row in table.rows if not is_total(row)), PREFIX
        _settle_count(table)
        if "category" in table and "category" not in own and not fold(table.title("category")).startswith("categor"):
            table.release("category")
        if "driver" in table and "name" not in table and "name" not in table.chosen:
            table.columns["name"] = table.columns["driver"]
        settle_shift_columns(table)
    return table if table and (len(table.columns) > 1 or "name" not in table or _names_vehicles(table)) else None


def _names_vehicles(table: Table) -> bool:
    return "name" in table and bool(LEXICON.of(table.title("name")) & {"vehicle", "driver"})


def is_fleet(sheets: Sequence[Sheet]) -> bool:
    """Whether a sheet that nobody has called a fleet is one. Stops may have a capacity column too."""
    try:
        table = find_fleet([Sheet(sheet.name, sheet.rows[:35], sheet.delimiter) for sheet in sheets[:1]])
    except InputError:
        return False
    if table is None or not table.rows:
        return False
    stops = {key: {match.field for match in STOPS.matcher.matches(table.title(key))} for key in table.columns}
    own = [key for key, fields in stops.items() if fields <= {"capacity"} and table.columns[key] not in table.guessed]
    other = {m.field for c in table.free() for m in STOPS.matcher.matches(table.headers[c]) if m.level == EXACT}
    other |= {name for key, fields in stops.items() if key.startswith("depot_") for name in fields}
    other |= {"demand" for key in table.keys("capacity") if fold(table.title(key)).startswith("demand")}
    stop_like = other & {"lat", "x", "coordinates", "address", "demand", "service"} and not _names_vehicles(table)
    filled = all(all(table.texts(key)[1:2]) for key in table.keys("capacity")[:1])
    return bool(own or (_names_vehicles(table) and "capacity" in table)) and filled and not stop_like


def fleet_among(sheets: Sequence[Sheet]) -> Sheet | None:
    """The fleet of a workbook. A list of drivers' telephones is none, and neither is one of warehouses' capacities."""

    def evidence(sheet: Sheet) -> int:
        role, table = role_of(sheet), find_fleet([sheet]) if role_of(sheet) in ("fleet", None) else None
        rules = {key for key in table.columns if key not in ("name", "driver", "category")} if table else set()
        rules -= {key for key in rules if key.endswith(("address", "postcode", "town"))}
        if role == "fleet":
            return 100 + len(rules) if rules or "driver" not in LEXICON.of(sheet.name) else 0
        if table is None or not is_fleet([sheet]):
            return 0
        words = {word for cell in (sheet.name, *table.texts("name")[:20]) for word in LEXICON.of(cell)}
        untitled = re.fullmatch(r"(sheet|hoja|planilha|folha|tabelle|feuil) ?\d*", fold(sheet.name))
        return len(rules) * bool(untitled or _names_vehicles(table) or "vehicle" in words or len(rules) > 1)

    best = max(sheets, key=evidence, default=None)
    return best if best and evidence(best) else None


def _settle_count(table: Table) -> None:
    """A "number" may say how many vans there are, or which van this is."""
    if "count" not in table or "count" in table.chosen:
        return
    column, title = table.columns["count"], table.title("count")
    words, shapes = LEXICON.of(title), table.shapes(column)
    if "text" in shapes and "flag" not in shapes and words & {"number", "vehicle"}:
        table.release("count")
        table.columns.setdefault("name", column)
        return
    values = [parse_number(cell) or 0 for cell in table.texts("count")]
    distinct, large = len(set(values)) == len(values), min(values, default=0) > _MOST_OF_A_TYPE
    either = not fold(title).endswith("s") and bool("number" in words or re.fullmatch("unit|unidade?", fold(title)))
    if not either and not (distinct and large and len(values) > 1):
        return
    personal = "vehicle" in words or "driver" in table or any(fold(header) == "plate" for header in table.headers)
    counting = len(values) > 1 + ("name" in table) and values == [values[0] + at for at in range(len(values))]
    is_label = distinct and (personal or counting or large) and (either or "name" not in table)
    count = Choice(Text("It says how many there are", "Dice cuántos hay"), {"count": title})
    label = Choice(Text("It names each vehicle", "Nombra cada vehículo"), {"name": title, "count": None})
    en, es = ("each vehicle's name", "el nombre de cada uno") if is_label else ("a count", "una cantidad")
    question = Text(f'Column "{title}" was read as {en}.', f'La columna "{title}" se leyó como {es}.')
    table.doubt(column, question, [label, count] if is_label else [count, label])
    if is_label:
        table.columns["name"] = table.columns.pop("count")


def with_fleet(
    problem: RoutingProblem,
    sheets: Sequence[Sheet],
    decimal: str | None = None,
    columns: Columns | None = None,
    locate: Locate | None = None,
) -> RoutingProblem:
    """The problem with the vehicles in the first of `sheets` that lists some."""
    try:
        table = find_fleet(sheets, decimal, columns)
        if table is None or not table.rows:
            raise InputError(
                Text(
                    "No vehicles were found. Use a header row such as name, count, capacity, and a row for each type.",
                    "No se encontraron. Use un encabezado como nombre, cantidad, capacidad, y una fila por tipo.",
                )
            )
        with table.gathering():
            check_widths(table)
            problem, fields = _read(problem, table, columns or {}, locate)
    except BadRows as error:
        raise BadRows(error.faults, ABOUT) from None
    except InputError as error:
        raise InputError(_about(error.message)) from None
    fleet = tuple(VehicleType(**dict(zip(fields, row, strict=True))) for row in zip(*fields.values(), strict=True))
    _remark(problem, table, fleet)
    stale = (f"{ABOUT}: ", f"{ABOUT.es}: ", "The fleet comes from")
    notes = (*(note for note in problem.notes if not note.startswith(stale)), *map(_about, table.notes))
    fates = (*(fate for fate in problem.fates if fate.sheet != "fleet"), *table.fates())
    return with_night_windows(dataclasses.replace(problem, fleet=fleet, notes=notes, fates=fates))


def _about(message: Text) -> Text:
    if isinstance(message, Doubt):
        return Doubt(_about(message.question), message.column, message.choices)
    return join(": ", [ABOUT, message])


def _read(
    problem: RoutingProblem, table: Table, columns: Columns, locate: Locate | None
) -> tuple[RoutingProblem, Json]:
    """The problem with the loads, skills and places that the fleet brings, and each vehicle field by row."""
    names, spare = [*map(str, table.texts("name"))], carried.spare_columns(problem, columns)
    problem, capacities = read_capacities(problem, table, spare)
    problem, has = skills.match_skills(problem, table, names, spare)
    problem = skills.match_locks(problem, table, names, spare)
    problem, fields = read_bases(problem, table, locate)
    timed, shifts = read_shifts(table, problem.clock)
    fields |= shifts | {name: table.numbers(name, VEHICLE_FIELDS[name].default) for name in _RATES}
    fields |= {name: [*map(str, table.texts(name))] for name in ("profile", "category", "driver")}
    fields |= {
        "name": names,
        "count": _counts(table),
        "capacity": capacities[0],
        "more_capacity": [tuple(more) for _, *more in zip(*capacities, strict=True)],
        "has": has,
        "sealed": table.flags("sealed"),
        "max_stops": table.integers("max_stops", None),
        "max_distance": table.numbers("max_distance", math.inf),
    }
    _convert_distances(problem, table, fields)
    for name in ("shift", "speed_factor"):
        for row in (row for row, value in zip(table.rows, fields[name], strict=True) if value == 0):
            en, es = "0 allows nothing. Use more, or leave it blank.", "0 no permite nada. Use más, o déjelo vacío."
            table.fault(row, name, Text(en, es))
    return dataclasses.replace(problem, clock=True) if timed and not problem.clock else problem, fields


def _counts(table: Table) -> list[int | None]:
    if "count" not in table:
        en = "There is no count column, so each row is one vehicle."
        table.note(Text(en, "No hay columna de cantidad, así que cada fila es un vehículo."))
        return [1] * len(table.rows)
    if {"flag", "text"} <= table.shapes(table.columns["count"]):
        return [int(bool(parse_flag(cell))) for cell in table.texts("count")]
    return table.integers("count", None)


def _distance_unit(problem: RoutingProblem) -> Unit | None:
    stated = next((fate.field for fate in problem.fates if fate.sheet == "distances" and fate.field), "")
    return UNITS["km"] if problem.metric == "great-circle" else UNITS.get(stated.partition(":")[2])


def _convert_distances(problem: RoutingProblem, table: Table, fields: Json) -> None:
    own = _distance_unit(problem)
    for name in ("max_distance", "distance_cost"):
        if own and (unit := table.unit(name)) and unit.measure == "length" and unit != own:
            pair = (unit, own) if name == "max_distance" else (own, unit)
            given = zip(fields[name], table.texts(name), strict=True)
            fields[name] = [convert(value, *pair) if cell else value for value, cell in given]
            en = f'Column "{table.title(name)}" was changed from {unit.symbol} to {own.symbol}.'
            table.note(Text(en, f'La columna "{table.title(name)}" se pasó de {unit.symbol} a {own.symbol}.'))


def _remark(problem: RoutingProblem, table: Table, fleet: Sequence[VehicleType]) -> None:
    table.guessed -= {table.columns.get("name", -1)}
    table.rivals = {column: name for column, name in table.rivals.items() if name != "name"}
    for column in table.free():
        if LEXICON.of(table.headers[column]) & {"status", "max", "capacity", "speed"}:
            table.rivals.setdefault(column, "speed_factor" if "speed" in LEXICON.of(table.headers[column]) else "count")
    table.rivals = {c: name for c, name in table.rivals.items() if name != "count" or "quantity" not in table.shapes(c)}
    table.question_unread(_COULD_BE, FLEET_LABELS, lambda title: is_harmless(title) or "driver" in LEXICON.of(title))
    note_guesses(table)
    asked = {note.column for note in table.notes if isinstance(note, Doubt)}
    if unused := ", ".join(quoted(title) for title in table.unused() if title not in asked):
        table.note(Text(f"These columns are not used: {unused}.", f"Estas columnas no se usan: {unused}."))
    used = {place for vehicle in fleet for place in (vehicle.depot, vehicle.start, vehicle.end)}
    for depot in sorted(set(problem.depots) - used)[:3]:
        who = problem.label(depot)
        en, es = "has none. Name it in a depot column.", "no tiene ninguno. Nómbrelo en una columna depósito."
        table.note(Text(f"{who} {en}", f"{who.es} {es}"))
