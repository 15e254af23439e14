"""A plain static server on localhost, which like most hosts sends no special headers."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

TYPES = {
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
}


class Handler(SimpleHTTPRequestHandler):
    """Serves a folder under the path `prefix`."""

    extensions_map = TYPES  # the system's own table is often wrong about these

    def __init__(self, *arguments: Any, directory: str, prefix: str) -> None:
        self.prefix = prefix
        super().__init__(*arguments, directory=directory)

    def translate_path(self, path: str) -> str:
        return super().translate_path(path[len(self.prefix) - 1 :]) if path.startswith(self.prefix) else ""

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # so that a rebuild shows at once
        super().end_headers()

    def handle(self) -> None:
        with suppress(ConnectionError):  # a tab that closes in the middle of a download
            super().handle()

    def log_message(self, format: str, *args: Any) -> None:
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = 128
    allow_reuse_address = os.name != "nt"  # on Windows it would take a port that is in use


@contextmanager
def serving(folder: Path, port: int = 0, prefix: str = "/", handler: type[Handler] = Handler) -> Iterator[str]:
    """Serves `folder` in the background, and gives its address. Port 0 is any free one."""
    with Server(("127.0.0.1", port), partial(handler, directory=str(folder), prefix=prefix)) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}{prefix}"
        finally:
            server.shutdown()
