"""Run inside Pyodide as `gallery.py FOLDER [MAP TOWN]`: prepares a folder of instances for the page.

It lists the files in gallery.json, unless the folder brings its own list, and writes first.json, the example that is
drawn before Python has loaded. A file that the page could not open fails the build.

The site's own town, and each that an example names under `streets`, goes into towns/ ready for use: `ID.town` is its
stored form and `ID.json` its drawing, and index.json lists them as the page's storage does.
"""

from __future__ import annotations

import dataclasses
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hormiga import documents
from hormiga.kinds import ROUTING
from hormiga.maps import Surroundings
from hormiga.outcome import Problem
from hormiga.page import plan_of
from hormiga.page.problems import showcase
from hormiga.page.replies import plain
from hormiga.page.streets import drawn
from hormiga.routing.check import check
from hormiga.routing.roads.shapes import shapes_for
from hormiga.streets import stored
from hormiga.streets.mapfile import MapFile
from hormiga.streets.steps import finish
from hormiga.text import InputError, Json

OWN_FILES = ("gallery.json", "first.json", "catalogue.json")
NOT_INSTANCES = (".sol", ".tour", ".md", ".pdf", ".png", ".jpg", ".svg")
NOT_INSTANCE_NAMES = ("readme", "license", "licence", "copying")
MAP_ENDING = re.compile(r"(\.osm)?\.(pbf|osm|town)$|\.osm\.(gz|bz2|xml)$", re.IGNORECASE)


def instance_files(folder: Path) -> Iterator[str]:
    for path in sorted(folder.rglob("*")):
        is_other = path.suffix.lower() in NOT_INSTANCES or path.stem.lower() in NOT_INSTANCE_NAMES
        if path.is_file() and path.name not in OWN_FILES and not is_other and not MAP_ENDING.search(path.name):
            yield path.relative_to(folder).as_posix()


def listed(folder: Path) -> list[dict[str, Any]]:
    if not (folder / "gallery.json").exists():
        return [{"file": file} for file in instance_files(folder)]
    try:
        entries = json.loads((folder / "gallery.json").read_bytes())
        return [{**entry, "file": str(entry["file"]), "options": {**entry.get("options", {})}} for entry in entries]
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        sys.exit(f'gallery.json must be a list such as [{{"file": "north.csv", "title": "North"}}] ({error!r}).')


def add_town(folder: Path, source: Path, name: str = "", part: str = "", example: bool = False) -> Path:
    """Gives the stored town's file. An `example`'s town is never used for a user's own stops."""
    index = folder / "towns" / "index.json"
    towns = json.loads(index.read_bytes())
    target = index.with_name(f"{len(towns)}.town")
    try:
        with source.open("rb") as file, target.open("wb") as output:
            town = finish(MapFile(file, name or MAP_ENDING.sub("", source.name)).town(part))
            finish(town.network("car"))
            stored.dump(town, output)
    except InputError as error:
        sys.exit(f"{source.name}: {error}")
    target.with_suffix(".json").write_text(json.dumps(plain(drawn(town), "en")[0]), encoding="utf-8")
    about = {"id": target.stem, "name": town.name, "part": part, "box": town.box, "modes": list(town.networks)}
    extra = {"invented": town.is_invented, "bytes": target.stat().st_size, "example": example}
    index.write_text(json.dumps([*towns, about | extra]), "utf-8")
    return target


def inside(folder: Path, file: str) -> Path:
    if not (folder / file).is_file() or not (folder / file).resolve().is_relative_to(folder.resolve()):
        sys.exit(f"gallery.json lists {file}, which is not in its folder. Correct the name, or add the file.")
    return folder / file


def read(path: Path, options: Json, town: Path | None) -> Problem:
    if town is None:
        return documents.read_problem(path.read_bytes(), path.name, **options)
    with town.open("rb") as file:
        around = Surroundings(file, "", None, None, None)
        problem = documents.read_problem(path.read_bytes(), path.name, **options, locate=around.locate)
        return around.measured(ROUTING.require(problem))


def completed(folder: Path, entry: Json, own_town: Path | None) -> tuple[Json, Problem]:
    """An entry with the kind and the title that its file gives it. One that needs a map becomes instance JSON."""
    entry = {"title": Path(entry["file"]).stem, **entry}
    path, options, town = inside(folder, entry["file"]), entry.get("options") or {}, None
    if streets := entry.pop("streets", None):
        town = add_town(folder, inside(folder, str(streets)), str(entry.pop("map_name", "")), example=True)
    try:
        try:
            problem = read(path, options, town)
        except InputError:
            if town or not own_town:
                raise
            problem = read(path, options, town := own_town)  # it may have only addresses
    except InputError as error:
        advice = "Mend the file, take it out of the folder, or list the others in a gallery.json."
        sys.exit(f"{entry['file']}: {error}\n{advice}")
    if town:
        problem = dataclasses.replace(problem, name=str(entry.pop("name", problem.name)))
        entry |= {"file": f"{entry['file']}.json", "options": {}}
        (folder / entry["file"]).write_bytes(documents.write_problem(problem))
    return entry | {"kind": problem.kind}, problem


def first_example(folder: Path, entry: Json, problem: Problem) -> str:
    """With its routes along the streets, if it has any."""
    first = json.loads(showcase((folder / entry["file"]).read_bytes(), entry["file"], entry.get("options")))
    if "map" in first["instance"].get("roads", {}) and first["result"].get("routes"):
        routing = ROUTING.require(problem)
        shapes = shapes_for(routing, check(routing, plan_of(routing, first["result"])).routes)
        first["instance"]["roads"]["legs"] = [leg.record(path) for leg, path in shapes.items()]
    return json.dumps(first, separators=(",", ":"))


def main(folder: Path, streets: str = "", part: str = "") -> None:
    wanted = listed(folder)
    if not wanted:
        sys.exit("The folder holds no instance. Put at least one there.")
    (folder / "towns").mkdir(exist_ok=True)
    (folder / "towns" / "index.json").write_text("[]", encoding="utf-8")
    own_town = add_town(folder, Path(streets), part=part) if streets else None
    examples = [completed(folder, entry, own_town) for entry in wanted]
    (folder / "gallery.json").write_text(json.dumps([entry for entry, _ in examples]), encoding="utf-8")
    (folder / "first.json").write_text(first_example(folder, *examples[0]), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
