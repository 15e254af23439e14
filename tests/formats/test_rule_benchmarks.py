"""The benchmark families with shipments, collections, trips, site dependence and several windows."""

import csv
import math
from pathlib import Path

import pytest

import hormiga
from hormiga import documents
from hormiga.routing.problem import Shipment

SAMPLES = Path(__file__).with_name("routing_samples")
LI_LIM, SARTORI, TRIPS = ((SAMPLES / name).read_text() for name in ("li-lim.txt", "sartori.txt", "trips.vrp"))
WINDOWS = "4 1 1 1\n0 80\n0 0 0 0 0 0 0 0 99\n1 3 4 2 7 1 1 2 1 2 30 40\n"
POINTS = "NODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 0\n"
DEMANDS = "DEMAND_SECTION\n1 0\n2 6\n3 6\n"
HOURS = "TIME_WINDOW_SECTION\n1 0 99\n2 0 99\n3 0 99\n"


def vrplib(kind, *parts, points=POINTS):
    return f"TYPE: {kind}\nDIMENSION: 3\nCAPACITY: 10\nEDGE_WEIGHT_TYPE: EUC_2D\n{points}{''.join(parts)}EOF\n"


SITES = vrplib("SDVRPTW", DEMANDS, HOURS, "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 2 3\n")
BOTH_WAYS = vrplib("VRPSPD", "PICKUP_AND_DELIVERY_SECTION\n1 0 0 1e7 0 0 0\n2 0 0 1e7 0 8 1\n3 0 0 1e7 0 1 8\n")


def read(text):
    return hormiga.read(text.encode())


def verdict(problem, plan):
    report = hormiga.check(problem, plan.encode() if isinstance(plan, str) else plan)
    return report.cost if report.valid else None


def test_li_and_lim_pair_their_stops_and_put_the_fleet_first():
    problem = read(LI_LIM)
    assert (problem.shipments, problem.objective, problem.rounding) == ((Shipment(2, 1, "1"),), "fleet", "exact")
    assert verdict(problem, "Instance name : t\nAuthors : A\n 2003, p. 4\nSolution\nRoute 1 : 2 1") == 12
    assert verdict(problem, [[1, 2]]) is None


def test_sartori_and_buriol_travel_by_their_matrix_and_are_drawn_on_a_map():
    problem = read(SARTORI)
    assert (problem.coordinates[1].tolist(), problem.fleet[0].count) == ([2, 41.1], None)
    assert verdict(problem, [[1, 2]]) == 10


def test_a_stop_waits_for_its_second_window():
    problem = read(WINDOWS)
    assert problem.windows_of(1) == ((1, 2), (30, 40))
    assert hormiga.check(problem, [[1]]).routes[0].visits[0].start == 30


@pytest.mark.parametrize(
    "text",
    [
        vrplib("VRPB", "DEMAND_SECTION\n1 0\n2 0\n3 6\nBACKHAUL_SECTION\n1 0\n2 6\n3 0\n"),
        vrplib("VRPB", DEMANDS, "BACKHAUL_SECTION\n2 -1\n"),
        vrplib("CVRP", DEMANDS, points="NODE_COORD_SECTION\n1 -1 0 0\n2 1 0 3\n3 0 4 0\n"),
    ],
    ids=["PyVRP", "LKH", "Queiroga"],
)
def test_backhauls_come_last_and_never_alone(text):
    assert [verdict(read(text), plan) for plan in ([[2, 1]], [[1, 2]], [[1], [2]])] == [12, None, None]


def test_the_load_must_fit_after_every_stop_of_an_lkh_tour():
    problem = read(BOTH_WAYS)
    assert problem.close.tolist() == [math.inf] * 3
    assert [verdict(problem, plan) for plan in ([[2, 1]], [[1, 2]])] == [12, None]
    assert verdict(problem, "DIMENSION: 4\nTOUR_SECTION\n1\n2\n4\n3\n-1\n") == 14


