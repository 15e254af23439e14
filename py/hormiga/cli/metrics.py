"""`hormiga metrics`."""

from __future__ import annotations

import json
from argparse import Namespace

from hormiga.cli import flags, summary
from hormiga.cli.console import Console
from hormiga.cli.exits import SUCCESS
from hormiga.cli.parser import Parser
from hormiga.library import metrics
from hormiga.text import Text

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


def run(arguments: Namespace, console: Console) -> int:
    problem = flags.read_problem(arguments.file, {})
    with flags.naming(arguments.file):
        measured = metrics(problem)
    for note in problem.notes:
        console.warn(summary.noted(note))
    if arguments.json:
        print(json.dumps(measured))
        return SUCCESS
    names = [*(course.name or course.id for course in problem.courses), "Total"]
    rows = [
        [name, *(summary.amount(values[key]) for key in _COLUMNS)]
        for name, values in zip(names, (*measured["courses"], measured["total"]), strict=True)
    ]
    console.table([Text("Course", "Asignatura"), *_COLUMNS.values()], rows)
    return SUCCESS
