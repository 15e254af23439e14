"""Runs the examples of a page of the manual.

A page's examples run in order, in a scratch folder with a copy of instances/. Python blocks are executed, and so are
the `hormiga` lines of shell blocks, which must exit with 0 unless they end with `# exits N`. Every search is cut short.
A block after `<!-- file: NAME -->` is saved under that name. One after `<!-- not run -->`, like any command that would
use the network, is only parsed.
"""

import re
import shlex
import shutil
from contextlib import suppress
from pathlib import Path

from hormiga import cli, run
from hormiga.cli.console import Console
from hormiga.cli.parser import parse

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(
    r"^(?:<!-- (?P<note>[^\n]*) -->\s*)?^(?P<indent> *)```(?P<kind>\w*)\n(?P<body>.*?)^ *```", re.M | re.S
)
SHELLS = ("sh", "bash", "shell", "console")


def _prepare(tmp_path, monkeypatch):
    """Searches end at their first valid plan, and a bench keeps to this process and to one seed."""
    advance = run.Run.advance

    def until_a_plan(search, seconds=0):
        advance(search, 0)
        wants_front = "objective-pareto" in search.problem.features and not search.progress.front
        search.done |= bool(search.report and search.report.valid and not wants_front)

    monkeypatch.setenv("MPLBACKEND", "agg")
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("HORMIGA_DEBUG", "1")
    monkeypatch.setattr(run.Run, "advance", until_a_plan)
    monkeypatch.setattr("hormiga.lab.workers.on_processes", lambda tasks, _: _in_turn(tasks))


def _in_turn(tasks):
    from hormiga.lab.grid import execute

    yield from (execute(task) for task in tasks if task.seed == 0)


def _run_command(line, wanted):
    words = shlex.split(line.removeprefix("$ "), comments=True)[1:]
    words = words[: next((at for at, word in enumerate(words) if word in (">", "|", "&&")), None)]
    words = [str(path) for word in words for path in ("*" in word and sorted(Path().glob(word))) or [word]]
    with suppress(SystemExit):  # from --help
        _, options = parse(words, cli.commands(), Console())
        downloads = options.command == "fetch" and options.names and not options.list
        if wanted and not downloads and not getattr(options, "scheduler", None):
            code = re.search(r"# exits (\d)", line)
            assert cli.main(words) == int(code[1] if code else 0), line


def run_examples(page, tmp_path, monkeypatch):
    _prepare(tmp_path, monkeypatch)
    names = {}
    for block in BLOCK.finditer(page.read_text(encoding="utf-8")):
        note, body = block["note"] or "", re.sub(f"(?m)^{block['indent']}", "", block["body"])
        if note.startswith("file: "):
            Path(note.removeprefix("file: ")).write_text(body, encoding="utf-8")
        elif block["kind"] == "python":
            code = compile(body, page.name, "exec")
            if note != "not run":
                exec(code, names)
        elif block["kind"] in SHELLS:
            for line in re.findall(r"(?m)^(?:\$ )?hormiga .*", body.replace("\\\n", " ")):
                _run_command(line, wanted=note != "not run")
