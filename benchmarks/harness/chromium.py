"""Hormiga in Chromium, on the runtime that the site is built with."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from benchmarks.harness import generated
from benchmarks.harness.suites import BEFORE, PAIR
from playwright.sync_api import Browser, Page, sync_playwright
from sitebuild import runtime, tools
from sitebuild.browsers import launch_chromium
from sitebuild.server import serving

from hormiga.curriculum.planted import planted_curriculum
from hormiga.documents import write_problem
from hormiga.routing.problem import RoutingProblem, VehicleType

HERE = Path(__file__).parent
WARM_UP_SECONDS = 1
_BLANK = '<!doctype html><html lang="en"><title>Benchmark</title>'
_CALL = "async ([name, argument]) => (await import('./harness/driver.js'))[name](argument)"


class Chromium:
    """A page for each solver. An idle one uses no processor time."""

    def __init__(self, browser: Browser, url: str) -> None:
        self.version = browser.version
        self._browser, self._url = browser, url
        self._pages: dict[str, Page] = {}
        self._loaded: dict[str, bytes] = {}

    def solve(self, solver: str, instance: bytes, **request: Any) -> dict[str, Any]:
        if solver not in self._pages:
            self._open(solver)
        page = self._pages[solver]
        if self._loaded.get(solver) is not instance:
            page.evaluate(_CALL, ["load", instance.decode()])
            self._loaded[solver] = instance
        return json.loads(page.evaluate(_CALL, ["hormiga", {**request, "workers": 2 if solver == PAIR else 1}]))

    def close(self, solver: str) -> None:
        self._loaded.pop(solver, None)
        if solver in self._pages:
            self._pages.pop(solver).context.close()

    def _open(self, solver: str) -> None:
        """Starts a solver's workers and has them import its code, neither of which is timed."""
        self._pages[solver] = self._browser.new_page()
        self._pages[solver].goto(self._url + ("before/" if solver == BEFORE else ""))
        instance = json.dumps(json.loads(generated.deliveries(60, windows=True)) | {"rounding": "round"}).encode()
        tour = RoutingProblem(coordinates=np.random.default_rng(0).random((60, 2)), fleet=(VehicleType(count=1),))
        others = [write_problem(planted_curriculum(40, 6)), write_problem(tour), generated.every_rule(40)]
        for other in {"hormiga": others, BEFORE: others[:2]}.get(solver, ()):
            self.solve(solver, other, time=WARM_UP_SECONDS, seed=0, goal={})
        workers = 2 if solver == PAIR else 0
        for _ in range(30):
            started = len(self.solve(solver, instance, time=WARM_UP_SECONDS, seed=0, goal={}).get("memory", ()))
            if started >= workers:
                if workers:
                    self.solve(solver, instance, time=WARM_UP_SECONDS, seed=0, goal={})
                return
        raise tools.BuildError("A second worker did not start. This machine may have only one core.")


def _assemble(site: Path) -> None:
    runtime.assemble(site / "runtime")
    shutil.copytree(tools.ROOT / "web", site / "web")
    shutil.copytree(HERE, site / "harness")
    (site / "index.html").write_text(_BLANK)


def _assemble_other(site: Path, checkout: Path) -> None:
    """Another checkout's runtime, built by its own tools and driven by its own driver."""
    script = "import pathlib, sys, sitebuild.runtime; sitebuild.runtime.assemble(pathlib.Path(sys.argv[1]))"
    command = [sys.executable, "-c", script, str(site / "runtime")]
    if subprocess.run(command, cwd=checkout, env=os.environ | {"PYTHONPATH": str(checkout)}).returncode:
        raise tools.BuildError(f"{checkout} could not build its runtime. Give --against a checkout of Hormiga.")
    shutil.copytree(checkout / "web", site / "web")
    shutil.copytree(checkout / "benchmarks" / "harness", site / "harness")
    (site / "index.html").write_text(_BLANK)


@contextmanager
def launched(against: Path | None = None) -> Iterator[Chromium]:
    with tempfile.TemporaryDirectory(prefix="hormiga-benchmark-") as scratch:
        _assemble(Path(scratch))
        if against:
            _assemble_other(Path(scratch) / "before", against.resolve())
        with serving(Path(scratch)) as url, sync_playwright() as playwright:
            yield Chromium(launch_chromium(playwright), url)
