"""When each row is open: windows from one column or from pairs, with what bare numbers and dates mean in them."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from hormiga.doubts import Choice
from hormiga.formats.parsing.source import quoted
from hormiga.formats.tables.cells import fold
from hormiga.formats.tables.columns import Table, field_of, not_a_time
from hormiga.formats.tables.sheets import Row
from hormiga.formats.tables.times import DAY, NOON, Moment, Span, clock, parse_moment, parse_spans
from hormiga.routing.problem import Window
from hormiga.text import InputError, Text

Windows = tuple[Window, ...]

_LONGEST_NIGHT = 18 * 60  # a longer window that ends before it begins is more likely a slip
_READINGS = {
    "h": Text("They are hours", "Son horas"),
    "hhmm": Text("They are like 0930", "Son como 0930"),
    "min": Text("They are minutes", "Son minutos"),
    "s": Text("They are seconds", "Son segundos"),
}


@dataclass(frozen=True)
class _Written:
    """A window as it stands in a row, with the keys of its two ends."""

    span: Span
    keys: tuple[str, str]


class Hours:
    """All the times of day in a table, which share one way of writing. `timed` tells whether they are clock times."""

    def __init__(self, table: Table, keys: Sequence[str], on_clock: bool) -> None:
        self._table, self._on_clock = table, on_clock
        self._cells = {key: self._parse(key) for key in keys if key in table}
        self._moments = [
            (row, key, moment)
            for key, cells in self._cells.items()
            for row, spans in zip(table.rows, cells, strict=True)
            for span in spans
            for moment in span
            if moment
        ]
        units = {key: unit.symbol for key in self._cells if (unit := table.unit(key)) and unit.symbol in _READINGS}
        # "Opening hours" names no unit, and 0930 under "Opens (h)" is no number of hours.
        self._units = {key: unit for key, unit in units.items() if unit != "h" or table.columns[key] in table.units}
        self._hourly = "h" in units.values()
        self.timed = bool(units) or any(moment.minutes is not None for _, _, moment in self._moments)
        self._reading = next(iter(self._units.values()), None) or self._guess()
        self.timed = self.timed or self._reading != "min"
        self._days = self._number_days()

    def windows(self, prefix: str = "", only: str | None = None) -> list[Windows]:
        """Each row's windows, from the columns `open`, `close` and `window`. None at all is any time.

        `only` keeps the keys with that qualifier.
        """
        table = self._table
        opens, closes, ranges = (
            [key for key in table.keys(prefix + name) if only in (None, key.partition(":")[2])]
            for name in ("open", "close", "window")
        )
        qualifiers = dict.fromkeys(key.partition(":")[2] for key in (*opens, *closes))
        found = []
        for at, row in enumerate(table.rows):
            written = [_Written(span, (key, key)) for key in ranges for span in self._at(key, at)]
            for qualifier in qualifiers:
                first, last = (f"{prefix}{name}:{qualifier}".rstrip(":") for name in ("open", "close"))
                written += _joined(self._at(first, at), self._at(last, at), (first, last))
            found.append(self._in_order(row, written))
        return found

    def moments(self, key: str) -> list[float]:
        """A column of single times; 0 where it is blank."""
        starts = (next((span[0] or span[1] for span in self._at(key, at)), None) for at in range(len(self._table.rows)))
        return [self._minutes(moment, key) if moment else 0.0 for moment in starts]

    def _at(self, key: str, at: int) -> tuple[Span, ...]:
        return self._cells[key][at] if key in self._cells else ()

    def _parse(self, key: str) -> list[tuple[Span, ...]]:
        name = field_of(key).rpartition("_")[2]

        def parse(cell: str) -> tuple[Span, ...]:
            if parse_spans(cell) == () and (name == "window" or not parse_moment(cell)):
                return ()
            if (moment := parse_moment(cell)) and name != "window":
                return ((None, moment) if name == "close" else (moment, None),)
            if moment and moment.minutes is not None:
                title = self._table.title(key)
                en = f'Column "{title}": a single time, such as {cell}, was read as the time to start exactly.'
                es = f'Columna "{title}": una sola hora, como {cell}, se leyó como la hora exacta de empezar.'
                if not any(note.startswith(en[: len(title) + 24]) for note in self._table.notes):
                    latest = Choice(Text("It is the latest", "Es la hora límite"), {"close": title})
                    exact = Choice(Text("It is exact", "Es exacta"), {key: title})
                    self._table.doubt(key, Text(en, es), [exact, latest])
                return ((moment, moment),)
            if (spans := parse_spans(cell)) is not None and not re.fullmatch(r"-\d+([.,]\d+)?", cell):
                return spans
            if name != "window":
                raise InputError(not_a_time(cell))
            en, es = f"{quoted(cell)} is not understood. Write it like", f"{quoted(cell)} no se entiende. Escriba así:"
            raise InputError(Text(f"{en} 8:00-12:00; 16:00-19:00.", f"{es} 8:00-12:00; 16:00-19:00."))

        return self._table.parsed(key, parse, ())

    def _guess(self) -> str:
        """What bare numbers are: "day" for fractions of one, or a key of `_READINGS`."""
        bare = [entry for entry in self._moments if entry[2].minutes is None and entry[2].number]
        if not bare:
            return "min"
        values = [moment.number for _, _, moment in bare]
        daily = self._on_clock or self.timed
        if daily and min(values) < 1 >= max(values) and all(abs(DAY * v - round(DAY * v)) <= 0.1 for v in values):
            return self._assume(bare[0], "day", sure=True)
        military = all(v.is_integer() and v % 100 < 60 and v <= 3600 for v in values)
        padded = any(re.fullmatch(r"0\d{3}", moment.text) for _, _, moment in bare)
        if military and padded:
            return "hhmm"
        ranged = any(all(span) for cells in self._cells.values() for spans in cells for span in spans)
        if max(values) <= 24 or (self._hourly and max(values) <= 72):
            return self._assume(bare[0], "h" if daily or ranged else "min", sure=daily)
        # 800 and 1330 are round on a clock, and 480 and 810 are round in minutes.
        rounder = sum(v % 100 % 15 == 0 for v in values) - sum(v % 15 == 0 for v in values)
        odd = any(v % 100 == 0 and v % 15 for v in values)  # such as 1400
        if military and min(values) >= 100 and (max(values) > DAY or rounder > -ranged or odd):
            if daily:
                return self._assume(bare[0], "hhmm", sure=rounder > 0 and max(values) > DAY)
            return self._assume(bare[0], "min", sure=False) if min(values) >= 500 and rounder > 0 else "min"
        if daily and min(values) > 2 * DAY and max(values) <= 120 * DAY:
            return self._assume(bare[0], "s", sure=False)
        hourly = next((entry for entry in bare if entry[2].number <= 24), None)
        if hourly and self.timed:
            row, key, moment = hourly
            en = f"{moment.text} could be hours or minutes, since other cells are times of day. Write it like 8:00."
            es = f"{moment.text} puede ser horas o minutos, ya que otras celdas son horas del día. Escríbalo como 8:00."
            self._table.fault(row, key, Text(en, es))
        elif self.timed or (daily and (max(values) > DAY or military)):
            self._assume(bare[0], "min", sure=False)
        return "min"

    def _assume(self, example: tuple[Row, str, Moment], reading: str, *, sure: bool) -> str:
        row, key, moment = example
        title, time = self._table.title(key), clock(_bare_minutes(moment, reading))
        en, es = {
            "day": (f"a fraction of a day: {time}", f"fracción de día: {time}"),
            "min": ("minutes after midnight", "minutos desde la medianoche"),
        }.get(reading, (time, time))
        en = f'Line {row.line}, column "{title}": {moment.text} was read as {en}, and other bare numbers likewise.'
        es = f'Línea {row.line}, columna "{title}": {moment.text} se leyó como {es}, y los demás números igual.'
        if sure:
            self._table.note(Text(en, es))
        else:
            others = ("h", "min") if moment.number <= 24 else ("s", "min") if moment.number > 3600 else ("hhmm", "min")
            choices = [
                Choice(_READINGS[unit], {key: f"{title} ({unit})"}) for unit in dict.fromkeys((reading, *others))
            ]
            self._table.ask(self._table.columns[key], Text(en, es), choices)
        return reading

    def _number_days(self) -> dict[str, int]:
        """Each date's days after the first. A plan may run into the next day, and no further."""
        dated = {moment.date: (row, key) for row, key, moment in reversed(self._moments) if moment.date}
        if len(dated) < 2:
            return {}
        for day_first in (True, False):
            days = {date: _ordinal(date, day_first) for date in dated}
            first = min(days.values())
            times = [DAY * days[m.date] + (m.minutes or 0) for _, _, m in self._moments if m.date]
            if first and max(times) - min(times) <= DAY:
                return {date: day - first for date, day in days.items()}
        usual = next(moment.date for _, _, moment in self._moments if moment.date)
        for row, key in dict.fromkeys((row, key) for row, key, m in self._moments if m.date not in ("", usual)):
            cell = quoted(row.cell(self._table.columns[key]))
            en = f"{cell} is on another day than the times before it. Plan one day at a time."
            es = f"{cell} es de otro día que las horas anteriores. Planifique un día a la vez."
            self._table.fault(row, key, Text(en, es))
        return {}

    def _minutes(self, moment: Moment, key: str) -> float:
        minutes = moment.minutes
        if minutes is None:
            minutes = _bare_minutes(moment, self._units.get(key, self._reading))
        return minutes + DAY * self._days.get(moment.date, 0)

    def _in_order(self, row: Row, written: Sequence[_Written]) -> Windows:
        windows: list[Window] = []
        for each in written:
            (start, end), (first, last) = each.span, each.keys
            early = self._minutes(start, first) if start else 0.0
            late = self._minutes(end, last) if end else math.inf
            padded = any(moment.text.startswith("0") for moment in each.span if moment)
            loose = [bool(moment) and not padded and self._could_be_pm(moment) for moment in each.span]
            if start and end and all(loose) and windows and late > early < windows[-1][0] < early + NOON:
                early, late = early + NOON, late + NOON  # 9-1, 4-7
                self._say(row, f"{start.text}-{end.text}", early, late)
            elif start and end and late < early and (self.timed or self._on_clock):
                if loose[1] and late + NOON > early:
                    late += NOON
                elif early < DAY and late + DAY - early <= _LONGEST_NIGHT:
                    late += DAY
                if late > early:
                    self._say(row, f"{start.text}-{end.text}", early, late)
            elif end and loose[1] and late < 6 * 60 and (not start or loose[0]):
                self._question_night(row, last, end)
            if start and end and late < early:
                en = f"closes at {end.text}, before it opens at {start.text}. Use the 24-hour clock"
                es = f"cierra a las {end.text}, antes de abrir a las {start.text}. Use 24 horas"
                en, es = f"{en}; 1:00 the next day is 25:00.", f"{es}; la 1:00 del día siguiente es 25:00."
                self._table.fault(row, last, Text(en, es))
            else:
                windows.append((early, DAY if end and not start and late == 0 and end.minutes is not None else late))
        return tuple(windows)

    def _could_be_pm(self, moment: Moment | None) -> bool:
        """5 or 5:00 may be on a twelve-hour clock without saying so."""
        if moment is None or moment.half or (moment.minutes is None and self._reading != "h"):
            return False
        return 60 <= self._minutes(moment, "") < NOON + 60

    def _say(self, row: Row, written: str, early: float, late: float) -> None:
        en, es = (" the next day", " del día siguiente") if late >= DAY else ("", "")
        span = f"{clock(early)}-{clock(late % DAY)}"
        if not any(f": {written} was read" in note for note in self._table.notes):
            en, es = f"{written} was read as {span}{en}.", f"{written} se leyó como {span}{es}."
            self._table.note(Text(f"Line {row.line}: {en}", f"Línea {row.line}: {es}"))

    def _question_night(self, row: Row, key: str, end: Moment) -> None:
        title, time = self._table.title(key), clock(self._minutes(end, key))
        en = f'Line {row.line}, column "{title}": {end.text} was read as {time}, at night. For the afternoon, add PM.'
        es = f'Línea {row.line}, columna "{title}": {end.text} se leyó como las {time}. Para la tarde, agregue PM.'
        if self._on_clock and not any("at night" in note for note in self._table.notes):
            self._table.doubt(key, Text(en, es), [Choice(Text("It is night", "Es de noche"), {key: title})])


