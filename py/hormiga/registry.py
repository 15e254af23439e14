"""The methods on offer, by the names of their kind and their own."""

from __future__ import annotations

from hormiga.kinds import KINDS
from hormiga.method import Method
from hormiga.text import InputError, Text


def find_method(kind: str, name: str) -> Method:
    methods = KINDS[kind].methods
    if name not in methods and ".py" in str(name):
        raise InputError(
            Text(
                f'Method "{name}" is code from a file, which only `hormiga solve` and `hormiga bench` run. '
                "The page never runs code from a link or a file; in Python, pass the function itself.",
                f'El método "{name}" es código de un archivo, y solo lo ejecutan `hormiga solve` y `hormiga bench`. '
                "La página nunca ejecuta código de un enlace o un archivo; en Python, pase la propia función.",
            )
        )
    if name not in methods:
        known = ", ".join(methods)
        raise InputError(
            Text(
                f'There is no {kind} method "{name}". Choose one of: {known}.',
                f'No hay un método "{name}" para {KINDS[kind].title.es}. Elija uno de: {known}.',
            )
        )
    return KINDS[kind].method(name)


def all_methods(kind: str) -> list[Method]:
    return [KINDS[kind].method(name) for name in KINDS[kind].methods]
