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


def _given_chromium() -> str | None:
    return os.environ.get("HORMIGA_CHROMIUM") or on_path(CHROMIUMS)


def install_from_apt(firefox: bool = True) -> None:
    """Installs Debian's packages of the missing browsers, if this is root on a system that has apt."""
    present = {"chromium": _given_chromium(), "firefox-esr": not firefox or on_path(FIREFOXES)}
    missing = [package for package, found in present.items() if not found]
    if not (missing and shutil.which("apt-get") and os.geteuid() == 0):
        return
    say(f"Installing {' and '.join(missing)} with apt")
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    install = ("apt-get", "install", "--yes", "--no-install-recommends", "-o", "DPkg::Lock::Timeout=120")
    for command in (("apt-get", "update"), *((*install, package) for package in missing)):
        try:
            run(*command, env=environment)
        except BuildError as error:
            say(str(error))


def find_chromium(playwright: Playwright) -> str:
    """The machine's Chromium; failing that Debian's, when root; failing that Playwright's."""
    own = Path(playwright.chromium.executable_path)
    if not own.exists():
        install_from_apt(firefox=False)
    if found := _given_chromium():
        return found
    with suppress(BuildError, OSError):
        if not own.exists():
            say("Installing Playwright's Chromium")
            run(sys.executable, "-m", "playwright", "install", "--no-shell", "chromium")
        if sys.platform == "linux":
            run(own, "--version")  # fails where its system libraries are missing
        return str(own)
    raise BuildError(_NO_CHROMIUM)


def launch_chromium(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=find_chromium(playwright), args=FLAGS)


if __name__ == "__main__":
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        try:
            launch_chromium(driver).close()
        except BuildError as failure:
            sys.exit(str(failure))
