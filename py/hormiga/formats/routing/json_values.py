"""The value of a stop or vehicle field as JSON holds it, by the field's type."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hormiga.arrays import Floats
from hormiga.formats.parsing.records import Record, as_list, as_matrix, as_number, as_text, as_whole, wrong
from hormiga.routing.definition import ALWAYS
from hormiga.routing.fields import LARGEST, Field
from hormiga.routing.options import minutes
from hormiga.routing.problem import NOWHERE, Break, Window

NONE, UNLIMITED = "none", "unlimited"


@dataclass(frozen=True)
class Values:
    """Reads and writes values, some of which name a place or a load, or give a time of day."""

    ids: Sequence[str]
    loads: Sequence[str]
    hour: float

    def read(self, record: Record, row: Field) -> Any:
        """Loads are read as a tuple, with an amount for each."""
        if row.type == "loads":
            assert isinstance(row.default, float)
            return self.amounts(record, row.name, row.default)
        if row.name not in record:
            return row.default
        value, path = record.get(row.name), record.at(row.name)
        match row.type:
            case "text" | "choice":
                return as_text(value, path)
            case "switch":
                return record.switch(row.name)
            case "number":
                return as_number(value, path)
            case "whole":
                return None if value == UNLIMITED else as_whole(value, path)
            case "time" | "duration":
                return self.time(value, path)
            case "words":
                listed = value if isinstance(value, list) else as_text(value, path).split(";")
                return tuple(filter(None, (as_text(word, path).strip() for word in listed)))
            case "windows":
                return self._windows(value, path)
            case "breaks":
                return tuple(map(self._break, record.records(row.name, ("name", "duration", "window", "max_load"))))
            case "place":
                return NOWHERE if value == NONE and row.name != "depot" else self._place(value, path)

    def write(self, row: Field, value: Any) -> Any:
        match row.type:
            case "loads":
                return self._by_load(value)
            case "whole":
                return UNLIMITED if value is None else int(value)
            case "number" | "time" | "duration":
                return plain(value)
            case "words":
                return list(value)
            case "windows":
                return _window_rows(value)
            case "breaks":
                return [self._break_fields(rest) for rest in value]
            case "place":
                return NONE if value == NOWHERE else int(value)
        return value

    def time(self, value: object, path: str) -> float:
        if not isinstance(value, str):
            return as_number(value, path)
        if (time := minutes(value)) is None:
            raise wrong(path, value, 'a number or a time such as "08:30"', 'un número o una hora como "08:30"')
        return time * (self.hour / 60)

    def amounts(self, record: Record, key: str, default: float) -> tuple[float, ...]:
        """From a number, which is the first load's; a list; or an object by the loads' names."""
        value, path = record.get(key, []), record.at(key)
        if isinstance(value, dict):
            named = record.record(key, self.loads)
            return tuple(named.number(load, default) for load in self.loads)
        listed = value if isinstance(value, list) else [value]
        if len(listed) > len(self.loads):
            count = len(self.loads)
            raise wrong(path, value, f'one amount for each of the {count} "loads"', f"una cantidad por carga: {count}")
        given = (default if amount is None else as_number(amount, path) for amount in listed)
        return (*given, *[default] * (len(self.loads) - len(listed)))

    def _by_load(self, amounts: Sequence[float]) -> object:
        if len(self.loads) == 1:
            return plain(amounts[0])
        if all(self.loads) and len(set(self.loads)) == len(self.loads):
            return {load: plain(amount) for load, amount in zip(self.loads, amounts, strict=False) if amount < math.inf}
        return [plain(amount) for amount in amounts]

    def _place(self, value: object, path: str) -> int:
        if not isinstance(value, str):
            return as_whole(value, path)
        if value not in self.ids:
            raise wrong(path, value, "a depot's id or index", "el id o el índice de un depósito")
        return self.ids.index(value)

    def _windows(self, value: Any, path: str) -> tuple[Window, ...]:
        """From `[[open, close], ...]`, one such pair, or `"9:00-13:00; 16:00-19:00"`."""
        if isinstance(value, str):
            value = [part.replace("–", "-").split("-") for part in value.split(";") if part.strip()]
        pairs = as_list(value, path)
        windows = []
        for pair in [pairs] if pairs and not isinstance(pairs[0], list) else pairs:
            if not isinstance(pair, list) or len(pair) != 2:
                raise wrong(path, pair, "a list of [open, close] pairs", "una lista de pares [abre, cierra]")
            opens = 0.0 if pair[0] is None else self.time(pair[0], path)
            windows.append((opens, math.inf if pair[1] is None else self.time(pair[1], path)))
        return tuple(windows)

    def _break(self, record: Record) -> Break:
        return Break(
            self.time(record.get("duration"), record.at("duration")),
            self._windows(record.get("window", []), record.at("window")) or ALWAYS,
            limits(self.amounts(record, "max_load", math.inf)),
            record.text("name"),
        )

    def _break_fields(self, rest: Break) -> dict[str, object]:
        fields: dict[str, object] = {"name": rest.name} if rest.name else {}
        fields["duration"] = plain(rest.duration)
        if rest.windows != ALWAYS:
            fields["window"] = _window_rows(rest.windows)
        if rest.max_load:
            fields["max_load"] = self._by_load(rest.max_load)
        return fields


def limits(amounts: Sequence[float]) -> tuple[float, ...]:
    """Limits by load, without the last ones if they are none."""
    return tuple(amounts[: max((load + 1 for load, limit in enumerate(amounts) if limit < math.inf), default=0)])


def plain(value: float) -> float | None:
    """A number as JSON holds it: whole without a point, and null for no limit."""
    value = float(value)
    return None if value > LARGEST else int(value) if value.is_integer() else value


def _window_rows(windows: Sequence[Window]) -> list[list[float | None]]:
    return [[plain(opens), plain(closes)] for opens, closes in windows]


def read_matrix(value: Any, path: str, size: int) -> Floats:
    """From lists, or from an array of numbers, in which infinity is no road."""
    if isinstance(value, np.ndarray) and value.shape == (size, size) and value.dtype.kind in "iuf":
        return value.astype(np.float64)
    return as_matrix(value.tolist() if isinstance(value, np.ndarray) else value, path, size)


def matrix_rows(matrix: Floats) -> list[list[float | None]]:
    if not (matrix.diagonal() >= 0).all():
        matrix = np.where(np.eye(len(matrix), dtype=np.bool_), 0, matrix)
    if (matrix <= LARGEST).all() and not (matrix % 1).any():
        return list(matrix.astype(np.int64).tolist())
    return [[plain(cell) for cell in row] for row in matrix.tolist()]
