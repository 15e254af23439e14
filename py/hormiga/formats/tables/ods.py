"""The cells of an OpenDocument spreadsheet, from its content.xml.

Only the XML is left to a library: odfpy has no wheel for the browser, and calamine reads #N/A as a blank.
"""

from __future__ import annotations

import datetime
import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import parse

from hormiga.formats.tables.rows import Sheet, collect_rows, tidy
from hormiga.formats.tables.stored import as_text

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_MOST_COLUMNS = 16_384
_LENGTH = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(content: bytes) -> list[Sheet]:
    root = parse(io.BytesIO(content)).getroot()
    assert root is not None
    hidden = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if any(part.get(f"{_TABLE}display") == "false" for part in style)
    }
    tables = (table for table in root.iter(f"{_TABLE}table") if table.get(f"{_TABLE}style-name") not in hidden)
    return [Sheet(table.get(f"{_TABLE}name", ""), collect_rows(_records(table))) for table in tables]


def _records(table: Element) -> Iterator[tuple[int, list[str]]]:
    line = 1
    for row in table.iter(f"{_TABLE}table-row"):
        cells: list[str] = []
        column = 0
        for cell in row:
            repeats = min(int(cell.get(f"{_TABLE}number-columns-repeated", 1)), _MOST_COLUMNS - column)
            if text := _text(cell):
                cells += [""] * (column - len(cells)) + [text] * repeats
            column += repeats
        repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        if cells:
            yield from ((line + again, list(cells)) for again in range(repeats))
        line += repeats


def _text(cell: Element) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = "\n".join("".join(_pieces(paragraph)) for paragraph in cell.findall(f"{_TEXT}p"))
    if shown.startswith(("#", "Err:")) and cell.get(f"{_TABLE}formula"):
        return shown
    if kind in ("float", "percentage", "currency"):
        return as_text(float(cell.attrib[f"{_OFFICE}value"]))
    if kind == "date":
        return as_text(datetime.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"]))
    if kind == "time" and (length := _LENGTH.fullmatch(cell.attrib[f"{_OFFICE}time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in length.groups())
        return as_text(datetime.timedelta(days, seconds, minutes=minutes, hours=hours))
    if kind == "boolean":
        return as_text(cell.get(f"{_OFFICE}boolean-value") == "true")
    uncalculated = kind is None and not cell.findall(f"{_TEXT}p")
    return cell.get(f"{_TABLE}formula", "").removeprefix("of:") if uncalculated else tidy(shown)


def _pieces(element: Element) -> Iterator[str]:
    yield " " if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break") else element.text or ""
    for child in element:
        yield from _pieces(child)
        yield child.tail or ""
