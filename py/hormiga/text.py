"""Sentences for people, in English and Spanish, and the error that carries one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

LANGUAGES = ("en", "es")

Json = dict[str, Any]  # a document, whose readers check each field
Options = Mapping[str, Any]  # as values or as typed, for those that apply them to judge


class Text(str):
    """An English sentence that also knows its Spanish. Ordinary string operations keep only the English."""

    es: str

    def __new__(cls, en: str, es: str) -> Text:
        text = super().__new__(cls, en)
        text.es = es
        return text

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return str(self), self.es


def spanish(text: str) -> str:
    """The Spanish of a `Text`; a plain string, such as a user's own words, is the same in both languages."""
    return text.es if isinstance(text, Text) else text


def join(separator: str, parts: Iterable[str]) -> Text:
    """`separator.join(parts)` in both languages."""
    parts = list(parts)
    return Text(separator.join(parts), spanish(separator).join(map(spanish, parts)))


def localise(value: Any, language: str) -> Any:
    """A copy of JSON-like data with every `Text` replaced by a plain string in `language`."""
    if isinstance(value, Text):
        return value.es if language == "es" else str(value)
    if isinstance(value, dict):
        return {key: localise(item, language) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [localise(item, language) for item in value]
    return value


def number(value: float) -> str:
    """A number as a person writes it: no exponent, no trailing zeros, at most six decimals."""
    return f"{value:.6f}".rstrip("0").rstrip(".")


class InputError(ValueError):
    """A file, option or plan that cannot be used. The message names the place, the cause and the way out."""

    option: str | None = None  # the option that gave the file at fault, when that is not the problem's own

    def __init__(self, message: Text, line: int | None = None) -> None:
        self.line = line
        self.message = message if line is None else Text(f"Line {line}: {message}", f"Línea {line}: {message.es}")
        super().__init__(self.message)


@contextmanager
def about(option: str) -> Iterator[None]:
    """Marks input errors as being about the further file that `option` gives."""
    try:
        yield
    except InputError as error:
        error.option = error.option or option
        raise
