import datetime
import io
import math

import openpyxl
import pytest

import hormiga
from hormiga import InputError
from hormiga.formats.tables.writing import write_xlsx

CLEAN = """name,lat,lon,demand,open,close,service,phone
Depósito,-25.2921,-57.6012,,08:00,18:00,,
Panadería Ñ,-25.2823,-57.6351,12.25,08:30,14:00,10,021 555
School,-25.3104,-57.5873,30,,,15,
"""
REMAPPED = {"name": "Kunde", "lat": "B", "lon": "#3", "demand": "menge"}
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def read(text, **options):
    return hormiga.read(text.encode() if isinstance(text, str) else text, **options)


def facts(problem):
    arrays = ("coordinates", "demand", "open", "close", "service")
    return problem.names, problem.depots, [*problem.columns.values()], [getattr(problem, a).tolist() for a in arrays]


def remarks(problem):
    """The notes, but for those that every sheet without a map or a capacity has."""
    return [note for note in problem.notes if not note.startswith(("Roads:", "No vehicle has a capacity"))]


def notes(problem):
    return " ".join(problem.notes)


def excel():
    book, output = openpyxl.Workbook(), io.BytesIO()
    for row in (
        ["Deliveries for Monday"],
        [],
        [None, "Name", "Latitude", "Longitude", "Qty", "From", "Until", "Service (min)", "phone"],
        [None, "Depósito", -25.2921, -57.6012, None, datetime.time(8), datetime.time(18)],
        [None, "Panadería Ñ", -25.2823, "-57.6351", 12.25, datetime.time(8, 30), "2 PM", 10, "021 555"],
        [None, "School", -25.3104, -57.5873, 30, None, None, datetime.timedelta(minutes=15)],
    ):
        book.active.append(row)
    book.save(output)
    return output.getvalue()


def test_a_clean_sheet():
    problem = read(CLEAN)
    assert problem.names == ("Depósito", "Panadería Ñ", "School")
    assert problem.coordinates[1].tolist() == [-57.6351, -25.2823]
    assert (problem.open.tolist(), problem.close.tolist()) == ([480, 510, 0], [1080, 840, math.inf])
    assert (problem.depots, problem.metric, problem.speed, problem.clock) == ((0,), "great-circle", 40, True)
    assert problem.columns == {"phone": ("", "021 555", "")}
    assert remarks(problem) == []


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": SEMICOLONS.encode("cp1252"),
    "semicolons and decimal commas": SEMICOLONS,
    "a declared separator": f"sep=;\n{SEMICOLONS}",
    "quoted decimal commas": "\n".join('"' + line.replace(";", '","') + '"' for line in SEMICOLONS.splitlines()),
    "pasted cells": SEMICOLONS.replace(";", "\t").rstrip(),
    "title rows": f"Deliveries, Monday\n,,,\n{CLEAN}",
    "blank rows": CLEAN.replace("\n", "\n\n,,,,,,,\n"),
    "stray spaces": CLEAN.replace(",", " ,\u00a0"),
    "a row of totals": f"{CLEAN}Total,,,42.25\n",
    "totals of every column": f"{CLEAN}TOTAL,-75.8848,-172.8236,42.25\n",
    "a Markdown fence": f"```csv\n{CLEAN}```\n",
    "time cells without their format": CLEAN.replace("08:30", "0.354166667").replace("18:00", "0.75"),
    "twelve-hour times": CLEAN.replace("08:30", "8:30 AM").replace("14:00", "2:00 p. m.").replace("18:00", "6pm"),
    "Spanish headers": "NOMBRE,Latitud,Longitud,Peso (kg),Desde,Hasta,Tiempo de servicio,Teléfono" + CLEAN[44:],
    "Excel with time cells": excel(),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_a_file_as_people_save_it_equals_the_clean_one(data):
    assert facts(read(data)) == facts(read(CLEAN))


def test_a_code_page_is_a_guess_and_is_said_to_be():
    assert "Windows-1252" in notes(read(SAVED["Windows-1252"]))


def test_coordinates_and_windows_may_share_a_cell():
    problem = read('name;gps;horario\nDepot;"-25.29, -57.6";\nShop;-25.3,-57.5;8:00 a 12:30\n')
    assert (problem.coordinates[1].tolist(), problem.open[1], problem.close[1]) == ([-57.5, -25.3], 480, 750)


