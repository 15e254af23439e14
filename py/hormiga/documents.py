"""Problems, plans and results of either kind, to and from bytes and JSON documents."""

from __future__ import annotations

import dataclasses
import json
import math
from collections.abc import Mapping

from hormiga.doubts import refuse_doubts
from hormiga.formats.parsing.records import Record, wrong
from hormiga.formats.parsing.source import Source
from hormiga.formats.readers import Reader, readers, why_unknown
from hormiga.kinds import KINDS, implied_by, kind_of
from hormiga.outcome import AnyOutcome, Plan, Problem
from hormiga.text import InputError, Json, Options, Text, localise

INSTANCE, PROJECT, RESULT = "hormiga-instance", "hormiga-project", "hormiga-result"

_A_PLAN = Text(
    "This file holds a plan, not a problem. Open its instance first, then check the plan against it.",
    "Este archivo contiene un plan, no un problema. Abra primero su instancia y luego compruebe el plan.",
)
_NO_PLAN = Text(
    "This is not a plan for this problem. Use a result JSON; for routes, a .sol file, a TSPLIB tour or a sheet "
    "with the columns route and name; for a curriculum, a sheet with id and term.",
    "Esto no es un plan para este problema. Use un resultado JSON; para rutas, un .sol, un tour de TSPLIB o "
    "una hoja con las columnas ruta y nombre; para un plan de estudios, una hoja con id y período.",
)


class _OwnFormat:
    """The reader of an instance document, and of the project file that wraps one."""

    @staticmethod
    def recognises(source: Source) -> bool:
        return isinstance(source.json, dict) and (is_instance(source.json) or source.json.get("format") == PROJECT)

    @staticmethod
    def read(source: Source) -> Problem:
        return from_dict(_unwrapped(source.json, "instance").fields)


def is_instance(document: Json) -> bool:
    if "format" in document:
        return bool(document["format"] == INSTANCE)
    return "routes" not in document and ("places" in document or "courses" in document)


def read_problem(data: bytes, filename: str = "", **options: object) -> Problem:
    """The problem in a file of any known format, with `options` applied."""
    source = Source(data, filename)
    options = {key: value for key, value in options.items() if value is not None}
    reader, own = reader_of(source, options)
    options.pop("locate", None)  # a service to the readers that want it, and no choice of the user's
    problem = reader.read(source, **own)
    if notes := [note for note in source.notes if note not in problem.notes]:
        problem = dataclasses.replace(problem, notes=(*notes, *problem.notes))
    if not options.keys() - {"strict"} and not isinstance(reader, _OwnFormat):
        problem = kind_of(problem).reviewed(problem)
    return with_options(problem, options, own)


def with_options(problem: Problem, options: Options, applied: Options | None = None) -> Problem:
    """The problem changed by `options`, but for those that its reader has `applied`. It keeps a record of them all."""
    options = {key: value for key, value in options.items() if value is not None}
    strict = options.pop("strict", False)
    if rest := {key: value for key, value in options.items() if key not in (applied or {})}:
        problem = kind_of(problem).with_options(problem, rest, options)
    if recorded := {key: _recorded(value) for key, value in options.items()}:
        problem = dataclasses.replace(problem, options={**problem.options, **recorded})
        problem = kind_of(problem).reviewed(problem)
    if strict:
        refuse_doubts(problem.notes)
    return problem


def reader_of(source: Source, options: Options) -> tuple[Reader, Options]:
    """The reader that recognises the file, and the options that are its own."""
    if _OwnFormat.recognises(source):
        return _OwnFormat(), {}
    from hormiga.formats.routing import plans

    if plans.recognises(source):
        raise InputError(_A_PLAN)
    for reader in readers():
        own = {key: options[key] for key in getattr(reader, "OPTIONS", ()) if key in options}
        if reader.recognises(source, **own):
            return reader, own
    raise InputError(why_unknown(source))


def _recorded(value: object) -> object:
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


