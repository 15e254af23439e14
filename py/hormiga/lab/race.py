"""A race as the library hands it out and the command line prints it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from pathlib import Path

from hormiga import documents
from hormiga.files import PICTURES, Data, write_bytes
from hormiga.lab import grid
from hormiga.lab.figure import drawing, p_words
from hormiga.lab.standings import Standing, as_csv, caution, explanation, name_of, overall, standings
from hormiga.library import as_problem
from hormiga.outcome import Problem
from hormiga.plotting import require_matplotlib
from hormiga.run import validate_limits
from hormiga.text import InputError, Json, Options, Text, join
from hormiga.views.layout import table_lines
from hormiga.views.notebook import as_html
from hormiga.views.view import Block, Table

_SECONDS = 1.0
_ROOM = 200  # columns of text
_WHO = (Text("Instance", "Instancia"), Text("Method", "Método"))
_FIGURES = {
    "best": Text("Best", "Mejor"),
    "mean": Text("Mean", "Media"),
    "deviation": Text("Deviation", "Desviación"),
    "worst": Text("Worst", "Peor"),
    "gap": Text("Mean gap %", "Brecha media %"),
    "vehicles": Text("Vehicles", "Vehículos"),
    "seconds": Text("Seconds", "Segundos"),
}
_COMPARED = (
    Text("Against", "Frente a"),
    Text("Difference %", "Diferencia %"),
    Text("Won-tied-lost", "Gana-empata-pierde"),
    "p",
    Text("Verdict", "Veredicto"),
)


@dataclass(frozen=True)
class Race:
    """`runs` has a dict for each run, in the columns of `hormiga bench`; `rows()` has one for each entrant."""

    runs: tuple[Json, ...] = field(repr=False)
    _remarks: tuple[Text, ...] = field(default=(), repr=False)

    @property
    def messages(self) -> tuple[Text, ...]:
        """Why some runs gave no plan, and what else is worth knowing: the first word on each entrant."""
        said: dict[tuple[str, str], Text] = {}
        for run in self.runs:
            who = run["instance"], name_of(run)
            for message in filter(None, (run.get("message"), *run.get("remarks", ()))):
                said.setdefault(who, join(": ", filter(None, (*who, message))))
        return (*self._remarks, *said.values())

    def rows(self) -> list[Json]:
        """Each entrant's spread and verdict, ready for `pandas.DataFrame`."""
        return [one.row() for entrants in self._standings for one in entrants]

    def save(self, path: str | os.PathLike[str], *, language: str = "en") -> None:
        """Writes `rows()` as .csv, or draws them as .svg or .png."""
        format = report_format(path := Path(path))
        if format == "csv":
            write_bytes(path, as_csv([one for entrants in self._standings for one in entrants]))
        else:
            figure = drawing(self._standings, language)
            write_bytes(path, figure.svg() if format == "svg" else figure.png())

    def blocks(self) -> Iterator[Block]:
        """A table of spreads, and one of comparisons. Where instances have one seed each, only they are paired."""
        entrants = [one for entrants in self._by_instance for one in entrants]
        shown = [key for key in _FIGURES if any(getattr(one.summary, key) is not None for one in entrants)]
        lines = [
            [one.instance, one.name, f"{one.summary.solved}/{one.summary.runs}"]
            + [_figure(getattr(one.summary, key), ".2f") for key in shown]
            for one in entrants
        ]
        yield Table([*_WHO, Text("Solved", "Resueltas"), *(_FIGURES[key] for key in shown)], lines, (0, 1))
        tested = self._standings[-1:] if all(len(one.runs) == 1 for one in entrants) else self._standings
        if lines := [line for entrants in tested for line in _comparisons(entrants)]:
            yield from ("", Table([*_WHO, *_COMPARED], lines, (0, 1, 2, 6)))
            yield from filter(None, dict.fromkeys((*map(explanation, tested), *map(caution, tested))))

    @cached_property
    def _by_instance(self) -> list[list[Standing]]:
        groups: dict[str, list[Json]] = {}
        for run in self.runs:
            groups.setdefault(run["instance"], []).append(run)
        return [standings(runs) for runs in groups.values()]

    @cached_property
    def _standings(self) -> list[list[Standing]]:
        across = overall(self._by_instance) if len(self._by_instance) > 1 else []
        return self._by_instance + [across] * (len(across) > 1)

    def __str__(self) -> str:
        lines: list[object] = []
        for block in (*self.blocks(), *self.messages):
            lines += (
                table_lines((block.header, *block.rows), block.left, _ROOM) if isinstance(block, Table) else [block]
            )
        return "\n".join(map(str, lines))

    def _repr_html_(self) -> str:
        return as_html((*self.blocks(), *self.messages))


def race(
    problem: Problem | Data,
    entrants: Sequence[grid.Runner | tuple[grid.Runner, Options]],
    *,
    seeds: int = 10,
    time: float | None = None,
    iterations: int | None = None,
    mechanisms: bool = False,
) -> Race:
    """Runs each entrant on each seed, for `time` seconds (1 by default) or `iterations`, against the first.

    An entrant is a method, as `solve` takes it, or a pair of a method and its parameters, which may name a `preset`.
    With `mechanisms`, each also runs without each of its mechanisms.
    """
    validate_limits(time, iterations, 0)
    if not (isinstance(seeds, Integral) and seeds > 0):
        en, es = f"must be a whole number from 1, not {seeds}", f"debe ser un número entero desde 1, no {seeds}"
        raise InputError(Text(f"The number of seeds {en}.", f"El número de semillas {es}."))
    entrants = [entrants] if isinstance(entrants, str) or callable(entrants) else entrants
    if not entrants:
        raise InputError(Text("A race needs at least one method.", "Una carrera necesita al menos un método."))
    problem = as_problem(problem)
    instance = grid.Instance.of(problem.name, "", documents.write_problem(problem), {})
    pairs = [entrant if isinstance(entrant, tuple) else (entrant, {}) for entrant in entrants]
    seconds = None if iterations else time or _SECONDS
    tasks = grid.tasks([instance], pairs, {}, range(seeds), seconds, iterations, mechanisms)
    return Race(tuple(map(grid.execute, tasks)), grid.remarks(tasks))


def report_format(path: Path) -> str:
    """The format that a race is saved in at `path`, if it can be."""
    format = path.suffix.lower().removeprefix(".")
    if format not in ("csv", *PICTURES):
        en, es = f'A comparison cannot be saved as "{path.name}"', f'No se puede guardar como "{path.name}"'
        raise InputError(Text(f"{en}. Use .csv, .svg or .png.", f"{es}. Use .csv, .svg o .png."))
    if format == "png":
        require_matplotlib()
    return format


def _comparisons(entrants: Sequence[Standing]) -> Iterator[list[str]]:
    for one in entrants:
        if test := one.comparison:
            figures = [_figure(test.difference, "+.2f"), f"{test.won}-{test.tied}-{test.lost}", p_words(test.p)]
            yield [one.instance, one.name, test.against, *figures, one.verdict_words]


def _figure(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)
