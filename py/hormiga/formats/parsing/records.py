"""Typed access to parsed JSON, with errors that name the path to the value at fault."""

from __future__ import annotations

import difflib
import json
import math
from collections.abc import Collection
from typing import Any

import numpy as np

from hormiga.arrays import Floats
from hormiga.formats.parsing.source import quoted
from hormiga.routing.fields import LARGEST
from hormiga.text import InputError, Text

VERSION = 2  # the newest of any Hormiga document. One is written as the oldest version that can hold it


def wrong(path: str, value: object, en: str, es: str) -> InputError:
    if isinstance(value, list | dict):
        shown = "[…]" if isinstance(value, list) else "{…}"
    else:
        shown = quoted(value) if isinstance(value, str) else json.dumps(value, default=str)
    return InputError(Text(f"{path} must be {en}, not {shown}.", f"{path} debe ser {es}, no {shown}."))


def as_number(value: object, path: str, least: float = 0) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= LARGEST:
        raise wrong(path, value, f"a number from {least:g} to 1e15", f"un número de {least:g} a 1e15")
    return float(value)


def as_whole(value: object, path: str) -> int:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= LARGEST or value % 1:
        raise wrong(path, value, "a whole number from 0", "un número entero desde 0")
    return int(value)


def as_text(value: object, path: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise wrong(path, value, "text in quotes", "un texto entre comillas")
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def as_list(value: object, path: str) -> list[Any]:
    if not isinstance(value, list):
        raise wrong(path, value, "a list in [ ]", "una lista entre [ ]")
    return value


def as_matrix(value: object, path: str, size: int) -> Floats:
    """A square matrix, with infinity for null. Its shape is checked before it is allocated."""
    lines = as_list(value, path)
    if len(lines) != size or any(not isinstance(line, list) or len(line) != size for line in lines):
        en = f"{path} needs {size} rows of {size} numbers, one for each place. Check that none is lacking."
        raise InputError(Text(en, f"{path} necesita {size} filas de {size} números, uno por lugar. Revise si falta."))
    matrix = np.zeros((size, size))
    for origin, line in enumerate(lines):
        if set(map(type, line)) <= {int, float} and min(line) >= 0 and max(line) <= LARGEST:
            matrix[origin] = line
        else:
            matrix[origin] = [
                math.inf if cell is None else as_number(cell, f"{path}[{origin}][{target}]")
                for target, cell in enumerate(line)
            ]
    return matrix


class Record:
    """A JSON object, in which null stands for a default. With `known`, any other key is an error."""

    def __init__(self, value: object, path: str = "", known: Collection[str] | None = None) -> None:
        if not isinstance(value, dict):
            raise wrong(path or "JSON", value, "an object in { }", "un objeto entre { }")
        self.fields: dict[str, Any] = {key: item for key, item in value.items() if item is not None}
        self.path = path
        for key in self.fields:
            if known is not None and key not in known:
                raise self._unknown(key, known)

    def __contains__(self, key: str) -> bool:
        return key in self.fields

    def at(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def get(self, key: str, default: Any = None) -> Any:
        return self.fields.get(key, default)

    def number(self, key: str, default: float | None = None, least: float = 0) -> float:
        return default if key not in self and default is not None else as_number(self.get(key), self.at(key), least)

    def whole(self, key: str, default: int | None = None) -> int:
        return as_whole(self.get(key, default), self.at(key))

    def text(self, key: str, default: str = "") -> str:
        return as_text(self.fields[key], self.at(key)) if key in self.fields else default

    def switch(self, key: str) -> bool:
        value = self.get(key, False)
        if not isinstance(value, bool):
            raise wrong(self.at(key), value, "true or false", "true o false")
        return value

    def items(self, key: str) -> list[Any]:
        return as_list(self.get(key, []), self.at(key))

    def record(self, key: str, known: Collection[str] | None = None) -> Record:
        return Record(self.get(key, {}), self.at(key), known)

    def records(self, key: str, known: Collection[str] | None = None) -> list[Record]:
        return [Record(item, f"{self.at(key)}[{index}]", known) for index, item in enumerate(self.items(key))]

    def require_version(self) -> None:
        version = self.whole("version", 1)
        if version > VERSION:
            raise InputError(
                Text(
                    f"This file has version {version} of its format, and this Hormiga reads up to {VERSION}. "
                    "Open it with a newer Hormiga.",
                    f"Este archivo usa la versión {version} de su formato, y este Hormiga lee hasta la {VERSION}. "
                    "Ábralo con un Hormiga más reciente.",
                )
            )
        if version < 1:
            raise wrong("version", version, "1 or 2", "1 o 2")

    def _unknown(self, key: str, known: Collection[str]) -> InputError:
        where = f"{self.path}: " if self.path else ""
        en, es = f"Remove it, or use one of: {', '.join(known)}.", f"Quítelo, o use uno de: {', '.join(known)}."
        for near in difflib.get_close_matches(key[:40].lower(), list(known), 1, 0.75):
            en, es = f'Did you mean "{near}"?', f'¿Quiso decir "{near}"?'
        name = quoted(key)
        return InputError(
            Text(f"{where}The field {name} is not supported. {en}", f"{where}El campo {name} no se admite. {es}")
        )
