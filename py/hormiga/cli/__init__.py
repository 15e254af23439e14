"""The command line. Each command is a module of `cli/` with `SUMMARY`, `configure` and `run`."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

from hormiga.cli import check, convert, signals, solve
from hormiga.cli.console import Console
from hormiga.cli.exits import BAD_INPUT, INTERRUPTED
from hormiga.cli.parser import Command, language_of, parse
from hormiga.text import InputError, Text


def commands(asked: str = "") -> dict[str, Command]:
    """Every command, unless an everyday one is `asked` for: that one need not wait for the others to be imported."""
    everyday: dict[str, Command] = {"solve": solve, "check": check, "convert": convert}
    if asked in everyday:
        return everyday
    from hormiga.cli import bench, fetch, methods, metrics, student, template

    return everyday | {
        "template": template,
        "student": student,
        "metrics": metrics,
        "methods": methods,
        "bench": bench,
        "fetch": fetch,
    }


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs a command. Returns 0 when solved or valid, 1 when there is no valid plan, 2 for bad input or usage."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    console = Console(language_of(arguments))
    try:
        with signals.as_interrupts():
            command, options = parse(arguments, commands(*arguments[:1]), console)
            return command.run(options, console)
    except SystemExit as exit:  # from --help and --version
        return int(exit.code or 0)
    except InputError as error:
        console.warn(error.message)
    except KeyboardInterrupt:
        console.warn(Text("Interrupted.", "Interrumpido."))
        return INTERRUPTED
    except Exception as error:
        if os.environ.get("HORMIGA_DEBUG"):
            raise
        console.warn(_unexpected(error))
    return BAD_INPUT


def _unexpected(error: Exception) -> Text:
    if isinstance(error, MemoryError):
        return Text(
            "There is not enough memory. Use method auto, or a smaller problem.",
            "No hay memoria suficiente. Use el método auto o un problema más pequeño.",
        )
    if isinstance(error, OSError):
        return Text(f"The system reports: {error}.", f"El sistema informa: {error}.")
    detail = f"{type(error).__name__}: {error}"
    return Text(
        f"Internal error ({detail}). Please report it; HORMIGA_DEBUG=1 shows where it happened.",
        f"Error interno ({detail}). Por favor, infórmelo; HORMIGA_DEBUG=1 muestra dónde ocurrió.",
    )
