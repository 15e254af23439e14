import pytest

import hormiga
from hormiga.catalogue.fingerprint import data_fingerprint, fingerprint

pytestmark = pytest.mark.pyodide

STOPS = b"name,x,y,demand\nDepot,0,0,0\nA,3,0,4\nB,5,1.5,4\n"
COURSES = b"id,credits,prerequisites\nA,4,\nB,3,A\n"


def test_the_catalogues_fingerprints_hold_on_every_platform_and_release():
    assert [fingerprint(hormiga.read(data)) for data in (STOPS, COURSES)] == [
        "79bcea68779db2bddff8",
        "1f30a0ebb836564f79a0",
    ]


def test_names_do_not_count_and_numbers_do():
    assert fingerprint(hormiga.read(STOPS.replace(b"A,", b"Z,"))) == fingerprint(hormiga.read(STOPS))
    assert data_fingerprint(hormiga.read(STOPS.replace(b"1.5", b"1.6"))) != data_fingerprint(hormiga.read(STOPS))


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (STOPS, {"rounding": "round"}),
        (STOPS, {"objective": "fleet"}),
        (STOPS, {"vehicles": 2}),
        (STOPS, {"split": True}),
        (STOPS, {"open_routes": True}),
        (COURSES, {"terms": 3}),
        (COURSES, {"passed": "A"}),
    ],
)
def test_an_option_changes_the_rules_but_not_the_data(data, options):
    plain, changed = hormiga.read(data), hormiga.read(data, **options)
    assert data_fingerprint(changed) == data_fingerprint(plain)
    assert fingerprint(changed) != fingerprint(plain)
