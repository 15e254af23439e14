"""The terminal: results on standard output, and errors and progress on standard error, in one language."""

from __future__ import annotations

import errno
import io
import json
import os
import re
import shutil
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TextIO

from hormiga.text import Text, localise
from hormiga.views.layout import table_lines, wrapped
from hormiga.views.view import Block, Bullets, Table

_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")  # a name from a file must not steer the terminal
_GONE = (errno.EPIPE, errno.EIO, errno.EINVAL, errno.EBADF)  # a closed pipe or terminal; EINVAL is Windows' word
_BAR_WIDTH = 20
_PIPE_WIDTH = 120
_LONGEST_LIST = 20


class Console:
    """Output that nobody reads any more is dropped, so that a command still saves its work and gives its verdict."""

    def __init__(self, language: str = "en") -> None:
        self.language = language
        self._drawn = 0  # the width of the progress line on show
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # Windows would give a file or a pipe its local code page
                chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
                stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="backslashreplace")

    def words(self, text: str) -> str:
        return _CONTROLS.sub(" ", localise(text, self.language))

    def say(self, text: str = "") -> None:
        self.clear()
        _write(sys.stdout, self.words(text) + "\n")

    def warn(self, text: str) -> None:
        self.clear()
        _write(sys.stderr, self.words(text) + "\n")

    def saved(self, path: object) -> None:
        self.warn(Text(f"Saved {path}.", f"Se guardó {path}."))

    def json(self, document: object) -> None:
        self.clear()
        _write(sys.stdout, json.dumps(localise(document, self.language), allow_nan=False) + "\n")

    def file(self, data: bytes) -> None:
        """Prints a file's contents byte for byte."""
        self.clear()
        _write(sys.stdout, data)

    def table(self, header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)) -> None:
        """Aligned columns: to the right, but for those whose positions are in `left`. The last may wrap."""
        cells = [[self.words(cell).replace("\n", " ") for cell in row] for row in (header, *rows)]
        self.say("\n".join(table_lines(cells, left, shutil.get_terminal_size((_PIPE_WIDTH, 0)).columns - 1)))

    def show(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            if isinstance(block, Table):
                self.table(block.header, block.rows, block.left)
            elif isinstance(block, Bullets):
                self._bullets(block.items)
            else:
                self._sentence(block)

    def progress(self, share: float, text: str) -> None:
        """Redraws a progress bar, on a terminal only."""
        if not _is_terminal(sys.stderr):
            return
        share = min(max(share, 0.0), 1.0)
        bar = ("#" * round(share * _BAR_WIDTH)).ljust(_BAR_WIDTH, "-")
        line = f"[{bar}] {share:4.0%}  {self.words(text)}"[: shutil.get_terminal_size().columns - 1]
        _write(sys.stderr, "\r" + line.ljust(self._drawn))
        self._drawn = len(line)

    def mapping(self, share: float) -> None:
        self.progress(share, Text("the street map", "el mapa de calles"))

    def clear(self) -> None:
        if self._drawn:
            _write(sys.stderr, "\r" + " " * (self._drawn + 2) + "\r")  # 2 more for an echoed ^C
            self._drawn = 0

    def _sentence(self, text: str, mark: str = "") -> None:
        """In a pipe a sentence keeps to one line, for `grep` to find."""
        lines = [mark + self.words(text)]
        if _is_terminal(sys.stdout) or "COLUMNS" in os.environ:
            lines = wrapped(lines[0], shutil.get_terminal_size().columns - 3, " ")
        self.say("\n  ".join(lines))

    def _bullets(self, items: Sequence[str]) -> None:
        for item in items[:_LONGEST_LIST]:
            self._sentence(item, "- ")
        if (more := len(items) - _LONGEST_LIST) > 0:
            self.say(
                Text(f"... and {more} more; --json lists them all.", f"... y {more} más; --json los muestra todos.")
            )


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _write(stream: TextIO | None, data: str | bytes) -> None:
    if stream is None:  # the command was started with it closed
        return
    try:
        if isinstance(data, bytes):
            stream.buffer.write(data)
        else:
            stream.write(data)
        stream.flush()
    except OSError as error:
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # or Python's last flush would fail as well
            os.dup2(nowhere.fileno(), stream.fileno())
        if stream is sys.stdout and error.errno not in _GONE:
            raise
