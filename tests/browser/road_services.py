"""A loopback stand-in for an OSRM server, a tile server and a geocoder, which replies as their documentation says."""

import json
import re
import struct
import threading
import time
import zlib
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from urllib.parse import parse_qs, urlsplit


def metres(origin, target):
    """A grid of streets, on which going east is longer than coming back."""
    east, north = target[0] - origin[0], target[1] - origin[1]
    return round(111_195 * (abs(east) * (1.2 if east > 0 else 1) + abs(north)), 1)


def _tile():
    def chunk(kind, body):
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))

    rows = b"".join(b"\0" + bytes(255 if x % 32 < 3 or y % 32 < 3 else 226 for x in range(256)) for y in range(256))
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", 256, 256, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


TILE = _tile()


class Services(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.requests = []  # (path, headers)
        self.times = []
        self.failures = []  # (status, body) for the next requests; a status of None hangs up
        self.places = {}  # the geocoder's answers
        self.most_cells = 10_000
        self.answering = threading.Event()
        self.answering.set()

    def paths(self, service):
        return [path for path, _ in self.requests if path.startswith(f"/{service}/")]

    def reply(self, path):
        if self.failures:
            return self.failures.pop(0)
        if re.fullmatch(r"/tiles/\d+/\d+/\d+\.png", path):
            return 200, TILE
        address = urlsplit(path)
        if address.path == "/search":
            return 200, self.places.get(parse_qs(address.query)["q"][0], [])
        asked = re.fullmatch(r"/(table|route)/v1/driving/([-\d.,;]+)", address.path)
        if not asked:
            return 400, {"code": "InvalidUrl", "message": "URL string malformed close to position 1"}
        points = [tuple(map(float, pair.split(","))) for pair in asked[2].split(";")]
        if len(points) < 2:
            return 400, {"code": "InvalidOptions", "message": "Number of coordinates needs to be at least two."}
        query = {key: value for key, (value,) in parse_qs(address.query).items()}
        return self.table(points, query) if asked[1] == "table" else self.route(points, query)

    def table(self, points, query):
        down, across = (
            [points[int(at)] for at in query[key].split(";")] if key in query else points
            for key in ("sources", "destinations")
        )
        if len(down) * len(across) > self.most_cells:
            return 400, {"code": "TooBig", "message": "Too many table coordinates"}
        distances = [[metres(origin, target) for target in across] for origin in down]
        tables = {"distance": distances, "duration": [[round(cell / 10, 1) for cell in row] for row in distances]}
        wanted = {f"{name}s": tables[name] for name in query.get("annotations", "duration").split(",")}
        return 200, {"code": "Ok", **wanted, "sources": _waypoints(down), "destinations": _waypoints(across)}

    def route(self, points, query):
        line = [points[0], *(point for tail, head in pairwise(points) for point in ((head[0], tail[1]), head))]
        geometry = {"type": "LineString", "coordinates": line} if query.get("geometries") == "geojson" else "polyline"
        legs = [{"distance": metres(*leg), "duration": metres(*leg) / 10, "steps": []} for leg in pairwise(points)]
        return 200, {"code": "Ok", "routes": [{"geometry": geometry, "legs": legs}], "waypoints": _waypoints(points)}


def _waypoints(points):
    return [{"name": "", "hint": "", "distance": 3.5, "location": point} for point in points]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers))
        self.server.times.append(time.monotonic())
        self.server.answering.wait()
        status, body = self.server.reply(self.path)
        if status is None:
            return
        with suppress(ConnectionError):  # the page cancelled
            self.send_response(status)
            self.send_header("Access-Control-Allow-Origin", "*")
            self.send_header("Content-Type", "application/json" if not isinstance(body, bytes) else "image/png")
            if status == 429:
                self.send_header("Retry-After", "0")
                self.send_header("Access-Control-Expose-Headers", "Retry-After")
            self.end_headers()
            self.wfile.write(body if isinstance(body, bytes) else json.dumps(body).encode())

    def log_message(self, *arguments):
        pass


@contextmanager
def running():
    with Services() as services:
        thread = threading.Thread(target=services.serve_forever, args=(0.05,))
        thread.start()
        try:
            yield services
        finally:
            services.answering.set()
            services.shutdown()
            thread.join()


def until(page, condition):
    for _ in range(1200):
        if condition():
            return
        page.wait_for_timeout(50)
    raise AssertionError("the condition never held")


def has_streets(page):
    return page.evaluate("async () => (await import('./web/routing/map.js')).hooks.streets")
