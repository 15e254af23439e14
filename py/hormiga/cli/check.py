"""`hormiga check`."""

from __future__ import annotations

import math
import re
from argparse import Namespace
from decimal import Decimal

from hormiga import catalogue, summary
from hormiga.cli import flags
from hormiga.cli.console import Console
from hormiga.cli.exits import FAILURE, SUCCESS
from hormiga.cli.parser import Parser
from hormiga.cli.plans import PlanFile
from hormiga.files import read_bytes
from hormiga.formats.parsing.source import Source
from hormiga.kinds import kind_of
from hormiga.outcome import Plan, Problem, Report
from hormiga.result import checked_result
from hormiga.run import check_plan
from hormiga.text import InputError, Json, Text, number
from hormiga.views.view import Bullets

SUMMARY = Text(
    "re-cost a plan and list the rules that it breaks", "recalcula un plan y muestra las reglas que incumple"
)

_COST_LINE = re.compile(r"^[ \t]*+Cost\s*+:?\s*+(\d{1,15}(?:\.\d{1,20})?)\s*$", re.IGNORECASE | re.MULTILINE)


def configure(parser: Parser) -> None:
    flags.add_file(parser)
    about = Text(
        "a result JSON, a .sol file, a tour or a sheet; by default, the plan that FILE holds",
        "un resultado JSON, un archivo .sol, un recorrido o una hoja; por defecto, el plan que trae FILE",
    )
    parser.flag("plan", nargs="?", metavar="PLAN", help=about)
    parser.flag("--json", action="store_true", help=Text("print the verdict as JSON", "imprime el veredicto en JSON"))
    flags.add_problem_flags(parser)


def run(arguments: Namespace, console: Console) -> int:
    given = flags.problem_options(arguments)
    faults: list[Text] = []
    remarks: list[Text] = []
    if path := arguments.plan or _project(arguments.file):
        plan = PlanFile.read(arguments.file, path, given, console.mapping)
        problem, report, faults = plan.problem, plan.report, _front_faults(plan)
        if typed := flags.as_flags(plan.options):
            remarks = [Text(f"Checked as it was solved, with {typed}.", f"Comprobado como se resolvió, con {typed}.")]
        remarks += _cost_remarks(problem, report, _stated_cost(plan.source, plan.document))
    else:
        problem = flags.read_problem(arguments.file, given, console)
        report = check_plan(problem, _existing_plan(problem))
    faults = [violation.message for violation in report.violations] + faults
    (_print_json if arguments.json else _show)(problem, report, faults, remarks, console)
    return FAILURE if faults else SUCCESS


def _project(path: str) -> str | None:
    """The path, if it is that of a saved project, which holds its own plan."""
    with flags.naming(path):
        document = Source(read_bytes(path)).json
    return path if isinstance(document, dict) and document.get("result") else None


def _existing_plan(problem: Problem) -> Plan:
    if (plan := kind_of(problem).existing_plan(problem)) is None:
        raise InputError(
            Text(
                "This file holds no plan. Name one: hormiga check FILE PLAN.",
                "Este archivo no trae un plan. Indique uno: hormiga check FILE PLAN.",
            )
        )
    return plan


def _front_faults(plan: PlanFile) -> list[Text]:
    return [
        Text(f"Front, plan {position}: {violation.message}", f"Frente, plan {position}: {violation.message.es}")
        for position, report in enumerate(plan.front, 1)
        for violation in report.violations
    ]


def _stated_cost(source: Source, document: Json) -> Decimal | None:
    """The cost that the plan claims, with as many decimals as it was written with."""
    cost = document.get("cost")
    if isinstance(cost, int | float) and abs(cost) < 1e300:
        return Decimal(repr(cost + 0))
    line = None if document else _COST_LINE.search(source.text)
    return Decimal(line[1]) if line else None


def _agrees(stated: Decimal, cost: float) -> bool:
    decimals = -int(stated.as_tuple().exponent)
    tolerance = 0.5 * 10.0**-decimals if decimals >= 2 else 0.005
    return math.isclose(float(stated), cost, rel_tol=1e-9, abs_tol=tolerance)


def _cost_remarks(problem: Problem, report: Report, stated: Decimal | None) -> list[Text]:
    if stated is None or _agrees(stated, report.cost):
        return []
    claim, cost = number(float(stated)), number(report.cost)
    en = f"The plan states a cost of {claim}, but it costs {cost}."
    es = f"El plan declara un costo de {claim}, pero cuesta {cost}."
    ratio = float(stated) / report.cost if stated > 0 and report.cost > 0 else 0
    if ratio and math.isclose(ratio, 10.0 ** round(math.log10(ratio)), rel_tol=1e-6):
        return [Text(f"{en} That is the same, in other units.", f"{es} Es lo mismo, en otras unidades.")]
    for flag, other in kind_of(problem).recostings(problem, report.plan).items():
        if _agrees(stated, other):
            return [Text(f"{en} It costs {claim} with {flag}.", f"{es} Cuesta {claim} con {flag}.")]
    return [Text(en, es)]


def _show(problem: Problem, report: Report, faults: list[Text], remarks: list[Text], console: Console) -> None:
    console.show(summary.of_problem(problem))
    totals = summary.totals(problem, report)
    if faults:
        console.say(
            Text(f"Invalid: {totals}. It breaks these rules:", f"No válido: {totals.es}. Incumple estas reglas:")
        )
        console.show([Bullets(faults)])
    else:
        console.say(Text(f"Valid: {totals}.", f"Válido: {totals.es}."))
        console.show(kind_of(problem).view().omissions(problem, report))
    console.show(summary.of_checking(problem) + summary.of_doubts(problem))
    for remark in (*remarks, catalogue.comparison(problem, report)):
        if remark:
            console.say(remark)


def _print_json(problem: Problem, report: Report, faults: list[Text], remarks: list[Text], console: Console) -> None:
    """The plan's fields as in a result, with the verdict in place of what a search would say."""
    fields = checked_result(problem, report).to_dict(console.language)
    for key in ("status", "method", "seed", "seconds", "iterations", "bound"):
        del fields[key]
    verdict = {"format": "hormiga-check", "cost": report.cost, "valid": not faults, "violations": faults}
    verdict["messages"] = [*problem.notes, *remarks]
    console.json(fields | verdict)
