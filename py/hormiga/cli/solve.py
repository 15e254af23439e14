"""`hormiga solve`."""

from __future__ import annotations

from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from hormiga import summary
from hormiga.cli import flags, signals
from hormiga.cli.console import Console
from hormiga.cli.exits import FAILURE, SUCCESS
from hormiga.cli.parser import Parser
from hormiga.documents import RESULT, write
from hormiga.files import PICTURES, export_format, read_bytes, require_writable
from hormiga.formats.parsing.source import Source
from hormiga.kinds import kind_of
from hormiga.lab.scripts import script_or_name
from hormiga.library import check, solve
from hormiga.method import PRESETS
from hormiga.outcome import Problem, Report
from hormiga.result import AnyResult
from hormiga.run import DEFAULT_SECONDS
from hormiga.text import InputError, Text
from hormiga.views.view import amount, noted

SUMMARY = Text("find a plan", "busca un plan")


def configure(parser: Parser) -> None:
    flags.add_file(parser)
    flags.add_budget_flags(parser)
    parser.flag(
        "--seed", type=int, default=0, metavar="N", help=Text("of the random numbers", "de los números aleatorios")
    )
    about = Text("see `hormiga methods`; or your FILE.py:FUNCTION", "vea `hormiga methods`; o ARCHIVO.py:FUNCIÓN")
    parser.flag("--method", default="auto", metavar="NAME", help=about)
    about = Text("our values (tuned, the default) or the paper's", "nuestros valores (tuned) o los del artículo")
    parser.flag("--preset", choices=PRESETS, help=about)
    about = Text("set parameters of the method", "fija parámetros del método")
    parser.flag("--set", action="append", default=[], metavar="KEY=VALUE", help=about)
    about = Text("search on N processes together (default 1)", "busca con N procesos a la vez (por defecto, 1)")
    parser.flag("--workers", type=int, default=1, metavar="N", help=about)
    parser.flag("--start", metavar="PLAN", help=Text("go on from this plan", "continúa desde este plan"))
    parser.flag("--json", action="store_true", help=Text("print the result as JSON", "imprime el resultado en JSON"))
    flags.add_output_flags(parser)
    flags.add_problem_flags(parser)


def run(arguments: Namespace, console: Console) -> int:
    parameters = flags.pairs(arguments.set, "--set")
    options = flags.problem_options(arguments)
    if arguments.format == "vroom":  # as VROOM does, it leaves out what does not fit, and prints its answer
        options.setdefault("serve", "most")
    else:
        flags.require_output(arguments, "--format")
    problem = flags.read_problem(arguments.file, options, console)
    format = _output_format(problem, arguments)
    method = script_or_name(arguments.method)
    start = None
    if arguments.start:
        with flags.naming(arguments.start):
            start = check(problem, arguments.start)

    with signals.as_requests() as asked_to_stop:

        def watch(result: AnyResult) -> bool:
            _show_progress(result, arguments, console)
            return asked_to_stop()

        result = solve(
            problem,
            time=arguments.time,
            iterations=arguments.iterations,
            seed=arguments.seed,
            method=method if isinstance(method, str) else method.declared(problem.kind),
            preset=arguments.preset,
            parameters=parameters,
            start=start,
            progress=watch,
            workers=arguments.workers,
        )
        stopped = asked_to_stop()
        try:  # before printing, which a slow reader can hold up
            saved = format and _save(result, arguments.output, format, console.language)
        except InputError:  # a full disk must not lose the plan too
            _show(result, start, arguments, console)
            raise
    if stopped:
        console.warn(
            Text("Stopped early, with the best plan so far.", "Detenido antes, con el mejor plan hasta ahora.")
        )
    _show(result, start, arguments, console)
    if saved:
        console.saved(arguments.output)
    elif format:
        path = arguments.output
        en, es = ("was left as it was", "quedó como estaba") if path.exists() else ("was not written", "no se escribió")
        console.warn(Text(f"There is no valid plan, so {path} {en}.", f"No hay un plan válido, así que {path} {es}."))
    return FAILURE if result.cost is None else SUCCESS


def _output_format(problem: Problem, arguments: Namespace) -> str | None:
    """The format of -o, after finding out before the search whether it can be written."""
    if not arguments.output:
        return None
    format = export_format(arguments.output, kind_of(problem), arguments.format)
    require_writable(arguments.output, *flags.inputs(arguments))
    if format in PICTURES:
        from hormiga.plotting import require_matplotlib

        require_matplotlib()
    return format


def _show_progress(result: AnyResult, arguments: Namespace, console: Console) -> None:
    if arguments.iterations:
        share = result.iterations / arguments.iterations
    else:
        share = result.seconds / (arguments.time or DEFAULT_SECONDS)
    best, seconds = "-" if result.cost is None else amount(result.cost), f"{result.seconds:.1f} s"
    console.progress(share, Text(f"{seconds}  best {best}  Ctrl-C stops", f"{seconds}  mejor {best}  Ctrl-C detiene"))


def _show(result: AnyResult, start: Report | None, arguments: Namespace, console: Console) -> None:
    problem = result.problem
    if arguments.json or (arguments.format and not arguments.output):
        for note in problem.notes:
            console.warn(noted(note))
        if arguments.json:
            console.json(result.to_dict(console.language))
        else:
            console.file(write(result, arguments.format, console.language))
        return
    console.show(summary.of_result(result))
    earlier = start or kind_of(problem).existing_plan(problem)
    if earlier and result.cost is not None:
        console.show([summary.saving(problem, check(problem, earlier), result.cost)])


def _save(result: AnyResult, path: Path, format: str, language: str) -> bool:
    """Without a valid plan, only a format that can say so is written, and never over anything of worth."""
    if result.cost is None:
        can_hold = format in ("json", "vroom") or (result.plan is not None and format != "sol")
        if not can_hold or _is_worth_keeping(path):
            return False
    result.save(path, format=format, language=language)
    return True


def _is_worth_keeping(path: Path) -> bool:
    """Any file that holds something is, but for the result of an earlier search that found no plan either."""
    if not path.is_file() or not path.stat().st_size:
        return False
    with suppress(InputError):
        document = Source(read_bytes(path)).json
        if isinstance(document, dict) and document.get("format") == RESULT:
            return document.get("status") not in ("infeasible", "unknown") or document.get("method") == "manual"
    return True
