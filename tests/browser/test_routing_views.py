"""The map, the tables, the timeline, the front and the rules."""

from pathlib import Path

import pytest
from playwright.sync_api import expect
from tests.browser.dispatching import solve as short_solve

INSTANCES = Path(__file__).parents[2] / "instances"
# B's demand is shared; D is in a family with C, and is not visited.
TOWN = {
    "name": "Town",
    "speed": 30,
    "split": True,
    "fleet": [{"capacity": 10}],
    "families": [{"name": "Kiosks", "visits": 1}],
    "places": [
        {"name": "Yard", "lat": -25.30, "lon": -57.60, "open": "8:00"},
        {"name": "A", "lat": -25.28, "lon": -57.63, "demand": 4, "open": "9:00", "close": "10:00", "service": 10},
        {"name": "B", "lat": -25.27, "lon": -57.59, "demand": 9},
        {"name": "C", "lat": -25.29, "lon": -57.56, "demand": 2, "family": "Kiosks"},
        {"name": "D", "lat": -25.32, "lon": -57.58, "demand": 2, "family": "Kiosks"},
    ],
}
PLAN = {
    "routes": [
        {"stops": [{"index": 1}, {"index": 2, "quantity": 6}]},
        {"stops": [{"index": 2, "quantity": 3}, {"index": 3}]},
    ]
}


def run(page, code, argument=None):
    imports = "const {app} = await import('./web/app.js'), {hooks} = await import('./web/routing/map.js');"
    return page.evaluate(f"async (argument) => {{ {imports} {code} }}", argument)


def spot(page, place):
    """Where a place is in the window, once the map has been laid out."""
    code = """await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
        const camera = hooks.viewport.camera(), box = hooks.viewport.element.getBoundingClientRect();
        return [box.left + camera.x(argument), box.top + camera.y(argument)];"""
    return run(page, code, place)


def solve(page):
    run(page, "await app.solve({time: 0.5, workers: 1, method: 'auto', parameters: {}})")


@pytest.fixture
def town(app):
    run(app, "await app.load(argument); app.showTab('routes')", {"instance": TOWN, "result": PLAN})
    return app


def test_the_map_says_how_it_measures_and_what_its_marks_mean(town):
    expect(town.get_by_test_id("rounding")).to_contain_text("straight lines, not roads, driven at 30 km/h")
    for entry in ("Kiosks", "Not visited", "Shared by routes"):
        expect(town.get_by_test_id("legend")).to_contain_text(entry)
    town.get_by_test_id("tab-visits").click()
    rows = town.get_by_test_id("visits").locator("tbody tr")
    expect(rows).to_contain_text(["09:00–10:00", "6 of 9", "3 of 9", "Kiosks", "Depot", "Not visited"])


def test_the_scale_bar_agrees_with_the_checkers_kilometres(town):
    result = run(town, "await app.setPlan({routes: [{stops: [{index: 1}]}]}); return app.state.result")
    (x0, y0), (x1, y1) = spot(town, 0), spot(town, 1)
    amount, unit = town.get_by_test_id("scale").inner_text().split()
    per_pixel = float(amount) / {"km": 1, "m": 1000}[unit] / town.get_by_test_id("scale").bounding_box()["width"]
    assert 2 * abs(complex(x1 - x0, y1 - y0)) * per_pixel == pytest.approx(result["distance"], rel=0.01)
    expect(town.get_by_test_id("legend")).to_contain_text("Left out")


def test_the_pointer_hovers_selects_pans_and_zooms(town):
    town.mouse.move(*spot(town, 1))
    expect(town.get_by_test_id("tooltip")).to_contain_text("Route 1, stop 1, at 09:00")
    town.mouse.click(*spot(town, 3))
    expect(town.get_by_test_id("stop-card")).to_contain_text("Kiosks")
    expect(town.get_by_test_id("routes").locator("tr.picked button")).to_have_text("2")
    before, box = spot(town, 0), town.get_by_test_id("map").bounding_box()
    town.mouse.move(box["x"] + 20, box["y"] + 150)
    town.mouse.down()
    town.mouse.move(box["x"] + 80, box["y"] + 150, steps=3)
    assert spot(town, 0) == pytest.approx([before[0] + 60, before[1]], abs=2)
    town.mouse.up()
    town.get_by_test_id("zoom-fit").click()
    span = spot(town, 3)[0] - spot(town, 1)[0]
    town.get_by_test_id("zoom-in").click()
    assert spot(town, 3)[0] - spot(town, 1)[0] == pytest.approx(2 * span)


