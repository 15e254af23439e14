"""What each tag does to a trip."""

import math

import pytest
from tests.streets.maps import Sketch, restriction

from hormiga.streets.roads.modes import BICYCLE, CAR, FOOT

pytestmark = pytest.mark.pyodide

DIRECT, ROUND = 600, 1600  # metres from x to y
BLOCK = "xa m by\n\n\n\n\n c   d"


def block(way="", node=""):
    return Sketch(BLOCK, xa="", amb=way, by="", acdb="", m=node)


@pytest.mark.parametrize(
    ("way", "open_to"),
    [
        ("", "car bicycle foot"),
        ("oneway=yes", "car bicycle foot"),
        ("oneway=-1", "foot"),
        ("oneway=reversible", "foot"),
        ("oneway=-1,oneway:bicycle=no", "bicycle foot"),
        ("oneway=-1,cycleway:left=opposite_lane", "bicycle foot"),
        ("oneway:foot=-1", "car bicycle"),
        ("motor_vehicle:forward=no", "bicycle foot"),
        ("access=no", ""),
        ("access=no,foot=yes", "foot"),
        ("access=no,motorcar=yes", "car"),
        ("vehicle=no", "foot"),
        ("motor_vehicle=agricultural", "bicycle foot"),
        ("access=private", ""),
        ("motor_vehicle=destination", "bicycle foot"),
        ("highway=motorway", "car"),
        ("highway=trunk,motorroad=yes", "car"),
        ("highway=cycleway", "bicycle foot"),
        ("highway=footway,bicycle=no", "foot"),
        ("highway=footway,access=yes,bicycle=yes", "bicycle foot"),
        ("highway=track", "bicycle foot"),
        ("highway=track,motor_vehicle=yes", "car bicycle foot"),
        ("highway=construction", ""),
        ("highway=service,service=emergency_access", "bicycle foot"),
    ],
)
def test_a_way_is_taken_only_by_those_it_is_open_to(way, open_to):
    sketch = block(way)
    for mode in ("car", "bicycle", "foot"):
        assert sketch.metres("x", "y", mode) == (DIRECT if mode in open_to else ROUND), mode


@pytest.mark.parametrize(
    ("node", "open_to"),
    [
        ("barrier=bollard", "bicycle foot"),
        ("barrier=bollard,bollard=rising", "car bicycle foot"),
        ("barrier=bollard,motor_vehicle=yes", "car bicycle foot"),
        ("barrier=stile", "foot"),
        ("barrier=toll_booth", "car bicycle foot"),
        ("barrier=gate", "car bicycle foot"),
        ("barrier=gate,locked=yes", ""),
        ("barrier=gate,access=private", ""),
        ("barrier=gate,access=no,foot=yes", "foot"),
    ],
)
def test_a_barrier_lets_through_only_some(node, open_to):
    sketch = block(node=node)
    for mode in ("car", "bicycle", "foot"):
        assert sketch.metres("x", "y", mode) == (DIRECT if mode in open_to else ROUND), mode


@pytest.mark.parametrize("way", ["junction=roundabout", "highway=motorway"])
def test_roundabouts_and_motorways_are_one_way(way):
    assert (block(way).metres("x", "y"), block(way).metres("y", "x")) == (DIRECT, ROUND)
    assert block(f"{way},oneway=no").metres("y", "x") == DIRECT


def test_a_stop_on_a_private_road_is_reached_and_the_reluctance_is_not_counted_as_time():
    assert block("access=private").trip("x", "m") == block().trip("x", "m") == (pytest.approx(43.2, abs=0.2), 300)


@pytest.mark.parametrize(
    ("way", "speed"),
    [
        ("", 25),
        ("highway=primary", 65),
        ("maxspeed=50", 40),
        ("maxspeed=30 mph", 38.6),
        ("maxspeed=DE:urban", 40),
        ("maxspeed=DE:zone30", 24),
        ("maxspeed=signals", 25),
        ("maxspeed=0", 25),
        ("maxspeed=50,maxspeed:forward=100", 80),
        ("highway=primary,surface=cobblestone", 30),
        ("!route=ferry,duration=00:30", 2),
        ("!route=ferry,duration=PT6M", 10),
        ("!route=ferry", 5),
    ],
)
def test_speeds(way, speed):
    seconds, metres = Sketch("a         b", ab=way).trip("a", "b")
    assert 3.6 * metres / seconds == pytest.approx(speed, rel=0.01)