def test_an_ambiguous_number_is_refused_until_the_mark_is_given():
    text = "name\tx\ty\tdemand\nDepot\t0\t0\nShop\t1\t1\t1,250\n"
    with pytest.raises(InputError, match=r'Line 3: column "demand": 1,250 could be 1.25 or 1250'):
        read(text)
    assert [read(text, decimal=mark).demand[1] for mark in ",."] == [1.25, 1250]


def test_a_number_settled_by_the_other_columns_is_reported():
    problem = read("name;x;y;demand\nDepot;0,5;0\nShop;1;1;1.250\n")
    assert problem.demand[1] == 1250
    assert "1.250 was read as 1250" in notes(problem)


def test_a_bare_hour_is_never_read_silently():
    assert "9 was read as 09:00" in notes(read(CLEAN.replace("08:30", "9")))
    with pytest.raises(InputError, match="9 could be hours or minutes"):
        read(CLEAN.replace("08:30", "9").replace("14:00", "840"))
    assert "8 was read as 08:00" in notes(read("name,lat,lon,open,close\nDepot,40,-3,8,18\nShop,40.1,-3,9,12\n"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("12.25", "many", 'Line 3: column "demand": "many" is not a number'),
        ("12.25", "NaN", "not a number"),
        ("12.25", "1e999", "not a number"),
        ("12.25", "-1", "negative"),
        ("-25.2823", "", 'Line 3: column "lat": the coordinate is missing'),
        ("14:00", "7:00", "closes at 7:00, before it opens at 08:30"),
        ("14:00", "soon", "not a time"),
        ("Panadería Ñ", "Bread, cakes", "Line 3: 9 cells under 8 headers"),
        ("lat,lon", "address,city", "placed from a street map"),
    ],
)
def test_a_fault_names_its_place_in_both_languages(old, new, message):
    with pytest.raises(InputError, match=message) as caught:
        read(CLEAN.replace(old, new))
    assert caught.value.message.es.startswith("Línea")


def test_columns_can_be_remapped_or_left_out():
    problem = read("Kunde,B,L,Menge,weight\nLager,52.5,13.4\nLaden,52.6,13.3,4,9\n", columns=REMAPPED)
    assert (problem.names[1], problem.coordinates[1].tolist(), problem.demand[1]) == ("Laden", [13.3, 52.6], 4)
    assert problem.columns == {"weight": ("", "9")}
    assert read(CLEAN, columns={"demand": None}).columns["demand"] == ("", "12.25", "30")
    with pytest.raises(InputError, match=r'no column "kilos"\. Choose one of: name, lat'):
        read(CLEAN, columns={"demand": "kilos"})


def test_two_columns_for_one_field_are_reported():
    assert '"boxes" could both be demand' in notes(read("name,x,y,boxes,weight\nDepot,0,0\nShop,1,1,2,30\n"))


def test_depots_families_and_optional_stops():
    problem = read(
        "name,type,x,y,family,visits,prize,optional\nA,,1,0,north,2\nMain,Depósito,0,0\nB,,2,0,North\nC,,3,0,north\n"
        "D,,4,0,,,7.5,sí\nSouth,depot,9,9\n"
    )
    assert (problem.depots, [vehicle.depot for vehicle in problem.fleet]) == ((1, 5), [1, 5])
    assert [(family.members, family.visits) for family in problem.families] == [((0, 2, 3), 2)]
    assert (problem.optional.tolist().index(True), problem.prize[4]) == (4, 7.5)


def test_a_row_called_depot_is_the_depot_and_is_said_to_be():
    problem = read("name,x,y,demand\nShop,1,1,5\nDepot,0,0\nSchool,2,2,3\n")
    assert (problem.depots, problem.demand[0]) == ((1,), 5)
    assert 'Line 3, "Depot", is the depot' in notes(problem)


def test_the_right_sheet_of_a_workbook_is_found_and_the_others_are_named():
    monday, tuesday = ([["name", "x", "y"], ["Depot", 0, 0], [name, 1, 1]] for name in ("Shop", "School"))
    book = write_xlsx({"Read me": [["Fill in the next sheet"]], "Monday": monday, "Tuesday": tuesday})
    assert read(book).names[1] == "Shop"
    assert 'Sheet "Tuesday" was not read' in notes(read(book))
    assert read(book, sheet="tuesday").names[1] == "School"