def _joined(opens: Sequence[Span], closes: Sequence[Span], keys: tuple[str, str]) -> list[_Written]:
    """An opening and a closing cell make one window, unless either holds whole windows itself."""
    if len(opens) == len(closes) == 1 and not opens[0][1] and not closes[0][0]:
        return [_Written((opens[0][0], closes[0][1]), keys)]
    return [_Written(span, (key, key)) for key, spans in zip(keys, (opens, closes), strict=True) for span in spans]


def _bare_minutes(moment: Moment, reading: str) -> float:
    value = moment.number
    if reading == "hhmm":
        return 60 * value if len(moment.text) <= 2 else 60 * (value // 100) + value % 100
    if reading == "h":  # 9.30 is half past nine, and so is 9.5
        dotted = re.fullmatch(r"(\d+)[.,](00|10|15|20|30|40|45|3)", moment.text)
        return 60 * int(dotted[1]) + int(dotted[2].ljust(2, "0")) if dotted else 60 * value
    return round(DAY * value) if reading == "day" else value / 60 if reading == "s" else value


def _ordinal(date: str, day_first: bool) -> int:
    first, second, third = map(int, fold(date).split())
    year, month, day = (
        (first, second, third) if first > 31 else (third, *((second, first), (first, second))[not day_first])
    )
    try:
        return datetime.date(year, month, day).toordinal()
    except ValueError:
        return 0


def within_shift(windows: Windows, shift: Window) -> Windows:
    """Windows as a shift meets them: past midnight 00:30 is tomorrow's, and at dawn 22:00-06:00 is last night's."""
    begins, ends = shift
    if ends == math.inf and begins < 18 * 60:
        return windows
    moved: list[Window] = []
    for early, late in windows:
        if late < begins and early + DAY < ends and (ends < math.inf or late <= NOON):
            moved.append((early + DAY if early else 0.0, late + DAY))
        elif DAY < ends < math.inf and late == math.inf and 0 < early < ends - DAY:
            moved.append((early + DAY, late))
        elif early < DAY < late < math.inf and late - DAY > begins and ends <= DAY:
            moved += [(0.0, late - DAY), (early, late)][: 1 + (early <= ends)]
        else:
            moved.append((early, late))
    return tuple(moved)


def night_note(begins: float) -> Text:
    en = f"Work begins at {clock(begins % DAY)}, so windows around midnight were placed within that shift."
    es = f"El trabajo empieza a las {clock(begins % DAY)}: los horarios de la noche se ubicaron dentro de ese turno."
    return Text(en, es)
