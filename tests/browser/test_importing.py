"""The way in for sheets: the import screen, the questions that follow it, and the next day."""

import json

import pytest
from playwright.sync_api import expect
from tests.browser.dispatching import STOPS, choose, drop_sheet, forget, open_sheet, read, settle, state, upload
from tests.browser.test_page import serious_findings

import hormiga

GERMAN = "Kunde;Wo A;Wo B\nDepot;52,5;13,4\n<i>Laden</i>;52,6;13,3\n"
FAULTY = "name,lat,lon,boxes\nDepot,1,1,\nA,1,1.01,many\nB,north,1.02,2\nC,1,1.03,-3\nD,1,1.04,4\n"
DOUBTFUL = "name,lat,lon,zzz,phone\nDepot,1,1,,\nA,1,1.01,9:00-10:00,555 01\nB,1,1.02,11:00-12:00,555 02\n"


@pytest.fixture
def page(app):
    forget(app)
    app.evaluate("async () => (await import('./web/store.js')).configure({ iterations: 10 })")
    yield app
    app.evaluate("async () => (await import('./web/app.js')).app.set({ screen: null, status: 'ready' })")
    app.evaluate("for (const button of document.querySelectorAll('.notice > .button')) button.click()")


def press(page, testid):
    page.get_by_test_id(testid).click()
    read(page)


def solve(page):
    page.get_by_test_id("solve").click()
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", "done")
    return page.get_by_test_id("status").get_by_role("status")


def answer(page, **answers):
    for name, text in answers.items():
        page.get_by_test_id(f"fleet-{name}").fill(text)
        page.keyboard.press("Tab")
        settle(page)


def test_a_clean_sheet_is_one_click_from_a_plan_that_says_what_was_checked(page):
    drop_sheet(page, STOPS)
    expect(page.get_by_test_id("import")).to_have_count(0)
    expect(page.get_by_test_id("tab-lab")).to_have_count(0)
    expect(solve(page)).to_have_attribute("data-tone", "good")
    first, departure = state(page, "[result.routes[0].stops[0], result.routes[0].departure]")
    assert (departure, first["departure"] - first["start"]) == (480, pytest.approx(5))
    expect(page.get_by_test_id("checked")).to_contain_text("only carried along: “phone”")


def test_a_plan_that_leaves_stops_out_is_not_green(page):
    open_sheet(page, STOPS)
    answer(page, count="1", capacity="9")
    status = solve(page)
    expect(status).to_have_attribute("data-tone", "warn")
    assert state(page, "[instance.serve, result.unserved.length]") == ["most", 2]
    expect(status).to_contain_text("2 stops are left out")


def test_unknown_headers_are_mapped_once_for_the_page_and_the_command_line(page):
    drop_sheet(page, GERMAN, "montag.csv")
    preview = page.get_by_test_id("sheet-preview")
    expect(preview).to_contain_text("<i>Laden</i>")
    for header, field in {"Kunde": "name", "Wo A": "lat", "Wo B": "lon"}.items():
        preview.get_by_label(header).focus()
        preview.get_by_label(header).select_option(field)
        read(page)
        expect(preview.get_by_label(header)).to_be_focused()
    assert state(page, "[view.names, view.y]") == [["Depot", "<i>Laden</i>"], [52.5, 52.6]]
    with page.expect_download() as saved:
        page.get_by_test_id("save-mapping").click()
    columns = json.loads(saved.value.path().read_bytes())
    assert hormiga.read(GERMAN.encode(), columns=columns).coordinates[1].tolist() == [13.3, 52.6]

    drop_sheet(page, GERMAN.replace("52,6", "52,7"), "dienstag.csv")
    expect(page.get_by_test_id("import")).to_have_count(0)
    assert state(page, "view.y") == [52.5, 52.7]


def test_a_doubt_is_asked_before_solving_and_keeps_the_verdict_from_green_until_answered(page):
    drop_sheet(page, DOUBTFUL)
    expect(page.get_by_test_id("doubt")).to_contain_text("zzz")
    assert serious_findings(page) == []
    expect(solve(page)).to_have_attribute("data-tone", "warn")
    expect(page.get_by_test_id("checked")).to_contain_text("“zzz”")
    page.get_by_test_id("columns").click()
    page.get_by_test_id("doubt").get_by_role("button").nth(1).press("Enter")
    expect(page.get_by_test_id("doubt")).to_have_count(0)
    expect(solve(page)).to_have_attribute("data-tone", "good")
    expect(page.get_by_test_id("checked")).to_contain_text("time windows")


