"""Files in and out. A format is recognised by its content, and its module is imported only when it is tried."""

from __future__ import annotations

import dataclasses
import json
import math
import re
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from hormiga.formats.parsing.source import Source
from hormiga.text import InputError, Text

# Each offers `recognises(source)` and `read(source)`, which also get the options that it lists in `OPTIONS`.
# The strictest come first, and the sheets last.
_READERS = (
    "instance",
    "routing.benchmarks.vroom",
    "routing.benchmarks.tsplib",
    "routing.benchmarks.solomon",
    "routing.benchmarks.cordeau",
    "routing.benchmarks.dimacs",
    "curriculum.bacp",
    "curriculum.gbacp",
    "curriculum.curricular_analytics",
    "curriculum.courses_sheet",
    "routing.sheets.stops_sheet",
)
_ATTACHED = ("distances", "durations", "fleet")  # options whose value is a further file
_A_PLAN = Text(
    "This file holds a plan, not a problem. Open its instance first, then check the plan against it.",
    "Este archivo contiene un plan, no un problema. Abra primero su instancia y luego compruebe el plan.",
)
_EXPORTS = {"routing": "routing.exports.route_exports", "curriculum": "curriculum.curriculum_exports"}


def _module(name: str) -> Any:
    return import_module(f"{__name__}.{name}")


def read_problem(data: bytes, filename: str = "", **options: Any) -> Any:
    """The routing or curriculum problem in a file of any known format, with `options` applied."""
    source = Source(data, filename)
    options = {key: value for key, value in options.items() if value is not None}
    reader, own = reader_of(source, options)
    problem = reader.read(source, **own)
    if notes := [note for note in source.notes if note not in problem.notes]:
        problem = dataclasses.replace(problem, notes=(*notes, *problem.notes))
    if not options:
        return problem
    rest = {key: value for key, value in options.items() if key not in own}
    if problem.kind == "routing" and (files := {key: rest.pop(key) for key in _ATTACHED if key in rest}):
        rest.pop("decimal", None)
        problem = _module("routing.sheets.attachments").attach(problem, **files, decimal=options.get("decimal"))
    if rest:
        problem = import_module(f"hormiga.{problem.kind}.options").apply_options(problem, **rest)
    return dataclasses.replace(problem, options={**problem.options, **_recorded(options)})


def reader_of(source: Source, options: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    """The module that recognises the file, and the options that are its own."""
    if _module("plans").recognises(source):
        raise InputError(_A_PLAN)
    for reader in map(_module, _READERS):
        own = {key: options[key] for key in getattr(reader, "OPTIONS", ()) if key in options}
        if reader.recognises(source, **own):
            return reader, own
    raise InputError(_why_unknown(source))


def _recorded(value: Any) -> Any:
    """An option as a result's JSON holds it. Of a file, only the fact that one was given is kept."""
    if isinstance(value, bytes):
        return True
    if isinstance(value, Mapping):
        return {str(key): _recorded(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        return [_recorded(item) for item in value]
    value = value.tolist() if hasattr(value, "tolist") else value
    is_plain = isinstance(value, str | int | list | None) or (isinstance(value, float) and math.isfinite(value))
    return value if is_plain else str(value)


def read_plan(problem: Any, data: bytes) -> Any:
    """The plan for `problem` in a result JSON, a project, a CVRPLIB solution, a TSPLIB tour or a sheet."""
    return _module("plans").read(problem, Source(data))


def write_problem(problem: Any) -> bytes:
    """The `hormiga-instance` document, from which `read_problem` restores the problem without loss."""
    return bytes(_module("instance").write(problem))


def write(result: Any, format: str, language: str = "en") -> bytes:
    """A result as "json", "sol", "csv", "xlsx", "geojson" or "html"."""
    if format == "json":
        return (json.dumps(result.to_dict(language), ensure_ascii=False, allow_nan=False, indent=1) + "\n").encode()
    if format == "sol":
        return bytes(_module("plans").write_solution(result))
    return bytes(_module(_EXPORTS[result.problem.kind]).write(result, format, language))


def _why_unknown(source: Source) -> Text:
    if source.encoding is None:
        return Text(
            "This is neither a text file nor an xlsx workbook that can be read. Unpack it, or save it as CSV or xlsx.",
            "Esto no es un archivo de texto ni un libro xlsx legible. Descomprímalo, o guárdelo como CSV o xlsx.",
        )
    if re.match(r"(?:```|//|/\*).*\n\s*+\{", source.head):
        return Text(
            "Line 1: JSON cannot have a comment or a ``` mark around it. Keep only what is between { and }.",
            "Línea 1: el JSON no admite comentarios ni marcas ``` alrededor. Deje solo lo que va entre { y }.",
        )
    if not source.head:
        return Text("The file is empty. Choose another.", "El archivo está vacío. Elija otro.")
    return Text(
        "The format was not recognised. Use a sheet whose header row has name, x, y (or lat, lon) for stops, or id, "
        "credits for courses; or a Hormiga JSON, Solomon, TSPLIB, VRPLIB, Cordeau, DIMACS, VROOM or BACP file.",
        "No se reconoció el formato. Use una hoja con los encabezados nombre, x, y (o lat, lon) para paradas, o id, "
        "créditos para asignaturas; o un archivo Hormiga JSON, Solomon, TSPLIB, VRPLIB, Cordeau, DIMACS, VROOM o BACP.",
    )
