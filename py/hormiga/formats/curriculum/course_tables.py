"""A curriculum out of the tables that list its courses."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from hormiga.curriculum.course import NUMBER_HEADERS, PREFIX_HEADERS, SEASONS, Course, Degree, Limits
from hormiga.curriculum.electives import set_aside
from hormiga.curriculum.options import as_number, light_limits, numeric_columns, seeming_summers
from hormiga.curriculum.problem import DEFAULT_TERMS, CurriculumProblem
from hormiga.curriculum.validate import MAX_TERMS, check_terms
from hormiga.doubts import Doubt, Fate
from hormiga.formats.curriculum.course_cells import ELECTIVE, parse_names
from hormiga.formats.curriculum.course_columns import question_unread
from hormiga.formats.curriculum.course_index import CourseIndex
from hormiga.formats.curriculum.course_list import MOST_LISTED, Cases, Entry, entries, with_own_ids
from hormiga.formats.curriculum.course_rules import LINKS, Programme, with_cell
from hormiga.formats.curriculum.plan_terms import timeline
from hormiga.formats.tables.cells import fold, is_blank
from hormiga.formats.tables.columns import Table, field_of
from hormiga.formats.tables.table import check_widths, note_guesses
from hormiga.text import InputError, Text, join

_SEASON_NAMES = dict(zip(SEASONS, map(Text, SEASONS, ("otoño", "invierno", "primavera", "verano")), strict=True))
_SECOND_LOADS = re.compile(r"hour|hora|\bhrs\b|fail|dfw|repro[bv]|difficult|dificult|workload")
_NO_CREDITS = Text(
    'the courses have no credits. Add a column "credits", name the one that has them (--column credits=HEADER), '
    "or count courses instead (--credits 1).",
    'las asignaturas no tienen créditos. Agregue una columna "créditos", indique cuál los tiene '
    "(--column credits=TÍTULO) o cuente asignaturas (--credits 1).",
)


def read_tables(
    tables: Sequence[Table], credits: float | str | None = None, outside: bool = False, quarters: bool = False
) -> CurriculumProblem:
    """The courses of one or more tables, whose requisites may name each other's."""
    main = tables[0]
    if "credits" not in main and credits is None:
        raise main.error(main.header, None, _NO_CREDITS)
    with main.gathering():
        for table in tables:
            table.faults = main.faults
            check_widths(table)
        found = [e for t in tables for e in entries(t, None if credits is None else as_number(credits, "credits"))]
        if not any(entry.course.id for entry in found):
            en = 'there is no course under the header. Add a row for each, with a column "id" or "name".'
            es = 'no hay asignaturas bajo los títulos. Agregue una fila por cada una, con "código" o "nombre".'
            raise main.error(main.header, None, Text(en, es))
        found = with_own_ids(found)
        courses, calendar, labels = _placed(found, quarters)
        terms, degrees = _count_terms(courses, main), _degrees(found)
        programme = Programme(CourseIndex(courses), terms, calendar, bool(degrees), bool(outside))
        courses = _with_requisites(courses, found, programme)
    for table in tables:
        note_guesses(table)
        question_unread(table, programme.index)
    planned, electives = set_aside(courses)
    dated = any(course.term is not None for course in planned)
    problem = CurriculumProblem(
        courses=planned,
        electives=electives,
        terms=terms,
        term_limits=_summers(planned, terms, calendar, main),
        calendar=calendar,
        system="quarter" if quarters else "semester",
        objective="near" if dated else "balance",
        degrees=degrees,
        second_name=main.title("second_load") if "second_load" in main else "",
        layout={"labels": labels} if labels else {},
        fates=_fates(main),
    )
    notes = [*(note for table in tables for note in table.notes), *_offers(problem)]
    return replace(problem, notes=tuple(dict.fromkeys(notes)))


def _fates(table: Table) -> tuple[Fate, ...]:
    """Without an id column, a subject and a number are read as the id."""
    parts = {header for header in table.headers if fold(header) in (*PREFIX_HEADERS, *NUMBER_HEADERS)}
    parts = parts if "id" not in table and len(parts) > 1 else set()
    return tuple(fate._replace(field=fate.field or "id") if fate.header in parts else fate for fate in table.fates())


def _placed(found: Sequence[Entry], quarters: bool) -> tuple[list[Course], tuple[str, ...], list[list[str]]]:
    """The courses with their terms; the calendar; and each term's own cells, unless those are its number."""
    line, main = timeline([entry.moment for entry in found]), found[0].table
    courses, labels = [], {}
    seasons = {season for e in found for season in (*e.course.offered, e.moment.season) if season in SEASONS}
    calendar = line.calendar or (SEASONS[:3] if quarters or "winter" in seasons else ("autumn", "spring"))
    for (course, table, row, moment, label), term, year in zip(found, line.terms, line.years, strict=True):
        if not 0 <= (term or 0) < MAX_TERMS:
            en = f"that is term {(term or 0) + 1} of the plan, and terms run from 1 to {MAX_TERMS}. Correct it."
            es = f"sería el período {(term or 0) + 1} del plan, y los períodos van de 1 a {MAX_TERMS}. Corríjalo."
            raise table.error(row, "term" if "term" in table else None, Text(en, es))
        if term is not None and label[1]:
            labels[term] = list(label)
        if term is None and moment.season and not course.offered:
            course = replace(course, offered=(moment.season,))
            en = "A season without a year is read as when the course is offered."
            table.note(Text(en, "Una estación sin año se lee como la época en que se dicta la asignatura."))
        if year is not None and course.earliest is None and course.latest is None:
            course = replace(course, earliest=year * len(calendar) or None, latest=(year + 1) * len(calendar) - 1)
            en = "A course with a year and no term is kept within that year."
            table.note(Text(en, "Una asignatura con año y sin período se mantiene dentro de ese año."))
        if course.pinned is True and term is None:
            en, es = "the course has no term to be pinned to. Write the term here.", "la asignatura no tiene período."
            table.fault(row, "pinned", Text(en, f"{es} Escríbalo aquí."))
        courses.append(replace(course, term=term, pinned=term if course.pinned is True else course.pinned))
    main.notes += [line.note] if line.note else []
    if seasons and not line.calendar:
        names = join(", ", map(_SEASON_NAMES.__getitem__, calendar))
        en, es = f"From term 1, each year is taken to run {names}", "Desde el período 1, cada año sigue el orden"
        main.note(Text(f"{en} (--calendar).", f"{es} {names.es} (--calendar)."))
    plain = all(label == ["", str(term + 1)] for term, label in labels.items())
    return courses, calendar, [] if plain else [labels.get(term, []) for term in range(max(labels) + 1)]


