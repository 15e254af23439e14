from pathlib import Path


def test_an_instance_keeps_its_options(hormiga):
    assert hormiga("convert stops.csv --capacity 4 -o day.json").code == 0
    assert hormiga("solve day.json --method exhaustive --json -o result.json").json["cost"] == 32.8
    assert hormiga("check day.json result.json").code == 0


def test_a_plan_is_exported_without_solving_again(hormiga):
    hormiga("solve stops.csv --method exhaustive --open-routes -o result.json")
    assert hormiga("convert stops.csv result.json -o plan.sol").code == 0
    assert "Cost 11.4" in Path("plan.sol").read_text()
    assert hormiga("convert stops.csv result.json -o drivers.html").code == 0
    assert "<table" in Path("drivers.html").read_text()


def test_a_point_of_the_front_is_exported(hormiga):
    front = hormiga("solve stops.csv --method exhaustive --objective pareto --open-routes --json -o r.json").json[
        "front"
    ]
    assert len(front) == 2
    for point, plan in enumerate(front, 1):
        hormiga(f"convert stops.csv r.json --point {point} -o plan.sol")
        assert f"Cost {plan['cost']}" in Path("plan.sol").read_text()
    assert "from 1 to 2" in hormiga("convert stops.csv r.json --point 3 -o plan.sol").err


def test_a_courses_sheet_becomes_a_curricular_analytics_file(hormiga):
    assert hormiga("convert courses.csv -o degree.csv --format curricular-analytics").code == 0
    assert "Credit Hours" in Path("degree.csv").read_text()
    assert hormiga("metrics degree.csv --json").json["total"] == hormiga("metrics courses.csv --json").json["total"]


def test_routes_need_a_plan_to_be_anything_but_json(hormiga):
    assert hormiga("convert stops.csv -o day.xlsx").code == 2
    assert not Path("day.xlsx").exists()
