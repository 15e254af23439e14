"""A bench's CSV file. It gains a row as each run ends, and an interrupted bench goes on from it."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from hormiga.files import read_bytes, unwritable, write_bytes
from hormiga.text import InputError, Json, Text

VERSION = 1
RUN_COLUMNS = (
    *("instance", "method", "parameters", "seed", "status", "cost", "best_known", "gap", "vehicles", "longest"),
    *("bound", "seconds", "iterations", "objective", "rounding", "time_limit", "iteration_limit", "message"),
)
COLUMNS = (*RUN_COLUMNS, "run", "version")

_FIGURES = ("cost", "best_known", "gap", "vehicles", "longest", "bound", "seconds")


class Ledger:
    """`rows` maps each finished run's key to its row. Runs that ended in an error are dropped, to be tried again."""

    def __init__(self, path: Path) -> None:
        self.path = path
        written = self._read() if path.exists() else []
        kept = [cells for cells in written if cells["status"] != "error"]
        self.rows = {cells["run"]: self._parsed(cells) for cells in kept}
        write_bytes(path, _lines([COLUMNS, *([cells[column] for column in COLUMNS] for cells in kept)]))

    def add(self, row: Json) -> None:
        self.rows[row["run"]] = {**row, "version": VERSION}
        try:
            with self.path.open("ab") as file:
                file.write(_lines([[_cell(self.rows[row["run"]].get(column)) for column in COLUMNS]]))
        except OSError as error:
            raise unwritable(self.path, error) from None

    def _read(self) -> list[dict[str, str]]:
        text = read_bytes(self.path).decode("utf-8-sig", errors="replace")
        try:
            header, *lines = [line for line in csv.reader(io.StringIO(text, newline="")) if line] or [list(COLUMNS)]
        except csv.Error:
            raise self._foreign() from None
        if lines and not text.endswith("\n") and (len(lines[-1]) < len(header) or not lines[-1][-1]):
            lines.pop()  # it was being written when the bench was cut off
        rows = [dict(zip(header, line, strict=False)) for line in lines]
        if "run" in header and any(
            row.get("version", "").isdecimal() and int(row["version"]) > VERSION for row in rows
        ):
            raise InputError(
                Text(
                    f'"{self.path}" was written by a newer Hormiga. Update, or choose another file.',
                    f'"{self.path}" fue escrito por un Hormiga más reciente. Actualice o elija otro archivo.',
                )
            )
        if tuple(header) != COLUMNS or any(len(line) != len(COLUMNS) for line in lines):
            raise self._foreign()
        return rows

    def _parsed(self, cells: dict[str, str]) -> Json:
        try:
            return {**cells, **{key: float(cells[key]) if cells[key] else None for key in _FIGURES}}
        except ValueError:
            raise self._foreign() from None

    def _foreign(self) -> InputError:
        return InputError(
            Text(
                f'"{self.path}" exists, and is not a table as `hormiga bench` writes it. Choose another file.',
                f'"{self.path}" ya existe y no es una tabla como las de `hormiga bench`. Elija otro archivo.',
            )
        )


def as_csv(columns: Sequence[str], rows: Iterable[Json]) -> bytes:
    return _lines([columns, *([_cell(row.get(column)) for column in columns] for row in rows)])


def _cell(value: object) -> object:
    """Text is kept to one line, and from being taken for a formula."""
    if not isinstance(value, str):
        return value
    text = " ".join(value.split())
    return "'" + text if text.startswith(("=", "+", "-", "@")) else text


def _lines(rows: Iterable[Iterable[object]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    return buffer.getvalue().encode(errors="replace")