def _count_terms(courses: Sequence[Course], table: Table) -> int:
    named = [term for course in courses for term in (course.term, course.pinned) if term is not None]
    yearly = [course.latest + 1 for course in courses if course.latest is not None] if "year" in table else []
    terms = max([max(named, default=0) + 1, *yearly])
    choices = " ".join(table.texts("options"))  # electives need no term
    pending = [course for course in courses if not course.passed and course.id not in choices]
    if 2 * (sum(course.term is not None for course in pending) + len(yearly)) <= len(pending):
        terms = max(terms, DEFAULT_TERMS, *(term + 1 for c in courses for term in (c.earliest, c.latest) if term))
        table.note(
            Text(
                f"The file does not say how many terms there are, so {terms} are assumed (--terms).",
                f"El archivo no dice cuántos períodos hay, así que se suponen {terms} (--terms).",
            )
        )
    check_terms(terms)
    return terms


def _degrees(found: Sequence[Entry]) -> tuple[Degree, ...]:
    members: dict[str, list[int]] = {}
    for index, (_, table, row, *_) in enumerate(found):
        for name in parse_names(row.cell(table.columns["degrees"])) if "degrees" in table else ():
            members.setdefault(name, []).append(index)
    return tuple(Degree(name, tuple(indices)) for name, indices in members.items())


def _with_requisites(courses: Sequence[Course], found: Sequence[Entry], programme: Programme) -> list[Course]:
    lead = "These are not rules that a plan can keep, so they stay as notes on their courses"
    remarks = Cases(Text(lead, "Estas no son reglas que un plan pueda cumplir, y quedan como notas de sus asignaturas"))
    readings: dict[Text, Text] = {}
    linked, main = [], found[0].table
    for course, (_, table, row, *_) in zip(courses, found, strict=True):
        for key in (key for name in LINKS for key in table.keys(name)):
            if is_blank(cell := row.cell(table.columns[key])):
                continue
            try:
                course, read = with_cell(course, field_of(key), cell, programme)
            except InputError as error:
                table.fault(row, key, error.message)
                continue
            for remark in read.remarks:
                remarks.add(row, remark)
            for text in (*read.readings, *read.doubts):
                placed = InputError(text, row.line).message
                readings.setdefault(text, Doubt(placed) if text in read.doubts else placed)
        linked.append(course)
    main.notes += [*list(readings.values())[: 5 * MOST_LISTED], *remarks.notes()]
    return linked


def _summers(courses: Sequence[Course], terms: int, calendar: Sequence[str], table: Table) -> dict[int, Limits]:
    summers = [term for term in range(terms) if calendar[term % len(calendar)] == "summer"]
    if summers:
        en = "Summer terms carry no more than they do now. To change that, set their bounds (--term-limit)."
        table.note(
            Text(en, "Los veranos no llevan más carga que ahora. Para cambiarlo, fije sus límites (--term-limit).")
        )
    return light_limits(courses, terms, summers)


def _offers(problem: CurriculumProblem) -> list[Text]:
    """Notes on what the sheet hints at but does not ask for."""
    notes = []
    if light := ",".join(str(term + 1) for term in seeming_summers(problem)):
        en = f"Terms {light} are much lighter than the rest, and will be filled. If they are summers, keep them light"
        es = f"Los períodos {light} son mucho más livianos, y se llenarán. Si son veranos, manténgalos livianos"
        notes.append(Text(f"{en} (--light-terms {light}).", f"{es} (--light-terms {light})."))
    for title in numeric_columns(problem) if not problem.degrees else ():
        if _SECOND_LOADS.search(fold(title)):
            en = f'Column "{title}" is not balanced. It can be, after the credits (--second-load).'
            notes.append(
                Text(en, f'La columna "{title}" no se equilibra. Puede hacerse tras los créditos (--second-load).')
            )
    marked = [c for c in problem.courses if c.code and c.term is None and not c.options and not c.passed]
    marked = [c for c in marked if any(len(cell) < 24 and ELECTIVE.search(fold(cell)) for cell in c.columns.values())]
    if len(marked) > 1:
        en = f"{len(marked)} courses are marked as electives, and all are planned. If students take only some, add"
        es = f"{len(marked)} asignaturas figuran como electivas, y se planifican todas. Si solo se cursan algunas,"
        en += ' a row for the slots, with columns "slots" (how many) and "options" (their ids).'
        es += ' agregue una fila de cupos, con las columnas "slots" (cuántos) y "opciones" (sus id).'
        notes.append(Doubt(Text(en, es)))
    return notes
