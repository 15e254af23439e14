"""The notices of all third-party code that the site serves, gathered into one text file."""

from __future__ import annotations

import json
import re
import zipfile
from collections.abc import Iterator
from email import message_from_bytes
from pathlib import Path

from sitebuild import runtime, tools
from sitebuild.tools import NODE_MODULES, ROOT, BuildError

FILE = "third-party-licences.txt"
_NOTICE = re.compile(
    r"(licen[cs]e|licen[cs]e\.\w+|copying|notice)[^/]*(?<!\.py)$|\.dist-info/licenses/.*[^/]$", re.IGNORECASE
)

# What Pyodide is built from, and carries no notice of. Look again whenever Pyodide is upgraded.
_INSIDE = Path(__file__).with_name("notices")
# Two licences whose standard text some packages only point to, as other packages carry it.
_STANDARD = {"MPL-2.0": NODE_MODULES / "axe-core" / "LICENSE", "Apache-2.0": NODE_MODULES / "typescript" / "LICENSE"}
_PYODIDE = """Copyright (c) The Pyodide contributors. Its source is at https://github.com/pyodide/pyodide/tree/{version}
It includes hiwire, under the same licence: https://github.com/pyodide/hiwire

It contains CPython and its standard library, which this site serves compiled to bytecode, without the modules that
need sockets, and otherwise unchanged. Their notices, and those of the libraries built into it, follow below.
SQLite and XZ Utils' liblzma, which it also contains, ask for none.
"""


def _javascript() -> Iterator[tuple[str, str]]:
    """Every package that the site depends on, directly or not, but for those that only node uses."""
    waiting, seen = list(json.loads((ROOT / "package.json").read_bytes())["dependencies"]), set()
    for name in waiting:
        if name in seen:
            continue
        seen.add(name)
        package = json.loads((NODE_MODULES / name / "package.json").read_bytes())
        files = sorted(path for path in (NODE_MODULES / name).iterdir() if _NOTICE.match(path.name))
        files += [path for licence, path in _STANDARD.items() if licence == package["license"]]
        texts = [path.read_text(encoding="utf-8") for path in files]
        if name == "pyodide":
            texts.insert(0, _PYODIDE.format(version=package["version"]))
        else:
            waiting += package.get("dependencies", ())
        yield f"{name} {package['version']} ({package['license']})", "\n\n".join(texts)


def _python() -> Iterator[tuple[str, str]]:
    for wheel in (*runtime.stock_wheels(), *tools.group_wheels("browser")):
        with zipfile.ZipFile(wheel) as archive:
            names = archive.namelist()
            fields = message_from_bytes(archive.read(next(name for name in names if name.endswith("info/METADATA"))))
            texts = dict.fromkeys(archive.read(name).decode(errors="replace") for name in names if _NOTICE.search(name))
        yield f"{fields['Name']} {fields['Version']}", "\n\n".join(texts)


def _inside() -> Iterator[tuple[str, str]]:
    for path in sorted(_INSIDE.iterdir(), key=lambda path: path.name.lower()):
        yield f"{path.stem} (inside the Python runtime)", path.read_text(encoding="utf-8")


def write(site: Path) -> None:
    rule, parts = "=" * 79, []
    for title, text in (*_javascript(), *_python(), *_inside()):
        if not text.strip():
            raise BuildError(f"{title} has no licence text for the site to carry. Use a package that has one.")
        parts.append(f"{rule}\n{title}\n{rule}\n\n{text.strip()}\n")
    (site / FILE).write_text("\n".join(parts), encoding="utf-8-sig")  # the mark tells browsers the encoding
