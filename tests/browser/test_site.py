"""The site as it is published: its start, its security policy, and a gallery of one's own."""

import gzip
import json
import re
import threading
from typing import ClassVar

from playwright.sync_api import expect
from sitebuild.server import Handler, serving
from sitebuild.site import build
from sitebuild.tools import ROOT
from tests.browser.road_services import has_streets, until


class Failing(Handler):
    """Refuses every path that contains one of `refused`."""

    refused: ClassVar[list[str]] = []

    def do_GET(self):
        return self.send_error(503) if any(part in self.path for part in self.refused) else super().do_GET()


class Slow(Handler):
    """Keeps numpy back until `go` is set."""

    go = threading.Event()

    def do_GET(self):
        if "numpy" in self.path:
            self.go.wait(60)
        super().do_GET()


def test_the_example_is_drawn_without_the_runtime_and_a_failed_download_can_be_retried(site, open_page):
    Failing.refused = ["numpy"]  # whose failure Pyodide itself would only log
    with serving(site.folder, handler=Failing) as url:
        page = open_page(url=url, ready=False)
        expect(page.locator("#drawing canvas").first).to_be_visible()
        expect(page.get_by_test_id("download-json")).to_be_enabled()
        expect(page.get_by_test_id("rounding")).to_contain_text("by road")
        until(page, lambda: has_streets(page))
        status = page.get_by_test_id("status")
        expect(status).to_have_attribute("data-state", "error")
        expect(status).to_contain_text("HTTP 503")
        Failing.refused = []
        page.get_by_test_id("retry").click()
        page.wait_for_selector("[data-testid=status][data-state=ready]", timeout=180_000)
        page.errors[:] = [error for error in page.errors if "503" not in error]


def test_a_file_a_solve_and_a_switch_of_release_wait_until_python_has_loaded(site, open_page):
    with serving(site.folder, handler=Slow) as url:
        page = open_page(url=url, ready=False)
        expect(page.locator("#drawing canvas").first).to_be_visible()
        page.get_by_test_id("language").click()
        expect(page.get_by_test_id("solve")).to_have_text("Resolver")
        sheet = {"name": "round.csv", "mimeType": "text/csv", "buffer": b"name,x,y\nDepot,0,0\nA,3,0\nB,3,4\n"}
        page.get_by_test_id("open").set_input_files(sheet)
        expect(page.get_by_test_id("status")).to_contain_text("round.csv")
        expect(page.get_by_test_id("time-limit")).to_have_value("")
        page.get_by_test_id("solve").click()
        page.evaluate(
            """async () => {
              const { whenUnheld } = await import("./web/runtime/turns.js");
              const { runtime } = await import("./web/runtime/index.js");
              window.workersAtSwitch = new Promise((done) => whenUnheld(async () => done(runtime.memory.length)));
            }"""
        )
        Slow.go.set()
        assert page.evaluate("() => workersAtSwitch") == 1
        expect(page.get_by_test_id("status")).to_have_attribute("data-state", "done")
        assert page.evaluate("async () => (await import('./web/app.js')).app.state.result.cost") == 12


def test_the_policy_refuses_injected_scripts_and_styles(app, site):
    foreign = site.url.replace("127.0.0.1", "localhost") + "web/boot.js"
    refused = app.evaluate(
        """(foreign) => new Promise((done) => {
          const seen = [];
          addEventListener("securitypolicyviolation", (event) => {
            if (seen.push(event.effectiveDirective) === 3) done(seen);
          });
          const add = (tag, fields) => document.head.append(Object.assign(document.createElement(tag), fields));
          add("script", { text: "window.ran = true" });
          add("script", { src: foreign });
          add("style", { textContent: "* {}" });
          setTimeout(() => done(seen), 20_000);
        })""",
        foreign,
    )
    assert sorted(refused) == ["script-src-elem", "script-src-elem", "style-src-elem"]
    assert app.evaluate("() => window.ran") is None
    app.errors.clear()


def test_opened_as_a_file_the_page_says_what_to_do(site, open_page):
    page = open_page(url=(site.folder / "index.html").as_uri(), ready=False)
    expect(page.get_by_text("python build.py --serve")).to_be_visible()
    page.errors.clear()  # the browser's own complaints about modules


def test_the_licences_of_all_hosted_code_are_shipped(site):
    text = (site.folder / "third-party-licences.txt").read_text(encoding="utf-8")
    indexes = (gzip.decompress(path.read_bytes()).partition(b"\n")[0] for path in site.folder.glob("runtime/*.pack"))
    wheels = re.findall(r'"(\w+)-[^"/]+\.dist-info/METADATA', b"".join(indexes).decode())
    assert {"numpy", "xlrd"} < set(wheels)
    libraries = [path.stem for path in (site.folder / "vendor").glob("*.js")]
    for name in {"pyodide", *wheels, *libraries} - {"hormiga"}:
        assert f"=\n{name} " in text.lower()


def test_a_site_with_its_own_gallery_title_and_town(tmp_path, open_page):
    own = tmp_path / "own"
    (own / "week 2").mkdir(parents=True)
    (own / "año #1.csv").write_text("name,x,y\nDepot,0,0\nA,3,0\nB,3,4\n")
    (own / "week 2" / "degree.csv").write_text("id,credits\na,3\nb,4\n")
    (own / "README.md").write_text("Not an instance.")
    title = r"Rutas <b>&</b> \1 más"
    (own / "week 2" / "orders.csv").write_text("name,address\nA,Calle Horno 625\nB,Calle Nogal 526\n")
    build(tmp_path / "site", own, title, streets=ROOT / "instances/town.osm.gz")
    with serving(tmp_path / "site") as url:
        page = open_page(url=url, ready=False)
        expect(page.locator("[data-site-title]")).to_have_text(title)
        expect(page.locator("h1")).to_contain_text("año #1")
        assert title in page.title()
        page.evaluate("async () => (await import('./web/shell/gallery.js')).showGallery()")
        expect(page.get_by_test_id("example")).to_have_text(["año #1", "orders", "degree"])
        page.keyboard.press("Escape")
        page.get_by_test_id("open").set_input_files(ROOT / "instances/town-bakery.csv")
        page.get_by_test_id("tab-roads").click()
        expect(page.get_by_test_id("kept-map")).to_contain_text(["comes with this site"], timeout=180_000)
        expect(page.get_by_test_id("distance-source")).to_contain_text('the streets of "town"')
        page.close()
    assert json.loads((tmp_path / "site" / "manifest.webmanifest").read_bytes())["name"] == title
