"""Workbooks as sheets: xlsx, xls and ods. Each one's library is imported only when such a file is met."""

from __future__ import annotations

import datetime
import gc
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from hormiga.formats.tables.rows import Sheet, collect_rows
from hormiga.formats.tables.stored import DAMAGED, as_text, limit_unpacked
from hormiga.text import InputError

if TYPE_CHECKING:
    import xlrd


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        with warnings.catch_warnings(), _uncollected():
            warnings.simplefilter("ignore")  # about styles and extensions, which are of no interest
            return _read_archive(data) if data.startswith(b"PK") else _read_xls(data)
    except (InputError, ImportError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and each library fail in many ways of their own
        raise InputError(DAMAGED) from error


@contextmanager
def _uncollected() -> Iterator[None]:
    """Cells form no cycles, and searching a million of them for cycles again and again takes a third of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _read_archive(data: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        drawn = next((name for name in names if name.endswith(".kml")), None)
        if drawn is None and "content.xml" not in names:
            from hormiga.formats.tables.xlsx import read_xlsx

            return read_xlsx(data, archive)
        limit_unpacked(sum(entry.file_size for entry in archive.infolist()))
        if drawn:
            from hormiga.formats.tables.points import read_kml

            return [read_kml(archive.read(drawn).decode("utf-8-sig"))]
        from hormiga.formats.tables.ods import read_ods

        return read_ods(archive.read("content.xml"))


def _read_xls(data: bytes) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, ragged_rows=True, logfile=io.StringIO())
    sheets = (sheet for sheet in book.sheets() if not sheet.visibility)
    return [Sheet(sheet.name, collect_rows(_xls_records(sheet, book.datemode))) for sheet in sheets]


def _xls_records(sheet: xlrd.sheet.Sheet, epoch: int) -> Iterator[tuple[int, list[str]]]:
    import xlrd

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            is_length = cell.value < 60  # no date is meant in the first weeks of 1900
            return datetime.timedelta(cell.value) if is_length else xlrd.xldate_as_datetime(cell.value, epoch)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for at in range(sheet.nrows):
        yield at + 1, [as_text(value(cell)) for cell in sheet.row(at)]
