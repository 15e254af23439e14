"""The one table of a course's fields. JSON, sheets, templates, validation, the editor and the manual follow it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from hormiga.text import Text

MAX_AMOUNT = 100_000

# courses: several. choices: several, each one course or a choice. seasons: terms or seasons. names: of degrees.
Type = Literal["text", "number", "flag", "term", "terms", "seasons", "courses", "choices", "names"]


@dataclass(frozen=True)
class Field:
    name: str
    type: Type
    label: Text
    holds: str  # for the manual
    example: str
    headers: str = ""  # the other headers that mean it, the likeliest first, between commas
    version: int = 1  # of the instance document that first had it
    common: bool = False  # offered even where no course uses it
    stored: bool = True  # an attribute of `Course`; the others are worked out as a sheet is read

    @property
    def aliases(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*filter(None, self.headers.split(", ")), str(self.label), self.label.es]))


FIELDS = (
    Field(
        "id",
        "text",
        Text("Id", "Código"),
        "what requisites refer to; without it, the name is",
        "MA2",
        "course id, code, course code, código, clave, sigla, cód, código asignatura, código materia, código curso, "
        "código disciplina, clave materia, clave asignatura, module code, subject code, unit code, class code, "
        "course no, course number, module id, subject id, modulnummer, codice",
        common=True,
    ),
    Field(
        "name",
        "text",
        Text("Name", "Nombre"),
        "",
        "Calculus II",
        "course name, title, course title, course, subject, nombre, asignatura, materia, curso, nombre asignatura, "
        "nombre materia, nombre curso, label, module, module name, module title, subject name, class, class name, "
        "ramo, unidad de aprendizaje, unidad curricular, espacio curricular, actividad curricular, denominación, "
        "nome, disciplina, nome disciplina, componente curricular, modul, intitulé, cours, insegnamento",
        common=True,
    ),
    Field(
        "credits",
        "number",
        Text("Credits", "Créditos"),
        "may be fractional or zero; of a range, the lower end",
        "4.5`, `(3)`, `3-4",
        "credit hours, credit, ects, units, créditos, crédito, sct, créditos sct, ects credits, credit points, "
        "credit units, semester hours, cr, crd, cred, cr hrs, credit hrs, sch, uc, unidades crédito, uv, "
        "unidades valorativas, total credits, total créditos, número créditos, cats, cfu, crediti, lp, leistungspunkte",
        common=True,
    ),
    Field(
        "prerequisites",
        "choices",
        Text("Prerequisites", "Prerrequisitos"),
        "courses that come strictly earlier",
        "MA1; PR1 or PR2`, `(A and B) or C",
        "prerequisite, prereqs, prereq, requires, prerrequisitos, prerequisitos, correlativas, requisitos, requisites, "
        "pre req, prelación, prelaciones, correlatividades, seriación, previas, previaturas, requirements, depends on, "
        "dependencies, required courses, prerequisite courses, antecedentes, precedentes, requiere, req, "
        "prérequis, voraussetzungen, prerequisiti, propedeuticità",
        common=True,
    ),
    Field(
        "concurrent",
        "courses",
        Text("May be concurrent", "Pueden ser simultáneos"),
        "those of the prerequisites that may share its term",
        "MA1",
        "concurrent prerequisites, may be taken concurrently",
        version=2,
    ),
    Field(
        "corequisites",
        "choices",
        Text("Co-requisites", "Correquisitos"),
        "courses in the same term or earlier",
        "MA1 or MA1H",
        "corequisite, coreqs, coreq, correquisitos, corequisitos, co req, co requisite, "
        "pre or corequisites, paralelas, corequis",
        common=True,
    ),
    Field(
        "strict",
        "courses",
        Text("Same term as", "Junto con"),
        "courses in the same term",
        "PH1",
        "strict corequisites, strict corequisite, correquisitos estrictos, together, together with, taken with, "
        "take with, keep together, same term, same semester as, mismo período que",
        common=True,
    ),
    Field(
        "apart",
        "courses",
        Text("Apart from", "Separada de"),
        "courses never in the same term",
        "OR1; TH1",
        "keep apart, keep apart from, not with, not together with, not same term as, avoid with, conflicts with, "
        "clashes with, no junto con, separar de",
        version=2,
    ),
    Field(
        "earned",
        "number",
        Text("Credits earned", "Créditos aprobados"),
        "the credits to pass before its term, or a [standing](#standing)",
        "60`, `junior",
        "standing, class standing, credits required, required credits, min credits earned, prerequisite credits, "
        "créditos requeridos, créditos previos, créditos acumulados, requisito créditos, créditos mínimos",
        version=2,
    ),
    Field(
        "offered",
        "seasons",
        Text("Offered", "Se dicta"),
        "the only terms that it may take",
        "autumn`, `even`, `1; 5-8",
        "offered in, offering, availability, oferta, se dicta, ofrecida, terms offered, semesters offered, "
        "when offered, typically offered, available, se ofrece, se imparte, dictado",
        common=True,
    ),
    Field(
        "earliest",
        "term",
        Text("Earliest term", "No antes de"),
        "the first term that it may take",
        "5",
        "earliest semester, not before, min term, min semester, from term, período mínimo, semestre mínimo, desde",
        version=2,
    ),
    Field(
        "latest",
        "term",
        Text("Latest term", "No después de"),
        "the last term that it may take",
        "2",
        "latest semester, not after, max term, max semester, by term, período máximo, semestre máximo, hasta",
        version=2,
    ),
    Field(
        "term",
        "term",
        Text("Present term", "Período actual"),
        "its term in the existing plan",
        "3`, `III`, `Fall 2026`, `Year 2 Spring",
        "semester, quarter, period, período, semestre, cuatrimestre, trimestre, trimester, sem, recommended term, "
        "recommended semester, suggested semester, term number, semester number, ciclo, nivel, fase, etapa, "
        "fachsemester",
        common=True,
    ),
    Field(
        "year",
        "term",
        Text("Year", "Año"),
        "with `term` counted within each year",
        "2`, `Junior",
        "study year, year of study, academic year, ano, curso, anno, jahr, studienjahr, année",
        stored=False,
    ),
    Field(
        "pinned",
        "term",
        Text("Pinned to", "Fijada en"),
        "the term that it must take; `yes` for the one that it has",
        "2",
        "pin, fixed, fijada, fija, locked",
        common=True,
    ),
    Field(
        "passed",
        "flag",
        Text("Passed", "Aprobada"),
        "`yes` takes it out of the plan; it meets every requisite on it",
        "yes",
        "completed, done, aprobada, aprobado, aprovada, taken, status, estado",
        common=True,
    ),
    Field(
        "second_load",
        "number",
        Text("Second load", "Segunda carga"),
        "a [second load](#a-second-load) to balance",
        "12",
        version=2,
    ),
    Field(
        "slots",
        "number",
        Text("Slots", "Cupos a elegir"),
        "how many [elective slots](#elective-slots) the row stands for",
        "3",
        "elective slots, choose, how many, elegir",
        stored=False,
    ),
    Field(
        "options",
        "courses",
        Text("Choose from", "A elegir entre"),
        "the courses that may fill a slot",
        "AI1; DB2; NET",
        "choose among, one of, elective options, opciones",
        version=2,
    ),
    Field(
        "note",
        "text",
        Text("Catalogue note", "Nota del catálogo"),
        "shown with the course; gets what a requisite's cell says that is no rule",
        "minimum grade C",
        version=2,
    ),
    Field(
        "degrees",
        "names",
        Text("Degrees", "Carreras"),
        "see [Several degrees](#several-degrees)",
        "Physics; Maths",
        stored=False,
    ),
    Field(
        "undesired",
        "terms",
        Text("Undesired", "No deseados"),
        "with degrees, the terms that add to the cost",
        "1; 3",
        "undesired terms",
    ),
)

FIELD = {field.name: field for field in FIELDS}
STORED = tuple(field for field in FIELDS if field.stored)


def manual() -> str:
    """The table of columns in docs/curricula.md."""
    rows = (f"| `{field.name}` | {field.holds} | `{field.example}` |".replace("|  |", "| |") for field in FIELDS)
    return "\n".join(["| Column | Holds | Example |", "|---|---|---|", *rows])
