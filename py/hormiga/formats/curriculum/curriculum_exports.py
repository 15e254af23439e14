"""A curriculum with its plan as a sheet, and the plan of such a sheet read back."""

from __future__ import annotations

import codecs
from collections.abc import Sequence

from hormiga.curriculum.changes import changes
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.report import CurriculumReport
from hormiga.formats.curriculum import committee_report, course_rows, curricular_analytics
from hormiga.formats.curriculum.course_columns import find_in
from hormiga.formats.curriculum.course_tables import read_tables
from hormiga.formats.curriculum.curriculum_json import plan_from_dict
from hormiga.formats.parsing.source import Source
from hormiga.formats.tables.sheets import Value
from hormiga.formats.tables.table import read_sheets, write_csv, write_xlsx
from hormiga.outcome import CurriculumOutcome
from hormiga.text import InputError, Text, localise

FORMATS = ("csv", "xlsx", "html", curricular_analytics.FORMAT)


def write(result: CurriculumOutcome, format: str, language: str = "en") -> bytes:
    """A sheet keeps the layout that the curriculum was read in; "curricular-analytics" converts it to that CSV."""
    problem, plan = result.problem, result.plan
    if format not in FORMATS:
        known = ", ".join(("json", *FORMATS))
        raise InputError(
            Text(
                f'A curriculum cannot be written as "{format}". Choose one of: {known}.',
                f'Un plan de estudios no se puede escribir como "{format}". Elija uno de: {known}.',
            )
        )
    if format == "html":
        if result.report is None:
            raise InputError(Text("There is no plan to report on. Solve first.", "No hay un plan. Resuelva primero."))
        return committee_report.write(result, result.report, language)
    terms = [course.term for course in problem.courses]
    if plan is not None:
        placed = zip(problem.courses, plan.terms, strict=True)
        terms = [None if course.passed or term < 0 else term for course, term in placed]
    analytics = curricular_analytics.FORMAT in (format, problem.layout.get("format"))
    rows = (curricular_analytics if analytics else course_rows).rows(problem, terms)
    if format == "xlsx":
        spanish = language == "es"
        sheets = {"Asignaturas" if spanish else "Courses": rows}
        if result.report is not None:
            sheets["Períodos" if spanish else "Terms"] = _by_term(problem, result.report, terms, spanish)
            if moved := changes(problem, result.report):
                header: list[Value] = (
                    ["Asignatura", "De", "A", "Motivo"] if spanish else ["Course", "From", "To", "Reason"]
                )
                sheets["Cambios" if spanish else "Changes"] = [
                    header,
                    *(
                        [problem.courses[c].title, old + 1, new + 1, localise(why, language)]
                        for c, old, new, why in moved
                    ),
                ]
        return write_xlsx(sheets)
    data = write_csv(rows)
    plain = data.removeprefix(codecs.BOM_UTF8)
    return plain if plain.isascii() else data  # the mark is for Excel's sake, and only accents need it


def _by_term(
    problem: CurriculumProblem, report: CurriculumReport, terms: Sequence[int | None], spanish: bool
) -> list[list[Value]]:
    rows: list[list[Value]] = [["Período", "Carga", "Asignaturas"] if spanish else ["Term", "Load", "Courses"]]
    for term, load in enumerate(report.loads):
        courses = [course for course, at in zip(problem.courses, terms, strict=True) if at == term]
        rows.append([term + 1, load, *(course.title for course in courses)])
    return rows


def read_plan(problem: CurriculumProblem, source: Source) -> CurriculumPlan | None:
    """The plan in the term column of a sheet of the same courses, or None if the file is no such sheet."""
    if curricular_analytics.recognises(source):
        sheet = curricular_analytics.read(source, credits=0, outside=True)  # only its terms matter
    elif table := find_in(read_sheets(source), None, None, expected=True):
        sheet = read_tables([table], credits=0, outside=True)
    else:
        return None
    if sheet.existing_plan is None:
        raise InputError(
            Text(
                'The sheet gives no course a term, so it holds no plan. Fill in its "term" column.',
                'La hoja no da período a ninguna asignatura, así que no tiene plan. Complete su columna "período".',
            )
        )
    terms = [[course.id for course in sheet.courses if course.term == term] for term in range(sheet.terms)]
    return plan_from_dict(problem, {"terms": terms})
