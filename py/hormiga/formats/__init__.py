"""Files in and out. A format is recognised by its content, and its module is imported only when it is tried."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from hormiga.formats.source import Source
from hormiga.text import InputError, Text

# Each offers `recognises(source)` and `read(source)`. The strictest come first, and the sheets last.
_READERS = (
    "instance",
    "vroom",
    "tsplib",
    "solomon",
    "cordeau",
    "dimacs",
    "bacp",
    "gbacp",
    "curricular_analytics",
    "courses_sheet",
    "stops_sheet",
)
_EXPORTS = {"routing": "route_exports", "curriculum": "curriculum_exports"}


def _module(name: str) -> Any:
    return import_module(f"{__name__}.{name}")


def _readers() -> Iterator[Any]:
    return (_module(name) for name in _READERS if find_spec(f"{__name__}.{name}"))


def read_problem(data: bytes, filename: str = "", **options: Any) -> Any:
    """The routing or curriculum problem in a file of any known format, with `options` applied."""
    source = Source(data, filename)
    reader = next((reader for reader in _readers() if reader.recognises(source)), None)
    if reader is None:
        raise InputError(_why_unknown(source))
    problem = reader.read(source)
    if notes := [note for note in source.notes if note not in problem.notes]:
        problem = dataclasses.replace(problem, notes=(*notes, *problem.notes))
    options = {key: value for key, value in options.items() if value is not None}
    return import_module(f"hormiga.{problem.kind}.options").apply_options(problem, **options) if options else problem


def read_plan(problem: Any, data: bytes) -> Any:
    """The plan for `problem` in a result JSON, a project, a CVRPLIB solution or a TSPLIB tour."""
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
    export = _module(_EXPORTS[result.problem.kind]).write
    return bytes(export(result, format) if language == "en" else export(result, format, language))


def _why_unknown(source: Source) -> Text:
    if source.encoding is None:
        return Text(
            "This is neither a text file nor an xlsx workbook that can be read. Unpack it, or save it as CSV or xlsx.",
            "Esto no es un archivo de texto ni un libro xlsx legible. Descomprímalo, o guárdelo como CSV o xlsx.",
        )
    if not source.head:
        return Text("The file is empty. Choose another.", "El archivo está vacío. Elija otro.")
    if _module("plans").recognises(source):
        return Text(
            "This file holds a plan, not a problem. Open its instance first, then check the plan against it.",
            "Este archivo contiene un plan, no un problema. Abra primero su instancia y luego compruebe el plan.",
        )
    return Text(
        "The format was not recognised. Use a sheet whose header row has name, x, y (or lat, lon) for stops, or id, "
        "credits for courses; or a Hormiga JSON, Solomon, TSPLIB, VRPLIB, Cordeau, DIMACS, VROOM or BACP file.",
        "No se reconoció el formato. Use una hoja con los encabezados nombre, x, y (o lat, lon) para paradas, o id, "
        "créditos para asignaturas; o un archivo JSON de Hormiga, Solomon, TSPLIB, VRPLIB, Cordeau, DIMACS, VROOM o BACP.",
    )
