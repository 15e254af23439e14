"""The cells of an xlsx workbook, at a cost that follows what they hold.

openpyxl reads the workbook's structure, texts and date formats. Its own reader of cells builds an object for each,
blank ones too, so the cells are scanned here instead, and stretches that hold no value are skipped unparsed.
"""

from __future__ import annotations

import codecs
import html
import io
import re
import zipfile
from collections.abc import Iterator
from typing import IO

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_excel

from hormiga.formats.tables.cells import Stored
from hormiga.formats.tables.rows import Sheet, collect_rows, tidy
from hormiga.formats.tables.stored import DAMAGED, as_text, limit_unpacked
from hormiga.text import InputError

_CHUNK = 2**20
_WIDE = 2000  # characters of a row
_BLANK_ALLOWANCE = 20  # times the limit on content, for rows that hold only formats
_ROW = re.compile(r"<row\b([^<>]*)>")
_CELL = re.compile(  # its column, its other attributes, and either a plain value or all that it holds
    r'<c(?: r="([A-Z]{1,3})\d+")?((?:\s[^<>/]*+)?)(?:/>|><v>([^<]*+)</v></c>|>((?:[^<]++|<(?!/?c[ >/]))*+)</c>)'
)
_ATTRIBUTE = re.compile(r"""\b([rst])\s*=\s*["']([^"']*)""")
_VALUE = re.compile(r"<v(?:\s[^<>]*)?>([^<]+)")
_TEXT = re.compile(r"<t(?:\s[^<>]*)?>((?:<!\[CDATA\[.*?\]\]>|[^<])*)", re.DOTALL)
_FORMULA = re.compile(r"<f\b[^<>]*>([^<]*)")


