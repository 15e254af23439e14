"""Distance and time matrices from a sheet: a grid with names on its edges, or a list of from, to and value."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets.places import Directory
from hormiga.formats.tables.cells import fold, parse_number
from hormiga.formats.tables.table import HEADER_SEARCH_ROWS, Row, Sheet, Table, find_table
from hormiga.routing.metric import Floats
from hormiga.text import InputError, Text

Kind = Literal["distances", "durations"]

MAX_PLACES = 3000
KINDS: dict[Kind, Text] = {
    "distances": Text("distance matrix", "matriz de distancias"),
    "durations": Text("time matrix", "matriz de tiempos"),
}
_LIST_FIELDS = {
    "from": ("desde", "origin", "origen", "de"),
    "to": ("hasta", "destination", "destino", "a"),
    "distances": ("distance", "distancia", "km"),
    "durations": ("duration", "time", "travel time", "tiempo", "duración", "minutes", "minutos"),
}
_METRES = frozenset({"m", "metres", "meters", "metros"})
_NO_ROAD = frozenset({"", "x", "inf", "na", "n a", "null", "none"})


def read_matrix(
    sheet: Sheet, kind: Kind, ids: Sequence[str], names: Sequence[str], decimal: str | None = None
) -> tuple[Floats, list[Text]]:
    """The (from, to) matrix in the order of `ids`, infinite where a cell is blank, and what was assumed."""
    if len(ids) > MAX_PLACES:
        en = f"A matrix may have {MAX_PLACES} places, not {len(ids)}. Use coordinates alone."
        es = f"Una matriz admite {MAX_PLACES} lugares, no {len(ids)}. Use solo coordenadas."
        raise InputError(Text(en, es))
    try:
        listed = find_table([sheet], _LIST_FIELDS, lambda found: {"from", "to", kind} <= set(found), decimal=decimal)
        matrix, notes = _from_list(listed, kind, ids, names) if listed else _from_grid(sheet, kind, ids, names, decimal)
    except InputError as error:
        raise InputError(_about(kind, error.message)) from None
    np.fill_diagonal(matrix, 0)
    blank = np.isinf(matrix)
    below = np.tri(len(ids), k=-1, dtype=np.bool_)
    if len(ids) > 2 and (np.array_equal(blank, below) or np.array_equal(blank, below.T)):
        matrix = np.minimum(matrix, matrix.T)
        en = "Only half of it is filled in, so each road is taken to be the same both ways."
        notes.append(Text(en, "Solo tiene una mitad, así que cada camino se toma igual en ambos sentidos."))
    elif count := int(blank.sum()):
        notes.append(
            Text(f"Blank cells, read as no road: {count}.", f"Celdas vacías, leídas como sin camino: {count}.")
        )
    return matrix, [_about(kind, note) for note in notes]


def _about(kind: Kind, message: Text) -> Text:
    return Text(f"{KINDS[kind].capitalize()}: {message}", f"{KINDS[kind].es.capitalize()}: {message.es}")


def match_labels(labels: Sequence[str], ids: Sequence[str], names: Sequence[str]) -> NDArray[np.intp]:
    """Each place's position among a matrix's labels. Stops of one name share a label; spare labels are ignored."""
    if tuple(labels) in (tuple(names), tuple(ids)):
        return np.arange(len(ids), dtype=np.intp)
    directory = Directory(labels)
    positions = []
    for key, name in zip(ids, names, strict=True):
        found, who = directory.find(key) or directory.find(name), quoted(name or key)
        if not found:
            en = f"{who} needs a row and a column. Add them, or spell the name as the stops do."
            es = f"{who} necesita una fila y una columna. Agréguelas o escriba el nombre igual que en las paradas."
            raise InputError(Text(en, es))
        if len(found) > 1:
            raise InputError(Text(f"{who} appears twice. Keep one.", f"{who} aparece dos veces. Deje una."))
        positions.append(found[0])
    return np.array(positions, dtype=np.intp)


def _values(table: Table, kind: Kind) -> list[float]:
    if kind == "durations":
        return table.times(kind, math.inf)
    values = table.numbers(kind, math.inf)
    if _METRES & set(fold(table.headers[table.columns[kind]]).split()[-1:]):
        table.note(Text("Metres were changed to kilometres.", "Los metros se pasaron a kilómetros."))
        return [value / 1000 for value in values]
    return values


def _from_list(table: Table, kind: Kind, ids: Sequence[str], names: Sequence[str]) -> tuple[Floats, list[Text]]:
    origins, targets = table.texts("from"), table.texts("to")
    labels = {label: position for position, label in enumerate(dict.fromkeys(origins + targets))}
    order = match_labels(list(labels), ids, names)
    used, order = np.unique(order, return_inverse=True)
    slot = {position: index for index, position in enumerate(used.tolist())}
    matrix = np.full((len(used), len(used)), math.inf)
    for row, origin, target, value in zip(table.rows, origins, targets, _values(table, kind), strict=True):
        if labels[origin] in slot and labels[target] in slot:
            pair = slot[labels[origin]], slot[labels[target]]
            if matrix[pair] not in (math.inf, value):
                en, es = "this pair was given another value above.", "este par ya tiene otro valor más arriba."
                raise table.error(row, None, Text(f"{en} Keep one.", f"{es} Deje uno."))
            matrix[pair] = value
    np.fill_diagonal(matrix, 0)
    return matrix[np.ix_(order, order)], table.notes


def _from_grid(
    sheet: Sheet, kind: Kind, ids: Sequence[str], names: Sequence[str], decimal: str | None
) -> tuple[Floats, list[Text]]:
    size, rows = len(ids), sheet.rows
    bare = all(not cell or parse_number(cell) is not None or "," in cell for row in rows[:2] for cell in row.cells)
    if bare and len(rows) == size == max(len(row.cells) for row in rows):
        matrix, notes = _grid_values(sheet, kind, sheet.name, rows, range(size), decimal)
        en = "It has no names, so its rows and columns are taken in the order of the stops."
        return matrix, [Text(en, "No tiene nombres: sus filas y columnas se toman en el orden de las paradas."), *notes]
    places = Directory(ids, names)
    known = [len({cell for cell in row.cells if places.find(cell)}) for row in rows[:HEADER_SEARCH_ROWS]]
    at = next((at for at, count in enumerate(known) if count >= min(2, size)), 0)
    header, body = rows[at], rows[at + 1 :]
    edge = min((next(c for c, cell in enumerate(row.cells) if cell) for row in body), default=0)  # the names' column
    if places.find(header.cell(edge)) and len(header.cells) - edge == len(body):  # a header without a corner cell
        header = Row(header.line, ("", *header.cells))
    for row in body:
        if len(row.cells) > len(header.cells):
            en, es = "there are more cells than names in the header.", "hay más celdas que nombres en el encabezado."
            raise InputError(Text(f"{en} Give each column its name.", f"{es} Dé su nombre a cada columna."), row.line)
    across = match_labels(header.cells[edge + 1 :], ids, names) + edge + 1
    down = match_labels([row.cell(edge) for row in body], ids, names)
    title = header.cell(edge) if "(" in header.cell(edge) else sheet.name
    matrix, notes = _grid_values(sheet, kind, title, [body[at] for at in down.tolist()], across.tolist(), decimal)
    matrix[down[:, None] == down] = 0  # stops at one address
    return matrix, notes


def _grid_values(
    sheet: Sheet, kind: Kind, title: str, rows: Sequence[Row], columns: Sequence[int], decimal: str | None
) -> tuple[Floats, list[Text]]:
    """Reads each distinct cell once, as a single column, so that the whole grid has one decimal mark."""
    lines = {row.cell(column): row.line for row in reversed(rows) for column in columns}
    cells = tuple(Row(line, ("" if fold(cell) in _NO_ROAD else cell,)) for cell, line in reversed(lines.items()))
    table = Table(sheet, Row(0, (title or kind,)), cells, {kind: 0}, decimal)
    value_of = dict(zip(reversed(lines), _values(table, kind), strict=True))
    return np.array([[value_of[row.cell(column)] for column in columns] for row in rows]), table.notes
