"""`hormiga bench`."""

from __future__ import annotations

import glob
import math
import os
import time
from argparse import Namespace
from collections import Counter
from contextlib import closing
from pathlib import Path

from hormiga.cli import flags
from hormiga.cli.console import Console
from hormiga.cli.exits import FAILURE, INTERRUPTED, SUCCESS
from hormiga.cli.parser import Parser
from hormiga.documents import write_problem
from hormiga.files import read_bytes, require_writable
from hormiga.lab import grid
from hormiga.lab.ledger import Ledger
from hormiga.lab.race import Race, report_format
from hormiga.lab.scripts import script_or_name
from hormiga.reading import uses_map, with_contents
from hormiga.run import DEFAULT_SECONDS
from hormiga.text import InputError, Options, Text, join, localise

SUMMARY = Text("run instances x methods x parameters x seeds", "ejecuta instancias x métodos x parámetros x semillas")

_NOT_PROBLEMS = (".sol", ".tour", ".md", ".py", ".svg", ".png")


def configure(parser: Parser) -> None:
    parser.flag("files", nargs="+", metavar="FILE", help=Text("problems, or folders of them", "problemas, o carpetas"))
    about = Text("the CSV to write or go on with (default bench.csv)", "el CSV que escribir o continuar (bench.csv)")
    parser.flag("-o", "--output", type=Path, default=Path("bench.csv"), metavar="FILE", help=about)
    flags.add_budget_flags(parser)
    about = Text("the methods (default auto); your own as FILE.py:FUNCTION", "los métodos (auto); o ARCHIVO.py:FUNCIÓN")
    parser.flag("--method", action="append", metavar="A,B", help=about)
    about = Text("tuned (the default), published, or both", "tuned (por defecto), published, o ambos")
    parser.flag("--preset", action="append", default=[], metavar="A,B", help=about)
    about = Text("also run without each mechanism of the method", "ejecuta también sin cada mecanismo del método")
    parser.flag("--mechanisms", action="store_true", help=about)
    about = Text("values to try; METHOD.KEY varies one method", "valores que probar; MÉTODO.CLAVE varía un solo método")
    parser.flag("--set", action="append", default=[], metavar="KEY=A,B", help=about)
    about = Text("run seeds 0 to N - 1 (default 1)", "usa las semillas de 0 a N - 1 (por defecto, 1)")
    parser.flag("--seeds", type=int, default=1, metavar="N", help=about)
    about = Text("save the comparison as .csv, .svg or .png", "guarda la comparación como .csv, .svg o .png")
    parser.flag("--report", action="append", default=[], type=Path, metavar="FILE", help=about)
    where = parser.add_mutually_exclusive_group()
    about = Text("local processes (default: one per core)", "procesos locales (por defecto, uno por núcleo)")
    parser.flag("--jobs", type=int, metavar="N", help=about, group=where)
    about = Text("run on this Dask cluster", "ejecuta en este clúster de Dask")
    parser.flag("--scheduler", metavar="ADDRESS", help=about, group=where)
    flags.add_problem_flags(parser)


def run(arguments: Namespace, console: Console) -> int:
    _validate(arguments)
    values: dict[str, list[str]] = {}
    for word in (*arguments.set, *(f"preset={listed}" for listed in arguments.preset)):
        ((key, listed),) = flags.pairs([word], "--set").items()
        values.setdefault(key, []).extend(listed.split(","))
    methods = [script_or_name(name) for word in arguments.method or ["auto"] for name in word.split(",")]
    seconds = None if arguments.iterations else arguments.time or DEFAULT_SECONDS
    instances, seeds = _instances(arguments, console), range(arguments.seeds)
    tasks = grid.tasks(
        instances, [(one, {}) for one in methods], values, seeds, seconds, arguments.iterations, arguments.mechanisms
    )
    for remark in grid.remarks(tasks):
        console.warn(remark)
    ledger = Ledger(arguments.output)
    code = SUCCESS
    try:
        _run_pending(tasks, ledger, arguments, console)
    except KeyboardInterrupt:
        console.warn(Text("Interrupted. Repeat the command to go on.", "Interrumpido. Repita el comando para seguir."))
        code = INTERRUPTED
    rows = [ledger.rows[task.key] | task.identity for task in tasks if task.key in ledger.rows]
    race = Race(tuple(rows))
    console.show(race.blocks())
    for message in race.messages:
        console.warn(message)
    for path in arguments.report if rows else ():
        race.save(path, language=console.language)
        console.saved(path)
    done = f"{len(rows)}/{len(tasks)}"
    console.warn(Text(f"{done} runs are in {ledger.path}.", f"{done} ejecuciones están en {ledger.path}."))
    failed = any(row["status"] == "error" for row in rows) or all(row.get("cost") is None for row in rows)
    return code or (FAILURE if failed else SUCCESS)


