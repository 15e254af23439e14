"""Opening a project file: an instance, with the settings and the plan that were saved beside it."""

from __future__ import annotations

import base64

from hormiga.formats.parsing.records import Record
from hormiga.formats.parsing.source import Source
from hormiga.page import plans, problems
from hormiga.text import InputError, Json


def open_file(data: str, options: Json | None = None) -> Json:
    """Reads a project, given as base64. A plan that cannot be read is left out, and `fault` says why."""
    work = problems.open_file(data, options=options)
    project = Record(Source(base64.b64decode(data)).json)
    work |= {"settings": project.record("settings").fields, "history": project.items("history"), "result": None}
    try:
        result = project.record("result").fields
        if result.get("routes") or result.get("terms"):
            work["result"] = plans.check(work["instance"], result)
    except InputError as error:
        work["fault"] = error.message
    return work


CALLS = {"open": open_file}
