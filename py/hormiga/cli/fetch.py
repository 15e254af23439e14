"""`hormiga fetch`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from hormiga import catalogue
from hormiga.cli import flags
from hormiga.cli.console import Console
from hormiga.cli.exits import SUCCESS
from hormiga.cli.parser import Parser
from hormiga.lab.fetch import ORIGIN, fetch, select
from hormiga.text import Text

SUMMARY = Text("list or download public benchmarks", "muestra o descarga instancias de referencia públicas")


def configure(parser: Parser) -> None:
    about = Text("a set or an instance; with none, list the sets", "un conjunto o una instancia; sin él, los muestra")
    parser.flag("names", nargs="*", metavar="NAME", help=about)
    parser.flag("--list", action="store_true", help=Text("describe, and download nothing", "describe, sin descargar"))
    about = Text("save as DIR/SET/FILE (default: here)", "guarda como DIR/CONJUNTO/ARCHIVO (por defecto, aquí)")
    parser.flag("-o", "--output", type=Path, default=Path(), metavar="DIR", help=about)
    about = Text(f"download from URL in place of {ORIGIN}", f"descarga desde URL en lugar de {ORIGIN}")
    parser.flag("--mirror", default=ORIGIN, metavar="URL", help=about)


def run(arguments: Namespace, console: Console) -> int:
    chosen = select(arguments.names)
    if not chosen:
        _list_sets(console)
        return SUCCESS
    if arguments.list:
        _list_entries(chosen, console)
    else:
        for done, entry in enumerate(chosen):
            console.progress(done / len(chosen), entry.file)
            console.say(str(fetch(entry, arguments.output, arguments.mirror)))
    for name in dict.fromkeys(entry.set for entry in chosen):
        console.warn(f"{name}: {catalogue.sets()[name]['credit']}")
    return SUCCESS


def _list_sets(console: Console) -> None:
    rows = [[name, str(len(select([name]))), Text(**about["title"])] for name, about in catalogue.sets().items()]
    console.table([Text("Set", "Conjunto"), Text("Files", "Archivos"), ""], rows, left=[0, 2])
    console.say(
        Text(
            "\n`hormiga fetch SET --list` describes a set; without --list, it downloads it.",
            "\n`hormiga fetch CONJUNTO --list` describe un conjunto; sin --list, lo descarga.",
        )
    )


def _list_entries(chosen: list[catalogue.Entry], console: Console) -> None:
    rows = []
    for entry in chosen:
        values = [
            [catalogue.describe(value), value.rounding or "", flags.as_flags(dict(value.options)), value.source]
            for value in entry.references
        ]
        licence = entry.licence or Text("not stated", "no indicada")
        rows += [[entry.file, str(entry.size), licence, *value] for value in values or [["-", "", "", ""]]]
    header = [
        Text("File", "Archivo"),
        Text("Size", "Tamaño"),
        Text("Licence", "Licencia"),
        Text("Best known", "Mejor conocido"),
        Text("Rounding", "Redondeo"),
        Text("Options", "Opciones"),
        Text("Source", "Fuente"),
    ]
    console.table(header, rows, left=[0, 2, 4, 5, 6])
