"""The CSV of Curricular Analytics (Heileman, Free and others). Every column and block is kept for writing back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, replace

from hormiga.curriculum.metrics import metrics
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.formats.curriculum import course_rows
from hormiga.formats.curriculum.course_columns import LAYOUT, refine
from hormiga.formats.parsing.source import Source
from hormiga.formats.tables.columns import Columns, field_of
from hormiga.formats.tables.sheets import Value
from hormiga.formats.tables.table import Row, Sheet, Table, fold, read_sheets
from hormiga.text import InputError, Text

OPTIONS = ("columns", "decimal", "credits", "outside")
FORMAT = "curricular-analytics"

COLUMNS = (
    ("Course ID", "id"),
    ("Course Name", "name"),
    ("Prefix", None),
    ("Number", None),
    ("Prerequisites", "prerequisites"),
    ("Corequisites", "corequisites"),
    ("Strict-Corequisites", "strict"),
    ("Credit Hours", "credits"),
    ("Institution", None),
    ("Canonical Name", None),
)
_COURSE_BLOCKS = ("courses", "additional courses")
_OTHER_BLOCKS = ("course learning outcomes", "curriculum learning outcomes")


def _block(row: Row) -> str | None:
    """The block that a row opens, if it opens one. A stray cell or two may stand beside its title."""
    title = fold(row.cells[0][:40]) if sum(map(bool, row.cells)) <= 3 else None
    return title if title in (*_COURSE_BLOCKS, *_OTHER_BLOCKS) and not row.cells[0].startswith("#") else None


def _sheet(source: Source) -> Sheet | None:
    for sheet in read_sheets(source) if source.json is None else ():
        top = sheet.rows[:40]
        if any(fold(row.cells[0][:40]) == "curriculum" and sum(map(bool, row.cells)) < 4 for row in top) and any(
            _block(row) == "courses" or fold(row.cells[0][:40]) in ("course id", "degree type") for row in top
        ):
            return sheet
    return None


def recognises(source: Source, **_: object) -> bool:
    return _sheet(source) is not None


def read(
    source: Source,
    columns: Columns | None = None,
    decimal: str | None = None,
    credits: float | str | None = None,
    outside: bool = False,
) -> CurriculumProblem:
    from hormiga.formats.curriculum.course_tables import read_tables

    sheet = _sheet(source)
    assert sheet is not None
    head, blocks, tail = _divide(sheet)
    tables: list[Table] = []
    for opening, listed in blocks:
        if listed or not tables:
            tables.append(_table(sheet, opening, listed, tables[0].header if tables else None, columns, decimal))
    facts = {fold(row.cells[0]): row for row in head}
    system = fold(facts["system type"].cell(1)) if "system type" in facts else ""
    if system not in ("", "semester", "quarter"):
        en, es = "System Type must be semester or quarter. Correct it.", "System Type debe ser semester o quarter."
        raise InputError(Text(en, f"{es} Corríjalo."), facts["system type"].line)
    problem = read_tables(tables, credits, outside, quarters=system == "quarter")
    titles: dict[str, str | None] = {}
    for table in tables:
        names = {column: field_of(key) for key, column in table.columns.items()}
        for column, title in enumerate(table.headers):
            if column not in names or names[column] not in titles.values():
                titles.setdefault(title, names.get(column))
    return replace(
        problem,
        name=str(facts["curriculum"].cell(1) if "curriculum" in facts else "") or source.stem,
        layout={
            "format": FORMAT,
            "head": [list(map(str, row.cells)) for row in head],
            "columns": [list(pair) for pair in titles.items()],
            "additional": [course.id for course in problem.courses[len(tables[0].rows) :]],
            "tail": [list(map(str, row.cells)) for row in tail],
        },
    )


def _divide(sheet: Sheet) -> tuple[list[Row], list[tuple[Row, list[Row]]], list[Row]]:
    """The rows above the courses, with any comments among them; each block of courses; and the other blocks."""
    head: list[Row] = []
    tail: list[Row] = []
    blocks: list[tuple[Row, list[Row]]] = []
    current = head
    for row in sheet.rows:
        if _block(row) in _COURSE_BLOCKS:
            current = []
            blocks.append((row, current))
            continue
        if current is head and fold(row.cells[0][:40]) == "course id":  # with no "Courses" above it
            current = []
            blocks.append((row, current))
        if _block(row):
            current = tail
        (head if row.cells[0].startswith("#") and current is not tail else current).append(row)
    if not blocks:
        raise InputError(
            Text(
                'A Curricular Analytics file needs a row that says "Courses" above the header of its courses. Add it.',
                'Un archivo de Curricular Analytics necesita una fila "Courses" sobre los títulos. Agréguela.',
            ),
            head[-1].line,
        )
    return head, blocks, tail


def _table(
    sheet: Sheet, opening: Row, rows: list[Row], above: Row | None, columns: Columns | None, decimal: str | None
) -> Table:
    """A block with no header takes that of the block above it, or else the format's own."""
    if rows and rows[0].cells[0].isdecimal():
        usual = (*(title for title, _ in COLUMNS), "Term")
        rows = [Row(opening.line, above.cells if above else usual), *rows]
    table = LAYOUT.at(Sheet(sheet.name, tuple(rows), sheet.delimiter), 0, columns, decimal) if rows else None
    if table is None or "id" not in table:
        raise InputError(
            Text(
                'A header with "Course ID" and "Credit Hours" must open each block of courses. Add or correct it.',
                'Cada bloque de asignaturas empieza con los títulos "Course ID" y "Credit Hours". Agréguelos.',
            ),
            rows[0].line if rows else opening.line,
        )
    if table.header.line == opening.line and fold(opening.cells[0]) != "course id":
        en = f"Line {opening.line}: the courses have no header, so the usual order of columns is assumed."
        es = (
            f"Línea {opening.line}: las asignaturas no tienen títulos, así que se supone el orden habitual de columnas."
        )
        table.note(Text(en, es))
    refine(table)
    return table


