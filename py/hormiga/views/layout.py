"""Tables and sentences laid out in a terminal's width."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

_GAP = "  "
_NARROWEST = 28  # columns for a table's last cell, below which it goes under its row
_INDENT = " " * 7


def width(text: str) -> int:
    """The columns that a text takes: two for a Chinese character, and none for an accent that is stored apart."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in ("W", "F")) for c in text)


def wrapped(text: str, room: int, separator: str) -> list[str]:
    """Lines that end at `separator` where they can, so that a name stays whole, and else at a space."""
    *items, last = text.split(separator)
    pieces = [item + separator.rstrip() for item in items] + [last]
    lines: list[str] = []
    for word in (word for piece in pieces for word in ([piece] if width(piece) <= room else piece.split(" "))):
        if lines and width(lines[-1]) + 1 + width(word) <= room:
            lines[-1] += " " + word
        else:
            lines.append(word)
    return lines


def table_lines(rows: Sequence[Sequence[str]], left: Sequence[int], room: int) -> list[str]:
    """The first row is the header. A last column of words wraps."""
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]

    def aligned(row: Sequence[str]) -> str:
        pads = (" " * (widths[at] - width(cell)) for at, cell in enumerate(row))
        return _GAP.join(row[at] + pad if at in left else pad + row[at] for at, pad in enumerate(pads))

    start = sum(widths[:-1]) + len(_GAP) * (len(widths) - 1)
    if start + widths[-1] <= room or len(widths) - 1 not in left:
        return [aligned(row).rstrip() for row in rows]
    lines = []
    for at, (*cells, words) in enumerate(rows):
        separator = "; " if "; " in words else ", "
        if room - start >= _NARROWEST:
            first, *rest = wrapped(words, room - start, separator)
            lines += [aligned(cells) + _GAP + first, *(" " * start + line for line in rest)]
        else:
            lines += [
                aligned(cells),
                *(_INDENT + line for line in wrapped(words, room - len(_INDENT), separator) if at and line),
            ]
    return [line.rstrip() for line in lines]
