"""The methods' declarations in words. `python -m hormiga.lab.reference` prints docs/methods/reference.md."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from hormiga.kinds import KINDS
from hormiga.method import PRESETS, Method, spelled
from hormiga.registry import all_methods
from hormiga.text import Json, Text, join

_INTRODUCTION = """# Methods and their parameters

Choose a method with `--method NAME` and set parameters with `--set KEY=VALUE`; in Python, with `method=` and
`parameters=`; on the page, in the Lab tab. A method refuses a problem that has a feature it cannot honour.

The preset `tuned` is ours and the default; `published` is the paper's algorithm and values. Choose one with `--preset`,
`preset=` or the Lab tab. Parameters that you set apply on top of it. Every difference between the two is listed here. A
method that has only `tuned` runs that, and says so. `--set without=NAME` switches a mechanism off, and
[the lab](../lab.md#what-each-mechanism-contributes) measures what each contributes.

This page is made from the methods' declarations: `python -m hormiga.lab.reference > docs/methods/reference.md`."""


def refused(method: Method, features: Iterable[str] | None = None) -> Text:
    """Those of `features`, or of all there are, that the method cannot handle; empty when it handles them all."""
    names = KINDS[method.kind].features()
    missing = set(names if features is None else features) - method.features
    return join(", ", (name for feature, name in names.items() if feature in missing))


def default(parameter: Json, preset: str = PRESETS[0]) -> str:
    """A parameter's value in a preset, as `--set` takes it."""
    value = parameter["default" if preset == PRESETS[0] else preset]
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
    parameters = method.describe()["parameters"]
    differing = [one for one in parameters if one["published"] != one["default"]]
    if differing:
        yield "Where the presets differ:"
        yield _table(differing, {"`tuned`": "tuned", "`published`": "published"})
    if alike := [one for one in parameters if one not in differing]:
        yield "The same in both:" if differing else "It has one preset, `tuned`."
        yield _table(alike, {"Default": "tuned"})
    if method.mechanisms:
        rows = [(f"`{idea.name}`", idea.title, f"`{spelled(idea.off)}`") for idea in method.mechanisms]
        yield _markdown(("Mechanism", "What it is", "Switched off by"), rows)


def _table(parameters: Sequence[Json], presets: Mapping[str, str]) -> str:
    rows = [
        (f"`{one['name']}`", *(default(one, preset) for preset in presets.values()), allowed(one), one["help"])
        for one in parameters
    ]
    return _markdown(("Parameter", *presets, "Values", "Meaning"), rows)


def _markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ([cell.replace("|", "\\|") for cell in row] for row in (header, ["---"] * len(header), *rows))
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


if __name__ == "__main__":
    print(page(), end="")
