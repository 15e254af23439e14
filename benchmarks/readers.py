"""Processor time and peak memory of each reader, at a usual size and at ten times it: `python -m benchmarks.readers`.

It rewrites the table in docs/formats.md. Given words, it only prints the readers whose names hold one. It needs Linux.
"""

from __future__ import annotations

import io
import json
import math
import re
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable, Sequence
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from benchmarks import street_maps
from openpyxl.utils import get_column_letter

import hormiga
from hormiga import documents
from hormiga.formats.routing import address_book
from hormiga.formats.tables.table import write_csv, write_xlsx
from hormiga.streets import stored
from hormiga.streets.addresses.book import AddressBook
from hormiga.streets.mapfile import MapFile
from hormiga.streets.steps import finish
from hormiga.streets.town import Town

PAGE = Path(__file__).parents[1] / "docs/formats.md"
HEADER = "| Reader | Usual size | Seconds | MB | Seconds at ten times | MB at ten times |\n|---|---|---|---|---|---|\n"
WARM_UP = 16  # the size of a first read, which pays for the imports

Rows = Sequence[Sequence[Any]]


def points(count: int) -> list[list[float]]:
    return list((np.random.default_rng(0).random((count, 2)) / 5 + (-57.6, -25.3)).round(6).tolist())


def stops(count: int) -> Rows:
    rows = ([f"Shop {at}", y, x, at % 9, f"{8 + at % 5}:00-18:00", 5] for at, (x, y) in enumerate(points(count)))
    return [["name", "lat", "lon", "kg", "window", "service"], *rows]


def grid(cells: int) -> list[list[float]]:
    size = math.isqrt(cells)
    return list((np.random.default_rng(0).uniform(1, 90, (size, size)).round(3) * (1 - np.eye(size))).tolist())


def matrix(cells: int) -> Rows:
    rows = [[f"Shop {at}", *row] for at, row in enumerate(grid(cells))]
    return [["km", *(row[0] for row in rows)], *rows]


def courses(count: int) -> bytes:
    def needs(at: int) -> str:
        return f"MA {at - 1} with a grade of C or better and (MA {at - 2} or {at - 3})" if at > 103 else ""

    rows: Rows = [[f"MA {at}", f"Topic {at}", 3, needs(at), 1 + at % 8] for at in range(101, 101 + count)]
    return write_csv([["code", "name", "credits", "prerequisites", "term"], *rows])


