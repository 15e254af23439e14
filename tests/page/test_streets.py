import base64
import json
from pathlib import Path

import numpy as np
import pytest

from hormiga.page import bridge, instance_of, routing_of
from hormiga.routing.roads import straight

INSTANCES = Path(__file__).parents[2] / "instances"
TOWN = (INSTANCES / "town.osm.gz").read_bytes()
STOPS = {
    "places": [{"lon": -57.55, "lat": -25.318}, {"lon": -57.545, "lat": -25.319}, {"lon": -57.541, "lat": -25.312}]
}


def answer(function, /, **args):
    return json.loads(bridge.call(json.dumps({"name": f"streets.{function}", "args": args})))


def call(function, /, **args):
    reply = answer(function, **args)
    assert "error" not in reply, reply["error"]
    return reply["value"]


def job(function, /, **args):
    call(function, **args)
    while not (step := call("step", seconds=0))["done"]:
        assert 0 <= step["progress"] <= 1
    return step["value"]


def encoded(data):
    return base64.b64encode(data).decode()


def choose(data):
    call("begin", size=len(data))
    for start in range(0, len(data), 10_000):
        call("feed", data=encoded(data[start : start + 10_000]))
    return call("choose", name="town")


@pytest.fixture(scope="module", autouse=True)
def town():
    assert choose(TOWN) == {"large": False, "stored": False}
    yield job("read")
    call("forget")


@pytest.mark.pyodide
def test_a_town_is_stored_and_comes_back(town):
    before, size, data = job("tables", instance=STOPS), call("save"), b""
    while chunk := call("saved", size=100_000):
        data += base64.b64decode(chunk)
    call("forget")
    assert (len(data), call("about"), answer("draw")["error"]["kind"]) == (size, None, "input")
    assert choose(data)["stored"]
    assert job("read") == town
    assert job("tables", instance=STOPS) == before


def test_a_cancelled_or_refused_file_leaves_the_town_as_it_was(town):
    choose(TOWN)
    assert [each["name"] for each in job("towns")] == ["Villa Hormiga", "La Ribera"]
    call("read", town=job("towns", query="la rib")[0]["town"])
    assert not call("step", seconds=0)["done"]
    call("cancel")
    choose(TOWN[:5000])
    call("read")
    assert "damaged" in answer("step", seconds=60)["error"]["message"]
    assert "500 MB" in answer("begin", size=10**9)["error"]["message"]
    assert call("about") == town


def test_the_drawing_lies_where_the_town_is(town):
    drawn = call("draw")
    assert [layer["name"] for layer in drawn["layers"]] == ["water", "river", "path", "street", "main"]
    starts, points = (np.frombuffer(base64.b64decode(drawn["layers"][-1][key]), "<i4") for key in ("starts", "points"))
    assert 2 * starts[-1] == len(points)
    assert town["box"][0] <= points[0] / drawn["units"] <= town["box"][2]
    assert {"Villa Hormiga", "Calle Horno", "Río Manso"} <= {label["text"] for label in drawn["labels"]}


def test_a_moved_stop_or_a_bicycle_calls_for_new_tables():
    measured = job("tables", instance=STOPS)
    problem = routing_of(measured)
    moved, cycled = (
        instance_of(straight.with_estimates(problem, problem, [2])),
        measured | {"fleet": [{"profile": "bike"}]},
    )
    assert [call("is_stale", instance=each) for each in (STOPS, measured, moved, cycled)] == [False, False, True, True]
    assert job("tables", instance=moved) == measured


def test_shapes_are_traced_once_and_kept_with_the_instance():
    measured, plan = job("tables", instance=STOPS), {"routes": [{"stops": [1, 2]}]}
    legs = job("shapes", instance=measured, plan=plan)
    assert [(leg["from"][0], len(leg["path"]) > 3) for leg in legs] == [
        (-57.55, True),
        (-57.545, True),
        (-57.541, True),
    ]
    legs[0]["path"] = [[1, 2]]
    assert job("shapes", instance=measured | {"roads": measured["roads"] | {"legs": legs}}, plan=plan) == legs


def test_a_sheets_addresses_are_listed_placed_corrected_and_opened():
    sheet = encoded(b"name,address\nA,Calle Horno 625\nB,Casa de Ana\nC,Calle Luna\n")
    addresses = call("addresses", data=sheet)
    matches = job("locate", addresses=addresses)
    assert [(each["quality"], bool(each["doubt"])) for each in matches] == [
        ("house", False),
        ("none", True),
        ("street", True),
    ]
    entry = {"address": "Casa de Ana", "postcode": "", "town": "", "lat": -25.319, "lon": -57.545}
    book = call("merge_book", book=[entry | {"lat": 0}], data=call("export_book", book=[entry]))
    assert book == [entry]
    placed = [
        match | {"address": address}
        for match, address in zip(job("locate", addresses=addresses, book=book), addresses, strict=True)
    ]
    opened = call("inspect", data=sheet, filename="orders.csv", placed=placed)["instance"]
    assert (opened["places"][1]["lat"], "OpenStreetMap" in opened["roads"]["credit"]) == (-25.319, True)
    invented = [each | {"invented": True} for each in placed]
    assert "credit" not in call("inspect", data=sheet, placed=invented)["instance"].get("roads", {})


def test_a_geocoders_request_and_reply():
    address = ["Calle Horno 625", "", ""]
    assert call("geocoder_request", server="http://127.0.0.1:8080", address=address)["url"].startswith(
        "http://127.0.0.1:8080/search?q=Calle"
    )
    reply = [{"lon": "1.5", "lat": "2.5", "address": {"road": "Calle Horno", "house_number": "625"}}]
    assert call("geocoder_match", reply=reply, address=address)["lat"] == 2.5
