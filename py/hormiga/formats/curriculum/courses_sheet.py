"""A sheet with a row per course, as CSV or xlsx."""

from __future__ import annotations

from dataclasses import replace

from hormiga.curriculum.problem import CurriculumProblem
from hormiga.formats.curriculum.course_columns import LABELS, find_in
from hormiga.formats.parsing.source import Source
from hormiga.formats.tables.columns import Columns, Table, field_of
from hormiga.formats.tables.table import read_sheets

__all__ = ["LABELS", "OPTIONS", "find_courses", "read", "recognises"]

OPTIONS = ("columns", "decimal", "credits", "outside")


def find_courses(source: Source, columns: Columns | None = None, decimal: str | None = None) -> Table | None:
    return None if source.json is not None else find_in(read_sheets(source), columns, decimal)


def recognises(source: Source, columns: Columns | None = None, decimal: str | None = None, **_: object) -> bool:
    return find_courses(source, columns, decimal) is not None


def read(
    source: Source,
    columns: Columns | None = None,
    decimal: str | None = None,
    credits: float | str | None = None,
    outside: bool = False,
) -> CurriculumProblem:
    from hormiga.formats.curriculum.course_tables import read_tables

    table = find_courses(source, columns, decimal)
    assert table is not None
    problem = read_tables([table], credits, outside)
    names = {column: field_of(key) for key, column in table.columns.items()}
    titles = [[title, names.get(column)] for column, title in enumerate(table.headers)]
    return replace(problem, name=source.stem, layout={"format": "sheet", "columns": titles, **problem.layout})
