import csv
import dataclasses
import html
import io
import json
import re
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest

import hormiga
from hormiga import documents
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.run import Result

STOPS = """name,lat,lon,demand,open,close,service,phone,<i>notes</i>,route
Depot,40,-3,,8:00,,,,,
=1+1,40.1,-3,2.5,9:00,12:00,10,+34 555,<script>alert(1)</script>,old
<b>x</b>,40.2,-3,1,,,,021,=A1,
C,40.3,-3,1
D,40.4,-3,1
E,40.5,-3,1
F,40,-3.1,1
G,40,-3.2,1
"""
PLAN = RoutingPlan((Route((1, 2, 3, 4, 5)), Route(()), Route((6,))))
PROBLEM = hormiga.read(STOPS.encode())


def export(format, problem=PROBLEM, plan=PLAN, language="en"):
    return documents.write(Result(problem, "unknown", hormiga.check(problem, plan)), format, language)


def test_csv_has_a_row_per_visit_with_times_and_the_users_own_columns():
    rows = list(csv.DictReader(io.StringIO(export("csv").decode("utf-8-sig"))))
    assert [(row["route"], row["order"]) for row in rows[4:]] == [("1", "5"), ("2", "1"), ("", "")]
    wanted = {"name": "'=1+1", "arrival": "09:00", "departure": "09:10", "quantity": "2.5", "phone": "'+34 555"}
    assert (wanted | {"original route": "old"}).items() <= rows[0].items()


def test_no_cell_of_a_workbook_is_a_formula():
    book = openpyxl.load_workbook(io.BytesIO(export("xlsx")))
    assert book.sheetnames == ["Plan", "Routes", "Not served", "Broken rules", "Route 1", "Route 2", "Loading"]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {"=1+1", "=A1", "<b>x</b>", "021", 2.5} <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_export_is_read_back_as_the_same_plan(format, language):
    problem = hormiga.read(STOPS.encode(), split=True, fleet=b"name,capacity\nVan,9\nVan,9\n")
    plan = RoutingPlan((Route((2, 1), (1.0, 2.0), 1), Route((1, 6), (0.5, 1.0), 0)))
    assert documents.read_plan(problem, export(format, problem, plan, language)) == plan


def test_geojson_puts_longitude_first_and_follows_known_roads():
    roads = {"legs": [{"from": [-3, 40], "to": [-3.1, 40], "path": [[-3.05, 40.01]]}]}
    features = json.loads(export("geojson", dataclasses.replace(PROBLEM, roads=roads)))["features"]
    assert features[1]["geometry"] == {
        "type": "LineString",
        "coordinates": [[-3, 40], [-3.05, 40.01], [-3.1, 40], [-3, 40]],
    }
    assert [feature["properties"]["name"] for feature in features[2:5]] == ["Depot", "=1+1", "<b>x</b>"]


def test_each_driver_has_a_sheet_on_which_users_text_is_escaped():
    page = export("html").decode()
    assert re.findall("<h1>(.*?)</h1>", page) == ["Route 1", "Route 2", "Not served"]
    for text in ("<b>x</b>", "<script>alert(1)</script>", "<i>notes</i>"):
        assert text not in page
        assert html.escape(text) in page
    for text in ("<b>09:00</b>", "09:00–12:00", "2.5", "+34 555", "straight lines at 40 km/h"):
        assert text in page
    assert "Ruta 2" in export("html", language="es").decode()


def test_navigation_links_chain_through_the_whole_route_within_a_phones_limit():
    links = re.findall('href="(.*?)"', re.search("<nav>.*?</nav>", export("html").decode())[0])
    queries = [parse_qs(urlsplit(html.unescape(link)).query) for link in links]
    pieces = [[*query["origin"], *query["waypoints"][0].split("|"), *query["destination"]] for query in queries]
    assert pieces == [["40,-3", "40.1,-3", "40.2,-3", "40.3,-3", "40.4,-3"], ["40.4,-3", "40.5,-3", "40,-3"]]


def test_a_warning_names_a_route_as_its_sheet_does():
    page = export("html", hormiga.read(STOPS.encode(), capacity=0.5)).decode()
    assert "Route 2: carries 1" in page


def test_what_cannot_be_exported_says_why():
    problem = hormiga.read(b"name,demand\nDepot\nA,1\n", distances=b"0,1\n2,0\n")
    with pytest.raises(hormiga.InputError, match="GeoJSON needs coordinates"):
        export("geojson", problem, RoutingPlan((Route((1,)),)))
    assert b"google" not in export("html", problem, RoutingPlan((Route((1,)),)))


@pytest.mark.parametrize("language", ["en", "es"])
def test_an_export_is_not_mistaken_for_a_sheet_of_stops(language):
    with pytest.raises(hormiga.InputError, match="exported plan"):
        hormiga.read(export("csv", language=language))
