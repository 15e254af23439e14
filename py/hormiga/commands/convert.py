"""`hormiga convert`."""

from __future__ import annotations

import sys
from argparse import Namespace
from pathlib import Path

from hormiga import formats
from hormiga.commands import SUCCESS, flags, summary
from hormiga.commands.console import Console
from hormiga.commands.parser import Parser
from hormiga.files import require_writable, write_bytes
from hormiga.text import InputError, Text

SUMMARY = Text(
    "rewrite a problem, with its options, as instance JSON", "reescribe un problema y sus opciones como JSON"
)


def configure(parser: Parser) -> None:
    parser.flag(
        "file", metavar="FILE", help=Text("the problem, in any known format", "el problema, en cualquier formato")
    )
    about = Text("save to this .json file instead of printing", "guarda en este archivo .json en vez de imprimir")
    parser.flag("-o", "--output", type=Path, metavar="FILE", help=about)
    flags.add_problem_flags(parser)


def run(arguments: Namespace, console: Console) -> int:
    path = arguments.output
    if path:
        if path.suffix.lower() != ".json":
            raise InputError(
                Text(
                    f'An instance is written as JSON. End "{path.name}" with .json.',
                    f'Una instancia se escribe como JSON. Termine "{path.name}" con .json.',
                )
            )
        require_writable(path, *flags.inputs(arguments))
    problem = flags.read_problem(arguments.file, flags.problem_options(arguments))
    for note in problem.notes:
        console.warn(summary.noted(note))
    data = formats.write_problem(problem)
    if path:
        write_bytes(path, data)
        console.warn(Text(f"Saved {path}.", f"Se guardó {path}."))
    else:
        sys.stdout.buffer.write(data)
    return SUCCESS
