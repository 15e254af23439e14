"""`hormiga template`."""

from __future__ import annotations

import os
from argparse import Namespace
from pathlib import Path

from hormiga.cli.console import Console
from hormiga.cli.exits import SUCCESS
from hormiga.cli.parser import Parser
from hormiga.files import require_writable, write_bytes
from hormiga.formats.templates import NAMES
from hormiga.library import template
from hormiga.text import InputError, Text

SUMMARY = Text("write a sheet to fill in", "escribe una hoja para rellenar")


def configure(parser: Parser) -> None:
    names = ", ".join(NAMES)
    about = Text(f"{names}; workbook is xlsx, the others CSV", f"{names}; workbook es xlsx, las demás CSV")
    parser.flag("name", choices=NAMES, metavar="NAME", help=about)
    about = Text("save to this new file instead of printing", "guarda en este archivo nuevo en vez de imprimir")
    parser.flag("-o", "--output", type=Path, metavar="FILE", help=about)


def run(arguments: Namespace, console: Console) -> int:
    suffix = ".xlsx" if arguments.name == "workbook" else ".csv"
    if arguments.output is None and suffix == ".csv":
        console.file(template(arguments.name, language=console.language))
        return SUCCESS
    path = arguments.output or Path("workbook.xlsx")
    if path.suffix.lower() != suffix:
        raise InputError(Text(f'End "{path.name}" with {suffix}.', f'Termine "{path.name}" con {suffix}.'))
    if os.path.exists(path):  # it may be the template, filled in
        raise InputError(Text(f'"{path}" exists. Choose another name.', f'"{path}" ya existe. Elija otro nombre.'))
    require_writable(path)
    write_bytes(path, template(arguments.name, language=console.language))
    console.saved(path)
    return SUCCESS
