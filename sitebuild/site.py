"""Assembles the static site."""

from __future__ import annotations

import hashlib
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from sitebuild import licences, offline, page, runtime, tools
from sitebuild.tools import NODE_MODULES, ROOT, BuildError

MODULES = {
    "leaflet": "leaflet/dist/leaflet-src.esm.js",
    "uplot": "uplot/dist/uPlot.esm.js",
    "idb-keyval": "idb-keyval/dist/index.js",
    "uqr": "uqr/dist/index.mjs",
}
STYLES = {"leaflet": "leaflet/dist/leaflet.css", "uplot": "uplot/dist/uPlot.min.css"}
NOT_SERVED = re.compile(r"^\.|^~\$|^__pycache__$|\.py$|\.d\.ts$")
DRIVER_SHEET = ROOT / "py/hormiga/formats/routing/exports/phone"  # its script also goes into drivers' files
CATALOGUE = ROOT / "instances" / "catalogue.json"


def build(
    target: Path,
    instances: Path | None = None,
    title: str | None = None,
    benchmarks: Path | None = None,
    streets: Path | None = None,
    town: str = "",
) -> None:
    """Replaces `target` with a new site. If the build fails, the old site stays."""
    target = target.resolve()
    _require_replaceable(target)
    for folder in filter(None, (instances, benchmarks)):
        if not folder.is_dir():
            raise BuildError(f"{folder} is not a folder. Check the path.")
        if target.is_relative_to(folder.resolve()) or folder.resolve().is_relative_to(target):
            raise BuildError(f"{folder} and the site, {target}, lie one inside the other. Choose another --out.")
    if streets and not streets.is_file():
        raise BuildError(f"{streets} is not a file. Give --streets a map, such as town.osm.pbf.")
    if town and not streets:
        raise BuildError("--town chooses a part of a street map. Give the map too, with --streets.")
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".building-", dir=target.parent) as scratch:
        site = Path(scratch) / "site"
        runtime.assemble(site / "runtime")
        _copy(ROOT / "web", site / "web")
        _copy(DRIVER_SHEET, site / "web" / "driver")
        _bundle(site / "web")
        shutil.copyfile(ROOT / "driver.html", site / "driver.html")
        add_gallery(site / "instances", instances or ROOT / "instances", streets, town)
        add_benchmarks(site / "benchmarks", benchmarks)
        source = page.join_styles((ROOT / "index.html").read_text(encoding="utf-8"), site)
        (site / "index.html").write_text(page.finish(source, _copy_libraries(site / "vendor"), title), encoding="utf-8")
        (site / ".nojekyll").touch()  # or GitHub Pages would leave out names that start with an underscore
        licences.write(site)
        offline.write_manifest(site, title or "Hormiga")
        offline.write_service_worker(site)
        if target.exists():
            target.rename(Path(scratch) / "old")
        site.rename(target)


def _copy(source: Path, target: Path) -> None:
    """Copies a folder's contents, but not its permissions: the source may be read-only."""
    for path in source.rglob("*"):
        relative = path.relative_to(source)
        if path.is_file() and not any(NOT_SERVED.search(part) for part in relative.parts):
            (target / relative).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target / relative)


def _bundle(web: Path) -> None:
    script = Path(__file__).with_name("bundle.mjs")
    tools.run(tools.node_tool("node"), script, web, *MODULES, env=tools.node_environment())


def add_gallery(target: Path, source: Path, streets: Path | None = None, town: str = "") -> None:
    target.mkdir()
    _copy(source, target)
    shutil.copyfile(CATALOGUE, target / CATALOGUE.name)
    carried: tuple[Path | str, ...] = (streets.resolve(), town) if streets else ()
    command = runtime.in_pyodide(Path(__file__).with_name("gallery.py"), target, *carried)
    done = subprocess.run(command, cwd=ROOT, env=tools.node_environment(), capture_output=True, encoding="utf-8")
    if done.returncode:
        raise BuildError(
            f"No gallery could be made from {source}{f' and {streets}' * bool(streets)}.\n{done.stderr.strip()}"
        )


def add_benchmarks(target: Path, source: Path | None) -> None:
    """Hosts the files under `source` that have a checksum of the catalogue, as SET/FILE, and lists them."""
    target.mkdir()
    entries = json.loads(CATALOGUE.read_bytes())["instances"]
    sizes = {entry["bytes"] for entry in entries}
    candidates = (path for path in (source.rglob("*") if source else ()) if path.is_file())
    found = {hashlib.sha256(path.read_bytes()).hexdigest(): path for path in candidates if path.stat().st_size in sizes}
    hosted = {
        f"{entry['set']}/{entry['file']}": found[entry["sha256"]] for entry in entries if entry["sha256"] in found
    }
    if source and not hosted:
        raise BuildError(f"{source} holds no file of the benchmark catalogue. Download some with `hormiga fetch`.")
    for name, path in hosted.items():
        (target / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(path, target / name)
    (target / "index.json").write_text(json.dumps(list(hosted)), encoding="utf-8")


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
