import base64
import json

import pytest

from hormiga.page import plans, problems
from hormiga.page.bridge import plain
from hormiga.text import InputError

SHEET = (
    b"name,lat,lon,demand,open,close\nDepot,-25.3,-57.6,0,8:00,\nA,-25.31,-57.61,4,9:00,10:00\nB,-25.28,-57.58,5,,\n"
)


@pytest.fixture
def opened():
    return plain(problems.open_file(base64.b64encode(SHEET).decode(), "day.csv", {"capacity": 10}), "en")[0]


def test_the_view_has_a_column_per_field_with_defaults_filled_in(opened):
    view = opened["view"]
    assert (view["x"], view["y"]) == ([-57.6, -57.61, -57.58], [-25.3, -25.31, -25.28])
    assert (view["open"], view["close"]) == ([480, 540, 0], [None, 600, None])
    assert (view["geographic"], view["schematic"], view["clock"], view["rounding"]) == (True, False, True, "exact")
    assert (view["fleet"][0]["capacity"], view["fleet"][0]["shift"]) == (10, None)


def test_an_instance_document_is_described_as_its_file_was(opened):
    assert plain(problems.describe(opened["instance"]), "en")[0]["view"] == opened["view"]


def test_options_add_up_and_a_limit_can_be_lifted(opened):
    instance = problems.configure(opened["instance"], {"split": True, "vehicles": 2})["instance"]
    view = problems.configure(instance, {"vehicles": "unlimited"})["view"]
    assert (view["split"], view["fleet"][0]["count"], view["fleet"][0]["capacity"]) == (True, None, 10)


def test_a_bad_option_is_refused(opened):
    with pytest.raises(InputError, match="capacity"):
        problems.configure(opened["instance"], {"capacity": 0})


def test_a_matrix_alone_is_given_places_to_draw():
    view = problems.describe({"places": [{}, {}, {}], "distances": [[0, 3, 4], [3, 0, 5], [4, 5, 0]]})["view"]
    assert view["schematic"]
    assert len(set(zip(view["x"], view["y"], strict=True))) == 3


def test_the_showcase_holds_a_valid_plan_and_is_the_same_at_every_build():
    text = problems.showcase(SHEET, "day.csv")
    first = json.loads(text)
    checked = plans.check(first["instance"], first["result"])
    assert checked["valid"]
    assert checked["cost"] == first["result"]["cost"]
    assert text == problems.showcase(SHEET, "day.csv")
