"""`hormiga metrics`."""

from __future__ import annotations

import json
from argparse import Namespace

from hormiga.commands import SUCCESS, flags, summary
from hormiga.commands.console import Console
from hormiga.commands.parser import Parser
from hormiga.text import InputError, Text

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
    from hormiga.curriculum.metrics import metrics

    problem = flags.read_problem(arguments.file, {})
    if problem.kind != "curriculum":
        raise InputError(
            Text(
                f"{arguments.file} is a routing problem. Metrics are for curricula.",
                f"{arguments.file} es un problema de rutas. Las métricas son para planes de estudio.",
            )
        )
    for note in problem.notes:
        console.warn(summary.noted(note))
    measured = metrics(problem)
    if arguments.json:
        print(json.dumps(measured.to_dict(problem)))
        return SUCCESS
    names = [*(course.name or course.id for course in problem.courses), "Total"]
    rows = [
        [name, *(summary.amount(getattr(values, key)) for key in _COLUMNS)]
        for name, values in zip(names, (*measured.courses, measured.total), strict=True)
    ]
    console.table([Text("Course", "Asignatura"), *_COLUMNS.values()], rows)
    return SUCCESS
