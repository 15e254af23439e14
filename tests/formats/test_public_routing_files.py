"""The public routing files open, and their published solutions cost what was published."""

import csv

import pytest

import hormiga
from hormiga.routing.options import apply_options


@pytest.fixture(scope="module")
def references(benchmarks):
    with open(benchmarks / "routing/reference.csv", encoding="utf-8") as file:
        rows = [row | {"path": benchmarks / "routing" / row["file"]} for row in csv.DictReader(file)]
    return [row | {"problem": hormiga.read(row["path"].read_bytes())} for row in rows]


def solution_of(path):
    names = (f"{path.stem}.sol", f"{path.stem}.opt.tour", f"{path.stem}_sol.json")
    return next((path.with_name(name) for name in names if path.with_name(name).exists()), None)


def test_every_file_opens_with_the_documented_rounding(references):
    assert len(references) > 300
    for row in references:
        problem = row["problem"]
        if row["file"].startswith(("solomon", "homberger", "ftsp")):
            assert problem.rounding == "exact", row["file"]
        elif row["distance_rule"] == "round" and problem.distances is None:
            assert problem.rounding == "round", row["file"]
        assert problem.split == row["file"].startswith("sdvrp"), row["file"]
        assert bool(problem.families) == row["file"].startswith(("ftsp", "gvrp")), row["file"]


def test_every_published_solution_costs_its_reference_value(references, benchmarks):
    checked = set()
    for row in references:
        if solution := solution_of(row["path"]):
            rounding = None if row["distance_rule"] == "tsplib" else row["distance_rule"]
            report = hormiga.check(apply_options(row["problem"], rounding=rounding), solution)
            assert report.violations == (), row["file"]
            assert report.cost == pytest.approx(float(row["best_known"]), abs=0.011), row["file"]
            checked.add(solution)
    assert checked >= {path for kind in ("sol", "tour") for path in (benchmarks / "routing").rglob(f"*.{kind}")}


def test_the_two_generalised_dialects_agree(benchmarks):
    one, other = (hormiga.read(benchmarks / f"routing/gvrp/M-n101-k10-C34-V4.{end}") for end in ("gvrp", "vrp"))
    assert {family.members for family in one.families} == {family.members for family in other.families}
    assert (one.demand.tolist(), one.fleet) == (other.demand.tolist(), other.fleet)


def test_belgian_road_files_keep_their_names_fractions_and_map(benchmarks):
    road = benchmarks / "routing/road"
    problem = hormiga.read(road / "belgium-road-km-n50-k10.vrp", durations=road / "belgium-road-time-n50-k10.vrp")
    assert problem.names[0] == "BRUSSEL"
    assert problem.coordinates[0].round().tolist() == [4, 51]
    assert (problem.distance_matrix() % 1).any()
    assert {"asymmetric", "durations"} <= problem.features
    assert len(hormiga.read(road / "belgium-road-km-d2-n50-k10.vrp").depots) == 2
