"""A file as a reader meets it: bytes, decoded and parsed on demand, within the limits on size."""

from __future__ import annotations

import codecs
import json
import math
import re
from functools import cached_property
from typing import Any

from hormiga.text import InputError, Text

MAX_BYTES = 100 * 2**20
MAX_STOPS = 20_000
MAX_COURSES = 2_000
MAX_JSON_DEPTH = 32

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_JSON_STRING = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?'
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


class Source:
    """The bytes of one file. `notes` collects what decoding had to assume."""

    def __init__(self, data: bytes, filename: str = "") -> None:
        limit_bytes(len(data))
        self.data, self.filename = bytes(data), filename
        self.notes: list[Text] = []

    @property
    def stem(self) -> str:
        """The file's name without its folder and its ending."""
        name = re.split(r"[\\/]", self.filename)[-1]
        return name.rpartition(".")[0] or name

    @property
    def is_zip(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @property
    def is_workbook(self) -> bool:
        """An xlsx, ods or kmz file, which are all zip archives, or an xls file."""
        return self.is_zip or self.data.startswith(b"\xd0\xcf\x11\xe0")

    @cached_property
    def encoding(self) -> str | None:
        """The codec of the text, or None for a binary file."""
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        start = self.data[:4096].rstrip(b"\0")
        even, odd = start[::2].count(0), start[1::2].count(0)
        if max(even, odd) > len(start) / 4 and min(even, odd) <= len(start) / 20:
            return "utf-16-be" if even > odd else "utf-16-le"
        return None if even or odd or self.is_zip else "utf-8"

    @cached_property
    def text(self) -> str:
        """The decoded text, with "\\n" for every line ending. It is empty for a binary file."""
        if self.encoding is None:
            return ""
        try:
            text = self.data.decode(self.encoding)
        except UnicodeDecodeError:
            text = self._decode_legacy()
        return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\0\x1a")

    @cached_property
    def head(self) -> str:
        """The start of the text: enough to recognise a format by."""
        return self.text.lstrip()[:8192]

    @cached_property
    def lines(self) -> list[str]:
        """The text's lines, blank ones included: `lines[0]` is line 1."""
        return self.text.split("\n")

    @cached_property
    def json(self) -> Any:
        """The parsed document if the text starts as a JSON object or list does, else None."""
        return parse_json(self.text) if re.match(r'\{|\[\s*[\[\]{"\d]', self.head) else None

    def _decode_legacy(self) -> str:
        if self.encoding != "utf-8":
            raise InputError(
                Text(
                    "The file's text is damaged or cut short. Save it again, as UTF-8 if you can.",
                    "El texto del archivo está dañado o incompleto. Guárdelo de nuevo, como UTF-8 si puede.",
                )
            )
        text = self.data.decode("utf-8", errors="replace")
        strays = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", errors="ignore")) > 2 * strays:  # most accents are good UTF-8
            line = text.count("\n", 0, text.index("\ufffd")) + 1
            en = f"Line {line} has a damaged character, shown as \ufffd. Type it again."
            self.notes.append(
                Text(en, f"La línea {line} tiene un carácter dañado, que se ve como \ufffd. Reescríbalo.")
            )
            return text
        self.notes.append(
            Text(
                "The file is not UTF-8, so it was read as Western European (Windows-1252). "
                "If names look wrong, save it as UTF-8.",
                "El archivo no es UTF-8, así que se leyó como europeo occidental (Windows-1252). "
                "Si los nombres se ven mal, guárdelo como UTF-8.",
            )
        )
        return self.data.decode("cp1252", errors="replace")


def limit_bytes(count: int) -> None:
    if count > MAX_BYTES:
        size, most = math.ceil(count / 2**20), MAX_BYTES // 2**20
        raise InputError(
            Text(
                f"The file holds {size} MB, and the limit is {most} MB. Divide it, or give coordinates, not a matrix.",
                f"El archivo ocupa {size} MB y el límite es {most} MB. Divídalo, o use coordenadas y no una matriz.",
            )
        )


def limit_stops(count: int, line: int | None = None) -> None:
    """Call before allocating anything for `count` stops."""
    _limit(count, MAX_STOPS, Text("stops", "paradas"), line)


def limit_courses(count: int, line: int | None = None) -> None:
    """Call before allocating anything for `count` courses."""
    _limit(count, MAX_COURSES, Text("courses", "asignaturas"), line)


def _limit(count: int, most: int, things: Text, line: int | None) -> None:
    if count > most:
        en = f"{count} {things} are too many: the limit is {most}. Check the number, or divide the problem."
        es = f"{count} {things.es} son demasiadas: el límite es {most}. Revise el número o divida el problema."
        raise InputError(Text(en, es), line)


def quoted(value: object) -> str:
    """A user's word for a message: in quotes, and cut short when it is long."""
    word = str(value)
    return f'"{word[:40]}…"' if len(word) > 40 else f'"{word}"'


def parse_json(text: str) -> Any:
    """Strict JSON: no NaN or infinity, no repeated key, no deep nesting, and every number fits a float."""
    _limit_depth(text)
    try:
        document = json.loads(
            text, parse_constant=_finite, parse_float=_finite, parse_int=_whole, object_pairs_hook=_unique
        )
    except json.JSONDecodeError as error:
        raise InputError(
            Text(
                f"This is not valid JSON at column {error.colno} ({error.msg}). Check commas, quotes and brackets.",
                f"El JSON no es válido en la columna {error.colno}. Revise las comas, las comillas y los corchetes.",
            ),
            error.lineno,
        ) from None
    if re.search(r"\\u[dD][89a-fA-F]", text) and _LONE_SURROGATE.search(json.dumps(document, ensure_ascii=False)):
        raise InputError(
            Text(
                "The JSON holds half of a character (a lone \\ud800 to \\udfff). Remove it.",
                "El JSON contiene medio carácter (un \\ud800 a \\udfff suelto). Quítelo.",
            )
        )
    return document


def _limit_depth(text: str) -> None:
    """Counts brackets before parsing, because deep recursion can bring down WebAssembly's stack."""
    depth = 0
    for bracket in re.sub(_JSON_STRING + r'|[^\[\]{}"]+', "", text):
        depth += 1 if bracket in "[{" else -1
        if depth > MAX_JSON_DEPTH:
            raise InputError(
                Text(
                    f"The JSON is nested more than {MAX_JSON_DEPTH} levels deep. Check its brackets.",
                    f"El JSON tiene más de {MAX_JSON_DEPTH} niveles de anidamiento. Revise sus corchetes.",
                )
            )


def _finite(word: str) -> float:
    value = float(word)
    if not math.isfinite(value):
        raise InputError(
            Text(
                f"The JSON holds {quoted(word)}, which is not a finite number. Write a number, or null for none.",
                f"El JSON contiene {quoted(word)}, que no es un número finito. Escriba un número, o null si no hay.",
            )
        )
    return value


def _whole(word: str) -> int | float:
    return int(word) if len(word) < 20 else _finite(word)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in pairs:
        if key in record:
            raise InputError(
                Text(
                    f"The JSON gives {quoted(key)} twice in one object. Keep one.",
                    f"El JSON da {quoted(key)} dos veces en un mismo objeto. Deje uno.",
                )
            )
        record[key] = value
    return record
