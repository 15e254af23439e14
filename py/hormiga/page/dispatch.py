"""A dispatcher's work on the page: templates, sheets, and the files that add to the stops."""

from __future__ import annotations

import base64
from contextlib import suppress

from hormiga import documents
from hormiga.formats import templates
from hormiga.formats.parsing.source import Source
from hormiga.formats.routing.sheets import attachments
from hormiga.formats.routing.sheets.fleet_sheet import is_fleet
from hormiga.formats.tables.sheets import read_sheets
from hormiga.page import instance_of, routing_of
from hormiga.page.board import reviewed
from hormiga.page.importing import inspect, mend
from hormiga.text import InputError, Json


def template(name: str, language: str = "en") -> bytes:
    return templates.template(name, language)


def attach(instance: Json, kind: str, data: str) -> Json:
    """The instance with a file of "distances", "durations" or "fleet"."""
    file: Json = {kind: base64.b64decode(data)}
    return instance_of(reviewed(attachments.attach(routing_of(instance), **file)))


def identify(instance: Json, data: str) -> list[str]:
    """What a file that is no problem could add to this one: "plan", "distances", "durations" or "fleet"."""
    problem, file = routing_of(instance), base64.b64decode(data)
    readers = {
        ("plan",): lambda: documents.read_plan(problem, file),
        ("distances", "durations"): lambda: attachments.attach(problem, distances=file),
        ("fleet",): lambda: is_fleet(read_sheets(Source(file))),
    }
    for kinds, reader in readers.items():
        with suppress(InputError):
            if reader():
                return list(kinds)
    return []


CALLS = (template, inspect, mend, attach, identify)
