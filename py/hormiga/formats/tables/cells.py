"""What one spreadsheet cell means: a number, a time or a yes, however a person wrote it."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from hormiga.formats.tables.units import UNITS, Unit

LARGEST = 1e15

_DRESSING = re.compile(r"^(?:R?\$|[€£₲])\s*|\s{0,9}[$€£₲°º]$|(?<=\d)[ '’\u00a0\u202f\u2009](?=\d{3}(?!\d))")
_PLAIN = re.compile(r"[+-]?(\d++\.?\d*+|\.\d++)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_TO_ASCII = str.maketrans("−－．，：０１２３４５６７８９", "--.,:0123456789")
_SWAP_MARKS = str.maketrans(".,", ",.")
_CLOCK = re.compile(r"(\d{1,4})(?:[:h.]([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?)?(?:([ap])\.?m?\.?|(h|hs|hrs?)\.?)?")
_SPAN = re.compile(
    r"(?:(\d{1,9}(?:[.,]\d{1,2})?)(?:h|hs|hrs?|hours?|horas?)\.?)?"
    r"(?:(\d{1,9}(?:[.,]\d{1,2})?)(?:m|mins?|minutes?|minutos?|')\.?)?"
    r"(?:(\d{1,9})(?:s|secs?|seconds?|seg|segundos?)\.?)?"
)
_YES = re.compile("yes|y|true|1|1 0|x|si|s|sim|ja|oui|verdadero|verdadeiro|wahr|optional|opcional")
_NO = re.compile("no|n|false|0|0 0|nao|nein|non|falso|falsch|required|obligatori[ao]|obrigatori[ao]")
_BLANKS = frozenset({"", "-", "–", "—"})
_AMOUNT = re.compile(r"(.*?\d) ?([^\W\d_]+[3³]?)\.?")


class Stored(str):
    """A cell that a workbook holds as a number, so that its point is surely a decimal point."""

    __slots__ = ()  # a matrix has millions


@lru_cache(maxsize=4096)  # every format that is tried asks about the same headers
def fold(text: str) -> str:
    """Text for matching: lower case, without accents, and with single spaces between its words."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters.casefold()))


def _bare(cell: str) -> str:
    return _DRESSING.sub("", cell.translate(_TO_ASCII))


def parse_number(cell: str, decimal: str = ".") -> float | None:
    """The finite number in a cell whose decimal mark is `decimal`, or None."""
    text = _bare(cell)
    if decimal == "," and not isinstance(cell, Stored):
        text = text.translate(_SWAP_MARKS)
    if _GROUPED.fullmatch(text):
        text = text.replace(",", "")
    return float(text) + 0.0 if _PLAIN.fullmatch(text) and abs(float(text)) <= LARGEST else None


def is_ambiguous(cell: str) -> bool:
    """Whether a cell is like 1,234 or 1.234, which is a thousand times more in some countries than in others."""
    return not isinstance(cell, Stored) and _EITHER_WAY.fullmatch(_bare(cell)) is not None


def decimal_mark(cell: str) -> str | None:
    """The decimal mark that a cell proves its writer to use, if it proves one."""
    if isinstance(cell, Stored) or not ("," in cell or "." in cell):
        return None
    possible = [mark for mark in ".," if parse_number(cell, mark) is not None]
    return possible[0] if len(possible) == 1 else None


def parse_time(cell: str) -> float | None:
    """Minutes in 8:30, 8:30:15, 8:30 PM, 8 a. m., 8h30, 1.5 h or 20 min. None for anything else, plain numbers too."""
    text = "".join(cell.translate(_TO_ASCII).lower().split())
    if text and (span := _SPAN.fullmatch(text)) and not re.fullmatch(r"\d+\.[0-5]\d(h|hs|hrs?)\.?", text):
        hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in span.groups())
        return 60 * hours + minutes + seconds / 60
    clock = _CLOCK.fullmatch(text)
    if not clock or not (clock[4] or clock[5] or ":" in text or "h" in text):
        return None
    hour = int(clock[1])
    if clock[4]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (clock[4] == "p")
    return 60 * hour + int(clock[2] or 0) + float((clock[3] or "0").replace(",", ".")) / 60


def parse_flag(cell: str) -> bool | None:
    """True for yes, sí, x or 1; False for no or 0; None for anything else."""
    word = fold(cell)
    if cell.startswith("-"):
        return None
    return True if _YES.fullmatch(word) or cell in ("✓", "✔", "✅") else False if _NO.fullmatch(word) else None


def is_blank(cell: str) -> bool:
    return cell in _BLANKS


def split_amount(cell: str) -> tuple[str, Unit | None]:
    """The number and the unit of a cell such as "12 kg"; else the cell as it is."""
    found = _AMOUNT.fullmatch(cell) if len(cell) < 40 else None
    unit = UNITS.get(fold(found[2])) if found else None
    return (found[1], unit) if found and unit else (cell, None)