def test_the_keyboard_reaches_every_visit(town):
    card = town.get_by_test_id("stop-card")
    for name in ("A", "B", "B", "C", "Yard", "D", "A"):
        town.get_by_test_id("map").press(".")
        expect(card.locator("strong")).to_have_text(name)
    town.keyboard.press("PageDown")
    expect(town.get_by_test_id("routes").locator("tr.picked button")).to_have_text("2")
    town.keyboard.press("Escape")
    expect(town.get_by_test_id("routes").locator("tr.picked")).to_have_count(0)


def test_a_timeline_row_selects_its_route(town):
    town.get_by_test_id("tab-timeline").click()
    spot(town, 0)
    town.get_by_test_id("timeline").locator("canvas").click(position={"x": 20, "y": 30})
    expect(town.get_by_test_id("routes").locator("tr.picked button")).to_have_text("1")


def test_a_rule_rechecks_the_plan_explains_a_refusal_and_can_be_undone(town):
    town.get_by_test_id("tab-settings").click()
    town.get_by_test_id("option-shift").fill("soon")
    town.keyboard.press("Enter")
    expect(town.get_by_role("alert")).to_contain_text('not "soon"')
    expect(town.get_by_test_id("option-shift")).to_have_value("")
    town.get_by_test_id("option-split").uncheck()
    expect(town.get_by_test_id("messages")).to_contain_text("visited 2 times")
    town.get_by_test_id("undo").click()
    expect(town.get_by_test_id("option-split")).to_be_checked()
    expect(town.get_by_test_id("messages")).to_have_count(0)


def test_no_plan_is_explained(town):
    run(town, "await app.applyOptions({split: false, capacity: 5})")
    solve(town)
    expect(town.get_by_test_id("messages")).to_contain_text("Why there is no plan")
    expect(town.get_by_test_id("messages")).to_contain_text('"B"')
    short_solve(town, town.get_by_test_id("offer-most").click)
    expect(town.get_by_test_id("tray")).to_contain_text("Needs 9")


def test_picking_a_point_of_the_front_draws_that_plan(app):
    app.get_by_test_id("open").set_input_files(INSTANCES / "envelopes.json")
    run(app, "await app.solve({iterations: 1, method: 'exhaustive', parameters: {}})")
    front = run(app, "return app.state.result.front")
    app.get_by_test_id("tab-pareto").click()
    app.get_by_test_id("front").locator("tbody tr").first.click()
    app.get_by_test_id("pareto-x").select_option("distance")
    app.get_by_test_id("pareto-y").select_option("distance")  # the plans now lie on the diagonal
    spot(app, 0)
    plot = app.get_by_test_id("pareto").locator(".u-over")
    box = plot.bounding_box()
    plot.click(position={"x": box["width"] * 17 / 18, "y": box["height"] / 9})
    longest = max(front, key=lambda plan: plan["distance"])
    expect(app.get_by_test_id("front").locator("tr.picked button")).to_have_text(str(front.index(longest) + 1))
    assert run(app, "return app.state.result.routes") == longest["routes"]


def test_a_matrix_alone_is_drawn_without_a_scale(app):
    run(app, "await app.load({instance: argument})", {"places": [{}, {}, {}], "distances": [[0, 3, 4]] * 3})
    expect(app.get_by_test_id("rounding")).to_contain_text("No coordinates")
    expect(app.get_by_test_id("scale")).to_be_hidden()


def test_a_large_map_slides_its_picture_while_it_moves_and_redraws_at_rest(app):
    places = [{"x": index % 50, "y": index // 50} for index in range(2000)]
    run(app, "await app.load({instance: argument})", {"places": places})
    code = """const frame = () => new Promise(requestAnimationFrame);
        let drawn = 0;
        const remove = app.map.addLayer({draw: () => drawn++});
        while (!drawn) await frame();
        await frame();
        const before = drawn;
        for (let step = 0; step < 10; step++) {
            hooks.viewport.leaflet.panBy([5, 0], {animate: false});
            await frame();
        }
        const moving = drawn - before;
        while (drawn === before + moving) await frame();
        remove();
        return moving;"""
    assert run(app, code) < 10
