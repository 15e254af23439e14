"""A program's own data as the readers take it: a dict as a document, and a table as the bytes of a sheet.

Data frames are known by their methods, so that no library of them is needed.
"""

from __future__ import annotations

import csv
import datetime
import io
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Protocol, cast, runtime_checkable

import numpy as np

from hormiga.text import InputError, Json, Text

Rows = list[list[object]]

_MATRICES = ("distances", "durations")
_LIMIT = re.compile(r"close|capacity|count|shift|max_\w+")  # fields in which infinity means no limit
_FIRST_IS_DEPOT = Text(
    "The matrix's first place was taken for the depot. To choose another, give a dict with places and distances.",
    "El primer lugar de la matriz se tomó como depósito. Para elegir otro, dé un dict con places y distances.",
)
_NAME_AXES = Text(
    'Name their columns, as in {"x": points[:, 0], "y": points[:, 1]}, or lat and lon.',
    'Nombre sus columnas, como en {"x": puntos[:, 0], "y": puntos[:, 1]}, o lat y lon.',
)


class _Index(Sequence[object]):
    names: list[object]
    get_level_values: Callable[[int], Iterable[object]]


@runtime_checkable
class _Pandas(Protocol):
    index: _Index
    columns: _Index

    def itertuples(self, index: bool, name: None) -> Iterable[Sequence[object]]: ...

    def isna(self) -> np.ndarray: ...

    def to_numpy(self) -> np.ndarray: ...


def as_document(value: object) -> Json | None:
    """The JSON document of a dict, or of a distance matrix alone. None for anything else, tables included."""
    if isinstance(value, Mapping):
        return None if _columns(value) else _document(value)
    if _matrix(value) is None:
        return None
    return _document({"distances": value})


def as_sheet(value: object) -> bytes | None:
    """A table or a matrix as CSV. None for anything else."""
    if (matrix := _matrix(value)) is None:
        rows = _rows(value)
    else:
        labels, cells = matrix
        if np.isnan(cells).any():
            en = "The matrix holds NaN. Give a number or, where there is no road, infinity."
            raise InputError(Text(en, "La matriz contiene NaN. Dé un número o, donde no haya camino, infinito."))
        rows = np.where(cells == math.inf, math.nan, cells).tolist()
        if labels:
            rows = [["", *labels], *([label, *row] for label, row in zip(labels, rows, strict=True))]
    if rows is None:
        return None
    sheet = io.StringIO()
    csv.writer(sheet, quoting=csv.QUOTE_ALL).writerows(map(_cell, row) for row in rows)
    return sheet.getvalue().encode(errors="replace")


def _document(fields: Mapping[object, object]) -> Json:
    matrices = {key: matrix for key in _MATRICES if (matrix := _matrix(fields.get(key))) is not None}
    document = {str(key): plain(item, str(key)) for key, item in fields.items() if key not in matrices}
    if matrices and "places" not in document:
        labels, cells = next(iter(matrices.values()))
        document["places"] = [{"id": label} for label in labels or range(len(cells))]
        document.setdefault("notes", [{"en": str(_FIRST_IS_DEPOT), "es": _FIRST_IS_DEPOT.es}])
    return document | {key: _ordered(key, *matrix, document["places"]) for key, matrix in matrices.items()}


def _ordered(field: str, labels: list[str], cells: np.ndarray, places: object) -> np.ndarray:
    """A matrix in the order of the places, whose ids or names its labels are."""
    if not labels or not isinstance(places, list) or not all(isinstance(place, dict) for place in places):
        return cells
    position = {label: at for at, label in enumerate(labels)}
    for key in ("id", "name"):
        order = [position.get(_cell(place.get(key))) for place in places]
        if None not in order:
            return cells[np.ix_(np.array(order), np.array(order))]
    raise InputError(
        Text(
            f"The labels of {field} are not the places' ids or names. Relabel it, or give an array in their order.",
            f"Las etiquetas de {field} no son los id ni los nombres de los lugares. Cámbielas, o dé un array en orden.",
        )
    )


def plain(value: object, field: str = "") -> object:
    """`value` in JSON's types. What is missing becomes null."""
    if _is_frame(value) and (rows := _rows(value)):
        value = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item, str(key)) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset | range):
        return [plain(item) for item in value]
    if _is_missing(value) or (value == math.inf and _LIMIT.fullmatch(field)):
        return None
    return value if isinstance(value, str | int | float) else _cell(value)


def _is_frame(value: object) -> bool:
    return hasattr(value, "columns") and any(hasattr(value, way) for way in ("itertuples", "to_dicts", "to_pylist"))


def _is_sequence(value: object) -> bool:
    return isinstance(value, list | tuple | range) or (hasattr(value, "tolist") and getattr(value, "ndim", 0) > 0)


def _is_missing(value: object) -> bool:
    return value is None or type(value).__name__ in ("NAType", "NaTType") or (value != value) is True


