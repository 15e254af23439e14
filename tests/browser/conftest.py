"""The built site, served under a sub-path and driven in Chromium. A console error fails the test that caused it."""

import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright
from sitebuild.browsers import launch_chromium
from sitebuild.server import serving
from sitebuild.site import build

PATIENCE_MS = 60_000
LOADING_MS = 180_000
SETTLED = "[data-testid=status]:is([data-state=ready], [data-state=done], [data-state=error])"
CONTEXT = {"viewport": {"width": 1280, "height": 800}, "locale": "en-GB", "service_workers": "block"}

expect.set_options(timeout=PATIENCE_MS)


@dataclass(frozen=True)
class Site:
    url: str
    folder: Path


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """Built afresh, unless HORMIGA_SITE names a built one."""
    folder = Path(os.environ.get("HORMIGA_SITE") or tmp_path_factory.mktemp("site"))
    if not os.environ.get("HORMIGA_SITE"):
        build(folder)
    with serving(folder, prefix="/some/path/") as url:
        yield Site(url, folder)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = launch_chromium(playwright)
        yield chromium
        chromium.close()


def _open(context, url, ready):
    page = context.new_page()
    page.set_default_timeout(PATIENCE_MS)
    page.errors = []
    page.on("pageerror", lambda error: page.errors.append(error.stack or str(error)))
    page.on("console", lambda line: line.type == "error" and page.errors.append(f"{line.text} {line.location['url']}"))
    page.goto(url)
    if ready:
        page.wait_for_selector(SETTLED, state="attached", timeout=LOADING_MS)
    return page


def _require_no_errors(page):
    errors = page.errors.copy()
    page.errors.clear()
    assert not errors, "the page logged errors"


@pytest.fixture(scope="session")
def shared_page(browser, site):
    context = browser.new_context(**CONTEXT)
    yield _open(context, site.url, ready=True)
    context.close()


@pytest.fixture
def app(shared_page):
    """One ready page for all tests, since loading Python is slow. It keeps earlier tests' work, not their settings."""
    settings = shared_page.evaluate("async () => (await import('./web/store.js')).state.settings")
    yield shared_page
    if shared_page.locator("[data-testid=status][data-state=solving]").count():
        shared_page.get_by_test_id("stop").dispatch_event("click")
        shared_page.wait_for_selector(SETTLED, state="attached")
    shared_page.evaluate("async (settings) => (await import('./web/store.js')).configure(settings)", settings)
    shared_page.evaluate("async () => (await import('./web/shell/doors.js')).explore(false)")
    _require_no_errors(shared_page)


@pytest.fixture
def open_page(browser, site):
    """Opens the site, or `url`, in a fresh context with Playwright's `options`, or as another tab of `context`."""
    pages = []

    def open_page(fragment="", ready=True, url=None, context=None, **options):
        context = context or browser.new_context(**CONTEXT | options)
        suffix = fragment if fragment[:1] in ("", "#", "?") else f"#{fragment}"
        pages.append(_open(context, (url or site.url) + suffix, ready))
        return pages[-1]

    yield open_page
    errors = [error for page in pages for error in page.errors]
    for context in {page.context for page in pages}:
        context.close()
    assert not errors, "the page logged errors"
