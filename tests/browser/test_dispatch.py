"""A dispatcher's day on the page, from a sheet of stops to the drivers' sheets."""

import json
import re

import pytest
from playwright.sync_api import expect
from tests.browser.dispatching import (
    PLAN,
    STOPS,
    choose,
    download,
    open_sheet,
    point,
    routes,
    settle,
    solve,
    state,
    type_into,
    upload,
)

import hormiga
from hormiga.formats.tables.writing import write_xlsx


@pytest.fixture
def planned(app):
    open_sheet(app, STOPS)
    choose(app, "open-plan", PLAN)
    expect(app.get_by_test_id("continue")).to_be_visible()
    return app


@pytest.fixture
def short_solves(app):
    app.evaluate("async () => (await import('./web/store.js')).configure({ iterations: 10 })")


@pytest.mark.usefixtures("short_solves")
def test_from_a_workbook_to_drivers_sheets(app):
    rows = [["Tuesday"], *(line.split(",") for line in STOPS.splitlines())]
    open_sheet(app, write_xlsx({"Hoja1": rows}), "tuesday.xlsx")
    for name, text in {"count": "2", "start": "7:30", "capacity": "9"}.items():
        app.get_by_test_id(f"fleet-{name}").fill(text)
    app.get_by_test_id("solve").click()  # with the last answer still unsaved
    expect(app.get_by_test_id("status")).to_have_attribute("data-state", "done")
    assert state(app, "result.routes.map((route) => route.departure)") == [450, 450]

    app.get_by_test_id("driver-sheets").click()
    sheets = app.locator(".shown-sheets .sheet")
    expect(sheets).to_have_count(2)
    for text in ("<b>x</b>", "=1+1", "phone: 555 01", "07:30"):
        expect(app.locator(".shown-sheets").get_by_text(text).first).to_be_visible()
    app.emulate_media(media="print")
    shown = app.evaluate("[...document.body.children].filter((e) => e.checkVisibility()).map((e) => e.className)")
    app.emulate_media(media="screen")
    assert shown == ["printed-sheets"]
    app.keyboard.press("Escape")

    problem = hormiga.read(STOPS.encode(), capacity=9)
    assert hormiga.check(problem, download(app, "download-xlsx")).valid
    assert "'=1+1" in download(app, "download-csv").decode()
    assert len(json.loads(download(app, "download-geojson"))["features"]) == 2 + 5


def test_pasted_cells_with_swapped_coordinates_and_a_heavy_stop_get_their_remedies(app):
    app.get_by_test_id("gallery").click()
    app.get_by_test_id("paste-cells").click()
    app.locator("textarea.pasted-cells").fill(STOPS.replace("lat,lon", "lon,lat").replace(",", "\t"))
    app.get_by_test_id("open-pasted").click()
    app.get_by_test_id("offer-swap").click()
    settle(app)
    app.get_by_test_id("columns").click()
    expect(app.get_by_test_id("swap-columns")).to_be_checked()
    app.get_by_test_id("import-done").click()
    assert state(app, "view.y[0]") == -25.3
    type_into(app.get_by_test_id("fleet-capacity"), "4")
    app.get_by_test_id("offer-split").click()
    settle(app)
    assert state(app, "view.split") is True


def test_tables_edit_stops_and_fleet_and_a_bad_cell_changes_nothing(planned):
    planned.get_by_test_id("tab-stops").click()
    type_into(planned.get_by_label(re.compile("Demand.*: School")), "7,5")
    expect(planned.get_by_label("Closes: School")).to_have_count(0)
    planned.get_by_test_id("add-stop-rule").click()
    planned.get_by_test_id("rule-close").click()
    expect(planned.get_by_label("Closes: Depot")).to_be_focused()
    type_into(planned.get_by_label("Closes: School"), "soon")
    expect(planned.get_by_test_id("notice").filter(has_text='"soon" is not a time')).to_be_visible()
    assert state(planned, "[view.demand[3], view.close[3], result.routes[0].load]") == [7.5, None, 12.5]
    planned.get_by_role("button", name="Remove: =1+1").click()
    settle(planned)
    assert routes(planned) == [[2], [1, 3]]
    planned.get_by_test_id("undo").click()
    planned.get_by_test_id("tab-fleet").click()
    planned.get_by_test_id("add-vehicle").click()
    settle(planned)
    planned.get_by_test_id("add-vehicle-rule").click()
    planned.get_by_test_id("rule-fixed_cost").click()
    expect(planned.get_by_label("Fixed cost: type 1")).to_be_focused()
    type_into(planned.get_by_label("Fixed cost: type 2"), "30")
    settle(planned)
    assert state(planned, "[view.size, view.fleet.map((vehicle) => vehicle.fixed_cost)]") == [5, [0, 30]]


def test_editing_a_row_selects_its_stop_so_that_the_table_stays_on_its_page(app):
    open_sheet(app, "name,x,y,demand\n" + "".join(f"P{step},{step},{step % 7},{min(step, 1)}\n" for step in range(60)))
    app.get_by_test_id("tab-stops").click()
    app.mouse.click(*point(app, 59))
    expect(app.get_by_label("Demand: P59")).to_be_in_viewport()
    app.get_by_test_id("stops-table").get_by_label("Previous rows").click()
    app.get_by_label("Demand: P1", exact=True).fill("3")
    app.keyboard.press("Enter")
    settle(app)
    expect(app.get_by_label("Demand: P2", exact=True)).to_be_focused()


