"""One visitor's life with the site: a first visit, work with the server gone, and new releases."""

import io
import json
import os
import shutil
import time
from contextlib import ExitStack
from typing import ClassVar

import openpyxl
import pytest
from playwright.sync_api import expect
from sitebuild.offline import write_service_worker
from sitebuild.server import Handler, serving

READY = "[data-testid=status]:is([data-state=ready], [data-state=done])"
RELEASE = "async () => (await (await fetch('web/release.txt')).text())"
# Looks for a new release, and says how its installation ended.
UPDATE = """async () => {
  const registration = await navigator.serviceWorker.ready;
  await registration.update();
  const worker = registration.installing ?? registration.waiting;
  while (worker?.state === "installing") await new Promise((wake) => setTimeout(wake, 20));
  return worker?.state ?? "redundant";
}"""


class Flaky(Handler):
    """Hangs up halfway through the files in `cut`, and notes every path that is asked for."""

    cut: ClassVar[set[str]] = set()
    asked: ClassVar[list[str]] = []

    def copyfile(self, source, target):
        name, data = self.path.removeprefix(self.prefix), source.read()
        self.asked.append(name)
        target.write(data[: len(data) // 2] if name in self.cut else data)


class Host:
    def __init__(self, folder):
        self.folder, self.port, self.running = folder, 0, ExitStack()
        self.published = time.time() - 3600

    def start(self):
        self.running.close()
        self.url = self.running.enter_context(serving(self.folder, self.port, "/my-site/", Flaky))
        self.port = int(self.url.split(":")[2].partition("/")[0])

    def publish(self, name):
        for file in ("release.txt", "second.txt"):
            (self.folder / "web" / file).write_text(name + " " * (file == "second.txt"))
        write_service_worker(self.folder)
        # Last-Modified counts whole seconds, so a release in the same second as the last would be answered with 304.
        self.published += 60
        os.utime(self.folder / "sw.js", (self.published, self.published))


@pytest.fixture(scope="module")
def host(site, tmp_path_factory):
    host = Host(shutil.copytree(site.folder, tmp_path_factory.mktemp("host") / "site"))
    host.publish("one")
    host.start()
    with host.running:
        yield host


@pytest.fixture(scope="module")
def page(browser, host):
    with browser.new_context(locale="en-GB") as context:
        context.set_default_timeout(180_000)
        page = context.new_page()
        page.requested, page.errors = [], []
        context.on("request", lambda request: page.requested.append(request.url))
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        page.goto(host.url)
        page.get_by_text("Ready to work offline").wait_for()
        yield page
        assert not page.errors


def solve_and_download(page):
    page.get_by_test_id("time-limit").fill("0.3")
    page.get_by_test_id("workers").fill("1")
    page.get_by_test_id("solve").click()
    page.wait_for_selector("[data-testid=status][data-state=done]")
    with page.expect_download() as download:
        page.get_by_test_id("download-json").click()
    return json.loads(download.value.path().read_bytes())


def workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in [("name", "x", "y"), ("Depot", 0, 0), ("A", 3, 0), ("B", 3, 4)]:
        book.active.append(row)
    book.save(data)
    return {"name": "round.xlsx", "mimeType": "application/octet-stream", "buffer": data.getvalue()}


def test_the_site_is_installable(page):
    errors = page.context.new_cdp_session(page).send("Page.getInstallabilityErrors")["installabilityErrors"]
    assert {error["errorId"] for error in errors} <= {"in-incognito"}


def test_a_first_visit_uploads_solves_and_exports_with_no_server_and_asks_no_other_origin(page, host):
    host.running.close()
    page.get_by_test_id("open").set_input_files(workbook())
    expect(page.locator("h1")).to_contain_text("round")
    assert solve_and_download(page)["cost"] == 12
    assert any(url.endswith("pyodide.asm.wasm") for url in page.requested), "workers' requests must be seen too"
    assert [url for url in page.requested if not url.removeprefix("blob:").startswith(host.url.split("/my")[0])] == []


def test_a_later_visit_opens_every_example_with_the_server_gone(page, host):
    host.running.close()
    page.goto(f"{host.url}?lang=en")
    page.wait_for_selector(READY)
    kinds = page.evaluate(
        """async () => {
          const { runtime, toBase64 } = await import("./web/runtime/index.js");
          const kinds = [];
          for (const { file, options } of await (await fetch("instances/gallery.json")).json()) {
            const data = toBase64(new Uint8Array(await (await fetch(`instances/${file}`)).arrayBuffer()));
            kinds.push((await runtime.call("problems.open", { data, filename: file, options })).view.kind);
          }
          return kinds;
        }"""
    )
    assert set(kinds) == {"routing", "curriculum"}
    assert solve_and_download(page)["status"] in ("feasible", "optimal")


def test_an_interrupted_or_mixed_download_leaves_the_old_release(page, host):
    host.publish("two")
    host.start()
    Flaky.cut = {"web/second.txt"}
    assert page.evaluate(UPDATE) == "redundant"
    Flaky.cut = set()
    (host.folder / "web" / "second.txt").write_text("of another release")
    assert page.evaluate(UPDATE) == "redundant"
    host.running.close()
    assert page.evaluate(RELEASE) == "one"
    expect(page.locator("html")).to_have_attribute("data-offline", "ready")


def test_a_new_release_replaces_the_old_as_a_whole_and_not_during_a_solve(page, host):
    page.evaluate(
        """async () => {
          const { app } = await import("./web/app.js");
          app.solve({ time: 600, workers: 1, paused: true });
        }"""
    )
    page.wait_for_selector("[data-testid=status][data-state=solving]")
    host.publish("three")
    host.start()
    Flaky.asked.clear()
    assert page.evaluate(UPDATE) == "installed"
    assert "runtime/pyodide.asm.wasm" not in Flaky.asked, "an unchanged file is not downloaded again"

    other_tab = page.context.new_page()
    other_tab.goto(host.url)
    other_tab.get_by_test_id("notice").get_by_role("button", name="Reload").click()
    other_tab.wait_for_selector(READY)
    page.wait_for_timeout(1200)
    assert page.evaluate(RELEASE) == other_tab.evaluate(RELEASE) == "one"
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", "solving")

    host.running.close()
    with page.expect_event("load"), other_tab.expect_event("load"):
        page.get_by_test_id("stop").dispatch_event("click")
    assert page.evaluate(RELEASE) == other_tab.evaluate(RELEASE) == "three"
    assert len(page.evaluate("() => caches.keys()")) == 1