def test_all_bad_rows_are_mended_or_left_out_at_once_on_a_phone_in_spanish(page):
    drop_sheet(page, FAULTY)
    expect(page.get_by_test_id("bad-row")).to_have_count(3)
    page.get_by_label("Line 3: boxes").fill("7")
    page.get_by_test_id("language").click()
    page.set_viewport_size({"width": 360, "height": 740})
    try:
        expect(page.get_by_test_id("bad-rows")).to_contain_text("no es un número")
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert serious_findings(page) == []
        page.get_by_label("Omitir: Línea 5").check()
        page.get_by_label("Línea 4: lat").fill("1.02")
        page.keyboard.press("Enter")
        page.get_by_test_id("import-done").click()
    finally:
        page.set_viewport_size({"width": 1280, "height": 800})
        page.get_by_test_id("language").click()
    assert state(page, "[view.names, view.demand]") == [["Depot", "A", "B", "D"], [0, 7, 2, 4]]
    expect(page.get_by_test_id("notes")).to_contain_text("left out these lines of the sheet: 5")


def test_courses_and_fleets_use_the_same_screen(page):
    drop_sheet(page, "id,name,credits,prerequisites\nA,Algebra,five,\nB,Calculus,5,A\n")
    page.get_by_label("Line 2: credits").fill("5")
    press(page, "mend")
    page.get_by_test_id("import-done").click()
    assert state(page, "view.kind") == "curriculum"

    open_sheet(page, STOPS)
    page.get_by_test_id("tab-fleet").click()
    choose(page, "open-fleet", "name,count,capacity\nVan,2,lots\n")
    page.get_by_label("Line 2: capacity").fill("9")
    press(page, "mend")
    page.get_by_test_id("import-done").click()
    assert state(page, "[view.size, view.fleet[0].count, view.fleet[0].capacity]") == [5, 2, 9]


def test_a_refused_file_does_not_leave_an_example_on_screen(page):
    page.get_by_test_id("gallery").click()
    page.locator("[data-testid=example][data-file='bakery.json']").click()
    expect(page.locator("#heading")).to_contain_text("Example")
    drop_sheet(page, b"\x00\x01\x02\xff" * 9, "orders.bin")
    expect(page.get_by_test_id("name")).to_have_text("orders.bin")
    expect(page.get_by_test_id("map")).to_be_hidden()
    expect(page.get_by_test_id("solve")).to_be_disabled()
    page.get_by_test_id("import-back").click()
    expect(page.get_by_test_id("map")).to_be_visible()


def test_a_list_of_customers_is_asked_for_its_depot_once(page):
    customers = STOPS.replace("Depot,-25.3,-57.6,,\n", "")
    drop_sheet(page, customers)
    page.get_by_test_id("depot").fill("-25.3, -57.6")
    page.keyboard.press("Enter")
    expect(page.get_by_test_id("depot-question")).to_have_count(0)
    drop_sheet(page, customers.replace("School", "Market"))
    expect(page.get_by_test_id("import")).to_have_count(0)
    assert state(page, "[view.size, view.y[view.depots[0]]]") == [5, -25.3]


def test_tomorrow_is_a_drop_and_one_click_with_the_same_fleet_and_drivers(page):
    def rounds():
        return state(page, "result.routes.map((route) => route.stops.map((stop) => view.names[stop.index]).sort())")

    open_sheet(page, STOPS, "monday.csv")
    answer(page, count="2", capacity="9", start="6:45", service="3")
    solve(page)
    monday = rounds()
    page.wait_for_function("async () => (await (await import('./web/keep/storage.js')).usuals())[0]?.drivers")
    lines = STOPS.splitlines()
    drop_sheet(page, "\n".join([*lines[:2], *lines[:1:-1]]), "tuesday.csv")
    expect(page.get_by_test_id("recalled")).to_be_visible()
    page.get_by_test_id("offer-usual").click()
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", "done")
    assert sorted(rounds()) == sorted(monday)
    assert state(page, "[result.routes[0].departure, view.service[1], view.fleet[0].capacity]") == [405, 3, 9]
    assert state(page, "instance.places.filter((place) => place.usual).length") == 4


def test_reading_can_be_stopped_and_the_work_stays(page):
    open_sheet(page, STOPS, "monday.csv")
    page.evaluate("""() => { const post = Worker.prototype.postMessage;  // a reading that never ends
        Worker.prototype.postMessage = function (message) {
            if (!message.request?.includes("endless.csv")) return post.call(this, message);
            [Worker.prototype.postMessage, window.stuck] = [post, true];
        } }""")
    upload(page.get_by_test_id("open"), FAULTY, "endless.csv")
    page.wait_for_function("() => window.stuck")
    page.get_by_test_id("stop").click()
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", "ready")
    expect(page.get_by_test_id("name")).to_have_text("monday")
    expect(solve(page)).to_have_attribute("data-tone", "good")
