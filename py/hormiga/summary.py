"""A result of either kind as a person reads it, in blocks that a terminal or a notebook lays out."""

from __future__ import annotations

from hormiga import catalogue
from hormiga.doubts import Doubt, Fate, doubts_in
from hormiga.kinds import kind_of
from hormiga.method import spelled
from hormiga.outcome import AnyOutcome, Problem, Report
from hormiga.text import Text, join
from hormiga.views.view import Block, Bullets, amount, counted, noted

_STATUSES = {
    "optimal": Text("Optimal", "Óptimo"),
    "feasible": Text("Feasible", "Factible"),
    "infeasible": Text(
        "Infeasible: no plan can keep every rule", "No factible: ningún plan puede cumplir todas las reglas"
    ),
    "unknown": Text("No plan found", "No se encontró un plan"),
}


def of_problem(problem: Problem) -> list[Block]:
    name = f"{problem.name}: " if problem.name else ""
    blocks: list[Block] = [join("", (name, kind_of(problem).view().headline(problem)))]
    for sheet, title in (("", Text("Columns read", "Columnas leídas")), ("fleet", Text("Of the fleet", "De la flota"))):
        if read := [_read_as(fate) for fate in kind_of(problem).fates(problem) if fate.field and fate.sheet == sheet]:
            blocks.append(join("", (title, ": ", join(", ", read), ".")))
    if credit := kind_of(problem).view().credit(problem):
        blocks.append(join(" ", (Text("Map data", "Datos del mapa"), credit)))
    return [*blocks, *(noted(note) for note in problem.notes if not isinstance(note, Doubt))]


def of_checking(problem: Problem) -> list[Block]:
    """What a verdict covers, and what it does not."""
    rules = join(", ", kind_of(problem).view().rules(problem))
    blocks: list[Block] = [Text(f"Checked: {rules}.", f"Se comprobó: {rules.es}.")]
    if unread := ", ".join(
        dict.fromkeys(f'"{fate.header}"' for fate in kind_of(problem).fates(problem) if fate.field is None)
    ):
        en, es = "Columns not read, and so not checked", "Columnas sin leer, y por tanto sin comprobar"
        blocks.append(Text(f"{en}: {unread}.", f"{es}: {unread}."))
    return blocks


def of_doubts(problem: Problem) -> list[Block]:
    """They come after the verdict, where the eye ends up."""
    return list(map(noted, doubts_in(problem.notes)))


def of_result(outcome: AnyOutcome) -> list[Block]:
    problem, report = outcome.problem, outcome.report
    blocks = of_problem(problem)
    if report is not None:
        view = kind_of(problem).view()
        blocks += ["", *view.blocks(problem, report, outcome.front), *view.omissions(problem, report)]
    blocks += ["", verdict(outcome), Bullets([said for said in outcome.messages if said not in problem.notes])]
    if outcome.cost is not None:
        blocks += of_checking(problem)
    blocks += of_doubts(problem)
    if comparison := catalogue.comparison(problem, report):
        blocks.append(comparison)
    effort = counted(outcome.iterations, Text("iteration", "iteración"), Text("iterations", "iteraciones"))
    departures = spelled(outcome.parameters)
    named = outcome.preset if outcome.method != "auto" or departures else None
    method = f"{outcome.method} ({', '.join(filter(None, (named, departures)))})" if named else outcome.method
    en = f"Method {method}, seed {outcome.seed}: {effort} in {outcome.seconds:.1f} s."
    es = f"Método {method}, semilla {outcome.seed}: {effort.es} en {outcome.seconds:.1f} s."
    return [*blocks, Text(en, es)]


def totals(problem: Problem, report: Report) -> Text:
    return kind_of(problem).view().totals(problem, report)


def verdict(outcome: AnyOutcome) -> Text:
    parts: list[str] = [_STATUSES[outcome.status]]
    if outcome.report is not None:
        partial = Text("; the one shown is partial", "; el que se muestra es parcial")
        parts += [": ", totals(outcome.problem, outcome.report)] if outcome.report.valid else [partial]
    if outcome.bound is not None and outcome.status != "infeasible":
        parts += [Text(", lower bound ", ", cota inferior "), amount(outcome.bound)]
    return join("", (*parts, "."))


def saving(problem: Problem, earlier: Report, cost: float) -> Text:
    """How a cost compares with that of a start plan, or of the plan in the problem's file."""
    before = totals(problem, earlier)
    if broken := len(earlier.violations):
        rules = counted(broken, Text("rule", "regla"), Text("rules", "reglas"))
        return Text(
            f"Before: {before}, breaking {rules}, which `hormiga check` lists.",
            f"Antes: {before.es}, incumpliendo {rules.es}; vea `hormiga check`.",
        )
    saved = earlier.cost - cost
    share = f"{amount(saved)} ({100 * saved / (earlier.cost or 1):.1f}%)"
    return Text(f"Before: {before}. Saving: {share}.", f"Antes: {before.es}. Ahorro: {share}.")


def _read_as(fate: Fate) -> str:
    if fate.header.lower() == fate.field:
        return fate.header
    return Text(f'"{fate.header}" as {fate.field}', f'"{fate.header}" como {fate.field}')
