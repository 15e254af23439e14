import base64
import json

from hormiga.formats.tables.writing import write_xlsx
from hormiga.page import bridge

STOPS = 'name;lat;lon;Paino;notes\nDepot;40;-3\nA;40,1;-3;5;"two\nlines"\n\nB;40,2;-3;8\n'


def call(name, data, **args):
    data = base64.b64encode(data.encode() if isinstance(data, str) else data).decode()
    reply = json.loads(bridge.call(json.dumps({"name": f"dispatch.{name}", "args": {"data": data, **args}})))
    assert "error" not in reply, reply["error"]
    return base64.b64decode(reply["value"]) if name == "mend" else reply["value"]


def test_a_doubt_is_answered_by_its_choice_which_is_kept_for_the_same_headers():
    seen = call("inspect", STOPS)
    (doubt,) = seen["doubts"]
    assert seen["tables"][0]["fields"] == ["name", "lat", "lon", None, None]
    assert (doubt["column"], "--column" in doubt["question"]) == ("Paino", False)
    answered = call("inspect", STOPS, options={"columns": doubt["choices"][1]["columns"]})
    assert (answered["doubts"], answered["flags"]) == ([], "--column demand=Paino")
    assert answered["instance"]["places"][2]["demand"] == 8
    assert call("inspect", "PAINO,notes,name,lat,lon\n1,,X,1,1\n")["signature"] == seen["signature"]


def test_bad_rows_come_together_and_are_mended_or_left_out_on_their_own_lines():
    sheet = STOPS.replace("40,1", "north") + "C;;-3\n"
    seen = call("inspect", sheet)
    assert seen["instance"] is seen["failure"] is None
    assert [(fault["line"], fault["column"], fault["cells"][0]) for fault in seen["faults"]] == [
        (3, "lat", "A"),
        (7, "lat", "C"),
    ]
    sheet = call("mend", sheet, omit=[{"line": 3}])
    assert [fault["line"] for fault in call("inspect", sheet)["faults"]] == [7]
    sheet = call("mend", sheet, cells=[{"line": 7, "column": "lat", "value": "40.3"}])
    assert [place["name"] for place in call("inspect", sheet)["instance"]["places"]] == ["Depot", "B", "C"]


def test_a_workbooks_fleet_is_its_second_table_and_is_mended_too():
    stops = [["name", "x", "y", "kg"], ["Depot", 0, 0], ["A", 1, 1, 1.125]]
    book = write_xlsx({"Stops": stops, "Vans": [["Van", "Max kg"], ["Big", "lots"]]})
    (fault,) = call("inspect", book)["faults"]
    assert (fault["role"], fault["sheet"], fault["column"]) == ("fleet", "Vans", "Max kg")
    seen = call("inspect", call("mend", book, cells=[fault | {"value": "900"}]))
    assert [(table["prefix"], table["fields"][-1]) for table in seen["tables"]] == [
        ("", "demand"),
        ("fleet.", "capacity"),
    ]
    assert (seen["instance"]["places"][1]["demand"], seen["instance"]["fleet"][0]["capacity"]) == (1.125, 900)


def test_each_kind_of_sheet_is_told_apart():
    instance = call("inspect", STOPS)["instance"]
    fleet = call("inspect", "Van,Max stops\nBig,8\n", instance=instance)
    assert (fleet["kind"], fleet["instance"]["fleet"][0]["max_stops"]) == ("fleet", 8)
    assert call("inspect", "id,credits\nmat1,4\n")["tables"][0]["fields"] == ["id", "credits"]
    assert call("inspect", ",A,B\nA,0,1\nB,2,0\n")["kind"] == "matrix"
    for other in (json.dumps(instance), "", "just some words\nin two lines\n"):
        assert call("inspect", other) is None
    addressed = call("inspect", "name,address\nYard,Main St 1\nA,Elm 2\n")
    assert (addressed["addresses"], "street map" in addressed["failure"]) == (True, True)
    assert call("inspect", "name,x,y\nMill,0,0\nA,1,1\n")["depot_assumed"]


def test_a_sheet_is_shown_even_when_nothing_in_it_is_understood_or_a_mapping_does_not_fit():
    seen = call("inspect", "Monday\nNimi;Luku;Muu\nVarasto;5;13\n")
    assert (seen["tables"][0]["headers"], seen["tables"][0]["count"]) == (["Nimi", "Luku", "Muu"], 1)
    assert seen["failure"]
    seen = call("inspect", STOPS, options={"columns": {"demand": "Kilos"}})
    assert 'no column "Kilos"' in seen["failure"]
    assert seen["tables"][0]["fields"][:3] == ["name", "lat", "lon"]


def test_a_map_files_points_are_mended_like_rows():
    points = '<gpx><wpt lat="40" lon="-3"><name>Depot</name></wpt><wpt lat="x" lon="-3"><name>A</name></wpt></gpx>'
    (fault,) = call("inspect", points)["faults"]
    assert call("inspect", call("mend", points, cells=[fault | {"value": "41"}]))["instance"]["places"][1]["lat"] == 41
