"""Reading a problem again as it was when a result was solved, so that the result is checked under its own rules."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from hormiga.formats.parsing.source import Source
from hormiga.outcome import Problem
from hormiga.reading import FILE_OPTIONS, Loaded, Watch, read_problem
from hormiga.text import InputError, Json, Options, Text


def as_solved(
    file: Loaded,
    result: Mapping[str, object],
    given: Options,
    beside: Sequence[str | os.PathLike[str]] = (),
    watch: Watch | None = None,
) -> tuple[Problem, Json]:
    """The problem under the options that `result` records and then those `given`, and the recorded ones it took.

    A further file is looked for by its name in the problem's folder, then in those of `beside`.
    """
    document = Source(file.data).json if isinstance(file.data, bytes) else file.data
    settled = _options_of(document)  # an instance document lists those that it already holds
    taken = {
        name: value for name, value in _options_of(result).items() if name not in given and settled.get(name) != value
    }
    taken.pop("geocoder", None)  # a file must never have addresses sent anywhere
    folders = [Path(path).parent for path in (file.path, *beside) if path]
    taken |= {name: _find(name, taken[name], [*folders, Path()]) for name in FILE_OPTIONS if name in taken}
    problem = read_problem(file, taken | dict(given), watch)
    if rules := {name: value for name, value in _stated_rules(result, problem).items() if name not in given}:
        taken |= rules
        problem = read_problem(file, taken | dict(given), watch)
    return problem, taken


def _options_of(document: object) -> Json:
    options = document.get("options") if isinstance(document, Mapping) else None
    return dict(options) if isinstance(options, Mapping) else {}


def _find(option: str, name: object, folders: Sequence[Path]) -> str:
    name = Path(name).name if isinstance(name, str) else ""
    for folder in folders:
        if name and os.path.isfile(folder / name):
            return str(folder / name)
    flag = f"--{option.replace('_', '-')} {name or 'FILE'}"
    raise InputError(
        Text(
            f"This plan was solved with {flag}, which was not found beside it. Give that option to check it.",
            f"Este plan se resolvió con {flag}, que no se encontró a su lado. Indique esa opción para comprobarlo.",
        )
    )


def _stated_rules(result: Mapping[str, object], problem: Problem) -> Json:
    """The objective, the rounding and the stops to serve that a result states, where they are not the problem's."""
    if result.get("kind", problem.kind) != problem.kind:
        return {}
    stated = {key: result[key] for key in ("objective", "rounding", "serve") if isinstance(result.get(key), str)}
    if "unassigned" in result:  # VROOM's answer
        stated["serve"] = "most"
    return {key: value for key, value in stated.items() if value != getattr(problem, key, value)}
