import pytest

from hormiga.formats.routing.sheets.geography import parse_angle
from hormiga.formats.tables.cells import decimal_mark, fold, is_ambiguous, parse_flag, parse_number, parse_time


@pytest.mark.parametrize(
    ("cell", "minutes"),
    {
        "8:30": 510,
        "08:30:30": 510.5,
        "8:30 AM": 510,
        "8:30 p. m.": 1230,
        "12:15 am": 15,
        "12 PM": 720,
        "8h30": 510,
        "8.30 hs": 510,
        "25:00": 1500,
        "1,5 h": 90,
        "1 h 20 min": 80,
        "90 s": 1.5,
        "8:75": None,
        "13 pm": None,
        "510": None,
        "noon-ish": None,
    }.items(),
)
def test_times(cell, minutes):
    assert parse_time(cell) == minutes


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        ("1,234.5", ".", 1234.5),
        ("1.234,5", ",", 1234.5),
        ("1\u00a0234,5", ",", 1234.5),
        ("−25,3°", ",", -25.3),
        ("€ 12", ".", 12),
        ("1e3", ".", 1000),
        ("12,5", ".", None),
        *((cell, ".", None) for cell in ("nan", "inf", "1e999", "1_000", "=1+1", "#N/A", "12 boxes")),
    ],
)
def test_numbers(cell, mark, value):
    assert parse_number(cell, mark) == value


def test_only_some_cells_prove_a_decimal_mark():
    assert [decimal_mark(cell) for cell in ("0,125", "12.5", "1.234.567", "1,234", "12")] == [",", ".", ",", None, None]
    assert is_ambiguous("1,234")
    assert not is_ambiguous("0,234")


def test_words_match_in_any_case_and_without_accents():
    assert fold("  DEPÓSITO_central ") == "deposito central"
    assert [parse_flag(cell) for cell in ("Sí", "X", "FALSO", "maybe")] == [True, True, False, None]


def test_angles():
    assert parse_angle("25°17'48\"S") == pytest.approx(-25.296667)
    assert parse_angle("57,6 O") == -57.6
    assert parse_angle("25°75'S") is None
