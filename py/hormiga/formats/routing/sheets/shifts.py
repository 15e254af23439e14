"""A fleet's time: working hours, the longest day, breaks and reloading."""

from __future__ import annotations

import dataclasses
import math
from itertools import pairwise

from hormiga.doubts import Choice
from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets.hours import Hours, Windows, night_note, within_shift
from hormiga.formats.tables.cells import fold, is_blank, parse_flag
from hormiga.formats.tables.columns import Table, field_of
from hormiga.formats.tables.sheets import Row
from hormiga.formats.tables.times import DAY
from hormiga.routing.problem import Break, RoutingProblem
from hormiga.text import Json, Text

_TIMES = ("open", "close", "window", "break_open", "break_close", "break_window")
_LONGEST_BREAK = 6 * 60


def settle_shift_columns(table: Table) -> None:
    """A "start" may be a place or a time, and a "shift" or a "break" a length or a range."""
    for old, new, shape in (
        ("start", "open", "time"),
        ("end", "close", "time"),
        ("shift", "window", "range"),
        ("break", "break_window", "range"),
    ):
        for key in table.keys(old):
            other = key.replace(old, new, 1)
            if key not in table.chosen and other not in table and shape in table.shapes(table.columns[key]):
                table.columns[other] = table.columns.pop(key)
    for old, new in (("open", "start"), ("close", "end"), ("window", "shift"), ("break_window", "break")):
        if old in table and old not in table.chosen and new not in table:
            shapes = table.shapes(table.columns[old])
            if "text" in shapes if new in ("start", "end") else shapes & {"number", "time"}:
                table.columns[new] = table.columns.pop(old)
    clocked = [column for column, name in table.rivals.items() if name == "open"]
    if clocked and "open" in table and "close" not in table and "close" not in table.chosen:
        titles = {word: c for c in (table.columns["open"], *clocked) for word in fold(table.headers[c]).split()}
        if (
            "entrada" in titles and (out := titles.get("salida", titles.get("saida"))) is not None
        ):  # clocking in and out
            table.columns |= {"open": titles["entrada"], "close": out}
    written = "".join(table.texts("shift"))
    if "shift" not in table.chosen and any(map(str.isalpha, written)) and not any(map(str.isdigit, written)):
        table.release("shift", rival=True)  # "early", "late"


def read_shifts(table: Table, on_clock: bool) -> tuple[bool, Json]:
    """Whether the fleet speaks of times of day, and each vehicle field by row."""
    hours = Hours(table, [key for key in table.columns if field_of(key) in _TIMES], on_clock)
    days = [each or ((0.0, math.inf),) for each in hours.windows()]
    breaks = _breaks(table, hours, days)
    for at, day in enumerate(days):  # a split shift rests between its parts
        gaps = [Break(resumes - stops, ((stops, stops),)) for (_, stops), (resumes, _) in pairwise(day)]
        breaks[at] = sorted([*breaks[at], *(gap for gap in gaps if gap.duration > 0)], key=lambda rest: rest.windows)
    trips, reload = _trips(table)
    return hours.timed, {
        "open": [day[0][0] for day in days],
        "close": [day[-1][1] for day in days],
        "shift": _long_times(table, "shift", on_clock or hours.timed),
        "max_driving": _long_times(table, "max_driving", on_clock or hours.timed),
        "breaks": list(map(tuple, breaks)),
        "trips": trips,
        "reload": reload,
    }


def _long_times(table: Table, key: str, on_clock: bool) -> list[float]:
    """A working day of 8 is eight hours, where times are those of a clock."""
    values = table.times(key, math.inf)
    if not on_clock or table.time_unit(key) or min(values) > 24:
        return values
    title, bare = table.title(key), [cell.replace(",", "").replace(".", "").isdigit() for cell in table.texts(key)]
    if not any(bare):
        return values
    in_hours = all(value <= 24 for value, is_bare in zip(values, bare, strict=True) if is_bare)
    en, es = ("hours", "horas") if in_hours else ("minutes", "minutos")
    hourly = Choice(Text("They are hours", "Son horas"), {key: f"{title} (h)"})
    by_minute = Choice(Text("They are minutes", "Son minutos"), {key: f"{title} (min)"})
    question = Text(f'Column "{title}": {min(values):g} was read as {en}.', f'Columna "{title}": se leyó en {es}.')
    table.ask(table.columns[key], question, [hourly, by_minute] if in_hours else [by_minute, hourly])
    return [60 * value if in_hours and is_bare else value for value, is_bare in zip(values, bare, strict=True)]


