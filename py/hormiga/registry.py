"""The methods on offer. Each module holds a `METHOD` and is imported on first use, which keeps start-up short."""

from __future__ import annotations

from importlib import import_module

from hormiga.method import Method
from hormiga.text import InputError, Text

MODULES = {
    "routing": {
        "auto": "hormiga.routing.search.auto",
        "ants": "hormiga.routing.methods.ants",
        "pareto-ants": "hormiga.routing.methods.pareto_ants",
        "cultural": "hormiga.routing.methods.cultural",
        "tabu": "hormiga.routing.methods.tabu",
        "exhaustive": "hormiga.routing.methods.exhaustive",
    },
    "curriculum": {
        "auto": "hormiga.curriculum.search.auto",
        "ants": "hormiga.curriculum.methods.ants",
    },
}


def find_method(kind: str, name: str) -> Method:
    if name not in MODULES[kind]:
        known = ", ".join(MODULES[kind])
        subject = "rutas" if kind == "routing" else "planes de estudio"
        raise InputError(
            Text(
                f'There is no {kind} method "{name}". Choose one of: {known}.',
                f'No hay un método "{name}" para {subject}. Elija uno de: {known}.',
            )
        )
    method: Method = import_module(MODULES[kind][name]).METHOD
    return method


def all_methods(kind: str) -> list[Method]:
    return [find_method(kind, name) for name in MODULES[kind]]
