"""`hormiga check`."""

from __future__ import annotations

import dataclasses
import json
import math
import re
from argparse import Namespace
from decimal import Decimal
from typing import Any

from hormiga import formats
from hormiga.commands import FAILURE, SUCCESS, flags, summary
from hormiga.commands.console import Console
from hormiga.commands.parser import Parser
from hormiga.files import FILE_OPTIONS, read_bytes
from hormiga.formats.source import Source
from hormiga.lab import catalogue
from hormiga.library import Result, check
from hormiga.routing.metric import ROUNDINGS
from hormiga.run import check_plan
from hormiga.text import InputError, Text, localise, number

SUMMARY = Text(
    "re-cost a plan and list the rules that it breaks", "recalcula un plan y muestra las reglas que incumple"
)

_COST_LINE = re.compile(r"^\s*Cost\s*:?\s*(\d{1,15}(?:\.\d{1,20})?)\s*$", re.IGNORECASE | re.MULTILINE)


def configure(parser: Parser) -> None:
    parser.flag("file", metavar="FILE", help=Text("the problem", "el problema"))
    about = Text(
        "a result JSON, a .sol file or a tour; by default, the plan that a curriculum's FILE holds",
        "un resultado JSON, un archivo .sol o un recorrido; por defecto, el plan de estudios que trae FILE",
    )
    parser.flag("plan", nargs="?", metavar="PLAN", help=about)
    parser.flag("--json", action="store_true", help=Text("print the verdict as JSON", "imprime el veredicto en JSON"))
    flags.add_problem_flags(parser)


def run(arguments: Namespace, console: Console) -> int:
    given = flags.problem_options(arguments)
    if arguments.plan is None:
        problem = flags.read_problem(arguments.file, given)
        report = check_plan(problem, _existing_plan(problem))
        faults, remarks = [], []
    else:
        problem, report, faults, remarks = _check_file(arguments.file, arguments.plan, given)
    faults = [violation.message for violation in report.violations] + faults
    (_print_json if arguments.json else _show)(problem, report, faults, remarks, console)
    return FAILURE if faults else SUCCESS


def _existing_plan(problem: Any) -> Any:
    if (plan := getattr(problem, "existing_plan", None)) is None:
        raise InputError(
            Text(
                "This file holds no plan. Name one: hormiga check FILE PLAN.",
                "Este archivo no trae un plan. Indique uno: hormiga check FILE PLAN.",
            )
        )
    return plan


def _check_file(path: str, plan_path: str, given: dict[str, Any]) -> tuple[Any, Any, list[Text], list[Text]]:
    """The problem, the report on the plan, the faults of its front, and remarks on what the plan file states."""
    data = read_bytes(plan_path)
    with flags.naming(plan_path):
        source = Source(data)
        document = source.json if isinstance(source.json, dict) else {}
    options = _recorded_options(document, given)
    problem = flags.read_problem(path, options | given)
    if rules := {key: value for key, value in _stated_rules(document, problem).items() if key not in given}:
        options |= rules
        problem = flags.read_problem(path, options | given)
    with flags.naming(plan_path):
        report = check_plan(problem, formats.read_plan(problem, data))
        faults = _front_faults(problem, document)
    typed = flags.as_flags(options)
    remarks = [Text(f"Checked as it was solved, with {typed}.", f"Comprobado como se resolvió, con {typed}.")]
    return (
        problem,
        report,
        faults,
        remarks * bool(typed) + _cost_remarks(problem, report, _stated_cost(source, document)),
    )


def _recorded_options(document: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    """The options that a result was solved under, but for those that are given anew."""
    recorded = document["options"] if isinstance(document.get("options"), dict) else {}
    options = {name: value for name, value in recorded.items() if name in flags.OPTIONS and name not in given}
    if files := " ".join(f"--{name} FILE" for name in FILE_OPTIONS if name in options):
        raise InputError(
            Text(
                f"This plan was solved with {files}. Give the same to check it.",
                f"Este plan se resolvió con {files}. Indique lo mismo para comprobarlo.",
            )
        )
    return options


def _stated_rules(document: dict[str, Any], problem: Any) -> dict[str, Any]:
    """The objective and the rounding that a result states, where they are not the problem's."""
    if document.get("kind", problem.kind) != problem.kind:
        return {}
    stated = {key: document[key] for key in ("objective", "rounding") if isinstance(document.get(key), str)}
    return {key: value for key, value in stated.items() if value != getattr(problem, key, value)}


def _front_faults(problem: Any, document: dict[str, Any]) -> list[Text]:
    front = document.get("front")
    return [
        Text(f"Front, plan {position}: {violation.message}", f"Frente, plan {position}: {violation.message.es}")
        for position, point in enumerate(front if isinstance(front, list) else [], 1)
        for violation in check(
            problem, {"routes": point.get("routes") if isinstance(point, dict) else point}
        ).violations
    ]


def _stated_cost(source: Source, document: dict[str, Any]) -> Decimal | None:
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


def _cost_remarks(problem: Any, report: Any, stated: Decimal | None) -> list[Text]:
    if stated is None or _agrees(stated, report.cost):
        return []
    claim, cost = number(float(stated)), number(report.cost)
    en = f"The plan states a cost of {claim}, but it costs {cost}."
    es = f"El plan declara un costo de {claim}, pero cuesta {cost}."
    for rounding in ROUNDINGS if problem.kind == "routing" else ():
        if _agrees(stated, check_plan(dataclasses.replace(problem, rounding=rounding), report.plan).cost):
            return [
                Text(
                    f"{en} It costs {claim} with --rounding {rounding}.",
                    f"{es} Cuesta {claim} con --rounding {rounding}.",
                )
            ]
    return [Text(en, es)]


def _show(problem: Any, report: Any, faults: list[Text], remarks: list[Text], console: Console) -> None:
    summary.show_problem(problem, console)
    totals = summary.totals(problem, report)
    if faults:
        console.say(
            Text(f"Invalid: {totals}. It breaks these rules:", f"No válido: {totals.es}. Incumple estas reglas:")
        )
        summary.show_list(faults, console)
    else:
        console.say(Text(f"Valid: {totals}.", f"Válido: {totals.es}."))
    for remark in (*remarks, catalogue.comparison(problem, report)):
        if remark:
            console.say(remark)


def _print_json(problem: Any, report: Any, faults: list[Text], remarks: list[Text], console: Console) -> None:
    """The plan's fields as in a result, with the verdict in place of what a search would say."""
    fields = Result(problem, "unknown", report, messages=(*problem.notes, *remarks)).to_dict(console.language)
    for key in ("status", "method", "seed", "seconds", "iterations", "bound"):
        del fields[key]
    verdict = {"format": "hormiga-check", "cost": report.cost, "valid": not faults, "violations": faults}
    print(json.dumps(fields | localise(verdict, console.language), allow_nan=False))
