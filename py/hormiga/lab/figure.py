"""A race as a figure: each entrant's runs, with their quartiles and its verdict.

It is laid out once, as strokes and words, since the page has no matplotlib. SVG needs nothing else.
"""

from __future__ import annotations

import io
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape

import numpy as np

from hormiga.lab.standings import ALL_INSTANCES, Standing, caution, explanation
from hormiga.lab.statistics import measure
from hormiga.text import Text, join, localise, number
from hormiga.views.view import COLOURS, FAINT, INK, MUTED, shortened

Curve = Sequence[Sequence[float]]  # (seconds, cost)

_WIDTH, _MARGIN, _ROW, _CURVES = 1000, 20, 30, 240  # pixels
_LEFT, _RIGHT = 340, 690  # of the axis of costs; names are to its left and verdicts to its right
_LONGEST_NAME = 46
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


@dataclass(frozen=True)
class Stroke:
    points: Curve  # a single one is a dot
    colour: str
    width: float = 1
    opacity: float = 1


@dataclass(frozen=True)
class Words:
    x: float
    y: float  # of the baseline
    text: str
    colour: str
    anchor: str
    size: int


@dataclass
class Drawing:
    language: str
    height: float = _MARGIN
    strokes: list[Stroke] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)

    def write(self, x: float, y: float, text: str, colour: str = MUTED, anchor: str = "start", size: int = 12) -> None:
        self.words.append(Words(x, y, _NOT_XML.sub(" ", localise(text, self.language)), colour, anchor, size))

    def svg(self) -> bytes:
        size = f'width="{_WIDTH}" height="{self.height:g}"'
        parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {_WIDTH} {self.height:g}" '
            f'font-family="Helvetica, Arial, sans-serif"><rect {size} fill="white"/>'
        ]
        for stroke in self.strokes:
            points = " ".join(f"{x:.1f},{y:.1f}" for x, y in stroke.points)
            paint = f'opacity="{stroke.opacity}"'
            if len(stroke.points) == 1:
                ((x, y),) = stroke.points
                parts.append(
                    f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{stroke.width / 2}" fill="{stroke.colour}" {paint}/>'
                )
            else:
                paint += f' fill="none" stroke="{stroke.colour}" stroke-width="{stroke.width}"'
                parts.append(f'<polyline points="{points}" {paint}/>')
        for one in self.words:
            look = f'fill="{one.colour}" text-anchor="{one.anchor}" font-size="{one.size}"'
            parts.append(f'<text x="{one.x:.1f}" y="{one.y:.1f}" {look}>{escape(one.text)}</text>')
        return "\n".join([*parts, "</svg>\n"]).encode()

    def png(self) -> bytes:
        from matplotlib.figure import Figure

        figure, file = Figure(figsize=(_WIDTH / 72, self.height / 72)), io.BytesIO()  # so that a pixel is a point
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, _WIDTH), ylim=(self.height, 0))
        axes.set_axis_off()
        for stroke in self.strokes:
            (line,) = axes.plot(*zip(*stroke.points, strict=True), color=stroke.colour, alpha=stroke.opacity)
            line.set(linewidth=stroke.width, solid_capstyle="butt", markersize=stroke.width, markeredgewidth=0)
            line.set_marker("o" if len(stroke.points) == 1 else "")
        for one in self.words:
            size = 0.9 * one.size  # matplotlib's font is the wider
            axes.text(one.x, one.y, one.text, color=one.colour, ha=_ALIGNMENTS[one.anchor], size=size, parse_math=False)
        figure.savefig(file, format="png", dpi=144)
        return file.getvalue()


def drawing(
    by_instance: Sequence[Sequence[Standing]],
    language: str = "en",
    names: Mapping[str, str] | None = None,
    curves: Mapping[str, Curve] | None = None,
) -> Drawing:
    """A panel for each instance. `names` replace the entrants' own, and their mean `curves` add a last panel."""
    sheet = Drawing(language)
    order = dict.fromkeys([*(names or ()), *(one.name for entrants in by_instance for one in entrants)])
    colours = {name: COLOURS[at % len(COLOURS)] for at, name in enumerate(order)}
    for entrants in by_instance:
        _spread(sheet, entrants, colours, names or {})
    if drawn := {name: curve for name, curve in (curves or {}).items() if curve}:
        _convergence(sheet, drawn, colours, _quantity(by_instance[0][0]))
    return sheet


def p_words(p: float) -> str:
    return "< 0.001" if p < 0.001 else f"{p:.3f}"


def _quantity(one: Standing) -> Text:
    if one.instance is ALL_INSTANCES:
        return Text("Mean on each instance, the lowest being 100", "Media en cada instancia; la menor es 100")
    is_cost = measure(one.runs[0].get("objective")) == "cost"
    return Text("Cost", "Costo") if is_cost else Text("Longest route", "Ruta más larga")


