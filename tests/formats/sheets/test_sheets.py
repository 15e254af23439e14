import csv
import io
import re
import zipfile

import openpyxl
import pytest

from hormiga.formats.parsing.source import Source
from hormiga.formats.tables import rows, sheets, stored, writing
from hormiga.text import InputError


def cells(data):
    return [list(row.cells) for sheet in sheets.read_sheets(Source(data)) for row in sheet.rows]


def repacked(data, change):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "worksheets/" in name else old.read(name))
    return output.getvalue()


def test_rows_keep_the_line_that_an_editor_shows():
    (sheet,) = sheets.read_sheets(Source(b'a,b\n\n"two\nlines",1\nc,2\n'))
    assert [(row.line, row.cells[0]) for row in sheet.rows] == [(1, "a"), (3, "two\nlines"), (5, "c")]


def test_a_stray_quote_does_not_swallow_the_rows_after_it():
    with pytest.raises(InputError, match=r"Line 2: .*quotation"):
        cells(b'name,x\n"Bakery,1\nSchool,2\n')


def test_too_many_rows_are_refused():
    with pytest.raises(InputError, match="20,000 stops"):
        cells(b"a,1\n" * (rows.MAX_ROWS + 1))


@pytest.mark.parametrize("text", ["=1+1", "+595 21 555", "-x", "@SUM(A1)"])
def test_text_that_looks_like_a_formula_stays_text(text):
    written = sheets.write_csv([["name", "x"], [text, -1.5]])
    assert list(csv.reader(io.StringIO(written.decode("utf-8-sig"))))[1] == [f"'{text}", "-1.5"]
    book = writing.write_xlsx({"Plan": [["name", "x"], [text, -1.5]]})
    cell = openpyxl.load_workbook(io.BytesIO(book)).active["A2"]
    assert (cell.value, cell.data_type) == (text, "s")
    assert cells(written) == cells(book) == [["name", "x"], [text, "-1.5"]]


def test_a_formula_without_its_result_is_not_taken_for_a_blank():
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Bakery", "=2*3"])
    book.save(output)
    assert cells(output.getvalue()) == [["Bakery", "=2*3"]]


def test_the_size_that_a_workbook_claims_is_not_believed():
    book = writing.write_xlsx({"Stops": [["name"], ["Depot"]]})
    claimed = repacked(book, lambda part: re.sub(rb'dimension ref="[^"]*"', b'dimension ref="A1:XFD1048576"', part))
    assert cells(claimed) == [["name"], ["Depot"]]


def test_the_limit_on_a_workbook_is_its_unpacked_size(monkeypatch):
    monkeypatch.setattr(stored, "MAX_BYTES", 2**20)
    padded = repacked(
        writing.write_xlsx({"Stops": [["name"]]}), lambda part: part.replace(b"</row>", b" " * 2**21 + b"</row>")
    )
    assert len(padded) < 2**16
    with pytest.raises(InputError, match="unpacks to 2 MB"):
        cells(padded)


def test_a_workbook_cut_short_is_called_damaged():
    with pytest.raises(InputError, match="damaged"):
        cells(writing.write_xlsx({"Stops": [["name"]]})[:900])