def zipped(parts: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return file.getvalue()


def xlsx(rows: Rows) -> bytes:
    """The first row as openpyxl writes it. It would take a minute over a million cells, so the rest is written here."""

    def cell(column: int, line: int, value: object) -> str:
        rest = f' t="inlineStr"><is><t>{value}</t></is>' if isinstance(value, str) else f"><v>{value}</v>"
        return f'<c r="{get_column_letter(column)}{line}"{rest}</c>'

    cells = ("".join(cell(at, line, value) for at, value in enumerate(row, 1)) for line, row in enumerate(rows[1:], 2))
    rest = "".join(f"<row>{row}</row>" for row in cells).encode()
    with zipfile.ZipFile(io.BytesIO(write_xlsx({"Sheet": rows[:1]}))) as book:
        return zipped({n: book.read(n).replace(b"</sheetData>", rest + b"</sheetData>") for n in book.namelist()})


def ods(rows: Rows) -> bytes:
    names = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    cells = ("".join(f"<table:table-cell><text:p>{value}</text:p></table:table-cell>" for value in row) for row in rows)
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
    return zipped({"content.xml": f"<office:body {names}><table:table>{table}</table:table></office:body>".encode()})


def text(*parts: str | Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for part in parts for line in ([part] if isinstance(part, str) else part)).encode()


def numbered(count: int, form: str, first: int = 0) -> Iterable[str]:
    return (form.format(at=at, x=x, y=y) for at, (x, y) in enumerate(points(count), first))


def geojson(count: int) -> bytes:
    features = [{"geometry": {"type": "Point", "coordinates": point}} for point in points(count)]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def kml(count: int) -> bytes:
    mark = "<Placemark><name>Shop {at}</name><Point><coordinates>{x},{y}</coordinates></Point></Placemark>"
    return text("<kml>", numbered(count, mark), "</kml>")


def gpx(count: int) -> bytes:
    return text("<gpx>", numbered(count, '<wpt lon="{x}" lat="{y}"><name>Shop {at}</name></wpt>'), "</gpx>")


def vrplib(count: int) -> bytes:
    head = f"TYPE: CVRP\nDIMENSION: {count}\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION"
    return text(head, numbered(count, "{at} {x} {y}", 1), "DEMAND_SECTION", numbered(count, "{at} 0", 1))


def explicit(cells: int) -> bytes:
    head = f"TYPE: ATSP\nDIMENSION: {math.isqrt(cells)}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX"
    return text(head, "EDGE_WEIGHT_SECTION", (" ".join(map(str, row)) for row in grid(cells)))


def solomon(count: int) -> bytes:
    return text("R\nVEHICLE\nNUMBER CAPACITY\n9 9\nCUSTOMER\nCUST NO.", numbered(count, "{at} {x} {y} 0 0 900 0"))


def vroom(count: int) -> bytes:
    start, *rest = points(count)
    jobs = [{"id": at, "location": point, "delivery": [1], "time_windows": [[0, 900]]} for at, point in enumerate(rest)]
    return json.dumps({"vehicles": [{"id": 1, "start": start, "capacity": [9]}], "jobs": jobs}).encode()


def plan(count: int) -> bytes:
    """The stops sheet of a plan, which is its problem too."""
    rows: Rows = [[1 + at // 20, f"Shop {at}", x, y] for at, (x, y) in enumerate(points(count))]
    return write_csv([["route", "name", "lon", "lat"], *rows])


def pbf(junctions: int) -> bytes:
    street_maps.write(file := io.BytesIO(), [street_maps.Grid("Aldea", (-57.6, -25.3), math.isqrt(junctions), 4)])
    return file.getvalue()


def osm_xml(junctions: int) -> bytes:
    city = street_maps.Grid("Aldea", (-57.6, -25.3), math.isqrt(junctions), 4, first_id=1)

    def way(number: int, nodes: Sequence[int], tags: dict[str, str]) -> str:
        inner = [*(f'<nd ref="{node}"/>' for node in nodes), *(f'<tag k="{k}" v="{v}"/>' for k, v in tags.items())]
        return f'<way id="{number}">{"".join(inner)}</way>'

    nodes = numbered(17 * city.side**2, '<node id="{at}" lon="{x}" lat="{y}"/>', 1)
    return text("<osm>", nodes, (way(*each) for each in city.ways()), "</osm>")


def town(data: bytes) -> Town:
    found = finish(MapFile(io.BytesIO(data)).town())
    assert found.extract.addresses
    return found


def town_file(junctions: int) -> bytes:
    stored.dump(town(pbf(junctions)), file := io.BytesIO())
    return file.getvalue()


def book(count: int) -> bytes:
    return text("address,lon,lat", numbered(count, "{at} Mill Lane,{x},{y}"))


class Case(NamedTuple):
    usual: int
    unit: str
    write: Callable[[int], bytes]
    read: Callable[[bytes], object] = hormiga.read


CASES = {
    "Stops, CSV": Case(1000, "stops", lambda count: write_csv(stops(count))),
    "Stops, xlsx": Case(1000, "stops", lambda count: xlsx(stops(count))),
    "Stops, ods": Case(1000, "stops", lambda count: ods(stops(count))),
    "GeoJSON": Case(1000, "stops", geojson),
    "KML": Case(1000, "stops", kml),
    "GPX": Case(1000, "stops", gpx),
    "Matrix, CSV": Case(100_000, "cells", lambda cells: write_csv(matrix(cells))),
    "Matrix, xlsx": Case(100_000, "cells", lambda cells: xlsx(matrix(cells))),
    "Matrix, TSPLIB": Case(100_000, "cells", explicit),
    "Matrix, JSON": Case(100_000, "cells", lambda cells: documents.write_problem(hormiga.read(explicit(cells)))),
    "VRPLIB": Case(1000, "stops", vrplib),
    "Solomon": Case(1000, "stops", solomon),
    "VROOM": Case(1000, "stops", vroom),
    "Instance JSON": Case(1000, "stops", lambda count: documents.write_problem(hormiga.read(write_csv(stops(count))))),
    "Stops and their plan, CSV": Case(1000, "stops", plan, lambda data: documents.read_plan(hormiga.read(data), data)),
    "Courses with requisites in words": Case(200, "courses", courses),
    "Courses, JSON": Case(200, "courses", lambda count: documents.write_problem(hormiga.read(courses(count)))),
    "Address book": Case(1000, "addresses", book, lambda data: AddressBook(address_book.read(data))),
    "Street map, pbf": Case(1000, "junctions", pbf, town),
    "Street map, XML": Case(1000, "junctions", osm_xml, town),
    "Stored town": Case(1000, "junctions", town_file, town),
}


def megabytes(figure: str) -> float:
    return int(re.findall(rf"{figure}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def measure(name: str, paths: Sequence[Path]) -> list[str]:
    """In a new process. Memory is the most that it has held, the file included, above what it held once warm."""
    first, *files = paths
    CASES[name].read(first.read_bytes())
    figures, warm = [], megabytes("VmRSS")
    for path in files:
        began = time.process_time()
        CASES[name].read(path.read_bytes())
        figures += [f"{time.process_time() - began:.2f}", f"{megabytes('VmHWM') - warm:.0f}"]
    return figures


def row(name: str) -> str:
    case = CASES[name]
    with tempfile.TemporaryDirectory() as folder, get_context("spawn").Pool(1) as pool:
        paths = {size: Path(folder, str(size)) for size in (WARM_UP, case.usual, 10 * case.usual)}
        for size, path in paths.items():
            path.write_bytes(case.write(size))
        figures = pool.apply(measure, (name, list(paths.values())))
    print(line := f"| {name} | {case.usual:,} {case.unit} | {' | '.join(figures)} |", flush=True)
    return line + "\n"


def main(*words: str) -> None:
    rows = [row(name) for name in CASES if not words or any(word in name for word in words)]
    if not words:
        page = re.sub(r"(?m)^\| Reader \|.*\n(\|.*\n)*", HEADER + "".join(rows), PAGE.read_text(encoding="utf-8"))
        PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
