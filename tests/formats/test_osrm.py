import math
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

import hormiga
from hormiga import InputError, documents
from hormiga.formats.routing import osrm
from hormiga.formats.routing.edits import Draft
from hormiga.routing import roads
from hormiga.routing.plan import RoutingPlan

LATITUDES = [40.5, 40.1, 40.7, 40.1, 40.3, 40.2, 40.6, 40.4]
PROBLEM = hormiga.read(("name,lat,lon\n" + "".join(f"Private {lat},{lat},-3\n" for lat in LATITUDES)).encode())
SERVER = "http://127.0.0.1:5000"


def metres(origin, target):
    return round(1e5 * abs(target - origin) * (2 if target > origin else 3))


def answer(request):
    address = urlsplit(request)
    latitudes = [float(pair.split(",")[1]) for pair in address.path.rpartition("/")[2].split(";")]
    assert len(latitudes) > 1
    query = parse_qs(address.query)
    down, across = (
        [latitudes[int(at)] for at in query[key][0].split(";")] if key in query else latitudes
        for key in ("sources", "destinations")
    )
    distances = [[metres(origin, target) for target in across] for origin in down]
    durations = [[cell / 10 for cell in row] for row in distances]
    return {"code": "Ok", "distances": distances, "durations": durations, "sources": [{"distance": 4.2} for _ in down]}


def fetched(block=osrm.BLOCK, change=lambda reply: None):
    replies = [answer(request) for request in osrm.table_requests(PROBLEM, block)]
    change(replies[0])
    return osrm.with_tables(PROBLEM, SERVER, replies, block)


def test_a_request_holds_distinct_coordinates_longitude_first_and_nothing_else():
    listed = ";".join(f"-3.000000,{lat:.6f}" for lat in sorted(set(LATITUDES)))
    assert osrm.table_requests(PROBLEM) == [f"table/v1/driving/{listed}?annotations=distance,duration"]


@pytest.mark.parametrize("block", [3, 6, 100])
def test_blocks_make_up_one_matrix_of_kilometres_and_minutes_kept_with_the_instance(block):
    problem = hormiga.read(documents.write_problem(fetched(block)))
    expected = np.array([[metres(origin, target) for target in LATITUDES] for origin in LATITUDES])
    assert problem.distances == pytest.approx(expected / 1000)
    assert problem.durations == pytest.approx(expected / 600, abs=1e-4)
    assert (roads.source_of(problem), problem.speed) == (SERVER, None)


def test_no_road_and_a_far_snap_are_reported():
    def change(reply):
        reply["distances"][0][1] = reply["durations"][0][1] = None
        reply["sources"][6]["distance"] = 2500

    problem = fetched(change=change)
    assert problem.distances[1, 5] == problem.durations[3, 5] == math.inf
    assert 'Stop "Private 40.7" (2.5 km)' in problem.notes[-2]
    assert "none for 2 trips" in problem.notes[-1]


def test_a_cut_off_depot_is_blamed_and_not_the_stops():
    def change(reply):
        for matrix in (reply["distances"], reply["durations"]):
            matrix[4] = [None] * 7

    with pytest.raises(InputError, match=r'^Depot "Private 40.5": its road is cut off by car from all the stops'):
        fetched(change=change)


@pytest.mark.parametrize("away", [900, 7e6])
def test_a_server_for_another_region_is_refused(away):
    def change(reply):
        reply.update(distances=[[0] * 7] * 7, durations=[[0] * 7] * 7, sources=[{"distance": away}] * 7)

    with pytest.raises(InputError, match="does not cover these places"):
        fetched(change=change)


def test_no_segment_names_the_stop():
    reply = {"code": "NoSegment", "message": "Could not find a matching segment for coordinate 3"}
    assert 'no road near Stop "Private 40.6".' in osrm.no_segment(PROBLEM, osrm.table_requests(PROBLEM, 3)[2], reply)
    assert "near these places" in osrm.no_segment(PROBLEM, osrm.table_requests(PROBLEM)[0], {"code": "NoSegment"})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda reply: reply.pop("distances"), "times but no distances"),
        (lambda reply: reply["durations"].pop(), "not what OSRM sends"),
        (lambda reply: reply.update(distances="far"), "not what OSRM sends"),
        (lambda reply: reply.update(sources=[1]), "not what OSRM sends"),
        (dict.clear, "not what OSRM sends"),
    ],
)
def test_a_strange_reply_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        fetched(change=change)


def test_a_new_stop_gets_estimates_and_a_note_until_the_next_download():
    before = fetched()
    draft = Draft(before, RoutingPlan())
    draft.add_stop(-3, 40.9, "Stop")
    problem, _ = draft.finish()
    assert problem.distances[:-1, :-1].tolist() == before.distances.tolist()
    assert 80 <= problem.distances[0, -1] <= 120
    assert "estimates" in problem.notes[-1]
    again = osrm.with_tables(problem, SERVER, [answer(request) for request in osrm.table_requests(problem)])
    assert (again.distances[0, -1], again.notes) == (80, before.notes)


def test_a_route_that_passes_a_stop_before_visiting_it_is_cut_at_the_visit():
    start, near, far = (0, 0), (0, 0.01), (0.01, 0.01)
    reply = {
        "waypoints": [{"location": point} for point in (start, near, start)],
        "routes": [
            {
                "geometry": {"coordinates": [start, (0, 0.005), near, far, near, start]},
                "legs": [{"distance": 3336}, {"distance": 1112}],
            }
        ],
    }
    paths = [leg["path"] for leg in osrm.read_legs([start, near, start], reply)]
    assert paths == [[(0, 0), (0, 0.01), (0.01, 0.01), (0, 0.01)], [(0, 0.01), (0, 0)]]


def test_a_long_route_is_asked_for_in_pieces_that_join():
    (_, first), (_, second) = osrm.route_requests([[(0, 0), *((0, step / 1000) for step in range(150))]])
    assert (len(first), first[-1], len(second)) == (100, second[0], 51)


def test_only_latitudes_and_longitudes_are_sent():
    with pytest.raises(InputError, match="need latitudes"):
        osrm.table_requests(hormiga.read(b"x,y\n0,0\n1,1\n"))
