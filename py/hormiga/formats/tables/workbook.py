"""Excel workbooks, in and out, through openpyxl, which is imported only when one is met."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from hormiga.formats.parsing.source import MAX_BYTES
from hormiga.formats.tables.cells import Stored
from hormiga.formats.tables.sheets import Sheet, Value, collect_rows, tidy
from hormiga.text import InputError, Text

_EXCEL_ROWS = 1_048_576
_EXCEL_CELL_LENGTH = 32_767
_UNCALCULATED = re.compile(rb"(?:</f>|<f [^<>]{0,200}/>)(?:<v ?/>|<v></v>)?</c>")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_DAMAGED = Text(
    "This is not an Excel workbook that can be read; it may be damaged. Save it again as .xlsx or CSV.",
    "No es un libro de Excel que se pueda leer; puede estar dañado. Guárdelo de nuevo como .xlsx o CSV.",
)


def read_workbook(data: bytes) -> list[Sheet]:
    import openpyxl

    def visible(*, values: bool) -> list[Any]:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
        return [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are of no interest
            uncalculated = _inspect(data)
            sheets = visible(values=True)
            formulas = visible(values=False) if uncalculated else [None] * len(sheets)
            return [Sheet(s.title, collect_rows(_records(s, f))) for s, f in zip(sheets, formulas, strict=True)]
    except (InputError, ImportError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each fail in many ways of their own
        raise InputError(_DAMAGED) from error


def _inspect(data: bytes) -> bool:
    """Refuses what would unpack too large, and tells whether any formula may lack its result."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
        if size > MAX_BYTES:
            raise InputError(
                Text(
                    f"The workbook unpacks to {size >> 20} MB, and the limit is 100 MB. Remove the sheets not needed.",
                    f"El libro ocupa {size >> 20} MB descomprimido y el límite es 100 MB. Quite las hojas que sobren.",
                )
            )
        if "content.xml" in archive.namelist():
            raise InputError(
                Text(
                    "OpenDocument (.ods) files are not read. Save the sheet as .xlsx or CSV.",
                    "No se leen archivos OpenDocument (.ods). Guarde la hoja como .xlsx o CSV.",
                )
            )
        uncalculated = False
        for entry in archive.infolist():
            with archive.open(entry) as stream:
                part = stream.read(entry.file_size)  # a bounded read, in case the stated size is false
            if entry.filename.endswith((".xml", ".rels")):
                if b"<!ENTITY" in part:
                    raise InputError(_DAMAGED)
                uncalculated = uncalculated or _UNCALCULATED.search(part) is not None
        return uncalculated


def _records(sheet: Any, formulas: Any) -> Iterator[tuple[int, list[str]]]:
    """A formula that was never calculated is given as its text, so that it cannot pass for a blank."""
    sheet.reset_dimensions()  # the stated size is often wrong
    if formulas is None:
        rows = sheet.iter_rows(values_only=True)
    else:
        formulas.reset_dimensions()
        rows = (
            [text if c.value is None and c.data_type == "n" else c.value for c, text in zip(cells, texts, strict=True)]
            for cells, texts in zip(sheet.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
        )
    for line, values in enumerate(islice(rows, _EXCEL_ROWS), 1):
        if values:
            yield line, ["" if value is None else _text(value) for value in values]


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return Stored(repr(value).removesuffix(".0"))
    if isinstance(value, datetime.datetime):
        if value.year > 1904:
            return value.isoformat(" ", "seconds").removesuffix(":00").removesuffix(" 00:00")
        value -= datetime.datetime(1904, 1, 1) if value.year == 1904 else datetime.datetime(1899, 12, 31)
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return tidy(str(value))


def write_xlsx(sheets: Mapping[str, Iterable[Sequence[Value]]]) -> bytes:
    """A workbook whose sheets have a bold, frozen first row. Text is stored as text, never as a formula."""
    import openpyxl
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        sheet = book.create_sheet(re.sub(r"[\\/?*:\[\]']", " ", _NOT_XML.sub("", name))[:28].strip() or "Sheet")
        widths: dict[int, int] = {}
        for line, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                if value is None or value == "":
                    continue
                cell = sheet.cell(line, column)
                if isinstance(value, str):
                    cell.value = _NOT_XML.sub("", value)[:_EXCEL_CELL_LENGTH]
                    cell.data_type = "s"
                    if value.startswith(("=", "+", "-", "@")):
                        cell.quotePrefix = True  # so that it stays text when the cell is edited
                else:
                    cell.value = value
                if line == 1:
                    cell.font = Font(bold=True)
                widths[column] = max(widths.get(column, 6), len(str(value)))
        for column, width in widths.items():
            sheet.column_dimensions[get_column_letter(column)].width = min(width, 40) + 2
        sheet.freeze_panes = "A2"
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()
