"""Five whole jobs, each from its file to the drivers' sheets, with only the page's own controls."""

from pathlib import Path

from playwright.sync_api import expect
from tests.browser.dispatching import open_sheet, point, routes, settle, solve, state, type_into
from tests.browser.test_page import serious_findings

import hormiga

DAYS = Path(__file__).parents[1] / "formats/sheets/cases/days"


def begin(page, name, **answers):
    open_sheet(page, (DAYS / name).read_bytes(), name)
    for question, text in answers.items():
        type_into(page.get_by_test_id(f"fleet-{question}"), text)
    solve(page)


def keeps_the_files_rules(page, name, **options):
    """Checks the routes against the file itself, at the page's speed."""
    problem = hormiga.read(DAYS / name, speed=state(page, "view.speed"), **options)
    return hormiga.check(problem, {"routes": state(page, "result.routes")}).valid


def sheets(page):
    page.get_by_test_id("driver-sheets").click()
    expect(page.locator(".shown-sheets .sheet").first).to_be_visible()
    texts = page.locator(".shown-sheets .sheet").all_inner_texts()
    page.keyboard.press("Escape")
    return texts


def tone(page):
    return page.get_by_test_id("status").get_by_role("status").get_attribute("data-tone")


def test_the_bakery_is_short_of_a_van_and_takes_the_offer(app):
    begin(app, "bakery.csv", count="2", capacity="60", start="5:00")
    assert tone(app) == "warn"
    expect(app.get_by_test_id("tray")).to_contain_text("above the capacity of 60")
    offer = app.get_by_test_id("remedy-vehicle").first
    expect(offer).to_have_text("Add a vehicle")
    assert serious_findings(app) == []
    offer.press("Enter")
    expect(app.get_by_test_id("fleet-count")).to_have_value("3")
    solve(app, app.get_by_test_id("continue").click)
    expect(app.get_by_test_id("tray")).to_have_count(0)
    assert tone(app) == "good"
    assert keeps_the_files_rules(app, "bakery.csv", vehicles=3, capacity=60)
    printed = sheets(app)
    assert len(printed) == 3
    assert any("Cafe Olmo" in sheet and "600 000 000" in sheet for sheet in printed)


def test_the_wholesaler_keeps_every_rule_through_a_move_and_a_locked_route(app):
    begin(app, "wholesaler.xlsx")
    assert tone(app) == "good"
    for mark in ("Needs fridge", "To collect", "Top priority"):
        expect(app.get_by_test_id("legend")).to_contain_text(mark)
    app.mouse.click(*point(app, 1))
    for fact in ("Ana · Fridge van", "93 kg · 2 pallets", "09:00–13:00, 16:00–19:00", "fridge"):
        expect(app.get_by_test_id("stop-card")).to_contain_text(fact)
    app.get_by_test_id("move-stop").click()
    expect(app.get_by_test_id("move-choice").filter(has_text="Big van")).to_contain_text('needs "fridge"')
    app.keyboard.press("Escape")

    app.get_by_test_id("map").press("Escape")
    app.get_by_test_id("tab-routes").click()
    app.get_by_test_id("routes").get_by_text("Fridge van").click()
    expect(app.get_by_test_id("stop-card")).to_contain_text("Reloads")
    (chilled,) = (route for route in routes(app) if 1 in route)
    app.get_by_test_id("hold-route").select_option("route")
    app.get_by_test_id("tab-fleet").click()
    expect(app.get_by_label("Break window: Big van")).to_have_value("13:00-15:00")
    type_into(app.get_by_label("Reload time: Big van"), "10")
    settle(app)
    assert serious_findings(app) == []
    solve(app, app.get_by_test_id("continue").click)
    assert chilled in routes(app)
    assert keeps_the_files_rules(app, "wholesaler.xlsx")
    (ana,) = (sheet for sheet in sheets(app) if "Ana" in sheet)
    assert "Cafe Olmo" in ana and "Reload" in ana


def test_the_food_bank_shares_its_stops_fairly_and_ends_at_home(app):
    begin(app, "food-bank.xlsx")
    solve(app, lambda: app.get_by_test_id("share-work").select_option("even"))
    assert max(map(len, routes(app))) == 7  # 40 households among 6
    expect(app.get_by_test_id("figures")).to_contain_text("Cost of fairness")
    assert keeps_the_files_rules(app, "food-bank.xlsx")
    printed = sheets(app)
    for name in ("Ana", "Ben", "Cris", "Dani", "Eva", "Fran"):
        assert sum(f"{name} (home)" in sheet for sheet in printed) == 1


def test_the_courier_picks_up_before_dropping_and_moves_both_ends_together(app):
    begin(app, "courier.csv", count="4")  # the shortest plan needs three, which leaves one for a new route
    assert keeps_the_files_rules(app, "courier.csv", vehicles=4)
    app.mouse.click(*point(app, 1))
    expect(app.get_by_test_id("stop-card")).to_contain_text("Goes toJ1 drop")
    app.get_by_test_id("move-stop").click()
    app.get_by_test_id("move-choice").filter(has_text="A new route").click()
    settle(app)
    assert [1, 2] in routes(app)
    assert all(f"J{job} drop" in "".join(sheets(app)) for job in (1, 8))


def test_at_eleven_a_van_is_out_and_an_urgent_order_arrives(app):
    begin(app, "replanning.csv")
    before = state(app, "result.routes")
    done = {visit["index"] for route in before for visit in route["stops"] if visit["departure"] <= 660}
    app.get_by_test_id("replan").click()
    app.get_by_test_id("now").fill("11:00")
    app.get_by_test_id("van-out").first.check()
    assert serious_findings(app) == []
    app.get_by_test_id("urgent-order").click()
    for field, text in {"name": "Hospital", "demand": "5", "close": "14:00", "lat": "40.43", "lon": "-3.69"}.items():
        app.get_by_test_id(f"order-{field}").fill(text)
    app.get_by_test_id("order-add").click()
    expect(app.get_by_test_id("van-out").first).to_be_checked()
    solve(app, app.get_by_test_id("replan-now").click)

    after = state(app, "result.routes")
    assert done and sorted(stop for route in routes(app) for stop in route) == sorted({*range(1, 20)} - done)
    assert all(route["departure"] >= 660 and route["vehicle"] != 0 for route in after)
    (second,) = (route for route in after if route["vehicle"] == 1)
    assert second["start"] in done
    assert {visit["index"] for visit in before[1]["stops"]} - done <= {visit["index"] for visit in second["stops"]}
    for change in ("Hospital: new on", "from Van 1 to"):
        expect(app.get_by_test_id("changes")).to_contain_text(change)
    assert any("Hospital" in sheet for sheet in sheets(app))