def test_a_depot_inside_a_route_is_a_reload_and_is_written_back(tmp_path):
    problem = read(TRIPS)
    assert (problem.rounding, problem.ready.tolist(), verdict(problem, [[1, 2]])) == ("trunc1", [0, 0, 20], None)
    hormiga.write(tmp_path / "plan.sol", problem, b"Route #1: 1 0 2\n")
    assert (tmp_path / "plan.sol").read_text() == "Route #1: 1 0 2\nCost 14\n"


def test_only_the_published_mixed_fleets_have_their_costs_divided():
    text = vrplib("HFVRP", DEMANDS, "VEHICLES_FIXED_COST: 500\nVEHICLES_UNIT_DISTANCE_COST: 50\n")
    published = read("COMMENT: Modified by Sadykov, Pessoa and Uchoa\n" + text)
    assert [verdict(problem, [[1], [2]]) for problem in (read(text), published)] == [1700, 17]
    assert "divided by 100" in published.notes[0]


def test_route_k_keeps_to_the_clients_of_vehicle_k():
    problem = read(SITES)
    assert problem.rounding == "round3"
    assert [verdict(problem, f"Route #1: {a}\nRoute #2: {b}") for a, b in ((1, 2), (2, 1))] == [14, None]


@pytest.mark.parametrize("text", [LI_LIM, SARTORI, WINDOWS, TRIPS, SITES, BOTH_WAYS], ids=range(6))
def test_instance_json_loses_nothing(text):
    written = documents.write_problem(read(text))
    assert hormiga.read(written).features == read(text).features
    assert documents.write_problem(hormiga.read(written)) == written


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        (LI_LIM.replace("1 0 1\n", "1 0 7\n"), 3, "name each other"),
        (LI_LIM.replace("-4", "-3"), 4, "minus sign"),
        (LI_LIM[:-5], 4, "expected 9 values"),
        (SARTORI.replace("5 6 0\n", ""), 4, "9 EDGES"),
        (SARTORI.replace("5 6", "5 -6"), 13, "negative"),
        (SARTORI.replace("CAPACITY: 9\n", ""), None, "no CAPACITY"),
        (WINDOWS.replace(" 40", ""), 4, "expected 12 values"),
        (TRIPS.replace("1 1\nEOF", "1 1 2\nEOF"), 22, "only one depot"),
        (TRIPS[: TRIPS.index("VEHICLES_RELOAD")], None, "no VEHICLES_RELOAD_DEPOT_SECTION"),
        (SITES.replace("2 2 3", "2 2 4"), 19, "no node 4"),
        (vrplib("VRPB", DEMANDS), None, "no BACKHAUL_SECTION"),
        (BOTH_WAYS.replace("VRPSPD", "CVRP"), 9, "depends on TYPE"),
    ],
    ids=range(12),
)
def test_a_fault_is_named_with_its_line(text, line, says):
    with pytest.raises(hormiga.InputError, match=says) as caught:
        read(text)
    assert caught.value.line == line


def test_every_published_solution_passes_at_its_published_cost_with_no_options(benchmarks):
    folder, checked = benchmarks / "rules", set()
    with open(folder / "reference.csv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["set"] != "vroom"]
    for row in rows:
        path = folder / row["file"]
        problem = hormiga.read(path.read_bytes())
        assert (problem.objective == "fleet") == row["objective"].startswith("vehicles"), path
        if row["best"]:
            assert hormiga.Result(problem, "unknown", None).best_known == pytest.approx(float(row["best"]))
        for solution in filter(lambda file: file.exists(), map(path.with_suffix, (".sol", ".tour"))):
            report = hormiga.check(problem, solution)
            assert (report.violations, report.vehicles) == ((), int(row["vehicles"])), path
            assert report.cost == pytest.approx(float(row["best"]), abs=0.011), path
            checked.add(solution)
    assert checked == {path for kind in ("sol", "tour") for path in folder.rglob(f"*.{kind}")}