def _scale(values: Sequence[float], start: float, end: float) -> tuple[Callable[[float], float], list[float]]:
    """Where a value lies from `start` to `end`, and round values for the ticks."""
    low, high = min(values, default=0), max(values, default=1)
    slack = (high - low) / 25 or 1
    low, high = low - slack, high + slack
    power = 10 ** math.floor(math.log10((high - low) / 6))
    step = next(factor * power for factor in (1, 2, 5, 10, 20) if (high - low) / (factor * power) <= 6)
    ticks = [step * at for at in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return lambda value: start + (end - start) * (value - low) / (high - low), ticks


def _spread(sheet: Drawing, entrants: Sequence[Standing], colours: Mapping[str, str], names: Mapping[str, str]) -> None:
    first, top = entrants[0], sheet.height + 28
    seconds, iterations = (first.runs[0].get(key) for key in ("time_limit", "iteration_limit"))
    effort = (
        Text(f"{iterations} iterations", f"{iterations} iteraciones") if iterations else f"{number(seconds or 0)} s"
    )
    instance = first.instance if first.instance is ALL_INSTANCES else shortened(first.instance, 70)
    title = join("", (instance, ": " * bool(instance), Text("runs of ", "ejecuciones de "), effort))
    sheet.write(_MARGIN, top - 14, title, INK, size=15)
    bottom = top + _ROW * len(entrants)
    across, ticks = _scale([value for one in entrants for value in one.values], _LEFT, _RIGHT)
    for tick in ticks:
        sheet.strokes.append(Stroke([(across(tick), top), (across(tick), bottom)], FAINT, 0.6))
        sheet.write(across(tick), bottom + 15, number(tick), anchor="middle", size=11)
    for at, one in enumerate(entrants):
        y, colour = top + _ROW * (at + 0.5), colours[one.name]
        sheet.strokes.append(Stroke([(_MARGIN + 5, y)], colour, 10))
        sheet.write(_MARGIN + 16, y + 4, shortened(names.get(one.name, one.name), _LONGEST_NAME), INK, size=13)
        if one.values:
            lower, median, upper = map(across, np.percentile(one.values, (25, 50, 75)).tolist())
            sheet.strokes.append(Stroke([(lower, y), (upper, y)], colour, 18, 0.2))
            sheet.strokes += [
                Stroke([(across(v), y + 4 * (k % 3 - 1))], colour, 6, 0.75) for k, v in enumerate(one.values)
            ]
            sheet.strokes.append(Stroke([(median, y - 10), (median, y + 10)], INK, 1.5))
        sheet.write(_RIGHT + 16, y + 4, _verdict(one, entrants))
    sheet.write((_LEFT + _RIGHT) / 2, bottom + 33, _quantity(first), anchor="middle")
    key = Text(
        "Dots are runs; the band joins the quartiles, and the bar is the median.",
        "Cada punto es una ejecución; la banda une los cuartiles y la barra es la mediana.",
    )
    sheet.height = bottom + 54
    for note in filter(None, (key, explanation(entrants), caution(entrants))):
        sheet.write(_MARGIN, sheet.height, note, size=11)
        sheet.height += 15
    sheet.height += 8


def _verdict(one: Standing, entrants: Sequence[Standing]) -> Text:
    is_rival = any(other.comparison and other.comparison.against == one.name for other in entrants)
    parts: list[str] = [Text("the baseline", "la referencia")] * (is_rival and not one.comparison)
    if one.summary.solved < one.summary.runs:
        share = f"{one.summary.solved}/{one.summary.runs}"
        parts.append(Text(f"{share} solved", f"{share} resueltas"))
    if test := one.comparison:
        parts += [f"{test.difference:+.2f}%"] if test.difference is not None else []
        parts.append(one.verdict_words)
        parts += [f"p {'= ' * (test.p >= 0.001)}{p_words(test.p)}"] * (test.verdict in ("better", "worse", "unclear"))
    return join(", ", parts)


def _convergence(sheet: Drawing, curves: Mapping[str, Curve], colours: Mapping[str, str], quantity: Text) -> None:
    top = sheet.height + 28
    left, right, bottom = 4 * _MARGIN, _WIDTH - _MARGIN, top + _CURVES
    words = Text(" over time: the mean of each entrant's runs", " en el tiempo: la media de las ejecuciones")
    sheet.write(_MARGIN, top - 14, join("", (quantity, words)), INK, size=15)
    across, seconds = _scale([0, *(x for curve in curves.values() for x, _ in curve)], left, right)
    up, costs = _scale([y for curve in curves.values() for _, y in curve], bottom, top)
    for tick in seconds:
        sheet.write(across(tick), bottom + 15, number(tick), anchor="middle", size=11)
    for tick in costs:
        sheet.strokes.append(Stroke([(left, up(tick)), (right, up(tick))], FAINT, 0.6))
        sheet.write(left - 6, up(tick) + 4, number(tick), anchor="end", size=11)
    for name, curve in curves.items():
        ends = [*(x for x, _ in curve[1:]), curve[-1][0]]
        steps = [(across(at), up(y)) for (x, y), end in zip(curve, ends, strict=True) for at in (x, end)]
        sheet.strokes.append(Stroke(steps, colours[name], 2))
    sheet.write((left + right) / 2, bottom + 33, Text("Seconds", "Segundos"), anchor="middle")
    sheet.height = bottom + 33 + _MARGIN
