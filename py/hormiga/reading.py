"""A problem read from all that a user gives: a file or a program's data, options, further files and a street map."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import cast

import numpy as np

from hormiga import documents
from hormiga.files import Data, contents, is_file, named, path_of, seekable
from hormiga.formats.parsing.records import Record
from hormiga.formats.parsing.source import Source
from hormiga.kinds import ATTACHMENTS, ROUTING, kind_of
from hormiga.outcome import Plan, Problem
from hormiga.text import InputError, Json, Options, Text, about

MAP_OPTIONS = ("streets", "address_book", "town", "geocoder")
FILE_OPTIONS = (*ATTACHMENTS, "streets", "address_book")  # the options whose value is a file

Watch = Callable[[float], object]  # is told what share of a long step is done


@dataclasses.dataclass(frozen=True)
class Loaded:
    """A problem's data, at hand to be read more than once, as a pipe or an open file cannot be."""

    data: bytes | Json  # an instance document keeps its matrices as arrays
    path: Path | None = None


def load(value: object) -> Loaded:
    if isinstance(value, Loaded):
        return value
    if not is_file(value):
        from hormiga.formats.objects import as_document

        value = list(value) if isinstance(value, Iterator) else value
        if (document := as_document(value)) is not None:
            is_own = documents.is_instance(document)
            return Loaded(document if is_own else json.dumps(document, default=lambda array: array.tolist()).encode())
    return Loaded(contents(value), path_of(value))


def read_problem(file: Data | Loaded, options: Options, watch: Watch | None = None) -> Problem:
    """The problem records further files by name, without their folders. An error in one of them names it."""
    if is_file(options.get("columns")):
        options = {**options, "columns": saved_columns(options["columns"])}
    _require_well_formed(options)
    loaded = load(file)
    paths = {name: path for name in FILE_OPTIONS if (path := path_of(options.get(name)))}
    try:
        problem = _read_on_map(loaded, options, watch) if uses_map(options) else _read(loaded, options)
    except InputError as error:
        raise (named(error, paths.get(error.option, error.option)) if error.option else error) from None
    return _recording(problem, {name: path.name for name, path in paths.items()})


def uses_map(options: Options) -> bool:
    return any(options.get(name) is not None for name in MAP_OPTIONS)


def with_contents(options: Options) -> Json:
    """`options`, with the contents of each sheet that they name in place of its path."""
    given = dict(options)
    for name in ATTACHMENTS:
        if given.get(name) is not None:
            with about(name):
                given[name] = contents(given[name])
    return given


def saved_columns(file: object) -> Json:
    """The `columns` option in a JSON file: a mapping that the page saved, or the result of a solve that used one."""
    try:
        with about("columns"):
            saved = Source(contents(file)).json
            if isinstance(saved, dict) and saved.get("format") == documents.RESULT:
                saved = Record(saved).record("options").get("columns", {})
            _require_mapping(saved)
    except InputError as error:
        raise named(error, path_of(file) or "columns") from None
    return dict(saved)


def _read(loaded: Loaded, options: Options, locate: object = None) -> Problem:
    given = {name: value for name, value in with_contents(options).items() if name not in MAP_OPTIONS}
    if isinstance(loaded.data, bytes):
        return documents.read_problem(loaded.data, loaded.path.name if loaded.path else "", **given, locate=locate)
    return documents.with_options(documents.from_dict(loaded.data), given)


def _read_on_map(loaded: Loaded, options: Options, watch: Watch | None) -> Problem:
    """The geocoder is not recorded, so that checking a result never sends its addresses anywhere."""
    from hormiga.maps import Surroundings

    streets, book, town, geocoder = map(options.get, MAP_OPTIONS)
    with ExitStack() as stack:
        with about("streets"):
            file = None if streets is None else stack.enter_context(seekable(streets))
        with about("address_book"):
            book = None if book is None else contents(book)
        surroundings = Surroundings(file, (path_of(streets) or Path()).name, town, book, geocoder, watch)
        problem = ROUTING.require(_read(loaded, options, surroundings.locate))
        problem = surroundings.measured(problem, has_speed=options.get("speed") is not None)
    recorded = {"streets": file is not None, "address_book": book is not None, "town": town and str(town)}
    return _recording(problem, {name: value for name, value in recorded.items() if value})


def _recording(problem: Problem, options: Options) -> Problem:
    return dataclasses.replace(problem, options={**problem.options, **options}) if options else problem


def _require_well_formed(options: Options) -> None:
    for name in options.keys() & {"data", "filename", "problem", "locate"}:  # the readers' own arguments
        raise InputError(Text(f'There is no option "{name}". Leave it out.', f'No existe la opción "{name}". Omítala.'))
    if not isinstance(options.get("sheet"), str | None):
        raise InputError(Text("The option sheet must be a sheet's name.", "La opción sheet debe nombrar una hoja."))
    _require_mapping(options.get("columns") or {})


def _require_mapping(columns: object) -> None:
    if not isinstance(columns, Mapping) or not all(isinstance(header, str | None) for header in columns.values()):
        en = 'The option columns must map fields to headers, like {"demand": "Boxes"}.'
        raise InputError(Text(en, 'La opción columns debe asociar campos a encabezados, como {"demand": "Cajas"}.'))


def as_plan(problem: Problem, plan: object) -> Plan:
    """The plan in a result, a report, a document, a file, a result's rows, or plain lists."""
    from hormiga.formats.objects import plain

    kind = kind_of(problem)
    if isinstance(plan, list | tuple | np.ndarray) and not _are_rows(plan):
        plan = {kind.plan_field: plan}
    if isinstance(plan, Mapping):
        return documents.plan_from_dict(problem, cast(Json, plain(plan)))
    if is_file(plan) or isinstance(plan, list | tuple) or hasattr(plan, "columns"):
        return documents.read_plan(problem, contents(plan))
    plan = getattr(plan, "plan", plan)  # of a result or a report
    if plan is None:
        raise InputError(Text("This result holds no plan.", "Este resultado no contiene ningún plan."))
    if not kind.is_plan(plan):
        raise TypeError(f"Expected a {kind.name} plan, a result, a dict, a path or bytes, not {type(plan).__name__}.")
    return cast("Plan", plan)


def _are_rows(items: Sequence[object] | np.ndarray) -> bool:
    """Whether a list is like `Result.rows()`, and not a list of routes or terms."""
    return any(isinstance(item, Mapping) and not {"stops", "steps"} & item.keys() for item in items)
