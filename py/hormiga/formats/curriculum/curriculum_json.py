"""The curriculum half of the `hormiga-instance` document. Courses are named by id, and terms count from 1."""

from __future__ import annotations

import difflib
from collections.abc import Collection, Mapping
from typing import Any

from hormiga.curriculum.course import members
from hormiga.curriculum.electives import set_aside
from hormiga.curriculum.fields import FIELD, STORED, Field
from hormiga.curriculum.plan import UNPLACED, CurriculumPlan
from hormiga.curriculum.problem import DEFAULT_TERMS, Course, CurriculumProblem, Degree, Limits
from hormiga.curriculum.validate import LIMIT_NAMES, MAX_TERMS
from hormiga.formats.parsing.source import limit_courses, quoted
from hormiga.text import InputError, Text, spanish

_SETTINGS = ("system", "objective", "balance_weight", "undesired_weight", "second_name")
_KEYS = (
    *("format", "version", "kind", "name", "terms", "courses", "limits", "term_limits", "calendar", "degrees"),
    *(*_SETTINGS, "max_moves", "layout", "options", "notes"),
)
_KINDS: dict[Any, Text] = {
    str: Text("text", "un texto"),
    int: Text("a whole number", "un número entero"),
    float: Text("a number", "un número"),
    bool: Text("true or false", "true o false"),
    list: Text("a list", "una lista"),
    dict: Text("an object", "un objeto"),
}


def to_dict(problem: CurriculumProblem) -> dict[str, Any]:
    ids = [course.id for course in problem.listed]
    settings = {key: getattr(problem, key) for key in _SETTINGS}
    optional = {
        "limits": _given(vars(problem.limits)),
        "term_limits": [{"term": t + 1, **_given(vars(problem.term_limits[t]))} for t in sorted(problem.term_limits)],
        "calendar": list(problem.calendar),
        **{key: value for key, value in settings.items() if value != getattr(CurriculumProblem, key)},
        "max_moves": problem.max_moves,
        "degrees": [{"name": d.name, "courses": [ids[course] for course in d.courses]} for d in problem.degrees],
        "layout": dict(problem.layout),
        "notes": [{"en": str(note), "es": spanish(note)} for note in problem.notes],
    }
    courses = [_course_dict(course, ids) for course in problem.listed]
    document = {"name": problem.name, "terms": problem.terms, "courses": courses, **_given(optional)}
    newer = (
        problem.objective == "near"
        or {"max_moves", "second_name"} & document.keys()
        or "labels" in problem.layout
        or any(name in FIELD and FIELD[name].version > 1 for _, name in problem.layout.get("columns", ()))
        or any(FIELD[name].version > 1 for course in courses for name in course if name in FIELD)
        or any(isinstance(entry, list) for course in courses for entry in course.get("corequisites", ()))
    )
    return {"version": 2, **document} if newer else document


def _given(record: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in record.items() if value is not False and value not in (None, "", [], {})}


def _course_dict(course: Course, ids: list[str]) -> dict[str, Any]:
    record = {field.name: _written(getattr(course, field.name), field, ids) for field in STORED}
    return _given({**record, "columns": dict(course.columns)})


def _written(value: Any, field: Field, ids: list[str]) -> object:
    match field.type:
        case "courses" | "choices":
            groups = [[ids[other] for other in members(entry)] for entry in value]
            return [group if len(group) > 1 else group[0] for group in groups]
        case "terms" | "seasons":
            return [term if isinstance(term, str) else term + 1 for term in value]
        case "term":
            return None if value is None else value + 1
    return value


class _Node:
    """A value of the document that knows its place in it, such as `courses[3].credits`."""

    def __init__(self, value: Any, place: str = "") -> None:
        self.value, self.place = value, place

    def error(self, en: str, es: str) -> InputError:
        place = self.place or "JSON"
        return InputError(Text(f"{place}: {en}", f"{place}: {es}"))

    def __getitem__(self, key: str) -> _Node:
        return _Node(self.optional(dict, {}).get(key), f"{self.place}.{key}".lstrip("."))

    def required(self, kind: type) -> Any:
        value = self.value
        if kind is int and isinstance(value, float) and value.is_integer():
            return int(value)
        if not isinstance(value, int | float if kind is float else kind) or isinstance(value, bool) != (kind is bool):
            raise self.error(
                f"this should be {_KINDS[kind]}. Correct it.", f"debería ser {_KINDS[kind].es}. Corríjalo."
            )
        return value

    def optional(self, kind: type, default: Any = None) -> Any:
        return default if self.value is None else self.required(kind)

    def items(self) -> list[_Node]:
        return [_Node(item, f"{self.place}[{at}]") for at, item in enumerate(self.optional(list, []))]

    def only(self, keys: Collection[str]) -> _Node:
        """Refuses a misspelt key, which would otherwise drop a rule in silence."""
        for key in self.optional(dict, {}):
            if key not in keys:
                known = ", ".join(difflib.get_close_matches(key[:40], keys, 1) or keys)
                raise self.error(
                    f"there is no field {quoted(key)}. Remove it, or use: {known}.",
                    f"no existe el campo {quoted(key)}. Quítelo o use: {known}.",
                )
        return self

    def key(self) -> str:
        return str(self.value) if type(self.value) is int else str(self.required(str))

    def course(self, index: Mapping[str, int]) -> int:
        if self.key() not in index:
            raise self.error(
                f"no course has the id {quoted(self.value)}. Correct it, or add that course.",
                f"ninguna asignatura tiene el id {quoted(self.value)}. Corríjalo o agregue esa asignatura.",
            )
        return index[self.key()]

    def term(self) -> int:
        return int(self.required(int)) - 1


