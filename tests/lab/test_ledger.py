from pathlib import Path

import pytest

from hormiga import InputError
from hormiga.lab.ledger import Ledger

VERSION_1 = Path(__file__).with_name("bench-v1.csv").read_text()


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n")])
def test_a_version_1_table_is_resumed_and_its_errors_tried_again(tmp_path, encoding, newline):
    path = tmp_path / "bench.csv"
    path.write_text(VERSION_1, encoding, newline=newline)
    assert [(row["cost"], row["gap"]) for row in Ledger(path).rows.values()] == [(110, 10)]


@pytest.mark.parametrize(
    ("text", "words"), [(VERSION_1.replace(",1\n", ",2\n"), "newer"), ("a,b\n1,2\n", "not a table")]
)
def test_any_other_file_is_left_as_it_is(tmp_path, text, words):
    path = tmp_path / "bench.csv"
    path.write_text(text)
    with pytest.raises(InputError, match=words):
        Ledger(path)
    assert path.read_text() == text


def test_a_name_is_not_taken_for_a_formula(tmp_path):
    Ledger(tmp_path / "bench.csv").add({"run": "r1", "instance": "=1+1", "gap": -0.5})
    row = Ledger(tmp_path / "bench.csv").rows["r1"]
    assert (row["instance"], row["gap"]) == ("'=1+1", -0.5)
