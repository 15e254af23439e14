"""Recognises a problem by its numbers, whatever file, format or name it came with."""

from __future__ import annotations

import dataclasses
import hashlib
from collections.abc import Iterator, Mapping

import numpy as np

from hormiga.outcome import Problem

# Fields that bear on no cost and no rule. Any other, a new one included, makes a different problem.
_LABELS = frozenset(
    {"name", "names", "id", "ids", "columns", "roads", "notes", "options", "clock", "layout"}
) | frozenset({"source", "fates", "start_plan"})
# Fields that options set. Without them a benchmark is still recognised, but has no comparable cost.
_RULES = frozenset({"rounding", "objective", "fleet", "split", "open_routes", "speed", "optional"}) | frozenset(
    {"terms", "limits", "term_limits", "calendar", "pinned", "passed", "serve"}
)


def fingerprint(problem: Problem) -> str:
    """The same for two problems only when their data, their rules and their objective are."""
    return _digest(problem, _LABELS)


def data_fingerprint(problem: Problem) -> str:
    """The same for two problems that differ only in what options can set."""
    return _digest(problem, _LABELS | _RULES)


def _digest(problem: Problem, ignored: frozenset[str]) -> str:
    digest = hashlib.sha256()
    for piece in _pieces(problem, ignored):
        digest.update(piece + b";")
    return digest.hexdigest()[:20]


def _pieces(value: object, ignored: frozenset[str]) -> Iterator[bytes]:
    """A value as bytes that are equal on every platform. Fields at their defaults are left out."""
    if dataclasses.is_dataclass(value):
        for field in sorted(dataclasses.fields(value), key=lambda field: field.name):
            item = getattr(value, field.name)
            if field.name not in ignored and not _is_default(item, field):
                yield field.name.encode()
                yield from _pieces(item, ignored)
    elif isinstance(value, Mapping):
        yield from _pieces(sorted(value.items()), ignored)
    elif isinstance(value, tuple | list | frozenset):
        yield b"["
        for item in sorted(value) if isinstance(value, frozenset) else value:
            yield from _pieces(item, ignored)
        yield b"]"
    elif isinstance(value, np.ndarray | np.number | int | float):
        numbers = np.asarray(value, dtype="<f8") + 0.0  # -0 becomes 0
        yield str(numbers.shape).encode() + numbers.tobytes()
    else:
        yield str(value).encode()


def _is_default(item: object, field: dataclasses.Field[object]) -> bool:
    if isinstance(item, np.ndarray):
        return not item.any()
    if field.name == "objective" and item == "near":  # its cost is the default's, the peak; it only breaks ties
        return True
    if isinstance(item, tuple) and all(isinstance(part, str | tuple) and not part for part in item):
        return True
    return item is None or bool(item == field.default) or (isinstance(item, Mapping) and not item)
