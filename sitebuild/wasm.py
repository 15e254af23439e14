"""Runs a script in Pyodide under node, against the checkout: `python -m sitebuild.wasm SCRIPT [ARGUMENT ...]`.

`python -m sitebuild.wasm --pytest [ARGUMENT ...]` runs the tests that are marked `pyodide` there.
"""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

from sitebuild import runtime, tools


def command(script: Path, *arguments: str) -> list[str]:
    return runtime.in_pyodide(script.resolve(), *arguments, wheels=tuple(tools.group_wheels("pyodide-test")))


def pytest_command(*arguments: str) -> list[str]:
    """Only marked files are collected, since the others may import what Pyodide lacks."""
    chosen = any(Path(argument.partition("::")[0]).exists() for argument in arguments)
    files = sorted((tools.ROOT / "tests").rglob("test_*.py"))
    marked = [str(path) for path in files if "mark.pyodide" in path.read_text(encoding="utf-8")]
    return command(Path(__file__).with_name("run_pytest.py"), *arguments, *([] if chosen else marked))


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__)
        return 0 if arguments else 2
    first, *rest = arguments
    words = pytest_command(*rest) if first == "--pytest" else command(Path(first), *rest)
    return subprocess.call(words, cwd=tools.ROOT, env=tools.node_environment())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
