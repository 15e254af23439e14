"""The two extras that use a network, against a stand-in on loopback."""

import json
import re
from itertools import pairwise

import pytest
from playwright.sync_api import expect
from tests.browser.dispatching import PLAN, STOPS, choose, download, open_sheet, routes, state
from tests.browser.road_services import metres, running, until

import hormiga


@pytest.fixture
def services(app):
    with running() as services:
        open_sheet(app, STOPS)
        choose(app, "open-plan", PLAN)
        expect(app.get_by_test_id("continue")).to_be_visible()
        yield services
        app.keyboard.press("Escape")
        open_sheet(app, STOPS)  # which withdraws both consents
    # The browser itself logs every reply that is an error.
    app.errors[:] = [error for error in app.errors if not ("Failed to load" in error and services.url in error)]


def show_servers(page):
    page.get_by_test_id("tab-roads").click()
    if not page.get_by_test_id("get-roads").is_visible():
        page.get_by_test_id("fold-servers").click()


def fill_in(page, services, own=True):
    show_servers(page)
    page.get_by_test_id("get-roads").click()
    page.get_by_test_id("osrm-server").fill(services.url)
    page.get_by_test_id("osrm-own").set_checked(own)


def test_road_distances_and_shapes_are_fetched_on_consent_and_kept_with_the_instance(app, services):
    services.failures = [(429, {"message": "Too Many Requests"})]
    fill_in(app, services, own=False)
    expect(app.get_by_role("dialog")).to_contain_text("coordinates of your 5 places will be sent")
    assert services.requests == []
    app.get_by_test_id("roads-send").click()
    until(app, lambda: state(app, "instance.roads?.legs.length") == 6)
    assert len(services.paths("table")) == 2
    assert min(later - earlier for earlier, later in pairwise(services.times)) > 0.9
    assert not re.search("School|555", " ".join(path for path, _ in services.requests))

    problem = hormiga.read(download(app, "download-instance"))
    points = problem.coordinates.tolist()
    driven = sum(metres(points[a], points[b]) for route in routes(app) for a, b in pairwise([0, *route, 0]))
    assert state(app, "result.cost") == pytest.approx(driven / 1000)
    assert problem.durations[0, 3] == pytest.approx(metres(points[0], points[3]) / 600, abs=0.01)
    line = json.loads(download(app, "download-geojson"))["features"][0]["geometry"]["coordinates"]
    assert [-57.64, -25.3] in line  # a street corner


def test_a_server_with_a_small_limit_is_asked_in_smaller_blocks(app, services):
    services.most_cells = 25 * 25
    open_sheet(app, "lat,lon\n" + "".join(f"{40 + step / 100},-3\n" for step in range(30)))
    fill_in(app, services)
    app.get_by_test_id("roads-send").click()
    expect(app.get_by_test_id("distance-source")).to_contain_text(services.url)
    assert sum("sources=" in path for path in services.paths("table")) == 2
    assert state(app, "instance.distances[29][0]") == pytest.approx(metres((-3, 40.29), (-3, 40)) / 1000)


def test_a_failure_is_explained_and_the_work_stays(app, services):
    before = state(app, "[instance, result]")
    fill_in(app, services)
    for failures, said in (
        ([(400, {"code": "NoTable", "message": "<b>No</b> table"})], "found no road (NoTable: <b>No</b> table"),
        ([(400, {"code": "NoSegment", "message": "Could not find a matching segment for coordinate 2"})], '"Depot"'),
        ([(429, {"message": "Too Many Requests"})] * 4, "server is busy"),
        ([(404, b"<html>")], "HTTP 404"),
        ([(200, {"code": "Ok", "durations": [[0]], "distances": [[0]]})], "not what OSRM sends"),
        ([(None, None)], "local-network permission"),
    ):
        services.failures = failures
        app.get_by_test_id("roads-send").click()
        expect(app.get_by_role("dialog").get_by_role("alert")).to_contain_text(said)
        assert state(app, "[instance, result]") == before


def test_a_download_can_be_cancelled(app, services):
    services.answering.clear()
    fill_in(app, services)
    app.get_by_test_id("roads-send").click()
    until(app, lambda: services.requests)
    with app.expect_event("requestfailed"):
        app.get_by_test_id("roads-cancel").click()
    assert state(app, "[view.own_distances, result.valid]") == [False, True]


def test_failing_shapes_keep_the_distances(app, services):
    services.route = lambda points, query: (400, {"code": "NoRoute", "message": "Impossible route between points"})
    fill_in(app, services)
    app.get_by_test_id("roads-send").click()
    expect(app.get_by_test_id("notice").filter(has_text="distances are still by road")).to_be_visible()
    assert state(app, "view.own_distances") is True


@pytest.mark.parametrize("works", [True, False])
def test_the_street_map_waits_for_consent(app, services, works):
    services.failures = [] if works else [(403, b"Access blocked")] * 200
    show_servers(app)
    app.get_by_test_id("street-map").click()
    app.get_by_test_id("tiles-server").fill(services.url + "/tiles/{z}/{x}/{y}.png")
    expect(app.get_by_role("dialog")).to_contain_text("the area that you look at")
    assert services.requests == []
    app.get_by_test_id("tiles-show").click()
    if works:
        expect(app.locator(".leaflet-tile-loaded").first).to_be_attached()
        expect(app.get_by_role("link", name="OpenStreetMap contributors")).to_be_visible()
        assert services.requests[0][1]["Referer"]
    else:
        app.get_by_role("button", name="Turn it off").click()
        expect(app.get_by_test_id("street-map")).to_have_attribute("aria-pressed", "false")
    assert routes(app) == [[1, 3], [2, 4]]
