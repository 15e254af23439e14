"""The figures of docs/streets.md, measured in Chromium: `python -m benchmarks.streets STREETS_FOLDER [PART...]`.

The folder holds NAME.osm.pbf and NAME.reference.json, which has some `points` and OSRM's `distances` and `durations`.
The parts are accuracy, speed and country. Generated maps are kept in the system's temporary folder.
"""

from __future__ import annotations

import json
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from benchmarks import street_maps
from benchmarks.street_maps import Grid
from playwright.sync_api import sync_playwright
from sitebuild import runtime, tools
from sitebuild.browsers import launch_chromium
from sitebuild.server import serving

import hormiga
from hormiga.arrays import Floats
from hormiga.routing.metric import METRICS

STOPS = 200
ITERATIONS = 150
CAPACITIES = (60, 20, 10)  # stops to a van: one tour, three and six
MAPS = {
    "city": [Grid("Aldea", (-57.6, -25.3), 200, 12)],
    "grid": [Grid("Aldea", (-57.6, -25.3), 300)],
    "country": [Grid("Aldea", (-57.6, -25.3), 200, 12), *[Grid("Lejana", (-56, -24), 100, 12, 1 << 34)] * 56],
}

# Opens a map in a new worker and gets a table; then does the same from the stored town, in another new worker.
_MEASURE = """async ({ town, instance }) => {
  const started = async () => {
    const worker = new Worker("web/runtime/worker.js", { type: "module" });
    const next = (wanted) => new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => ({ [wanted]: resolve, failed: () => reject(data.cause) })[data.type]?.(data);
    });
    await next("ready");
    const call = async (name, args = {}, blob) => {
      worker.postMessage({ id: 1, blob, request: JSON.stringify({ name: `streets.${name}`, args }) });
      const { reply, memory } = await next("reply");
      const { value, error } = JSON.parse(reply);
      if (error) throw new Error(error.detail ?? error.message);
      call.memory = memory;
      return value;
    };
    call.job = async (name, args) => {
      await call(name, args);
      for (;;) {
        const { done, value } = await call("step");
        if (done) return value;
      }
    };
    await call("about");
    return Object.assign(call, { end: () => worker.terminate() });
  };
  const timed = async (call, blob) => {
    const start = performance.now();
    await call("choose", { name: "map", given: true }, blob);
    await call.job("read", { town });
    const measured = await call.job("tables", { instance });
    return { seconds: (performance.now() - start) / 1000, measured, memory: call.memory };
  };
  const first = await started();
  const fresh = await timed(first, document.querySelector("input").files[0]);
  const [size, chunks] = [await first("save"), []];
  for (let chunk; (chunk = await first("saved")); ) chunks.push(Uint8Array.fromBase64(chunk));
  const memory = first.memory;
  first.end();
  const second = await started();
  const stored = await timed(second, new Blob(chunks));
  second.end();
  return JSON.stringify({ ...fresh, memory, size, again: stored.seconds });
}"""

Measure = Callable[[Path, Floats, str], dict[str, Any]]


@contextmanager
def browser() -> Iterator[Measure]:
    with tempfile.TemporaryDirectory(prefix="hormiga-benchmark-") as scratch:
        site = Path(scratch)
        runtime.assemble(site / "runtime")
        shutil.copytree(tools.ROOT / "web", site / "web")
        (site / "index.html").write_text('<!doctype html><html lang="en"><title>Streets</title><input type="file">')
        with serving(site) as url, sync_playwright() as playwright:
            page = launch_chromium(playwright).new_page()

            def measure(path: Path, points: Floats, town: str) -> dict[str, Any]:
                page.goto(url)
                page.set_input_files("input", path)
                instance = {"places": [{"lon": lon, "lat": lat} for lon, lat in points.tolist()]}
                return json.loads(page.evaluate(_MEASURE, {"town": town, "instance": instance}))

            yield measure


def driven(table: Floats, capacity: int, *truths: Floats) -> list[float]:
    """The plan that is made on `table`, added up on each of the `truths`."""
    places = [{"depot": True}, *[{"demand": 1}] * (len(table) - 1)]
    problem = hormiga.read({"places": places, "distances": table, "fleet": [{"capacity": capacity}]})
    result = hormiga.solve(problem, iterations=ITERATIONS)
    legs = [
        leg for route in result.to_dict()["routes"] for leg in pairwise([0, *(s["index"] for s in route["stops"]), 0])
    ]
    return [float(sum(truth[leg] for leg in legs)) for truth in truths]


def accuracy(measure: Measure, folder: Path) -> None:
    print("| Town | Distance | Time | Plans on our table | On straight lines | Pace | Far pace |\n" + "|---" * 7 + "|")
    for file in sorted(folder.glob("*.reference.json")):
        name, reference = file.name.partition(".")[0], json.loads(file.read_bytes())
        points, km, minutes = (
            np.array(reference["points"]),
            *(np.array(reference[key]) / unit for key, unit in (("distances", 1000), ("durations", 60))),
        )
        ours = measure(folder / f"{name}.osm.pbf", points, "")["measured"]
        errors = [
            np.median(abs(np.array(ours[key])[km > 0] / truth[km > 0] - 1))
            for key, truth in (("distances", km), ("durations", minutes))
        ]
        straight = METRICS["great-circle"](points[:, None], points)
        best, own, (rough, flown, taken) = (
            np.array([driven(table, capacity, km, straight, minutes) for capacity in CAPACITIES]).T
            for table in (km, np.array(ours["distances"]), straight)
        )
        worst = [(plans / best[0] - 1).max() for plans in (own[0], rough)]
        print(
            f"| {name} |",
            *(f"{share:.1%} |" for share in (*errors, *worst)),
            *(f"{60 * a.sum() / b.sum():.0f} |" for a, b in ((flown, taken), (straight, minutes))),
        )


def generated(name: str) -> Path:
    path = Path(tempfile.gettempdir(), f"hormiga-{name}.osm.pbf")
    if not path.exists():
        with open(draft := path.with_suffix(".part"), "wb") as file:
            street_maps.write(file, MAPS[name])
        draft.replace(path)
    return path


def timings(measure: Measure, names: list[str]) -> None:
    print("\n| Map | MB | Junctions | To a table, s | Once stored, s | Stored, MB | Memory, MB |\n|" + "---|" * 7)
    for name in names:
        path, town = generated(name), MAPS[name][0]
        points = town.points(np.random.default_rng(0).uniform(0, town.side - 1, (STOPS, 2)))
        got = measure(path, points, town.name if len(MAPS[name]) > 1 else "")
        seconds, sizes = (f"{got[key]:.1f}" for key in ("seconds", "again")), (got["size"], got["memory"])
        cells = (
            name,
            f"{path.stat().st_size / 1e6:.1f}",
            town.side**2,
            *seconds,
            *(round(size / 1e6) for size in sizes),
        )
        print("|", " | ".join(map(str, cells)), "|", flush=True)


def main(folder: str, *parts: str) -> None:
    parts = parts or ("accuracy", "speed", "country")
    with browser() as measure:
        if "accuracy" in parts:
            accuracy(measure, Path(folder))
        if names := ["city", "grid"] * ("speed" in parts) + ["country"] * ("country" in parts):
            timings(measure, names)


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
