from pathlib import Path

import pytest

import hormiga
from hormiga.formats.routing.sheets.reference import tables
from hormiga.formats.templates import template


@pytest.mark.parametrize("language", ["en", "es"])
def test_every_template_opens_as_it_is_with_nothing_assumed(language):
    files = {name: template(name, language) for name in ("stops", "fleet", "distances", "workbook")}
    apart = hormiga.read(files["stops"], fleet=files["fleet"], distances=files["distances"])
    together = hormiga.read(files["workbook"])
    assert apart.notes == together.notes[1:] == ()
    assert "straight lines" in together.notes[0]
    assert (apart.names, apart.fleet) == (together.names, together.fleet)
    assert (apart.fleet[0].count, apart.fleet[0].shift, apart.distances[1, 0]) == (3, 480, 4.7)
    assert hormiga.solve(together, method="exhaustive", iterations=1).report.valid


def test_an_unknown_template_lists_the_known():
    with pytest.raises(hormiga.InputError, match="stops, fleet"):
        template("plan")


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_courses_template_opens_as_a_curriculum(language):
    assert hormiga.solve(hormiga.read(template("courses", language), terms=3), iterations=5).to_dict()["terms"][0] == [
        "MAT1"
    ]


def test_the_manual_lists_the_columns_as_they_are():
    written = (Path(__file__).parents[3] / "docs/sheets.md").read_text(encoding="utf-8")
    assert all(table in written for table in tables()), "run: python -m hormiga.formats.routing.sheets.reference"
