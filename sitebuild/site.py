"""Assembles the static site."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path

from sitebuild import page, runtime
from sitebuild.tools import NODE_MODULES, ROOT, BuildError

MODULES = {
    "leaflet": "leaflet/dist/leaflet-src.esm.js",
    "uplot": "uplot/dist/uPlot.esm.js",
    "idb-keyval": "idb-keyval/dist/index.js",
}
STYLES = {"leaflet": "leaflet/dist/leaflet.css", "uplot": "uplot/dist/uPlot.min.css"}
NOT_SERVED = shutil.ignore_patterns(".*", "__pycache__", "*.py", "*.d.ts")


def build(target: Path) -> None:
    """Replaces `target` with a new site. If the build fails, the old site stays."""
    target = target.resolve()
    _require_replaceable(target)
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".building-", dir=target.parent) as scratch:
        site = Path(scratch) / "site"
        runtime.assemble(site / "runtime")
        for folder in ("web", "instances"):
            if (ROOT / folder).exists():
                shutil.copytree(ROOT / folder, site / folder, ignore=NOT_SERVED)
        imports = _copy_libraries(site / "vendor")
        (site / "benchmarks").mkdir()
        (site / "benchmarks/index.json").write_text("[]")
        (site / "manifest.webmanifest").write_text('{"name": "Hormiga"}')
        if (ROOT / "index.html").exists():
            source = (ROOT / "index.html").read_text(encoding="utf-8")
            (site / "index.html").write_text(page.finish(source, imports, None), encoding="utf-8")
        if target.exists():
            target.rename(Path(scratch) / "old")
        site.rename(target)


def _require_replaceable(target: Path) -> None:
    is_site = (target / "runtime" / "pyodide.asm.wasm").exists()
    if target.exists() and not is_site and (target.is_file() or any(target.iterdir())):
        raise BuildError(f"{target} exists and is not a built site, so it is left alone. Choose another --out.")


def _copy_libraries(vendor: Path) -> dict[str, str]:
    """Copies the JavaScript libraries, and returns their import map."""
    vendor.mkdir()
    for suffix, files in ((".js", MODULES), (".css", STYLES)):
        for name, path in files.items():
            shutil.copyfile(NODE_MODULES / path, vendor / f"{name}{suffix}")
    shutil.copytree(NODE_MODULES / "leaflet/dist/images", vendor / "images")
    return {name: f"./vendor/{name}.js" for name in MODULES}
