"""Which column of a course list is which, where its header alone does not say."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence

from hormiga.curriculum.course import CODE_HEADERS, NUMBER_HEADERS, PREFIX_HEADERS, Course
from hormiga.curriculum.fields import FIELDS
from hormiga.curriculum.validate import MAX_COURSES
from hormiga.formats.curriculum.course_cells import ELECTIVE, parse_moment, parse_offering, parse_passed, parse_term
from hormiga.formats.curriculum.course_index import CourseIndex, plain
from hormiga.formats.tables.cells import fold, is_blank, parse_flag
from hormiga.formats.tables.columns import Columns, Table, field_of, not_read, read_as
from hormiga.formats.tables.headers import Lexicon
from hormiga.formats.tables.shapes import SAMPLE, Shape
from hormiga.formats.tables.table import Layout, Sheet
from hormiga.text import InputError, Text

LABELS = {field.name: field.label for field in FIELDS}

_ANY: set[Shape] = {"text", "number", "label", "range"}
_SHAPES: dict[str, Collection[Shape]] = {
    "name": {"text"},
    "credits": {"number", "range"},
    "year": {"number", "label"},
    **dict.fromkeys(("prerequisites", "corequisites", "term", "offered"), _ANY),
}
_LEXICON = Lexicon(
    synonyms={
        "prerequisite": "prereq prerrequisito prerequisito prerreq correlativa prelacion",
        "corequisite": "coreq correquisito corequisito",
        "term": "semester semestre cuatrimestre trimestre quarter periodo period sem",
        "credit": "credito cred",
        "code": "codigo cod clave sigla",
        "name": "nombre nome title titulo",
    },
    fillers="course courses asignatura materia disciplina ramo module subject list lista ids codes codigos plan "
    "recommended ideal suggested sugerido planned current actual total number numero no aprobadas cursar",
    vetoes="anti co post count cantidad grade nota lab theory teoria practica lecture description descripcion text "
    "short instructor teacher profesor docente department price cost complexity canonical unlocks abre",
)
# With "units" for its credits and nothing else about courses, a sheet is more likely to list deliveries.
_PLACE = ("x", "lat", "latitude", "latitud", "demand", "demanda", "address", "dirección", "endereço", "capacity")
_FIELDS = {field.name: field.aliases for field in FIELDS}
_SEVERAL = ("prerequisites", "corequisites", "strict", "apart")
LAYOUT = Layout(_FIELDS, _SHAPES, _SEVERAL, _LEXICON, ("id",))
_WARY = Layout({**_FIELDS, "place": _PLACE}, _SHAPES, _SEVERAL, _LEXICON, ("id",))

_HOURS = re.compile(
    r"(total |weekly |contact )?(hours|hrs|horas?|hs|ch|carga horaria)( (total(es)?|semanal(es)?|per week))?"
)
_REVERSED = re.compile(
    r".*(req\w*|correlativ\w*) (for|of|to|de|para)|(recommended|suggested|advisory) .*|.* (recomendad|sugerid)\w+"
)
_ABOUT_REQUISITES = re.compile(r"(?<!f)req|correlat|prelac|seriac|preced|depend|previa|vorauss")
_ACADEMIC = re.compile(r"course|asignatura|materia|disciplina|ramo|semest|cuatrimest|ects|req|correlat|prelac")
_STANDING = re.compile(r"\d|fresh|soph|junior|senior|upper|year|ano|semest")
_ROW_NUMBERS = ("n", "no", "nro", "num", "numero", "number", "orden", "item")
_CODE = re.compile(r"[^\W\d_]{0,8}[ .-]?\d{1,8}[^\W\d_]{0,2}")
# Fields that a header may suggest wrongly, and the test of their cells.
_TESTS: dict[str, Callable[[str], object]] = {
    "term": parse_moment,
    "year": parse_moment,
    "earliest": parse_term,
    "latest": parse_term,
    "offered": parse_offering,
    "passed": parse_passed,
}


def find_in(
    sheets: Sequence[Sheet], columns: Columns | None, decimal: str | None, expected: bool = False
) -> Table | None:
    """The first table that lists courses, even if it cannot be read as it is. One `expected` needs no telling words."""
    if not all(LAYOUT.has(key) or not title for key, title in (columns or {}).items()):
        return None

    def enough(found: Collection[str]) -> bool:
        telling = {"credits", "prerequisites", "corequisites", "term"}
        return "place" not in found and len(found) > 1 and not telling.isdisjoint(found)

    try:
        table = _WARY.find(sheets, enough, columns, decimal)
    except InputError:
        if _WARY.find(sheets, enough) or any(field_of(key) in ("credits", *_SEVERAL) for key in columns or ()):
            raise
        return None
    if table is None or not (
        expected or "credits" in table or table.settled or _ACADEMIC.search(fold(" ".join(table.header.cells)))
    ):
        return None
    refine(table)
    return table


def refine(table: Table) -> None:
    for key in [key for key, column in table.columns.items() if column not in table.settled]:
        name, header = field_of(key), fold(table.title(key)[:200])
        if name in _SEVERAL and _REVERSED.fullmatch(header):
            del table.columns[key]
        elif name in _TESTS and header != name and not _mostly(table.texts(key), _TESTS[name]):
            table.rivals[table.columns.pop(key)] = name
    _find_ids(table)
    _find_years(table)
    for name in ("options", "concurrent", "apart", "slots", "earned"):
        if name in table and table.columns[name] not in table.settled and not _is_rule(table, name):
            table.rivals[table.columns.pop(name)] = name
    if "credits" not in table and {"l", "t", "p", "c"} <= {*map(fold, table.headers)}:
        table.columns["credits"] = next(at for at, header in enumerate(table.headers) if fold(header) == "c")
    hours = [column for column in table.free() if _HOURS.fullmatch(fold(table.headers[column]))]
    if "credits" not in table and hours:
        table.columns["credits"] = hours[0]
        table.guessed.add(hours[0])


def _is_rule(table: Table, name: str) -> bool:
    """These headers have everyday meanings too: the slots in a classroom, or the credits earned on a transcript."""
    cells, ids, names = table.texts(name), table.texts("id"), table.texts("name")
    if name == "earned":
        own = all(cell in ("", "0", credits) for cell, credits in zip(cells, table.texts("credits"), strict=True))
        return not any(cells) or (not own and _mostly(cells, lambda cell: _STANDING.search(fold(cell))))
    if name == "slots":
        rows = zip(cells, ids, names, table.texts("options"), strict=True)
        return all(
            cell in ("", "1") or options or not key or ELECTIVE.search(fold(f"{key} {title}"))
            for cell, key, title, options in rows
        )
    index = CourseIndex([Course(key or title, 0, title) for key, title in zip(ids, names, strict=True)][:MAX_COURSES])
    coded = re.compile(r"[^\W\d]+ ?\d")

    def names_a_course(cell: str) -> object:
        flag = parse_flag(cell) if name == "concurrent" else None
        return index.match(cell, plain(cell), 0) or coded.search(cell[:200]) or flag

    return _mostly(cells, names_a_course)


def _mostly(cells: Sequence[str], parse: Callable[[str], object]) -> bool:
    def is_good(cell: str) -> bool:
        try:
            return parse(cell) is not None
        except InputError:
            return False

    filled = [cell for cell in cells if not is_blank(cell)][:SAMPLE]
    return 2 * sum(map(is_good, filled)) >= len(filled)


def _find_ids(table: Table) -> None:
    """A subject and a number make a code together. Of "Course" and "Title", the one with codes is the id."""
    headers = [fold(header) for header in table.headers]
    prefix, number = (
        next((at for at, h in enumerate(headers) if h in known), None) for known in (PREFIX_HEADERS, NUMBER_HEADERS)
    )
    if prefix is not None and number is not None and not {prefix, number} & table.settled:
        for key in [key for key in ("id", "name") if table.columns.get(key) in (prefix, number)]:
            del table.columns[key]
        table.rivals = {column: name for column, name in table.rivals.items() if column not in (prefix, number)}
        for column, name in list(table.rivals.items()):
            if name in ("id", "name") and name not in table:
                table.columns[table.rivals.pop(column)] = column
    counting = [column for column in table.free() if headers[column] in _ROW_NUMBERS or table.headers[column] == "#"]
    by_number = any(re.match(r"\d+\b", cell) for cell in table.texts("prerequisites"))
    if "id" not in table and prefix is None and counting and by_number:
        table.columns["id"] = counting[0]
    named = [column for column, name in table.rivals.items() if name == "name"]
    if "id" not in table and "name" in table and named and table.columns["name"] not in table.settled:
        pair = sorted((table.columns["name"], named[0]), key=lambda at: not _mostly(table.cells(at), _CODE.fullmatch))
        table.columns["id"], table.columns["name"] = pair
        del table.rivals[named[0]]
    for column, name in list(table.rivals.items()):
        if name == "id" and headers[column] in CODE_HEADERS:  # requisites may name either
            del table.rivals[column]


def _find_years(table: Table) -> None:
    """Of "Nivel" and "Semestre", one may be the year."""
    rivals = [column for column, name in table.rivals.items() if name == "term"]
    if "term" not in table or "year" in table or not rivals or fold(table.headers[rivals[0]]) not in ("nivel", "ciclo"):
        return
    if len({*table.texts("term")} - {""}) <= 4 and _mostly(table.cells(rivals[0]), parse_term):
        table.columns["year"] = rivals[0]
        table.guessed.add(rivals[0])
        del table.rivals[rivals[0]]


def _names_courses(table: Table, column: int, index: CourseIndex) -> bool:
    """Whether most cells begin with a course other than their row's. Numbers on every row are amounts."""
    coded = fold(table.headers[column]) in (*PREFIX_HEADERS, *NUMBER_HEADERS, *CODE_HEADERS, "canonical name")
    cells, own = table.cells(column), table.texts("id" if "id" in table else "name")
    filled = [(cell[:80].lstrip("([' "), key) for cell, key in zip(cells, own, strict=True) if not is_blank(cell)]
    if coded or (len(filled) == len(cells) and "number" in table.shapes(column)):
        return False
    firsts = [(index.match(cell, plain(cell), 0), index.find(key)) for cell, key in filled[:SAMPLE]]
    return 2 * sum(first is not None and first[0] != course for first, course in firsts) > len(firsts)


def question_unread(table: Table, index: CourseIndex) -> None:
    """Asks about each unread column that names other courses, or whose header speaks of requisites."""
    for column in table.free():
        title = table.headers[column]
        if _ABOUT_REQUISITES.search(fold(title)) or _names_courses(table, column, index):
            lead = not_read(title)
            question = Text(f"{lead} Does it hold requisites?", f"{lead.es} ¿Contiene requisitos?")
            keys = [f"{name}:{column + 2}" if name in table else name for name in _SEVERAL]
            table.doubt(column, question, [table.carry(column), *(read_as(key, title, LABELS) for key in keys)])
    table.question_unread({}, LABELS)
