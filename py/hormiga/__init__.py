"""Hormiga: delivery routes and balanced curricula.

problem = hormiga.read("stops.csv", vehicles=3)
result = hormiga.solve(problem, time=5)
report = hormiga.check(problem, result)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hormiga.library import Result, check, metrics, read, solve, template, write
    from hormiga.text import InputError

__all__ = ["InputError", "Result", "check", "metrics", "read", "solve", "template", "write"]


def __getattr__(name: str) -> Any:
    """Imports on first use, so that `import hormiga` loads neither numpy nor a solver."""
    if name not in __all__:
        raise AttributeError(f"module 'hormiga' has no attribute {name!r}")
    return getattr(import_module("hormiga.text" if name == "InputError" else "hormiga.library"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
