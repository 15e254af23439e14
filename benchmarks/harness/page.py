"""The page's own figures: start-up against stock Pyodide, first-visit bytes, memory over many solves, panning."""

from __future__ import annotations

import gzip
import io
import shutil
import tempfile
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import Any, ClassVar

from benchmarks.harness import generated
from benchmarks.harness.report import table
from playwright.sync_api import Browser, Playwright, sync_playwright
from sitebuild import runtime, site
from sitebuild.browsers import FLAGS, find_chromium, launch_chromium
from sitebuild.server import Handler, serving

VISITS = 5
SMALL_DAY = 30
SOLVES, SETTLING = 50, 5
PANNED_STOPS, PAN_MOVES = 10_000, 120
PATIENCE_MS = 180_000

_STOCK_PAGE = """<!doctype html><title>Stock Pyodide</title><script>
window.ready = new Promise((done) => {
  new Worker("worker.js", { type: "module" }).onmessage = () => done(performance.now());
});
</script>"""
_STOCK_WORKER = """import { loadPyodide } from "./pyodide.mjs";
const pyodide = await loadPyodide({ packages: ["numpy"] });
pyodide.runPython("import numpy");
postMessage("ready");"""
_WATCH_PAGE = """const when = (selector) => new Promise((done) => {
  const watcher = new MutationObserver(() => document.querySelector(selector) && done(performance.now()));
  watcher.observe(document, { subtree: true, childList: true, attributeFilter: ["data-state"] });
});
window.drawn = when("#drawing canvas");
window.ready ??= when("[data-testid=status][data-state=ready]");"""
_SOLVE = """async (times) => {
  const { app } = await import("./web/app.js");
  for (let seed = 0; seed < times; seed += 1) await app.solve({ time: 0.5, workers: 1, seed });
  return app.runtime.memory[0];
}"""
_SOLVE_SMALL = """async (text) => {
  const { app } = await import("./web/app.js");
  await app.load({ instance: JSON.parse(text) });
  const seconds = [];
  for (const seed of [0, 1, 2]) {
    const started = performance.now();
    await app.solve({ workers: 1, seed });
    seconds.push((performance.now() - started) / 1000);
  }
  return seconds;
}"""
_SOLVE_LARGE = """async (text) => {
  const { app } = await import("./web/app.js");
  await app.load({ instance: JSON.parse(text) });
  await app.solve({ time: 5, workers: 1 });
}"""
_TIME_FRAMES = """() => {
  window.frameTimes = [];
  const note = (time) => frameTimes.push(time) && requestAnimationFrame(note);
  requestAnimationFrame(note);
}"""


class Gzipping(Handler):
    """Compresses as public hosts do, leaving archives alone, and counts the bytes that it sends."""

    sent: ClassVar[list[int]] = []

    def send_head(self) -> Any:
        path = Path(self.translate_path(self.path))
        path = path / "index.html" if path.is_dir() else path
        if not path.is_file():
            return super().send_head()
        packed = path.suffix in (".zip", ".whl", ".png")
        body = path.read_bytes() if packed else gzip.compress(path.read_bytes(), 6)
        self.send_response(200)
        self.send_header("Content-Type", self.guess_type(path))
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Content-Encoding", "identity" if packed else "gzip")
        self.end_headers()
        self.sent.append(len(body))
        return io.BytesIO(body)


def _stock(folder: Path) -> None:
    shutil.copytree(runtime.PYODIDE, folder)
    for wheel in runtime.stock_wheels():
        shutil.copyfile(wheel, folder / wheel.name)
    (folder / "index.html").write_text(_STOCK_PAGE)
    (folder / "worker.js").write_text(_STOCK_WORKER)


def _visit(browser: Browser, url: str, moments: str) -> list[float]:
    """Seconds from navigation to each of `moments`, with empty caches."""
    with browser.new_context(service_workers="block") as context:
        context.add_init_script(_WATCH_PAGE)
        page = context.new_page()
        page.goto(url)
        return [moment / 1000 for moment in page.evaluate(f"() => Promise.all([{moments}])")]