def rows(problem: CurriculumProblem, terms: Sequence[int | None]) -> list[list[Value]]:
    """The file's rows with these terms, from 0. Any curriculum can be written, not only one that was read from it."""
    layout = problem.layout if problem.layout.get("format") == FORMAT else {}
    columns = [tuple(pair) for pair in layout.get("columns", COLUMNS)]
    planned = any(term is not None for term in terms)
    if planned and all(name != "term" for _, name in columns):
        columns.insert(min(len(COLUMNS), len(columns)), ("Term", "term"))
    header, *body = course_rows.arrange(problem, _cells(problem, terms), columns)
    _refresh_metrics(problem, header, body)
    additional = set(layout.get("additional", ()))
    lines: list[list[Value]] = [*_head(problem, layout.get("head"), planned), ["Courses"], header]
    lines += [row for course, row in zip(problem.listed, body, strict=True) if course.id not in additional]
    if extra := [row for course, row in zip(problem.listed, body, strict=True) if course.id in additional]:
        lines += [["Additional Courses"], header, *extra]
    lines += layout.get("tail", ())
    return [[*line, *[""] * (len(header) - len(line))] for line in lines]


def _head(problem: CurriculumProblem, kept: list[list[str]] | None, planned: bool) -> list[list[Value]]:
    name = problem.name or "Curriculum"
    default = [["Curriculum", name], ["Institution"], ["Degree Type"], ["System Type", problem.system], ["CIP"]]
    head: list[list[Value]] = [list(row) for row in kept or default]
    keys = [fold(str(row[0])) if row else "" for row in head]
    if planned and "degree plan" not in keys:
        head.insert(keys.index("curriculum") + 1 if "curriculum" in keys else 0, ["Degree Plan", name])
    return head


def _cells(problem: CurriculumProblem, terms: Sequence[int | None]) -> list[dict[str, Value]]:
    """The format has whole numbers for ids, and no "or": of the alternatives, the one taken first is written."""
    ids = [course.id for course in problem.listed]
    if not all(key.isascii() and key.isdigit() for key in ids):
        ids = [str(position + 1) for position in range(len(ids))]

    def taken(option: tuple[int, int]) -> float:
        course, gap = option
        term = terms[course] if course < problem.size else None
        return -1 if problem.listed[course].passed else problem.terms + 1 if term is None else term + gap

    values = course_rows.cells(problem, terms)
    for key, course, row in zip(ids, problem.listed, values, strict=True):
        chosen = dict.fromkeys(min(need, key=taken) for need in course.needs)
        row |= {"id": key, "name": course.name or course.id, "concurrent": ""}
        if key != course.id and course.name not in ("", course.id):
            row["name"] = f"{course.id} {course.name}"
        for name, listed in (
            ("prerequisites", [other for other, gap in chosen if gap]),
            ("corequisites", [other for other, gap in chosen if not gap]),
            ("strict", course.strict),
            ("apart", course.apart),
            ("options", course.options),
        ):
            row[name] = ";".join(ids[other] for other in listed)
    return values


def _refresh_metrics(problem: CurriculumProblem, header: list[Value], body: list[list[Value]]) -> None:
    """Metric columns would go stale when requisites are edited. A cell that is still right keeps its spelling."""
    titles = {fold(str(title)): column for column, title in enumerate(header)}
    if titles.keys() >= {"blocking", "delay", "centrality", "complexity"}:
        for row, scores in zip(body, metrics(problem).courses, strict=False):
            for name, value in asdict(scores).items():
                if str(row[titles[name]]).removesuffix(".0") != str(value).removesuffix(".0"):
                    row[titles[name]] = value
