"""What all readers share: decoding, recognition, limits, and no failure but our own error."""

import codecs
import json
import random
import re
from pathlib import Path

import pytest

import hormiga
from hormiga import documents

ROOT = Path(__file__).parents[2]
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


WORDS = [
    b"",
    b"-1",
    b"0",
    b"1",
    b"2.5",
    b"1e308",
    b"99999999999999999999",
    b"NaN",
    b"x",
    b"null",
    b"true",
    b"[]",
    b"{}",
]
WORDS += [b'""', b'"1"', b"[[1]]", b"\n", b":", b"\xff", b"EOF", "²".encode(), "٣".encode(), b"1,5", b"DEPOT_SECTION"]


def mutated(data, chance):
    """The file with one to three of its words or lines replaced, moved or dropped, or cut short."""
    for _ in range(chance.choice((1, 1, 2, 3))):
        by_line = chance.random() < 0.3
        parts = data.splitlines(keepends=True) if by_line else re.split(rb'("[^"\n]*"|[\w.-]+)', data)
        if len(parts) < 2:
            break
        at, other = (chance.randrange(not by_line, len(parts), 2 - by_line) for _ in range(2))
        parts[at] = chance.choice([b"", parts[other]] if by_line else [*WORDS, *[parts[other]] * 8])
        data = b"".join(parts)
    return data[: chance.randrange(len(data) + 1)] if chance.random() < 0.05 else data


def survivors(read, data, rounds=150):
    """How many mutations are read. The others must raise our own error, in both languages."""
    chance, count = random.Random(0), 0
    for _ in range(rounds):
        mutant = mutated(data, chance)
        try:
            read(mutant)
            count += 1
        except hormiga.InputError as error:
            assert error.message.es != error.message
        except Exception as error:
            error.add_note(repr(mutant))
            raise
    return count


SAMPLES = ROOT / "tests/formats/routing_samples"


@pytest.mark.parametrize("path", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_a_mutated_instance_is_read_or_refused(path):
    def read(data):
        documents.read_problem(documents.write_problem(documents.read_problem(data)))

    read(path.read_bytes())
    assert 0 < survivors(read, path.read_bytes()) < 150


@pytest.mark.parametrize(
    "plan",
    [
        b"Route #1: 2 3\nRoute #2: 4\nQuantities #1: 1 2\nType #2: 1\nCost 12\n",
        b"NAME: t\nTYPE: TOUR\nDIMENSION: 5\nTOUR_SECTION\n1\n3 4\n2\n5\n-1\nEOF\n",
        b'{"version": 1,\n"routes": [{"vehicle": 1, "stops": [{"index": 2, "quantity": 1}, 3]}, [4],\n'
        b'{"depot": 0, "stops": []}, {"steps": [{"type": "job", "id": "b"}]}]}',
    ],
    ids=["sol", "tour", "json"],
)
def test_a_mutated_plan_is_checked_or_refused(plan):
    problem = hormiga.read(SAMPLES / "instance-1.json")
    assert 0 < survivors(lambda data: hormiga.check(problem, data), plan) < 150
