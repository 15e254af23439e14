"""The `hormiga-instance` document, of either kind, and the `hormiga-project` file that wraps one."""

from __future__ import annotations

import dataclasses
import json
from importlib import import_module
from typing import Any

from hormiga.formats.parsing.records import VERSION, Record, wrong
from hormiga.formats.parsing.source import Source

INSTANCE, PROJECT = "hormiga-instance", "hormiga-project"
_KINDS = {"routing": "hormiga.formats.routing.routing_json", "curriculum": "hormiga.formats.curriculum.curriculum_json"}


def recognises(source: Source) -> bool:
    document = source.json
    if not isinstance(document, dict):
        return False
    if "format" in document:
        return document["format"] in (INSTANCE, PROJECT)
    return "places" in document or "courses" in document


def read(source: Source) -> Any:
    document = source.json
    if document.get("format") == PROJECT:
        Record(document).require_version()
        document = Record(document.get("instance"), "instance").fields
    return from_dict(document)


def from_dict(document: Any) -> Any:
    """The problem that an instance document describes."""
    record = Record(document)
    record.require_version()
    kind = record.text("kind", "curriculum" if "courses" in record else "routing")
    if kind not in _KINDS:
        raise wrong("kind", kind, '"routing" or "curriculum"', '"routing" o "curriculum"')
    problem = import_module(_KINDS[kind]).from_dict({key: document[key] for key in document if key != "options"})
    return dataclasses.replace(problem, options=record.record("options").fields) if "options" in record else problem


def to_dict(problem: Any) -> dict[str, Any]:
    """A problem's instance document."""
    fields = import_module(_KINDS[problem.kind]).to_dict(problem)
    options = {"options": dict(problem.options)} if problem.options else {}  # a record only: they are already applied
    return {"format": INSTANCE, "version": VERSION, "kind": problem.kind, **fields, **options}


def write(problem: Any) -> bytes:
    """The document with a line for each place, vehicle type, course or matrix row, so that people can edit it."""
    entries = (f" {_compact(key)}: {_spread(value)}" for key, value in to_dict(problem).items())
    return ("{\n" + ",\n".join(entries) + "\n}\n").encode()


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _spread(value: Any) -> str:
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        return "[\n  " + ",\n  ".join(map(_compact, value)) + "\n ]"
    return _compact(value)