def _start_up(browser: Browser, url: str) -> dict[str, str]:
    visits = [
        [*_visit(browser, f"{url}site/", "drawn, ready"), *_visit(browser, f"{url}stock/", "ready")]
        for _ in range(VISITS)
    ]
    drawn, ready, stock = map(median, zip(*visits, strict=True))
    return {
        f"Example drawn, median of {VISITS} first visits": f"{drawn:.2f} s",
        "Ready to solve": f"{ready:.2f} s",
        "Stock Pyodide with numpy imported": f"{stock:.2f} s",
        "Ready to solve, as a share of stock; the target is half": f"{ready / stock:.0%}, "
        + ("met" if ready <= stock / 2 else "**missed**"),
    }


def _small_day(browser: Browser, url: str) -> dict[str, str]:
    with browser.new_context(service_workers="block") as context:
        page = context.new_page()
        page.goto(f"{url}site/")
        page.wait_for_selector("[data-testid=status][data-state=ready]", timeout=PATIENCE_MS)
        seconds = page.evaluate(_SOLVE_SMALL, generated.deliveries(SMALL_DAY, windows=True).decode())
    return {f"{SMALL_DAY} stops with windows and no time limit, median of {len(seconds)}": f"{median(seconds):.1f} s"}


def _first_visit(playwright: Playwright, folder: Path) -> dict[str, str]:
    """In a profile on disk, since a private window's cache is too small to hold the runtime."""
    chromium = find_chromium(playwright)
    with (
        serving(folder / "site", handler=Gzipping) as url,
        playwright.chromium.launch_persistent_context(
            folder / "profile", executable_path=chromium, args=FLAGS
        ) as context,
    ):
        page = context.new_page()
        page.goto(url)
        page.wait_for_selector("html[data-offline=ready]", timeout=PATIENCE_MS)
    return {"First visit with gzip, offline copy included": f"{sum(Gzipping.sent) / 1e6:.1f} MB"}


def _memory(browser: Browser, url: str) -> dict[str, str]:
    figures = {}
    with browser.new_context(service_workers="block") as context:
        page = context.new_page()
        page.goto(f"{url}site/")
        page.wait_for_selector("[data-testid=status][data-state=ready]", timeout=PATIENCE_MS)
        tools = context.new_cdp_session(page)
        for total, more in ((SETTLING, SETTLING), (SOLVES, SOLVES - SETTLING)):
            worker = page.evaluate(_SOLVE, more)
            tools.send("HeapProfiler.collectGarbage")
            heap = tools.send("Runtime.getHeapUsage")["usedSize"]
            figures[f"Memory after {total} solves: worker, page"] = f"{worker / 1e6:.0f} MB, {heap / 1e6:.1f} MB"
    return figures


def _panning(browser: Browser, url: str) -> dict[str, str]:
    """Drags a large solved map with the mouse."""
    with browser.new_context(service_workers="block") as context:
        page = context.new_page()
        page.goto(f"{url}site/")
        page.wait_for_selector("[data-testid=status][data-state=ready]", timeout=PATIENCE_MS)
        page.evaluate(_SOLVE_LARGE, generated.deliveries(PANNED_STOPS, windows=False).decode())
        page.wait_for_timeout(2000)
        box = page.get_by_test_id("map").bounding_box()
        assert box is not None
        x, y = box["x"] + 30, box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        page.evaluate(_TIME_FRAMES)
        page.mouse.move(x + 3 * PAN_MOVES, y, steps=PAN_MOVES)
        frames = [later - earlier for earlier, later in pairwise(page.evaluate("frameTimes"))]
    return {
        f"Frame while panning {PANNED_STOPS:,} stops: median, longest": f"{median(frames):.0f} ms, {max(frames):.0f} ms"
    }


def measure(results: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="hormiga-benchmark-") as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        site.build(folder / "site")
        _stock(folder / "stock")
        with serving(folder) as url:
            browser = launch_chromium(playwright)
            figures = _start_up(browser, url) | _first_visit(playwright, folder) | _memory(browser, url)
            figures |= _small_day(browser, url) | _panning(browser, url)
    text = table([{"Figure": name, "Measured": value} for name, value in figures.items()])
    results.mkdir(parents=True, exist_ok=True)
    (results / "page.md").write_text(text, encoding="utf-8")
    print(text)
