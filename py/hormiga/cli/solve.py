"""`hormiga solve`."""

from __future__ import annotations

import json
import signal
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from hormiga.cli import flags, summary
from hormiga.cli.console import Console
from hormiga.cli.exits import FAILURE, SUCCESS
from hormiga.cli.parser import Parser
from hormiga.files import export_format, require_writable
from hormiga.library import Result, check, solve
from hormiga.run import DEFAULT_SECONDS
from hormiga.text import Text

SUMMARY = Text("find a plan", "busca un plan")


def configure(parser: Parser) -> None:
    flags.add_file(parser)
    flags.add_budget_flags(parser)
    parser.flag(
        "--seed", type=int, default=0, metavar="N", help=Text("of the random numbers", "de los números aleatorios")
    )
    parser.flag("--method", default="auto", metavar="NAME", help=Text("see `hormiga methods`", "vea `hormiga methods`"))
    about = Text("set parameters of the method", "fija parámetros del método")
    parser.flag("--set", action="append", default=[], metavar="KEY=VALUE", help=about)
    parser.flag("--start", metavar="PLAN", help=Text("go on from this plan", "continúa desde este plan"))
    parser.flag("--json", action="store_true", help=Text("print the result as JSON", "imprime el resultado en JSON"))
    flags.add_output_flags(parser)
    flags.add_problem_flags(parser)


def run(arguments: Namespace, console: Console) -> int:
    parameters = flags.pairs(arguments.set, "--set")
    flags.require_output(arguments, "--format")
    problem = flags.read_problem(arguments.file, flags.problem_options(arguments))
    if arguments.output:
        export_format(arguments.output, problem.kind, arguments.format)
        require_writable(arguments.output, *flags.inputs(arguments))
    start = None
    if arguments.start:
        with flags.naming(arguments.start):
            start = check(problem, arguments.start)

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
        earlier = start or getattr(problem, "existing_plan", None)
        if earlier and result.cost is not None and not arguments.json:
            console.say(summary.saving(check(problem, earlier), result))
    finally:  # a closed pipe must not lose the file, nor a full disk the summary
        if arguments.output:
            _save(result, arguments, console)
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


def _save(result: Result, arguments: Namespace, console: Console) -> None:
    path, format = arguments.output, export_format(arguments.output, result.problem.kind, arguments.format)
    if (result.cost if format == "sol" else result.plan) is None and format != "json":
        console.warn(
            Text(f"There is no plan, so {path} was not written.", f"No hay plan, así que no se escribió {path}.")
        )
        return
    result.save(path, format=format, language=console.language)
    console.saved(path)