def read_xlsx(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    entries = archive.infolist()
    limit_unpacked(sum(entry.file_size for entry in entries), _BLANK_ALLOWANCE)
    size = sum(entry.file_size for entry in entries if not entry.filename.startswith("xl/worksheets/sheet"))
    limit_unpacked(size)
    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    scanner, sheets = _Scanner(reader, size), []
    for sheet, part in reader.parser.find_sheets():
        if sheet.state == "visible" and part.target in reader.valid_files and "chartsheet" not in part.Type:
            with archive.open(part.target) as stream:
                sheets.append(Sheet(sheet.name, collect_rows(scanner.records(stream))))
    return sheets


def _holds_values(xml: str) -> bool:
    """A single letter is sought many times faster than a tag."""
    return ("v" in xml and "</v>" in xml) or ("i" in xml and "</is>" in xml) or ("f" in xml and "<f" in xml)


class _Scanner:
    def __init__(self, reader: ExcelReader, size: int) -> None:
        self._texts = [tidy(str(text)) for text in reader.shared_strings]
        self._epoch, self._size = reader.wb.epoch, size
        self._dates, self._lengths = (vars(reader.wb)[name] for name in ("_date_formats", "_timedelta_formats"))
        self._kinds: dict[str, tuple[str, int]] = {}

    def records(self, stream: IO[bytes]) -> Iterator[tuple[int, list[str]]]:
        line = 0
        for xml in self._stretches(stream):
            if not _holds_values(xml):
                line += xml.count("<row")
                continue
            self._size += len(xml)
            limit_unpacked(self._size)
            parts = _ROW.split(xml)
            for attributes, cells in zip(parts[1::2], parts[2::2], strict=True):
                line = int(dict(_ATTRIBUTE.findall(attributes)).get("r", line + 1))
                if _holds_values(cells):
                    yield line, self._cells(cells, [])

    def _stretches(self, stream: IO[bytes]) -> Iterator[str]:
        """The sheet's XML in pieces of whole rows, without the prefix that some programs give its tags."""
        data = stream.read(_CHUNK)
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        decoder = codecs.getincrementaldecoder("utf-16" if wide else "utf-8")()
        rest, prefix = "", None
        while data:
            rest += decoder.decode(data)
            if prefix is None:
                if "<!DOCTYPE" in rest or not (root := re.search(r"<(\w+:)?worksheet\b", rest)):
                    raise InputError(DAMAGED)
                prefix = root[1] or ""
            if prefix:
                rest = rest.replace(f"<{prefix}", "<").replace(f"</{prefix}", "</")
            limit_unpacked(len(rest))
            if (end := rest.find("</sheetData>") if "D" in rest else -1) >= 0 or re.search(
                r"<sheetData\s*/>", rest[: _CHUNK // 16]
            ):
                yield rest[: max(end, 0)]
                return
            cut = max(rest.rfind("<row"), 0)
            if not cut and len(rest) > 2 * _CHUNK:  # one row, of more blank cells than a sheet has columns
                filled = max(rest.rfind("</c>"), 0) if _holds_values(rest) else 0
                kept = rest.find(">", filled) + 1
                rest = rest[:kept] + rest[max(rest.rfind("<c"), kept) :]
            yield rest[:cut]
            rest, data = rest[cut:], stream.read(_CHUNK)
        raise InputError(DAMAGED)

    def _cells(self, xml: str, cells: list[str]) -> list[str]:
        """Adds to `cells`. A matrix's row is halved until each piece is short, or a run of numbers."""
        if len(xml) > _WIDE and "<![" not in xml and (middle := xml.find('<c r="', len(xml) // 2)) > 0:
            return cells if self._run(xml, cells) else self._cells(xml[middle:], self._cells(xml[:middle], cells))
        column = 0
        for letters, attributes, value, inner in _CELL.findall(xml):
            kind, stated = self._kinds.get(attributes) or self._kind(attributes)
            column = column_index_from_string(letters) if letters else stated or column + 1
            if value and kind == "n":
                text: str = Stored(value) if len(value) < 16 and not value.endswith(".0") else as_text(float(value))
            elif not (value or inner) or not (text := self._text(kind, value, inner)):
                continue
            if column > len(cells) + 1:
                cells += [""] * (column - 1 - len(cells))
            cells.append(text)
        return cells

    def _run(self, xml: str, cells: list[str]) -> bool:
        """Adds the cells at one go if they are numbers of one style, side by side."""
        first, last = (_CELL.match(xml, at) for at in (xml.find("<c"), xml.rfind("<c")))
        if not (first and last and first[1] and last[1] and first[2] == last[2] and self._kind(first[2])[0] == "n"):
            return False
        start, end = (column_index_from_string(cell[1]) for cell in (first, last))
        if xml.count("<c") != end - start + 1:
            return False
        cell = rf'<c r="\w++"{re.escape(first[2])}><v>([^<]++)</v></c>'
        numbers = re.findall(cell, xml.replace(".0</v>", "</v>"))
        if is_run := len(numbers) == end - start + 1:
            cells += [""] * (start - 1 - len(cells))
            cells += map(Stored, numbers)
        return is_run

    def _kind(self, attributes: str) -> tuple[str, int]:
        """A cell's type, with "date" and "length" for numbers so formatted, and its column if that is stated here."""
        given = dict(_ATTRIBUTE.findall(attributes))
        kind, style = given.get("t", "n"), int(given.get("s") or 0)
        if kind == "n" and style in self._dates:
            kind = "length" if style in self._lengths else "date"
        if "r" in given:
            return kind, column_index_from_string(given["r"].rstrip("0123456789"))
        self._kinds[attributes] = kind, 0
        return kind, 0

    def _text(self, kind: str, value: str, inner: str) -> str:
        """A formula that was never calculated is given as its text, so that it cannot pass for a blank."""
        if kind == "inlineStr":
            runs = _TEXT.findall(re.sub(r"<rPh\b.*?</rPh>", "", inner))
            return tidy("".join(run[9:-3] if run.startswith("<![") else html.unescape(run) for run in runs))
        if not (value := value or "".join(_VALUE.findall(inner))):
            formula = _FORMULA.search(inner) if kind != "str" else None
            return f"={html.unescape(formula[1])}" if formula else ""
        match kind:
            case "s":
                return self._texts[int(value)]
            case "n":
                return as_text(float(value))
            case "b":
                return as_text(value.strip() in ("1", "true"))
            case "date" | "length" if abs(float(value)) < 2_900_000:
                return as_text(from_excel(float(value), self._epoch, timedelta=kind == "length"))
        return tidy(html.unescape(value))
