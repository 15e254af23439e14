"""Columns that the stops carry unread, until a fleet shows what they mean."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping

import numpy as np

from hormiga.doubts import Fate
from hormiga.formats.tables.cells import fold
from hormiga.formats.tables.columns import Columns, Table, not_read
from hormiga.formats.tables.shapes import shapes_of
from hormiga.formats.tables.sheets import Row, Sheet
from hormiga.routing.metric import Floats
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Text


def spare_columns(problem: RoutingProblem, columns: Columns) -> Mapping[str, tuple[str, ...]]:
    """The carried columns, less those that are read too or that the user wants unread."""
    settled = {fold(key) for key, title in columns.items() if not title}
    settled |= {fold(fate.header) for fate in problem.fates if fate.field and not fate.sheet}
    return {header: cells for header, cells in problem.columns.items() if fold(header) not in settled}


def amounts(problem: RoutingProblem, header: str) -> Floats | None:
    """A carried column as numbers, or None if it holds something else."""
    cells = problem.columns[header]
    if "number" not in shapes_of(cells):
        return None
    rows = tuple(Row(place, (cell,)) for place, cell in enumerate(cells))
    table = Table(Sheet("", rows, ","), Row(0, (header,)), rows, {"amount": 0}, faults=[])
    values = np.array(table.numbers("amount", 0.0))
    for fault in table.faults or ():
        who, message = problem.label(fault.line), fault.message
        raise InputError(Text(f"{who}, {message}", f"{who.es}, {message.es}"))
    values[list(problem.depots)] = 0
    return values


def promote(problem: RoutingProblem, header: str, key: str) -> RoutingProblem:
    """The problem with a carried column counted as read, and no longer doubted."""
    said = Text(
        f'Column "{header}" was read as {key}, to match the vehicles.',
        f'La columna "{header}" se leyó como {key}, según los vehículos.',
    )
    doubted = not_read(header)
    return dataclasses.replace(
        problem,
        columns={title: cells for title, cells in problem.columns.items() if title != header},
        fates=tuple(Fate(header, key) if fate == Fate(header, None) else fate for fate in problem.fates),
        notes=(*(note for note in problem.notes if not note.startswith((doubted, doubted.es))), said),
    )
