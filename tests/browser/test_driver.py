"""From the dispatcher's plan to a driver's phone, and the ticks back."""

from pathlib import Path

import pytest
from playwright.sync_api import expect
from tests.browser.dispatching import PLAN, STOPS, choose, open_sheet, state

PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True}
ROOT = Path(__file__).parents[2]


@pytest.fixture
def dispatcher(app):
    open_sheet(app, STOPS.replace("555 01", "+595 21 555 010"))
    choose(app, "open-plan", PLAN)
    expect(app.get_by_test_id("continue")).to_be_visible()
    app.get_by_test_id("export").click()
    app.get_by_test_id("export-phones").click()
    yield app
    app.keyboard.press("Escape")


def test_a_link_holds_one_route_and_its_ticks_come_back(dispatcher, open_page):
    expect(dispatcher.get_by_role("img", name="QR code")).to_be_visible()
    phone = open_page(url=dispatcher.get_by_test_id("phone-link").first.input_value(), ready=False, **PHONE)
    expect(phone.locator(".stop h2 span")).to_have_text(["1=1+1", "2School"])
    expect(phone.get_by_role("link", name="Call")).to_have_attribute("href", "tel:+59521555010")
    assert "destination=-25.28%2C-57.64" in phone.locator(".stop a").first.get_attribute("href")
    phone.get_by_label("Done").first.check()
    phone.reload()
    expect(phone.get_by_text("1 of 2 done")).to_be_visible()
    loaded = phone.evaluate("performance.getEntriesByType('resource').map(({name}) => name.split('/').at(-1))")
    assert set(loaded) <= {"sheet.js", "sheet.css", "icon.svg"}
    phone.evaluate((ROOT / "node_modules/axe-core/axe.min.js").read_text(encoding="utf-8"))
    assert phone.evaluate("axe.run({preload: false}).then(({violations}) => violations.map(({id}) => id))") == []

    phone.get_by_role("button", name="Send my progress").click()
    link = phone.get_by_label("Your link").input_value()
    dispatcher.keyboard.press("Escape")
    dispatcher.evaluate("(link) => { location.href = link }", link)
    dispatcher.get_by_test_id("accept-ticks").click()
    expect(dispatcher.get_by_test_id("accept-ticks")).to_have_count(0)
    assert state(dispatcher, "instance.places.map(({status}) => status ?? '')") == ["", "done", "", "", ""]
    assert state(dispatcher, "result.routes[0].start") == 1


def test_a_file_needs_nothing_else_and_keeps_text_as_text(dispatcher, open_page, tmp_path):
    dispatcher.locator(".phone-sheet summary").last.click()
    with dispatcher.expect_download() as started:
        dispatcher.get_by_test_id("phone-file").last.click()
    started.value.save_as(tmp_path / "route.html")
    phone = open_page(url=(tmp_path / "route.html").as_uri(), ready=False, offline=True, **PHONE)
    expect(phone.locator(".stop h2 span")).to_have_text(["1<b>x</b>", "2Clinic"])
    phone.get_by_label("Done").last.check()
    phone.reload()
    expect(phone.get_by_label("Done").last).to_be_checked()


def test_a_stored_link_opens_and_a_damaged_one_says_so(open_page, site):
    fragment = Path(__file__).with_name("stored").joinpath("route-1.txt").read_text().strip()
    phone = open_page(url=f"{site.url}driver.html{fragment}", ready=False, **PHONE)
    expect(phone.get_by_role("heading", level=1)).to_contain_text("Ruta 1")
    for damaged in (fragment[:-20], fragment[:40] + fragment[41:], "#route=2.abc.z", "#route=1.eJyrrgUAAXUA-Q.z", "#"):
        phone.goto("about:blank")
        phone.goto(f"{site.url}driver.html{damaged}")
        expect(phone.get_by_role("heading", level=1)).to_contain_text("ask the office")
