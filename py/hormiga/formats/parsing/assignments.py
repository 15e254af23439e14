"""The `name = value;` data files of OPL and MiniZinc, as tokens that know their line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from hormiga.formats.parsing.source import quoted
from hormiga.text import InputError, Text

# A comment that is not closed before the next one opens, or before the data goes on, ends with its line.
_COMMENT = re.compile(r"/\*(?:(?!/\*|\n\s*\w+\s*=\s*[\[{]).){0,4000}?\*/|(?:/\*|//|%)[^\n]*", re.DOTALL)
_TOKEN = re.compile(r'"[^"\n]*"|\.\.|[\[\]{}<>()=;]|(?:[^\s\[\]{}<>()=;,|".]|\.(?!\.))+')


class Token(NamedTuple):
    text: str
    line: int

    def error(self, en: str, es: str) -> InputError:
        return InputError(Text(en, es), self.line)

    def number(self) -> float:
        if not re.fullmatch(r"\+?\d{1,9}(\.\d{0,17})?", self.text, re.ASCII):
            word = quoted(self.text)
            raise self.error(
                f"{word} should be a number from 0. Correct it.", f"{word} debería ser un número desde 0. Corríjalo."
            )
        return float(self.text) if float(self.text) % 1 else int(float(self.text))

    def whole(self, low: int = 0, high: int = 10**9) -> int:
        value = self.number()
        if not isinstance(value, int) or not low <= value <= high:
            raise self.error(
                f"{self.text} should be a whole number from {low} to {high}. Correct it.",
                f"{self.text} debería ser un número entero de {low} a {high}. Corríjalo.",
            )
        return value


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text)


def assigns(text: str, *names: str) -> bool:
    """Whether the text gives a value to each of these names."""
    return all(re.search(rf"(?:^|;)[ \t]*{name}\s*=", text, re.MULTILINE) for name in names)


class Assignments:
    """A file's values by name, and its other statements, such as constraints. Commas count as spaces."""

    def __init__(self, text: str) -> None:
        self.values: dict[str, list[Token]] = {}
        self.others: list[list[Token]] = []
        for statement in _statements(text):
            name = statement[0]
            if len(statement) < 2 or statement[1].text != "=":
                self.others.append(statement)
            elif name.text in self.values:
                word = quoted(name.text)
                raise name.error(f"{word} is given twice. Keep one.", f"{word} aparece dos veces. Deje uno.")
            elif len(statement) == 2:
                word = quoted(name.text)
                raise name.error(f"{word} has no value. Give it one.", f"{word} no tiene valor. Dele uno.")
            else:
                self.values[name.text] = statement[2:]

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def tokens(self, name: str) -> list[Token]:
        if name not in self.values:
            raise InputError(
                Text(
                    f'The file does not give "{name}". Add it, or check that the file is whole.',
                    f'El archivo no da "{name}". Agréguelo o compruebe que el archivo está completo.',
                )
            )
        return self.values[name]

    def single(self, name: str) -> Token:
        first, *rest = self.tokens(name)
        if rest:
            raise first.error(
                f'"{name}" takes one number and a semicolon. Correct it.',
                f'"{name}" lleva un número y un punto y coma. Corríjalo.',
            )
        return first

    def items(self, name: str) -> list[Token]:
        """What stands inside a list or a set, also when `array2d(...)` wraps it."""
        tokens = self.tokens(name)
        if tokens[0].text.startswith("array") and tokens[-1].text == ")":
            tokens = tokens[next((at for at, token in enumerate(tokens) if token.text == "["), 0) : -1]
        if tokens[0].text + tokens[-1].text not in ("[]", "{}"):
            raise tokens[0].error(
                f'"{name}" should be a list in brackets, ended by a semicolon. Close it, or check the file.',
                f'"{name}" debería ser una lista entre corchetes y con punto y coma. Ciérrela o revise el archivo.',
            )
        return tokens[1:-1]

    def expect(self, name: str, found: int, wanted: int) -> None:
        if found != wanted:
            raise self.tokens(name)[0].error(
                f'"{name}" has {found} entries where {wanted} are expected. Make them agree.',
                f'"{name}" tiene {found} entradas y se esperan {wanted}. Haga que coincidan.',
            )

    def refuse_others(self, statements: list[list[Token]]) -> None:
        for first, *_ in statements:
            if first.text != "include":
                word = quoted(first.text)
                raise first.error(
                    f"The statement that starts with {word} is not understood. Correct or remove it.",
                    f"No se entiende la instrucción que empieza con {word}. Corríjala o quítela.",
                )


def _statements(text: str) -> Iterator[list[Token]]:
    statement: list[Token] = []
    for line, content in enumerate(without_comments(text).split("\n"), 1):
        for word in _TOKEN.findall(content):
            if word == "=" and len(statement) > 1:  # the semicolon before this assignment was left out
                yield statement[:-1]
                statement = statement[-1:]
            if word != ";":
                statement.append(Token(word.strip('"'), line))
            elif statement:
                yield statement
                statement = []
    if statement:
        yield statement