def _validate(arguments: Namespace) -> None:
    for flag, limit in (("--time", arguments.time), ("--iterations", arguments.iterations)):
        if limit is not None and not 0 < limit < math.inf:
            raise InputError(Text(f"{flag} must be above 0, not {limit}.", f"{flag} debe ser mayor que 0, no {limit}."))
    for flag, count in (("--seeds", arguments.seeds), ("--jobs", arguments.jobs)):
        if count is not None and not 1 <= count <= 10_000:
            en, es = f"must be from 1 to 10000, not {count}", f"debe ir de 1 a 10000, no {count}"
            raise InputError(Text(f"{flag} {en}.", f"{flag} {es}."))
    if arguments.output.suffix.lower() != ".csv":
        name = arguments.output.name
        raise InputError(Text(f'The table is a CSV. End "{name}" with .csv.', f'Termine "{name}" con .csv.'))
    require_writable(arguments.output, *arguments.files, *flags.inputs(arguments))
    for path in arguments.report:
        report_format(path)
        require_writable(path, *arguments.files, *flags.inputs(arguments))
        if path.resolve() == arguments.output.resolve():
            en, es = "holds the runs. Give --report another name", "guarda las ejecuciones. Dé otro nombre a --report"
            raise InputError(Text(f'"{path}" {en}.', f'"{path}" {es}.'))


def _matching(word: str) -> list[str]:
    """Windows' shells leave wildcards to the program."""
    return [word] if os.path.exists(word) else sorted(glob.glob(word)) or [word]


def _inside(folder: Path, output: Path) -> list[Path]:
    files = (path for path in folder.iterdir() if path.is_file() and path.resolve() != output.resolve())
    paths = sorted(path for path in files if not path.name.startswith(".") and path.suffix.lower() not in _NOT_PROBLEMS)
    if not paths:
        raise InputError(Text(f'The folder "{folder}" holds no problem.', f'La carpeta "{folder}" no tiene problemas.'))
    return paths


def _instances(arguments: Namespace, console: Console) -> list[grid.Instance]:
    """Reads every file now, so that a bad one is found before the first run. In a folder, one is only left out."""
    named = [Path(path) for given in arguments.files for path in _matching(given)]
    groups = (_inside(path, arguments.output) if path.is_dir() else [path] for path in named)
    paths = list(dict.fromkeys(path for group in groups for path in group))
    stems = Counter(path.stem for path in paths)
    options = flags.problem_options(arguments)
    instances, faults = [], []
    for path in paths:
        name = path.stem if stems[path.stem] == 1 else path.as_posix()
        try:
            instances.append(_instance(name, path, options, console))
        except InputError as error:
            if path in named:
                raise
            faults.append(error)
    if not instances:
        raise faults[0]
    for fault in faults:
        console.warn(join(" ", (Text("Left out", "Se omite"), fault.message)))
    return instances


def _instance(name: str, path: Path, options: Options, console: Console) -> grid.Instance:
    if uses_map(options):  # the map is read once, and only its tables travel to the workers
        return grid.Instance.of(name, path.name, write_problem(flags.read_problem(str(path), options, console)), {})
    with flags.naming(str(path)):
        return grid.Instance.of(name, path.name, read_bytes(path), with_contents(options))


def _run_pending(tasks: list[grid.Task], ledger: Ledger, arguments: Namespace, console: Console) -> None:
    from hormiga.lab import workers

    pending = [task for task in tasks if task.key not in ledger.rows]
    if before := len(tasks) - len(pending):
        console.warn(Text(f"Runs already done: {before}.", f"Ejecuciones ya hechas: {before}."))
    if not pending:
        return
    if arguments.scheduler:
        rows = workers.on_cluster(pending, arguments.scheduler, console.warn)
    else:
        rows = workers.on_processes(pending, arguments.jobs or workers.cores())
    started = time.monotonic()
    console.progress(before / len(tasks), f"{before}/{len(tasks)}")
    with closing(rows):
        for count, row in enumerate(rows, 1):
            ledger.add(localise(row, console.language))
            minutes, seconds = divmod(round((time.monotonic() - started) / count * (len(pending) - count)), 60)
            done, left = f"{before + count}/{len(tasks)}", f"{minutes}:{seconds:02}"
            console.progress((before + count) / len(tasks), Text(f"{done}  {left} left", f"{done}  faltan {left}"))
