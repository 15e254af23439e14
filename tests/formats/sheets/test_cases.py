"""Small sheets that each stand for a kind of fault, with the answers that enumeration gives."""

import math
from pathlib import Path

import pytest

import hormiga
from hormiga.doubts import doubts_in
from hormiga.routing.problem import NOWHERE, Break

CASES = Path(__file__).parent / "cases"


def read(name, **options):
    (path,) = (p for p in CASES.glob(f"{name}*") if not p.stem.endswith(("-fleet", "-km")))
    beside = {"fleet": path.with_name(f"{path.stem}-fleet.csv"), "distances": path.with_name(f"{path.stem}-km.csv")}
    return hormiga.read(path, **{key: file for key, file in beside.items() if file.exists()} | options)


def solve(name, **options):
    return hormiga.solve(read(name, **options), method="exhaustive", iterations=50)


def served(result):
    return [[result.problem.names[stop] for stop in route.stops] for route in result.plan.routes]


@pytest.mark.parametrize(
    ("number", "options", "cost"),
    [
        ("01", {"capacity": 10}, 180),
        ("02", {"vehicles": 1, "speed": 60}, 180),
        ("03", {"capacity": 5}, 298.58),
        ("04", {}, 53),
        ("05", {}, 50),
        ("06", {"vehicles": 1, "speed": 60}, 180),
        ("07", {}, None),
        ("08", {}, 180),
        ("09", {}, None),
        ("10", {}, 140),
        ("11", {}, 140),
        ("12", {}, 18),
        ("13", {}, 21.94),
        ("14", {}, 50),
        ("15", {}, 50),
        ("16", {}, 21.94),
        ("17", {"columns": {"lon": "X", "lat": "Y"}}, 21.94),
        ("19", {}, 50),
        ("20", {"speed": 60}, 120),
    ],
)
def test_the_best_plan_has_the_right_cost(number, options, cost):
    result = solve(f"stops/{number}", **options)
    assert result.status == "infeasible" if cost is None else result.cost == pytest.approx(cost, abs=0.01)
    assert not any("--speed" in message for message in result.messages)


def test_times_and_capacities_are_read_under_natural_headers():
    problem = read("stops/21")
    assert (problem.open.tolist(), problem.close.tolist()) == ([420, 540, 420], [math.inf, 600, 450])
    assert (problem.service.tolist(), problem.demand.tolist()) == ([0, 15, 15], [0, 6, 6])
    assert (read("stops/22").open[1], read("stops/22").close[1]) == (540, 780)
    assert [(vehicle.count, vehicle.capacity) for vehicle in read("stops/23").fleet] == [(1, 1500)]
    assert "look like degrees" in doubts_in(read("stops/17").notes)[0]


@pytest.mark.parametrize("name", ["second-window", "two-windows-one-cell"])
def test_a_shop_is_served_in_its_second_window(name):
    assert solve(f"rules/{name}").report.routes[0].visits[0].start == 16 * 60


def test_rules_reach_the_plan():
    assert len(served(solve("rules/empties"))) == len(served(solve("rules/pallets"))) == 2
    assert served(solve("rules/status")) == [["C"]]
    assert sorted(*served(solve("rules/priority", vehicles=1, capacity=20))) == ["Hospital", "Kiosk"]
    assert [solve(name).cost for name in ("rules/home.", "rules/homes")] == pytest.approx([11.12] * 2, abs=0.01)
    chilled = solve("rules/chilled")
    assert [chilled.problem.fleet[route.vehicle].name for route in chilled.plan.routes] == ["Fridge van"]
    (van,) = read("rules/pallets", fleet=CASES / "rules/shift-fleet.csv").fleet
    assert (van.open, van.close, van.shift) == (480, 840, math.inf)


@pytest.mark.parametrize("name", ["pairs.", "pairs-one-row"])
def test_each_pickup_comes_before_its_drop(name):
    result = solve(f"rules/{name}")
    (route,) = result.plan.routes
    assert [(pair.pickup, pair.drop) for pair in result.problem.shipments] == [(1, 2), (3, 4)]
    assert route.stops.index(1) < route.stops.index(2)
    assert route.stops.index(3) < route.stops.index(4)


def test_a_wholesalers_day_loses_no_rule():
    problem = read("days/wholesaler", strict=True)
    assert [fate.header for fate in problem.fates if not fate.field] == ["Phone", "Notes"]
    assert (problem.loads, problem.demands[:, 2].tolist()) == (("kg", "pallets"), [175, 2])
    assert problem.collect[:, 2].tolist() == [60, 0]
    assert problem.window[1] == ((540, 780), (960, 1140))
    assert problem.allowed[:, 1:3].tolist() == [[True, True], [False, True], [False, True]]
    assert problem.priority[3] > problem.priority[1] > problem.priority[2]
    van = problem.fleet[1]
    assert (van.capacity, van.more_capacity, van.open, van.close, van.trips) == (1500, (6,), 480, 1140, None)
    assert van.breaks == (Break(45, ((780, 900),)),)


def test_volunteers_end_at_their_homes():
    problem = read("days/food-bank")
    ana = problem.fleet[0]
    assert (len(problem.stops), problem.starts[0], ana.max_stops) == (40, 0, 8)
    assert problem.coordinates[ana.end].tolist() == [-3.66713, 40.45387]


def test_a_courier_needs_no_depot():
    problem = read("days/courier")
    first = problem.shipments[0]
    assert (len(problem.stops), problem.fleet[0].start, problem.fleet[0].end) == (16, NOWHERE, NOWHERE)
    assert (problem.open[first.pickup], problem.close[first.drop], problem.demand[first.pickup]) == (540, 780, 1)
    assert problem.coordinates[first.drop].tolist() == [-3.65054, 40.41379]


def test_a_bakery_and_a_fleet_on_the_depots_row():
    bakery = read("days/bakery", vehicles=3, capacity=60, strict=True)
    assert (bakery.demand[2], bakery.close[2], bakery.columns["Address"][1]) == (5, 480, "Calle Rio 76")
    assert [(van.count, van.capacity) for van in read("days/replanning", strict=True).fleet] == [(3, 60)]
