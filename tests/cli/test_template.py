from pathlib import Path

import pytest


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_templates_solve_together_as_they_are(hormiga, language):
    for name in ("stops", "fleet", "distances"):
        assert hormiga(f"template {name} -o my-{name}.csv --lang {language}").code == 0
    ran = hormiga("solve my-stops.csv --fleet my-fleet.csv --distances my-distances.csv --method exhaustive --json")
    assert (ran.code, ran.json["vehicles"]) == (0, 2)


def test_the_courses_template_solves_as_it_is(hormiga):
    Path("mine.csv").write_text(hormiga("template courses").out, encoding="utf-8")
    assert hormiga("solve mine.csv --iterations 200").code == 0


def test_a_filled_in_template_is_not_overwritten(hormiga):
    before = Path("stops.csv").read_text()
    assert hormiga("template stops -o stops.csv").code == 2
    assert Path("stops.csv").read_text() == before