def _columns(fields: Mapping[object, object]) -> Rows | None:
    """The rows of a dict of columns, which a document is not."""
    if not fields or {"places", "courses", "jobs", "shipments", "features", "routes", *_MATRICES} & fields.keys():
        return None
    if getattr(fields.get("coordinates"), "ndim", 0) > 1:
        raise InputError(
            Text(
                f"Coordinates could be x and y, or degrees. {_NAME_AXES}",
                f"Las coordenadas podrían ser x e y, o grados. {_NAME_AXES.es}",
            )
        )
    given = [list(column.values()) if isinstance(column, Mapping) else column for column in fields.values()]
    if not all(map(_is_sequence, given)):
        return None
    columns = [list(column) for column in cast(Rows, given)]
    if len(set(map(len, columns))) > 1:
        sizes = ", ".join(f"{key}: {len(column)}" for key, column in zip(fields, columns, strict=True))
        en = f"The columns differ in length ({sizes}). Give each a value for every row."
        raise InputError(Text(en, f"Las columnas tienen largos distintos ({sizes}). Dé a cada una un valor por fila."))
    return [list(fields), *map(list, zip(*columns, strict=True))]


def _rows(value: object) -> Rows | None:
    """A table's header and rows."""
    if isinstance(value, _Pandas):
        return _pandas_rows(value)
    if hasattr(value, "to_dicts"):  # Polars
        value = value.to_dicts()
    elif hasattr(value, "to_pylist"):  # Arrow
        value = value.to_pylist()
    if isinstance(value, Mapping):
        return _columns(value)
    if isinstance(value, np.ndarray):
        value = [value.dtype.names, *value.tolist()] if value.dtype.names else value.tolist()
    if not isinstance(value, list | tuple):
        return None
    records = [row._asdict() if hasattr(row, "_asdict") else row for row in value]
    if all(isinstance(record, Mapping) for record in records):
        header = list(dict.fromkeys(key for record in records for key in record))
        return [header, *([record.get(key) for key in header] for record in records)]
    return [list(row) for row in value] if all(map(_is_sequence, value)) else None


def _pandas_rows(frame: _Pandas) -> Rows:
    """An index is a column if it has a name, or holds words. Row numbers are not."""
    index, header = frame.index, list(frame.columns)
    rows = [list(row) for row in frame.itertuples(index=False, name=None)]
    names = list(index.names)
    if names == [None] and len(index) and all(isinstance(label, str) for label in index):
        names = ["id"]
    for level, name in reversed(list(enumerate(names))):
        if name is not None and name not in header:
            header.insert(0, name)
            rows = [[label, *row] for label, row in zip(index.get_level_values(level), rows, strict=True)]
    return [header, *rows]


def _labelled(frame: _Pandas) -> tuple[list[str], np.ndarray] | None:
    """A frame's cells if its columns are its index, or mere positions. A blank is no road."""
    down, across = ([_cell(label) for label in axis] for axis in (frame.index, frame.columns))
    positions, cells = list(map(str, range(len(across)))), frame.to_numpy()
    if cells.dtype.kind not in "iufO":
        return None
    cells = np.where(frame.isna(), math.inf, cells)
    if sorted(down) == sorted(across) and len(set(down)) == len(down):
        position = {label: at for at, label in enumerate(across)}
        cells = cells[:, [position[label] for label in down]]
    elif across != positions:
        return None
    return [] if down == positions else down, cells


def _matrix(value: object) -> tuple[list[str], np.ndarray] | None:
    """The labels, if any, and the cells of a table that holds numbers alone and has no header of fields."""
    labels: list[str] = []
    if isinstance(value, _Pandas):
        labels, value = _labelled(value) or ([], None)
    elif isinstance(value, np.ndarray) and hasattr(value, "mask") and _is_numeric(value):
        value = np.where(value.mask, math.inf, value)
    if not (_is_numeric(value) if isinstance(value, np.ndarray) else _is_grid(value)):
        return None
    if not isinstance(value, np.ndarray) or value.dtype == object:  # a blank is no road; an array's NaN is a fault
        value = [[math.inf if cell is None else cell for cell in row] for row in cast(Rows, value)]
    cells = np.array(value, dtype=np.float64)
    if cells.ndim != 2 or len(cells) != cells.shape[1]:
        shape = " x ".join(map(str, cells.shape))
        en = f"A distance matrix must be square, and this one is {shape}. Are these coordinates?"
        es = f"Una matriz de distancias debe ser cuadrada, y esta es de {shape}. ¿Son coordenadas?"
        raise InputError(Text(f"{en} {_NAME_AXES}", f"{es} {_NAME_AXES.es}"))
    return labels, cells


def _is_numeric(array: np.ndarray) -> bool:
    return array.dtype.kind in "iuf" or (array.dtype.kind == "O" and _is_grid(array.tolist()))


def _is_grid(rows: object) -> bool:
    """Whether these are rows of one length that hold only numbers and None."""
    if not isinstance(rows, Sequence) or not rows or not all(map(_is_sequence, rows)):
        return False
    types = {type(cell) for row in rows for cell in row} - {type(None)}
    return len(set(map(len, rows))) == 1 and all(issubclass(each, Real) for each in types)


def _cell(value: object) -> str:
    """A value as a person would type it into a sheet."""
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = value.astype(f"{value.dtype.kind}8[s]").item()
    elif isinstance(value, np.floating):
        value = float(str(value))  # 0.1 in 32 bits stays 0.1
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple | set | frozenset):
        return "; ".join(map(_cell, value))
    if _is_missing(value):
        return ""
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, float):
        text = str(int(value)) if value.is_integer() else repr(value)
        return text + "0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", text) else text  # 1.234 could be read as 1234
    return str(value)
