"""What a person types into one cell of the tables of stops and vehicles, as the value of its field."""

from __future__ import annotations

import re

from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets.geography import parse_angle
from hormiga.formats.tables.cells import decimal_mark, is_ambiguous, parse_number, parse_time
from hormiga.formats.tables.times import DAY, NOON, Moment, parse_spans
from hormiga.routing.fields import Field
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Text

_BLANKS = ("", "-", "∞")
_IN_HOURS = ("shift", "max_driving")  # durations of which a bare 8 is not minutes

Windows = list[list[float | None]]


class Typist:
    """Beside clock times, a bare 8 is eight o'clock or eight hours."""

    def __init__(self, problem: RoutingProblem) -> None:
        self.clock, self.minute = problem.clock, problem.hour / 60
        self.saw_clock = False  # a time of day was written as one

    def value(self, row: Field, typed: str | bool | float) -> object:
        """The value for the instance document; None for the field's default."""
        text = str(typed).strip()
        if row.type == "switch":
            return bool(typed)
        if row.type == "text":
            return text or None
        if row.type == "words":
            return [
                word.strip() for word in re.split("[;,]" if row.name != "vehicle" else ";", text) if word.strip()
            ] or None
        if row.type == "choice":
            if text.lower() not in row.choices:
                choices = ", ".join(filter(None, row.choices))
                raise _not(text, f"one of: {choices}", f"uno de: {choices}")
            return text.lower() or None
        if row.type == "whole" and text == "∞":
            return "unlimited"
        return self.windows(text) if row.type == "windows" else self.number(row, text)

    def number(self, row: Field, text: str) -> float | None:
        timed, signed = row.type in ("time", "duration"), row.low < 0
        if not signed and text in _BLANKS:
            return None
        if timed and (minutes := parse_time(text)) is not None:
            self.saw_clock |= row.type == "time"
            return minutes * self.minute
        if is_ambiguous(text) and "," in text and row.unit != "degrees":
            small, large = text.replace(",", "."), text.replace(",", "")
            en, es = f"{text} could be {small} or {large}.", f"{text} puede ser {small} o {large}."
            raise InputError(Text(f"{en} Type one of those.", f"{es} Escriba uno de los dos."))
        value = parse_number(text, decimal_mark(text) or ("," if "," in text else "."))
        if value is None and row.unit == "degrees":
            value = parse_angle(text)
        if value is None and signed:
            raise _not(text, "a coordinate", "una coordenada")
        if value is None or (value < 0 and not signed):
            if timed:
                raise _not(text, "a time such as 8:30", "una hora como 8:30")
            raise _not(text, "a number from 0, such as 12.5", "un número desde 0, como 12.5")
        if row.type == "whole" and not value.is_integer():
            raise InputError(Text(f"{text} is not a whole number.", f"{text} no es un número entero."))
        return self._hours(value) if row.type == "time" or row.name in _IN_HOURS else value

    def windows(self, text: str) -> Windows | None:
        spans = () if text in _BLANKS else parse_spans(text)
        if spans is None:
            raise _not(text, "a window such as 9:00-13:00; 16:00-19:00", "un horario como 9:00-13:00; 16:00-19:00")
        windows: Windows = []
        for first, last in spans:
            opens, closes = self._moment(first), self._moment(last)
            if last and opens and closes is not None and closes < opens and (self.clock or self.saw_clock):
                afternoon = closes + NOON * self.minute  # 9-1, or else a night such as 22:00-6:00
                closes = (
                    afternoon
                    if opens < afternoon and not last.half and last.text[0] != "0"
                    else closes + DAY * self.minute
                )
            windows.append([opens, closes])
        return windows or None

    def _moment(self, moment: Moment | None) -> float | None:
        if moment is None or moment.minutes is None:
            return moment and self._hours(moment.number)
        self.saw_clock = True
        return moment.minutes * self.minute

    def _hours(self, value: float) -> float:
        return value * 60 * self.minute if self.clock and value <= 24 else value


def _not(text: str, en: str, es: str) -> InputError:
    return InputError(Text(f"{quoted(text)} is not {en}.", f"{quoted(text)} no es {es}."))
