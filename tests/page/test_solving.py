import base64
import json

import pytest

from hormiga.page import bridge


def call(name, **args):
    reply = json.loads(bridge.call(json.dumps({"name": name, "args": args})))
    assert "error" not in reply, reply
    return reply["value"]


def tour(*stops):
    return {"routes": [{"stops": [{"index": stop} for stop in stops]}]}


@pytest.fixture
def rectangle():
    yield call("problems.open", data=base64.b64encode(b"name,x,y\nD,0,0\nA,3,0\nB,3,4\nC,0,4\n").decode())["instance"]
    call("solving.finish")


@pytest.mark.parametrize(
    ("request_", "shared"), [({"time": 5}, True), ({"iterations": 5}, False), ({"method": "exhaustive"}, False)]
)
def test_other_workers_help_only_where_that_changes_no_promise(rectangle, request_, shared):
    assert call("solving.start", instance=rectangle, **request_)["shared"] is shared


@pytest.mark.parametrize(
    ("request_", "limit", "is_open"),
    [({}, 10, False), ({"open_ended": True}, None, True), ({"open_ended": True, "time": 4}, 4, False)],
)
def test_a_solve_is_open_only_if_it_asks_and_has_no_limit(rectangle, request_, limit, is_open):
    reply = call("solving.start", instance=rectangle, **request_)
    assert (reply["limit"], reply["open"]) == (limit, is_open)


def test_an_offered_plan_is_checked_and_kept_only_if_better(rectangle):
    call("solving.start", instance=rectangle, time=600, method="ants", start=tour(2, 1, 3))
    assert call("solving.advance", step=True, offer=tour(1, 2, 3))["result"]["cost"] == 14
    for worse in (tour(2, 1, 3), tour(1)):
        reply = call("solving.advance", step=True, offer=worse)
        assert reply["rank"][-1] == 14
        assert reply["result"] is None, "an unchanged plan is not sent again"
