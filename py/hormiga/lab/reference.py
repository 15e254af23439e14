"""The methods' declarations in words. `python -m hormiga.lab.reference` prints docs/methods/reference.md."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from hormiga.kinds import KINDS
from hormiga.method import Method
from hormiga.registry import all_methods
from hormiga.text import Json, Text, join

_INTRODUCTION = """# Methods and their parameters

Choose a method with `--method NAME` and set parameters with `--set KEY=VALUE`; in Python, with `method=` and
`parameters=`; on the page, in the Lab tab. A method refuses a problem that has a feature it cannot honour.

This page is made from the methods' declarations: `python -m hormiga.lab.reference > docs/methods/reference.md`."""


def refused(method: Method, features: Iterable[str] | None = None) -> Text:
    """Those of `features`, or of all there are, that the method cannot handle; empty when it handles them all."""
    names = KINDS[method.kind].features()
    missing = set(names if features is None else features) - method.features
    return join(", ", (name for feature, name in names.items() if feature in missing))


def default(parameter: Json) -> str:
    """A parameter's default, as `--set` takes it."""
    value = parameter["default"]
    return str(value).lower() if isinstance(value, bool) else str(value).removesuffix(".0")


def allowed(parameter: Json) -> str:
    """The values that a parameter may take."""
    if parameter["type"] == "bool":
        return "true, false"
    if parameter["type"] == "str":
        return ", ".join(parameter["choices"]) or Text("text", "texto")
    parts: list[str] = [Text("whole number", "entero") if parameter["type"] == "int" else Text("number", "número")]
    for word, key in ((Text("from", "desde"), "low"), (Text("up to", "hasta"), "high")):
        if parameter[key] is not None:
            parts += [word, str(parameter[key]).removesuffix(".0")]
    return join(" ", parts)


def page() -> str:
    sections = (block for kind in KINDS for method in all_methods(kind) for block in _section(method))
    return "\n\n".join((_INTRODUCTION, *sections)) + "\n"


def _section(method: Method) -> Iterator[str]:
    yield f"## `{method.name}` for {KINDS[method.kind].title}"
    yield f"**{method.title}.** {method.summary}"
    yield f"Refuses {missing}." if (missing := refused(method)) else "Handles every feature."
    rows = [
        (f"`{parameter['name']}`", default(parameter), allowed(parameter), parameter["help"].replace("|", "\\|"))
        for parameter in method.describe()["parameters"]
    ]
    if rows:
        header = [("Parameter", "Default", "Values", "Meaning"), ("---",) * 4]
        yield "\n".join(f"| {' | '.join(row)} |" for row in header + rows)


if __name__ == "__main__":
    print(page(), end="")
