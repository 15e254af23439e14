"""`hormiga student`."""

from __future__ import annotations

from argparse import Namespace

from hormiga.cli import flags
from hormiga.cli.console import Console
from hormiga.cli.exits import FAILURE, SUCCESS
from hormiga.cli.parser import Parser
from hormiga.library import graduation
from hormiga.text import Text
from hormiga.views.view import noted

SUMMARY = Text("find the fewest terms in which to graduate", "halla el mínimo de períodos para graduarse")


def configure(parser: Parser) -> None:
    parser.flag("file", metavar="FILE", help=Text("the curriculum", "el plan de estudios"))
    about = Text("say what failing this course would cost", "dice cuánto costaría reprobar esta asignatura")
    parser.flag("--fail", metavar="ID", help=about)
    parser.flag("--json", action="store_true", help=Text("print as JSON", "imprime en JSON"))
    flags.add_problem_flags(parser, only=flags.OF_A_STUDENT)


def run(arguments: Namespace, console: Console) -> int:
    from hormiga.curriculum.student import summary

    problem = flags.read_problem(arguments.file, flags.problem_options(arguments), console)
    for note in problem.notes:
        console.warn(noted(note))
    with flags.naming(arguments.file):
        found = graduation(problem, failing=arguments.fail)
    if arguments.json:
        console.json(found.to_dict(console.language))
    else:
        console.show(summary(found))
    return FAILURE if found.terms is None else SUCCESS