def test_a_dragged_stop_shows_its_cost_and_broken_rule_before_it_is_dropped(planned):
    type_into(planned.get_by_test_id("fleet-capacity"), "9")
    settle(planned)
    planned.mouse.move(*point(planned, 2))
    planned.mouse.down()
    planned.mouse.move(*point(planned, 1), steps=3)
    expect(planned.get_by_text(re.compile(r"Route 1: −[\d.]+ km\s+Route 1: carries 13"))).to_be_visible()
    planned.mouse.up()
    expect(planned.get_by_test_id("messages")).to_contain_text("above the capacity of 9")
    assert [sorted(route) for route in routes(planned)] == [[1, 2, 3], [4]]
    planned.get_by_test_id("undo").click()
    settle(planned)
    assert routes(planned) == [[1, 3], [2, 4]]


def test_a_stop_is_moved_by_keyboard(planned):
    planned.get_by_test_id("tab-stops").click()
    planned.get_by_title("Move to another route: <b>x</b>").press("Enter")
    expect(planned.get_by_test_id("move-choice").first).to_be_focused()
    planned.keyboard.press("Enter")
    expect(planned.get_by_test_id("notice").filter(has_text="<b>x</b> → Van 1: −")).to_be_visible()
    assert 2 in routes(planned)[0]


def test_improving_keeps_stops_that_were_boxed_on_the_map_and_moved_by_hand(planned):
    positions, (left, top), (_, bottom) = state(planned, "[view.x, view.y]"), point(planned, 3), point(planned, 4)
    planned.get_by_test_id("map").press("Escape")
    planned.get_by_test_id("select-several").click()
    planned.mouse.move(left - 20, top - 20)
    planned.mouse.down()
    planned.mouse.move(left + 20, bottom + 20, steps=3)
    planned.mouse.up()
    planned.get_by_test_id("select-several").click()
    expect(planned.get_by_test_id("stop-card")).to_contain_text("2 stops selected")
    planned.get_by_test_id("move-stop").click()
    planned.get_by_test_id("move-choice").filter(has_text="A new route").click()
    settle(planned)
    planned.get_by_test_id("map").press("Escape")
    for key in ".. ":  # the second stop of the plan
        planned.keyboard.press(key)
    planned.get_by_test_id("lock-stop").press("Enter")
    solve(planned, planned.get_by_test_id("continue").click)
    apart = [set(route) for route in routes(planned) if 3 in route]
    assert apart[0] >= {3, 4} and 2 not in apart[0]
    assert state(planned, "[view.x, view.y]") == positions
    planned.get_by_test_id("unlock-all").click()
    solve(planned)
    assert len(routes(planned)) == 1


def test_a_visit_is_dragged_to_another_row_of_the_timeline(planned):
    planned.get_by_test_id("tab-timeline").click()
    box = planned.get_by_test_id("timeline").bounding_box()
    x, pitch = planned.evaluate(
        """async ({width, height}) => {
            const scene = (await import("./web/routing/scene.js")).currentScene();
            const chart = (await import("./web/routing/draw-day.js")).arrange(scene, width, height);
            await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
            return [chart.x(scene.calls[0][0].start + 1), chart.pitch];
        }""",
        box,
    )
    planned.mouse.move(box["x"] + x, box["y"] + 22 + pitch / 2)
    planned.mouse.down()
    planned.mouse.move(box["x"] + x, box["y"] + 22 + 1.5 * pitch, steps=3)
    planned.mouse.up()
    settle(planned)
    assert [sorted(route) for route in routes(planned)] == [[3], [1, 2, 4]]


def test_stops_are_added_and_moved_on_the_map(planned):
    planned.get_by_test_id("edit-places").click()
    (left, top), (right, bottom) = point(planned, 0), point(planned, 1)
    middle = (left + right) / 2, (top + bottom) / 2
    planned.mouse.click(*middle)
    settle(planned)
    assert state(planned, "[view.x[5], view.y[5]]") == pytest.approx([-57.62, -25.29], abs=1e-3)
    assert state(planned, "result.valid") is True
    planned.mouse.move(*point(planned, 5))
    planned.mouse.down()
    planned.mouse.move(*point(planned, 2), steps=3)
    planned.mouse.up()
    assert state(planned, "view.x[5]") == pytest.approx(-57.62, abs=1e-3)  # on another route, it asks first
    planned.get_by_role("button", name="Change its position").click()
    settle(planned)
    assert state(planned, "[view.x[5], view.y[5]]") == pytest.approx([-57.64, -25.32], abs=1e-3)


@pytest.mark.usefixtures("short_solves")
def test_an_existing_plan_is_improved_and_the_saving_is_shown(planned):
    before = state(planned, "result.cost")
    planned.get_by_test_id("continue").click()
    expect(planned.get_by_test_id("status")).to_have_attribute("data-state", "done")
    saved = f"{round(100 - 100 * state(planned, 'result.cost') / before, 1):g}"
    expect(planned.get_by_test_id("figures")).to_contain_text(re.compile(rf"Saving\s*{saved}"))


def test_a_matrix_opened_like_any_file_is_offered_to_the_open_stops(app):
    open_sheet(app, "name,x,y\nDepot,0,0\nShop,1,1\n")
    upload(app.get_by_test_id("open"), ",Depot,Shop\nDepot,0,1.25\nShop,7,0\n")
    app.get_by_role("button", name="Use as distances").click()
    settle(app)
    assert state(app, "instance.distances") == [[0, 1.25], [7, 0]]
