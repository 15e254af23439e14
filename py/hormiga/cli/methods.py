"""`hormiga methods`."""

from __future__ import annotations

from argparse import Namespace

from hormiga.cli.console import Console
from hormiga.cli.exits import SUCCESS
from hormiga.cli.parser import Parser
from hormiga.kinds import KINDS, ROUTING
from hormiga.lab.reference import allowed, default, refused
from hormiga.method import Method, spelled
from hormiga.registry import find_method
from hormiga.text import Text, join

SUMMARY = Text("list the methods, or one method's parameters", "muestra los métodos, o los parámetros de uno")


def configure(parser: Parser) -> None:
    parser.flag("name", nargs="?", metavar="NAME", help=Text("the method to describe", "el método que describir"))
    parser.flag("--json", action="store_true", help=Text("print as JSON", "imprime en JSON"))


def run(arguments: Namespace, console: Console) -> int:
    wanted = [(key, name) for key, kind in KINDS.items() for name in kind.methods if arguments.name in (None, name)]
    methods = [find_method(kind, name) for kind, name in wanted or [(ROUTING.name, arguments.name)]]
    if arguments.json:
        console.json([method.describe() for method in methods])
    elif arguments.name:
        for method in methods:
            _describe(method, console)
    else:
        header = [Text("Method", "Método"), Text("For", "Para"), Text("Presets", "Ajustes"), ""]
        rows = [[method.name, KINDS[method.kind].title, ", ".join(method.presets), method.title] for method in methods]
        console.table(header, rows, left=range(4))
        console.say(
            Text("\n`hormiga methods NAME` lists its parameters.", "\n`hormiga methods NOMBRE` muestra sus parámetros.")
        )
    return SUCCESS


def _describe(method: Method, console: Console) -> None:
    console.say(join("", (method.name, " (", KINDS[method.kind].title, "): ", method.title, "\n", method.summary)))
    if missing := refused(method):
        console.say(join("", (Text("Refuses ", "No admite "), missing, ".")))
    for parameter in method.describe()["parameters"]:
        setting = f"\n  {parameter['name']}={default(parameter)}"
        if parameter["published"] != parameter["default"]:
            setting += f"  published: {default(parameter, 'published')}"
        console.say(join("", (setting, "  (", allowed(parameter), ")\n      ", parameter["help"])))
    if method.mechanisms:
        en, es = "Mechanisms, which --set without=NAME switches off", "Mecanismos, que --set without=NOMBRE desactiva"
        console.say(Text(f"\n{en}:", f"\n{es}:"))
    for idea in method.mechanisms:
        console.say(join("", ("  ", idea.name, ": ", idea.title, f" ({spelled(idea.off)})")))
    console.say()
