"""The tools of the build, each set up on first use and kept in a cache outside the checkout."""

from __future__ import annotations

import hashlib
import os
import shutil
import sqlite3
import subprocess
import sys
import tomllib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NODE_MODULES = ROOT / "node_modules"


class BuildError(Exception):
    """A failure whose message tells the user what to do."""


def say(message: str) -> None:
    """Standard error, unlike standard output, escapes a letter that its code page lacks."""
    print(message, file=sys.stderr, flush=True)


def digest(*parts: bytes | str) -> str:
    """A short fingerprint of some content."""
    return hashlib.sha256(b"\0".join(p.encode() if isinstance(p, str) else p for p in parts)).hexdigest()[:16]


def cache_folder() -> Path:
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    folder = Path(os.environ.get("HORMIGA_CACHE") or home / "hormiga").resolve()
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@contextmanager
def lock(name: str) -> Iterator[None]:
    """Keeps other builds out. SQLite's lock works on every system, and is released if its process dies."""
    with closing(sqlite3.connect(cache_folder() / f"{name}.lock", timeout=3600)) as database:
        database.execute("begin exclusive")
        yield


def cached(name: str, fill: Callable[[Path], None]) -> Path:
    """The cache's folder `name`, which `fill` makes once. An interrupted attempt is thrown away."""
    folder = cache_folder() / name
    finished = folder / ".finished"
    if not finished.exists():
        with lock(name):
            if not finished.exists():
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir()
                fill(folder)
                finished.touch()
    return folder


def run(*command: str | Path, advice: str = "", env: dict[str, str] | None = None) -> str:
    """Runs a command in the checkout, and shows its output only if it fails."""
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=ROOT, env=env, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        output = (done.stdout + done.stderr)[-4000:]
        raise BuildError(f"This command failed: {' '.join(words)}\n{output}\n{advice}".rstrip())
    return done.stdout


@cache
def project() -> dict[str, Any]:
    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def group(name: str) -> list[str]:
    """The requirements of a dependency group in pyproject.toml."""
    return list(project()["dependency-groups"][name])


def scripts_of(environment: Path) -> Path:
    return environment / ("Scripts" if os.name == "nt" else "bin")


def without_python_path() -> dict[str, str]:
    return {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}


def python_with(name: str, requirements: Sequence[str]) -> Path:
    """The interpreter of a virtual environment that holds `requirements`."""

    def install(folder: Path) -> None:
        say(f"Setting up the {name} tools in {folder}")
        python = Path(sys.executable).resolve()  # a link to it may not outlive the cache
        run(python, "-m", "venv", folder, advice="On Debian or Ubuntu: sudo apt install python3-venv")
        pip = (scripts_of(folder) / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
        run(*pip, *requirements, advice="Check that pip can reach a package index.", env=without_python_path())

    return scripts_of(cached(f"{name}-{digest(sys.version, sys.base_prefix, *requirements)}", install)) / "python"


def build_python() -> Path:
    return python_with("build", project()["build-system"]["requires"])


def pip_download(folder: Path, *arguments: str) -> None:
    """Fetches wheels without installing or running them."""
    pip = (build_python(), "-m", "pip", "download", "--quiet", "--no-deps", "--only-binary=:all:")
    run(*pip, "--dest", folder, *arguments, advice="Check that pip can reach a package index.")


def group_wheels(name: str) -> list[Path]:
    """The wheels of a dependency group, for use inside Pyodide."""
    requirements = group(name)
    folder = cached(f"{name}-{digest(*requirements)}", lambda folder: pip_download(folder, *requirements))
    return sorted(folder.glob("*.whl"))


def _is_recent(version: str) -> bool:
    """Whether a Node.js is one that the bundler supports."""
    major, minor = map(int, version.lstrip("v").split(".")[:2])
    return (major, minor) >= ((20, 19) if major == 20 else (22, 12))


@cache
def node_environment() -> dict[str, str]:
    """Environment variables under which `node` and `npm` are found: the machine's own, or else PyPI's."""
    node = shutil.which("node")
    if node and shutil.which("npm") and _is_recent(run(node, "--version")):
        return dict(os.environ)
    scripts = python_with("node", group("node")).parent
    return {**os.environ, "PATH": f"{scripts}{os.pathsep}{os.environ.get('PATH', '')}"}


def node_tool(name: str) -> str:
    return shutil.which(name, path=node_environment()["PATH"]) or name


def install_node_modules() -> None:
    wanted = digest((ROOT / "package-lock.json").read_bytes())
    stamp = NODE_MODULES / ".hormiga-lock"
    with lock(f"npm-{digest(str(ROOT))}"):
        if not stamp.exists() or stamp.read_text() != wanted:
            say("Installing the JavaScript packages")
            command = (node_tool("npm"), "ci", "--no-audit", "--no-fund", "--ignore-scripts", "--prefer-offline")
            run(*command, advice="Check that npm can reach a package registry.", env=node_environment())
            stamp.write_text(wanted)
