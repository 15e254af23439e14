import csv

import pytest

from hormiga import InputError
from hormiga.page import lab


def test_methods_say_what_they_refuse():
    refusals = {method["name"]: method["refuses"] for method in lab.methods("routing", ["mixed-fleet"])}
    assert (refusals["auto"], refusals["tabu"]) == (None, "several vehicle types or depots")


def test_a_bad_parameter_is_named():
    with pytest.raises(InputError, match="evaporation"):
        lab.validate("routing", "ants", {"evaporation": 7})


def test_a_race_is_scored_run_by_run_and_saved():
    outcomes, leads = [], []
    for seed, cost in enumerate([12, None, 10, 14]):
        scored = lab.score(outcomes, {"method": "ants", "seed": seed, "cost": cost, "instance": "=x"})
        outcomes.append(scored["outcome"])
        leads.append(scored["leads"])
    assert leads == [True, False, True, False]
    (row,) = csv.DictReader(lab.table([outcomes]).decode().splitlines())
    assert [row[key] for key in ("instance", "solved", "best", "mean", "deviation")] == [
        "'=x",
        "3",
        "10",
        "12.0",
        "2.0",
    ]
    assert len(lab.table([outcomes], every_run=True).splitlines()) == 5
