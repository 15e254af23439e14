import base64
import json

import pytest

from hormiga.page import bridge

STOPS = "name,x,y,demand\nDepot,0,0\nA,0,4,1\nB,4,0,2\nC,4,4,30\n"
PLAN = {"routes": [{"stops": [{"index": 1}, {"index": 2}]}, {"stops": [{"index": 3}]}]}


def call(name, **args):
    reply = json.loads(bridge.call(json.dumps({"name": name, "args": args})))
    assert "error" not in reply, reply["error"]
    return reply["value"]


def encoded(text):
    return base64.b64encode(text.encode()).decode()


def opened(text=STOPS, **options):
    return call("problems.open", data=encoded(text), options=options)["instance"]


def test_a_demand_above_the_capacity_offers_splitting():
    (offer,) = call("board.offers", instance=opened(capacity=20))
    assert offer == {"id": "split", "message": 'Stop "C" needs 30, and the largest vehicle carries 20.'}
    assert call("board.offers", instance=opened(capacity=30)) == []
    assert call("board.offers", instance=opened(capacity=20, split=True)) == []


def test_swapped_coordinates_offer_a_swap():
    offers = call("board.offers", instance=opened("name,lat,lon\nDepot,-57.6,-25.3\n"))
    assert [offer["id"] for offer in offers] == ["swap"]


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("route,name\n1,A\n", ["plan"]),
        ("name,count,capacity\nVan,3,40\n", ["fleet"]),
        (",Depot,A,B,C\nDepot,0,1,1,1\nA,1,0,1,1\nB,1,1,0,1\nC,1,1,1,0\n", ["distances", "durations"]),
        ("name,address,quantity\nShop,High Street 1,3\n", []),
    ],
)
def test_a_file_that_adds_to_the_stops_is_told_from_other_stops(text, kinds):
    assert call("dispatch.identify", instance=opened(), data=encoded(text)) == kinds


def test_a_move_tells_its_cost_and_what_it_breaks():
    outcome = call("board.move", instance=opened(capacity=30), plan=PLAN, stops=[3], origin=1, target={"route": 0})
    assert outcome["change"] == pytest.approx(8 - 3 * 32**0.5)
    assert outcome["broken"] == ["Route 1: carries 33, above the capacity of 30."]
    assert outcome["between"] == [1, 2]


def test_the_list_of_moves_ends_with_leaving_the_stop_out():
    outcomes = call("board.moves", instance=opened(vehicles=2), plan=PLAN, stops=[3], origin=1)
    assert [outcome["target"]["route"] for outcome in outcomes] == [0, None]
    assert outcomes[-1]["broken"] == ['Stop "C": is left out.']


@pytest.mark.parametrize(("x", "served"), [(2, True), (900, False)])
def test_a_new_stop_joins_the_plan_only_where_it_breaks_nothing(x, served):
    arguments = {"x": x, "y": 0, "name": "Stop"}
    edited = call("board.edit", instance=opened(shift=50), plan=PLAN, action="add_stop", arguments=arguments)
    assert call("plans.check", instance=edited["instance"], plan=edited["plan"])["valid"] == served


def test_only_routes_of_unknown_shape_are_asked_about():
    instance = opened(STOPS.replace("x,y", "lon,lat"))
    instance["roads"] = {"legs": [{"from": a, "to": b, "path": []} for a, b in (([0, 0], [4, 4]), ([4, 4], [0, 0]))]}
    (request,) = call("roads.routes", instance=instance, plan=PLAN)
    assert request["points"] == [[0, 0], [0, 4], [4, 0], [0, 0]]
