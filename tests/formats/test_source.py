"""What all readers share: decoding, recognition, limits, and no failure but our own error."""

import codecs
import json
import re

import pytest

import hormiga
from hormiga import documents

TEXT = "NAME: Ñandutí\nTYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"


def refusal(data):
    with pytest.raises(hormiga.InputError) as caught:
        hormiga.read(data)
    return caught.value.message


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(encoding, ending):
    problem = hormiga.read(TEXT.replace("\n", ending).encode(encoding))
    assert (problem.name, problem.distance(0, 1)) == ("Ñandutí", 5)
    assert any("Windows-1252" in note for note in problem.notes) == (encoding == "cp1252")


def test_one_stray_byte_does_not_spoil_the_other_accents():
    problem = hormiga.read(TEXT.encode() + b"COMMENT: caf\xe9\n")
    assert (problem.name, problem.notes[0][:30]) == ("Ñandutí", "Line 8 has a damaged character")


def test_the_content_decides_and_not_the_ending():
    assert documents.read_problem(TEXT.encode(), "courses.xlsx").kind == "routing"


@pytest.mark.parametrize(
    ("data", "says"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (b"Dear colleague,\nhere it is.\n", "not recognised"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0", "neither a text file"),
        (codecs.BOM_UTF16_LE + b"a\0b", "cut short"),
        (b"Route #1: 1 2\nCost 9\n", "holds a plan"),
        (b"TYPE: TOUR\nTOUR_SECTION\n1\n-1\n", "holds a plan"),
        (b'{"format": "hormiga-result", "terms": []}', "holds a plan"),
        (b'{"places": [\n{"x": 1,}]}', "Line 2: This is not valid JSON"),
        (b'{"places": [{"x": NaN}]}', "not a finite number"),
        (b'{"places": [{"x": -Infinity}]}', "not a finite number"),
        (b'{"places": [{"x": 1e400}]}', "not a finite number"),
        (b'{"places": [{"x": ' + b"9" * 5000 + b"}]}", "not a finite number"),
        (b'{"places": [], "places": []}', "twice"),
        (b'{"name": "\\ud800", "places": []}', "half of a character"),
        (b'```json\n{"places": []}\n```', "Keep only what is between"),
        (b"[" * 100_000, "nested more than 32"),
        (b'{"places":' * 100_000, "nested more than 32"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_problem_is_told_apart(data, says):
    assert says in refusal(data)


def test_a_file_above_100_mb_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.vrp", "wb") as file:
        file.truncate(100 * 2**20 + 1)
    assert "the limit is 100 MB" in refusal(tmp_path / "huge.vrp")
    assert "the limit is 100 MB" in refusal(bytes(100 * 2**20 + 1))


def tsplib_of(stops):
    rows = "".join(f"{node + 1} {node} 0\n" for node in range(stops + 1))
    return f"TYPE: TSP\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}"


def solomon_of(stops):
    return "big\nVEHICLE\n1 1\nCUSTOMER\n" + "".join(f"{node} {node} 0 0 0 9 0\n" for node in range(stops + 1))


def json_of(stops):
    return json.dumps({"places": [{"x": 0, "y": 0}] * (stops + 1)})


def dimacs_of(stops):
    return f"{stops} 9\n" + "1 " * stops + "\n0 0" * (stops + 1)


@pytest.mark.parametrize("write", [tsplib_of, solomon_of, json_of, dimacs_of])
def test_20000_stops_open_without_a_matrix_and_one_more_does_not(write):
    problem = hormiga.read(write(20_000).encode())
    assert (len(problem.stops), problem.distances) == (20_000, None)
    assert "the limit is 20000" in refusal(write(20_001).encode())


def test_a_huge_file_is_refused_long_before_its_end():
    for start in (tsplib_of(1), solomon_of(1)):
        message = refusal((start + "1 1 1\n" * 1_000_000).encode())
        assert re.match(r"Line 800\d\d: .* the limit is 20000", message)
