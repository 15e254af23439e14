"""Run inside Pyodide as `gallery.py FOLDER`: prepares a folder of instances for the page.

It lists the files in gallery.json, unless the folder brings its own list, and writes first.json, the example that is
drawn before Python has loaded. A file that the page could not open fails the build.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hormiga import documents
from hormiga.page.problems import showcase
from hormiga.text import InputError

OWN_FILES = ("gallery.json", "first.json", "catalogue.json")
NOT_INSTANCES = (".sol", ".tour", ".md", ".pdf", ".png", ".jpg", ".svg")
NOT_INSTANCE_NAMES = ("readme", "license", "licence", "copying")


def instance_files(folder: Path) -> Iterator[str]:
    for path in sorted(folder.rglob("*")):
        is_other = path.suffix.lower() in NOT_INSTANCES or path.stem.lower() in NOT_INSTANCE_NAMES
        if path.is_file() and path.name not in OWN_FILES and not is_other:
            yield path.relative_to(folder).as_posix()


def listed(folder: Path) -> list[dict[str, Any]]:
    if not (folder / "gallery.json").exists():
        return [{"file": file} for file in instance_files(folder)]
    try:
        entries = json.loads((folder / "gallery.json").read_bytes())
        return [{**entry, "file": str(entry["file"]), "options": {**entry.get("options", {})}} for entry in entries]
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        sys.exit(f'gallery.json must be a list such as [{{"file": "north.csv", "title": "North"}}] ({error!r}).')


def completed(folder: Path, entry: dict[str, Any]) -> dict[str, Any]:
    """An entry with the kind and the title that its file gives it."""
    file = entry["file"]
    if not (folder / file).is_file() or not (folder / file).resolve().is_relative_to(folder.resolve()):
        sys.exit(f"gallery.json lists {file}, which is not in its folder. Correct the name, or add the file.")
    try:
        problem = documents.read_problem((folder / file).read_bytes(), Path(file).name, **entry.get("options") or {})
    except InputError as error:
        sys.exit(f"{file}: {error}\nMend the file, take it out of the folder, or list the others in a gallery.json.")
    return {"title": Path(file).stem, **entry, "kind": problem.kind}


def main(folder: Path) -> None:
    entries = [completed(folder, entry) for entry in listed(folder)]
    if not entries:
        sys.exit("The folder holds no instance. Put at least one there.")
    (folder / "gallery.json").write_text(json.dumps(entries), encoding="utf-8")
    file, options = entries[0]["file"], entries[0].get("options")
    (folder / "first.json").write_text(showcase((folder / file).read_bytes(), file, options), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
