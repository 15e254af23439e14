"""`hormiga solve`."""

from __future__ import annotations

import json
import signal
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hormiga import formats
from hormiga.commands import FAILURE, SUCCESS, flags, summary
from hormiga.commands.console import Console
from hormiga.commands.parser import Parser
from hormiga.files import export_format, read_bytes, require_writable
from hormiga.library import Result, solve
from hormiga.run import DEFAULT_SECONDS
from hormiga.text import Text

SUMMARY = Text("find a plan", "busca un plan")


def configure(parser: Parser) -> None:
    parser.flag(
        "file", metavar="FILE", help=Text("the problem, in any known format", "el problema, en cualquier formato")
    )
    flags.add_budget_flags(parser)
    parser.flag(
        "--seed", type=int, default=0, metavar="N", help=Text("of the random numbers", "de los números aleatorios")
    )
    parser.flag("--method", default="auto", metavar="NAME", help=Text("see `hormiga methods`", "vea `hormiga methods`"))
    about = Text("set parameters of the method", "fija parámetros del método")
    parser.flag("--set", nargs="+", action="extend", default=[], metavar="KEY=VALUE", help=about)
    parser.flag("--start", metavar="PLAN", help=Text("go on from this plan", "continúa desde este plan"))
    parser.flag("--json", action="store_true", help=Text("print the result as JSON", "imprime el resultado en JSON"))
    about = Text(
        "save as .json, .sol, .csv, .xlsx, .geojson or .html", "guarda como .json, .sol, .csv, .xlsx, .geojson o .html"
    )
    parser.flag("-o", "--output", type=Path, metavar="FILE", help=about)
    flags.add_problem_flags(parser)


def run(arguments: Namespace, console: Console) -> int:
    parameters = flags.pairs(arguments.set, "--set")
    problem = flags.read_problem(arguments.file, flags.problem_options(arguments))
    if arguments.output:
        export_format(arguments.output, problem.kind)
        require_writable(arguments.output, *flags.inputs(arguments))
    start = None
    if arguments.start:
        data = read_bytes(arguments.start)
        with flags.naming(arguments.start):
            start = formats.read_plan(problem, data)

    with _interruption() as interrupted:

        def watch(result: Result) -> bool:
            _show_progress(result, arguments, console)
            return interrupted.is_set()

        result = solve(
            problem,
            time=arguments.time,
            iterations=arguments.iterations,
            seed=arguments.seed,
            method=arguments.method,
            parameters=parameters,
            start=start,
            progress=watch,
        )
    console.clear()
    if interrupted.is_set():
        console.warn(
            Text("Stopped early, with the best plan so far.", "Detenido antes, con el mejor plan hasta ahora.")
        )
    try:
        _show(result, arguments.json, console)
    finally:  # a closed pipe must not lose the file, nor a full disk the summary
        if arguments.output:
            _save(result, arguments.output, console)
    return FAILURE if result.cost is None else SUCCESS


@contextmanager
def _interruption() -> Iterator[threading.Event]:
    """Turns the first Ctrl-C into a request to stop after the current step. The second one acts as usual."""
    asked = threading.Event()

    def ask(*_: object) -> None:
        asked.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    before = signal.signal(signal.SIGINT, ask)
    try:
        yield asked
    finally:
        signal.signal(signal.SIGINT, before)


def _show_progress(result: Result, arguments: Namespace, console: Console) -> None:
    if arguments.iterations:
        share = result.iterations / arguments.iterations
    else:
        share = result.seconds / (arguments.time or DEFAULT_SECONDS)
    best, seconds = "-" if result.cost is None else summary.amount(result.cost), f"{result.seconds:.1f} s"
    console.progress(share, Text(f"{seconds}  best {best}  Ctrl-C stops", f"{seconds}  mejor {best}  Ctrl-C detiene"))


def _show(result: Result, as_json: bool, console: Console) -> None:
    if as_json:
        for note in result.problem.notes:
            console.warn(summary.noted(note))
        print(json.dumps(result.to_dict(console.language), allow_nan=False))
    else:
        summary.show_result(result, console)


def _save(result: Result, path: Path, console: Console) -> None:
    if result.plan is None and path.suffix.lower() != ".json":
        console.warn(
            Text(f"There is no plan, so {path} was not written.", f"No hay plan, así que no se escribió {path}.")
        )
        return
    result.save(path, console.language)
    console.warn(Text(f"Saved {path}.", f"Se guardó {path}."))
