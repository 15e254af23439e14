"""What the build adds to index.html: the security policy, the import map, an early start of Python and the title."""

from __future__ import annotations

import base64
import hashlib
import html
import json
import re
from pathlib import Path

from sitebuild.tools import BuildError

STYLES = "web/styles/page.css"

# Scripts, styles, fonts and workers come from the site alone. Images and requests may also go to a server that the
# user picks (street-map tiles, an OSRM server, a public benchmark), which no list made in advance could name.
POLICY = {
    "default-src": "'none'",
    "script-src": "'self' 'wasm-unsafe-eval'",
    "worker-src": "'self'",
    "style-src": "'self'",
    "font-src": "'self'",
    "manifest-src": "'self'",
    "img-src": "'self' data: blob: https: http://localhost:* http://127.0.0.1:*",
    "connect-src": "'self' https: http:",
    "base-uri": "'none'",
    "form-action": "'none'",
    "object-src": "'none'",
}


def sha256_source(data: bytes) -> str:
    """A hash as Content-Security-Policy and subresource integrity write it."""
    return "sha256-" + base64.b64encode(hashlib.sha256(data).digest()).decode()


def join_styles(page: str, site: Path) -> str:
    """index.html with one style sheet, which is written into `site`, in place of those of web/styles/."""
    links = list(re.finditer(r'\s*<link rel="stylesheet" href="(web/styles/[^"]+)">', page))
    (site / STYLES).write_bytes(b"".join((site / link[1]).read_bytes() for link in links))
    for link in links:
        (site / link[1]).unlink()
        page = page.replace(link[0], link[0].replace(link[1], STYLES) if link is links[-1] else "")
    return page


def finish(page: str, imports: dict[str, str], title: str | None) -> str:
    """index.html as it is served."""
    import_map = json.dumps({"imports": imports})
    policy = POLICY | {"script-src": f"{POLICY['script-src']} '{sha256_source(import_map.encode())}'"}
    additions = (
        f'<meta http-equiv="Content-Security-Policy" content="{"; ".join(map(" ".join, policy.items()))}">',
        f'<script type="importmap">{import_map}</script>',
        '<script src="web/runtime/start.js"></script>',
        *(f'<link rel="modulepreload" href="{module}">' for module in ("web/page.js", *imports.values())),
        '<link rel="manifest" href="manifest.webmanifest">',
    )
    page, found = re.subn(r"<meta charset[^>]*>", lambda tag: "\n    ".join((tag[0], *additions)), page, count=1)
    if not found:
        raise BuildError('index.html must have <meta charset="utf-8"> at the start of its head.')
    if title is not None:
        page = re.sub(r"(<title[^>]*>|<[^>]* data-site-title[^>]*>)[^<]*", lambda t: t[1] + html.escape(title), page)
    return page
