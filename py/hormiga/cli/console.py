"""The terminal: results on standard output, and errors and progress on standard error, in one language."""

from __future__ import annotations

import io
import re
import shutil
import sys
from collections.abc import Iterable, Sequence

from hormiga.text import Text, localise

_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")  # a name from a file must not steer the terminal
_BAR_WIDTH = 20


class Console:
    def __init__(self, language: str = "en") -> None:
        self.language = language
        self._drawn = 0  # the width of the progress line on show
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="replace")

    def words(self, text: str) -> str:
        return _CONTROLS.sub(" ", localise(text, self.language))

    def say(self, text: str = "") -> None:
        self.clear()
        print(self.words(text))

    def warn(self, text: str) -> None:
        self.clear()
        print(self.words(text), file=sys.stderr)

    def saved(self, path: object) -> None:
        self.warn(Text(f"Saved {path}.", f"Se guardó {path}."))

    def table(self, header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)) -> None:
        """Aligned columns: to the right, but for those whose positions are in `left`."""
        lines = [[self.words(cell).replace("\n", " ") for cell in row] for row in (header, *rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        for line in lines:
            cells = (cell.ljust(widths[at]) if at in left else cell.rjust(widths[at]) for at, cell in enumerate(line))
            self.say("  ".join(cells).rstrip())

    def progress(self, share: float, text: str) -> None:
        """Redraws a progress bar, on a terminal only."""
        if not sys.stderr.isatty():
            return
        share = min(max(share, 0.0), 1.0)
        bar = ("#" * round(share * _BAR_WIDTH)).ljust(_BAR_WIDTH, "-")
        line = f"[{bar}] {share:4.0%}  {self.words(text)}"[: shutil.get_terminal_size().columns - 1]
        print("\r" + line.ljust(self._drawn), end="", file=sys.stderr, flush=True)
        self._drawn = len(line)

    def clear(self) -> None:
        if self._drawn:
            print("\r" + " " * (self._drawn + 2), end="\r", file=sys.stderr, flush=True)  # 2 more for an echoed ^C
            self._drawn = 0
