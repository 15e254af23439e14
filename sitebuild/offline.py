"""What makes the site installable and usable offline: its manifest and its service worker."""

from __future__ import annotations

import json
from pathlib import Path

from sitebuild.page import sha256_source
from sitebuild.tools import digest

WORKER_SOURCE = "web/runtime/service-worker.js"


def write_manifest(site: Path, title: str) -> None:
    manifest = {
        "name": title,
        "short_name": title,
        "start_url": "./",
        "scope": "./",
        "display": "standalone",
        "theme_color": "#b93c17",
        "background_color": "#fff8ee",
        "icons": [{"src": "web/icon.svg", "sizes": "any", "type": "image/svg+xml"}],
    }
    (site / "manifest.webmanifest").write_text(json.dumps(manifest), encoding="utf-8")


def write_service_worker(site: Path) -> None:
    """Writes sw.js, which names every file of this release by its hash, so that any change makes a new release."""
    paths = sorted(path.relative_to(site).as_posix() for path in site.rglob("*") if path.is_file())
    files = {path: sha256_source((site / path).read_bytes()) for path in paths if path not in ("sw.js", ".nojekyll")}
    release = json.dumps({"name": digest(*files, *files.values()), "files": files})
    source = (site / WORKER_SOURCE).read_text(encoding="utf-8")
    (site / "sw.js").write_text(f"self.release = {release};\n{source}", encoding="utf-8")
