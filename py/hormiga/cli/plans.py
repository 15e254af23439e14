"""A plan file named on the command line, with its problem read as it was solved."""

from __future__ import annotations

from dataclasses import dataclass

from hormiga.cli import flags
from hormiga.files import read_bytes
from hormiga.formats.parsing.source import Source
from hormiga.library import check
from hormiga.outcome import Problem, Report
from hormiga.reading import Watch, load
from hormiga.replay import as_solved
from hormiga.text import Json


@dataclass(frozen=True)
class PlanFile:
    source: Source
    document: Json  # empty unless it is JSON
    problem: Problem
    options: Json  # those taken from the document
    report: Report
    front: tuple[Report, ...]  # a report for each plan

    @classmethod
    def read(cls, problem_path: str, path: str, given: Json, watch: Watch) -> PlanFile:
        data = read_bytes(path)
        with flags.naming(path):
            source = Source(data)
            document = source.json if isinstance(source.json, dict) else {}
        with flags.naming(problem_path):
            problem, options = as_solved(load(problem_path), document, given, [path], watch)
        points: list[object] = next(
            (document[key] for key in ("front", "ladder") if isinstance(document.get(key), list)), []
        )
        with flags.naming(path):
            front = tuple(check(problem, point if isinstance(point, dict) else {"routes": point}) for point in points)
            return cls(source, document, problem, options, check(problem, data), front)
