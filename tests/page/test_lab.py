import csv
import json

import pytest

import hormiga
from hormiga import InputError
from hormiga.page import bridge, instance_of, lab


def test_methods_say_what_they_refuse():
    refusals = {method["name"]: method["refuses"] for method in lab.methods("routing", ["mixed-fleet"])}
    assert (refusals["auto"], refusals["tabu"]) == (None, "several vehicle types or depots")


def test_a_bad_parameter_is_named():
    with pytest.raises(InputError, match="evaporation"):
        lab.validate("routing", "ants", {"evaporation": 7})


def test_a_race_is_scored_run_by_run_and_saved():
    outcomes, leads = [], []
    for seed, cost in enumerate([12, None, 10, 14]):
        for method, result in (("ants", cost), ("tabu", 9)):
            scored = lab.score(outcomes, {"method": method, "seed": seed, "cost": result, "instance": "=x"})
            outcomes.append(scored["outcome"])
            leads += [scored["leads"]] * (method == "ants")
    assert leads == [True, False, True, False]
    assert [(one["values"], one["won"]) for one in scored["standings"]] == [([12, 10, 14], None), ([9] * 4, 4)]
    row, _ = csv.DictReader(lab.table(outcomes).decode().splitlines())
    assert [row[key] for key in ("instance", "solved", "best", "mean", "deviation")] == [
        "'=x",
        "3",
        "10",
        "12.0",
        "2.0",
    ]
    assert len(lab.table(outcomes, every_run=True).splitlines()) == 9


def test_no_call_of_the_page_loads_a_method_from_a_file(tmp_path):
    (tmp_path / "mine.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w').close()\ndef search(problem): pass")
    choice = {"method": f"{tmp_path / 'mine.py'}:search", "parameters": {}}
    instance = {"instance": {"places": [{"x": 0, "y": 0}, {"x": 3, "y": 4}]}}
    for name, more in (
        ("solving.start", instance),
        *((f"lab.{one}", {"kind": "routing"}) for one in ("validate", "ablations")),
    ):
        reply = json.loads(bridge.call(json.dumps({"name": name, "args": choice | more})))
        assert "never runs code" in reply["error"]["message"]
    assert not (tmp_path / "ran").exists()


def test_a_race_serves_every_stop_so_that_published_methods_take_part():
    problem = hormiga.read(b"name,x,y,priority\nDepot,0,0,\nA,3,4,50\n", serve="most")
    (ants,) = (method for method in lab.methods("routing", sorted(problem.features)) if method["name"] == "ants")
    assert (bool(ants["refuses"]), ants["races"]) == (True, True)
    assert hormiga.solve(lab.terms(instance_of(problem))["instance"], method="ants", iterations=1).cost == 10