def _unwrapped(document: object, part: str) -> Record:
    """A document or, if it is a project, that `part` of it."""
    record = Record(document)
    record.require_version()
    if record.get("format") == PROJECT:
        record = Record(record.get(part, {} if part == "result" else None), part)
        record.require_version()
    return record


def from_dict(document: Json) -> Problem:
    """The problem that an instance document describes."""
    record = Record(document)
    record.require_version()
    name = record.text("kind", implied_by(record.fields).name)
    if name not in KINDS:
        raise wrong("kind", name, '"routing" or "curriculum"', '"routing" o "curriculum"')
    problem: Problem = KINDS[name].from_dict({key: document[key] for key in document if key != "options"})
    return dataclasses.replace(problem, options=record.record("options").fields) if "options" in record else problem


def to_dict(problem: Problem) -> Json:
    """A problem's instance document. It is of version 1 unless its kind's fields say otherwise."""
    options = {"options": dict(problem.options)} if problem.options else {}  # a record only: they are already applied
    return {"format": INSTANCE, "version": 1, "kind": problem.kind, **kind_of(problem).to_dict(problem), **options}


def write_problem(problem: Problem) -> bytes:
    """The instance document, with a line for each place, vehicle type, course or matrix row, for people to edit."""
    entries = (f" {_compact(key)}: {_spread(value)}" for key, value in to_dict(problem).items())
    return ("{\n" + ",\n".join(entries) + "\n}\n").encode()


def _compact(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _spread(value: object) -> str:
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        return "[\n  " + ",\n  ".join(map(_compact, value)) + "\n ]"
    return _compact(value)


def read_plan(problem: Problem, data: bytes) -> Plan:
    """The plan for `problem` in a result JSON, a project, a CVRPLIB solution, a TSPLIB tour or a sheet."""
    source = Source(data)
    if source.json is not None:
        return plan_from_dict(problem, source.json)
    plan: Plan | None = kind_of(problem).read_plan(problem, source)
    if plan is None:
        raise InputError(_NO_PLAN)
    return plan


def plan_from_dict(problem: Problem, document: Json) -> Plan:
    """The plan in a result or a project, of which the `routes` or the `terms` are enough."""
    kind, record = kind_of(problem), _unwrapped(document, "result")
    if (field := kind.plan_field) not in record:
        en = f'The file has no "{field}", so it holds no plan for this problem. Choose a result of this instance.'
        raise InputError(Text(en, f'El archivo no tiene "{field}": no es un plan para este problema. Elija otro.'))
    return kind.plan_from_dict(problem, record.fields)


def result_document(outcome: AnyOutcome) -> Json:
    """The `hormiga-result` document, with its sentences still in both languages."""
    problem = outcome.problem
    columns = [fate.to_dict() for fate in kind_of(problem).fates(problem)]
    return {
        "format": RESULT,
        "version": 1,
        "kind": problem.kind,
        "status": outcome.status,
        "cost": outcome.cost,
        "method": outcome.method,
        "preset": outcome.preset,
        "parameters": dict(outcome.parameters),
        "seed": int(outcome.seed),
        "seconds": round(outcome.seconds, 3),
        "iterations": outcome.iterations,
        "bound": outcome.bound,
        "options": dict(problem.options),
        **kind_of(problem).result_fields(outcome),
        **({"columns": columns} if columns else {}),
        "messages": list(outcome.messages),
    }


def published(outcome: AnyOutcome, language: str = "en") -> Json:
    """The result document as users get it: in one language, with the reader's notes and a benchmark's gap."""
    from hormiga import catalogue

    document = result_document(outcome)
    document["messages"] += [note for note in outcome.problem.notes if note not in outcome.messages]
    return localise(document, language) | catalogue.result_fields(outcome.problem, outcome.report)


def write(outcome: AnyOutcome, format: str, language: str = "en") -> bytes:
    """A result as "json", or in one of its kind's `exports`."""
    if format == "json":
        return (json.dumps(published(outcome, language), ensure_ascii=False, allow_nan=False, indent=1) + "\n").encode()
    return kind_of(outcome.problem).export(outcome, format, language)
