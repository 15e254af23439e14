"""The shell: opening, solving, stopping, downloading, language, theme and access."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import hormiga

ROOT = Path(__file__).parents[2]
CAPACITY = ROOT / "instances/capacity.vrp"
TRIANGLE = "name\tx\ty\nHome\t0\t0\n<b>East</b>\t3\t0\nNorth\t3\t4\n"
SERIOUS = """async () => (await axe.run({resultTypes: ["violations"]})).violations
    .filter(({impact}) => ["serious", "critical"].includes(impact))
    .map(({id, nodes}) => `${id}: ${nodes.map((node) => node.html).join(" ")}`)"""


def settle(page, state):
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", state)


def upload(page, file, state="ready"):
    page.get_by_test_id("open").set_input_files(file)
    settle(page, state)


def start(page, seconds):
    page.get_by_test_id("time-limit").fill(str(seconds))
    page.get_by_test_id("workers").fill("1")
    page.get_by_test_id("solve").click()


def download(page, testid, folder):
    with page.expect_download() as event:
        page.get_by_test_id(testid).click()
    path = folder / event.value.suggested_filename
    event.value.save_as(path)
    return path


def serious_findings(page):
    if not page.evaluate("() => 'axe' in window"):
        page.evaluate((ROOT / "node_modules/axe-core/axe.min.js").read_text(encoding="utf-8"))
    return page.evaluate(SERIOUS)


def test_upload_solve_and_download(app, tmp_path):
    upload(app, CAPACITY)
    expect(app.get_by_test_id("rounding")).to_contain_text("(round)")
    expect(app.get_by_test_id("download-json")).to_be_disabled()
    start(app, 0.5)
    settle(app, "done")
    saved = download(app, "download-json", tmp_path)
    result = json.loads(saved.read_text())
    assert (result["format"], result["status"]) == ("hormiga-result", "feasible")
    app.get_by_test_id("tab-routes").click()
    expect(app.get_by_test_id("routes").locator("tbody tr")).to_have_count(len(result["routes"]))
    app.get_by_test_id("export").click()
    for plan in (saved, download(app, "download-sol", tmp_path)):
        report = hormiga.check(hormiga.read(CAPACITY), plan)
        assert (report.valid, report.cost) == (True, result["cost"])
    app.get_by_test_id("export").click()
    assert download(app, "download-png", tmp_path).read_bytes().startswith(b"\x89PNG")
    app.get_by_test_id("tab-convergence").click()
    expect(app.get_by_test_id("convergence").locator("canvas")).to_be_visible()
    expect(app.get_by_test_id("convergence").locator("tbody tr").first).to_contain_text(f"{result['cost']:,.0f}")


def test_stop_keeps_the_best_plan(app, tmp_path):
    upload(app, CAPACITY)
    start(app, 3600)
    expect(app.get_by_test_id("figures")).to_contain_text("Distance")
    settle(app, "solving")
    app.get_by_test_id("stop").click()
    settle(app, "done")
    assert hormiga.check(hormiga.read(CAPACITY), download(app, "download-json", tmp_path)).valid


def test_a_bad_file_names_its_line_in_either_language_and_keeps_what_was_open(app):
    upload(app, CAPACITY)
    name = app.get_by_test_id("name").inner_text()
    lines = CAPACITY.read_text().splitlines()
    broken = lines.index("NODE_COORD_SECTION") + 2
    lines[broken] = "2 12 north"
    upload(app, {"name": "bad.vrp", "mimeType": "text/plain", "buffer": "\n".join(lines).encode()}, "error")
    status = app.get_by_test_id("status")
    expect(status).to_contain_text(re.compile(f"Line {broken + 1}.*north"))
    expect(app.get_by_test_id("name")).to_have_text(name)
    app.get_by_test_id("language").click()
    try:
        expect(status).to_contain_text(f"Línea {broken + 1}")
        expect(app.get_by_test_id("solve")).to_have_text("Resolver")
        expect(app.get_by_test_id("name")).to_have_text(name)
        expect(app.get_by_test_id("rounding")).to_contain_text("Redondeo")
    finally:
        app.get_by_test_id("language").click()
    start(app, 0.1)
    settle(app, "done")


@pytest.mark.parametrize("way", ["paste", "drop"])
def test_cells_open_by_paste_and_by_drop_and_names_stay_text(app, way):
    upload(app, CAPACITY)
    app.evaluate(
        """([way, text]) => {
            const data = new DataTransfer();
            if (way === "paste") data.setData("text/plain", text);
            else data.items.add(new File([text], "dropped.tsv"));
            const init = {clipboardData: data, dataTransfer: data, bubbles: true, cancelable: true};
            document.body.dispatchEvent(new (way === "paste" ? ClipboardEvent : DragEvent)(way, init));
        }""",
        [way, TRIANGLE],
    )
    settle(app, "ready")
    app.get_by_test_id("tab-visits").click()
    expect(app.get_by_test_id("visits")).to_contain_text("<b>East</b>")


def test_the_gallery_opens_an_example_with_its_options(app):
    app.get_by_test_id("gallery").click()
    app.locator("[data-testid=example][data-file='stops.csv']").click()
    expect(app.locator("#heading")).to_contain_text("3 vehicles")
    settle(app, "ready")


def test_no_serious_axe_finding_in_any_tab_or_theme(app):
    upload(app, ROOT / "instances/envelopes.json")
    start(app, 0.3)
    settle(app, "done")
    findings = []
    for side, dock in (("routes", "pareto"), ("settings", "timeline"), ("routes", "visits")):
        app.get_by_test_id(f"tab-{side}").click()
        app.get_by_test_id(f"tab-{dock}").click()
        findings += serious_findings(app)
    app.get_by_test_id("theme").click()
    app.get_by_test_id("map").press(".")
    findings += serious_findings(app)
    app.get_by_test_id("theme").click()
    app.get_by_test_id("gallery").click()
    expect(app.get_by_test_id("example").first).to_be_visible()
    findings += serious_findings(app)
    app.keyboard.press("Escape")
    assert findings == []


def test_before_python_loads_a_phone_shows_the_example_and_takes_a_tap(browser, site):
    phone = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "device_scale_factor": 3, "locale": "es-PY"}
    with browser.new_context(service_workers="block", **phone) as context:
        context.route("**/*.wasm", lambda route: None)  # never answered
        page = context.new_page()
        page.goto(site.url)
        expect(page.get_by_test_id("routes").locator("tbody tr").first).to_be_visible()
        settle(page, "loading")
        expect(page.get_by_test_id("status").get_by_role("progressbar")).to_be_visible()
        expect(page.get_by_test_id("solve")).to_be_in_viewport()
        expect(page.get_by_test_id("solve")).to_have_text("Resolver")
        assert page.evaluate("() => document.documentElement.scrollWidth") == 360
        expect(page.locator(".map-picture")).to_have_attribute("width", "1080")
        page.get_by_test_id("routes").locator("tbody tr").first.tap()
        expect(page.get_by_test_id("routes").locator("tr.picked")).to_have_count(1)

        assert serious_findings(page) == []
        page.get_by_test_id("door-degree").tap()
        expect(page.get_by_test_id("template-courses")).to_be_visible()
        expect(page.get_by_test_id("example").first).to_be_visible()
        expect(page.locator("[data-testid=template-stops], [data-file='stops.csv']")).to_have_count(0)
        page.keyboard.press("Escape")
        expect(page.get_by_test_id("tab-lab")).to_have_count(0)
        page.get_by_test_id("door-methods").tap()
        expect(page.get_by_test_id("tab-lab")).to_have_attribute("aria-selected", "true")

        page.goto(f"{site.url}?embed&lang=en")
        expect(page.get_by_test_id("figures")).to_be_in_viewport()
        expect(page.get_by_test_id("solve")).to_be_in_viewport()
        expect(page.get_by_test_id("gallery")).to_be_hidden()
        expect(page.get_by_test_id("door-degree")).to_be_hidden()
        expect(page.get_by_role("link", name="Open in full")).to_have_attribute("href", f"{site.url}?lang=en")
