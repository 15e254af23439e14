"""`hormiga metrics`."""

from __future__ import annotations

from argparse import Namespace

from hormiga.cli import flags
from hormiga.cli.console import Console
from hormiga.cli.exits import SUCCESS
from hormiga.cli.parser import Parser
from hormiga.kinds import CURRICULUM
from hormiga.library import metrics, read
from hormiga.text import Text
from hormiga.views.view import amount, noted

SUMMARY = Text("measure a curriculum's complexity", "mide la complejidad de un plan de estudios")

_COLUMNS = {
    "blocking": Text("Blocking", "Bloqueo"),
    "delay": Text("Delay", "Retraso"),
    "centrality": Text("Centrality", "Centralidad"),
    "complexity": Text("Complexity", "Complejidad"),
}


def configure(parser: Parser) -> None:
    parser.flag("file", metavar="FILE", help=Text("the curriculum", "el plan de estudios"))
    parser.flag("--json", action="store_true", help=Text("print as JSON", "imprime en JSON"))
    flags.add_problem_flags(parser, only=flags.OF_COURSE_SHEETS)


def run(arguments: Namespace, console: Console) -> int:
    with flags.naming(arguments.file):
        problem = CURRICULUM.require(read(arguments.file, **flags.problem_options(arguments)))
    measured = metrics(problem)
    for note in problem.notes:
        console.warn(noted(note))
    if arguments.json:
        console.json(measured)
        return SUCCESS
    names = [*(course.title for course in problem.courses), "Total"]
    rows = [
        [name, *(amount(values[key]) for key in _COLUMNS)]
        for name, values in zip(names, (*measured["courses"], measured["total"]), strict=True)
    ]
    console.table([Text("Course", "Asignatura"), *_COLUMNS.values()], rows)
    return SUCCESS
