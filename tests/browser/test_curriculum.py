import re
from pathlib import Path

import pytest
from playwright.sync_api import expect
from tests.browser.dispatching import open_sheet

SHEET = """id,name,credits,prerequisites,term
A,Algebra,4,,1
B,<b>Biology</b>,4,,1
C,Calculus,4,A,1
D,Drawing,4,,1
E,Ethics,4,,2
F,French,4,,3
"""
PRESENT = ("A Algebra; B <b>Biology</b>; C Calculus; D Drawing", "E Ethics", "F French")
FACULTY = Path(__file__).parents[2] / "instances/curricula/faculty.json"


def upload(page, name, text):
    page.get_by_test_id("open").set_input_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def state(page, path):
    return page.evaluate(f"async () => (await import('./web/app.js')).app.state.{path}")


def expect_terms(page, *names):
    expect(page.get_by_test_id("term-table").locator(".course-list")).to_have_text(list(names))


def solve(page):
    page.get_by_test_id("solve").click()
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", "done")


def download(page, testid):
    page.get_by_test_id("export").click()
    with page.expect_download() as waiting:
        page.get_by_test_id(testid).click()
    return Path(waiting.value.path()).read_bytes()


@pytest.fixture
def page(app, request):
    open_sheet(app, SHEET, f"{request.node.name}.csv")
    expect(app.get_by_test_id("name")).to_have_text(request.node.name)
    app.get_by_test_id("tab-terms").click()
    return app


def test_fewest_moves_with_before_and_after(page):
    expect(page.get_by_test_id("existing-faults")).to_contain_text('prerequisite "Algebra" (A)')
    page.get_by_test_id("objective").select_option("moves")
    expect(page.get_by_test_id("undo")).to_be_enabled()
    solve(page)
    assert [state(page, f"result.{key}") for key in ("status", "cost", "bound")] == ["optimal", 8, 8]
    expect(page.get_by_test_id("moved-table").locator("tbody tr")).to_have_count(2)
    page.get_by_test_id("before").click()
    expect_terms(page, *PRESENT)


def test_dragging_shows_the_broken_rule_and_can_be_undone(page):
    page.get_by_test_id("board").press("ArrowRight")
    expect(page.get_by_test_id("course")).to_contain_text("Algebra")
    box = page.get_by_test_id("course-handle").bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 15)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 1.7, box["y"] + 60, steps=3)
    expect(page.get_by_test_id("drag-verdict")).to_contain_text("in term 2, must come earlier")
    page.mouse.up()
    expect_terms(page, "B <b>Biology</b>; C Calculus; D Drawing", "A Algebra; E Ethics", "F French")
    page.get_by_test_id("undo").click()
    expect_terms(page, *PRESENT)


def test_the_keyboard_moves_a_course_and_its_pin_holds(page):
    for key in ("ArrowRight", "Shift+ArrowRight"):
        page.get_by_test_id("board").press(key)
    expect(page.get_by_test_id("course")).to_contain_text("term 2, was 1")
    page.get_by_test_id("pin-solve").click()
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", "done")
    terms = state(page, "result.terms")
    assert ("A" in terms[1], "C" in terms[2], state(page, "result.cost")) == (True, True, 8)


def test_courses_and_bounds_are_edited_in_tables(page):
    def retype(testid, text):
        page.get_by_test_id(testid).fill(text)
        page.get_by_test_id(testid).press("Tab")

    page.get_by_test_id("tab-courses").click()
    retype("prerequisites-0", "Z")
    expect(page.get_by_test_id("prerequisites-0")).to_have_attribute("aria-invalid", "true")
    retype("prerequisites-0", "e or french")
    expect(page.get_by_test_id("prerequisites-0")).to_have_value("E | F")
    page.get_by_test_id("tab-bounds").click()
    retype("max_credits-all", "7")
    expect(page.get_by_test_id("existing-faults")).to_contain_text("above the maximum of 7")
    solve(page)
    expect(page.get_by_test_id("messages")).to_contain_text("must take 24 credits")
    page.get_by_test_id("tab-metrics").click()
    expect(page.get_by_test_id("metric-totals")).to_contain_text("Blocking factor: 5")


def test_exports_and_the_printed_page(page):
    assert download(page, "download-courses-csv").decode().splitlines() == SHEET.splitlines()
    assert download(page, "download-png").startswith(b"\x89PNG")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    shown = page.evaluate("[...document.body.children].filter((e) => e.checkVisibility()).map((e) => e.className)")
    page.emulate_media(media="null")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert shown == ["printed-curriculum"]


def test_each_degree_has_its_view(app):
    upload(app, FACULTY.name, FACULTY.read_text(encoding="utf-8"))
    app.get_by_test_id("tab-terms").click()
    expect(app.get_by_test_id("term-table")).to_contain_text("Circuits")
    app.get_by_test_id("degree").select_option(label="Data Science")
    expect(app.get_by_test_id("term-table")).to_have_text(re.compile("^(?!.*Circuits).*Machine Learning"))


def test_a_director_climbs_the_ladder_and_takes_the_report(app):
    open_sheet(app, "id,credits,term\n" + "".join(f"C{n},3,{term}\n" for n, term in enumerate("11111234")), "plan.csv")
    app.get_by_test_id("tab-terms").click()
    expect(app.get_by_test_id("objective")).to_have_value("near")
    solve(app)
    expect(app.get_by_test_id("messages")).to_contain_text("The peak cannot go below 6")
    app.get_by_test_id("rung-1").click()
    expect(app.get_by_test_id("rung-1")).to_have_attribute("aria-pressed", "true")
    expect(app.get_by_test_id("moved-table")).to_contain_text("Lightens term 1, from 15 credits to 12.")
    assert b"moves 1 of 8 courses" in download(app, "download-report")
    app.get_by_test_id("tab-bounds").click()
    app.get_by_test_id("max-moves").fill("2")
    app.get_by_test_id("max-moves").press("Tab")
    expect(app.get_by_test_id("ladder")).to_have_count(0)
    solve(app)
    assert (state(app, "result.cost"), state(app, "result.moved.length")) == (9, 2)


def test_a_rule_that_no_course_uses_gets_its_column(page):
    page.get_by_test_id("tab-courses").click()
    page.get_by_test_id("add-column").select_option("apart")
    page.get_by_test_id("apart-0").fill("drawing")
    page.get_by_test_id("apart-0").press("Tab")
    expect(page.get_by_test_id("existing-faults")).to_contain_text("must be kept apart")


def test_a_students_fewest_terms_and_the_cost_of_failing(page):
    page.get_by_test_id("tab-student").click()
    page.get_by_test_id("student-credits").fill("12")
    page.get_by_test_id("student-credits").press("Tab")
    expect(page.get_by_test_id("undo")).to_be_enabled()
    page.get_by_test_id("graduate").click()
    expect(page.get_by_test_id("graduation")).to_contain_text("Graduation takes 2 terms")
    page.get_by_test_id("failing").select_option("A")
    expect(page.get_by_test_id("graduation")).to_contain_text("costs 1 term: 3 instead of 2")
    page.get_by_test_id("show-graduation").click()
    expect(page.get_by_test_id("objective")).to_have_value("balance")
    assert (state(page, "result.valid"), "C" in state(page, "result.terms[2]")) == (True, True)
