"""`python build.py --test`: sets up the tools, then lints, type-checks and runs every test."""

from __future__ import annotations

import os
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from sitebuild import browsers, site, tools, wasm
from sitebuild.tools import NODE_MODULES, ROOT, say

MOST_PROCESSES = 4  # each runs a browser with Python in it
Command = list[str]


def _set_up(folder: Path) -> Path:
    """Builds the site into `folder` while the tools and browsers are installed. Returns the tools' Python."""
    requirements = [*tools.project()["project"]["dependencies"], *tools.group("test")]
    with ThreadPoolExecutor() as pool:
        python = pool.submit(tools.python_with, "test", requirements)
        for step in (pool.submit(browsers.install_from_apt), pool.submit(site.build, folder)):
            step.result()
    tools.run(python.result(), "-m", "sitebuild.browsers")
    return python.result()


def _static_checks(python: Path) -> dict[str, Command]:
    node = tools.node_tool("node")
    return {
        "mypy": [str(python), "-m", "mypy"],
        "ruff": [str(python), "-m", "ruff", "check"],
        "ruff format": [str(python), "-m", "ruff", "format", "--check"],
        "Biome": [node, str(NODE_MODULES / "@biomejs/biome/bin/biome"), "ci", "--error-on-warnings"],
        "JavaScript tests": [node, "--test", *map(str, sorted(ROOT.glob("tests/web/*.test.js")))],
        "tsc": [node, str(NODE_MODULES / "typescript/bin/tsc")],
    }


def _passes(name: str, command: Command, environment: dict[str, str]) -> bool:
    """Runs one check, and prints its output in one piece."""
    started = time.monotonic()
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8", errors="replace")
    verdict = "FAILED" if done.returncode else "ok"
    say(f"{name}: {verdict} ({time.monotonic() - started:.0f} s)\n{done.stdout}{done.stderr}".rstrip())
    return done.returncode == 0


def run_all() -> int:
    """Runs every check, even after one has failed, and returns the exit code."""
    processes = min(os.cpu_count() or 1, MOST_PROCESSES)
    with tempfile.TemporaryDirectory(prefix="hormiga-test-", ignore_cleanup_errors=True) as scratch:
        built = Path(scratch) / "site"
        python = _set_up(built)
        environment = tools.node_environment() | {"HORMIGA_SITE": str(built), "PYTHONPATH": str(ROOT / "py")}
        environment |= {"OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1"}
        checks = {"tests inside Pyodide": wasm.pytest_command(), **_static_checks(python)}
        with ThreadPoolExecutor(processes) as pool:
            passed = {name: pool.submit(_passes, name, command, environment) for name, command in checks.items()}
        failed = [name for name, outcome in passed.items() if not outcome.result()]
        spread = [f"--numprocesses={processes}", "--dist=loadfile", "--no-loadscope-reorder"]
        if subprocess.call([python, "-m", "pytest", "-q", "--durations=10", *spread], cwd=ROOT, env=environment):
            failed.append("pytest")
    if failed:
        say(f"Failed: {', '.join(failed)}")
    return 1 if failed else 0
