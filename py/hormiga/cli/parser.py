"""Arguments, with help and errors in either language."""

from __future__ import annotations

import argparse
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NoReturn, Protocol

from hormiga.cli.console import Console
from hormiga.text import LANGUAGES, InputError, Text

_ABOUT = Text(
    "Plans delivery routes and balances curricula.", "Planifica rutas de reparto y equilibra planes de estudio."
)
_EXIT_CODES = Text(
    "Exit codes: 0 solved or valid, 1 no feasible plan or invalid, 2 bad input or usage.",
    "Códigos de salida: 0 resuelto o válido, 1 sin plan factible o no válido, 2 entrada o uso incorrectos.",
)
_HEADINGS = (Text("usage: ", "uso:   "), Text("positional arguments:", "argumentos:"), Text("options:", "opciones:"))
# What argparse says, and our words for it.
_COMPLAINTS = (
    (r"invalid int value: (.*)", r"needs a whole number, not \1", r"necesita un número entero, no \1"),
    (r"invalid float value: (.*)", r"needs a number, not \1", r"necesita un número, no \1"),
    (r"invalid choice: (.*) \(choose from (.*)\)", r"\1 is not one of \2", r"\1 no es ninguno de \2"),
    (r"expected (one|at least one) argument", "needs a value", "necesita un valor"),
    (r"not allowed with argument", "cannot go with", "no puede ir con"),
    (r"the following arguments are required", "Missing", "Falta"),
    (r"unrecognized arguments", "Not understood", "No se entiende"),
    (r"^argument ", "", ""),
)


class Parser(argparse.ArgumentParser):
    """Raises our input error where argparse would exit."""

    def __init__(self, console: Console, **keywords: Any) -> None:
        super().__init__(allow_abbrev=False, add_help=False, **keywords)
        self.console = console
        self.flag("-h", "--help", action="help", help=Text("show this help", "muestra esta ayuda"))
        self.flag("--lang", choices=LANGUAGES, help=Text("language of the messages", "idioma de los mensajes"))

    def flag(self, *names: str, help: Text, group: argparse._ActionsContainer | None = None, **keywords: Any) -> None:
        (group or self).add_argument(*names, help=self.console.words(help), **keywords)

    def section(self, title: Text) -> argparse._ArgumentGroup:
        return self.add_argument_group(self.console.words(title))

    def format_help(self) -> str:
        text = super().format_help()
        for heading in _HEADINGS:
            text = re.sub(f"(?m)^{heading}", self.console.words(heading), text)
        return text

    def print_help(self, file: object = None) -> None:
        self.console.say(self.format_help().rstrip())

    def error(self, message: str) -> NoReturn:
        en = es = message
        for pattern, english, spanish in _COMPLAINTS:
            en, es = re.sub(pattern, english, en), re.sub(pattern, spanish, es)
        raise InputError(Text(f"{en}. See `{self.prog} --help`.", f"{es}. Vea `{self.prog} --help`."))


class Command(Protocol):
    """A module of this package."""

    SUMMARY: Text

    def configure(self, parser: Parser) -> None: ...

    def run(self, arguments: argparse.Namespace, console: Console) -> int: ...


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import PackageNotFoundError, version

        try:
            print("hormiga", version("hormiga"))
        except PackageNotFoundError:
            print("hormiga (source checkout)")
        parser.exit()


def language_of(arguments: Sequence[str]) -> str:
    """The language asked for, which is needed before the arguments can be parsed."""
    words = [part for argument in arguments for part in argument.split("=", 1)]
    asked = [value for flag, value in pairwise(words) if flag == "--lang" and value in LANGUAGES]
    return asked[-1] if asked else "en"


def _one_setting_each(arguments: Sequence[str]) -> list[str]:
    """Repeats `--set` before each further KEY=VALUE, so that a file name may follow them."""
    words: list[str] = []
    for word in arguments:
        if words[-2:-1] == ["--set"] and re.match(r"\w[\w.-]*=", word):
            words.append("--set")
        words.append(word)
    return words


def parse(
    arguments: Sequence[str], commands: Mapping[str, Command], console: Console
) -> tuple[Command, argparse.Namespace]:
    """The command named in `arguments`, and its options."""
    epilog = console.words(_EXIT_CODES)
    parser = Parser(console, prog="hormiga", description=console.words(_ABOUT), epilog=epilog)
    parser.flag("--version", action=_Version, nargs=0, help=Text("show the version", "muestra la versión"))
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, command in commands.items():
        summary = console.words(command.SUMMARY)
        command.configure(subparsers.add_parser(name, console=console, help=summary, description=summary))
    if not arguments:
        raise InputError(Text(*[parser.format_help().rstrip()] * 2))
    options, extra = parser.parse_known_args(_one_setting_each(arguments))
    if extra:
        subparsers.choices[options.command].error(f"unrecognized arguments: {' '.join(extra)}")
    return commands[options.command], options
