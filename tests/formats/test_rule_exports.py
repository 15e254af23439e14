"""Every rule of a delivery day shows in the exports, and those that hold a plan give it back."""

import csv
import dataclasses
import datetime
import io
import json
import re
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from tests.routing.search.mixes import rich

import hormiga
from hormiga import documents
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import Break, RoutingProblem, Shipment, VehicleType

VAN = VehicleType("Van <1>", 1, 10, more_capacity=(4,), end=1, open=480, trips=2, reload=15, has=("fridge",))
DAY = RoutingProblem(
    coordinates=[(-3, 40 + step / 100) for step in range(8)],
    metric="great-circle",
    durations=np.full((8, 8), 10),
    clock=True,
    names=("Depot", "Home", "Bar", "Deli", "Lab", "Clinic", "School", "Giant"),
    depots=(0, 1),
    loads=("kg", "pallets"),
    demand=[0, 0, 6, 3, 2, 0, 7, 99],
    more_demand=[[0, 0, 1, 2, 0, 0, 1, 1]],
    collect=[[0, 0, 4, 0, 0, 0, 0, 0], [0] * 8],
    shipments=(Shipment(4, 5, "Samples"),),
    window=((), (), ((480, 490), (900, 960)), (), (), (), (), ()),
    needs=((), (), (), ("fridge",), (), (), (), ()),
    service=[0, 0, 5, 5, 5, 5, 5, 5],
    fleet=(VehicleType(**vars(VAN) | {"breaks": (Break(30, ((510, 510),), name="Tea"),), "close": 720}),),
    serve="most",
    roads={"credit": "OpenStreetMap"},
)
PLAN = RoutingPlan((Route((2, 3, 4, 5, 0, 6)),))


def export(format, problem=DAY, plan=PLAN, language="en"):
    return documents.write(hormiga.Result(problem, "feasible", hormiga.check(problem, plan)), format, language)


def test_csv_has_a_row_for_all_that_the_driver_does():
    rows = list(csv.DictReader(io.StringIO(export("csv").decode("utf-8-sig"))))
    shown = ("step", "name", "arrival", "unload:kg", "collect:kg", "on board:kg", "on board:pallets")
    assert [tuple(row[title] for title in shown) for row in rows] == [
        ("start", "Depot", "", "", "", "9", "3"),
        ("stop", "Bar", "08:10", "6", "4", "7", "2"),
        ("stop", "Deli", "08:25", "3", "", "4", "0"),
        ("break", "Tea", "08:30", "", "", "4", "0"),
        ("pickup", "Lab", "09:10", "", "2", "6", "0"),
        ("drop", "Clinic", "09:25", "2", "", "4", "0"),
        ("reload", "Depot", "09:40", "", "", "7", "1"),
        ("stop", "School", "10:05", "7", "", "0", "0"),
        ("end", "Home", "10:20", "", "", "0", "0"),
        ("", "Giant", "", "", "", "", ""),
    ]
    assert (rows[1]["window"], rows[2]["needs"], rows[5]["shipment"]) == (
        "08:00-08:10; 15:00-16:00",
        "fridge",
        "Samples",
    )
    assert "99 kg" in rows[-1]["reason"]


def test_the_workbook_has_real_times_totals_a_sheet_per_driver_and_the_loading_in_reverse():
    book = openpyxl.load_workbook(io.BytesIO(export("xlsx")))
    assert book.sheetnames == ["Plan", "Routes", "Not served", "Route 1 Van <1>", "Loading", "Map data"]
    assert {sheet.freeze_panes for sheet in book} == {"A2"}

    def column(sheet, title):
        return next(cells for head, *cells in book[sheet].iter_cols(values_only=True) if head == title)

    assert column("Plan", "arrival")[1] == datetime.timedelta(hours=8, minutes=10)
    assert (column("Routes", "route"), column("Routes", "trips")) == ([1, "Total"], [2, 2])
    assert column("Route 1 Van <1>", "unload:kg")[-1] == 18
    assert (column("Loading", "name"), column("Loading", "trip")) == (["Deli", "Bar", "School"], [1, 1, 2])


