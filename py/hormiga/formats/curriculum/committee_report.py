"""A proposal for a committee: what changes and why, what it gains, and the whole plan, as one printable HTML file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from hormiga.curriculum.changes import changes, second_name
from hormiga.curriculum.check import check
from hormiga.curriculum.model import Model
from hormiga.curriculum.peak import why_no_lower
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.report import CurriculumReport
from hormiga.outcome import CurriculumOutcome
from hormiga.text import Text, localise, number

_STYLE = """
@page { margin: 16mm; }
body { font: 14px/1.45 system-ui, sans-serif; color: #111; background: #fff; max-width: 56em; margin: 0 auto;
  padding: 24px 16px; overflow-wrap: break-word; }
h1 { font-size: 24px; margin: 0 0 8px; }
h2 { font-size: 16px; margin: 26px 0 6px; break-after: avoid; }
p { margin: 6px 0; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: 5px 14px 5px 0; border-bottom: 1px solid #ccc; }
th { font-size: 12px; border-bottom: 2px solid #111; }
tr { break-inside: avoid; }
.lead { font-size: 16px; }
.warning { border: 2px solid #a11; padding: 6px 10px; }
@media print { body { padding: 0; font-size: 11px; } .lead { font-size: 13px; } }
"""
_TERM, _COURSE = Text("Term", "Período"), Text("Course", "Asignatura")


class _Markup(str):
    """Already escaped."""


class _Writer:
    def __init__(self, language: str) -> None:
        self.language = language

    def tag(self, name: str, content: str | float, style: str = "") -> _Markup:
        text = content if isinstance(content, str) else number(content)
        inner = text if isinstance(text, _Markup) else escape(localise(text, self.language))
        return _Markup(f'<{name} class="{style}">{inner}</{name}>' if style else f"<{name}>{inner}</{name}>")

    def table(self, title: Text, headers: Sequence[str], rows: Iterable[Sequence[str | float]]) -> str:
        """Nothing, if there are no rows."""
        body = "\n".join("<tr>" + "".join(self.tag("td", cell) for cell in row) + "</tr>" for row in rows)
        head = "".join(self.tag("th", header) for header in headers)
        return (
            body and f"{self.tag('h2', title)}\n<table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table>"
        )


def write(outcome: CurriculumOutcome, report: CurriculumReport, language: str) -> bytes:
    problem, writer = outcome.problem, _Writer(language)
    before = None if problem.existing_plan is None else check(problem, problem.existing_plan)
    name = problem.name or Text("Degree plan", "Plan de estudios")
    parts = [writer.tag("h1", name), writer.tag("p", _headline(problem, report, before), "lead")]
    if not report.valid:
        parts += [writer.tag("p", violation.message, "warning") for violation in report.violations]
    elif not problem.degrees and problem.objective != "repair" and any(report.counts):
        parts.append(writer.tag("p", why_no_lower(Model(problem), report.peak, outcome.status == "optimal")))
    body = "\n".join(filter(None, [*parts, *_sections(writer, outcome, report, before)]))
    head = f'<meta charset="utf-8"><meta name="viewport" content="width=device-width">{writer.tag("title", name)}'
    page = f'<!doctype html>\n<html lang="{escape(language)}"><head>{head}<style>{_STYLE}</style></head>'
    return f"{page}\n<body>\n{body}\n</body></html>\n".encode()


def _headline(problem: CurriculumProblem, report: CurriculumReport, before: CurriculumReport | None) -> Text:
    peak, terms, pending = number(report.peak), problem.terms, sum(not course.passed for course in problem.courses)
    if before is None:
        return Text(
            f"This plan spreads {pending} courses over {terms} terms. The heaviest term has {peak} credits.",
            f"Este plan reparte {pending} asignaturas en {terms} períodos. El más cargado tiene {peak} créditos.",
        )
    was, moved = number(before.peak), len(report.moved)
    en, es = f"goes from {was} credits to {peak}", f"pasa de {was} créditos a {peak}"
    if was == peak:
        en, es = f"stays at {peak} credits", f"sigue en {peak} créditos"
    return Text(
        f"This proposal moves {moved} of {pending} courses. The heaviest term {en}.",
        f"Esta propuesta mueve {moved} de {pending} asignaturas. El período más cargado {es}.",
    )


def _sections(
    writer: _Writer, outcome: CurriculumOutcome, report: CurriculumReport, before: CurriculumReport | None
) -> Iterator[str]:
    problem = outcome.problem
    courses = problem.courses
    yield writer.table(
        Text("Changes", "Cambios"),
        (_COURSE, Text("Credits", "Créditos"), Text("From", "De"), Text("To", "A"), Text("Reason", "Motivo")),
        (
            (courses[c].title, courses[c].credits, old + 1, new + 1, why)
            for c, old, new, why in changes(problem, report)
        ),
    )
    yield writer.table(
        Text("What each improvement costs", "Lo que cuesta cada mejora"),
        (
            Text("Courses moved", "Asignaturas movidas"),
            Text("Heaviest term", "Período más cargado"),
            Text("Which", "Cuáles"),
        ),
        (
            (
                len(rung.moved),
                rung.peak,
                "; ".join(f"{courses[c].title} → {rung.plan.terms[c] + 1}" for c in rung.moved),
            )
            for rung in (outcome.front if len(outcome.front) > 1 else ())
        ),
    )
    columns: dict[Text, Sequence[float]] = (
        {Text("Present credits", "Créditos actuales"): before.loads} if before else {}
    )
    columns[Text("Proposed credits", "Créditos propuestos") if before else Text("Credits", "Créditos")] = report.loads
    columns |= {second_name(problem): report.second_loads} if report.second_loads else {}

    def listed(term: int) -> _Markup:
        inside = (index for index, at in enumerate(report.plan.terms) if at == term and not courses[index].passed)
        return _Markup("; ".join(writer.tag("b" if c in report.moved else "span", courses[c].title) for c in inside))

    yield writer.table(
        Text("The plan, with moved courses in bold", "El plan, con las movidas en negrita")
        if report.moved
        else Text("The plan", "El plan"),
        (_TERM, *columns, Text("Courses", "Asignaturas")),
        ((term + 1, *(loads[term] for loads in columns.values()), listed(term)) for term in range(problem.terms)),
    )
    yield writer.table(
        Text("Degrees", "Carreras"),
        (Text("Degree", "Carrera"), Text("Credits by term", "Créditos por período")),
        ((d.name, " · ".join(map(number, t.loads))) for d, t in zip(problem.degrees, report.degrees, strict=True)),
    )
    yield writer.table(
        Text("Conditions that were not checked", "Condiciones que no se comprobaron"),
        (_COURSE, Text("The catalogue says", "El catálogo dice")),
        ((course.title, course.note) for course in courses if course.note and not course.passed),
    )
    notes = "".join(writer.tag("li", note) for note in problem.notes)
    yield notes and f"{writer.tag('h2', Text('How the file was read', 'Cómo se leyó el archivo'))}<ul>{notes}</ul>"
