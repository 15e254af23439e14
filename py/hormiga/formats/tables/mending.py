"""A user's corrections to a sheet, written back as a file whose lines keep their numbers."""

from __future__ import annotations

import csv
import hashlib
import io
from collections.abc import Collection, Mapping, Sequence

from hormiga.formats.tables.cells import Stored, fold
from hormiga.formats.tables.sheets import Sheet, tidy
from hormiga.formats.tables.writing import write_xlsx


def signature(headers: Sequence[str]) -> str:
    """The same for sheets with the same headers, in any order and case."""
    return hashlib.sha256("\n".join(sorted(map(fold, headers))).encode()).hexdigest()[:16]


def mended(
    sheets: Sequence[Sheet], changes: Mapping[tuple[str, int, int], str], omitted: Collection[tuple[str, int]]
) -> bytes:
    """`changes` are by (sheet, line, column), and `omitted` rows by (sheet, line)."""
    grids = {
        sheet.name: {row.line: list(row.cells) for row in sheet.rows if (sheet.name, row.line) not in omitted}
        for sheet in sheets
    }
    for (name, line, column), value in changes.items():
        if cells := grids[name].get(line):
            cells += [""] * (column + 1 - len(cells))
            cells[column] = tidy(value)
    if delimiter := sheets[0].delimiter:
        return _as_text(grids[sheets[0].name], delimiter)
    return write_xlsx(
        {
            name: [
                [float(cell) if isinstance(cell, Stored) else cell for cell in rows.get(line, ())]
                for line in range(min(1, *rows, 1), max(rows, default=0) + 1)  # a map file's header is line 0
            ]
            for name, rows in grids.items()
        }
    )


def _as_text(rows: Mapping[int, list[str]], delimiter: str) -> bytes:
    output, written = io.StringIO(), 0
    writer = csv.writer(output, delimiter=delimiter, lineterminator="\n")
    for line, cells in rows.items():
        output.write("\n" * (line - 1 - written))
        writer.writerow(cells)
        written = max(written, line - 1) + 1 + sum(cell.count("\n") for cell in cells)
    return output.getvalue().encode("utf-8-sig", errors="replace")