def _breaks(table: Table, hours: Hours, days: list[Windows]) -> list[list[Break]]:
    found: list[list[Break]] = [[] for _ in table.rows]
    for qualifier in dict.fromkeys(key.partition(":")[2] for key in table.columns if key.startswith("break")):
        key = f"break:{qualifier}".rstrip(":")
        lengths, spans = table.times(key, 0.0), hours.windows("break_", only=qualifier)
        for at, (row, length, windows) in enumerate(zip(table.rows, lengths, spans, strict=True)):
            windows = within_shift(windows, (days[at][0][0], days[at][-1][1]))
            if key not in table:
                found[at] += [_whole_break(table, row, early, late) for early, late in windows]
            elif length > _LONGEST_BREAK and ":" in row.cell(table.columns[key]):
                cell = quoted(row.cell(table.columns[key]))
                en = f"{cell} is too long for a break. Write its minutes, or when it starts and ends: 13:00-13:45."
                es = f"{cell} es mucho para un descanso. Escriba sus minutos, o su inicio y su fin: 13:00-13:45."
                table.fault(row, key, Text(en, es))
            elif length:
                found[at].append(Break(length, windows) if windows else Break(length))
                if not windows:
                    en = "A break with no window may fall before or after the route. Add a column called break window."
                    es = (
                        "Un descanso sin horario puede caer fuera de la ruta. Agregue una columna horario del descanso."
                    )
                    table.note(Text(en, es))
    if "break_close" in table and "break" in table:
        title = table.title("break_close")
        en = f'Column "{title}" was read as the latest time at which a break starts.'
        table.note(Text(en, f'La columna "{title}" se leyó como la última hora a la que empieza un descanso.'))
    return found


def _whole_break(table: Table, row: Row, early: float, late: float) -> Break:
    """A window with no length beside it is the break itself."""
    if not 0 < late - early < math.inf:
        en, es = "the break has no length. Add a column called break,", "el descanso no tiene duración. Agregue una"
        table.fault(row, None, Text(f"{en} with its minutes.", f"{es} columna descanso, con sus minutos."))
        return Break(0.0)
    en = "A break that has no length of its own fills its whole window."
    table.note(Text(en, "Un descanso sin duración propia ocupa todo su horario."))
    return Break(late - early, ((early, early),))


def _trips(table: Table) -> tuple[list[int | None], list[float]]:
    """A reload, as a yes or as minutes, allows any number of trips unless a column limits them."""
    cells = table.texts("reload")
    if "reload" in table and {"flag", "text"} <= table.shapes(table.columns["reload"]):
        allowed, minutes, title = [bool(parse_flag(cell)) for cell in cells], [0.0] * len(cells), table.title("reload")
        en = f'Reloading takes no time. To give it some, write its minutes under "{title}".'
        table.note(Text(en, f'Recargar no lleva tiempo. Para darle alguno, escriba sus minutos en "{title}".'))
    else:
        allowed, minutes = [not is_blank(cell) for cell in cells], table.times("reload", 0.0)
    if "trips" in table and {"flag", "text"} <= table.shapes(table.columns["trips"]):
        return [None if parse_flag(cell) else 1 for cell in table.texts("trips")], minutes
    stated = table.integers("trips", None)
    for row in (row for row, trips in zip(table.rows, stated, strict=True) if trips == 0):
        table.fault(row, "trips", Text("a vehicle makes 1 trip or more.", "un vehículo hace 1 viaje o más."))
    return [trips or (None if again else 1) for trips, again in zip(stated, allowed, strict=True)], minutes


def with_night_windows(problem: RoutingProblem) -> RoutingProblem:
    """The stops' windows as a fleet that works past midnight meets them."""
    shift = min(vehicle.open for vehicle in problem.fleet), max(vehicle.close for vehicle in problem.fleet)
    if not problem.clock or not DAY < shift[1] < math.inf:
        return problem
    written = [tuple(problem.windows_of(place)) for place in range(problem.size)]
    met = [within_shift(windows, shift) for windows in written]
    if met == written:
        return problem
    notes = (*problem.notes, night_note(shift[0]))
    opens, closes = problem.open * 0, problem.open * 0 + math.inf
    return dataclasses.replace(problem, window=tuple(met), open=opens, close=closes, notes=notes)