def test_a_drivers_sheet_tells_the_whole_day_in_order():
    text = re.sub("<.*?>", "", export("html").decode())
    told = ("15:00–16:00", "6 kg, 1 pallets", "Collect 4 kg", "Needs: fridge", "Tea until 09:00", "Pick up for Clinic")
    told += (
        "Drop, from Lab",
        "Reload, and leave at 09:55",
        "Home",
        "for trip 1: #2 Deli",
        "#1 Bar",
        "Not served",
        "99",
    )
    assert re.search(".*".join(map(re.escape, told)), text, re.DOTALL)


def test_gpx_has_the_stops_and_a_route_through_them():
    root, space = ElementTree.fromstring(export("gpx")), {"": "http://www.topografix.com/GPX/1/1"}
    assert [child.tag.partition("}")[2] for child in root] == ["metadata", *["wpt"] * 6, "rte"]
    assert root.findtext("rte/name", namespaces=space) == "Route 1 · Van <1>"
    assert [round(float(point.get("lat")) * 100) % 100 for point in root.findall("rte/rtept", space)] == [
        *(0, 2, 3, 4, 5, 0, 6, 1)
    ]


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_driver_stands_beside_the_vehicle(language):
    fleet = tuple(dataclasses.replace(DAY.fleet[0], name=name, driver="Ana") for name in ("Van", "Truck"))
    problem = dataclasses.replace(DAY, fleet=fleet)
    plan = RoutingPlan((Route((2,), vehicle=1), Route((3,))))
    assert b"\n1,Truck,Ana," in export("csv", problem, plan, language)
    assert " 1 · Truck · Ana</h1>" in export("html", problem, plan, language).decode()
    for format in ("csv", "xlsx"):
        assert documents.read_plan(problem, export(format, problem, plan, language)) == plan


def test_geojson_passes_the_reload_and_ends_at_home():
    line, *points = json.loads(export("geojson"))["features"]
    assert [lat for _, lat in line["geometry"]["coordinates"][-3:]] == [40, 40.06, 40.01]
    assert (line["properties"]["to"], line["properties"]["breaks"]) == ("Home", "08:30")
    assert points[-1]["properties"]["reason"]


@pytest.mark.parametrize("format", ["csv", "html", "gpx", "geojson", "vroom"])
def test_the_map_is_credited_only_where_one_went_in(format):
    assert b"openstreetmap.org/copyright" in export(format)
    plain = hormiga.read(b"name,lat,lon\nD,0,0\nA,0,1\n")
    assert b"OpenStreetMap" not in export(format, plain, [[1]])


@pytest.mark.parametrize("seed", range(30))
def test_any_plan_under_any_rules_is_exported_and_read_back(seed):
    problem, rng = rich(seed, 7, chance=0.5), np.random.default_rng(seed)
    routes = []
    for part in np.array_split(rng.permutation(problem.stops)[1:], 2):
        vehicle, stops = int(rng.integers(len(problem.fleet))), part.tolist()
        if problem.fleet[vehicle].trips != 1 and len(stops) > 1:
            stops.insert(1, problem.fleet[vehicle].depot)
        routes += [Route(tuple(stops), vehicle=vehicle)] * bool(stops)
    plan, language = RoutingPlan(tuple(routes)), ("en", "es")[seed % 2]
    report = hormiga.check(problem, plan)
    assert export("html", problem, plan, language).count(b"<h1>R") >= len(routes)
    finite = np.isfinite(report.distance + report.time)
    for format in ["csv", *["json", "vroom"] * bool(finite), *["xlsx"] * (seed % 5 == 0)]:
        again = documents.read_plan(problem, export(format, problem, plan, language))
        assert [(route.stops, route.vehicle) for route in again.routes] == [(r.stops, r.vehicle) for r in routes]
        assert hormiga.check(problem, again).violations == report.violations
