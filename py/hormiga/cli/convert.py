"""`hormiga convert`."""

from __future__ import annotations

from argparse import Namespace

from hormiga import documents, library
from hormiga.cli import flags
from hormiga.cli.console import Console
from hormiga.cli.exits import FAILURE, SUCCESS
from hormiga.cli.parser import Parser
from hormiga.cli.plans import PlanFile
from hormiga.files import require_writable
from hormiga.outcome import Report
from hormiga.text import InputError, Text
from hormiga.views.view import noted

SUMMARY = Text(
    "save a problem, with its options, as JSON; or export a plan",
    "guarda un problema y sus opciones como JSON, o exporta un plan",
)


def configure(parser: Parser) -> None:
    flags.add_file(parser)
    parser.flag("plan", nargs="?", metavar="PLAN", help=Text("a plan to export", "un plan que exportar"))
    about = Text(
        "export plan N of a Pareto front or a ladder, from 1",
        "exporta el plan N de un frente de Pareto o una escalera, desde 1",
    )
    parser.flag("--point", type=int, metavar="N", help=about)
    flags.add_output_flags(parser)
    flags.add_problem_flags(parser)


def run(arguments: Namespace, console: Console) -> int:
    flags.require_output(arguments, "--format", "--point", "plan")
    if arguments.output:
        require_writable(arguments.output, *flags.inputs(arguments), *filter(None, [arguments.plan]))
    given = flags.problem_options(arguments)
    plan = PlanFile.read(arguments.file, arguments.plan, given, console.mapping) if arguments.plan else None
    problem = plan.problem if plan else flags.read_problem(arguments.file, given, console)
    report = _chosen(plan, arguments.point)
    for note in problem.notes:
        console.warn(noted(note))
    if not arguments.output:
        console.file(documents.write_problem(problem))
        return SUCCESS
    for violation in report.violations if report else ():
        console.warn(violation.message)
    library.write(arguments.output, problem, report, format=arguments.format, language=console.language)
    console.saved(arguments.output)
    return FAILURE if report and not report.valid else SUCCESS


def _chosen(plan: PlanFile | None, point: int | None) -> Report | None:
    if point is None:
        return plan.report if plan else None
    front = plan.front if plan else ()
    if 1 <= point <= len(front):
        return front[point - 1]
    if front:
        en, es = f"must be from 1 to {len(front)}, not {point}", f"debe ir de 1 a {len(front)}, no {point}"
    else:
        en, es = "needs a PLAN solved with --objective pareto", "necesita un PLAN resuelto con --objective pareto"
    raise InputError(Text(f"--point {en}.", f"--point {es}."))
