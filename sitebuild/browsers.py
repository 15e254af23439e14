"""Finds a Chromium for the tests and benchmarks, or installs one."""

from __future__ import annotations

import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from sitebuild.tools import BuildError, run, say

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Playwright

CHROMIUMS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
FIREFOXES = ("firefox-esr", "firefox")
# Playwright itself turns off background networking, updates and sync.
FLAGS = ("--disable-gpu", "--disable-quic")

_NO_CHROMIUM = """No Chromium was found, and none could be installed. Do one of these, then try again:
  Debian:     sudo apt install chromium
  Fedora:     sudo dnf install chromium
  elsewhere:  install Google Chrome, and set HORMIGA_CHROMIUM to the path of its executable"""


def on_path(names: tuple[str, ...]) -> str | None:
    return next(filter(None, map(shutil.which, names)), None)


def apt_install(package: str) -> None:
    """Installs a Debian package, if this is root on a system that has apt."""
    if shutil.which("apt-get") and os.geteuid() == 0:
        say(f"Installing {package} with apt")
        with suppress(BuildError):
            run("apt-get", "update")
            environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
            run("apt-get", "install", "--yes", "--no-install-recommends", package, env=environment)


def find_chromium(playwright: Playwright) -> str:
    if found := os.environ.get("HORMIGA_CHROMIUM") or on_path(CHROMIUMS):
        return found
    own = Path(playwright.chromium.executable_path)
    if not own.exists():
        say("Installing Playwright's Chromium")
        with suppress(BuildError):
            run(sys.executable, "-m", "playwright", "install", "--no-shell", "chromium")
    with suppress(BuildError, OSError):
        run(own, "--version")  # fails where its system libraries are missing
        return str(own)
    apt_install("chromium")
    if found := on_path(CHROMIUMS):
        return found
    raise BuildError(_NO_CHROMIUM)


def launch_chromium(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=find_chromium(playwright), args=FLAGS)
