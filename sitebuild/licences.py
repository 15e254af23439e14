"""The notices of all third-party code that the site serves, gathered into one text file."""

from __future__ import annotations

import json
import re
import sysconfig
import zipfile
from collections.abc import Iterator
from email import message_from_bytes
from pathlib import Path

from sitebuild import runtime, tools
from sitebuild.tools import NODE_MODULES, ROOT

FILE = "third-party-licences.txt"
_NOTICE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)

# Pyodide's package has no licence files, so their standard texts come from axe-core and from the building Python.
_PYODIDE_TEXTS = (NODE_MODULES / "axe-core" / "LICENSE", Path(sysconfig.get_path("stdlib")) / "LICENSE.txt")
_PYODIDE = """Pyodide is under the Mozilla Public License 2.0, https://mozilla.org/MPL/2.0/
Its source is at https://github.com/pyodide/pyodide/tree/{version}

It contains CPython and its standard library, which this site serves compiled to bytecode and otherwise unchanged:
Copyright (c) 2001 Python Software Foundation; All Rights Reserved. Their licence, and those of the libraries that
they incorporate, are at https://docs.python.org/3/license.html

It is built with Emscripten (MIT), https://github.com/emscripten-core/emscripten/blob/main/LICENSE
"""


def _javascript() -> Iterator[tuple[str, str]]:
    for name in json.loads((ROOT / "package.json").read_bytes())["dependencies"]:
        package = json.loads((NODE_MODULES / name / "package.json").read_bytes())
        files = sorted(path for path in (NODE_MODULES / name).iterdir() if _NOTICE.match(path.name))
        text = "\n".join(path.read_text(encoding="utf-8") for path in files)
        if name == "pyodide":
            terms = (path.read_text(encoding="utf-8") for path in _PYODIDE_TEXTS if path.exists())
            text = "\n".join((_PYODIDE.format(version=package["version"]), *terms))
        yield f"{name} {package['version']} ({package['license']})", text


def _python() -> Iterator[tuple[str, str]]:
    for wheel in (*runtime.stock_wheels(), *tools.group_wheels("browser")):
        with zipfile.ZipFile(wheel) as archive:
            about = [name for name in archive.namelist() if ".dist-info/" in name and not name.endswith("/")]
            fields = message_from_bytes(archive.read(next(name for name in about if name.endswith("/METADATA"))))
            texts = [archive.read(name).decode(errors="replace") for name in about if _NOTICE.search(name)]
        yield f"{fields['Name']} {fields['Version']}", "\n".join(texts) or str(fields["License"])


def write(site: Path) -> None:
    rule = "=" * 79
    parts = (f"{rule}\n{title}\n{rule}\n\n{text.strip()}\n" for title, text in (*_javascript(), *_python()))
    (site / FILE).write_text("\n".join(parts), encoding="utf-8-sig")  # the mark tells browsers the encoding