def test_signals_delay_those_they_face():
    plain, sketch = block().trip("x", "y")[0], block(node="highway=traffic_signals,direction=forward")
    assert (sketch.trip("x", "y")[0], sketch.trip("y", "x")[0]) == pytest.approx((plain + 2, plain))


def test_a_ferry_takes_only_whom_it_carries():
    ferry = {"route": "ferry", "motor_vehicle": "no"}
    assert [mode.passage(ferry).ahead > 0 for mode in (CAR, BICYCLE, FOOT)] == [False, True, True]


CROSS = """
   n

   2
w 1o3 e
   4

   s      pq
          ut
"""


def cross(*relations, **more):
    return Sketch(CROSS, relations, wo="", oe="", no="", os="", **more)


def test_turning_across_the_traffic_takes_longest_on_whichever_side_it_drives():
    for roundabout, ends in (("putqp", "342"), ("pqtup", "324")):
        sketch = cross(**{roundabout[:3]: "junction=roundabout", roundabout[2:]: "junction=roundabout"})
        straight, near, across = (sketch.trip("1", end)[0] for end in ends)
        assert straight + 1 < near < across - 3


@pytest.mark.parametrize(
    ("rule", "to", "detoured"),
    [
        ("no_left_turn", "no", {"car": "2", "bicycle": "2"}),
        ("only_straight_on", "oe", {"car": "24", "bicycle": "24"}),
        ("restriction=no_left_turn,except=bicycle;psv", "no", {"car": "2"}),
        ("restriction:bicycle=no_left_turn", "no", {"bicycle": "2"}),
        ("restriction:hgv=no_left_turn", "no", {}),
        ("no_right_turn_on_red", "os", {}),
        ("only_straight_on", "absent", {}),
    ],
)
def test_turn_restrictions(rule, to, detoured):
    sketch = cross(restriction(rule, "wo", "o", to))
    for mode in ("car", "bicycle", "foot"):
        assert "".join(end for end in "234" if sketch.metres("1", end, mode) > 200) == detoured.get(mode, ""), mode


def test_a_restriction_over_a_way_binds_only_those_who_make_the_whole_move():
    drawing = "a 1b  c\n\nd 2e  f\n   3\n   g"
    ways = dict.fromkeys(("ab", "bc", "be", "de", "ef", "eg"), "")
    free, bound = Sketch(drawing, **ways), Sketch(drawing, [restriction("no_u_turn", "ab", "be", "de")], **ways)
    assert (free.metres("1", "2"), bound.metres("1", "2")) == (400, 800)
    assert [bound.metres(*ends) for ends in ("13", "c2", "21")] == [free.metres(*ends) for ends in ("13", "c2", "21")]


def test_a_stop_joins_the_nearest_point_along_a_street_not_the_nearest_node():
    sketch = Sketch("a         b\n   1  2\n\n   c", ab="", ac="")
    assert sketch.metres("1", "2") == 300


def test_going_back_along_a_one_way_street_means_going_round():
    sketch = Sketch("a1 2b\n\nd   c", abcda="oneway=yes")
    assert (sketch.metres("1", "2"), sketch.metres("2", "1"), sketch.metres("1", "1")) == (200, 1000, 0)


def test_a_stop_on_a_crossing_of_one_way_streets_is_on_all_of_them():
    sketch = Sketch(CROSS, woe="oneway=yes", nos="oneway=yes", en="", sw="")
    assert [sketch.metres(*ends) for ends in ("1o", "2o", "o3", "o4")] == [100] * 4


def test_a_scrap_of_road_is_passed_over_unless_it_is_the_only_one_near():
    sketch = Sketch("a 1 b   c\n\n  p q" + "\n" * 20 + "  r s", ab="", bc="", pq="", rs="")
    assert (sketch.metres("a", "p"), sketch.trip("a", "r")) == (200, (math.inf, math.inf))
