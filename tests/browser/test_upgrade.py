"""A tab that runs a real build of release 1 from its offline cache moves to this release with all its stored work."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import pytest
from playwright.sync_api import expect
from sitebuild import tools
from sitebuild.server import serving
from tests.browser.dispatching import STOPS, upload

RELEASE_1 = "8ce3c2b"
COURSES = "id,name,credits,prerequisites\nA,Algebra,5,\nB,Calculus,5,A\nC,Physics,4,A\n"
READY = "[data-testid=status]:is([data-state=ready], [data-state=done])"
WORK = """const {instance, settings, result} = app.state;
    return {instance, settings, cost: result.cost, terms: result.terms?.length,
            routes: result.routes?.map((route) => route.stops.map((stop) => stop.index))}"""


def build_release_1(folder):
    archive = subprocess.run(["git", "archive", RELEASE_1], cwd=tools.ROOT, capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as source, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(source, filter="data")
        tools.run(sys.executable, Path(source) / "build.py", "--out", folder / "site", env=tools.without_python_path())


@pytest.fixture
def release_1():
    """Built from the repository's history once, and kept in the build's cache."""
    asking = ["git", "cat-file", "-e", RELEASE_1]
    if not shutil.which("git") or subprocess.run(asking, cwd=tools.ROOT, capture_output=True, check=False).returncode:
        pytest.skip(f"release 1 is built from commit {RELEASE_1}, and this checkout lacks it: git fetch --unshallow")
    return tools.cached(f"site-{RELEASE_1}", build_release_1) / "site"


def run(page, code):
    return page.evaluate(f"async () => {{ const {{app}} = await import('./web/app.js'); {code} }}")


def test_an_offline_tab_of_release_1_moves_to_this_release_with_all_its_work(browser, site, release_1, tmp_path):
    old, new = shutil.copytree(release_1, tmp_path / "old"), shutil.copytree(site.folder, tmp_path / "new")
    os.utime(old / "sw.js", (1e9, 1e9))  # or the server could call the new one "not modified"
    os.utime(old / "index.html", (1e9, 1e9))
    with browser.new_context(locale="en-GB") as context:
        context.set_default_timeout(180_000)
        page, errors, made = context.new_page(), [], {}
        page.on("pageerror", lambda error: errors.append(error.stack))
        with serving(old, prefix="/site/") as url:
            page.goto(url)
            page.get_by_text("Ready to work offline").wait_for()
        page.reload()
        page.wait_for_selector(READY)
        for name, sheet in {"degree": COURSES, "monday": STOPS}.items():
            upload(page.get_by_test_id("open"), sheet, f"{name}.csv")
            expect(page.get_by_test_id("name")).to_have_text(name)
            run(page, "app.configure({iterations: 3, seed: 5, workers: 1}); await app.solve()")
            made[name] = run(page, WORK)
            made[name]["settings"]["race"] = None  # which release 1 does not store
        page.get_by_test_id("share").click()
        link = page.get_by_test_id("share-link").input_value()
        page.keyboard.press("Escape")
        page.get_by_test_id("theme").click()

        with serving(new, int(url.split(":")[2].partition("/")[0]), "/site/"):
            page.evaluate("dispatchEvent(new Event('online'))")
            reload = page.get_by_test_id("notice").get_by_role("button", name="Reload")
            reload.wait_for()
        with page.expect_event("load"):
            reload.click()
        page.wait_for_selector(READY)
        expect(page.get_by_test_id("expert")).to_be_visible()  # which release 1 lacks
        expect(page.locator("html")).to_have_attribute("data-theme", "dark")
        assert len(page.evaluate("() => caches.keys()")) == 1
        assert run(page, WORK) == made["monday"]
        page.get_by_test_id("columns").click()
        expect(page.get_by_test_id("sheet-preview").get_by_label("boxes")).to_have_value("demand")

        for name, work in made.items():
            page.get_by_test_id("recent").click()
            expect(page.get_by_test_id("recent-work")).to_have_count(2)
            page.get_by_test_id("recent-work").filter(has_text=name).click()
            expect(page.get_by_test_id("name")).to_have_text(name)
            page.wait_for_selector("[data-testid=checked]")
            assert run(page, WORK) == work
        page.goto(link)
        expect(page.get_by_test_id("notice").filter(has_text="keeps every rule")).to_be_visible()
        run(page, "await app.solve()")
        assert run(page, "return [app.state.status, app.state.result.cost]") == ["done", made["monday"]["cost"]]
        assert errors == []
