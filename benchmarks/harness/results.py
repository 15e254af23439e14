"""The results: one CSV file per solver, with a row per instance, time limit and seed."""

from __future__ import annotations

import csv
import os
import platform
import re
from contextlib import suppress
from pathlib import Path

from sitebuild import tools

FOLDER = tools.ROOT / "benchmarks" / "results"
MOMENTS = (0.2, 0.5, 1, 2, 3, 5, 7, 10, 20, 30, 45, 60)
COLUMNS = (
    *("instance", "limit", "seed", "status"),
    "cost",  # the checker's
    *("gap", "vehicles"),
    *("served", "priority"),  # the number of stops and their priority, where some may be left out
    *("first", "reached", "wall"),  # seconds to the first plan, to matching the reference, and to the end
    "megabytes",  # the worker's heap
    "curve",  # the solver's own best cost at each of MOMENTS
)

Row = dict[str, str]
Key = tuple[str, float, int]


def read(folder: Path, solver: str) -> dict[Key, Row]:
    path = folder / f"{solver}.csv"
    if not path.exists():
        return {}
    with path.open(encoding="utf-8", newline="") as file:
        return {_key(row): dict.fromkeys(COLUMNS, "") | row for row in csv.DictReader(file)}


def _key(row: Row) -> Key:
    return row["instance"], float(row["limit"]), int(row["seed"])


def update(folder: Path, solver: str, add: Row | None = None, drop: frozenset[Key] = frozenset()) -> None:
    """Replaces the solver's file in one step, so that an interruption loses nothing."""
    folder.mkdir(parents=True, exist_ok=True)
    with tools.lock("results"):
        rows = {key: row for key, row in read(folder, solver).items() if key not in drop}
        if add:
            rows[_key(add)] = add
        draft = folder / f".{solver}.csv"
        with draft.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows[key] for key in sorted(rows))
        draft.replace(folder / f"{solver}.csv")


def sampled(improvements: list[tuple[float, float]], limit: float) -> str:
    """The `curve` column, from (seconds, cost) pairs. What arrives after the limit counts as at the limit."""
    moments = [moment for moment in MOMENTS if moment <= limit]
    costs = ([cost for at, cost in improvements if min(at, limit) <= moment] for moment in moments)
    return " ".join(f"{min(found):.7g}" if found else "-" for found in costs)


def hardware() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError, IndexError):
        processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}."


def describe_machine(folder: Path, software: str = "") -> None:
    """Notes this machine in `folder`, and refuses another's folder: timed runs compare only on one machine."""
    path, here = folder / "machine.txt", hardware()
    known = path.read_text(encoding="utf-8").strip() if path.exists() else ""
    if known and not known.startswith(here):
        raise tools.BuildError(
            f"{folder} holds runs from another machine: {known}\nThis one is {here} Give --results a new folder."
        )
    if software or not known:
        folder.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{here} {software}".strip() + "\n", encoding="utf-8")