def from_dict(document: Mapping[str, Any]) -> CurriculumProblem:
    root = _Node(document).only(_KEYS)
    records = root["courses"].items()
    limit_courses(len(records))
    index = {record["id"].key(): position for position, record in enumerate(records)}
    defaults = {key: getattr(CurriculumProblem, key) for key in _SETTINGS}
    known = [*(field.name for field in STORED), "columns"]
    listed = [_course(record.only(known), index) for record in records]
    courses, electives = set_aside(listed)
    return CurriculumProblem(
        electives=electives,
        max_moves=root["max_moves"].optional(int),
        name=root["name"].optional(str, ""),
        courses=courses,
        terms=root["terms"].optional(int, DEFAULT_TERMS),
        limits=_limits(root["limits"].only(LIMIT_NAMES)),
        term_limits={n["term"].term(): _limits(n.only(["term", *LIMIT_NAMES])) for n in root["term_limits"].items()},
        calendar=tuple(node.required(str) for node in root["calendar"].items()) or CurriculumProblem.calendar,
        degrees=tuple(
            Degree(
                node.only(("name", "courses"))["name"].optional(str, str(position)),
                tuple(item.course(index) for item in node["courses"].items()),
            )
            for position, node in enumerate(root["degrees"].items(), 1)
        ),
        layout=_layout(root["layout"]),
        notes=tuple(Text(note["en"].required(str), note["es"].required(str)) for note in root["notes"].items()),
        **{key: root[key].optional(type(default), default) for key, default in defaults.items()},
    )


def _course(record: _Node, index: Mapping[str, int]) -> Course:
    values = {field.name: _read(record[field.name], field, index) for field in STORED if field.name != "id"}
    columns = {title: record["columns"][title].required(str) for title in record["columns"].optional(dict, {})}
    return Course(record["id"].key(), columns=columns, **values)


def _read(node: _Node, field: Field, index: Mapping[str, int]) -> Any:
    match field.type:
        case "courses":
            return tuple(item.course(index) for item in node.items())
        case "choices":
            lists = (item.items() if isinstance(item.value, list) else [item] for item in node.items())
            groups = [tuple(item.course(index) for item in items) for items in lists]
            return tuple(group[0] if len(group) == 1 and field.name == "corequisites" else group for group in groups)
        case "terms" | "seasons":
            return tuple(item.value if isinstance(item.value, str) else item.term() for item in node.items())
        case "term":
            return None if node.value is None else node.term()
        case "number":
            return node.required(float) if field.name == "credits" else node.optional(float)
    return node.optional(bool, False) if field.type == "flag" else node.optional(str, "")


def _limits(node: _Node) -> Limits:
    return Limits(**{key: node[key].optional(int if key.endswith("courses") else float) for key in LIMIT_NAMES})


def _layout(node: _Node) -> dict[str, Any]:
    """The source file's rows and columns, checked here so that an export cannot stumble on them."""
    if not node.only(("format", "head", "columns", "additional", "tail", "labels")).value:
        return {}
    node["columns"].required(list)
    for column in node["columns"].items():
        title, *rest = column.items() or [column]
        if not isinstance(title.value, str) or len(rest) != 1 or rest[0].value not in (None, *FIELD):
            raise column.error("this should be a title and its field. Correct it.", "debería ser un título y su campo.")
    for label in node["labels"].items():
        if len(label.items()) not in (0, 2):
            raise label.error("this should be a year and a term. Correct it.", "debería ser un año y un período.")
    rows = [*node["head"].items(), *node["tail"].items(), *node["labels"].items()]
    for row in rows:
        row.required(list)
    for row in (*rows, node["additional"]):
        for cell in row.items():
            cell.required(str)
    return {key: value for key, value in node.value.items() if value is not None}


def plan_from_dict(problem: CurriculumProblem, document: Mapping[str, Any]) -> CurriculumPlan:
    """The plan in a document's `terms`. A course that it does not list is left out."""
    root, terms = _Node(document)["terms"], [UNPLACED] * problem.size
    if len(root.required(list)) > MAX_TERMS:
        raise root.error(f"a plan has at most {MAX_TERMS} terms.", f"un plan tiene como máximo {MAX_TERMS} períodos.")
    for term, listed in enumerate(root.items()):
        for node in listed.items():
            course = node.course(problem.index_of)
            if terms[course] != UNPLACED:
                who, first = problem.label(course), terms[course] + 1
                raise node.error(
                    f"{who} is already in term {first}. List each course once.",
                    f"{who} ya está en el período {first}. Incluya cada asignatura una sola vez.",
                )
            terms[course] = term
    return CurriculumPlan(tuple(terms))
