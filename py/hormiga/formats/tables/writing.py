"""Excel workbooks that are fit to send on, through openpyxl, which is imported only when one is written."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from hormiga.formats.tables.sheets import Value

if TYPE_CHECKING:
    from openpyxl.cell import Cell, MergedCell
    from openpyxl.worksheet.worksheet import Worksheet

_CELL_LENGTH = 32_767
_NAME_LENGTH = 28  # Excel takes 31, and a repeated name gets a number
_WIDEST = 40
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Clock(str):
    """A time or a duration, `hh:mm`. It is text everywhere but in a workbook, where it is a real time."""

    __slots__ = ()

    @property
    def days(self) -> float:
        hours, minutes = map(int, self.split(":"))
        return (hours * 60 + minutes) / 1440


class Totals(list[Value]):
    """A row that sums up those above it."""


def xml_safe(text: str) -> str:
    return _NOT_XML.sub("", text)


def write_xlsx(sheets: Mapping[str, Iterable[Sequence[Value]]]) -> bytes:
    """A workbook whose sheets have a frozen first row of titles. Text is stored as text, never as a formula."""
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        title = re.sub(r"[\\/?*:\[\]']", " ", xml_safe(name))[:_NAME_LENGTH].strip()
        _fill(book.create_sheet(title or "Sheet"), rows)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _fill(sheet: Worksheet, rows: Iterable[Sequence[Value]]) -> None:
    from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.properties import PageSetupProperties

    bold, shade, rule = Font(bold=True), PatternFill("solid", fgColor="E8EEF4"), Border(top=Side("thin"))
    wrapped, right = Alignment(wrap_text=True), Alignment(horizontal="right")
    widths: dict[int, int] = {}
    figures: set[int] = set()  # columns
    for line, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if line == 1:
                sheet.cell(line, column).font, sheet.cell(line, column).fill = bold, shade
            elif isinstance(row, Totals):
                sheet.cell(line, column).font, sheet.cell(line, column).border = bold, rule
            if value is None or value == "":
                continue
            width = _put(sheet.cell(line, column), value)
            widths[column] = max(widths.get(column, 6), width)
            if width > _WIDEST:
                sheet.cell(line, column).alignment = wrapped
            if isinstance(value, Clock | int | float):
                figures.add(column)
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST) + 2
    for column in figures:
        sheet.cell(1, column).alignment = right
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0


def _put(cell: Cell | MergedCell, value: str | float) -> int:
    """Stores a value, and returns how many characters it shows."""
    if isinstance(value, Clock):
        cell.value, cell.number_format = value.days, "[hh]:mm"
    elif isinstance(value, str):
        cell.value = xml_safe(value)[:_CELL_LENGTH]
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # so that it stays text when the cell is edited
    else:
        cell.value = value
        if abs(value) >= 0.1 and round(value, 2) != value:
            cell.number_format = "0.00"
            return len(f"{value:.2f}")
    return len(str(value))