def test_own_distances_and_decimal_demands_are_never_rounded():
    problem = read("name,x,y,demand\nDepot,0,0\nA,1,1,0.1\nB,1,2,0.2\n", capacity=0.3)
    result = hormiga.solve(problem, method="exhaustive", iterations=1)
    assert (result.report.vehicles, result.cost) == (1, pytest.approx(2**0.5 + 1 + 5**0.5, abs=1e-9))
    assert sorted(visit.quantity for visit in result.report.routes[0].visits) == [0.1, 0.2]


def test_several_stops_at_one_address_are_all_served():
    problem = read("name,x,y,demand\nDepot,0,0\nMall,3,4,6\nMall,3,4,6\nMall,3,4,1\nNext door,0,0,1\n", capacity=10)
    assert problem.ids[1:4] == ("Mall", "Mall (2)", "Mall (3)")
    result = hormiga.solve(problem, method="exhaustive", iterations=1)
    assert (result.cost, result.report.unvisited) == (20, ())


def test_swapped_coordinates_are_noticed_and_can_be_swapped_back():
    swapped = CLEAN.replace("lat,lon", "lon,lat")
    assert "look swapped" in notes(read(swapped))
    assert facts(read(swapped, swap=True)) == facts(read(CLEAN))
    assert remarks(read(swapped, swap=True)) == []
    with pytest.raises(InputError, match=r"-118\.2 is outside -90 to 90.*--swap"):
        read("name,lat,lon\nDepot,-118.2,34.05\nShop,-118.3,34.1\n")


def test_one_swapped_row_is_named():
    problem = read(CLEAN.replace("-25.3104,-57.5873", "-57.5873,-25.3104"))
    assert 'Stop "School" is 4' in notes(problem)
    assert "look swapped" in notes(problem)


@pytest.mark.parametrize(
    "place", [(-54.8, -68.3), (64.1, -21.9), (4.2, 73.5), (-4.6, 55.5), (69.6, 18.9), (-33.9, 18.4), (25.2, 55.3)]
)
def test_remote_towns_are_not_taken_for_swapped(place):
    assert remarks(read("name,lat,lon\nDepot,{0},{1}\nShop,{0}1,{1}1\n".format(*place))) == []


def test_the_limit_on_stops():
    rows = "x,y\n" + "1,2\n" * 20_002
    with pytest.raises(InputError, match="20001 stops are too many"):
        read(rows)


def test_degrees_may_mix_their_marks_but_not_lose_them():
    problem = read("name;lat;lon\nDepot;-25,292;-57.601\nShop;25°18'S;-57,5\n")
    assert problem.coordinates.tolist() == [[-57.601, -25.292], [-57.5, -25.3]]
    with pytest.raises(InputError, match="Check its decimal mark"):
        read("name;lat;lon\nDepot;-25.292.100;-57.601.200\n")


def test_a_stop_called_total_is_a_stop():
    assert read(f"{CLEAN}Total,-25.3,-57.6,5\n").names[-1] == "Total"


def test_a_maps_link_gives_its_pin_and_never_the_middle_of_its_view():
    links = ["?q=-25.3%2C-57.6", "place/Shop/@-25.1,-57.1,17z/data=!3d-25.3!4d-57.6", "?mlat=-25.3&mlon=-57.6"]
    text = "map link\tname\n" + "".join(f"https://maps.example/{link}\tShop\n" for link in links)
    assert read(text).coordinates.tolist() == [[-57.6, -25.3]] * 3
    with pytest.raises(InputError, match=r"Line 5: .*not understood"):
        read(text + "https://maps.example/@-25.1,-57.1,17z\tShop\n")


def test_a_demand_above_the_capacity_is_explained_and_can_be_split():
    whole = hormiga.solve(read(CLEAN, capacity=20), iterations=1)
    assert whole.status == "infeasible"
    assert "School" in whole.messages[0]
    assert "split" in whole.messages[0].lower()
    assert hormiga.solve(read(CLEAN, capacity=20, split=True), iterations=3).report.valid
